//! Searches packed records on several threads, and passes on the rows in input order.
//!
//! A [`Scan`] holds all the settings of a run. Its command finds the rows and gives a
//! [`Description`] of them. A [`RowSink`] receives the rows a few thousand at a time, on the
//! threads that found them, so memory does not grow with the number of rows.

mod assembly;
mod command;
mod description;
mod feature_search;
mod filter;
mod layout;
mod many_regions;
mod one_region;
mod pipeline;
mod record;
mod row_chunk;
mod row_contents;
mod settings;
mod sink;
mod target;
mod visitor;
pub(crate) mod wording;
mod workers;

use std::{fmt, io, sync::Arc};

use crate::{
    annotation,
    input::{
        Annotation, ErrorKind, Event, GeneSettings, GeneSource, Input, InputFormat, Intervals,
        Locus, Observer, ReadSettings, Reader, ScanError,
    },
    parallel::JoiningPool,
    sequence::{Alphabet, LetterRules},
};
pub use assembly::AssemblyUnit;
pub(crate) use command::domains::DEFAULT_MAX_GAP;
use command::{CommandKind, Requirements};
pub use command::{
    Search,
    domains::{Background, DomainOptions},
    measure::MeasureOptions,
    strata::StrataMethod,
    windows::{Metric, WindowOptions},
};
pub(crate) use description::{BedFields, Column, Description, Number, Ranking, Setting, Value};
pub(crate) use filter::GcFilter;
pub(crate) use layout::{FileRows, FileSet, FormatFamily, Layout, WindowGrid};
pub use record::Record;
pub(crate) use row_chunk::{RecordSection, RowChunk};
pub(crate) use sink::{OrderedStep, RowSink};
pub(crate) use wording::Vocabulary;

/// A scan starts at most this many threads. Batches grow with the number of threads, so more would
/// only hold more records in memory.
const MAX_THREADS: usize = 256;

/// A [`Search`], and how to run it over sequence files or bitstreams.
///
/// ```
/// use gcsweep::{Input, Scan, ScanError, Search, Threshold};
///
/// let fasta = Input::reader("example", &b">chr1\nATATGGCNCGATATAT\n"[..]);
/// let search = Search::regions(Threshold::AtLeast("80%".parse()?), 5);
/// let mut found = Vec::new();
/// Scan::new(search).max_gap(1).run([fasta], |record| {
///     found.extend(record.regions().map(|r| (record.name().to_owned(), r.start, r.end)));
///     Ok::<(), ScanError>(())
/// })?;
/// assert_eq!(found, [("chr1".to_owned(), 3, 10)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Scan {
    search: Search,
    max_gap: u64,
    threads: usize,
    settings: ReadSettings,
}

/// The settings of [`Scan::genes`]. By default the genes are the input's own, so it must be
/// GenBank, EMBL or GFF3 with its sequence.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GeneOptions {
    /// Where to take the genes from, in place of the input.
    pub annotation: Option<Annotation>,
    /// A gene that runs past the end of its record is cut there, and not refused.
    pub clip: bool,
}

impl Scan {
    /// A scan of whole, linear records, on every available processor. No region crosses a gap,
    /// unless the search says otherwise.
    pub fn new(search: Search) -> Self {
        let Requirements { letters, measured, default_max_gap: max_gap, assembly_unit } =
            search.command.requirements();
        let settings = ReadSettings {
            alphabet: Alphabet { letters, ..Alphabet::default() },
            measured,
            separates_inputs: assembly_unit == AssemblyUnit::EachInput,
            ..ReadSettings::default()
        };
        Self { search, max_gap, threads: 0, settings }
    }

    /// Lets regions cross runs of up to `bases` ambiguous bases.
    pub fn max_gap(self, bases: u64) -> Self {
        Self { max_gap: bases, ..self }
    }

    /// Treats lower-case bases as ambiguous.
    pub fn mask_lowercase(mut self, mask: bool) -> Self {
        self.settings.alphabet.mask_lowercase = mask;
        self
    }

