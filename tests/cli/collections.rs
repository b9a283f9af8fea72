//! Collections of files: `measure --per-file`, `--file-column` and `--files-from`.

use crate::common::{
    Folder,
    generate::{for_seeds, pick},
    gzip,
};
use rand::Rng;
use serde_json::{Value, json};

const A: &[u8] = b">c1\nGGCCGGCCATATATATGGCC\n>c2\nGNA\n";
const B: &[u8] = b">c1\nGGGGATATATNN\n";
const HEADER: &str = "file\trecords\tlength\tgc_count\tat_count\tambiguous\tgc_fraction\n";
const ROW_A: &str = "a.fa\t2\t23\t13\t9\t1\t0.590909\n";
const ROW_B: &str = "b b.fa.gz\t1\t12\t4\t6\t2\t0.400000\n";

fn folder() -> Folder {
    Folder::with(&[("a.fa", A), ("b b.fa.gz", &gzip(B)), ("empty.fa", b"")])
}

#[test]
fn each_file_has_a_row_in_the_order_given() {
    let ran = folder().shell("gcsweep measure --per-file empty.fa b* empty.fa a.fa a.fa empty.fa");
    ran.ends(0, &["5 records, 58 bases", "; 6 files\n", "empty.fa: the input is empty"]);
    let empty = "empty.fa\t0\t0\t0\t0\t0\t\n";
    assert_eq!(ran.ok(), [HEADER, empty, ROW_B, empty, ROW_A, ROW_A, empty].concat());

    let lines = folder().run("measure --per-file empty.fa -f jsonl").ok();
    let expected = json!({"file": "empty.fa", "records": 0, "length": 0, "gc_count": 0,
        "at_count": 0, "ambiguous": 0, "gc_fraction": null});
    assert_eq!(serde_json::from_str::<Value>(&lines).unwrap(), expected);
}

#[test]
fn length_selects_records_and_gc_selects_files() {
    let run =
        |options: &str| folder().shell(&format!("gcsweep measure --per-file a.fa b* {options}"));
    let without_short = "a.fa\t1\t20\t12\t8\t0\t0.600000\nb b.fa.gz\t0\t0\t0\t0\t0\t\n";
    assert_eq!(run("-l 11").ok(), [HEADER, without_short].concat());
    assert_eq!(run("-l 10").ok().lines().last(), ROW_B.lines().next());
    let rich = run("--min-gc 55%");
    rich.ends(0, &["; 1 file\n"]);
    assert_eq!(rich.ok(), [HEADER, ROW_A].concat());
    assert_eq!(run("--max-gc 55%").ok(), [HEADER, ROW_B].concat());
}

#[test]
fn totals_and_file_columns_equal_plain_counts_for_any_threads() {
    for_seeds(6, |rng| {
        let folder = Folder::with(&[]);
        let mut totals = String::from(HEADER);
        let mut owners = Vec::new();
        let mut names = Vec::new();
        let min_length = pick(rng, &[0, 1, 30]);
        for number in 0..rng.random_range(1..12) {
            let name = format!("f{number}");
            let records = pick(rng, &[0, 1, 3, 5000]);
            let mut kept = Vec::new();
            let mut fasta = String::new();
            for record in 0..records {
                let longest = if records < 10 { pick(rng, &[5, 700_000]) } else { 30 };
                fasta += &format!(">r{record}\n");
                let counts = ["G", "T", "N"].map(|letter| {
                    let length = rng.random_range(0..longest);
                    fasta += &letter.repeat(length);
                    length
                });
                kept.extend((counts[0] + counts[1] >= min_length).then_some(counts));
                fasta += "\n";
                owners.push(name.clone());
            }
            let records = kept.len();
            let [gc, at, ambiguous] =
                [0, 1, 2].map(|kind| kept.iter().map(|counts| counts[kind]).sum::<usize>());
            let fraction = (gc * 10_000_000).checked_div(gc + at).map(|units| (units + 5) / 10);
            let fraction =
                fraction.map_or(String::new(), |units| format!("{:.6}", units as f64 / 1e6));
            let length = gc + at + ambiguous;
            totals +=
                &format!("{name}\t{records}\t{length}\t{gc}\t{at}\t{ambiguous}\t{fraction}\n");
            folder.write(&name, &if rng.random() { gzip(fasta.as_bytes()) } else { fasta.into() });
            names.push(name);
        }
        for threads in [1, 3] {
            let run = |option: &str| {
                folder.run(&format!("measure {option} -t{threads} {}", names.join(" ")))
            };
            // With a summary, a row is made for each record too.
            for summary in ["", " --summary s.json"] {
                assert_eq!(run(&format!("--per-file -l {min_length}{summary}")).ok(), totals);
            }
            let table = run("--file-column").ok();
            assert!(table.lines().skip(1).map(|row| row.rsplit('\t').next().unwrap()).eq(&owners));
        }
    });
}

