//! Makes the genes that `measure` counts from the features of GenBank or EMBL.

use super::{
    owners,
    table::{Feature, FeatureTable, Role},
};
use crate::annotation::{
    genes::{GeneModel, GenePart, NONE, PackedCoordinate, too_many_names},
    kind::FeatureKind,
    notes::ReadingNotes,
    options::{GffOptions, GroupBy},
};
use crate::input::{
    Advice, Entry, EntryReader, InputError, Message, Signature, TextReader, WarningCount, shorten,
};

/// Reads the features that `options` choose, and makes a gene of each of their groups.
pub(in crate::annotation) fn read_to_measure(
    text: &mut TextReader,
    format: Signature,
    options: &GffOptions,
) -> Result<(GeneModel, ReadingNotes), InputError> {
    let mut table = FeatureTable::new(format, options);
    let mut collector = Collector {
        options,
        model: GeneModel::default(),
        without_parts: WarningCount::default(),
        ungrouped: WarningCount::default(),
    };
    let mut entries = EntryReader::new(format);
    while let Some(entry) = entries.read(text, &mut table)? {
        collector.add_entry(&table.take_features(&entry)?, entry)?;
    }

    let Collector { model, without_parts, ungrouped, .. } = collector;
    let ungrouped = match &options.group_by {
        GroupBy::Attribute(key) => {
            ungrouped.describe("feature", &format!("with no /{}", shorten(key)))
        }
        _ => None,
    };
    if model.parts.is_empty() {
        let types = match options.has_chosen_types() {
            true => options.features.join(" or "),
            false => "CDS or RNA".into(),
        };
        return Err(InputError::new(match ungrouped {
            Some(text) => Message::new(format!("there are only {text}"), Advice::OtherTypesOrKey),
            None if table.keys.is_empty() => "the annotation is empty: it has no feature".into(),
            None => Message::new(
                format!("no feature has the type {types}"),
                Advice::ChooseType(table.keys.list(", ")),
            ),
        }));
    }
    let mut notes = ReadingNotes::default();
    notes.others = table.take_warnings();
    notes.others.extend(ungrouped.map(|text| format!("skipped {text}").into()));
    let advice = Advice::MeasureTypes { types: "gene".into(), adds_others: true };
    let left_out = without_parts.describe("gene", "left out for having no mRNA, CDS or RNA");
    notes.others.extend(left_out.map(|text| Message::new(text, advice)));
    Ok((model.sorted(), notes))
}

struct Collector<'a> {
    options: &'a GffOptions,
    model: GeneModel,
    /// The genes that have no feature to measure.
    without_parts: WarningCount,
    /// The features that lack the qualifier to group them by.
    ungrouped: WarningCount,
}

impl Collector<'_> {
    fn add_entry(&mut self, features: &[Feature], entry: Entry) -> Result<(), InputError> {
        let Self { options, model, .. } = self;
        let owners = owners::find(features);
        // For each feature that stands for a group, the group's number in `lone_names`.
        let mut groups = vec![None; features.len()];
        for (index, feature) in features.iter().enumerate() {
            let is_measured = match options.has_chosen_types() {
                true => options.features.contains(&feature.key),
                false => feature.role != Role::Gene && owners[index].is_some(),
            };
            if !is_measured {
                continue;
            }
            let line = feature.line;
            let head = owners[index].filter(|_| options.group_by == GroupBy::Gene).unwrap_or(index);
            let is_lone = !matches!(options.group_by, GroupBy::Attribute(_));
            let gene = if is_lone {
                let tag = &features[head].locus_tag;
                let name = if tag.is_empty() { features[head].name() } else { tag };
                groups[head] = groups[head].or_else(|| model.lone_names.push(name));
                groups[head]
            } else if feature.group.is_empty() {
                self.ungrouped.add_occurrence(|| format!("line {line}"));
                continue;
            } else {
                model.names.add(&feature.group)
            };
            let numbers = gene.zip(model.records.add(entry.name));
            let (gene, record) = numbers.ok_or_else(|| too_many_names(line))?;
            for range in feature.location.unrolled() {
                model.add(GenePart {
                    bounds: [range.start, range.end].map(PackedCoordinate::new),
                    line,
                    record,
                    gene,
                    transcript: NONE,
                    kind: FeatureKind::Exon,
                    is_lone,
                    had_negative_start: false,
                })?;
            }
            if let Some(length) = feature.location.circle_length() {
                model.circular_records.insert(entry.name.into(), length);
            }
        }
        if !options.has_chosen_types() && options.group_by == GroupBy::Gene {
            for (gene, group) in features.iter().zip(groups) {
                if gene.role == Role::Gene && group.is_none() {
                    self.without_parts.add_occurrence(|| format!("line {}", gene.line));
                }
            }
        }
        Ok(())
    }
}
