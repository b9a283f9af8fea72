//! Reads one batch of records while the batch before it is searched and written.
//!
//! Only those two batches exist, so a slow sink holds up the reader and memory stays flat.

use std::{mem, sync::Arc};

use super::{
    RowSink, Scan, StreamError,
    assembly::{Assemblies, ScanContext},
    command::CommandKind,
    target::CircleMatcher,
    workers,
};
use crate::{
    input::{Reader, ScanError},
    sequence::Batch,
};

/// A batch is filled until it holds this many bases for each thread. If its longest record is
/// longer than this, that record's length is used instead, so that every thread can have a
/// chromosome.
const BASES_PER_THREAD: u64 = 4 << 20;

pub(super) fn run(scan: &Scan, reader: Reader, sink: &dyn RowSink) -> Result<(), StreamError> {
    let mut circles = CircleMatcher::new(scan);
    match &scan.search.kind {
        CommandKind::Streaming(command) => {
            let mut check = command.batch_check(&scan.settings.observer);
            for_each_batch(reader, sink, |batch| {
                let targets = circles.match_batch(batch);
                if !sink.needs_rows() {
                    return Ok(());
                }
                let is_parallel = check.as_mut().map_or(Ok(true), |check| check(&targets))?;
                let workers = if is_parallel { rayon::current_num_threads() } else { 1 };
                Ok(workers::run(&**command, &targets, workers, sink)?)
            })?;
        }
        CommandKind::Assembly(command) => {
            let input_names = &reader.input_names();
            let context = ScanContext { input_names, observer: &scan.settings.observer };
            let unit = scan.search.command.requirements().assembly_unit;
            let mut assemblies = Assemblies::new(&**command, unit, context);
            for_each_batch(reader, sink, |batch| {
                assemblies.add_batch(&circles.match_batch(batch), sink)
            })?;
            assemblies.find_rows(sink)?;
        }
    }
    Ok(circles.finish()?)
}

/// Lends each batch to `sink`, and calls `search` with it.
pub(super) fn for_each_batch(
    mut reader: Reader,
    sink: &dyn RowSink,
    mut search: impl FnMut(&Batch) -> Result<(), StreamError> + Send,
) -> Result<(), StreamError> {
    let mut process = |batch: &mut Batch| -> Result<(), StreamError> {
        let shared = Arc::new(mem::take(batch));
        sink.add_batch(&shared)?;
        search(&shared)?;
        sink.release_batch()?;
        *batch = Arc::unwrap_or_clone(shared);
        Ok(())
    };
    let threads = rayon::current_num_threads();
    let cancellation = reader.cancellation();
    let mut batch = Batch::default();
    let mut next = Batch::default();
    let mut filled = refill_batch(&mut reader, &mut batch, threads);
    // The rows given before an input error must not depend on the number of threads, but the size
    // of a batch does. So there is a fixed rule. If the complete records before the error hold
    // fewer than `BASES_PER_THREAD` bases, the error is always in the first batch, and no rows are
    // given. Otherwise the rows of all those records are given.
    if filled.is_err() && batch.memory_bits() < BASES_PER_THREAD {
        return Ok(filled.map(drop)?);
    }
    while let Ok(true) = filled {
        if threads == 1 {
            process(&mut batch)?;
            filled = refill_batch(&mut reader, &mut batch, threads);
        } else {
            let processed;
            (filled, processed) = rayon::join(
                || refill_batch(&mut reader, &mut next, threads),
                || cancellation.cancel_on_failure(|| process(&mut batch)),
            );
            processed?;
            mem::swap(&mut batch, &mut next);
        }
    }
    process(&mut batch)?;
    filled?;
    Ok(())
}

/// Refills `batch`, and says whether there may be more to read.
fn refill_batch(reader: &mut Reader, batch: &mut Batch, threads: usize) -> Result<bool, ScanError> {
    batch.clear();
    while batch.memory_bits() < threads as u64 * BASES_PER_THREAD.max(batch.largest_record_size()) {
        if !reader.read(batch).inspect_err(|_| batch.discard_open())? {
            return Ok(false);
        }
    }
    Ok(true)
}
