//! One input: unwrapped from its compression and encoding, and given to the reader for its format.

use std::io::{self, Read};

use super::{
    Input, InputFormat, ScanError, Settings,
    decode::{compression, encoding, text::Text},
    fault::Fault,
    format::{
        bitstream,
        fasta::{Ahead, Fasta},
        fastq::Fastq,
        preamble::{self, Kind},
    },
    names::Names,
    source::Opened,
};
use crate::sequence::{Batch, Packer};

/// How far to read on in a compressed file, after a fault in its text, for a failed checksum.
const CHECKSUM_SEARCH: u64 = 256 << 20;

pub(crate) struct Stream {
    pub name: String,
    /// How many records the inputs before this one had.
    pub records_before: u64,
    pub has_bases: bool,
    text: Text,
    compressed: bool,
    parser: Parser,
}

enum Parser {
    /// Before the first header.
    Undecided(Packer, Option<Ahead>),
    Fasta(Fasta),
    Fastq(Fastq),
    Bits,
    Bytes,
}

impl Stream {
    pub fn open(input: Input, settings: &Settings, records_before: u64) -> Result<Self, Fault> {
        let name = input.name.clone();
        let Opened { bytes, file } = input.open(&settings.observer)?;
        let (mut text, mut compressed, mut decoded) = (Text::new(bytes), false, false);
        if settings.format != InputFormat::Bytes {
            (text, compressed) = compression::decompress(text)?;
            (text, decoded) = encoding::decode(text)?;
        }
        let parser = match settings.format {
            InputFormat::Bits => Parser::Bits,
            InputFormat::Bytes => Parser::Bytes,
            InputFormat::Auto => {
                let plain_file = file.filter(|_| !compressed && !decoded);
                let ahead = plain_file.and_then(|file| Ahead::new(file, &settings.observer));
                Parser::Undecided(Packer::new(settings.alphabet), ahead)
            }
        };
        Ok(Self { name, records_before, has_bases: false, text, compressed, parser })
    }

    /// Adds any number of records to `batch`, and says whether to call again.
    pub fn read(&mut self, names: &mut Names, batch: &mut Batch) -> Result<bool, ScanError> {
        let before = batch.bases();
        let more = self.parse(names, batch);
        self.has_bases |= batch.bases() > before;
        more.map_err(|fault| self.root_cause(fault).in_file(&self.name))
    }

    fn parse(&mut self, names: &mut Names, batch: &mut Batch) -> Result<bool, Fault> {
        match &mut self.parser {
            Parser::Undecided(packer, ahead) => {
                self.parser = match preamble::skip(&mut self.text, &mut names.notes)? {
                    Kind::Fasta => Parser::Fasta(Fasta::new(*packer, ahead.take())),
                    Kind::Fastq => Parser::Fastq(Fastq::new(*packer)),
                    Kind::Empty => return Ok(false),
                };
                return Ok(true);
            }
            Parser::Fasta(fasta) => return fasta.read(&mut self.text, names, batch),
            Parser::Fastq(fastq) => return fastq.read(&mut self.text, names, batch),
            Parser::Bits => bitstream::read_bits(&mut self.text, &mut batch.open)?,
            Parser::Bytes => bitstream::read_bytes(&mut self.text, &mut batch.open)?,
        }
        if batch.open.bases() > 0 {
            names.begin(bitstream::header(&self.name).as_bytes(), 1);
            names.check_unique(1);
            batch.close(&names.current);
        }
        Ok(false)
    }

    /// Damaged compressed data can decode to nonsense well before its checksum is reached.
    fn root_cause(&mut self, fault: Fault) -> Fault {
        if !self.compressed || fault.is_io {
            return fault;
        }
        io::copy(&mut (&mut self.text).take(CHECKSUM_SEARCH), &mut io::sink())
            .map_or_else(Fault::from, |_| fault)
    }
}
