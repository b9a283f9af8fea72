//! Recognises what people give in place of a BED file, and says what to do with each.
//!
//! Every command in these messages works as written, with the file's name for FILE.

use super::header::{ColumnOrder, Header};
use crate::annotation::columns::{Cell, Separator, whole_number};
use crate::input::{
    Advice, Line, Message, Signature,
    lines::{self, columns, is_number},
    signature,
    unsupported::{self, FormatContent},
};

/// A format that counts from 1, and an awk program that turns it into BED.
struct Conversion {
    format: &'static str,
    program: &'static str,
}

const GFF: Conversion =
    Conversion { format: "GFF or GTF", program: "!/^#/ && NF > 7 {print $1, $4 - 1, $5}" };
const VCF: Conversion = Conversion {
    format: "VCF",
    program: "!/^#/ && NF > 3 {print $1, $2 - 1, $2 - 1 + length($4)}",
};
const PICARD: Conversion = Conversion {
    format: "a Picard interval list",
    program: "!/^@/ && NF > 2 {print $1, $2 - 1, $3, $5}",
};
const GRANGES: Conversion =
    Conversion { format: "a GRanges from R", program: "$2 ~ /^[0-9]/ {print $1, $2 - 1, $3}" };

impl Conversion {
    fn advice(&self) -> String {
        let Self { format, program } = self;
        format!(
            "this is {format}, which counts from 1, and BED counts from 0; convert it with \
             `gzip -dcf FILE | awk -F '\\t' -v OFS='\\t' '{program}'`"
        )
    }
}

/// What is wrong with a file that starts with `head`, if it is not a table at all.
pub(super) fn recognise_file(head: &[u8]) -> Option<String> {
    if head.starts_with(b"\xeb\xf2\x89\x87") {
        return Some("this is bigBed, not BED; convert it with `bigBedToBed FILE new.bed`".into());
    }
    if head.starts_with(b"\x6c\x1b\x01") {
        return Some("this is PLINK's file of genotypes, not a BED file of intervals".into());
    }
    let first = lines::non_blank_lines(head).next()?;
    let is_row = |separator: Separator| {
        lines::has_positions(separator.split(first).iter().map(|cell| &cell[..]))
    };
    if recognise_line(first, false).is_some()
        || lines::has_positions(lines::words(first))
        || is_row(Separator::detect(first, 1))
    {
        return None;
    }
    let (format, remedy) = match (unsupported::recognise(head), Signature::of(head)) {
        (Some(found), _) if found.holds == FormatContent::Anything => {
            (found.name, unsupported::UNPACK_REMEDY)
        }
        (Some(found), _) => (found.name, "give lines of a record, a start and an end"),
        (None, None) if !first.starts_with(b">") && !first.starts_with(b"@") => return None,
        _ => ("sequence", "give it as an input, and the intervals here"),
    };
    Some(format!("this is {format}, not BED; {remedy}"))
}

