//! A way for text to a destination, plain or through BGZF.
//!
//! Text is cut into blocks of one size wherever the rows fall, so the compressed bytes do not depend
//! on how the work was shared. Any worker may compress a block.

use std::{
    io::{self, BufWriter, Write},
    sync::Mutex,
};

use noodles::bgzf::{self, VirtualPosition};

use super::{Destination, Target, backlog::Backlog, lock, unlock};

/// The most text that noodles puts in one block.
const BLOCK: usize = 65_495;

/// Only [`finish`](Self::finish) ends the data, so the BGZF of a failed run does not look complete
/// to whoever reads the pipe.
pub(super) enum Channel {
    Plain(Box<Mutex<BufWriter<Destination>>>),
    Bgzf(Box<Blocks>),
}

pub(super) struct Blocks {
    /// The text of the block that is not yet full, and the bytes of text so far.
    open: Mutex<(Vec<u8>, u64)>,
    backlog: Backlog<Vec<u8>, io::Result<Vec<u8>>>,
    written: Mutex<(Destination, Offsets)>,
}

/// Where each block starts in the compressed file, and where the last one ends.
pub(super) struct Offsets(Vec<u64>);

impl Offsets {
    /// Stands in for the virtual position of the byte of text at `offset`, and sorts as that does.
    pub fn provisional(offset: u64) -> VirtualPosition {
        ((offset / BLOCK as u64) << 16 | (offset % BLOCK as u64)).into()
    }

    pub fn resolve(&self, provisional: VirtualPosition) -> VirtualPosition {
        (self.0[provisional.compressed() as usize] << 16 | u64::from(provisional.uncompressed()))
            .into()
    }
}

impl Channel {
    pub fn open(target: &Target, compressed: bool) -> io::Result<Self> {
        let mut destination = Destination::open(target)?;
        if !compressed {
            return Ok(Self::Plain(
                Mutex::new(BufWriter::with_capacity(1 << 14, destination)).into(),
            ));
        }
        // An index of the file that this replaces would point into the wrong rows.
        destination.outdates_indexes();
        let written = (destination, Offsets(vec![0])).into();
        Ok(Self::Bgzf(Blocks { open: Mutex::default(), backlog: Backlog::new(), written }.into()))
    }

    /// Calls must be made in order.
    pub fn write(&self, mut text: &[u8]) -> io::Result<()> {
        let blocks = match self {
            Self::Plain(writer) => return lock(writer).write_all(text),
            Self::Bgzf(blocks) => blocks,
        };
        let (open, total) = &mut *lock(&blocks.open);
        *total += text.len() as u64;
        while let Some(rest) = text.split_off(..BLOCK - open.len()) {
            open.extend_from_slice(rest);
            blocks.backlog.push(std::mem::replace(open, Vec::with_capacity(BLOCK)));
        }
        open.extend_from_slice(text);
        Ok(())
    }

    /// The bytes of text that have been written to BGZF.
    pub fn offset(&self) -> u64 {
        let Self::Bgzf(blocks) = self else { return 0 };
        lock(&blocks.open).1
    }

    /// Compresses and writes the blocks that are full.
    pub fn help(&self) -> io::Result<()> {
        let Self::Bgzf(blocks) = self else { return Ok(()) };
        blocks.backlog.work(compress, |block| {
            let (block, (destination, Offsets(offsets))) = (block?, &mut *lock(&blocks.written));
            offsets.push(offsets[offsets.len() - 1] + block.len() as u64);
            destination.write_all(&block)
        })
    }

    pub fn finish(self) -> io::Result<(Destination, Offsets)> {
        if let Self::Bgzf(blocks) = &self {
            let last = std::mem::take(&mut lock(&blocks.open).0);
            blocks.backlog.push(last);
            self.help()?;
        }
        let (mut destination, offsets) = match self {
            Self::Plain(writer) => (unlock(*writer).into_inner()?, Offsets(Vec::new())),
            Self::Bgzf(blocks) => {
                let (destination, offsets) = unlock(blocks.written);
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
