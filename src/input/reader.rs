//! Reads a list of inputs, one after another, as if they were one assembly.

mod queue;

use std::io;

use super::{
    Input, InputFormat, ReadSettings, ScanError,
    error::{InputError, list_first_few},
    names::RecordNames,
    pipe::Cancellation,
    select::{
        gene_matcher::GeneMatcher, indexed::IndexedReader, part_queue::PartQueue,
        selection::Selection,
    },
    stream::RecordStream,
};
use crate::sequence::{Batch, Packer};
use queue::InputQueue;

pub(crate) struct Reader<'a> {
    settings: &'a ReadSettings,
    waiting: InputQueue,
    /// The names of the first inputs, for the message about a record that none of them has.
    input_names: String,
    /// How many inputs have been opened.
    opened: usize,
    current: Option<OpenInput<'a>>,
    names: RecordNames,
    selection: Option<Selection<'a>>,
    genes: Option<GeneMatcher<'a>>,
    parts: PartQueue,
    cancellation: Cancellation,
}

/// The input that is being read.
enum OpenInput<'a> {
    Stream(Box<RecordStream>),
    /// A FASTA file that is read through its index. The `Input` is kept so that the file can be
    /// read from its start if the index proves wrong.
    Indexed(Box<IndexedReader<'a>>, Input),
}

impl<'a> Reader<'a> {
    pub fn new(inputs: Vec<Input>, settings: &'a ReadSettings) -> Result<Self, ScanError> {
        for input in &inputs {
            input.check_exists_as_file().map_err(|error| error.in_file(&input.name))?;
        }
        Ok(Self {
            settings,
            input_names: list_first_few(
                inputs.iter().map(|input| input.name.clone()),
                inputs.len() as u64,
            ),
            waiting: InputQueue::new(inputs, settings.format),
            opened: 0,
            current: None,
            names: RecordNames::default(),
            selection: Selection::new(settings),
            genes: GeneMatcher::new(settings),
            parts: PartQueue::default(),
            cancellation: Cancellation::default(),
        })
    }

    pub fn input_names(&self) -> Vec<String> {
        self.waiting.names()
    }

    /// A handle with which another thread can make a call to `read` stop waiting for a pipe.
    pub fn cancellation(&self) -> Cancellation {
        self.cancellation.clone()
    }

    /// Adds any number of records to `batch`, and returns whether to call again.
    pub fn read(&mut self, batch: &mut Batch) -> Result<bool, ScanError> {
        let first_new = batch.len();
        self.parts.passed_over.clear();
        let more = self.read_records(batch);
        let Some(genes) = &mut self.genes else { return more };
        self.parts.passed_over.lines().for_each(|name| _ = genes.add_name(name));
        genes.add_genes(batch, first_new..batch.len())?;
        if let Ok(false) = more {
            genes.finish(&self.input_names)?;
        }
        more
    }

    fn read_records(&mut self, batch: &mut Batch) -> Result<bool, ScanError> {
        batch.current_input = self.opened.saturating_sub(1);
        if self.parts.drain_some(batch) {
            return Ok(true);
        }
        self.current = match self.current.take() {
            Some(OpenInput::Stream(stream)) => self.read_stream(stream, batch)?,
            Some(OpenInput::Indexed(indexed, input)) => self.read_indexed(indexed, input)?,
            None => match self.waiting.next() {
                Some(input) => {
                    self.begin_input();
                    Some(self.open(input)?)
                }
                None => {
                    let finish = |selection: &Selection| selection.finish(&self.input_names);
                    return self.selection.iter().try_for_each(finish).map(|()| false);
                }
            },
        };
        Ok(true)
    }

    fn begin_input(&mut self) {
        self.opened += 1;
        self.genes.iter_mut().for_each(GeneMatcher::begin_input);
        // If the output says which input each record is from, two inputs may use the same record
        // name without a warning. A selection that spans the inputs is the exception: it applies
        // only to the first record of each name, so the user must still be told of a repeat.
        if self.settings.separates_inputs {
            self.names = RecordNames::default();
            self.selection.iter_mut().for_each(Selection::apply_again);
        } else if self.settings.tells_inputs_apart && self.selection.is_none() {
            self.names.forget_earlier_names();
        }
    }

    /// Opens `input` through its index if that saves reading, and otherwise as a stream.
    fn open(&self, input: Input) -> Result<OpenInput<'a>, ScanError> {
        let needs_own_genes = self.settings.needs_own_genes();
        let selection = self.selection.as_ref().filter(|it| it.can_skip() && !needs_own_genes);
        let (Some(path), Some(selection), InputFormat::Auto) =
            (input.as_path(), selection, self.settings.format)
        else {
            return self.open_stream(input);
        };
        match IndexedReader::open(path, selection, Packer::new(self.settings.alphabet)) {
            Ok(Some(indexed)) => Ok(OpenInput::Indexed(Box::new(indexed), input)),
            Ok(None) => self.open_stream(input),
            Err(cause) => self.abandon_index(input, cause),
        }
    }

    fn open_stream(&self, input: Input) -> Result<OpenInput<'a>, ScanError> {
        let name = input.name.clone();
        let stream = RecordStream::open(
            input.cancellable(&self.cancellation),
            self.settings,
            self.names.records,
        );
        stream
            .map(|stream| OpenInput::Stream(Box::new(stream)))
            .map_err(|error| error.in_file(&name))
    }

    fn abandon_index(&self, input: Input, cause: io::Error) -> Result<OpenInput<'a>, ScanError> {
        self.settings.observer.warn(format!(
            "{}: its index is stale or unusable ({cause}), so the whole file is read; \
             if the file has changed, run `samtools faidx` again",
            input.name
        ));
        self.open_stream(input)
    }

    fn read_indexed(
        &mut self,
        mut indexed: Box<IndexedReader<'a>>,
        input: Input,
    ) -> Result<Option<OpenInput<'a>>, ScanError> {
        let Some(selection) = &mut self.selection else { return self.open_stream(input).map(Some) };
        let fetched = indexed.fetch(selection, &mut self.parts);
        if !matches!(fetched, Ok(true)) {
            indexed
                .check_unchanged()
                .map_err(|error| InputError::from(error).in_file(&input.name))?;
        }
        match fetched {
            Ok(more) => Ok(more.then_some(OpenInput::Indexed(indexed, input))),
            Err(cause) => self.abandon_index(input, cause).map(Some),
        }
    }

    fn read_stream(
        &mut self,
        mut stream: Box<RecordStream>,
        batch: &mut Batch,
    ) -> Result<Option<OpenInput<'a>>, ScanError> {
        let more = match &mut self.selection {
            None => stream.read(&mut self.names, batch),
            Some(selection) => {
                stream.read_selected(&mut self.names, selection, &mut self.parts, batch)
            }
        };
        if let Some((genes, annotation)) = self.genes.as_mut().zip(stream.annotation.take()) {
            genes.begin_annotation(annotation);
        }
        // If the file has changed, that is the cause of any error.
        let more = more.or_else(|error| stream.check_unchanged().and(Err(error)))?;
        if !more {
            stream.finish(&mut self.names)?;
        }
        Ok(more.then_some(OpenInput::Stream(stream)))
    }
}
