//! Matches the loci that were asked for with the records that go by.

use std::{collections::HashMap, ops::Range};

use crate::input::{Locus, ScanError, fault::Fault};
use crate::sequence::Coordinate;

#[derive(Clone)]
pub(crate) struct Selection<'a> {
    loci: &'a [Locus],
    by_name: HashMap<&'a str, Vec<usize>>,
    /// For each locus that has been found, whether by its whole text.
    found: Vec<Option<bool>>,
    /// How many loci overlapped an earlier one and were joined to it.
    pub merged: usize,
}

impl<'a> Selection<'a> {
    pub fn new(loci: &'a [Locus]) -> Self {
        let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
        for (index, locus) in loci.iter().enumerate() {
            by_name.entry(locus.name.as_str()).or_default().push(index);
            by_name.entry(locus.text.as_str()).or_default().push(index);
        }
        Self { loci, by_name, found: vec![None; loci.len()], merged: 0 }
    }

    /// The parts wanted of a record, in order and not overlapping. Each locus is given to the first
    /// record that it names.
    pub fn take(&mut self, name: &str, length: u64) -> Result<Vec<Range<Coordinate>>, Fault> {
        let mut parts = Vec::new();
        for &index in self.by_name.get(name).into_iter().flatten() {
            let locus = &self.loci[index];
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
        parts.sort_by_key(|part| part.start);
        parts.dedup_by(|next, kept| {
            let overlaps = next.start < kept.end;
            if overlaps {
                kept.end = kept.end.max(next.end);
                self.merged += 1;
            }
            overlaps
        });
        Ok(parts)
    }

    pub fn is_complete(&self) -> bool {
        self.found.iter().all(Option::is_some)
    }

    /// Fails if some locus has named no record in `files`.
    pub fn check_complete(&self, files: &str) -> Result<(), ScanError> {
        let Some(index) = self.found.iter().position(Option::is_none) else { return Ok(()) };
        let locus = &self.loci[index];
        let cause = format!("region {locus}: no record is named '{}'", locus.name);
        Err(Fault::new(cause).in_file(files))
    }
}
