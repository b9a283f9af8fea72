//! Turns a request into a scan and a plan of outputs, refusing options that contradict each other.

use std::path::PathBuf;

use anyhow::Result;

use super::{
    advice::explain_error,
    inputs::{add_listed_files, all_files_read, check_inputs},
    interval_files::IntervalFiles,
    options::{CommonOptions, EVERY_RECORD, input},
    outputs, overwrite,
    request::Request,
    usage,
};
use crate::{
    GeneOptions, Input, Scan,
    output::{FigurePlan, OutputPlan, RunInfo},
};

pub struct Job {
    pub scan: Scan,
    pub inputs: Vec<Input>,
    /// The size of all inputs, if they are all regular files.
    pub total_bytes: Option<u64>,
    pub plan: OutputPlan,
    pub run: RunInfo,
    pub quiet: bool,
    /// Whether the search has a threshold that the user did not choose.
    pub has_default_threshold: bool,
}

impl Job {
    pub fn new(mut request: Request) -> Result<Self> {
        check_inputs(&mut request.common)?;
        if request.gaps.circular.iter().any(String::is_empty) {
            return Err(usage::error("--circular= needs names, as in --circular=chrM,pXO1").into());
        }
        // A list or an annotation may be large, or come from a pipe. So the run is first planned
        // without them, which finds the errors of usage before anything is read.
        let (_, _, trial_plan) = plan_run(&request, IntervalFiles::placeholders(&request.common)?)?;
        check_outputs_are_safe(&request.common, &trial_plan)?;
        outputs::warn_of_changes(&request.common, &trial_plan);

        add_listed_files(&mut request.common.inputs)?;
        let (scan, run, plan) = plan_run(&request, IntervalFiles::read(&request.common)?)?;
        let common = &request.common;
        if common.inputs.files_from.is_some() {
            check_outputs_are_safe(common, &plan)?;
        }
        let files = &common.inputs.files;
        let size = |path: &PathBuf| {
            path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len())
        };
        // FASTA headers do not name the input.
        let tells_inputs_apart =
            plan.tells_inputs_apart(&run.description) && plan.sequences.is_none();
        Ok(Self {
            scan: scan.tell_inputs_apart(tells_inputs_apart),
            total_bytes: files.iter().map(size).sum(),
            inputs: files.iter().map(|path| input(path)).collect(),
            plan,
            run,
            quiet: common.running.quiet,
            has_default_threshold: request.has_default_threshold,
        })
    }
}

/// Sets up the scan, describes it, and plans its outputs. It looks at no sequence file.
fn plan_run(request: &Request, intervals: IntervalFiles) -> Result<(Scan, RunInfo, OutputPlan)> {
    let common = &request.common;
    let scan = (request.make_scan)(intervals.listed.clone()).map_err(usage::error)?;
    let mut scan = configure(intervals.excluded.iter().cloned().fold(scan, Scan::exclude), request);
    if common.contents.lists_genes() {
        let annotation = intervals.annotation.clone();
        scan = scan.genes(GeneOptions { annotation, clip: common.reading.clip });
    }
    scan.check_settings().map_err(|error| usage::error(explain_error(&error)))?;

    let terms = scan.vocabulary();
    let mut description = scan.add_settings((request.redescribe)(scan.describe_command(), terms));
    intervals.add_settings(&common.reading, &mut description);
    let files = &common.inputs.files;
    let run = RunInfo {
        description,
        terms,
        command_line: std::env::args_os().map(|word| word.to_string_lossy().into()).collect(),
        inputs: files.iter().map(|path| path.display().to_string()).collect(),
        short_input_names: Default::default(),
    };
    let plan = match request.figure.clone() {
        Some(figure) => {
            outputs::plan_figure(common, FigurePlan { shown: intervals.shown, ..figure })
        }
        None => outputs::plan_outputs(common, &run.description, request.prefix.clone())
            .map_err(usage::error)?,
    };
    Ok((scan, run, plan))
}

fn check_outputs_are_safe(common: &CommonOptions, plan: &OutputPlan) -> Result<(), clap::Error> {
    overwrite::check_no_overwrite(&all_files_read(common), plan).map_err(usage::error)
}

fn configure(scan: Scan, Request { gaps, common, .. }: &Request) -> Scan {
    let CommonOptions { reading, reports, contents, running, .. } = common;
    let circle = |scan: Scan, name: &String| match name.as_str() {
        EVERY_RECORD => scan.circular(true),
        _ => scan.circular_record(name),
    };
    let scan = gaps.circular.iter().fold(scan, circle);
    (reading.region.iter().cloned().fold(scan, Scan::only))
        .max_gap(gaps.max_gap)
        .mask_lowercase(reading.mask_lowercase)
        .keep_sequence(contents.sequences.is_some())
        .ignore_missing(reading.ignore_missing)
        .threads(running.threads.unwrap_or(0) as usize)
        .input_format(reading.input_format)
        // A summary or a report describes every record, so it needs every base.
        .skip_unmeasured(reports.summary.is_none() && reports.report.is_none())
}
