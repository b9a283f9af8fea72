//! Packs a long sequence in a plain file on several threads.
//!
//! Once a record has proved long, the following slices of the file are read and packed in parallel,
//! on the guess that they hold more of it. They are joined in order up to the first byte that is
//! not sequence, and the sequential reader continues from that byte. So a wrong guess wastes some
//! work, but cannot change what is read.

use std::{
    io,
    sync::{
        Mutex,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use rayon::prelude::*;

use crate::input::{
    MAX_RECORD_BASES, TextReader,
    decode::{
        random_access::RandomAccessFile,
        text::{BUFFER_SIZE, PositionDelta},
    },
};
use crate::parallel::{OrderedQueue, Slot, lock, reading_threads};
use crate::sequence::{PackedBases, Packer};

/// The bytes in a slice. A record counts as long after this many bytes of unbroken sequence.
pub(super) const SLICE_SIZE: u64 = 8 * BUFFER_SIZE as u64;

/// Packs the sequence that follows in `text`, whose buffer must be empty.
pub(super) fn pack(
    file: &RandomAccessFile,
    text: &mut TextReader,
    packer: Packer,
    out: &mut PackedBases,
) -> io::Result<()> {
    let slices = SlicePacker::new(file, packer, text.offset(), out);
    (0..reading_threads())
        .into_par_iter()
        .with_max_len(1)
        .try_for_each(|_| slices.pack_until_record_ends())?;
    text.advance_position(lock(&slices.record).delta);
    file.resume_at(text.offset())
}

#[derive(Default)]
struct PackedSlice {
    bases: PackedBases,
    /// The text that was packed. It is shorter than `SLICE_SIZE` if the sequence ends in this
    /// slice.
    delta: PositionDelta,
}

struct SlicePacker<'a> {
    file: &'a RandomAccessFile,
    packer: Packer,
    /// The offset of the first slice.
    start: u64,
    next_index: AtomicUsize,
    /// The sequence is known to end before the slice with this index, so work on it can stop.
    end_index: AtomicUsize,
    /// Packed slices that wait for their turn to be joined. The queue needs no size limit, because
    /// the slices are parts of a record that is held whole in memory anyway.
    packed: OrderedQueue<io::Result<PackedSlice>>,
    record: Mutex<Record<'a>>,
    /// Slices that have been joined, kept for their buffers.
    used: Mutex<Vec<PackedSlice>>,
}

/// The record so far, and how far the slices that were joined to it reach into the text.
struct Record<'a> {
    bases: &'a mut PackedBases,
    delta: PositionDelta,
}

impl<'a> SlicePacker<'a> {
    fn new(
        file: &'a RandomAccessFile,
        packer: Packer,
        start: u64,
        out: &'a mut PackedBases,
    ) -> Self {
        Self {
            file,
            packer,
            start,
            next_index: 0.into(),
            end_index: usize::MAX.into(),
            packed: OrderedQueue::unbounded(),
            record: Mutex::new(Record { bases: out, delta: PositionDelta::default() }),
            used: Mutex::default(),
        }
    }

    /// Packs and joins slices until the sequence ends.
    fn pack_until_record_ends(&self) -> io::Result<()> {
        let _guard = self.packed.stop_on_panic();
        let mut buffer = Vec::new();
        loop {
            let index = self.next_index.fetch_add(1, Relaxed);
            if !self.is_wanted(index) || self.packed.is_stopped() {
                return Ok(());
            }
            self.submit(index, self.pack_slice(index, &mut buffer))?;
        }
    }

    fn is_wanted(&self, index: usize) -> bool {
        index < self.end_index.load(Relaxed)
    }

    fn pack_slice(&self, index: usize, buffer: &mut Vec<u8>) -> io::Result<PackedSlice> {
        let mut slice = lock(&self.used).pop().unwrap_or_default();
        slice.bases.clear();
        slice.delta = PositionDelta::default();
        while slice.delta.bytes < SLICE_SIZE && self.is_wanted(index) {
            let len = BUFFER_SIZE.min((SLICE_SIZE - slice.delta.bytes) as usize);
            let offset = self.start + index as u64 * SLICE_SIZE + slice.delta.bytes;
            let bytes = self.file.read_at(buffer, offset, len)?;
            let taken = self.packer.pack(bytes, &mut slice.bases);
            slice.delta = slice.delta.followed_by(PositionDelta::new(bytes, taken));
            if taken.bytes < bytes.len() || bytes.is_empty() {
                self.end_index.fetch_min(index + 1, Relaxed);
                break;
            }
        }
        Ok(slice)
    }

    /// Queues a slice, and joins to the record all those whose turn has come.
    fn submit(&self, index: usize, slice: io::Result<PackedSlice>) -> io::Result<()> {
        self.packed.submit(Slot::for_single_result(index), slice, |slice| {
            slice.map(|slice| self.join(slice))
        })
    }

    fn join(&self, slice: PackedSlice) {
        let mut record = lock(&self.record);
        record.bases.append(&slice.bases);
        record.delta = record.delta.followed_by(slice.delta);
        if slice.delta.bytes < SLICE_SIZE || record.bases.open_record_len() > MAX_RECORD_BASES {
            self.packed.stop();
        }
        self.file.report_progress(slice.delta.bytes as usize);
        lock(&self.used).push(slice);
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Write;

    use rand::{Rng, seq::SliceRandom};

    use super::*;
    use crate::{
        density::tests::generate::{for_seeds, pick},
        input::Observer,
        sequence::Batch,
    };

    #[test]
    fn slices_give_the_same_record_in_any_order_of_reading_and_joining() {
        for_seeds(12, |rng| {
            let line: Vec<u8> = (0..1001).map(|_| pick(rng, b"ACGTACGTN\n")).collect();
            let mut text = line.repeat(5000);
            for _ in 0..rng.random_range(0..3) {
                let at = rng.random_range(0..text.len());
                text[at] = b'>';
            }
            let packer = Packer::new(Default::default());
            let mut whole = Batch::default();
            let taken = packer.pack(&text, &mut whole.packed);

            let mut file = tempfile::tempfile().unwrap();
            file.write_all(&text).unwrap();
            let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
            let file = pool.install(|| RandomAccessFile::new(file, &Observer::default())).unwrap();
            let mut sliced = Batch::default();
            let slices = SlicePacker::new(&file, packer, 0, &mut sliced.packed);
            let mut indices: Vec<_> = (0..7).collect();
            indices.shuffle(rng);
            let pack = |index| (index, slices.pack_slice(index, &mut Vec::new()));
            let mut packed: Vec<_> = indices.into_iter().map(pack).collect();
            packed.shuffle(rng);
            packed.into_iter().try_for_each(|(index, slice)| slices.submit(index, slice)).unwrap();

            assert_eq!(lock(&slices.record).delta.bytes, taken.bytes as u64);
            let [whole, sliced] = [whole, sliced].map(|mut batch| {
                batch.close("");
                (batch.bits().clone(), batch.get(0).segments(0).collect::<Vec<_>>(), batch.bases())
            });
            assert!(whole == sliced);
        });
    }
}
