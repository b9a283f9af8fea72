//! Reads the genes in the feature tables of GenBank and EMBL.
//!
//! `table` collects the features of an entry, `location` parses where each lies, and `owners` finds
//! the gene that each belongs to. This file turns them into the genes to list, and `measured` into
//! the genes to measure.

mod location;
mod measured;
mod owners;
mod table;

use super::options::GffOptions;
use crate::input::{
    Annotation, AnnotationBuilder, AnnotationParser, Entry, EntryReader, InputError, Line, NewGene,
    Signature, StatedShape, TextReader, WarningCount, shorten,
};
pub(super) use measured::read_to_measure;
use table::{Feature, FeatureTable};

/// Reads the genes of every entry of `text`, which is called `file`.
pub(super) fn read_to_list(
    text: &mut TextReader,
    format: Signature,
    file: &str,
) -> Result<Annotation, InputError> {
    let mut table = FeatureTable::new(format, &GffOptions::default());
    let mut genes = AnnotationBuilder::default();
    let mut entries = EntryReader::new(format);
    let mut repeats = WarningCount::default();
    while let Some(entry) = entries.read(text, &mut table)? {
        if !add_genes(&table.take_features(&entry)?, &entry, &mut genes)? {
            repeats.add_occurrence(|| format!("'{}'", shorten(entry.name)));
        }
    }
    let mut warnings = table.take_warnings();
    let repeats = repeats.describe("record", "with a duplicate name");
    warnings.extend(repeats.map(|text| format!("{text}; each gets the genes of all").into()));
    Ok(genes.finish(file, warnings))
}

/// A parser for the genes of an input, one entry at a time.
pub(super) fn embedded_parser(format: Signature) -> impl AnnotationParser {
    FeatureTable::new(format, &GffOptions::default())
}

impl AnnotationParser for FeatureTable {
    fn add_line(&mut self, line: Line) -> Result<(), InputError> {
        self.parse_line(line)
    }

    fn take_genes(&mut self, file: &str, entry: Option<&Entry>) -> Result<Annotation, InputError> {
        let mut genes = AnnotationBuilder::default();
        if let Some(entry) = entry {
            add_genes(&self.take_features(entry)?, entry, &mut genes)?;
        }
        Ok(genes.finish(file, self.take_warnings()))
    }
}

/// Returns whether this is the first entry of its name.
fn add_genes(
    features: &[Feature],
    entry: &Entry,
    genes: &mut AnnotationBuilder,
) -> Result<bool, InputError> {
    let owners = owners::find(features);
    let mut products = vec![""; features.len()];
    for (feature, owner) in features.iter().zip(&owners) {
        if let Some(product) = owner.map(|it| &mut products[it]).filter(|it| it.is_empty()) {
            *product = &feature.product;
        }
    }
    for (index, feature) in features.iter().enumerate() {
        if owners[index] == Some(index) {
            let line = feature.line.into();
            let gene = NewGene {
                record: entry.name,
                name: feature.name(),
                product: products[index],
                strand: feature.location.strand,
                line,
                end_line: line,
            };
            genes.push(gene, &mut feature.location.unrolled().collect())?;
        }
    }
    let is_circle = features.iter().any(|feature| feature.location.circle_length().is_some());
    let shape = entry.length.map(|length| StatedShape { length, is_circle });
    Ok(shape.is_none_or(|shape| genes.state_shape(entry.name.into(), shape)))
}
