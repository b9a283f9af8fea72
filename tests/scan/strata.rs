//! `strata`, against its recipe done base by base, and `seqtk-gc` as a command.

use std::{io::Write, process::Stdio};

use crate::common::{
    Folder,
    generate::{for_seeds, pick},
    in_memory,
    letters::{as_read, count, fasta, found, records},
    pipe,
};
use gcsweep::{Extreme, Ratio, Scan, Search, StrataMethod, Threshold};

/// The search for the regions at one threshold.
fn search(method: StrataMethod, percent: u64) -> Search {
    let ratio = Ratio::new(percent, 100).unwrap();
    let is_at = percent < 50;
    let fraction = |percent: u64| format!("0.{percent}").parse().unwrap();
    match (method, is_at) {
        (StrataMethod::Seqtk, true) => {
            Search::seqtk_gc(Extreme::Lowest, fraction(100 - percent), 100, 10.0)
        }
        (StrataMethod::Seqtk, false) => {
            Search::seqtk_gc(Extreme::Highest, fraction(percent), 100, 10.0)
        }
        (_, true) => Search::cores(Threshold::AtMost(ratio), 100),
        (_, false) => Search::cores(Threshold::AtLeast(ratio), 100),
    }
    .unwrap()
}

/// For each band, whether each base is in it.
fn bands(letters: &[u8], method: StrataMethod) -> Vec<(String, Vec<bool>)> {
    let (n, text) = (letters.len(), [b">r\n", letters].concat());
    let mut gap = vec![false; n];
    let ambiguous: Vec<_> = (0..n).filter(|&at| !b"ACGTSW".contains(&letters[at])).collect();
    ambiguous
        .chunk_by(|a, b| b - a - 1 <= 100)
        .for_each(|run| gap[run[0]..=run[run.len() - 1]].fill(true));
    let strata = [15, 20, 25, 30, 55, 60, 65, 70, 75, 80, 85].map(|percent| {
        let mut inside = vec![false; n];
        for [start, end] in
            found(&Scan::new(search(method, percent)).threads(1), in_memory(&text), |r| {
                [r.start, r.end]
            })
            .concat()
        {
            inside[start.saturating_sub(50) as usize..n.min(end as usize + 50)].fill(true);
        }
        (percent, inside)
    });
    let s = |percent: u64, at: usize| strata.iter().any(|(p, inside)| *p == percent && inside[at]);
    let band = |name: String, holds: &dyn Fn(usize) -> bool| {
        (name, (0..n).map(|at| holds(at) && !gap[at]).collect())
    };
    let mut bands = vec![
        band("gc15".into(), &|at| s(15, at)),
        band("gc85".into(), &|at| s(85, at)),
        band("gc30to55".into(), &|at| !s(30, at) && !s(55, at)),
        band("gclt25orgt65".into(), &|at| s(25, at) || s(65, at)),
        band("gclt30orgt55".into(), &|at| s(30, at) || s(55, at)),
    ];
    for low in [15, 20, 25, 55, 60, 65, 70, 75, 80] {
        let (kept, dropped) = if low < 50 { (low + 5, low) } else { (low, low + 5) };
        bands.push(band(format!("gc{low}to{}", low + 5), &|at| s(kept, at) && !s(dropped, at)));
    }
    bands
}

#[test]
fn bands_equal_the_recipe_base_by_base() {
    let mut filled = std::collections::BTreeSet::new();
    for_seeds(60, |rng| {
        let method = pick(rng, &[StrataMethod::Seqtk, StrataMethod::Cores]);
        // To seqtk alone, U is ambiguous.
        let dna = |letters: &Vec<u8>| {
            as_read(letters, false).iter().map(|&l| if l == b'U' { b'T' } else { l }).collect()
        };
        let records: Vec<Vec<u8>> = records(rng, 0.04).iter().map(dna).collect();
        let scan = Scan::new(Search::strata(method)).threads(pick(rng, &[1, 3]));
        let all = found(&scan, in_memory(&fasta(rng, &records)), |region| region);
        for (letters, regions) in records.iter().zip(all) {
            assert!(regions.is_sorted_by_key(|region| region.start));
            for (name, inside) in bands(letters, method) {
                let mut expected = Vec::new();
                let mut start = 0;
                for run in inside.chunk_by(|a, b| a == b) {
                    let end = start + run.len();
                    expected.extend(
                        run[0].then(|| {
                            [start as u64, end as u64, count(&letters[start..end], "GCS")]
                        }),
                    );
                    start = end;
                }
                let ours = regions.iter().filter(|region| region.stratum() == Some(&name));
                assert!(
                    ours.map(|r| [r.start, r.end, r.gc_count]).eq(expected.iter().copied()),
                    "{name}"
                );
                filled.extend((!expected.is_empty()).then_some(name));
            }
        }
    });
    assert_eq!(filled.len(), 14);
}

