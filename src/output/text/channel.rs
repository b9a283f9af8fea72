//! A buffered way to a destination, plain or through BGZF.

use std::io::{self, BufWriter, Write};

use noodles::bgzf;

use crate::output::{Destination, Target, index_targets};

/// Only [`finish`](Self::finish) ends the data. Left to themselves, both writers would finish when
/// dropped, and the BGZF of a failed run would look complete to whoever reads the pipe.
pub(super) struct Channel(Option<Writer>);

enum Writer {
    Plain(BufWriter<Destination>),
    Bgzf(bgzf::io::Writer<Destination>),
}

impl Channel {
    pub fn open(target: &Target, compressed: bool) -> io::Result<Self> {
        let mut destination = Destination::open(target)?;
        // An index of the file that this replaces would point into the wrong rows.
        destination.outdates(index_targets(target).filter(|_| compressed).into_iter().flatten());
        Ok(Self(Some(match compressed {
            true => Writer::Bgzf(bgzf::io::Writer::new(destination)),
            false => Writer::Plain(BufWriter::with_capacity(1 << 16, destination)),
        })))
    }

    /// Where the next byte will be found in BGZF.
    pub fn virtual_position(&self) -> bgzf::VirtualPosition {
        match &self.0 {
            Some(Writer::Bgzf(writer)) => writer.virtual_position(),
            _ => bgzf::VirtualPosition::default(),
        }
    }

    pub fn finish(mut self) -> io::Result<Destination> {
        let mut destination = match self.0.take().expect("only `finish` and `drop` take the writer")
        {
            Writer::Plain(writer) => writer.into_inner()?,
            Writer::Bgzf(writer) => writer.finish()?,
        };
        destination.flush().map(|()| destination)
    }
}

impl Write for Channel {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.0.as_mut().expect("only `finish` and `drop` take the writer") {
            Writer::Plain(writer) => writer.write(bytes),
            Writer::Bgzf(writer) => writer.write(bytes),
        }
    }

    /// `finish` does the flushing.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Channel {
    fn drop(&mut self) {
        // A plain writer may flush: it holds only whole rows, and a staged file is discarded.
        if let Some(Writer::Bgzf(writer)) = self.0.take() {
            drop(writer.into_inner());
        }
    }
}
