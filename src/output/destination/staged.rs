//! A file that is written beside the one that it will replace.

use std::{
    fs::{File, Metadata},
    io,
    path::{Path, PathBuf},
};

use tempfile::TempPath;

pub(super) struct Staged {
    pub file: File,
    /// The name that it is to have.
    pub path: PathBuf,
    /// Its name until then, where a file cannot do without one.
    hidden: Option<TempPath>,
    /// As it was made, which shows who this process is to the file system.
    fresh: Box<Metadata>,
}

impl Staged {
    pub fn open(path: PathBuf) -> io::Result<Self> {
        let (file, hidden) = match unnamed::create(folder(&path)) {
            Some(file) => (file, None),
            None => hidden_beside(&path, |name| File::create_new(name))
                .map(|(file, name)| (file, Some(name)))?,
        };
        let staged = Self { fresh: file.metadata()?.into(), file, path, hidden };
        if let Some(earlier) = staged.earlier()? {
            rights::inherit(&staged.file, &earlier)?;
        }
        Ok(staged)
    }

    /// The file that this would replace. Fails if the user may not do that.
    fn earlier(&self) -> io::Result<Option<Metadata>> {
        match self.path.metadata() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(error),
            Ok(earlier) => {
                rights::check_writable(&self.path)?;
                self.check_removable(&self.path).map(|()| Some(earlier))
            }
        }
    }

    /// Fails if `path` is in a folder like `/tmp`, and is not this user's to remove or replace.
    pub fn check_removable(&self, path: &Path) -> io::Result<()> {
        if rights::is_guarded(&path.symlink_metadata()?, &folder(path).metadata()?, &self.fresh) {
            let cause = "it belongs to another user, in a folder where only its owner may replace \
                         it; write to another file";
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, cause));
        }
        Ok(())
    }

    /// A hidden name from which the file can be renamed. Dropping that removes the file.
    pub fn name(&mut self) -> io::Result<TempPath> {
        self.earlier()?;
        let link = || hidden_beside(&self.path, |name| unnamed::link(&self.file, name));
        self.hidden.take().map_or_else(|| link().map(|((), name)| name), Ok)
    }
}

pub(super) fn folder(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Has `make` create a file called `.NAME.xxxxxx`, beside `path`.
pub(super) fn hidden_beside<T>(
    path: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, TempPath)> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    // The name itself may be as long as a name can be.
    let prefix = format!(".{}.", &name[..name.floor_char_boundary(100)]);
    Ok(tempfile::Builder::new().prefix(&prefix).make_in(folder(path), make)?.into_parts())
}

/// Files with no name, of which a killed run leaves nothing.
#[cfg(target_os = "linux")]
mod unnamed {
    use std::{fs::File, io, os::fd::AsRawFd, path::Path};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from(0o666)).ok()?);
        // With no /proc, it could never be given a name.
        Path::new(&handle(&file)).exists().then_some(file)
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use std::{fs::File, io, path::Path};

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(unix)]
mod rights {
    use std::{
        fs::{File, Metadata},
        io,
        os::unix::fs::{MetadataExt, fchown},
        path::Path,
    };

    /// A rename asks only for the right to write the folder. The shell's `>` asks for this.
    pub fn check_writable(path: &Path) -> io::Result<()> {
        Ok(rustix::fs::access(path, rustix::fs::Access::WRITE_OK)?)
    }

    pub fn is_guarded(file: &Metadata, folder: &Metadata, ours: &Metadata) -> bool {
        const STICKY: u32 = 0o1000;
        folder.mode() & STICKY != 0 && ![0, file.uid(), folder.uid()].contains(&ours.uid())
    }

    /// Only root may give a file away, and others only to a group of their own.
    pub fn inherit(file: &File, earlier: &Metadata) -> io::Result<()> {
        _ = fchown(file, None, Some(earlier.gid()));
        file.set_permissions(earlier.permissions())?;
        _ = fchown(file, Some(earlier.uid()), None);
        Ok(())
    }
}

#[cfg(not(unix))]
mod rights {
    use std::{
        fs::{File, Metadata},
        io,
        path::Path,
    };

    pub fn check_writable(path: &Path) -> io::Result<()> {
        File::options().write(true).open(path).map(drop)
    }

    pub fn is_guarded(_: &Metadata, _: &Metadata, _: &Metadata) -> bool {
        false
    }

    pub fn inherit(_: &File, _: &Metadata) -> io::Result<()> {
        Ok(())
    }
}
