//! Packs a long sequence in a plain file on several threads.
//!
//! Once a record has proved long, the slices of the file that follow are read and packed side by
//! side, on the guess that they hold more of it. They are joined in order up to the first byte that
//! is not sequence, and the ordinary reader goes on from that byte. So the guess can waste work but
//! cannot change what is read.

use std::{
    collections::BTreeMap,
    io,
    sync::{
        Mutex,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use rayon::prelude::*;

use crate::{
    input::{
        MAX_RECORD,
        decode::{
            ahead::Ahead,
            relay::workers,
            text::{BUFFER, Passage, Text},
        },
    },
    sequence::{Packed, Packer},
};

/// The bytes in a slice, and the unbroken sequence that must come before any is tried.
const SLICE: u64 = 8 * BUFFER as u64;

/// Packs on from `text`, whose buffer is empty and whose last `unbroken` bytes were sequence.
pub(super) fn pack(
    ahead: &Ahead,
    text: &mut Text,
    unbroken: u64,
    packer: Packer,
    out: &mut Packed,
) -> io::Result<()> {
    if unbroken < SLICE {
        return Ok(());
    }
    let slices = Slices::new(ahead, packer, text.offset(), out);
    let packers = 0..workers();
    packers
        .into_par_iter()
        .with_max_len(1)
        .try_for_each(|_| slices.work().inspect_err(|_| slices.end.store(0, Relaxed)))?;
    text.account(slices.joined.into_inner().expect("no packer panicked").passage);
    ahead.seek(text.offset())
}

#[derive(Default)]
struct Slice {
    packed: Packed,
    passage: Passage,
}

/// The slices from `start` on. They are claimed in order, so few are read past the record's end.
struct Slices<'a> {
    ahead: &'a Ahead,
    packer: Packer,
    start: u64,
    claimed: AtomicU64,
    /// No slice from this one on is wanted. A slice lowers it before it is offered for joining.
    end: AtomicU64,
    joined: Mutex<Joined<'a>>,
}

/// The first `count` slices as one, and later ones that were packed before their turn.
struct Joined<'a> {
    out: &'a mut Packed,
    passage: Passage,
    count: u64,
    waiting: BTreeMap<u64, Slice>,
    spare: Vec<Slice>,
}

impl<'a> Slices<'a> {
    fn new(ahead: &'a Ahead, packer: Packer, start: u64, out: &'a mut Packed) -> Self {
        let (waiting, spare) = (BTreeMap::new(), Vec::new());
        let joined = Joined { out, passage: Passage::default(), count: 0, waiting, spare };
        Self {
            ahead,
            packer,
            start,
            claimed: 0.into(),
            end: u64::MAX.into(),
            joined: joined.into(),
        }
    }

    /// Packs and joins slices until none is wanted. Most are joined while still in cache.
    fn work(&self) -> io::Result<()> {
        let (mut buffer, mut slice) = (Vec::new(), Slice::default());
        loop {
            let index = self.claimed.fetch_add(1, Relaxed);
            if !self.wants(index) {
                return Ok(());
            }
            self.read(index, &mut buffer, &mut slice)?;
            let bytes;
            (bytes, slice) = self.join(index, slice);
            self.ahead.report(bytes as usize);
        }
    }

    fn wants(&self, index: u64) -> bool {
        index < self.end.load(Relaxed)
    }

    fn read(&self, index: u64, buffer: &mut Vec<u8>, slice: &mut Slice) -> io::Result<()> {
        slice.packed.clear();
        slice.passage = Passage::default();
        while slice.passage.bytes < SLICE && self.wants(index) {
            let wanted = BUFFER.min((SLICE - slice.passage.bytes) as usize);
            let offset = self.start + index * SLICE + slice.passage.bytes;
            let bytes = self.ahead.read_at(buffer, offset, wanted)?;
            let taken = self.packer.pack(bytes, &mut slice.packed);
            slice.passage = slice.passage.then(Passage::new(bytes, taken));
            if taken.bytes < bytes.len() || bytes.is_empty() {
                self.end.fetch_min(index + 1, Relaxed);
                break;
            }
        }
        Ok(())
    }

    /// Hands in a slice, and joins all whose turn has come. Returns their bytes, and one to fill.
    fn join(&self, index: u64, slice: Slice) -> (u64, Slice) {
        let joined = &mut *self.joined.lock().expect("no packer panicked");
        let before = joined.passage.bytes;
        joined.waiting.insert(index, slice);
        while self.wants(joined.count)
            && let Some(slice) = joined.waiting.remove(&joined.count)
        {
            joined.out.append(&slice.packed);
            joined.passage = joined.passage.then(slice.passage);
            joined.count += 1;
            joined.spare.push(slice);
            if joined.out.bases() > MAX_RECORD {
                self.end.store(0, Relaxed);
            }
        }
        (joined.passage.bytes - before, joined.spare.pop().unwrap_or_default())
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
            let (packer, mut whole, mut sliced) =
                (Packer::new(Default::default()), Batch::default(), Batch::default());
            let taken = packer.pack(&text, &mut whole.open);

            let mut file = tempfile::tempfile().unwrap();
            file.write_all(&text).unwrap();
            let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
            let ahead = pool.install(|| Ahead::new(file, &Observer::silent())).unwrap();
            let slices = Slices::new(&ahead, packer, 0, &mut sliced.open);
            let mut parts: Vec<_> = (0..7).map(|index| (index, Slice::default())).collect();
            parts.shuffle(rng);
            for (index, slice) in &mut parts {
                slices.read(*index, &mut Vec::new(), slice).unwrap();
            }
            parts.shuffle(rng);
            let bytes: u64 = parts.into_iter().map(|(at, slice)| slices.join(at, slice).0).sum();

            assert_eq!(bytes, taken.bytes as u64);
            let [whole, sliced] = [whole, sliced].map(|mut batch| {
                batch.close("");
                (batch.bits().clone(), batch.get(0).segments(0).collect::<Vec<_>>(), batch.bases())
            });
            assert!(whole == sliced);
        });
    }
}
