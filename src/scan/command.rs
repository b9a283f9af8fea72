//! What every command provides. Each has a file of its own in this folder.

mod cores;
mod densest;
mod islands;
mod longest;
pub(crate) mod measure;
mod regions;
pub(crate) mod seqtk_gc;
pub(crate) mod strata;
pub(crate) mod windows;

use std::{
    fmt::Debug,
    panic::{RefUnwindSafe, UnwindSafe},
    sync::Arc,
};

use super::{Description, Terms, piece::Rows, subject::Subject};
use crate::{
    density::{Algorithm, Slope},
    input::Intervals,
    sequence::Letters,
};
pub(crate) use regions::between;

/// What a [`Scan`](crate::Scan) looks for in each record.
///
/// Unless a search says otherwise, lengths count the bases that are not ambiguous, and a region
/// starts and ends on such a base.
#[derive(Clone, Debug)]
pub struct Search(pub(super) Arc<dyn Command>);

impl Search {
    fn new(command: impl Command + 'static) -> Self {
        Self(Arc::new(command))
    }
}

/// Gives the rows of one record after another, and keeps its working memory between them.
pub(super) type Finder<'a> = Box<dyn FnMut(&Subject, &mut Rows) + 'a>;
/// Gives some of the rows of one record.
pub(super) type Task<'a> = Box<dyn FnOnce(&mut Rows) + Send + 'a>;

/// What a [`Search`] promises its users.
pub(super) trait Shared: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {}

impl<T: Debug + Send + Sync + UnwindSafe + RefUnwindSafe> Shared for T {}

pub(super) trait Command: Shared {
    /// All that the outputs know of this command.
    fn describe(&self, terms: Terms) -> Description;

    /// A search on one thread.
    fn finder(&self) -> Finder<'_>;

    /// Tasks whose rows, in order, are those of a long record. This may use every thread, and
    /// each task uses one. With no tasks, the record goes to a finder.
    fn split<'a>(&'a self, _: &Subject<'a>) -> Vec<Task<'a>> {
        Vec::new()
    }

    /// Which letters have to be told apart.
    fn letters(&self) -> Letters {
        Letters::Gc
    }

    /// Intervals that each [`Subject`] is to be given its share of.
    fn intervals(&self) -> Option<&Intervals> {
        None
    }

    /// An algorithm whose time and memory have to be checked before it starts.
    fn unpruned(&self) -> Option<(Algorithm, &Slope)> {
        None
    }

    /// Windows, which a library user reads one by one and which need never be held.
    fn windows(&self) -> Option<&windows::Windows> {
        None
    }
}
