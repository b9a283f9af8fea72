//! Lists the genes of GFF3. A gene is a line of a gene, a transcript or a CDS that has no such line
//! among its ancestors. Lines that share an `ID` are the pieces of one feature.
//!
//! A child may come before its parent, so lines are stored until the file ends. But most exons and
//! CDS come just below their parents, and those are seen at once to be no genes.

mod tree;

use std::{borrow::Cow, hash::BuildHasher};

use hashbrown::{DefaultHashBuilder, HashMap};

use super::{Dialect, FeatureLine, Place};
use crate::annotation::{
    genes::{NONE, too_many_names},
    kind::FeatureKind,
    notes::ReadingNotes,
};
use crate::input::{
    AnnotationBuilder, InputError, MAX_INTERVALS, NameTable, NewGene, StringList, WarningCount,
    lines::decode_name, over_limit, shorten,
};
use crate::sequence::Strand;
use tree::Tree;

#[derive(Default)]
pub(super) struct Gff3Features {
    /// The lines that may be a gene, lead to one, or give its product.
    nodes: Vec<Node>,
    /// The `ID` of each node, which may be empty.
    ids: StringList,
    parent_names: NameTable,
    /// The parents of all nodes, as numbers in `parent_names`.
    parents: Vec<u32>,
    products: NameTable,
    /// The nodes that may be genes, and the name of each.
    candidates: Vec<Candidate>,
    names: StringList,
    hasher: DefaultHashBuilder,
    /// The IDs of the latest gene, of the latest transcript, and of the latest other line, as far
    /// as those are known to lie in a gene.
    latest_ids: [Vec<u8>; 3],
}

struct Node {
    line: u32,
    kind: FeatureKind,
    /// Where its parents end in `parents`.
    parents_end: u32,
    /// A number in `products`, or `NONE`.
    product: u32,
}

struct Candidate {
    node: u32,
    place: Place,
    strand: Strand,
    /// The same for the pieces of one feature. It is 0 for a line that nothing ties to another.
    identity: u64,
}

fn may_be_gene(kind: FeatureKind) -> bool {
    kind.is_gene_or_transcript() || kind == FeatureKind::Cds
}

/// The values that a line has for the attributes of interest, not yet decoded. Any may be empty.
#[derive(Default)]
struct Values<'a> {
    id: &'a [u8],
    /// MetaEuk gives its lines this in place of an `ID`.
    tcs_id: &'a [u8],
    parent: &'a [u8],
    derives_from: &'a [u8],
    /// `Name`, `gene`, `gene_name` and `locus_tag`, and then `product` and `description`.
    names: [&'a [u8]; 4],
    products: [&'a [u8]; 2],
}

impl<'a> Values<'a> {
    #[inline]
    fn of(column: &'a [u8]) -> Self {
        let mut values = Self::default();
        for attribute in Dialect::Gff3.attributes(column) {
            let slot = match attribute.key {
                b"ID" => &mut values.id,
                b"TCS_ID" => &mut values.tcs_id,
                b"Parent" => &mut values.parent,
                b"Derives_from" => &mut values.derives_from,
                b"Name" => &mut values.names[0],
                b"gene" => &mut values.names[1],
                b"gene_name" => &mut values.names[2],
                b"locus_tag" => &mut values.names[3],
                b"product" => &mut values.products[0],
                b"description" => &mut values.products[1],
                _ => continue,
            };
            if slot.is_empty() {
                *slot = attribute.value.trim_ascii();
            }
        }
        values
    }
}

#[inline]
fn first_given<'a>(values: &[&'a [u8]]) -> Cow<'a, [u8]> {
    Dialect::Gff3.decode(first_written(values))
}

#[inline]
fn first_written<'a>(values: &[&'a [u8]]) -> &'a [u8] {
    values.iter().copied().find(|value| !value.is_empty()).unwrap_or_default()
}

