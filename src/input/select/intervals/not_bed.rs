//! Recognises what people give in place of a BED file, and says what to do with each.

use super::bed::unquoted;
use crate::input::format::{
    foreign::{self, Holds},
    lines::{self, columns, is_number},
    signature::{self, Signature},
};

pub(super) use foreign::HEAD;

const GFF: (&str, &str) = ("GFF or GTF", "!/^#/ && NF > 7 {print $1, $4 - 1, $5}");
const VCF: (&str, &str) = ("VCF", "!/^#/ && NF > 3 {print $1, $2 - 1, $2 - 1 + length($4)}");
const PICARD: (&str, &str) =
    ("a Picard interval list", "!/^@/ && NF > 2 {print $1, $2 - 1, $3, $5}");
const GRANGES: (&str, &str) = ("a GRanges from R", "$2 ~ /^[0-9]/ {print $1, $2 - 1, $3}");

/// What is wrong with a file that starts with `head`, if it is of another kind altogether.
pub(super) fn by_start(head: &[u8]) -> Option<String> {
    let head = &head[..head.len().min(HEAD)];
    if head.starts_with(b"\xeb\xf2\x89\x87") {
        return Some("this is bigBed, not BED; convert it with `bigBedToBed FILE new.bed`".into());
    }
    if head.starts_with(b"\x6c\x1b\x01") {
        return Some("this is PLINK's file of genotypes, not a BED file of intervals".into());
    }
    let first = lines::split(head).next()?;
    if by_line(first).is_some() || lines::has_positions(lines::words(first)) {
        return None;
    }
    let (format, remedy) = match (foreign::recognise(head), Signature::of(head)) {
        (Some(found), _) if found.holds == Holds::Anything => (found.name, foreign::UNPACK),
        (Some(found), _) => (found.name, "give lines of a record, a start and an end"),
        (None, None) if !first.starts_with(b">") && !first.starts_with(b"@") => return None,
        _ => ("sequence", "give it as an input, and the intervals here"),
    };
    Some(format!("this is {format}, not BED; {remedy}"))
}

/// What is wrong with a file that has this line, if the line shows another format.
pub(super) fn by_line(line: &[u8]) -> Option<String> {
    let starts = |prefixes: &[&[u8]]| prefixes.iter().any(|prefix| line.starts_with(prefix));
    let is_bases = |column: &[u8]| column.iter().all(|byte| b"ACGTNacgtn".contains(byte));
    let (format, program) = match columns(line)[..] {
        _ if starts(&[b"##gff-version", b"#gtf-version"]) => GFF,
        _ if starts(&[b"##fileformat=VCF", b"#CHROM\tPOS\tID\tREF"]) => VCF,
        _ if starts(&[b"@HD\tVN:", b"@SQ\tSN:"]) => PICARD,
        _ if starts(&[b"#"]) => return None,
        _ if signature::is_feature(line) => GFF,
        [_, at, id, bases, _, _, _, _, ..]
            if is_number(at) && !is_number(id) && is_bases(bases) =>
        {
            VCF
        }
        [_, start, end, b"+" | b"-", name]
            if is_number(start) && is_number(end) && !is_number(name) =>
        {
            let advice = from_one(PICARD);
            return Some(format!("{advice}. If it does count from 0, keep only `cut -f 1-3 FILE`"));
        }
        [_, start, end, width, b"+" | b"-" | b"*" | b"\"+\"" | b"\"-\"" | b"\"*\"", ..]
            if matches!([start, end, width].map(lines::number), [Some(start), Some(end), Some(width)]
                if end.checked_sub(start) == width.checked_sub(1) && width > 0) =>
        {
            GRANGES
        }
        [only] => return in_one_column(only).map(String::from),
        _ => return None,
    };
    Some(from_one((format, program)))
}

/// What is wrong with a table whose `first` row has a row's number before its record.
pub(super) fn by_header(header: &[u8], first: &[u8]) -> Option<&'static str> {
    let [titles, cells] = [header, first].map(|line| -> Vec<_> {
        let line = line.trim_ascii();
        if line.contains(&b'\t') { columns(line) } else { lines::words(line).collect() }
    });
    let is_whole = |at: usize| cells.get(at).is_some_and(|cell| is_number(unquoted(cell)));
    let is_shifted = titles.len() + 1 == cells.len()
        || (titles.get(2).is_some_and(|title| is_start(title)) && !is_start(titles[1]));
    (is_shifted && is_whole(0) && is_whole(2) && is_whole(3)).then_some(
        "by the header, the first column numbers the rows, and BED starts with the record; save it \
         with row.names = FALSE in R, or index=False in pandas",
    )
}

fn is_start(title: &[u8]) -> bool {
    title.to_ascii_lowercase().windows(5).any(|part| part == b"start")
}

fn from_one((format, program): (&str, &str)) -> String {
    format!(
        "this is {format}, which counts from 1, and BED counts from 0; convert it with \
         `gzip -dcf FILE | awk -F '\\t' -v OFS='\\t' '{program}'`"
    )
}

fn in_one_column(line: &[u8]) -> Option<&'static str> {
    let split_by = |marks: &[u8]| -> Vec<_> {
        line.split(|byte| marks.contains(byte)).map(<[u8]>::trim_ascii).collect()
    };
    let is_position = |word: &[u8]| {
        word.iter().any(u8::is_ascii_digit)
            && word.iter().all(|byte| b"0123456789,\"".contains(byte))
    };
    let is_row = |mark| match split_by(&[mark])[..] {
        [_, start, end, ..] => is_start(start) || (is_position(start) && is_position(end)),
        _ => false,
    };
    match (lines::words(line).nth(1), &split_by(b":-")[..]) {
        (Some(second), _) if is_number(second) || second.contains(&b'=') => None,
        (None, [_, .., start, end])
            if line.contains(&b':') && is_position(start) && is_position(end) =>
        {
            Some(
                "this is a region as in chr1:101-200, which counts from 1; \
                  in BED that is the three columns chr1, 100 and 200",
            )
        }
        _ if line.starts_with(b"browser ") => None,
        _ if is_row(b';') => Some("its columns are set off by semicolons; save it with tabs"),
        _ if is_row(b',') => Some("its columns are set off by commas; save it with tabs"),
        _ => None,
    }
}
