//! Rows to files.
//!
//! A worker formats each piece of rows that it finds, and compresses whatever is waiting. Only
//! joining finished bytes is done in order. Writers know the command by its description alone.

mod backlog;
mod bbi;
mod big;
mod channel;
mod decimal;
mod destination;
mod format;
mod largest;
mod layers;
mod listed;
mod marks;
mod parameters;
mod plan;
mod report;
mod statistics;
mod summary;
mod tally;
mod text;

use std::{
    io,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

pub use destination::{Destination, Target};
pub use format::{Encoding, Format};
pub use plan::{Place, Plan};

use crate::{
    input::Observer,
    scan::{Description, Layout, Piece, Step, Terms},
    sequence::Batch,
};
use tally::Tally;

/// Whether `error` only means that whoever read our output has stopped.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// A panic on one worker ends the run, and need not be reported again by the others.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn unlock<T>(mutex: Mutex<T>) -> T {
    mutex.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// A run, as its outputs see it.
pub struct Run {
    pub description: Description,
    pub terms: Terms,
    /// The words of the command, as typed, and those of them that name inputs.
    pub command_line: Vec<String>,
    pub inputs: Vec<String>,
}

/// Writes rows in one format.
trait Writer: Send + Sync {
    /// Formats `piece`, on any worker, and returns what has to be done in order.
    fn prepare<'a>(&'a self, piece: &Piece<'a>) -> Step<'a, io::Error>;
    /// Compresses what is waiting.
    fn help(&self) -> io::Result<()>;
    /// Writes all that is left, and returns the files to commit.
    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>>;
}

/// All the outputs of a run, fed from one pass over the records.
pub struct Outputs<'a> {
    rows: Box<dyn Writer>,
    /// Whether the reader of the rows has gone.
    is_cut_off: AtomicBool,
    tally: Option<Mutex<Tally<'a>>>,
    /// Dropped after the files in them.
    _folders: layers::Made,
}

impl<'r> Outputs<'r> {
    /// Opens every output, so that one that cannot be written is found before any work is done.
    pub fn open(plan: &Plan, run: &'r Run, observer: &Observer) -> io::Result<Self> {
        let (description, mut _folders) = (&run.description, layers::Made::default());
        let rows = match &plan.place {
            Place::Folder(folder) => {
                _folders = folder.make()?;
                layers::open(folder)?
            }
            Place::File(target) => {
                let rows = match plan.encoding.format.is_binary() {
                    true => big::open(target, plan, description, observer)?,
                    false => text::open(target, plan, description, observer)?,
                };
                match &description.layout {
                    Layout::Listed(intervals) => listed::arrange(rows, intervals, plan)?,
                    _ => rows,
                }
            }
        };
        Ok(Self {
            rows,
            is_cut_off: false.into(),
            tally: Tally::open(plan, run)?.map(Mutex::new),
            _folders,
        })
    }

    pub fn prepare<'a>(&'a self, piece: &Piece<'a>, batch: &'a Batch) -> Step<'a, anyhow::Error> {
        let rows = (!self.is_cut_off.load(Relaxed)).then(|| self.rows.prepare(piece));
        let tally = self.tally.as_ref().map(|tally| (tally, piece.clone()));
        let weight = rows.as_ref().map_or(0, |rows| rows.weight)
            + tally.as_ref().map_or(0, |(_, piece)| piece.weight());
        Step::new(weight, move || {
            if let Some((tally, piece)) = tally {
                lock(tally).add(&piece, batch);
            }
            let rows = rows.filter(|_| !self.is_cut_off.load(Relaxed));
            Ok(self.outlive(rows.map_or(Ok(()), |rows| (rows.run)()))?)
        })
    }

    pub fn help(&self) -> io::Result<()> {
        if self.is_cut_off.load(Relaxed) { Ok(()) } else { self.outlive(self.rows.help()) }
    }

    /// A summary or report is still owed when the reader of the rows has gone, as after `| head`.
    fn outlive(&self, written: io::Result<()>) -> io::Result<()> {
        match written {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe && self.tally.is_some() => {
                self.is_cut_off.store(true, Relaxed);
                Ok(())
            }
            other => other,
        }
    }

    /// Completes every file, and only then gives any of them its name. Says whether all the rows
    /// were delivered.
    pub fn finish(self) -> io::Result<bool> {
        let rows = match (!self.is_cut_off.into_inner()).then(|| self.rows.finish()).transpose() {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => None,
            rows => rows?,
        };
        let delivered = rows.is_some();
        let mut files = rows.unwrap_or_default();
        files.extend(self.tally.map_or(Ok(Vec::new()), |tally| unlock(tally).finish())?);
        destination::commit_all(files).map(|()| delivered)
    }
}
