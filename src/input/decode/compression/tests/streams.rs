//! Makes DEFLATE streams of every kind, and wraps them as gzip.

use std::{
    io::{Seek, Write},
    ops::RangeInclusive,
    process::Command,
};

use flate2::{Compression, write::DeflateEncoder};
use libdeflater::{CompressionLvl, Compressor};
use rand::{Rng, rngs::SmallRng};

use super::WINDOW_LEN;
use crate::density::tests::generate::{length, pick};

type Compress = fn(&[u8], u8) -> Vec<u8>;

pub const COMPRESSORS: [(&str, RangeInclusive<u8>, Compress); 4] = [
    ("zlib-rs", 0..=9, zlib_rs),
    ("libdeflate", 0..=12, libdeflate),
    ("miniz_oxide", 0..=10, miniz_oxide::deflate::compress_to_vec),
    ("gzip", 1..=9, gzip_program),
];

fn encoder(text: &[u8], level: u8) -> DeflateEncoder<Vec<u8>> {
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::new(level.into()));
    encoder.write_all(text).unwrap();
    encoder
}

pub fn zlib_rs(text: &[u8], level: u8) -> Vec<u8> {
    encoder(text, level).finish().unwrap()
}

/// Blocks that end on a whole byte, none of which is marked as the last.
pub fn unfinished(text: &[u8], level: u8) -> Vec<u8> {
    encoder(text, level).flush_finish().unwrap()
}

fn libdeflate(text: &[u8], level: u8) -> Vec<u8> {
    let mut compressor = Compressor::new(CompressionLvl::new(level.into()).unwrap());
    let mut stream = vec![0; compressor.deflate_compress_bound(text.len())];
    let len = compressor.deflate_compress(text, &mut stream).unwrap();
    stream[..len].to_vec()
}

fn gzip_program(text: &[u8], level: u8) -> Vec<u8> {
    let mut input = tempfile::tempfile().unwrap();
    input.write_all(text).and_then(|()| input.rewind()).unwrap();
    let file =
        Command::new("gzip").arg(format!("-nc{level}")).stdin(input).output().unwrap().stdout;
    file[10..file.len() - 8].to_vec()
}

/// Stretches of DNA, of other alphabets and of earlier text. It starts like no compressed file.
pub fn random_text(rng: &mut SmallRng, most: usize) -> Vec<u8> {
    let len = rng.random_range(1..=most);
    let mut text = vec![b'>'];
    while text.len() < len {
        let stretch = length(rng, len);
        match rng.random_range(0..5) {
            0 | 1 => text.extend((0..stretch).map(|_| b"ACGT"[rng.random_range(0..4)])),
            // Rare bytes get long codes.
            2 => text.extend((0..stretch).map(|_| rng.random::<u8>() >> rng.random_range(0..8))),
            3 => text.extend((0..stretch / 8).map(|_| rng.random::<u8>())),
            _ => {
                let distance = (1 + length(rng, WINDOW_LEN)).min(text.len());
                repeat(&mut text, distance, stretch / 4);
            }
        }
    }
    text.truncate(len);
    text
}

fn repeat(text: &mut Vec<u8>, distance: usize, len: usize) {
    (0..len).for_each(|_| text.push(text[text.len() - distance]));
}

/// A stream, and its text of up to about `most` bytes.
pub fn random_stream(rng: &mut SmallRng, most: usize) -> (Vec<u8>, Vec<u8>) {
    if rng.random_bool(0.5) {
        return mixed_blocks(rng, most);
    }
    let text = random_text(rng, most);
    let (_, _, compress) = COMPRESSORS[rng.random_range(0..3)];
    (compress(&text, rng.random_range(0..=6)), text)
}