#[test]
fn every_table_can_end_with_the_file() {
    let cpg = format!(">c1\n{}\n", "CG".repeat(150));
    let folder = Folder::with(&[("x.fa", cpg.as_bytes()), ("y.fa", cpg.as_bytes())]);
    for command in
        ["longest", "regions", "cores", "densest -l 5", "domains", "windows", "islands", "measure"]
    {
        let plain = folder.run(&format!("{command} x.fa y.fa -f tsv"));
        assert!(plain.stderr.contains("duplicate name"), "{plain:?}");
        let plain = plain.ok();
        let rows = plain.lines().zip(["file", "x.fa", "./y.fa"]);
        let expected: String = rows.map(|(row, file)| format!("{row}\t{file}\n")).collect();
        let ran = folder.run(&format!("{command} x.fa ./y.fa --file-column"));
        assert_eq!((ran.warnings(), expected.lines().count()), (0, 3), "{ran:?}");
        assert_eq!(ran.ok(), expected, "{command}");
    }
}

#[test]
fn intervals_and_parts_know_their_files() {
    let bed = b"y\t0\t2\nx\t1\t3\ny\t1\t2\n";
    let folder = Folder::with(&[("1", b">x\nGGCC\n"), ("2", b">y\nGATC\n"), ("t.bed", bed)]);
    let files = |arguments: &str| {
        folder
            .shell(&format!("gcsweep {arguments} 1 2 --file-column | grep -o '.$' | tr -d '\\n'"))
            .ok()
    };
    assert_eq!(files("measure --bed t.bed"), "e212");
    assert_eq!(files("windows --bed t.bed"), "e12");
    assert_eq!(files("domains --region y:2-3"), "e2");
}

#[test]
fn a_name_in_two_files_is_reported_only_where_it_matters() {
    let folder = folder();
    folder.write("twice.fa", b">c1\nG\n>c1\nC\n");
    folder.write("c1.bed", b"c1\t0\t2\n");
    let warnings = |arguments: &str| folder.run(&format!("measure {arguments}")).warnings();
    assert_eq!(warnings("--per-file a.fa a.fa"), 0);
    assert_eq!(warnings("--per-file a.fa twice.fa"), 1);
    // These options apply to the first record of a name only, which the user should hear of.
    for option in ["--region c1", "--bed c1.bed", "--exclude c1.bed"] {
        assert_eq!(warnings(&format!("--file-column a.fa a.fa {option}")), 1, "{option}");
    }
}

#[test]
fn only_tables_have_files() {
    for (arguments, advice) in [
        ("measure --per-file -f bed", "are for tables"),
        ("measure --per-file -o x.bw", "are for tables"),
        ("cores --file-column -o x.bed", "are for tables"),
        ("measure --per-file --region c1", "cannot be used with"),
        ("measure --per-file --bed x.bed", "cannot be used with"),
        ("measure --per-file --gff x.gff", "cannot be used with"),
        ("measure --per-file --metric skew", "cannot be used with"),
        ("cores --per-file", "run one of these commands: domains, plot, measure"),
    ] {
        folder().run(&format!("{arguments} a.fa")).ends(2, &[advice]);
    }
}

#[cfg(unix)]
#[test]
fn paths_stay_text_in_tables_and_in_the_report() {
    let names = [
        "=SUM(1,2)",
        "tab\tquote\"",
        "line\nend",
        "<img src=x onerror=a()>",
        "@é",
        " =1+1",
        "\x1b[0m",
    ];
    let folder = Folder::with(&names.map(|name| (name, B)));
    let run = |options: &str| {
        let mut command = folder.command(&format!("measure {options} --"));
        String::from_utf8(command.args(names).output().unwrap().stdout).unwrap()
    };
    for option in ["--per-file", "--file-column"] {
        for (format, delimiter) in [("csv", b','), ("tsv", b'\t')] {
            let table = run(&format!("{option} -f {format}"));
            let mut reader =
                csv::ReaderBuilder::new().delimiter(delimiter).from_reader(table.as_bytes());
            let column = reader.headers().unwrap().iter().position(|key| key == "file").unwrap();
            let files: Vec<_> =
                reader.records().map(|row| row.unwrap()[column].to_owned()).collect();
            let expected = [
                "'=SUM(1,2)",
                "tab\\x09quote\"",
                "line\\x0aend",
                names[3],
                "'@é",
                "' =1+1",
                "\\x1b[0m",
            ];
            assert_eq!(files, expected);
        }
        let lines = run(&format!("{option} -f jsonl"));
        let file = |line| serde_json::from_str::<Value>(line).unwrap()["file"].clone();
        assert_eq!(lines.lines().map(file).collect::<Vec<_>>(), names);
    }
    let page = run("--per-file -o /dev/null --report -");
    assert!(
        page.contains("<title>&#60;img src=x onerror=a()&#62;: 12 bases") && !page.contains("<img")
    );
}

