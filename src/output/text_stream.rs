//! Writes text to a destination, either plain or compressed as BGZF.
//!
//! Text is cut into blocks of one size, regardless of where rows end, so the compressed bytes do
//! not depend on how the work was shared. Any worker may compress a block.

use std::{
    io::{self, BufWriter, Write},
    sync::Mutex,
};

use noodles::bgzf::{self, VirtualPosition};

use super::{Destination, into_value, lock};
use crate::parallel::WorkQueue;

/// The most text that noodles puts in one block.
const BLOCK_SIZE: usize = 65_495;

/// A text output, plain or BGZF. Only [`finish`](Self::finish) writes BGZF's end marker, so a
/// program that reads the output of a failed run from a pipe can tell that it is incomplete.
pub(super) enum TextStream {
    Plain(Box<Mutex<BufWriter<Destination>>>),
    Bgzf(Box<BgzfState>),
}

pub(super) struct BgzfState {
    /// The text of the block that is not yet full, and the total number of uncompressed bytes so
    /// far.
    open: Mutex<(Vec<u8>, u64)>,
    compression: WorkQueue<Vec<u8>, io::Result<Vec<u8>>>,
    written: Mutex<(Destination, BlockOffsets)>,
}

/// Where each block starts in the compressed file, and where the last one ends.
pub(super) struct BlockOffsets(Vec<u64>);

impl BlockOffsets {
    /// A placeholder for the BGZF virtual position of the byte at `offset` in the uncompressed
    /// text. A real one holds the file offset of a block and an offset within that block. The file
    /// offset is unknown until all earlier blocks are compressed, so this holds the block's number
    /// instead.
    pub fn provisional_position(offset: u64) -> VirtualPosition {
        ((offset / BLOCK_SIZE as u64) << 16 | (offset % BLOCK_SIZE as u64)).into()
    }

    /// Turns a placeholder into the real virtual position.
    pub fn resolve(&self, provisional: VirtualPosition) -> VirtualPosition {
        (self.0[provisional.compressed() as usize] << 16 | u64::from(provisional.uncompressed()))
            .into()
    }
}

impl TextStream {
    pub fn new(mut destination: Destination, compressed: bool) -> Self {
        if !compressed {
            return Self::Plain(Mutex::new(BufWriter::with_capacity(1 << 14, destination)).into());
        }
        destination.remove_indexes_on_commit(["tbi", "csi"]);
        let written = (destination, BlockOffsets(vec![0])).into();
        Self::Bgzf(
            BgzfState { open: Mutex::default(), compression: WorkQueue::new(), written }.into(),
        )
    }

    /// Appends `text`. For BGZF, full blocks are only queued, and `compress_pending` writes them.
    /// Must be called in input order.
    pub fn write(&self, mut text: &[u8]) -> io::Result<()> {
        let blocks = match self {
            Self::Plain(writer) => return lock(writer).write_all(text),
            Self::Bgzf(blocks) => blocks,
        };
        let (open, total) = &mut *lock(&blocks.open);
        *total += text.len() as u64;
        while let Some(rest) = text.split_off(..BLOCK_SIZE - open.len()) {
            open.extend_from_slice(rest);
            blocks.compression.push(std::mem::replace(open, Vec::with_capacity(BLOCK_SIZE)));
        }
        open.extend_from_slice(text);
        Ok(())
    }

    /// The number of uncompressed bytes written so far. It is always 0 for plain text, which has no
    /// index to need it.
    pub fn offset(&self) -> u64 {
        let Self::Bgzf(blocks) = self else { return 0 };
        lock(&blocks.open).1
    }

    /// Compresses and writes the blocks that are full.
    pub fn compress_pending(&self) -> io::Result<()> {
        let Self::Bgzf(blocks) = self else { return Ok(()) };
        blocks.compression.run_jobs(compress, |block| {
            let block = block?;
            let (destination, BlockOffsets(offsets)) = &mut *lock(&blocks.written);
            offsets.push(offsets[offsets.len() - 1] + block.len() as u64);
            destination.write_all(&block)
        })
    }

    pub fn finish(self) -> io::Result<(Destination, BlockOffsets)> {
        if let Self::Bgzf(blocks) = &self {
            let last = std::mem::take(&mut lock(&blocks.open).0);
            blocks.compression.push(last);
            self.compress_pending()?;
        }
        let (mut destination, offsets) = match self {
            Self::Plain(writer) => (into_value(*writer).into_inner()?, BlockOffsets(Vec::new())),
            Self::Bgzf(blocks) => {
                let (destination, offsets) = into_value(blocks.written);
                (bgzf::io::Writer::new(destination).finish()?, offsets)
            }
        };
        destination.flush().map(|()| (destination, offsets))
    }
}

fn compress(text: Vec<u8>) -> io::Result<Vec<u8>> {
    let mut writer = bgzf::io::Writer::new(Vec::new());
    writer.write_all(&text).and_then(|()| writer.flush())?;
    Ok(writer.into_inner())
}
