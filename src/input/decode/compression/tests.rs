//! Holds the reading of gzip to zlib-rs, on text of any bytes.

mod streams;

use std::io::{self, BufRead, Read};

use flate2::read::MultiGzDecoder;
use rand::{Rng, rngs::SmallRng};

use super::{
    checksum::Trailer,
    chunk::CHUNK_SIZE,
    decompress,
    inflate::{Inflater, WINDOW_LEN},
};
use crate::density::tests::generate::{for_seeds, length, pick};
use crate::input::decode::text::{BUFFER_SIZE, TextReader};
use streams::{COMPRESSORS, bgzf_block, member, mixed_blocks, random_stream, random_text, zlib_rs};

/// Gives at most `piece_len` bytes at a time, as a pipe does.
struct Pieces {
    bytes: io::Cursor<Vec<u8>>,
    piece_len: usize,
}

impl Read for Pieces {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        (&mut self.bytes).take(self.piece_len as u64).read(out)
    }
}

/// The text up to the end or the first error, and that error.
fn read(file: &[u8], piece_len: usize) -> (Vec<u8>, Option<String>) {
    let pieces = Pieces { bytes: io::Cursor::new(file.to_vec()), piece_len };
    let mut text = Vec::new();
    let error = match decompress(TextReader::new(Box::new(pieces))) {
        Ok((mut reader, _)) => reader.read_to_end(&mut text).err().map(|it| it.to_string()),
        Err(error) => Some(error.in_file("file").to_string()),
    };
    (text, error)
}

/// The text that zlib-rs gives, and whether it found the file intact.
fn reference(file: &[u8]) -> (Vec<u8>, bool) {
    let mut text = Vec::new();
    let is_intact = MultiGzDecoder::new(file).read_to_end(&mut text).is_ok();
    (text, is_intact)
}

#[test]
fn every_compressor_and_level_gives_the_text_of_zlib_rs() {
    for (name, levels, compress) in COMPRESSORS {
        for_seeds(2, |rng| {
            for level in levels.clone() {
                let text = random_text(rng, 100_000);
                let file = member(&compress(&text, level), &text);
                assert!(reference(&file) == (text.clone(), true), "{name} at level {level}");
                let piece_len = pick(rng, &[300, 5000, usize::MAX]);
                assert!(read(&file, piece_len) == (text, None), "{name} at level {level}");
            }
        });
    }
}

/// Small buffers and steps put their ends inside matches, stored blocks and the first 32 KiB, and
/// small pieces of input put theirs inside codes and the headers of blocks.
#[test]
fn the_input_and_the_output_may_be_divided_anywhere() {
    for_seeds(200, |rng| {
        let mut inflater = Inflater::new(1 + length(rng, 1 << 17));
        let mut buffer_len = WINDOW_LEN + 50 + length(rng, 1 << 17);
        // The second stream must not see the window of the first.
        for _ in 0..2 {
            let most = pick(rng, &[100, 5000, 200_000]);
            let (stream, expected) = random_stream(rng, most);
            let longest_piece = pick(rng, &[1, 8, 300, 100_000]).max(stream.len() / 300);
            let followed = [&stream[..], &[0xff; 20]].concat();
            let mut rest = &followed[..];
            let mut text: Vec<u8> = Vec::new();
            inflater.begin_stream();
            while !inflater.is_done() {
                let piece = &rest[..rng.random_range(0..=longest_piece).min(rest.len())];
                buffer_len += rng.random_range(0..3);
                let mut buffer = vec![rng.random(); buffer_len];
                let mut range = 0..0;
                rest.consume(inflater.inflate(piece, &mut buffer, &mut range).unwrap());
                text.extend(&buffer[range]);
            }
            assert!(text == expected);
            assert_eq!(rest.len(), 20);
        }
    });
}

/// Steps and chunks end at multiples of the window's length.
#[test]
fn a_member_may_end_on_either_side_of_a_full_step_or_chunk() {
    for_seeds(1, |rng| {
        for edge in (1..=30).map(|windows| windows * WINDOW_LEN) {
            for len in edge - 1..=edge + 1 {
                let text: Vec<u8> = random_text(rng, 2000).into_iter().cycle().take(len).collect();
                let file = member(&zlib_rs(&text, 2), &text).repeat(2);
                assert!(read(&file, usize::MAX) == (text.repeat(2), None), "{len}");
            }
        }
    });
}

#[test]
fn an_empty_bgzf_block_may_follow_a_full_chunk() {
    let text = vec![b'A'; 1 << 16];
    let blocks = bgzf_block(&zlib_rs(&text, 6), &text).repeat(CHUNK_SIZE / text.len());
    let file = [blocks, bgzf_block(b"\x03\0", b"")].concat().repeat(2);
    assert!(read(&file, usize::MAX) == (vec![b'A'; 2 * CHUNK_SIZE], None));
}

