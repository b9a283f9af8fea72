//! Reads a whole input as one record of bits.

use std::path::Path;

use crate::input::{
    decode::text::Text,
    fault::{Fault, describe},
    names::Names,
};
use crate::sequence::{Batch, Packed, Taken};

/// Ends the record, if it has any bits. Its name is the input's file name, as one word.
pub(crate) fn close(input_name: &str, names: &mut Names, batch: &mut Batch) {
    if batch.open.bases() == 0 {
        return;
    }
    let file_name = Path::new(input_name).file_name().and_then(|name| name.to_str());
    names.begin(file_name.unwrap_or(input_name).replace(char::is_whitespace, "_").as_bytes(), 1);
    names.check_unique(1);
    batch.close(&names.current);
}

/// Raw bytes, high bit first.
pub(crate) fn read_bytes(text: &mut Text, out: &mut Packed) -> Result<(), Fault> {
    for_pieces(text, out, |piece, _, out| {
        out.push_bytes(piece);
        Ok(())
    })
}

/// The digits 0 and 1, among any white space.
pub(crate) fn read_bits(text: &mut Text, out: &mut Packed) -> Result<(), Fault> {
    text.skip_byte_order_mark()?;
    for_pieces(text, out, |piece, offset, out| {
        let is_digit = |byte: &&u8| matches!(byte, b'0' | b'1');
        let is_allowed = |byte| is_digit(&byte) || matches!(byte, b' ' | b'\t'..=b'\r');
        if let Some(index) = piece.iter().position(|byte| !is_allowed(byte)) {
            let (offset, found) = (offset + index as u64, describe(piece[index]));
            return Err(Fault::new(format!("offset {offset}: {found} is not 0, 1 or white space")));
        }
        out.push_bits(piece.len(), piece.iter().filter(is_digit).map(|&digit| digit == b'1'));
        Ok(())
    })
}

fn for_pieces(
    text: &mut Text,
    out: &mut Packed,
    take: impl Fn(&[u8], u64, &mut Packed) -> Result<(), Fault>,
) -> Result<(), Fault> {
    while text.next_byte()?.is_some() {
        take(text.buffered(), text.offset(), out)?;
        text.advance(Taken { bytes: text.buffered().len(), line_ends: 0 });
        Fault::check_record_length(out.bases())?;
    }
    Ok(())
}
