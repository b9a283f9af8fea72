//! Decides what is read of each record, from the loci and the files of intervals that were given.

use std::{collections::HashMap, ops::Range};

use super::{matcher::IntervalMatcher, seen_names::SeenNames};
use crate::input::{Advice, ErrorKind, InputError, Locus, Message, ReadSettings, ScanError};
use crate::sequence::{Coordinate, join_overlaps};

/// Parts closer than this are fetched in one piece, so that no block of a file is read twice.
pub(super) const MIN_BASES_TO_SEEK_OVER: u64 = 1 << 16;

/// What is wanted of one record. Each list is in order and does not overlap.
pub(crate) struct RecordPlan {
    /// Each part is scanned as a record of its own.
    pub parts: Vec<Range<Coordinate>>,
    /// The bases that become ambiguous.
    pub excluded: Vec<Range<Coordinate>>,
    /// The record's id in `ReadSettings::measured`, if any of those intervals lie on it.
    pub record_id: Option<u32>,
    /// Whether the parts were narrowed to the measured intervals.
    pub skips_unmeasured: bool,
}

/// How a locus matched a record. A text such as `a:1-2` can be a whole name, or a name and a range.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LocusMatch {
    WholeText,
    Name,
}

#[derive(Clone)]
pub(crate) struct Selection<'a> {
    settings: &'a ReadSettings,
    /// The indices of the loci that each name would match.
    loci_by_name: HashMap<&'a str, Vec<usize>>,
    locus_matches: Vec<Option<LocusMatch>>,
    /// For each locus, whether it matched before the latest call to `apply_again`.
    has_locus_matched: Vec<bool>,
    within: Option<IntervalMatcher<'a>>,
    exclude: Option<IntervalMatcher<'a>>,
    measured: Option<IntervalMatcher<'a>>,
    seen: SeenNames,
    /// How many parts overlapped an earlier one and were joined to it.
    joined_parts: usize,
}

impl<'a> Selection<'a> {
    /// Returns `None` if the settings name no locus and no intervals. It also gives the warnings
    /// that were collected when the files of intervals were read.
    pub fn new(settings: &'a ReadSettings) -> Option<Self> {
        let mut loci_by_name: HashMap<_, Vec<_>> = HashMap::new();
        for (index, locus) in settings.loci.iter().enumerate() {
            loci_by_name.entry(locus.name()).or_default().push(index);
            loci_by_name.entry(locus.text.as_str()).or_default().push(index);
        }
        let selection = Self {
            settings,
            loci_by_name,
            locus_matches: vec![None; settings.loci.len()],
            has_locus_matched: vec![false; settings.loci.len()],
            within: settings.within.as_ref().map(IntervalMatcher::new),
            exclude: settings.exclude.as_ref().map(IntervalMatcher::new),
            measured: settings.measured.as_ref().map(IntervalMatcher::new),
            seen: SeenNames::default(),
            joined_parts: 0,
        };
        selection
            .matchers()
            .for_each(|matcher| matcher.intervals.give_warnings(&settings.observer));
        if let Some(measured) = &settings.measured {
            measured.warn_of_measuring(&settings.observer);
        }
        (selection.cuts_or_masks_records() || selection.measured.is_some()).then_some(selection)
    }

    /// Lets every locus and interval match a record again, as if a new scan began.
    pub fn apply_again(&mut self) {
        for (has_matched, how) in self.has_locus_matched.iter_mut().zip(&mut self.locus_matches) {
            *has_matched |= how.take().is_some();
        }
        let matchers = [&mut self.within, &mut self.exclude, &mut self.measured];
        matchers.into_iter().flatten().for_each(IntervalMatcher::apply_again);
    }

    /// Whether only the loci and intervals that were given are scanned.
    pub fn is_partial(&self) -> bool {
        !self.locus_matches.is_empty() || self.within.is_some()
    }

    /// Whether a record has to be cut or masked before it is scanned.
    pub fn cuts_or_masks_records(&self) -> bool {
        self.is_partial() || self.exclude.is_some()
    }

    /// Whether some bases need not be read, so that it pays to seek.
    pub fn can_skip(&self) -> bool {
        self.is_partial() || (self.measured.is_some() && self.settings.skip_unmeasured)
    }

    /// Plans the next record, which is in `file`. Each locus and each interval applies to the first
    /// record that it names.
    pub fn plan_record(
        &mut self,
        file: &str,
        name: &str,
        length: u64,
    ) -> Result<RecordPlan, ScanError> {
        let record_id = self.match_measured(name, length)?;
        let mut parts = covered_ranges(&mut self.within, name, length)?;
        if self.is_partial() {
            self.add_loci(name, length, &mut parts)
                .map_err(|error| error.in_file(file).with_kind(ErrorKind::InvalidSettings))?;
        } else {
            parts.push(0..length);
        }
        self.joined_parts += join_overlaps(&mut parts);
        let mut excluded = covered_ranges(&mut self.exclude, name, length)?;
        join_overlaps(&mut excluded);
        Ok(RecordPlan { parts, excluded, record_id, skips_unmeasured: false })
    }

