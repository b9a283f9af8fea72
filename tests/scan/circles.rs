//! Ranges and circles in whole scans, against trying every region of the letters.

use std::cmp::Reverse;

use crate::common::{
    Folder,
    generate::{self, for_seeds, pick},
    in_memory,
    letters::{count, fasta, found},
    pipe,
};
use gcsweep::{Extreme, Ratio, Scan, Search, Threshold};
use rand::{Rng, rngs::SmallRng};

/// A start, an end that may pass the length, GC and AT.
type Arc = [u64; 4];

/// Every region that starts and ends on a counted base, crosses no long gap, and is at most a turn.
fn arcs(letters: &[u8], max_gap: usize, circular: bool) -> Vec<Arc> {
    let n = letters.len();
    let twice = letters.repeat(2);
    let mut all = Vec::new();
    for start in (0..n).filter(|&start| letters[start] != b'N') {
        let mut gap = 0;
        let mut gc = 0;
        let mut at = 0;
        for (last, &letter) in
            twice[..if circular { start + n } else { n }].iter().enumerate().skip(start)
        {
            gap = if letter == b'N' { gap + 1 } else { 0 };
            (gc, at) = (gc + u64::from(letter == b'G'), at + u64::from(letter == b'A'));
            match gap {
                0 => all.push([start as u64, last as u64 + 1, gc, at]),
                _ if gap > max_gap => break,
                _ => {}
            }
        }
    }
    all
}

#[derive(Clone, Copy, Debug)]
struct Case {
    least: Ratio,
    most: Ratio,
    min: u64,
    max_gap: usize,
    circular: bool,
}

impl Case {
    fn new(rng: &mut SmallRng) -> Self {
        let denominator = pick(rng, &[2, 3, 5, 10, 41]);
        let mut bounds = [(); 2].map(|()| rng.random_range(0..=denominator));
        bounds.sort();
        let [a, b] = bounds;
        let [least, most] = pick(rng, &[[a, b], [a, b], [a, a], [a, denominator], [0, b]])
            .map(|numerator| Ratio::new(numerator, denominator).unwrap());
        let min = pick(rng, &[1, 2, 5, 12]);
        let max_gap = pick(rng, &[0, 0, 1, 3]);
        Self { least, most, min, max_gap, circular: rng.random_bool(0.8) }
    }

    /// The same condition, if it is one threshold.
    fn threshold(self) -> Option<Threshold> {
        match (self.least.numerator(), self.most.numerator() == self.most.denominator()) {
            _ if self.least == self.most => Some(Threshold::Exactly(self.least)),
            (0, _) => Some(Threshold::AtMost(self.most)),
            (_, true) => Some(Threshold::AtLeast(self.least)),
            _ => None,
        }
    }

    /// Longest first, then by start.
    fn qualifying(self, letters: &[u8]) -> Vec<Arc> {
        let mut all = arcs(letters, self.max_gap, self.circular);
        all.retain(|&[_, _, gc, at]| {
            gc + at >= self.min
                && gc * self.least.denominator() >= (gc + at) * self.least.numerator()
                && gc * self.most.denominator() <= (gc + at) * self.most.numerator()
        });
        all.sort_by_key(|arc| (Reverse(arc[2] + arc[3]), arc[0]));
        all
    }

    fn run(self, search: Search, text: &[u8]) -> Vec<Arc> {
        let scan =
            Scan::new(search).max_gap(self.max_gap as u64).circular(self.circular).threads(1);
        found(&scan, in_memory(text), |r| [r.start, r.end, r.gc_count, r.at_count]).concat()
    }
}

fn letters(rng: &mut SmallRng, most: usize) -> Vec<u8> {
    let len = rng.random_range(1..=most);
    let gaps = pick(rng, &[0.0, 0.0, 0.03, 0.2]);
    let bits = generate::bits(rng, len);
    bits.into_iter()
        .map(|bit| if rng.random_bool(gaps) { b'N' } else { b"AG"[usize::from(bit)] })
        .collect()
}

