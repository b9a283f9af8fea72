//! Writes the rows of a scan to files, with their sequences, a summary and a report if they are
//! asked for.
//!
//! The worker thread that finds a chunk of rows also formats it, and then compresses any blocks
//! that are waiting. Only appending the finished bytes is done in input order. Writers do not know
//! which command is running: they read plain properties from its [`Description`].

mod aggregator;
mod assemblies;
mod bbi;
mod big;
mod cells;
mod decimal;
mod destination;
mod drawing;
mod extremes;
mod file_totals;
mod folder;
mod format;
mod list_order;
mod own_files;
mod parameters;
mod plan;
mod plot;
mod report;
mod sequences;
mod shell;
mod statistics;
mod summary;
mod temp_file;
mod text;
mod text_stream;
mod top_n;
mod totals;
mod track_rows;

use std::{
    io,
    sync::{
        Arc, Mutex, OnceLock, PoisonError,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

pub use destination::{Destination, OutputTarget};
pub use format::{Encoding, Format, extension_of, extension_unlike_fasta, unwritable_extension};
pub use own_files::holds_only_own_output;
pub use plan::{OutputPlan, RowTarget};
pub use plot::{FigureLayout, FigurePlan, PictureFormat, TrackKind};
pub use shell::shell_quoted;
pub use totals::RunTotals;

use crate::{
    input::Observer,
    parallel::lock,
    scan::{Description, OrderedStep, RowChunk, RowSink, Vocabulary},
    sequence::Batch,
};
use aggregator::Aggregator;
use destination::NewFolders;
use drawing::label::{count_with_noun, distinct_names, file_name};
use extremes::Extremes;
use sequences::SequenceWriter;
use totals::RecordExtremes;

/// Whether `error` only means that the reader of a pipe has stopped, as `head` does.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// Turns the error of a pipe that its reader has closed into `None`.
fn unless_pipe_closed<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(None),
        result => result.map(Some),
    }
}

/// Takes the value out of a mutex. As in [`lock`], a panic on another worker is not reported again.
fn into_value<T>(mutex: Mutex<T>) -> T {
    mutex.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// What the outputs need to know about a run.
pub struct RunInfo {
    pub description: Description,
    pub terms: Vocabulary,
    /// The words of the command, as they were typed.
    pub command_line: Vec<String>,
    /// The paths of the inputs, as they were given.
    pub inputs: Arc<[String]>,
    /// They are worked out when the first is needed.
    pub short_input_names: OnceLock<Vec<String>>,
}

impl RunInfo {
    /// The name of an input, with only the folders that tell it from the others.
    fn short_input_name(&self, input: usize) -> &str {
        let paths = self.inputs.iter().map(String::as_str);
        &self.short_input_names.get_or_init(|| distinct_names(paths))[input]
    }

    /// Lists the inputs without their folders, or counts them if there are many.
    fn input_names(&self) -> String {
        if self.inputs.len() > 3 {
            return count_with_noun(self.inputs.len() as u64, "file");
        }
        let names =
            self.inputs.iter().map(|it| if it == "-" { "standard input" } else { file_name(it) });
        names.collect::<Vec<_>>().join(", ")
    }

    /// The name of the value that is drawn along a record.
    fn plotted_value(&self) -> &'static str {
        self.description.plotted_column().map_or(self.terms.measure, |column| column.name)
    }
}

/// Writes rows in one format, or draws them.
trait RowWriter: Send + Sync {
    /// Sees the bases of some records, before any chunk of their rows.
    fn add_batch(&self, _: &Batch) -> io::Result<()> {
        Ok(())
    }
    /// Formats `chunk`, on any worker, and returns the step that must run in input order.
    fn prepare<'a>(&'a self, chunk: &RowChunk<'a>) -> OrderedStep<'a>;
    /// Compresses any blocks that are waiting. Any worker may call this at any time.
    fn compress_pending(&self) -> io::Result<()>;
    /// Writes all that is left, and returns the finished files. The caller then commits them, which
    /// gives them their final names.
    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>>;
}

/// All the outputs of a run, fed from one pass over the records.
pub struct Outputs<'r> {
    description: &'r Description,
    /// `None` if nothing reads them.
    totals: Option<&'r Mutex<RunTotals>>,
    /// Called before rows are written, for example to clear a progress bar from the same terminal.
    pub before_rows: Option<&'r (dyn Fn() + Sync)>,
    rows: Box<dyn RowWriter + 'r>,
    /// Whether the rows go to a pipe that its reader has closed.
    is_pipe_closed: AtomicBool,
    /// The writer is dropped early if it goes to a pipe that its reader closes.
    sequences: Option<Mutex<Option<SequenceWriter>>>,
    aggregator: Option<Mutex<Aggregator<'r>>>,
    /// The folders that this run creates. Dropping this field removes those that are empty, so it
    /// is declared last: the unfinished files in the fields above must be dropped first.
    folders: NewFolders,
}

