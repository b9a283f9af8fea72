//! Fetches parts of a FASTA file through its .fai (and .gzi) index, checking the index as it goes.
//!
//! An index is used only if it is no older than the file, the headers and the end of the file are
//! where it says, and so is every line end in what is fetched. On any doubt the caller reads the
//! file from its start, which gives the right answer or the right error.

use std::{
    fs::File,
    io::{self, BufReader, Read, Seek, SeekFrom},
    ops::Range,
    path::{Path, PathBuf},
};

use noodles::{
    bgzf::{self, gzi},
    fasta::fai,
};

use crate::input::{
    MAX_HEADER, decode::text::BUFFER, names::first_word, select::selection::Selection,
};
use crate::sequence::{Batch, Coordinate, Packer, base::is_base};

/// The empty block that ends a BGZF file.
const BGZF_END: &[u8; 28] =
    b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0";

fn beside(path: &Path, extension: &str) -> PathBuf {
    path.with_added_extension(extension)
}

pub(crate) fn has_index(path: &Path) -> bool {
    path.is_file() && beside(path, "fai").is_file()
}

fn require(condition: bool, otherwise: &str) -> io::Result<()> {
    if condition { Ok(()) } else { Err(io::Error::other(otherwise)) }
}

fn require_match(condition: bool) -> io::Result<()> {
    require(condition, "it does not match the file")
}

/// The selected parts of the file, or why the index cannot be trusted. `None` for FASTQ, or if
/// reading the whole file will explain more.
pub(crate) fn fetch(
    path: &Path,
    selection: &mut Selection,
    packer: Packer,
) -> io::Result<Option<Batch>> {
    let mut file = Indexed::open(path)?;
    let mut first = [0];
    file.bytes_from(0)?.read_exact(&mut first)?;
    if first == *b"@" {
        return Ok(None);
    }
    let index = fai::fs::read(fresh_index(path, "fai")?)?;
    let entries: &[fai::Record] = index.as_ref();
    let mut batch = Batch::default();
    for (number, entry) in entries.iter().enumerate() {
        let Ok(name) = str::from_utf8(entry.name()) else { return Ok(None) };
        let Ok(parts) = selection.take(name, entry.length()) else { return Ok(None) };
        if !parts.is_empty() {
            file.check_joint(entries, number)?;
            file.check_joint(entries, number + 1)?;
            // samtools counts a comment under the header as sequence, which shifts every base.
            file.pack(entry, 0..entry.length().min(1024), packer, &mut Batch::default())?;
        }
        for part in parts {
            file.pack(entry, part.clone(), packer, &mut batch)?;
            batch.close_part(name, part.start, entry.length());
        }
    }
    // To believe that a name is absent, every header must be as listed.
    let first = if selection.is_complete() { entries.len() } else { 0 };
    (first..=entries.len()).try_for_each(|number| file.check_joint(entries, number))?;
    Ok(Some(batch))
}

fn fresh_index(path: &Path, extension: &str) -> io::Result<PathBuf> {
    let index = beside(path, extension);
    require(index.is_file(), &format!("there is no .{extension} file"))?;
    let is_fresh = index.metadata()?.modified()? >= path.metadata()?.modified()?;
    require(is_fresh, "it is older than the file").map(|()| index)
}

/// Where the index says that the base at `coordinate` is.
fn offset_of(entry: &fai::Record, coordinate: Coordinate) -> u64 {
    let (bases, width) = (entry.line_base_count().get(), entry.line_width().get());
    let in_record = (coordinate / bases).saturating_mul(width).saturating_add(coordinate % bases);
    entry.position().saturating_add(in_record)
}

enum Indexed {
    Plain(File),
    Bgzf(bgzf::io::Reader<BufReader<File>>, gzi::Index),
}

impl Indexed {
    fn open(path: &Path) -> io::Result<Self> {
        let mut file = File::open(path)?;
        let mut start = [0; 2];
        file.read_exact(&mut start)?;
        if start != BGZF_END[..2] {
            return Ok(Self::Plain(file));
        }
        let mut end = [0; BGZF_END.len()];
        file.seek(SeekFrom::End(-(end.len() as i64)))?;
        file.read_exact(&mut end)?;
        require(&end == BGZF_END, "the file is not complete BGZF")?;
        let blocks = gzi::fs::read(fresh_index(path, "gzi")?)?;
        Ok(Self::Bgzf(bgzf::io::Reader::new(BufReader::new(file)), blocks))
    }

    /// The uncompressed bytes from `offset` on.
    fn bytes_from(&mut self, offset: u64) -> io::Result<&mut dyn Read> {
        match self {
            Self::Plain(file) => file.seek(SeekFrom::Start(offset)).map(|_| file as _),
            Self::Bgzf(reader, blocks) => {
                let position = blocks.query(offset)?;
                let block = bgzf::VirtualPosition::new(position.compressed(), 0);
                reader.seek(block.ok_or(io::ErrorKind::InvalidData)?)?;
                let lead = u64::from(position.uncompressed());
                require_match(io::copy(&mut reader.take(lead), &mut io::sink())? == lead)?;
                Ok(reader)
            }
        }
    }

    /// Checks all that lies between the last base before entry `number` and its own first base, or
    /// the end of the file if there is no such entry.
    fn check_joint(&mut self, entries: &[fai::Record], number: usize) -> io::Result<()> {
        let before = number.checked_sub(1).map(|number| &entries[number]);
        let last_base =
            before.and_then(|entry| Some(offset_of(entry, entry.length().checked_sub(1)?)));
        let start = last_base.or(before.map(fai::Record::position)).unwrap_or(0);
        let len = entries
            .get(number)
            .map_or(MAX_HEADER as u64, |entry| entry.position().wrapping_sub(start));
        require_match(len <= MAX_HEADER as u64)?;

        let mut bytes = Vec::new();
        self.bytes_from(start)?.take(len).read_to_end(&mut bytes)?;
        require_match(last_base.is_none() || bytes.first().copied().is_some_and(is_base))?;
        let between = bytes[usize::from(last_base.is_some())..].trim_ascii_start();
        require_match(match entries.get(number) {
            None => between.is_empty() && bytes.len() < MAX_HEADER,
            Some(entry) => matches!(between, [b'>', header @ .., b'\n']
                if !header.contains(&b'\n') && first_word(header) == entry.name()),
        })
    }

    fn pack(
        &mut self,
        entry: &fai::Record,
        part: Range<Coordinate>,
        packer: Packer,
        batch: &mut Batch,
    ) -> io::Result<()> {
        if part.is_empty() {
            return Ok(());
        }
        let (start, end) = (offset_of(entry, part.start), offset_of(entry, part.end - 1));
        let width = entry.line_width().get();
        let (source, mut buffer) = (self.bytes_from(start)?, vec![0; BUFFER]);
        for offset in (start..=end).step_by(BUFFER) {
            let piece = &mut buffer[..BUFFER.min((end - offset) as usize + 1)];
            source.read_exact(piece)?;
            let first_line_end = (width - 1 - (offset - entry.position()) % width) as usize;
            let mut line_ends = piece.iter().skip(first_line_end).step_by(width as usize);
            require_match(line_ends.all(|&byte| byte == b'\n'))?;
            require_match(packer.pack(piece, &mut batch.open).bytes == piece.len())?;
        }
        require_match(batch.open.bases() == part.end - part.start)
    }
}
