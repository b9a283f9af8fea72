//! Holds the search to its definition, worked out base by base with quadratic dynamic programming.

use std::ops::Range;

use gcsweep::{DomainClass, DomainOptions, Intervals, Ratio, Region, Scan, ScanError, Search};
use rand::{Rng, rngs::SmallRng};

use crate::common::{
    generate::{for_seeds, pick},
    in_memory,
};

/// The coordinate of each counted base of a span, and whether it is G or C.
type Span = Vec<(u64, bool)>;

/// A record or a selected part of one.
struct Part {
    name: String,
    range: Range<u64>,
    spans: Vec<Span>,
}

struct Case {
    fasta: String,
    selected: Option<String>,
    excluded: String,
    max_gap: u64,
    parts: Vec<Part>,
}

fn letters(rng: &mut SmallRng, length: usize) -> Vec<u8> {
    let mut letters = Vec::new();
    let gap_rate = pick(rng, &[0.0, 0.0, 0.001, 0.2]);
    while letters.len() < length {
        let gc = pick(rng, &[0.0, 0.2, 0.4, 0.45, 0.5, 0.7]);
        for _ in 0..rng.random_range(1..=length) {
            letters.push(if rng.random_bool(gc) { b'G' } else { b'A' });
            if rng.random_bool(gap_rate) {
                letters.push(b'N');
            }
        }
        letters.resize(letters.len() + pick(rng, &[0, 0, 1, 5, 6, 200]), b'N');
    }
    letters.truncate(length);
    letters
}

fn spans(letters: &[u8], range: Range<u64>, max_gap: u64) -> Vec<Span> {
    let counted = range.filter(|&at| letters[at as usize] != b'N');
    let bases: Span = counted.map(|at| (at, letters[at as usize] == b'G')).collect();
    bases.chunk_by(|left, right| right.0 - left.0 - 1 <= max_gap).map(Span::from).collect()
}

fn case(rng: &mut SmallRng, longest: usize) -> Case {
    let mut case = Case {
        fasta: String::new(),
        selected: rng.random_bool(0.3).then(String::new),
        excluded: String::new(),
        max_gap: pick(rng, &[0, 1, 5, 1000]),
        parts: Vec::new(),
    };
    for record in 0..rng.random_range(1..4) {
        let name = format!("r{record}");
        let length = rng.random_range(10..=longest) as u64;
        let mut letters = letters(rng, length as usize);
        case.fasta += &format!(">{name}\n{}\n", str::from_utf8(&letters).unwrap());
        let mut cuts: Vec<_> = (0..6).map(|_| rng.random_range(0..length - 5)).collect();
        if rng.random_bool(0.3) {
            let range = cuts[4]..length.min(cuts[4] + 1 + cuts[5] / 4);
            case.excluded += &format!("{name}\t{}\t{}\n", range.start, range.end);
            letters[range.start as usize..range.end as usize].fill(b'N');
        }
        cuts[..4].sort();
        let mut ranges = Vec::from_iter(Some(0..length));
        if let Some(bed) = &mut case.selected {
            ranges = vec![cuts[0]..cuts[1] + 1, cuts[2] + 2..cuts[3] + 3];
            bed.extend(ranges.iter().map(|part| format!("{name}\t{}\t{}\n", part.start, part.end)));
        }
        for range in ranges {
            let spans = spans(&letters, range.clone(), case.max_gap);
            case.parts.push(Part { name: name.clone(), range, spans });
        }
    }
    case
}

fn gc_count(bases: &[(u64, bool)]) -> u64 {
    bases.iter().filter(|(_, is_gc)| *is_gc).count() as u64
}

fn lower_median(mut values: Vec<u64>) -> Option<u64> {
    values.sort();
    values.get(values.len().checked_sub(1)? / 2).copied()
}

/// The background as a numerator and a denominator, and the noise.
fn background(parts: &[Part]) -> Option<([u64; 2], f64)> {
    let spans = || parts.iter().flat_map(|part| &part.spans);
    let blocks: Vec<Vec<_>> =
        spans().map(|span| span.chunks_exact(1000).map(gc_count).collect()).collect();
    let everything: Span = spans().flatten().copied().collect();
    let fraction = match lower_median(blocks.concat()) {
        Some(median) => [median, 1000],
        None if everything.is_empty() => return None,
        None => [gc_count(&everything), everything.len() as u64],
    };
    let pairs = blocks.iter().flat_map(|blocks| blocks.windows(2));
    let d = lower_median(pairs.map(|pair| pair[0].abs_diff(pair[1])).collect()).unwrap_or(0) as f64;
    let b = fraction[0] as f64 / fraction[1] as f64;
    Some((fraction, (b * (1.0 - b)).max(0.01).max(1.1 * d * d / 1000.0)))
}

fn cost(gc: u64, bases: usize, noise: f64, penalty: f64) -> f64 {
    (gc as f64 - (gc * gc) as f64 / bases as f64) / noise + penalty
}

fn least_cost(span: &Span, noise: f64, options: &DomainOptions) -> f64 {
    let mut edges = vec![(0, 0)];
    let mut least = vec![0.0];
    for cell in span.chunks(options.resolution as usize) {
        let (gc, bases) = edges[edges.len() - 1];
        let end = (gc + gc_count(cell), bases + cell.len());
        let costs = edges.iter().zip(&least).map(|(start, before)| {
            before + cost(end.0 - start.0, end.1 - start.1, noise, options.penalty)
        });
        least.push(costs.fold(f64::INFINITY, f64::min));
        edges.push(end);
    }
    least[least.len() - 1]
}

