//! Notices what may make the genes of an annotation wrong or incomplete, and warns of each kind
//! once.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashSet};

use super::feature_line::FeatureLine;
use crate::annotation::{
    genes::{GeneModel, NONE, too_many_names},
    kind::FeatureKind,
    notes::SeenWords,
};
use crate::input::{
    Advice, InputError, Message, NameTable, StringList, WarningCount, lines::decode_name, shorten,
};

#[derive(Default)]
pub(super) struct Doubts {
    /// The lines that would be measured if they belonged to a group.
    skipped: WarningCount,
    /// The parts of transcripts that have neither an ID nor a parent.
    nameless: WarningCount,
    /// The exons that have an ID and no parent. They are doubtful only if other exons have one.
    exons_without_parent: WarningCount,
    pub has_exon_with_parent: bool,
    /// For a hash of each gene's record and ID, a hash of the latest locus tag that it had.
    locus_tags: HashMap<u64, u64>,
    hasher: DefaultHashBuilder,
    shared_ids: WarningCount,
    declared: DeclaredGenes,
}

/// The lines that declare a gene, whether or not the gene has any line to measure.
#[derive(Default)]
struct DeclaredGenes {
    ids: StringList,
    types: NameTable,
    lines: Vec<GeneLine>,
    /// The IDs that have turned out to stand for a gene of another name.
    stand_ins: HashSet<Box<str>>,
}

struct GeneLine {
    line: u32,
    /// `id` and `feature_type` are numbers in `ids` and `types`. The type is that of the gene's
    /// transcript, if one follows it.
    id: u32,
    feature_type: u32,
    /// The number of its first parent in `GeneModel::parents`, or `NONE`.
    parent: u32,
}

impl Doubts {
    pub fn add_skipped(&mut self, line: u32) {
        self.skipped.add_occurrence(|| format!("line {line}"));
    }

    /// Notes a kept line that has neither an ID nor a parent.
    pub fn add_nameless(&mut self, feature: &FeatureLine) {
        if feature.kind.is_part_of_transcript() {
            self.nameless.add_occurrence(|| format!("line {}", feature.line));
        }
    }

    /// Notes a kept line that has an ID and no parent.
    pub fn add_without_parent(&mut self, feature: &FeatureLine) {
        if feature.kind == FeatureKind::Exon {
            self.exons_without_parent.add_occurrence(|| format!("line {}", feature.line));
        }
    }

    /// Notes that the gene `id` on `record` has the locus tag `tag`. The pieces of a trans-spliced
    /// gene share both an ID and a tag, so another tag shows a separate gene.
    pub fn add_locus_tag(&mut self, record: &[u8], id: &[u8], tag: &[u8], line: u32) {
        let tag = self.hasher.hash_one(tag);
        let latest_tag = self.locus_tags.entry(self.hasher.hash_one((record, id))).or_insert(tag);
        if std::mem::replace(latest_tag, tag) != tag {
            let place = || format!("'{}', line {line}", shorten(&decode_name(id)));
            self.shared_ids.add_occurrence(place);
        }
    }

    /// Notes a line that declares the gene `id`, which is empty if the line gives none.
    pub fn add_gene(
        &mut self,
        id: &[u8],
        parent: u32,
        feature: &FeatureLine,
    ) -> Result<(), InputError> {
        // In GTF, the lines of a gene's transcripts declare it again.
        if parent == NONE && self.add_transcript(id, feature) {
            return Ok(());
        }
        let DeclaredGenes { ids, types, lines, .. } = &mut self.declared;
        let numbers =
            ids.push(&decode_name(id)).zip(types.add_bytes(&feature.feature_type, decode_name));
        let (id, feature_type) = numbers.ok_or_else(|| too_many_names(feature.line))?;
        lines.push(GeneLine { line: feature.line, id, feature_type, parent });
        Ok(())
    }

    /// Notes a transcript's line if its gene, `gene`, is the latest that was declared, and returns
    /// whether it is.
    pub fn add_transcript(&mut self, gene: &[u8], feature: &FeatureLine) -> bool {
        let DeclaredGenes { ids, types, lines, .. } = &mut self.declared;
        let is_latest = !gene.is_empty() && ids.last().is_some_and(|last| last.as_bytes() == gene);
        if let Some(line) = lines.last_mut().filter(|_| is_latest) {
            line.feature_type =
                types.add_bytes(&feature.feature_type, decode_name).unwrap_or(line.feature_type);
        }
        is_latest
    }

    pub fn add_stand_in(&mut self, id: &str) {
        self.declared.stand_ins.insert(id.into());
    }

    /// Forgets the declared genes that have turned out to be parts of other genes.
    pub fn forget_parts_of_genes(&mut self, kind_of: impl Fn(u32) -> Option<FeatureKind>) {
        let is_gene = |kind| FeatureKind::Gene.can_belong_to(kind);
        self.declared
            .lines
            .retain(|it| it.parent == NONE || !kind_of(it.parent).is_some_and(is_gene));
    }

    /// The warnings, without the name of the file. `key` is the attribute that names a group.
    pub fn warnings(&self, genes: &GeneModel, key: &str) -> impl Iterator<Item = Message> {
        let skipped = format!("skipped for lack of a {}", shorten(key));
        let own_row =
            |text| Message::from(format!("{text}; each is measured as a gene of its own"));
        let joined = |text| {
            Message::new(
                format!("{text}; genes with one id are measured as one"),
                Advice::GroupByLocusTag,
            )
        };
        let shared = "with the same id as another gene, and a different locus_tag";
        let orphans = self.exons_without_parent.describe("exon", "with no Parent");
        [
            self.skipped.describe("line", &skipped).map(Message::from),
            self.nameless.describe("line", "with neither an ID nor a Parent").map(own_row),
            orphans.filter(|_| self.has_exon_with_parent).map(own_row),
            self.shared_ids.describe("gene", shared).map(joined),
            self.declared.warning_of_missing_rows(genes),
        ]
        .into_iter()
        .flatten()
    }
}

impl DeclaredGenes {
    fn warning_of_missing_rows(&self, genes: &GeneModel) -> Option<Message> {
        let mut missing = WarningCount::default();
        let mut counted_ids = HashSet::new();
        // Where genes have no exons, as in bacteria, one list of types can measure them all.
        let mut types = SeenWords::default();
        if genes.parts.iter().all(|part| part.kind != FeatureKind::Exon) {
            types.add(b"CDS");
        }
        let mut type_has_row = vec![false; self.types.len()];
        let mut type_lacks_row = type_has_row.clone();
        for &GeneLine { line, id, feature_type, .. } in &self.lines {
            let id = self.ids.get(id);
            let has_row = genes.names.find(id).is_some() || self.stand_ins.contains(id);
            type_has_row[feature_type as usize] |= has_row;
            type_lacks_row[feature_type as usize] |= !has_row;
            if !has_row && (id.is_empty() || counted_ids.insert(id)) {
                missing.add_occurrence(|| format!("line {line}"));
                types.add(self.types.get(feature_type).as_bytes());
            }
        }
        let text = missing.describe("gene", "left out for having no exon or CDS")?;
        let adds_others = type_has_row.iter().zip(type_lacks_row).any(|(&has, lacks)| has && lacks);
        Some(Message::new(text, Advice::MeasureTypes { types: types.list(","), adds_others }))
    }
}
