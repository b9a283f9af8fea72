//! The output formats, and how one is chosen from `--format` or from a file extension.

use std::{path::Path, str::FromStr};

use super::OutputTarget;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Bed,
    BedGraph,
    Csv,
    Tsv,
    JsonLines,
    Gff3,
    BigBed,
    BigWig,
    Wig,
}

impl Format {
    fn from_name(name: &str) -> Option<Self> {
        Some(match name {
            "bed" => Self::Bed,
            "bedgraph" | "bg" | "bdg" => Self::BedGraph,
            "csv" => Self::Csv,
            "tsv" => Self::Tsv,
            "jsonl" | "ndjson" => Self::JsonLines,
            "gff3" | "gff" => Self::Gff3,
            "bigbed" | "bb" => Self::BigBed,
            "bigwig" | "bw" => Self::BigWig,
            "wig" => Self::Wig,
            _ => return None,
        })
    }

    /// Whether this is a text format that genome browsers load.
    pub fn is_text_track(self) -> bool {
        matches!(self, Self::Bed | Self::BedGraph)
    }

    pub fn is_table(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv | Self::JsonLines)
    }

    /// Whether this has a place for all the columns of a table.
    pub fn has_all_columns(self) -> bool {
        self.is_table() || self == Self::Gff3
    }

    pub fn is_binary(self) -> bool {
        matches!(self, Self::BigBed | Self::BigWig)
    }
}

/// A format, and whether it is wrapped in BGZF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    pub format: Format,
    pub compressed: bool,
}

const FORMATS: &str = "bed, bedgraph, csv, tsv, jsonl, gff3, bigbed, bigwig and wig";
/// Extensions of files that gcsweep cannot write. No program could open text under such a name.
const PICTURES: [&str; 12] =
    ["png", "svg", "svgz", "pdf", "eps", "ps", "jpg", "jpeg", "gif", "tif", "tiff", "webp"];
const OTHER_BINARIES: [&str; 14] = [
    "xls", "xlsx", "ods", "docx", "pptx", "parquet", "feather", "arrow", "h5", "hdf5", "rds",
    "rdata", "pkl", "sqlite",
];

/// Removes a final `.gz` or `.bgz`, and says whether there was one.
fn strip_compression(name: &str) -> (&str, bool) {
    let stem = name.strip_suffix(".gz").or_else(|| name.strip_suffix(".bgz"));
    (stem.unwrap_or(name), stem.is_some())
}

/// The extension of `path` in lower case, without any `.gz` or `.bgz`, and whether it had that.
pub fn extension_of(path: &Path) -> (String, bool) {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let (stem, compressed) = strip_compression(&name);
    (stem.rsplit_once('.').map_or("", |(_, extension)| extension).into(), compressed)
}

/// The extension of `path`, if it promises a picture or a binary file that gcsweep cannot write.
pub fn unwritable_extension(path: &Path) -> Option<String> {
    let (extension, _) = extension_of(path);
    PICTURES.iter().chain(&OTHER_BINARIES).any(|it| *it == extension).then_some(extension)
}

/// Whether the name of `target` asks for BGZF.
pub(super) fn is_compressed(target: &OutputTarget) -> bool {
    matches!(target, OutputTarget::Path(path) if extension_of(path).1)
}

/// The extension of `path`, if it promises something that is neither FASTA nor BGZF.
pub fn extension_unlike_fasta(path: &Path) -> Option<String> {
    const OTHERS: [&str; 21] = [
        "fq", "fastq", "2bit", "gb", "gbk", "gbf", "gbff", "genbank", "embl", "gfa", "sam", "bam",
        "cram", "gtf", "json", "html", "htm", "bz2", "xz", "zst", "zip",
    ];
    let (extension, _) = extension_of(path);
    let is_other = OTHERS.contains(&&*extension) || Format::from_name(&extension).is_some();
    is_other.then_some(extension).or_else(|| unwritable_extension(path))
}

impl Encoding {
    /// Takes the format from `--format` (`requested`) if that is given, then from the extension of
    /// `path`, and otherwise uses `default`. The output is BGZF if either `--format` or `path` ends
    /// in `.gz` or `.bgz`.
    pub fn choose(
        requested: Option<Self>,
        path: Option<&Path>,
        default: Format,
    ) -> Result<Self, String> {
        let (extension, compressed) = path.map(extension_of).unwrap_or_default();
        let extension = extension.as_str();
        let compressed = compressed || requested.is_some_and(|requested| requested.compressed);
        let format = requested.map(|requested| requested.format).or(Format::from_name(extension));
        match (format, extension) {
            (_, "bz2" | "xz" | "zst" | "zip") => {
                Err(format!("output cannot be written as .{extension}; use .gz, or a pipe"))
            }
            (None, "json" | "gtf" | "html" | "htm") => Err(format!(
                "output cannot be written as .{extension}; the formats are {FORMATS}, \
                 and --summary writes JSON and --report HTML"
            )),
            (None, _) if PICTURES.contains(&extension) => Err(format!(
                "output cannot be written as .{extension}; for pictures, use --report NAME.html or \
                 `gcsweep plot`, and for a genome browser, -o NAME.bed"
            )),
            (None, _) if OTHER_BINARIES.contains(&extension) => Err(format!(
                "output cannot be written as .{extension}; for a table, use .tsv, .csv or .jsonl"
            )),
            (Some(format), _) if format.is_binary() && compressed => {
                Err("bigBed and bigWig are compressed already; leave out the .gz".into())
            }
            _ => Ok(Self { format: format.unwrap_or(default), compressed }),
        }
    }
}

impl FromStr for Encoding {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let name = name.to_lowercase();
        let (name, compressed) = strip_compression(&name);
        let format = Format::from_name(name).ok_or_else(|| format!("the formats are {FORMATS}"))?;
        Ok(Self { format, compressed })
    }
}
