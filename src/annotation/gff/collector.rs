//! Decides which lines of an annotation are kept for measuring, and which transcripts and groups
//! each belongs to. A group is a set of lines that the model holds as one gene.

mod by_attribute;
mod by_parent;

use std::collections::HashMap;

use memchr::memmem::Finder;

use super::{
    FeatureSink,
    ancestry::Definitions,
    attributes::{Dialect, DialectGuess},
    doubts::Doubts,
    feature_line::FeatureLine,
    inventory::Inventory,
    placing::place_in_genes,
};
use crate::annotation::{
    columns::record_name,
    genes::{GeneModel, GenePart, NONE, PackedCoordinate, start_before_one, too_many_names},
    kind::FeatureKind,
    notes::ReadingNotes,
    options::{GffOptions, GroupBy},
};
use crate::input::{InputError, shorten};
use by_attribute::lacks_attribute;

pub(super) struct FeatureCollector<'a> {
    options: &'a GffOptions,
    notes: ReadingNotes,
    dialect: DialectGuess,
    genes: GeneModel,
    definitions: Definitions,
    /// In GTF, the gene of each transcript. AUGUSTUS gives no gene on a transcript's own line, so
    /// this is `Some` if the user chose to measure such lines.
    gene_of_transcript: Option<HashMap<u32, Box<str>>>,
    /// For each type in `options.features`, whether any line has had that type.
    is_type_found: Vec<bool>,
    /// Whether a line has been kept that will give a row. Until then, `inventory` is filled.
    has_row: bool,
    inventory: Inventory,
    first_line_without_key: Option<u32>,
    doubts: Doubts,
    /// Finds the text `locus_tag`, so that the attributes of a line without it need not be parsed.
    locus_tag: Finder<'static>,
    /// The first kept line that had neither an `ID` nor a `Parent`. If the dialect was not yet
    /// known there and turns out to be GTF, that line is an error, because it has no `gene_id`.
    first_bare_line: Option<u32>,
    /// The groups and the parents of the current line, by their numbers in `genes`.
    line_groups: Vec<u32>,
    line_parents: Vec<u32>,
}

impl FeatureSink for FeatureCollector<'_> {
    fn notes(&mut self) -> &mut ReadingNotes {
        &mut self.notes
    }

    #[inline]
    fn add_feature(&mut self, feature: &mut FeatureLine) -> Result<(), InputError> {
        let dialect = self.dialect.observe(feature);
        if let (Some(Dialect::Gtf), Some(line)) = (self.dialect.known, self.first_bare_line) {
            return Err(lacks_attribute(line, "gene_id"));
        }
        let feature = &*feature;
        dialect
            .check(&feature.attributes, self.group_key())
            .map_err(|cause| feature.error(cause))?;
        if let Some((record, length)) = feature.circle(dialect) {
            self.genes.circular_records.insert(record, length);
        }
        let is_kept = self.is_kept(feature);
        match &self.options.group_by {
            GroupBy::Gene if dialect == Dialect::Gff3 => self.add_gff3_line(feature, is_kept),
            GroupBy::Gene => self.add_gtf_line(feature, is_kept),
            _ if !is_kept => Ok(()),
            GroupBy::Attribute(_) => self.add_by_attribute(feature),
            GroupBy::Line => self.add_as_own_group(feature),
        }
    }
}

impl<'a> FeatureCollector<'a> {
    pub fn new(options: &'a GffOptions) -> Self {
        let measures_transcripts = options.feature_kinds().any(|it| it == FeatureKind::Transcript);
        Self {
            options,
            notes: ReadingNotes::default(),
            dialect: DialectGuess::default(),
            genes: GeneModel::default(),
            definitions: Definitions::default(),
            gene_of_transcript: measures_transcripts.then(HashMap::new),
            is_type_found: vec![false; options.features.len()],
            has_row: false,
            inventory: Inventory::default(),
            first_line_without_key: None,
            doubts: Doubts::default(),
            locus_tag: Finder::new("locus_tag"),
            first_bare_line: None,
            line_groups: Vec::new(),
            line_parents: Vec::new(),
        }
    }

    fn dialect(&self) -> Dialect {
        self.dialect.get()
    }

