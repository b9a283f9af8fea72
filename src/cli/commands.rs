//! The commands and their own options. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint};

use super::{
    examples, length,
    options::{Bounds, Common, Extras, Inputs, Running, Shape, Thresholds, formats, one_of},
    ratio::{self, Rounded},
};
use crate::{Algorithm, Metric, StrataMethod, scan::command::seqtk_gc::DEFAULT_DROP};

/// Find and measure GC-rich and AT-rich DNA, exactly
#[derive(Parser)]
#[command(name = "gcsweep", version, max_term_width = 100, after_help = examples::OVERVIEW)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

/// How `--help` lists the commands. Any that is not named here comes last.
pub const GROUPS: [(&str, &[&str]); 3] = [
    ("Find rich or poor regions, exactly", &["cores", "regions", "longest", "densest"]),
    ("Measure GC", &["measure", "windows"]),
    ("Make a published track for any assembly", &["islands", "strata", "seqtk-gc"]),
];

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
    Longest(Longest),
    /// All regions that meet the threshold, without overlap; the longest are chosen first
    #[command(after_help = examples::REGIONS)]
    Regions(Regions),
    /// The rich part of each region, without its poor flanks
    #[command(after_help = examples::CORES, mut_arg("exact_gc", |arg| arg.hide(true)))]
    #[command(mut_arg("max_gc", |arg| arg.help("GC of at most T, for AT-rich cores")))]
    Cores(Regions),
    /// The stretch of each record with the highest GC, or the lowest, for its length
    #[command(after_help = examples::DENSEST)]
    Densest(Densest),
    /// The GC of each record, or of each line of a BED file
    #[command(after_help = examples::MEASURE)]
    #[command(mut_arg("bed", |arg| arg.help("The intervals to measure [default: each record]")))]
    #[command(mut_arg("format", |arg| arg.help(formats("tsv", "bigbed or bigwig"))))]
    Measure(Measure),
    /// The GC, GC skew or CpG ratio of each window, as a track or a table
    #[command(after_help = examples::WINDOWS)]
    #[command(mut_arg("format", |arg| arg.help(formats("bedgraph", "wig or bigwig"))))]
    Windows(Windows),
    /// CpG islands, as UCSC calls them
    #[command(after_help = examples::ISLANDS)]
    Islands(Islands),
    /// GIAB's GC stratifications, for benchmarking variant calls
    #[command(after_help = examples::STRATA)]
    Strata(Strata),
    /// The output of `seqtk gc`, byte for byte
    #[command(after_help = examples::SEQTK_GC, args_override_self = true)]
    SeqtkGc(SeqtkGc),
}

#[derive(Args)]
pub struct Longest {
    #[command(flatten)]
    pub thresholds: Thresholds,
    #[command(flatten)]
    pub shape: Shape,
    /// auto, or one of the paper's, with no pruning: position-sweep, dist-matrix, dist-map,
    /// dist-sort, skip-mismatch, brute-force
    #[arg(long, value_name = "NAME", default_value = "auto")]
    pub algorithm: Algorithm,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Regions {
    #[command(flatten)]
    pub thresholds: Thresholds,
    #[command(flatten)]
    pub shape: Shape,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Densest {
    /// The least length, in bases that are not ambiguous: 5000, 5,000, 5k, 5kb or 1.5M
    #[arg(short = 'l', long, value_name = "N", value_parser = length::positive)]
    pub min_length: u64,
    /// The greatest length [default: none]
    #[arg(long, value_name = "N", value_parser = length::positive)]
    pub max_length: Option<u64>,
    /// Find the lowest GC
    #[arg(long)]
    pub lowest: bool,
    #[command(flatten)]
    pub shape: Shape,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Measure {
    #[command(flatten)]
    pub bounds: Bounds,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Windows {
    /// The length of a window: 5000, 5,000, 5k, 5kb or 1.5M
    #[arg(long, value_name = "N", default_value = "1000", value_parser = length::positive)]
    pub size: u64,
    /// From the start of one window to the next [default: the size]
    #[arg(long, value_name = "N", value_parser = length::positive)]
    pub step: Option<u64>,
    /// What to measure: skew is (G - C) / (G + C), cumulative-skew is G - C so far, and cpg-ratio
    /// is observed over expected CpG
    #[arg(long, value_name = "NAME", default_value = "gc", value_parser = one_of(&Metric::ALL, Metric::name))]
    pub metric: Metric,
    #[command(flatten)]
    pub bounds: Bounds,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Islands {
    /// The least length, ambiguous bases included
    #[arg(short = 'l', long, value_name = "N", default_value = "201", value_parser = length::positive)]
    pub min_length: u64,
    /// Keep islands whose share of C and G is above T
    #[arg(long, value_name = "T", default_value = "50%", value_parser = ratio::share, allow_negative_numbers = true)]
    pub min_gc: Rounded,
    /// Keep islands whose ratio of observed to expected CpG is above R
    #[arg(long, value_name = "R", default_value = "0.6", value_parser = ratio::any, allow_negative_numbers = true)]
    pub min_ratio: (u32, u32),
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Strata {
    #[command(flatten)]
    pub inputs: Inputs,
    /// seqtk is GIAB's definition; cores is exact, and the same on either strand
    #[arg(long, value_name = "NAME", default_value = "seqtk", value_parser = one_of(&StrataMethod::ALL, StrataMethod::name))]
    pub method: StrataMethod,
    /// The folder for the 14 bands and their list; it is made if it is missing
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Output")]
    pub output: PathBuf,
    /// What the files' names begin with [default: the first input's name, without extensions]
    #[arg(long, value_name = "NAME", help_heading = "Output")]
    pub prefix: Option<String>,
    #[command(flatten)]
    pub extras: Extras,
    #[command(flatten)]
    pub running: Running,
}

#[derive(Args)]
pub struct SeqtkGc {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Find AT-rich regions
    #[arg(short = 'w', long)]
    pub at_rich: bool,
    /// The least share of GC, or of AT with -w [default: 0.6 as a 32-bit float]
    #[arg(short, long, value_name = "FRACTION", value_parser = ratio::float, allow_negative_numbers = true)]
    pub fraction: Option<f64>,
    /// The least length of a region
    #[arg(short = 'l', long, value_name = "LENGTH", default_value = "20", value_parser = length::any)]
    pub min_length: u64,
    /// End a region when its score is more than this below its peak
    #[arg(short = 'x', long, value_name = "DROP", default_value_t = DEFAULT_DROP, allow_negative_numbers = true)]
    pub drop: f64,
    /// Write here and not to standard output; .gz gives BGZF
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Output")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub extras: Extras,
    #[command(flatten)]
    pub running: Running,
}
