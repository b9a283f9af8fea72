//! The genes and the sequences of rows, against a plain reference, in every format of input.

use std::{fmt::Write, ops::Range};

use gcsweep::{Annotation, DomainOptions, GeneOptions, Scan, ScanError, Search, Threshold};
use rand::{Rng, rngs::SmallRng};
use serde_json::Value;

use crate::common::{
    Folder,
    annotations::{self, PlainGene},
    formats::{self, Record, TwoBit},
    generate::{for_seeds, pick},
    gzip, in_memory,
    records::records,
};

/// The arguments of a random run, which may read `parts.bed`, and whether it has circles.
fn random_run(rng: &mut SmallRng, records: &[Record], folder: &Folder) -> (String, bool) {
    let mut bed = String::new();
    for _ in 0..rng.random_range(1..8) {
        let (name, letters) = pick(rng, records);
        let start = rng.random_range(0..letters.len());
        writeln!(bed, "{name}\t{start}\t{}", rng.random_range(start..=letters.len())).unwrap();
    }
    folder.write("parts.bed", bed.as_bytes());
    let searches =
        ["cores -l 2", "regions -l 3 --max-gap 4", "longest", "densest -l 2 --max-gap 90"];
    let others =
        ["domains --penalty 1 --resolution 3", "domains --per-record", "measure", "islands -l 4"];
    let is_circular = rng.random_bool(0.3);
    let command = pick(rng, if is_circular || rng.clone().random() { &searches } else { &others });
    let parts = match is_circular {
        true => pick(rng, &[" --circular", " --circular --exclude parts.bed"]),
        false => pick(rng, &["", " --bed parts.bed", " --exclude parts.bed"]),
    };
    let mask = pick(rng, &["", " --mask-lowercase"]);
    (format!("{command}{parts}{mask} -f jsonl -t {}", rng.random_range(1..4)), is_circular)
}

/// Each row, with the index of its record and its range.
fn parse_rows(text: &str, records: &[Record]) -> Vec<(Value, usize, Range<usize>)> {
    let parse = |line| {
        let row: Value = serde_json::from_str(line).unwrap();
        let record = records.iter().position(|(name, _)| row["chrom"] == **name).unwrap();
        let [start, end] = ["start", "end"].map(|key| row[key].as_u64().unwrap() as usize);
        (row, record, start..end)
    };
    text.lines().map(parse).collect()
}

fn random_genes(rng: &mut SmallRng, records: &[Record], is_circular: bool) -> Vec<PlainGene> {
    let gene = |_| {
        let record = rng.random_range(0..records.len());
        let length = records[record].1.len();
        let start = rng.random_range(0..length);
        let most =
            pick(rng, &[1, 20, length]).min(if is_circular { length } else { length - start });
        PlainGene {
            record,
            range: start..start + rng.random_range(1..=most),
            name: pick(rng, &["tnpA", "araC", "a;b", "x=1,y%41"]).into(),
            product: pick(rng, &["", "DNA primase", "a; b, c /d & e"]).into(),
        }
    };
    let mut genes: Vec<_> = (0..40).map(gene).collect();
    genes.truncate(rng.random_range(1..=40));
    genes
}

/// The genes that hold a base of `row`, by where each starts along it.
fn plain_genes<'a>(
    genes: &'a [PlainGene],
    record: usize,
    length: usize,
    row: &Range<usize>,
) -> Vec<&'a PlainGene> {
    let start_along_row = |gene: &PlainGene| {
        [length, 0, 2 * length].into_iter().find_map(|shift| {
            let mut bases = gene.range.clone().map(|base| base + shift);
            bases
                .any(|base| base >= length && row.contains(&(base - length)))
                .then_some(gene.range.start + shift)
        })
    };
    let mut found: Vec<_> =
        genes.iter().filter(|it| it.record == record && start_along_row(it).is_some()).collect();
    found.sort_by_cached_key(|gene| start_along_row(gene));
    found
}

