//! Parses the location of a feature, such as `complement(join(<1..90,200..350))`, as the INSDC's
//! feature table definition gives it.
//!
//! A fuzzy position counts as the one that is written, and a choice of positions as the outermost.
//! A site between two bases, and a part in another entry, have no bases here.

use std::ops::Range;

use crate::input::{MAX_RECORD_BASES, lines::parse_digits};
use crate::sequence::{Coordinate, Strand};

/// The most operators that may lie inside each other.
const MAX_DEPTH: usize = 20;
const NOT_UNDERSTOOD: &str = "is not understood";

/// The bases of a feature in its own entry.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Location {
    /// Counted from 0, in the order in which the forward strand has them. Until `fit` is called, a
    /// part may start after its end.
    parts: Vec<Range<Coordinate>>,
    /// The index of the first part after the origin, if the location crosses it.
    after_origin: Option<usize>,
    pub strand: Strand,
}

impl Location {
    /// `text` must have no white space. An error says what is wrong with the location.
    pub fn parse(text: &[u8]) -> Result<Self, &'static str> {
        let mut parser = Parser { rest: text, parts: Vec::new() };
        parser.location(0)?;
        if !parser.rest.is_empty() {
            return Err(NOT_UNDERSTOOD);
        }
        let strand = match parser.parts.iter().filter(|part| part.is_reverse).count() {
            0 => Strand::Forward,
            reverse if reverse == parser.parts.len() => Strand::Reverse,
            _ => Strand::Unknown,
        };
        if strand == Strand::Reverse {
            parser.parts.reverse();
        }
        let parts = parser.parts.into_iter().map(|part| part.range).collect();
        Ok(Self { parts, after_origin: None, strand })
    }

    /// Places the location on an entry of `length` bases, if that is known. On a circle, some
    /// editors write `join(90..100,1..5)` as `90..5`.
    pub fn fit(&mut self, length: Option<u64>, is_circular: bool) -> Result<(), String> {
        let limit = length.unwrap_or(MAX_RECORD_BASES);
        for Range { start, end } in std::mem::take(&mut self.parts) {
            let last = end.max(start + 1);
            if last > limit {
                return Err(format!("has base {last}, and the record has only {limit}"));
            } else if start < end {
                self.parts.push(start..end);
            } else if is_circular && length.is_some() {
                self.parts.extend([start..limit, 0..end]);
            } else {
                return Err(format!("starts at {last}, after its end, {end}"));
            }
        }
        let crosses = |pair: &[Range<_>]| pair[0].end == limit && pair[1].start == 0;
        self.after_origin = self.parts.windows(2).position(crosses).map(|before| before + 1);
        Ok(())
    }

    pub fn parts(&self) -> &[Range<Coordinate>] {
        &self.parts
    }

    /// The length of the entry, if the location crosses its origin.
    pub fn circle_length(&self) -> Option<u64> {
        self.after_origin.map(|after| self.parts[after - 1].end)
    }

    /// The parts, with those after the origin moved past the end of the entry.
    pub fn unrolled(&self) -> impl Iterator<Item = Range<Coordinate>> {
        self.parts.iter().enumerate().map(|(index, part)| {
            let is_after = self.after_origin.is_some_and(|after| index >= after);
            let shift = self.circle_length().filter(|_| is_after).unwrap_or(0);
            part.start + shift..part.end + shift
        })
    }
}

struct Parser<'a> {
    rest: &'a [u8],
    /// In the order in which they are transcribed.
    parts: Vec<Part>,
}

struct Part {
    range: Range<Coordinate>,
    is_reverse: bool,
}

impl Parser<'_> {
    fn take(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text.as_bytes()).map(|rest| self.rest = rest).is_some()
    }

    fn close_bracket(&mut self) -> Result<(), &'static str> {
        match self.take(")") {
            true => Ok(()),
            false if self.rest.is_empty() => Err("lacks a closing bracket"),
            false => Err(NOT_UNDERSTOOD),
        }
    }

    fn location(&mut self, depth: usize) -> Result<(), &'static str> {
        if depth > MAX_DEPTH {
            return Err("is over the limit of 20 operators inside each other");
        }
        let first = self.parts.len();
        let is_complement = self.take("complement(");
        if is_complement || ["join(", "order(", "group(", "bond("].iter().any(|it| self.take(it)) {
            self.location(depth + 1)?;
            while self.take(",") {
                self.location(depth + 1)?;
            }
            if is_complement {
                self.parts[first..].reverse();
                self.parts[first..].iter_mut().for_each(|part| part.is_reverse ^= true);
            }
            return self.close_bracket();
        }
        let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b"._-|".contains(byte);
        let name_len = self.rest.iter().take_while(is_in_name).count();
        if self.rest.get(name_len) == Some(&b':') && self.rest[0].is_ascii_alphabetic() {
            self.rest = &self.rest[name_len + 1..];
            self.location(depth + 1)?;
            self.parts.truncate(first);
            return Ok(());
        }
        let (start, mut end) = self.position()?;
        if self.take("^") {
            return self.position().map(drop);
        }
        if self.take("..") {
            (_, end) = self.position()?;
        }
        self.parts.push(Part { range: start - 1..end, is_reverse: false });
        Ok(())
    }

    /// The least and the greatest base that a position may be, as in `7`, `<7`, `5.7`, `(5.7)` and
    /// `one-of(5,7)`.
    fn position(&mut self) -> Result<(u64, u64), &'static str> {
        let has_brackets = self.take("(") || self.take("one-of(");
        let mut least = self.number()?;
        let mut greatest = least;
        while (!self.rest.starts_with(b"..") && self.take(".")) || (has_brackets && self.take(","))
        {
            let other = self.number()?;
            least = least.min(other);
            greatest = greatest.max(other);
        }
        if has_brackets {
            self.close_bracket()?;
        }
        Ok((least, greatest))
    }

    fn number(&mut self) -> Result<u64, &'static str> {
        _ = self.take("<") || self.take(">");
        let len = self.rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (digits, rest) = self.rest.split_at(len);
        self.rest = rest;
        match parse_digits(digits) {
            None if rest.is_empty() => Err("is cut short"),
            None => Err(NOT_UNDERSTOOD),
            Some(0) => Err("has a position of 0, and positions count from 1"),
            Some(number @ ..=MAX_RECORD_BASES) => Ok(number),
            Some(_) => Err("is past the limit of 2^40 bases"),
        }
    }
}
