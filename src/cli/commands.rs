//! The list of commands. Each has a file in this folder, with its arguments and its examples, which
//! turns them into a `Request`. The comments on commands and arguments are the text of `--help`.

mod cores;
mod densest;
mod domains;
mod islands;
mod longest;
mod measure;
mod plot;
mod regions;
mod seqtk_gc;
mod strata;
mod windows;

// The files of the commands take these too.
use clap::{Args, Parser, Subcommand, ValueHint};

use super::{
    length,
    options::*,
    ratio::{self, RoundedRatio},
    request::Request,
    thresholds::*,
};

const EXAMPLES: &str = "\
Examples:
  gcsweep domains genome.fa.gz -o domains.bed --report domains.html
  gcsweep domains genome.gbk --class rich,poor --genes --sequences unusual.fa
  gcsweep plot genome.gbk -o map.pdf
  gcsweep cores genome.fa.gz --min-gc 60% -o gc.bed
  gcsweep measure genome.fa.gz --report gc.html
  gcsweep islands genome.fa.gz -o islands.bed
  gcsweep windows genome.fa.gz -o gc.bw";
const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  gcsweep completions bash > gcsweep.bash
  gcsweep completions zsh > _gcsweep";

/// Find and measure GC-rich and AT-rich DNA, exactly
#[derive(Parser)]
#[command(name = "gcsweep", version, max_term_width = 100, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

/// The headings under which `--help` lists the commands. Those not named here come last.
pub const GROUPS: [(&str, &[&str]); 4] = [
    ("Find rich or poor regions, exactly", &["domains", "cores", "regions", "longest", "densest"]),
    ("Measure GC", &["measure", "windows"]),
    ("Draw a figure", &["plot"]),
    ("Make a published track for any assembly", &["islands", "strata", "seqtk-gc"]),
];

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Scan(Box<ScanCommand>),
    /// Print a completion script for a shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Examples:\n  gcsweep man > gcsweep.1")]
    Man,
}

macro_rules! scan_commands {
    ($($module:ident::$command:ident,)*) => {
        #[derive(Subcommand)]
        pub enum ScanCommand {
            $($command($module::$command),)*
        }

        impl ScanCommand {
            pub fn into_request(self) -> Result<Request, clap::Error> {
                match self {
                    $(Self::$command(arguments) => arguments.into_request(),)*
                }
            }
        }
    };
}

scan_commands! {
    domains::Domains,
    plot::Plot,
    longest::Longest,
    regions::Regions,
    cores::Cores,
    densest::Densest,
    measure::Measure,
    windows::Windows,
    islands::Islands,
    strata::Strata,
    seqtk_gc::SeqtkGc,
}
