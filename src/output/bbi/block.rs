//! Rows to compressed blocks, and back.

use std::cell::RefCell;

use libdeflater::{CompressionLvl, Compressor};

use super::{Items, Kind, items::Row, put};

/// The most rows or summaries in a block.
pub(super) const ROWS: usize = 1024;
const LEVEL: i32 = 1;

/// The layouts of a bigWig block. Its rows hold a start, an end and a value; a start and a value;
/// or only a value.
const BED_GRAPH: u8 = 1;
const VARIABLE_STEP: u8 = 2;
const FIXED_STEP: u8 = 3;

/// From one place to another, each a sequence's number and a position in it.
#[derive(Clone, Copy, Default)]
pub(super) struct Bounds {
    pub start: (u32, u32),
    pub end: (u32, u32),
}

impl Bounds {
    pub fn join(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn put(self, bytes: &mut Vec<u8>) {
        put!(bytes, self.start.0, self.start.1, self.end.0, self.end.1);
    }
}

pub(super) struct Block {
    pub bounds: Bounds,
    pub compressed: Vec<u8>,
    pub plain_size: usize,
}

impl Block {
    pub fn new(bounds: Bounds, plain: &[u8]) -> Self {
        thread_local! {
            static COMPRESSOR: RefCell<Compressor> =
                Compressor::new(CompressionLvl::new(LEVEL).expect("a valid level")).into();
        }
        COMPRESSOR.with_borrow_mut(|compressor| {
            let mut compressed = vec![0; compressor.zlib_compress_bound(plain.len())];
            let size = compressor.zlib_compress(plain, &mut compressed).expect("within the bound");
            compressed.truncate(size);
            Self { bounds, compressed, plain_size: plain.len() }
        })
    }
}

/// A block of `items`, of which there is at least one.
pub(super) fn encode(kind: Kind, sequence: u32, items: &Items) -> Block {
    let rows = items.rows();
    let (start, end) = (rows[0].start, rows.iter().fold(0, |end, row| row.end.max(end)));
    let mut bytes = Vec::with_capacity(24 + 12 * rows.len());
    if let Kind::Bed { .. } = kind {
        for (index, row) in rows.iter().enumerate() {
            put!(bytes, sequence, row.start, row.end);
            bytes.extend_from_slice(items.rest(index));
            bytes.push(0);
        }
    } else {
        let span = rows[0].end - start;
        let (layout, step, span) = match rows.iter().all(|row| row.end - row.start == span) {
            true if end - start == span * rows.len() as u32 => (FIXED_STEP, span, span),
            true => (VARIABLE_STEP, 0, span),
            false => (BED_GRAPH, 0, 0),
        };
        put!(bytes, sequence, start, end, step, span, layout, 0_u8, rows.len() as u16);
        match layout {
            FIXED_STEP => bytes.extend(rows.iter().flat_map(|row| row.value.to_le_bytes())),
            VARIABLE_STEP => rows.iter().for_each(|row| put!(bytes, row.start, row.value)),
            _ => rows.iter().for_each(|row| put!(bytes, row.start, row.end, row.value)),
        }
    }
    Block::new(Bounds { start: (sequence, start), end: (sequence, end) }, &bytes)
}

/// Puts the rows of an inflated block in `rows`, and returns the number of their sequence.
pub(super) fn decode(kind: Kind, mut bytes: &[u8], rows: &mut Vec<Row>) -> Option<u32> {
    let word = u32::from_le_bytes;
    let sequence = word(*bytes.first_chunk()?);
    rows.clear();
    if let Kind::Bed { .. } = kind {
        while let Some(&[_, start, end]) = bytes.as_chunks().0.first_chunk() {
            rows.push(Row { start: word(start), end: word(end), value: 1.0 });
            bytes = &bytes[13 + memchr::memchr(0, &bytes[12..])?..];
        }
        return Some(sequence);
    }
    let (&[_, first, _, _, span, [layout, _, _, _]], words) =
        bytes.as_chunks().0.split_first_chunk()?;
    let (first, span) = (word(first), word(span));
    let row = |start, end, value| Row { start, end, value: f32::from_le_bytes(value) };
    let spanning = |start, value| row(start, start + span, value);
    match layout {
        FIXED_STEP => {
            rows.extend(words.iter().zip(0..).map(|(&v, i)| spanning(first + i * span, v)))
        }
        VARIABLE_STEP => {
            rows.extend(words.as_chunks().0.iter().map(|&[s, v]| spanning(word(s), v)))
        }
        _ => rows.extend(words.as_chunks().0.iter().map(|&[s, e, v]| row(word(s), word(e), v))),
    }
    Some(sequence)
}
