//! Records to rows: on rayon, in input order, with bounded memory.
//!
//! A [`Scan`] is the one description of a run. Its command finds rows and [describes](Description)
//! them, and a [`Sink`] takes them piece by piece on the workers that found them.

mod budget;
pub(crate) mod command;
mod description;
mod lines;
mod marked;
mod memory;
mod order;
mod piece;
mod pipeline;
mod record;
mod settings;
mod single;
mod subject;
mod visitor;
pub(crate) mod wording;
mod workers;

use std::{fmt, sync::Arc};

use crate::{
    input::{Event, Input, InputFormat, Intervals, Locus, Observer, Reader, ScanError, Settings},
    sequence::Alphabet,
};
use command::Command;
pub use command::{Search, strata::StrataMethod, windows::Metric};
pub(crate) use description::{
    Column, Description, Filter, Label, Layout, Number, Ranking, Setting, Value,
};
pub(crate) use order::Step;
#[cfg(feature = "cli")]
pub(crate) use piece::Section;
pub(crate) use piece::{Piece, Sink};
pub use record::Record;
use subject::Circles;
use visitor::{Deferred, Visitor};
pub(crate) use wording::Terms;

/// More threads than this would only hold more records in memory.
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
    circles: Circles,
    threads: usize,
    settings: Settings,
}

impl Scan {
    /// A scan of whole, linear records, on every available processor, that bridges no gaps.
    pub fn new(search: Search) -> Self {
        let settings = Settings {
            format: InputFormat::Auto,
            alphabet: Alphabet { mask_lowercase: false, letters: search.0.letters() },
            loci: Vec::new(),
            within: None,
            exclude: None,
            ignore_missing: false,
            observer: Observer(Arc::new(|_| {})),
        };
        Self { search, max_gap: 0, circles: Circles::default(), threads: 0, settings }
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

    /// Scans only `locus`, and any others given this way. Each becomes a [`Record`] in the
    /// coordinates of its source; those that overlap become one.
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
        self.circles.all = circular;
        self
    }

    /// Makes the record of this name a circle, and any others given this way. It must exist.
    pub fn circular_record(mut self, name: impl Into<String>) -> Self {
        self.circles.named.push(name.into());
        self
    }

    /// Sets the number of threads; 0 means one for each available processor. The results are the
    /// same for any number.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Calls `observer`, from any thread, with warnings and progress. Without one they are dropped.
    pub fn observe(mut self, observer: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        self.settings.observer = Observer(Arc::new(observer));
        self
    }

    /// Scans `inputs` as one assembly, and calls `visit` with each record in input order.
    ///
    /// Stops at the first error, from an input or from `visit`. Records before a faulty one may
    /// already have been visited.
    pub fn run<E: From<ScanError> + Send>(
        &self,
        inputs: impl IntoIterator<Item = Input>,
        visit: impl FnMut(&Record<'_>) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let (command, inputs) = (&*self.search.0, inputs.into_iter().collect());
        let visitor = Visitor::new(visit, command.windows().copied());
        match command.windows() {
            Some(_) => self.drive(&Deferred(command), inputs, &visitor),
            None => self.drive(command, inputs, &visitor),
        }
    }

    /// Scans `inputs` as one assembly, and gives `sink` the rows as they are found.
    pub(crate) fn stream<E: From<ScanError> + Send>(
        &self,
        inputs: Vec<Input>,
        sink: &dyn Sink<E>,
    ) -> Result<(), E> {
        self.drive(&*self.search.0, inputs, sink)
    }

    fn drive<E: From<ScanError> + Send>(
        &self,
        command: &dyn Command,
        inputs: Vec<Input>,
        sink: &dyn Sink<E>,
    ) -> Result<(), E> {
        self.check().map_err(ScanError::new)?;
        let reader = Reader::new(inputs, &self.settings)?;
        let threads = match self.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        };
        let mut workers = Vec::new();
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads.min(MAX_THREADS))
            .spawn_handler(|worker| {
                std::thread::Builder::new()
                    .spawn(|| worker.run())
                    .map(|handle| workers.push(handle))
            })
            .build()
            .map_err(|error| ScanError::new(format!("cannot start {threads} threads: {error}")));
        let result = pool
            .map_err(E::from)
            .and_then(|pool| pool.install(|| pipeline::run(self, command, reader, sink)));
        // The pool has been dropped. No thread of it outlives this call.
        workers.into_iter().for_each(|worker| _ = worker.join());
        result
    }
}

impl fmt::Debug for Scan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scan").field("search", &self.search).finish_non_exhaustive()
    }
}
