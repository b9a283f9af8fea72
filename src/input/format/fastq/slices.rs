//! Reads the ordinary records of a plain FASTQ file on several threads.
//!
//! A worker reads a slice of the file, guesses where its first record starts, and packs from there.
//! The reader takes the slices in order. It packs the record that lies across each edge, and that
//! record must end just where the guess was, which proves the guess. If it does not, the ordinary
//! reader goes on from the same place. So a guess can waste work but cannot change what is read.

use std::{cell::RefCell, io, sync::Arc};

use super::ordinary;
use crate::input::decode::{
    ahead::Ahead,
    relay::{Bottleneck, Relay},
    text::{BUFFER, Passage, Text},
};
use crate::sequence::{Batch, Packer};

const SLICE: usize = 2 * BUFFER;
/// After a failure, this much is read on one thread, so that little work is wasted.
const PAUSE: u64 = 16 * SLICE as u64;

pub(super) struct Slices {
    ahead: Arc<Ahead>,
    packer: Packer,
    relay: Option<Relay<Slice>>,
    slice: Slice,
    paused_until: u64,
}

/// Whole records, and the bytes on either side of them.
#[derive(Default)]
struct Slice {
    offset: u64,
    head: Vec<u8>,
    records: Batch,
    passage: Passage,
    tail: Vec<u8>,
}

impl Slices {
    pub fn new(ahead: Ahead, packer: Packer) -> Self {
        // A file that does not fill one buffer has nothing to read ahead.
        let paused_until = BUFFER as u64;
        Self { ahead: ahead.into(), packer, relay: None, slice: Slice::default(), paused_until }
    }

    pub fn is_running(&self) -> bool {
        self.relay.is_some()
    }

    /// Starts on what follows the buffer of `text`, which is at the start of a record.
    pub fn start(&mut self, text: &Text) {
        let mut offset = text.offset() + text.buffered().len() as u64;
        if offset < self.paused_until {
            return;
        }
        let (ahead, packer) = (Arc::clone(&self.ahead), self.packer);
        let claim = move |slice: &mut Slice| {
            slice.offset = offset;
            offset += SLICE as u64;
        };
        let relay =
            Relay::new(Bottleneck::SecondStage, claim, move |slice| slice.fill(&ahead, packer));
        self.relay.insert(relay).call_helpers();
    }

    /// Adds the records of the next slice, or else stops and leaves them to be read from `text`.
    pub fn read(&mut self, text: &mut Text, batch: &mut Batch) -> io::Result<()> {
        let (Some(relay), slice) = (&mut self.relay, &mut self.slice) else { return Ok(()) };
        relay.next(slice);
        let next = |text: &Text| text.offset() + text.buffered().len() as u64;
        // A slice is short at the end of the file, which may since have grown.
        let follows = slice.offset == next(text);
        if follows {
            text.extend(&slice.head);
            self.ahead.report(slice.head.len());
            text.advance(ordinary::read(text.buffered(), self.packer, batch));
        }
        if follows && text.buffered().is_empty() && slice.records.len() > 0 {
            batch.append(&slice.records);
            text.account(slice.passage);
            text.extend(&slice.tail);
            self.ahead.report(slice.passage.bytes as usize + slice.tail.len());
            return Ok(());
        }
        (self.relay, self.paused_until) = (None, next(text) + PAUSE);
        self.ahead.seek(next(text))
    }
}

impl Slice {
    fn fill(&mut self, ahead: &Ahead, packer: Packer) {
        thread_local! {
            /// One for each worker, so that it stays in that worker's cache.
            static READ: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
        }
        READ.with_borrow_mut(|buffer| {
            // The ordinary reader will meet an error again, and knows its place.
            let bytes = ahead.read_at(buffer, self.offset, SLICE).unwrap_or_default();
            let (head, rest) = bytes.split_at(guess_start(bytes).unwrap_or(bytes.len()));
            self.records.clear();
            let taken = ordinary::read(rest, packer, &mut self.records);
            self.passage = Passage::new(rest, taken);
            head.clone_into(&mut self.head);
            rest[taken.bytes..].clone_into(&mut self.tail);
        });
    }
}

/// The first line that starts with `@`, two above one that starts with `+`. A quality can start
/// with `@` too, but two lines below it is a sequence.
fn guess_start(bytes: &[u8]) -> Option<usize> {
    let mut starts = memchr::memchr_iter(b'\n', bytes).map(|end| end + 1);
    let (mut first, mut second) = (starts.next()?, starts.next()?);
    for third in starts {
        if bytes[first] == b'@' && bytes.get(third) == Some(&b'+') {
            return Some(first);
        }
        (first, second) = (second, third);
    }
    None
}
