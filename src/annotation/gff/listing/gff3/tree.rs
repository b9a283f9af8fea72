//! Follows the parents of the stored lines of GFF3 up to their genes.
//!
//! Unlike `ancestry`, this accepts a parent that is missing or defined twice. A list of genes needs
//! only the topmost line that is there, so a filtered file still gives the right one.

use super::{Gff3Features, Node, may_be_gene};
use crate::annotation::{genes::NONE, gff::ancestry::MAX_DEPTH, kind::FeatureKind};
use crate::input::{InputError, StringList};

/// Finds the gene of each node once, and remembers it.
pub(super) struct Tree<'a> {
    features: &'a Gff3Features,
    /// The number of a parent's name, and a node that has that ID. They are sorted.
    definitions: Vec<(u32, u32)>,
    /// For each node, the node that is its gene, or `NONE`, if it has been looked for.
    genes: Vec<Option<u32>>,
}

impl<'a> Tree<'a> {
    /// `ids` has the ID of each node. It is the largest part of a file's features, and is freed
    /// here.
    pub fn new(features: &'a Gff3Features, ids: StringList) -> Self {
        let numbers = features.parent_names.find_all(&ids);
        let mut definitions: Vec<_> =
            numbers.zip(0..).filter_map(|(name, node)| Some((name?, node))).collect();
        drop(ids);
        definitions.sort_unstable();
        let mut tree = Self { features, definitions, genes: vec![None; features.nodes.len()] };
        (0..features.nodes.len() as u32).for_each(|node| tree.tie_parents_together(node));
        tree
    }

    /// The node that `child` means by the parent `name`. If several have that ID, it is the nearest
    /// one above the child, or else the first.
    fn definition(&self, name: u32, child: u32) -> Option<u32> {
        let (above, rest) =
            self.definitions.split_at(self.definitions.partition_point(|&it| it < (name, child)));
        // Some programs give a transcript the ID of its gene, which makes the line its own parent.
        let below = rest.first().filter(|&&(_, node)| node != child);
        above.last().into_iter().chain(below).find(|it| it.0 == name).map(|it| it.1)
    }

    fn parents(&self, child: u32) -> impl Iterator<Item = u32> {
        self.features.parents_of(child).iter().filter_map(move |&it| self.definition(it, child))
    }

    /// Prokka gives a CDS two parents: its gene, and an mRNA that has no parent of its own. Such an
    /// mRNA is given the gene of the CDS.
    fn tie_parents_together(&mut self, child: u32) {
        let features = self.features;
        if features.parents_of(child).len() < 2 {
            return;
        }
        let tops = |kind| {
            let is_top = move |&node: &u32| {
                features.nodes[node as usize].kind == kind && features.parents_of(node).is_empty()
            };
            self.parents(child).find(is_top)
        };
        if let Some((gene, transcript)) = tops(FeatureKind::Gene).zip(tops(FeatureKind::Transcript))
        {
            self.genes[transcript as usize] = Some(gene);
        }
    }

    /// The topmost node that may be a gene among `node` and its ancestors, or `NONE`.
    pub fn gene_of(&mut self, node: u32, depth: u8) -> Result<u32, InputError> {
        if let Some(gene) = self.genes[node as usize] {
            return Ok(gene);
        }
        let Node { line, kind, .. } = self.features.nodes[node as usize];
        if depth > MAX_DEPTH {
            let cause = "its parents form a cycle, or are over the limit of 100 levels";
            return Err(InputError::on_line(line.into(), cause));
        }
        let mut gene = NONE;
        for &name in self.features.parents_of(node) {
            if let Some(parent) = self.definition(name, node).filter(|_| gene == NONE) {
                gene = self.gene_of(parent, depth + 1)?;
            }
        }
        let gene = if gene == NONE && may_be_gene(kind) { node } else { gene };
        Ok(*self.genes[node as usize].insert(gene))
    }

    /// A name that `node` gives as a parent, and that no line has as its ID.
    pub fn missing_parent(&self, node: u32) -> Option<&'a str> {
        let is_defined = |name| self.definitions.binary_search_by_key(&name, |it| it.0).is_ok();
        let name = self.features.parents_of(node).iter().find(|&&name| !is_defined(name))?;
        Some(self.features.parent_names.get(*name))
    }
}
