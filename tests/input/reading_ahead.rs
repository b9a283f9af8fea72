//! Large inputs, which several threads read, give the rows and the messages that one thread does.

use std::{
    io::{self, Read},
    sync::{Arc, Mutex, mpsc},
    time::Duration,
};

use crate::common::{
    Folder, Row, bgzf,
    compress::COMPRESSIONS,
    generate::{for_seeds, pick},
    gzip, in_memory, rows,
};
use gcsweep::{Event, Input, Scan, ScanError, Search};
use rand::{Rng, rngs::SmallRng};

/// The rows or the error, and the warnings, all without the input's name.
type Outcome = (Result<Vec<Row>, String>, Vec<String>);

/// Also checks that a scan which succeeds reports `size` bytes read.
fn outcome(input: Input, size: usize, threads: usize) -> Outcome {
    let nameless = |message: &str| message.split_once(": ").unwrap().1.to_owned();
    let events = Arc::new(Mutex::new((0, Vec::new())));
    let seen = Arc::clone(&events);
    let scan = Scan::new(Search::windows(101, 101).unwrap()).threads(threads);
    let scan = scan.observe(move |event| match event {
        Event::Read(bytes) => seen.lock().unwrap().0 += bytes,
        Event::Warning(text) => seen.lock().unwrap().1.push(nameless(text)),
        _ => {}
    });
    let found = rows(&scan, input).map_err(|message| nameless(&message));
    let (bytes, warnings) = events.lock().unwrap().clone();
    assert!(found.is_err() || bytes == size as u64, "{bytes} of {size} bytes reported");
    (found, warnings)
}

/// What a file of `bytes` gives, which must be the same at 1, 2 and 8 threads.
fn from_file(bytes: &[u8]) -> Outcome {
    let folder = Folder::with(&[("in", bytes)]);
    let [one, two, eight] =
        [1, 2, 8].map(|threads| outcome(Input::path(folder.path("in")), bytes.len(), threads));
    assert_eq!([one.0.as_ref().err(); 2], [two.0.as_ref().err(), eight.0.as_ref().err()]);
    assert!(one == two && one == eight);
    one
}

/// Gives a line at a time, so that no record is whole and all are read line by line.
struct Drip(io::Cursor<Vec<u8>>);

impl Read for Drip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let rest = &self.0.get_ref()[self.0.position() as usize..];
        let line = memchr::memchr(b'\n', rest).map_or(rest.len(), |end| end + 1).min(buffer.len());
        self.0.read(&mut buffer[..line])
    }
}

/// About `size` bytes of four-line records, in one of the usual layouts.
fn reads(rng: &mut SmallRng, size: usize) -> Vec<u8> {
    let end = pick(rng, &["\n", "\n", "\r\n"]);
    let repeats = rng.random_bool(0.3);
    let longest = pick(rng, &[40, 400, 400, 300_000]);
    let tags = pick(rng, &["", " 1:N:0", "\t\u{e9}"]);
    let letters = pick(rng, &[&b"ACGT"[..], b"ACGTACGTACGTacgtN"]);
    let [bases, qualities] = [letters, b"@+I#!~"].map(|letters| {
        String::from_iter((0..longest + 999).map(|_| char::from(pick(rng, letters))))
    });
    let mut text = String::new();
    while text.len() < size {
        let header = format!("r{}{tags}", text.len());
        let start = rng.random_range(0..999);
        let part = start..start + rng.random_range(0..longest);
        let bases = &bases[part.clone()];
        let quality = &qualities[part];
        let again = if repeats { &header } else { "" };
        text += &format!("@{header}{end}{bases}{end}+{again}{end}{quality}{end}");
    }
    text.into()
}

#[test]
fn fastq_equals_the_line_by_line_reader() {
    let unusual: [&[u8]; 9] = [
        b"\n",
        b"# note\n",
        b"@\nGG\n+\nII\n",
        b"@\x1b\x7f\nGG\n+\nII\n",
        b"@caf\xe9\nGG\n+\nII\n",
        b"@caf\xc3\xa9\nGG\n+\nII\n",
        b"@a\xc2\xa0b\nGG\n+\nII\n",
        b"@c\rGG\r+\rII\r",
        // Its quality reads as a record.
        b"@w\nGGGGGGGGGGGG\n+\n@x\nGC\n+\nII\nIIIII\n",
    ];
    let mut refused = 0;
    for_seeds(30, |rng| {
        let mut text = Vec::new();
        for _ in 0..rng.random_range(1..4) {
            let size = pick(rng, &[100, 131_000, 700_000, 700_000, 700_000, 5_000_000]);
            text.extend(reads(rng, size));
            let copies = pick(rng, &[0, 1, 1, 10_000]);
            text.extend(pick(rng, &unusual).repeat(copies));
        }
        let at = rng.random_range(text.len() / 2..text.len());
        match rng.random_range(0..5) {
            0 => text.truncate(at),
            1 => text[at] = pick(rng, b"\0\n\r \x7f\xffE"),
            _ => {}
        }
        let by_line = Input::reader("in", Drip(io::Cursor::new(text.clone())));
        let expected = outcome(by_line, text.len(), 1);
        refused += usize::from(expected.0.is_err());
        assert!(from_file(&text) == expected, "{:?}", expected.0.err());
    });
    assert!(refused >= 5);
}

