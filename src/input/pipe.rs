//! Lets a scan that has failed stop reading, so that its error need not wait for a slow input.
//!
//! Nothing can interrupt a call to `read`. So the reader checks for cancellation before each call,
//! and on Linux it waits for a pipe with `poll`, which has a timeout. A pipe has no thread of its
//! own, because handing its bytes from one thread to another would slow every read.

use std::{
    io::{self, Read},
    panic::{self, AssertUnwindSafe},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

pub(super) use system::{Pipe, open};

/// A flag with which a failed scan stops its reader.
#[derive(Clone, Default)]
pub(crate) struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Runs `work`, and cancels the reading if it fails or panics.
    pub fn cancel_on_failure<E>(&self, work: impl FnOnce() -> Result<(), E>) -> Result<(), E> {
        let outcome = panic::catch_unwind(AssertUnwindSafe(work));
        if !matches!(outcome, Ok(Ok(()))) {
            self.0.store(true, Relaxed);
        }
        outcome.unwrap_or_else(|panic| panic::resume_unwind(panic))
    }

    /// Wraps `source` in a reader that fails once the reading has been cancelled.
    pub(super) fn make_cancellable(
        &self,
        source: impl Read + Send + 'static,
    ) -> Box<dyn Read + Send> {
        Box::new(Cancellable { source, cancellation: self.clone() })
    }
}

struct Cancellable<R> {
    source: R,
    cancellation: Cancellation,
}

impl<R: Read> Read for Cancellable<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if self.cancellation.0.load(Relaxed) {
                return Err(io::Error::other("the scan was cancelled"));
            }
            match self.source.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result,
            }
        }
    }
}

#[cfg(target_os = "linux")]
mod system {
    use std::{
        fs::File,
        io::{self, ErrorKind, Read},
        os::{
            fd::AsFd,
            unix::fs::{FileTypeExt, OpenOptionsExt},
        },
        path::Path,
    };

    use rustix::event::{PollFd, PollFlags, Timespec, poll};

    const TIMEOUT: Timespec = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };

    /// Opens a file. A named pipe is opened without waiting for a writer, because that wait could
    /// not be cancelled. Reads through [`Pipe`] wait for the writer instead.
    pub fn open(path: &Path) -> io::Result<File> {
        let is_pipe = path.metadata()?.file_type().is_fifo();
        File::options()
            .read(true)
            .custom_flags(if is_pipe { libc::O_NONBLOCK } else { 0 })
            .open(path)
    }

    /// A reader that fails with [`ErrorKind::Interrupted`] if no data comes for a moment.
    pub struct Pipe<R>(pub R);

    impl<R: Read + AsFd> Read for Pipe<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let is_ready = poll(&mut [PollFd::new(&self.0, PollFlags::IN)], Some(&TIMEOUT))? > 0;
            match is_ready.then(|| self.0.read(buffer)) {
                None => Err(ErrorKind::Interrupted.into()),
                // Another reader of the same pipe took the data first.
                Some(Err(error)) if error.kind() == ErrorKind::WouldBlock => {
                    Err(ErrorKind::Interrupted.into())
                }
                Some(result) => result,
            }
        }
    }
}

/// The fallback for other systems, which differ in how `poll` treats a named pipe. It does not use
/// `poll`, so a read may block and cannot be cancelled while it does.
#[cfg(not(target_os = "linux"))]
mod system {
    use std::{
        fs::File,
        io::{self, Read},
        path::Path,
    };

    pub fn open(path: &Path) -> io::Result<File> {
        File::open(path)
    }

    pub struct Pipe<R>(pub R);

    impl<R: Read> Read for Pipe<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(buffer)
        }
    }
}
