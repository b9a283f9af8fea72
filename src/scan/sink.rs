//! The interface between a scan and whatever receives its rows.

use std::{io, sync::Arc};

use super::RowChunk;
use crate::sequence::Batch;

/// Receives the records and the rows of a scan, to write them or to pass them to a caller of the
/// library. It is shown each record twice, in input order: first in a batch, and then, if it needs
/// rows, as one or more sections of chunks. The chunks may come at once, or only after the last
/// batch.
pub(crate) trait RowSink: Sync {
    /// Lends the sink a batch.
    fn add_batch(&self, batch: &Arc<Batch>) -> io::Result<()>;

    /// Whether the sink wants the chunks too. One that only adds up the batches does not, and a
    /// [`StreamingCommand`](super::command::StreamingCommand) is then not run.
    fn needs_rows(&self) -> bool {
        true
    }

    /// Waits until the sink no longer shares the latest batch, so that it can be filled again.
    fn release_batch(&self) -> io::Result<()> {
        Ok(())
    }

    /// Does the work on `chunk` that any thread can do, such as formatting it, and returns the work
    /// that must be done in input order.
    fn prepare<'a>(&'a self, chunk: &RowChunk<'a>) -> OrderedStep<'a>;

    /// Does work that the ordered steps have queued for any thread, such as compressing their
    /// output.
    fn run_queued_work(&self) -> io::Result<()> {
        Ok(())
    }
}

/// The part of a sink's work on a chunk that has to be done in input order.
pub(crate) struct OrderedStep<'a> {
    /// About how many bytes the step holds while it waits for its turn. The queue of steps adds
    /// these up to limit its memory.
    pub weight: usize,
    pub run: Box<dyn FnOnce() -> io::Result<()> + Send + 'a>,
}

impl<'a> OrderedStep<'a> {
    pub fn new(weight: usize, run: impl FnOnce() -> io::Result<()> + Send + 'a) -> Self {
        Self { weight, run: Box::new(run) }
    }
}
