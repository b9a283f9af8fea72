//! The search of a command that must see a whole assembly before it can give a row.
//!
//! The input may be a pipe, which cannot be read twice. So the command keeps what it needs of each
//! record's bases, and this module keeps the names and the coordinates.

use std::ops::Range;

use super::{RowSink, StreamError, row_chunk::RecordSection, target::ScanTarget};
use crate::sequence::{Contig, Coordinate};

/// The search of one assembly.
pub(super) trait AssemblySearch: Send {
    /// Takes the next record. Its bases are gone by the time of `find_rows`.
    fn add_record(&mut self, target: &ScanTarget);

    /// Gives `sink` a section for each of `records`, in order, by [`super::workers::run_jobs`].
    fn find_rows(&self, records: &RecordList, sink: &dyn RowSink) -> Result<(), StreamError>;
}

/// The records of an assembly, without their bases.
#[derive(Default)]
pub(super) struct RecordList {
    names: String,
    records: Vec<ListedRecord>,
}

struct ListedRecord {
    input: usize,
    /// Where its name ends in `names`.
    name_end: usize,
    range: Range<Coordinate>,
    length: u64,
}

impl RecordList {
    pub fn push(&mut self, contig: &Contig) {
        self.names.push_str(contig.name);
        self.records.push(ListedRecord {
            input: contig.input,
            name_end: self.names.len(),
            range: contig.range.clone(),
            length: contig.full_length,
        });
    }

    /// A section for the whole of the record at `index`.
    pub fn section(&self, index: usize) -> RecordSection<'_> {
        let ListedRecord { input, name_end, range, length } = &self.records[index];
        let name_start = self.records[..index].last().map_or(0, |previous| previous.name_end);
        RecordSection::whole(&self.names[name_start..*name_end], *input, *length, range.clone())
    }
}
