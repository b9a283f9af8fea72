//! Finds the gene of each feature of an entry.
//!
//! A feature belongs to a `gene` feature that overlaps it and has its `/locus_tag` or, if it has
//! none, its `/gene`. Thousands of genes may share a name, as transposases do. So the parts of the
//! genes are sorted by name and start, and each look-up is a binary search.

use std::ops::Range;

use super::table::{Feature, Role};
use crate::sequence::Coordinate;

/// A text that ties features to genes, and whether it is a locus tag.
type Tie<'a> = (&'a str, bool);

struct GenePart<'a> {
    tie: Tie<'a>,
    start: Coordinate,
    gene: usize,
    /// Of this part and the earlier ones with the same tie, the greatest end and its gene.
    furthest: (Coordinate, usize),
}

/// For each of `features`, the index of the feature that stands for its gene. That is its own index
/// for a `gene`, and for a CDS or an RNA that belongs to none. Any other feature may have no gene.
pub(super) fn find(features: &[Feature]) -> Vec<Option<usize>> {
    let mut parts = Vec::new();
    for (gene, feature) in features.iter().enumerate().filter(|(_, it)| it.role == Role::Gene) {
        for tie in ties(feature) {
            let part =
                |it: &Range<_>| GenePart { tie, start: it.start, gene, furthest: (it.end, gene) };
            parts.extend(feature.location.parts().iter().map(part));
        }
    }
    parts.sort_unstable_by_key(|part| (part.tie, part.start, part.gene));
    for index in 1..parts.len() {
        let GenePart { tie, furthest, .. } = parts[index - 1];
        if tie == parts[index].tie && furthest.0 >= parts[index].furthest.0 {
            parts[index].furthest = furthest;
        }
    }

    let owner = |(index, feature): (usize, &Feature)| {
        if feature.role == Role::Gene {
            return Some(index);
        }
        let gene = ties(feature).next().and_then(|tie| {
            feature.location.parts().iter().find_map(|range| overlapping_gene(&parts, tie, range))
        });
        gene.or((feature.role == Role::Product).then_some(index))
    };
    features.iter().enumerate().map(owner).collect()
}

fn ties(feature: &Feature) -> impl Iterator<Item = Tie<'_>> {
    let both = [(feature.locus_tag.as_str(), true), (feature.gene.as_str(), false)];
    both.into_iter().filter(|(text, _)| !text.is_empty())
}

/// Prefers the gene that holds the start of `range` and reaches furthest.
fn overlapping_gene(parts: &[GenePart], tie: Tie, range: &Range<Coordinate>) -> Option<usize> {
    let (earlier, later) =
        parts.split_at(parts.partition_point(|part| (part.tie, part.start) <= (tie, range.start)));
    let holder = earlier.last().filter(|part| part.tie == tie && part.furthest.0 > range.start);
    let inside = later.first().filter(|part| part.tie == tie && part.start < range.end);
    holder.map(|part| part.furthest.1).or(inside.map(|part| part.gene))
}