/// Returns an error message if `line` shows that the file is in another format than BED. If the
/// starts are `one_based`, formats that differ from BED only by counting from 1 are accepted.
pub(super) fn recognise_line(line: &[u8], one_based: bool) -> Option<Message> {
    let line = line.trim_ascii();
    let starts = |prefixes: &[&[u8]]| prefixes.iter().any(|prefix| line.starts_with(prefix));
    let is_bases = |column: &[u8]| column.iter().all(|byte| b"ACGTNacgtn".contains(byte));
    let cause = match columns(line)[..] {
        _ if starts(&[b"##gff-version", b"#gtf-version"]) => {
            return Some(Message::new(GFF.advice(), Advice::ReadAsAnnotation));
        }
        _ if starts(&[b"##fileformat=VCF", b"#CHROM\tPOS\tID\tREF"]) => VCF.advice(),
        _ if starts(&[b"@HD\tVN:", b"@SQ\tSN:"]) => PICARD.advice(),
        _ if starts(&[b"#"]) => return None,
        _ if signature::is_gff_line(line) => {
            return Some(Message::new(GFF.advice(), Advice::ReadAsAnnotation));
        }
        [_, position, id, bases, _, _, _, _, ..]
            if is_number(position) && !is_number(id) && is_bases(bases) =>
        {
            VCF.advice()
        }
        [_, start, end, b"+" | b"-", name]
            if !one_based && is_number(start) && is_number(end) && !is_number(name) =>
        {
            format!("{}. If it does count from 0, keep only `cut -f 1-3 FILE`", PICARD.advice())
        }
        [_, start, end, width, b"+" | b"-" | b"*" | b"\"+\"" | b"\"-\"" | b"\"*\"", ..]
            if !one_based && is_inclusive_width(start, end, width) =>
        {
            return Some(Message::new(GRANGES.advice(), Advice::OneBasedInstead));
        }
        [only] if is_locus_line(only) => {
            "this is a region as in chr1:101-200, which counts from 1; \
                                     in BED that is the three columns chr1, 100 and 200"
                .into()
        }
        _ => return None,
    };
    Some(cause.into())
}

fn is_inclusive_width(start: &[u8], end: &[u8], width: &[u8]) -> bool {
    match [start, end, width].map(lines::parse_digits) {
        [Some(start), Some(end), Some(width @ 1..)] => end.checked_sub(start) == Some(width - 1),
        _ => false,
    }
}

fn is_locus_line(line: &[u8]) -> bool {
    let Some(colon) = line.iter().rposition(|&byte| byte == b':') else { return false };
    let range = &line[colon + 1..];
    let range = range.strip_suffix(b"\"").unwrap_or(range);
    let positions: Vec<_> = range.split(|&byte| byte == b'-').map(whole_number).collect();
    let is_one_column = lines::words(line).nth(1).is_none() && !line[..colon].contains(&b',');
    is_one_column && matches!(positions[..], [Some(_), Some(_)])
}

/// The first row of a table, and what stands above it.
pub(super) struct FirstRow<'a> {
    pub line: Line<'a>,
    pub separator: Separator,
    pub header: Option<&'a Header>,
    /// Whether its first three columns are a valid interval.
    pub parses_as_bed: bool,
}

/// The order of HOMER's and SAF's columns.
const NAME_FIRST: ColumnOrder = ColumnOrder { name: Some(0), record: 1, start: 2, end: 3 };
const NUMBER_FIRST: ColumnOrder = ColumnOrder { name: None, ..NAME_FIRST };

