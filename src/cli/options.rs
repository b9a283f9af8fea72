//! The options that commands share. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::{
    Args, ValueEnum, ValueHint,
    builder::{PossibleValuesParser, TypedValueParser},
};

use super::{
    length,
    ratio::{self, Rounded},
};
use crate::{Locus, output::Encoding};

/// What `--circular` holds when it names no record. No argument can hold it.
pub const EVERY_RECORD: &str = "\0";

/// Reads one of `all` by its name, without making clap a part of a library type's interface.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let find = move |text: String| all.iter().copied().find(|&value| name(value) == text);
    PossibleValuesParser::new(all.iter().copied().map(name))
        .try_map(move |text| find(text).ok_or("unknown"))
}

/// The help of `--format`, for a command that writes `others` too.
pub fn formats(default: &str, others: &str) -> String {
    format!(
        "bed, bedgraph, csv, tsv, jsonl, {others}; add .gz to a text format for BGZF [default: {default}]"
    )
}

#[derive(Args)]
pub struct Thresholds {
    /// GC of at least T, written 0.6, 60% or 3/5 [default: 0.6]
    #[arg(long, visible_alias = "min-density", value_name = "T", value_parser = ratio::share, allow_negative_numbers = true)]
    pub min_gc: Option<Rounded>,
    /// GC of at most T, for AT-rich regions; with --min-gc, a range
    #[arg(long, visible_alias = "max-density", value_name = "T", value_parser = ratio::share, allow_negative_numbers = true)]
    pub max_gc: Option<Rounded>,
    /// GC of exactly T
    #[arg(long, visible_alias = "exact-density", value_name = "T", value_parser = ratio::share, allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["min_gc", "max_gc"])]
    pub exact_gc: Option<Rounded>,
    /// The least length, in bases that are not ambiguous: 5000, 5,000, 5k, 5kb or 1.5M
    #[arg(short = 'l', long, value_name = "N", default_value = "200", value_parser = length::positive)]
    pub min_length: u64,
}

#[derive(Args)]
pub struct Bounds {
    /// Keep only rows with GC of at least T, written 0.6, 60% or 3/5
    #[arg(long, visible_alias = "min-density", value_name = "T", value_parser = ratio::share, allow_negative_numbers = true)]
    pub min_gc: Option<Rounded>,
    /// Keep only rows with GC of at most T
    #[arg(long, visible_alias = "max-density", value_name = "T", value_parser = ratio::share, allow_negative_numbers = true)]
    pub max_gc: Option<Rounded>,
}

#[derive(Args, Default)]
pub struct Shape {
    /// Let a region cross runs of up to N ambiguous bases
    #[arg(long, value_name = "N", default_value = "0", value_parser = length::any)]
    pub max_gap: u64,
    /// Let a region cross the origin of every record, or of those named: --circular=chrM,pXO1
    #[arg(long, value_name = "NAMES", num_args = 0..=1, require_equals = true, value_delimiter = ',')]
    #[arg(default_missing_value = EVERY_RECORD)]
    pub circular: Vec<String>,
}

#[derive(Args, Default)]
pub struct Common {
    #[command(flatten)]
    pub inputs: Inputs,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub writing: Writing,
    #[command(flatten)]
    pub extras: Extras,
    #[command(flatten)]
    pub running: Running,
}

#[derive(Args, Default)]
pub struct Inputs {
    /// FASTA, FASTQ, 2bit, GFA, GenBank, EMBL or GFF3 files, compressed or not, read as one
    /// assembly; - or none for standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum InputFormat {
    #[default]
    Auto,
    Bits,
    Bytes,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// Treat soft-masked (lower-case) bases as ambiguous
    #[arg(long)]
    pub mask_lowercase: bool,
    /// Scan only here: chr, or chr:start-end counted from 1, ends included; may be repeated
    #[arg(long, value_name = "LOCUS", value_parser = Locus::lenient)]
    pub region: Vec<Locus>,
    /// Scan only the intervals of this BED file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub bed: Option<PathBuf>,
    /// Treat the bases in this BED file as ambiguous
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub exclude: Option<PathBuf>,
    /// Skip the lines of --bed and --exclude whose record is not in the input
    #[arg(long)]
    pub ignore_missing: bool,
    /// auto is sequence; bits is text of 0 and 1; bytes is raw, high bit first
    #[arg(long, value_name = "F", default_value = "auto")]
    pub input_format: InputFormat,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Output")]
pub struct Writing {
    /// Write here and not to standard output; the extension sets the format
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    #[arg(short, long, value_name = "F", help = formats("bed", "bigbed"))]
    pub format: Option<Encoding>,
    /// Write a tabix or CSI index beside a .gz of BED or bedGraph
    #[arg(long)]
    pub index: bool,
    /// Begin a track in text with a track line of this name
    #[arg(long, value_name = "NAME")]
    pub track: Option<String>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Output")]
pub struct Extras {
    /// Also write a JSON summary
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub summary: Option<PathBuf>,
    /// Also write a one-page HTML report
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub report: Option<PathBuf>,
    /// What the report calls the input, such as a sample's name [default: the files' names]
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Running")]
pub struct Running {
    /// The number of threads [default: the CPUs that this process may use]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub threads: Option<u32>,
    /// Show no progress bar and no closing line; warnings and errors stay
    #[arg(short, long)]
    pub quiet: bool,
}
