//! The inflater accepts exactly the DEFLATE streams that zlib-rs does, and gives the same text from
//! the same bytes, however the input and the output are divided.
#![no_main]

// The inflater is private to the library, whose readers would refuse most of this text.
#[allow(dead_code)]
#[path = "../../src/input/decode/compression/inflate.rs"]
mod inflate;

use std::io::Write;

use flate2::{Compression, Decompress, FlushDecompress, Status, write::DeflateEncoder};
use inflate::{Inflater, WINDOW_LEN};

#[derive(Debug, PartialEq)]
enum Outcome {
    Complete { text: Vec<u8>, used: usize },
    CutShort,
    Corrupt,
}

fn reference(stream: &[u8]) -> Outcome {
    let mut decoder = Decompress::new(false);
    let mut text = Vec::new();
    loop {
        text.reserve(1 << 16);
        let rest = &stream[decoder.total_in() as usize..];
        match decoder.decompress_vec(rest, &mut text, FlushDecompress::None) {
            Ok(Status::StreamEnd) => {
                return Outcome::Complete { text, used: decoder.total_in() as usize };
            }
            Ok(Status::Ok) => {}
            Ok(Status::BufError) => return Outcome::CutShort,
            Err(_) => return Outcome::Corrupt,
        }
    }
}

fn inflated(stream: &[u8], sizes: u8) -> Outcome {
    let piece_len = [61, 1000, 9001, usize::MAX][usize::from(sizes & 3)];
    let room = [5003, 40_000, 70_001, 200_000][usize::from(sizes >> 2 & 3)];
    let mut inflater = Inflater::new([263, 4099, 33_333, 128 << 10][usize::from(sizes >> 4 & 3)]);
    let mut buffers = [vec![1; WINDOW_LEN + room], vec![2; WINDOW_LEN + room]];
    let mut text = Vec::new();
    let mut used = 0;
    while !inflater.is_done() {
        buffers.swap(0, 1);
        let piece = &stream[used..][..piece_len.min(stream.len() - used)];
        let mut range = 0..0;
        let Ok(len) = inflater.inflate(piece, &mut buffers[0], &mut range) else {
            return Outcome::Corrupt;
        };
        if piece.is_empty() && range.is_empty() && !inflater.is_done() {
            return Outcome::CutShort;
        }
        used += len;
        text.extend(&buffers[0][range]);
    }
    Outcome::Complete { text, used }
}

/// A valid stream that is long enough for the inflater's fastest loops. Its text is made of
/// `letters`, and of copies of earlier text.
fn long_stream(letters: &[u8], level: u8) -> Vec<u8> {
    let mut state = letters.iter().fold(1, |state, &letter| state * 31 % 1_000_003 + letter as u64);
    let mut random = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    let len = random(120_000);
    let copy_odds = 1 << random(10);
    let mut text = letters.to_vec();
    while text.len() < len {
        let from = text.len() - 1 - random(text.len()) % (2 << random(16));
        match random(copy_odds) {
            0 => (from..from + random(300)).for_each(|at| text.push(text[at])),
            _ => text.push(letters[random(letters.len())]),
        }
    }
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::new(u32::from(level % 7)));
    encoder.write_all(&text).unwrap();
    encoder.finish().unwrap()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let stream = match *data {
        // Most streams are the fuzzer's own bytes. Repeating them can keep a block going for long
        // enough to reach the faster loops.
        [_, 0..128, ref rest @ ..] => rest.to_vec(),
        [_, 128..240, ref rest @ ..] => rest.repeat(12_000 / (rest.len() + 1) + 1),
        [_, level, count, ref rest @ ..] if rest.len() > usize::from(count) => {
            let (letters, edits) = rest.split_at(usize::from(count) + 1);
            let mut stream = long_stream(letters, level);
            for &[high, low, bits] in edits.as_chunks().0 {
                let at = usize::from(u16::from_be_bytes([high, low])) % stream.len();
                stream[at] ^= bits;
            }
            stream
        }
        _ => return,
    };
    assert!(inflated(&stream, data[0]) == reference(&stream));
});
