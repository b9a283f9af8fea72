//! The arguments of `strata`.

use std::path::PathBuf;

use super::*;
use crate::{Search, StrataMethod};

const EXAMPLES: &str = "\
Examples:
  gcsweep strata genome.fa.gz -o strata
  gcsweep strata genome.fa.gz -o strata --prefix exact --method cores";

/// GIAB's GC stratifications, for benchmarking variant calls
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Strata {
    #[command(flatten)]
    inputs: InputFiles,
    /// How to find the regions. seqtk follows GIAB's definition. cores is exact, and gives the same
    /// result on both strands
    #[arg(long, value_name = "NAME", default_value = "seqtk", value_parser = one_of(&StrataMethod::ALL, StrataMethod::name))]
    method: StrataMethod,
    /// The folder for the 14 BED files and the list of them. It is created if it does not exist
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Output")]
    output: PathBuf,
    /// Begin the name of each file with this [default: the first input's name, without extensions]
    #[arg(long, value_name = "NAME", help_heading = "Output")]
    prefix: Option<String>,
    #[command(flatten)]
    reports: ReportOptions,
    #[command(flatten)]
    running: RunOptions,
}

impl Strata {
    pub fn into_request(self) -> Result<Request, clap::Error> {
        let Self { inputs, method, output, prefix, reports, running } = self;
        let mut common = CommonOptions { inputs, reports, running, ..CommonOptions::default() };
        common.writing.output = Some(output);
        Ok(Request { prefix, ..Request::of(Search::strata(method), common) })
    }
}
