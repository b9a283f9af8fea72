//! Usage errors that say what to use instead.

use std::fmt::Display;

use clap::{
    CommandFactory, Parser,
    builder::StyledStr,
    error::{ContextKind, ContextValue, ErrorKind},
};

use super::{
    arguments::{Cli, Command},
    printable,
};

/// A usage error, which ends the run with exit code 2.
pub fn error(message: impl Display) -> clap::Error {
    clap::Error::raw(ErrorKind::ValueValidation, printable(&message.to_string()) + "\n")
}

pub fn parse() -> Result<Command, clap::Error> {
    Cli::try_parse().map(|cli| cli.command).map_err(|mut error| {
        let tip = match (error.kind(), error.get(ContextKind::InvalidArg)) {
            (ErrorKind::UnknownArgument, Some(ContextValue::String(option))) => {
                where_it_belongs(option)
            }
            (ErrorKind::ArgumentConflict, Some(ContextValue::String(option)))
                if option.contains("-gc") =>
            {
                Some(
                    "a run has one threshold; for a band of GC, filter the output of `windows`"
                        .into(),
                )
            }
            _ => None,
        };
        if let Some(tip) = tip {
            error.remove(ContextKind::SuggestedArg);
            error.insert(
                ContextKind::Suggested,
                ContextValue::StyledStrs(vec![StyledStr::from(tip)]),
            );
        }
        error
    })
}

/// Names the commands that take `option`, if any does.
fn where_it_belongs(option: &str) -> Option<String> {
    let takes = |arg: &clap::Arg| {
        let mut longs = arg.get_long_and_visible_aliases().into_iter().flatten();
        let is_short = arg.get_short().is_some_and(|short| option == format!("-{short}"));
        !arg.is_hide_set()
            && (is_short || longs.any(|long| option.strip_prefix("--") == Some(long)))
    };
    let cli = Cli::command();
    let commands = cli.get_subcommands().filter(|command| command.get_arguments().any(takes));
    let names: Vec<_> = commands.map(clap::Command::get_name).collect();
    (!names.is_empty())
        .then(|| format!("to use {option}, run one of these commands: {}", names.join(", ")))
}
