//! Writes the fields of a row as CSV, TSV, JSON Lines or the attributes of GFF3. Text from the
//! user, such as a record's name, is escaped so that it cannot break the row or run as a
//! spreadsheet formula.

use std::iter;

use percent_encoding::percent_encode_byte;

use crate::{
    input::printable,
    output::{
        Format,
        decimal::{push_fraction, push_integer},
    },
    sequence::Region,
};

/// The syntax and the columns of one table.
pub(super) struct TableFormat {
    syntax: Syntax,
    /// The header line, which only CSV and TSV have.
    pub header: String,
    /// In JSON and GFF3, what comes before the value of each column.
    keys: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Syntax {
    Delimited(u8),
    Json,
    /// An attribute with no value is left out, because GFF3 allows none to be empty.
    Gff3,
}

/// Text from the user, already escaped as a field. A name that many rows repeat is thus escaped
/// only once.
#[derive(Default)]
pub(super) struct EscapedText {
    /// The field without its closing quote, so that more can be appended to it.
    bytes: Vec<u8>,
    is_quoted: bool,
}

impl TableFormat {
    pub fn new(format: Format, columns: &[&str]) -> Self {
        let syntax = match format {
            Format::JsonLines => Syntax::Json,
            Format::Gff3 => Syntax::Gff3,
            Format::Csv => Syntax::Delimited(b','),
            _ => Syntax::Delimited(b'\t'),
        };
        let header = match syntax {
            Syntax::Delimited(byte) => columns.join(&char::from(byte).to_string()) + "\n",
            _ => String::new(),
        };
        let openers = iter::once('{').chain(iter::repeat(','));
        let keys = openers.zip(columns).map(|(opener, key)| match syntax {
            Syntax::Gff3 => format!(";{key}="),
            _ => format!("{opener}\"{key}\":"),
        });
        Self { syntax, header, keys: keys.collect() }
    }

    /// Escapes `text` and stores the result in `escaped`, reusing its buffer.
    pub fn escape(&self, text: &str, escaped: &mut EscapedText) {
        escaped.bytes.clear();
        escaped.is_quoted = self.push_unclosed(&mut escaped.bytes, text);
    }

    /// Escapes the path of an input. Unlike a name, a path may still have control characters. JSON
    /// has escapes of its own for those, and in the other formats they are spelled out.
    pub fn escape_path(&self, path: &str) -> EscapedText {
        let path = if self.syntax == Syntax::Json { path.into() } else { printable(path) };
        let mut escaped = EscapedText::default();
        self.escape(&path, &mut escaped);
        escaped
    }

    /// Appends `text` as a field without its closing quote, and returns whether it needs one.
    pub fn push_unclosed(&self, line: &mut Vec<u8>, text: &str) -> bool {
        let start = line.len();
        let delimiter = match self.syntax {
            Syntax::Delimited(delimiter) => delimiter,
            Syntax::Json => {
                serde_json::to_writer(&mut *line, text).expect("writing to a vector cannot fail");
                return line.pop().is_some();
            }
            Syntax::Gff3 => {
                for byte in text.bytes() {
                    match b";=&,%".contains(&byte) {
                        true => line.extend_from_slice(percent_encode_byte(byte).as_bytes()),
                        false => line.push(byte),
                    }
                }
                return false;
            }
        };
        // A spreadsheet would run a field that starts with one of these characters as a formula,
        // even after spaces. A leading apostrophe makes it treat the field as text.
        line.extend(text.trim_start().starts_with(['=', '+', '-', '@']).then_some(b'\''));
        line.extend_from_slice(text.as_bytes());
        // No byte that needs quotes is above the comma, so one comparison settles most bytes.
        let needs_quotes = |byte| byte == delimiter || matches!(byte, b'"' | b'\n' | b'\r');
        let is_quoted = text.bytes().any(|byte| byte <= b',') && text.bytes().any(needs_quotes);
        if is_quoted {
            let field = line.split_off(start);
            let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(&mut *line);
            // This writes no closing quote, which the writer adds only when the next field begins.
            writer.write_field(field).expect("writing to a vector cannot fail");
        }
        is_quoted
    }

    /// Begins a row at the end of `text`. The caller must then add one field for each column.
    #[inline]
    pub fn begin_row<'a>(&'a self, text: &'a mut Vec<u8>) -> RowBuilder<'a> {
        RowBuilder { format: self, text, column: 0 }
    }
}

pub(super) struct RowBuilder<'a> {
    format: &'a TableFormat,
    text: &'a mut Vec<u8>,
    column: usize,
}

impl RowBuilder<'_> {
    /// Begins the next field, and returns the buffer to append its value to.
    #[inline(always)]
    pub fn begin_field(&mut self) -> &mut Vec<u8> {
        match self.format.syntax {
            Syntax::Delimited(delimiter) if self.column > 0 => self.text.push(delimiter),
            Syntax::Delimited(_) => {}
            _ => self.text.extend_from_slice(self.format.keys[self.column].as_bytes()),
        }
        self.column += 1;
        self.text
    }

    #[inline(always)]
    pub fn add_integer(&mut self, number: u64) {
        push_integer(self.begin_field(), number);
    }

    /// A field with no value, which is null in JSON.
    #[inline]
    pub fn add_missing(&mut self) {
        match self.format.syntax {
            Syntax::Delimited(_) => _ = self.begin_field(),
            Syntax::Json => self.begin_field().extend_from_slice(b"null"),
            Syntax::Gff3 => self.column += 1,
        }
    }

    /// A field of several texts, any of which may be empty. JSON and GFF3 have their own forms for
    /// that. Elsewhere they are joined with `;`, and a `;` inside one is written as `,`.
    pub fn add_list(&mut self, texts: &[&str]) {
        let format = self.format;
        match format.syntax {
            Syntax::Delimited(_) => {
                let texts: Vec<_> = texts.iter().map(|text| text.replace(';', ",")).collect();
                self.add_text(&texts.join(";"));
            }
            Syntax::Json => {
                serde_json::to_writer(self.begin_field(), texts)
                    .expect("writing to a vector cannot fail");
            }
            Syntax::Gff3 if texts.iter().all(|text| text.is_empty()) => self.add_missing(),
            Syntax::Gff3 => {
                let line = self.begin_field();
                for text in texts {
                    format.push_unclosed(line, text);
                    line.push(b',');
                }
                line.pop();
            }
        }
    }

    #[inline(always)]
    pub fn gc_fraction(&mut self, row: &Region) {
        if row.counted_bases() > 0 {
            push_fraction(self.begin_field(), row)
        } else {
            self.add_missing()
        }
    }

    #[inline(always)]
    pub fn add_text(&mut self, text: &str) {
        if text.is_empty() && self.format.syntax != Syntax::Json {
            self.add_missing();
        } else if self.format.push_unclosed(self.begin_field(), text) {
            self.text.push(b'"');
        }
    }

    #[inline(always)]
    pub fn add_escaped(&mut self, text: &EscapedText) {
        self.add_escaped_with(text, |_| {});
    }

    /// Adds a field that holds `text` followed by whatever `append` writes. The appended bytes are
    /// not escaped, so they must not need it.
    #[inline(always)]
    pub fn add_escaped_with(&mut self, text: &EscapedText, append: impl FnOnce(&mut Vec<u8>)) {
        self.begin_field().extend_from_slice(&text.bytes);
        append(self.text);
        if text.is_quoted {
            self.text.push(b'"');
        }
    }

    #[inline(always)]
    pub fn finish(self) {
        if self.format.syntax == Syntax::Json {
            self.text.push(b'}');
        }
        self.text.push(b'\n');
    }
}