#[test]
fn the_summary_lists_files_and_the_report_plots_each() {
    let folder = folder();
    let long = format!("{}/GCF_1.fa", "folder".repeat(30));
    folder.shell(&format!("mkdir $(dirname {long}); cp a.fa {long}")).ok();
    let outputs = "--summary s --report r";
    folder
        .shell(&format!("gcsweep measure --per-file -l 3 a.fa b* empty.fa {long} {outputs}"))
        .ok();

    let summary: Value = serde_json::from_str(&folder.read("s")).unwrap();
    let first = json!({"file": "a.fa", "records": 1, "length": 20, "gc_count": 12, "at_count": 8,
        "ambiguous": 0, "gc_fraction": 0.6});
    assert_eq!(summary["files"][0], first);
    assert_eq!(summary["files"].as_array().unwrap().len(), 4);
    assert_eq!(summary["files"][2]["gc_fraction"], Value::Null);
    assert_eq!(summary["parameters"]["per_file"], true);
    assert_eq!(summary["totals"]["records"], 5);
    assert_eq!(summary["contigs"][2]["file"], "b b.fa.gz");

    // Two of the files have the same length and GC, and still have a point each.
    let page = folder.read("r");
    assert_eq!(page.matches("<circle").count(), 3);
    for text in [
        "<title>a.fa: 20 bases, GC 60.00%</title>",
        "folder/GCF_1.fa: 20 bases",
        "<bdi>b b.fa.gz</bdi></td>",
        "<dt>files</dt><dd class=\"value\">4<",
        "GC from 40.00% to 60.00%",
        "<bdi>4 files</bdi>",
    ] {
        assert!(page.contains(text), "{text}");
    }
    assert!(!page.contains("#profiles\"") && !page.contains("Loci") && !page.contains("a.fa:1-"));
}

