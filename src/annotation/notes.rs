//! Notes what is unusual about a file while it is read.

use std::borrow::Cow;

use crate::input::{Advice, IntervalTable, Message, RESPELLED, WarningCount, lines, name_and_line};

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
        let titles = self.titles.describe("title line", "above the header skipped");
        let counted = titles.into_iter().chain(self.respelled_names.describe("name", RESPELLED));
        table.warnings = counted.map(Message::from).chain(self.others).collect();
        table.warning_if_measured = self.first_ignored_blocks.map(|line| {
            let text = format!(
                "line {line} has several blocks, and each line is measured with the gaps between \
                 its blocks"
            );
            Message::new(text, Advice::SplitBlocks)
        });
    }
}
