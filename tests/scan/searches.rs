//! Whole scans against exhaustive search: gaps, masking, parts of records and threads.

use std::ops::Range;

use crate::common::{
    Row,
    generate::{self, for_seeds, pick},
    in_memory,
    plain_fasta::class,
    reference, rows,
};
use gcsweep::{Algorithm, Extreme, Scan, Search, Threshold};
use rand::{Rng, rngs::SmallRng};

/// Letters for `bits`, with runs of lower case and of ambiguous bases among them.
fn letters(rng: &mut SmallRng, bits: &[bool]) -> Vec<u8> {
    let gaps = pick(rng, &[0.0, 0.005, 0.03, 0.3]);
    let mut lower = false;
    let mut letters = Vec::new();
    for bit in bits.iter().map(Some).chain([None]) {
        if rng.random_bool(gaps) {
            let len = pick(rng, &[1, 1, 2, 3, 4, 64, 150]);
            letters.extend((0..len).map(|_| pick(rng, b"NNNNNnRy-.*")));
        }
        lower ^= rng.random_bool(if lower { 0.1 } else { 0.01 });
        let letter = bit.map(|&bit| pick(rng, if bit { b"GCGCGCS" } else { b"ATATAUW" }));
        letters
            .extend(letter.map(|letter| if lower { letter.to_ascii_lowercase() } else { letter }));
    }
    letters
}

fn counts(bases: &[Option<bool>], range: Range<usize>) -> [u64; 4] {
    let count = |gc| bases[range.clone()].iter().filter(|&&base| base == Some(gc)).count();
    [range.start, range.end, count(true), count(false)].map(|number| number as u64)
}

/// Runs `search` on the counted bases between gaps longer than `max_gap`.
fn in_segments(
    bases: &[Option<bool>],
    max_gap: usize,
    search: impl Fn(&[bool]) -> Vec<Range<usize>>,
) -> Vec<[u64; 4]> {
    let counted: Vec<usize> = (0..bases.len()).filter(|&at| bases[at].is_some()).collect();
    let mut found = Vec::new();
    for segment in counted.chunk_by(|a, b| b - a - 1 <= max_gap) {
        let bits: Vec<bool> = segment.iter().map(|&at| bases[at].unwrap()).collect();
        found.extend(
            search(&bits)
                .into_iter()
                .map(|r| counts(bases, segment[r.start]..segment[r.end - 1] + 1)),
        );
    }
    found
}

type Expectation = Box<dyn Fn(&[Option<bool>]) -> Vec<[u64; 4]>>;

/// A search of any kind, and what it must find in a record.
fn any_search(rng: &mut SmallRng, threshold: Threshold, max_gap: usize) -> (Search, Expectation) {
    let min = generate::min_length(rng, 140);
    match rng.random_range(0..5) {
        0 => {
            let algorithm = pick(rng, &[Algorithm::Auto, Algorithm::Auto, Algorithm::DistSort]);
            let expect = move |bases: &[_]| {
                let all = in_segments(bases, max_gap, |bits| {
                    Vec::from_iter(reference::longest(bits, threshold, min))
                });
                Vec::from_iter(all.into_iter().rev().max_by_key(|row| row[2] + row[3]))
            };
            (Search::longest_by(algorithm, threshold, min as u64).unwrap(), Box::new(expect))
        }
        1 if !matches!(threshold, Threshold::Exactly(_)) => (
            Search::cores(threshold, min as u64).unwrap(),
            Box::new(move |bases| {
                in_segments(bases, max_gap, |bits| reference::cores(bits, threshold, min))
            }),
        ),
        1 | 2 => (
            Search::regions(threshold, min as u64),
            Box::new(move |bases| {
                in_segments(bases, max_gap, |bits| reference::regions(bits, threshold, min))
            }),
        ),
        3 => {
            let extreme = pick(rng, &[Extreme::Highest, Extreme::Lowest]);
            let max = rng.random_bool(0.5).then(|| min + rng.random_range(0..20));
            let expect = move |bases: &[_]| {
                let all = in_segments(bases, max_gap, |bits| {
                    Vec::from_iter(reference::densest(bits, extreme, min, max))
                });
                let ranked =
                    all.into_iter().map(|row| (row[2] as i64, (row[2] + row[3]) as i64, row));
                Vec::from_iter(reference::first_densest(ranked, extreme))
            };
            (
                Search::densest(extreme, min as u64, max.map(|max| max as u64)).unwrap(),
                Box::new(expect),
            )
        }
        _ => {
            let size = generate::min_length(rng, 300);
            let step = min;
            let expect = move |bases: &[_]| {
                let starts = (0..bases.len()).step_by(step);
                let all = starts.map(|start| counts(bases, start..bases.len().min(start + size)));
                all.filter(|row| row[2] + row[3] > 0).collect()
            };
            (Search::windows(size as u64, step as u64).unwrap(), Box::new(expect))
        }
    }
}

