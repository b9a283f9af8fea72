//! Fetches parts of a FASTA file through its .fai (and .gzi) index, checking the index as it goes.
//!
//! An index is used only if it is no older than the file, and the headers and the end of the file
//! are where it says. Records are then fetched one at a time, and each is passed on only if the
//! line ends in the fetched text are also where the index says. If any check fails, the caller
//! reads the file from its start for the records that are still wanted. That gives the right
//! result, or the right error if the file itself is at fault.

mod checks;
mod file_view;
mod layout;

use std::{
    fs::File,
    io::{self, BufRead, BufReader},
    path::Path,
};

use noodles::fasta::fai;

use super::{part_queue::PartQueue, selection::Selection};
use crate::input::{format::fastg::is_edge_header, names::is_clean_name, shorten};
use crate::sequence::{PackedBases, Packer};
use checks::{fresh_index, require_match};
use file_view::FileView;

/// How many bases at the start of each wanted record are checked.
const CHECKED_BASES: u64 = 1024;
/// In BGZF, checking a header can mean inflating a block. So only this many at the start of the
/// file are checked when no wanted record is beside them.
const CHECKED_BGZF_HEADERS: usize = 200;

pub(crate) struct IndexedReader<'a> {
    file: FileView,
    /// The index's entries for records that have bases. samtools does not list empty records, and
    /// those that other tools list are dropped.
    entries: Vec<fai::Record>,
    next_entry: usize,
    packer: Packer,
    /// A copy of the caller's selection, used to plan each record before it is fetched. Planning
    /// marks a record as read. The caller's selection is updated only after the fetch succeeds, so
    /// that it still wants the record if the file has to be read from its start.
    planner: Selection<'a>,
}

impl<'a> IndexedReader<'a> {
    /// `None` if `path` has no index, or is better read from its start. An error says why the index
    /// cannot be trusted.
    pub fn open(
        path: &Path,
        selection: &Selection<'a>,
        packer: Packer,
    ) -> io::Result<Option<Self>> {
        if !path.is_file() || !path.with_added_extension("fai").is_file() {
            return Ok(None);
        }
        let mut file = FileView::open(path)?;
        let is_fastq = file.get(0, 1)? == b"@";
        if is_fastq {
            return Ok(None);
        }
        let entries = read_entries(&fresh_index(path, "fai")?)?;
        let Some(wanted) = WantedRecords::find(&entries, selection.clone()) else {
            return Ok(None);
        };
        let mut reader = Self { file, entries, next_entry: 0, packer, planner: selection.clone() };
        let mismatch = match reader.check_index(&wanted) {
            Ok(is_usable) => return Ok(is_usable.then_some(reader)),
            Err(mismatch) => mismatch,
        };
        let name = layout::duplicate_name(&mut reader.file, &reader.entries).ok_or(mismatch)?;
        selection.warn(format!(
            "{}: two records are named '{}', and an index can locate only one of them, so the \
             whole file is read; to use the index, give each record a name of its own",
            path.display(),
            shorten(&name)
        ));
        Ok(None)
    }

    /// Checks the headers that the result depends on, and the end of the file. Returns `false` if
    /// an empty record is wanted, since the index does not list those.
    fn check_index(&mut self, wanted: &WantedRecords) -> io::Result<bool> {
        let Self { file, entries, packer, planner, .. } = self;
        // A name applies to the first record that has it, and a stale index could hide that record
        // under another name. So the headers before the last named record are checked too, and
        // all of them if the index lacks a name.
        let leading_headers = match wanted.named.last() {
            _ if wanted.has_unlisted_name => entries.len(),
            Some(&last) if file.is_compressed() => last.min(CHECKED_BGZF_HEADERS),
            last => last.copied().unwrap_or_default(),
        };
        let is_named = |number: usize| wanted.named.binary_search(&number).is_ok();
        let mut sample = PackedBases::default();
        for (number, &is_wanted) in wanted.by_entry.iter().chain([&false]).enumerate() {
            let is_end_of_file = number == entries.len();
            let is_beside_named =
                || is_named(number) || number.checked_sub(1).is_some_and(is_named);
            if number < leading_headers || is_end_of_file || is_beside_named() {
                let empty_records = layout::check_boundary(file, entries, number)?;
                if empty_records.iter().any(|name| planner.would_match(name)) {
                    return Ok(false);
                }
            }
            if is_wanted {
                // Check that the record starts with bases. samtools counts a comment line under the
                // header as sequence, which would shift every coordinate.
                let entry = &entries[number];
                sample.clear();
                layout::pack(
                    file,
                    entry,
                    0..entry.length().min(CHECKED_BASES),
                    *packer,
                    &mut sample,
                )?;
            }
        }
        Ok(true)
    }

