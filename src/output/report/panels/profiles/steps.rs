//! Draws the domains of one record as *steps*, which are bars from the background GC to each
//! domain's GC. Domains that are too narrow to tell apart share a step.

use std::ops::Range;

use crate::{
    output::drawing::axis::{Scale, gc_percent, round_to_tenths},
    sequence::{DomainClass, Region},
};

/// A record is drawn about this many pixels wide.
const COLUMNS: u64 = 1000;
/// The least width of a step in pixels, so that a domain of a few bases is still visible.
const MIN_WIDTH: f64 = 0.8;

pub(super) struct DomainStepPlot {
    /// The bases that one pixel stands for.
    column_width: u64,
    /// The steps of each class, in order of start.
    by_class: [Vec<Step>; DomainClass::ALL.len()],
}

struct Step {
    range: Range<u64>,
    gc_percent: f64,
    z_score: f64,
}

impl DomainStepPlot {
    pub fn new(record_length: u64) -> Self {
        Self { column_width: record_length.div_ceil(COLUMNS), by_class: Default::default() }
    }

    /// Adds a domain. Domains must come in order of start. Where several of one class lie within
    /// one pixel's width, they become one step, with the GC of the domain with the largest absolute
    /// z-score.
    pub fn add_domain(&mut self, domain: &Region) {
        let Some((class, z_score)) = domain.domain_class().zip(domain.z_score()) else { return };
        let step =
            Step { range: domain.start..domain.end, gc_percent: gc_percent(domain), z_score };
        let steps = &mut self.by_class[class as usize];
        match steps.last_mut() {
            Some(last) if step.range.end - last.range.start <= self.column_width => {
                last.range.end = step.range.end;
                if step.z_score.abs() > last.z_score.abs() {
                    last.gc_percent = step.gc_percent;
                    last.z_score = step.z_score;
                }
            }
            _ => steps.push(step),
        }
    }

    pub fn gc_percentages(&self) -> impl Iterator<Item = f64> {
        self.by_class.iter().flatten().map(|step| step.gc_percent)
    }

    /// An SVG path for each class, in which each step is a bar from `base` to its GC. The typical
    /// domains come first, so that the others are drawn over them.
    pub fn paths(&self, x: &Scale, y: &Scale, base: f64) -> Vec<(DomainClass, String)> {
        let bar = |step: &Step| {
            let start = x.at(step.range.start as f64);
            let width = round_to_tenths(x.at(step.range.end as f64) - start).max(MIN_WIDTH);
            format!("M{start} {base}V{}h{width}V{base}", y.at(step.gc_percent))
        };
        let path = |class| (class, self.by_class[class as usize].iter().map(bar).collect());
        DomainClass::ALL.into_iter().rev().map(path).collect()
    }
}
