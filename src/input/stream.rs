//! Reads the records of one input from start to end, with the reader for its format.

use std::{fs::File, sync::Arc};

use super::{
    Advice, Annotation, AnnotationParser, Entry, GeneSettings, GeneSource, Input, InputFormat,
    Message, Observer, ReadSettings, ScanError,
    change::ChangeWatch,
    decode::decoded_input::DecodedInput,
    decode::random_access::RandomAccessFile,
    error::InputError,
    format::{
        Reading, bitstream,
        detect::{self, Format},
        fasta::FastaReader,
        fastg::FastgReader,
        fastq::FastqReader,
        flat::FlatFileReader,
        gfa::GfaReader,
        gff::GffReader,
        signature::Signature,
        two_bit::TwoBitReader,
    },
    names::RecordNames,
    select::{part_queue::PartQueue, selection::Selection},
    source::OpenedInput,
};
use crate::sequence::{Alphabet, Batch, Packer};

pub(crate) struct RecordStream {
    name: Arc<str>,
    /// How many records the inputs before this one had.
    records_before: u64,
    has_bases: bool,
    alphabet: Alphabet,
    observer: Observer,
    source: DecodedInput,
    watch: ChangeWatch,
    parser: Parser,
    genes: Option<GeneSettings>,
    /// Present once the format is known, if the scan lists the input's own genes.
    annotation_parser: Option<Box<dyn AnnotationParser>>,
    /// The genes of the records that are read from now on, until the caller takes them.
    pub annotation: Option<Annotation>,
}

enum Parser {
    /// The format is not yet known. The file is present if it is plain, and so can be read at any
    /// offset.
    Undetected(Option<File>),
    Fasta(FastaReader),
    Fastg(FastgReader),
    Fastq(FastqReader),
    TwoBit(TwoBitReader),
    Gfa(GfaReader),
    Flat(FlatFileReader),
    Gff(GffReader),
    Bits,
    Bytes,
}

impl RecordStream {
    pub fn open(
        input: Input,
        settings: &ReadSettings,
        records_before: u64,
    ) -> Result<Self, InputError> {
        let name = input.name.as_str().into();
        let OpenedInput { bytes, file, watch } = input.open(&settings.observer)?;
        let mut source = match settings.format {
            InputFormat::Bytes => DecodedInput::without_decompression(bytes),
            _ => DecodedInput::new(bytes)?,
        };
        if file.is_some() {
            source.text.decompress_ahead();
        }
        let parser = match settings.format {
            InputFormat::Bits => Parser::Bits,
            InputFormat::Bytes => Parser::Bytes,
            InputFormat::Auto => Parser::Undetected(file.filter(|_| source.is_plain())),
        };
        Ok(Self {
            name,
            records_before,
            has_bases: false,
            alphabet: settings.alphabet,
            observer: settings.observer.clone(),
            source,
            watch,
            parser,
            genes: settings.genes.clone(),
            annotation_parser: None,
            annotation: None,
        })
    }

    /// Adds any number of records to `batch`, and returns whether to call again.
    pub fn read(&mut self, names: &mut RecordNames, batch: &mut Batch) -> Result<bool, ScanError> {
        let before = batch.bases();
        let more = self.parse(names, batch);
        self.has_bases |= batch.bases() > before;
        more.map_err(|error| self.explain_error(error))
    }

    /// As `read`, but applies `selection`, and leaves in `queue` the parts that have to be cut out.
    /// From 2bit, only those parts are unpacked.
    pub fn read_selected(
        &mut self,
        names: &mut RecordNames,
        selection: &mut Selection,
        queue: &mut PartQueue,
        batch: &mut Batch,
    ) -> Result<bool, ScanError> {
        let name = Arc::clone(&self.name);
        let two_bit = match &mut self.parser {
            Parser::TwoBit(two_bit) if selection.can_skip() => two_bit,
            _ => return queue.read_records(&name, selection, batch, |to| self.read(names, to)),
        };
        let text = &mut self.source.text;
        let length = match two_bit.next_record(text, names) {
            Ok(Some(length)) => length,
            Ok(None) => return Ok(false),
            Err(error) => return Err(self.explain_error(error)),
        };
        self.has_bases |= length > 0;
        let plan = selection.plan_for_seeking(&name, &names.current, length)?;
        let fetched = queue
            .fetch_parts(&names.current, length, plan, |range, out| two_bit.pack(text, range, out));
        fetched.map(|()| true).map_err(|error| self.explain_error(error))
    }

    /// Checks an input that has been read to its end, and gives the warnings about it.
    pub fn finish(&self, names: &mut RecordNames) -> Result<(), ScanError> {
        self.check_unchanged()?;
        self.give_final_warnings(names);
        Ok(())
    }

    /// Fails if the input is a file that has changed since it was opened.
    pub fn check_unchanged(&self) -> Result<(), ScanError> {
        self.watch.check().map_err(|error| InputError::from(error).in_file(&self.name))
    }

