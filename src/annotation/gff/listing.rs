//! Collects the genes of GTF or GFF3 with their names and products, to list them in rows.
//!
//! A gene that is listed covers its introns too, and needs no exon. So this keeps less of each line
//! than `collector` does for measuring.

mod gff3;
mod gtf;

use std::ops::Range;

use super::{
    FeatureSink,
    attributes::{Dialect, DialectGuess},
    feature_line::FeatureLine,
};
use crate::annotation::{columns::record_name, genes::too_many_names, notes::ReadingNotes};
use crate::input::{Annotation, AnnotationBuilder, InputError, NameTable, StatedShape};
use crate::sequence::Coordinate;
use gff3::Gff3Features;
use gtf::GtfGenes;

#[derive(Default)]
pub(super) struct GeneLister {
    notes: ReadingNotes,
    dialect: DialectGuess,
    records: NameTable,
    gtf: GtfGenes,
    gff3: Gff3Features,
    genes: AnnotationBuilder,
}

/// Where a line lies. `record` is a number in the lister's `records`.
#[derive(Clone)]
struct Place {
    record: u32,
    range: Range<Coordinate>,
    line: u32,
}

impl GeneLister {
    pub fn finish(mut self, file: &str) -> Result<Annotation, InputError> {
        self.gff3.add_genes(&self.records, &mut self.genes, &mut self.notes)?;
        self.gtf.add_genes(&self.records, &mut self.genes, &mut self.notes)?;
        Ok(self.genes.finish(file, self.notes.into_warnings()))
    }
}

impl FeatureSink for GeneLister {
    fn notes(&mut self) -> &mut ReadingNotes {
        &mut self.notes
    }

    #[inline]
    fn add_feature(&mut self, feature: &mut FeatureLine) -> Result<(), InputError> {
        let dialect = self.dialect.observe(feature);
        let FeatureLine { start, end, line, kind, .. } = *feature;
        dialect.check(&feature.attributes, "gene_id").map_err(|cause| feature.error(cause))?;
        if let Some((record, length)) = feature.circle(dialect) {
            self.genes.state_shape(record, StatedShape { length, is_circle: true });
        }
        if start < 1 && (kind.is_gene_or_transcript() || kind.is_part_of_transcript()) {
            return Err(
                feature.error(format!("the start is {start}, and GTF and GFF3 count from 1"))
            );
        }
        let record = dialect.decode(&feature.record);
        let record = self.records.add_bytes(&record, |record| {
            record_name(&self.notes.decode_name(record, line.into())).to_owned().into()
        });
        let place = Place {
            record: record.ok_or_else(|| too_many_names(line))?,
            range: (start - 1).max(0).unsigned_abs()..end.max(0).unsigned_abs(),
            line,
        };
        match dialect {
            Dialect::Gtf => self.gtf.add_line(feature, place),
            Dialect::Gff3 => self.gff3.add_line(feature, place),
        }
    }
}
