//! A bigBed or bigWig with no data, which bigtools will not write. A pipeline needs a file from
//! every sample, also from one with no regions.

use super::{AUTOSQL, Format};

const HEADER_BYTES: u64 = 64;
const SUMMARY_BYTES: u64 = 40;
const COUNT_BYTES: u64 = 8;
const SEQUENCE_TREE_BYTES: u64 = 36;

pub(super) fn file(format: Format) -> Vec<u8> {
    let (magic, columns, autosql) = match format {
        Format::BigBed => (0x8789_f2eb, 6, format!("{AUTOSQL}\0")),
        _ => (0x888f_fc26, 0, String::new()),
    };
    let autosql_at = if autosql.is_empty() { 0 } else { HEADER_BYTES };
    let summary_at = HEADER_BYTES + autosql.len() as u64;
    let tree_at = summary_at + SUMMARY_BYTES;
    let data_at = tree_at + SEQUENCE_TREE_BYTES;
    let index_at = data_at + COUNT_BYTES;

    // Each field is a value and its width in bytes.
    let encode = |fields: &[(u64, usize)]| -> Vec<u8> {
        fields
            .iter()
            .flat_map(|&(value, width)| value.to_le_bytes().into_iter().take(width))
            .collect()
    };
    let zeros = |count: u64| vec![0; count as usize];
    let empty_leaf = encode(&[(1, 1), (0, 1), (0, 2)]);
    [
        // Version 4, with no zoom levels; then where the parts are; no compression or extension.
        encode(&[(magic, 4), (4, 2), (0, 2), (tree_at, 8), (data_at, 8), (index_at, 8)]),
        encode(&[(columns, 2), (columns, 2), (autosql_at, 8), (summary_at, 8), (0, 4), (0, 8)]),
        autosql.into_bytes(),
        zeros(SUMMARY_BYTES),
        // The tree of sequences: its node size, key size and value size, and no items.
        encode(&[(0x78ca_8c91, 4), (1, 4), (1, 4), (8, 4), (0, 8), (0, 8)]),
        empty_leaf.clone(),
        zeros(COUNT_BYTES),
        // The tree of intervals: its node size, no items, no bounds, and where the data ends.
        encode(&[(0x2468_ace0, 4), (1, 4), (0, 8), (0, 8), (0, 8), (index_at, 8), (1, 4), (0, 4)]),
        empty_leaf,
        // Readers fetch a whole node, used or not.
        zeros(32),
        encode(&[(magic, 4)]),
    ]
    .concat()
}
