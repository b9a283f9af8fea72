//! Carries the records and rows of [`Scan::run`](super::Scan::run) to the caller's own thread.
//!
//! The caller's closure must not run on a thread of the scan. If it waited there for rayon, that
//! thread would take up other work of the scan, which could in turn be waiting for the closure.

use std::{
    collections::VecDeque,
    io,
    sync::{
        Arc,
        mpsc::{self, Receiver, SyncSender},
    },
};

use super::{Background, OrderedStep, Record, RowChunk, RowSink, command::LazyRows};
use crate::input::Intervals;
use crate::sequence::{Batch, Region};

/// How far the scan may run ahead of the caller.
const MAX_WAITING_MESSAGES: usize = 16;

enum Message {
    Batch(Arc<Batch>),
    /// Some rows, and the ends of the records whose last row is among them or before them.
    Rows(Vec<Region>, Vec<RecordEnd>),
    /// Asks for the latest batch back, and says where to answer.
    Release(SyncSender<()>),
}

struct RecordEnd {
    /// How many of the message's rows belong to this record or an earlier one.
    rows: usize,
    background: Option<Background>,
}

/// The scan's end of the channel. It fails once the [`Visitor`] has stopped.
pub(super) struct VisitorSink(SyncSender<Message>);

/// The caller's end of the channel.
pub(super) struct Visitor(Receiver<Message>);

pub(super) fn channel() -> (VisitorSink, Visitor) {
    let (sender, receiver) = mpsc::sync_channel(MAX_WAITING_MESSAGES);
    (VisitorSink(sender), Visitor(receiver))
}

impl VisitorSink {
    fn send(&self, message: Message) -> io::Result<()> {
        self.0.send(message).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }
}

impl RowSink for VisitorSink {
    fn add_batch(&self, batch: &Arc<Batch>) -> io::Result<()> {
        self.send(Message::Batch(Arc::clone(batch)))
    }

    fn release_batch(&self) -> io::Result<()> {
        let (answer, answered) = mpsc::sync_channel(1);
        self.send(Message::Release(answer))?;
        answered.recv().map_err(io::Error::other)
    }

    fn prepare<'a>(&'a self, chunk: &RowChunk<'a>) -> OrderedStep<'a> {
        let last_sections = chunk.sections.iter().filter(|section| section.is_last);
        let ends = last_sections.map(|section| RecordEnd {
            rows: section.rows.end,
            background: section.background.copied(),
        });
        let message = Message::Rows(chunk.regions.clone(), ends.collect());
        OrderedStep::new(chunk.weight(), || self.send(message))
    }
}

impl Visitor {
    /// Calls `visit` with each record, until it fails or the sink is dropped. With `lazy_rows`, the
    /// scan sends no rows, so the records of a batch are visited at once.
    pub fn run<E>(
        self,
        lazy_rows: Option<&dyn LazyRows>,
        intervals: Option<&Intervals>,
        mut visit: impl FnMut(&Record<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        // The batches that have records still to be visited, and the next record of the first.
        let mut batches: VecDeque<Arc<Batch>> = VecDeque::new();
        let mut next_index = 0;
        let mut held_rows = Vec::new();
        let mut visit = |batch: &Batch, index, found: &[Region], background| {
            let contig = batch.get(index);
            let letters = (&batch.packed.letters, batch.letter_range(index));
            let genes = batch.genes(index);
            visit(&Record { contig, found, lazy_rows, background, letters, genes, intervals })
        };
        for message in self.0 {
            match message {
                Message::Batch(batch) if lazy_rows.is_some() => {
                    (0..batch.len()).try_for_each(|index| visit(&batch, index, &[], None))?;
                }
                Message::Batch(batch) => batches.extend((batch.len() > 0).then_some(batch)),
                Message::Rows(rows, ends) => {
                    let held_before = held_rows.len();
                    held_rows.extend(rows);
                    let mut visited = 0;
                    for RecordEnd { rows, background } in ends {
                        let found = &held_rows[visited..held_before + rows];
                        visit(&batches[0], next_index, found, background)?;
                        visited += found.len();
                        next_index = (next_index + 1) % batches[0].len();
                        if next_index == 0 {
                            batches.pop_front();
                        }
                    }
                    held_rows.drain(..visited);
                }
                Message::Release(answer) => {
                    // A batch whose rows are still to come is copied, so that its records can count
                    // their bases when they are visited. The copy has no spare capacity.
                    batches.back_mut().map(Arc::make_mut);
                    _ = answer.send(());
                }
            }
        }
        Ok(())
    }
}
