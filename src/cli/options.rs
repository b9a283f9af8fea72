//! The options that commands share. The comments here are the text of `--help`.

use std::path::{Path, PathBuf};

use clap::{
    Args, ValueHint,
    builder::{PossibleValuesParser, TypedValueParser},
};

use super::{
    length,
    ratio::{self, RoundedRatio},
};
use crate::{GffOptions, Input, InputFormat, Locus, Ratio, output::Encoding};

/// The value of `--circular` when it names no record. No real argument can contain a NUL.
pub const EVERY_RECORD: &str = "\0";

/// The input that a path on the command line stands for.
pub fn input(path: &Path) -> Input {
    if path == Path::new("-") { Input::stdin() } else { Input::path(path) }
}

/// A parser that accepts the name of any value in `all`. It stands in for deriving `ValueEnum` on
/// the library's enums, which would make clap part of the library's public interface.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let find = move |text: String| all.iter().copied().find(|&value| name(value) == text);
    PossibleValuesParser::new(all.iter().copied().map(name))
        .try_map(move |text| find(text).ok_or("unknown"))
}

/// The help of `--format`, for a command that can also write the formats in `others`.
pub fn formats(default: &str, others: &str) -> String {
    format!(
        "The output format: bed, bedgraph, csv, tsv, jsonl, gff3, {others}. Add .gz to a text format to \
         compress it as BGZF [default: {default}]"
    )
}

#[derive(Args)]
pub struct FilterOptions {
    /// Keep only rows with GC of at least T, which is written as 0.6, 60% or 3/5
    #[arg(long, visible_alias = "min-density", value_name = "T", value_parser = ratio::parse_share, allow_negative_numbers = true)]
    pub min_gc: Option<RoundedRatio>,
    /// Keep only rows with GC of at most T
    #[arg(long, visible_alias = "max-density", value_name = "T", value_parser = ratio::parse_share, allow_negative_numbers = true)]
    pub max_gc: Option<RoundedRatio>,
}

impl FilterOptions {
    pub fn ratios(&self) -> [Option<Ratio>; 2] {
        [self.min_gc, self.max_gc].map(|bound| bound.map(RoundedRatio::warn_if_rounded))
    }
}

#[derive(Args, Default)]
pub struct GapOptions {
    /// Let a region cross gaps of up to N ambiguous bases
    #[arg(long, value_name = "N", default_value = "0", value_parser = length::parse_zero_or_more)]
    pub max_gap: u64,
    /// Treat every record as a circle, so that a region can cross its origin. To do this for some
    /// records only, name them: --circular=chrM,pXO1
    #[arg(long, value_name = "NAMES", num_args = 0..=1, require_equals = true, value_delimiter = ',')]
    #[arg(default_missing_value = EVERY_RECORD)]
    pub circular: Vec<String>,
}

#[derive(Args, Default)]
pub struct CommonOptions {
    #[command(flatten)]
    pub inputs: InputFiles,
    #[command(flatten)]
    pub reading: InputOptions,
    #[command(flatten)]
    pub writing: OutputOptions,
    #[command(flatten)]
    pub reports: ReportOptions,
    #[command(flatten)]
    pub contents: ContentOptions,
    #[command(flatten)]
    pub running: RunOptions,
}

impl CommonOptions {
    /// The paths of the files of intervals, and that of `--annotation`.
    pub fn annotation_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.reading.interval_files().chain(&self.contents.annotation)
    }
}

#[derive(Args, Default)]
#[command(next_help_heading = "Genes and sequences")]
pub struct ContentOptions {
    /// List the genes in each row, from an input in GenBank, EMBL or GFF3. The default format
    /// becomes tsv
    #[arg(long)]
    pub genes: bool,
    /// List the genes of this GTF, GFF3, GenBank or EMBL file instead
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub annotation: Option<PathBuf>,
    /// Also write the sequence of each row to this FASTA file. Add .gz to compress it as BGZF
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub sequences: Option<PathBuf>,
}

