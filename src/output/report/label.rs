//! Names and numbers as short text.

use std::ops::Range;

use crate::output::{decimal::scaled, grouped};

/// Longer names are cut, which keeps the page small whatever the input holds.
const MAX_NAME: usize = 100;

/// The first `characters` of `text`, and an ellipsis if there are more.
pub(super) fn shorten(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((at, _)) => format!("{}…", &text[..at]),
        None => text.into(),
    }
}

/// A record's name, cut if it is long.
pub(super) struct Name {
    pub text: String,
    pub is_whole: bool,
}

impl Name {
    pub fn new(name: &str) -> Self {
        Self { text: shorten(name, MAX_NAME), is_whole: name.chars().nth(MAX_NAME).is_none() }
    }

    /// `range` as a genome browser writes it, counted from 1.
    pub fn locus(&self, range: Range<u64>) -> String {
        format!("{}:{}-{}", self.text, range.start + 1, range.end)
    }
}

/// `1 region`, or `1,200 regions`.
pub(super) fn count(number: u64, thing: &str) -> String {
    format!("{} {thing}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// `part / whole` with two decimals, or a dash if `whole` is 0.
pub(super) fn percentage(part: u64, whole: u64) -> String {
    if whole == 0 {
        return "–".into();
    }
    let units = scaled(part, whole, 10_000);
    format!("{}.{:02}%", units / 100, units % 100)
}

/// At most four characters, as in `950`, `1.2k` and `35M`.
pub(super) fn compact(number: u64) -> String {
    let units = [(1_000, "k"), (1_000_000, "M"), (1_000_000_000, "G"), (1_000_000_000_000, "T")];
    let unit = units.into_iter().rfind(|(unit, _)| number >= unit - unit / 2000);
    let Some((unit, suffix)) = unit else { return number.to_string() };
    match scaled(number, unit, 10) {
        tenths @ ..100 if tenths % 10 > 0 => format!("{}.{}{suffix}", tenths / 10, tenths % 10),
        _ => format!("{}{suffix}", scaled(number, unit, 1)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn compact_numbers_round_into_the_next_unit() {
        let numbers = [999, 1000, 1250, 9960, 999_499, 999_500, 35_400_000];
        assert_eq!(numbers.map(compact), ["999", "1k", "1.3k", "10k", "999k", "1M", "35M"]);
    }

    #[test]
    fn text_is_cut_between_characters() {
        assert_eq!([shorten("ééé", 2), shorten("éé", 2)], ["éé…", "éé"]);
    }
}