#[test]
fn every_search_equals_exhaustive_search_on_any_thread_count() {
    for_seeds(1500, |rng| {
        let bits = generate::bits(rng, 1500);
        let threshold = generate::threshold(rng, &bits);
        let max_gap = pick(rng, &[0, 0, 1, 3, 64, 1000]);
        let mask = rng.random_bool(0.3);
        let (search, expect) = any_search(rng, threshold, max_gap);
        let mut scan = Scan::new(search).max_gap(max_gap as u64).mask_lowercase(mask);

        let is_fastq = rng.random_bool(0.3);
        let in_parts = rng.random_bool(0.25);
        let mut text = Vec::new();
        let mut expected = Vec::<Row>::new();
        for (number, bits) in bits.chunks(500).enumerate() {
            let len = generate::length(rng, 490);
            let letters = [&letters(rng, &bits[..len])[..], b"A"].concat();
            let width = pick(rng, &[60, 63, 64, 65, 7, 10_000]);
            let wrap = |line: &[u8]| {
                line.chunks(width).flat_map(|line| [line, b"\n"].concat()).collect::<Vec<_>>()
            };
            let quality = [b"+\n".to_vec(), wrap(&vec![b'@'; letters.len()])].concat();
            text.extend(format!("{}r{number}\n", if is_fastq { '@' } else { '>' }).bytes());
            text.extend(wrap(&letters).into_iter().chain(quality.into_iter().filter(|_| is_fastq)));

            let mut part = 0..letters.len();
            if in_parts {
                part.start = rng.random_range(part.clone());
                part.end = rng.random_range(part.start + 1..=part.end);
                scan = scan
                    .only(format!("r{number}:{}-{}", part.start + 1, part.end).parse().unwrap());
            }
            let bases: Vec<_> =
                letters[part.clone()].iter().map(|&letter| class(letter, mask).unwrap()).collect();
            let shift = |[start, end, gc, at]: [u64; 4]| {
                [start + part.start as u64, end + part.start as u64, gc, at]
            };
            expected
                .extend(expect(&bases).into_iter().map(|row| (format!("r{number}"), shift(row))));
        }
        for threads in [1, 2, 8] {
            let found = rows(&scan.clone().threads(threads), in_memory(&text)).unwrap();
            assert_eq!(found, expected, "{threshold:?} on {threads} threads");
        }
    });
}

#[test]
fn threads_agree_with_one_record_at_a_time_across_batches() {
    for_seeds(2, |rng| {
        // Enough short records to fill several batches, among long ones that are split into jobs.
        let lengths = (0..60_000).map(|number| if number % 29_000 == 5 { 2_500_000 } else { 60 });
        let records: Vec<Vec<bool>> =
            lengths.map(|len| (0..len).map(|_| rng.random_bool(0.45)).collect()).collect();
        let threshold = pick(
            rng,
            &[Threshold::AtLeast, Threshold::Exactly].map(|kind| kind("0.6".parse().unwrap())),
        );
        let mut text = Vec::new();
        let mut all = Vec::new();
        let mut longest = Vec::new();
        for (number, bits) in records.iter().enumerate() {
            text.extend(format!(">{number}\n").bytes());
            text.extend(bits.iter().map(|&bit| if bit { b'G' } else { b'A' }).chain([b'\n']));
            let packed = bits.iter().copied().collect();
            let place = |r: Range<usize>| (number.to_string(), r.start as u64, r.end as u64);
            all.extend(gcsweep::regions(&packed, threshold, 40).into_iter().map(place));
            longest.extend(gcsweep::longest(&packed, threshold).map(place));
        }
        for (search, expected) in
            [(Search::regions(threshold, 40), all), (Search::longest(threshold, 1), longest)]
        {
            for threads in [1, 2, 8] {
                let found =
                    rows(&Scan::new(search.clone()).threads(threads), in_memory(&text)).unwrap();
                let found = found.into_iter().map(|(name, row)| (name, row[0], row[1]));
                assert!(found.eq(expected.iter().cloned()), "{threads} threads");
            }
        }
    });
}
