//! Packs a long sequence in a plain file on several threads.
//!
//! Once a record has proved long, the slices of the file that follow are read and packed side by
//! side, on the guess that they hold more of it. They are joined in order up to the first byte that
//! is not sequence, and the ordinary reader goes on from that byte. So the guess can waste work but
//! cannot change what is read.

use std::{
    fs::File,
    io::{self, Seek, SeekFrom},
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

use rayon::prelude::*;

use crate::{
    input::{
        MAX_RECORD, Observer,
        text::{BUFFER, Buffer, Passage, Text},
    },
    sequence::{Packed, Packer},
};

/// The bytes in a slice, and the unbroken sequence that must come before any is tried.
const SLICE: u64 = 8 * BUFFER as u64;
const SLICES_PER_THREAD: usize = 8;
/// More would only wait for memory.
const MAX_SLICES: usize = 64;

#[derive(Default)]
struct Slice {
    packed: Packed,
    passage: Passage,
}

pub(in crate::input) struct Ahead {
    /// Shares its offset with the ordinary reader.
    file: File,
    observer: Observer,
    waves: [Vec<Slice>; 2],
}

impl Ahead {
    /// `None` where there is only one thread, or no way to read at an offset.
    pub fn new(file: File, observer: &Observer) -> Option<Self> {
        let useful = cfg!(unix) && rayon::current_num_threads() > 1;
        useful.then(|| Self { file, observer: observer.clone(), waves: Default::default() })
    }

    /// Packs on from `text`, whose buffer is empty and whose last `unbroken` bytes were sequence.
    pub fn pack(
        &mut self,
        text: &mut Text,
        unbroken: u64,
        packer: Packer,
        out: &mut Packed,
    ) -> io::Result<()> {
        if unbroken < SLICE {
            return Ok(());
        }
        let count = MAX_SLICES.min(SLICES_PER_THREAD * rayon::current_num_threads());
        self.waves.iter_mut().for_each(|wave| wave.resize_with(count, Slice::default));
        let [mut reading, mut read] = self.waves.each_mut();
        let mut whole_slices = 0;
        loop {
            // Join one wave while the next is read.
            let (start, ready) = (text.offset(), &read[..whole_slices]);
            let (result, ()) = rayon::join(
                || read_wave(&self.file, start, packer, reading),
                || ready.iter().for_each(|slice| out.append(&slice.packed)),
            );
            whole_slices = result?;
            std::mem::swap(&mut reading, &mut read);
            let usable = &read[..count.min(whole_slices + 1)];
            usable.iter().for_each(|slice| text.account(slice.passage));
            self.observer.read((text.offset() - start) as usize);
            if whole_slices < count || out.bases() > MAX_RECORD {
                usable.iter().for_each(|slice| out.append(&slice.packed));
                return self.file.seek(SeekFrom::Start(text.offset())).map(drop);
            }
        }
    }
}

/// Fills `slices` from `start` on, and returns how many come before the first that stopped short.
fn read_wave(file: &File, start: u64, packer: Packer, slices: &mut [Slice]) -> io::Result<usize> {
    let first_short = AtomicU64::new(slices.len() as u64);
    // Slices are handed out in order, so that few are read past the end of the record.
    (0..).zip(slices).par_bridge().try_for_each(|(index, slice)| {
        let mut buffer = Buffer([0; BUFFER]);
        slice.packed.clear();
        slice.passage = Passage::default();
        while slice.passage.bytes < SLICE && index < first_short.load(Relaxed) {
            let wanted = BUFFER.min((SLICE - slice.passage.bytes) as usize);
            let offset = start + index * SLICE + slice.passage.bytes;
            let len = read_at(file, &mut buffer.0[..wanted], offset)?;
            let taken = packer.pack(&buffer.0[..len], &mut slice.packed);
            slice.passage = slice.passage.then(Passage::new(&buffer.0, taken));
            if taken.bytes < len || len == 0 {
                first_short.fetch_min(index, Relaxed);
            }
        }
        io::Result::Ok(())
    })?;
    Ok(first_short.into_inner() as usize)
}

#[cfg(unix)]
fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    loop {
        match std::os::unix::fs::FileExt::read_at(file, buffer, offset) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

#[cfg(not(unix))]
fn read_at(_: &File, _: &mut [u8], _: u64) -> io::Result<usize> {
    Err(io::ErrorKind::Unsupported.into())
}
