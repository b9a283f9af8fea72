//! What is kept of one record, or of one region of it, to draw it.

use std::ops::Range;

use crate::{
    output::{
        cells::count_bases_in_cells,
        drawing::{
            axis::{gc_percent, split_range},
            label::{ShortName, with_commas},
        },
    },
    scan::{RecordSection, WindowGrid},
    sequence::{BaseCounts, Contig, DomainClass, GenePiece, RecordGenes, Region, merge_blocks},
};

pub struct Part {
    pub name: String,
    pub range: Range<u64>,
    pub record_length: u64,
    /// As a percentage. An assembly with no counted base has none.
    pub background: Option<f64>,
    pub domains: Vec<Domain>,
    pub genes: Option<RecordGenes>,
    /// For each `--show` file, its intervals in order of start.
    pub shown: Vec<Vec<Range<u64>>>,
    cell_size: u64,
    /// The counts of the bases before each cell, and then of all.
    running: Vec<BaseCounts>,
}

/// Its range is cut to that of the part, and its GC is that of the whole domain.
pub struct Domain {
    pub range: Range<u64>,
    pub class: DomainClass,
    pub gc_percent: f64,
}

impl Part {
    pub fn new(contig: &Contig, range: Range<u64>, cell_size: u64) -> Self {
        let mut total = BaseCounts::default();
        let mut running = vec![total];
        count_bases_in_cells(contig, &range, cell_size, |cell| {
            total = total + cell;
            running.push(total);
        });
        Self {
            name: ShortName::new(contig.name).text,
            range,
            record_length: contig.full_length,
            background: None,
            domains: Vec::new(),
            genes: None,
            shown: Vec::new(),
            cell_size,
            running,
        }
    }

    pub fn add_domains(&mut self, section: &RecordSection, rows: &[Region]) {
        self.background = section.background.map(|background| background.gc_percent());
        for row in rows {
            if let Some((range, class)) = self.cut(row.start..row.end).zip(row.domain_class()) {
                self.domains.push(Domain { range, class, gc_percent: gc_percent(row) });
            }
        }
    }

    /// The bases of `range` that lie in the part, if there are any.
    pub fn cut(&self, range: Range<u64>) -> Option<Range<u64>> {
        Some(range.start.max(self.range.start)..range.end.min(self.range.end))
            .filter(|cut| !cut.is_empty())
    }

    pub fn gene_pieces(&self) -> Vec<GenePiece<'_>> {
        self.genes.as_ref().map(|genes| genes.pieces_in(&self.range)).unwrap_or_default()
    }

    pub fn len(&self) -> u64 {
        self.range.end - self.range.start
    }

    pub fn is_whole_record(&self) -> bool {
        self.len() == self.record_length
    }

    pub fn cell_count(&self) -> u64 {
        self.running.len() as u64
    }

    /// The record's name, and for a region its positions, counted from 1.
    pub fn label(&self) -> String {
        match self.is_whole_record() {
            true => self.name.clone(),
            false => {
                let [first, last] = [self.range.start + 1, self.range.end].map(with_commas);
                format!("{}:{first}–{last}", self.name)
            }
        }
    }

    pub fn counts(&self) -> BaseCounts {
        self.counts_before(self.len())
    }

    /// `offset` counts from the part's start, and is the edge of a cell.
    fn counts_before(&self, offset: u64) -> BaseCounts {
        self.running[offset.div_ceil(self.cell_size) as usize]
    }

    /// The value of each whole window at its middle, or that of the part at both its ends if it is
    /// no longer than a window. A window is left out if it has no value or is mostly gap, since a
    /// few bases could have an extreme value.
    pub fn points(
        &self,
        grid: WindowGrid,
        value: fn(BaseCounts) -> Option<f64>,
    ) -> Vec<(f64, f64)> {
        let size = grid.size.min(self.len());
        let point = |offset: u64| {
            let counts = self.counts_before(offset + size) - self.counts_before(offset);
            let middle = (self.range.start + offset) as f64 + size as f64 / 2.0;
            value(counts).filter(|_| 2 * counts.counted >= size).map(|value| (middle, value))
        };
        match point(0).filter(|_| size == self.len()) {
            Some((_, value)) => {
                [self.range.start, self.range.end].map(|at| (at as f64, value)).into()
            }
            None => (0..=self.len() - size).step_by(grid.step as usize).filter_map(point).collect(),
        }
    }

    /// The runs of cells that are mostly ambiguous bases.
    pub fn gaps(&self) -> Vec<Range<u64>> {
        let cells = split_range(&self.range, self.cell_size).zip(self.running.windows(2));
        let gaps =
            cells.filter(|(cell, pair)| 2 * (pair[1] - pair[0]).counted < cell.end - cell.start);
        let mut gaps = gaps.map(|(cell, _)| cell).collect();
        merge_blocks(&mut gaps);
        gaps
    }

    /// Where the cumulative skew is first lowest and first highest, among the ends of windows of
    /// `step` bases. There are no such places if it never changes.
    pub fn skew_extremes(&self, step: u64) -> Option<[u64; 2]> {
        let skew = |end: &u64| {
            let counts = self.counts_before(end - self.range.start);
            2 * counts.guanine as i64 - counts.gc as i64
        };
        let ends = || split_range(&self.range, step).map(|window| window.end);
        let minimum = ends().min_by_key(skew)?;
        let maximum = ends().min_by_key(|end| -skew(end))?;
        (minimum != maximum).then_some([minimum, maximum])
    }
}
