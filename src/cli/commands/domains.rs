//! The arguments of `domains`.

use super::*;
use crate::{AssemblyUnit, DomainClass, DomainOptions, Search};

const EXAMPLES: &str = "\
Examples:
  gcsweep domains genome.fa.gz -o domains.bed --report domains.html
  gcsweep domains genome.fa.gz --class poor -l 5k -o at-rich.bed
  gcsweep domains genome.fa.gz --penalty 300 --contrast 3% -o domains.tsv
  gcsweep domains genome.gbk --class rich,poor --genes -o unusual.tsv --sequences unusual.fa
  gcsweep domains --per-file *.fa.gz -o domains.tsv --report compared.html";

const SEPARATE: &str = "Separate genomes [default: all the input is one]";

/// Stretches of steady GC, each rich, poor or typical for this assembly; needs no threshold
#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("format", |arg| arg.help(formats("bed", "bigbed or bigwig"))))]
pub struct Domains {
    /// Keep only these classes, and join neighbours of one class [default: all, not joined]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of(&DomainClass::ALL, DomainClass::name))]
    class: Vec<DomainClass>,
    /// Drop domains with fewer bases than this, not counting ambiguous ones: 5000, 5k or 1.5M
    #[arg(short = 'l', long, value_name = "N", default_value = "1", value_parser = length::parse_positive)]
    min_length: u64,
    #[command(flatten)]
    rules: DomainRules,
    /// Put boundaries at multiples of N bases, from 1 to 1M
    #[arg(long, value_name = "N", default_value = "100", value_parser = length::parse_positive)]
    resolution: u64,
    /// Let a domain cross runs of up to N ambiguous bases
    #[arg(long, value_name = "N", default_value = "1000", value_parser = length::parse_zero_or_more)]
    max_gap: u64,
    #[command(flatten)]
    common: CommonOptions,
}

/// The options that `plot` shares.
#[derive(Args)]
pub struct DomainRules {
    /// The cost of each domain; a higher one gives fewer and longer domains
    #[arg(long, value_name = "X", default_value = "25", allow_hyphen_values = true)]
    penalty: f64,
    /// How far the GC of a rich or poor domain must be from the background
    #[arg(long, value_name = "T", default_value = "5%", value_parser = ratio::parse_share, allow_negative_numbers = true)]
    contrast: RoundedRatio,
    /// The GC to compare domains with; it moves no boundary [default: the median of the input]
    #[arg(long, value_name = "T", value_parser = ratio::parse_share, allow_negative_numbers = true)]
    background: Option<RoundedRatio>,
    /// Give each file its own background, as if it were run alone. This implies --file-column
    #[arg(long, help_heading = SEPARATE)]
    pub per_file: bool,
    /// Give each record its own background, as suits plasmids
    #[arg(long, help_heading = SEPARATE, conflicts_with = "per_file")]
    per_record: bool,
}

impl DomainRules {
    pub fn options(&self) -> DomainOptions {
        DomainOptions {
            penalty: self.penalty,
            contrast: self.contrast.warn_if_rounded(),
            background: self.background.map(RoundedRatio::warn_if_rounded),
            assembly_unit: match (self.per_file, self.per_record) {
                (true, _) => AssemblyUnit::EachInput,
                (_, true) => AssemblyUnit::EachRecord,
                _ => AssemblyUnit::AllInputs,
            },
            ..DomainOptions::default()
        }
    }
}

impl Domains {
    pub fn into_request(mut self) -> Result<Request, clap::Error> {
        self.common.writing.file_column |= self.rules.per_file;
        let search = Search::domains(DomainOptions {
            resolution: self.resolution,
            classes: self.class,
            min_length: self.min_length,
            ..self.rules.options()
        });
        let gaps = GapOptions { max_gap: self.max_gap, circular: Vec::new() };
        Ok(Request { gaps, ..Request::new(search, self.common)? })
    }
}
