//! Reads the files of `--bed`, `--gff`, `--exclude`, `--show` and `--annotation`, and says how
//! they were read.

use std::{ops::Range, path::PathBuf};

use super::{
    options::{CommonOptions, InputOptions, input},
    warn,
};
use crate::{
    Annotation, BedOptions, GroupBy, Intervals, ScanError,
    input::AnnotationBuilder,
    scan::{Description, Setting},
};

pub struct IntervalFiles {
    /// The intervals of `--bed` or `--gff`.
    pub listed: Option<Intervals>,
    pub excluded: Option<Intervals>,
    pub shown: Vec<Intervals>,
    pub annotation: Option<Annotation>,
}

impl IntervalFiles {
    /// An empty list in place of each file, so that usage can be checked before any is read.
    pub fn placeholders(
        CommonOptions { reading, contents, .. }: &CommonOptions,
    ) -> Result<Self, ScanError> {
        let empty = Intervals::new(std::iter::empty::<(&str, Range<u64>, &str)>())?;
        let is_listed = reading.bed.is_some() || reading.gff.is_some();
        Ok(Self {
            listed: is_listed.then(|| empty.clone()),
            excluded: reading.exclude.as_ref().map(|_| empty),
            shown: Vec::new(),
            annotation: contents
                .annotation
                .as_ref()
                .map(|_| AnnotationBuilder::default().finish("", Vec::new())),
        })
    }

    pub fn read(
        CommonOptions { reading, contents, .. }: &CommonOptions,
    ) -> Result<Self, ScanError> {
        let InputOptions { one_based, clip, .. } = *reading;
        let read = |path: &PathBuf, split| {
            Intervals::read_bed(input(path), BedOptions { one_based, split, clip })
        };
        let read_bed =
            |path: &Option<PathBuf>, split| path.as_ref().map(|it| read(it, split)).transpose();
        let listed = match &reading.gff {
            Some((path, options)) => Some(Intervals::read_gff(input(path), options)?),
            None => read_bed(&reading.bed, reading.split)?,
        };
        let excluded = read_bed(&reading.exclude, false)?;
        if one_based && reading.bed.is_some() && excluded.is_some() {
            warn(
                "--one-based applies to both --bed and --exclude; if one of them counts from 0, \
                 leave it out and subtract 1 from the starts of the other",
            );
        }
        let annotation =
            contents.annotation.as_deref().map(input).map(Annotation::read).transpose()?;
        let shown = reading.shown.iter().map(|path| read(path, false)).collect::<Result<_, _>>()?;
        Ok(Self { listed, excluded, shown, annotation })
    }

    /// Adds to `description` the files, and those of their options that were given.
    pub fn add_settings(&self, reading: &InputOptions, description: &mut Description) {
        let file = |key, intervals: &Option<Intervals>| {
            Some((key, Setting::Text(intervals.as_ref()?.file().into())))
        };
        let flag = |key, is_set: bool| is_set.then_some((key, Setting::Flag(true)));
        let (format, of_format) = match &reading.gff {
            None => ("bed", [flag("one_based", reading.one_based), flag("split", reading.split)]),
            Some((_, gff)) => {
                let group_by = match &gff.group_by {
                    GroupBy::Gene => None,
                    GroupBy::Attribute(key) => Some(key.as_str()),
                    GroupBy::Line => Some("line"),
                };
                let features = ("feature", Setting::Texts(gff.features.clone()));
                let group_by = group_by.map(|name| ("group_by", Setting::Text(name.into())));
                ("gff", [(!gff.features.is_empty()).then_some(features), group_by])
            }
        };
        let files = [file(format, &self.listed), file("exclude", &self.excluded)];
        let flags = [flag("clip", reading.clip), flag("ignore_missing", reading.ignore_missing)];
        description.settings.extend([files, of_format, flags].into_iter().flatten().flatten());
        if self.excluded.is_some() {
            description.sentence += " Excluded bases count as gaps.";
        }
    }
}
