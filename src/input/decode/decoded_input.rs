//! Removes the compression and the text encoding of an input.

use std::{
    io::{self, Read},
    sync::Arc,
};

use super::{
    compression::{self, EndMarker},
    encoding,
    text::TextReader,
};
use crate::input::InputError;

/// After an error in the text of a compressed file, this much more is read to look for damage.
const MAX_DAMAGE_SEARCH_BYTES: u64 = 256 << 20;

pub(crate) struct DecodedInput {
    pub text: TextReader,
    /// `None` if the input is not compressed.
    end_marker: Option<Arc<EndMarker>>,
    is_utf16: bool,
}

impl DecodedInput {
    /// Takes the bytes as they are, even if they look compressed.
    pub fn without_decompression(bytes: Box<dyn Read + Send>) -> Self {
        Self { text: TextReader::new(bytes), end_marker: None, is_utf16: false }
    }

    pub fn new(bytes: Box<dyn Read + Send>) -> Result<Self, InputError> {
        let (mut text, end_marker) = compression::decompress(TextReader::new(bytes))?;
        let utf16 = encoding::detect_utf16(&mut text)?;
        if let Some(utf16) = utf16 {
            text = encoding::to_utf8(text, utf16);
        }
        Ok(Self { text, end_marker, is_utf16: utf16.is_some() })
    }

    /// Whether the text is the same, byte for byte, as the input.
    pub fn is_plain(&self) -> bool {
        self.end_marker.is_none() && !self.is_utf16
    }

    /// Accepts BGZF that ends after a whole block but has no end marker.
    pub fn allow_missing_end_marker(&self) {
        self.end_marker.iter().for_each(|marker| marker.make_optional());
    }

    /// Whether any BGZF data that has been read ended with no marker.
    pub fn lacks_end_marker(&self) -> bool {
        self.end_marker.as_ref().is_some_and(|marker| marker.is_missing())
    }

    /// Damaged compressed data can decode to nonsense long before its checksum is reached, so a
    /// parse error may be only a symptom. This decompresses further, and returns the decompression
    /// error if it finds one. Otherwise it returns `error`.
    pub fn root_cause(&mut self, error: InputError) -> InputError {
        if self.end_marker.is_none() || error.is_read_failure() {
            return error;
        }
        match io::copy(&mut (&mut self.text).take(MAX_DAMAGE_SEARCH_BYTES), &mut io::sink()) {
            Ok(_) => error,
            Err(damage) => damage.into(),
        }
    }
}
