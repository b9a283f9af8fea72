//! Files as particular programs write them: assemblers, annotators, editors and sequencers.

use std::io::Write;

use crate::common::{Folder, bgzf, gzip, pipe, rows, split_at};
use gcsweep::{InputFormat, Scan, Search};

/// The name and length of each record, from a run that gives no warning.
#[track_caller]
fn records(bytes: impl AsRef<[u8]>) -> String {
    let ran = pipe("windows --size 1M", bytes.as_ref());
    assert_eq!(ran.warnings(), 0, "{ran:?}");
    let record = |line: &str| {
        let columns: Vec<_> = line.split('\t').collect();
        format!("{} {}", columns[0], columns[2])
    };
    ran.ok().lines().map(record).collect::<Vec<_>>().join(", ")
}

/// A GenBank or EMBL entry of 20 bases.
fn entry(header: &str) -> String {
    format!("{header}\n  ggccggccat atatatggcc\n//\n")
}

#[test]
fn fastg_gives_each_edge_once_under_its_own_name() {
    for [one, two] in [
        ["EDGE_1_length_8_cov_2.0", "EDGE_2_length_4_cov_1.0"],
        ["NODE_1_length_8_cov_2.0000_ID_1", "NODE_2_length_4_cov_1.0000_ID_3"],
    ] {
        let strands = [
            format!(">{one}:{two}',{one};\nGGCC\nATAT\n"),
            format!(">{one}';\nATATGGCC\n"),
            format!(">{two}:{one}';\nGGGA\n"),
            format!(">{two}';\nTCCC\n"),
        ];
        for order in [[0, 1, 2, 3], [1, 3, 0, 2]] {
            let text = order.map(|index| strands[index].as_str()).concat();
            assert_eq!(records(&text), format!("{one} 8, {two} 4"));
            assert!(pipe("windows --size 4", text.as_bytes()).ok().contains("\t0\t4\t1.0"));
        }
        let unpaired = pipe("windows", [&*strands[0], &strands[3]].concat().as_bytes());
        unpaired.ends(0, &["skipped 1 of the FASTG edges", &format!("'{two}', line 4")]);
        let damaged = [&*strands[0], &strands[1].replace("TG", "T!")].concat();
        pipe("windows", damaged.as_bytes()).ends(1, &[&format!("line 5, record '{one}'")]);
    }
}

#[test]
fn fasta_headers_that_resemble_fastg_are_kept() {
    let contig = "NODE_1_length_8_cov_2.0";
    for name in ["Otu1;size=3;", "a:b';", &format!("{contig}:1-4"), &format!("{contig};size=3;")] {
        assert_eq!(records(format!(">{name}\nGGCC\n")), format!("{name} 4"));
    }
}

#[test]
fn a_locus_name_that_runs_into_its_length_is_parted_from_it() {
    let prokka = |word: &str| {
        entry(&format!("LOCUS       {word} bp   DNA linear\n14-OCT-2024\nACCESSION\nORIGIN"))
    };
    let name = "NODE_1_length_20_cov_5.072501";
    assert_eq!(records(prokka(&format!("{name}20"))), format!("{name} 20"));
    assert_eq!(records(prokka(&format!("{name}20 20"))), format!("{name}20 20"));
    pipe("windows", prokka(&format!("{name}80")).as_bytes()).ends(1, &["has 20 bases", "damaged"]);
}

#[test]
fn no_placeholder_is_a_name() {
    for word in [
        "urn.local...1a-2b3c4d5",
        "urn:local:.:1a",
        "<unknown id>",
        "Unknown",
        "unknown.1",
        "XXX.1",
        "XX000000",
        "None",
        "undefined",
        "N/A",
    ] {
        let header = format!("LOCUS pDemo 20 bp\nACCESSION   {word}\nVERSION     {word}\nORIGIN");
        assert_eq!(records(entry(&header)), "pDemo 20", "{word}");
    }
    let submission = "ID   XXX; SV 1; linear; genomic DNA; XXX; XXX; 20 BP.\nAC   XXX;";
    let named = |name| entry(&format!("{submission}\nAC * _{name}\nSQ   Sequence 20 BP;"));
    assert_eq!(records(named("contig1") + &named("contig2")), "contig1 20, contig2 20");
    for header in [&format!("{submission}\nSQ"), "ID   unknown; SV 1;\nSQ", "LOCUS . 20 bp\nORIGIN"]
    {
        pipe("windows", entry(header).as_bytes()).ends(0, &["no name", "'unnamed_1'"]);
    }
    for name in ["X", "X56734", "chrX", "unknown_phage"] {
        let header = format!("LOCUS {name} 20 bp\nACCESSION {name}\nORIGIN");
        assert_eq!(records(entry(&header)), format!("{name} 20"));
    }
}

