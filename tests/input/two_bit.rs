//! 2bit gives the results of the same sequences in FASTA, or a message.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering::Relaxed},
};

use crate::common::{
    Folder,
    formats::{Record, TwoBit, fasta},
    generate::{for_seeds, pick},
    gzip, in_memory,
    records::records,
    rows, split_at,
};
use gcsweep::{Event, Input, Scan, Search};
use rand::Rng;

fn sample() -> Vec<Record> {
    [("one", "GGccNNATGC"), ("none", ""), ("two", "ATnGC")]
        .map(|(a, b)| (a.into(), b.into()))
        .into()
}

fn scan() -> Scan {
    Scan::new(Search::windows(7, 7).unwrap()).threads(1)
}

/// The results from a plain file and from a stream.
fn both_ways(scan: &Scan, bytes: &[u8]) -> [Result<Vec<crate::common::Row>, String>; 2] {
    let folder = Folder::with(&[("in", bytes)]);
    [Input::path(folder.path("in")), in_memory(bytes)].map(|input| rows(scan, input))
}

#[test]
fn files_pipes_and_parts_equal_fasta_in_each_version_and_byte_order() {
    for_seeds(150, |rng| {
        let most = if rng.random_ratio(1, 25) { 700_000 } else { pick(rng, &[9, 300, 40_000]) };
        let records = records(rng, most);
        let mut scan = scan().mask_lowercase(rng.random());
        for _ in 0..pick(rng, &[0, 0, 1, 6]) {
            let (name, letters) = &records[rng.random_range(0..records.len())];
            let start = rng.random_range(1..=letters.len());
            let end = letters.len().min(start + pick(rng, &[0, 2, 200, most]));
            scan = scan.only(format!("{name}:{start}-{end}").parse().unwrap());
        }
        let expected = rows(&scan, in_memory(fasta(&records).as_bytes())).unwrap();
        let form =
            TwoBit { version: pick(rng, &[0, 1]), big_endian: rng.random(), reversed: false };
        let bytes = form.write(&records);
        let folder =
            Folder::with(&[("in", &TwoBit { reversed: rng.random(), ..form }.write(&records))]);
        let edge = rng.random_range(0..bytes.len());
        for input in
            [Input::path(folder.path("in")), split_at(&bytes, edge), in_memory(&gzip(&bytes))]
        {
            assert!(rows(&scan, input).unwrap() == expected, "{form:?}");
        }
    });
}

#[test]
fn a_file_written_out_by_hand_is_read() {
    let bytes = b"\x1a\x41\x27\x43\0\0\0\0\0\0\0\x01\0\0\0\0\x01a\0\0\0\x16\0\0\0\x06\
                  \0\0\0\x01\0\0\0\x04\0\0\0\x01\0\0\0\x01\0\0\0\0\0\0\0\x01\0\0\0\0\x1b\x30";
    let scan = Scan::new(Search::windows(1, 1).unwrap()).mask_lowercase(true);
    assert_eq!(rows(&scan, in_memory(bytes)), rows(&scan, in_memory(b">a\ntCAGNG\n")));
}

#[test]
fn a_file_cut_anywhere_is_refused_even_if_only_a_part_is_wanted() {
    let bytes = TwoBit::default().write(&sample());
    for scan in [scan(), scan().only("one:1-2".parse().unwrap())] {
        for len in 4..bytes.len() {
            for result in both_ways(&scan, &bytes[..len]) {
                let message = result.unwrap_err();
                assert!(message.contains("in: the 2bit data is cut short"), "{len}: {message}");
            }
        }
    }
}

#[test]
fn a_file_whose_later_records_are_zeros_is_refused() {
    let records = ["a", "b"].map(|name| (name.to_owned(), "GATC".repeat(20)));
    let whole = TwoBit::default().write(&records);
    // The last record's bases are its last 20 bytes, and zeros among those are T.
    for kept in 28..=whole.len() - 36 {
        let mut bytes = whole.clone();
        bytes[kept..].fill(0);
        for result in both_ways(&scan(), &bytes) {
            assert!(result.unwrap_err().contains("the 2bit file is damaged"), "{kept}");
        }
    }
}

#[test]
fn no_count_or_offset_is_believed() {
    let whole = TwoBit::default().write(&sample());
    // The version, the count, an offset; then the first record's length, N blocks and mask blocks.
    for at in [4, 8, 20, 41, 45, 49, 53, 57, 61, 65] {
        for value in [u32::MAX, 1 << 28, 3000] {
            let mut bytes = whole.clone();
            bytes[at..at + 4].copy_from_slice(&value.to_le_bytes());
            for result in both_ways(&scan().mask_lowercase(true), &bytes) {
                let message = result.unwrap_err();
                assert!(message.contains("2bit"), "{at}: {message}");
            }
        }
    }
    assert_eq!(both_ways(&scan(), &[&whole[..], b"\0\0\n"].concat()), both_ways(&scan(), &whole));
    for result in both_ways(&scan(), &whole.repeat(2)) {
        assert!(result.unwrap_err().contains("another was joined"));
    }
    let [file, stream] =
        both_ways(&scan(), &TwoBit { reversed: true, ..TwoBit::default() }.write(&sample()));
    assert!(file.is_ok() && stream.unwrap_err().contains("as a plain file"));
}

#[test]
fn a_part_of_a_plain_file_is_sought() {
    let records = ["a", "b"].map(|name| (name.to_owned(), "GATC".repeat(1 << 19)));
    let bytes = TwoBit::default().write(&records);
    let folder = Folder::with(&[("in", &bytes)]);
    let read = Arc::new(AtomicU64::new(0));
    let total = Arc::clone(&read);
    let scan = scan().observe(move |event| {
        if let Event::Read(bytes) = event {
            total.fetch_add(bytes, Relaxed);
        }
    });
    let part = scan.clone().only("b:2,000,001-2,000,002".parse().unwrap());
    let found = rows(&part, Input::path(folder.path("in"))).unwrap();
    assert_eq!(found, [("b".into(), [2_000_000, 2_000_002, 1, 1])]);
    assert!(read.swap(0, Relaxed) < bytes.len() as u64 / 3);
    rows(&scan, Input::path(folder.path("in"))).unwrap();
    assert_eq!(read.load(Relaxed), bytes.len() as u64);
}
