//! A record together with what the options say of it.

use std::collections::HashMap;

use super::Scan;
use crate::{
    density::circle::Circle,
    input::{Ledger, ScanError, SeenNames, suggest},
    sequence::{Batch, Contig},
};

#[derive(Clone)]
pub(super) struct Subject<'a> {
    pub contig: Contig<'a>,
    pub max_gap: u64,
    /// Those of the command's intervals that lie on it, in order of start.
    pub intervals: &'a [u32],
    pub is_circular: bool,
}

impl<'a> Subject<'a> {
    /// The segments on either side of the origin, if a region may cross it.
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

/// Which records are circles.
#[derive(Clone, Debug, Default)]
pub(super) struct Circles {
    pub all: bool,
    pub named: Vec<String>,
}

impl Circles {
    pub fn any(&self) -> bool {
        self.all || !self.named.is_empty()
    }
}

/// The records of one batch.
pub(super) struct Subjects<'a> {
    pub batch: &'a Batch,
    scan: &'a Scan,
    /// For each record; or empty, if no option names any.
    intervals: Vec<&'a [u32]>,
    circular: Vec<bool>,
}

impl<'a> Subjects<'a> {
    #[inline]
    pub fn get(&self, index: usize) -> Subject<'a> {
        Subject {
            contig: self.batch.get(index),
            max_gap: self.scan.max_gap,
            intervals: self.intervals.get(index).copied().unwrap_or_default(),
            is_circular: self.scan.circles.all || self.circular.get(index) == Some(&true),
        }
    }
}

/// Checks the names that options give against the records that go by.
pub(super) struct Roll<'a> {
    scan: &'a Scan,
    ledger: Option<Ledger<'a>>,
    /// Whether each named circle has come.
    circles: HashMap<&'a str, bool>,
    seen: SeenNames,
}

impl<'a> Roll<'a> {
    pub fn new(scan: &'a Scan) -> Self {
        Self {
            scan,
            ledger: scan.search.0.intervals().map(Ledger::new),
            circles: scan.circles.named.iter().map(|name| (name.as_str(), false)).collect(),
            seen: SeenNames::default(),
        }
    }

    pub fn call<'b>(&mut self, batch: &'b Batch) -> Result<Subjects<'b>, ScanError>
    where
        'a: 'b,
    {
        let (mut intervals, mut circular) = (Vec::new(), Vec::new());
        if let Some(ledger) = &mut self.ledger {
            let claims = batch.iter().map(|contig| ledger.claim(contig.name, contig.full_length));
            intervals = claims.collect::<Result<_, _>>()?;
        }
        if !self.circles.is_empty() {
            circular.extend(batch.iter().map(|contig| {
                self.seen.add(contig.name);
                self.circles.get_mut(contig.name).map(|has_come| *has_come = true).is_some()
            }));
        }
        Ok(Subjects { batch, scan: self.scan, intervals, circular })
    }

    pub fn finish(self) -> Result<(), ScanError> {
        let (named, settings) = (&self.scan.circles.named, &self.scan.settings);
        if let Some(name) = named.iter().find(|name| !self.circles[name.as_str()]) {
            return Err(ScanError::new(format!("circle {name}: {}", suggest(name, &self.seen))));
        }
        self.ledger
            .map_or(Ok(()), |ledger| ledger.finish(settings.ignore_missing, &settings.observer))
    }
}
