//! Collects the kept lines of an annotation, and joins those of each group into one interval.
//!
//! A transcript is its exons or, if it has none, its CDS, UTR and stop codon lines. A group, such
//! as a gene, is the union of its transcripts. If the user chose the types of line, all of them
//! count.

use std::{cmp::Reverse, ops::Range};

use super::kind::FeatureKind;
use crate::input::{
    error::{InputError, shorten},
    select::intervals::{
        name_table::{NameTable, StringList},
        options::{GffOptions, GroupBy},
        table::{IntervalTable, MAX_INTERVALS, NewInterval, over_limit},
    },
};
use crate::sequence::Coordinate;

/// Stands for the transcript of a line that names none, and for a group that is not yet known.
pub(super) const NONE: u32 = u32::MAX;

/// One line as a part of one transcript in one group. It takes 32 bytes.
#[derive(Clone)]
pub(super) struct GroupMember {
    /// The start and the end, counted from 0.
    pub bounds: [Position; 2],
    pub line: u32,
    /// The number of the line's record in `FeatureGroups::records`.
    pub record: u32,
    /// The number of the group's name in `FeatureGroups::names`, or in `FeatureGroups::lone_names`
    /// if the line is a group by itself.
    pub group: u32,
    /// The number of the line's transcript in `FeatureGroups::parents`.
    pub transcript: u32,
    pub kind: FeatureKind,
    pub is_lone: bool,
    pub had_negative_start: bool,
}

#[derive(Default)]
pub(super) struct FeatureGroups {
    pub records: NameTable,
    pub names: NameTable,
    /// The names of the lines that are groups by themselves. Two such lines may have the same name.
    pub lone_names: StringList,
    /// The names of transcripts and, in GFF3, of any other parents.
    pub parents: NameTable,
    pub members: Vec<GroupMember>,
}

/// A coordinate in the six bytes that the largest needs.
#[derive(Clone, Copy)]
pub(super) struct Position([u16; 3]);

impl Position {
    #[inline]
    pub fn new(coordinate: Coordinate) -> Self {
        Self([0, 16, 32].map(|shift| (coordinate >> shift) as u16))
    }

    fn get(self) -> Coordinate {
        self.0.iter().rev().fold(0, |high, &low| high << 16 | Coordinate::from(low))
    }
}

impl GroupMember {
    fn range(&self) -> Range<Coordinate> {
        self.bounds[0].get()..self.bounds[1].get()
    }

    /// Whether `self` is an exon that keeps `other` from counting.
    #[inline]
    pub fn supersedes(&self, other: &Self) -> bool {
        self.kind == FeatureKind::Exon
            && other.kind != FeatureKind::Exon
            && is_same_row(self, other)
            && self.transcript == other.transcript
    }
}

impl FeatureGroups {
    #[inline]
    pub fn add(&mut self, member: GroupMember) -> Result<(), InputError> {
        if self.members.len() == MAX_INTERVALS {
            return Err(over_limit(member.line.into(), "100,000,000 lines to measure"));
        }
        self.members.push(member);
        Ok(())
    }

    /// Adds to `table` an interval for each group on each record.
    pub fn write_to(
        mut self,
        table: &mut IntervalTable,
        options: &GffOptions,
    ) -> Result<(), InputError> {
        self.members.sort_unstable_by_key(|it| (it.is_lone, it.group, it.record, it.transcript));
        table.notes.others.extend(self.warning_of_shared_names());

        // Rows are in order of their first exon or CDS lines. UTRs and stop codons only complete
        // a transcript, so they do not make a row by themselves unless that row is a gene.
        let is_chosen = options.has_chosen_types();
        let only_completes = |it: &GroupMember| options.only_completes_transcript(it.kind);
        let mut rows: Vec<_> = (self.members.chunk_by(is_same_row))
            .filter_map(|row| {
                Some((row.iter().min_by_key(|it| (only_completes(it), it.line))?, row))
            })
            .filter(|(first, _)| !only_completes(first) || options.group_by == GroupBy::Gene)
            .collect();
        rows.sort_by_key(|(first, _)| first.line);

        let mut counted: Vec<&GroupMember> = Vec::new();
        let mut blocks = Vec::new();
        for (first, row) in rows {
            counted.clear();
            for transcript in row.chunk_by(|a, b| a.transcript == b.transcript) {
                let exon = transcript.iter().find(|it| !is_chosen && it.kind == FeatureKind::Exon);
                let counts = |it: &&GroupMember| !exon.is_some_and(|exon| exon.supersedes(it));
                counted.extend(transcript.iter().filter(counts));
            }
            blocks.extend(counted.iter().map(|member| member.range()));
            if let Some(member) = counted.iter().find(|member| member.had_negative_start) {
                if !options.clip {
                    return Err(start_before_one(member.line, "below 1"));
                }
                table.note_negative_start();
            }
            let furthest = counted.iter().max_by_key(|it| (it.range().end, Reverse(it.line)));
            let interval = NewInterval {
                line: first.line.into(),
                record: self.records.get(first.record),
                range: first.range(),
                name: self.name_of(first),
            };
            table.push_blocks(interval, &mut blocks, furthest.unwrap_or(&first).line.into())?;
        }
        Ok(())
    }

    fn name_of(&self, member: &GroupMember) -> &str {
        if member.is_lone {
            self.lone_names.get(member.group)
        } else {
            self.names.get(member.group)
        }
    }

    /// A warning if a group is on several records. The members must be sorted.
    fn warning_of_shared_names(&self) -> Option<String> {
        let groups = self.members.chunk_by(is_same_group);
        let mut shared =
            groups.filter(|members| members[0].record != members[members.len() - 1].record);
        let rows = shared.next()?.chunk_by(is_same_row);
        let mut first_members = rows.filter_map(|row| row.iter().min_by_key(|it| it.line));
        let first = first_members.next()?;
        let second = first_members.next()?;
        let others = match shared.count() {
            0 => String::new(),
            1 => "; so does 1 other id".into(),
            count => format!("; so do {count} other ids"),
        };
        Some(format!(
            "line {}: '{}' is on both '{}' and '{}', and has a row for each record{others}",
            second.line.max(first.line),
            shorten(self.name_of(second)),
            shorten(self.records.get(first.record)),
            shorten(self.records.get(second.record)),
        ))
    }
}

fn is_same_group(a: &GroupMember, b: &GroupMember) -> bool {
    a.is_lone == b.is_lone && a.group == b.group
}

fn is_same_row(a: &GroupMember, b: &GroupMember) -> bool {
    is_same_group(a, b) && a.record == b.record
}

pub(super) fn start_before_one(line: u32, start: &str) -> InputError {
    let cause = format!(
        "the start is {start}, and GTF and GFF3 count from 1; use --clip to cut lines to their record"
    );
    InputError::on_line(line.into(), cause)
}

pub(super) fn too_many_names(line: u32) -> InputError {
    over_limit(line.into(), "4 GiB of names")
}
