//! A record together with the settings of the scan that apply to it.

use std::collections::HashMap;

use super::Scan;
use crate::{
    density::circle::Circle,
    input::{ScanError, SeenNames},
    sequence::{Batch, Contig},
};

/// What a command is given to search.
#[derive(Clone)]
pub(super) struct ScanTarget<'a> {
    pub contig: Contig<'a>,
    pub max_gap: u64,
    /// The record's id among the intervals that the command measures, if any lies on it.
    pub record_id: Option<u32>,
    pub is_circular: bool,
}

impl<'a> ScanTarget<'a> {
    /// The record's first and last segments, which meet at the origin of a circle. This is `None`
    /// if the record is linear, or if the ambiguous bases at its two ends together make a gap that
    /// is too long to cross.
    #[inline]
    pub fn circle(&self) -> Option<Circle<'a>> {
        if !self.is_circular {
            return None;
        }
        let contig = &self.contig;
        let mut segments = contig.segments(self.max_gap);
        let head = segments.next()?;
        let tail = segments.last().unwrap_or(head.clone());
        let mut cursor = contig.cursor();
        let leading = cursor.coordinate(head.start);
        let trailing = contig.len() - 1 - cursor.coordinate(tail.end - 1);
        (leading + trailing <= self.max_gap).then_some(Circle { bits: contig.bits, head, tail })
    }
}

/// Gives the [`ScanTarget`] for each record of one batch.
pub(super) struct ScanTargets<'a> {
    pub batch: &'a Batch,
    pub scan: &'a Scan,
    /// For each record, whether it is named as a circle. Empty if none is named.
    circular: Vec<bool>,
}

impl<'a> ScanTargets<'a> {
    #[inline]
    pub fn get(&self, index: usize) -> ScanTarget<'a> {
        ScanTarget {
            contig: self.batch.get(index),
            max_gap: self.scan.max_gap,
            record_id: self.batch.record_id(index),
            is_circular: self.scan.settings.circles.all || self.circular.get(index) == Some(&true),
        }
    }
}

/// Finds the records that the user named as circular, and notices any name that no record has.
pub(super) struct CircleMatcher<'a> {
    scan: &'a Scan,
    /// For each name, whether a record has had it.
    is_matched: HashMap<&'a str, bool>,
    seen: SeenNames,
}

impl<'a> CircleMatcher<'a> {
    pub fn new(scan: &'a Scan) -> Self {
        let is_matched =
            scan.settings.circles.named.iter().map(|name| (name.as_str(), false)).collect();
        Self { scan, is_matched, seen: SeenNames::default() }
    }

    pub fn match_batch<'b>(&mut self, batch: &'b Batch) -> ScanTargets<'b>
    where
        'a: 'b,
    {
        let mut circular = Vec::new();
        if !self.is_matched.is_empty() {
            circular.extend(batch.iter().map(|contig| {
                self.seen.add(contig.name);
                self.is_matched.get_mut(contig.name).map(|is_matched| *is_matched = true).is_some()
            }));
        }
        ScanTargets { batch, scan: self.scan, circular }
    }

    /// Fails if any of the names matched no record.
    pub fn finish(self) -> Result<(), ScanError> {
        match self.scan.settings.circles.named.iter().find(|name| !self.is_matched[name.as_str()]) {
            Some(name) => {
                Err(ScanError::new(format!("circle {name}: {}", self.seen.explain_missing(name))))
            }
            None => Ok(()),
        }
    }
}
