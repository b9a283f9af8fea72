//! Writes bigBed and bigWig while the scan runs.
//!
//! Both formats consist of compressed blocks of rows, a tree of sequence names, a tree of the
//! blocks' intervals, and zoom levels that summarise the rows (Kent and others, 2010). A block
//! refers to its sequence by number. We number sequences in input order, so a block can be
//! compressed as soon as it is full. Blocks wait in a temporary file, and the output is then
//! written front to back without seeking, so it may be a pipe.
//!
//! A block ends after a fixed number of rows or at the end of its sequence, so the bytes do not
//! depend on the number of threads. Each sequence takes about 40 bytes of memory, plus its name.

mod block;
mod chroms;
mod file;
mod indexed_blocks;
mod items;
#[cfg(test)]
mod tests;
mod tree;
mod zoom;

use std::{
    io, mem,
    ops::Range,
    sync::{
        Mutex,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use super::Destination;
use crate::parallel::{WorkQueue, lock};
use block::Block;
use chroms::Chroms;
use indexed_blocks::IndexedBlocks;
pub(super) use items::Items;
use zoom::ZoomCounts;

/// When this many blocks are waiting, the thread that adds rows compresses them, to bound memory.
const MAX_WAITING_BLOCKS: usize = 256;

#[derive(Clone, Copy)]
pub(super) enum BbiFormat {
    /// A bigBed with this many of the standard BED columns. `autosql` describes them in UCSC's
    /// AutoSql language, and is stored in the file.
    Bed {
        columns: u16,
        autosql: &'static str,
    },
    Wig,
}

/// Writes one bigBed or bigWig. Only the errors of [`finish`](Self::finish) include the name of the
/// output file, so the caller must add it to the errors of the other methods.
pub(super) struct Writer {
    kind: BbiFormat,
    state: Mutex<OrderedState>,
    compression: WorkQueue<(u32, Items), Block>,
    /// The number of blocks that were queued for compression and are not yet in `data`.
    waiting: AtomicUsize,
    data: Mutex<IndexedBlocks>,
}

/// The state that is updated in input order.
#[derive(Default)]
struct OrderedState {
    chroms: Chroms,
    /// The error from adding the first record to `chroms`, if there was one. That record is begun
    /// even if it has no rows, so the error is reported only if rows are added to it.
    first_record_error: Option<String>,
    /// The rows of the block that is not yet full.
    open_block: Items,
    /// The least start that the next row may have.
    next_start: u32,
    zoom_counts: ZoomCounts,
}

impl Writer {
    pub fn new(kind: BbiFormat) -> io::Result<Self> {
        let data = Mutex::new(IndexedBlocks::new()?);
        Ok(Self {
            kind,
            state: Mutex::default(),
            compression: WorkQueue::new(),
            waiting: 0.into(),
            data,
        })
    }

    /// Starts a sequence. Fails if its name is a duplicate, or if it is over a limit of the format.
    ///
    /// The caller may begin the first record even if it has no rows, so that a file with no rows
    /// still lists one sequence. If it gets no rows and another sequence is begun, that one
    /// replaces it. If the first sequence is over a limit, the error is delayed until its first
    /// [`add_items`](Self::add_items).
    pub fn begin_sequence(&self, name: &str, length: u64) -> Result<(), String> {
        let state = &mut *lock(&self.state);
        self.close_block(state);
        state.next_start = 0;
        state.zoom_counts.end_sequence();
        if state.zoom_counts.row_count() > 0 {
            return state.chroms.push(name, length);
        }
        state.chroms = Chroms::default();
        state.first_record_error = state.chroms.push(name, length).err();
        Ok(())
    }

    /// Adds `items[range]` to the sequence last begun.
    pub fn add_items(&self, items: &Items, mut range: Range<usize>) -> io::Result<()> {
        let state = &mut *lock(&self.state);
        while !range.is_empty() {
            let count = range.len().min(block::MAX_ITEMS - state.open_block.len());
            let part = range.start..range.start + count;
            state
                .check_and_count(self.kind, &items.rows()[part.clone()])
                .map_err(io::Error::other)?;
            state.open_block.extend(items, part);
            range.start += count;
            if state.open_block.len() == block::MAX_ITEMS {
                self.close_block(state);
            }
            if self.waiting.load(Relaxed) >= MAX_WAITING_BLOCKS {
                self.compress_pending()?;
            }
        }
        Ok(())
    }

    fn close_block(&self, state: &mut OrderedState) {
        if state.open_block.len() > 0 {
            self.waiting.fetch_add(1, Relaxed);
            self.compression
                .push((state.chroms.len() as u32 - 1, mem::take(&mut state.open_block)));
        }
    }

    /// Compresses what is waiting. Any worker may call this at any time.
    pub fn compress_pending(&self) -> io::Result<()> {
        self.compression.run_jobs(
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
        self.into_parts().map_err(|error| to.error(error))?.write(to)
    }

    fn into_parts(self) -> io::Result<file::FileParts> {
        self.close_block(&mut lock(&self.state));
        self.compress_pending()?;
        if self.waiting.into_inner() > 0 {
            return Err(io::Error::other("rows were lost to an earlier error"));
        }
        let OrderedState { mut chroms, mut zoom_counts, .. } = mem::take(&mut *lock(&self.state));
        let mut data = super::into_value(self.data);
        if chroms.len() == 0 {
            // IGV divides by the number of sequences, so there must be one.
            chroms.push("no_sequence", 1).map_err(io::Error::other)?;
        }
        zoom_counts.end_sequence();
        data.finish(&block::empty_content(self.kind))?;
        let zooms = zoom::summarise(
            self.kind,
            &data,
            &zoom_counts.choose_bin_sizes(chroms.total_length()),
        )?;
        Ok(file::FileParts { kind: self.kind, chroms, rows: zoom_counts.row_count(), data, zooms })
    }
}

impl OrderedState {
    /// Counts `rows` for the zoom levels. Fails for a row that is out of order or outside its
    /// record, because programs that read the file would silently miss such a row.
    fn check_and_count(&mut self, kind: BbiFormat, rows: &[items::Row]) -> Result<(), String> {
        let Some((name, length)) = self.chroms.last() else {
            return Err(self
                .first_record_error
                .clone()
                .unwrap_or("rows came before any record".into()));
        };
        for &items::Row { start, end, .. } in rows {
            if start < self.next_start || end < start || length < end {
                return Err(format!("the row at {start} of record '{name}' is out of place"));
            }
            self.next_start = if matches!(kind, BbiFormat::Wig) { end } else { start };
            self.zoom_counts.add_row(start, end);
        }
        Ok(())
    }
}

/// Appends numbers to a vector in little-endian order, each as wide as its type.
macro_rules! write_le {
    ($bytes:expr, $($number:expr),+ $(,)?) => {{
        $($bytes.extend_from_slice(&$number.to_le_bytes());)+
    }};
}
use write_le;
