//! FASTA and FASTQ, however saved or compressed, give the clean file's result, or a message.

use std::io::{self, Read};

use crate::common::{
    Folder, Ran, bgzf,
    compress::{COMPRESSIONS, drain},
    gzip, pipe, rows,
};
use gcsweep::{Input, Scan, Search};

const ONE: &str = ">one first\nGGCCATNNGC\nGCATATGGGC\n";
const TWO: &str = ">two\nATATGCGCGC\nAT\n";
const FASTQ: &str = "@one first\nGGCCATNNGCGCATATGGGC\n+\nIIIIIIIIIIIIIIIIIIII\n@two\nATATGCGCGCAT\n+\nIIIIIIIIIIII\n";
const RESULT: &str = "one\t0\t8\t0.666667\none\t8\t16\t0.500000\none\t16\t20\t1.000000\n\
                      two\t0\t8\t0.500000\ntwo\t8\t12\t0.500000\n";

fn clean() -> String {
    [ONE, TWO].concat()
}

fn read(bytes: impl AsRef<[u8]>) -> Ran {
    Folder::with(&[("input.txt", bytes.as_ref())]).run("windows --size 8 -q input.txt")
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[track_caller]
fn assert_clean(form: &str, bytes: impl AsRef<[u8]>) {
    let ran = read(bytes);
    assert_eq!((ran.code, &*ran.stdout, &*ran.stderr), (Some(0), RESULT, ""), "{form}");
}

#[test]
fn text_as_editors_save_it() {
    for text in [&clean(), FASTQ] {
        assert_clean("clean", text);
        assert_clean("byte-order mark", format!("\u{feff}{text}"));
        assert_clean(
            "joined marks",
            text.replace(">two", "\u{feff}>two").replace("@two", "\u{feff}@two"),
        );
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        assert_clean("UTF-16LE", utf16(&windows, u16::to_le_bytes));
        assert_clean("UTF-16BE", utf16(&windows, u16::to_be_bytes));
        assert_clean("UTF-16 with no mark", utf16(text, u16::to_le_bytes));
        assert_clean("UTF-16 in gzip", gzip(&utf16(&windows, u16::to_le_bytes)));
        assert_clean(
            "Latin-1",
            Vec::from_iter(text.replace("first", "\u{e9}t\u{e9}").chars().map(|c| c as u8)),
        );
        assert_clean("CRLF", text.replace('\n', "\r\n"));
        assert_clean("CR", text.replace('\n', "\r"));
        assert_clean(
            "mixed",
            text.replacen('\n', "\r", 1).replacen('\n', "\r\n", 2).replace("\r\r", "\r"),
        );
        assert_clean("no final newline", text.trim_end());
        assert_clean("blank lines", format!("\n \n{}", text.replace('\n', "\n\n\t\n")));
        assert_clean("trailing blanks", text.replace('\n', " \t\n"));
        assert_clean("space before the name", text.replace('>', "> ").replace('@', "@ "));
        assert_clean("tab after the name", text.replace(" first", "\tfirst"));
        assert_clean("comments above", format!("; one\n# two\n{text}"));
        assert_clean("RNA", text.replace('T', "U"));
        assert_clean("lower case", text.to_lowercase());
    }
}

#[test]
fn fasta_layouts() {
    assert_clean("one line", ">one\nGGCCATNNGCGCATATGGGC\n>two\nATATGCGCGCAT\n");
    assert_clean("uneven", ">one\nG\nGCCATNNGCGCATAT\nGGGC\n>two\nATATGCGCGCA\nT\n");
    assert_clean("blanks", clean().replace("AT", " A\tT "));
    assert_clean("comments inside", clean().replace("GC\n", "GC\n;GGGG > x\n#CCCC\n"));
    assert_clean("empty records", format!(">first\n{ONE}>middle\n\n{TWO}>last"));
}

#[test]
fn fastq_layouts() {
    let wrapped = "@one\nGGCCATNNGC\nGCATATGGGC\n+one\n@IIIIIIIII\n+IIIIIIII\n@\n@two\nATATGCGCGCAT\n+\n+IIIIIIIIIII\n";
    assert_clean("wrapped, with @ and + qualities", wrapped);
    assert_clean("empty reads", format!("@a\n\n+\n\n{FASTQ}@b\n+\n@c\n\n+\n"));
}

#[test]
fn compression_is_known_by_content_and_read_to_the_last_member() {
    for (name, compress) in COMPRESSIONS {
        assert_clean(name, compress(clean().as_bytes()));
        assert_clean(name, compress(FASTQ.as_bytes()));
        assert_clean(
            name,
            [ONE, "", &TWO[..9], &TWO[9..]].map(|part| compress(part.as_bytes())).concat(),
        );
        assert_clean(name, gzip(&compress(clean().as_bytes())));
        assert_eq!(pipe("windows --size 8", &compress(clean().as_bytes())).ok(), RESULT);
    }
    assert_eq!(
        Folder::with(&[("plain.gz", clean().as_bytes())]).run("windows --size 8 plain.gz").ok(),
        RESULT
    );
}

#[test]
fn what_is_skipped_or_renamed_gets_one_warning_with_a_count() {
    let numbered = ">one\n        1 ggccatnngc\n       11 gcatatgggc 20\n>two\n1 atatgcgcgc at\n";
    let nameless = clean().replace("one first", "").replace("two", " ");
    for (text, result, warning) in [
        (
            format!("My data\n{}", clean()),
            RESULT.into(),
            "1 title line above the first header skipped (line 1)",
        ),
        (format!("Run 7\n\nof 9\n{FASTQ}"), RESULT.into(), "2 title lines"),
        (
            numbered.into(),
            RESULT.into(),
            "4 position numbers in sequence lines skipped (first: line 2)",
        ),
        (
            nameless,
            RESULT.replace("one", "unnamed_1").replace("two", "unnamed_2"),
            "2 records with no name",
        ),
        (
            clean().repeat(2),
            RESULT.repeat(2),
            "2 records with a duplicate name (first: 'one', line 7)",
        ),
        (
            clean().replace("two", "t\x1b[2Jo"),
            RESULT.replace("two", "t\\x1b[2Jo"),
            "1 name respelled",
        ),
        (FASTQ.replace("@two", "#III\n@two"), RESULT.into(), "1 line after a FASTQ record skipped"),
        (">a GGCC\n".into(), String::new(), "the input is empty (records: 1, bases: 0)"),
        (String::new(), String::new(), "the input is empty"),
        ("\u{feff}\n# nothing\n".into(), String::new(), "the input is empty"),
    ] {
        let ran = read(&text);
        ran.ends(0, &["input.txt", warning]);
        assert_eq!((ran.warnings(), ran.stdout), (1, result), "{text}");
    }
    assert_eq!(pipe("regions -f csv", &gzip(b"")).ok().lines().count(), 1);
}

#[test]
fn compressed_files_cut_or_damaged_anywhere_are_refused() {
    let scan = Scan::new(Search::windows(8, 8).unwrap()).threads(1);
    let expected = rows(&scan, crate::common::in_memory(clean().as_bytes())).unwrap();
    for (name, compress) in COMPRESSIONS {
        let whole = compress(clean().as_bytes());
        for len in 6..whole.len() {
            let message = rows(&scan, crate::common::in_memory(&whole[..len])).unwrap_err();
            assert!(message.contains(&format!("{name} data is cut short")), "{len}: {message}");
        }
        for at in 6..whole.len() {
            let mut damaged = whole.clone();
            damaged[at] ^= 0x10;
            // Some bytes of a header, such as its date, mean nothing.
            match rows(&scan, crate::common::in_memory(&damaged)) {
                Ok(found) => assert_eq!(found, expected, "{name} at {at}"),
                Err(message) => {
                    assert!(message.contains(&format!("the {name} data is")), "{at}: {message}")
                }
            }
        }
    }
    let blocks = bgzf(ONE.as_bytes());
    let unmarked = &blocks[..blocks.len() - 28];
    read(unmarked).ends(1, &["input.txt", "no BGZF end marker"]);
    read([unmarked, &gzip(TWO.as_bytes())].concat()).ends(1, &["no BGZF end marker"]);
}

#[test]
fn zeros_after_compressed_data_are_skipped() {
    for (name, compress) in COMPRESSIONS {
        let [one, two] = [ONE, TWO].map(|part| compress(part.as_bytes()));
        for zeros in [1, 10, 200_001] {
            assert_clean(name, [&one[..], &vec![0; zeros], &two, &vec![0; zeros]].concat());
        }
    }
}

#[test]
fn other_trailing_bytes_are_named_with_a_command_that_drops_them() {
    for (name, compress) in COMPRESSIONS {
        let whole = compress(clean().as_bytes());
        let other = COMPRESSIONS[if name == "xz" { 0 } else { 3 }].1(TWO.as_bytes());
        for rest in [&b"\n"[..], b"trailing text", b"\0\0\0>three\nGG\n", &other] {
            let joined = [&whole, rest].concat();
            let folder = Folder::with(&[("FILE", &joined), ("twice", &gzip(&joined))]);
            let ran = folder.run("windows FILE");
            ran.ends(1, &["FILE: ", &format!("the {name} data is followed by trailing bytes")]);
            assert!(!ran.stderr.contains("download"), "{ran:?}");
            let advice = ran.stderr.split('`').nth(1).unwrap();
            assert_eq!(folder.shell(&format!("{advice} | gcsweep windows --size 8")).ok(), RESULT);
            let both = format!(
                "cat <({advice}) <({}) | cmp - FILE",
                ran.stderr.split('`').nth(3).unwrap()
            );
            folder.shell(&both).ok();
            folder.run("windows twice").ends(1, &["trailing bytes", "unpack that first"]);
        }
    }
}

#[test]
fn damage_that_decodes_to_nonsense_is_blamed_on_the_compression() {
    let text = format!(">a\n{}", "ACGT".repeat(200_000));
    let stored = drain(flate2::read::GzEncoder::new(text.as_bytes(), flate2::Compression::none()));
    for letter in [b'>', b'C'] {
        let mut damaged = stored.clone();
        damaged[stored.iter().position(|&byte| byte == letter).unwrap()] = b'E';
        read(damaged).ends(1, &["gzip data is corrupt"]);
    }
}

#[test]
fn fastq_cut_anywhere_inside_a_record_is_refused() {
    let second = FASTQ.find("@two").unwrap();
    for len in second + 1..FASTQ.len() - 1 {
        read(&FASTQ[..len]).ends(1, &["input.txt: line ", "cut short"]);
    }
}

#[test]
fn malformed_records_are_refused_with_their_place() {
    for (text, parts) in [
        (&b">a\nACGT\nAC>b\nGG\n"[..], ["line 3, record 'a'", "joined without a newline"]),
        (b">a\r\nACGT\r\n>p\r\nMKVLA\r\n", ["line 4, record 'p'", "protein"]),
        (b">a\nAC\0\0\0\0GT\n", ["line 2, record 'a'", "NUL"]),
        (b">a\nAC\n>b\0\0\0\0GT\n", ["line 3", "NUL"]),
        (b">a\nAC\xc2\xa0GT\n", ["line 2", "byte 0xC2"]),
        (b">a\nAC\nchr2\nGT\n", ["line 3", "lost its '>'"]),
        (b">a\n40 40 38\n", ["line 2", "numbers and no bases"]),
        (b">a\nAC\n@r\nAC\n+\nII\n", ["line 3", "FASTQ and FASTA"]),
        (b">\x1b]0;x\x07\nAC\x1bGT\n", ["record '\\x1b]0;x\\x07'", "byte 0x1B"]),
        (b"@r\nACGT\n+\nIII\n@s\nAC\n+\nII\n", ["line 4, record 'r'", "3 characters for 4 bases"]),
        (b"@r\nACGT\n+\nIIIII\n", ["line 4, record 'r'", "wrong length"]),
        (b"@r\nACGT\n+\nIIII\nIIII\n", ["line 5", "wrong length"]),
        (b"@r\nACGT\n+s\nIIII\n", ["line 3, record 'r'", "another record"]),
        (b"@r\nAC GT\n+\nIIIII\n", ["line 2, record 'r'", "space or tab"]),
        (b"@r\nMKVL\n+\nIIII\n", ["line 2, record 'r'", "protein"]),
    ] {
        let ran = read(text);
        ran.ends(1, &["input.txt", parts[0], parts[1]]);
        assert!(!ran.stderr.trim_end().contains(char::is_control), "{ran:?}");
    }
}

#[test]
fn following_the_advice_about_a_stray_byte_keeps_the_coordinates() {
    // Each is the first record with something in place of "NN", or between two of its bases.
    for (stray, advice, mended) in [
        ("N_", "stands for a base, replace it with N", "NN"),
        ("NI", "modified base, replace it with N", "NN"),
        ("N\u{2013}", "replace all of it with one N", "NN"),
        ("N\u{a0}N", "otherwise delete it", "NN"),
        ("N|N", "otherwise delete it", "NN"),
        ("N[A/G]", "as one N", "NN"),
        ("(NN)", "delete brackets", "NN"),
        ("NN ; a gap\n", "a line of its own", "NN\n; a gap\n"),
        ("NN8", "white space around it", "NN 8 "),
    ] {
        read(clean().replace("NN", stray)).ends(1, &["line 2, record 'one'", advice]);
        assert_eq!(read(clean().replace("NN", mended)).ok(), RESULT, "{stray}");
    }
    read(FASTQ.replace('@', ">")).ends(1, &["line 3", "each header must start with '@'"]);
}

#[test]
fn question_marks_and_tildes_are_ambiguous() {
    for text in [">t1\n??GGCCGGCC", ">t1\n~~GGCCGGCC", "@t1\n?~GGCCGGCC\n+\n??????????\n"] {
        assert!(pipe("longest -l 1", text.as_bytes()).ok().starts_with("t1\t2\t10\t"), "{text}");
    }
}

#[test]
fn the_first_fault_in_a_quality_is_named_wherever_a_read_ends() {
    let scan = gcsweep::Scan::new(gcsweep::Search::measure());
    for (quality, cause) in [("I\0III", "a NUL byte"), ("III\0I", "longer than the 2 bases")] {
        let text = format!("{}@r\nGC\n+\n{quality}\n", "@a\nG\n+\nI\n".repeat(200));
        for edge in text.len() - 8..text.len() {
            let message =
                crate::common::rows(&scan, crate::common::split_at(text.as_bytes(), edge))
                    .unwrap_err();
            assert!(message.contains(cause), "{edge}: {message}");
        }
    }
}

#[test]
fn colour_space_is_named() {
    for text in [
        "@r1\nT3022..0123\n+\n!!!!!!!!!!!\n",
        "@r1\n3022..0123\n+\n!!!!!!!!!!\n",
        "# Title: run\n>1_2_3_F3\nT30220123\n",
        ">1_2_3_F3\nG..220123",
        ">1_2_3_F3\n3022..0123\n",
        ">1_2_3_F3\n30220123\n",
    ] {
        read(text).ends(1, &["input.txt: line ", "colour space"]);
    }
    read(">a\nACGT\nAB012301.1\nACGT\n").ends(1, &["lost its '>'"]);
}

#[test]
fn tags_and_comments_of_any_length_are_passed_over() {
    let tags = format!("\tMM:Z:C+m?{}", ",12".repeat(1 << 20));
    for text in [&clean(), FASTQ] {
        assert_clean("tags", text.replace(" first", &tags));
        assert_clean("comment", format!("#{tags}\n{text}"));
        assert_clean("blanks", text.replace("one", &format!("{}one", " ".repeat(2 << 20))));
    }
    assert_clean("repeated", FASTQ.replacen('+', &format!("+one{tags}"), 1));
    assert_clean("comment inside", format!("{ONE};{tags}\n{TWO}"));
    read(clean().replace(" first", &format!("{tags}\0"))).ends(1, &["line 1", "NUL"]);
}

#[test]
fn long_runs_of_blank_lines_are_counted() {
    for (unit, lines) in [("\n", 1), ("\r\n", 1), ("\r", 1), (" \t\n\r\r\n", 3)] {
        let filler = unit.repeat(100_003);
        for (text, others) in [
            (format!("{filler}>a\n!"), 2),
            (format!("@a\nG\n+\nI{filler}!"), 4),
            (format!("@a{filler}!"), 1),
            (format!("@a\nG\n+{filler}\0"), 3),
        ] {
            read(text).ends(1, &[&format!("line {}", 100_003 * lines + others)]);
        }
    }
}

#[test]
fn endless_headers_and_reads_are_refused_at_their_limits() {
    let scan = Scan::new(Search::windows(8, 8).unwrap());
    for (start, byte, limit) in [
        (">", b'x', "1 MiB"),
        ("@", b'x', "1 MiB"),
        (">a ", b'x', "1 GiB"),
        (">a\n;", b'x', "1 GiB"),
        ("@a\nA\n+", b'x', "1 MiB"),
        ("@a\n", b'A', "256 Mb"),
        ("@a\nA\n+\n", b'I', "wrong length"),
    ] {
        let message =
            rows(&scan, Input::reader("in", start.as_bytes().chain(io::repeat(byte)))).unwrap_err();
        assert!(message.starts_with("in: line ") && message.contains(limit), "{message}");
    }
    let longest = "x".repeat(1 << 20);
    assert!(read(format!(">{longest} a\nG\n")).ok() == format!("{longest}\t0\t1\t1.000000\n"));
}
