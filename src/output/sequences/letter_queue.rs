//! Holds the letters of the records whose rows are still to come.
//!
//! The letters of a run are numbered as if its records were joined. Those of the latest batch are
//! read where they lie. If a batch must be given back before all its rows have come, as in
//! `domains`, the rest of its letters go to a temporary file.

use std::{io, ops::Range, sync::Arc};

use crate::{output::temp_file::TempFile, sequence::Batch};

#[derive(Default)]
pub(super) struct LetterQueue {
    /// The number of the first letter of the record whose rows come next.
    record_start: u64,
    batch: Option<Arc<Batch>>,
    batch_start: u64,
    /// Holds the last letters before `batch_start`.
    file: Option<TempFile>,
}

impl LetterQueue {
    pub fn add_batch(&mut self, batch: &Arc<Batch>) {
        self.batch = Some(Arc::clone(batch));
    }

    pub fn release_batch(&mut self) -> io::Result<()> {
        let Some(batch) = self.batch.take() else { return Ok(()) };
        let passed = self.record_start.checked_sub(self.batch_start);
        self.file.take_if(|_| passed.is_some());
        self.batch_start += batch.bases();
        for piece in
            batch.packed.letters.pieces(passed.unwrap_or(0) as usize..batch.bases() as usize)
        {
            match &mut self.file {
                Some(file) => file.append(&piece)?,
                None => self.file.insert(TempFile::new()?).append(&piece)?,
            }
        }
        Ok(())
    }

    /// Moves past the current record, which has `bases` letters.
    pub fn pass_record(&mut self, bases: u64) {
        self.record_start += bases;
    }

    /// Gives `take` the letters at `offsets` in the current record, in one or more pieces.
    pub fn read(
        &mut self,
        offsets: Range<u64>,
        mut take: impl FnMut(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        let [start, end] = [offsets.start, offsets.end].map(|offset| self.record_start + offset);
        match (&self.batch, &mut self.file) {
            _ if offsets.is_empty() => Ok(()),
            (Some(batch), _) if start >= self.batch_start => {
                let [start, end] = [start, end].map(|at| (at - self.batch_start) as usize);
                batch.packed.letters.pieces(start..end).try_for_each(|piece| take(&piece))
            }
            (_, file) => {
                let file = file.as_mut().expect("the letters of a batch were kept");
                let file_start = self.batch_start - file.len();
                file.read_range(start - file_start..end - file_start, take)
            }
        }
    }
}
