//! `--per-file` and `--per-record` against separate runs, and the warning that points to them.

use rand::{Rng, rngs::SmallRng};
use serde_json::Value;

use crate::common::{
    Folder,
    formats::{Record, fasta},
    generate::{for_seeds, pick},
    gzip,
};

/// Stretches whose GC lies around `level`.
fn letters(rng: &mut SmallRng, len: usize, level: f64) -> String {
    let mut letters = String::new();
    while letters.len() < len {
        let gc = (level + pick(rng, &[0.0, 0.0, 0.0, 0.0, -0.2, 0.2])).clamp(0.0, 1.0);
        letters.extend((0..1500).map(|_| if rng.random_bool(gc) { 'G' } else { 'A' }));
        letters += pick(rng, &["", "", "NN"]);
    }
    letters.truncate(len);
    letters
}

fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The rows and the summary's entry that a run on `file` alone gives.
fn run_alone(folder: &Folder, options: &str, file: &str) -> (Vec<Value>, Value) {
    let mut rows = json_lines(&folder.run(&format!("{options} {file} --summary alone.json")).ok());
    let summary: Value = serde_json::from_str(&folder.read("alone.json")).unwrap();
    rows.iter_mut().for_each(|row| row["background"] = summary["background"].clone());
    (rows, summary)
}

#[test]
fn each_file_and_each_record_has_the_rows_of_a_run_of_its_own() {
    let mut compared = 0;
    for_seeds(25, |rng| {
        let folder = Folder::with(&[("parts.bed", b"c0\t100\t4000\nc0\t5000\t5900\nc1\t0\t50\n")]);
        let class = pick(rng, &["", " --class rich,poor"]);
        let parts = pick(rng, &["", " --exclude parts.bed", " --bed parts.bed"]);
        let missing = if parts.is_empty() { "" } else { " --ignore-missing" };
        let options = format!("domains -f jsonl --penalty 8{class}{parts}{missing}");
        let threads = rng.random_range(1..4);
        let mut files = Vec::new();
        let mut first_records: Vec<Record> = Vec::new();
        for number in 0..rng.random_range(1..5) {
            let count = if number == 0 { 3 } else { rng.random_range(0..4) };
            let record = |at| {
                let len = if at == 0 { 6000 } else { pick(rng, &[60, 2000, 20_000]) };
                let level = rng.random_range(0.2..0.8);
                let letters =
                    if rng.random_bool(0.9) { letters(rng, len, level) } else { "N".repeat(len) };
                (format!("c{at}"), letters)
            };
            let records: Vec<_> = (0..count).map(record).collect();
            files.push(format!("{number}.fa.gz"));
            folder.write(&files[number], &gzip(fasta(&records).as_bytes()));
            if number == 0 {
                first_records = records;
            }
        }
        let record_files = first_records.iter().map(|record| {
            folder.write(&record.0, fasta(std::slice::from_ref(record)).as_bytes());
            record.0.clone()
        });
        // With parts, a record that has none is not scanned, and so is no assembly.
        let record_files =
            record_files.filter(|name| name != "c2" || !parts.contains("--bed")).collect();

        for (option, inputs, key, alone) in [
            ("--per-file", files.join(" "), "file", files.clone()),
            ("--per-record", files[0].clone(), "record", record_files),
        ] {
            let ran =
                folder.run(&format!("{options} {option} {inputs} -t {threads} --summary all.json"));
            assert!(!ran.stderr.contains("duplicate") && !ran.stderr.contains("own background"));
            let summary: Value = serde_json::from_str(&folder.read("all.json")).unwrap();
            let assemblies = summary["assemblies"].as_array().unwrap();
            assert!(summary["background"].is_null() && assemblies.len() == alone.len());
            let mut expected = Vec::new();
            for (name, assembly) in alone.iter().zip(assemblies) {
                let (mut rows, own) = run_alone(&folder, &options, name);
                if key == "file" {
                    rows.iter_mut().for_each(|row| row["file"] = name.clone().into());
                }
                expected.extend(rows);
                assert_eq!(assembly[key], **name);
                ["background", "noise", "classes"]
                    .iter()
                    .for_each(|it| assert_eq!(assembly[it], own[it]));
            }
            compared += expected.len();
            assert_eq!(json_lines(&ran.ok()), expected, "{options} {option}");
        }
    });
    assert!(compared > 200, "{compared}");
}

/// The files cross the edges of batches, which differ with the number of threads.
#[test]
fn large_files_and_a_bad_one_give_the_same_rows_on_any_number_of_threads() {
    for_seeds(1, |rng| {
        let folder = Folder::with(&[("empty.fa", b""), ("bad.fa", b">a\nGC!\n")]);
        for (number, level) in [0.3, 0.5, 0.7].into_iter().enumerate() {
            let unit = letters(rng, 100_000, level);
            let records: Vec<_> = (0..5).map(|at| (format!("c{at}"), unit.repeat(7))).collect();
            folder.write(&format!("{number}.fa"), fasta(&records).as_bytes());
        }
        let alone = |file| folder.run(&format!("domains --per-file -f jsonl {file}")).ok();
        let rows = ["0.fa", "1.fa", "2.fa"].map(alone);
        for threads in [1, 2, 5] {
            let run =
                |rest| folder.run(&format!("domains --per-file -f jsonl -t {threads} {rest}"));
            let ran = run("0.fa empty.fa 1.fa 2.fa");
            ran.ends(0, &["empty.fa: the input is empty", "background 3", "% to "]);
            assert!(ran.stdout == rows.concat());
            let failed = run("0.fa 1.fa 2.fa bad.fa 0.fa --sequences out.fa --report out.html");
            failed.ends(1, &["bad.fa: line 2"]);
            assert!(failed.stdout == rows[..2].concat() && folder.files().len() == 5);
        }
    });
}

#[test]
fn files_that_look_like_separate_genomes_get_one_warning() {
    let genome = |unit: &str, len: usize| format!(">{unit}{len}\n{}\n", &unit.repeat(len)[..len]);
    let folder = Folder::with(&[
        ("50.fa", genome("GA", 500_000).as_bytes()),
        ("55.fa", genome("GGGGGGGGGGGAAAAAAAAA", 100_000).as_bytes()),
        ("25.fa", genome("GAAA", 100_000).as_bytes()),
        ("small.fa", genome("GAAA", 99_999).as_bytes()),
    ]);
    let ran = folder.run("domains 55.fa 50.fa 25.fa -q");
    ran.ends(0, &["25.fa: its own background is 25.0% GC", "is 50.0%", "use --per-file"]);
    assert_eq!(ran.warnings(), 1);
    for (arguments, warnings) in [
        ("50.fa 55.fa", 1),
        ("50.fa 55.fa --contrast 5.1%", 0),
        ("50.fa small.fa", 0),
        ("50.fa --contrast 0", 0),
        ("50.fa 25.fa --background 50%", 0),
        ("50.fa 25.fa --per-record", 0),
    ] {
        assert_eq!(folder.run(&format!("domains {arguments}")).warnings(), warnings, "{arguments}");
    }
}
