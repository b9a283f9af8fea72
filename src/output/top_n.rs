//! Keeps the largest few of any number of items, in bounded memory.

use std::{cmp::Reverse, collections::BTreeMap};

/// The `limit` largest of the items inserted so far. Of items that have the same size, the earliest
/// are kept.
pub struct TopN<T> {
    limit: usize,
    /// How many items have been added, which numbers them in input order.
    added: u64,
    kept: BTreeMap<(u64, Reverse<u64>), T>,
}

/// The `limit` largest of `items`, in their order.
pub fn largest<T>(
    items: impl IntoIterator<Item = T>,
    limit: usize,
    size: impl Fn(&T) -> u64,
) -> Vec<T> {
    let mut top = TopN::new(limit);
    items.into_iter().for_each(|item| _ = top.insert(size(&item), item));
    top.into_input_order()
}

impl<T> TopN<T> {
    pub fn new(limit: usize) -> Self {
        Self { limit, added: 0, kept: BTreeMap::new() }
    }

    /// Whether an item of `size` would be kept now. This saves building an item only to drop it.
    pub fn would_keep(&self, size: u64) -> bool {
        let smallest = self.kept.first_key_value().filter(|_| self.kept.len() == self.limit);
        smallest.is_none_or(|((smallest, _), _)| size > *smallest)
    }

    /// Adds `item`, and returns the item that no longer fits, which may be `item` itself.
    pub fn insert(&mut self, size: u64, item: T) -> Option<T> {
        if !self.would_keep(size) {
            return Some(item);
        }
        self.added += 1;
        self.kept.insert((size, Reverse(self.added)), item);
        (self.kept.len() > self.limit)
            .then(|| self.kept.pop_first())
            .flatten()
            .map(|(_, item)| item)
    }

    /// The items kept, in the order in which they were added.
    pub fn into_input_order(self) -> Vec<T> {
        let mut kept: Vec<_> = self.kept.into_iter().collect();
        kept.sort_by_key(|&((_, Reverse(number)), _)| number);
        kept.into_iter().map(|(_, item)| item).collect()
    }
}