fn genome() -> Vec<u8> {
    format!(">z\n{}{}\n>a\nNNGATC\n", "GATC".repeat(100), "GC".repeat(100)).into_bytes()
}

#[test]
fn fifteen_files_are_named_after_the_input() {
    let folder = Folder::with(&[("GCF_1.2_x.p14.fna.gz", &crate::common::gzip(&genome()))]);
    folder.run("strata GCF_1.2_x.p14.fna.gz -o new/out --summary s.json --report r.html").ok();
    let list = folder.read("new/out/GCF_1.2_x.p14-gc-stratifications.tsv");
    assert!(list.starts_with("gc15_slop50\tGCF_1.2_x.p14_gc15_slop50.bed.gz\n"));
    assert_eq!(folder.shell("ls -A new/out | wc -l").ok().trim(), "15");
    let bed = folder
        .shell("cd new/out; cut -f2 *.tsv | xargs gzip -dc | tail -n 1; gzip -dc *gc30to55*")
        .ok();
    assert!(bed.starts_with("z\t") && bed.ends_with("\na\t2\t6\n"), "{bed}");

    let summary: serde_json::Value = serde_json::from_str(&folder.read("s.json")).unwrap();
    assert_eq!(
        (&summary["bands"][11]["name"], &summary["bands"][11]["regions"]),
        (&"gc85".into(), &1.into())
    );
    assert_eq!(summary["totals"]["bases_covered"], 604);
    assert!(folder.read("r.html").contains("<td class=\"locus\">gclt30orgt55</td><td>1</td>"));
}

#[test]
fn a_failed_or_killed_run_leaves_the_earlier_set() {
    let folder = Folder::with(&[("g.fa", &genome()), ("bad.fa", b">p\nPROTEIN\n")]);
    folder.run("strata g.fa -o out").ok();
    let state = || folder.shell("ls -A; cd out; ls; cat * | cksum").ok();
    let before = state();
    folder.run("strata g.fa bad.fa -o out --method cores").ends(1, &["protein"]);
    folder.run("strata bad.fa -o other/out").ends(1, &["protein"]);
    folder.run("strata g.fa -o bad.fa").ends(1, &["bad.fa", "name a folder"]);
    folder.run("strata g.fa -o out --prefix ../g").ends(2, &["--prefix"]);
    assert_eq!(state(), before);

    let mut child =
        folder.command("strata -t1 -o out --prefix g").stdin(Stdio::piped()).spawn().unwrap();
    // A pipe holds little, so once this is written the first batches have been scanned.
    child.stdin.as_mut().unwrap().write_all(&genome().repeat(20_000)).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(state(), before);
}

/// The expected lines are those of seqtk 1.3.
#[test]
fn seqtk_gc_takes_seqtks_flags_and_prints_its_columns() {
    let fasta = b">a x\nTTGGCNGCSCGATATUATWATNATAT\n";
    for (flags, expected) in
        [("-l 5", "a\t2\t11\t8\n"), ("-wl5 -f0.7 -x 3", "a\t11\t26\t13\n"), ("-l 5 -l 10", "")]
    {
        assert_eq!(pipe(&format!("seqtk-gc {flags}"), fasta).ok(), expected, "{flags}");
    }
    let folder = Folder::with(&[("g.fa", fasta)]);
    assert_eq!(
        folder.shell("gcsweep seqtk-gc -l5 g.fa -o o.tsv.gz && gzip -dc o.tsv.gz").ok(),
        "a\t2\t11\t8\n"
    );
    folder.run("seqtk-gc g.fa -o o.csv").ends(2, &["four columns"]);
    pipe("seqtk-gc", b"@r\nGGCC\n+\nII").ends(1, &["cut short"]);
}
