//! Refuses a run that would write over sequence or its own input, or two outputs to one place.

use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::{input::holds_sequence, output::Target};

const SEQUENCE_EXTENSIONS: [&str; 28] = [
    "fa", "fas", "fasta", "fna", "ffn", "faa", "frn", "fsa", "mfa", "csfasta", "fq", "fastq",
    "2bit", "gb", "gbk", "gbf", "gbff", "genbank", "embl", "gfa", "gfa1", "gfa2", "rgfa", "sam",
    "bam", "cram", "sra", "ab1",
];
const COMPRESSED_EXTENSIONS: [&str; 9] =
    ["gz", "bgz", "bgzf", "bz2", "xz", "zst", "zstd", "lz4", "zip"];

/// Checks every file that a run writes, against each other and against every file that it reads.
/// Must come before any of them is opened.
pub fn check(inputs: &[PathBuf], outputs: &[Target]) -> Result<(), String> {
    if inputs.iter().filter(|path| *path == Path::new("-")).count() > 1 {
        return Err("standard input can be read only once; give one '-'".into());
    }
    // A free number would soon be that of one of our own files.
    let is_closed = |target: &&Target| target.descriptor().is_some() && !path(target).exists();
    if let Some(target) = outputs.iter().find(is_closed) {
        return Err(format!("{target} is not open; have the shell open it, or name a file"));
    }
    check_distinct(inputs, outputs)?;
    outputs.iter().try_for_each(check_not_sequence)
}

fn check_distinct(inputs: &[PathBuf], outputs: &[Target]) -> Result<(), String> {
    let outputs: Vec<_> = outputs.iter().map(|target| (output_identity(target), target)).collect();
    for (index, (handle, target)) in outputs.iter().enumerate() {
        let is_same = |(other_handle, other): &(Option<Handle>, &Target)| {
            (handle.is_some() && handle == other_handle)
                || (**target == Target::Stdout && target == other)
                || target.file().is_some_and(|file| Some(file) == other.file())
        };
        if outputs[..index].iter().any(is_same) {
            return Err(format!("two outputs would go to {target}; give each its own file"));
        }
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

/// `-o *.fa`, with the output's name forgotten, makes the first genome the output.
fn check_not_sequence(target: &Target) -> Result<(), String> {
    let fault = match target.names().iter().find_map(|name| sequence_extension(name)) {
        Some(extension) => format!("would be a .{extension} file, and gcsweep writes no sequence"),
        None if path(target).is_file() && holds_sequence(path(target)) => {
            "holds sequence or is an archive, and would be lost".into()
        }
        None => return Ok(()),
    };
    Err(format!("the output {target} {fault}; if it is an input, name an output before it"))
}

fn sequence_extension(path: &Path) -> Option<&'static str> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    let mut extensions = name.split_once('.')?.1.rsplit('.');
    let last = extensions.find(|extension| !COMPRESSED_EXTENSIONS.contains(extension))?;
    SEQUENCE_EXTENSIONS.into_iter().find(|&extension| extension == last)
}

fn path(target: &Target) -> &Path {
    match target {
        Target::Stdout => Path::new("/dev/stdout"),
        Target::Path(path) => path,
    }
}

/// The identity of a regular file. Nothing else is opened, since opening a pipe can block.
fn identity(path: &Path, stream: fn() -> std::io::Result<Handle>) -> Option<Handle> {
    let handle = match path == Path::new("-") {
        true => stream(),
        false => Handle::from_path(Some(path).filter(|path| path.is_file())?),
    };
    handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|file| file.is_file()))
}

fn output_identity(target: &Target) -> Option<Handle> {
    match target {
        Target::Stdout => identity(Path::new("-"), Handle::stdout),
        Target::Path(path) => identity(path, Handle::stdout),
    }
}
