//! The outputs that a run is asked for, and the check that its rows suit them.

use std::path::PathBuf;

use super::{Encoding, FigurePlan, Format, OutputTarget, folder::Folder};
use crate::scan::{BedFields, Description, FileSet, FormatFamily, Layout};

pub struct OutputPlan {
    pub row_target: RowTarget,
    pub encoding: Encoding,
    pub index: bool,
    /// Whether a table ends with a column for the input file.
    pub file_column: bool,
    pub track: Option<String>,
    pub sequences: Option<OutputTarget>,
    pub summary: Option<OutputTarget>,
    pub report: Option<OutputTarget>,
    /// The name that the report shows for the input, if the user chose one in place of the file
    /// names.
    pub title: Option<String>,
    /// Whether the caller reads the totals, which are otherwise kept only if a file needs them.
    pub wants_totals: bool,
}

/// Where the rows go.
pub enum RowTarget {
    File(OutputTarget),
    Folder(Folder),
    /// The rows are drawn, and not written.
    Figure(Box<FigurePlan>),
}

impl RowTarget {
    /// The files of `file_set` in the folder `path`, with names that begin with `prefix`.
    pub fn folder(path: PathBuf, prefix: String, file_set: &'static FileSet) -> Self {
        Self::Folder(Folder { path, prefix, file_set })
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::File(target) if target.is_terminal())
    }
}

impl Format {
    pub fn default_for(layout: &Layout) -> Self {
        match layout.default_format {
            FormatFamily::Features => Self::Bed,
            FormatFamily::Graph => Self::BedGraph,
            FormatFamily::Table => Self::Tsv,
        }
    }
}

/// The names that a tabix index and a CSI index of `data` would have.
pub(super) fn index_targets(data: &OutputTarget) -> Option<[OutputTarget; 2]> {
    let OutputTarget::Path(path) = data else { return None };
    Some(["tbi", "csi"].map(|extension| OutputTarget::Path(path.with_added_extension(extension))))
}

impl OutputPlan {
    /// Every file that may be written.
    pub fn targets(&self) -> Vec<OutputTarget> {
        let mut targets = match &self.row_target {
            RowTarget::File(rows) => {
                let indexes = index_targets(rows).filter(|_| self.index).into_iter().flatten();
                [rows.clone()].into_iter().chain(indexes).collect()
            }
            RowTarget::Folder(folder) => folder.targets(),
            RowTarget::Figure(figure) => vec![figure.target.clone()],
        };
        targets
            .extend([&self.sequences, &self.summary, &self.report].into_iter().flatten().cloned());
        targets
    }

    /// Whether the rows or their sequences go to a terminal.
    pub fn writes_to_terminal(&self) -> bool {
        self.row_target.is_terminal() || self.sequences.iter().any(OutputTarget::is_terminal)
    }

    /// Where the rows go, if they are GFF3.
    pub fn gff3_target(&self) -> Option<&OutputTarget> {
        let RowTarget::File(target) = &self.row_target else { return None };
        (self.encoding.format == Format::Gff3).then_some(target)
    }

    /// Whether the output says which input each row is from.
    pub fn tells_inputs_apart(&self, rows: &Description) -> bool {
        self.file_column || rows.layout.per_file.is_some()
    }

    /// Fails, with advice on what to use instead, if the format or the options do not suit the
    /// rows.
    pub fn check_suits_rows(&self, rows: &Description) -> Result<(), &'static str> {
        let Encoding { format, compressed } = self.encoding;
        let is_file =
            matches!(&self.row_target, RowTarget::File(target) if target.file().is_some());
        let layout = &rows.layout;
        Err(match format {
            _ if matches!(rows.bed_fields, BedFields::Bare(_)) && format != Format::Bed => {
                "these rows are written only as four columns of text; name the file .bed or .txt"
            }
            _ if (layout.per_file.is_some() && !format.is_table())
                || (self.file_column && !format.has_all_columns()) =>
            {
                "--per-file and --file-column are for tables; use tsv, csv or jsonl"
            }
            _ if rows.lists_genes && !format.has_all_columns() && self.report.is_none() => {
                "this format has no place for genes; use tsv, csv, jsonl or gff3, or add --report \
                 to see them there"
            }
            Format::BigBed if !layout.suits_big_bed => {
                "bigBed is for regions; for windows use bigWig (.bw)"
            }
            Format::BigWig if !layout.suits_big_wig => {
                "bigWig is for windows; for regions use bigBed (.bb)"
            }
            Format::Wig if layout.grid.is_some_and(|grid| grid.size != grid.step) => {
                "wig needs a step equal to the size; leave out --step, or use bedGraph or bigWig"
            }
            Format::Wig if layout.grid.is_none() => {
                "wig is for windows; for other rows use BED or bedGraph"
            }
            _ if (format.is_binary() || compressed) && self.row_target.is_terminal() => {
                "this output is binary; use -o FILE, or a pipe"
            }
            _ if self.track.is_some() && !format.is_text_track() && format != Format::Wig => {
                "--track is for BED, bedGraph and wig; use one of those, or leave it out"
            }
            _ if self.index && !(format.is_text_track() && compressed && is_file) => {
                "--index needs BED or bedGraph in a compressed file; use -o NAME.bed.gz or -o NAME.bedgraph.gz"
            }
            _ => return Ok(()),
        })
    }
}
