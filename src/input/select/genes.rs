//! The genes of an annotation, by the name of their record.

use std::{collections::HashMap, fmt, ops::Range, sync::Arc};

use super::intervals::{
    name_table::NameTable,
    table::{MAX_INTERVALS, over_limit},
};
use crate::input::{InputError, Message};
use crate::sequence::{Coordinate, GeneTable, Strand, merge_blocks};

/// The genes of a GTF, GFF3, GenBank or EMBL file, with their names and products. A clone shares
/// them. [`Scan::genes`](crate::Scan::genes) has an example.
#[derive(Clone)]
pub struct Annotation {
    pub(super) genes: Arc<GeneTable>,
    pub(super) index: Arc<AnnotationIndex>,
}

/// All that an annotation holds besides the genes themselves.
#[derive(Default)]
pub(super) struct AnnotationIndex {
    /// What messages call the file.
    pub file: String,
    pub records: NameTable,
    /// One for each of `records`.
    pub by_record: Vec<AnnotatedRecord>,
    pub stated_shapes: HashMap<Box<str>, StatedShape>,
    /// What was unusual about the file, without its name.
    pub warnings: Vec<Message>,
}

/// What an annotation says of a whole record.
#[derive(Clone, Copy)]
pub(crate) struct StatedShape {
    pub length: u64,
    pub is_circle: bool,
}

pub(super) struct AnnotatedRecord {
    pub genes: u64,
    pub first_line: u64,
    /// The greatest end of a gene, and the line that gave it.
    pub furthest_end: (Coordinate, u64),
}

#[derive(Default)]
pub(crate) struct AnnotationBuilder {
    genes: GeneTable,
    index: AnnotationIndex,
}

pub(crate) struct NewGene<'a> {
    pub record: &'a str,
    pub name: &'a str,
    pub product: &'a str,
    pub strand: Strand,
    /// The line that declares the gene, and the line that gives its greatest end.
    pub line: u64,
    pub end_line: u64,
}

impl AnnotationBuilder {
    /// Adds a gene that covers `blocks`, unless they hold no base, and empties `blocks`. Genes must
    /// come in the order of the file.
    pub fn push(
        &mut self,
        gene: NewGene,
        blocks: &mut Vec<Range<Coordinate>>,
    ) -> Result<(), InputError> {
        let NewGene { record, name, product, strand, line, end_line } = gene;
        merge_blocks(blocks);
        let Some(&Range { end, .. }) = blocks.last() else { return Ok(()) };
        if self.genes.block_count() + blocks.len() > MAX_INTERVALS {
            return Err(over_limit(line, "100,000,000 parts of genes"));
        }
        let AnnotationIndex { records, by_record, .. } = &mut self.index;
        let id = records.add(record).ok_or_else(|| over_limit(line, "4 GiB of record names"))?;
        if id as usize == by_record.len() {
            by_record.push(AnnotatedRecord { genes: 0, first_line: line, furthest_end: (0, 0) });
        }
        let record = &mut by_record[id as usize];
        record.genes += 1;
        if end > record.furthest_end.0 {
            record.furthest_end = (end, end_line);
        }
        self.genes.push(id, [name, product], strand, blocks);
        blocks.clear();
        Ok(())
    }

    /// Returns whether this is the first shape that is stated for `record`.
    pub fn state_shape(&mut self, record: Box<str>, shape: StatedShape) -> bool {
        self.index.stated_shapes.insert(record, shape).is_none()
    }

    pub fn finish(self, file: &str, warnings: Vec<Message>) -> Annotation {
        let index = AnnotationIndex { file: file.into(), warnings, ..self.index };
        Annotation { genes: self.genes.into_searchable(), index: Arc::new(index) }
    }
}

impl Annotation {
    /// The number of genes.
    pub fn len(&self) -> usize {
        self.index.by_record.iter().map(|record| record.genes as usize).sum()
    }

    /// Whether there are no genes.
    pub fn is_empty(&self) -> bool {
        self.index.by_record.is_empty()
    }

    pub(crate) fn file(&self) -> &str {
        &self.index.file
    }
}

impl fmt::Debug for Annotation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Annotation");
        fields.field("file", &self.file()).field("len", &self.len()).finish_non_exhaustive()
    }
}
