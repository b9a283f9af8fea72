//! Names records, and keeps count of what deserves a warning.

use std::hash::{BuildHasher, Hasher, RandomState};

use hashbrown::HashTable;

use super::{Observer, fault::excerpt, printable};
use crate::sequence::Batch;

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

/// The name in a header that needs no note, and what follows its line. `bytes` starts after the
/// `>` or `@`.
#[inline(always)]
pub(crate) fn plain_header(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (name, mut rest) = bytes.split_at(graphic_len(bytes));
    if let [b' ' | b'\t', ..] = rest {
        rest = &rest[memchr::memchr3(b'\n', b'\r', 0, rest)?..];
    }
    match rest {
        [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] if !name.is_empty() => Some((name, rest)),
        _ => None,
    }
}

/// How many printable characters `bytes` starts with, found eight at a time.
#[inline]
fn graphic_len(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (words, rest) = bytes.as_chunks();
    for (index, &word) in words.iter().enumerate() {
        // The top bit is set under '!' and from DEL on. A carry spoils only the bytes after that.
        let word = u64::from_le_bytes(word);
        let others = (word.wrapping_sub(ONES * 0x21) | word.wrapping_add(ONES) | word) & ONES << 7;
        if others != 0 {
            return 8 * index + others.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + rest.iter().take_while(|byte| byte.is_ascii_graphic()).count()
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
        tally.add(|| place(&self.current, line));
    }

    /// Counts the last `records` of `batch`, whose names need no respelling.
    pub fn pass(&mut self, batch: &Batch, records: usize) {
        if records > 0 {
            self.records += records as u64;
            batch.get(batch.len() - 1).name.clone_into(&mut self.current);
        }
    }

    /// Notes the latest name if an earlier call saw it too.
    pub fn check_unique(&mut self, line: u64) {
        let hash = self.hash(&self.current);
        if !remember(&mut self.seen, hash) {
            self.notes.duplicates.add(|| place(&self.current, line));
        }
    }

    /// The same for `names`, which are on `lines`. With the hashes worked out first, the look-ups
    /// wait for memory together.
    pub fn check_all_unique<'a>(&mut self, names: impl Iterator<Item = &'a str>, lines: &[u64]) {
        let hashed: Vec<_> = names.map(|name| (name, self.hash(name))).collect();
        for (&(name, hash), &line) in hashed.iter().zip(lines) {
            if !remember(&mut self.seen, hash) {
                self.notes.duplicates.add(|| place(name, line));
            }
        }
    }

    fn hash(&self, name: &str) -> u64 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(name.as_bytes());
        hasher.finish()
    }
}

/// Says whether `hash` is new.
#[inline]
fn remember(seen: &mut HashTable<u64>, hash: u64) -> bool {
    let is_new = seen.find(hash, |&seen| seen == hash).is_none();
    if is_new && seen.len() < REMEMBERED {
        seen.insert_unique(hash, hash, |&seen| seen);
    }
    is_new
}

fn place(name: &str, line: u64) -> String {
    format!("'{}', line {line}", excerpt(name))
}
