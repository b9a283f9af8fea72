//! The compressed blocks of the rows or of one zoom level, and the R-tree in which readers find the
//! blocks that overlap a query.

use std::io::{self, Write};

use libdeflater::Decompressor;

use super::{
    block::{self, Block, Bounds},
    tree::TreeLayout,
    write_le,
};
use crate::output::temp_file::{self, Reader, TempFile};

const MAX_CHILDREN: usize = 256;
const MAGIC: u32 = 0x2468_ace0;
const TREE_HEADER_SIZE: u64 = 48;

pub(super) struct IndexedBlocks {
    blocks: TempFile,
    /// The bounds and the size of each block.
    entries: TempFile,
    /// The bounds of each leaf of the tree.
    leaves: Vec<Bounds>,
    pub count: usize,
    /// The compressed size of all blocks.
    pub data_size: u64,
    /// The size of the largest block before compression.
    pub max_plain_size: usize,
}

impl IndexedBlocks {
    pub fn new() -> io::Result<Self> {
        let blocks = TempFile::new()?;
        let entries = TempFile::new()?;
        Ok(Self { blocks, entries, leaves: Vec::new(), count: 0, data_size: 0, max_plain_size: 0 })
    }

    pub fn push(&mut self, block: &Block) -> io::Result<()> {
        let size = block.compressed.len() as u64;
        let mut entry = Vec::with_capacity(24);
        block.bounds.write_to(&mut entry);
        write_le!(entry, size);
        self.entries.append(&entry)?;
        self.blocks.append(&block.compressed)?;
        match self.leaves.get_mut(self.count / MAX_CHILDREN) {
            Some(leaf) => *leaf = leaf.union(block.bounds),
            None => self.leaves.push(block.bounds),
        }
        self.count += 1;
        self.data_size += size;
        self.max_plain_size = self.max_plain_size.max(block.plain_size);
        Ok(())
    }

    /// Must be called after the last block is pushed, and before any is read.
    ///
    /// Desktop IGV fails on any query of a tree with no entries. So if there are no blocks, one is
    /// added that covers no base and holds `empty_content`.
    pub fn finish(&mut self, empty_content: &[u8]) -> io::Result<()> {
        if self.count == 0 {
            self.push(&Block::new(Bounds::default(), empty_content))?;
        }
        self.blocks.flush().and_then(|()| self.entries.flush())
    }

    /// Decompresses each block in turn, and passes it to `visit`.
    pub fn for_each_block(&self, mut visit: impl FnMut(&[u8]) -> io::Result<()>) -> io::Result<()> {
        let mut blocks = self.blocks.reader()?;
        let mut entries = self.entries.reader()?;
        let mut compressed = Vec::new();
        let mut plain = vec![0; self.max_plain_size];
        let mut inflater = Decompressor::new();
        for _ in 0..self.count {
            compressed.resize(next_entry(&mut entries)?.1 as usize, 0);
            blocks.read_exact(&mut compressed)?;
            let size = inflater
                .zlib_decompress(&compressed, &mut plain)
                .map_err(temp_file::temp_file_error)?;
            visit(&plain[..size])?;
        }
        Ok(())
    }

    fn tree(&self) -> TreeLayout {
        TreeLayout {
            items: self.count,
            max_children: MAX_CHILDREN,
            leaf_entry: 32,
            branch_entry: 24,
        }
    }

    pub fn size(&self) -> u64 {
        self.data_size + TREE_HEADER_SIZE + self.tree().size()
    }

    /// Writes the blocks, which begin at the offset `at`, and then their tree.
    pub fn write(&self, to: &mut impl Write, mut at: u64) -> io::Result<()> {
        self.blocks.reader()?.copy(self.data_size, to)?;
        let tree = self.tree();
        let tree_at = at + self.data_size;
        let mut header = Vec::new();
        let key = |bytes: &mut Vec<u8>, leaves: &[Bounds]| {
            leaves.iter().copied().reduce(Bounds::union).unwrap_or_default().write_to(bytes);
        };
        write_le!(header, MAGIC, tree.node_capacity() as u32, self.count as u64);
        key(&mut header, &self.leaves);
        write_le!(header, tree_at, block::MAX_ITEMS as u32, 0_u32);
        to.write_all(&header)?;

        let mut entries = self.entries.reader()?;
        let item = |bytes: &mut Vec<u8>, _| {
            let (bounds, size) = next_entry(&mut entries)?;
            bytes.extend_from_slice(&bounds);
            write_le!(bytes, at, size);
            at += size;
            Ok(())
        };
        tree.write(
            to,
            tree_at + TREE_HEADER_SIZE,
            |bytes, range| key(bytes, &self.leaves[range]),
            item,
        )
    }
}

/// Reads the encoded bounds and the compressed size of the next block.
fn next_entry(entries: &mut Reader) -> io::Result<([u8; 16], u64)> {
    let mut bounds = [0; 16];
    let mut size = [0; 8];
    entries.read_exact(&mut bounds)?;
    entries.read_exact(&mut size)?;
    Ok((bounds, u64::from_le_bytes(size)))
}
