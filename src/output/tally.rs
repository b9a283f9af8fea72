//! Follows the rows as they go by, for the summary and the report.

use std::io;

use super::{
    Destination, Plan, Run, Target,
    report::Report,
    statistics::{Layer, Statistics},
    summary::Summary,
};
use crate::{
    scan::{Layout, Piece},
    sequence::Batch,
};

pub(super) struct Tally<'a> {
    /// Of the record whose rows are going by.
    current: Statistics,
    totals: Statistics,
    layers: Vec<Layer>,
    summary: Option<(Summary<'a>, Destination)>,
    report: Option<(Report<'a>, Destination)>,
}

impl<'a> Tally<'a> {
    /// `None` if neither is asked for.
    pub fn open(plan: &Plan, run: &'a Run) -> io::Result<Option<Self>> {
        let open = |target: &Option<Target>| target.as_ref().map(Destination::open).transpose();
        let summary = open(&plan.summary)?.map(|to| (Summary::new(run), to));
        let report = open(&plan.report)?.map(|to| (Report::new(run, plan.title.clone()), to));
        let names = if let Layout::Layered(names) = run.description.layout { names } else { &[] };
        let layers =
            names.iter().map(|&name| Layer { name, regions: 0, bases_covered: 0 }).collect();
        let (current, totals) = Default::default();
        Ok((summary.is_some() || report.is_some()).then_some(Self {
            current,
            totals,
            layers,
            summary,
            report,
        }))
    }

    pub fn add(&mut self, piece: &Piece, batch: &Batch) {
        let mut report = self.report.as_mut().map(|(report, _)| report);
        for (section, rows) in piece.iter() {
            if section.opens {
                let contig = batch.get(section.index);
                self.current = Statistics::of(&contig);
                report.iter_mut().for_each(|report| report.begin(&contig));
            }
            for row in rows {
                self.current.add_row(section.name, row);
                report.iter_mut().for_each(|report| report.add(section.name, row));
                if let Some(layer) = row.layer() {
                    self.layers[layer].regions += 1;
                    self.layers[layer].bases_covered += row.end - row.start;
                }
            }
            if section.closes {
                let statistics = std::mem::take(&mut self.current);
                self.totals.add(&statistics);
                report.iter_mut().for_each(|report| report.end(&statistics));
                if let Some((summary, _)) = &mut self.summary {
                    summary.add(section, statistics);
                }
            }
        }
    }

    /// Returns the files to commit.
    pub fn finish(self) -> io::Result<Vec<Destination>> {
        let mut files = Vec::new();
        if let Some((summary, to)) = self.summary {
            files.extend(to.fill(&summary.render(&self.totals, &self.layers)?)?);
        }
        if let Some((report, to)) = self.report {
            files.extend(to.fill(&report.render(self.totals, self.layers)?)?);
        }
        Ok(files)
    }
}
