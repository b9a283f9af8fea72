//! The two kinds of command, and what they share. Each command has its own file in this folder.

mod cores;
mod densest;
pub(super) mod domains;
mod goal;
mod islands;
mod longest;
pub(super) mod measure;
mod regions;
mod seqtk_gc;
pub(super) mod strata;
pub(super) mod windows;

use std::{
    fmt::Debug,
    panic::{RefUnwindSafe, UnwindSafe},
    sync::Arc,
};

use super::{
    Description, Vocabulary,
    assembly::{AssemblySearch, AssemblyUnit, ScanContext},
    row_chunk::RowBuffer,
    target::{ScanTarget, ScanTargets},
};
use crate::{
    input::{Intervals, Observer, ScanError},
    sequence::{Contig, LetterRules, Region},
};

/// What a [`Scan`](crate::Scan) looks for in each record.
///
/// Unless a search says otherwise, lengths count the bases that are not ambiguous, and a region
/// starts and ends on such a base.
#[derive(Clone, Debug)]
pub struct Search {
    pub(super) command: Arc<dyn Command>,
    pub(super) kind: CommandKind,
}

#[derive(Clone, Debug)]
pub(super) enum CommandKind {
    Streaming(Arc<dyn StreamingCommand>),
    Assembly(Arc<dyn AssemblyCommand>),
}

impl Search {
    fn streaming(command: impl Command + StreamingCommand + 'static) -> Self {
        let command = Arc::new(command);
        Self { kind: CommandKind::Streaming(command.clone()), command }
    }

    /// A streaming command that is run by one of the drivers, such as `ManyRegionsDriver`.
    fn driven_by<C: Command + 'static, D: StreamingCommand + 'static>(
        command: C,
        driver: fn(Arc<C>) -> D,
    ) -> Self {
        let command = Arc::new(command);
        Self { kind: CommandKind::Streaming(Arc::new(driver(command.clone()))), command }
    }

    fn of_assembly(command: impl Command + AssemblyCommand + 'static) -> Self {
        let command = Arc::new(command);
        Self { kind: CommandKind::Assembly(command.clone()), command }
    }
}

/// The traits that the public [`Search`] implements. A `Search` only wraps a command, so every
/// command must implement them too.
pub(super) trait SearchTraits: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {}

impl<T: Debug + Send + Sync + UnwindSafe + RefUnwindSafe> SearchTraits for T {}

/// What a command of either kind says about itself.
pub(super) trait Command: SearchTraits {
    /// Tells the outputs everything that they need to know about this command.
    fn describe(&self, terms: Vocabulary) -> Description;

    fn requirements(&self) -> Requirements {
        Requirements::default()
    }
}

/// How a command needs its input to be read.
#[derive(Default)]
pub(super) struct Requirements {
    /// Which letters must be counted and told apart.
    pub letters: LetterRules,
    /// Intervals to match to the records. Each [`ScanTarget`] then has its id among them.
    pub measured: Option<Intervals>,
    /// The longest run of ambiguous bases that a row may cross, unless the scan sets another.
    pub default_max_gap: u64,
    /// What an [`AssemblyCommand`] takes for one assembly.
    pub assembly_unit: AssemblyUnit,
}

/// A command that finds the rows of each record from that record alone.
pub(super) trait StreamingCommand: SearchTraits {
    /// Makes a record searcher for one worker thread.
    fn record_searcher(&self) -> RecordSearcher<'_>;

    /// Divides the search of a long record into tasks. The rows of the tasks, taken in task order,
    /// are the record's rows. `split` itself may use every thread, but each task runs on one. If it
    /// returns no tasks, the whole record is given to a record searcher instead.
    fn split<'a>(&'a self, _: &ScanTarget<'a>) -> Vec<Task<'a>> {
        Vec::new()
    }

    /// Makes a check for each batch of one scan to pass before it is searched, if there is one.
    fn batch_check<'a>(&'a self, _: &'a Observer) -> Option<BatchCheck<'a>> {
        None
    }

    /// A way to compute rows while a caller of the library iterates over them, for a command whose
    /// rows may take far more memory than their record.
    fn lazy_rows(&self) -> Option<&dyn LazyRows> {
        None
    }
}

/// A command that gives no row until it has seen every record of an assembly.
pub(super) trait AssemblyCommand: SearchTraits {
    fn begin_search<'a>(&'a self, context: ScanContext<'a>) -> Box<dyn AssemblySearch + 'a>;
}

/// A closure that is called with one record after another, and pushes the rows of each. It keeps
/// its working memory between calls.
pub(super) type RecordSearcher<'a> = Box<dyn FnMut(&ScanTarget, &mut RowBuffer) + 'a>;
/// Finds the rows in one part of a long record.
pub(super) type Task<'a> = Box<dyn FnOnce(&mut RowBuffer) + Send + 'a>;
/// Says whether there is enough memory to search the records of a batch at the same time. Fails if
/// one of them cannot be searched at all.
pub(super) type BatchCheck<'a> =
    Box<dyn FnMut(&ScanTargets) -> Result<bool, ScanError> + Send + 'a>;
pub(super) type RowIterator<'a> =
    Box<dyn Iterator<Item = Region> + Send + Sync + UnwindSafe + RefUnwindSafe + 'a>;

pub(super) trait LazyRows: SearchTraits {
    fn rows<'a>(&self, contig: &Contig<'a>) -> RowIterator<'a>;
}