impl ContentOptions {
    pub fn lists_genes(&self) -> bool {
        self.genes || self.annotation.is_some()
    }
}

#[derive(Args, Default)]
pub struct InputFiles {
    /// Sequence files in FASTA, FASTQ, 2bit, GFA, GenBank, EMBL or GFF3, compressed or not. Several
    /// files are read as one assembly. Give - or no file to read standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Also read the files that this list names, one path on each line. Give - to read the list
    /// from standard input
    #[arg(long, value_name = "LIST", value_hint = ValueHint::FilePath, help_heading = "Input")]
    pub files_from: Option<PathBuf>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Input")]
pub struct InputOptions {
    /// Treat soft-masked (lower-case) bases as ambiguous
    #[arg(long)]
    pub mask_lowercase: bool,
    /// Scan only this record or part, written as chr or chr:start-end. Positions count from 1 and
    /// include the end. Repeat the option for more parts
    #[arg(long, value_name = "LOCUS", value_parser = Locus::parse_or_take_as_name)]
    pub region: Vec<Locus>,
    /// Scan only the intervals of this BED file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub bed: Option<PathBuf>,
    /// Treat the bases in this BED file as ambiguous
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub exclude: Option<PathBuf>,
    /// Skip the intervals whose record is not in the input
    #[arg(long)]
    pub ignore_missing: bool,
    /// The starts in --bed and --exclude count from 1, as in tables from MACS, BioMart and R
    #[arg(long)]
    pub one_based: bool,
    /// Cut intervals and genes that run past an end of their record, instead of failing
    #[arg(long)]
    pub clip: bool,
    /// This and `split` are set by a command that has its own options for them. It takes the place
    /// of `bed`.
    #[arg(skip)]
    pub gff: Option<(PathBuf, GffOptions)>,
    #[arg(skip)]
    pub split: bool,
    /// The files of `plot --show`.
    #[arg(skip)]
    pub shown: Vec<PathBuf>,
    /// How to read the input. auto recognises the sequence formats, bits reads text of 0 and 1, and
    /// bytes reads the raw bits of a file, high bit first
    #[arg(long, value_name = "F", default_value = "auto", value_parser = one_of(&InputFormat::ALL, InputFormat::name))]
    pub input_format: InputFormat,
}

impl InputOptions {
    /// The paths of `--bed`, `--exclude`, `--gff` and `--show`, as far as they were given.
    pub fn interval_files(&self) -> impl Iterator<Item = &PathBuf> {
        let gff = self.gff.as_ref().map(|(path, _)| path);
        self.bed.iter().chain(&self.exclude).chain(gff).chain(&self.shown)
    }
}

#[derive(Args, Default)]
#[command(next_help_heading = "Output")]
pub struct OutputOptions {
    /// Write to this file instead of standard output. Its extension chooses the format
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    #[arg(short, long, value_name = "F", help = formats("bed", "bigbed"))]
    pub format: Option<Encoding>,
    /// Also write a tabix or CSI index. The output must be BED or bedGraph in a .gz file
    #[arg(long)]
    pub index: bool,
    /// Begin BED, bedGraph or wig with a track line, which names the track in a genome browser
    #[arg(long, value_name = "NAME")]
    pub track: Option<String>,
    /// End each row with the path of its input file. This is for tables, so the default format
    /// becomes tsv
    #[arg(long)]
    pub file_column: bool,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Output")]
pub struct ReportOptions {
    /// Also write a JSON summary of the run to this file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub summary: Option<PathBuf>,
    /// Also write a one-page HTML report to this file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub report: Option<PathBuf>,
    /// Name the input like this in the report's heading, for example after its sample
    /// [default: the files' names]
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Running")]
pub struct RunOptions {
    /// The number of threads [default: one for each CPU that this process may use]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub threads: Option<u32>,
    /// Hide the progress bar and the closing line. Warnings and errors are still shown
    #[arg(short, long)]
    pub quiet: bool,
}