/// Stored, fixed and dynamic blocks in any order. Compressors seldom mix them so, and never use the
/// greatest distances, so the first two kinds are written here from RFC 1951.
pub fn mixed_blocks(rng: &mut SmallRng, most: usize) -> (Vec<u8>, Vec<u8>) {
    let mut stream = BlockWriter::default();
    stream.stored(b">");
    for _ in 0..rng.random_range(0..=6) {
        let text = random_text(rng, most / 6);
        match rng.random_range(0..4) {
            0 => stream.stored(&text[1..]),
            1 => stream.fixed(rng, text.len(), false),
            _ => {
                // An empty stored block pads the stream to a whole byte.
                stream.stored(b"");
                unfinished(&text, 6).into_iter().for_each(|byte| stream.number(byte.into(), 8));
                stream.text.extend(text);
            }
        }
    }
    let last_len = length(rng, 50).min(most);
    stream.fixed(rng, last_len, true);
    (stream.bytes, stream.text)
}

#[derive(Default)]
struct BlockWriter {
    bytes: Vec<u8>,
    bit_count: usize,
    text: Vec<u8>,
}

impl BlockWriter {
    /// Numbers are written from their lowest bit.
    fn number(&mut self, value: usize, bits: usize) {
        for bit in 0..bits {
            self.bytes.resize(self.bit_count / 8 + 1, 0);
            self.bytes[self.bit_count / 8] |= ((value >> bit & 1) as u8) << (self.bit_count % 8);
            self.bit_count += 1;
        }
    }

    /// Huffman codes are written from their highest bit.
    fn code(&mut self, code: usize, bits: usize) {
        self.number(code.reverse_bits() >> (usize::BITS as usize - bits), bits);
    }

    fn fixed_symbol(&mut self, symbol: usize) {
        match symbol {
            0..144 => self.code(0x30 + symbol, 8),
            144..256 => self.code(0x190 + symbol - 144, 9),
            256..280 => self.code(symbol - 256, 7),
            _ => self.code(0xc0 + symbol - 280, 8),
        }
    }

    fn stored(&mut self, text: &[u8]) {
        self.number(0, 3);
        self.bit_count = self.bit_count.next_multiple_of(8);
        self.number(text.len(), 16);
        self.number(!text.len(), 16);
        text.iter().for_each(|&byte| self.number(byte.into(), 8));
        self.text.extend(text);
    }

    fn fixed(&mut self, rng: &mut SmallRng, len: usize, is_last: bool) {
        self.number(0b10 | usize::from(is_last), 3);
        let end = self.text.len() + len;
        while self.text.len() < end {
            if rng.random_bool(0.5) {
                let byte = rng.random();
                self.text.push(byte);
                self.fixed_symbol(byte.into());
            } else {
                let len = if rng.random_bool(0.05) { 258 } else { rng.random_range(3..=10) };
                let near = 1 + length(rng, WINDOW_LEN);
                self.fixed_match(len, pick(rng, &[near, near, WINDOW_LEN]));
            }
        }
        self.fixed_symbol(256);
    }

    /// `len` is from 3 to 10, or 258, whose symbols have no extra bits.
    fn fixed_match(&mut self, len: usize, distance: usize) {
        let distance = distance.min(WINDOW_LEN).min(self.text.len());
        self.fixed_symbol(if len == 258 { 285 } else { 254 + len });
        let extra_bits = (distance - 1).max(2).ilog2() as usize - 1;
        self.code(2 * extra_bits + ((distance - 1) >> extra_bits), 5);
        self.number(distance - 1, extra_bits);
        repeat(&mut self.text, distance, len);
    }
}

pub fn member(stream: &[u8], text: &[u8]) -> Vec<u8> {
    let trailer = [libdeflater::crc32(text), text.len() as u32].map(u32::to_le_bytes);
    [b"\x1f\x8b\x08\0\0\0\0\0\0\xff", stream, trailer.as_flattened()].concat()
}

pub fn bgzf_block(stream: &[u8], text: &[u8]) -> Vec<u8> {
    let mut block = member(stream, text);
    let last_offset = u16::try_from(block.len() + 7).unwrap();
    block[3] = 4;
    block.splice(10..10, [&b"\x06\0BC\x02\0"[..], &last_offset.to_le_bytes()].concat());
    block
}
