//! How a command's rows lie on the genome, stated as the plain properties that the outputs need.

use super::filter::GcFilter;
use crate::input::Intervals;

/// The shape of a command's rows, and which outputs suit them. Each command picks one of the
/// constructors, and each output reads only the fields that concern it.
#[derive(Clone)]
pub(crate) struct Layout {
    /// What to write if the user names no format.
    pub default_format: FormatFamily,
    /// Whether the rows make sense as the features of a bigBed.
    pub suits_big_bed: bool,
    /// Whether the rows make sense as the graph of a bigWig.
    pub suits_big_wig: bool,
    /// Set if the rows are windows.
    pub grid: Option<WindowGrid>,
    /// Set if each row measures one of these intervals, which the user gave. The rows may then
    /// overlap, and tables keep the order in which the intervals were given.
    pub intervals: Option<Intervals>,
    /// Whether tables have a `name` column. It is empty unless `intervals` give names.
    pub has_name_column: bool,
    /// Set if the rows fall into named groups, called strata, each of which is written to its own
    /// file.
    pub file_set: Option<&'static FileSet>,
    /// Whether each row is a whole record, so that a plot of GC against length is of use.
    pub is_whole_record: bool,
    /// Set if the records of each input are added up into one row.
    pub per_file: Option<FileRows>,
    /// Whether the report draws the rows in a strip under each record's GC plot. It is false where
    /// the rows cover the whole record, since the strip would be one solid bar.
    pub has_region_track: bool,
}

/// Which records are added up for each file, and which files then have a row.
#[derive(Clone, Copy)]
pub(crate) struct FileRows {
    /// Records with fewer counted bases are left out.
    pub min_record_length: u64,
    pub filter: GcFilter,
}

/// The sort of format that is written when the user names none: BED, bedGraph or TSV.
#[derive(Clone, Copy)]
pub(crate) enum FormatFamily {
    Features,
    Graph,
    Table,
}

#[derive(Clone, Copy)]
pub(crate) struct WindowGrid {
    pub size: u64,
    pub step: u64,
}

/// The files of a run that writes a folder. There is a BED file for each stratum (a named group of
/// rows), and a *list file*, which gives the label and the file name of each stratum.
pub(crate) struct FileSet {
    /// The word for a stratum in the headings of the report, such as "Band".
    pub stratum_heading: &'static str,
    /// The names of the strata. The rows of one stratum do not overlap.
    pub strata: &'static [&'static str],
    /// The text that follows a stratum's name, both in its file name and in its label in the list
    /// file.
    pub stratum_suffix: &'static str,
    /// The name of the list file is the user's prefix followed by this text.
    pub list_file_suffix: &'static str,
    /// A sentence for the report, on how the strata relate to each other.
    pub note: &'static str,
}

impl Default for Layout {
    /// Regions that lie wherever they were found, without overlap.
    fn default() -> Self {
        Self {
            default_format: FormatFamily::Features,
            suits_big_bed: true,
            suits_big_wig: false,
            grid: None,
            intervals: None,
            has_name_column: false,
            file_set: None,
            is_whole_record: false,
            per_file: None,
            has_region_track: true,
        }
    }
}

impl Layout {
    /// Regions that follow each other without overlap, and so can also be drawn as a graph.
    pub(super) fn of_adjacent_regions() -> Self {
        Self { suits_big_wig: true, has_region_track: false, ..Self::default() }
    }

    pub(super) fn of_windows(size: u64, step: u64) -> Self {
        Self {
            default_format: FormatFamily::Graph,
            suits_big_bed: false,
            grid: Some(WindowGrid { size, step }),
            ..Self::of_adjacent_regions()
        }
    }

    pub(super) fn whole_records() -> Self {
        Self {
            default_format: FormatFamily::Table,
            has_name_column: true,
            is_whole_record: true,
            ..Self::of_adjacent_regions()
        }
    }

    pub(super) fn of_given_intervals(intervals: &Intervals) -> Self {
        Self {
            default_format: FormatFamily::Table,
            suits_big_wig: true,
            intervals: Some(intervals.clone()),
            has_name_column: true,
            ..Self::default()
        }
    }

    pub(super) fn of_file_set(file_set: &'static FileSet) -> Self {
        Self { file_set: Some(file_set), has_region_track: false, ..Self::default() }
    }
}
