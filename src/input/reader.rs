//! Reads a list of inputs as one run of records.

use std::io;

use super::{
    Input, InputFormat, Intervals, Locus, Observer, ScanError,
    names::Names,
    select::{cutter::Cutter, indexed::Indexed, selection::Selection},
    stream::Stream,
};
use crate::sequence::{Alphabet, Batch, Packer};

#[derive(Clone)]
pub(crate) struct Settings {
    pub format: InputFormat,
    pub alphabet: Alphabet,
    /// Only these and `within` are scanned. With neither, everything is.
    pub loci: Vec<Locus>,
    pub within: Option<Intervals>,
    /// The bases here become ambiguous.
    pub exclude: Option<Intervals>,
    /// Whether intervals on a record that never comes earn a warning, and not an error.
    pub ignore_missing: bool,
    pub observer: Observer,
}

pub(crate) struct Reader<'a> {
    settings: &'a Settings,
    waiting: std::vec::IntoIter<Input>,
    all_names: String,
    current: Option<Current<'a>>,
    names: Names,
    selection: Option<Selection<'a>>,
    cutter: Cutter,
}

enum Current<'a> {
    Stream(Box<Stream>),
    /// The input is kept in case its index fails.
    Indexed(Box<Indexed<'a>>, Input),
}

impl<'a> Reader<'a> {
    pub fn new(inputs: Vec<Input>, settings: &'a Settings) -> Result<Self, ScanError> {
        for input in &inputs {
            input.check().map_err(|fault| fault.in_file(&input.name))?;
        }
        Ok(Self {
            settings,
            all_names: inputs.iter().map(|input| &*input.name).collect::<Vec<_>>().join(", "),
            waiting: inputs.into_iter(),
            current: None,
            names: Names::default(),
            selection: Selection::new(settings),
            cutter: Cutter::default(),
        })
    }

    /// Adds any number of records to `batch`, and says whether to call again.
    pub fn read(&mut self, batch: &mut Batch) -> Result<bool, ScanError> {
        if self.cutter.serve(batch) {
            return Ok(true);
        }
        self.current = match self.current.take() {
            Some(Current::Stream(stream)) => self.read_stream(stream, batch)?,
            Some(Current::Indexed(indexed, input)) => self.read_indexed(indexed, input)?,
            None => match self.waiting.next() {
                Some(input) => Some(self.open(input)?),
                None => {
                    let finish = |selection: &Selection| selection.finish(&self.all_names);
                    return self.selection.iter().try_for_each(finish).map(|()| false);
                }
            },
        };
        Ok(true)
    }

    fn open(&self, input: Input) -> Result<Current<'a>, ScanError> {
        let selection = self.selection.as_ref().filter(|selection| selection.is_partial());
        let (Some(path), Some(selection), InputFormat::Auto) =
            (input.as_path(), selection, self.settings.format)
        else {
            return self.open_stream(input);
        };
        match Indexed::open(path, selection, Packer::new(self.settings.alphabet)) {
            Ok(Some(indexed)) => Ok(Current::Indexed(Box::new(indexed), input)),
            Ok(None) => self.open_stream(input),
            Err(cause) => self.abandon_index(input, cause),
        }
    }

    fn open_stream(&self, input: Input) -> Result<Current<'a>, ScanError> {
        let name = input.name.clone();
        let stream = Stream::open(input, self.settings, self.names.records);
        stream.map(|stream| Current::Stream(Box::new(stream))).map_err(|fault| fault.in_file(&name))
    }

    fn abandon_index(&self, input: Input, cause: io::Error) -> Result<Current<'a>, ScanError> {
        self.settings.observer.warn(format!(
            "{}: its index is stale or unusable ({cause}), so the whole file is read; \
             if the file has changed, run `samtools faidx` again",
            input.name
        ));
        self.open_stream(input)
    }

    fn read_indexed(
        &mut self,
        mut indexed: Box<Indexed<'a>>,
        input: Input,
    ) -> Result<Option<Current<'a>>, ScanError> {
        let Some(selection) = &mut self.selection else { return self.open_stream(input).map(Some) };
        match indexed.fetch(selection, &mut self.cutter) {
            Ok(more) => Ok(more.then_some(Current::Indexed(indexed, input))),
            Err(cause) => self.abandon_index(input, cause).map(Some),
        }
    }

    fn read_stream(
        &mut self,
        mut stream: Box<Stream>,
        batch: &mut Batch,
    ) -> Result<Option<Current<'a>>, ScanError> {
        let more = match &mut self.selection {
            None => stream.read(&mut self.names, batch)?,
            Some(selection) => stream.read_parts(&mut self.names, selection, &mut self.cutter)?,
        };
        if !more {
            stream.report(&mut self.names);
        }
        Ok(more.then_some(Current::Stream(stream)))
    }
}