impl FirstRow<'_> {
    /// What is wrong with the table, if its columns are in another order than BED's.
    pub fn recognise_order(&self) -> Option<Message> {
        let cells = self.separator.split(self.line.bytes.trim_ascii());
        let by_header = self.header.and_then(|header| self.recognise_header(header, &cells));
        if by_header.is_some() || self.parses_as_bed || !has_positions(&cells, NAME_FIRST) {
            return by_header;
        }
        let has_strand = matches!(cells.get(4).map(|cell| &cell[..]), Some(b"+" | b"-" | b"."));
        if whole_number(&cells[1]).is_some() && !has_strand {
            // The second column is a number too, so this could be a line of BED with a faulty
            // position and a numeric name. Advice about the order of columns might mislead.
            None
        } else if whole_number(&cells[0]).is_some() && !has_strand {
            Some(
                format!(
                    "the first column is a number, such as UCSC's bin, and BED starts with the \
                 record; convert it with {}",
                    self.conversion_command(NUMBER_FIRST, "")
                )
                .into(),
            )
        } else if has_strand {
            Some(self.one_based_advice("a HOMER peak file or SAF").into())
        } else {
            None
        }
    }

    fn recognise_header(&self, header: &Header, cells: &[Cell]) -> Option<Message> {
        let first_title = header.title(0);
        let is_homer = first_title.starts_with("peakid") || first_title.starts_with("name (cmd");
        let is_saf = first_title == "geneid" && header.title(4) == "strand";
        let is_ucsc = first_title == "bin";
        if (is_homer || is_saf) && header.title(2) == "start" && header.title(3) == "end" {
            let format = if is_homer { "a HOMER peak file" } else { "SAF, featureCounts' format" };
            return Some(self.one_based_advice(format).into());
        }
        if !is_ucsc && header.shows_row_numbers(cells) {
            return Some(
                "by the header, the first column numbers the rows, and BED starts with the \
                 record; save it with row.names = FALSE in R, or index=False in pandas"
                    .into(),
            );
        }
        if self.parses_as_bed && header.contradicts_bed() && header.column_order().is_none() {
            let [start, end] = [header.title(1), header.title(2)];
            return Some(Message::from(format!(
                "the header calls the first columns '{first_title}', '{start}' and '{end}', and \
                 those of BED are a record, a start and an end; save these three first"
            )));
        }
        let order = header.column_order().filter(|&order| has_positions(cells, order))?;
        let is_bed_order = (order.record, order.start, order.end) == (0, 1, 2);
        let command = self.conversion_command(order, "");
        if is_ucsc {
            Some(
                format!(
                    "this is a UCSC table, whose first column is its bin and not the record; \
                 convert it with {command}"
                )
                .into(),
            )
        } else if !is_bed_order && (!self.parses_as_bed || header.contradicts_bed()) {
            let cause = format!(
                "by the header, the record, start and end are columns {}, {} and {}, and BED has \
                 them first; reorder them with {command}",
                order.record + 1,
                order.start + 1,
                order.end + 1
            );
            Some(Message::new(cause, Advice::MaybeOneBasedToo))
        } else {
            None
        }
    }

    /// A shell command that converts this table to BED, given that its columns are in BED's order
    /// and its starts count from 1.
    pub fn one_based_conversion(&self) -> String {
        let name = self.header.and_then(Header::column_order).and_then(|order| order.name);
        self.conversion_command(ColumnOrder { record: 0, start: 1, end: 2, name }, " - 1")
    }

    fn one_based_advice(&self, format: &str) -> String {
        format!(
            "this is {format}, which has the name first and counts from 1; convert it to BED \
             with {}",
            self.conversion_command(NAME_FIRST, " - 1")
        )
    }

    /// A shell command that writes this row and the later ones as BED. `shift` is awk text to put
    /// after the start: `" - 1"` to subtract 1, or nothing.
    fn conversion_command(&self, order: ColumnOrder, shift: &str) -> String {
        let split = match self.separator.delimiter() {
            // The first awk turns each delimiter that is not between quotes into a tab.
            Some(delimiter) => format!(
                "tr -d '\\r' | awk -F '\"' -v OFS= '{{for (i = 1; i <= NF; i += 2) \
                 gsub(/{}/, \"\\t\", $i); $1 = $1; print}}' | awk -F '\\t'",
                char::from(delimiter)
            ),
            None if self.line.bytes.contains(&b'\t') => "tr -d '\\r\"' | awk -F '\\t'".into(),
            None => "tr -d '\\r\"' | awk".into(),
        };
        let name = order.name.map_or(String::new(), |name| format!(", ${}", name + 1));
        format!(
            "`gzip -dcf FILE | {split} -v OFS='\\t' \
             'NR >= {} && NF && !/^#/ {{print ${}, ${}{shift}, ${}{name}}}'`",
            self.line.number,
            order.record + 1,
            order.start + 1,
            order.end + 1
        )
    }
}

fn has_positions(cells: &[Cell], order: ColumnOrder) -> bool {
    let is_position = |cell: &Cell| whole_number(cell).is_some();
    [order.start, order.end].iter().all(|&column| cells.get(column).is_some_and(is_position))
}
