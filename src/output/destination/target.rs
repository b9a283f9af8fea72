//! What the name of an output leads to: a regular file, an inherited descriptor, or another stream.

use std::{
    fmt,
    fs::File,
    io::{self, IsTerminal},
    iter,
    path::{Path, PathBuf},
};

/// Linux follows no more.
const MAX_LINKS: usize = 40;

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
        match self.inherited() {
            Some(file) => file.is_ok_and(|file| file.is_terminal()),
            None => *self == Self::Stdout && io::stdout().is_terminal(),
        }
    }

    /// The name as given, then what each link leads to, all with their folders resolved. A link
    /// may point to a file that does not exist yet, so links are followed one by one.
    pub fn names(&self) -> Vec<PathBuf> {
        let Self::Path(path) = self else { return Vec::new() };
        let first = in_real_folder(std::path::absolute(path).unwrap_or_else(|_| path.clone()));
        let follow = |name: &PathBuf| {
            let link = name.read_link().ok().filter(|_| !is_of_a_process(name))?;
            Some(in_real_folder(name.parent()?.join(link)))
        };
        iter::successors(Some(first), follow).take(MAX_LINKS + 1).collect()
    }

    /// The regular file that this makes or replaces, with links resolved. `None` for a stream,
    /// which is written as it is.
    pub fn file(&self) -> Option<PathBuf> {
        let is_regular = |name: &Path| name.symlink_metadata().map_or(true, |file| file.is_file());
        let name = self.names().pop().filter(|name| name.file_name().is_some())?;
        (!is_of_a_process(&name) && is_regular(&name)).then_some(name)
    }

    /// The number of the descriptor of this process that is named, as by `/dev/stderr`.
    pub fn descriptor(&self) -> Option<i32> {
        let name = self.names().pop()?;
        let is_parent = |folder: &&str| {
            Path::new(folder).canonicalize().is_ok_and(|folder| name.parent() == Some(&folder))
        };
        ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].into_iter().find(is_parent)?;
        name.file_name()?.to_str()?.parse().ok().filter(|&number| number >= 0)
    }

    /// A copy of the descriptor that is named. Opening it by name would give a second position in
    /// the file, and what is written through one would overwrite what was written through the other.
    pub(super) fn inherited(&self) -> Option<io::Result<File>> {
        self.descriptor().map(duplicate)
    }
}

#[cfg(unix)]
fn duplicate(descriptor: i32) -> io::Result<File> {
    use rustix::fs::{OFlags, fcntl_getfl};

    let copy = filedescriptor::FileDescriptor::dup(&descriptor).and_then(|copy| copy.as_file());
    let file = copy.map_err(io::Error::other)?;
    match fcntl_getfl(&file)?.intersects(OFlags::WRONLY | OFlags::RDWR) {
        true => Ok(file),
        false => Err(io::Error::other("it is open for reading only")),
    }
}

#[cfg(not(unix))]
fn duplicate(_: i32) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}

fn in_real_folder(path: PathBuf) -> PathBuf {
    let real = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    real().unwrap_or(path)
}

fn is_of_a_process(name: &Path) -> bool {
    name.starts_with("/proc") || name.starts_with("/dev/fd")
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stdout => f.write_str("standard output"),
            Self::Path(path) => path.display().fmt(f),
        }
    }
}
