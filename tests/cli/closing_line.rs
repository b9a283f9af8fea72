//! What a run says of its result: the closing line, and the warnings about unsuitable settings.

use crate::common::{Folder, pipe};
use serde_json::{Value, json};

/// One record of `length` bases, `percent` of every hundred of which are G.
fn genome(percent: usize, length: usize) -> Vec<u8> {
    let bases = (0..length).map(|at| if at % 100 < percent { b'G' } else { b'A' });
    b">a\n".iter().copied().chain(bases).collect()
}

#[test]
fn every_command_gives_the_gc_and_a_search_gives_its_threshold_and_coverage() {
    let fasta = b">a\nATATATGGCCGGATATNNNN\n>b\nAT\n";
    for (arguments, result) in [
        ("cores -l 2", "1 core above 60% GC covers 27.3%"),
        ("cores -l 2 --max-gc 1/3", "3 cores below 1/3 GC cover 54.5%"),
        ("regions -l 2 --min-gc 1", "1 region with at least 100% GC covers 27.3%"),
        ("longest --min-gc 70% --max-gc 80%", "1 region with 70% to 80% GC covers 36.4%"),
        ("longest -l 50", "no regions found with at least 60% GC"),
        ("windows --size 10", "3 windows"),
        ("measure", "2 rows"),
    ] {
        let said = pipe(arguments, fasta).stderr;
        assert_eq!(said, format!("gcsweep: 2 records, 22 bases, 33.3% GC; {result}\n"));
    }
    pipe("measure", b">a\nNN\n").ends(0, &["1 record, 2 bases; 1 row\n"]);
    pipe("measure --input-format bits", b"0111").ends(0, &["4 bits, 75.0% density;"]);
    let mut rare = genome(0, 10_000);
    rare.push(b'G');
    pipe("cores -l 1", &rare).ends(0, &["under 0.1% GC", "covers under 0.1%"]);
}

#[test]
fn the_default_threshold_gets_one_warning_where_it_does_not_suit() {
    for search in ["cores", "regions", "longest -q"] {
        for (percent, length, warnings) in [
            (34, 100_000, 1),
            (35, 100_000, 0),
            (55, 100_000, 0),
            (56, 100_000, 1),
            (70, 99_999, 0),
        ] {
            let ran = pipe(search, &genome(percent, length));
            assert_eq!(ran.warnings(), warnings, "{search} at {percent}%: {ran:?}");
            if warnings > 0 {
                ran.ends(0, &[&format!("has {percent}.0% GC"), "--min-gc", "gcsweep domains"]);
            }
        }
    }
    for arguments in ["cores --min-gc 60%", "regions --max-gc 0.3", "densest -l 5", "domains"] {
        assert_eq!(pipe(arguments, &genome(70, 100_000)).warnings(), 0, "{arguments}");
    }
    assert_eq!(pipe("cores --input-format bytes", &[0xff; 20_000]).warnings(), 0);
}

#[test]
fn islands_that_cover_most_of_a_genome_get_a_warning() {
    for (island, rest, warnings) in [(50_002, 49_998, 1), (50_000, 50_000, 0), (90_000, 0, 0)] {
        let fasta = format!(">a\n{}{}\n", "CG".repeat(island / 2), "A".repeat(rest));
        let ran = pipe("islands", fasta.as_bytes());
        assert_eq!(ran.stderr.matches("depleted of CpG").count(), warnings, "{ran:?}");
        assert_eq!(ran.stderr.matches("run 'gcsweep domains'").count(), warnings, "{ran:?}");
    }
}

#[test]
fn domains_says_when_the_class_that_was_asked_for_may_be_the_background() {
    let fungus = [genome(30, 55_000), genome(50, 45_000)].join(&b'\n');
    let ran = pipe("domains --class poor", &fungus);
    ran.ends(
        0,
        &["no domains found; 45.0% of the input is rich; if", "set --background to its GC"],
    );
    let mirrored = [genome(70, 55_000), genome(50, 45_000)].join(&b'\n');
    pipe("domains --class rich", &mirrored).ends(0, &["45.0% of the input is poor"]);
    pipe("domains --class poor --background 50%", &fungus).ends(0, &["1 poor covers 55.0%\n"]);
    let island = [genome(30, 95_000), genome(50, 5000)].join(&b'\n');
    for (arguments, input) in
        [("--class poor", &island), ("--class rich,poor", &fungus), ("--class typical", &fungus)]
    {
        let said = pipe(&format!("domains {arguments}"), input).stderr;
        assert!(said.contains("background 30.0%") && !said.contains("--background"), "{said}");
    }
}

#[test]
fn domains_says_when_its_background_is_that_of_some_parts() {
    let folder = Folder::with(&[("g.fa", &genome(40, 9000)), ("t.bed", b"a\t0\t5000\n")]);
    for (options, is_of_parts) in [
        ("--region a:1-5000", true),
        ("--bed t.bed", true),
        ("--region a:1-5000 --background 40%", false),
        ("--exclude t.bed", false),
    ] {
        let said = folder.run(&format!("domains g.fa {options}")).stderr;
        assert!(said.contains("background 40.0% GC"), "{said}");
        assert_eq!(said.contains("of the selected parts alone"), is_of_parts, "{said}");
    }
}

#[test]
fn cumulative_skew_says_where_it_turns() {
    // The long record has more rows than are passed on at once.
    let long = ["C".repeat(9000), "G".repeat(20_000), "C".repeat(1000)].concat();
    let fasta = format!(">short\nGGCCCC\n>long\n{long}\n>tie\n{}\n>gap\nNN\n", "C".repeat(30_000));
    let folder = Folder::with(&[("a.fa", fasta.as_bytes())]);
    let ran = folder.run("windows a.fa --size 2 --metric cumulative-skew --summary s.json");
    ran.ends(0, &["is lowest at 9,000 in long\n"]);
    let summary: Value = serde_json::from_str(&folder.read("s.json")).unwrap();
    assert_eq!(
        summary["contigs"][1]["cumulative_skew"],
        json!({
            "minimum": {"value": -9000, "position": 9000},
            "maximum": {"value": 11_000, "position": 29_000},
        })
    );
    assert_eq!(summary["contigs"][0]["cumulative_skew"]["minimum"]["position"], 6);
    assert_eq!(summary["contigs"][3]["cumulative_skew"], Value::Null);

    let ran = folder.run("windows a.fa --metric skew --summary s.json");
    assert!(!ran.stderr.contains("lowest") && !folder.read("s.json").contains("minimum"));
}
