//! What is wrong with an input, and where.

use std::{borrow::Cow, fmt::Write, io};

use super::MAX_RECORD;

/// A scan that failed. The message names the file, the place in it and the cause, and holds no
/// control characters.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct ScanError(String);

impl ScanError {
    pub(crate) fn new(message: impl AsRef<str>) -> Self {
        Self(printable(message.as_ref()).into_owned())
    }
}

/// `text` with each control character spelled as an escape.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    let mut escaped = String::new();
    for character in text.chars() {
        match character.is_control() {
            true => _ = write!(escaped, "\\x{:02x}", u32::from(character)),
            false => escaped.push(character),
        }
    }
    escaped.into()
}

/// The start of `text`, short enough for a message.
pub(crate) fn excerpt(text: &str) -> Cow<'_, str> {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]).into(),
        None => text.into(),
    }
}

/// A byte as a message shows it.
pub(crate) fn describe(byte: u8) -> String {
    match byte {
        0 => "a NUL byte".into(),
        _ if byte.is_ascii_graphic() => format!("'{}'", char::from(byte)),
        _ => format!("byte 0x{byte:02X}"),
    }
}

#[derive(Debug)]
pub(crate) struct Fault {
    line: Option<u64>,
    record: Option<String>,
    cause: String,
    /// Whether reading failed, as against what was read being wrong.
    pub is_io: bool,
}

impl Fault {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { line: None, record: None, cause: cause.into(), is_io: false }
    }

    pub fn on_line(line: u64, cause: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    /// A byte in a sequence line that is not a base. To delete a base, or to put N for what is none,
    /// would shift every coordinate after it, so the advice says which is which.
    pub fn not_a_base(line: u64, byte: u8) -> Self {
        let advice = match byte {
            b'>' => "files were probably joined without a newline; put one before this header",
            b'@' => "FASTQ and FASTA cannot share a file, and a FASTQ record needs its '+' line",
            b'+' => {
                "if this is FASTQ, each header must start with '@', and '+' must start its line"
            }
            b';' | b'#' => {
                "a comment needs a line of its own, and is allowed only in FASTA or between records"
            }
            b'0'..=b'9' => {
                "a header may have lost its '>', or a position number the white space around it"
            }
            b'[' | b'(' | b'{' => {
                "write a choice of bases, such as [A/G], as one N; delete brackets that only mark bases"
            }
            _ if byte.is_ascii_alphabetic() => {
                "this looks like protein, and only DNA and RNA can be scanned; if it is a modified \
                 base, replace it with N, and if the line is a name, start it with '>'"
            }
            0x1f => "a gzip file was probably joined on; give the two files separately",
            0 => "the file is damaged or is not text",
            0x80.. => {
                "it belongs to a character that is not ASCII; if that stands for a base, replace \
                 all of it with one N, and otherwise delete it"
            }
            _ => "if it stands for a base, replace it with N, and otherwise delete it",
        };
        Self::on_line(
            line,
            format!("{} in a sequence line is not a base: {advice}", describe(byte)),
        )
    }

    pub fn colour_space(line: u64) -> Self {
        Self::on_line(
            line,
            "this is SOLiD colour space, whose digits are not bases; convert the reads to bases \
             first, best by aligning them, since one wrong colour changes every base after it",
        )
    }

    pub fn check_record_length(bases: u64) -> Result<(), Self> {
        match bases {
            ..=MAX_RECORD => Ok(()),
            _ => Err(Self::new("the record is over the limit of 2^40 bases")),
        }
    }

    /// Adds the record, and the line if there is none yet.
    pub fn in_record(self, name: &str, line: u64) -> Self {
        Self { record: Some(excerpt(name).into_owned()), line: self.line.or(Some(line)), ..self }
    }

    pub fn in_file(self, file: &str) -> ScanError {
        let place = match (self.line, self.record) {
            (Some(line), Some(record)) => format!("line {line}, record '{record}': "),
            (Some(line), None) => format!("line {line}: "),
            _ => String::new(),
        };
        ScanError::new(format!("{file}: {place}{}", self.cause))
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self { is_io: true, ..Self::new(error.to_string()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_record_limit_is_two_to_the_forty() {
        assert!(Fault::check_record_length(1 << 40).is_ok());
        let error = Fault::check_record_length((1 << 40) + 1).unwrap_err().in_file("x");
        assert_eq!(error.to_string(), "x: the record is over the limit of 2^40 bases");
    }
}
