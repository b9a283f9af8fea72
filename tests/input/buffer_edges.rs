//! The readers against plain ones, with awkward bytes at every place around a buffer's edge.

use crate::common::{
    Folder,
    generate::{for_seeds, pick},
    in_memory,
    plain_fasta::{self, Read, class, scanned},
    split_at, test_data,
};
use gcsweep::Input;
use rand::Rng;

const AWKWARD: [&[u8]; 22] = [
    b"\n",
    b"\r\n",
    b"\r",
    b"\r\r\n\n",
    b"\n>next one\r\n",
    b"\r> spaced\r",
    b"\n\xef\xbb\xbf>joined\n",
    b"\n  >indented\n",
    b"\n>\n",
    b"\n>caf\xe9 \x01\n",
    b"\n;a > comment\n",
    b"\r\n# another\r\n",
    b"\n  61 ",
    b" \t ",
    b"NNNN",
    b"gcgc",
    b">",
    b"\0",
    b"E",
    b"7",
    b"\xef\xbb",
    b"\n>a\n12\n>b\n",
];

#[test]
fn awkward_bytes_at_every_place_around_a_short_read() {
    let lead = plain_fasta::lead();
    for awkward in AWKWARD {
        // What follows is wrong in the second case, so that the line count is checked too.
        for tail in ["GGA\nTC", "GGA\nTC\n!"] {
            let text = [&lead, &b"CCAT"[..], awkward, tail.as_bytes()].concat();
            let expected = plain_fasta::read(&text, false);
            for edge in lead.len()..=text.len() {
                assert_eq!(
                    scanned(split_at(&text, edge), false, 1),
                    expected,
                    "{awkward:?} at {edge}"
                );
            }
        }
    }
}

#[test]
fn awkward_bytes_at_every_place_around_the_end_of_a_full_buffer() {
    for awkward in AWKWARD {
        for before in (128 << 10) - awkward.len() - 1..=(128 << 10) + 1 {
            let text = [b">a\n", &b"N".repeat(before - 4)[..], b"G", awkward, b"GGA\nTC"].concat();
            assert_eq!(
                scanned(in_memory(&text), false, 1),
                plain_fasta::read(&text, false),
                "{awkward:?} at {before}"
            );
        }
    }
}

#[test]
fn random_fasta_equals_the_plain_reader() {
    for_seeds(3000, |rng| {
        let mut text = plain_fasta::lead();
        for _ in 0..rng.random_range(0..10) {
            text.extend(
                (0..pick(rng, &[0, 3, 60, 64, 130])).map(|_| pick(rng, b"ACGTACGTACGTacgtN")),
            );
            let choices = if rng.random_bool(0.9) { &AWKWARD[..16] } else { &AWKWARD };
            text.extend(pick(rng, choices));
        }
        let edge = rng.random_range(1024..=text.len());
        let mask = rng.random();
        assert_eq!(scanned(split_at(&text, edge), mask, 1), plain_fasta::read(&text, mask));
    });
}

#[test]
fn a_long_file_read_on_several_threads_equals_the_plain_reader() {
    // Threads take over 1 MiB slices after the first 1 MiB and a buffer of a record.
    let slice_edge = |slice: usize| (slice << 20) + (128 << 10);
    for_seeds(12, |rng| {
        let line_end = pick(rng, &["\n", "\r\n"]);
        let lines: Vec<Vec<u8>> = [&b"ACGT"[..], b"GCgcN", b"N"]
            .map(|bases| (0..61).map(|_| pick(rng, bases)).chain(line_end.bytes()).collect())
            .into();
        let mut text = b">long\n".to_vec();
        let slice = pick(rng, &[1, 2, 3, 17]);
        while text.len() < slice_edge(slice + 2) {
            text.extend(pick(rng, &lines).repeat(rng.random_range(1..300)));
        }
        let awkward = pick(rng, &AWKWARD);
        let at = slice_edge(slice) + 1 - rng.random_range(0..awkward.len() + 2);
        text.splice(at..at, awkward.iter().copied());
        text.extend(pick(rng, &["", "\n!"]).bytes());

        let folder = Folder::with(&[("long.fa", &text)]);
        let found = scanned(Input::path(folder.path("long.fa")), false, pick(rng, &[2, 2, 8]));
        assert!(found == plain_fasta::read(&text, false), "{awkward:?} at {at}");
    });
}

#[test]
fn fastq_reads_the_same_wherever_the_buffer_ends() {
    // Whole records are taken at once, and the one that the edge cuts goes line by line.
    let lead = ["@lead\n", &"A".repeat(600), "\n+\n", &"I".repeat(600), "\n"].concat();
    let pieces = [
        "@a\nGATC\n+\n@+II\n",
        "@b x\r\nGN\r\n+b x\r\n+@\r\n",
        "@c\rGG\r+\rII\r",
        "@empty\n\n+\n\n",
        "@w\nGA\nTC\n+w\n@I\n+I\n",
        "\n",
        "# note\n",
        "\u{feff}",
        "@t\nGA \n+ \nII\t\n",
        "@s\nG A\n+\nIII\n",
        "@d\nGA\n+e\nII\n",
        "@q\nGA\n+\nI\n",
        "@p\nGE\n+\nII\n",
        "@z\nGA\n+\nI\0\n",
        "@r\nG\rA\n+\nIII\n",
        "@h\rx\nGA\n+\nII\n",
        "@",
        "+\n",
    ];
    for_seeds(150, |rng| {
        let valid = rng.random_bool(0.5);
        let body: String =
            (0..4).map(|_| pick(rng, if valid { &pieces[..9] } else { &pieces })).collect();
        let text = [lead.as_bytes(), body.as_bytes()].concat();
        let whole = scanned(in_memory(&text), false, 1);
        assert!(whole.is_ok() || !valid, "{body:?}");
        for edge in lead.len() - 1..text.len() {
            assert_eq!(scanned(split_at(&text, edge), false, 1), whole, "{body:?} at {edge}");
        }
    });
}

#[test]
fn needletail_reads_the_shipped_files_the_same() {
    for name in ["lambda.fa.gz", "chrX-slice.fa.gz", "contigs.fa", "reads.fq.gz"] {
        let file = std::fs::File::open(test_data(name)).unwrap();
        let mut reader = match name.ends_with(".gz") {
            true => needletail::parse_fastx_reader(flate2::read::MultiGzDecoder::new(file)),
            false => needletail::parse_fastx_reader(file),
        };
        let mut expected: Vec<Read> = Vec::new();
        while let Some(record) = reader.as_mut().unwrap().next() {
            let record = record.unwrap();
            let id = str::from_utf8(record.id()).unwrap().split(' ').next().unwrap();
            expected.push((
                id.into(),
                record.seq().iter().map(|&base| class(base, false).unwrap()).collect(),
            ));
        }
        assert!(!expected.is_empty());
        assert!(scanned(Input::path(test_data(name)), false, 2) == Ok(expected), "{name}");
    }
}
