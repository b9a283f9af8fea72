//! Shares the records of a batch among workers, each of which searches and formats its own rows.

use std::{io, ops::Range, sync::Mutex};

use rayon::prelude::*;

use super::{
    RowSink,
    command::{StreamingCommand, Task},
    row_chunk::{RecordSection, RowBuffer, RowChunk},
    target::ScanTargets,
};
use crate::{
    density::Executor,
    parallel::{OrderedQueue, Slot, lock},
};

/// Short records are searched in jobs of about this many bases.
const BASES_PER_JOB: u64 = 1 << 17;
/// Starting on a record takes about as long as searching this many bases.
const BASES_PER_RECORD: u64 = 32;
/// A record with at least this many bases is split, so that several threads can search it.
const LONG_RECORD_BASES: u64 = 1 << 19;
/// How many bytes of prepared output may wait for earlier jobs to finish, for each worker. A worker
/// that gets further ahead than the total allows has to wait.
const MAX_WAITING_BYTES_PER_WORKER: usize = 4 << 20;

/// Runs the independent parts of a search on the scan's rayon threads.
#[derive(Clone, Copy)]
pub(super) struct RayonExecutor;

impl Executor for RayonExecutor {
    fn map<T: Send>(self, count: usize, job: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
        match count {
            0 | 1 => (0..count).map(job).collect(),
            // The jobs are few and differ in size. `with_max_len(1)` stops rayon from grouping
            // them, so that an idle thread can take any one.
            _ => (0..count).into_par_iter().with_max_len(1).map(job).collect(),
        }
    }
}

/// A unit of work. Each worker takes one job at a time.
enum Job<'a> {
    /// Searches these records of the batch.
    Records(Range<usize>),
    /// Searches one part of a long record.
    Part { record: usize, task: Task<'a>, is_first: bool, is_last: bool },
}

/// Searches the records of one batch on up to `workers` threads.
pub(super) fn run<'a>(
    command: &'a dyn StreamingCommand,
    targets: &ScanTargets<'a>,
    workers: usize,
    sink: &'a dyn RowSink,
) -> io::Result<()> {
    let jobs = match workers {
        1 => vec![Job::Records(0..targets.batch.len())],
        _ => make_jobs(command, targets),
    };
    let new_worker = || {
        let mut find = command.record_searcher();
        move |job: Job<'a>, rows: &mut RowBuffer<'a, '_>| match job {
            Job::Records(records) => records.for_each(|index| {
                let target = targets.get(index);
                let section = RecordSection::of_contig(&target.contig, targets.batch.genes(index));
                rows.fill_section(section, |rows| find(&target, rows));
            }),
            Job::Part { record, task, is_first, is_last } => {
                let whole = RecordSection::of(targets.batch, record);
                rows.fill_section(RecordSection { is_first, is_last, ..whole }, task);
            }
        }
    };
    run_jobs(jobs, workers, new_worker, sink)
}

/// Runs `jobs` on up to `workers` threads, and gives their rows to `sink` in the order of the jobs.
/// Each thread calls `new_worker` once, so that it can keep working memory between its jobs.
///
/// A job must not wait for rayon. Its thread could then start a second worker, which could wait for
/// ever for that job's rows.
pub(super) fn run_jobs<'a, J: Send, W: FnMut(J, &mut RowBuffer<'a, '_>)>(
    jobs: Vec<J>,
    workers: usize,
    new_worker: impl Fn() -> W + Sync,
    sink: &'a dyn RowSink,
) -> io::Result<()> {
    let steps = OrderedQueue::bounded(workers * MAX_WAITING_BYTES_PER_WORKER);
    let first_error = Mutex::new(None);
    let workers = workers.min(jobs.len());
    let jobs = Mutex::new(jobs.into_iter().enumerate());
    let next_job = || jobs.lock().ok()?.next().filter(|_| !steps.is_stopped());
    RayonExecutor.map(workers, |_| {
        let _guard = steps.stop_on_panic();
        let mut work = new_worker();
        let mut chunk = RowChunk::default();
        while let Some((number, job)) = next_job() {
            let deliver = |chunk: &RowChunk<'a>, is_last| {
                if steps.is_stopped() {
                    return;
                }
                let step = sink.prepare(chunk);
                let slot = Slot { job: number, is_last, weight: step.weight };
                let submitted = steps.submit(slot, step, |step| (step.run)());
                if let Err(error) = submitted.and_then(|()| sink.run_queued_work()) {
                    lock(&first_error).get_or_insert(error);
                    steps.stop();
                }
            };
            let mut rows = RowBuffer::new(&mut chunk, &deliver);
            work(job, &mut rows);
            rows.flush(true);
        }
    });
    lock(&first_error).take().map_or(Ok(()), Err)
}

/// Groups short records and splits long ones.
fn make_jobs<'a>(command: &'a dyn StreamingCommand, targets: &ScanTargets<'a>) -> Vec<Job<'a>> {
    let mut groups = Vec::new();
    let mut first = 0;
    let mut bases = 0;
    for (index, contig) in targets.batch.iter().enumerate() {
        if contig.len() >= LONG_RECORD_BASES && first < index {
            groups.push(std::mem::replace(&mut first, index)..index);
        }
        bases += contig.len() + BASES_PER_RECORD;
        if bases >= BASES_PER_JOB || index + 1 == targets.batch.len() {
            groups.push(first..index + 1);
            first = index + 1;
            bases = 0;
        }
    }
    let split = |group: usize| {
        let record = groups[group].start;
        let target = targets.get(record);
        let is_long = target.contig.len() >= LONG_RECORD_BASES;
        let tasks = if is_long { command.split(&target) } else { Vec::new() };
        let Some(last) = tasks.len().checked_sub(1) else {
            return vec![Job::Records(groups[group].clone())];
        };
        let part = |(at, task)| Job::Part { record, task, is_first: at == 0, is_last: at == last };
        tasks.into_iter().enumerate().map(part).collect()
    };
    match targets.batch.largest_record_size() >= LONG_RECORD_BASES {
        true => RayonExecutor.map(groups.len(), split).into_iter().flatten().collect(),
        false => groups.into_iter().map(Job::Records).collect(),
    }
}
