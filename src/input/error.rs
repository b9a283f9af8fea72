//! The errors of a scan: what is wrong, and where.

use std::{
    borrow::Cow,
    error::Error,
    fmt::{self, Write},
    io,
    panic::AssertUnwindSafe,
};

use super::{Advice, MAX_RECORD_BASES, Message};

/// The cause of an error for a NUL byte in a line of text.
pub(crate) const NUL_IN_TEXT: &str = "a NUL byte: the file is damaged or is not text";

/// A scan that failed. The message names the file, the place in it and the cause, and holds no
/// control characters. It names no flag of the command line.
///
/// If reading failed, [`source`](Error::source) is the [`io::Error`]. The message already includes
/// its text.
///
/// ```
/// use gcsweep::{ErrorKind, Input, Scan, ScanError, Search};
///
/// let kind_of = |input| {
///     let scanned = Scan::new(Search::measure()).run([input], |_| Ok::<(), ScanError>(()));
///     scanned.unwrap_err().kind()
/// };
/// assert_eq!(kind_of(Input::path("no-such-file.fa")), ErrorKind::NotFound);
/// assert_eq!(kind_of(Input::reader("cut", &b"@read\nACGT\n"[..])), ErrorKind::InvalidData);
/// ```
#[derive(Debug)]
pub struct ScanError {
    kind: ErrorKind,
    pub(crate) message: Message,
    /// `io::Error` is not unwind-safe, which would keep a `ScanError` from crossing `catch_unwind`.
    /// Asserting that it is safe is right here, because nothing can change this field.
    source: Option<AssertUnwindSafe<io::Error>>,
}

/// The broad cause of a [`ScanError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file does not exist.
    NotFound,
    /// A file or stream could not be opened or read for another reason, such as its permissions.
    Io,
    /// An input is damaged, cut short, over a limit, or in a format that is not read.
    InvalidData,
    /// The settings contradict each other or do not fit the input, as when they name a record that
    /// is not there.
    InvalidSettings,
    /// The scan needs more memory or threads than the system allows.
    OutOfResources,
}

impl ScanError {
    /// An error of the kind [`ErrorKind::InvalidSettings`].
    pub(crate) fn new(message: impl Into<Message>) -> Self {
        Self { kind: ErrorKind::InvalidSettings, message: message.into(), source: None }
    }

    pub(crate) fn with_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for ScanError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = &self.message.text;
        // These kinds of advice hold facts that are of use without any flag.
        match self.message.advice.as_deref() {
            Some(Advice::ChooseType(types)) => write!(f, "{text}; the file has: {types}"),
            Some(Advice::ChooseKey(keys)) => write!(f, "{text}; they have: {keys}"),
            Some(Advice::OneBasedOr(convert)) => write!(f, "{text}; {}", printable(convert)),
            _ => f.write_str(text),
        }
    }
}

impl Error for ScanError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.source.as_ref().map(|source| &source.0 as _)
    }
}

/// `text` with each control character written as an escape, such as `\x1b`.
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
pub(crate) fn shorten(text: &str) -> Cow<'_, str> {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]).into(),
        None => text.into(),
    }
}

/// The first few of `count` names, and the number of the rest, as in `a, b, c and 7 more`.
pub(crate) fn list_first_few(names: impl Iterator<Item = String>, count: u64) -> String {
    let shown: Vec<_> = names.take(3).collect();
    match count - shown.len() as u64 {
        0 => shown.join(", "),
        others => format!("{} and {others} more", shown.join(", ")),
    }
}

/// A byte as a message shows it.
pub(crate) fn describe_byte(byte: u8) -> String {
    match byte {
        0 => "a NUL byte".into(),
        _ if byte.is_ascii_graphic() => format!("'{}'", char::from(byte)),
        _ => format!("byte 0x{byte:02X}"),
    }
}

/// Marks an `io::Error` as caused by damaged compressed data, and not by a failure to read the
/// file.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct DamagedData(String);

pub(super) fn damaged_data(message: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, DamagedData(message.into()))
}

pub(super) fn is_damaged_data(error: &io::Error) -> bool {
    error.get_ref().is_some_and(|cause| cause.is::<DamagedData>())
}

/// An error in an input whose name is not known here. [`in_file`](Self::in_file) adds the name.
#[derive(Debug)]
pub(crate) struct InputError {
    line: Option<u64>,
    record: Option<String>,
    cause: Message,
    source: Option<io::Error>,
}

impl InputError {
    pub fn new(cause: impl Into<Message>) -> Self {
        Self { line: None, record: None, cause: cause.into(), source: None }
    }

    pub fn on_line(line: u64, cause: impl Into<Message>) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    pub fn check_record_length(bases: u64) -> Result<(), Self> {
        match bases {
            ..=MAX_RECORD_BASES => Ok(()),
            _ => Err(Self::new("the record is over the limit of 2^40 bases")),
        }
    }

    /// Whether reading or decompressing failed. If not, the text was read but is invalid.
    pub fn is_read_failure(&self) -> bool {
        self.source.is_some()
    }

    /// Adds the record's name, and the line if there is none yet.
    pub fn in_record(self, name: &str, line: u64) -> Self {
        Self { record: Some(shorten(name).into_owned()), line: self.line.or(Some(line)), ..self }
    }

    pub fn in_file(self, file: &str) -> ScanError {
        let place = match (self.line, self.record) {
            (Some(line), Some(record)) => format!("line {line}, record '{record}': "),
            (Some(line), None) => format!("line {line}: "),
            _ => String::new(),
        };
        let kind = match &self.source {
            Some(error) if error.kind() == io::ErrorKind::NotFound => ErrorKind::NotFound,
            Some(error) if !is_damaged_data(error) => ErrorKind::Io,
            _ => ErrorKind::InvalidData,
        };
        let error = ScanError::new(self.cause.at(&format!("{file}: {place}")));
        ScanError { kind, source: self.source.map(AssertUnwindSafe), ..error }
    }
}

impl From<io::Error> for InputError {
    fn from(error: io::Error) -> Self {
        let cause = error.to_string();
        Self { source: Some(error), ..Self::new(cause) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_record_limit_is_two_to_the_forty() {
        assert!(InputError::check_record_length(1 << 40).is_ok());
        let error = InputError::check_record_length((1 << 40) + 1).unwrap_err().in_file("x");
        assert_eq!(error.to_string(), "x: the record is over the limit of 2^40 bases");
    }
}
