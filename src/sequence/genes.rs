//! Finds the genes that share a base with some ranges of a record.
//!
//! The blocks of a record's genes are sorted by start, and read as a balanced tree: the root of a
//! slice is its middle block, which also stores the greatest end in that slice. A search leaves out
//! each slice that ends too early or starts too late. So it takes O(log n) steps for each gene that
//! it finds, however long the genes are and however deeply they overlap.
//!
//! On a circle of length L, a gene or a row that crosses the origin has coordinates past L. A range
//! is therefore also looked up one turn earlier and one turn later.

use std::{fmt, ops::Range, sync::Arc};

use super::Coordinate;

/// A gene of an annotation. Its texts hold no control characters.
#[derive(Clone, Copy)]
pub struct Gene<'a> {
    table: &'a GeneTable,
    index: usize,
}

impl<'a> Gene<'a> {
    /// The gene's symbol, or else its locus tag or another identifier. It is never empty.
    pub fn name(&self) -> &'a str {
        let before = self.table.genes[..self.index].last();
        &self.table.text[before.map_or(0, |it| it.product_end)..self.entry().name_end]
    }

    /// What the gene makes, such as "DNA primase", or `""` if the annotation does not say.
    pub fn product(&self) -> &'a str {
        &self.table.text[self.entry().name_end..self.entry().product_end]
    }

    /// From the gene's first base to its last, counted from 0. The end is past the record's length
    /// if the gene crosses the origin.
    pub fn range(&self) -> Range<u64> {
        self.entry().range.clone()
    }

    fn strand(&self) -> Strand {
        self.table.strands[self.index]
    }

    fn entry(&self) -> &'a GeneEntry {
        &self.table.genes[self.index]
    }
}

impl fmt::Debug for Gene<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut gene = f.debug_struct("Gene");
        gene.field("name", &self.name()).field("product", &self.product());
        gene.field("range", &self.range()).finish()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Strand {
    Forward,
    Reverse,
    /// The annotation gives no strand, or puts the gene's parts on both.
    #[default]
    Unknown,
}

/// The genes of any number of records, in the order of their annotation.
#[derive(Default)]
pub(crate) struct GeneTable {
    /// The name and then the product of each gene, with no separator.
    text: String,
    genes: Vec<GeneEntry>,
    /// One for each gene. In its entry, a strand would take eight bytes.
    strands: Vec<Strand>,
    blocks: Vec<Block>,
}

struct GeneEntry {
    range: Range<Coordinate>,
    name_end: usize,
    product_end: usize,
}

struct Block {
    range: Range<Coordinate>,
    /// The greatest end in the slice that this block is the root of.
    greatest_end: Coordinate,
    record: u32,
    gene: u32,
}

impl GeneTable {
    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// Adds a gene on the record with the number `record`. `blocks` must be in order, and there
    /// must be at least one.
    pub fn push(
        &mut self,
        record: u32,
        [name, product]: [&str; 2],
        strand: Strand,
        blocks: &[Range<Coordinate>],
    ) {
        let gene = self.genes.len() as u32;
        let block =
            |range: &Range<_>| Block { range: range.clone(), greatest_end: 0, record, gene };
        self.blocks.extend(blocks.iter().map(block));
        let name_end = self.text.len() + name.len();
        self.text.extend([name, product]);
        let range = blocks[0].start..blocks[blocks.len() - 1].end;
        self.genes.push(GeneEntry { range, name_end, product_end: self.text.len() });
        self.strands.push(strand);
    }

    /// Makes the table ready to be searched.
    pub fn into_searchable(mut self) -> Arc<Self> {
        self.blocks.sort_unstable_by_key(|block| (block.record, block.range.start));
        self.blocks.chunk_by_mut(|a, b| a.record == b.record).for_each(|it| _ = build_tree(it));
        self.text.shrink_to_fit();
        self.genes.shrink_to_fit();
        self.blocks.shrink_to_fit();
        Arc::new(self)
    }
}

/// Sets the greatest end of each slice, and returns that of all `blocks`.
fn build_tree(blocks: &mut [Block]) -> Coordinate {
    let (before, [root, after @ ..]) = blocks.split_at_mut(blocks.len() / 2) else { return 0 };
    root.greatest_end = root.range.end.max(build_tree(before)).max(build_tree(after));
    root.greatest_end
}

