//! BGZF blocks: gzip members that give their own length, so that any worker can inflate them whole.
//!
//! A length is believed only if another block starts where it points. Any other member, the last
//! included, is read as ordinary gzip.

use std::io::{self, Read};

use flate2::bufread::GzDecoder;
use libdeflater::Decompressor;

use super::Piece;

pub(super) const HEADER: usize = 18;
const TRAILER: usize = 8;
const MAX_TEXT: usize = 1 << 16;

/// The length of the block that `bytes` starts with, by its header.
pub(super) fn claimed_len(bytes: &[u8]) -> Option<usize> {
    match *bytes {
        [0x1f, 0x8b, 8, 4, _, _, _, _, _, _, 6, 0, b'B', b'C', 2, 0, low, high, ..] => {
            Some(usize::from(u16::from_le_bytes([low, high])) + 1)
        }
        _ => None,
    }
}

/// The block that `bytes` starts with, if the header of another follows it.
pub(super) fn confirmed(bytes: &[u8]) -> Option<&[u8]> {
    let (block, rest) = bytes.split_at_checked(claimed_len(bytes)?)?;
    claimed_len(rest)?;
    (block.len() >= HEADER + TRAILER && text_len(block) <= MAX_TEXT).then_some(block)
}

fn last_word(bytes: &[u8]) -> u32 {
    bytes.last_chunk().map_or(0, |&word| u32::from_le_bytes(word))
}

pub(super) fn text_len(block: &[u8]) -> usize {
    last_word(block) as usize
}

/// Turns the blocks of `piece` into its text, up to the first that is damaged.
pub(super) fn inflate(piece: &mut Piece) {
    if piece.blocks.is_empty() {
        return;
    }
    let (blocks, mut inflater) = (std::mem::take(&mut piece.blocks), Decompressor::new());
    let mut rest = &blocks[..];
    while let Some(len) = claimed_len(rest) {
        let block;
        (block, rest) = rest.split_at(len);
        let text = &mut piece.room()[..text_len(block)];
        let is_sound = inflater.deflate_decompress(&block[HEADER..len - TRAILER], text)
            == Ok(text.len())
            && libdeflater::crc32(text) == last_word(&block[..len - 4]);
        if !is_sound {
            piece.end = Some(Err(diagnose(block, piece)));
            break;
        }
        piece.len += text.len();
    }
    piece.blocks = blocks;
}

/// Reads a damaged block as ordinary gzip, which tells what is wrong and how far in.
fn diagnose(block: &[u8], piece: &mut Piece) -> io::Error {
    let mut decoder = GzDecoder::new(block);
    loop {
        match decoder.read(piece.room()) {
            Ok(bytes @ 1..) => piece.len += bytes,
            Err(error) if error.kind() != io::ErrorKind::UnexpectedEof => return error,
            _ => return io::Error::new(io::ErrorKind::InvalidInput, "corrupt deflate stream"),
        }
    }
}
