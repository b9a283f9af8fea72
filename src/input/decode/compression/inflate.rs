//! Inflates a DEFLATE stream into a series of buffers, each of which can then go to another thread.
//!
//! DEFLATE repeats text from up to 32 KiB earlier, and sirocco looks for that text in the buffer
//! that it is writing to. So each buffer starts with a copy of that *window*, taken from the end
//! of the buffer before. The new text follows it, and stays where it is written.

use std::{io, ops::Range};

use sirocco::{Format, inflate::Decoder};

/// The farthest back that DEFLATE can refer.
pub(super) const WINDOW_LEN: usize = 32 << 10;

pub(super) struct Inflater {
    decoder: Box<Decoder>,
    /// The last `WINDOW_LEN` bytes of the stream's text, or all of it if it is shorter.
    window: Vec<u8>,
    /// Where the window ended in the last buffer.
    window_end: usize,
    is_done: bool,
    /// The most text that the decoder is asked for at once. It does not say how much it wrote in a
    /// call that fails, so this is also the most text that is lost before an error.
    step_len: usize,
}

pub(super) fn corrupt_stream() -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, "corrupt deflate stream")
}

impl Inflater {
    pub fn new(step_len: usize) -> Self {
        let decoder = Box::new(Decoder::new(Format::Deflate));
        Self { decoder, window: Vec::new(), window_end: 0, is_done: false, step_len }
    }

    pub fn begin_stream(&mut self) {
        self.decoder.reset();
        self.window.clear();
        self.window_end = 0;
        self.is_done = false;
    }

    pub fn is_done(&self) -> bool {
        self.is_done
    }

    /// Inflates until the stream ends, `input` is used up or `buffer` is full, and returns how much
    /// of `input` was used. `text` becomes the range of the new text, even after an error.
    ///
    /// `buffer` may hold anything. It must be longer than `WINDOW_LEN`, and no shorter than in the
    /// last call.
    pub fn inflate(
        &mut self,
        input: &[u8],
        buffer: &mut [u8],
        text: &mut Range<usize>,
    ) -> io::Result<usize> {
        // The decoder takes this for the last buffer. So the window goes back to its old place,
        // from which `make_room` moves it to the front, and moves the decoder's position with it.
        buffer[self.window_end - self.window.len()..self.window_end].copy_from_slice(&self.window);
        let start = self.window_end - self.decoder.make_room(buffer);
        *text = start..start;
        let mut used = 0;
        let mut has_more = !self.is_done;
        while has_more && text.end < buffer.len() {
            let room = buffer.len().min(text.end + self.step_len);
            let progress = self.decoder.decompress(&input[used..], &mut buffer[..room], false);
            let progress = progress.map_err(|_| corrupt_stream())?;
            used += progress.consumed;
            text.end += progress.output.len();
            self.is_done = progress.done;
            has_more = progress.full;
        }
        self.window.clear();
        self.window.extend_from_slice(&buffer[text.end.saturating_sub(WINDOW_LEN)..text.end]);
        self.window_end = text.end;
        Ok(used)
    }
}
