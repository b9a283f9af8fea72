//! Holds sequence as it was read, and adds the planned parts of it to a batch.

use std::{collections::VecDeque, ops::Range};

use super::selection::{MIN_BASES_TO_SEEK_OVER, RecordPlan, Selection};
use crate::input::ScanError;
use crate::sequence::{Batch, Coordinate, PackedBases};

/// One call to `drain_some`, called a round, normally adds at most this many parts. Each part takes
/// room in the batch, so adding all at once could make the batch very large.
const PARTS_PER_ROUND: usize = 1 << 15;
/// Each round has to pass over the record's gaps from its start, so many rounds would be slow. A
/// record with very many parts therefore gets larger rounds, and only about this many.
const MAX_ROUNDS: usize = 8;

#[derive(Default)]
pub(crate) struct PartQueue {
    /// The records, or stretches of one record, that the waiting parts are cut from.
    source: Batch,
    waiting: VecDeque<WaitingParts>,
    /// The names of the records of which no part is wanted, one on each line. The caller empties
    /// it.
    pub passed_over: String,
}

struct WaitingParts {
    source_index: usize,
    plan: RecordPlan,
    /// How many of the plan's parts have been added to a batch.
    done: usize,
}

impl PartQueue {
    /// Calls `read` to read whole records of `file`, and applies `selection` to them. If the
    /// selection neither cuts nor masks records, they are read straight into `batch`, which saves a
    /// copy. Otherwise they are read into this queue, and `drain_some` later adds their parts.
    pub fn read_records<T>(
        &mut self,
        file: &str,
        selection: &mut Selection,
        batch: &mut Batch,
        read: impl FnOnce(&mut Batch) -> Result<T, ScanError>,
    ) -> Result<T, ScanError> {
        if !selection.cuts_or_masks_records() {
            let first_new = batch.len();
            let result = read(batch);
            for index in first_new..batch.len() {
                let contig = batch.get(index);
                let record_id = selection.match_measured(contig.name, contig.full_length)?;
                batch.set_record_id(index, record_id);
            }
            return result;
        }
        self.source.clear();
        let result = read(&mut self.source)?;
        for (source_index, contig) in self.source.iter().enumerate() {
            let plan = selection.plan_record(file, contig.name, contig.full_length)?;
            if plan.parts.is_empty() {
                self.passed_over.extend([contig.name, "\n"]);
            } else {
                self.waiting.push_back(WaitingParts { source_index, plan, done: 0 });
            }
        }
        Ok(result)
    }

    /// Fetches only the parts of one record that `plan` lists, and queues them. Parts that lie
    /// close together are fetched as one stretch, and `pack` is called for each stretch from left
    /// to right. Nothing is queued if `pack` fails.
    pub fn fetch_parts<E>(
        &mut self,
        name: &str,
        length: u64,
        plan: RecordPlan,
        mut pack: impl FnMut(Range<Coordinate>, &mut PackedBases) -> Result<(), E>,
    ) -> Result<(), E> {
        self.source.clear();
        if plan.parts.is_empty() {
            self.passed_over.extend([name, "\n"]);
        }
        let groups =
            plan.parts.chunk_by(|left, right| right.start - left.end < MIN_BASES_TO_SEEK_OVER);
        for (source_index, parts) in groups.enumerate() {
            let stretch = parts[0].start..parts[parts.len() - 1].end;
            if !stretch.is_empty() {
                pack(stretch.clone(), &mut self.source.packed)
                    .inspect_err(|_| self.waiting.clear())?;
            }
            self.source.close_part(name, stretch.start, length);
            let first = plan.excluded.partition_point(|range| range.end <= stretch.start);
            let excluded = plan.excluded[first..].iter().take_while(|it| it.start < stretch.end);
            let plan =
                RecordPlan { parts: parts.to_vec(), excluded: excluded.cloned().collect(), ..plan };
            self.waiting.push_back(WaitingParts { source_index, plan, done: 0 });
        }
        Ok(())
    }

    /// Adds some of the waiting parts to `batch`, and returns whether there were any.
    pub fn drain_some(&mut self, batch: &mut Batch) -> bool {
        let Some(WaitingParts { source_index, plan, done }) = self.waiting.front_mut() else {
            return false;
        };
        let rest = &plan.parts[*done..];
        let round = &rest[..rest.len().min(PARTS_PER_ROUND.max(plan.parts.len() / MAX_ROUNDS))];
        let first_new = batch.len();
        batch.push_parts(&self.source, *source_index, round, &plan.excluded);
        (first_new..batch.len()).for_each(|index| batch.set_record_id(index, plan.record_id));
        batch.has_skipped_bases |= plan.skips_unmeasured;
        *done += round.len();
        if *done == plan.parts.len() {
            self.waiting.pop_front();
        }
        true
    }
}
