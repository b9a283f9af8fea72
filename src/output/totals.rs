//! The totals of a run. The closing line, the summary, the report and the table of files all read
//! them from here.

use serde::Serialize;

use super::{
    Extremes, RunInfo,
    assemblies::AssemblyList,
    file_totals::FileTotals,
    statistics::{BaseTotals, Statistics},
};
use crate::{
    scan::{Background, Description, RowChunk},
    sequence::{Batch, DomainClass, Region},
};

#[derive(Default)]
pub struct RunTotals {
    /// Its coverage, its genes and its longest row need each row in order, so they are known only
    /// if there is a summary or a report.
    pub all: Statistics,
    /// The sum of the rows' lengths, if they have a coverage worth stating.
    pub row_bases: u64,
    pub classes: ClassTotals,
    pub strata: Vec<StratumTotal>,
    /// Set if the run has one row for each file.
    pub files: Option<FileTotals>,
    /// Set if the run is of one assembly.
    pub background: Option<Background>,
    /// If it is of several, the least and the greatest of their backgrounds, as percentages.
    pub background_range: Option<[f64; 2]>,
    /// Their totals. They are known only once a summary or a report is being finished.
    pub assemblies: Option<AssemblyList>,
    /// Set if the rows hold a running total.
    pub longest_record: Option<RecordExtremes<String>>,
    /// Whether the latest call to `add_extremes` was for rows of `longest_record`.
    is_in_longest_record: bool,
    /// Whether the reader skipped bases outside the measured intervals. If so, these totals do not
    /// describe the whole input.
    pub has_skipped_bases: bool,
}

pub type ClassTotals = [ClassTotal; DomainClass::ALL.len()];

#[derive(Clone, Copy, Default)]
pub struct ClassTotal {
    pub rows: u64,
    /// The counted bases of its rows, and of those that were left out because of their class.
    pub bases: u64,
    pub left_out_bases: u64,
}

#[derive(Serialize)]
pub struct StratumTotal {
    pub name: &'static str,
    pub regions: u64,
    pub bases_covered: u64,
}

/// The extremes of a running total in some rows of one record.
pub struct RecordExtremes<Name> {
    pub name: Name,
    pub extremes: Option<Extremes>,
    length: u64,
    is_start_of_record: bool,
}

impl<'a> RecordExtremes<&'a str> {
    /// One for each section of `chunk`, or none if its rows hold no running total.
    pub(super) fn of(chunk: &RowChunk<'a>, description: &Description) -> Vec<Self> {
        let Some(column) = description.running_total() else { return Vec::new() };
        let each = chunk.iter().map(|(section, rows)| Self {
            name: section.name,
            extremes: Extremes::of(rows, column),
            length: section.scanned_bases(),
            is_start_of_record: section.is_first,
        });
        each.collect()
    }
}

/// Either every row of a run has a class, or none has.
pub(super) fn add_to_classes(totals: &mut ClassTotals, rows: &[Region]) {
    for (row, class) in rows.iter().map_while(|row| Some((row, row.domain_class()?))) {
        totals[class as usize].rows += 1;
        totals[class as usize].bases += row.counted_bases();
    }
}

impl RunTotals {
    pub fn new(run: &RunInfo) -> Self {
        let names = run.description.layout.file_set.map_or(&[][..], |files| files.strata);
        let strata = names.iter().map(|&name| StratumTotal { name, regions: 0, bases_covered: 0 });
        Self { strata: strata.collect(), files: FileTotals::new(run), ..Self::default() }
    }

    pub(super) fn add_batch(&mut self, batch: &Batch) {
        self.all.bases.add(BaseTotals::of_records(batch, 0..batch.len()));
        self.files.iter_mut().for_each(|files| files.add_batch(batch));
        self.has_skipped_bases |= batch.has_skipped_bases;
    }

    /// Chunks may come in any order.
    pub(super) fn add_chunk(&mut self, chunk: &RowChunk, description: &Description) {
        let rows = &chunk.regions;
        self.all.regions += rows.len() as u64;
        if description.has_coverage {
            self.row_bases += rows.iter().map(|row| row.end - row.start).sum::<u64>();
        }
        add_to_classes(&mut self.classes, rows);
        // Either every row of a run has a stratum, or none has.
        for (row, stratum) in rows.iter().map_while(|row| Some((row, row.stratum_index()?))) {
            self.strata[stratum].regions += 1;
            self.strata[stratum].bases_covered += row.len();
        }
        for (total, bases) in self.classes.iter_mut().zip(chunk.left_out_bases) {
            total.left_out_bases += bases;
        }
        if !description.has_several_assemblies() {
            let background = chunk.sections.first().and_then(|section| section.background);
            self.background = self.background.or(background.copied());
            return;
        }
        for background in chunk.sections.iter().filter_map(|section| section.background) {
            let percent = background.gc_percent();
            let [least, most] = self.background_range.unwrap_or([percent; 2]);
            self.background_range = Some([least.min(percent), most.max(percent)]);
        }
    }

    /// Keeps only the extremes of the longest record. Sections must come in input order.
    pub(super) fn add_extremes(&mut self, section: RecordExtremes<&str>) {
        let RecordExtremes { name, extremes, length, is_start_of_record } = section;
        if is_start_of_record {
            self.is_in_longest_record =
                self.longest_record.as_ref().is_none_or(|longest| length > longest.length);
            self.longest_record.take_if(|_| self.is_in_longest_record);
        }
        if self.is_in_longest_record {
            let new =
                || RecordExtremes { name: name.into(), extremes: None, length, is_start_of_record };
            let longest = self.longest_record.get_or_insert_with(new);
            longest.extremes = Extremes::join(longest.extremes, extremes);
        }
    }

    /// The number of rows that are written.
    pub fn row_count(&self) -> u64 {
        self.files.as_ref().map_or(self.all.regions, |files| files.rows().count() as u64)
    }

    /// The background, or the range of the backgrounds, as in `50.8%` or `32.1% to 66.0%`.
    pub fn describe_background(&self) -> Option<String> {
        let range = self.background_range.or(self.background_percent().map(|it| [it; 2]))?;
        let [least, most] = range.map(|percent| format!("{percent:.1}%"));
        Some(if least == most { least } else { format!("{least} to {most}") })
    }

    pub fn background_percent(&self) -> Option<f64> {
        self.background.map(|background| background.gc_percent())
    }

    /// The totals of the rich class and of the poor class, leaving out a class whose rows the user
    /// did not ask for.
    pub fn rich_and_poor(
        &self,
        rows: &Description,
    ) -> impl Iterator<Item = (DomainClass, ClassTotal)> {
        let unusual = rows.classes.iter().filter(|&&class| class != DomainClass::Typical);
        unusual.map(|&class| (class, self.classes[class as usize]))
    }
}
