//! Gathers the statistics of each record in input order, and writes the summary and the report.

use std::{collections::VecDeque, io};

use super::{
    Destination, Extremes, NewFolders, OutputPlan, OutputTarget, RunInfo, RunTotals,
    assemblies::AssemblyList,
    report::Report,
    statistics::{BaseTotals, Statistics},
    summary::Summary,
};
use crate::{
    scan::RowChunk,
    sequence::{Batch, Region},
};

pub(super) struct Aggregator<'a> {
    run: &'a RunInfo,
    /// The records whose batch has come, and whose rows have not begun.
    waiting: VecDeque<BaseTotals>,
    /// The statistics of the current record.
    current: Statistics,
    /// The index of the interval that each row of the current record measures. These are collected
    /// only if the intervals have blocks, such as exons, to count the bases that those cover.
    current_intervals: Vec<usize>,
    assemblies: Option<AssemblyList>,
    summary: Option<(Summary<'a>, Destination)>,
    report: Option<(Report<'a>, Destination)>,
}

impl<'a> Aggregator<'a> {
    /// Returns `None` if neither a summary nor a report is asked for.
    pub fn open(
        plan: &OutputPlan,
        run: &'a RunInfo,
        folders: &NewFolders,
    ) -> io::Result<Option<Self>> {
        let open = |target: &Option<OutputTarget>| {
            target.as_ref().map(|target| Destination::open_in(target, folders)).transpose()
        };
        let summary = open(&plan.summary)?.map(|to| (Summary::new(run, plan), to));
        let report = open(&plan.report)?.map(|to| (Report::new(run, plan.title.clone()), to));
        Ok((summary.is_some() || report.is_some()).then_some(Self {
            run,
            waiting: VecDeque::new(),
            current: Statistics::default(),
            current_intervals: Vec::new(),
            assemblies: AssemblyList::new(run),
            summary,
            report,
        }))
    }

    pub fn add_batch(&mut self, batch: &Batch) {
        self.waiting.extend(batch.iter().map(|contig| BaseTotals::of_record(&contig.as_region())));
        self.report.iter_mut().for_each(|(report, _)| report.add_batch(batch));
    }

    /// Returns the sum of the statistics of the records that end in `chunk`.
    pub fn add_chunk(&mut self, chunk: &RowChunk) -> Statistics {
        let description = &self.run.description;
        let current = &mut self.current;
        let mut finished = Statistics::default();
        for (section, rows) in chunk.iter() {
            if section.is_first {
                let bases = self.waiting.pop_front().expect("a batch comes before its rows");
                let background = section.background.copied();
                *current = Statistics { bases, background, ..Statistics::default() };
            }
            if description.lists_genes {
                let intervals = description.layout.intervals.as_ref();
                let counts = rows.iter().map(|row| section.genes_in(row, intervals).len() as u64);
                *current.gene_count.get_or_insert(0) += counts.sum::<u64>();
            }
            self.assemblies.iter_mut().for_each(|it| it.add_section(section, rows, current.bases));
            if let Some(column) = description.running_total() {
                current.extremes = Extremes::join(current.extremes, Extremes::of(rows, column));
            }
            rows.iter().for_each(|row| current.add_row(section.name, row));
            self.report.iter_mut().for_each(|(report, _)| report.add_rows(section, rows));
            // A row with blocks covers only those blocks, and not all the bases from its start to
            // its end. So the record's coverage is computed again from the intervals.
            if let Some(intervals) =
                description.layout.intervals.as_ref().filter(|it| it.has_blocks())
            {
                self.current_intervals.extend(rows.iter().filter_map(Region::interval));
                if section.is_last {
                    let indices = self.current_intervals.drain(..);
                    current.bases_covered = intervals.covered_bases(indices, section.length);
                }
            }
            if section.is_last {
                finished.add(current);
                self.report.iter_mut().for_each(|(report, _)| report.end_record(section, current));
                self.summary
                    .iter_mut()
                    .for_each(|(summary, _)| summary.add_record(section, current));
            }
        }
        finished
    }

    /// Writes the summary and the report, and returns them to be committed.
    pub fn finish(self, totals: &mut RunTotals) -> io::Result<Vec<Destination>> {
        totals.assemblies = self.assemblies;
        let mut files = Vec::new();
        if let Some((summary, to)) = self.summary {
            files.extend(to.write_whole(&summary.render(totals)?)?);
        }
        if let Some((report, to)) = self.report {
            files.extend(
                to.write_whole(report.render(totals).map_err(io::Error::other)?.as_bytes())?,
            );
        }
        Ok(files)
    }
}
