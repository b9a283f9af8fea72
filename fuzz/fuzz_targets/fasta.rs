//! Holds the FASTA reader equal to the plain one: the same records, or an error on the same line.
#![no_main]

#[path = "../../tests/common/plain_fasta.rs"]
mod plain_fasta;

use std::io::{Cursor, Read};

use gcsweep::Input;

/// Gives at most so many bytes to each read, which puts buffer edges all through the text.
struct Trickle(Cursor<Vec<u8>>, usize);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let len = buffer.len().min(self.1);
        self.0.read(&mut buffer[..len])
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, body)) = data.split_first() else { return };
    let (mask, most) = (choice & 1 == 1, 1 + usize::from(choice / 2).pow(2) / 8);
    let text = [&plain_fasta::lead(), body].concat();
    let input = Input::reader("in", Trickle(Cursor::new(text.clone()), most));
    assert_eq!(plain_fasta::scanned(input, mask, 1), plain_fasta::read(&text, mask));
});
