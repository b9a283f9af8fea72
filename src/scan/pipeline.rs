//! Reads one batch of records while the batch before it is searched and visited.
//!
//! Only those two batches exist, so a slow visitor holds up the reader and memory stays flat.

use std::ops::Range;

use rayon::prelude::*;

use super::{Record, Scan, budget::Budget};
use crate::{
    density::{Searcher, Span, Spread},
    input::{Reader, ScanError},
    sequence::Batch,
};

/// A batch has this weight for each thread, or that of its longest record if that is more.
const WEIGHT_PER_THREAD: u64 = 4 << 20;
/// Short records are searched in jobs of about this many bases.
const BASES_PER_JOB: usize = 1 << 16;

#[derive(Clone, Copy)]
struct Pool;

impl Spread for Pool {
    fn map<T: Send>(self, count: usize, job: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
        match count {
            0 | 1 => (0..count).map(job).collect(),
            // Jobs are few and uneven, so an idle thread must be free to take any of them.
            _ => (0..count).into_par_iter().with_max_len(1).map(job).collect(),
        }
    }
}

pub(super) fn run<E: From<ScanError> + Send>(
    scan: &Scan,
    mut reader: Reader,
    mut visit: impl FnMut(&Record) -> Result<(), E> + Send,
) -> Result<(), E> {
    let threads = rayon::current_num_threads();
    let mut budget = Budget::new(scan);
    let mut process = |batch: &Batch| {
        let jobs = jobs(batch);
        let search = |index: usize| Found::search(scan, batch, jobs[index].clone());
        let results = match budget.allows_parallel(batch)? {
            true => Pool.map(jobs.len(), search),
            false => (0..jobs.len()).map(search).collect(),
        };
        results
            .iter()
            .flat_map(|found| found.records(scan, batch))
            .try_for_each(|record| visit(&record))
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
    process(&batch)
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

/// Groups the records of `batch` by index.
fn jobs(batch: &Batch) -> Vec<Range<usize>> {
    let (mut jobs, mut first, mut bases) = (Vec::new(), 0, 0);
    for (index, contig) in batch.iter().enumerate() {
        bases += contig.span.len();
        if bases >= BASES_PER_JOB || index + 1 == batch.len() {
            jobs.push(first..index + 1);
            (first, bases) = (index + 1, 0);
        }
    }
    jobs
}

/// What one job found.
struct Found {
    records: Range<usize>,
    spans: Vec<Span>,
    /// Where each record's spans start, and where the last one's end.
    edges: Vec<usize>,
}

impl Found {
    fn search(scan: &Scan, batch: &Batch, records: Range<usize>) -> Self {
        let (mut spans, mut edges, mut searcher) = (Vec::new(), vec![0], Searcher::default());
        for index in records.clone() {
            let found = scan.search.find(&batch.get(index), scan.max_gap, &mut searcher, Pool);
            if spans.is_empty() {
                spans = found
            } else {
                spans.extend(found)
            }
            edges.push(spans.len());
        }
        Self { records, spans, edges }
    }

    fn records<'a>(&'a self, scan: &Scan, batch: &'a Batch) -> impl Iterator<Item = Record<'a>> {
        let windows = scan.search.as_windows();
        self.records.clone().zip(self.edges.windows(2)).map(move |(index, edges)| Record {
            contig: batch.get(index),
            found: &self.spans[edges[0]..edges[1]],
            windows,
        })
    }
}