#[test]
fn every_format_of_annotation_gives_the_genes_of_the_plain_reference() {
    let mut listed = 0;
    let mut across_origin = 0;
    for_seeds(60, |rng| {
        let records = records(rng, 400);
        let folder = Folder::with(&[("in.fa", formats::fasta(&records).as_bytes())]);
        let (run, is_circular) = random_run(rng, &records, &folder);
        let genes = random_genes(rng, &records, is_circular);
        folder.write("in.gbk", annotations::genbank(&records, &genes).as_bytes());
        folder.write("in.embl", annotations::embl(&records, &genes).as_bytes());
        folder.write("in.gff3", &gzip(annotations::gff3(&records, &genes).as_bytes()));
        folder.write("in.gtf", annotations::gtf(&records, &genes).as_bytes());
        if rng.random() {
            folder.index_fasta("in.fa");
        }
        let own = ["gbk", "embl", "gff3"].map(|it| (format!("in.{it}"), "--genes".to_owned()));
        let separate = ["gbk", "embl", "gff3", "gtf"]
            .map(|it| ("in.fa".into(), format!("--annotation in.{it}")));
        for (input, option) in own.into_iter().chain(separate) {
            let ran = folder.run(&format!("{run} {input} {option}"));
            assert!(!ran.stderr.contains("gene"), "{ran:?}");
            let without = parse_rows(&folder.run(&format!("{run} {input}")).ok(), &records);
            let rows = parse_rows(&ran.ok(), &records);
            assert_eq!(rows.len(), without.len());
            for ((mut row, record, range), (mut expected, ..)) in rows.into_iter().zip(without) {
                let length = records[record].1.len();
                let genes = plain_genes(&genes, record, length, &range);
                expected["gene_count"] = genes.len().into();
                expected["genes"] = genes.iter().map(|gene| &*gene.name).collect();
                expected["products"] = genes.iter().map(|gene| &*gene.product).collect();
                assert_eq!(row.take(), expected, "{run} {input} {option}");
                listed += genes.len();
                across_origin += usize::from(range.end > length && !genes.is_empty());
            }
        }
    });
    assert!(listed > 5000 && across_origin > 10, "{listed}, {across_origin}");
}

/// The FASTA of `rows`, without the BED names.
fn plain_sequences(rows: &[(Value, usize, Range<usize>)], records: &[Record]) -> String {
    let named = rows.iter().filter(|(.., range)| !range.is_empty()).map(|(row, record, range)| {
        let (name, letters) = &records[*record];
        let name = if *range == (0..letters.len()) { name } else { row["locus"].as_str().unwrap() };
        (format!("{name} gcsweep"), letters.repeat(2)[range.clone()].to_owned())
    });
    formats::fasta(&named.collect::<Vec<_>>())
}

fn without_bed_names(fasta: &str) -> String {
    fasta.lines().map(|line| line.split(' ').take(2).collect::<Vec<_>>().join(" ") + "\n").collect()
}

#[test]
fn every_format_of_input_gives_the_sequences_of_the_plain_reference() {
    let mut letters = 0;
    for_seeds(60, |rng| {
        let records = records(rng, 700);
        let upper: Vec<_> =
            records.iter().map(|(name, it)| (name.clone(), it.to_uppercase())).collect();
        let fasta = formats::fasta(&records);
        let read = |(name, it): &Record| format!("@{name}\n{it}\n+\n{}\n", "I".repeat(it.len()));
        let fastq: String = records.iter().map(read).collect();
        let folder = Folder::with(&[
            ("in.fa", fasta.as_bytes()),
            ("indexed.fa", fasta.as_bytes()),
            ("in.fa.gz", &gzip(fasta.replace('\n', "\r\n").as_bytes())),
            ("in.fq", fastq.as_bytes()),
            ("dos.fq", fastq.replace('\n', "\r\n").as_bytes()),
            ("in.2bit", &TwoBit::default().write(&records)),
            ("in.gfa", formats::gfa1(&records).as_bytes()),
            ("in.gff3", formats::gff3(&records).as_bytes()),
            ("in.gbk", formats::genbank(&records).as_bytes()),
            ("in.embl", formats::embl(&records).as_bytes()),
        ]);
        let inputs = folder.files().into_iter().chain(["- < <(cat in.fa)".into()]);
        folder.index_fasta("indexed.fa");
        let (run, _) = random_run(rng, &records, &folder);
        for input in inputs {
            let rows = folder.shell(&format!("gcsweep {run} --sequences out.fa {input}")).ok();
            let is_flat = input.ends_with("gbk") || input.ends_with("embl");
            let expected = plain_sequences(
                &parse_rows(&rows, &records),
                if is_flat { &upper } else { &records },
            );
            assert_eq!(without_bed_names(&folder.read("out.fa")), expected, "{run} {input}");
            letters += expected.len();
        }
    });
    assert!(letters > 100_000, "{letters}");
}