    /// The attribute that leads from a line to its group.
    fn group_key(&self) -> &'a str {
        match (&self.options.group_by, self.dialect()) {
            (GroupBy::Attribute(key), _) => key,
            (_, Dialect::Gtf) => "gene_id",
            (_, Dialect::Gff3) => "Parent",
        }
    }

    #[inline]
    fn is_kept(&mut self, feature: &FeatureLine) -> bool {
        if !self.has_row {
            self.inventory.types.add(&feature.feature_type);
        }
        if !self.options.has_chosen_types() {
            return feature.kind.is_part_of_transcript();
        }
        let mut is_kept = false;
        for (wanted, is_found) in self.options.features.iter().zip(&mut self.is_type_found) {
            let is_wanted = *wanted.as_bytes() == *feature.feature_type;
            *is_found |= is_wanted;
            is_kept |= is_wanted;
        }
        is_kept
    }

    #[inline]
    fn set_parents(
        &mut self,
        names: impl IntoIterator<Item: AsRef<[u8]>>,
        line: u32,
    ) -> Result<(), InputError> {
        self.line_parents.clear();
        for name in names {
            let decode = |name| self.notes.decode_name(name, line.into());
            let parent = self.genes.parents.add_bytes(name.as_ref(), decode);
            self.line_parents.push(parent.ok_or_else(|| too_many_names(line))?);
        }
        Ok(())
    }

    /// Takes the values of a GFF3 line's attribute `key` for its parents.
    #[inline]
    fn read_parents(&mut self, feature: &FeatureLine, key: &str) -> Result<(), InputError> {
        self.set_parents(Dialect::Gff3.values(&feature.attributes, key.as_bytes()), feature.line)
    }

    /// Notes a line that may be the first to give the gene `id`.
    fn note_gene(
        &mut self,
        feature: &FeatureLine,
        id: &[u8],
        parent: u32,
    ) -> Result<(), InputError> {
        if !id.is_empty()
            && self.locus_tag.find(&feature.attributes).is_some()
            && let Some(tag) = self.dialect().values(&feature.attributes, b"locus_tag").next()
        {
            self.doubts.add_locus_tag(&feature.record, id, &tag, feature.line);
        }
        if feature.kind.is_gene_or_transcript() && !self.options.has_chosen_types() {
            self.doubts.add_gene(id, parent, feature)?;
        }
        Ok(())
    }

    fn add_to_groups_to_be_found(&mut self, feature: &FeatureLine) -> Result<(), InputError> {
        self.line_groups.clear();
        self.line_groups.push(NONE);
        self.add_parts(feature)
    }

    /// Adds a part for each of `line_groups` and each of `line_parents`.
    #[inline]
    fn add_parts(&mut self, feature: &FeatureLine) -> Result<(), InputError> {
        let part = self.make_part(feature)?;
        let transcripts =
            if self.line_parents.is_empty() { &[NONE] } else { &self.line_parents[..] };
        // A transcript's other lines usually follow one of its exons, and then take no memory.
        if let (&[group], &[transcript], Some(last)) =
            (&self.line_groups[..], transcripts, self.genes.parts.last())
            && !self.options.has_chosen_types()
            && last.supersedes(&GenePart { gene: group, transcript, ..part.clone() })
        {
            return Ok(());
        }
        for &group in &self.line_groups {
            for &transcript in transcripts {
                self.genes.add(GenePart { gene: group, transcript, ..part.clone() })?;
            }
        }
        Ok(())
    }

    /// Adds a line as a group by itself, named by the first of some attributes that it has.
    fn add_as_own_group(&mut self, feature: &FeatureLine) -> Result<(), InputError> {
        if self.options.only_completes_transcript(feature.kind) {
            return Ok(());
        }
        let dialect = self.dialect();
        let keys: &[&[u8]] = match dialect {
            Dialect::Gtf => &[b"gene_id", b"transcript_id"],
            Dialect::Gff3 => &[b"ID", b"Name", b"Parent"],
        };
        let name = keys.iter().find_map(|key| dialect.values(&feature.attributes, key).next());
        let name = name.unwrap_or_default();
        let name = self.notes.decode_name(&name, feature.line.into());
        let group =
            self.genes.lone_names.push(&name).ok_or_else(|| too_many_names(feature.line))?;
        let part = self.make_part(feature)?;
        self.genes.add(GenePart { gene: group, is_lone: true, ..part })
    }

    /// Converts `feature` to a `GenePart` that has no gene or transcript yet.
    #[inline]
    fn make_part(&mut self, feature: &FeatureLine) -> Result<GenePart, InputError> {
        let FeatureLine { start, end, line, kind, .. } = *feature;
        // A UTR is checked later, when it is known whether it counts.
        if start < 1 && !self.options.clip && !self.options.only_completes_transcript(feature.kind)
        {
            return Err(start_before_one(line, &start.to_string()));
        }
        self.has_row |= self.options.group_by == GroupBy::Gene
            || !self.options.only_completes_transcript(feature.kind);
        let record = self.dialect().decode(&feature.record);
        let record = self.genes.records.add_bytes(&record, |record| {
            record_name(&self.notes.decode_name(record, line.into())).to_owned().into()
        });
        Ok(GenePart {
            bounds: [start - 1, end]
                .map(|bound| PackedCoordinate::new(bound.max(0).unsigned_abs())),
            line,
            record: record.ok_or_else(|| too_many_names(line))?,
            gene: NONE,
            transcript: NONE,
            kind,
            is_lone: false,
            had_negative_start: start < 1,
        })
    }

    pub fn finish(mut self) -> Result<(GeneModel, ReadingNotes), InputError> {
        let key = self.group_key();
        if !self.has_row {
            return Err(self.inventory.nothing_kept(self.options, key));
        }
        if let Some(line) = self.first_line_without_key {
            return Err(lacks_attribute(line, key));
        }
        let wanted = self.options.features.iter().zip(&self.is_type_found);
        for (name, _) in wanted.filter(|(_, is_found)| !**is_found) {
            self.notes.others.push(format!("no line has the type '{}'", shorten(name)).into());
        }
        if self.options.group_by == GroupBy::Gene && self.dialect() == Dialect::Gff3 {
            place_in_genes(&mut self.genes, self.definitions, self.options, &mut self.doubts)?;
        } else if let Some(genes) = self.gene_of_transcript.take() {
            self.place_gtf_transcripts(&genes)?;
        }
        self.notes.others.extend(self.doubts.warnings(&self.genes, key));
        // The names of the parents take much memory, and have served their purpose.
        self.genes.parents = Default::default();
        Ok((self.genes.sorted(), self.notes))
    }
}
