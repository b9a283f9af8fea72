//! The blocks of the rows or of one zoom level, and the tree in which readers find them by place.

use std::io::{self, Write};

use libdeflater::Decompressor;

use super::{
    block::{self, Block, Bounds},
    put,
    scratch::{self, Reader, Scratch},
    tree::Tree,
};

const FAN: usize = 256;
const MAGIC: u32 = 0x2468_ace0;
const TREE_HEADER: u64 = 48;

pub(super) struct Section {
    blocks: Scratch,
    /// The bounds and the size of each block.
    entries: Scratch,
    /// The bounds of each leaf of the tree.
    leaves: Vec<Bounds>,
    pub count: usize,
    /// The bytes of all blocks.
    pub data_size: u64,
    /// The bytes of the largest block, inflated.
    pub largest: usize,
}

impl Section {
    pub fn new() -> io::Result<Self> {
        let (blocks, entries) = (Scratch::new()?, Scratch::new()?);
        Ok(Self { blocks, entries, leaves: Vec::new(), count: 0, data_size: 0, largest: 0 })
    }

    pub fn push(&mut self, block: &Block) -> io::Result<()> {
        let (size, mut entry) = (block.compressed.len() as u64, Vec::with_capacity(24));
        block.bounds.put(&mut entry);
        put!(entry, size);
        self.entries.append(&entry)?;
        self.blocks.append(&block.compressed)?;
        match self.leaves.get_mut(self.count / FAN) {
            Some(leaf) => *leaf = leaf.join(block.bounds),
            None => self.leaves.push(block.bounds),
        }
        self.count += 1;
        self.data_size += size;
        self.largest = self.largest.max(block.plain_size);
        Ok(())
    }

    /// Comes after the last block, and before any is read.
    pub fn flush(&mut self) -> io::Result<()> {
        self.blocks.flush().and_then(|()| self.entries.flush())
    }

    /// Passes each block, inflated, to `visit`.
    pub fn replay(&self, mut visit: impl FnMut(&[u8]) -> io::Result<()>) -> io::Result<()> {
        let (mut blocks, mut entries) = (self.blocks.reader()?, self.entries.reader()?);
        let (mut compressed, mut plain) = (Vec::new(), vec![0; self.largest]);
        let mut inflater = Decompressor::new();
        for _ in 0..self.count {
            compressed.resize(next_entry(&mut entries)?.1 as usize, 0);
            blocks.fill(&mut compressed)?;
            let size = inflater.zlib_decompress(&compressed, &mut plain).map_err(scratch::named)?;
            visit(&plain[..size])?;
        }
        Ok(())
    }

    fn tree(&self) -> Tree {
        Tree { items: self.count, fan: FAN, leaf_entry: 32, branch_entry: 24 }
    }

    pub fn size(&self) -> u64 {
        self.data_size + TREE_HEADER + self.tree().size()
    }

    /// Writes the blocks, which begin at the offset `at`, and then their tree.
    pub fn write(&self, to: &mut impl Write, mut at: u64) -> io::Result<()> {
        self.blocks.reader()?.copy(self.data_size, to)?;
        let (tree, tree_at, mut header) = (self.tree(), at + self.data_size, Vec::new());
        let key = |bytes: &mut Vec<u8>, leaves: &[Bounds]| {
            leaves.iter().copied().reduce(Bounds::join).unwrap_or_default().put(bytes);
        };
        put!(header, MAGIC, tree.room() as u32, self.count as u64);
        key(&mut header, &self.leaves);
        put!(header, tree_at, block::ROWS as u32, 0_u32);
        to.write_all(&header)?;

        let mut entries = self.entries.reader()?;
        let item = |bytes: &mut Vec<u8>, _| {
            let (bounds, size) = next_entry(&mut entries)?;
            bytes.extend_from_slice(&bounds);
            put!(bytes, at, size);
            at += size;
            Ok(())
        };
        tree.write(to, tree_at + TREE_HEADER, |bytes, range| key(bytes, &self.leaves[range]), item)
    }
}

fn next_entry(entries: &mut Reader) -> io::Result<([u8; 16], u64)> {
    let (mut bounds, mut size) = ([0; 16], [0; 8]);
    entries.fill(&mut bounds)?;
    entries.fill(&mut size)?;
    Ok((bounds, u64::from_le_bytes(size)))
}
