//! Decides whether an existing file holds sequence or annotation, which an output must not replace.

#[cfg(test)]
mod tests;

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use super::{
    decode::decoded_input::DecodedInput,
    decode::text::TextReader,
    format::{
        detect::{MAX_TITLE_LINES, is_binary, looks_like_sequence},
        gff, lines,
        signature::Signature,
        unsupported,
    },
};

/// How many bytes at the start of a file are examined. This is more than the longest record name,
/// so if the file is an earlier output of ours, its first row is seen whole.
const HEAD_LEN: u64 = 2 << 20;

/// How many lines after a header are searched for sequence, in a file that may be a log.
const LINES_AFTER_HEADER: usize = 16;
/// A line with fewer letters than this may look like sequence by chance. For example, the only
/// letters of the host name `cn042` are the bases C and N.
const MIN_CONVINCING_LETTERS: usize = 20;

/// How to judge a file if the only sign of sequence is a line that starts with `>` or `@`, or a
/// short line whose letters are bases.
#[derive(Clone, Copy, PartialEq)]
enum WhenUnsure {
    MeansSequence,
    MeansOther,
}

/// Whether `path` is a regular file of sequence in any format that we know, under any compression
/// and encoding that we read, or an archive that may hold such a file. A damaged file is judged by
/// the part that can be read. When unsure this returns `true`, which is the safe answer for a file
/// that is about to be replaced.
pub(crate) fn may_hold_sequence(path: &Path) -> bool {
    file_holds_sequence(path, WhenUnsure::MeansSequence)
}

/// Like [`may_hold_sequence`], but returns `false` when unsure. A line that starts with `>`, such
/// as `>>> step 1` in a job's log, counts as a header only if sequence follows it.
pub(crate) fn clearly_holds_sequence(path: &Path) -> bool {
    file_holds_sequence(path, WhenUnsure::MeansOther)
}

/// Whether `path` is a regular file of GTF or GFF, with or without sequence.
pub(crate) fn holds_annotation(path: &Path) -> bool {
    let kind = read_head(path).map(|(head, _)| classify_first_bytes(&head, WhenUnsure::MeansOther));
    matches!(kind, Some(FileKind::Annotation))
}

/// The first bytes of a regular file's text, and a reader of the rest.
fn read_head(path: &Path) -> Option<(Vec<u8>, TextReader)> {
    let file = path.is_file().then(|| File::open(path).ok())??;
    let mut rest = DecodedInput::new(Box::new(file)).ok()?.text;
    let mut head = Vec::new();
    _ = (&mut rest).take(HEAD_LEN).read_to_end(&mut head);
    Some((head, rest))
}

fn file_holds_sequence(path: &Path, doubt: WhenUnsure) -> bool {
    let Some((head, rest)) = read_head(path) else { return false };
    match classify_first_bytes(&head, doubt) {
        FileKind::Sequence => true,
        FileKind::Other => false,
        FileKind::Annotation => {
            let mut text = TextReader::new(Box::new(io::Cursor::new(head).chain(rest)));
            gff::SequenceRegions::read(&mut text, None).is_ok()
        }
    }
}

enum FileKind {
    Sequence,
    /// GFF, which may have sequence at its end.
    Annotation,
    Other,
}

fn classify_first_bytes(head: &[u8], doubt: WhenUnsure) -> FileKind {
    let verdict = |is_sequence| if is_sequence { FileKind::Sequence } else { FileKind::Other };
    match (unsupported::recognise(head), Signature::of(head)) {
        (_, Some(Signature::Gff)) => return FileKind::Annotation,
        (_, Some(_)) => return FileKind::Sequence,
        // SAM starts a comment with `@CO` and a tab, but so does our own output for a record named
        // `@CO`. Such a file is not taken for SAM if all its lines look like our rows.
        (Some(found), _)
            if !(head.starts_with(b"@CO\t") && lines::non_blank_lines(head).all(is_output_row)) =>
        {
            return verdict(found.holds != unsupported::FormatContent::Other);
        }
        _ => {}
    }
    let mut lines = lines::non_blank_lines(head).filter(|line| !matches!(line, [b'#' | b';', ..]));
    for _ in 0..=MAX_TITLE_LINES {
        let Some(line) = lines.next() else { break };
        match (line, Signature::of(line)) {
            ([b'>' | b'@', ..], _) if doubt == WhenUnsure::MeansOther => {
                let is_bases = |line: &[u8]| {
                    let has_only_letters = !line.iter().any(|byte| b" 0123456789".contains(byte));
                    is_bare_sequence(line) && (has_only_letters || has_many_letters(line))
                };
                return verdict(lines.take(LINES_AFTER_HEADER).any(is_bases));
            }
            // This line is a header, unless it is a row of our output for a record whose name
            // starts with `>` or `@`. Only the next few lines are checked for sequence, because
            // `head` may end in the middle of a name, and that fragment could pass for sequence.
            ([b'>' | b'@', ..], _) => {
                return verdict(!is_output_row(line) || lines.take(8).any(may_be_sequence));
            }
            (_, Some(Signature::Gff)) => return FileKind::Annotation,
            (_, Some(_)) => return FileKind::Sequence,
            _ if is_bare_sequence(line)
                && (doubt == WhenUnsure::MeansSequence || has_many_letters(line)) =>
            {
                return FileKind::Sequence;
            }
            _ if is_binary(line) => break,
            _ => {}
        }
    }
    FileKind::Other
}

/// Whether a line has a name and two numbers, as each row of our tracks and tables does.
fn is_output_row(line: &[u8]) -> bool {
    [b'\t', b',']
        .into_iter()
        .any(|separator| lines::has_positions(line.split(|&byte| byte == separator)))
}

/// Whether a line could be sequence of any kind, with or without position numbers.
fn may_be_sequence(line: &[u8]) -> bool {
    let is_allowed = |byte: &u8| byte.is_ascii_alphanumeric() || b" -.*?~".contains(byte);
    line.iter().all(is_allowed) && line.iter().any(u8::is_ascii_alphabetic)
}

fn is_bare_sequence(line: &[u8]) -> bool {
    may_be_sequence(line) && looks_like_sequence(line)
}

fn has_many_letters(line: &[u8]) -> bool {
    line.iter().filter(|byte| byte.is_ascii_alphabetic()).count() >= MIN_CONVINCING_LETTERS
}
