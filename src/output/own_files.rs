//! Recognises the FASTA and GFF3 files that gcsweep wrote, which are the only ones that it
//! replaces.

use std::path::Path;

use crate::input::{Input, InputError, TextReader, lines};

/// The second word of each FASTA header that we write, and the source of each line of GFF3.
pub(super) const WRITER: &str = "gcsweep";
pub(super) const GFF3_HEADER: &str = "##gff-version 3";
/// The word follows a record's name, which has at most 1 MiB before it is escaped.
const LINE_PREFIX_LEN: usize = 16 << 20;

/// Whether the file at `path` holds nothing but records or features that gcsweep wrote. The whole
/// file is read, because a user may have added to it.
pub fn holds_only_own_output(path: &Path) -> bool {
    Input::path(path).read_text(has_only_own_lines).unwrap_or(false)
}

fn has_only_own_lines(text: &mut TextReader) -> Result<bool, InputError> {
    let is_fasta = lines::peek_next_line_start(text)? == Some(b'>');
    let separator = if is_fasta { b' ' } else { b'\t' };
    let mut line = Vec::new();
    while let Some(first) = lines::peek_next_line_start(text)? {
        let is_letters = is_fasta && first != b'>';
        lines::read_line_prefix(text, &mut line, LINE_PREFIX_LEN)?;
        let is_own = match is_letters {
            true => crate::sequence::base::is_base(first),
            false if line == GFF3_HEADER.as_bytes() => true,
            false => line.split(|&byte| byte == separator).nth(1) == Some(WRITER.as_bytes()),
        };
        if !is_own {
            return Ok(false);
        }
    }
    Ok(true)
}