    /// Fails if the file has changed since it was opened.
    pub fn check_unchanged(&self) -> io::Result<()> {
        self.file.watch.check()
    }

    /// Queues what is wanted of the next record, and returns whether there was one.
    pub fn fetch(&mut self, selection: &mut Selection, queue: &mut PartQueue) -> io::Result<bool> {
        let Some(entry) = self.entries.get(self.next_entry) else { return Ok(false) };
        self.next_entry += 1;
        let name = str::from_utf8(entry.name()).map_err(io::Error::other)?;
        let length = entry.length();
        let plan = self.planner.plan_for_seeking("", name, length).map_err(io::Error::other)?;
        queue.fetch_parts(name, length, plan, |range, out| {
            layout::pack(&mut self.file, entry, range, self.packer, out)
        })?;
        selection.plan_record("", name, length).map_err(io::Error::other)?;
        Ok(true)
    }
}

/// What a selection wants of the records that an index lists.
struct WantedRecords {
    by_entry: Vec<bool>,
    /// The numbers of the entries that the selection names, even if it wants none of their bases.
    named: Vec<usize>,
    has_unlisted_name: bool,
}

impl WantedRecords {
    /// Tries `selection` on the names and lengths in the index, without reading the FASTA file.
    /// Returns `None` if the file is better read from its start, which is so in three cases.
    /// Reading may give a record another name than the index has, as for FASTG. The selection may
    /// fail, perhaps only because the index is wrong. Or the intervals to measure may cover more
    /// than half of the bases.
    fn find(entries: &[fai::Record], mut selection: Selection) -> Option<Self> {
        let mut by_entry = Vec::with_capacity(entries.len());
        let mut wanted_bases = 0u128;
        let mut named = Vec::new();
        for entry in entries {
            let name = str::from_utf8(entry.name()).ok();
            let name =
                name.filter(|name| is_clean_name(name) && !is_edge_header(name.as_bytes()))?;
            if selection.would_match(name) {
                named.push(by_entry.len());
            }
            let parts = selection.plan_for_seeking("", name, entry.length()).ok()?.parts;
            wanted_bases +=
                parts.iter().map(|part| u128::from(part.end - part.start)).sum::<u128>();
            by_entry.push(!parts.is_empty());
        }
        // If intervals are only measured, reading the whole file uses every thread and copies no
        // parts. So the index is used for them only if it skips at least half of the bases.
        let all_bases: u128 = entries.iter().map(|entry| u128::from(entry.length())).sum();
        let is_worth_seeking = selection.cuts_or_masks_records() || 2 * wanted_bases <= all_bases;
        is_worth_seeking.then(|| Self {
            by_entry,
            named,
            has_unlisted_name: !selection.is_complete(),
        })
    }
}

/// Reads a `.fai` file, and leaves out the entries of empty records. Some tools other than samtools
/// list those with a line width of 0, which noodles refuses.
fn read_entries(path: &Path) -> io::Result<Vec<fai::Record>> {
    let mut entries = Vec::new();
    for line in BufReader::new(File::open(path)?).split(b'\n') {
        let line = line?;
        if line.split(|&byte| byte == b'\t').nth(1) != Some(b"0") {
            entries.extend(Vec::from(fai::io::Reader::new(&line[..]).read_index()?));
        }
    }
    require_match(entries.iter().all(|entry| entry.length() > 0)).map(|()| entries)
}
