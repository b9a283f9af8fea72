//! The command line.
//!
//! `usage` parses the arguments that `commands` and `options` define. A command turns them into a
//! `Request`, a `Job` adds the inputs and a checked plan of outputs, and `execute` runs the job.

mod advice;
mod closing_line;
mod commands;
mod execute;
mod inputs;
mod interval_files;
mod job;
mod length;
mod manual;
mod options;
mod outputs;
mod overwrite;
mod progress;
mod ratio;
mod request;
mod thresholds;
mod tips;
mod usage;

use std::{
    fmt,
    io::{self, Write},
    process::ExitCode,
};

use anyhow::Result;

use crate::{ScanError, input::printable};
use commands::Command;
use job::Job;

/// Runs the command that this process was given.
pub fn command_line() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    if crate::output::is_closed_pipe(&error) {
        return ExitCode::SUCCESS;
    }
    if let Some(usage) = error.downcast_ref::<clap::Error>() {
        usage::print(usage);
        return ExitCode::from(if usage.use_stderr() { 2 } else { 0 });
    }
    print_message(format_args!("error: {}", error_with_causes(&error)));
    ExitCode::FAILURE
}

/// The error and its causes. The message of a [`ScanError`] already includes its own cause.
fn error_with_causes(error: &anyhow::Error) -> String {
    let mut parts = Vec::new();
    for cause in error.chain() {
        if let Some(error) = cause.downcast_ref::<ScanError>() {
            parts.push(advice::explain_error(error));
            break;
        }
        parts.push(cause.to_string());
    }
    parts.join(": ")
}

fn run() -> Result<()> {
    match usage::parse()? {
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man_page(),
        Command::Scan(command) => execute::run(Job::new(command.into_request()?)?),
    }
}

fn warn(warning: impl fmt::Display) {
    print_message(format_args!("warning: {warning}"));
}

/// Writes a line to standard error, with our prefix. Does nothing if standard error is closed.
/// A message may quote a file name, so control characters, which a terminal would obey, are spelled
/// out.
pub fn print_message(message: impl fmt::Display) {
    _ = io::stderr()
        .write_all(format!("gcsweep: {}\n", printable(&message.to_string())).as_bytes());
}
