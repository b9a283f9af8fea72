//! Where output goes. A regular file appears whole or not at all.

use std::{
    fmt,
    fs::{self, File},
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
};

use atomic_write_file::AtomicWriteFile;

/// An output that has been named and not yet opened.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    Stdout,
    Path(PathBuf),
}

impl Target {
    pub fn new(path: &Path) -> Self {
        if path == Path::new("-") { Self::Stdout } else { Self::Path(path.into()) }
    }

    pub fn is_terminal(&self) -> bool {
        *self == Self::Stdout && io::stdout().is_terminal()
    }

    /// The regular file that this makes or replaces, with links resolved. `None` for a stream,
    /// which is written as it is.
    pub fn file(&self) -> Option<PathBuf> {
        let Self::Path(path) = self else { return None };
        let mut path = std::path::absolute(path).unwrap_or_else(|_| path.clone());
        // A link may point to a file that does not exist yet, so links are followed one by one.
        for _ in 0..40 {
            let folder = path.parent()?.canonicalize();
            path =
                folder.map_or(Some(path.clone()), |folder| Some(folder.join(path.file_name()?)))?;
            if path.starts_with("/proc") || path.starts_with("/dev/fd") {
                return None;
            }
            let Ok(link) = path.read_link() else {
                return path.metadata().map_or(true, |file| file.is_file()).then_some(path);
            };
            path = path.parent()?.join(link);
        }
        None
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stdout => f.write_str("standard output"),
            Self::Path(path) => path.display().fmt(f),
        }
    }
}

/// An open output. Its errors name it. Dropping it without [`commit`](Self::commit) leaves any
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
    Staged(AtomicWriteFile),
}

impl Destination {
    pub fn open(target: &Target) -> io::Result<Self> {
        let kind = match (target, target.file()) {
            (Target::Stdout, _) => Ok(Kind::Stdout(io::stdout())),
            (Target::Path(path), _) if path.as_os_str().as_encoded_bytes().ends_with(b"/") => {
                Err(io::ErrorKind::IsADirectory.into())
            }
            (Target::Path(path), None) => File::options().append(true).open(path).map(Kind::Stream),
            (_, Some(file)) => AtomicWriteFile::open(file).map(Kind::Staged),
        };
        let kind = kind.map_err(|error| failure(target, error))?;
        Ok(Self { target: target.clone(), kind, outdates: Vec::new() })
    }

    /// Has [`commit`](Self::commit) first remove those of `paths` that exist.
    pub fn outdates(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.outdates.extend(paths);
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
        let Kind::Staged(file) = &self.kind else { return Ok(()) };
        file.sync_all().map_err(|error| failure(&self.target, error))
    }

    pub fn commit(self) -> io::Result<()> {
        let Kind::Staged(file) = self.kind else { return Ok(()) };
        let mut outdated = self.outdates.iter().filter(|path| path.is_file());
        let removed = outdated.try_for_each(fs::remove_file);
        removed.and_then(|()| file.commit()).map_err(|error| failure(&self.target, error))
    }

    fn writer(&mut self) -> &mut dyn Write {
        match &mut self.kind {
            Kind::Stdout(stdout) => stdout,
            Kind::Stream(file) => file,
            Kind::Staged(file) => file,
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
