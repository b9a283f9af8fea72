//! Names records, and keeps count of what deserves a warning.

use std::hash::{BuildHasher, RandomState};

use hashbrown::HashTable;

use super::{Observer, fault::excerpt, printable};

/// Later names are checked against these but not remembered, so that memory stays flat.
const REMEMBERED: usize = 400_000;

/// How often something happened in one input, and the first place.
#[derive(Default)]
pub(crate) struct Tally {
    count: u64,
    first: String,
}

impl Tally {
    pub fn add(&mut self, place: impl FnOnce() -> String) {
        if self.count == 0 {
            self.first = place();
        }
        self.count += 1;
    }
}

#[derive(Default)]
pub(crate) struct Notes {
    pub titles: Tally,
    pub numbers: Tally,
    pub comments: Tally,
    nameless: Tally,
    duplicates: Tally,
    respelled: Tally,
}

impl Notes {
    /// Gives one warning for each kind of note, and forgets them.
    pub fn report(&mut self, file: &str, observer: &Observer) {
        let Self { titles, numbers, comments, nameless, duplicates, respelled } =
            std::mem::take(self);
        for (Tally { count, first }, thing, what) in [
            (titles, "title line", "above the first header skipped"),
            (numbers, "position number", "in sequence lines skipped"),
            (comments, "line", "after a FASTQ record skipped as a comment"),
            (nameless, "record", "with no name, named by number"),
            (duplicates, "record", "with a duplicate name"),
            (respelled, "name", "respelled for control characters or bytes that are not UTF-8"),
        ] {
            match count {
                0 => {}
                1 => observer.warn(format!("{file}: 1 {thing} {what} ({first})")),
                _ => observer.warn(format!("{file}: {count} {thing}s {what} (first: {first})")),
            }
        }
    }
}

/// The part of a header, after its `>` or `@`, that is the name.
pub(crate) fn first_word(header: &[u8]) -> &[u8] {
    let header = header.trim_ascii_start();
    &header[..header.iter().position(u8::is_ascii_whitespace).unwrap_or(header.len())]
}

#[derive(Default)]
pub(crate) struct Names {
    /// The name of the latest record.
    pub current: String,
    /// The records named so far, in all inputs.
    pub records: u64,
    pub notes: Notes,
    /// The hashes of names.
    seen: HashTable<u64>,
    hasher: RandomState,
}

impl Names {
    /// Names the record whose header is on `line`.
    pub fn begin(&mut self, header: &[u8], line: u64) {
        let word = first_word(header);
        self.records += 1;
        self.current.clear();
        let is_plain = word.iter().fold(true, |plain, byte| plain & byte.is_ascii_graphic());
        let tally = match str::from_utf8(word) {
            Ok("") => {
                self.current = format!("unnamed_{}", self.records);
                &mut self.notes.nameless
            }
            Ok(name) if is_plain || !name.contains(char::is_control) => {
                return self.current.push_str(name);
            }
            Ok(name) => {
                self.current.push_str(&printable(name));
                &mut self.notes.respelled
            }
            Err(_) => {
                let (name, _) = encoding_rs::WINDOWS_1252.decode_without_bom_handling(word);
                self.current.push_str(&printable(&name));
                &mut self.notes.respelled
            }
        };
        tally.add(|| format!("'{}', line {line}", excerpt(&self.current)));
    }

    /// Counts `records` whose names need no note, of which `last` is the latest.
    pub fn pass(&mut self, records: usize, last: &str) {
        self.records += records as u64;
        last.clone_into(&mut self.current);
    }

    /// Notes the latest name if an earlier call saw it too.
    pub fn check_unique(&mut self, line: u64) {
        let hash = self.hasher.hash_one(&self.current);
        if self.seen.find(hash, |&seen| seen == hash).is_some() {
            self.notes.duplicates.add(|| format!("'{}', line {line}", excerpt(&self.current)));
        } else if self.seen.len() < REMEMBERED {
            self.seen.insert_unique(hash, hash, |&seen| seen);
        }
    }
}
