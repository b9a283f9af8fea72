//! Opens the files and streams that a run writes.
//!
//! A regular file is *staged*: it is written under no name or a hidden one, and [`commit_all`]
//! gives it its name once every output is complete. Pipes and devices are written directly.

mod commit;
mod folders;
mod permissions;
mod rename;
mod staged;
mod target;
mod unnamed;
mod unsupported;

use std::{
    fmt,
    fs::File,
    io::{self, Write},
    path::PathBuf,
};

pub use commit::commit_all;
pub use folders::NewFolders;
use staged::StagedFile;
pub use target::OutputTarget;

/// An open output, whose errors include its name. If it is dropped without [`commit_all`], any
/// earlier file of that name stays as it was.
pub struct Destination {
    target: OutputTarget,
    kind: DestinationKind,
    /// Files, such as an old index, that would be out of date once this one is committed. The
    /// commit removes them.
    stale_files: Vec<PathBuf>,
}

enum DestinationKind {
    Stdout(io::Stdout),
    Stream(File),
    Staged(StagedFile),
}

impl Destination {
    pub fn open(target: &OutputTarget) -> io::Result<Self> {
        Self::open_in(target, &NewFolders::default())
    }

    /// Opens an output that may lie in one of `folders`, which need not exist yet.
    pub fn open_in(target: &OutputTarget, folders: &NewFolders) -> io::Result<Self> {
        let kind = match (target, target.file()) {
            (OutputTarget::Stdout, _) => Ok(DestinationKind::Stdout(io::stdout())),
            (OutputTarget::Path(path), _)
                if path.as_os_str().as_encoded_bytes().ends_with(b"/") =>
            {
                Err(io::ErrorKind::IsADirectory.into())
            }
            (OutputTarget::Path(path), None) => (target.duplicate_descriptor())
                .unwrap_or_else(|| File::options().append(true).open(path))
                .map(DestinationKind::Stream),
            (_, Some(file)) => {
                StagedFile::open(&file, folders.staging_folder(&file)).map(DestinationKind::Staged)
            }
        };
        let kind = kind.map_err(|error| target.write_error(error))?;
        Ok(Self { target: target.clone(), kind, stale_files: Vec::new() })
    }

    /// Makes [`commit_all`] remove any index with one of these extensions beside the file, and
    /// beside each link that leads to it. An index of the earlier file would point at the wrong
    /// places in the new one.
    pub fn remove_indexes_on_commit(&mut self, extensions: [&str; 2]) {
        let indexes = |name: PathBuf| extensions.map(|kind| name.with_added_extension(kind));
        self.stale_files.extend(self.target.link_chain().into_iter().flat_map(indexes));
    }

    /// Makes an error that names this output.
    pub fn error(&self, cause: impl fmt::Display) -> io::Error {
        self.target.write_error(io::Error::other(cause.to_string()))
    }

    /// Writes the whole content, and returns the output to commit. Returns `None` if the output is
    /// a pipe that its reader has closed.
    pub fn write_whole(mut self, content: &[u8]) -> io::Result<Option<Self>> {
        let written = self.write_all(content).and_then(|()| self.flush());
        super::unless_pipe_closed(written.map(|()| self))
    }

    /// Waits until a staged file has reached the disk. Some write errors are reported only then.
    fn sync(&mut self) -> io::Result<()> {
        let DestinationKind::Staged(staged) = &self.kind else { return Ok(()) };
        unsupported::sync_if_supported(&staged.file).map_err(|error| self.target.write_error(error))
    }

    fn writer(&mut self) -> &mut dyn Write {
        match &mut self.kind {
            DestinationKind::Stdout(stdout) => stdout,
            DestinationKind::Stream(file) | DestinationKind::Staged(StagedFile { file, .. }) => {
                file
            }
        }
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes).map_err(|error| self.target.write_error(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush().map_err(|error| self.target.write_error(error))
    }
}
