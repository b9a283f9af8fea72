//! Keeps the parts of the input that may be drawn. Only the longest are kept, so that memory does
//! not grow with the number of records.

use std::{collections::BTreeMap, ops::Range};

use super::{FigureLayout, FigurePlan, part::Part, windows};
use crate::{
    input::{IntervalMatcher, Observer, ScanError, SeenNames, Selection},
    output::{RunInfo, drawing::label::with_commas, top_n::TopN},
    scan::{AssemblyUnit, RowChunk},
    sequence::{Batch, Contig},
};

/// The most lines in a figure.
pub const MAX_LINES: usize = 50;
/// The most parts that are kept of a group: if they are sure to share one strip, and if not.
const MAX_JOINED_PARTS: usize = 1000;
const MAX_PARTS: usize = 200;
/// Only a `--window` that is far too short for the figure gives more cells than this.
const MAX_CELLS: u64 = 5_000_000;

/// The parts of one file with `--per-file`, and otherwise of the whole input.
#[derive(Default)]
pub struct Group {
    pub input: usize,
    /// Those that were kept, in input order.
    pub parts: Vec<Part>,
    /// The number of all its parts, kept or not, and their bases.
    pub part_count: u64,
    pub bases: u64,
}

/// The index of a part's record in the run, and the part's start.
type PartKey = (usize, u64);

pub struct Collector<'a> {
    plan: &'a FigurePlan,
    run: &'a RunInfo,
    regions: Option<Selection<'a>>,
    shown: Vec<IntervalMatcher<'a>>,
    seen: SeenNames,
    groups: Vec<Group>,
    /// The kept parts of all groups, each with the index of its group.
    parts: BTreeMap<PartKey, (usize, Part)>,
    /// The kept parts of the latest group, and their bases.
    longest: TopN<PartKey>,
    kept_bases: u64,
    /// The figure's span will be at least this.
    span: u64,
    cells: u64,
    input: usize,
    /// How many records have been read, and how many have had all their domains.
    record_count: usize,
    finished_records: usize,
}

impl<'a> Collector<'a> {
    pub fn new(plan: &'a FigurePlan, run: &'a RunInfo, observer: &Observer) -> Self {
        plan.shown.iter().for_each(|intervals| intervals.give_warnings(observer));
        Self {
            plan,
            run,
            regions: Selection::new(&plan.regions),
            shown: plan.shown.iter().map(IntervalMatcher::new).collect(),
            seen: SeenNames::default(),
            groups: Vec::new(),
            parts: BTreeMap::new(),
            longest: TopN::new(0),
            kept_bases: 0,
            span: 0,
            cells: 0,
            input: 0,
            record_count: 0,
            finished_records: 0,
        }
    }

    fn is_per_file(&self) -> bool {
        self.run.description.assembly_unit == AssemblyUnit::EachInput
    }

    /// Whether the parts of a group are sure to lie end to end on one strip.
    fn joins_parts(&self) -> bool {
        self.is_per_file() || self.plan.layout == Some(FigureLayout::Circular)
    }

    pub fn add_batch(&mut self, batch: &Batch) -> Result<(), ScanError> {
        let mut record_ids = Vec::new();
        for (index, contig) in batch.iter().enumerate() {
            if std::mem::replace(&mut self.input, contig.input) != self.input && self.is_per_file()
            {
                self.regions.iter_mut().for_each(Selection::apply_again);
                self.shown.iter_mut().for_each(IntervalMatcher::apply_again);
            }
            self.seen.add(contig.name);
            record_ids.clear();
            for matcher in &mut self.shown {
                record_ids.push(matcher.match_record(contig.name, contig.full_length)?);
            }
            let file = &self.run.inputs[contig.input];
            let plan =
                |regions: &mut Selection| regions.plan_record(file, contig.name, contig.len());
            let regions = self.regions.as_mut().map(plan).transpose()?;
            let whole = std::slice::from_ref(&contig.range);
            for range in regions.as_ref().map_or(whole, |regions| &regions.parts) {
                if !range.is_empty() && self.count_part(&contig, range.end - range.start) {
                    let mut part = self.measure_part(&contig, range.clone())?;
                    part.genes = batch.genes(index).cloned();
                    part.shown = self.intervals_in(&part, &record_ids);
                    self.keep(part);
                }
            }
            self.record_count += 1;
        }
        Ok(())
    }

