//! Guesses what the user meant by a command or an option that does not exist, and says what to
//! type.

use std::path::Path;

use clap::CommandFactory;

use super::{commands::Cli, overwrite::sequence_extension};
use crate::output::shell_quoted;

/// Returns a tip for `word`, which the user typed in place of a command.
pub fn for_command(word: &str) -> Option<String> {
    let tip = match word.to_lowercase().replace('_', "-").as_str() {
        "skew" | "gc-skew" | "gcskew" => "for GC skew, run `gcsweep windows --metric skew`",
        "stats" | "stat" | "summary" | "info" | "comp" | "count" | "nuc" | "fx2tab" | "content"
        | "gc-content" => "for the length and GC of each record, run `gcsweep measure`",
        "gc" => {
            "for the GC of each record, run `gcsweep measure`; for the output of `seqtk gc`, run \
             `gcsweep seqtk-gc`"
        }
        "cpg" | "cpgislands" => "for CpG islands, run `gcsweep cpg-islands`",
        "genomic-islands" | "prophages" => "for stretches of unusual GC, run `gcsweep domains`",
        "draw" | "figure" | "map" | "circos" => "for a figure, run `gcsweep plot`",
        "sliding" | "bins" | "profile" | "track" => {
            "for GC along each record, run `gcsweep windows`"
        }
        _ => return is_input_file(Path::new(word)).then(|| commands_to_try(word)),
    };
    Some(tip.into())
}

fn is_input_file(path: &Path) -> bool {
    path.is_file() || sequence_extension(path).is_some()
}

fn commands_to_try(file: &str) -> String {
    let file = shell_quoted(file);
    format!(
        "a command comes before the file. Try one of these:\n\n    \
         gcsweep measure {file}    # the GC of each record\n    \
         gcsweep windows {file}    # GC along each record\n    \
         gcsweep cores {file}      # GC-rich regions"
    )
}

/// A tip for an option that `command` does not take.
pub fn for_option(command: Option<&clap::Command>, option: &str) -> Option<String> {
    (command.and_then(|command| our_name_for(command, option)).map(String::from))
        .or_else(|| commands_that_take(option))
}

/// Returns a tip that names our equivalent of `option`, if `option` is a name that another tool
/// uses or that people often guess.
fn our_name_for(command: &clap::Command, option: &str) -> Option<&'static str> {
    let has_max_gc = has_option(command, "--max-gc");
    let has_min_gc = has_option(command, "--min-gc");
    Some(match option.replace('_', "-").as_str() {
        "-w" | "-W" | "-s" | "--window" | "--windows" | "--window-size" | "--win" | "--width"
        | "--bin" | "--bin-size" | "--length" | "--stride" | "--slide" | "--step-size"
            if has_option(command, "--step") =>
        {
            "a window's length is --size, and from one to the next is --step"
        }
        "--skew" | "--gc-skew" => "for GC skew, run `gcsweep windows --metric skew`",
        "-w" | "--at-rich" if has_max_gc && has_option(command, "--max-gap") => {
            "for AT-rich regions give the most GC, as in --max-gc 30%; seqtk's own flags are in seqtk-gc"
        }
        "--min-at" | "--max-at" | "--at" | "--at-content" if has_max_gc => {
            "thresholds are given as GC: at least 70% AT is --max-gc 30%, and at most 40% AT is \
             --min-gc 60%"
        }
        "--threshold" | "--gc" | "--gc-content" | "--gc-threshold" | "--cutoff" | "--density"
        | "--percent" | "--min" | "--max"
            if has_min_gc =>
        {
            match has_max_gc {
                true => {
                    "the threshold is --min-gc, as in --min-gc 60%, or --max-gc for AT-rich DNA"
                }
                false => "the threshold is --min-gc, as in --min-gc 60%",
            }
        }
        "-i" | "--input" | "--fasta" | "--genome" | "--reference" => {
            "name the input files with no option before them"
        }
        _ => return None,
    })
}

/// Whether the help of `command` lists `option`, which includes its dashes.
fn has_option(command: &clap::Command, option: &str) -> bool {
    command.get_arguments().filter(|argument| !argument.is_hide_set()).any(|argument| {
        let mut longs = argument.get_long_and_visible_aliases().into_iter().flatten();
        argument.get_short().is_some_and(|short| option == format!("-{short}"))
            || longs.any(|long| option.strip_prefix("--") == Some(long))
    })
}

fn commands_that_take(option: &str) -> Option<String> {
    let cli = Cli::command();
    let commands = cli.get_subcommands().filter(|command| has_option(command, option));
    let names: Vec<_> = commands.map(clap::Command::get_name).collect();
    (!names.is_empty())
        .then(|| format!("to use {option}, run one of these commands: {}", names.join(", ")))
}

/// Explains an input that does not exist and was probably meant as the name of a record, as `chrM`
/// is in `--circular chrM` and in `--region chr1 chrM`.
pub fn for_misplaced_record_name(input: &Path) -> Option<String> {
    let word = input.to_str().filter(|word| *word != "-" && !word.contains('/'))?;
    if input.symlink_metadata().is_ok() || sequence_extension(input).is_some() {
        return None;
    }
    let arguments: Vec<_> = std::env::args_os().collect();
    let position = arguments.iter().position(|argument| argument == word)?;
    let before: Vec<_> = arguments[..position].iter().map(|word| word.to_string_lossy()).collect();
    let quoted = shell_quoted(word);
    let advice = match &before[..] {
        [.., option] if option == "--circular" => format!("write --circular={quoted}"),
        [.., option, first] if option == "--region" => {
            format!("repeat the option: --region {} --region {quoted}", shell_quoted(first))
        }
        _ => return None,
    };
    Some(format!("there is no file '{word}'; if that names a record, {advice}"))
}
