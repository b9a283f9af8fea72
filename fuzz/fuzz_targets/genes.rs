//! The genes of GenBank, EMBL, GFF3 and GTF are read alike at any read size, and alike from an
//! input and from a separate annotation. Their texts are printable, and each lies where it is
//! listed.
#![no_main]

mod common;

use common::*;
use gcsweep::{Annotation, GeneOptions, GffOptions, Input, Intervals, Scan, ScanError, Search};

const BASES: &str = "GGCCATATGCGGCCATATGCGGCCATATGC";

/// The names and products of the genes in each window of `input`.
fn listed(input: Input, annotation: Option<Annotation>) -> Result<Vec<Vec<String>>, String> {
    let mut options = GeneOptions::default();
    options.annotation = annotation;
    let mut windows = Vec::new();
    let scan = Scan::new(Search::windows(4, 3).unwrap()).genes(options).threads(1);
    let scanned = scan.run([input], |record| {
        for window in record.regions() {
            let texts = record.genes(&window).map(|gene| {
                let range = gene.range();
                let is_at =
                    |shift| range.start < window.end + shift && window.start + shift < range.end;
                assert!(is_at(0) || is_at(record.length()));
                let text = format!("{} {}", gene.name(), gene.product());
                assert!(!gene.name().is_empty() && !text.contains(char::is_control));
                text
            });
            windows.push(texts.collect());
        }
        Ok::<_, ScanError>(())
    });
    scanned.map(|()| windows).map_err(|error| cause(&error))
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, body)) = data.split_first() else { return };
    let comment = "# longer than what is looked at first\n".repeat(30);
    let (head, tail) = match choice % 3 {
        0 => (
            "LOCUS       a 30 bp DNA circular\nFEATURES\n".into(),
            format!("\nORIGIN\n1 {BASES}\n//\n"),
        ),
        1 => ("ID   a; ; circular; 30 BP.\n".into(), format!("\nSQ\n {BASES} 30\n//\n")),
        _ => (format!("##gff-version 3\n{comment}"), format!("\n##FASTA\n>a\n{BASES}\n")),
    };
    let text = [head.as_bytes(), body, tail.as_bytes()].concat();
    let own = listed(whole(&text), None);
    assert_eq!(listed(trickle(&text, choice), None), own);

    let separate = Annotation::read(whole(&text));
    let is_one_record = outcome(&each_base(), whole(&text)).is_ok_and(|records| records.len() == 1);
    if let (Ok(own), Ok(separate), true) = (own, separate, is_one_record) {
        assert_eq!(listed(whole(&text), Some(separate)), Ok(own));
    }
    if let Ok(measured) = Intervals::read_gff(whole(&text), &GffOptions::default()) {
        assert!((0..measured.len()).all(|at| measured.blocks(at).iter().all(|it| !it.is_empty())));
    }
});
