//! Finds the first record of an input and its format. Comments and a few title lines may come
//! before that record, but a line that looks like sequence is never skipped.

use super::{fastg, flat, lines, signature::Signature, unsupported};
use crate::input::{Advice, InputError, Message, TextReader, warnings::WarningCounts};

pub(crate) const MAX_TITLE_LINES: usize = 5;

pub(crate) enum Format {
    Fasta,
    Fastg,
    Fastq,
    Other(Signature),
    Empty,
}

/// Leaves `text` at the first header, or at the first line of another format.
pub(crate) fn find_format(
    text: &mut TextReader,
    warnings: &mut WarningCounts,
) -> Result<Format, InputError> {
    let head = peek_head(text)?;
    if let Some(found) = unsupported::recognise(head) {
        let cause =
            format!("this is {}, which gcsweep does not read; {}", found.name, found.remedy);
        return Err(InputError::new(cause));
    }
    // The first bytes are checked before the loop below skips anything, because 2bit has no lines,
    // and GFF3 starts with `##gff-version`, which the loop would skip as a comment.
    match Signature::of(head) {
        Some(Signature::Gff)
            if !head.trim_ascii_start().starts_with(b"#") && starts_with_title(head) => {}
        Some(Signature::Gfa) | None => {}
        Some(signature) => return Ok(Format::Other(signature)),
    }
    let mut first_title_line = None;
    // The number of the previous line, if that line has a `>` that is not at its start.
    let mut misplaced_header_line = None;
    let mut may_be_bed = false;
    for titles in 0.. {
        match text.skip_blanks_and_comments(drop)? {
            Some(b'>') if fastg::is_edge_header(&peek_head(text)?[1..]) => {
                return Ok(Format::Fastg);
            }
            Some(b'>') => return Ok(Format::Fasta),
            Some(b'@') => return Ok(Format::Fastq),
            None if titles == 0 => return Ok(Format::Empty),
            None => break,
            Some(_) => {}
        }
        let line = text.line();
        let head = peek_head(text)?;
        match Signature::of(head) {
            Some(Signature::TwoBit) | None => {}
            Some(_) if starts_with_title(head) => {}
            Some(signature) => return Ok(Format::Other(signature)),
        }
        if titles == MAX_TITLE_LINES {
            break;
        }
        first_title_line.get_or_insert(line);
        let title = lines::non_blank_lines(head).next().unwrap_or_default();
        if let Some(cause) = flat::hidden_keyword(title).filter(|_| !starts_with_title(head)) {
            return Err(InputError::on_line(line, cause));
        }
        if let Some(cause) = diagnose_headerless_text(title) {
            return Err(match misplaced_header_line.filter(|_| looks_like_sequence(title)) {
                Some(line) => InputError::on_line(
                    line,
                    "a header must start with its '>'; delete what stands before it, on every header",
                ),
                None => InputError::on_line(line, cause),
            });
        }
        misplaced_header_line = title.contains(&b'>').then_some(line);
        may_be_bed |= lines::has_positions(lines::words(title));
        text.read_line(&mut Vec::new())?;
        warnings.title_lines.add_occurrence(|| format!("line {line}"));
    }
    let cause = "this is not FASTA or FASTQ, nor 2bit, GFA, GenBank, EMBL or GFF3: \
                 a header starting with '>' or '@' was expected";
    let advice = may_be_bed.then_some(Advice::MayBeBed);
    Err(InputError::on_line(first_title_line.unwrap_or(1), Message::new(cause, advice)))
}

/// The format of `text` if it is GenBank or EMBL, which may begin with comments or the banner of a
/// release. It reads nothing.
pub(crate) fn find_flat_format(text: &mut TextReader) -> Result<Option<Signature>, InputError> {
    let lines = lines::non_blank_lines(peek_head(text)?);
    let mut lines = lines.filter(|line| !matches!(line, [b'#' | b';', ..]));
    let found = lines.next().and_then(|line| match flat::is_release_banner(line) {
        true => Some(Signature::GenBank),
        false => Signature::of(line),
    });
    Ok(found.filter(|format| matches!(format, Signature::GenBank | Signature::Embl)))
}

/// The next `HEAD_LEN` bytes, or fewer at the end of the text. Any further buffered bytes are left
/// out, so that the detected format does not depend on how much one read happened to return.
pub(crate) fn peek_head(text: &mut TextReader) -> Result<&[u8], InputError> {
    let head = text.peek(unsupported::HEAD_LEN)?;
    Ok(&head[..head.len().min(unsupported::HEAD_LEN)])
}

/// Whether a FASTA or FASTQ header follows within a few lines. The first line is then a title, even
/// if it resembles another format.
fn starts_with_title(head: &[u8]) -> bool {
    let lines = lines::non_blank_lines(head).filter(|line| !matches!(line, [b'#' | b';', ..]));
    lines.take(MAX_TITLE_LINES + 1).any(|line| matches!(line, [b'>' | b'@', ..]))
}

fn diagnose_headerless_text(line: &[u8]) -> Option<Message> {
    if is_binary(line) {
        let cause = "this is binary data in no format that gcsweep reads; if it holds sequence, \
                     export that as FASTA or GenBank";
        Some(Message::new(cause, Advice::ReadAsBytes))
    } else if count_among(line, b"01 \t") == line.len() && line.len() >= 8 {
        Some(Message::new("these are bits, not FASTA or FASTQ", Advice::ReadAsBits))
    } else if starts_with_name(line) && looks_like_sequence(line) {
        Some("this is a table or an alignment, not FASTA or FASTQ; give each sequence under a '>name' line".into())
    } else if looks_like_sequence(line) {
        Some("this is bare sequence with no header; put a line such as '>name' above it".into())
    } else {
        None
    }
}

/// Whether `line` has control characters other than tabs and the escapes of coloured text.
pub(crate) fn is_binary(line: &[u8]) -> bool {
    line.iter().any(|byte| byte.is_ascii_control() && !b"\t\x1b".contains(byte))
}

/// Whether the line has several columns and the first is a name. Adding a header above such a line
/// would not make it valid FASTA.
fn starts_with_name(line: &[u8]) -> bool {
    let line = line.trim_ascii();
    let first = line.split(|byte| b"\t,; ".contains(byte)).next().unwrap_or(line);
    let is_name = first.iter().any(u8::is_ascii_digit) || !looks_like_sequence(first);
    first.len() < line.len() && is_name && !lines::is_number(first)
}

/// Whether nine in ten of the letters are bases, or the line is one long word, as protein is.
pub(crate) fn looks_like_sequence(line: &[u8]) -> bool {
    let letters = line.iter().filter(|byte| byte.is_ascii_alphabetic()).count();
    let is_mostly_bases = letters > 0 && 10 * count_among(line, b"ACGTUNacgtun") >= 9 * letters;
    let is_one_long_word = letters >= 25 && letters + count_among(line, b"-.*") == line.len();
    is_mostly_bases || is_one_long_word
}

fn count_among(line: &[u8], wanted: &[u8]) -> usize {
    line.iter().filter(|byte| wanted.contains(byte)).count()
}
