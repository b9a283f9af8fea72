//! The inputs of a scan, and how each is opened.

use std::{
    fmt,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use super::{
    change::ChangeWatch,
    decode::{decoded_input::DecodedInput, inflated_file::InflatedFile, text::TextReader},
    error::InputError,
    observer::Observer,
    pipe::{self, Cancellation, Pipe},
};

/// How to read the bytes of an input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InputFormat {
    /// FASTA, FASTQ, 2bit, GFA, FASTG, GenBank, EMBL or GFF3, compressed or not, known by content.
    #[default]
    Auto,
    /// Text of `0` and `1`, with any white space: one record, named after the input.
    Bits,
    /// Raw bytes, high bit first, never decompressed: one record, named after the input.
    Bytes,
}

impl InputFormat {
    pub(crate) const ALL: [Self; 3] = [Self::Auto, Self::Bits, Self::Bytes];

    pub(crate) fn name(self) -> &'static str {
        ["auto", "bits", "bytes"][self as usize]
    }
}

/// A file or a stream to scan.
pub struct Input {
    pub(crate) name: String,
    origin: InputLocation,
    /// The text of the file, if it was inflated before the scan reached it.
    pub(super) inflated: Option<InflatedFile>,
    cancellation: Cancellation,
}

enum InputLocation {
    Path(PathBuf),
    Stream(Box<dyn Read + Send>),
    Stdin,
}

pub(crate) struct OpenedInput {
    pub bytes: Box<dyn Read + Send>,
    /// For a regular file, a second handle that shares its offset with `bytes`.
    pub file: Option<File>,
    pub watch: ChangeWatch,
}

impl Input {
    /// A file, named pipe or device. It is opened when the scan reaches it, except that a small
    /// regular file may be read a little earlier, though never before a pipe that precedes it has
    /// ended. It is an error if a regular file changes while it is being read.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self::new(path.display().to_string(), InputLocation::Path(path))
    }

    /// An input that comes from any reader. `name` is used in messages, and also names the one
    /// record of [`InputFormat::Bits`] or [`InputFormat::Bytes`].
    pub fn reader(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        Self::new(name.into(), InputLocation::Stream(Box::new(reader)))
    }

    pub(crate) fn stdin() -> Self {
        Self::new("stdin".into(), InputLocation::Stdin)
    }

    fn new(name: String, origin: InputLocation) -> Self {
        Self { name, origin, inflated: None, cancellation: Cancellation::default() }
    }

    pub(crate) fn as_path(&self) -> Option<&Path> {
        match &self.origin {
            InputLocation::Path(path) => Some(path),
            InputLocation::Stream(_) | InputLocation::Stdin => None,
        }
    }

    /// Fails for a missing file or a directory. It opens nothing, since opening a pipe can block.
    pub(crate) fn check_exists_as_file(&self) -> Result<(), InputError> {
        match self.as_path() {
            Some(path) if path.metadata()?.is_dir() => Err(InputError::new(
                "this is a directory; name the sequence files in it, as in FOLDER/*",
            )),
            _ => Ok(()),
        }
    }

    /// Makes the reading fail once `cancellation` is set, even while it waits for a pipe.
    pub(super) fn cancellable(self, cancellation: &Cancellation) -> Self {
        Self { cancellation: cancellation.clone(), ..self }
    }

    /// Removes any compression and text encoding, and has `parse` read the text to its end.
    pub(crate) fn read_text<T>(
        self,
        parse: impl FnOnce(&mut TextReader) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        let OpenedInput { bytes, watch, .. } = self.open(&Observer::default())?;
        let mut source = DecodedInput::new(bytes)?;
        let parsed = parse(&mut source.text);
        watch.check()?;
        parsed.map_err(|error| source.root_cause(error))
    }

    pub(crate) fn open(self, observer: &Observer) -> io::Result<OpenedInput> {
        if let Some(inflated) = self.inflated {
            observer.read(inflated.compressed_len);
            // The whole file has been read, and its checksum has matched.
            let watch = ChangeWatch::default();
            return Ok(OpenedInput { bytes: Box::new(inflated), file: None, watch });
        }
        let mut watch = ChangeWatch::default();
        let (inner, file) = match self.origin {
            InputLocation::Stream(stream) => (self.cancellation.make_cancellable(stream), None),
            InputLocation::Stdin => {
                watch = ChangeWatch::of_stdin()?;
                (self.cancellation.make_cancellable(Pipe(io::stdin())), None)
            }
            InputLocation::Path(path) => {
                let mut file = pipe::open(&path)?;
                watch = ChangeWatch::new(&file)?;
                if file.metadata()?.is_file() {
                    // `/dev/stdin` can open a file that is already partly read. Offsets in the text
                    // would then differ from those in the file, so it gets no second handle.
                    let is_at_start = io::Seek::stream_position(&mut file)? == 0;
                    let handle = is_at_start.then(|| file.try_clone()).transpose()?;
                    (self.cancellation.make_cancellable(file), handle)
                } else {
                    (self.cancellation.make_cancellable(Pipe(file)), None)
                }
            }
        };
        Ok(OpenedInput {
            bytes: Box::new(ProgressReader { inner, observer: observer.clone() }),
            file,
            watch,
        })
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Input").field(&self.name).finish()
    }
}

/// Tells the observer how many bytes each read returned.
struct ProgressReader {
    inner: Box<dyn Read + Send>,
    observer: Observer,
}

impl Read for ProgressReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inner.read(buffer).inspect(|&bytes| self.observer.read(bytes))
    }
}