    /// Like `plan_record`, for a reader that can seek. If `skip_unmeasured` is set, the parts are
    /// narrowed to the measured intervals and the short gaps between them.
    pub fn plan_for_seeking(
        &mut self,
        file: &str,
        name: &str,
        length: u64,
    ) -> Result<RecordPlan, ScanError> {
        let mut plan = self.plan_record(file, name, length)?;
        if let Some(measured) = self.measured.as_ref().filter(|_| self.settings.skip_unmeasured) {
            let stretches =
                |id| measured.intervals.covering_ranges(id, length, MIN_BASES_TO_SEEK_OVER);
            plan.parts = plan.record_id.map(stretches).unwrap_or_default();
            plan.skips_unmeasured = true;
        }
        Ok(plan)
    }

    /// Notes the next record's name, and returns its id in the measured intervals if any lie on
    /// it. This is all the planning needed when records are not [cut or
    /// masked](Self::cuts_or_masks_records).
    pub fn match_measured(&mut self, name: &str, length: u64) -> Result<Option<u32>, ScanError> {
        self.seen.add(name);
        self.measured.as_mut().map_or(Ok(None), |matcher| matcher.match_record(name, length))
    }

    fn add_loci(
        &mut self,
        name: &str,
        length: u64,
        parts: &mut Vec<Range<Coordinate>>,
    ) -> Result<(), InputError> {
        for &index in self.loci_by_name.get(name).into_iter().flatten() {
            let locus = &self.settings.loci[index];
            let how = if name == locus.text { LocusMatch::WholeText } else { LocusMatch::Name };
            match self.locus_matches[index].replace(how) {
                None => parts.push(locus.range_in(name, length).ok_or_else(|| {
                    InputError::new(format!(
                        "region {locus} runs past the end of '{name}', which has {length} bases"
                    ))
                })?),
                Some(earlier) if earlier == how => {}
                Some(_) => {
                    return Err(InputError::new(format!(
                        "region {locus} could be the record '{locus}' or a part of '{}'; \
                         put the name in braces, as in {{{locus}}}",
                        locus.name()
                    )));
                }
            }
        }
        Ok(())
    }

    fn matchers(&self) -> impl Iterator<Item = &IntervalMatcher<'a>> {
        self.within.iter().chain(&self.exclude).chain(&self.measured)
    }

    /// Whether every record that a locus or an interval names has been seen in the input.
    pub fn is_complete(&self) -> bool {
        self.locus_matches.iter().all(Option::is_some)
            && self.matchers().all(IntervalMatcher::is_complete)
    }

    /// Whether a locus or an interval would apply to a record called `name` if it came next.
    pub fn would_match(&self, name: &str) -> bool {
        self.loci_by_name.contains_key(name)
            || self.matchers().any(|matcher| matcher.unmatched_record(name).is_some())
    }

    pub fn warn(&self, message: String) {
        self.settings.observer.warn(message);
    }

    /// Gives the last warnings, and fails if a locus or an interval named no record in `files`.
    pub fn finish(&self, files: &str) -> Result<(), ScanError> {
        let ReadSettings { loci, within, ignore_missing, observer, .. } = self.settings;
        if self.joined_parts > 0 {
            let count = self.joined_parts;
            self.warn(format!("{count} of the regions asked for overlapped another and joined it"));
        }
        if let Some(bed) = within
            && (0..bed.len()).all(|index| bed.range(index).is_empty())
        {
            let cause =
                if bed.is_empty() { "it has no intervals" } else { "every interval is empty" };
            self.warn(format!("{}: {cause}, so it selects nothing", bed.file()));
        }
        let is_missing =
            |&at: &usize| self.locus_matches[at].is_none() && !self.has_locus_matched[at];
        if let Some(index) = (0..loci.len()).find(is_missing) {
            let error = self.locus_not_found(&loci[index]).in_file(files);
            return Err(error.with_kind(ErrorKind::InvalidSettings));
        }
        self.matchers().try_for_each(|it| it.finish(&self.seen, *ignore_missing, observer))
    }

    fn locus_not_found(&self, locus: &Locus) -> InputError {
        let cause = self.seen.explain_missing(locus.name());
        let is_list = looks_like_list(&locus.text);
        let text = match &locus.malformed_range {
            Some(error) if !is_list => {
                format!("region {locus}: as a name, {cause}. As a range, {error}")
            }
            _ => format!("region {locus}: {cause}"),
        };
        InputError::new(Message::new(text, is_list.then_some(Advice::RepeatLocus)))
    }
}

/// Whether `text` has a comma that does not set off the thousands of a position.
fn looks_like_list(text: &str) -> bool {
    let (name, range) = text.split_once(':').unwrap_or((text, ""));
    let is_thousands = |after: &str| after.bytes().take_while(u8::is_ascii_digit).count() == 3;
    name.contains(',') || !range.split(',').skip(1).all(is_thousands)
}

/// Matches the next record, and returns the blocks of all the intervals that `matcher` has on it.
/// None of the returned ranges is empty.
fn covered_ranges(
    matcher: &mut Option<IntervalMatcher>,
    name: &str,
    length: u64,
) -> Result<Vec<Range<Coordinate>>, ScanError> {
    let mut ranges = Vec::new();
    if let Some(matcher) = matcher
        && let Some(record_id) = matcher.match_record(name, length)?
    {
        for &index in matcher.intervals.on_record(record_id) {
            matcher.intervals.place_on_record(index as usize, length, &mut ranges);
        }
    }
    Ok(ranges)
}