/// A pipe that has nothing more to give for now.
struct Stalled;

impl Read for Stalled {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        panic!("the reader waited for more input")
    }
}

#[test]
fn all_the_text_that_has_arrived_is_given_without_waiting_for_more() {
    for_seeds(20, |rng| {
        let len = 100 + length(rng, 2 * CHUNK_SIZE);
        let text: Vec<u8> = random_text(rng, 2000).into_iter().cycle().take(len).collect();
        let mut file = member(&streams::unfinished(&text, 2), &text);
        file.truncate(file.len() - size_of::<Trailer>());
        let pipe = io::Cursor::new(file).chain(Stalled);
        let Ok((mut reader, _)) = decompress(TextReader::new(Box::new(pipe))) else { panic!() };
        let mut found = vec![0; len];
        reader.read_exact(&mut found).unwrap();
        assert!(found == text);
    });
}

/// Ordinary members, or BGZF blocks and their end marker.
fn random_file(rng: &mut SmallRng, most: usize) -> (Vec<u8>, Vec<u8>) {
    let is_bgzf = rng.random_bool(0.3);
    let mut file = Vec::new();
    let mut text = Vec::new();
    for _ in 0..rng.random_range(1..=3) {
        let (stream, part) = random_stream(rng, if is_bgzf { most.min(30_000) } else { most });
        file.extend(if is_bgzf { bgzf_block(&stream, &part) } else { member(&stream, &part) });
        text.extend(part);
    }
    file.extend(if is_bgzf { bgzf_block(b"\x03\0", b"") } else { Vec::new() });
    (file, text)
}

#[test]
fn with_one_bit_flipped_a_file_is_refused_or_gives_the_same_text() {
    let mut accepted = 0;
    let mut refused = 0;
    for_seeds(30, |rng| {
        let most = pick(rng, &[20, 200, 100_000]);
        let (file, text) = random_file(rng, most);
        assert!(read(&file, usize::MAX) == (text.clone(), None));
        for _ in 0..100 {
            let mut damaged = file.clone();
            // Without its first two bytes, the file would not be taken for gzip.
            damaged[rng.random_range(2..file.len())] ^= 1 << rng.random_range(0..8);
            let (found, error) = read(&damaged, pick(rng, &[1000, usize::MAX]));
            let Some(error) = error else {
                assert!(found == text && reference(&damaged) == (found, true));
                accepted += 1;
                continue;
            };
            assert!(error.contains("the gzip data is "), "{error}");
            // BGZF's own fields can be wrong in a file that is valid gzip.
            assert!(file[3] == 4 || !reference(&damaged).1, "{error}");
            refused += 1;
        }
    });
    assert!(accepted > 0 && refused > accepted, "{accepted} accepted, {refused} refused");
}

/// The second block's trailer matches the first block's text, so the checksum cannot notice this.
#[test]
fn a_bgzf_block_whose_stated_length_takes_in_its_twin_is_refused() {
    let block = bgzf_block(&zlib_rs(b">a\nGC\n", 6), b">a\nGC\n");
    let mut file = [&block[..], &block, &bgzf_block(b"\x03\0", b"")].concat();
    file[16] += block.len() as u8;
    assert!(read(&file, usize::MAX).1.unwrap().contains("the gzip data is corrupt"));
}

#[test]
fn a_member_that_is_cut_at_any_byte_gives_its_text_so_far_and_then_an_error() {
    for_seeds(10, |rng| {
        let (stream, text) = mixed_blocks(rng, 1000);
        let file = member(&stream, &text);
        for len in 2..file.len() {
            let (found, error) = read(&file[..len], pick(rng, &[50, usize::MAX]));
            assert!(error.unwrap().contains("the gzip data is cut short"));
            // The first few bytes are held back, to see whether they are compressed again.
            let expected = reference(&file[..len]).0;
            assert!(found == expected || (found.is_empty() && expected.len() < 6), "{len}");
        }
    });
}

/// The text that is given before an error decides the line number in its message.
#[test]
fn little_text_is_lost_before_an_invalid_block() {
    for_seeds(10, |rng| {
        let len = rng.random_range(BUFFER_SIZE..3 * CHUNK_SIZE);
        let text: Vec<u8> = random_text(rng, 2000).into_iter().cycle().take(len).collect();
        let invalid_block = [0b111];
        let stream = [&streams::unfinished(&text, 2)[..], &invalid_block].concat();
        let (found, error) = read(&member(&stream, &text), usize::MAX);
        assert!(error.unwrap().contains("the gzip data is corrupt"));
        assert!(text.starts_with(&found) && found.len() + BUFFER_SIZE >= len);
    });
}
