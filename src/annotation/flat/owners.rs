//! Finds the gene of each feature of an entry.
//!
//! A feature belongs to a `gene` feature that overlaps it and has its `/locus_tag` or, if either of
//! them has none, its `/gene`. Thousands of genes may share a name, as transposases do. So the
//! parts of the genes are sorted by name and start, and each look-up is a binary search.

use std::{cmp::Reverse, ops::Range};

use super::table::{Feature, Role};
use crate::sequence::Coordinate;

/// What a gene can be found by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tie<'a> {
    Tag(&'a str),
    Name(&'a str),
    /// The name of a gene that has no tag.
    OnlyName(&'a str),
}

struct GenePart<'a> {
    tie: Tie<'a>,
    range: Range<Coordinate>,
    gene: usize,
    /// Of this part and the earlier ones with the same tie, the greatest end and its gene.
    furthest: (Coordinate, usize),
}

/// For each of `features`, the index of the feature that stands for its gene. That is its own index
/// for a `gene`, and for a CDS or an RNA that belongs to none. Any other feature may have no gene.
pub(super) fn find(features: &[Feature]) -> Vec<Option<usize>> {
    let parts = sorted_parts_of_genes(features);
    let owner = |(index, feature): (usize, &Feature)| {
        if feature.role == Role::Gene {
            return Some(index);
        }
        let ties: &[Tie] = match &*feature.locus_tag {
            "" => &[Tie::Name(&feature.gene)],
            tag => &[Tie::Tag(tag), Tie::OnlyName(&feature.gene)],
        };
        let gene = ties.iter().find_map(|&tie| {
            feature.location.parts().iter().find_map(|range| overlapping_gene(&parts, tie, range))
        });
        gene.or((feature.role == Role::Product).then_some(index))
    };
    features.iter().enumerate().map(owner).collect()
}

fn sorted_parts_of_genes(features: &[Feature]) -> Vec<GenePart<'_>> {
    let mut parts = Vec::new();
    for (gene, feature) in features.iter().enumerate().filter(|(_, it)| it.role == Role::Gene) {
        let Feature { gene: name, locus_tag: tag, location, .. } = feature;
        let ties =
            [Tie::Name(name), if tag.is_empty() { Tie::OnlyName(name) } else { Tie::Tag(tag) }];
        for tie in ties.into_iter().filter(|tie| !matches!(tie, Tie::Name("") | Tie::OnlyName("")))
        {
            let part = |range: &Range<_>| GenePart {
                tie,
                range: range.clone(),
                gene,
                furthest: (range.end, gene),
            };
            parts.extend(location.parts().iter().map(part));
        }
    }
    parts.sort_unstable_by_key(|it| (it.tie, it.range.start, Reverse((it.range.end, it.gene))));
    for index in 1..parts.len() {
        let GenePart { tie, furthest, .. } = parts[index - 1];
        if tie == parts[index].tie && furthest.0 > parts[index].furthest.0 {
            parts[index].furthest = furthest;
        }
    }
    parts
}

/// Prefers the gene that starts last before `range`, if that holds all of it. One copy of a gene
/// may lie inside another.
fn overlapping_gene(parts: &[GenePart], tie: Tie, range: &Range<Coordinate>) -> Option<usize> {
    let (earlier, later) =
        parts.split_at(parts.partition_point(|it| (it.tie, it.range.start) <= (tie, range.start)));
    match earlier.last().filter(|part| part.tie == tie) {
        Some(nearest) if nearest.range.end >= range.end => Some(nearest.gene),
        Some(&GenePart { furthest: (end, gene), .. }) if end > range.start => Some(gene),
        _ => {
            later.first().filter(|it| it.tie == tie && it.range.start < range.end).map(|it| it.gene)
        }
    }
}
