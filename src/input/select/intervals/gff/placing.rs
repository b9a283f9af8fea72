//! Puts each kept line of a GFF3 file into the groups of its genes, once the whole file is read.

use super::{
    ancestry::{Ancestry, Definitions},
    doubts::Doubts,
    groups::{FeatureGroups, GroupMember, NONE, too_many_names},
    kind::FeatureKind,
};
use crate::input::{error::InputError, select::intervals::options::GffOptions};

/// Until now, `groups` has had a member with no group for each parent of each kept line.
pub(super) fn place_in_genes(
    groups: &mut FeatureGroups,
    definitions: Definitions,
    options: &GffOptions,
    doubts: &mut Doubts,
) -> Result<(), InputError> {
    let parents = std::mem::take(&mut groups.parents);
    let is_chosen = !options.features.is_empty();
    // If no line has an ID, a CDS may name its exon as its parent, as in MetaEuk's files. Grouping
    // all lines by their parents would then give false rows.
    let has_exons = || groups.members.iter().any(|member| member.kind == FeatureKind::Exon);
    let remedy = match definitions.is_empty() && !is_chosen && has_exons() {
        true => "for a row for each transcript, use --feature exon --group-by Parent",
        false => "if the file was filtered, use --group-by Parent",
    };
    let mut ancestry = Ancestry::new(&definitions, &parents, remedy);
    doubts.forget_parts_of_genes(|parent| ancestry.kind(parent));
    let mut genes_and_transcripts = Vec::new();
    let count = groups.members.len();
    let mut start = 0;
    while start < count {
        let member = groups.members[start].clone();
        let on_line = groups.members[start..count].iter().take_while(|it| it.line == member.line);
        let indices = start..start + on_line.count();
        start = indices.end;
        if member.is_lone {
            continue;
        }
        let own_parents = groups.members[indices.clone()].iter().map(|it| it.transcript);
        if !is_chosen
            && member.kind == FeatureKind::UtrOrStopCodon
            && own_parents.clone().any(|parent| ancestry.kind(parent).is_none())
        {
            doubts.add_skipped(member.line);
            continue;
        }
        find_genes(&mut ancestry, own_parents, member.line, &mut genes_and_transcripts)?;

        // A line whose parent holds whole genes is a gene itself, if it has an ID to be named by.
        let fits = |&(gene, _): &(u32, u32)| ancestry.can_be_gene_of(member.kind, gene);
        let own_id = match genes_and_transcripts.iter().any(fits) {
            true => {
                genes_and_transcripts.retain(fits);
                None
            }
            false => definitions.id_on_line(member.line),
        };
        let mut places = indices;
        for &(gene, transcript) in &genes_and_transcripts {
            let group = groups.names.add(own_id.unwrap_or(parents.get(gene)));
            let group = group.ok_or_else(|| too_many_names(member.line))?;
            let placed = GroupMember { group, transcript, ..member.clone() };
            match places.next() {
                Some(index) => groups.members[index] = placed,
                None => groups.add(placed)?,
            }
        }
    }
    groups.members.retain(|member| member.group != NONE);
    Ok(())
}

/// Fills `found` with the gene and the transcript of each place that a line with `parents` has.
fn find_genes(
    ancestry: &mut Ancestry,
    parents: impl Iterator<Item = u32> + Clone,
    line: u32,
    found: &mut Vec<(u32, u32)>,
) -> Result<(), InputError> {
    // TAIR gives each CDS its protein as a second parent, and a protein is not another transcript.
    let is_protein = |ancestry: &Ancestry, id| ancestry.kind(id) == Some(FeatureKind::Protein);
    let has_only_proteins = parents.clone().all(|parent| is_protein(ancestry, parent));
    found.clear();
    for parent in parents {
        if has_only_proteins || !is_protein(ancestry, parent) {
            found.extend(ancestry.genes_of(parent, line)?.iter().map(|&gene| (gene, parent)));
        }
    }
    found.sort_unstable();
    Ok(())
}