#[test]
fn a_list_gives_the_same_rows_however_it_was_saved() {
    let folder = folder();
    let utf16: Vec<_> =
        "\u{feff}a.fa\r\nb b.fa.gz\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for list in [
        &b"a.fa\nb b.fa.gz\n"[..],
        b"a.fa\nb b.fa.gz",
        b"a.fa\r\nb b.fa.gz\r\n\x1a",
        b"a.fa\rb b.fa.gz\r",
        b"\xef\xbb\xbfa.fa\n\xef\xbb\xbfb b.fa.gz\n",
        b"# my genomes\n\n  a.fa \t\n\n#gone.fa\nb b.fa.gz\xc2\xa0\n \n",
        b"\"a.fa\",,\r\n'b b.fa.gz';\r\n,,\r\n",
        &utf16,
        &gzip(b"a.fa\nb b.fa.gz\n"),
    ] {
        folder.write("list", list);
        for way in ["list", "- < list"] {
            let ran = folder.shell(&format!("gcsweep measure --per-file --files-from {way}"));
            assert_eq!(ran.ok(), [HEADER, ROW_A, ROW_B].concat(), "{}", list.escape_ascii());
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_line_is_first_taken_exactly_as_it_is() {
    let folder = Folder::with(&[("x", A), (" x", B), ("#x", B), ("\"x\"", B), ("-", B), ("é", B)]);
    folder.shell("cp x $'\\xff'").ok();
    folder.write("list", b" x\n#x\n\"x\"\n-\n\xe9\n\xff\nx \n");
    let lengths =
        folder.shell("gcsweep measure --per-file --files-from list | cut -f3 | xargs").ok();
    assert_eq!(lengths, "length 12 12 12 12 12 23 23\n");
}

#[test]
fn every_command_takes_a_list_after_its_named_files() {
    let folder = folder();
    folder.write("list", b"b b.fa.gz\n");
    for command in ["longest", "domains", "windows", "seqtk-gc -l 2", "measure"] {
        let expected = folder.shell(&format!("gcsweep {command} a.fa b*")).ok();
        assert_eq!(folder.run(&format!("{command} --files-from list a.fa")).ok(), expected);
    }
    folder.run("strata --files-from list -o bands").ok();
    assert!(folder.path("bands/b b-gc-stratifications.tsv").exists());
}

#[test]
fn a_fault_in_a_list_is_named_with_its_line_before_anything_is_written() {
    let folder = folder();
    folder.shell("mkdir sub; cp a.fa sub/inner.fa").ok();
    for (list, message) in [
        (&b"a.fa\r\n\r\ngone.fa\r\n"[..], "line 3: there is no file 'gone.fa'"),
        (
            b"path\na.fa\n",
            "line 1: there is no file 'path'; give one path on each line, with no header",
        ),
        (b"a.fa\nsub\n", "line 2: 'sub' is a directory"),
        (b"inner.fa\n", "line 1: there is no file 'inner.fa'; it is beside the list"),
        (b"s1,a.fa\n", "line 1: there is no file 's1,a.fa'; the line has several columns"),
        (b"*.fa\n", "line 1: there is no file '*.fa'; ~, * and $ are not expanded"),
        (b"a.fa\0a.fa\0", "line 1: a NUL byte; give one path on each line"),
        (A, "line 1: there is no file '>c1'; this looks like sequence"),
        (&[b'a'; 70_000], "line 1: the line is too long"),
        (b"\n# none\n", "the list names no file"),
    ] {
        folder.write("sub/list", list);
        let ran = folder.run("measure --per-file --files-from sub/list");
        ran.ends(1, &[&format!("sub/list: {message}")]);
        assert_eq!(ran.stdout, "");
    }
    folder.run("measure --files-from none").ends(1, &["none: No such file"]);
}

#[test]
fn neither_a_list_nor_its_files_can_be_an_output() {
    let folder = Folder::with(&[("bits", b"0110"), ("list", b"bits\n")]);
    let run = |options: &str| folder.run(&format!("measure --input-format bits {options}"));
    run("--files-from list -o list").ends(2, &["also an input"]);
    run("--files-from list --summary bits").ends(2, &["also an input"]);
    run("--files-from - -").ends(2, &["only once"]);
    run("--files-from - --bed -").ends(2, &["only once"]);
    assert_eq!([folder.read("bits"), folder.read("list")], ["0110", "bits\n"]);
}

#[cfg(unix)]
#[test]
fn twenty_thousand_files_need_few_descriptors() {
    let folder = Folder::with(&[]);
    let compressed = gzip(B);
    let mut list = String::new();
    let mut expected = String::from(HEADER);
    for number in 0..20_000 {
        let name = format!("g{number}");
        folder.write(&name, if number % 2 == 0 { B } else { &compressed });
        list += &format!("{name}\n");
        expected += &ROW_B.replace("b b.fa.gz", &name);
    }
    folder.write("list", list.as_bytes());
    let run = "gcsweep measure --per-file --files-from list -t4 --summary s --report r";
    let ran = folder.shell(&format!("ulimit -n 256; {run}"));
    assert_eq!(ran.warnings(), 0);
    assert!(ran.ok() == expected);
    assert!(folder.read("r").contains("19,999 others like it"));
}

#[test]
fn an_endless_list_is_refused_at_its_limit() {
    for line in ["a.fa", "''", "'# a note'"] {
        let ran =
            folder().shell(&format!("{{ yes {line} || true; }} | gcsweep measure --files-from -"));
        ran.ends(1, &["stdin: line 10000001: the list is over the limit of 10,000,000 lines"]);
    }
}

#[test]
fn a_long_list_keeps_its_order_and_its_line_numbers() {
    let folder = folder();
    let list = "a.fa\r\n\r\nb b.fa.gz\r\n".repeat(500);
    folder.write("list", list.as_bytes());
    let expected = HEADER.to_owned() + &[ROW_A, ROW_B].concat().repeat(500);
    assert_eq!(folder.run("measure --per-file --files-from list").ok(), expected);
    folder.write("list", format!("{list}lost.fa\n").as_bytes());
    folder.run("measure --files-from list").ends(1, &["line 1501: there is no file 'lost.fa'"]);
}

#[test]
fn a_message_about_all_the_inputs_names_a_few_and_counts_the_rest() {
    let folder = folder();
    folder.write("list", "a.fa\n".repeat(2000).as_bytes());
    let ran = folder.run("windows --files-from list --region lost");
    let error = ran.stderr.lines().last().unwrap();
    ran.ends(1, &["error: a.fa, a.fa, a.fa and 1997 more: region lost: no record is named"]);
    assert!(error.len() < 200, "{error}");
}
