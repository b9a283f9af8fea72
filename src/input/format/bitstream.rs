//! Reads a whole input as one record of bits.

use std::{io::BufRead, path::Path};

use crate::input::{InputError, TextReader, error::describe_byte, names::RecordNames};
use crate::sequence::{Batch, PackedBases};

/// Ends the record, if it has any bits. Its name is the input's file name, as one word.
pub(crate) fn close_record(input_name: &str, names: &mut RecordNames, batch: &mut Batch) {
    if batch.packed.open_record_len() == 0 {
        return;
    }
    let file_name = Path::new(input_name).file_name().and_then(|name| name.to_str());
    let name = file_name.unwrap_or(input_name).replace(char::is_whitespace, "_");
    names.begin_and_check_duplicate(name.as_bytes(), 1);
    batch.close(&names.current);
}

/// Reads raw bytes, high bit first.
pub(crate) fn read_bytes(text: &mut TextReader, out: &mut PackedBases) -> Result<(), InputError> {
    for_each_buffer(text, out, |piece, _, out| {
        out.push_bytes(piece);
        Ok(())
    })
}

/// Reads the digits 0 and 1, and skips white space.
pub(crate) fn read_bits(text: &mut TextReader, out: &mut PackedBases) -> Result<(), InputError> {
    text.skip_byte_order_mark()?;
    for_each_buffer(text, out, |piece, offset, out| {
        let is_digit = |byte: &&u8| matches!(byte, b'0' | b'1');
        let is_allowed = |byte| is_digit(&byte) || matches!(byte, b' ' | b'\t'..=b'\r');
        if let Some(index) = piece.iter().position(|byte| !is_allowed(byte)) {
            let offset = offset + index as u64;
            let found = describe_byte(piece[index]);
            return Err(InputError::new(format!(
                "offset {offset}: {found} is not 0, 1 or white space"
            )));
        }
        out.push_bits(piece.len(), piece.iter().filter(is_digit).map(|&digit| digit == b'1'));
        Ok(())
    })
}

/// Gives `take` each buffer of the text, with its offset.
fn for_each_buffer(
    text: &mut TextReader,
    out: &mut PackedBases,
    take: impl Fn(&[u8], u64, &mut PackedBases) -> Result<(), InputError>,
) -> Result<(), InputError> {
    while text.next_byte()?.is_some() {
        take(text.buffered(), text.offset(), out)?;
        text.consume(text.buffered().len());
        InputError::check_record_length(out.open_record_len())?;
    }
    Ok(())
}
