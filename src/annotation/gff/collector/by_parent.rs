//! Collects the lines of a GFF3 file, which gives its genes by `ID` and `Parent`.

use super::{Dialect, FeatureCollector, FeatureKind, FeatureLine, NONE};
use crate::input::{InputError, lines::decode_name};

impl FeatureCollector<'_> {
    /// Records the `ID` and the parents of a line. `finish` finds the genes of the kept lines.
    pub(super) fn add_gff3_line(
        &mut self,
        feature: &FeatureLine,
        is_kept: bool,
    ) -> Result<(), InputError> {
        let FeatureLine { kind, line, .. } = *feature;
        if kind == FeatureKind::Leaf && !self.options.has_chosen_types() {
            return Ok(());
        }
        let id = Dialect::Gff3.values(&feature.attributes, b"ID").next();
        if id.is_none() && !is_kept && !kind.is_gene_or_transcript() {
            return Ok(());
        }
        self.read_parents(feature, "Parent")?;
        if kind == FeatureKind::Protein && self.line_parents.is_empty() && !is_kept {
            self.read_parents(feature, "Derives_from")?;
        }
        let parent = self.line_parents.first().copied();
        // A mature miRNA has no parent, but derives from a transcript and is no gene of its own.
        let is_derived = || {
            kind == FeatureKind::Transcript
                && Dialect::Gff3.has_key(&feature.attributes, b"Derives_from")
        };
        if kind == FeatureKind::Gene || (parent.is_none() && !is_derived()) {
            self.note_gene(feature, id.as_deref().unwrap_or_default(), parent.unwrap_or(NONE))?;
        } else if let (FeatureKind::Transcript, Some(parent)) = (kind, parent) {
            self.doubts.add_transcript(self.genes.parents.get(parent).as_bytes(), feature);
        }
        let id = id.as_deref().filter(|_| !self.options.only_completes_transcript(feature.kind));
        if let Some(id) = id {
            self.definitions.add(&decode_name(id), kind, &self.line_parents, line)?;
        }
        match (parent, id) {
            _ if !is_kept => return Ok(()),
            (Some(_), _) => self.doubts.has_exon_with_parent |= kind == FeatureKind::Exon,
            (None, Some(id)) => {
                self.doubts.add_without_parent(feature);
                self.set_parents([id], line)?;
            }
            (None, None) => return self.add_unrelated_line(feature),
        }
        self.add_to_groups_to_be_found(feature)
    }

    /// Adds a kept line of GFF3 that has no parent, and no ID to stand for its gene.
    fn add_unrelated_line(&mut self, feature: &FeatureLine) -> Result<(), InputError> {
        if self.options.only_completes_transcript(feature.kind) {
            self.doubts.add_skipped(feature.line);
            return Ok(());
        }
        if Dialect::of(&feature.attributes) == Some(Dialect::Gtf) {
            return Err(
                feature.error("its attributes are those of GTF, and the lines above are GFF3")
            );
        }
        self.doubts.add_nameless(feature);
        self.first_bare_line.get_or_insert(feature.line);
        self.add_as_own_group(feature)
    }
}
