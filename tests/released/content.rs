//! What a reader gets from an output. Blocks, trees and the report's layout are free to change.

use std::{
    fs::File,
    io::{Cursor, Read},
    path::Path,
};

use bigtools::{BigBedRead, BigWigRead, ChromInfo};
use noodles::{
    bgzf,
    csi::{self, BinningIndex},
    tabix,
};

/// The kind of `bytes`, which were written to `path`, and their data as text.
pub fn content(bytes: &[u8], path: &Path) -> (&'static str, String) {
    match bytes {
        _ if path.extension().is_some_and(|extension| extension == "tbi") => ("tabix", tabix(path)),
        [0x1f, 0x8b, ..] => {
            let mut text = String::new();
            bgzf::io::Reader::new(bytes).read_to_string(&mut text).unwrap();
            ("bgzf", text)
        }
        [0xeb, 0xf2, 0x89, 0x87, ..] => ("bigbed", bigbed(bytes)),
        [0x26, 0xfc, 0x8f, 0x88, ..] => ("bigwig", bigwig(bytes)),
        [b'<', b'!', ..] => ("report", top_rows(str::from_utf8(bytes).unwrap())),
        _ => ("text", String::from_utf8(bytes.into()).unwrap()),
    }
}

fn by_name(sequences: &[ChromInfo]) -> Vec<(String, u32)> {
    let mut sequences: Vec<_> = sequences.iter().map(|s| (s.name.clone(), s.length)).collect();
    sequences.sort();
    sequences
}

fn bigbed(bytes: &[u8]) -> String {
    let mut file = BigBedRead::open(Cursor::new(bytes)).unwrap();
    let mut text = file.autosql().unwrap().unwrap();
    for (name, length) in by_name(file.chroms()) {
        for row in file.get_interval(&name, 0, length).unwrap().map(Result::unwrap) {
            text += &format!("{name} {length} {} {} {}\n", row.start, row.end, row.rest);
        }
    }
    text
}

fn bigwig(bytes: &[u8]) -> String {
    let mut file = BigWigRead::open(Cursor::new(bytes)).unwrap();
    let mut text = String::new();
    for (name, length) in by_name(file.chroms()) {
        for row in file.get_interval(&name, 0, length).unwrap().map(Result::unwrap) {
            text += &format!("{name} {length} {} {} {}\n", row.start, row.end, row.value);
        }
    }
    text
}

/// The rows that the index finds in a few parts of each sequence.
fn tabix(path: &Path) -> String {
    let index = tabix::fs::read(path).unwrap();
    let names = index.header().unwrap().reference_sequence_names().clone();
    let mut reader =
        csi::io::IndexedReader::new(File::open(path.with_extension("")).unwrap(), index);
    let mut text = String::new();
    for name in names {
        for part in ["", ":1000-9000", ":200000-300000"] {
            let locus = format!("{name}{part}").parse().unwrap();
            for row in reader.query(&locus).unwrap() {
                text += &format!("{locus} {}\n", row.unwrap().as_ref());
            }
        }
    }
    text
}

/// The rank, locus, length and GC in each row of the report's table of top regions.
fn top_rows(page: &str) -> String {
    let section = page.split_once("id=\"top-rows\"").expect("the table of top regions").1;
    let body = section.split_once("<tbody").unwrap().1.split_once("</tbody>").unwrap().0;
    let cells = |row: &str| {
        let texts = row.split('<').filter_map(|tag| Some(tag.split_once('>')?.1.trim()));
        let data = texts.filter(|text| text.contains(|c: char| c.is_ascii_digit()));
        data.take(4).collect::<Vec<_>>().join(" ") + "\n"
    };
    body.split("<tr").skip(1).map(cells).collect()
}
