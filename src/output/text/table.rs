//! CSV, TSV and JSON Lines, which have the same columns.

use std::io;

use super::{Channel, buffer};
use crate::{
    input::Intervals,
    output::{
        Destination, Writer,
        decimal::{push_fraction, push_integer, push_number},
    },
    scan::{Column, Description, Layout, Piece, Step},
    sequence::Region,
};

const COLUMNS: [&str; 8] =
    ["chrom", "start", "end", "length", "gc_count", "at_count", "gc_fraction", "locus"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    Separated(u8),
    Json,
}

impl Syntax {
    /// Appends a user's text as a field, without its closing quote. Says whether it needs one.
    fn open_field(self, line: &mut Vec<u8>, text: &str) -> bool {
        let start = line.len();
        let Self::Separated(delimiter) = self else {
            serde_json::to_writer(&mut *line, text).expect("writing to a vector cannot fail");
            return line.pop().is_some();
        };
        // A spreadsheet would run such a text as a formula.
        line.extend(text.starts_with(['=', '+', '-', '@']).then_some(b'\''));
        line.extend_from_slice(text.as_bytes());
        let is_quoted = text.bytes().any(|byte| byte == delimiter || byte == b'"');
        if is_quoted {
            let field = line.split_off(start);
            let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(&mut *line);
            writer.write_field(field).expect("writing to a vector cannot fail");
            // The writer closes the quote only when the next field begins.
        }
        is_quoted
    }
}

pub(super) struct Table {
    channel: Channel,
    syntax: Syntax,
    columns: &'static [Column],
    /// Whether there is a last column of names, and where they come from.
    has_names: bool,
    names: Option<Intervals>,
    /// In JSON, what comes before each field.
    keys: Vec<String>,
}

impl Table {
    pub fn new(channel: Channel, syntax: Syntax, description: &Description) -> io::Result<Self> {
        let (columns, layout) = (description.columns, &description.layout);
        let names =
            if let Layout::Listed(intervals) = layout { Some(intervals.clone()) } else { None };
        let has_names = names.is_some() || matches!(layout, Layout::Whole);
        let own = columns.iter().map(|column| column.key).chain(has_names.then_some("name"));
        let keys: Vec<_> = COLUMNS.into_iter().chain(own).collect();
        if let Syntax::Separated(delimiter) = syntax {
            channel.write((keys.join(&char::from(delimiter).to_string()) + "\n").as_bytes())?;
        }
        let leads = ['{'].into_iter().chain(std::iter::repeat(','));
        let keys = leads.zip(keys).map(|(lead, key)| format!("{lead}\"{key}\":")).collect();
        Ok(Self { channel, syntax, columns, has_names, names, keys })
    }

    /// `chrom` is the record's name as an open field, and whether it needs closing.
    #[inline]
    fn push_row(&self, line: &mut Vec<u8>, (chrom, is_quoted): (&[u8], bool), row: &Region) {
        let mut column = 0;
        let mut begin_field = |line: &mut Vec<u8>| {
            match self.syntax {
                Syntax::Json => line.extend_from_slice(self.keys[column].as_bytes()),
                Syntax::Separated(delimiter) if column > 0 => line.push(delimiter),
                Syntax::Separated(_) => {}
            }
            column += 1;
        };
        let close = |line: &mut Vec<u8>, is_quoted: bool| {
            if is_quoted {
                line.push(b'"');
            }
        };
        begin_field(line);
        line.extend_from_slice(chrom);
        close(line, is_quoted);
        for number in [row.start, row.end, row.end - row.start, row.gc_count, row.at_count] {
            begin_field(line);
            push_integer(line, number);
        }
        begin_field(line);
        if row.counted() > 0 {
            push_fraction(line, row);
        } else if self.syntax == Syntax::Json {
            line.extend_from_slice(b"null");
        }
        // The locus counts from 1 and includes its end, for a browser's search box.
        begin_field(line);
        line.extend_from_slice(chrom);
        for (mark, coordinate) in [(b':', row.start + 1), (b'-', row.end)] {
            line.push(mark);
            push_integer(line, coordinate);
        }
        close(line, is_quoted);
        for own in self.columns {
            begin_field(line);
            push_number(line, (own.value)(row));
        }
        if self.has_names {
            begin_field(line);
            let name = self.names.as_ref().zip(row.interval()).map(|(names, at)| names.name(at));
            let is_quoted = self.syntax.open_field(line, name.unwrap_or_default());
            close(line, is_quoted);
        }
        if self.syntax == Syntax::Json {
            line.push(b'}');
        }
        line.push(b'\n');
    }
}

impl Writer for Table {
    fn prepare<'a>(&'a self, piece: &Piece<'a>) -> Step<'a, io::Error> {
        let (mut text, mut chrom) = (buffer(piece, 80), Vec::new());
        for (section, rows) in piece.iter().filter(|(_, rows)| !rows.is_empty()) {
            chrom.clear();
            let is_quoted = self.syntax.open_field(&mut chrom, section.name);
            rows.iter().for_each(|row| self.push_row(&mut text, (&chrom, is_quoted), row));
        }
        Step::new(text.capacity(), move || self.channel.write(&text))
    }

    fn help(&self) -> io::Result<()> {
        self.channel.help()
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        Ok(vec![self.channel.finish()?.0])
    }
}
