//! Finds the first record and its format, past comments and a title but never past sequence.

use super::{foreign, lines, signature::Signature};
use crate::input::{decode::text::Text, fault::Fault, names::Notes};

pub(crate) const MAX_TITLE_LINES: usize = 5;

pub(crate) enum Kind {
    Fasta,
    Fastq,
    Other(Signature),
    Empty,
}

/// Leaves `text` at the first header, or at the first line of another format.
pub(crate) fn skip(text: &mut Text, notes: &mut Notes) -> Result<Kind, Fault> {
    let head = head_of(text)?;
    if let Some(found) = foreign::recognise(head) {
        let (name, remedy) = (found.name, found.remedy);
        return Err(Fault::new(format!("this is {name}, which gcsweep does not read; {remedy}")));
    }
    // These are known by a line that would otherwise be passed over, or by no line at all.
    match Signature::of(head) {
        Some(Signature::Gff) if !head.trim_ascii_start().starts_with(b"#") && is_title(head) => {}
        Some(Signature::Gfa) | None => {}
        Some(signature) => return Ok(Kind::Other(signature)),
    }
    let (mut first_title, mut hidden_header, mut is_bed) = (None, None, false);
    for titles in 0.. {
        match text.skip_filler(drop)? {
            Some(b'>') => return Ok(Kind::Fasta),
            Some(b'@') => return Ok(Kind::Fastq),
            None if titles == 0 => return Ok(Kind::Empty),
            None => break,
            Some(_) => {}
        }
        let (line, head) = (text.line(), head_of(text)?);
        match Signature::of(head) {
            Some(Signature::TwoBit) | None => {}
            Some(_) if is_title(head) => {}
            Some(signature) => return Ok(Kind::Other(signature)),
        }
        if titles == MAX_TITLE_LINES {
            break;
        }
        first_title.get_or_insert(line);
        let title = lines::split(head).next().unwrap_or_default();
        if let Some(cause) = why_not_a_title(title) {
            return Err(match hidden_header.filter(|_| looks_like_sequence(title)) {
                Some(line) => Fault::on_line(
                    line,
                    "a header must start with its '>'; delete what stands before it, on every header",
                ),
                None => Fault::on_line(line, cause),
            });
        }
        hidden_header = title.contains(&b'>').then_some(line);
        is_bed |= lines::has_positions(lines::words(title));
        text.read_line(&mut Vec::new())?;
        notes.titles.add(|| format!("line {line}"));
    }
    let hint = if is_bed { "; intervals in BED go after --bed" } else { "" };
    Err(Fault::on_line(
        first_title.unwrap_or(1),
        format!(
            "this is not FASTA or FASTQ, nor 2bit, GFA, GenBank, EMBL or GFF3: \
             a header starting with '>' or '@' was expected{hint}"
        ),
    ))
}

fn head_of(text: &mut Text) -> Result<&[u8], Fault> {
    let head = text.peek(foreign::HEAD)?;
    Ok(&head[..head.len().min(foreign::HEAD)])
}

/// Whether the first line stands close above a header, whatever format it resembles.
fn is_title(head: &[u8]) -> bool {
    let lines = lines::split(head).filter(|line| !matches!(line, [b'#' | b';', ..]));
    lines.take(MAX_TITLE_LINES + 1).any(|line| matches!(line, [b'>' | b'@', ..]))
}

fn why_not_a_title(line: &[u8]) -> Option<&'static str> {
    if line.iter().any(|&byte| byte.is_ascii_control() && !b"\t\x1b".contains(&byte)) {
        Some(
            "this is binary data in no format that gcsweep reads; if it holds sequence, export that \
             as FASTA or GenBank. Only to search the raw bits of a file, use --input-format bytes",
        )
    } else if count(line, b"01 \t") == line.len() && line.len() >= 8 {
        Some("these are bits, not FASTA or FASTQ; use --input-format bits")
    } else if is_row(line) && looks_like_sequence(line) {
        Some(
            "this is a table or an alignment, not FASTA or FASTQ; give each sequence under a '>name' line",
        )
    } else if looks_like_sequence(line) {
        Some("this is bare sequence with no header; put a line such as '>name' above it")
    } else {
        None
    }
}

/// Whether the first column is a name, which a header put above it would not make sequence.
fn is_row(line: &[u8]) -> bool {
    let line = line.trim_ascii();
    let first = line.split(|byte| b"\t,; ".contains(byte)).next().unwrap_or(line);
    let is_name = first.iter().any(u8::is_ascii_digit) || !looks_like_sequence(first);
    first.len() < line.len() && is_name && !lines::is_number(first)
}

pub(crate) fn looks_like_sequence(line: &[u8]) -> bool {
    let letters = line.iter().filter(|byte| byte.is_ascii_alphabetic()).count();
    let mostly_bases = letters > 0 && 10 * count(line, b"ACGTUNacgtun") >= 9 * letters;
    let one_long_word = letters >= 25 && letters + count(line, b"-.*") == line.len();
    mostly_bases || one_long_word
}

fn count(line: &[u8], wanted: &[u8]) -> usize {
    line.iter().filter(|byte| wanted.contains(byte)).count()
}
