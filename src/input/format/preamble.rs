//! Finds the first header, past comments and a title but never past sequence.

use crate::input::{decode::text::Text, fault::Fault, format::foreign, names::Notes};

const MAX_TITLE_LINES: usize = 5;

pub(crate) enum Kind {
    Fasta,
    Fastq,
    Empty,
}

/// Leaves `text` at the first header.
pub(crate) fn skip(text: &mut Text, notes: &mut Notes) -> Result<Kind, Fault> {
    if let Some(message) = foreign::recognise(text.peek(foreign::HEAD)?) {
        return Err(Fault::new(message));
    }
    let mut first_title = None;
    for titles in 0.. {
        match text.skip_filler(drop)? {
            Some(b'>') => return Ok(Kind::Fasta),
            Some(b'@') => return Ok(Kind::Fastq),
            None if titles == 0 => return Ok(Kind::Empty),
            Some(_) if titles < MAX_TITLE_LINES => {}
            _ => break,
        }
        let line = text.line();
        first_title.get_or_insert(line);
        let head = text.peek(foreign::HEAD)?;
        let mut lines = head[..head.len().min(foreign::HEAD)].split(|byte| b"\r\n".contains(byte));
        if let Some(cause) = why_not_a_title(lines.next().unwrap_or_default()) {
            return Err(Fault::on_line(line, cause));
        }
        text.read_line(&mut Vec::new())?;
        notes.titles.add(|| format!("line {line}"));
    }
    Err(Fault::on_line(
        first_title.unwrap_or(1),
        "this is not FASTA or FASTQ: a header starting with '>' or '@' was expected",
    ))
}

fn why_not_a_title(line: &[u8]) -> Option<&'static str> {
    let count = |wanted: &[u8]| line.iter().filter(|byte| wanted.contains(byte)).count();
    let letters = line.iter().filter(|byte| byte.is_ascii_alphabetic()).count();
    let mostly_bases = letters > 0 && 10 * count(b"ACGTUNacgtun") >= 9 * letters;
    let one_long_word = letters >= 25 && letters + count(b"-.*") == line.trim_ascii().len();
    if line.iter().any(|&byte| byte.is_ascii_control() && !b"\t\x1b".contains(&byte)) {
        Some("this is binary data, not FASTA or FASTQ; for raw bits use --input-format bytes")
    } else if count(b"01 \t") == line.len() && line.len() >= 8 {
        Some("these are bits, not FASTA or FASTQ; use --input-format bits")
    } else if mostly_bases || one_long_word {
        Some("this is bare sequence with no header; put a line such as '>name' above it")
    } else {
        None
    }
}
