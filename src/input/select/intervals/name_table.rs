//! Gives each distinct name a number, in about 20 bytes beside the name itself.
//!
//! A metagenome's BED file names another record on every line, so a map that owned each key would
//! take more memory than the intervals.

use std::{borrow::Cow, hash::BuildHasher};

use hashbrown::{DefaultHashBuilder, HashTable, hash_table::Entry};

/// A list of strings in one allocation.
#[derive(Default)]
pub(crate) struct StringList {
    text: String,
    ends: Vec<u32>,
}

impl StringList {
    #[inline]
    pub fn get(&self, number: u32) -> &str {
        let end_of = |number: u32| self.ends[number as usize] as usize;
        &self.text[number.checked_sub(1).map_or(0, end_of)..end_of(number)]
    }

    pub fn last(&self) -> Option<&str> {
        Some(self.get(self.ends.len().checked_sub(1)? as u32))
    }

    /// Returns the string's number, or `None` if the list would be over 4 GiB.
    #[inline]
    pub fn push(&mut self, string: &str) -> Option<u32> {
        let number = self.ends.len().try_into().ok()?;
        self.ends.push((self.text.len() + string.len()).try_into().ok()?);
        self.text.push_str(string);
        Some(number)
    }
}

/// Names are numbered from 0, in the order in which they were first added.
#[derive(Default)]
pub(crate) struct NameTable {
    names: StringList,
    slots: HashTable<Slot>,
    hasher: DefaultHashBuilder,
    /// The number of the name that was last given to `add`. Neighbouring lines usually have the
    /// same name, and comparing with this one first saves hashing it.
    latest: Option<u32>,
}

/// An entry of the hash table. It stores the name's hash, so that the table can grow without
/// reading and hashing the names again.
#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    number: u32,
}

/// Spreads a 32-bit hash over 64 bits. hashbrown chooses a bucket by the low bits of a hash and
/// compares entries by the top bits, so both must vary.
fn spread_to_64_bits(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl NameTable {
    pub fn len(&self) -> usize {
        self.names.ends.len()
    }

    pub fn get(&self, number: u32) -> &str {
        self.names.get(number)
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        self.find_hashed(name, self.hasher.hash_one(name) as u32)
    }

    /// Looks up each of `names`, as `find` does. A group of names is hashed before any is looked
    /// up, so that the cache misses of the look-ups overlap.
    pub fn find_all(&self, names: &StringList) -> impl Iterator<Item = Option<u32>> {
        const NAMES_AT_ONCE: u32 = 256;
        let count = names.ends.len() as u32;
        (0..count).step_by(NAMES_AT_ONCE as usize).flat_map(move |first| {
            let group = (first..count).take(NAMES_AT_ONCE as usize).map(|number| names.get(number));
            let hashed: Vec<_> =
                group.map(|name| (name, self.hasher.hash_one(name) as u32)).collect();
            hashed.into_iter().map(|(name, hash)| self.find_hashed(name, hash)).collect::<Vec<_>>()
        })
    }

    #[inline]
    fn find_hashed(&self, name: &str, hash: u32) -> Option<u32> {
        let matches = |slot: &Slot| slot.hash == hash && self.get(slot.number) == name;
        self.slots.find(spread_to_64_bits(hash), matches).map(|slot| slot.number)
    }

    /// The number of `name`, or `None` if it is new and the names would be over 4 GiB.
    #[inline]
    pub fn add(&mut self, name: &str) -> Option<u32> {
        if self.latest.is_none_or(|number| self.get(number) != name) {
            self.latest = self.find_or_insert(name);
        }
        self.latest
    }

    /// Like `add`, for a name that is still to be decoded. `decode` must leave a name that it has
    /// given as it is, because it is not called if `bytes` are those of the latest name.
    #[inline]
    pub fn add_bytes<'a>(
        &mut self,
        bytes: &'a [u8],
        decode: impl FnOnce(&'a [u8]) -> Cow<'a, str>,
    ) -> Option<u32> {
        if self.latest.is_none_or(|number| self.get(number).as_bytes() != bytes) {
            self.latest = self.find_or_insert(&decode(bytes));
        }
        self.latest
    }

    fn find_or_insert(&mut self, name: &str) -> Option<u32> {
        let Self { names, slots, hasher, .. } = self;
        let hash = hasher.hash_one(name) as u32;
        let matches = |slot: &Slot| slot.hash == hash && names.get(slot.number) == name;
        match slots.entry(spread_to_64_bits(hash), matches, |slot| spread_to_64_bits(slot.hash)) {
            Entry::Occupied(slot) => Some(slot.get().number),
            Entry::Vacant(vacancy) => {
                let number = names.push(name)?;
                vacancy.insert(Slot { hash, number });
                Some(number)
            }
        }
    }
}
