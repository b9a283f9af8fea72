//! Numbers the records that a BED file names, in about 15 bytes each beside the name itself.
//!
//! A metagenome's file names another record on every line, so a map that owned its keys would
//! outweigh the intervals.

use std::hash::{BuildHasher, RandomState};

use hashbrown::HashTable;

#[derive(Default)]
pub(super) struct Chroms {
    names: Joined,
    numbers: HashTable<u32>,
    hasher: RandomState,
    latest: Option<u32>,
}

#[derive(Default)]
struct Joined {
    text: String,
    ends: Vec<u32>,
}

impl Joined {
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
        self.numbers.find(self.hasher.hash_one(name), |&number| self.get(number) == name).copied()
    }

    /// The number of `name`, unless it is new and there is no room for it.
    pub fn add(&mut self, name: &str) -> Option<u32> {
        let latest = self.latest.filter(|&number| self.get(number) == name);
        self.latest = latest.or_else(|| self.find(name)).or_else(|| self.insert(name));
        self.latest
    }

    fn insert(&mut self, name: &str) -> Option<u32> {
        let Self { names, numbers, hasher, .. } = self;
        let number = names.ends.len() as u32;
        names.ends.push((names.text.len() + name.len()).try_into().ok()?);
        names.text.push_str(name);
        let hash = |&number: &u32| hasher.hash_one(names.get(number));
        numbers.insert_unique(hash(&number), number, hash);
        Some(number)
    }
}
