//! Counts the oddities of an input, so that each kind gets one warning however often it occurs.

use super::{Observer, error::shorten};

/// What a warning says of names that had to be changed to be printable.
pub(crate) const RESPELLED: &str = "respelled for control characters or bytes that are not UTF-8";

/// The place of a warning about a name.
pub(crate) fn name_and_line(name: &str, line: u64) -> String {
    format!("'{}', line {line}", shorten(name))
}

/// How often something happened in one input, and where it first did.
#[derive(Default)]
pub(crate) struct WarningCount {
    count: u64,
    first_place: String,
}

impl WarningCount {
    pub fn add_occurrence(&mut self, place: impl FnOnce() -> String) {
        if self.count == 0 {
            self.first_place = place();
        }
        self.count += 1;
    }

    /// A text such as `2 records with a duplicate name (first: ...)`, in which `noun` is "record"
    /// and `what` is the text after it. Returns `None` if the count is 0.
    pub fn describe(&self, noun: &str, what: &str) -> Option<String> {
        let Self { count, first_place: first } = self;
        match count {
            0 => None,
            1 => Some(format!("1 {noun} {what} ({first})")),
            _ => Some(format!("{count} {noun}s {what} (first: {first})")),
        }
    }

    /// Gives the [description](Self::describe), if there is one, as a warning about `file`.
    pub fn warn(&self, noun: &str, what: &str, file: &str, observer: &Observer) {
        self.describe(noun, what).iter().for_each(|text| observer.warn(format!("{file}: {text}")));
    }
}

#[derive(Default)]
pub(crate) struct WarningCounts {
    pub title_lines: WarningCount,
    pub position_numbers: WarningCount,
    pub fastq_comments: WarningCount,
    pub missing_names: WarningCount,
    pub duplicate_names: WarningCount,
    pub respelled_names: WarningCount,
}

impl WarningCounts {
    /// Gives one warning for each kind that occurred, and resets the counts for the next input.
    pub fn give_warnings(&mut self, file: &str, observer: &Observer) {
        let warn = |occurrences: WarningCount, noun: &str, what: &str| {
            occurrences.warn(noun, what, file, observer);
        };
        let counts = std::mem::take(self);
        warn(counts.title_lines, "title line", "above the first header skipped");
        warn(counts.position_numbers, "position number", "in sequence lines skipped");
        warn(counts.fastq_comments, "line", "after a FASTQ record skipped as a comment");
        warn(counts.missing_names, "record", "with no name, named by number");
        warn(counts.duplicate_names, "record", "with a duplicate name");
        warn(counts.respelled_names, "name", RESPELLED);
    }
}
