//! Decides what is scanned of each record, from the loci and the BED files that were given.

use std::{collections::HashMap, ops::Range};

use super::{
    ledger::Ledger,
    seen::{SeenNames, suggest},
};
use crate::input::{Locus, ScanError, Settings, fault::Fault};
use crate::sequence::{Coordinate, join_overlaps};

/// What is wanted of one record. Each list is in order and does not overlap.
pub(crate) struct Cut {
    /// Each is scanned as a record of its own.
    pub parts: Vec<Range<Coordinate>>,
    /// The bases that become ambiguous.
    pub hidden: Vec<Range<Coordinate>>,
}

#[derive(Clone)]
pub(crate) struct Selection<'a> {
    settings: &'a Settings,
    by_name: HashMap<&'a str, Vec<usize>>,
    /// For each locus that has been found, whether by its whole text.
    found: Vec<Option<bool>>,
    within: Option<Ledger<'a>>,
    exclude: Option<Ledger<'a>>,
    seen: SeenNames,
    /// How many parts overlapped an earlier one and were joined to it.
    merged: usize,
}

impl<'a> Selection<'a> {
    /// `None` if every record is scanned as it is.
    pub fn new(settings: &'a Settings) -> Option<Self> {
        let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
        for (index, locus) in settings.loci.iter().enumerate() {
            by_name.entry(locus.name.as_str()).or_default().push(index);
            by_name.entry(locus.text.as_str()).or_default().push(index);
        }
        let selection = Self {
            settings,
            by_name,
            found: vec![None; settings.loci.len()],
            within: settings.within.as_ref().map(Ledger::new),
            exclude: settings.exclude.as_ref().map(Ledger::new),
            seen: SeenNames::default(),
            merged: 0,
        };
        (selection.is_partial() || selection.exclude.is_some()).then_some(selection)
    }

    /// Whether only what is named is scanned.
    pub fn is_partial(&self) -> bool {
        !self.found.is_empty() || self.within.is_some()
    }

    /// What is wanted of the next record, which is in `file`. Each locus and each interval is given
    /// to the first record that it names.
    pub fn take(&mut self, file: &str, name: &str, length: u64) -> Result<Cut, ScanError> {
        let mut parts = claim(&mut self.within, name, length)?;
        if !self.found.is_empty() {
            self.add_loci(name, length, &mut parts).map_err(|fault| fault.in_file(file))?;
        } else if self.within.is_none() {
            parts.push(0..length);
        }
        self.merged += join_overlaps(&mut parts);
        let mut hidden = claim(&mut self.exclude, name, length)?;
        join_overlaps(&mut hidden);
        Ok(Cut { parts, hidden })
    }

    fn add_loci(
        &mut self,
        name: &str,
        length: u64,
        parts: &mut Vec<Range<Coordinate>>,
    ) -> Result<(), Fault> {
        self.seen.add(name);
        for &index in self.by_name.get(name).into_iter().flatten() {
            let locus = &self.settings.loci[index];
            let by_text = name == locus.text;
            let earlier = self.found[index].replace(by_text);
            if earlier == Some(!by_text) {
                let (text, name) = (&locus.text, &locus.name);
                return Err(Fault::new(format!(
                    "region {text} could be the record '{text}' or a part of '{name}'; \
                     put the name in braces, as in {{{text}}}"
                )));
            }
            if earlier.is_none() {
                parts.push(locus.range_in(name, length).ok_or_else(|| {
                    Fault::new(format!(
                        "region {locus} runs past the end of '{name}', which has {length} bases"
                    ))
                })?);
            }
        }
        Ok(())
    }

    fn ledgers(&self) -> impl Iterator<Item = &Ledger<'a>> {
        self.within.iter().chain(&self.exclude)
    }

    /// Whether every record that is named has come.
    pub fn is_complete(&self) -> bool {
        self.found.iter().all(Option::is_some) && self.ledgers().all(Ledger::is_complete)
    }

    /// Whether a record called `name` would matter if it came next.
    pub fn awaits(&self, name: &str) -> bool {
        self.by_name.contains_key(name) || self.ledgers().any(|bed| bed.awaited(name).is_some())
    }

    /// Gives the warnings, and fails if something has named no record in `files`.
    pub fn finish(&self, files: &str) -> Result<(), ScanError> {
        let Settings { loci, within, ignore_missing, observer, .. } = self.settings;
        if self.merged > 0 {
            let count = self.merged;
            observer
                .warn(format!("{count} of the regions asked for overlapped another and joined it"));
        }
        if let Some(bed) = within
            && (0..bed.len()).all(|index| bed.range(index).is_empty())
        {
            let what =
                if bed.is_empty() { "it has no intervals" } else { "every interval is empty" };
            observer.warn(format!("{}: {what}, so it selects nothing", bed.file()));
        }
        if let Some(index) = self.found.iter().position(Option::is_none) {
            return Err(self.not_found(&loci[index]).in_file(files));
        }
        self.ledgers().try_for_each(|ledger| ledger.finish(*ignore_missing, observer))
    }

    fn not_found(&self, locus: &Locus) -> Fault {
        let cause = suggest(&locus.name, &self.seen);
        Fault::new(match &locus.malformed {
            None => format!("region {locus}: {cause}"),
            Some(error) => format!("region {locus}: as a name, {cause}. As a range, {error}"),
        })
    }
}

/// The intervals on a record that hold a base.
fn claim(
    ledger: &mut Option<Ledger>,
    name: &str,
    length: u64,
) -> Result<Vec<Range<Coordinate>>, ScanError> {
    let Some(ledger) = ledger else { return Ok(Vec::new()) };
    let intervals = ledger.intervals();
    let ranges = ledger.claim(name, length)?.iter().map(|&index| intervals.range(index as usize));
    Ok(ranges.filter(|range| !range.is_empty()).collect())
}
