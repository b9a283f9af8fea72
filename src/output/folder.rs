//! Writes a folder with a compressed BED3 file for each stratum of rows. The folder also gets a
//! *list file*, with a line for each stratum that gives its label and the name of its BED file.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use super::{
    Destination, NewFolders, OutputTarget, RowWriter, text_stream::TextStream,
    track_rows::push_coordinates,
};
use crate::scan::{FileSet, OrderedStep, RowChunk};

#[derive(Clone)]
pub struct Folder {
    pub(super) path: PathBuf,
    pub(super) prefix: String,
    pub(super) file_set: &'static FileSet,
}

impl Folder {
    /// For each stratum, its label and the name of its BED file. These are the two columns of the
    /// list file.
    fn labels_and_file_names(&self) -> impl Iterator<Item = (String, String)> {
        let FileSet { strata, stratum_suffix, .. } = self.file_set;
        let labels = strata.iter().map(move |stratum| format!("{stratum}{stratum_suffix}"));
        labels.map(|label| (label.clone(), format!("{}_{label}.bed.gz", self.prefix)))
    }

    /// The paths to write: the BED file of each stratum, and then the list file.
    pub(super) fn targets(&self) -> Vec<OutputTarget> {
        let list = format!("{}{}", self.prefix, self.file_set.list_file_suffix);
        let names = self.labels_and_file_names().map(|(_, name)| name).chain([list]);
        names.map(|name| OutputTarget::Path(self.path.join(name))).collect()
    }
}

struct FolderWriter {
    streams: Vec<TextStream>,
    list: Destination,
}

pub(super) fn open(folder: &Folder, new_folders: &NewFolders) -> io::Result<Box<dyn RowWriter>> {
    let targets = folder.targets();
    let (strata, list) = targets.split_at(folder.file_set.strata.len());
    let open = |target| Destination::open_in(target, new_folders);
    let streams = strata.iter().map(|target| Ok(TextStream::new(open(target)?, true)));
    let streams = streams.collect::<io::Result<_>>()?;
    let mut list = open(&list[0])?;
    folder
        .labels_and_file_names()
        .try_for_each(|(label, name)| writeln!(list, "{label}\t{name}"))?;
    Ok(Box::new(FolderWriter { streams, list }))
}

impl RowWriter for FolderWriter {
    fn prepare<'a>(&'a self, chunk: &RowChunk<'a>) -> OrderedStep<'a> {
        let mut texts = vec![Vec::new(); self.streams.len()];
        for (section, rows) in chunk.iter() {
            for row in rows {
                let text = &mut texts[row.stratum_index().unwrap_or_default()];
                push_coordinates(text, section.name, &(row.start..row.end));
                text.push(b'\n');
            }
        }
        OrderedStep::new(texts.iter().map(Vec::len).sum(), move || {
            self.streams.iter().zip(texts).try_for_each(|(stream, text)| stream.write(&text))
        })
    }

    fn compress_pending(&self) -> io::Result<()> {
        self.streams.iter().try_for_each(TextStream::compress_pending)
    }

    /// Files are committed in the order returned. The list file comes last, so that it never names
    /// a BED file that is not there yet.
    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        let files = self.streams.into_iter().map(|stream| Ok(stream.finish()?.0));
        files.chain([Ok(self.list)]).collect()
    }
}
