//! The command on phage lambda, whose domains are known, and on inputs at the edges.

use std::io::Cursor;

use bigtools::{BigBedRead, BigWigRead};
use serde_json::{Value, json};

use crate::common::{Folder, pipe, test_data};

const NAME: &str = "gi|9626243|ref|NC_001416.1|";

fn lambda() -> Folder {
    Folder::with(&[("l.fa.gz", &std::fs::read(test_data("lambda.fa.gz")).unwrap())])
}

fn summary(folder: &Folder) -> Value {
    serde_json::from_str(&folder.read("s.json")).unwrap()
}

#[test]
fn lambda_has_its_three_domains_in_every_format() {
    let folder = lambda();
    let text =
        |options: &str| folder.run(&format!("domains l.fa.gz {options}")).ok().replace(NAME, "l");
    assert_eq!(
        text("--track t"),
        "track name=\"t\" itemRgb=\"On\"\n\
         l\t0\t22500\trich:56.57%\t565\t.\t0\t22500\t202,0,32\n\
         l\t22500\t27900\tpoor:36.17%\t361\t.\t22500\t27900\t5,113,176\n\
         l\t27900\t48502\ttypical:46.11%\t461\t.\t27900\t48502\t170,170,170\n"
    );
    assert_eq!(
        text("-f csv"),
        "chrom,start,end,length,gc_count,at_count,gc_fraction,locus,class,z_score\n\
         l,0,22500,22500,12729,9771,0.565733,l:1-22500,rich,10.68\n\
         l,22500,27900,5400,1953,3447,0.361667,l:22501-27900,poor,-11.52\n\
         l,27900,48502,20602,9500,11102,0.461120,l:27901-48502,typical,-6.55\n"
    );
    let row: Value = serde_json::from_str(&text("-f jsonl --class poor")).unwrap();
    assert_eq!((&row["class"], &row["z_score"]), (&json!("poor"), &json!(-11.52)));
    assert_eq!(
        text("-f bedgraph --class poor --track t"),
        "track type=bedGraph name=\"t\"\nl\t22500\t27900\t0.361667\n"
    );

    text("-o d.bb");
    let bytes = |name| Cursor::new(std::fs::read(folder.path(name)).unwrap());
    let mut bed = BigBedRead::open(bytes("d.bb")).unwrap();
    assert_eq!(bed.info().header.field_count, 9);
    let rows: Vec<_> =
        bed.get_interval(NAME, 23_000, 24_000).unwrap().map(|row| row.unwrap().rest).collect();
    assert_eq!(rows, ["poor:36.17%\t361\t.\t22500\t27900\t5,113,176"]);
    text("-o d.bw");
    let mut graph = BigWigRead::open(bytes("d.bw")).unwrap();
    let steps = graph.get_interval(NAME, 0, 48_502).unwrap().map(|step| step.unwrap().value);
    assert!(steps.eq([0.565733, 0.361667, 0.46112]));
}

#[test]
fn the_closing_line_summary_and_report_give_the_background_and_the_classes() {
    let folder = lambda();
    let ran = folder.run("domains l.fa.gz --summary s.json --report r.html");
    assert_eq!(
        ran.stderr,
        "gcsweep: 1 record, 48,502 bases, 49.9% GC; background 50.2% GC; \
         3 domains: 1 rich covers 46.4%, 1 poor covers 11.1%\n"
    );
    let all = summary(&folder);
    assert_eq!((&all["background"], &all["noise"]), (&json!(0.502), &json!(0.8019)));
    assert_eq!(all["classes"]["poor"], json!({"domains": 1, "bases": 5400, "share": 0.111336}));
    assert_eq!(all["contigs"][0]["gc_count"], 24_182);
    assert_eq!(all["parameters"]["max_gap"], 1000);
    let page = folder.read("r.html");
    assert!(page.contains("Background: 50.2%") && page.contains("5,400 bases in poor domains"));
    let ranks = ["22501-27900", "1-22500", "27901-48502"].map(|locus| page.rfind(locus).unwrap());
    assert!(ranks.is_sorted());

    // A given background changes the classes, and neither the boundaries nor the noise.
    let ran = folder.run("domains l.fa.gz --background 36% --class rich --summary s.json -f tsv");
    ran.ends(0, &["background 36.0% GC; 2 domains: 2 rich cover 88.9%\n"]);
    assert!(ran.stdout.contains("\t0\t22500\t") && ran.stdout.contains("\t27900\t48502\t"));
    let rich = summary(&folder);
    assert_eq!((&rich["noise"], &rich["classes"]["poor"]), (&json!(0.8019), &Value::Null));
}

#[test]
fn inputs_with_little_or_nothing_in_them_have_a_sensible_result() {
    let only_a = format!(">a\n{}\n", "A".repeat(5000));
    for (fasta, rows, background) in [
        ("", "", Value::Null),
        (">a\n>b\n", "", Value::Null),
        (">a\nNNNN\n", "", Value::Null),
        (&only_a, "a\t0\t5000\ttypical:0.00%\t0\t.\t0\t5000\t170,170,170\n", json!(0.0)),
        (">e\n>a\nNGATAN\n", "a\t1\t5\ttypical:25.00%\t250\t.\t1\t5\t170,170,170\n", json!(0.25)),
    ] {
        let folder = Folder::with(&[("a.fa", fasta.as_bytes())]);
        assert_eq!(folder.run("domains a.fa --summary s.json --report r.html").ok(), rows);
        let summary = summary(&folder);
        assert_eq!(summary["background"], background);
        assert_eq!(summary["totals"]["records"], fasta.matches('>').count());
        assert!(!folder.read("r.html").contains("NaN"));
    }
}

#[test]
fn many_records_and_many_rows_give_the_same_bytes_on_any_number_of_threads() {
    let folder = Folder::with(&[]);
    let inputs = ["reads.fq.gz", "chrX-slice.fa.gz", "contigs.fa"].map(test_data);
    let outputs = [1, 2, 8].map(|threads| {
        let options = "domains --resolution 5 --penalty 0.1 --summary s.json --report r.html -t";
        let ran = folder.command(&format!("{options} {threads}")).args(&inputs).output().unwrap();
        assert!(ran.status.success(), "{ran:?}");
        let report = folder.read("r.html").replace(&format!("-t {threads}"), "");
        (ran.stdout, ran.stderr, folder.read("s.json"), report)
    });
    assert!(outputs[0].0.len() > 1 << 20);
    let report = &outputs[0].3;
    let view_data = report.lines().find(|line| line.starts_with("const VIEW_DATA")).unwrap();
    assert!(view_data.contains("holds only the 40,000 top of"));
    assert!(report.len() - view_data.len() < 1 << 20, "the report grew to {}", report.len());
    assert!(outputs[0] == outputs[1] && outputs[0] == outputs[2]);
}

#[test]
fn options_that_make_no_sense_are_usage_errors() {
    for (options, cause) in [
        ("--penalty 0", "above 0"),
        ("--penalty -3", "above 0"),
        ("--penalty inf", "finite"),
        ("--penalty -inf", "finite"),
        ("--penalty nan", "finite"),
        ("--class high", "rich, poor, typical"),
        ("--resolution 2M", "from 1 to 1M"),
        ("--resolution 0", "--resolution"),
        ("--contrast 5", "--contrast"),
        ("--circular", "--circular"),
        ("-f wig", "wig is for windows"),
    ] {
        pipe(&format!("domains {options}"), b">a\nG\n").ends(2, &[cause]);
    }
}
