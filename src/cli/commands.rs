//! The commands and their own options. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint};

use super::{
    examples, length,
    measure::{FILTERS, INTERVALS, MeasureOptions},
    options::{
        CommonOptions, FilterOptions, GapOptions, InputFiles, ReportOptions, RunOptions,
        Thresholds, formats, one_of,
    },
    ratio::{self, RoundedRatio},
};
use crate::{
    Algorithm, DomainClass, Metric, StrataMethod,
    scan::command::{domains::DEFAULT_MAX_GAP, seqtk_gc::DEFAULT_DROP},
};

/// Find and measure GC-rich and AT-rich DNA, exactly
#[derive(Parser)]
#[command(name = "gcsweep", version, max_term_width = 100, after_help = examples::OVERVIEW)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

/// The headings under which `--help` lists the commands. Those not named here come last.
pub const GROUPS: [(&str, &[&str]); 3] = [
    ("Find rich or poor regions, exactly", &["domains", "cores", "regions", "longest", "densest"]),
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
    /// Stretches of steady GC, each rich, poor or typical for this assembly; needs no threshold
    #[command(after_help = examples::DOMAINS)]
    #[command(mut_arg("format", |arg| arg.help(formats("bed", "bigbed or bigwig"))))]
    Domains(Domains),
    /// The longest region in each record whose GC meets a threshold
    #[command(after_help = examples::LONGEST, mut_arg("min_length", |arg| arg.default_value("1")))]
    Longest(Longest),
    /// All regions whose GC meets a threshold, chosen longest first and without overlap
    #[command(after_help = examples::REGIONS)]
    Regions(Regions),
    /// GC-rich regions, trimmed of the poorer DNA on both sides
    #[command(after_help = examples::CORES, mut_arg("exact_gc", |arg| arg.hide(true)))]
    #[command(mut_arg("max_gc", |arg| arg.help("Find AT-rich cores, with GC of at most T")))]
    Cores(Regions),
    /// The region of a given length with the highest or lowest GC in each record
    #[command(after_help = examples::DENSEST)]
    Densest(Densest),
    /// The GC of each record, file, gene or line of a BED file
    #[command(after_help = examples::MEASURE)]
    #[command(mut_arg("bed", |arg| arg.help("Each line of this BED file").help_heading(INTERVALS)))]
    #[command(mut_arg("min_gc", |arg| arg.help_heading(FILTERS)))]
    #[command(mut_arg("max_gc", |arg| arg.help_heading(FILTERS)))]
    #[command(mut_arg("format", |arg| arg.help(formats("tsv", "bigbed or bigwig"))))]
    Measure(Measure),
    /// The GC, GC skew or CpG ratio of each window, as a track or a table
    #[command(after_help = examples::WINDOWS)]
    #[command(mut_arg("format", |arg| arg.help(formats("bedgraph", "wig or bigwig"))))]
    Windows(Windows),
    /// CpG islands, by UCSC's rule; for a bacterium's genomic islands, use domains
    #[command(after_help = examples::ISLANDS, visible_alias = "cpg-islands")]
    Islands(Islands),
    /// GIAB's GC stratifications, for benchmarking variant calls
    #[command(after_help = examples::STRATA)]
    Strata(Strata),
    /// The same output as `seqtk gc`, byte for byte
    #[command(after_help = examples::SEQTK_GC, args_override_self = true)]
    SeqtkGc(SeqtkGc),
}

#[derive(Args)]
pub struct Domains {
    /// Keep only these classes, and join neighbours of one class [default: all, not joined]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of(&DomainClass::ALL, DomainClass::name))]
    pub class: Vec<DomainClass>,
    /// Drop domains with fewer bases than this, not counting ambiguous ones: 5000, 5k or 1.5M
    #[arg(short = 'l', long, value_name = "N", default_value = "1", value_parser = length::parse_positive)]
    pub min_length: u64,
    /// The cost of each domain; a higher one gives fewer and longer domains
    #[arg(long, value_name = "X", default_value = "25", allow_hyphen_values = true)]
    pub penalty: f64,
    /// How far the GC of a rich or poor domain must be from the background
    #[arg(long, value_name = "T", default_value = "5%", value_parser = ratio::parse_share, allow_negative_numbers = true)]
    pub contrast: RoundedRatio,
    /// The GC to compare domains with; it moves no boundary [default: the median of the input]
    #[arg(long, value_name = "T", value_parser = ratio::parse_share, allow_negative_numbers = true)]
    pub background: Option<RoundedRatio>,
    /// Put boundaries at multiples of N bases, from 1 to 1M
    #[arg(long, value_name = "N", default_value = "100", value_parser = length::parse_positive)]
    pub resolution: u64,
    /// Let a domain cross runs of up to N ambiguous bases
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_GAP, value_parser = length::parse_zero_or_more)]
    pub max_gap: u64,
    #[command(flatten)]
    pub common: CommonOptions,
}

