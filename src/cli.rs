//! Arguments, progress and messages.

mod arguments;
mod clashes;
mod examples;
mod job;
mod length;
mod manual;
mod progress;
mod usage;

use std::{
    fmt,
    io::{self, Write},
    process::ExitCode,
    sync::Arc,
};

use crate::{Event, Threshold};
use anyhow::Result;

use crate::output::{Outputs, Parameters, grouped};
use arguments::Command;
use job::Job;
use progress::Progress;

/// Runs the command that this process was given.
pub fn command_line() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    if crate::output::is_closed_pipe(&error) {
        return ExitCode::SUCCESS;
    }
    if let Some(usage) = error.downcast_ref::<clap::Error>() {
        // Nothing more can be done if standard error is closed.
        _ = usage.print();
        return ExitCode::from(if usage.use_stderr() { 2 } else { 0 });
    }
    say(format_args!("error: {error:#}"));
    ExitCode::FAILURE
}

fn run() -> Result<()> {
    match usage::parse()? {
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man_page(),
        Command::Scan(command) => scan(Job::new(*command)?),
    }
}

/// `text` with its control characters spelled as escapes. Names of files can hold anything.
fn printable(text: &str) -> String {
    let spell =
        |c: char| if c.is_control() { c.escape_default().collect() } else { String::from(c) };
    text.chars().map(spell).collect()
}

/// Writes a line to standard error, if that is open.
pub fn say(message: impl fmt::Display) {
    _ = io::stderr()
        .write_all(format!("gcsweep: {}\n", printable(&message.to_string())).as_bytes());
}

fn scan(job: Job) -> Result<()> {
    let progress = Arc::new(Progress::new(job.total_bytes, job.quiet));
    let observer = Arc::clone(&progress);
    let scan = job.scan.observe(move |event| match event {
        Event::Read(bytes) => observer.advance(bytes),
        Event::Warning(warning) => observer.warn(warning),
    });

    let mut outputs = Outputs::open(&job.plan, &job.parameters)?;
    let rows_share_terminal = job.plan.rows.is_terminal();
    let (mut records, mut bases, mut regions) = (0, 0, 0);
    let scanned: Result<()> = scan.run(job.inputs, |record| {
        if rows_share_terminal && regions == 0 && record.regions().next().is_some() {
            progress.stop();
        }
        records += 1;
        bases += record.range().end - record.range().start;
        regions += outputs.add(record, |warning| progress.warn(warning))?;
        Ok(())
    });
    // Only the binary formats take long to finish, and they never go to the terminal.
    if !job.plan.encoding.format.is_binary() {
        progress.stop();
    }
    let delivered = scanned.and_then(|()| Ok(outputs.finish()?));
    progress.stop();
    if delivered? && !job.quiet {
        say(closing_line(&job.parameters, records, bases, regions));
    }
    Ok(())
}

fn closing_line(parameters: &Parameters, records: u64, bases: u64, regions: u64) -> String {
    let count = |number: u64, thing: &str| {
        format!("{} {thing}{}", grouped(number), if number == 1 { "" } else { "s" })
    };
    let base = if parameters.input_format == "auto" { "base" } else { "bit" };
    let region = if parameters.windows().is_some() { "window" } else { "region" };
    let found = match (regions, parameters.threshold) {
        (0, Some(Threshold::Exactly(ratio))) if ratio.denominator() > 1 => format!(
            "no regions found (for exactly {ratio}, a length must be a multiple of {})",
            grouped(ratio.denominator())
        ),
        (0, _) => format!("no {region}s found"),
        _ => count(regions, region),
    };
    format!("{}, {}, {found}", count(records, "record"), count(bases, base))
}
