//! Reads one batch of records while the batch before it is searched and written.
//!
//! Only those two batches exist, so a slow sink holds up the reader and memory stays flat.

use super::{Command, Scan, Sink, budget::Budget, subject::Roll, workers};
use crate::{
    input::{Reader, ScanError},
    sequence::Batch,
};

/// A batch has this weight for each thread, or that of its longest record if that is more.
const WEIGHT_PER_THREAD: u64 = 4 << 20;

pub(super) fn run<E: From<ScanError> + Send>(
    scan: &Scan,
    command: &dyn Command,
    mut reader: Reader,
    sink: &dyn Sink<E>,
) -> Result<(), E> {
    let threads = rayon::current_num_threads();
    let (mut budget, mut roll) = (Budget::new(scan), Roll::new(scan));
    let mut process = |batch: &Batch| {
        let workers = if budget.allows_parallel(batch)? { threads } else { 1 };
        workers::run(command, &roll.call(batch)?, workers, sink)
    };

    let (mut batch, mut next) = (Batch::default(), Batch::default());
    let mut more = fill(&mut reader, &mut batch, threads)?;
    while more {
        if threads == 1 {
            process(&batch)?;
            more = fill(&mut reader, &mut batch, threads)?;
        } else {
            let (filled, processed) =
                rayon::join(|| fill(&mut reader, &mut next, threads), || process(&batch));
            processed?;
            more = filled?;
            std::mem::swap(&mut batch, &mut next);
        }
    }
    process(&batch)?;
    Ok(roll.finish()?)
}

/// Refills `batch`, and says whether there may be more to read.
fn fill(reader: &mut Reader, batch: &mut Batch, threads: usize) -> Result<bool, ScanError> {
    batch.clear();
    while batch.weight() < threads as u64 * WEIGHT_PER_THREAD.max(batch.longest()) {
        if !reader.read(batch)? {
            return Ok(false);
        }
    }
    Ok(true)
}
