//! bigBed and bigWig, written as the scan goes.
//!
//! Both formats are compressed blocks of rows, a tree of sequence names, a tree of the blocks'
//! intervals, and zoom levels that summarise the rows (Kent and others, 2010). Sequences are
//! numbered as they come, so a block can be compressed as soon as it is full. Blocks wait in a
//! temporary file, and the whole is then written front to back, so that a pipe will do.
//!
//! A block ends after a fixed number of rows or with its sequence, so the bytes depend on the rows
//! alone. Memory is about 40 bytes and the name for each sequence.

mod block;
mod file;
mod items;
mod names;
mod scratch;
mod section;
#[cfg(test)]
mod tests;
mod tree;
mod zoom;

use std::{
    io, mem,
    ops::Range,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use super::{Destination, backlog::Backlog};
use block::Block;
pub(super) use items::Items;
use names::Names;
use section::Section;
use zoom::Census;

/// With this many blocks waiting, whoever adds one more compresses them.
const MAX_WAITING: usize = 256;

#[derive(Clone, Copy)]
pub(super) enum Kind {
    /// BED6, with this description of its columns.
    Bed {
        autosql: &'static str,
    },
    Wig,
}

/// Errors give their cause; only those of [`finish`](Self::finish) name the output too.
pub(super) struct Writer {
    kind: Kind,
    front: Mutex<Front>,
    backlog: Backlog<(u32, Items), Block>,
    /// Blocks that were pushed and are not yet in `data`.
    waiting: AtomicUsize,
    data: Mutex<Section>,
}

/// What the ordered stage keeps.
#[derive(Default)]
struct Front {
    names: Names,
    /// Why the first record cannot be listed. That is an error only if it has rows.
    unlisted: Option<String>,
    /// The rows of the block that is not yet full.
    open: Items,
    /// The least start that the next row may have.
    next_start: u32,
    census: Census,
}

impl Writer {
    pub fn new(kind: Kind) -> io::Result<Self> {
        let data = Mutex::new(Section::new()?);
        Ok(Self { kind, front: Mutex::default(), backlog: Backlog::new(), waiting: 0.into(), data })
    }

    /// Starts a sequence. Fails for a duplicate name or a limit passed.
    ///
    /// The first record may be begun with no rows, so that a file with none still lists a sequence.
    /// It is dropped if another follows, and a limit that it passes is an error of its first
    /// [`add`](Self::add).
    pub fn begin(&self, name: &str, length: u64) -> Result<(), String> {
        let front = &mut *lock(&self.front);
        self.close_block(front);
        front.next_start = 0;
        front.census.end_sequence();
        if front.census.rows() > 0 {
            return front.names.push(name, length);
        }
        front.names = Names::default();
        front.unlisted = front.names.push(name, length).err();
        Ok(())
    }

    /// Adds `items[range]` to the sequence last begun.
    pub fn add(&self, items: &Items, mut range: Range<usize>) -> io::Result<()> {
        let front = &mut *lock(&self.front);
        while !range.is_empty() {
            let count = range.len().min(block::ROWS - front.open.len());
            let part = range.start..range.start + count;
            front.admit(self.kind, &items.rows()[part.clone()]).map_err(io::Error::other)?;
            front.open.extend(items, part);
            range.start += count;
            if front.open.len() == block::ROWS {
                self.close_block(front);
            }
            if self.waiting.load(Relaxed) >= MAX_WAITING {
                self.help()?;
            }
        }
        Ok(())
    }

    fn close_block(&self, front: &mut Front) {
        if front.open.len() > 0 {
            self.waiting.fetch_add(1, Relaxed);
            self.backlog.push((front.names.len() as u32 - 1, mem::take(&mut front.open)));
        }
    }

    /// Compresses what is waiting. Any worker may call this at any time.
    pub fn help(&self) -> io::Result<()> {
        self.backlog.work(
            |(sequence, items)| block::encode(self.kind, sequence, &items),
            |block| {
                lock(&self.data).push(&block)?;
                self.waiting.fetch_sub(1, Relaxed);
                Ok(())
            },
        )
    }

    /// Writes the whole file to `to`, and flushes it.
    pub fn finish(self, to: &mut Destination) -> io::Result<()> {
        self.into_file().map_err(|error| to.error(error))?.write(to)
    }

    fn into_file(self) -> io::Result<file::File> {
        self.close_block(&mut lock(&self.front));
        self.help()?;
        if self.waiting.into_inner() > 0 {
            return Err(io::Error::other("rows were lost to an earlier error"));
        }
        let Front { mut names, mut census, .. } = mem::take(&mut *lock(&self.front));
        let mut data = self.data.into_inner().unwrap_or_else(PoisonError::into_inner);
        if names.len() == 0 {
            // IGV divides by the number of sequences.
            names.push("no_sequence", 1).map_err(io::Error::other)?;
        }
        census.end_sequence();
        data.flush()?;
        let zooms = zoom::summarise(self.kind, &data, &census.reductions(names.total_length()))?;
        Ok(file::File { kind: self.kind, names, rows: census.rows(), data, zooms })
    }
}

impl Front {
    /// Counts `rows`. Readers would silently miss one that is out of place, so that is an error.
    fn admit(&mut self, kind: Kind, rows: &[items::Row]) -> Result<(), String> {
        let Some((name, length)) = self.names.last() else {
            return Err(self.unlisted.clone().unwrap_or("rows came before any record".into()));
        };
        for &items::Row { start, end, .. } in rows {
            if start < self.next_start || end < start || length < end {
                return Err(format!("the row at {start} of record '{name}' is out of place"));
            }
            self.next_start = if matches!(kind, Kind::Wig) { end } else { start };
            self.census.count(start, end);
        }
        Ok(())
    }
}

/// A panic elsewhere ends the run by itself.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Writes numbers in little-endian order, each as wide as its type.
macro_rules! put {
    ($bytes:expr, $($number:expr),+ $(,)?) => {{
        $($bytes.extend_from_slice(&$number.to_le_bytes());)+
    }};
}
use put;
