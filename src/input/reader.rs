//! Reads a list of inputs as one run of records.

use super::{
    Input, InputFormat, Locus, Observer, ScanError,
    names::Names,
    select::{indexed, selection::Selection},
    stream::Stream,
};
use crate::sequence::{Alphabet, Batch, Packer};

#[derive(Clone)]
pub(crate) struct Settings {
    pub format: InputFormat,
    pub alphabet: Alphabet,
    /// Empty to read everything.
    pub loci: Vec<Locus>,
    pub observer: Observer,
}

pub(crate) struct Reader<'a> {
    settings: &'a Settings,
    waiting: std::vec::IntoIter<Input>,
    all_names: String,
    current: Option<Stream>,
    names: Names,
    selection: Option<Selection<'a>>,
    /// Whole records, from which the selection is cut.
    unselected: Batch,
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
            selection: (!settings.loci.is_empty()).then(|| Selection::new(&settings.loci)),
            unselected: Batch::default(),
        })
    }

    /// Adds any number of records to `batch`, and says whether to call again.
    pub fn read(&mut self, batch: &mut Batch) -> Result<bool, ScanError> {
        let Some(stream) = &mut self.current else { return self.next_input(batch) };
        let more = match &mut self.selection {
            None => stream.read(&mut self.names, batch)?,
            Some(selection) => {
                self.unselected.clear();
                let more = stream.read(&mut self.names, &mut self.unselected)?;
                for contig in self.unselected.iter() {
                    let parts = selection.take(contig.name, contig.full_length);
                    batch.push_parts(&contig, parts.map_err(|fault| fault.in_file(&stream.name))?);
                }
                more
            }
        };
        if !more {
            if !stream.has_bases {
                let (name, records) = (&stream.name, self.names.records - stream.records_before);
                self.settings
                    .observer
                    .warn(format!("{name}: the input is empty (records: {records}, bases: 0)"));
            }
            self.names.notes.report(&stream.name, &self.settings.observer);
            self.current = None;
        }
        Ok(true)
    }

    fn next_input(&mut self, batch: &mut Batch) -> Result<bool, ScanError> {
        let Some(input) = self.waiting.next() else { return self.finish().map(|()| false) };
        if !self.read_by_index(&input, batch) {
            let name = input.name.clone();
            let stream = Stream::open(input, self.settings, self.names.records);
            self.current = Some(stream.map_err(|fault| fault.in_file(&name))?);
        }
        Ok(true)
    }

    /// Adds what is selected of `input`, if it has an index that holds up.
    fn read_by_index(&mut self, input: &Input, batch: &mut Batch) -> bool {
        let path = input
            .as_path()
            .filter(|path| self.settings.format == InputFormat::Auto && indexed::has_index(path));
        let (Some(path), Some(selection)) = (path, &mut self.selection) else { return false };
        let mut attempt = selection.clone();
        let fetched = indexed::fetch(path, &mut attempt, Packer::new(self.settings.alphabet));
        let fetched = fetched.unwrap_or_else(|cause| {
            self.settings.observer.warn(format!(
                "{}: its index is stale or unusable ({cause}), so the whole file is read; \
                 if the file has changed, run `samtools faidx` again",
                input.name
            ));
            None
        });
        let Some(fetched) = fetched else { return false };
        fetched.iter().for_each(|contig| batch.push_parts(&contig, Some(contig.range.clone())));
        *selection = attempt;
        true
    }

    fn finish(&self) -> Result<(), ScanError> {
        let Some(selection) = &self.selection else { return Ok(()) };
        if selection.merged > 0 {
            let count = selection.merged;
            self.settings
                .observer
                .warn(format!("{count} of the regions asked for overlapped another and joined it"));
        }
        selection.check_complete(&self.all_names)
    }
}
