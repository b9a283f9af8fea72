//! Where bytes come from, and what a scan reports while it reads them.

use std::{
    fmt,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{fault::Fault, printable};

/// How to read the bytes of an input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InputFormat {
    /// FASTA, FASTQ, 2bit, GFA, GenBank, EMBL or GFF3, compressed or not, told apart by content.
    #[default]
    Auto,
    /// Text of `0` and `1`, with any white space: one record, named after the input.
    Bits,
    /// Raw bytes, high bit first, never decompressed: one record, named after the input.
    Bytes,
}

/// Something that a scan reports as it goes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// This many more bytes of input were read, counted before decompression.
    Read(u64),
    /// Something unusual, which did not stop the scan. Holds no control characters.
    Warning(&'a str),
}

#[derive(Clone)]
pub(crate) struct Observer(pub Arc<dyn Fn(Event) + Send + Sync>);

impl Observer {
    pub fn silent() -> Self {
        Self(Arc::new(|_| {}))
    }

    pub fn warn(&self, message: impl AsRef<str>) {
        self.0(Event::Warning(&printable(message.as_ref())));
    }

    pub fn read(&self, bytes: usize) {
        self.0(Event::Read(bytes as u64));
    }
}

/// A file or a stream to scan.
pub struct Input {
    pub(crate) name: String,
    origin: Origin,
}

enum Origin {
    Path(PathBuf),
    Stream(Box<dyn Read + Send>),
}

/// The bytes of an input and, if it is a regular file, a handle that shares their offset.
pub(crate) struct Opened {
    pub bytes: Box<dyn Read + Send>,
    pub file: Option<File>,
}

impl Input {
    /// A file, named pipe or device. It is opened when the scan reaches it.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self { name: path.display().to_string(), origin: Origin::Path(path) }
    }

    /// Any reader. Messages call it `name`, and so does the record of a bitstream.
    pub fn reader(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        Self { name: name.into(), origin: Origin::Stream(Box::new(reader)) }
    }

    pub(crate) fn as_path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::Path(path) => Some(path),
            Origin::Stream(_) => None,
        }
    }

    /// Finds a missing file or a directory without opening it, since opening a pipe can block.
    pub(crate) fn check(&self) -> Result<(), Fault> {
        match self.as_path() {
            Some(path) if path.metadata()?.is_dir() => {
                Err(Fault::new("this is a directory; name the sequence files in it"))
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn open(self, observer: &Observer) -> io::Result<Opened> {
        let (inner, file): (Box<dyn Read + Send>, _) = match self.origin {
            Origin::Stream(stream) => (stream, None),
            Origin::Path(path) => {
                let mut file = File::open(path)?;
                // `/dev/stdin` can open a file that is already part read.
                let whole =
                    file.metadata()?.is_file() && io::Seek::stream_position(&mut file)? == 0;
                let handle = whole.then(|| file.try_clone()).transpose()?;
                (Box::new(file), handle)
            }
        };
        Ok(Opened { bytes: Box::new(Counted { inner, observer: observer.clone() }), file })
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Input").field(&self.name).finish()
    }
}

struct Counted {
    inner: Box<dyn Read + Send>,
    observer: Observer,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inner.read(buffer).inspect(|&bytes| self.observer.read(bytes))
    }
}
