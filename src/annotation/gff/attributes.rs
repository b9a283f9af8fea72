//! The ninth column, which is all that differs between GTF and GFF3.

use std::borrow::Cow;

use percent_encoding::percent_decode;

use super::feature_line::FeatureLine;
use crate::input::{
    decode_text,
    lines::{NO_BREAK_SPACE_REMEDY, is_no_break_space},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// `gene_id "a"; tag "x"; tag "y";`
    Gtf,
    /// `ID=a;Parent=x,y`
    Gff3,
}

/// The dialect of a file, as far as its lines have shown it.
#[derive(Default)]
pub(super) struct DialectGuess {
    /// The dialect of the first line that has an attribute, or `None` until there is such a line.
    pub known: Option<Dialect>,
    /// Whether a line has held only a name. Until the dialect is known, that suggests GTF. Without
    /// it GFF3 is assumed, where a line with no attributes is valid.
    has_bare_name: bool,
}

impl DialectGuess {
    #[inline]
    pub fn get(&self) -> Dialect {
        self.known.unwrap_or(if self.has_bare_name { Dialect::Gtf } else { Dialect::Gff3 })
    }

    /// Takes the evidence of the next line, and returns the dialect to read it in. If the line
    /// holds only a name, that is rewritten as an attribute.
    #[inline]
    pub fn observe(&mut self, feature: &mut FeatureLine) -> Dialect {
        if self.known != Some(Dialect::Gff3) && feature.expand_bare_name(self.get() == Dialect::Gtf)
        {
            self.has_bare_name = true;
        } else if self.known.is_none() {
            self.known = Dialect::of(&feature.attributes);
        }
        self.get()
    }
}

pub(super) struct Attribute<'a> {
    pub key: &'a [u8],
    /// The value without its quotes. Escapes such as `%2C` are not yet decoded.
    pub value: &'a [u8],
}

impl Dialect {
    /// Detects the dialect of `column`, or returns `None` if it has no attribute. The
    /// `##gff-version` line is not trusted for this, because converters copy it unchanged into the
    /// other format.
    pub fn of(column: &[u8]) -> Option<Self> {
        match column.iter().find(|byte| b"=\"".contains(byte)) {
            Some(b'=') => Some(Self::Gff3),
            Some(_) => Some(Self::Gtf),
            // R drops the quotes when it reads and writes a GTF file as a table.
            None => column.contains(&b' ').then_some(Self::Gtf),
        }
    }

    #[inline]
    pub fn attributes(self, mut column: &[u8]) -> impl Iterator<Item = Attribute<'_>> {
        std::iter::from_fn(move || match self {
            Self::Gtf => take_gtf_attribute(&mut column),
            Self::Gff3 => take_gff3_attribute(&mut column),
        })
    }

    pub fn has_key(self, column: &[u8], key: &[u8]) -> bool {
        self.attributes(column).any(|attribute| attribute.key == key)
    }

    /// Fails if `column` is cut short, or if a no-break space hides an attribute that ties a line
    /// to its gene or to its group. The attribute that names a group is `group_key`.
    #[inline]
    pub fn check(self, column: &[u8], group_key: &str) -> Result<(), String> {
        if self == Self::Gtf && !column.ends_with(b";") && ends_inside_quotes(column) {
            return Err("it ends inside a quoted value; is it cut short?".into());
        }
        if column.is_ascii() {
            return Ok(());
        }
        // A GTF column whose only space is a no-break space does not show its dialect.
        let dialect = Self::of(column).map_or(Self::Gtf, |_| self);
        for Attribute { key, value } in dialect.attributes(column) {
            let key = decode_text(key);
            let is_hidden = key.contains(is_no_break_space)
                || (dialect == Self::Gtf && decode_text(value).starts_with(is_no_break_space));
            let needed = [group_key, "gene_id", "transcript_id", "ID", "Parent"];
            let found = key.split(is_no_break_space).find(|word| needed.contains(word));
            if let Some(key) = found.filter(|_| is_hidden) {
                return Err(format!(
                    "there is a no-break space beside '{key}'; {NO_BREAK_SPACE_REMEDY}"
                ));
            }
        }
        Ok(())
    }

    /// The values of `key` that are not empty, decoded. They are found only as they are asked for.
    #[inline]
    pub fn values<'a>(
        self,
        column: &'a [u8],
        key: &'a [u8],
    ) -> impl Iterator<Item = Cow<'a, [u8]>> {
        let is_gff3 = self == Self::Gff3;
        // GFF3 lists the values of a key in one attribute, and GTF repeats the key.
        let most = if is_gff3 { 1 } else { usize::MAX };
        let found = self.attributes(column).filter(move |it| it.key == key).take(most);
        // An ID is a single value, so a comma is part of it, even though GFF3 says that the comma
        // should have been encoded.
        let is_list = is_gff3 && key != b"ID";
        let values = found.flat_map(move |it| it.value.split(move |&byte| is_list && byte == b','));
        let values = values.map(<[u8]>::trim_ascii).filter(|value| !value.is_empty());
        values.map(move |value| self.decode(value))
    }

    /// GFF3 writes reserved characters as escapes, such as `%2C` for a comma.
    #[inline]
    pub fn decode(self, text: &[u8]) -> Cow<'_, [u8]> {
        match self {
            Self::Gff3 if text.contains(&b'%') => percent_decode(text).into(),
            _ => text.into(),
        }
    }
}

