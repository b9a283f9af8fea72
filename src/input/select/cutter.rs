//! Holds sequence as it was read, and hands on the parts that are wanted of it.

use std::{collections::VecDeque, ops::Range};

use super::selection::{Cut, Selection};
use crate::input::ScanError;
use crate::sequence::{Batch, Coordinate, Packed};

/// Parts closer than this are fetched in one piece, so no block of a file is read twice over.
const NEAR: u64 = 1 << 16;
/// Parts are handed on this many at a time, since each takes room in a batch.
const PARTS_AT_ONCE: usize = 1 << 15;
/// Each round walks a record's gaps from its start, so their number is bounded.
const MAX_ROUNDS: usize = 8;

#[derive(Default)]
pub(crate) struct Cutter {
    source: Batch,
    backlog: VecDeque<Waiting>,
}

struct Waiting {
    /// Its place in `source`.
    index: usize,
    cut: Cut,
    served: usize,
}

impl Cutter {
    /// Lets `read` add whole records of `file`, and keeps what `selection` wants of them.
    pub fn read<T>(
        &mut self,
        file: &str,
        selection: &mut Selection,
        read: impl FnOnce(&mut Batch) -> Result<T, ScanError>,
    ) -> Result<T, ScanError> {
        self.source.clear();
        let result = read(&mut self.source)?;
        for (index, contig) in self.source.iter().enumerate() {
            let cut = selection.take(file, contig.name, contig.full_length)?;
            if !cut.parts.is_empty() {
                self.backlog.push_back(Waiting { index, cut, served: 0 });
            }
        }
        Ok(result)
    }

    /// Has `pack` add the stretches of one record that `cut` needs, from left to right. Nothing is
    /// kept if it fails.
    pub fn fetch<E>(
        &mut self,
        (name, length): (&str, u64),
        Cut { parts, hidden }: Cut,
        mut pack: impl FnMut(Range<Coordinate>, &mut Packed) -> Result<(), E>,
    ) -> Result<(), E> {
        self.source.clear();
        for (index, near) in parts.chunk_by(|a, b| b.start - a.end < NEAR).enumerate() {
            let (start, end) = (near[0].start, near[near.len() - 1].end);
            pack(start..end, &mut self.source.open).inspect_err(|_| self.backlog.clear())?;
            self.source.close_part(name, start, length);
            let hidden = &hidden[hidden.partition_point(|range| range.end <= start)..];
            let hidden = &hidden[..hidden.partition_point(|range| range.start < end)];
            let cut = Cut { parts: near.to_vec(), hidden: hidden.to_vec() };
            self.backlog.push_back(Waiting { index, cut, served: 0 });
        }
        Ok(())
    }

    /// Adds some of the waiting parts to `batch`, and says whether there were any.
    pub fn serve(&mut self, batch: &mut Batch) -> bool {
        let Some(Waiting { index, cut, served }) = self.backlog.front_mut() else { return false };
        let rest = &cut.parts[*served..];
        let round = &rest[..rest.len().min(PARTS_AT_ONCE.max(cut.parts.len() / MAX_ROUNDS))];
        batch.push_parts(&self.source.get(*index), round, &cut.hidden);
        *served += round.len();
        if *served == cut.parts.len() {
            self.backlog.pop_front();
        }
        true
    }
}