fn record(letters: &[u8]) -> Vec<u8> {
    [b">r\n", letters].concat()
}

#[test]
fn longest_and_regions_equal_trying_every_arc() {
    let mut crossings = 0;
    for_seeds(3000, |rng| {
        let case = Case::new(rng);
        let letters = letters(rng, 70);
        let mut all = case.qualifying(&letters);
        let text = record(&letters);
        let n = letters.len() as u64;
        let (longest, regions) = match case.threshold().filter(|_| rng.random_bool(0.8)) {
            Some(threshold) => {
                (Search::longest(threshold, case.min), Search::regions(threshold, case.min))
            }
            None => (
                Search::longest_between(case.least, case.most, case.min).unwrap(),
                Search::regions_between(case.least, case.most, case.min).unwrap(),
            ),
        };
        assert_eq!(case.run(longest, &text), Vec::from_iter(all.first().copied()), "{case:?}");

        let mut taken = vec![false; letters.len()];
        all.retain(|arc| {
            let is_free = (arc[0]..arc[1]).all(|at| !taken[(at % n) as usize]);
            (arc[0]..arc[1]).for_each(|at| taken[(at % n) as usize] |= is_free);
            is_free
        });
        all.sort();
        crossings += all.iter().filter(|arc| arc[1] > n).count();
        assert_eq!(case.run(regions, &text), all, "{case:?} {}", letters.escape_ascii());
    });
    assert!(crossings > 300, "{crossings}");
}

#[test]
fn densest_equals_trying_every_arc() {
    for_seeds(2000, |rng| {
        let case = Case::new(rng);
        let letters = letters(rng, 70);
        let extreme = pick(rng, &[Extreme::Highest, Extreme::Lowest]);
        let max = pick(rng, &[None, Some(case.min), Some(case.min + 3)]);
        let all = arcs(&letters, case.max_gap, case.circular).into_iter();
        let allowed =
            all.filter(|arc| (case.min..=max.unwrap_or(u64::MAX)).contains(&(arc[2] + arc[3])));
        let ranked = allowed.map(|arc| (arc[2] as i64, (arc[2] + arc[3]) as i64, arc));
        let expected = Vec::from_iter(crate::common::reference::first_densest(ranked, extreme));
        assert_eq!(
            case.run(Search::densest(extreme, case.min, max).unwrap(), &record(&letters)),
            expected
        );
    });
}

#[test]
fn cores_are_those_of_the_endless_repetition_and_rotate_with_it() {
    for_seeds(2000, |rng| {
        let case = Case { circular: true, ..Case::new(rng) };
        let letters = letters(rng, 70);
        let n = letters.len() as u64;
        let threshold = pick(rng, &[Threshold::AtLeast(case.least), Threshold::AtMost(case.least)]);
        let search = |min| Search::cores(threshold, min).unwrap();
        let repeated = Case { circular: false, ..case }.run(search(1), &record(&letters.repeat(5)));
        let is_whole = repeated.iter().any(|arc| arc[1] - arc[0] > 2 * n);
        let mut expected: Vec<Arc> = match is_whole {
            true => {
                let counted = || (0..n).filter(|&at| letters[at as usize] != b'N');
                vec![[
                    counted().next().unwrap(),
                    counted().next_back().unwrap() + 1,
                    count(&letters, "G"),
                    count(&letters, "A"),
                ]]
            }
            false => {
                let middle = repeated.into_iter().filter(|arc| arc[0] / n == 2);
                middle.map(|[start, end, gc, at]| [start - 2 * n, end - 2 * n, gc, at]).collect()
            }
        };
        expected.retain(|arc| arc[2] + arc[3] >= case.min);
        assert_eq!(case.run(search(case.min), &record(&letters)), expected, "{threshold:?}");

        let by = rng.random_range(0..n);
        let rotated = [&letters[by as usize..], &letters[..by as usize]].concat();
        let back =
            |[start, end, gc, at]: Arc| [(start + by) % n, (start + by) % n + end - start, gc, at];
        let mut turned: Vec<_> =
            case.run(search(case.min), &record(&rotated)).into_iter().map(back).collect();
        turned.sort();
        assert!(is_whole || turned == expected, "{threshold:?} by {by}");
    });
}

