//! Works out which files a run reads, and checks the options that concern them.

use std::{
    io::{self, IsTerminal},
    path::PathBuf,
};

use super::{
    options::{CommonOptions, InputFiles, input},
    tips, usage,
};
use crate::{ScanError, input::read_path_list};

/// Checks the input options, and adds standard input if no file is named or listed. It reads
/// nothing.
pub fn check_inputs(common: &mut CommonOptions) -> Result<(), clap::Error> {
    if common.inputs.files.is_empty() && common.inputs.files_from.is_none() {
        if io::stdin().is_terminal() {
            return Err(usage::error("there is no input; name a sequence file, or pipe one in"));
        }
        common.inputs.files.push("-".into());
    }
    check_options(common)
}

/// Adds the files that `--files-from` lists.
pub fn add_listed_files(inputs: &mut InputFiles) -> Result<(), ScanError> {
    if let Some(list) = &inputs.files_from {
        inputs.files.extend(read_path_list(input(list))?);
    }
    Ok(())
}

fn check_options(common: &CommonOptions) -> Result<(), clap::Error> {
    if let Some(advice) =
        common.inputs.files.iter().find_map(|file| tips::for_misplaced_record_name(file))
    {
        return Err(usage::error(advice));
    }
    let reading = &common.reading;
    if reading.ignore_missing && common.annotation_files().next().is_none() {
        return Err(usage::error(
            "--ignore-missing is for the lines of --bed and --exclude, or of measure --gff; give \
             one, or leave it out",
        ));
    }
    if reading.clip && reading.interval_files().next().is_none() && !common.contents.lists_genes() {
        return Err(usage::error(
            "--clip is for the lines of --bed and --exclude, or of measure --gff, and for genes; \
             give one, or leave it out",
        ));
    }
    if reading.one_based
        && reading.bed.is_none()
        && reading.exclude.is_none()
        && reading.shown.is_empty()
    {
        return Err(usage::error(
            "--one-based is for the starts in --bed and --exclude; give one, or leave it out",
        ));
    }
    Ok(())
}

/// Every file that the run may read: the sequence files, their `.fai` and `.gzi` indexes, the files
/// of intervals and genes, and the `--files-from` list.
pub fn all_files_read(common: &CommonOptions) -> Vec<PathBuf> {
    let files = &common.inputs.files;
    let indexes =
        files.iter().flat_map(|file| ["fai", "gzi"].map(|index| file.with_added_extension(index)));
    let lists = common.annotation_files().chain(&common.inputs.files_from);
    files.iter().chain(lists).cloned().chain(indexes).collect()
}
