//! The lines of a BED file, in the file's order and sorted within each record.

mod bed;
mod chroms;
mod not_bed;
mod plain;

use std::{fmt, ops::Range, sync::Arc};

use crate::input::{Input, Observer, ScanError, fault::Fault, unwrap::Unwrapped};
use crate::sequence::Coordinate;
use chroms::Chroms;

const MAX_INTERVALS: usize = 100_000_000;

/// The intervals of a BED file, in its order, with its overlaps and repeats. A clone shares them.
///
/// ```
/// use gcsweep::{Input, Intervals};
///
/// let bed = "track name=targets\nchr2\t100\t250\texon 1\nchr1\t0\t80\n";
/// let targets = Intervals::read(Input::reader("targets.bed", bed.as_bytes()))?;
/// assert_eq!((targets.len(), targets.name(0), targets.name(1)), (2, "exon 1", ""));
/// # Ok::<(), gcsweep::ScanError>(())
/// ```
#[derive(Clone)]
pub struct Intervals(Arc<Table>);

#[derive(Default)]
struct Table {
    file: String,
    ranges: Vec<Range<Coordinate>>,
    details: Vec<Detail>,
    names: String,
    chroms: Chroms,
    /// Every index, by record and then by range.
    order: Vec<u32>,
    /// Where each record's indices start in `order`, and where the last one's end.
    edges: Vec<u32>,
}

struct Detail {
    line: u32,
    chrom: u32,
    name_end: u32,
}

impl Intervals {
    /// Reads a BED file, in any compression and text encoding that a scan reads.
    ///
    /// An error names the file, the line and the cause.
    pub fn read(input: Input) -> Result<Self, ScanError> {
        let mut table = Table { file: input.name.clone(), ..Table::default() };
        table.fill(input).map_err(|fault| fault.in_file(&table.file))?;
        table.sort();
        Ok(Self(Arc::new(table)))
    }

    /// The number of intervals.
    pub fn len(&self) -> usize {
        self.0.ranges.len()
    }

    /// Whether there are no intervals.
    pub fn is_empty(&self) -> bool {
        self.0.ranges.is_empty()
    }

    /// The fourth column of interval `index`, or `""`, with control characters spelled as escapes.
    ///
    /// # Panics
    ///
    /// If there is no such interval.
    pub fn name(&self, index: usize) -> &str {
        let end_of = |index: usize| self.0.details[index].name_end as usize;
        &self.0.names[index.checked_sub(1).map_or(0, end_of)..end_of(index)]
    }

    pub(crate) fn range(&self, index: usize) -> Range<Coordinate> {
        self.0.ranges[index].clone()
    }

    pub(crate) fn chrom(&self, index: usize) -> &str {
        self.0.chroms.get(self.0.details[index].chrom)
    }

    /// The file and the line, for a message.
    pub(crate) fn place(&self, index: usize) -> String {
        format!("{}: line {}", self.0.file, self.0.details[index].line)
    }

    pub(crate) fn file(&self) -> &str {
        &self.0.file
    }

    /// The number of different records named. They are numbered in order of their first lines.
    pub(super) fn records(&self) -> usize {
        self.0.chroms.len()
    }

    pub(super) fn record_named(&self, name: &str) -> Option<usize> {
        self.0.chroms.find(name).map(|record| record as usize)
    }

    /// The intervals on a record, by start, then end, then index.
    pub(super) fn on_record(&self, record: usize) -> &[u32] {
        &self.0.order[self.0.edges[record] as usize..self.0.edges[record + 1] as usize]
    }
}

impl Table {
    fn fill(&mut self, input: Input) -> Result<(), Fault> {
        if input.as_path().is_some_and(|path| path.is_dir()) {
            return Err(Fault::new("this is a directory, not a BED file"));
        }
        let mut unwrapped = Unwrapped::new(input.open(&Observer::silent())?.bytes)?;
        bed::read(&mut unwrapped.text, |line, chrom, range, name| {
            let over =
                |limit| Fault::on_line(line, format!("the file is over the limit of {limit}"));
            if self.ranges.len() == MAX_INTERVALS {
                return Err(over("100,000,000 intervals"));
            }
            self.names.push_str(name);
            self.details.push(Detail {
                line: line.try_into().map_err(|_| over("2^32 lines"))?,
                chrom: self.chroms.add(chrom).ok_or_else(|| over("4 GiB of record names"))?,
                name_end: self.names.len().try_into().map_err(|_| over("4 GiB of names"))?,
            });
            self.ranges.push(range);
            Ok(())
        })
        .map_err(|fault| unwrapped.root_cause(fault))
    }

    /// A counting sort by record, then a sort of each record that needs one.
    fn sort(&mut self) {
        self.edges = vec![0; self.chroms.len() + 1];
        self.details.iter().for_each(|detail| self.edges[detail.chrom as usize] += 1);
        for record in 1..self.edges.len() {
            self.edges[record] += self.edges[record - 1];
        }
        self.order = vec![0; self.details.len()];
        for (index, detail) in self.details.iter().enumerate().rev() {
            let edge = &mut self.edges[detail.chrom as usize];
            *edge -= 1;
            self.order[*edge as usize] = index as u32;
        }

        // Positions have 41 bits. Whole keys sort far faster than indices that point to them.
        let key = |&index: &u32| {
            let Range { start, end } = self.ranges[index as usize];
            u128::from(start) << 80 | u128::from(end) << 32 | u128::from(index)
        };
        for edges in self.edges.windows(2) {
            let indices = &mut self.order[edges[0] as usize..edges[1] as usize];
            if !indices.iter().map(key).is_sorted() {
                let mut keys: Vec<u128> = indices.iter().map(key).collect();
                keys.sort_unstable();
                indices.iter_mut().zip(keys).for_each(|(index, key)| *index = key as u32);
            }
        }
    }
}

impl fmt::Debug for Intervals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Intervals");
        fields.field("file", &self.0.file).field("len", &self.len()).finish_non_exhaustive()
    }
}
