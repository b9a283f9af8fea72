//! Intervals from a BED file, from a gene annotation or from values.

mod bed;
mod columns;
mod gff;
mod line_reader;
mod name_table;
mod notes;
mod options;
mod placement;
mod table;

use std::{fmt, ops::Range, sync::Arc};

use crate::input::{
    ErrorKind, Input, MAX_RECORD_BASES, Observer, ScanError, decode::text::TextReader,
    error::InputError, printable,
};
pub(crate) use options::IntervalSource;
pub use options::{BedOptions, GffOptions, GroupBy};
use table::{IntervalTable, NewInterval};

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
        table.build_index();
        Ok(Self(Arc::new(table)))
    }

    /// Reads a BED file, in any compression and text encoding that a scan reads.
    ///
    /// An error names the file, the line and the cause.
    pub fn read(input: Input) -> Result<Self, ScanError> {
        Self::read_bed(input, BedOptions::default())
    }

    /// Like [`read`](Self::read), but `options` say how to interpret the BED file, for example that
    /// its starts count from 1.
    ///
    /// ```
    /// use gcsweep::{BedOptions, Input, Intervals};
    ///
    /// let peaks = || Input::reader("peaks.csv", &b"chr,start,end,length\nc1,1,8,8\n"[..]);
    /// assert!(Intervals::read(peaks()).unwrap_err().to_string().contains("counts from 1"));
    ///
    /// let mut options = BedOptions::default();
    /// options.one_based = true;
    /// assert_eq!(Intervals::read_bed(peaks(), options)?.len(), 1);
    /// # Ok::<(), gcsweep::ScanError>(())
    /// ```
    pub fn read_bed(input: Input, options: BedOptions) -> Result<Self, ScanError> {
        Self::read_with(input, IntervalSource::Bed(options), |text, table| {
            bed::read(text, options, table)
        })
    }

    /// Reads an annotation in GTF or GFF3, in any compression and text encoding that a scan reads.
    /// By default each interval is the union of one gene's transcripts on one record, in order of
    /// first appearance. [`GffOptions::features`] says which lines make a transcript.
    ///
    /// ```
    /// use gcsweep::{GffOptions, Input, Intervals};
    ///
    /// let gtf = "chr1\t.\texon\t1\t10\t.\t+\t.\tgene_id \"a\";\n\
    ///            chr1\t.\texon\t31\t40\t.\t+\t.\tgene_id \"a\";\n";
    /// let input = Input::reader("a.gtf", gtf.as_bytes());
    /// let genes = Intervals::read_gff(input, &GffOptions::default())?;
    /// assert_eq!((genes.name(0), genes.blocks(0)), ("a", &[0..10, 30..40][..]));
    /// # Ok::<(), gcsweep::ScanError>(())
    /// ```
    pub fn read_gff(input: Input, options: &GffOptions) -> Result<Self, ScanError> {
        Self::read_with(input, IntervalSource::Gff(options.clone()), |text, table| {
            gff::read(text, options, table)
        })
    }

    /// No intervals. They stand in for a file while the settings that use it are checked.
    pub(crate) fn placeholder() -> Self {
        Self(Arc::default())
    }

    /// Decompresses and decodes `input`, and has `parse` fill the table from its text.
    fn read_with(
        input: Input,
        source: IntervalSource,
        parse: impl FnOnce(&mut TextReader, &mut IntervalTable) -> Result<(), InputError>,
    ) -> Result<Self, ScanError> {
        let kind_of_file =
            if matches!(source, IntervalSource::Gff(_)) { "an annotation" } else { "a BED file" };
        let mut table =
            IntervalTable { file: input.name.clone(), source, ..IntervalTable::default() };
        let fill = |table: &mut IntervalTable| {
            if input.as_path().is_some_and(|path| path.is_dir()) {
                return Err(InputError::new(format!("this is a directory, not {kind_of_file}")));
            }
            input.read_text(|text| parse(text, table))
        };
        fill(&mut table).map_err(|error| error.in_file(&table.file))?;
        table.build_index();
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
        self.0.records.get(self.0.source_lines[index].record)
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

    pub(crate) fn source(&self) -> &IntervalSource {
        &self.0.source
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
        let unit = if matches!(self.0.source, IntervalSource::Values) { "index" } else { "line" };
        format!("{}: {unit} {line}", self.0.file)
    }

    /// What a message calls one of these intervals.
    pub(super) fn noun_for_messages(&self) -> &'static str {
        if matches!(self.0.source, IntervalSource::Bed(_)) {
            "line"
        } else {
            self.0.source.item_noun()
        }
    }

    /// The indices of the intervals on `record` that had a negative start or that end past `limit`.
    pub(super) fn out_of_bounds(
        &self,
        record: u32,
        limit: u64,
    ) -> impl Iterator<Item = usize> + Clone {
        let IntervalTable { furthest_ends, negative_starts, ranges, .. } = &*self.0;
        // Nearly always every interval fits, which the record's furthest end shows at once. That
        // saves looking at each interval, which would cause many cache misses.
        let all_fit = furthest_ends[record as usize] <= limit && negative_starts.is_empty();
        let candidates = if all_fit { &[] } else { self.on_record(record) };
        let is_misfit = move |index: &&u32| {
            ranges[**index as usize].end > limit || negative_starts.binary_search(index).is_ok()
        };
        candidates.iter().filter(is_misfit).map(|&index| index as usize)
    }

    /// Warns of what was unusual in the file.
    pub(super) fn give_warnings(&self, observer: &Observer) {
        self.0.notes.warn(&self.0.file, observer);
    }

    pub(super) fn warn_of_ignored_blocks(&self, observer: &Observer) {
        if let Some(line) = self.0.notes.first_ignored_blocks {
            observer.warn(format!(
                "{}: line {line} has several blocks, and each line is measured with the gaps \
                 between its blocks; to measure only the blocks, add --split",
                self.0.file
            ));
        }
    }

    /// How many different records are named. They are numbered in order of their first intervals.
    pub(super) fn record_count(&self) -> usize {
        self.0.records.len()
    }

    pub(super) fn record_number(&self, name: &str) -> Option<u32> {
        self.0.records.find(name)
    }

    /// The indices of the intervals on a record, sorted by start, then end, then index.
    pub(super) fn on_record(&self, record: u32) -> &[u32] {
        let bounds = &self.0.record_starts[record as usize..];
        &self.0.sorted[bounds[0] as usize..bounds[1] as usize]
    }
}

impl fmt::Debug for Intervals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Intervals");
        fields.field("file", &self.0.file).field("len", &self.len()).finish_non_exhaustive()
    }
}
