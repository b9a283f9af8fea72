//! Runs a job, shows its progress, and prints its closing line.

use std::sync::{Arc, Mutex};

use anyhow::Result;

use super::{
    advice::explain, closing_line::ClosingLine, job::Job, print_message, progress::Progress, warn,
};
use crate::{
    Event, ScanError,
    input::Observer,
    output::{Outputs, RunTotals},
    parallel::lock,
    scan::StreamError,
};

pub fn run(mut job: Job) -> Result<()> {
    let progress = Arc::new(Progress::new(job.total_bytes, job.quiet));
    let shown = Arc::clone(&progress);
    let observer = Observer(Arc::new(move |event, advice| match event {
        Event::Read(bytes) => shown.advance(bytes),
        Event::Warning(warning) => shown.warn(&explain(warning, advice)),
    }));
    let may_warn = job.has_default_threshold || job.run.description.warning_if_common.is_some();
    job.plan.wants_totals = may_warn || !job.quiet;
    let totals = Mutex::new(RunTotals::new(&job.run));
    let clear_bar = || progress.stop();
    let mut outputs = Outputs::open(&job.plan, &job.run, &totals, &observer)?;
    outputs.before_rows = job.plan.writes_to_terminal().then_some(&clear_bar);
    let scanned = job.scan.observe_with_advice(observer).stream(job.inputs, &outputs);
    // Finishing the outputs may write to the terminal, so the progress bar is cleared first. Binary
    // formats are the exception: they take long to finish and never go to the terminal.
    if !job.plan.encoding.format.is_binary() {
        progress.stop();
    }
    let delivered = scanned.and_then(|()| Ok(outputs.finish()?));
    progress.stop();
    match delivered {
        Err(StreamError::Scan(error)) => return Err(error.into()),
        // A sink that checks the records, as that of `plot` does, fails as the reader would.
        Err(StreamError::Sink(error)) => {
            return Err(error.downcast::<ScanError>().map_or_else(Into::into, Into::into));
        }
        Ok(false) => return Ok(()),
        Ok(true) => {}
    }
    let closing_line = ClosingLine { totals: &lock(&totals), run: &job.run };
    let threshold = closing_line.default_threshold_warning().filter(|_| job.has_default_threshold);
    threshold.into_iter().chain(closing_line.coverage_warning()).for_each(warn);
    if !job.quiet {
        print_message(closing_line.text());
    }
    Ok(())
}
