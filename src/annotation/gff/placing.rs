//! Puts each kept line of a GFF3 file into the groups of its genes, once the whole file is read.

use super::{
    ancestry::{Ancestry, Definitions},
    doubts::Doubts,
};
use crate::annotation::{
    genes::{GeneModel, GenePart, NONE, too_many_names},
    kind::FeatureKind,
    options::GffOptions,
};
use crate::input::{Advice, InputError};

/// Until now, `genes` has had a part with no gene for each parent of each kept line.
pub(super) fn place_in_genes(
    genes: &mut GeneModel,
    definitions: Definitions,
    options: &GffOptions,
    doubts: &mut Doubts,
) -> Result<(), InputError> {
    let parents = std::mem::take(&mut genes.parents);
    // If no line has an ID, a CDS may name its exon as its parent, as in MetaEuk's files. Grouping
    // all lines by their parents would then give false rows.
    let has_exons = || genes.parts.iter().any(|part| part.kind == FeatureKind::Exon);
    let remedy = match definitions.is_empty() && !options.has_chosen_types() && has_exons() {
        true => Advice::GroupExonsByParent,
        false => Advice::GroupByParent,
    };
    let mut ancestry = Ancestry::new(&definitions, &parents, remedy);
    doubts.forget_parts_of_genes(|parent| ancestry.kind(parent));
    // Whatever has exons is a transcript, even if its type says that it holds whole genes.
    let mut has_exon = vec![false; parents.len()];
    for exon in genes.parts.iter().filter(|it| it.gene == NONE && it.kind == FeatureKind::Exon) {
        has_exon[exon.transcript as usize] = true;
    }

    let mut transcripts = Vec::new();
    let mut places = Vec::new();
    let count = genes.parts.len();
    let mut start = 0;
    while start < count {
        let part = genes.parts[start].clone();
        let on_line = genes.parts[start..count].iter().take_while(|it| it.line == part.line);
        let mut indices = start..start + on_line.count();
        start = indices.end;
        if part.gene != NONE {
            continue;
        }
        transcripts.clear();
        transcripts.extend(genes.parts[indices.clone()].iter().map(|it| it.transcript));
        if transcripts.len() > 1 {
            let stand_ins = drop_stand_ins(&mut transcripts, &mut ancestry, part.line)?;
            stand_ins.into_iter().for_each(|id| doubts.add_stand_in(parents.get(id)));
        }
        let fits = |ancestry: &Ancestry, id: u32| {
            has_exon[id as usize] || ancestry.can_be_gene_of(part.kind, id)
        };
        if options.only_completes_transcript(part.kind) {
            transcripts.retain(|&transcript| fits(&ancestry, transcript));
            if transcripts.is_empty() {
                doubts.add_skipped(part.line);
            }
        }
        places.clear();
        for &transcript in &transcripts {
            let ancestors = ancestry.genes_of(transcript, part.line)?;
            places.extend(ancestors.iter().map(|&gene| (gene, transcript)));
        }
        places.sort_unstable();

        // A line whose parent holds whole genes is a gene itself, if it has an ID to be named by.
        let mut own_id = None;
        if places.iter().any(|&(gene, _)| fits(&ancestry, gene)) {
            places.retain(|&(gene, _)| fits(&ancestry, gene));
        } else {
            own_id = definitions.id_on_line(part.line);
        }
        for &(gene, transcript) in &places {
            let group = genes.names.add(own_id.unwrap_or(parents.get(gene)));
            let group = group.ok_or_else(|| too_many_names(part.line))?;
            let placed = GenePart { gene: group, transcript, ..part.clone() };
            match indices.next() {
                Some(index) => genes.parts[index] = placed,
                None => genes.add(placed)?,
            }
        }
    }
    genes.parts.retain(|part| part.gene != NONE);
    Ok(())
}

/// Takes out of the `parents` of one line those that only stand for another of them, and returns
/// them. TAIR names a CDS's protein beside its transcript. Prokka names its gene beside an mRNA
/// that is not tied to that gene.
fn drop_stand_ins(
    parents: &mut Vec<u32>,
    ancestry: &mut Ancestry,
    line: u32,
) -> Result<Vec<u32>, InputError> {
    let has_gene = parents.iter().any(|&id| ancestry.kind(id) == Some(FeatureKind::Gene));
    let has_only_proteins =
        parents.iter().all(|&id| ancestry.kind(id) == Some(FeatureKind::Protein));
    let mut stand_ins = Vec::new();
    for id in std::mem::take(parents) {
        let is_stand_in = match ancestry.kind(id) {
            Some(FeatureKind::Protein) => !has_only_proteins,
            Some(FeatureKind::Transcript) => has_gene && ancestry.genes_of(id, line)? == [id],
            _ => false,
        };
        if is_stand_in { stand_ins.push(id) } else { parents.push(id) }
    }
    Ok(stand_ins)
}
