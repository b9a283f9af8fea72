//! CpG islands, against a running score on the letters.

use std::ops::Range;

use crate::common::{
    Folder,
    generate::{for_seeds, pick},
    letters::{as_read, count, count_cpg, fasta, found, records},
    pipe, split_at, test_data,
};
use gcsweep::{Input, Ratio, Region, Scan, Search};
use rand::Rng;

/// From where the score leaves 0 to its first peak before it is back there; then on from the peak.
fn candidates(letters: &[u8]) -> Vec<Range<usize>> {
    let mut all = Vec::new();
    let mut start = 0;
    while start < letters.len() {
        let mut score = 0;
        let mut best = 0;
        let mut peak = start;
        for at in start..letters.len() {
            score += if letters[at..].starts_with(b"CG") { 17 } else { -1 };
            if score <= 0 {
                break;
            } else if score > best {
                (best, peak) = (score, at);
            }
        }
        all.extend((best > 0).then_some(start..peak + 2));
        start = peak + 1;
    }
    all
}

#[derive(Clone, Copy)]
struct Rule {
    min_length: u64,
    percent: u64,
    ratio: (u32, u32),
}

const ANY: Rule = Rule { min_length: 1, percent: 0, ratio: (0, 1) };

impl Rule {
    /// Start, end, GC, AT, G and CpG.
    fn expected(self, letters: &[u8]) -> Vec<[u64; 6]> {
        let row = |range: Range<usize>| {
            let part = &letters[range.clone()];
            let n = part.len() as u64;
            let c = count(part, "C");
            let g = count(part, "G");
            let cpg = count_cpg(part);
            let is_kept = n >= self.min_length
                && 100 * (c + g) > self.percent * n
                && cpg * n * u64::from(self.ratio.1) > c * g * u64::from(self.ratio.0);
            is_kept
                .then(|| [range.start as u64, range.end as u64, c + g, count(part, "ATUW"), g, cpg])
        };
        candidates(letters).into_iter().filter_map(row).collect()
    }

    fn scan(self) -> Scan {
        let min_gc = Ratio::new(self.percent, 100).unwrap();
        Scan::new(Search::islands(self.min_length, min_gc, self.ratio).unwrap())
    }
}

fn fields(r: Region) -> [u64; 6] {
    [r.start, r.end, r.gc_count, r.at_count, r.g_count().unwrap(), r.cpg_count().unwrap()]
}

#[test]
fn islands_equal_a_running_score() {
    let mut islands = 0;
    for_seeds(600, |rng| {
        let rule = Rule {
            min_length: pick(rng, &[1, 2, 3, 20, 201, 201]),
            percent: pick(rng, &[0, 50, 50, 60]),
            ratio: pick(rng, &[(0, 1), (3, 5), (3, 5), (1, 1), (3, 2)]),
        };
        let records = records(rng, 0.02);
        let mask = rng.random_bool(0.3);
        let expected: Vec<_> = records.iter().map(|r| rule.expected(&as_read(r, mask))).collect();
        islands += expected.concat().len();
        let folder = Folder::with(&[("g.fa", &fasta(rng, &records))]);
        for threads in [1, 8] {
            let scan = rule.scan().mask_lowercase(mask).threads(threads);
            assert!(found(&scan, Input::path(folder.path("g.fa")), fields) == expected);
        }
    });
    assert!(islands > 5000, "{islands}");
}

#[test]
fn a_cpg_is_seen_across_every_line_end_and_buffer_edge() {
    for (line_end, before) in
        ["", "\n", "\r\n", " \n\n"].into_iter().flat_map(|end| (0..130).map(move |n| (end, n)))
    {
        let lead = format!(">r\n{}C", "A".repeat(1100 + before));
        let text = format!("{lead}{line_end}GTT{}\n", "T".repeat(70));
        let start = 1100 + before as u64;
        for edge in lead.len()..=lead.len() + line_end.len() {
            let islands = found(&ANY.scan().threads(1), split_at(text.as_bytes(), edge), fields);
            assert_eq!(islands, [[[start, start + 2, 2, 0, 1, 1]]]);
        }
    }
}

#[test]
fn a_cpg_is_seen_across_every_edge_of_a_slice() {
    // Wherever the file is cut, one of these two has a C before the cut and a G after it.
    for header in [">r", ">rr"] {
        let folder =
            Folder::with(&[("g.fa", format!("{header}\n{}", "CG".repeat(3_000_000)).as_bytes())]);
        for threads in [1, 2, 8] {
            let islands =
                found(&ANY.scan().threads(threads), Input::path(folder.path("g.fa")), fields);
            assert_eq!(islands, [[[0, 6_000_000, 6_000_000, 0, 3_000_000, 3_000_000]]]);
        }
    }
}

#[test]
fn a_gap_or_the_end_of_a_record_parts_c_from_g() {
    assert_eq!(pipe("islands -l 1", b">a\nCNGCSGC\n>b\nGC\n>c\nG\n").ok(), "");
}

/// UCSC's unmasked track has the first island of chrX with these counts: 74 CpG, 210 C and 291 G.
#[test]
fn the_first_island_of_chr_x_in_each_format() {
    let slice = std::fs::read(test_data("chrX-slice.fa.gz")).unwrap();
    let first = |options: &str, line: usize| {
        let text = pipe(&format!("islands {options}"), &slice).ok();
        text.lines().nth(line).unwrap().to_owned()
    };
    assert_eq!(first("-q", 0), "X\t64035\t64793\tCpG:74\t660\t.");
    assert_eq!(first("-f bedgraph", 0), "X\t64035\t64793\t0.660950");
    assert!(first("-f csv", 0).ends_with(",gc_fraction,locus,cpg_count,cpg_ratio"));
    assert_eq!(first("-f csv", 1), "X,64035,64793,758,501,257,0.660950,X:64036-64793,74,0.917886");
    assert!(
        first("-f jsonl", 0)
            .ends_with(r#""locus":"X:64036-64793","cpg_count":74,"cpg_ratio":0.917886}"#)
    );
}

#[test]
fn each_test_is_strict_where_ucsc_has_it_so() {
    // Eight bases, of which half are C or G, with a ratio of 2 × 8 / (2 × 2).
    let kept =
        |options: &str| !pipe(&format!("islands {options}"), b">a\nCGATATCG\n").ok().is_empty();
    assert!(kept("-l 8 --min-gc 49% --min-ratio 3.99"));
    for options in ["-l 9 --min-gc 49%", "-l 8", "-l 8 --min-gc 49% --min-ratio 4"] {
        assert!(!kept(options), "{options}");
    }
}
