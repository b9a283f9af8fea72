//! Collections of files, which are inflated whole and several at once, give what streams give.

use std::{
    io::{self, Write},
    sync::{Arc, Mutex},
};

use crate::common::{
    Folder, Row, bgzf,
    formats::{self, TwoBit},
    generate::{for_seeds, pick},
    gzip,
    records::records,
};
use gcsweep::{Event, Input, Scan, ScanError, Search};
use rand::{Rng, rngs::SmallRng};

struct Outcome {
    rows: Vec<Row>,
    warnings: Vec<String>,
    /// The bytes that were reported as read, or the error.
    end: Result<u64, String>,
}

fn outcome(inputs: Vec<Input>, threads: usize) -> Outcome {
    let events = Arc::new(Mutex::new((0, Vec::new())));
    let seen = Arc::clone(&events);
    let scan = Scan::new(Search::windows(997, 997).unwrap()).threads(threads);
    let scan = scan.observe(move |event| match event {
        Event::Read(bytes) => seen.lock().unwrap().0 += bytes,
        Event::Warning(text) => seen.lock().unwrap().1.push(text.to_owned()),
        _ => {}
    });
    let mut rows = Vec::new();
    let scanned = scan.run(inputs, |record| {
        let counts = record.regions().map(|r| [r.start, r.end, r.gc_count, r.at_count]);
        rows.extend(counts.map(|counts| (record.name().to_owned(), counts)));
        Ok::<_, ScanError>(())
    });
    let (bytes, warnings) = events.lock().unwrap().clone();
    let end = scanned.map(|()| bytes).map_err(|error| error.to_string());
    Outcome { rows, warnings, end }
}

/// Asserts that the files give the same at any thread count as streams do, and returns that.
fn same_as_streams(files: &[Vec<u8>]) -> Outcome {
    let folder = Folder::with(&[]);
    let path = |index: usize| folder.path(&index.to_string());
    let stream = |(index, bytes): (usize, &Vec<u8>)| {
        folder.write(&index.to_string(), bytes);
        Input::reader(path(index).display().to_string(), io::Cursor::new(bytes.clone()))
    };
    let expected = outcome(files.iter().enumerate().map(stream).collect(), 1);
    for threads in [1, 2, 8] {
        let found = outcome((0..files.len()).map(path).map(Input::path).collect(), threads);
        assert_eq!((&found.end, &found.warnings), (&expected.end, &expected.warnings));
        assert!(found.rows == expected.rows, "{threads} threads");
    }
    expected
}

/// A valid file, usually in simple gzip. Its names repeat those of other files.
fn valid_file(rng: &mut SmallRng) -> Vec<u8> {
    let longest = pick(rng, &[50, 3000, 200_000]);
    let records = records(rng, longest);
    let text = match rng.random_range(0..10) {
        0 => Vec::new(),
        1 => formats::genbank(&records).into_bytes(),
        2 => TwoBit::default().write(&records),
        3 => format!("My title\n>\nGC\n{}", formats::fasta(&records)).into_bytes(),
        4 => b"@r\nGGCCAT\n+\nIIIIII\n".repeat(longest / 20),
        _ => formats::fasta(&records).into_bytes(),
    };
    match rng.random_range(0..12) {
        0 => text,
        1 => bgzf(&text),
        2 => gzip(&gzip(&text)),
        3 => text.chunks(text.len() / 2 + 1).flat_map(gzip).collect(),
        4 => [gzip(&text), vec![0; 4]].concat(),
        _ => gzip(&text),
    }
}

#[test]
fn rows_warnings_and_the_first_error_are_those_of_streams() {
    let mut failures = 0;
    for_seeds(60, |rng| {
        let mut files: Vec<_> = (0..rng.random_range(1..25)).map(|_| valid_file(rng)).collect();
        for _ in 0..pick(rng, &[0, 0, 1, 3]) {
            let index = rng.random_range(0..files.len());
            let file = &mut files[index];
            let at = rng.random_range(0..=file.len());
            match rng.random_range(0..4) {
                0 => file.truncate(at),
                1 => file.iter_mut().skip(at).take(8).for_each(|byte| *byte ^= 0x55),
                2 => file.extend(b"stray"),
                _ => *file = gzip(b">a\nACGT\n>protein\nMKVL\n"),
            }
        }
        failures += usize::from(same_as_streams(&files).end.is_err());
    });
    assert!((10..50).contains(&failures), "{failures}");
}

#[test]
fn a_file_that_is_two_copies_of_one_member_is_read_whole() {
    assert_eq!(same_as_streams(&vec![gzip(b">a\nGC\n").repeat(2); 2]).rows.len(), 4);
}

#[test]
fn any_changed_byte_of_a_small_gzip_file_is_treated_as_in_a_stream() {
    let mut encoder = flate2::GzBuilder::new().filename("a").write(Vec::new(), Default::default());
    encoder.write_all(b">a\nGGCCGGCCATATATATGGCC\n").unwrap();
    let whole = encoder.finish().unwrap();
    for at in 0..whole.len() {
        for bit in [1, 2, 4, 128] {
            let mut changed = whole.clone();
            changed[at] ^= bit;
            same_as_streams(&[whole.clone(), changed]);
        }
    }
}

#[test]
fn the_rows_before_a_late_error_do_not_depend_on_the_threads() {
    let genome = gzip(format!(">a\n{}\n", "GGCAT".repeat(199_400)).as_bytes());
    let cut_gff = "##gff-version 3\n##sequence-region c 1 9\n>b\nGC\n>c\nGC\n>d\nGC\n>e\n";
    for (faulty, its_rows) in [(">b\nGC\n>c\nG!", 1), (cut_gff, 1), ("nonsense", 0)] {
        let files = [vec![genome.clone(); 11], vec![faulty.into(), genome.clone()]].concat();
        let found = same_as_streams(&files);
        assert!(found.end.is_err());
        assert_eq!(found.rows.len(), 11_000 + its_rows);
    }
}

#[cfg(unix)]
#[test]
fn named_pipes_may_stand_among_the_files() {
    let folder = Folder::with(&[]);
    for name in ["a", "b", "c", "d"] {
        folder.write(name, &gzip(format!(">{name}\nGC\n").as_bytes()));
    }
    folder.shell("mkfifo first second").ok();
    for threads in [1, 2, 8] {
        // One writer fills both pipes in turn, so the second cannot be opened ahead of the first.
        let writer = "(cat b > first; cat c > second)";
        let reader = format!("gcsweep windows -t{threads} a first second d");
        assert_eq!(folder.shell(&format!("{writer} & {reader} | cut -f1")).ok(), "a\nb\nc\nd\n");
    }
}

#[cfg(unix)]
#[test]
fn few_files_are_open_at_once() {
    let folder = Folder::with(&[]);
    for number in 0..1000 {
        folder.write(&format!("{number}.gz"), &gzip(format!(">r{number}\nGC\n").as_bytes()));
    }
    let ran = folder.shell("ulimit -n 64; gcsweep windows -t64 *.gz");
    assert_eq!(ran.ok().lines().count(), 1000);
}
