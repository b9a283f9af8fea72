//! Groups lines by the value of an attribute. That is how GTF gives its genes, by `gene_id`.

use std::collections::HashMap;

use super::{
    super::attributes::gtf_ids, Dialect, FeatureCollector, FeatureLine, NONE, too_many_names,
};
use crate::input::{Advice, InputError, Message, lines::decode_name, shorten};

impl FeatureCollector<'_> {
    #[inline]
    pub(super) fn add_gtf_line(
        &mut self,
        feature: &FeatureLine,
        is_kept: bool,
    ) -> Result<(), InputError> {
        let needs_gene = is_kept || feature.kind.is_gene_or_transcript();
        if !needs_gene && self.gene_of_transcript.is_none() {
            return Ok(());
        }
        let [gene, transcript] = gtf_ids(&feature.attributes);
        if let Some(gene) = gene {
            self.note_gene(feature, gene, NONE)?;
        }
        if !is_kept && self.gene_of_transcript.is_none() {
            return Ok(());
        }
        self.set_parents(transcript, feature.line)?;
        if let (Some(genes), &[transcript]) = (&mut self.gene_of_transcript, &self.line_parents[..])
        {
            match gene {
                Some(gene) => {
                    _ = genes.entry(transcript).or_insert_with(|| decode_name(gene).into())
                }
                None if is_kept && !Dialect::Gtf.has_key(&feature.attributes, b"gene_id") => {
                    return self.add_to_groups_to_be_found(feature);
                }
                None => {}
            }
        }
        if is_kept { self.add_to_named_groups(feature, gene) } else { Ok(()) }
    }

    /// Adds a line to the group of each value of the group key.
    pub(super) fn add_by_attribute(&mut self, feature: &FeatureLine) -> Result<(), InputError> {
        let key = self.group_key();
        match self.dialect() {
            // Each group is one transcript, or all the lines count whatever their transcripts.
            _ if key == "Parent" || self.options.has_chosen_types() => self.line_parents.clear(),
            Dialect::Gtf => self.set_parents(gtf_ids(&feature.attributes)[1], feature.line)?,
            Dialect::Gff3 => self.read_parents(feature, "Parent")?,
        }
        self.add_to_named_groups(
            feature,
            self.dialect().values(&feature.attributes, key.as_bytes()),
        )
    }

    #[inline]
    fn add_to_named_groups(
        &mut self,
        feature: &FeatureLine,
        names: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> Result<(), InputError> {
        self.line_groups.clear();
        for name in names {
            let decode = |name| self.notes.decode_name(name, feature.line.into());
            let group = self.genes.names.add_bytes(name.as_ref(), decode);
            self.line_groups.push(group.ok_or_else(|| too_many_names(feature.line))?);
        }
        if self.line_groups.is_empty() {
            self.note_missing_key(feature, self.group_key());
            return Ok(());
        }
        self.add_parts(feature)
    }

    /// An empty value says that the line belongs to no group, as RefSeq's `gene_id ""` does. A line
    /// without the key may have lost it, so that is an error.
    fn note_missing_key(&mut self, feature: &FeatureLine, key: &str) {
        let dialect = self.dialect();
        if self.options.only_completes_transcript(feature.kind) {
            return self.doubts.add_skipped(feature.line);
        }
        if !self.has_row {
            self.inventory.add_ungrouped(dialect.attributes(&feature.attributes), feature.line);
        }
        if dialect.has_key(&feature.attributes, key.as_bytes()) {
            self.doubts.add_skipped(feature.line);
        } else {
            self.first_line_without_key.get_or_insert(feature.line);
        }
    }

    /// Puts the lines that named only their transcript into the groups of their genes.
    pub(super) fn place_gtf_transcripts(
        &mut self,
        gene_of_transcript: &HashMap<u32, Box<str>>,
    ) -> Result<(), InputError> {
        for part in self.genes.parts.iter_mut().filter(|part| part.gene == NONE) {
            let gene = gene_of_transcript.get(&part.transcript);
            let gene = gene.ok_or_else(|| lacks_attribute(part.line, "gene_id"))?;
            part.gene = self.genes.names.add(gene).ok_or_else(|| too_many_names(part.line))?;
        }
        Ok(())
    }
}

pub(super) fn lacks_attribute(line: u32, key: &str) -> InputError {
    let cause = format!("it has no value for '{}', though other lines do", shorten(key));
    InputError::on_line(line.into(), Message::new(cause, Advice::OtherTypesOrKey))
}