impl Gff3Features {
    #[inline]
    pub fn add_line(&mut self, feature: &FeatureLine, place: Place) -> Result<(), InputError> {
        let FeatureLine { kind, line, .. } = *feature;
        let values = Values::of(&feature.attributes);
        let id = first_given(&[values.id, values.tcs_id]);
        let product = first_given(&values.products);
        let is_in_gene =
            !values.parent.is_empty() && self.latest_ids.iter().any(|id| id == values.parent);
        if is_in_gene || may_be_gene(kind) {
            let slot =
                [FeatureKind::Gene, FeatureKind::Transcript].iter().position(|&it| it == kind);
            first_written(&[values.id, values.tcs_id])
                .clone_into(&mut self.latest_ids[slot.unwrap_or(2)]);
        }
        let is_candidate = may_be_gene(kind) && !is_in_gene;
        let is_leaf = is_in_gene && kind.is_part_of_transcript();
        let may_lead_to_gene = !id.is_empty() && !is_leaf;
        if !is_candidate && !may_lead_to_gene && product.is_empty() {
            return Ok(());
        }
        if self.nodes.len().max(self.parents.len()) >= MAX_INTERVALS {
            return Err(over_limit(line.into(), "100,000,000 features"));
        }
        let too_many = || too_many_names(line);
        // A protein or a mature miRNA has no parent, but derives from a transcript.
        let is_derived = values.parent.is_empty()
            && matches!(kind, FeatureKind::Protein | FeatureKind::Transcript);
        let parents = if is_derived { values.derives_from } else { values.parent };
        let parents = parents.split(|&byte| byte == b',').map(<[u8]>::trim_ascii);
        for parent in parents.filter(|parent| !parent.is_empty()) {
            let parent = Dialect::Gff3.decode(parent);
            self.parents
                .push(self.parent_names.add_bytes(&parent, decode_name).ok_or_else(too_many)?);
        }
        let product = match &*product {
            [] => NONE,
            text => self.products.add_bytes(text, decode_name).ok_or_else(too_many)?,
        };
        let node = self.ids.push(&decode_name(&id)).ok_or_else(too_many)?;
        self.nodes.push(Node { line, kind, parents_end: self.parents.len() as u32, product });

        if is_candidate {
            let [name, gene, gene_name, tag] = values.names;
            // Bakta repeats the product as the name, which would leave hundreds of genes called
            // "hypothetical protein".
            let is_product = name == values.products[0] && !(gene.is_empty() && tag.is_empty());
            let name = if is_product { &[] } else { name };
            let ties = [values.id, values.tcs_id, values.parent];
            let names = [name, gene, gene_name, tag, ties[0], ties[1], &feature.feature_type];
            self.names.push(&decode_name(&first_given(&names))).ok_or_else(too_many)?;
            // Two genes may have been given one ID, and their locus tags then tell them apart.
            let tie = ties.into_iter().take(2 + usize::from(kind == FeatureKind::Cds));
            let tie = tie.enumerate().find(|(_, tie)| !tie.is_empty());
            let identity = tie.map_or(0, |tie| self.hasher.hash_one((place.record, tie, tag)));
            self.candidates.push(Candidate { node, place, strand: feature.strand(), identity });
        }
        Ok(())
    }

    fn parents_of(&self, node: u32) -> &[u32] {
        let start = self.nodes[..node as usize].last().map_or(0, |before| before.parents_end);
        &self.parents[start as usize..self.nodes[node as usize].parents_end as usize]
    }

    pub fn add_genes(
        mut self,
        records: &NameTable,
        out: &mut AnnotationBuilder,
        notes: &mut ReadingNotes,
    ) -> Result<(), InputError> {
        let ids = std::mem::take(&mut self.ids);
        let mut tree = Tree::new(&self, ids);
        // For each node that is a gene, its product as far as that is known. A gene's own comes
        // first.
        let mut products: Vec<_> = self.nodes.iter().map(|node| node.product).collect();
        for (index, node) in (0..).zip(&self.nodes).filter(|(_, node)| node.product != NONE) {
            let gene = tree.gene_of(index, 0)?;
            if let Some(product) = products.get_mut(gene as usize).filter(|it| **it == NONE) {
                *product = node.product;
            }
        }

        // Each piece of a gene, as the index in `candidates` of the gene's first piece and its own.
        let mut pieces = Vec::new();
        let mut first_pieces = HashMap::new();
        let mut orphans = WarningCount::default();
        for (index, &Candidate { node, identity, ref place, .. }) in (0u32..).zip(&self.candidates)
        {
            if tree.gene_of(node, 0)? != node {
                continue;
            }
            let first = match identity {
                0 => index,
                _ => *first_pieces.entry(identity).or_insert(index),
            };
            pieces.push((first, index));
            if let Some(parent) = tree.missing_parent(node).filter(|_| first == index) {
                orphans.add_occurrence(|| format!("'{}', line {}", shorten(parent), place.line));
            }
        }
        drop((tree, first_pieces));
        (self.nodes, self.parents, self.parent_names) = Default::default();
        pieces.sort_unstable();

        for pieces in pieces.chunk_by(|a, b| a.0 == b.0) {
            let Candidate { place: first, strand, .. } = &self.candidates[pieces[0].0 as usize];
            let all = pieces.iter().map(|&(_, index)| &self.candidates[index as usize]);
            let product = all.clone().map(|it| products[it.node as usize]).find(|&it| it != NONE);
            let last = all.clone().map(|it| &it.place).max_by_key(|place| place.range.end);
            let gene = NewGene {
                record: records.get(first.record),
                name: self.names.get(pieces[0].0),
                product: product.map_or("", |product| self.products.get(product)),
                strand: if all.clone().all(|it| it.strand == *strand) {
                    *strand
                } else {
                    Strand::Unknown
                },
                line: first.line.into(),
                end_line: last.unwrap_or(first).line.into(),
            };
            out.push(gene, &mut all.map(|it| it.place.range.clone()).collect())?;
        }
        let orphans = orphans.describe("feature", "whose parent is not the ID of any line");
        notes.others.extend(orphans.map(|text| format!("{text}; each is listed as a gene").into()));
        Ok(())
    }
}
