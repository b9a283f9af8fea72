//! One input: unwrapped from its compression and encoding, and given to the reader for its format.

use std::{fs::File, sync::Arc};

use super::{
    Input, InputFormat, Observer, ScanError, Settings,
    decode::ahead::Ahead,
    fault::Fault,
    format::{
        bitstream,
        fasta::Fasta,
        fastq::Fastq,
        flat::{self, Flat},
        gfa::Gfa,
        gff::Declared,
        preamble::{self, Kind},
        signature::Signature,
        two_bit::TwoBit,
    },
    names::Names,
    select::{cutter::Cutter, selection::Selection},
    source::Opened,
    unwrap::Unwrapped,
};
use crate::sequence::{Alphabet, Batch, Packer};

pub(crate) struct Stream {
    name: Arc<str>,
    /// How many records the inputs before this one had.
    records_before: u64,
    has_bases: bool,
    alphabet: Alphabet,
    observer: Observer,
    source: Unwrapped,
    parser: Parser,
}

enum Parser {
    /// Before the first record. Has the file, if the text is its very bytes.
    Undecided(Option<File>),
    Fasta(Fasta),
    Fastq(Fastq),
    TwoBit(TwoBit),
    Gfa(Gfa),
    Flat(Flat),
    Gff(Fasta, Declared),
    Bits,
    Bytes,
}

impl Stream {
    pub fn open(input: Input, settings: &Settings, records_before: u64) -> Result<Self, Fault> {
        let (name, alphabet, observer) =
            (input.name.as_str().into(), settings.alphabet, settings.observer.clone());
        let Opened { bytes, file } = input.open(&observer)?;
        let mut source = match settings.format {
            InputFormat::Bytes => Unwrapped::raw(bytes),
            _ => Unwrapped::new(bytes)?,
        };
        if file.is_some() {
            source.text.decode_ahead();
        }
        let parser = match settings.format {
            InputFormat::Bits => Parser::Bits,
            InputFormat::Bytes => Parser::Bytes,
            InputFormat::Auto => Parser::Undecided(file.filter(|_| source.is_plain())),
        };
        Ok(Self { name, records_before, has_bases: false, alphabet, observer, source, parser })
    }

    /// Adds any number of records to `batch`, and says whether to call again.
    pub fn read(&mut self, names: &mut Names, batch: &mut Batch) -> Result<bool, ScanError> {
        let before = batch.bases();
        let more = self.parse(names, batch);
        self.has_bases |= batch.bases() > before;
        more.map_err(|fault| self.blame(fault))
    }

    /// As `read`, but gives `cutter` what `selection` wants. Of 2bit, no more is unpacked.
    pub fn read_parts(
        &mut self,
        names: &mut Names,
        selection: &mut Selection,
        cutter: &mut Cutter,
    ) -> Result<bool, ScanError> {
        let (name, text) = (Arc::clone(&self.name), &mut self.source.text);
        let Parser::TwoBit(two_bit) = &mut self.parser else {
            return cutter.read(&name, selection, |batch| self.read(names, batch));
        };
        let length = match two_bit.next_record(text, names) {
            Ok(Some(length)) => length,
            Ok(None) => return Ok(false),
            Err(fault) => return Err(self.blame(fault)),
        };
        self.has_bases |= length > 0;
        let cut = selection.take(&name, &names.current, length)?;
        let fetched = cutter
            .fetch((&names.current, length), cut, |range, out| two_bit.pack(text, range, out));
        fetched.map(|()| true).map_err(|fault| self.blame(fault))
    }

    /// Gives the warnings about an input that has been read to its end.
    pub fn report(&self, names: &mut Names) {
        if !self.has_bases {
            let records = names.records - self.records_before;
            self.warn(&format!("the input is empty (records: {records}, bases: 0)"));
        }
        match &self.parser {
            Parser::Gff(_, declared) => declared.absent().iter().for_each(|text| self.warn(text)),
            Parser::Flat(_) if self.alphabet.mask_lowercase => {
                self.warn("case does not mark repeats in GenBank or EMBL, so no base is masked");
            }
            _ => {}
        }
        names.notes.report(&self.name, &self.observer);
    }

    fn warn(&self, message: &str) {
        self.observer.warn(format!("{}: {message}", self.name));
    }

    fn blame(&mut self, fault: Fault) -> ScanError {
        self.source.root_cause(fault).in_file(&self.name)
    }

    fn parse(&mut self, names: &mut Names, batch: &mut Batch) -> Result<bool, Fault> {
        let text = &mut self.source.text;
        match &mut self.parser {
            Parser::Undecided(file) => {
                let file = file.take();
                self.decide(file, names)
            }
            Parser::Fasta(fasta) => fasta.read(text, names, batch),
            Parser::Fastq(fastq) => fastq.read(text, names, batch),
            Parser::Gfa(gfa) => gfa.read(text, names, batch),
            Parser::Flat(flat) => flat.read(text, names, batch),
            Parser::Gff(fasta, declared) => {
                let (before, more) = (batch.len(), fasta.read(text, names, batch)?);
                let mut added = (before..batch.len()).map(|index| batch.get(index));
                added.try_for_each(|contig| declared.check(contig.name, contig.full_length))?;
                Ok(more)
            }
            Parser::TwoBit(two_bit) => {
                let Some(length) = two_bit.next_record(text, names)? else { return Ok(false) };
                two_bit.pack(text, 0..length, &mut batch.open)?;
                batch.close(&names.current);
                Ok(true)
            }
            Parser::Bits => {
                bitstream::read_bits(text, &mut batch.open)?;
                bitstream::close(&self.name, names, batch);
                Ok(false)
            }
            Parser::Bytes => {
                bitstream::read_bytes(text, &mut batch.open)?;
                bitstream::close(&self.name, names, batch);
                Ok(false)
            }
        }
    }

    /// Chooses the parser, and says whether there is anything for it to read.
    fn decide(&mut self, file: Option<File>, names: &mut Names) -> Result<bool, Fault> {
        let (text, alphabet, observer) = (&mut self.source.text, self.alphabet, &self.observer);
        let packer = Packer::new(alphabet);
        let ahead = |file: Option<File>| file.and_then(|file| Ahead::new(file, observer));
        let fasta = |file| Fasta::new(packer, ahead(file));
        self.parser = match preamble::skip(text, &mut names.notes)? {
            Kind::Empty => return Ok(false),
            Kind::Fasta => Parser::Fasta(fasta(file)),
            Kind::Fastq => Parser::Fastq(Fastq::new(packer, ahead(file))),
            Kind::Other(Signature::TwoBit) => {
                Parser::TwoBit(TwoBit::open(text, file, alphabet, observer)?)
            }
            Kind::Other(Signature::Gfa) => Parser::Gfa(Gfa::new(packer)),
            Kind::Other(Signature::GenBank) => Parser::Flat(Flat::new(flat::GENBANK, alphabet)),
            Kind::Other(Signature::Embl) => Parser::Flat(Flat::new(flat::EMBL, alphabet)),
            Kind::Other(Signature::Gff) => Parser::Gff(fasta(file), Declared::read(text)?),
        };
        Ok(true)
    }
}
