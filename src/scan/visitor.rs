//! Gathers the rows of each record for a caller of the library.

use std::sync::{Mutex, PoisonError};

use super::{
    Command, Description, Piece, Record, Sink, Step, Terms,
    command::{Finder, windows::Windows},
};
use crate::sequence::{Batch, Region};

pub(super) struct Visitor<F> {
    windows: Option<Windows>,
    /// The caller's function, and the rows so far of a record that has more to come.
    state: Mutex<(F, Vec<Region>)>,
}

impl<F> Visitor<F> {
    pub fn new(visit: F, windows: Option<Windows>) -> Self {
        Self { windows, state: (visit, Vec::new()).into() }
    }
}

impl<E, F: FnMut(&Record<'_>) -> Result<(), E> + Send> Sink<E> for Visitor<F> {
    fn prepare<'a>(&'a self, piece: &Piece<'a>, batch: &'a Batch) -> Step<'a, E> {
        let piece = piece.clone();
        Step::new(piece.weight(), move || {
            let (visit, held) = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
            for (section, rows) in piece.iter() {
                let is_whole = section.opens && section.closes;
                held.extend_from_slice(if is_whole { &[] } else { rows });
                if section.closes {
                    let found = if is_whole { rows } else { &held[..] };
                    visit(&Record {
                        contig: batch.get(section.index),
                        found,
                        windows: self.windows,
                    })?;
                    held.clear();
                }
            }
            Ok(())
        })
    }
}

/// A command without its rows, for when each [`Record`] makes them as they are read.
#[derive(Debug)]
pub(super) struct Deferred<'a>(pub &'a dyn Command);

impl Command for Deferred<'_> {
    fn describe(&self, terms: Terms) -> Description {
        self.0.describe(terms)
    }

    fn finder(&self) -> Finder<'_> {
        Box::new(|_, _| {})
    }
}
