//! Turns a request into a scan and a plan of outputs, refusing options that contradict each other.

use std::{
    io::{self, IsTerminal},
    path::{Path, PathBuf},
};

use anyhow::Result;

use super::{
    clashes,
    options::{self, Common, EVERY_RECORD, Shape},
    request::Request,
    say, usage,
};
use crate::{
    Input, InputFormat, Intervals, Scan, ScanError,
    output::{Encoding, Format, Place, Plan, Run, Target},
    scan::{Description, Label, Layout},
};

pub struct Job {
    pub scan: Scan,
    pub inputs: Vec<Input>,
    /// The size of all inputs, if they are all regular files.
    pub total_bytes: Option<u64>,
    pub plan: Plan,
    pub run: Run,
    pub quiet: bool,
}

impl Job {
    pub fn new(request: Request) -> Result<Self> {
        let Request { search, shape, mut common, prefix, has_used_bed } = request;
        settle_inputs(&mut common)?;
        if shape.circular.iter().any(String::is_empty) {
            return Err(usage::error("--circular= needs names, as in --circular=chrM,pXO1").into());
        }
        let mut scan = configure(Scan::new(search), shape, &common);
        if !has_used_bed {
            scan = read_bed(&common.reading.bed)?.into_iter().fold(scan, Scan::within);
        }
        scan = read_bed(&common.reading.exclude)?.into_iter().fold(scan, Scan::exclude);
        scan.check().map_err(usage::error)?;

        let files = &common.inputs.files;
        let run = Run {
            description: scan.describe(),
            terms: scan.terms(),
            command_line: std::env::args_os().map(|word| word.to_string_lossy().into()).collect(),
            inputs: files.iter().map(|path| path.display().to_string()).collect(),
        };
        let plan = plan(&common, &run.description, prefix).map_err(usage::error)?;
        clashes::check(&files_read(&common), &plan.targets()).map_err(usage::error)?;
        let size = |path: &PathBuf| {
            path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len())
        };
        Ok(Self {
            scan,
            total_bytes: files.iter().map(size).sum(),
            inputs: files.iter().map(|path| input(path)).collect(),
            plan,
            run,
            quiet: common.running.quiet,
        })
    }
}

/// Makes the default input explicit, and checks what must be right before any file is read.
pub fn settle_inputs(common: &mut Common) -> Result<(), clap::Error> {
    if common.inputs.files.is_empty() {
        if io::stdin().is_terminal() {
            return Err(usage::error("there is no input; name a sequence file, or pipe one in"));
        }
        common.inputs.files.push("-".into());
    }
    let reading = &common.reading;
    if reading.ignore_missing && reading.bed.is_none() && reading.exclude.is_none() {
        return Err(usage::error(
            "--ignore-missing is for the lines of --bed and --exclude; give one, or leave it out",
        ));
    }
    clashes::check(&files_read(common), &[]).map_err(usage::error)
}

/// Every file that may be read, or that belongs to one that is.
fn files_read(common: &Common) -> Vec<PathBuf> {
    let files = &common.inputs.files;
    let indexes =
        files.iter().flat_map(|file| ["fai", "gzi"].map(|index| file.with_added_extension(index)));
    let beds = [&common.reading.bed, &common.reading.exclude].into_iter().flatten();
    files.iter().chain(beds).cloned().chain(indexes).collect()
}

fn input(path: &Path) -> Input {
    if path == Path::new("-") { Input::reader("stdin", io::stdin()) } else { Input::path(path) }
}

pub fn read_bed(path: &Option<PathBuf>) -> Result<Option<Intervals>, ScanError> {
    path.as_deref().map(input).map(Intervals::read).transpose()
}

fn configure(scan: Scan, shape: Shape, Common { reading, running, .. }: &Common) -> Scan {
    let circle = |scan: Scan, name: String| match name.as_str() {
        EVERY_RECORD => scan.circular(true),
        _ => scan.circular_record(name),
    };
    let scan = shape.circular.into_iter().fold(scan, circle);
    (reading.region.iter().cloned().fold(scan, Scan::only))
        .max_gap(shape.max_gap)
        .mask_lowercase(reading.mask_lowercase)
        .ignore_missing(reading.ignore_missing)
        .threads(running.threads.unwrap_or(0) as usize)
        .input_format(match reading.input_format {
            options::InputFormat::Auto => InputFormat::Auto,
            options::InputFormat::Bits => InputFormat::Bits,
            options::InputFormat::Bytes => InputFormat::Bytes,
        })
}

fn plan(common: &Common, rows: &Description, prefix: Option<String>) -> Result<Plan, String> {
    let (writing, extras, default) =
        (&common.writing, &common.extras, Format::default_for(&rows.layout));
    let output = writing.output.as_deref();
    let (place, mut encoding) = match (&rows.layout, output) {
        (Layout::Layered(layers), Some(folder)) => {
            if Target::new(folder) == Target::Stdout {
                return Err("several files cannot go to standard output; name a folder".into());
            }
            let prefix = checked_prefix(prefix.unwrap_or_else(|| stem(&common.inputs.files[0])))?;
            (
                Place::folder(folder.into(), prefix, layers),
                Encoding { format: default, compressed: true },
            )
        }
        _ => {
            let target = output.map_or(Target::Stdout, Target::new);
            (Place::File(target), Encoding::choose(writing.format, output, default)?)
        }
    };
    // Four columns with tabs between them are all of these.
    if matches!((rows.label, encoding.format), (Label::Bare(_), Format::Tsv | Format::BedGraph)) {
        encoding.format = Format::Bed;
    }
    let plan = Plan {
        place,
        encoding,
        index: writing.index,
        track: writing.track.as_deref().map(track_name),
        summary: extras.summary.as_deref().map(Target::new),
        report: extras.report.as_deref().map(Target::new),
        title: extras.title.clone(),
    };
    plan.check(rows)?;
    Ok(plan)
}

/// A file's name without the extensions of its format and compression. The dots of an accession,
/// as in `GCF_000001405.40_GRCh38.p14_genomic.fna.gz`, are part of the name.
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

/// A track line has no way to escape a character, and some browsers show the name as HTML.
fn track_name(name: &str) -> String {
    let plain = name.replace(|c: char| c.is_control() || "\"\\<>".contains(c), "_");
    if plain != name {
        say(format_args!("warning: a track line cannot hold that name, so it is '{plain}'"));
    }
    plain
}
