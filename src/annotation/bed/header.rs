//! What the titles of a table's columns say about it.

use crate::annotation::columns::{Cell, Separator, whole_number};
use crate::input::lines::decode_name;

pub(super) struct Header {
    pub line_number: u64,
    /// In lower case, and without the `#` that may begin the line.
    titles: Vec<String>,
}

/// Which columns hold the parts of an interval, counted from 0.
#[derive(Clone, Copy)]
pub(super) struct ColumnOrder {
    pub record: usize,
    pub start: usize,
    pub end: usize,
    pub name: Option<usize>,
}

impl Header {
    pub fn parse(line: &[u8], line_number: u64) -> Self {
        // Only the end of the line is trimmed. pandas leaves the first title empty, so removing a
        // tab at the start would shift the other titles by one column.
        let line = line.trim_ascii_end();
        let line = line.strip_prefix(b"#").unwrap_or(line);
        let cells = Separator::detect(line, 1).split(line);
        let title = |cell: &Cell| decode_name(cell).trim_start_matches('#').to_lowercase();
        Self { line_number, titles: cells.iter().map(title).collect() }
    }

    pub fn title(&self, column: usize) -> &str {
        self.titles.get(column).map_or("", String::as_str)
    }

    fn find_column(&self, is_wanted: impl Fn(&str) -> bool) -> Option<usize> {
        self.titles.iter().position(|title| is_wanted(title))
    }

    /// Where the titles put the record, the start and the end, if they name all three.
    pub fn column_order(&self) -> Option<ColumnOrder> {
        let start = self.find_column(is_start_title)?;
        // Several titles may contain "end", so prefer the column right after the start.
        let end = Some(start + 1).filter(|&next| is_end_title(self.title(next)));
        let end = end
            .or_else(|| self.find_column(|title| is_end_title(title) && !is_start_title(title)))?;
        // A title such as `source_seq` is likelier to be the record than one such as `seq_name`.
        let ends_in_record = |title: &String| title.rsplit('_').take(1).any(is_record_title);
        let record = self.titles[..start].iter().position(ends_in_record);
        let record = record.or_else(|| self.find_column(is_record_title))?;
        Some(ColumnOrder { record, start, end, name: self.find_column(is_name_title) })
    }

    /// Whether the titles rule out reading the first three columns as BED, even if they parse.
    pub fn contradicts_bed(&self) -> bool {
        let is_start_displaced = is_start_title(self.title(2)) && !is_start_title(self.title(1));
        let is_record_displaced =
            is_name_title(self.title(0)) && self.find_column(is_record_title).is_some();
        is_start_displaced || is_record_displaced || is_length_title(self.title(2))
    }

    /// Whether the first column holds row numbers, as R and pandas write by default. `cells` is the
    /// first row of data.
    pub fn shows_row_numbers(&self, cells: &[Cell]) -> bool {
        let is_whole = |column: usize| cells.get(column).and_then(|it| whole_number(it)).is_some();
        let lacks_first_title = self.titles.len() + 1 == cells.len();
        let has_shifted_titles = is_start_title(self.title(2))
            && !is_start_title(self.title(1))
            && !is_name_title(self.title(0));
        (lacks_first_title || has_shifted_titles) && [0, 2, 3].into_iter().all(is_whole)
    }

    /// The program that writes these titles, if it is one that counts from 1.
    pub fn one_based_source(&self) -> Option<&'static str> {
        let titles: Vec<_> = self.titles.iter().map(String::as_str).collect();
        Some(match titles[..] {
            [_, start, ..] if start.ends_with("start (bp)") || start.ends_with("start..bp.") => {
                "BioMart"
            }
            ["chromosome/scaffold name" | "chromosome.scaffold.name", ..] => "BioMart",
            ["chromosome_name", ..] | [_, "exon_chrom_start" | "seq_region_start", ..] => "Ensembl",
            ["seqnames" | "space", "start", "end", ..] => "Bioconductor's GRanges",
            [_, _, _, "length", "abs_summit" | "summit" | "pileup", ..] => "MACS",
            ["rname", "startpos", "endpos", ..] => "samtools coverage",
            [_, "sstart", "send", ..] | [_, "qstart", "qend", ..] if is_blast_id(titles[0]) => {
                "BLAST"
            }
            ["chr", "start", "end", "ref", "alt", ..] => "ANNOVAR",
            ["chr", "start", "end", "strand", "pvalue", "qvalue", "meth.diff", ..]
            | ["chr", "start", "end", "strand", "coverage" | "coverage1", "numcs" | "numcs1", ..] => {
                "methylKit"
            }
            [_, "loc.start", "loc.end", ..] => "DNAcopy",
            ["chromosome", "start_position", "end_position", ..] => "a mutation table (MAF)",
            _ => return None,
        })
    }
}

fn is_blast_id(title: &str) -> bool {
    ["qseqid", "sseqid", "qacc", "sacc", "qaccver", "saccver"].contains(&title)
}

fn is_start_title(title: &str) -> bool {
    title.contains("start") || title.contains("begin")
}

fn is_end_title(title: &str) -> bool {
    title.contains("end") || title.contains("stop")
}

pub(super) fn is_length_title(title: &str) -> bool {
    ["length", "len", "width", "size"].contains(&title)
}

fn is_record_title(title: &str) -> bool {
    let starts = ["chr", "seq", "contig", "scaffold", "genoname", "rname"];
    starts.iter().any(|start| title.starts_with(start))
        && !is_start_title(title)
        && !is_end_title(title)
}

fn is_name_title(title: &str) -> bool {
    let names = ["name", "gene", "geneid", "gene_id", "gene_name", "gene name", "gene stable id"];
    names.contains(&title) || title == "symbol" || title.starts_with("peak")
}
