//! Usage errors that say what to use instead.

use std::fmt::{Display, Write};

use clap::{
    CommandFactory, FromArgMatches,
    builder::StyledStr,
    error::{ContextKind, ContextValue, ErrorKind},
};

use super::{
    commands::{Cli, Command, GROUPS},
    printable,
};

/// A usage error, which ends the run with exit code 2.
pub fn error(message: impl Display) -> clap::Error {
    clap::Error::raw(ErrorKind::ValueValidation, printable(&message.to_string()) + "\n")
}

pub fn parse() -> Result<Command, clap::Error> {
    let matches = with_groups(Cli::command()).try_get_matches();
    matches.and_then(|matches| Cli::from_arg_matches(&matches)).map(|cli| cli.command).map_err(
        |mut error| {
            let tip = match (error.kind(), error.get(ContextKind::InvalidArg)) {
                (ErrorKind::UnknownArgument, Some(ContextValue::String(option))) => {
                    spelled_otherwise(option).or_else(|| where_it_belongs(option))
                }
                (ErrorKind::ArgumentConflict, Some(ContextValue::String(option)))
                    if option.contains("-gc") =>
                {
                    Some(
                        "a run has one threshold, or one range given by --min-gc and --max-gc"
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
        },
    )
}

/// Has the help list the commands by what they are for.
fn with_groups(cli: clap::Command) -> clap::Command {
    let is_grouped = |name: &&str| GROUPS.iter().any(|(_, names)| names.contains(name));
    let all = cli.get_subcommands().map(clap::Command::get_name);
    let others: Vec<_> = all.filter(|name| !is_grouped(name)).collect();
    let (heading, literal) = (cli.get_styles().get_header(), cli.get_styles().get_literal());
    let mut list = String::new();
    for (title, names) in GROUPS.into_iter().chain([("Other commands", &others[..])]) {
        _ = writeln!(list, "\n{heading}{title}:{heading:#}");
        for command in names.iter().filter_map(|name| cli.find_subcommand(name)) {
            let (name, about) = (command.get_name(), command.get_about().unwrap_or_default());
            _ = writeln!(list, "  {literal}{name:12}{literal:#} {about}");
        }
    }
    let options = format!("{heading}Options:{heading:#}");
    cli.help_template(format!(
        "{{about}}\n\n{{usage-heading}} {{usage}}\n{list}\n{options}\n{{options}}{{after-help}}"
    ))
}

/// What we call an option that other tools, or guesses, call `option`.
fn spelled_otherwise(option: &str) -> Option<String> {
    let tip = match (std::env::args_os().nth(1)?.to_str()?, option.replace('_', "-").as_str()) {
        (
            "windows",
            "-w" | "-W" | "-s" | "--window" | "--windows" | "--window-size" | "--win" | "--width",
        )
        | (
            "windows",
            "--bin" | "--bin-size" | "--length" | "--stride" | "--slide" | "--step-size",
        ) => "a window's length is --size, and from one to the next is --step",
        ("longest" | "regions" | "cores", "-w" | "--at-rich") => {
            "for AT-rich regions give the most GC, as in --max-gc 30%; seqtk's own flags are in seqtk-gc"
        }
        (_, "-i" | "--input" | "--fasta" | "--genome" | "--reference") => {
            "name the input files with no option before them"
        }
        _ => return None,
    };
    Some(tip.into())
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
