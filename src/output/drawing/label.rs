//! Formats names and numbers as short text for a page or a picture.

use std::{
    collections::{HashMap, HashSet},
    ops::Range,
};

use crate::output::decimal::scaled_share;
pub(crate) use crate::scan::wording::{count_with_noun, with_commas};

/// Longer names are cut, which keeps the page small whatever the input holds.
const MAX_NAME_LEN: usize = 100;

/// The first `characters` of `text`, and an ellipsis if there are more.
pub fn shorten(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((at, _)) => format!("{}…", &text[..at]),
        None => text.into(),
    }
}

/// `text` in at most `characters`, with an ellipsis for what is cut from its middle. Names in a
/// collection may differ at either end.
pub fn shorten_middle(text: &str, characters: usize) -> String {
    let all: Vec<_> = text.chars().collect();
    if all.len() <= characters {
        return text.into();
    }
    let end = &all[all.len() - (characters - 1) / 2..];
    all[..characters / 2].iter().chain(&['…']).chain(end).collect()
}

/// The name of a record or the path of a file, cut if it is long.
pub struct ShortName {
    pub text: String,
    pub is_whole: bool,
    is_path: bool,
}

impl ShortName {
    pub fn new(name: &str) -> Self {
        let is_whole = name.chars().nth(MAX_NAME_LEN).is_none();
        Self { text: shorten(name, MAX_NAME_LEN), is_whole, is_path: false }
    }

    /// Shortens a long path by cutting off its start, because paths usually differ at the end.
    pub fn of_path(path: &str) -> Self {
        match path.char_indices().nth_back(MAX_NAME_LEN - 1) {
            Some((at @ 1.., _)) => {
                Self { text: format!("…{}", &path[at..]), is_whole: false, is_path: true }
            }
            _ => Self { text: path.into(), is_whole: true, is_path: true },
        }
    }

    /// Formats `range` of a record as a genome browser does, counted from 1. A file has no
    /// coordinates, so it is given by its path alone.
    pub fn locus(&self, range: Range<u64>) -> String {
        match self.is_path {
            true => self.text.clone(),
            false => format!("{}:{}-{}", self.text, range.start + 1, range.end),
        }
    }
}

pub fn file_name(path: &str) -> &str {
    path.rsplit(std::path::is_separator).next().unwrap_or(path)
}

/// Each of `paths` without as many of its folders as it can lose, and still differ from the others.
pub fn distinct_names<'a>(paths: impl Iterator<Item = &'a str> + Clone) -> Vec<String> {
    let endings = |path: &'a str| {
        path.rmatch_indices(std::path::is_separator).map(|(at, _)| &path[at + 1..]).chain([path])
    };
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for ending in paths.clone().collect::<HashSet<_>>().into_iter().flat_map(endings) {
        *counts.entry(ending).or_default() += 1;
    }
    paths.map(|path| endings(path).find(|it| counts[it] == 1).unwrap_or(path).into()).collect()
}

/// Formats a length exactly, as in `250 bases`, `10 kb` and `2 Mb`.
pub fn format_bases(bases: u64) -> String {
    let unit = [(1_000_000, "Mb"), (1000, "kb")].into_iter().find(|it| bases.is_multiple_of(it.0));
    match unit {
        Some((size, unit)) => format!("{} {unit}", with_commas(bases / size)),
        None => count_with_noun(bases, "base"),
    }
}

/// Formats a multiple of `step`, with only as many digits as `step` needs.
pub fn format_tick(value: f64, step: f64) -> String {
    let places = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
    let size = match value.abs() {
        0.0 => "0".into(),
        size if step >= 1000.0 && size < 1e6 => format_compact(size as u64),
        size if step >= 100_000.0 => format_compact(size as u64),
        size if places == 0 => with_commas(size.round() as u64),
        size => format!("{size:.places$}"),
    };
    if value < 0.0 { format!("−{size}") } else { size }
}

/// `part / whole` with two decimals, or a dash if `whole` is 0.
pub fn percentage(part: u64, whole: u64) -> String {
    if whole == 0 {
        return "–".into();
    }
    let units = scaled_share(part, whole, 10_000);
    format!("{}.{:02}%", units / 100, units % 100)
}

/// Formats a number in at most four characters, as in `950`, `1.2k` and `35M`.
pub fn format_compact(number: u64) -> String {
    let units = [(1_000, "k"), (1_000_000, "M"), (1_000_000_000, "G"), (1_000_000_000_000, "T")];
    let unit = units.into_iter().rfind(|(unit, _)| number >= unit - unit / 2000);
    let Some((unit, suffix)) = unit else { return number.to_string() };
    match scaled_share(number, unit, 10) {
        tenths @ ..100 if tenths % 10 > 0 => format!("{}.{}{suffix}", tenths / 10, tenths % 10),
        _ => format!("{}{suffix}", scaled_share(number, unit, 1)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn compact_numbers_round_into_the_next_unit() {
        let numbers = [999, 1000, 1250, 9960, 999_499, 999_500, 35_400_000];
        assert_eq!(numbers.map(format_compact), ["999", "1k", "1.3k", "10k", "999k", "1M", "35M"]);
    }

    #[test]
    fn paths_keep_the_folders_that_tell_them_apart() {
        let paths = ["/x/a/g.fa", "/x/b/g.fa", "b/g.fa", "/x/h.fa", "/x/h.fa"];
        assert_eq!(
            distinct_names(paths.into_iter()),
            ["a/g.fa", "x/b/g.fa", "b/g.fa", "h.fa", "h.fa"]
        );
    }

    #[test]
    fn text_is_cut_between_characters() {
        assert_eq!([shorten("ééé", 2), shorten("éé", 2)], ["éé…", "éé"]);
    }
}
