//! GTF and GFF3 are read alike at any read size, and give intervals with well-formed blocks. A valid
//! annotation of any shape gives each gene the union of its transcripts, or is refused for its parents.
#![no_main]

mod common;

use std::{
    collections::{BTreeMap, BTreeSet, btree_map::Entry},
    ops::Range,
};

use common::*;
use gcsweep::{GffOptions, GroupBy, Input, Intervals, Scan, ScanError, Search};

const LENGTH: u64 = 120;

/// The name, record and blocks of each interval.
type Rows = Vec<(String, String, Vec<Range<u64>>)>;

fn read(input: Input, options: &GffOptions) -> Result<Rows, String> {
    let intervals = Intervals::read_gff(input, options).map_err(|error| cause(&error))?;
    let row = |index| {
        let blocks = intervals.blocks(index);
        assert!(blocks.iter().all(|block| !block.is_empty()));
        assert!(blocks.windows(2).all(|pair| pair[0].end < pair[1].start));
        assert!(!intervals.name(index).contains(char::is_control));
        (intervals.name(index).into(), intervals.chrom(index).into(), blocks.into())
    };
    let rows = (0..intervals.len()).map(row).collect();

    // Whatever was read can be measured, and no row has more bases than its record.
    let genome = format!(">a\n{}", "GANC".repeat(LENGTH as usize / 4));
    let scan = Scan::new(Search::measure_intervals(intervals)).ignore_missing(true).threads(1);
    let measured = scan.run([whole(genome.as_bytes())], |record| {
        assert!(record.regions().all(|row| row.gc_count + row.at_count <= row.len()));
        assert!(record.regions().all(|row| row.len() <= LENGTH));
        Ok::<_, ScanError>(())
    });
    assert!(
        measured.err().is_none_or(|error| !options.clip && cause(&error).contains("past the end"))
    );
    Ok(rows)
}

fn check_any_text(choice: u8, body: &[u8]) {
    let mut options = GffOptions::default();
    options.clip = choice & 2 != 0;
    let features = ["gene", "exon", "transcript"].iter().take(usize::from(choice / 8 % 4));
    options.features = features.map(|&it| it.into()).collect();
    options.group_by = match choice % 5 {
        0 => GroupBy::Line,
        1 => GroupBy::Attribute("Parent".into()),
        2 => GroupBy::Attribute("gene_id".into()),
        _ => GroupBy::Gene,
    };
    let lead = "# longer than what is looked at first\n".repeat(30);
    let text = [lead.as_bytes(), body].concat();
    assert_eq!(read(trickle(&text, choice), &options), read(whole(&text), &options));
    _ = read(whole(body), &options);
}

/// The topmost ancestors of `id`, or `None` if a parent is missing or the parents form a cycle.
fn roots(id: u8, parents: &BTreeMap<u8, BTreeSet<u8>>, path: &[u8]) -> Option<BTreeSet<u8>> {
    let own = parents.get(&id).filter(|_| !path.contains(&id))?;
    let path = [path, &[id]].concat();
    let above: Option<Vec<_>> = own.iter().map(|&parent| roots(parent, parents, &path)).collect();
    Some(if own.is_empty() { [id].into() } else { above?.into_iter().flatten().collect() })
}

/// Makes a line of GFF3 from each four bytes of `data`.
fn check_generated(data: &[u8]) {
    let mut text = String::new();
    let mut parents = BTreeMap::new();
    let mut parts = Vec::new();
    for &[kind, id, start, size] in data.as_chunks().0 {
        let id = id % 7;
        if kind % 2 == 0 {
            let range = u64::from(start % 100)..u64::from(start % 100 + 1 + size % 20);
            let part =
                ["exon", "CDS", "noncoding_exon", "five_prime_UTR"][usize::from(kind / 2 % 4)];
            text += &format!(
                "a\t.\t{part}\t{}\t{}\t.\t+\t.\tParent=n{id}\n",
                range.start + 1,
                range.end
            );
            parts.push((id, part, range));
        } else if let Entry::Vacant(entry) = parents.entry(id) {
            let own: BTreeSet<_> =
                [start % 14, size % 14].into_iter().filter(|&it| it < 7).collect();
            let list: Vec<_> = own.iter().map(|parent| format!("n{parent}")).collect();
            text += &format!("a\t.\tmRNA\t1\t2\t.\t+\t.\tID=n{id};Parent={}\n", list.join(","));
            // A line may be its own parent, which means nothing.
            entry.insert(&own - &[id].into());
        }
    }
    let found = read(whole(text.as_bytes()), &GffOptions::default());
    let mut expected = BTreeMap::<_, BTreeSet<u64>>::new();
    for (id, part, range) in &parts {
        if part.ends_with("UTR") && !parents.contains_key(id) {
            continue;
        }
        let Some(roots) = roots(*id, &parents, &[]) else {
            return assert!(found.unwrap_err().contains("its parent"));
        };
        let has_exon = parts.iter().any(|(other, part, _)| other == id && part.ends_with("exon"));
        if has_exon && !part.ends_with("exon") {
            continue;
        }
        roots
            .iter()
            .for_each(|root| expected.entry(format!("n{root}")).or_default().extend(range.clone()));
    }
    let rows = found.unwrap_or_default();
    assert_eq!(rows.len(), expected.len());
    for (name, _, blocks) in rows {
        assert!(blocks.into_iter().flatten().eq(expected[&name].iter().copied()));
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, body)) = data.split_first() else { return };
    if choice & 1 == 0 { check_any_text(choice / 2, body) } else { check_generated(body) }
});
