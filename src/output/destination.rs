//! Where output goes. A regular file appears whole or not at all.

mod commit;
mod staged;
mod target;

use std::{
    fmt,
    fs::File,
    io::{self, Write},
    path::PathBuf,
};

pub use commit::commit_all;
use staged::Staged;
pub use target::Target;

/// An open output. Its errors name it. Dropping it without [`commit_all`] leaves any
/// earlier file as it was.
pub struct Destination {
    target: Target,
    kind: Kind,
    /// Files that this one makes wrong, to be removed when it is committed.
    outdates: Vec<PathBuf>,
}

enum Kind {
    Stdout(io::Stdout),
    Stream(File),
    Staged(Staged),
}

impl Destination {
    pub fn open(target: &Target) -> io::Result<Self> {
        let kind = match (target, target.file()) {
            (Target::Stdout, _) => Ok(Kind::Stdout(io::stdout())),
            (Target::Path(path), _) if path.as_os_str().as_encoded_bytes().ends_with(b"/") => {
                Err(io::ErrorKind::IsADirectory.into())
            }
            (Target::Path(path), None) => (target.inherited())
                .unwrap_or_else(|| File::options().append(true).open(path))
                .map(Kind::Stream),
            (_, Some(file)) => Staged::open(file).map(Kind::Staged),
        };
        let kind = kind.map_err(|error| failure(target, error))?;
        Ok(Self { target: target.clone(), kind, outdates: Vec::new() })
    }

    /// Has [`commit_all`] first remove those of `paths` that exist.
    pub fn outdates(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.outdates.extend(paths);
    }

    /// Has [`commit_all`] first remove any tabix or CSI index beside the file, and beside
    /// each link on the way to it. Such an index would point into the wrong rows.
    pub fn outdates_indexes(&mut self) {
        let indexes = |name: PathBuf| ["tbi", "csi"].map(|kind| name.with_added_extension(kind));
        self.outdates(self.target.names().into_iter().flat_map(indexes));
    }

    /// An error about this output.
    pub fn error(&self, cause: impl fmt::Display) -> io::Error {
        failure(&self.target, io::Error::other(cause.to_string()))
    }

    /// Writes all of `bytes`. Gives nothing back if the reader has gone.
    pub fn fill(mut self, bytes: &[u8]) -> io::Result<Option<Self>> {
        match self.write_all(bytes).and_then(|()| self.flush()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(None),
            result => result.map(|()| Some(self)),
        }
    }

    /// Brings out any error that the disk has yet to report.
    pub fn sync(&mut self) -> io::Result<()> {
        let Kind::Staged(staged) = &self.kind else { return Ok(()) };
        staged.file.sync_all().map_err(|error| failure(&self.target, error))
    }

    fn writer(&mut self) -> &mut dyn Write {
        match &mut self.kind {
            Kind::Stdout(stdout) => stdout,
            Kind::Stream(file) | Kind::Staged(Staged { file, .. }) => file,
        }
    }
}

fn failure(target: &Target, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {target}: {error}"))
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes).map_err(|error| failure(&self.target, error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush().map_err(|error| failure(&self.target, error))
    }
}
