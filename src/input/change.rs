//! Notices a file that changes while it is being read.
//!
//! A plain file has no checksum and no end marker. If it is emptied or overwritten under its
//! reader, the text is a part of the old file or a blend of two, and is usually still valid. So the
//! file's size and modification time are compared with those that it had when it was opened. Both
//! come from the open file and not from its path, so renaming or deleting it is no change.

use std::{fs::File, io, time::SystemTime};

/// The default watches nothing, as suits a pipe.
#[derive(Default)]
pub(crate) struct ChangeWatch(Option<(File, Stamp)>);

#[derive(PartialEq)]
struct Stamp {
    len: u64,
    /// `None` on a system that keeps no such time.
    modified: Option<SystemTime>,
}

impl Stamp {
    /// Returns `None` if `file` is not a regular file.
    fn of(file: &File) -> io::Result<Option<Self>> {
        let metadata = file.metadata()?;
        Ok(metadata
            .is_file()
            .then(|| Self { len: metadata.len(), modified: metadata.modified().ok() }))
    }
}

impl ChangeWatch {
    /// Watches `file`, if it is a regular file. Call this before reading any of it.
    pub fn new(file: &File) -> io::Result<Self> {
        let Some(stamp) = Stamp::of(file)? else { return Ok(Self::default()) };
        Ok(Self(Some((file.try_clone()?, stamp))))
    }

    /// Watches standard input, if the shell has redirected it from a file.
    #[cfg(unix)]
    pub fn of_stdin() -> io::Result<Self> {
        Self::new(&std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned()?.into())
    }

    #[cfg(not(unix))]
    pub fn of_stdin() -> io::Result<Self> {
        Ok(Self::default())
    }

    /// Fails if the file has changed. Call this after the last read, and after a failure, which may
    /// be only a symptom of the change.
    pub fn check(&self) -> io::Result<()> {
        let Some((file, earlier)) = &self.0 else { return Ok(()) };
        // A network file system may no longer describe a file that was deleted, which is no change.
        let Ok(Some(now)) = Stamp::of(file) else { return Ok(()) };
        let evidence = match now {
            _ if now == *earlier => return Ok(()),
            Stamp { len, .. } if len == earlier.len => "its modification time is new".into(),
            Stamp { len, .. } => format!("it had {} bytes, and now has {len}", earlier.len),
        };
        Err(io::Error::other(format!(
            "the file changed while it was being read ({evidence}); run again when nothing is \
             writing to it"
        )))
    }
}