#[derive(Args)]
pub struct Longest {
    #[command(flatten)]
    pub thresholds: Thresholds,
    #[command(flatten)]
    pub gaps: GapOptions,
    /// The algorithm to use. Besides auto, there are those of Burton's paper, which run without
    /// pruning: position-sweep, dist-matrix, dist-map, dist-sort, skip-mismatch and brute-force
    #[arg(long, value_name = "NAME", default_value = "auto")]
    pub algorithm: Algorithm,
    #[command(flatten)]
    pub common: CommonOptions,
}

#[derive(Args)]
pub struct Regions {
    #[command(flatten)]
    pub thresholds: Thresholds,
    #[command(flatten)]
    pub gaps: GapOptions,
    #[command(flatten)]
    pub common: CommonOptions,
}

#[derive(Args)]
pub struct Densest {
    /// The minimum length of the region, not counting ambiguous bases. Write it as 5000, 5,000, 5k,
    /// 5kb or 1.5M
    #[arg(short = 'l', long, value_name = "N", value_parser = length::parse_positive)]
    pub min_length: u64,
    /// The maximum length of the region [default: no limit]
    #[arg(long, value_name = "N", value_parser = length::parse_positive)]
    pub max_length: Option<u64>,
    /// Find the region with the lowest GC, not the highest
    #[arg(long)]
    pub lowest: bool,
    #[command(flatten)]
    pub gaps: GapOptions,
    #[command(flatten)]
    pub common: CommonOptions,
}

#[derive(Args)]
pub struct Measure {
    #[command(flatten)]
    pub options: MeasureOptions,
    #[command(flatten)]
    pub bounds: FilterOptions,
    #[command(flatten)]
    pub common: CommonOptions,
}

#[derive(Args)]
pub struct Windows {
    /// The length of a window, written as 5000, 5,000, 5k, 5kb or 1.5M
    #[arg(long, value_name = "N", default_value = "1000", value_parser = length::parse_positive)]
    pub size: u64,
    /// The distance from the start of one window to the start of the next [default: the size]
    #[arg(long, value_name = "N", value_parser = length::parse_positive)]
    pub step: Option<u64>,
    /// What to measure. skew is (G - C) / (G + C), cumulative-skew is the running total of G - C,
    /// and cpg-ratio is the observed number of CpG divided by the expected number
    #[arg(long, value_name = "NAME", default_value = "gc", value_parser = one_of(&Metric::ALL, Metric::name))]
    pub metric: Metric,
    #[command(flatten)]
    pub bounds: FilterOptions,
    #[command(flatten)]
    pub common: CommonOptions,
}

#[derive(Args)]
pub struct Islands {
    /// The minimum length of an island, including any ambiguous bases
    #[arg(short = 'l', long, value_name = "N", default_value = "201", value_parser = length::parse_positive)]
    pub min_length: u64,
    /// Keep islands whose share of C and G is above T
    #[arg(long, value_name = "T", default_value = "50%", value_parser = ratio::parse_share, allow_negative_numbers = true)]
    pub min_gc: RoundedRatio,
    /// Keep islands whose ratio of observed to expected CpG is above R
    #[arg(long, value_name = "R", default_value = "0.6", value_parser = ratio::parse_fraction, allow_negative_numbers = true)]
    pub min_ratio: (u32, u32),
    #[command(flatten)]
    pub common: CommonOptions,
}

#[derive(Args)]
pub struct Strata {
    #[command(flatten)]
    pub inputs: InputFiles,
    /// How to find the regions. seqtk follows GIAB's definition. cores is exact, and gives the same
    /// result on both strands
    #[arg(long, value_name = "NAME", default_value = "seqtk", value_parser = one_of(&StrataMethod::ALL, StrataMethod::name))]
    pub method: StrataMethod,
    /// The folder for the 14 BED files and the list of them. It is created if it does not exist
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Output")]
    pub output: PathBuf,
    /// Begin the name of each file with this [default: the first input's name, without extensions]
    #[arg(long, value_name = "NAME", help_heading = "Output")]
    pub prefix: Option<String>,
    #[command(flatten)]
    pub reports: ReportOptions,
    #[command(flatten)]
    pub running: RunOptions,
}

#[derive(Args)]
pub struct SeqtkGc {
    #[command(flatten)]
    pub inputs: InputFiles,
    /// Find AT-rich regions
    #[arg(short = 'w', long)]
    pub at_rich: bool,
    /// The minimum fraction of GC, or of AT with -w [default: 0.6 as a 32-bit float]
    #[arg(short, long, value_name = "FRACTION", value_parser = ratio::parse_float, allow_negative_numbers = true)]
    pub fraction: Option<f64>,
    /// The minimum length of a region
    #[arg(short = 'l', long, value_name = "LENGTH", default_value = "20", value_parser = length::parse_zero_or_more)]
    pub min_length: u64,
    /// End a region when its score falls more than this far below its peak
    #[arg(short = 'x', long, value_name = "DROP", default_value_t = DEFAULT_DROP, allow_negative_numbers = true)]
    pub drop: f64,
    /// Write to this file instead of standard output. A name that ends in .gz is compressed as BGZF
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Output")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub reports: ReportOptions,
    #[command(flatten)]
    pub running: RunOptions,
}