    fn give_final_warnings(&self, names: &mut RecordNames) {
        if !self.has_bases {
            let records = names.records - self.records_before;
            self.warn(&format!("the input is empty (records: {records}, bases: 0)"));
        }
        if self.source.lacks_end_marker() {
            self.warn(
                "the BGZF data has no end marker; that is usual from bcl2fastq2, and otherwise \
                 the file may be cut short",
            );
        }
        match &self.parser {
            Parser::Gff(gff) => gff.warning().iter().for_each(|text| self.warn(text)),
            Parser::Fastg(fastg) => fastg.warning().iter().for_each(|text| self.warn(text)),
            Parser::Flat(_) if self.alphabet.mask_lowercase => {
                self.warn("case does not mark repeats in GenBank or EMBL, so no base is masked");
            }
            _ => {}
        }
        names.warnings.give_warnings(&self.name, &self.observer);
    }

    fn warn(&self, message: &str) {
        self.observer.warn(format!("{}: {message}", self.name));
    }

    fn explain_error(&mut self, error: InputError) -> ScanError {
        self.source.root_cause(error).in_file(&self.name)
    }

    fn parse(&mut self, names: &mut RecordNames, batch: &mut Batch) -> Result<bool, InputError> {
        let text = &mut self.source.text;
        match &mut self.parser {
            Parser::Undetected(file) => {
                let file = file.take();
                self.choose_parser(file, names)
            }
            Parser::Fasta(fasta) => fasta.read(Reading { text, names, batch }),
            Parser::Fastg(fastg) => fastg.read(Reading { text, names, batch }),
            Parser::Fastq(fastq) => fastq.read(Reading { text, names, batch }),
            Parser::Gfa(gfa) => gfa.read(Reading { text, names, batch }),
            Parser::Flat(flat) => {
                let parser = self.annotation_parser.as_deref_mut();
                let entry = flat.read_open_record(Reading { text, names, batch }, parser)?;
                let Some(entry) = entry else { return Ok(false) };
                self.take_genes(Some(&entry))?;
                batch.close(&names.current);
                Ok(true)
            }
            Parser::Gff(gff) => gff.read(Reading { text, names, batch }),
            Parser::TwoBit(two_bit) => {
                let Some(length) = two_bit.next_record(text, names)? else { return Ok(false) };
                two_bit.pack(text, 0..length, &mut batch.packed)?;
                batch.close(&names.current);
                Ok(true)
            }
            Parser::Bits => {
                bitstream::read_bits(text, &mut batch.packed)?;
                bitstream::close_record(&self.name, names, batch);
                Ok(false)
            }
            Parser::Bytes => {
                bitstream::read_bytes(text, &mut batch.packed)?;
                bitstream::close_record(&self.name, names, batch);
                Ok(false)
            }
        }
    }

    /// Detects the format, and returns whether there is anything to read.
    fn choose_parser(
        &mut self,
        file: Option<File>,
        names: &mut RecordNames,
    ) -> Result<bool, InputError> {
        // FASTQ may lack the BGZF end marker, because Illumina's bcl2fastq2 writes none. A cut file
        // is still usually noticed, since the FASTQ reader refuses an incomplete record.
        if self.source.text.next_byte()? == Some(b'@') {
            self.source.allow_missing_end_marker();
        }
        let text = &mut self.source.text;
        let alphabet = self.alphabet;
        let packer = Packer::new(alphabet);
        let random_access = |file: Option<File>| RandomAccessFile::new(file?, &self.observer);
        let fasta = |file| FastaReader::new(packer, random_access(file));
        let format = detect::find_format(text, &mut names.warnings)?;
        self.annotation_parser = annotation_parser(self.genes.as_ref(), &format)?;
        self.parser = match format {
            Format::Empty => return Ok(false),
            Format::Fasta => Parser::Fasta(fasta(file)),
            Format::Fastg => Parser::Fastg(FastgReader::new(fasta(file))),
            Format::Fastq => Parser::Fastq(FastqReader::new(packer, random_access(file))),
            Format::Other(Signature::TwoBit) => {
                Parser::TwoBit(TwoBitReader::open(text, file, alphabet, &self.observer)?)
            }
            Format::Other(Signature::Gfa) => Parser::Gfa(GfaReader::new(packer)),
            Format::Other(format @ (Signature::GenBank | Signature::Embl)) => {
                Parser::Flat(FlatFileReader::new(format, alphabet))
            }
            Format::Other(Signature::Gff) => {
                let gff =
                    GffReader::open(text, fasta(file), self.annotation_parser.as_deref_mut())?;
                self.take_genes(None)?;
                Parser::Gff(gff)
            }
        };
        Ok(true)
    }

    fn take_genes(&mut self, entry: Option<&Entry>) -> Result<(), InputError> {
        if let Some(parser) = &mut self.annotation_parser {
            self.annotation = Some(parser.take_genes(&self.name, entry)?);
        }
        Ok(())
    }
}

/// A parser for the genes in an input of `format`, if the scan lists the input's own genes.
fn annotation_parser(
    genes: Option<&GeneSettings>,
    format: &Format,
) -> Result<Option<Box<dyn AnnotationParser>>, InputError> {
    let Some(&GeneSettings { source: GeneSource::Embedded(new_parser), are_required, .. }) = genes
    else {
        return Ok(None);
    };
    match *format {
        Format::Empty => Ok(None),
        Format::Other(format @ (Signature::GenBank | Signature::Embl | Signature::Gff)) => {
            Ok(Some(new_parser(format)))
        }
        _ if !are_required => Ok(None),
        _ => {
            let cause = "it holds no genes, since it is not GenBank, EMBL or GFF3";
            Err(InputError::new(Message::new(cause, Advice::GiveAnnotation)))
        }
    }
}
