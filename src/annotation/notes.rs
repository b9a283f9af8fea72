//! Notes what is unusual about a file while it is read.

use std::borrow::Cow;

use crate::input::{
    Advice, IntervalTable, Message, RESPELLED, WarningCount, lines, name_and_line, shorten,
};

const MAX_LISTED_NAMES: usize = 40;

#[derive(Default)]
pub(super) struct ReadingNotes {
    titles: WarningCount,
    respelled_names: WarningCount,
    /// The number of the first BED12 line that has several blocks, if lines are not split.
    pub first_ignored_blocks: Option<u64>,
    /// Further warnings, without the name of the file.
    pub others: Vec<Message>,
}

impl ReadingNotes {
    pub fn add_title(&mut self, line: u64) {
        self.titles.add_occurrence(|| format!("line {line}"));
    }

    /// Returns `name` as printable text. It counts a warning if a control character had to be
    /// escaped, or if the name was not UTF-8 and so was read as Windows-1252.
    #[inline]
    pub fn decode_name<'a>(&mut self, name: &'a [u8], line: u64) -> Cow<'a, str> {
        let spelled = lines::decode_name(name);
        if let Cow::Owned(spelled) = &spelled {
            self.respelled_names.add_occurrence(|| name_and_line(spelled, line));
        }
        spelled
    }

    /// Leaves the warnings with `table`, for a scan to give.
    pub fn add_warnings(self, table: &mut IntervalTable) {
        table.warning_if_measured = self.first_ignored_blocks.map(|line| {
            let text = format!(
                "line {line} has several blocks, and each line is measured with the gaps between \
                 its blocks"
            );
            Message::new(text, Advice::SplitBlocks)
        });
        table.warnings = self.into_warnings();
    }

    pub fn into_warnings(self) -> Vec<Message> {
        let titles = self.titles.describe("title line", "above the header skipped");
        let counted = titles.into_iter().chain(self.respelled_names.describe("name", RESPELLED));
        counted.map(Message::from).chain(self.others).collect()
    }
}

/// The first few distinct words, in order of appearance.
#[derive(Default)]
pub(super) struct SeenWords {
    words: Vec<Vec<u8>>,
    has_more: bool,
}

impl SeenWords {
    pub fn add(&mut self, word: &[u8]) {
        if self.has_more || self.words.iter().any(|known| known == word) {
            return;
        }
        self.has_more = self.words.len() == MAX_LISTED_NAMES;
        if !self.has_more {
            self.words.push(word.into());
        }
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn list(&self, separator: &str) -> String {
        let words = self.words.iter().map(|word| shorten(&lines::decode_name(word)).into_owned());
        words.collect::<Vec<_>>().join(separator) + if self.has_more { ", and more" } else { "" }
    }
}
