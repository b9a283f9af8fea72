//! Refuses a run that would overwrite a user's sequence or annotation, or one of its own inputs, or
//! that would send two outputs to one place.

use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::{
    input::{clearly_holds_sequence, holds_annotation, may_hold_sequence},
    output::{OutputPlan, OutputTarget, holds_only_own_output},
};

const SEQUENCE_EXTENSIONS: [&str; 28] = [
    "fa", "fas", "fasta", "fna", "ffn", "faa", "frn", "fsa", "mfa", "csfasta", "fq", "fastq",
    "2bit", "gb", "gbk", "gbf", "gbff", "genbank", "embl", "gfa", "gfa1", "gfa2", "rgfa", "sam",
    "bam", "cram", "sra", "ab1",
];
const COMPRESSED_EXTENSIONS: [&str; 9] =
    ["gz", "bgz", "bgzf", "bz2", "xz", "zst", "zstd", "lz4", "zip"];

/// Checks every file that a run writes, against each other and against every file that it reads.
/// This must be done before any of them is opened.
pub fn check_no_overwrite(inputs: &[PathBuf], plan: &OutputPlan) -> Result<(), String> {
    let outputs = &plan.targets();
    if inputs.iter().filter(|path| *path == Path::new("-")).count() > 1 {
        return Err("standard input can be read only once; give one '-'".into());
    }
    // Refuse an output such as `/dev/fd/3` if that descriptor is not open. The system would soon
    // give its number to one of our own files, and the output would then go into that file.
    let is_closed =
        |target: &&OutputTarget| target.descriptor().is_some() && !path(target).exists();
    if let Some(target) = outputs.iter().find(is_closed) {
        return Err(format!("{target} is not open; have the shell open it, or name a file"));
    }
    check_distinct(inputs, outputs)?;
    for target in outputs {
        let is_fasta = plan.sequences.as_ref() == Some(target);
        if !is_fasta {
            check_not_sequence(target)?;
        }
        let is_own_only = is_fasta || plan.gff3_target() == Some(target);
        let Some(file) = target.file().filter(|file| file.exists()) else { continue };
        if (is_own_only || holds_annotation(&file)) && !holds_only_own_output(&file) {
            return Err(format!(
                "the output {target} holds data that gcsweep did not write as FASTA or GFF3, and \
                 would be lost; if it is an input, name an output before it, and otherwise remove \
                 it or choose another name"
            ));
        }
    }
    Ok(())
}

fn check_distinct(inputs: &[PathBuf], outputs: &[OutputTarget]) -> Result<(), String> {
    let outputs: Vec<_> = outputs.iter().map(|target| (output_identity(target), target)).collect();
    for (index, (handle, target)) in outputs.iter().enumerate() {
        let is_same = |(other_handle, other): &(Option<Handle>, &OutputTarget)| {
            (handle.is_some() && handle == other_handle)
                || (**target == OutputTarget::Stdout && target == other)
                || target.file().is_some_and(|file| Some(file) == other.file())
        };
        if outputs[..index].iter().any(is_same) {
            return Err(format!("two outputs would go to {target}; give each its own file"));
        }
    }
    // Only an output that already exists can be an input, and there may be thousands of inputs.
    if outputs.iter().all(|(handle, _)| handle.is_none()) {
        return Ok(());
    }
    for input in inputs {
        let Some(input) = identity(input, Handle::stdin) else { continue };
        if let Some((_, target)) =
            outputs.iter().find(|(handle, _)| handle.as_ref() == Some(&input))
        {
            return Err(format!(
                "{target} is also an input, and would be lost; write to another file"
            ));
        }
    }
    Ok(())
}

/// Refuses an output that has the name or the content of a sequence file. A user who forgets the
/// output's name and types `-o *.fa` would otherwise overwrite the first genome.
fn check_not_sequence(target: &OutputTarget) -> Result<(), String> {
    // A file that the shell opened for us, such as redirected standard output, is added to and not
    // replaced. It is often a job's log, whose lines can resemble FASTA headers, so it is refused
    // only if it clearly holds sequence.
    let is_replaced = target.file().is_some();
    if !is_replaced && clearly_holds_sequence(path(target)) {
        return Err(format!(
            "{target} goes to a file that holds sequence or is an archive, and would damage it; \
             redirect it to another file"
        ));
    }
    let fault = match target.link_chain().iter().find_map(|name| sequence_extension(name)) {
        Some(extension) => {
            format!("would be a .{extension} file, and only --sequences writes sequence")
        }
        None if is_replaced && may_hold_sequence(path(target)) => {
            "holds sequence or is an archive, and would be lost".into()
        }
        None => return Ok(()),
    };
    Err(format!("the output {target} {fault}; if it is an input, name an output before it"))
}

/// The extension of `path`, ignoring those of compression, if it is that of a sequence format.
pub fn sequence_extension(path: &Path) -> Option<&'static str> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    let mut extensions = name.split_once('.')?.1.rsplit('.');
    let last = extensions.find(|extension| !COMPRESSED_EXTENSIONS.contains(extension))?;
    SEQUENCE_EXTENSIONS.into_iter().find(|&extension| extension == last)
}

fn path(target: &OutputTarget) -> &Path {
    match target {
        OutputTarget::Stdout => Path::new("/dev/stdout"),
        OutputTarget::Path(path) => path,
    }
}

/// Returns a handle that compares equal for all names of one regular file, or `None` if `path` is
/// not such a file. The path `-` stands for the standard stream that `stream` returns. Nothing but
/// a regular file is opened, since opening a pipe can block.
fn identity(path: &Path, stream: fn() -> std::io::Result<Handle>) -> Option<Handle> {
    let handle = match path == Path::new("-") {
        true => stream(),
        false => Handle::from_path(Some(path).filter(|path| path.is_file())?),
    };
    handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|file| file.is_file()))
}

fn output_identity(target: &OutputTarget) -> Option<Handle> {
    match target {
        OutputTarget::Stdout => identity(Path::new("-"), Handle::stdout),
        OutputTarget::Path(path) => identity(path, Handle::stdout),
    }
}
