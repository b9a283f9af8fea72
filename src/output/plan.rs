//! What a run is asked to write, and whether its rows can be written so.

use std::path::PathBuf;

use super::{Encoding, Format, Target, layers::Folder};
use crate::scan::{Description, Label, Layout};

pub struct Plan {
    pub place: Place,
    pub encoding: Encoding,
    pub index: bool,
    pub track: Option<String>,
    pub summary: Option<Target>,
    pub report: Option<Target>,
    /// What the report calls the input.
    pub title: Option<String>,
}

/// Where the rows go.
pub enum Place {
    File(Target),
    Folder(Folder),
}

impl Place {
    /// A file for each of `layers` in `path`, with names that begin with `prefix`.
    pub fn folder(path: PathBuf, prefix: String, layers: &'static [&'static str]) -> Self {
        Self::Folder(Folder { path, prefix, layers })
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::File(target) if target.is_terminal())
    }
}

impl Format {
    pub fn default_for(layout: &Layout) -> Self {
        match layout {
            Layout::Scattered | Layout::Layered(_) => Self::Bed,
            Layout::Tiled { .. } => Self::BedGraph,
            Layout::Whole | Layout::Listed(_) => Self::Tsv,
        }
    }
}

/// The tabix and CSI files that would stand beside `data`.
pub(super) fn index_targets(data: &Target) -> Option<[Target; 2]> {
    let Target::Path(path) = data else { return None };
    Some(["tbi", "csi"].map(|extension| Target::Path(path.with_added_extension(extension))))
}

impl Plan {
    /// Every file that may be written.
    pub fn targets(&self) -> Vec<Target> {
        let mut targets = match &self.place {
            Place::File(rows) => {
                let indexes = index_targets(rows).filter(|_| self.index).into_iter().flatten();
                [rows.clone()].into_iter().chain(indexes).collect()
            }
            Place::Folder(folder) => folder.targets(),
        };
        targets.extend([&self.summary, &self.report].into_iter().flatten().cloned());
        targets
    }

    /// Fails with what to use instead, if this cannot be done with such rows.
    pub fn check(&self, rows: &Description) -> Result<(), &'static str> {
        let Encoding { format, compressed } = self.encoding;
        let is_file = matches!(&self.place, Place::File(target) if target.file().is_some());
        Err(match (format, &rows.layout) {
            (_, _) if matches!(rows.label, Label::Bare(_)) && format != Format::Bed => {
                "these rows are written only as four columns of text; name the file .bed or .txt"
            }
            (Format::BigBed, Layout::Tiled { .. }) => {
                "bigBed is for regions; for windows use bigWig (.bw)"
            }
            (Format::BigWig, Layout::Scattered) => {
                "bigWig is for windows; for regions use bigBed (.bb)"
            }
            (Format::Wig, Layout::Tiled { size, step }) if size != step => {
                "wig needs a step equal to the size; leave out --step, or use bedGraph or bigWig"
            }
            (Format::Wig, layout) if !matches!(layout, Layout::Tiled { .. }) => {
                "wig is for windows; for other rows use BED or bedGraph"
            }
            _ if (format.is_binary() || compressed) && self.place.is_terminal() => {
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
