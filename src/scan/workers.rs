//! Shares the records of a batch among workers, each of which searches and formats its own rows.

use std::{
    ops::Range,
    sync::{
        Mutex,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

use rayon::prelude::*;

use super::{
    Command, Sink,
    command::Task,
    order::Order,
    piece::{Piece, Rows},
    subject::Subjects,
};
use crate::density::Spread;

/// Short records are searched in jobs of about this many bases.
const BASES_PER_JOB: u64 = 1 << 17;
/// A record costs about as much as this many bases.
const BASES_PER_RECORD: u64 = 32;
/// A record this long is split into tasks.
const LONG_RECORD: u64 = 1 << 19;
/// The bytes of finished rows that may wait for their turn, for each worker.
const WAITING_PER_WORKER: usize = 4 << 20;

/// The scan's threads.
#[derive(Clone, Copy)]
pub(super) struct Pool;

impl Spread for Pool {
    fn map<T: Send>(self, count: usize, job: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
        match count {
            0 | 1 => (0..count).map(job).collect(),
            // Jobs are few and uneven, so an idle thread must be free to take any of them.
            _ => (0..count).into_par_iter().with_max_len(1).map(job).collect(),
        }
    }
}

enum Job<'a> {
    Records(Range<usize>),
    Part { record: usize, task: Task<'a>, opens: bool, closes: bool },
}

pub(super) fn run<'a, E: Send>(
    command: &'a dyn Command,
    subjects: &Subjects<'a>,
    workers: usize,
    sink: &'a dyn Sink<E>,
) -> Result<(), E> {
    let jobs = match workers {
        1 => vec![Job::Records(0..subjects.batch.len())],
        _ => jobs(command, subjects),
    };
    let (workers, order) = (workers.min(jobs.len()), Order::new(workers * WAITING_PER_WORKER));
    let jobs = Mutex::new(jobs.into_iter().enumerate());
    let claim = || jobs.lock().ok()?.next().filter(|_| !order.is_stopped());
    let started: Vec<AtomicBool> =
        (0..rayon::current_num_threads()).map(|_| false.into()).collect();
    Pool.map(workers, |_| {
        // A thread that waits inside a job, as a caller's visitor may, can be given this loop a
        // second time. It would then wait for itself.
        if started[rayon::current_thread_index().unwrap_or(0)].swap(true, Relaxed) {
            return;
        }
        let _guard = StopOnPanic(&order);
        let (mut find, mut piece) = (command.finder(), Piece::default());
        while let Some((number, job)) = claim() {
            let deliver = |piece: &Piece<'a>, is_last| {
                if !order.is_stopped() {
                    order.hand_in(number, sink.prepare(piece, subjects.batch), is_last);
                    sink.help().unwrap_or_else(|error| order.stop(Some(error)));
                }
            };
            let mut rows = Rows::new(&mut piece, &deliver);
            match job {
                Job::Records(records) => records.for_each(|index| {
                    let subject = subjects.get(index);
                    rows.section((index, &subject.contig), (true, true), |rows| {
                        find(&subject, rows)
                    });
                }),
                Job::Part { record, task, opens, closes } => {
                    rows.section((record, &subjects.batch.get(record)), (opens, closes), task);
                }
            }
            rows.hand_over(true);
        }
    });
    order.finish()
}

/// Groups short records and splits long ones.
fn jobs<'a>(command: &'a dyn Command, subjects: &Subjects<'a>) -> Vec<Job<'a>> {
    let (mut groups, mut first, mut bases) = (Vec::new(), 0, 0);
    for (index, contig) in subjects.batch.iter().enumerate() {
        if contig.len() >= LONG_RECORD && first < index {
            groups.push(std::mem::replace(&mut first, index)..index);
        }
        bases += contig.len() + BASES_PER_RECORD;
        if bases >= BASES_PER_JOB || index + 1 == subjects.batch.len() {
            groups.push(first..index + 1);
            (first, bases) = (index + 1, 0);
        }
    }
    let split = |group: usize| {
        let (record, subject) = (groups[group].start, subjects.get(groups[group].start));
        let is_long = subject.contig.len() >= LONG_RECORD;
        let tasks = if is_long { command.split(&subject) } else { Vec::new() };
        let Some(last) = tasks.len().checked_sub(1) else {
            return vec![Job::Records(groups[group].clone())];
        };
        let part = |(at, task)| Job::Part { record, task, opens: at == 0, closes: at == last };
        tasks.into_iter().enumerate().map(part).collect()
    };
    match subjects.batch.longest() >= LONG_RECORD {
        true => Pool.map(groups.len(), split).into_iter().flatten().collect(),
        false => groups.into_iter().map(Job::Records).collect(),
    }
}

/// A caller's visitor may panic, and no worker may be left waiting for it.
struct StopOnPanic<'o, 'a, E>(&'o Order<'a, E>);

impl<E> Drop for StopOnPanic<'_, '_, E> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.stop(None);
        }
    }
}