/// The first `gene_id` of a GTF column that is not empty.
#[inline]
pub(super) fn gtf_gene_id(column: &[u8]) -> Option<&[u8]> {
    let first = column.strip_prefix(b"gene_id \"").map(|mut rest| take_until(&mut rest, b'"'));
    first.map(<[u8]>::trim_ascii).filter(|id| !id.is_empty()).or_else(|| gtf_ids(column)[0])
}

/// The first `gene_id` and the first `transcript_id` of a GTF column that are not empty.
#[inline]
pub(super) fn gtf_ids(mut column: &[u8]) -> [Option<&[u8]>; 2] {
    // Nearly every file begins the column with these two, quoted.
    let mut ids = [None; 2];
    for (id, opening) in ids.iter_mut().zip([&b"gene_id \""[..], b"; transcript_id \""]) {
        if let Some(rest) = column.strip_prefix(opening) {
            column = rest;
            *id =
                Some(take_until(&mut column, b'"').trim_ascii()).filter(|value| !value.is_empty());
        }
    }
    while ids.contains(&None)
        && let Some(Attribute { key, value }) = take_gtf_attribute(&mut column)
    {
        let id = match key {
            b"gene_id" => &mut ids[0],
            b"transcript_id" => &mut ids[1],
            _ => continue,
        };
        *id = id.or(Some(value.trim_ascii()).filter(|value| !value.is_empty()));
    }
    ids
}

/// Whether a GTF column has a quote that it does not close. A comment may hold any quotes.
fn ends_inside_quotes(column: &[u8]) -> bool {
    let mut is_quoted = false;
    for index in memchr::memchr2_iter(b'"', b'#', column) {
        let begins_word = matches!(column[..index], [] | [.., b' ' | b'\t' | b';' | b'"']);
        match column[index] {
            b'"' => is_quoted = !is_quoted,
            _ if begins_word && !is_quoted => break,
            _ => {}
        }
    }
    is_quoted
}

/// Takes the text before the next `delimiter` off `rest`, and the delimiter too. A tab counts as
/// one, since it begins a column that was added to the file.
#[inline]
fn take_until<'a>(rest: &mut &'a [u8], delimiter: u8) -> &'a [u8] {
    let len = memchr::memchr2(delimiter, b'\t', rest).unwrap_or(rest.len());
    let taken = &rest[..len];
    *rest = rest.get(len + 1..).unwrap_or_default();
    taken
}

#[inline]
fn take_gff3_attribute<'a>(rest: &mut &'a [u8]) -> Option<Attribute<'a>> {
    while !rest.is_empty() {
        let pair = take_until(rest, b';');
        if let Some(equals) = pair.iter().position(|&byte| byte == b'=') {
            return Some(Attribute {
                key: pair[..equals].trim_ascii(),
                value: &pair[equals + 1..],
            });
        }
    }
    None
}

/// Takes the next GTF attribute off `rest`. A quoted value may hold semicolons, as NCBI's notes do.
/// A `#` between attributes begins a comment.
#[inline]
fn take_gtf_attribute<'a>(rest: &mut &'a [u8]) -> Option<Attribute<'a>> {
    let ends_key = |byte: &u8| matches!(byte, b' ' | b'\t' | b';' | b'"');
    let from = &rest[rest.iter().position(|byte| !ends_key(byte))?..];
    if from[0] == b'#' {
        return None;
    }
    let key = &from[..from.iter().position(ends_key).unwrap_or(from.len())];
    *rest = from[key.len()..].trim_ascii_start();
    let value = match rest.strip_prefix(b"\"") {
        Some(quoted) => {
            *rest = quoted;
            take_until(rest, b'"')
        }
        None => take_until(rest, b';'),
    };
    Some(Attribute { key, value })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::density::tests::generate::{for_seeds, pick};

    #[test]
    fn the_ids_of_gtf_are_the_first_values_of_their_keys() {
        const PIECES: [&str; 12] = [
            "gene_id \"",
            "; transcript_id \"",
            "gene_id ",
            "transcript_id",
            "a\"",
            "b\"",
            "\"",
            "; ",
            " ",
            "\t",
            "#",
            "c",
        ];
        for_seeds(20_000, |rng| {
            let column = [(); 7].map(|()| pick(rng, &PIECES)).concat();
            let first =
                |key: &'static str| Dialect::Gtf.values(column.as_bytes(), key.as_bytes()).next();
            let ids = gtf_ids(column.as_bytes()).map(|id| id.map(Cow::from));
            assert_eq!(gtf_gene_id(column.as_bytes()).map(Cow::from), ids[0], "{column:?}");
            assert_eq!(ids, ["gene_id", "transcript_id"].map(first), "{column:?}");
        });
    }
}
