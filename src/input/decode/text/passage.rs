//! The place in a text, in a form that can be worked out for its parts separately.

use super::{is_blank, is_line_end};
use crate::sequence::Taken;

/// What passing over some bytes does to the place in a text.
#[derive(Clone, Copy, Default)]
pub(crate) struct Passage {
    pub bytes: u64,
    pub(super) line_ends: u64,
    first: u8,
    pub(super) last: u8,
    /// Whether the last byte that is not blank ends a line, if there is such a byte.
    pub(super) ends_line: Option<bool>,
}

impl Passage {
    #[inline]
    pub fn new(text: &[u8], Taken { bytes, line_ends }: Taken) -> Self {
        let text = &text[..bytes];
        let (Some(&first), Some(&last)) = (text.first(), text.last()) else {
            return Self::default();
        };
        let ends_line = text.iter().rfind(|&&byte| !is_blank(byte)).map(|&byte| is_line_end(byte));
        Self { bytes: bytes as u64, line_ends, first, last, ends_line }
    }

    #[inline]
    pub fn then(self, next: Self) -> Self {
        match (self.bytes, next.bytes) {
            (0, _) => next,
            (_, 0) => self,
            _ => Self {
                bytes: self.bytes + next.bytes,
                line_ends: self.line_ends + next.line_ends
                    - u64::from((self.last, next.first) == (b'\r', b'\n')),
                first: self.first,
                last: next.last,
                ends_line: next.ends_line.or(self.ends_line),
            },
        }
    }
}
