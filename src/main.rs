//! The `gcsweep` command. It uses the library only through its public interface.

mod cli;
#[cfg(target_os = "linux")]
mod huge_pages;
mod output;

use std::process::ExitCode;

fn main() -> ExitCode {
    let Err(error) = cli::run() else { return ExitCode::SUCCESS };
    if output::is_closed_pipe(&error) {
        return ExitCode::SUCCESS;
    }
    if let Some(usage) = error.downcast_ref::<clap::Error>() {
        // Nothing more can be done if standard error is closed.
        _ = usage.print();
        return ExitCode::from(if usage.use_stderr() { 2 } else { 0 });
    }
    cli::say(format_args!("error: {error:#}"));
    ExitCode::FAILURE
}
