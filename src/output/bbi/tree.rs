//! The shape that the tree of names and the tree of intervals share.
//!
//! Items fill the leaves from the left, and levels are written from the root down. Each node is
//! padded to its full size, since readers fetch it whole, so every offset follows from the count.

use std::{
    io::{self, Write},
    ops::Range,
};

use super::put;

pub(super) struct Tree {
    pub items: usize,
    /// The most entries in a node.
    pub fan: usize,
    /// The bytes of an entry in a leaf, and in a branch, where it is a key and an offset.
    pub leaf_entry: usize,
    pub branch_entry: usize,
}

impl Tree {
    /// The entries that each node has room for.
    pub fn room(&self) -> usize {
        self.items.clamp(1, self.fan)
    }

    /// The number of nodes at `height` above the leaves.
    fn nodes(&self, height: u32) -> usize {
        self.items.div_ceil(self.fan.pow(height + 1)).max(1)
    }

    fn node_size(&self, height: u32) -> usize {
        4 + self.room() * if height == 0 { self.leaf_entry } else { self.branch_entry }
    }

    fn heights(&self) -> impl Iterator<Item = u32> {
        (0..=(self.items.max(2) - 1).ilog(self.fan)).rev()
    }

    pub fn size(&self) -> u64 {
        self.heights().map(|height| (self.nodes(height) * self.node_size(height)) as u64).sum()
    }

    /// Writes the nodes, which begin at the offset `at`. `key` puts the key of a branch that leads
    /// to a range of leaves, and `item` is called to put each item in turn.
    pub fn write(
        &self,
        to: &mut impl Write,
        mut at: u64,
        key: impl Fn(&mut Vec<u8>, Range<usize>),
        mut item: impl FnMut(&mut Vec<u8>, usize) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut bytes = Vec::new();
        for height in self.heights() {
            at += (self.nodes(height) * self.node_size(height)) as u64;
            let entries = if height == 0 { self.items } else { self.nodes(height - 1) };
            for node in 0..self.nodes(height) {
                let range = node * self.fan..entries.min((node + 1) * self.fan);
                bytes.clear();
                put!(bytes, u8::from(height == 0), 0_u8, range.len() as u16);
                for entry in range {
                    let Some(below) = height.checked_sub(1) else {
                        item(&mut bytes, entry)?;
                        continue;
                    };
                    let leaves = self.fan.pow(below);
                    key(&mut bytes, entry * leaves..self.nodes(0).min((entry + 1) * leaves));
                    put!(bytes, at + (entry * self.node_size(below)) as u64);
                }
                bytes.resize(self.node_size(height), 0);
                to.write_all(&bytes)?;
            }
        }
        Ok(())
    }
}
