//! Keeps the largest few of any number of items, in bounded memory.

use std::{cmp::Reverse, collections::BTreeMap};

/// Among items of one size, the earliest are kept.
pub struct Largest<T> {
    limit: usize,
    offered: u64,
    kept: BTreeMap<(u64, Reverse<u64>), T>,
}

impl<T> Largest<T> {
    pub fn new(limit: usize) -> Self {
        Self { limit, offered: 0, kept: BTreeMap::new() }
    }

    /// Whether an item of `size` would be kept for now. Ask before making one that is costly.
    pub fn admits(&self, size: u64) -> bool {
        let smallest = self.kept.first_key_value().filter(|_| self.kept.len() == self.limit);
        smallest.is_none_or(|((smallest, _), _)| size > *smallest)
    }

    /// Adds `item`, and returns the one that there is no longer room for, which may be `item`.
    pub fn offer(&mut self, size: u64, item: T) -> Option<T> {
        if !self.admits(size) {
            return Some(item);
        }
        self.offered += 1;
        self.kept.insert((size, Reverse(self.offered)), item);
        (self.kept.len() > self.limit)
            .then(|| self.kept.pop_first())
            .flatten()
            .map(|(_, item)| item)
    }

    /// The items kept, in the order that they were offered.
    pub fn into_input_order(self) -> Vec<T> {
        let mut kept: Vec<_> = self.kept.into_iter().collect();
        kept.sort_by_key(|&((_, Reverse(number)), _)| number);
        kept.into_iter().map(|(_, item)| item).collect()
    }
}
