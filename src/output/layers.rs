//! Several sets of regions from one pass: a folder with a BED3 file in BGZF for each, and a list of
//! them, named as GIAB names its own.

use std::{
    fs,
    io::{self, Write},
    path::PathBuf,
};

use super::{Destination, Target, Writer, channel::Channel, marks::push_place};
use crate::scan::{Piece, Step};

#[derive(Clone)]
pub struct Folder {
    pub(super) path: PathBuf,
    pub(super) prefix: String,
    pub(super) layers: &'static [&'static str],
}

impl Folder {
    /// Each layer's label, and its file's name.
    fn files(&self) -> impl Iterator<Item = (String, String)> {
        let labels = self.layers.iter().map(|layer| format!("{layer}_slop50"));
        labels.map(|label| (label.clone(), format!("{}_{label}.bed.gz", self.prefix)))
    }

    /// The file of each layer, and then the list.
    pub(super) fn targets(&self) -> Vec<Target> {
        let list = format!("{}-gc-stratifications.tsv", self.prefix);
        let names = self.files().map(|(_, name)| name).chain([list]);
        names.map(|name| Target::Path(self.path.join(name))).collect()
    }

    /// Makes the folder, and those above it, if they are missing.
    pub(super) fn make(&self) -> io::Result<Made> {
        let missing = self.path.ancestors().take_while(|folder| !folder.exists());
        let made = Made(missing.map(PathBuf::from).collect());
        fs::create_dir_all(&self.path).map(|()| made).map_err(|error| {
            let cause = match self.path.is_file() {
                true => "it is a file; name a folder".into(),
                false => error.to_string(),
            };
            io::Error::new(
                error.kind(),
                format!("cannot write into {}: {cause}", self.path.display()),
            )
        })
    }
}

/// Folders that a run has made, innermost first. They go again if it leaves them empty.
#[derive(Default)]
pub(super) struct Made(Vec<PathBuf>);

impl Drop for Made {
    fn drop(&mut self) {
        self.0.iter().for_each(|folder| _ = fs::remove_dir(folder));
    }
}

struct Layers {
    channels: Vec<Channel>,
    list: Destination,
}

pub(super) fn open(folder: &Folder) -> io::Result<Box<dyn Writer>> {
    let targets = folder.targets();
    let (layers, list) = targets.split_at(folder.layers.len());
    let channels =
        layers.iter().map(|target| Channel::open(target, true)).collect::<Result<_, _>>()?;
    let mut list = Destination::open(&list[0])?;
    folder.files().try_for_each(|(label, name)| writeln!(list, "{label}\t{name}"))?;
    Ok(Box::new(Layers { channels, list }))
}

impl Writer for Layers {
    fn prepare<'a>(&'a self, piece: &Piece<'a>) -> Step<'a, io::Error> {
        let mut texts = vec![Vec::new(); self.channels.len()];
        for (section, rows) in piece.iter() {
            for row in rows {
                let text = &mut texts[row.layer().unwrap_or_default()];
                push_place(text, section.name, &(row.start..row.end));
                text.push(b'\n');
            }
        }
        Step::new(texts.iter().map(Vec::len).sum(), move || {
            self.channels.iter().zip(texts).try_for_each(|(channel, text)| channel.write(&text))
        })
    }

    fn help(&self) -> io::Result<()> {
        self.channels.iter().try_for_each(Channel::help)
    }

    /// The list comes last, so that it never names a file that is not there.
    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        let files = self.channels.into_iter().map(|channel| Ok(channel.finish()?.0));
        files.chain([Ok(self.list)]).collect()
    }
}