impl<'r> Outputs<'r> {
    /// Opens every output, so that one that cannot be written is found before any work is done.
    pub fn open(
        plan: &'r OutputPlan,
        run: &'r RunInfo,
        totals: &'r Mutex<RunTotals>,
        observer: &Observer,
    ) -> io::Result<Self> {
        let description = &run.description;
        let mut folders = NewFolders::default();
        let rows = match &plan.row_target {
            RowTarget::Folder(folder) => {
                folders = NewFolders::prepare(&folder.path)?;
                folder::open(folder, &folders)?
            }
            RowTarget::Figure(figure) => plot::open(figure, run, observer)?,
            RowTarget::File(target) => {
                let rows = match plan.encoding.format.is_binary() {
                    true => big::open(target, plan, description, observer)?,
                    false => text::open(target, plan, run, totals, observer)?,
                };
                match &description.layout.intervals {
                    Some(intervals) => list_order::in_list_order(rows, intervals, plan)?,
                    None => rows,
                }
            }
        };
        let sequences =
            plan.sequences.as_ref().map(|to| SequenceWriter::open(to, plan, description));
        let sequences = sequences.transpose()?.map(|writer| Mutex::new(Some(writer)));
        let aggregator = Aggregator::open(plan, run, &folders)?.map(Mutex::new);
        let are_totals_read =
            plan.wants_totals || aggregator.is_some() || description.layout.per_file.is_some();
        Ok(Self {
            description,
            totals: are_totals_read.then_some(totals),
            before_rows: None,
            rows,
            is_pipe_closed: false.into(),
            sequences,
            aggregator,
            folders,
        })
    }

    /// Ignores a broken pipe, as after `| head`, if other outputs were asked for. The scan then
    /// goes on so that they are complete, and no more rows are written.
    fn tolerate_closed_pipe(&self, written: io::Result<()>) -> io::Result<()> {
        match written {
            Err(error)
                if error.kind() == io::ErrorKind::BrokenPipe
                    && (self.aggregator.is_some() || self.sequences.is_some()) =>
            {
                self.is_pipe_closed.store(true, Relaxed);
                Ok(())
            }
            other => other,
        }
    }

    /// Calls `write` if sequences are being written. A broken pipe ends them, and not the scan.
    fn with_sequences(
        &self,
        write: impl FnOnce(&mut SequenceWriter) -> io::Result<()>,
    ) -> io::Result<()> {
        let Some(mut writer) = self.sequences.as_ref().map(lock) else { return Ok(()) };
        let written = unless_pipe_closed(writer.as_mut().map_or(Ok(()), write))?;
        writer.take_if(|_| written.is_none());
        Ok(())
    }

    /// Completes every file, and only then gives any of them its name. Returns false if a closed
    /// pipe lost some of the rows.
    pub fn finish(mut self) -> io::Result<bool> {
        let rows = match self.is_pipe_closed.into_inner() {
            true => None,
            false => unless_pipe_closed(self.rows.finish())?,
        };
        let delivered = rows.is_some();
        let mut files = rows.unwrap_or_default();
        if let Some(sequences) = self.sequences.and_then(into_value) {
            files.extend(unless_pipe_closed(sequences.finish())?);
        }
        if let Some((aggregator, totals)) = self.aggregator.zip(self.totals) {
            files.extend(into_value(aggregator).finish(&mut lock(totals))?);
        }
        self.folders.create()?;
        destination::commit_all(files).map(|()| delivered)
    }
}

impl RowSink for Outputs<'_> {
    fn add_batch(&self, batch: &Arc<Batch>) -> io::Result<()> {
        self.totals.iter().for_each(|totals| lock(totals).add_batch(batch));
        self.aggregator.iter().for_each(|aggregator| lock(aggregator).add_batch(batch));
        // The table of files is written from the batches, and not from chunks of rows.
        if self.description.layout.per_file.is_some() {
            self.before_rows.inspect(|announce| announce());
        }
        if !self.is_pipe_closed.load(Relaxed) {
            self.tolerate_closed_pipe(self.rows.add_batch(batch))?;
        }
        self.with_sequences(|sequences| {
            sequences.add_batch(batch);
            Ok(())
        })
    }

    fn needs_rows(&self) -> bool {
        self.description.layout.per_file.is_none() || self.aggregator.is_some()
    }

    fn release_batch(&self) -> io::Result<()> {
        self.with_sequences(SequenceWriter::release_batch)
    }

    fn prepare<'a>(&'a self, chunk: &RowChunk<'a>) -> OrderedStep<'a> {
        self.before_rows.filter(|_| !chunk.regions.is_empty()).inspect(|announce| announce());
        let rows = (!self.is_pipe_closed.load(Relaxed)).then(|| self.rows.prepare(chunk));
        let totals = self.totals.map(|totals| {
            lock(totals).add_chunk(chunk, self.description);
            (totals, RecordExtremes::of(chunk, self.description))
        });
        let copy = (self.aggregator.is_some() || self.sequences.is_some()).then(|| chunk.clone());
        let weight =
            rows.as_ref().map_or(0, |rows| rows.weight) + copy.as_ref().map_or(0, RowChunk::weight);
        OrderedStep::new(weight, move || {
            copy.iter().try_for_each(|chunk| self.with_sequences(|it| it.add_chunk(chunk)))?;
            let aggregator = self.aggregator.as_ref().zip(copy);
            let records = aggregator.map(|(aggregator, chunk)| lock(aggregator).add_chunk(&chunk));
            if let Some((totals, extremes)) = totals {
                let mut totals = lock(totals);
                records.inspect(|records| totals.all.add_ordered_counts(records));
                extremes.into_iter().for_each(|section| totals.add_extremes(section));
            }
            let rows = rows.filter(|_| !self.is_pipe_closed.load(Relaxed));
            self.tolerate_closed_pipe(rows.map_or(Ok(()), |rows| (rows.run)()))
        })
    }

    fn run_queued_work(&self) -> io::Result<()> {
        match self.is_pipe_closed.load(Relaxed) {
            true => Ok(()),
            false => self.tolerate_closed_pipe(self.rows.compress_pending()),
        }
    }
}