#[test]
fn a_part_from_ncbi_is_named_as_in_its_fasta() {
    for (location, suffix) in [
        ("1001..1020", "1001-1020"),
        ("complement(1001..1020) GPC_000000783", "c1020-1001"),
        ("<1001..>1020", "1001-1020"),
        ("join(1..10,31..40)", "join(1..10,31..40)"),
    ] {
        let header = format!(
            "LOCUS NC_000913 20 bp\nACCESSION   NC_000913 REGION: {location}\n\
             VERSION     NC_000913.3\nORIGIN"
        );
        assert_eq!(records(entry(&header)), format!("NC_000913.3:{suffix} 20"));
    }
}

#[test]
fn percent_encoded_names_in_gff3_match_their_records() {
    for (header, name) in [("a;b", "a;b"), ("a%3Bb", "a%3Bb"), ("a;b note", "a;b")] {
        let gff =
            |end| format!("##gff-version 3\n##sequence-region a%3Bb 1 {end}\n>{header}\nGGCC\n");
        assert_eq!(records(gff(4)), format!("{name} 4"));
        pipe("windows", gff(5).as_bytes()).ends(1, &["declares 5 bases"]);
    }
    assert_eq!(records("##gff-version 3\n##sequence-region a%20b 1 2\n>a b\nGC\n"), "a 2");
}

#[test]
fn gfa_2_may_have_custom_lines_and_lengths_that_differ() {
    let custom = "XY\tanything\nNote on this graph\nSX\t1\n";
    for header in ["H\tVN:Z:2.0", "H"] {
        let text = format!("{header}\n{custom}S\ta\t100\tGGCC\n{custom}S\tb\t1\tAT\tLN:i:9\nL\tx");
        assert_eq!(records(text), "a 4, b 2");
    }
    for (text, cause) in [
        ("H\tVN:Z:1.0\nXY\tanything\n", "line 2: a line of GFA"),
        ("H\nXY\tanything\nS\ta\tGC\n", "line 2: a line of GFA"),
        ("S\ta\tGC\tLN:i:3\n", "declares 3 bases and has 2"),
        ("S\ta\t8\tGGCC\nATAT\n", "line 2: a line of GFA"),
        ("S\ta\t2\tGC\nS b 2 AT\n", "line 2: a line of GFA"),
        (&format!("{}>b\nAT\n", "S\ta\t2\tGC\n".repeat(6)), "line 7: a line of GFA"),
        ("S\ta\t8\tGGCC", "cut short"),
    ] {
        pipe("windows", text.as_bytes()).ends(1, &[cause]);
    }
}

#[test]
fn any_kind_of_space_ends_a_name() {
    for header in ["c1\u{a0}", "c1\u{a0}note", "\u{a0}c1", "c1\u{202f}x", "c1\u{3000}x"] {
        assert_eq!(records(format!(">{header}\nGC\n>c2\nAT\n")), "c1 2, c2 2");
        assert_eq!(records(format!("@{header}\nGC\n+c1\nII\n@c2\nAT\n+\nII\n")), "c1 2, c2 2");
        assert_eq!(records(format!("@{header}\nGC\n+\nII\n@c2\nAT\n+\nII\n")), "c1 2, c2 2");
    }
    assert_eq!(records(b">c1\xa0caf\xe9\nGC\n"), "c1 2");
}

/// BGZF without the empty block at its end.
fn unmarked_bgzf(text: &str) -> Vec<u8> {
    let mut bytes = bgzf(text.as_bytes());
    bytes.truncate(bytes.len() - 28);
    bytes
}

#[test]
fn bgzf_reads_need_no_end_marker_if_they_end_on_a_whole_block_and_record() {
    for count in [1, 20_000] {
        let reads = "@r\nGGCCATAT\n+\nIIIIIIII\n".repeat(count);
        let whole = unmarked_bgzf(&reads);
        let folder = Folder::with(&[
            ("whole", &whole),
            ("cut_record", &unmarked_bgzf(&reads[..reads.len() - 3])),
            ("cut_block", &whole[..whole.len() - 3]),
            ("zeros", &[&whole[..], &[0; 100]].concat()),
        ]);
        for threads in [1, 2] {
            let ran = folder.run(&format!("windows -t{threads} whole"));
            ran.ends(0, &["whole: ", "no end marker"]);
            assert_eq!((ran.warnings(), ran.stdout), (1, "r\t0\t8\t0.500000\n".repeat(count)));
            for name in ["cut_record", "cut_block", "zeros"] {
                folder.run(&format!("windows -t{threads} {name}")).ends(1, &["cut short"]);
            }
        }
    }
}

