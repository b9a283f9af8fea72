//! Arguments, progress and messages.

mod clashes;
mod commands;
mod examples;
mod execute;
mod job;
mod length;
mod manual;
mod options;
mod progress;
mod ratio;
mod request;
mod usage;

use std::{
    fmt,
    io::{self, Write},
    process::ExitCode,
};

use anyhow::Result;

use commands::Command;
use job::Job;
use request::Request;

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
        Command::Scan(command) => execute::run(Job::new(Request::new(*command)?)?),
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