#[test]
fn a_long_circle_gives_the_same_on_any_threads_and_the_same_lengths_when_rotated() {
    for_seeds(4, |rng| {
        let rich = |rng: &mut SmallRng, len, share| {
            Vec::from_iter((0..len).map(|_| b"AG"[usize::from(rng.random_bool(share))]))
        };
        let letters =
            [rich(rng, 3000, 0.8), rich(rng, 1_500_000, 0.4), rich(rng, 3000, 0.8)].concat();
        let rotated = [&letters[700_000..], &letters[..700_000]].concat();
        let folder = Folder::with(&[
            ("g.fa", &fasta(rng, &[letters])),
            ("turned.fa", &fasta(rng, &[rotated])),
        ]);
        for command in [
            "longest",
            "regions -l 60",
            "regions -l 60 --min-gc 0.6 --max-gc 0.62",
            "cores -l 30",
            "densest -l 4k",
        ] {
            let run = |options: &str| folder.run(&format!("{command} --circular {options}")).ok();
            let bed = run("g.fa -t1");
            assert!(bed.starts_with("r0\t0\t") && bed == run("g.fa -t4"), "{command}");
            let greatest = |table: String| {
                table
                    .lines()
                    .skip(1)
                    .map(|line| line.split(',').nth(3).unwrap().parse::<u64>().unwrap())
                    .max()
            };
            assert_eq!(
                greatest(run("g.fa -f csv")),
                greatest(run("turned.fa -f csv")),
                "{command}"
            );
        }
    });
}

#[test]
fn a_region_across_the_origin_is_one_row_in_a_table_and_two_lines_in_a_track() {
    let fasta = b">p\nGCGATATGGCCATATGCGCG\n>q\nGCGATATGGCCATATGCGCG\n";
    let run = |options: &str| pipe(&format!("regions --min-gc 1 -l 4 {options}"), fasta).ok();
    assert_eq!(
        run("--circular=p -f bedgraph").replace("\t1.000000\n", ";"),
        "p\t0\t3;p\t7\t11;p\t15\t20;q\t7\t11;q\t15\t20;"
    );
    assert!(
        run("--circular=q,p -f csv")
            .ends_with("\nq,7,11,4,4,0,1.000000,q:8-11\nq,15,23,8,8,0,1.000000,q:16-23\n")
    );
    assert_eq!(
        pipe("densest -l 10 --max-length 10 --circular", b">a\nGCGCGATATATATATGCGCA\n").ok(),
        "a\t0\t5\tGC=90.00%\t900\t.\na\t15\t20\tGC=90.00%\t900\t.\n"
    );
    // The region track runs from x = 48 to 1080, and has a bar at each end.
    let page = run("--circular=p -o /dev/null --report -");
    assert!(page.contains("M822 204v-18h258V204M48 204v-18h154.8V204"), "{page}");
}

#[test]
fn what_cannot_be_a_circle_or_a_range_is_refused() {
    let fasta = b">chrM\nGC\n";
    pipe("longest --circular=M", fasta).ends(1, &["no record is named 'M'", "chrM"]);
    for (arguments, advice) in [
        ("longest --circular --region chrM", "either circles or parts"),
        ("longest --circular --algorithm dist-sort", "use auto"),
        ("windows --circular", "longest, regions, cores, densest"),
        ("cores --min-gc 0.4 --max-gc 0.6", "use regions"),
        ("longest --min-gc 0.4 --max-gc 0.6 --algorithm dist-sort", "use auto"),
        ("regions --min-gc 0.6 --max-gc 0.4", "swap them"),
    ] {
        pipe(arguments, fasta).ends(2, &[advice]);
    }
}