#[test]
fn other_bgzf_with_no_end_marker_is_refused_with_a_way_to_read_it() {
    let folder = Folder::with(&[
        ("FILE", &unmarked_bgzf(">a\nGGCC\n")),
        ("a.fa", b">@a\nGGCC\n"),
        ("a.bed", &unmarked_bgzf("@a\t0\t2\n")),
    ]);
    let ran = folder.run("windows FILE");
    ran.ends(1, &["FILE: ", "no BGZF end marker"]);
    let advice = ran.stderr.split('`').nth(1).unwrap();
    assert_eq!(folder.shell(&format!("{advice} | gcsweep windows")).ok(), "a\t0\t4\t1.000000\n");
    folder.run("measure a.fa --bed a.bed").ends(1, &["a.bed: ", "no BGZF end marker"]);
}

/// A BGZF block that has another subfield before `BC`.
fn block_with_two_subfields(text: &str) -> Vec<u8> {
    let header = flate2::GzBuilder::new().extra(b"XY\x03\0BC\x02BC\x02\0\0\0");
    let mut encoder = header.write(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    let mut block = encoder.finish().unwrap();
    let last = block.len() as u16 - 1;
    block[23..25].copy_from_slice(&last.to_le_bytes());
    block
}

#[test]
fn bgzf_is_known_wherever_its_subfield_stands() {
    let blocks = [">a\nGG", "CC\n>b\n", "AT\n", ""].map(block_with_two_subfields);
    assert_eq!(records(blocks.concat()), "a 4, b 2");
    assert_eq!(records([unmarked_bgzf(">a\nGG"), blocks[1..].concat()].concat()), "a 4, b 2");
    for cut in [blocks[..3].concat(), [blocks[0].clone(), gzip(b"CC\n")].concat()] {
        pipe("windows", &cut).ends(1, &["no BGZF end marker"]);
    }
}

#[test]
fn a_crlf_that_falls_across_two_reads_of_a_bitstream_is_no_line_end() {
    let lead = "0".repeat(20);
    for (format, bits) in [(InputFormat::Bits, 21), (InputFormat::Bytes, 23 * 8)] {
        let scan = Scan::new(Search::windows(1000, 1000).unwrap()).input_format(format);
        let found = rows(&scan, split_at(format!("{lead}\r\n1").as_bytes(), 21)).unwrap();
        assert_eq!(found[0].1[..2], [0, bits]);
    }
}

#[test]
fn bgzf_with_no_end_marker_may_be_joined_to_ordinary_gzip_only_if_it_holds_reads() {
    for (record, is_read) in [("@r\nGGCCATAT\n+\nIIIIIIII\n", true), (">r\nGGCCATAT\n", false)] {
        let parts = [unmarked_bgzf(&record.repeat(10_000)), gzip(record.as_bytes())];
        for order in [&[0, 1][..], &[1, 0], &[0, 1, 0, 1]] {
            let joined: Vec<_> = order.iter().flat_map(|&part| parts[part].clone()).collect();
            let folder = Folder::with(&[("in", &joined)]);
            for threads in [1, 2] {
                let ran = folder.run(&format!("windows -t{threads} in"));
                if is_read {
                    ran.ends(0, &["no end marker"]);
                    assert_eq!(
                        (ran.warnings(), ran.stdout.lines().count()),
                        (1, order.len() / 2 * 10_001)
                    );
                } else {
                    ran.ends(1, &["cut short"]);
                }
            }
        }
    }
}

#[test]
fn a_no_break_space_is_a_space_in_a_flat_files_header_and_is_named_after_its_keyword() {
    let locus = |line: &str| entry(&format!("{}\nORIGIN", line.replace('_', "\u{a0}")));
    for line in ["LOCUS _ _ a_ 20 bp", "LOCUS a_20_bp"] {
        assert_eq!(records(locus(line)), "a 20");
    }
    pipe("windows", locus("LOCUS a 21_bp").as_bytes()).ends(1, &["declares 21 bases"]);
    for (text, place, keyword) in [
        (locus("LOCUS_ a 20 bp"), "line 1", "LOCUS"),
        (locus("LOCUS a 20 bp") + &locus("LOCUS_ b 20 bp"), "line 5", "LOCUS"),
        (entry("ID\u{a0}  a; SV 1;\nSQ"), "line 1", "ID"),
    ] {
        pipe("windows", text.as_bytes())
            .ends(1, &[place, &format!("no-break space after {keyword}")]);
    }
}
