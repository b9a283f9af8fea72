//! The sequences of a file, and the tree in which readers find one by name.

use std::{
    collections::HashSet,
    hash::BuildHasher,
    io::{self, Write},
};

use super::{put, tree::Tree};

/// The formats hold unsigned 32-bit coordinates, but browsers read them as signed.
const MAX_LENGTH: u64 = i32::MAX as u64;
/// Every name is padded to the length of the longest.
const MAX_NAME: usize = 255;
const MAX_SEQUENCES: usize = i32::MAX as usize;
/// IGV finds the name for a number by fetching one node after another, so nodes are large.
const FAN: usize = 4096;
const MAGIC: u32 = 0x78ca_8c91;
const HEADER: u64 = 32;

/// Numbered in the order that they came.
#[derive(Default)]
pub(super) struct Names {
    text: String,
    /// Where each name ends in `text`, and the length of its sequence.
    entries: Vec<(usize, u32)>,
    /// Only a name whose hash is here needs comparing with the others.
    hashes: HashSet<u64>,
    longest: usize,
}

impl Names {
    pub fn push(&mut self, name: &str, length: u64) -> Result<(), String> {
        let limit = if length > MAX_LENGTH {
            format!("record '{name}' is over the format's limit of {MAX_LENGTH} bases")
        } else if name.len() > MAX_NAME {
            let start = &name[..name.floor_char_boundary(40)];
            format!(
                "the name of record '{start}...' is over the format's limit of {MAX_NAME} bytes"
            )
        } else if self.len() == MAX_SEQUENCES {
            format!("the records with data are over the format's limit of {MAX_SEQUENCES}")
        } else if !self.hashes.insert(self.hashes.hasher().hash_one(name))
            && (0..self.len()).any(|number| self.name(number) == name)
        {
            return Err(format!(
                "two records are named '{name}', and this format needs distinct names"
            ));
        } else {
            self.text.push_str(name);
            self.entries.push((self.text.len(), length as u32));
            self.longest = self.longest.max(name.len());
            return Ok(());
        };
        Err(format!(
            "{limit}; write BGZF with an index instead (.bed.gz or .bedgraph.gz, and --index)"
        ))
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    fn name(&self, number: usize) -> &str {
        let start = number.checked_sub(1).map_or(0, |before| self.entries[before].0);
        &self.text[start..self.entries[number].0]
    }

    /// The newest name, and the length of its sequence.
    pub fn last(&self) -> Option<(&str, u32)> {
        self.entries.last().map(|&(_, length)| (self.name(self.len() - 1), length))
    }

    pub fn total_length(&self) -> u64 {
        self.entries.iter().map(|&(_, length)| u64::from(length)).sum()
    }

    fn tree(&self) -> Tree {
        Tree {
            items: self.len(),
            fan: FAN,
            leaf_entry: self.longest + 8,
            branch_entry: self.longest + 8,
        }
    }

    pub fn size(&self) -> u64 {
        HEADER + self.tree().size()
    }

    /// Writes the tree, which begins at the offset `at`.
    pub fn write(&self, to: &mut impl Write, at: u64) -> io::Result<()> {
        let (tree, mut header) = (self.tree(), Vec::new());
        put!(
            header,
            MAGIC,
            tree.room() as u32,
            self.longest as u32,
            8_u32,
            self.len() as u64,
            0_u64
        );
        to.write_all(&header)?;

        let mut sorted: Vec<_> = (0..self.len() as u32).collect();
        sorted.sort_unstable_by_key(|&number| self.name(number as usize));
        let key = |bytes: &mut Vec<u8>, rank: usize| {
            let end = bytes.len() + self.longest;
            bytes.extend_from_slice(self.name(sorted[rank] as usize).as_bytes());
            bytes.resize(end, 0);
        };
        let item = |bytes: &mut Vec<u8>, rank: usize| {
            key(bytes, rank);
            put!(bytes, sorted[rank], self.entries[sorted[rank] as usize].1);
            Ok(())
        };
        tree.write(to, at + HEADER, |bytes, leaves| key(bytes, leaves.start * FAN), item)
    }
}
