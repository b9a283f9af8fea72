//! Fetches parts of a FASTA file through its .fai (and .gzi) index, checking the index as it goes.
//!
//! An index is used only if it is no older than the file, and the headers and the end of the file
//! are where it says. Then records are fetched one at a time, and each is handed on only if every
//! line end in it is in place too. On any doubt the caller reads the file from its start for what
//! is still wanted, which gives the right answer or the right error.

mod layout;
mod window;

use std::{
    fs::File,
    io::{self, BufRead, BufReader},
    path::{Path, PathBuf},
};

use noodles::fasta::fai;

use super::{cutter::Cutter, selection::Selection};
use crate::sequence::{Packed, Packer};
use window::Window;

pub(crate) struct Indexed<'a> {
    file: Window,
    /// The records that have bases. samtools lists no others.
    entries: Vec<fai::Record>,
    next: usize,
    packer: Packer,
    /// One record ahead of the caller's selection, which must not move until a fetch has held up.
    ahead: Selection<'a>,
}

impl<'a> Indexed<'a> {
    /// `None` if `path` has no index, is FASTQ, or will explain more when it is read whole. An
    /// error says why the index cannot be trusted.
    pub fn open(
        path: &Path,
        selection: &Selection<'a>,
        packer: Packer,
    ) -> io::Result<Option<Self>> {
        if !path.is_file() || !path.with_added_extension("fai").is_file() {
            return Ok(None);
        }
        let mut file = Window::open(path)?;
        if file.get(0, 1)? == b"@" {
            return Ok(None);
        }
        let entries = read_entries(&fresh_index(path, "fai")?)?;
        let mut indexed = Self { file, entries, next: 0, packer, ahead: selection.clone() };
        Ok(indexed.rehearse(selection.clone())?.then_some(indexed))
    }

    /// Checks the surroundings of each record that is wanted, and says whether the index serves.
    fn rehearse(&mut self, mut selection: Selection) -> io::Result<bool> {
        let Self { file, entries, packer, .. } = self;
        let mut wanted = Vec::new();
        for entry in &*entries {
            let name =
                str::from_utf8(entry.name()).ok().filter(|name| !name.contains(char::is_control));
            match name.map(|name| selection.take("", name, entry.length())) {
                Some(Ok(cut)) => wanted.push(!cut.parts.is_empty()),
                _ => return Ok(false),
            }
        }
        // To believe that a name is absent, every header must be as listed.
        let check_all = !selection.is_complete();
        let (mut follows_wanted, mut sample) = (false, Packed::default());
        for (number, is_wanted) in wanted.into_iter().chain([false]).enumerate() {
            if check_all || is_wanted || follows_wanted || number == entries.len() {
                let empty = layout::check_joint(file, entries, number)?;
                if empty.iter().any(|name| self.ahead.awaits(name)) {
                    return Ok(false);
                }
            }
            if is_wanted {
                // samtools counts a comment under the header as sequence, which shifts every base.
                let entry = &entries[number];
                sample.clear();
                layout::pack(file, entry, 0..entry.length().min(1024), *packer, &mut sample)?;
            }
            follows_wanted = is_wanted;
        }
        Ok(true)
    }

    /// Gives `cutter` what is wanted of the next record, and says whether there was one.
    pub fn fetch(&mut self, selection: &mut Selection, cutter: &mut Cutter) -> io::Result<bool> {
        let Some(entry) = self.entries.get(self.next) else { return Ok(false) };
        self.next += 1;
        let (name, length) =
            (str::from_utf8(entry.name()).map_err(io::Error::other)?, entry.length());
        let cut = self.ahead.take("", name, length).map_err(io::Error::other)?;
        cutter.fetch((name, length), cut, |range, out| {
            layout::pack(&mut self.file, entry, range, self.packer, out)
        })?;
        selection.take("", name, length).map_err(io::Error::other)?;
        Ok(true)
    }
}

/// Other tools list empty records, with lines of no width, which noodles refuses.
fn read_entries(path: &Path) -> io::Result<Vec<fai::Record>> {
    let mut entries = Vec::new();
    for line in BufReader::new(File::open(path)?).split(b'\n') {
        let line = line?;
        if line.split(|&byte| byte == b'\t').nth(1) != Some(b"0") {
            entries.extend(Vec::from(fai::io::Reader::new(&line[..]).read_index()?));
        }
    }
    require_match(entries.iter().all(|entry| entry.length() > 0)).map(|()| entries)
}

fn fresh_index(path: &Path, extension: &str) -> io::Result<PathBuf> {
    let index = path.with_added_extension(extension);
    require(index.is_file(), &format!("there is no .{extension} file"))?;
    let is_fresh = index.metadata()?.modified()? >= path.metadata()?.modified()?;
    require(is_fresh, "it is older than the file").map(|()| index)
}

fn require(condition: bool, otherwise: &str) -> io::Result<()> {
    if condition { Ok(()) } else { Err(io::Error::other(otherwise)) }
}

fn require_match(condition: bool) -> io::Result<()> {
    require(condition, "it does not match the file")
}
