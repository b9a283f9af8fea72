//! Parses the arguments, and adds advice and a correct usage line to clap's errors.

use std::fmt::{Display, Write};

use clap::{
    CommandFactory, FromArgMatches,
    builder::StyledStr,
    error::{ContextKind, ContextValue, ErrorKind},
};

use super::{
    commands::{Cli, Command, GROUPS},
    printable, tips,
};

/// Makes a usage error, which ends the run with exit code 2.
pub fn error(message: impl Display) -> clap::Error {
    clap::Error::raw(ErrorKind::ValueValidation, format!("{}\n", printable(&message.to_string())))
}

pub fn parse() -> Result<Command, clap::Error> {
    let matches = with_grouped_help(Cli::command()).try_get_matches();
    let cli = matches.and_then(|matches| Cli::from_arg_matches(&matches));
    cli.map(|cli| cli.command).map_err(add_tip_to_error)
}

/// Prints a usage error with the prefix that all our messages have, or prints the help or version.
pub fn print(error: &clap::Error) {
    let is_help = error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand;
    // Nothing more can be done if standard error is closed.
    if error.use_stderr() && !is_help {
        _ = std::io::Write::write_all(&mut std::io::stderr(), b"gcsweep: ");
    }
    _ = error.print();
}

fn add_tip_to_error(mut error: clap::Error) -> clap::Error {
    let mut cli = Cli::command();
    cli.build();
    let mut command =
        std::env::args_os().nth(1).and_then(|name| cli.find_subcommand(name).cloned());
    if let Some(tip) = tip_for_error(&error, command.as_ref()) {
        error.remove(ContextKind::SuggestedArg);
        error.remove(ContextKind::SuggestedSubcommand);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![StyledStr::from(tip)]));
    }
    // Clap's usage line lists the options that were typed or suggested, as if they were required.
    // So it is replaced by the command's ordinary usage line.
    if error.get(ContextKind::Usage).is_some() {
        let usage = command.as_mut().unwrap_or(&mut cli).render_usage();
        error.insert(ContextKind::Usage, ContextValue::StyledStr(usage));
    }
    error
}

fn tip_for_error(error: &clap::Error, command: Option<&clap::Command>) -> Option<String> {
    let context = |kind| match error.get(kind) {
        Some(ContextValue::String(text)) => Some(text),
        _ => None,
    };
    match error.kind() {
        ErrorKind::InvalidSubcommand => tips::for_command(context(ContextKind::InvalidSubcommand)?),
        ErrorKind::UnknownArgument => tips::for_option(command, context(ContextKind::InvalidArg)?),
        ErrorKind::ArgumentConflict if context(ContextKind::InvalidArg)?.contains("-gc") => {
            Some("a run has one threshold, or one range given by --min-gc and --max-gc".into())
        }
        _ => None,
    }
}

/// Makes `--help` list the commands under headings that say what they are for.
fn with_grouped_help(cli: clap::Command) -> clap::Command {
    let is_grouped = |name: &&str| GROUPS.iter().any(|(_, names)| names.contains(name));
    let all = cli.get_subcommands().map(clap::Command::get_name);
    let others: Vec<_> = all.filter(|name| !is_grouped(name)).collect();
    let heading = cli.get_styles().get_header();
    let literal = cli.get_styles().get_literal();
    let mut list = String::new();
    for (title, names) in GROUPS.into_iter().chain([("Other commands", &others[..])]) {
        _ = writeln!(list, "\n{heading}{title}:{heading:#}");
        for command in names.iter().filter_map(|name| cli.find_subcommand(name)) {
            let about = command.get_about().unwrap_or_default();
            _ = writeln!(list, "  {literal}{:12}{literal:#} {about}", command.get_name());
        }
    }
    let options = format!("{heading}Options:{heading:#}");
    cli.help_template(format!(
        "{{about}}\n\n{{usage-heading}} {{usage}}\n{list}\n{options}\n{{options}}{{after-help}}"
    ))
}
