//! Reads the four-line records of a plain FASTQ file on several threads.
//!
//! A thread reads a slice of the file, guesses where its first record starts, and packs from there.
//! The reader takes the slices in order, and packs the record that lies across each boundary. If
//! that record ends exactly at the guessed start, the guess was right. If not, the sequential
//! reader continues from there. So a wrong guess wastes some work, but cannot change what is read.

use std::{cell::RefCell, io, sync::Arc};

use super::four_line;
use crate::input::{
    TextReader,
    decode::{
        random_access::RandomAccessFile,
        text::{BUFFER_SIZE, PositionDelta},
    },
};
use crate::parallel::{Bottleneck, Prefetcher, reading_threads};
use crate::sequence::{Batch, Packer};

const SLICE_SIZE: usize = 2 * BUFFER_SIZE;
const SLICES_AHEAD_PER_THREAD: usize = 4;
/// After a wrong guess, this many bytes are read on one thread before slices are tried again. That
/// limits the wasted work in a file where the guesses keep failing.
const SERIAL_BYTES_AFTER_WRONG_GUESS: u64 = 16 * SLICE_SIZE as u64;

pub(super) struct SliceReader {
    file: Arc<RandomAccessFile>,
    packer: Packer,
    /// Present while the file is being read in slices.
    slices: Option<Prefetcher<PackedSlice>>,
    slice: PackedSlice,
    /// Reading in slices does not start before this offset.
    paused_until: u64,
}

#[derive(Default)]
struct PackedSlice {
    offset: u64,
    /// The bytes before the first whole record.
    head: Vec<u8>,
    records: Batch,
    /// How far the text of `records` advances the offset and the line number.
    delta: PositionDelta,
    /// The bytes after the last whole record.
    tail: Vec<u8>,
}

impl SliceReader {
    pub fn new(file: RandomAccessFile, packer: Packer) -> Self {
        // A file that does not fill one buffer has nothing to read ahead.
        let paused_until = BUFFER_SIZE as u64;
        Self {
            file: file.into(),
            packer,
            slices: None,
            slice: PackedSlice::default(),
            paused_until,
        }
    }

    pub fn is_running(&self) -> bool {
        self.slices.is_some()
    }

    /// Starts to read slices from the end of the buffer of `text`, which is at a record's start.
    pub fn start(&mut self, text: &TextReader) {
        let mut offset = text.buffer_end_offset();
        if offset < self.paused_until {
            return;
        }
        let assign_offset = move |slice: &mut PackedSlice| {
            slice.offset = offset;
            offset += SLICE_SIZE as u64;
        };
        let file = Arc::clone(&self.file);
        let packer = self.packer;
        let fill = move |slice: &mut PackedSlice| slice.read_and_pack(&file, packer);
        let slices = Prefetcher::new(Bottleneck::ParallelStage, assign_offset, fill);
        self.slices.insert(slices).work_ahead(SLICES_AHEAD_PER_THREAD * reading_threads());
    }

    /// Adds the records of the next slice to `batch`. If the slice cannot be used, as after a wrong
    /// guess, this stops reading in slices, and the sequential reader gets those records from
    /// `text`.
    pub fn read(&mut self, text: &mut TextReader, batch: &mut Batch) -> io::Result<()> {
        let Some(slices) = &mut self.slices else { return Ok(()) };
        let slice = &mut self.slice;
        slices.next(slice);
        // This slice may not start where the text so far ends. That happens if the previous slice
        // was cut short by the end of the file, and the file has since grown.
        let is_adjacent = slice.offset == text.buffer_end_offset();
        if is_adjacent {
            text.extend(&slice.head);
            self.file.report_progress(slice.head.len());
            text.advance(four_line::read(text.buffered(), self.packer, batch));
        }
        if is_adjacent && text.buffered().is_empty() && slice.records.len() > 0 {
            batch.append(&slice.records);
            text.advance_position(slice.delta);
            text.extend(&slice.tail);
            self.file.report_progress(slice.delta.bytes as usize + slice.tail.len());
            return Ok(());
        }
        self.slices = None;
        self.paused_until = text.buffer_end_offset() + SERIAL_BYTES_AFTER_WRONG_GUESS;
        self.file.resume_at(text.buffer_end_offset())
    }
}

impl PackedSlice {
    fn read_and_pack(&mut self, file: &RandomAccessFile, packer: Packer) {
        thread_local! {
            /// Each thread has its own read buffer, so that the buffer stays in that core's cache.
            static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
        }
        BUFFER.with_borrow_mut(|buffer| {
            // A read error gives an empty slice. The sequential reader then reads these bytes
            // again, and can report any error with its line number.
            let bytes = file.read_at(buffer, self.offset, SLICE_SIZE).unwrap_or_default();
            let (head, rest) = bytes.split_at(guess_record_start(bytes).unwrap_or(bytes.len()));
            self.records.clear();
            let taken = four_line::read(rest, packer, &mut self.records);
            self.delta = PositionDelta::new(rest, taken);
            head.clone_into(&mut self.head);
            rest[taken.bytes..].clone_into(&mut self.tail);
        });
    }
}

/// Returns the offset of the first line that starts with `@` and is two lines above one that starts
/// with `+`. A quality line can start with `@` too, but two lines below it is a sequence, which
/// cannot start with `+`.
fn guess_record_start(bytes: &[u8]) -> Option<usize> {
    let mut line_starts = memchr::memchr_iter(b'\n', bytes).map(|end| end + 1);
    let mut first = line_starts.next()?;
    let mut second = line_starts.next()?;
    for third in line_starts {
        if bytes[first] == b'@' && bytes.get(third) == Some(&b'+') {
            return Some(first);
        }
        first = second;
        second = third;
    }
    None
}
