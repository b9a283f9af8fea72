//! Runs a job, shows its progress, and says what came of it.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering::Relaxed},
};

use anyhow::{Error, Result};

use super::{job::Job, progress::Progress, say};
use crate::{
    Event,
    input::Observer,
    output::{Outputs, Run},
    scan::{Piece, Sink, Step, wording::count},
    sequence::Batch,
};

pub fn run(job: Job) -> Result<()> {
    let progress = Arc::new(Progress::new(job.total_bytes, job.quiet));
    let shown = Arc::clone(&progress);
    let observe = move |event: Event| match event {
        Event::Read(bytes) => shown.advance(bytes),
        Event::Warning(warning) => shown.warn(warning),
    };
    let outputs = Outputs::open(&job.plan, &job.run, &Observer(Arc::new(observe.clone())))?;
    let shared_terminal = job.plan.place.is_terminal().then_some(&*progress);
    let sink = Counting { outputs, shared_terminal, counts: Default::default() };
    let scanned = job.scan.observe(observe).stream(job.inputs, &sink);
    // Only the binary formats take long to finish, and they never go to the terminal.
    if !job.plan.encoding.format.is_binary() {
        progress.stop();
    }
    let delivered = scanned.and_then(|()| Ok(sink.outputs.finish()?));
    progress.stop();
    if delivered? && !job.quiet {
        say(closing_line(&job.run, sink.counts.map(AtomicU64::into_inner)));
    }
    Ok(())
}

struct Counting<'a> {
    outputs: Outputs<'a>,
    /// The progress bar, if rows are to be printed where it stands.
    shared_terminal: Option<&'a Progress>,
    /// Records, bases and rows.
    counts: [AtomicU64; 3],
}

impl Sink<Error> for Counting<'_> {
    fn prepare<'a>(&'a self, piece: &Piece<'a>, batch: &'a Batch) -> Step<'a, Error> {
        let opened = piece.sections.iter().filter(|section| section.opens);
        let (records, bases) = opened.fold((0, 0), |(records, bases), section| {
            (records + 1, bases + section.range.end - section.range.start)
        });
        for (count, more) in self.counts.iter().zip([records, bases, piece.regions.len() as u64]) {
            count.fetch_add(more, Relaxed);
        }
        self.shared_terminal.filter(|_| !piece.regions.is_empty()).inspect(|bar| bar.stop());
        self.outputs.prepare(piece, batch)
    }

    fn help(&self) -> Result<()> {
        Ok(self.outputs.help()?)
    }
}

fn closing_line(Run { description, terms, .. }: &Run, [records, bases, rows]: [u64; 3]) -> String {
    // "3 records, 3 records" would read as a slip.
    let item = if description.item == "record" { "row" } else { description.item };
    let found = match (rows, &description.excuse) {
        (0, Some(excuse)) => format!("no {item}s found ({excuse})"),
        (0, None) => format!("no {item}s found"),
        _ => count(rows, item),
    };
    format!("{}, {}, {found}", count(records, "record"), terms.length(bases))
}
