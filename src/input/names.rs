//! Finds the name in a record's header, makes it printable, and looks for duplicates.

use std::{
    borrow::Cow,
    hash::{BuildHasher, Hasher, RandomState},
};

use hashbrown::HashTable;

use super::{
    decode::encoding::decode_text,
    format::lines::is_no_break_space,
    printable,
    warnings::{WarningCounts, name_and_line},
};
use crate::sequence::Batch;

/// The most names that are remembered for finding duplicates, which bounds the memory used. Later
/// names are still compared with the remembered ones.
const MAX_REMEMBERED_NAMES: usize = 400_000;

/// The part of a header, after its `>` or `@`, up to the first ASCII white space.
pub(crate) fn first_word(header: &[u8]) -> &[u8] {
    let header = header.trim_ascii_start();
    &header[..header.iter().position(u8::is_ascii_whitespace).unwrap_or(header.len())]
}

/// The name in a header, as UTF-8. It ends at any kind of space, such as the no-break space that
/// comes with text pasted from a web page. A header that is not UTF-8 is read as Windows-1252.
pub(crate) fn name_from_header(header: &[u8]) -> Cow<'_, str> {
    fn up_to_space(text: &str) -> &str {
        text.split(is_no_break_space).find(|word| !word.is_empty()).unwrap_or_default()
    }
    match decode_text(first_word(header)) {
        Cow::Borrowed(text) => up_to_space(text).into(),
        Cow::Owned(text) => up_to_space(&text).to_owned().into(),
    }
}

/// Whether `word` becomes a record's name just as it is.
pub(crate) fn is_clean_name(word: &str) -> bool {
    !word.is_empty() && !word.contains(|c: char| c.is_control() || c.is_whitespace())
}

/// The fast path for a header whose name is printable ASCII. `bytes` starts after the `>` or `@`.
/// Returns the name and all that follows its line.
#[inline(always)]
pub(crate) fn ascii_name_and_next_lines(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (name, mut rest) = bytes.split_at(graphic_prefix_len(bytes));
    if let [b' ' | b'\t', ..] = rest {
        rest = &rest[memchr::memchr3(b'\n', b'\r', 0, rest)?..];
    }
    match rest {
        [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] if !name.is_empty() => Some((name, rest)),
        _ => None,
    }
}

/// How many characters from `!` to `~` start `bytes`. It tests eight at a time.
#[inline]
fn graphic_prefix_len(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (words, rest) = bytes.as_chunks();
    for (index, &word) in words.iter().enumerate() {
        // This sets the top bit of each byte that is below '!' or above '~'. A carry or borrow out
        // of such a byte can wrongly mark only later bytes, so the lowest set bit always belongs to
        // the first such byte.
        let word = u64::from_le_bytes(word);
        let others = (word.wrapping_sub(ONES * 0x21) | word.wrapping_add(ONES) | word) & ONES << 7;
        if others != 0 {
            return 8 * index + others.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + rest.iter().take_while(|byte| byte.is_ascii_graphic()).count()
}

/// Names and numbers the records of all the inputs of a scan.
#[derive(Default)]
pub(crate) struct RecordNames {
    /// The name of the latest record.
    pub current: String,
    /// The records named so far.
    pub records: u64,
    pub warnings: WarningCounts,
    seen_hashes: HashTable<u64>,
    hasher: RandomState,
}

impl RecordNames {
    /// Forgets the names seen so far, so that a later record may repeat one without a warning.
    pub fn forget_earlier_names(&mut self) {
        // The table is replaced, because `clear` keeps its capacity and takes time in proportion to
        // it. After one large file, that would slow down every small file.
        self.seen_hashes = HashTable::new();
    }

    /// Makes the record whose header is on `line` the current one.
    pub fn begin_record(&mut self, header: &[u8], line: u64) {
        let name = name_from_header(header);
        self.records += 1;
        self.current.clear();
        self.current.push_str(&printable(&name));
        if name.is_empty() {
            self.current = format!("unnamed_{}", self.records);
            self.warnings.missing_names.add_occurrence(|| name_and_line(&self.current, line));
        } else if name != self.current || (matches!(name, Cow::Owned(_)) && !name.is_ascii()) {
            self.warnings.respelled_names.add_occurrence(|| name_and_line(&self.current, line));
        }
    }

    /// Like [`begin_record`](Self::begin_record), but also counts a warning if an earlier record
    /// had the same name.
    pub fn begin_and_check_duplicate(&mut self, header: &[u8], line: u64) {
        self.begin_record(header, line);
        let hash = self.hash(&self.current);
        if !insert_hash(&mut self.seen_hashes, hash) {
            self.warnings.duplicate_names.add_occurrence(|| name_and_line(&self.current, line));
        }
    }

    /// Updates the record count and the current name for the last `records` records of `batch`,
    /// which a fast path has added without calling `begin_record`.
    pub fn count_added(&mut self, batch: &Batch, records: usize) {
        if records > 0 {
            self.records += records as u64;
            batch.get(batch.len() - 1).name.clone_into(&mut self.current);
        }
    }

    /// Looks for duplicates among `names`, whose headers are on `lines`. All are hashed first, so
    /// that the cache misses of the look-ups overlap.
    pub fn check_unique<'a>(&mut self, names: impl Iterator<Item = &'a str>, lines: &[u64]) {
        let hashed: Vec<_> = names.map(|name| (name, self.hash(name))).collect();
        for (&(name, hash), &line) in hashed.iter().zip(lines) {
            if !insert_hash(&mut self.seen_hashes, hash) {
                self.warnings.duplicate_names.add_occurrence(|| name_and_line(name, line));
            }
        }
    }

    fn hash(&self, name: &str) -> u64 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(name.as_bytes());
        hasher.finish()
    }
}

/// Remembers `hash` if there is room, and returns whether it is new.
#[inline]
fn insert_hash(seen: &mut HashTable<u64>, hash: u64) -> bool {
    let is_new = seen.find(hash, |&seen| seen == hash).is_none();
    if is_new && seen.len() < MAX_REMEMBERED_NAMES {
        seen.insert_unique(hash, hash, |&seen| seen);
    }
    is_new
}