    /// Sets how the inputs are read.
    pub fn input_format(mut self, format: InputFormat) -> Self {
        self.settings.format = format;
        self
    }

    /// Scans only `locus`, and the loci of any other calls to this method. Each locus becomes a
    /// [`Record`] that keeps the coordinates of the whole sequence. Loci that overlap are merged.
    pub fn only(mut self, locus: Locus) -> Self {
        self.settings.loci.push(locus);
        self
    }

    /// Scans only `intervals`, as if each were given to [`only`](Self::only).
    pub fn within(mut self, intervals: Intervals) -> Self {
        self.settings.within = Some(intervals);
        self
    }

    /// Treats the bases in `intervals` as ambiguous.
    pub fn exclude(mut self, intervals: Intervals) -> Self {
        self.settings.exclude = Some(intervals);
        self
    }

    /// Makes it a warning, and not an error, if [`Intervals`] name a record that no input has.
    pub fn ignore_missing(mut self, ignore: bool) -> Self {
        self.settings.ignore_missing = ignore;
        self
    }

    /// Lets a search that measures intervals seek past the bases outside them, where an input
    /// allows it. The sink then sees only the parts of each record that were read.
    pub(crate) fn skip_unmeasured(mut self, skip: bool) -> Self {
        self.settings.skip_unmeasured = skip;
        self
    }

    /// Makes every record a circle, for the longest and densest regions, all regions, and cores.
    /// A [`Region`](crate::Region) across the origin ends past the record's length.
    ///
    /// ```
    /// use gcsweep::{Extreme, Input, Scan, ScanError, Search};
    ///
    /// let plasmid = Input::reader("in", &b">p\nGCGCGATATATATATGCGCG\n"[..]);
    /// let search = Search::densest(Extreme::Highest, 10, Some(10))?;
    /// Scan::new(search).circular(true).run([plasmid], |record| {
    ///     assert!(record.regions().map(|region| (region.start, region.end)).eq([(15, 25)]));
    ///     Ok::<(), ScanError>(())
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn circular(mut self, circular: bool) -> Self {
        self.settings.circles.all = circular;
        self
    }

    /// Makes the record of this name a circle. Call this once for each circular record. The scan
    /// fails if no record has the name.
    pub fn circular_record(mut self, name: impl Into<String>) -> Self {
        self.settings.circles.named.push(name.into());
        self
    }

    /// Finds the genes of each record, for [`Record::genes`]. The scan fails if no record has any.
    ///
    /// ```
    /// use gcsweep::{Annotation, GeneOptions, Input, Scan, ScanError, Search, Threshold};
    ///
    /// let gff = "chr1\t.\tCDS\t4\t12\t.\t+\t0\tID=dnaG;product=DNA primase\n";
    /// let mut options = GeneOptions::default();
    /// options.annotation = Some(Annotation::read(Input::reader("genes", gff.as_bytes()))?);
    /// let search = Search::cores(Threshold::AtLeast("80%".parse()?), 4)?;
    /// let genome = Input::reader("genome", &b">chr1\nATATGGccGATATAT\n"[..]);
    /// Scan::new(search).genes(options).keep_sequence(true).run([genome], |record| {
    ///     let core = record.regions().next().unwrap();
    ///     let genes = record.genes(&core).map(|gene| (gene.name(), gene.product()));
    ///     assert!(genes.eq([("dnaG", "DNA primase")]));
    ///     assert_eq!(record.sequence(&core).unwrap(), b"GGccG");
    ///     Ok::<(), ScanError>(())
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn genes(mut self, options: GeneOptions) -> Self {
        let own = GeneSource::Embedded(annotation::embedded_parser);
        let source = options.annotation.map_or(own, GeneSource::Separate);
        self.settings.genes =
            Some(GeneSettings { source, clips: options.clip, are_required: true });
        self
    }

    /// Lets the inputs of a scan with [`genes`](Self::genes) have none of their own.
    pub(crate) fn allow_no_genes(mut self) -> Self {
        self.settings.genes.iter_mut().for_each(|genes| genes.are_required = false);
        self
    }

