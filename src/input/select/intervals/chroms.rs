//! Numbers the records that a BED file names, in about 20 bytes each beside the name itself.
//!
//! A metagenome's file names another record on every line, so a map that owned its keys would
//! outweigh the intervals.

use std::hash::{BuildHasher, RandomState};

use hashbrown::{HashTable, hash_table::Entry};

#[derive(Default)]
pub(super) struct Chroms {
    names: Joined,
    slots: HashTable<Slot>,
    hasher: RandomState,
    latest: Option<u32>,
}

/// Keeps its hash, so that the table grows without a look at any name.
#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    number: u32,
}

/// The table takes a position from the low bits, and a tag from the high ones.
fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

#[derive(Default)]
struct Joined {
    text: String,
    ends: Vec<u32>,
}

impl Joined {
    #[inline]
    fn get(&self, number: u32) -> &str {
        let end_of = |number: u32| self.ends[number as usize] as usize;
        &self.text[number.checked_sub(1).map_or(0, end_of)..end_of(number)]
    }
}

impl Chroms {
    pub fn len(&self) -> usize {
        self.names.ends.len()
    }

    pub fn get(&self, number: u32) -> &str {
        self.names.get(number)
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        let hash = self.hasher.hash_one(name) as u32;
        let is_it = |slot: &Slot| slot.hash == hash && self.get(slot.number) == name;
        self.slots.find(spread(hash), is_it).map(|slot| slot.number)
    }

    /// The number of `name`, unless it is new and there is no room for it.
    #[inline]
    pub fn add(&mut self, name: &str) -> Option<u32> {
        if self.latest.is_none_or(|number| self.get(number) != name) {
            self.latest = self.find_or_insert(name);
        }
        self.latest
    }

    fn find_or_insert(&mut self, name: &str) -> Option<u32> {
        let Self { names, slots, hasher, .. } = self;
        let hash = hasher.hash_one(name) as u32;
        let is_it = |slot: &Slot| slot.hash == hash && names.get(slot.number) == name;
        match slots.entry(spread(hash), is_it, |slot| spread(slot.hash)) {
            Entry::Occupied(slot) => Some(slot.get().number),
            Entry::Vacant(room) => {
                let number = names.ends.len() as u32;
                names.ends.push((names.text.len() + name.len()).try_into().ok()?);
                names.text.push_str(name);
                room.insert(Slot { hash, number });
                Some(number)
            }
        }
    }
}
