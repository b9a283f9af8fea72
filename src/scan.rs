//! Records to regions: on rayon, in input order, with bounded memory.

mod budget;
mod memory;
mod pipeline;
mod record;
mod search;

use std::{fmt, sync::Arc};

use crate::input::{Event, Input, InputFormat, Locus, Observer, Reader, ScanError, Settings};
pub use record::Record;
pub use search::Search;

/// More threads than this would only hold more records in memory.
const MAX_THREADS: usize = 256;

/// A [`Search`], and how to run it over FASTA, FASTQ or bitstream inputs.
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
    settings: Settings,
}

impl Scan {
    /// A scan of whole FASTA or FASTQ records, on every available processor, that bridges no gaps.
    pub fn new(search: Search) -> Self {
        let settings = Settings {
            format: InputFormat::Auto,
            alphabet: Default::default(),
            loci: Vec::new(),
            within: None,
            exclude: None,
            ignore_missing: false,
            observer: Observer(Arc::new(|_| {})),
        };
        Self { search, max_gap: 0, threads: 0, settings }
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
        let reader = Reader::new(inputs.into_iter().collect(), &self.settings)?;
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
            .and_then(|pool| pool.install(|| pipeline::run(self, reader, visit)));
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