fn class_and_z(
    bases: &[(u64, bool)],
    b: [u64; 2],
    noise: f64,
    options: &DomainOptions,
) -> (DomainClass, f64) {
    let m = bases.len() as i128;
    let excess = gc_count(bases) as i128 * b[1] as i128 - m * b[0] as i128;
    let z = excess as f64 / (m * b[1] as i128) as f64 * (m as f64 / noise).sqrt();
    let contrast = options.contrast;
    let is_far = excess.abs() * contrast.denominator() as i128
        >= contrast.numerator() as i128 * m * b[1] as i128;
    let class = match is_far && z * z >= options.penalty {
        true if excess > 0 => DomainClass::Rich,
        true => DomainClass::Poor,
        false => DomainClass::Typical,
    };
    (class, z)
}

/// The rows of each part. Also checks what each record says of itself.
fn scan(case: &Case, options: &DomainOptions, threads: usize) -> Vec<Vec<Region>> {
    let bed = |text: &str| Intervals::read(in_memory(text.as_bytes())).unwrap();
    let mut scan = Scan::new(Search::domains(options.clone()).unwrap());
    scan = scan.max_gap(case.max_gap).threads(threads).exclude(bed(&case.excluded));
    if let Some(selected) = &case.selected {
        scan = scan.within(bed(selected));
    }
    let noise = background(&case.parts).map(|(_, noise)| noise);
    let mut found = Vec::new();
    scan.run([in_memory(case.fasta.as_bytes())], |record| {
        let part = &case.parts[found.len()];
        assert_eq!((record.name(), record.range()), (part.name.as_str(), part.range.clone()));
        assert_eq!(record.gc_count(), gc_count(&part.spans.concat()));
        assert_eq!(record.background().map(|background| background.noise()), noise);
        found.push(record.regions().collect());
        Ok::<_, ScanError>(())
    })
    .unwrap();
    assert_eq!(found.len(), case.parts.len());
    found
}

#[test]
fn domains_are_a_least_cost_partition_with_the_classes_of_the_definition() {
    let mut classes_seen = std::collections::HashSet::new();
    for_seeds(250, |rng| {
        let mut options = DomainOptions::default();
        options.resolution = pick(rng, &[1, 3, 10, 64, 100, 100, 1000]);
        // No z² of a short sequence equals one of these, so rounding cannot change a class.
        options.penalty = pick(rng, &[0.501_234_5, 3.001_234_5, 25.001_234_5, 200.001_234_5]);
        options.contrast = pick(rng, &["0", "5%", "1/3"]).parse().unwrap();
        options.background = rng.random_bool(0.2).then(|| Ratio::new(2, 7).unwrap());
        let case = case(rng, (300 * options.resolution as usize).min(12_000));
        let found = scan(&case, &options, pick(rng, &[1, 3]));
        let Some((measured, noise)) = background(&case.parts) else {
            return assert!(found.iter().all(Vec::is_empty));
        };
        let b = options.background.map_or(measured, |b| [b.numerator(), b.denominator()]);

        let mut filtered = options.clone();
        filtered.classes =
            vec![pick(rng, &[DomainClass::Rich, DomainClass::Typical]), DomainClass::Poor];
        filtered.min_length = pick(rng, &[1, 40 * options.resolution]);
        let found_filtered = scan(&case, &filtered, 2);

        for ((part, rows), filtered_rows) in case.parts.iter().zip(found).zip(found_filtered) {
            let mut rows = rows.into_iter();
            let mut filtered_rows = filtered_rows.into_iter();
            for span in &part.spans {
                let check = |row: Region, bases: Range<usize>, class: DomainClass| {
                    let bases = &span[bases];
                    assert_eq!((row.start, row.end), (bases[0].0, bases[bases.len() - 1].0 + 1));
                    assert_eq!(row.gc_count, gc_count(bases));
                    assert_eq!(row.gc_count + row.at_count, bases.len() as u64);
                    assert_eq!(row.domain_class(), Some(class));
                    let z = class_and_z(bases, b, noise, &options).1;
                    assert!((row.z_score().unwrap() - z).abs() < 1e-9);
                };
                let mut domains = Vec::new();
                let mut total = 0.0;
                let mut start = 0;
                while start < span.len() {
                    assert_eq!(start as u64 % options.resolution, 0);
                    let row = rows.next().unwrap();
                    let end = start + (row.gc_count + row.at_count) as usize;
                    let class = class_and_z(&span[start..end], b, noise, &options).0;
                    check(row, start..end, class);
                    total += cost(row.gc_count, end - start, noise, options.penalty);
                    classes_seen.insert(class);
                    domains.push((start..end, class));
                    start = end;
                }
                let least = least_cost(span, noise, &options);
                assert!((total - least).abs() < 1e-6, "{total} is not {least}");

                for run in domains.chunk_by(|left, right| left.1 == right.1) {
                    let bases = run[0].0.start..run[run.len() - 1].0.end;
                    if filtered.classes.contains(&run[0].1)
                        && bases.len() as u64 >= filtered.min_length
                    {
                        check(filtered_rows.next().unwrap(), bases, run[0].1);
                    }
                }
            }
            assert_eq!((rows.next(), filtered_rows.next()), (None, None));
        }
    });
    assert_eq!(classes_seen.len(), 3);
}

#[test]
fn the_library_crosses_short_gaps_by_default_and_refuses_circles() {
    let scan = Scan::new(Search::domains(DomainOptions::default()).unwrap());
    for (gap, domains) in [(1000, 1), (1001, 2)] {
        let fasta = format!(">a\nGA{}GA\n", "N".repeat(gap));
        assert_eq!(crate::common::rows(&scan, in_memory(fasta.as_bytes())).unwrap().len(), domains);
    }
    let refused = crate::common::rows(&scan.circular(true), in_memory(b">a\nGA\n"));
    assert!(refused.unwrap_err().contains("circles"));
}
