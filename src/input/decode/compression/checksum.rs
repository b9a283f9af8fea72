//! Checks the text of a gzip member against the member's trailer.

use std::{io, mem};

use crc32fast::Hasher;

/// The last bytes of a member: the CRC of its text, and then the low 32 bits of the text's length.
pub(super) type Trailer = [u8; 8];

/// The CRC and the length of a member's text so far.
#[derive(Default)]
pub(super) struct Checksum {
    crc: Hasher,
    len: u32,
}

impl Checksum {
    pub fn add(&mut self, text: &[u8]) {
        self.crc.update(text);
        self.len = self.len.wrapping_add(text.len() as u32);
    }

    /// Fails unless the text matches `trailer`, and starts again for the next member.
    pub fn verify(&mut self, trailer: Trailer) -> io::Result<()> {
        let Self { crc, len } = mem::take(self);
        if u64::from_le_bytes(trailer) != u64::from(len) << 32 | u64::from(crc.finalize()) {
            let cause = "corrupt gzip stream does not have a matching checksum";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
        Ok(())
    }
}