#[test]
fn any_byte_anywhere_in_a_read_equals_the_line_by_line_reader() {
    let [bases, quality] = ["GATTACA", "IIIIIII"].map(|unit| unit.repeat(3));
    let lead = format!("@lead\n{}\n+\n{}\n", bases.repeat(300), quality.repeat(300));
    let last = format!("@last\n{}\n+\n{}\n", bases.repeat(4), quality.repeat(4));
    for again in ["", "a_long_name"] {
        let record = format!("@a_long_name x\n{bases}\n+{again}\n{quality}\n");
        for at in 0..record.len() {
            for byte in *b"\0\t\n\x0c\r !+@N~\x7f\x80\xff" {
                let mut text = [&lead[..], &lead, &record, &last].concat().into_bytes();
                text[2 * lead.len() + at] = byte;
                let by_line = Input::reader("in", Drip(io::Cursor::new(text.clone())));
                let [whole, by_line] =
                    [in_memory(&text), by_line].map(|input| outcome(input, text.len(), 1));
                assert!(whole == by_line, "{byte} at {at}");
            }
        }
    }
}

#[test]
fn short_fasta_records_equal_those_read_one_at_a_time() {
    let headers = ["", " x", "\tx > y", "\u{e9}", "\x7f", "\x0cx", "\rGG", "\n;note", "\n1 G"];
    for_seeds(60, |rng| {
        let end = pick(rng, &["\n", "\r\n"]);
        let mut text = String::new();
        for _ in 0..pick(rng, &[30, 3000]) {
            let rest =
                if rng.random_bool(0.01) { pick(rng, &headers) } else { pick(rng, &headers[..3]) };
            text += &format!(">r{}{rest}{end}", rng.random_range(0..100_000));
            for _ in 0..rng.random_range(0..3) {
                text.extend((0..rng.random_range(0..90)).map(|_| pick(rng, &['A', 'G', 'c', 'N'])));
                text += end;
            }
        }
        text += pick(rng, &["", ">\nG\n>z", ">z\nG>z\n>y\n", ">z \0\n>y\n"]);
        let by_line = Input::reader("in", Drip(io::Cursor::new(text.clone().into())));
        assert!(
            outcome(in_memory(text.as_bytes()), text.len(), 1) == outcome(by_line, text.len(), 1)
        );
    });
}

#[test]
fn compressed_files_equal_their_text_and_are_refused_when_cut_or_damaged() {
    let mut kinds = [0, 1, 2, 3, 4, 0, 1, 1].into_iter().cycle();
    for_seeds(8, |rng| {
        let kind = kinds.next().unwrap();
        let (name, compress) = COMPRESSIONS[kind];
        // bzip2 and xz are slow.
        let text = reads(rng, if matches!(kind, 2 | 3) { 600_000 } else { 3_000_000 });
        let (first, second) = text.split_at(text.len() / 3);
        let whole = [compress(first), compress(second)].concat();
        let expected = from_file(&text);
        assert!(expected.0.is_ok() && from_file(&whole) == expected, "{name}");
        assert!(outcome(in_memory(&whole), whole.len(), 2) == expected, "{name}");

        let at = rng.random_range(whole.len() / 2..whole.len());
        let message = from_file(&whole[..at]).0.unwrap_err();
        assert!(message.contains(&format!("the {name} data is cut short")), "{message}");
        let mut damaged = whole;
        damaged[at..].iter_mut().take(20).for_each(|byte| *byte ^= 0x55);
        let message = from_file(&damaged).0.unwrap_err();
        assert!(message.contains(&format!("the {name} data is")), "{message}");
    });
}

#[test]
fn bgzf_with_any_field_damaged_is_read_as_gzip_would_be() {
    let line = ">a\nGGCCATNNGCGCATATGGGC\n";
    let text = line.repeat(3);
    let marked = bgzf(line.as_bytes());
    let (block, marker) = marked.split_at(marked.len() - 28);
    let whole = [block, block, block, marker].concat();
    let expected = from_file(text.as_bytes());
    for at in block.len()..2 * block.len() {
        let mut damaged = whole.clone();
        damaged[at] ^= 0x04;
        let mut decoder = flate2::read::MultiGzDecoder::new(&damaged[..]);
        // Without its mark, a block looks like another file that was joined to a cut one.
        let is_marked = !(12..16).contains(&(at - block.len()));
        match from_file(&damaged) {
            found if is_marked && decoder.read_to_end(&mut Vec::new()).is_ok() => {
                assert_eq!(found, expected)
            }
            (found, _) => assert!(found.unwrap_err().contains("the gzip data is c"), "{at}"),
        }
    }
    let mixed = [block, marker, &gzip(line.as_bytes()), block, marker].concat();
    assert_eq!(from_file(&mixed), expected);
    assert!(from_file(&[block, block].concat()).0.unwrap_err().contains("no BGZF end marker"));
}

/// Has nothing more to give until it is told that a record was visited.
struct Stall(mpsc::Receiver<()>);

impl Read for Stall {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        let told = self.0.recv_timeout(Duration::from_secs(120));
        told.map(|()| 0).map_err(|_| io::Error::other("records were held back"))
    }
}

#[test]
fn a_pipe_that_stalls_holds_back_no_full_batch_and_loses_nothing() {
    let read = format!("@r\n{}\n+\n{}\n", "GATC".repeat(250), "I".repeat(1000)).repeat(1000);
    for compress in [<[u8]>::to_vec, gzip, bgzf] {
        let part = compress(read.as_bytes());
        let (tell, told) = mpsc::channel();
        let [before, after] = [part.repeat(12), part].map(io::Cursor::new);
        let input = Input::reader("in", before.chain(Stall(told)).chain(after));
        let mut records = 0;
        let scan = Scan::new(Search::windows(1000, 1000).unwrap()).threads(2);
        let scanned = scan.run([input], |_| {
            records += 1;
            _ = tell.send(());
            Ok::<_, ScanError>(())
        });
        assert_eq!((scanned.map_err(|error| error.to_string()), records), (Ok(()), 13_000));
    }
}
