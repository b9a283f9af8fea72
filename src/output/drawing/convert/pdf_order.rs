//! Makes a PDF of svg2pdf the same in every run.
//!
//! svg2pdf 0.13 writes its fonts, and the entries of a page's resources, in the random order of a
//! hash map. Each font is five objects in a row. The first has a fixed number, and the other four
//! are numbered as they are written. So this sorts the fonts by the fixed number, numbers their
//! other objects again, sorts the entries, and writes a new table of the objects' offsets.

use std::{collections::HashMap, io::Write};

use memchr::memmem;

const OBJECTS_PER_FONT: usize = 5;

#[derive(Clone, Copy)]
struct Object<'a> {
    number: usize,
    /// From its number to its end.
    bytes: &'a [u8],
}

impl<'a> Object<'a> {
    /// Its text, and any stream that follows that.
    fn split(self) -> Option<(&'a str, &'a [u8])> {
        let end = memmem::find(self.bytes, b"\nstream\n").unwrap_or(self.bytes.len());
        Some((str::from_utf8(&self.bytes[..end]).ok()?, &self.bytes[end..]))
    }

    fn is_font(self) -> bool {
        self.split().is_some_and(|(text, _)| text.contains("/Subtype /Type0"))
    }
}

/// Returns `None` if `pdf` is not laid out as svg2pdf does it.
pub fn in_fixed_order(pdf: &[u8]) -> Option<Vec<u8>> {
    let table_start = memmem::rfind(pdf, b"\nxref\n")? + 1;
    let (table, trailer) = str::from_utf8(&pdf[table_start..]).ok()?.split_once("trailer")?;
    // The first three lines are the keyword, the count, and an entry for the unused number 0.
    let offsets = table.lines().skip(3).map(|entry| entry.get(..10)?.parse::<usize>().ok());
    let mut starts: Vec<_> = offsets.collect::<Option<Vec<_>>>()?.into_iter().zip(1..).collect();
    starts.sort_unstable();
    let ends = starts.iter().skip(1).map(|&(start, _)| start).chain([table_start]);
    let object = |(&(start, number), end)| Some(Object { number, bytes: pdf.get(start..end)? });
    let mut objects: Vec<_> = starts.iter().zip(ends).map(object).collect::<Option<_>>()?;

    let first = objects.iter().position(|object| object.is_font())?;
    let count = objects.iter().filter(|object| object.is_font()).count();
    let of_fonts = objects.get_mut(first..first + count * OBJECTS_PER_FONT)?;
    let (fonts, _) = of_fonts.as_chunks_mut::<OBJECTS_PER_FONT>();
    let numbers = |fonts: &[[Object; OBJECTS_PER_FONT]]| -> Vec<_> {
        fonts.iter().flat_map(|font| &font[1..]).map(|object| object.number).collect()
    };
    let in_written_order = numbers(fonts);
    fonts.sort_by_key(|font| font[0].number);
    let new_numbers: HashMap<_, _> = numbers(fonts).into_iter().zip(in_written_order).collect();
    let renumbered = |number| new_numbers.get(&number).copied().unwrap_or(number);

    let mut sorted = pdf[..starts.first()?.0].to_vec();
    let mut offsets = vec![0; objects.len()];
    for object in objects {
        offsets[renumbered(object.number) - 1] = sorted.len();
        let (text, stream) = object.split()?;
        sorted.extend(sort_entries(&renumber_in(text, renumbered)).as_bytes().iter().chain(stream));
    }
    let table_start = sorted.len();
    sorted.extend(table.split_inclusive('\n').take(3).flat_map(str::bytes));
    offsets.iter().try_for_each(|offset| write!(sorted, "{offset:010} 00000 n\r\n")).ok()?;
    let (trailer, _) = trailer.split_once("startxref")?;
    write!(sorted, "trailer{trailer}startxref\n{table_start}\n%%EOF").ok()?;
    Some(sorted)
}

/// Changes the number that begins an object, as in `7 0 obj`, and each reference, as in `7 0 R`.
fn renumber_in(text: &str, renumbered: impl Fn(usize) -> usize) -> String {
    let mut changed = String::new();
    let mut done = 0;
    for (end, _) in text.match_indices(" 0 obj").chain(text.match_indices(" 0 R")) {
        let start = text[..end].trim_end_matches(|it: char| it.is_ascii_digit()).len();
        if let Ok(number) = text[start..end].parse() {
            changed.extend([&text[done..start], &renumbered(number).to_string()]);
            done = end;
        }
    }
    changed + &text[done..]
}

/// Sorts each run of entries such as `/f1 2 0 R`. Their order in a dictionary has no meaning.
fn sort_entries(text: &str) -> String {
    let is_entry = |line: &str| line.trim_start().starts_with('/') && line.ends_with(" 0 R\n");
    let mut lines: Vec<_> = text.split_inclusive('\n').collect();
    lines.chunk_by_mut(|a, b| is_entry(a) && is_entry(b)).for_each(<[_]>::sort_unstable);
    lines.concat()
}
