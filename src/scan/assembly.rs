//! The search of a command that must see a whole assembly before it can give a row.
//!
//! The input may be a pipe, which cannot be read twice. So the command keeps what it needs of each
//! record's bases, and this module keeps the names, the coordinates and the genes. If the inputs
//! hold several assemblies, those that end in a batch are searched together and then dropped.

use std::ops::Range;

use super::{
    RowSink, StreamError,
    command::AssemblyCommand,
    row_chunk::RecordSection,
    target::{ScanTarget, ScanTargets},
};
use crate::input::Observer;
use crate::sequence::{Contig, Coordinate, RecordGenes};

/// What counts as one assembly, whose [domains](crate::Search::domains) share a background.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AssemblyUnit {
    /// All the inputs together.
    #[default]
    AllInputs,
    /// Each input, with the results of a scan of that input alone.
    EachInput,
    /// Each record, as suits plasmids. If only parts of a record are scanned, they count as one.
    EachRecord,
}

/// The search of one assembly, or of several in turn.
pub(super) trait AssemblySearch: Send {
    /// Takes the next record. Its bases are gone by the time of `find_rows`.
    fn add_record(&mut self, target: &ScanTarget);

    /// Says that the records since the last call are a whole assembly.
    fn end_assembly(&mut self);

    /// Gives `sink` a section for each of `records`, in order, by [`super::workers::run_jobs`].
    fn find_rows(&self, records: &RecordList, sink: &dyn RowSink) -> Result<(), StreamError>;
}

/// What an [`AssemblySearch`] needs to warn about the inputs.
#[derive(Clone, Copy)]
pub(super) struct ScanContext<'a> {
    pub input_names: &'a [String],
    pub observer: &'a Observer,
}

/// Takes the batches of a scan, and has the rows of each assembly found once it is complete.
pub(super) struct Assemblies<'a> {
    command: &'a dyn AssemblyCommand,
    unit: AssemblyUnit,
    context: ScanContext<'a>,
    search: Box<dyn AssemblySearch + 'a>,
    records: RecordList,
}

impl<'a> Assemblies<'a> {
    pub fn new(
        command: &'a dyn AssemblyCommand,
        unit: AssemblyUnit,
        context: ScanContext<'a>,
    ) -> Self {
        let search = command.begin_search(context);
        Self { command, unit, context, search, records: RecordList::default() }
    }

    pub fn add_batch(
        &mut self,
        targets: &ScanTargets,
        sink: &dyn RowSink,
    ) -> Result<(), StreamError> {
        let batch = targets.batch;
        let begins_assembly = |index: usize, records: &RecordList| match index.checked_sub(1) {
            Some(before) => {
                self.unit.separates(&RecordSection::of(batch, before), &batch.get(index))
            }
            None => records.last().is_none_or(|last| self.unit.separates(&last, &batch.get(0))),
        };
        let begins: Vec<_> =
            (0..batch.len()).map(|at| begins_assembly(at, &self.records)).collect();
        let last_begin = begins.iter().rposition(|&begins| begins);
        for (index, &begins) in begins.iter().enumerate() {
            if Some(index) == last_begin {
                self.find_rows(sink)?;
            } else if begins && !self.records.records.is_empty() {
                self.search.end_assembly();
            }
            let target = targets.get(index);
            self.search.add_record(&target);
            self.records.push(&target.contig, batch.genes(index), begins);
        }
        Ok(())
    }

    /// Ends the latest assembly, and gives `sink` the rows of all that are held.
    pub fn find_rows(&mut self, sink: &dyn RowSink) -> Result<(), StreamError> {
        if !self.records.records.is_empty() {
            self.search.end_assembly();
            self.search.find_rows(&self.records, sink)?;
            self.search = self.command.begin_search(self.context);
            self.records = RecordList::default();
        }
        Ok(())
    }
}

impl AssemblyUnit {
    /// Whether `next` begins another assembly than that of the record before it.
    fn separates(self, before: &RecordSection, next: &Contig) -> bool {
        let is_same_input = before.input == next.input;
        match self {
            Self::AllInputs => false,
            Self::EachInput => !is_same_input,
            Self::EachRecord => {
                !(is_same_input && next.range.start > 0 && before.name == next.name)
            }
        }
    }
}

/// The records of some assemblies, without their bases.
#[derive(Default)]
pub(super) struct RecordList {
    names: String,
    records: Vec<ListedRecord>,
    /// For each record, its genes. The vector ends at the last record that has any.
    genes: Vec<Option<RecordGenes>>,
}

struct ListedRecord {
    input: u32,
    begins_assembly: bool,
    /// Where its name ends in `names`.
    name_end: usize,
    range: Range<Coordinate>,
    length: u64,
}

impl RecordList {
    fn push(&mut self, contig: &Contig, genes: Option<&RecordGenes>, begins_assembly: bool) {
        if genes.is_some() {
            self.genes.resize(self.records.len(), None);
            self.genes.push(genes.cloned());
        }
        self.names.push_str(contig.name);
        self.records.push(ListedRecord {
            input: contig.input as u32,
            begins_assembly,
            name_end: self.names.len(),
            range: contig.range.clone(),
            length: contig.full_length,
        });
    }

    fn last(&self) -> Option<RecordSection<'_>> {
        Some(self.section(self.records.len().checked_sub(1)?))
    }

    /// A section for the whole of the record at `index`.
    pub fn section(&self, index: usize) -> RecordSection<'_> {
        let ListedRecord { input, begins_assembly, name_end, ref range, length } =
            self.records[index];
        let name_start = self.records[..index].last().map_or(0, |previous| previous.name_end);
        let name = &self.names[name_start..name_end];
        RecordSection {
            genes: self.genes.get(index).and_then(Option::as_ref),
            begins_assembly,
            ..RecordSection::whole(name, input as usize, length, range.clone())
        }
    }
}