fn for_each_overlap(blocks: &[Block], range: &Range<Coordinate>, take: &mut impl FnMut(&Block)) {
    let (before, [root, after @ ..]) = blocks.split_at(blocks.len() / 2) else { return };
    if root.greatest_end > range.start {
        for_each_overlap(before, range, take);
        if root.range.start < range.end {
            if root.range.end > range.start {
                take(root);
            }
            for_each_overlap(after, range, take);
        }
    }
}

/// An unbroken part of a gene, on one side of the origin.
pub(crate) struct GenePiece<'a> {
    pub gene: Gene<'a>,
    pub range: Range<Coordinate>,
    /// Whether it holds the gene's 3′ end, where an arrow has its head.
    pub has_head: bool,
}

impl GenePiece<'_> {
    pub fn is_reverse(&self) -> bool {
        self.gene.strand() == Strand::Reverse
    }
}

/// The genes of one record. A clone shares them.
#[derive(Clone)]
pub(crate) struct RecordGenes {
    table: Arc<GeneTable>,
    blocks: Range<usize>,
    length: u64,
    /// Whether a gene that runs past the end of the record continues at its start. If not, it is
    /// cut there.
    is_circle: bool,
}

impl RecordGenes {
    /// The genes that `table` has for the number `record`, on a sequence of `length` bases.
    pub fn new(table: &Arc<GeneTable>, record: u32, length: u64, is_circle: bool) -> Self {
        let start = table.blocks.partition_point(|block| block.record < record);
        let end = table.blocks.partition_point(|block| block.record <= record);
        Self { table: Arc::clone(table), blocks: start..end, length, is_circle }
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// The pieces of genes in `range`, which lies inside the record, in order of start.
    pub fn pieces_in(&self, range: &Range<Coordinate>) -> Vec<GenePiece<'_>> {
        let mut pieces = Vec::new();
        for shift in [0, self.length].into_iter().take(1 + usize::from(self.is_circle)) {
            let range = range.start + shift..range.end + shift;
            for_each_overlap(&self.table.blocks[self.blocks.clone()], &range, &mut |block| {
                let gene = Gene { table: &self.table, index: block.gene as usize };
                let start = block.range.start.max(range.start);
                let end = block.range.end.min(range.end);
                let has_head = match gene.strand() {
                    Strand::Forward => end == gene.range().end,
                    Strand::Reverse => start == gene.range().start,
                    Strand::Unknown => false,
                };
                pieces.push(GenePiece { gene, range: start - shift..end - shift, has_head });
            });
        }
        pieces.sort_by_key(|piece| (piece.range.start, piece.gene.index));
        pieces
    }

    /// The genes that share a base with any of `ranges`, which may end past the origin. They come
    /// in order of start, and then of the annotation. A gene that is reached only across the origin
    /// counts as lying one turn earlier or later, so the order is that along the ranges.
    pub fn overlapping(&self, ranges: &[Range<Coordinate>]) -> Vec<Gene<'_>> {
        let Self { table, length, .. } = self;
        let limit = if self.is_circle { 2 * length } else { *length };
        // Each gene that is found, with the turn of the circle that it counts as lying on.
        let mut found: Vec<(usize, i64)> = Vec::new();
        for turn in [0, -1, 1] {
            let shift = |at: Coordinate| at.saturating_add_signed(-turn * *length as i64);
            let shifted = ranges.iter().map(|it| shift(it.start)..shift(it.end).min(limit));
            for range in shifted.filter(|range| !range.is_empty()) {
                for_each_overlap(&table.blocks[self.blocks.clone()], &range, &mut |block| {
                    found.push((block.gene as usize, turn));
                });
            }
        }
        found.sort_by_key(|&(index, _)| index);
        found.dedup_by_key(|&mut (index, _)| index);
        found.sort_by_key(|&(index, turn)| {
            table.genes[index].range.start as i64 + turn * *length as i64
        });
        found.into_iter().map(|(index, _)| Gene { table, index }).collect()
    }
}