    /// Lets the sink count G apart from C in each batch. It changes no row.
    pub(crate) fn count_guanine(mut self) -> Self {
        if self.settings.alphabet.letters == LetterRules::Gc {
            self.settings.alphabet.letters = LetterRules::GcWithGuanine;
        }
        self
    }

    /// Keeps the letters of each record, for [`Record::sequence`]. Until it has been visited, they
    /// take between a quarter of a byte and about one byte for each base.
    pub fn keep_sequence(mut self, keep: bool) -> Self {
        self.settings.alphabet.keeps_letters = keep;
        self
    }

    /// Declares whether the output says which input each record came from. If it does, the reader
    /// need not warn when two inputs have a record of the same name.
    pub(crate) fn tell_inputs_apart(mut self, tells: bool) -> Self {
        self.settings.tells_inputs_apart = tells;
        self
    }

    /// Sets the number of threads; 0 means one for each available processor. The results are the
    /// same for any number.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Calls `observer`, from any thread, with warnings and progress. A scan that has no observer
    /// discards both.
    pub fn observe(self, observer: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        self.observe_with_advice(Observer(Arc::new(move |event, _| observer(event))))
    }

    pub(crate) fn observe_with_advice(mut self, observer: Observer) -> Self {
        self.settings.observer = observer;
        self
    }

    /// Scans `inputs`, and calls `visit` with each record in input order.
    ///
    /// `visit` runs on the calling thread, so it may use rayon or start another scan. The scan's
    /// own threads have all ended when this call returns or panics.
    ///
    /// Stops at the first error, from an input or from `visit`. Records before a faulty one may
    /// already have been visited.
    pub fn run<E: From<ScanError>>(
        &self,
        inputs: impl IntoIterator<Item = Input>,
        visit: impl FnMut(&Record<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let (reader, pool) = self.start(inputs.into_iter().collect())?;
        let lazy_rows = match &self.search.kind {
            CommandKind::Streaming(command) => command.lazy_rows(),
            CommandKind::Assembly(_) => None,
        };
        let mut scanned = Ok(());
        let visited = pool.rayon.in_place_scope(|scope| {
            let (sink, visitor) = visitor::channel();
            let scanned = &mut scanned;
            scope.spawn(move |_| {
                *scanned = match lazy_rows {
                    Some(_) => pipeline::for_each_batch(reader, &sink, |_| Ok(())),
                    None => pipeline::run(self, reader, &sink),
                };
            });
            visitor.run(lazy_rows, self.settings.measured.as_ref(), visit)
        });
        // An error of `visit` comes first, because it makes the sink fail too.
        visited?;
        Ok(scanned.map_err(|error| match error {
            StreamError::Scan(error) => error,
            StreamError::Sink(error) => ScanError::new(error.to_string()).with_kind(ErrorKind::Io),
        })?)
    }

    /// Scans `inputs`, and gives `sink` the rows as they are found.
    pub(crate) fn stream(&self, inputs: Vec<Input>, sink: &dyn RowSink) -> Result<(), StreamError> {
        let (reader, pool) = self.start(inputs)?;
        pool.rayon.install(|| pipeline::run(self, reader, sink))
    }

    fn start(&self, inputs: Vec<Input>) -> Result<(Reader<'_>, JoiningPool), ScanError> {
        self.check_settings()?;
        let reader = Reader::new(inputs, &self.settings)?;
        let threads = match self.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        };
        let pool = JoiningPool::new(threads.min(MAX_THREADS)).map_err(|error| {
            ScanError::new(format!("cannot start {threads} threads: {error}"))
                .with_kind(ErrorKind::OutOfResources)
        })?;
        Ok((reader, pool))
    }
}

/// Why a scan stopped before the end of its input.
#[derive(Debug, thiserror::Error)]
pub(crate) enum StreamError {
    #[error(transparent)]
    Scan(#[from] ScanError),
    #[error(transparent)]
    Sink(#[from] io::Error),
}

impl fmt::Debug for Scan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scan").field("search", &self.search).finish_non_exhaustive()
    }
}