/// Long records are compacted, packed in slices, and held past their batch by `domains`.
#[test]
fn long_records_keep_their_letters_through_batches_and_temporary_files() {
    for_seeds(1, |rng| {
        let mut unit: String = (0..40).map(|_| records(rng, 900).remove(0).1).collect();
        unit += &"GGCA".repeat(2000);
        let record = |(number, len): (usize, usize)| {
            (format!("r{number}"), unit.chars().cycle().skip(number).take(len).collect())
        };
        let lengths = [2_500_000, 300, 1_300_000, 70, 3_000_001, 1_700_000];
        let records: Vec<Record> = lengths.into_iter().enumerate().map(record).collect();
        let folder = Folder::with(&[
            ("in.fa", formats::fasta(&records).as_bytes()),
            ("in.2bit", &TwoBit::default().write(&records)),
            ("parts.bed", b"r4\t9\t2999999\nr0\t1000003\t2400000\nr3\t5\t6\nr0\t7\t70\n"),
        ]);
        for run in [
            "domains --class rich -t 1 in.fa",
            "domains --class rich --per-record -t 2 in.fa",
            "domains --bed parts.bed -l 5k -t 3 in.2bit",
            "measure --exclude parts.bed -t 2 in.fa",
            "measure --bed parts.bed -t 2 in.fa",
        ] {
            let rows = folder.run(&format!("{run} -f jsonl --sequences out.fa.gz")).ok();
            let rows = parse_rows(&rows, &records);
            let written = folder.shell("gzip -dc out.fa.gz").ok();
            let expected: Vec<_> =
                rows.iter().map(|(_, record, range)| &records[*record].1[range.clone()]).collect();
            let letters: Vec<String> =
                written.split('>').skip(1).map(|it| it.lines().skip(1).collect()).collect();
            assert!(rows.len() >= 4 && letters == expected, "{run}");
        }
    });
}

#[test]
fn the_library_gives_the_same_genes_and_letters() {
    for_seeds(100, |rng| {
        let records = records(rng, 400);
        let is_circular = rng.random();
        let genes = random_genes(rng, &records, is_circular);
        let mut domains = DomainOptions::default();
        (domains.penalty, domains.resolution) = (1.0, 3);
        let search = match is_circular {
            true => Search::regions(Threshold::AtLeast("0.5".parse().unwrap()), 2),
            false => {
                pick(rng, &[Search::domains(domains).unwrap(), Search::windows(30, 17).unwrap()])
            }
        };
        let mut options = GeneOptions::default();
        let gtf = annotations::gtf(&records, &genes);
        options.annotation =
            rng.random::<bool>().then(|| Annotation::read(in_memory(gtf.as_bytes())).unwrap());
        assert!(options.annotation.iter().all(|annotation| annotation.len() == genes.len()));
        let scan = Scan::new(search).circular(is_circular).genes(options).keep_sequence(true);
        let mut index = 0;
        let input = in_memory(annotations::gff3(&records, &genes).as_bytes());
        let visited = scan.run([input], |record| {
            let letters = records[index].1.repeat(2);
            for row in record.regions() {
                let range = row.start as usize..row.end as usize;
                let expected = plain_genes(&genes, index, letters.len() / 2, &range);
                let expected = expected.iter().map(|it| {
                    (&*it.name, &*it.product, it.range.start as u64..it.range.end as u64)
                });
                assert!(
                    record.genes(&row).map(|it| (it.name(), it.product(), it.range())).eq(expected)
                );
                assert_eq!(record.sequence(&row).unwrap(), letters[range].as_bytes());
            }
            index += 1;
            Ok::<_, ScanError>(())
        });
        assert_eq!((visited.unwrap(), index), ((), records.len()));
    });
}

#[test]
fn a_scan_that_was_not_asked_has_no_genes_and_no_sequence() {
    let mut rows = Vec::new();
    let fasta = b">long\nGGCCATAT\n>short\nGC\n";
    for keep in [false, true] {
        let visited =
            Scan::new(Search::measure()).keep_sequence(keep).run([in_memory(fasta)], |record| {
                rows.extend(record.regions());
                // The first row lies outside the second record.
                assert_eq!(record.sequence(&rows[0]).is_some(), keep && record.name() == "long");
                assert_eq!(record.genes(&rows[0]).len(), 0);
                Ok::<_, ScanError>(())
            });
        visited.unwrap();
    }
    assert_eq!(rows.len(), 4);
}
