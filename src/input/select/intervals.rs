//! A list of intervals, and where each of them came from.

pub(crate) mod name_table;
mod placement;
pub(crate) mod table;

use std::{fmt, ops::Range, sync::Arc};

use crate::input::{ErrorKind, MAX_RECORD_BASES, Message, Observer, ScanError, printable};
use table::{IntervalOrigin, IntervalTable, NewInterval};

/// A list of intervals on named records, in the order given, with any overlaps and repeats. Each is
/// one range, or several blocks such as the exons of a gene. A clone shares them.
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
pub struct Intervals(Arc<IntervalTable>);

impl Intervals {
    /// Intervals from values: for each, its record, its range counted from 0, and a name, which may
    /// be empty. Fails if a range ends before it starts or past 2⁴⁰.
    ///
    /// ```
    /// use gcsweep::Intervals;
    ///
    /// let targets = Intervals::new([("chr2", 100..250, "exon 1"), ("chr1", 0..80, "")])?;
    /// assert_eq!((targets.chrom(0), targets.range(0)), ("chr2", 100..250));
    /// # Ok::<(), gcsweep::ScanError>(())
    /// ```
    pub fn new(
        items: impl IntoIterator<Item = (impl AsRef<str>, Range<u64>, impl AsRef<str>)>,
    ) -> Result<Self, ScanError> {
        let mut table = IntervalTable { file: "intervals".into(), ..IntervalTable::default() };
        for (index, (record, range, name)) in (0..).zip(items) {
            if range.end < range.start || range.end > MAX_RECORD_BASES {
                return Err(ScanError::new(format!(
                    "intervals: index {index}: the range {range:?} ends before it starts or past 2^40"
                )));
            }
            let name = printable(name.as_ref());
            let pushed = table.push(NewInterval {
                line: index,
                record: record.as_ref(),
                range,
                name: &name,
            });
            pushed.map_err(|error| {
                error.in_file("intervals").with_kind(ErrorKind::InvalidSettings)
            })?;
        }
        Ok(Self::from_table(table))
    }

    pub(crate) fn from_table(mut table: IntervalTable) -> Self {
        table.build_index();
        Self(Arc::new(table))
    }

    /// The number of intervals.
    pub fn len(&self) -> usize {
        self.0.ranges.len()
    }

    /// Whether there are no intervals.
    pub fn is_empty(&self) -> bool {
        self.0.ranges.is_empty()
    }

    /// The name of interval `index`, or `""`, with control characters spelled as escapes. In BED it
    /// is the fourth column.
    ///
    /// # Panics
    ///
    /// Panics if there is no such interval, as do the other methods that take an index.
    pub fn name(&self, index: usize) -> &str {
        self.0.names.get(index.try_into().expect("there is no such interval"))
    }

    /// The name of the record that interval `index` is on.
    pub fn chrom(&self, index: usize) -> &str {
        self.0.records.get(self.0.source_lines[index].record_id)
    }

    /// The range from the start of interval `index` to its end, counted from 0. It includes any
    /// gaps between the interval's blocks.
    #[inline]
    pub fn range(&self, index: usize) -> Range<u64> {
        self.0.ranges[index].clone()
    }

    /// The ranges that interval `index` is made of, in order. A plain interval has one.
    #[inline]
    pub fn blocks(&self, index: usize) -> &[Range<u64>] {
        match &self.0.blocks {
            Some(blocks) => blocks.get(index),
            None => std::slice::from_ref(&self.0.ranges[index]),
        }
    }

    /// Whether an interval may have several blocks.
    pub(crate) fn has_blocks(&self) -> bool {
        self.0.blocks.is_some()
    }

    pub(crate) fn origin(&self) -> &IntervalOrigin {
        &self.0.origin
    }

    pub(crate) fn file(&self) -> &str {
        &self.0.file
    }

    /// The file and the first line of interval `index`, for a message.
    pub(crate) fn file_and_line(&self, index: usize) -> String {
        self.describe_line(self.0.source_lines[index].line)
    }

    /// The file and the line that gave interval `index` its greatest end, for a message. For a
    /// gene, that is the line of the exon that ends last.
    pub(super) fn file_and_line_of_end(&self, index: usize) -> String {
        let end_line = self.0.blocks.as_ref().map(|blocks| blocks.end_lines[index]);
        self.describe_line(end_line.unwrap_or(self.0.source_lines[index].line))
    }

    fn describe_line(&self, line: u32) -> String {
        format!("{}: {} {line}", self.0.file, self.0.origin.place_noun)
    }

    /// The indices of the intervals on a record that had a negative start or that end past `limit`.
    pub(super) fn out_of_bounds(
        &self,
        record_id: u32,
        limit: u64,
    ) -> impl Iterator<Item = usize> + Clone {
        let IntervalTable { furthest_ends, negative_starts, ranges, .. } = &*self.0;
        // Nearly always every interval fits, which the record's furthest end shows at once. That
        // saves looking at each interval, which would cause many cache misses.
        let all_fit = furthest_ends[record_id as usize] <= limit && negative_starts.is_empty();
        let candidates = if all_fit { &[] } else { self.on_record(record_id) };
        let is_misfit = move |index: &&u32| {
            ranges[**index as usize].end > limit || negative_starts.binary_search(index).is_ok()
        };
        candidates.iter().filter(is_misfit).map(|&index| index as usize)
    }

    /// Warns of what was unusual in the file.
    pub(crate) fn give_warnings(&self, observer: &Observer) {
        self.0.warnings.iter().for_each(|warning| self.warn(warning, observer));
    }

    /// Gives the warnings that matter only if the intervals are measured.
    pub(super) fn warn_of_measuring(&self, observer: &Observer) {
        self.0.warning_if_measured.iter().for_each(|warning| self.warn(warning, observer));
    }

    fn warn(&self, warning: &Message, observer: &Observer) {
        observer.warn(warning.clone().at(&format!("{}: ", self.0.file)));
    }

    /// How many records are named. Their ids count from 0, in order of their first intervals.
    pub(super) fn record_count(&self) -> usize {
        self.0.records.len()
    }

    pub(super) fn record_id(&self, name: &str) -> Option<u32> {
        self.0.records.find(name)
    }

    /// The indices of the intervals on a record, sorted by start, then end, then index.
    pub(crate) fn on_record(&self, record_id: u32) -> &[u32] {
        let bounds = &self.0.record_starts[record_id as usize..];
        &self.0.sorted[bounds[0] as usize..bounds[1] as usize]
    }
}

impl fmt::Debug for Intervals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Intervals");
        fields.field("file", &self.0.file).field("len", &self.len()).finish_non_exhaustive()
    }
}
