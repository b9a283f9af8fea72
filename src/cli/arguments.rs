//! The commands and their options. The comments here are the text of `--help`.

use std::path::PathBuf;

use crate::{Algorithm, Locus, Ratio, RatioError};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use super::{examples, length};
use crate::output::Encoding;

/// Find GC-rich and AT-rich regions in FASTA and FASTQ, exactly
#[derive(Parser)]
#[command(name = "gcsweep", version, max_term_width = 100, after_help = examples::OVERVIEW)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Scan(Box<ScanCommand>),
    /// Print a completion script for a shell
    #[command(after_help = examples::COMPLETIONS)]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = examples::MAN)]
    Man,
}

#[derive(Subcommand)]
pub enum ScanCommand {
    /// The longest region of each record that meets the threshold
    #[command(after_help = examples::LONGEST, mut_arg("min_length", |arg| arg.default_value("1")))]
    Longest {
        #[command(flatten)]
        search: ThresholdSearch,
        /// auto, or one of the paper's, with no pruning: position-sweep, dist-matrix, dist-map,
        /// dist-sort, skip-mismatch, brute-force
        #[arg(long, value_name = "NAME", default_value = "auto")]
        algorithm: Algorithm,
        #[command(flatten)]
        common: Common,
    },
    /// All regions that meet the threshold, without overlap; the longest are chosen first
    #[command(after_help = examples::REGIONS)]
    Regions {
        #[command(flatten)]
        search: ThresholdSearch,
        #[command(flatten)]
        common: Common,
    },
    /// The rich part of each region, without its poor flanks
    #[command(after_help = examples::CORES, mut_arg("exact_gc", |arg| arg.hide(true)))]
    Cores {
        #[command(flatten)]
        search: ThresholdSearch,
        #[command(flatten)]
        common: Common,
    },
    /// The stretch of each record with the highest GC, or the lowest, for its length
    #[command(after_help = examples::DENSEST)]
    Densest {
        /// The least length, in bases that are not ambiguous: 5000, 5,000, 5k, 5kb or 1.5M
        #[arg(short = 'l', long, value_name = "N", value_parser = length::positive)]
        min_length: u64,
        /// The greatest length [default: none]
        #[arg(long, value_name = "N", value_parser = length::positive)]
        max_length: Option<u64>,
        /// Find the lowest GC
        #[arg(long)]
        lowest: bool,
        #[command(flatten)]
        gaps: Gaps,
        #[command(flatten)]
        common: Common,
    },
    /// The GC of each window, as a track or a table
    #[command(after_help = examples::WINDOWS)]
    Windows {
        /// The length of a window: 5000, 5,000, 5k, 5kb or 1.5M
        #[arg(long, value_name = "N", default_value = "1000", value_parser = length::positive)]
        size: u64,
        /// From the start of one window to the next [default: the size]
        #[arg(long, value_name = "N", value_parser = length::positive)]
        step: Option<u64>,
        #[command(flatten)]
        common: Common,
    },
}

/// A ratio, and whether rounding changed it enough to say so.
pub type Rounded = (Ratio, bool);

fn ratio(text: &str) -> Result<Rounded, RatioError> {
    Ratio::parse_rounded(text)
}

#[derive(Args)]
pub struct ThresholdSearch {
    /// GC of at least T, written 0.6, 60% or 3/5 [default: 0.6]
    #[arg(long, visible_alias = "min-density", value_name = "T", value_parser = ratio)]
    #[arg(group = "threshold", allow_negative_numbers = true)]
    pub min_gc: Option<Rounded>,
    /// GC of at most T, for AT-rich regions
    #[arg(long, visible_alias = "max-density", value_name = "T", value_parser = ratio)]
    #[arg(group = "threshold", allow_negative_numbers = true)]
    pub max_gc: Option<Rounded>,
    /// GC of exactly T
    #[arg(long, visible_alias = "exact-density", value_name = "T", value_parser = ratio)]
    #[arg(group = "threshold", allow_negative_numbers = true)]
    pub exact_gc: Option<Rounded>,
    /// The least length, in bases that are not ambiguous: 5000, 5,000, 5k, 5kb or 1.5M
    #[arg(short = 'l', long, value_name = "N", default_value = "200", value_parser = length::positive)]
    pub min_length: u64,
    #[command(flatten)]
    pub gaps: Gaps,
}

#[derive(Args)]
pub struct Gaps {
    /// Let a region cross runs of up to N ambiguous bases
    #[arg(long, value_name = "N", default_value = "0", value_parser = length::any)]
    pub max_gap: u64,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum InputFormat {
    Auto,
    Bits,
    Bytes,
}

#[derive(Args)]
pub struct Common {
    /// FASTA or FASTQ files, compressed or not, read as one assembly; - or none for standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub inputs: Vec<PathBuf>,

    /// Treat soft-masked (lower-case) bases as ambiguous
    #[arg(long, help_heading = "Input")]
    pub mask_lowercase: bool,
    /// Scan only here: chr, or chr:start-end counted from 1, ends included; may be repeated
    #[arg(long, value_name = "LOCUS", value_parser = Locus::lenient, help_heading = "Input")]
    pub region: Vec<Locus>,
    /// auto is FASTA or FASTQ; bits is text of 0 and 1; bytes is raw, high bit first
    #[arg(long, value_name = "F", default_value = "auto", help_heading = "Input")]
    pub input_format: InputFormat,

    /// Write here and not to standard output; the extension sets the format
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// bed, bedgraph, csv, tsv or jsonl, each with .gz for BGZF; bigbed; bigwig [default: bed, and
    /// bedgraph for windows]
    #[arg(short, long, value_name = "F", help_heading = "Output")]
    pub format: Option<Encoding>,
    /// Write a tabix or CSI index beside a .gz of BED or bedGraph
    #[arg(long, help_heading = "Output")]
    pub index: bool,
    /// Begin BED or bedGraph with a track line of this name
    #[arg(long, value_name = "NAME", help_heading = "Output")]
    pub track: Option<String>,
    /// Also write a JSON summary
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Output")]
    pub summary: Option<PathBuf>,
    /// Also write a one-page HTML report
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Output")]
    pub report: Option<PathBuf>,

    /// The number of threads [default: the CPUs that this process may use]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..), help_heading = "Running")]
    pub threads: Option<u32>,
    /// Show no progress bar and no closing line; warnings and errors stay
    #[arg(short, long, help_heading = "Running")]
    pub quiet: bool,
}
