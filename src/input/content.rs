//! Tells a file of sequence from one of our outputs, which may be replaced.

#[cfg(test)]
mod tests;

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use super::{
    decode::text::Text,
    format::{
        foreign, gff, lines,
        preamble::{MAX_TITLE_LINES, looks_like_sequence},
        signature::Signature,
    },
    unwrap::Unwrapped,
};

/// More than the longest name, so that the first row of an output is seen whole.
const HEAD: u64 = 2 << 20;

/// Whether `path` is a regular file of sequence in any format that we know, under any compression
/// and encoding that we read, or an archive that may hold one. One that is damaged is judged by
/// what can be read of it.
pub(crate) fn holds_sequence(path: &Path) -> bool {
    let file = path.is_file().then(|| File::open(path).ok()).flatten();
    let Some(Ok(unwrapped)) = file.map(|file| Unwrapped::new(Box::new(file))) else { return false };
    let (mut rest, mut head) = (unwrapped.text, Vec::new());
    _ = (&mut rest).take(HEAD).read_to_end(&mut head);
    match judge(&head) {
        Verdict::Sequence => true,
        Verdict::Other => false,
        Verdict::Annotation => {
            let mut text = Text::new(Box::new(io::Cursor::new(head).chain(rest)));
            gff::Declared::read(&mut text).is_ok()
        }
    }
}

enum Verdict {
    Sequence,
    /// GFF, which may have sequence at its end.
    Annotation,
    Other,
}

fn judge(head: &[u8]) -> Verdict {
    let verdict = |is_sequence| if is_sequence { Verdict::Sequence } else { Verdict::Other };
    match (foreign::recognise(head), Signature::of(head)) {
        (_, Some(Signature::Gff)) => return Verdict::Annotation,
        (_, Some(_)) => return Verdict::Sequence,
        // A record named `@CO` starts its rows as SAM starts a comment.
        (Some(found), _) if !(head.starts_with(b"@CO\t") && lines::split(head).all(is_row)) => {
            return verdict(found.holds != foreign::Holds::Other);
        }
        _ => {}
    }
    let mut lines = lines::split(head).filter(|line| !matches!(line, [b'#' | b';', ..]));
    for _ in 0..=MAX_TITLE_LINES {
        let Some(line) = lines.next() else { break };
        match (line, Signature::of(line)) {
            // The last line of the head may be cut inside a name, so only the next few count.
            ([b'>' | b'@', ..], _) => {
                return verdict(!is_row(line) || lines.take(8).any(is_letters));
            }
            (_, Some(Signature::Gff)) => return Verdict::Annotation,
            (_, Some(_)) => return Verdict::Sequence,
            _ if is_bare_sequence(line) => return Verdict::Sequence,
            _ if line.iter().any(|byte| byte.is_ascii_control() && !b"\t\x1b".contains(byte)) => {
                break;
            }
            _ => {}
        }
    }
    Verdict::Other
}

/// Whether a line has a name and two numbers, as each row of our tracks and tables does.
fn is_row(line: &[u8]) -> bool {
    [b'\t', b','].into_iter().any(|mark| lines::has_positions(line.split(|&byte| byte == mark)))
}

/// Whether a line could be sequence of any kind, with or without position numbers.
fn is_letters(line: &[u8]) -> bool {
    let is_allowed = |byte: &u8| byte.is_ascii_alphanumeric() || b" -.*?~".contains(byte);
    line.iter().all(is_allowed) && line.iter().any(u8::is_ascii_alphabetic)
}

fn is_bare_sequence(line: &[u8]) -> bool {
    is_letters(line) && looks_like_sequence(line)
}
