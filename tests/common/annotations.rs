//! Writes the same genes in each format of annotation.

use std::{fmt::Write, ops::Range};

use super::formats::{self, Record};

/// A gene of one range, which ends past its record's length if it crosses the origin.
#[derive(Clone, Debug)]
pub struct PlainGene {
    pub record: usize,
    pub range: Range<usize>,
    pub name: String,
    pub product: String,
}

/// The lines of a feature table, with long values wrapped at their spaces.
fn features(genes: &[PlainGene], record: usize, length: usize, margin: &str) -> String {
    let mut text = String::new();
    for (number, gene) in genes.iter().enumerate().filter(|(_, gene)| gene.record == record) {
        let Range { start, end } = gene.range;
        let parts = match end > length {
            true => format!("join({}..{length},\n{margin:21}1..{})", start + 1, end - length),
            false => format!("<{}..{end}", start + 1),
        };
        let location = if number % 2 == 0 { parts } else { format!("complement({parts})") };
        // Every third gene is a CDS by itself.
        for key in &["gene", "CDS"][usize::from(number % 3 == 0)..] {
            writeln!(text, "{margin:5}{key:16}{location}").unwrap();
            let product = if *key == "CDS" { &gene.product[..] } else { "" };
            let tag = format!("T{number}");
            for (key, value) in
                [("gene", &gene.name[..]), ("locus_tag", &tag), ("product", product)]
            {
                let value = value.replace('"', "\"\"").replace(' ', &format!("\n{margin:21}"));
                writeln!(text, "{margin:21}/{key}=\"{value}\"").unwrap();
            }
        }
    }
    text
}

pub fn genbank(records: &[Record], genes: &[PlainGene]) -> String {
    let entry = |(index, record): (usize, &Record)| {
        let bare = formats::genbank(std::slice::from_ref(record));
        let table = bare.find("     CDS").unwrap()..bare.find("ORIGIN      \n").unwrap();
        [&bare[..table.start], &features(genes, index, record.1.len(), ""), &bare[table.end..]]
            .concat()
    };
    records.iter().enumerate().map(entry).collect()
}

pub fn embl(records: &[Record], genes: &[PlainGene]) -> String {
    let entry = |(index, record): (usize, &Record)| {
        let table = features(genes, index, record.1.len(), "FT");
        formats::embl(std::slice::from_ref(record)).replace("XX\nSQ", &format!("{table}XX\nSQ"))
    };
    records.iter().enumerate().map(entry).collect()
}

/// With its sequence. Some children come before their parents.
pub fn gff3(records: &[Record], genes: &[PlainGene]) -> String {
    let escape = |text: &str| {
        ["%", ";", "=", "&", ","].iter().fold(text.to_owned(), |text, reserved| {
            text.replace(reserved, &format!("%{:02X}", reserved.as_bytes()[0]))
        })
    };
    let mut text = String::from("##gff-version 3\n");
    for (name, letters) in records {
        writeln!(text, "{name}\t.\tregion\t1\t{}\t.\t+\t.\tIs_circular=true", letters.len())
            .unwrap();
    }
    for (number, PlainGene { record, range, name, product }) in genes.iter().enumerate() {
        let line = |kind: &str, attributes: String| {
            let Range { start, end } = range;
            format!(
                "{}\t.\t{kind}\t{}\t{end}\t.\t+\t.\t{attributes}\n",
                records[*record].0,
                start + 1
            )
        };
        let [name, product] = [name, product].map(|text| escape(text));
        let mut lines = [
            line("gene", format!("ID=g{number};Name={name}")),
            line("mRNA", format!("ID=t{number};Parent=g{number}")),
            line("CDS", format!("ID=c{number};Parent=t{number};product={product}")),
        ];
        lines.rotate_left(number % 3);
        text += &match number % 4 {
            0 => line("CDS", format!("gene={name};product={product}")),
            _ => lines.concat(),
        };
    }
    text + "##FASTA\n" + &formats::fasta(records)
}

/// Each gene is only its first base and its last. GTF cannot hold a quote in a value.
pub fn gtf(records: &[Record], genes: &[PlainGene]) -> String {
    let mut text = String::new();
    for is_last in [false, true] {
        for (number, PlainGene { record, range, name, product }) in genes.iter().enumerate() {
            let (at, attribute) = match is_last {
                false => (range.start + 1, format!("gene_name \"{name}\"")),
                true => (range.end, format!("product \"{product}\"")),
            };
            let place = format!("{}\t.\texon\t{at}\t{at}\t.\t+\t.", records[*record].0);
            writeln!(text, "{place}\tgene_id \"g{number}\"; {attribute};").unwrap();
        }
    }
    text
}