    /// Adds a part of `length` bases to the totals of its group, and returns whether to keep it.
    fn count_part(&mut self, contig: &Contig, length: u64) -> bool {
        let input = if self.is_per_file() { contig.input } else { 0 };
        if self.groups.last().is_none_or(|group| group.input != input) {
            self.groups.push(Group { input, ..Group::default() });
            self.longest = TopN::new(if self.joins_parts() { MAX_JOINED_PARTS } else { MAX_PARTS });
            self.kept_bases = 0;
        }
        let last = self.groups.len() - 1;
        self.groups[last].part_count += 1;
        self.groups[last].bases += length;
        last < MAX_LINES && self.longest.would_keep(length)
    }

    fn measure_part(&mut self, contig: &Contig, range: Range<u64>) -> Result<Part, ScanError> {
        let length = range.end - range.start;
        self.span = self.span.max(length);
        let cell_size = windows::cell_size(self.plan, self.span);
        if let Some(window) = self.plan.window
            && self.cells + length / cell_size > MAX_CELLS
        {
            return Err(ScanError::new(format!(
                "--window {window} gives over {} windows; use a longer one, or draw less with \
                 --region",
                with_commas(MAX_CELLS)
            )));
        }
        Ok(Part::new(contig, range, cell_size))
    }

    /// For each `--show` file, its intervals in `part`. One of no bases is taken as the next base.
    fn intervals_in(&self, part: &Part, record_ids: &[Option<u32>]) -> Vec<Vec<Range<u64>>> {
        let of_file = |(matcher, id): (&IntervalMatcher, &Option<u32>)| {
            let indices = id.iter().flat_map(|&id| matcher.intervals.on_record(id));
            let ranges = indices.map(|&index| matcher.intervals.range(index as usize));
            ranges.filter_map(|it| part.cut(it.start..it.end.max(it.start + 1))).collect()
        };
        self.shown.iter().zip(record_ids).map(of_file).collect()
    }

    fn keep(&mut self, part: Part) {
        let key = (self.record_count, part.range.start);
        self.kept_bases += part.len();
        self.cells += part.cell_count();
        let shortest = self.longest.insert(part.len(), key);
        self.parts.insert(key, (self.groups.len() - 1, part));
        if let Some((_, dropped)) = shortest.and_then(|key| self.parts.remove(&key)) {
            self.kept_bases -= dropped.len();
            self.cells -= dropped.cell_count();
        }
        if self.joins_parts() {
            self.span = self.span.max(self.kept_bases);
        }
    }

    /// Chunks must come in input order.
    pub fn add_chunk(&mut self, chunk: &RowChunk) {
        for (section, rows) in chunk.iter() {
            let record = self.finished_records;
            for (_, (_, part)) in self.parts.range_mut((record, 0)..(record + 1, 0)) {
                part.add_domains(section, rows);
            }
            self.finished_records += usize::from(section.is_last);
        }
    }

    /// Returns the groups that have bases. Fails if there is none, or if a region or a whole
    /// `--show` file matched no record.
    pub fn finish(mut self, observer: &Observer) -> Result<Vec<Group>, ScanError> {
        let files = self.run.input_names();
        self.regions.iter().try_for_each(|regions| regions.finish(&files))?;
        if self.groups.is_empty() {
            return Err(ScanError::new(format!("{files}: there are no bases to draw")));
        }
        for matcher in &self.shown {
            matcher.finish(&self.seen, matcher.has_any_match(), observer)?;
        }
        self.parts.into_values().for_each(|(group, part)| self.groups[group].parts.push(part));
        Ok(self.groups)
    }
}
