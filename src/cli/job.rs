//! Turns arguments into a scan and a plan of outputs, refusing those that contradict each other.

use std::{
    io::{self, IsTerminal},
    path::{Path, PathBuf},
};

use crate::{Extreme, Input, InputFormat, Ratio, Scan, Search, SearchError, Threshold};

use super::{
    arguments::{self, Common, ScanCommand, ThresholdSearch},
    clashes, say, usage,
};
use crate::output::{Encoding, Format, Parameters, Plan, Target, index_targets};

pub struct Job {
    pub scan: Scan,
    pub inputs: Vec<Input>,
    /// The size of all inputs, if they are all regular files.
    pub total_bytes: Option<u64>,
    pub plan: Plan,
    pub parameters: Parameters,
    pub quiet: bool,
}

impl Job {
    pub fn new(command: ScanCommand) -> Result<Self, clap::Error> {
        let mut parameters = Parameters::default();
        let (search, mut common) = search(command, &mut parameters).map_err(usage::error)?;
        if common.inputs.is_empty() {
            if io::stdin().is_terminal() {
                return Err(usage::error(
                    "there is no input; name a FASTA or FASTQ file, or pipe one in",
                ));
            }
            common.inputs.push("-".into());
        }
        let plan = plan(&common, parameters.windows().is_some()).map_err(usage::error)?;
        let indexes = index_targets(&plan.rows).filter(|_| plan.index).into_iter().flatten();
        let named = [Some(plan.rows.clone()), plan.summary.clone(), plan.report.clone()];
        let outputs: Vec<_> =
            named.into_iter().flatten().chain(indexes.map(Target::Path)).collect();
        clashes::check(&common.inputs, &outputs).map_err(usage::error)?;

        let format;
        (format, parameters.input_format) = match common.input_format {
            arguments::InputFormat::Auto => (InputFormat::Auto, "auto"),
            arguments::InputFormat::Bits => (InputFormat::Bits, "bits"),
            arguments::InputFormat::Bytes => (InputFormat::Bytes, "bytes"),
        };
        parameters.inputs = common.inputs.iter().map(|path| path.display().to_string()).collect();
        parameters.loci = common.region.iter().map(ToString::to_string).collect();
        parameters.mask_lowercase = common.mask_lowercase;
        parameters.command_line =
            std::env::args_os().map(|word| word.to_string_lossy().into()).collect();

        let scan = Scan::new(search)
            .max_gap(parameters.max_gap.unwrap_or(0))
            .mask_lowercase(common.mask_lowercase)
            .input_format(format)
            .threads(common.threads.unwrap_or(0) as usize);
        let size = |path: &PathBuf| {
            path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len())
        };
        Ok(Self {
            scan: common.region.into_iter().fold(scan, Scan::only),
            total_bytes: common.inputs.iter().map(size).sum(),
            inputs: common.inputs.into_iter().map(input).collect(),
            plan,
            parameters,
            quiet: common.quiet,
        })
    }
}

fn input(path: PathBuf) -> Input {
    if path == Path::new("-") { Input::reader("stdin", io::stdin()) } else { Input::path(path) }
}

/// The search that `command` asks for. Its options are recorded in `parameters`.
fn search(
    command: ScanCommand,
    parameters: &mut Parameters,
) -> Result<(Search, Common), SearchError> {
    Ok(match command {
        ScanCommand::Longest { search, algorithm, common } => {
            (parameters.command, parameters.algorithm) = ("longest", Some(algorithm.to_string()));
            (
                Search::longest_by(algorithm, threshold(&search, parameters), search.min_length)?,
                common,
            )
        }
        ScanCommand::Regions { search, common } => {
            parameters.command = "regions";
            (Search::regions(threshold(&search, parameters), search.min_length), common)
        }
        ScanCommand::Cores { search, common } => {
            parameters.command = "cores";
            (Search::cores(threshold(&search, parameters), search.min_length)?, common)
        }
        ScanCommand::Densest { min_length, max_length, lowest, gaps, common } => {
            (parameters.command, parameters.lowest) = ("densest", Some(lowest));
            (parameters.min_length, parameters.max_length) = (Some(min_length), max_length);
            parameters.max_gap = Some(gaps.max_gap);
            let extreme = if lowest { Extreme::Lowest } else { Extreme::Highest };
            (Search::densest(extreme, min_length, max_length)?, common)
        }
        ScanCommand::Windows { size, step, common } => {
            let step = step.unwrap_or(size);
            (parameters.command, parameters.size, parameters.step) =
                ("windows", Some(size), Some(step));
            (Search::windows(size, step)?, common)
        }
    })
}

fn threshold(search: &ThresholdSearch, parameters: &mut Parameters) -> Threshold {
    let (threshold, rounded) = match (search.min_gc, search.max_gc, search.exact_gc) {
        (Some((ratio, rounded)), _, _) => (Threshold::AtLeast(ratio), rounded),
        (_, Some((ratio, rounded)), _) => (Threshold::AtMost(ratio), rounded),
        (_, _, Some((ratio, rounded))) => (Threshold::Exactly(ratio), rounded),
        _ => (Threshold::AtLeast(Ratio::new(3, 5).expect("3/5 is a ratio")), false),
    };
    if rounded {
        let ratio = threshold.ratio();
        say(format_args!(
            "warning: the threshold is rounded to six decimals, as {ratio}; a fraction such as 1/3 is exact"
        ));
    }
    parameters.threshold = Some(threshold);
    (parameters.min_length, parameters.max_gap) =
        (Some(search.min_length), Some(search.gaps.max_gap));
    threshold
}

fn plan(common: &Common, is_windows: bool) -> Result<Plan, String> {
    let rows = common.output.as_deref().map_or(Target::Stdout, Target::new);
    let default = if is_windows { Format::BedGraph } else { Format::Bed };
    let encoding = Encoding::choose(common.format, common.output.as_deref(), default)?;
    let Encoding { format, compressed } = encoding;
    let contradiction = if format == Format::BigBed && is_windows {
        "bigBed is for regions; for windows use bigWig (.bw)"
    } else if format == Format::BigWig && !is_windows {
        "bigWig is for windows; for regions use bigBed (.bb)"
    } else if (format.is_binary() || compressed) && rows.is_terminal() {
        "this output is binary; use -o FILE, or a pipe"
    } else if common.track.is_some() && !format.is_text_track() {
        "--track is for BED and bedGraph; use one of those, or leave it out"
    } else if common.index && !(format.is_text_track() && compressed && rows.file().is_some()) {
        "--index needs BED or bedGraph in a compressed file; use -o NAME.bed.gz or -o NAME.bedgraph.gz"
    } else {
        return Ok(Plan {
            rows,
            encoding,
            index: common.index,
            track: common.track.as_deref().map(track_name),
            summary: common.summary.as_deref().map(Target::new),
            report: common.report.as_deref().map(Target::new),
        });
    };
    Err(contradiction.into())
}

/// A track line has no way to escape a character, and some browsers show the name as HTML.
fn track_name(name: &str) -> String {
    let plain = name.replace(|c: char| c.is_control() || "\"\\<>".contains(c), "_");
    if plain != name {
        say(format_args!("warning: a track line cannot hold that name, so it is '{plain}'"));
    }
    plain
}
