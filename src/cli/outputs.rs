//! Turns the output options into a checked plan of what to write.

use std::path::{Path, PathBuf};

use super::{options::CommonOptions, warn};
use crate::{
    output::{
        Encoding, FigurePlan, Format, OutputPlan, OutputTarget, RowTarget, extension_unlike_fasta,
        unwritable_extension,
    },
    scan::{BedFields, Description},
};

/// Decides where each output goes and in which format. If the command writes a folder of files,
/// their names begin with `prefix`. The caller reports an `Err` as a usage error.
pub fn plan_outputs(
    common: &CommonOptions,
    rows: &Description,
    prefix: Option<String>,
) -> Result<OutputPlan, String> {
    let writing = &common.writing;
    let reports = &common.reports;
    let needs_columns = writing.file_column || rows.lists_genes;
    let default = if needs_columns { Format::Tsv } else { Format::default_for(&rows.layout) };
    let output = writing.output.as_deref();
    // The inputs may all be in a list that is yet to be read.
    let first_input = common.inputs.files.first().map_or(Path::new("-"), PathBuf::as_path);
    let (row_target, mut encoding) = match (rows.layout.file_set, output) {
        (Some(file_set), Some(folder)) => {
            if OutputTarget::new(folder) == OutputTarget::Stdout {
                return Err("several files cannot go to standard output; name a folder".into());
            }
            let prefix = checked_prefix(prefix.unwrap_or_else(|| stem(first_input)))?;
            (
                RowTarget::folder(folder.into(), prefix, file_set),
                Encoding { format: default, compressed: true },
            )
        }
        _ => {
            let target = output.map_or(OutputTarget::Stdout, OutputTarget::new);
            (RowTarget::File(target), Encoding::choose(writing.format, output, default)?)
        }
    };
    // Rows with `Bare` fields have four columns and no header, so their text is the same in BED,
    // bedGraph and TSV. The BED writer therefore serves for all three.
    if matches!(
        (rows.bed_fields, encoding.format),
        (BedFields::Bare(_), Format::Tsv | Format::BedGraph)
    ) {
        encoding.format = Format::Bed;
    }
    let plan = OutputPlan {
        row_target,
        encoding,
        index: writing.index,
        file_column: writing.file_column,
        track: writing.track.as_deref().map(track_name),
        sequences: common.contents.sequences.as_deref().map(OutputTarget::new),
        summary: reports.summary.as_deref().map(OutputTarget::new),
        report: reports.report.as_deref().map(OutputTarget::new),
        title: reports.title.clone(),
        wants_totals: false,
    };
    plan.check_suits_rows(rows)?;
    if let Some(extension) = common.contents.sequences.as_deref().and_then(extension_unlike_fasta) {
        return Err(format!(
            "--sequences writes FASTA, not .{extension}; use a name that ends in .fa or .fa.gz. If \
             that file is an input, name an output before it"
        ));
    }
    for (option, path, content, remedy) in [
        (
            "--report",
            &reports.report,
            "a web page",
            ".html, and open it in a browser to see or print it",
        ),
        ("--summary", &reports.summary, "JSON", ".json"),
    ] {
        if let Some(extension) = path.as_deref().and_then(unwritable_extension) {
            return Err(format!(
                "{option} writes {content}, not .{extension}; use a name that ends in {remedy}"
            ));
        }
    }
    Ok(plan)
}

/// The plan of a run whose only output is `figure`.
pub fn plan_figure(common: &CommonOptions, figure: FigurePlan) -> OutputPlan {
    OutputPlan {
        row_target: RowTarget::Figure(Box::new(figure)),
        encoding: Encoding { format: Format::Bed, compressed: false },
        index: false,
        file_column: common.writing.file_column,
        track: None,
        sequences: None,
        summary: None,
        report: None,
        title: None,
        wants_totals: false,
    }
}

/// Warns of the output options that `plan` does not follow as they were given.
pub fn warn_of_changes(common: &CommonOptions, plan: &OutputPlan) {
    if let Some(name) = plan.track.as_ref().filter(|_| plan.track != common.writing.track) {
        warn(format_args!("a track line cannot hold that name, so it is '{name}'"));
    }
    if plan.title.is_some() && plan.report.is_none() {
        warn("--title is the heading of the report, so it has no effect without --report");
    }
}

/// Returns a file's name without the extensions of its format and compression. The dots of an
/// accession, as in `GCF_000001405.40_GRCh38.p14_genomic.fna.gz`, are part of the name.
fn stem(path: &Path) -> String {
    const COMPRESSIONS: [&str; 6] = ["gz", "bgz", "bgzf", "bz2", "xz", "zst"];
    let name = path.file_name().filter(|_| path != Path::new("-"));
    let name = name.map_or("stdin".into(), |name| name.to_string_lossy());
    let mut stem = &*name;
    while let Some((rest, extension)) = stem.rsplit_once('.').filter(|(rest, _)| !rest.is_empty()) {
        let is_word =
            extension.len() <= 7 && extension.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if !is_word || extension.bytes().all(|byte| byte.is_ascii_digit()) {
            break;
        }
        stem = rest;
        if !COMPRESSIONS.contains(&&*extension.to_lowercase()) {
            break;
        }
    }
    stem.into()
}

fn checked_prefix(prefix: String) -> Result<String, String> {
    if prefix.is_empty() {
        return Err("the files' names need a beginning; give a --prefix that is not empty".into());
    }
    if prefix.contains(|c: char| c.is_control() || std::path::is_separator(c)) {
        return Err(format!(
            "a file's name cannot begin with '{prefix}'; give a --prefix with no slash or control character"
        ));
    }
    Ok(prefix)
}

/// Replaces the characters that are unsafe in the name of a track. A track line has no way to
/// escape them, and some browsers show the name as HTML.
fn track_name(name: &str) -> String {
    name.replace(|c: char| c.is_control() || "\"\\<>".contains(c), "_")
}
