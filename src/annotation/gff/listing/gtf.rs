//! Lists the genes of GTF. A gene is a `gene_id` on one record, from the first base of its lines to
//! the last.

use std::ops::Range;

use hashbrown::HashMap;
use memchr::memmem::Finder;

use super::{Dialect, FeatureLine, Place};
use crate::annotation::{
    genes::too_many_names, gff::attributes::gtf_gene_id, kind::FeatureKind, notes::ReadingNotes,
};
use crate::input::{
    AnnotationBuilder, InputError, NameTable, NewGene, StringList, WarningCount, lines::decode_name,
};
use crate::sequence::{Coordinate, Strand};

/// The attributes that describe a gene: its two kinds of name, the better first, and its product.
const KEYS: [&str; 3] = ["gene_name", "gene", "product"];

pub(super) struct GtfGenes {
    ids: NameTable,
    texts: StringList,
    genes: Vec<GtfGene>,
    /// The index in `genes` for each record and id, and for those of the latest line.
    indices: HashMap<(u32, u32), u32>,
    latest: Option<((u32, u32), u32)>,
    /// The ranges of the `gene` lines of each gene that has several. Such a gene lies in pieces, as
    /// it does across the origin of a circle, and covers only those.
    pieces: HashMap<u32, Vec<Range<Coordinate>>>,
    /// These find the text of each of `KEYS`, so that the attributes of most lines are not parsed.
    finders: [Finder<'static>; 3],
    skipped: WarningCount,
}

struct GtfGene {
    id: u32,
    place: Place,
    end_line: u32,
    /// That of its first line.
    strand: Strand,
    /// The first value of each of `KEYS`, as a number in `texts`.
    values: [Option<u32>; 3],
    /// The range of its first `gene` line. It is empty if there is none.
    declared: Range<Coordinate>,
}

impl Default for GtfGenes {
    fn default() -> Self {
        Self {
            ids: NameTable::default(),
            texts: StringList::default(),
            genes: Vec::new(),
            indices: HashMap::new(),
            latest: None,
            pieces: HashMap::new(),
            finders: ["gene_name", "gene ", "product"].map(Finder::new),
            skipped: WarningCount::default(),
        }
    }
}

impl GtfGenes {
    #[inline]
    pub fn add_line(&mut self, feature: &FeatureLine, place: Place) -> Result<(), InputError> {
        let Place { record, line, .. } = place;
        let attributes = &feature.attributes[..];
        let Some(id) = gtf_gene_id(attributes) else { return self.skip(feature) };
        let id = self.ids.add_bytes(id, decode_name).ok_or_else(|| too_many_names(line))?;
        let index = match self.latest {
            Some((key, index)) if key == (record, id) => index,
            _ => *self.indices.entry((record, id)).or_insert_with(|| {
                let place = place.clone();
                let gene = GtfGene {
                    id,
                    place,
                    end_line: line,
                    strand: feature.strand(),
                    values: [None; 3],
                    declared: 0..0,
                };
                self.genes.push(gene);
                self.genes.len() as u32 - 1
            }),
        };
        self.latest = Some(((record, id), index));

        let gene = &mut self.genes[index as usize];
        let Range { start, end } = &mut gene.place.range;
        *start = place.range.start.min(*start);
        if place.range.end > *end {
            *end = place.range.end;
            gene.end_line = line;
        }
        if feature.kind == FeatureKind::Gene && gene.declared.is_empty() {
            gene.declared = place.range;
        } else if feature.kind == FeatureKind::Gene {
            self.pieces
                .entry(index)
                .or_insert_with(|| vec![gene.declared.clone()])
                .push(place.range);
        }
        for (at, key) in KEYS.into_iter().enumerate() {
            let is_needed =
                gene.values[at].is_none() && (key != "gene" || gene.values[0].is_none());
            if is_needed
                && self.finders[at].find(attributes).is_some()
                && let Some(value) = Dialect::Gtf.values(attributes, key.as_bytes()).next()
            {
                let number = self.texts.push(&decode_name(&value));
                gene.values[at] = Some(number.ok_or_else(|| too_many_names(line))?);
            }
        }
        Ok(())
    }

    /// An empty `gene_id` says that a line belongs to no gene. An exon or a CDS without the key may
    /// have lost it.
    fn skip(&mut self, feature: &FeatureLine) -> Result<(), InputError> {
        if !matches!(feature.kind, FeatureKind::Exon | FeatureKind::Cds) {
            return Ok(());
        }
        if !Dialect::Gtf.has_key(&feature.attributes, b"gene_id") {
            return Err(feature.error("it has no gene_id, which GTF gives on every exon and CDS"));
        }
        self.skipped.add_occurrence(|| format!("line {}", feature.line));
        Ok(())
    }

    pub fn add_genes(
        mut self,
        records: &NameTable,
        out: &mut AnnotationBuilder,
        notes: &mut ReadingNotes,
    ) -> Result<(), InputError> {
        drop(self.indices);
        for (index, GtfGene { id, place, end_line, strand, values, .. }) in (0..).zip(self.genes) {
            let [name, other_name, product] = values.map(|it| it.map(|it| self.texts.get(it)));
            let gene = NewGene {
                record: records.get(place.record),
                name: name.or(other_name).unwrap_or(self.ids.get(id)),
                product: product.unwrap_or_default(),
                strand,
                line: place.line.into(),
                end_line: end_line.into(),
            };
            out.push(gene, &mut self.pieces.remove(&index).unwrap_or_else(|| vec![place.range]))?;
        }
        let skipped = self.skipped.describe("line", "skipped for lack of a gene_id");
        notes.others.extend(skipped.map(Into::into));
        Ok(())
    }
}
