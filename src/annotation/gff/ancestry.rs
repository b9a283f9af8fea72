//! Finds the genes of the features of a GFF3 file. A feature's gene is its topmost ancestor, short
//! of anything that holds whole genes, such as an operon.
//!
//! A child may come before its parent, so nothing is resolved until the file ends. Until then the
//! `ID` and `Parent` of each line are only appended to a list. Most IDs are never named as a
//! parent, so the hash table holds only the names of parents. The genes of each such name are
//! worked out once and then remembered.

use std::ops::Range;

use crate::annotation::kind::FeatureKind;
use crate::input::{Advice, InputError, Message, NameTable, StringList, over_limit, shorten};

/// The most levels of parents above a line, and the most genes that one parent may belong to.
pub(super) const MAX_DEPTH: u8 = 100;
const MAX_GENES: usize = 100;
const NO_PARENT: u32 = u32::MAX;

/// The lines that define an ID, in order, with one item for each of a line's parents.
#[derive(Default)]
pub(super) struct Definitions {
    ids: StringList,
    links: Vec<ParentLink>,
    kinds: Vec<FeatureKind>,
}

#[derive(Clone, Copy)]
struct ParentLink {
    line: u32,
    /// The parent's number in the table of parents, or `NO_PARENT`.
    parent: u32,
}

impl Definitions {
    /// `parents` are numbers in the table that [`Ancestry::new`] is later given.
    pub fn add(
        &mut self,
        id: &str,
        kind: FeatureKind,
        parents: &[u32],
        line: u32,
    ) -> Result<(), InputError> {
        let parents = if parents.is_empty() { &[NO_PARENT] } else { parents };
        for &parent in parents {
            self.ids.push(id).ok_or_else(|| over_limit(line.into(), "4 GiB of names"))?;
            self.links.push(ParentLink { line, parent });
            self.kinds.push(kind);
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.links.is_empty()
    }

    pub fn id_on_line(&self, line: u32) -> Option<&str> {
        let index = self.links.binary_search_by_key(&line, |link| link.line).ok()?;
        Some(self.ids.get(index as u32))
    }
}

#[derive(Clone)]
enum VisitState {
    Unvisited,
    /// This ID's ancestors are being resolved. Reaching it again means that the parents form a
    /// cycle.
    Visiting,
    /// `genes` is the range of `Ancestry::genes` that holds this ID's genes, and `height` is the
    /// number of levels of parents above it.
    Resolved {
        genes: Range<u32>,
        height: u8,
    },
}

pub(super) struct Ancestry<'a> {
    parents: &'a NameTable,
    /// The links of every ID that is in `parents`, each paired with that ID's number. They are
    /// sorted by that number and then by line.
    links: Vec<(u32, ParentLink)>,
    /// The kind of each of `parents`, or `None` if no line defines it.
    kinds: Vec<Option<FeatureKind>>,
    states: Vec<VisitState>,
    genes: Vec<u32>,
    /// What to tell the user if a parent is not defined.
    remedy: Advice,
}

impl<'a> Ancestry<'a> {
    pub fn new(definitions: &Definitions, parents: &'a NameTable, remedy: Advice) -> Self {
        let mut links = Vec::new();
        let mut kinds = vec![None; parents.len()];
        let mut own_parents = Vec::new();
        for (index, id) in parents.find_all(&definitions.ids).enumerate() {
            let Some(id) = id else { continue };
            let link = definitions.links[index];
            let kind = definitions.kinds[index];
            // Some programs give a transcript the ID of its gene, which makes the line its own
            // parent. Such a line says no more than that the ID exists.
            if link.parent == id {
                own_parents.push((id, kind));
            } else {
                links.push((id, link));
                kinds[id as usize].get_or_insert(kind);
            }
        }
        own_parents.into_iter().for_each(|(id, kind)| _ = kinds[id as usize].get_or_insert(kind));
        links.sort_unstable_by_key(|&(id, link)| (id, link.line, link.parent));
        let states = vec![VisitState::Unvisited; parents.len()];
        Self { parents, links, kinds, states, genes: Vec::new(), remedy }
    }

    /// The kind of `id`, or `None` if no line defines it.
    pub fn kind(&self, id: u32) -> Option<FeatureKind> {
        self.kinds[id as usize]
    }

    /// Whether `ancestor` can be the gene of a feature of the given kind.
    pub fn can_be_gene_of(&self, kind: FeatureKind, ancestor: u32) -> bool {
        self.kind(ancestor).is_some_and(|ancestor| kind.can_belong_to(ancestor))
    }

    /// The genes of `id`, or `id` itself if it belongs to none. `line` is the number of a line that
    /// refers to `id`, for error messages.
    pub fn genes_of(&mut self, id: u32, line: u32) -> Result<&[u32], InputError> {
        let (genes, _) = self.resolve(id, line, 1)?;
        Ok(&self.genes[genes.start as usize..genes.end as usize])
    }

    /// Returns the range of `self.genes` that holds the genes of `id`, and the number of levels
    /// above `id`. `depth` is how many levels `id` is above the line whose gene is sought.
    fn resolve(&mut self, id: u32, line: u32, depth: u8) -> Result<(Range<u32>, u8), InputError> {
        let too_deep = || over_limit(line.into(), "100 levels of parents");
        match self.states[id as usize].clone() {
            VisitState::Resolved { height, .. } if depth + height > MAX_DEPTH => {
                return Err(too_deep());
            }
            VisitState::Resolved { genes, height } => return Ok((genes, height)),
            VisitState::Visiting => {
                let cause = "is also its descendant: the parents form a cycle";
                return Err(self.error(line, id, cause, None));
            }
            VisitState::Unvisited if depth > MAX_DEPTH => return Err(too_deep()),
            VisitState::Unvisited => self.states[id as usize] = VisitState::Visiting,
        }
        let Some(kind) = self.kind(id) else {
            return Err(self.error(
                line,
                id,
                "is not the ID of any line",
                Some(self.remedy.clone()),
            ));
        };
        let mut found = Vec::new();
        let mut height = 0;
        for index in self.first_definition(id)? {
            let (_, link) = self.links[index];
            // A protein may derive from a transcript that the file does not hold.
            let is_unknown_source =
                || kind == FeatureKind::Protein && self.kind(link.parent).is_none();
            if link.parent != NO_PARENT && !is_unknown_source() {
                let (genes, parent_height) = self.resolve(link.parent, link.line, depth + 1)?;
                let genes = &self.genes[genes.start as usize..genes.end as usize];
                found.extend(genes.iter().filter(|&&gene| self.can_be_gene_of(kind, gene)));
                height = height.max(parent_height + 1);
            }
        }
        if found.is_empty() {
            found.push(id);
        }
        found.sort_unstable();
        found.dedup();
        let end = u32::try_from(self.genes.len() + found.len()).ok();
        let end = end.filter(|_| found.len() <= MAX_GENES);
        let end = end.ok_or_else(|| over_limit(line.into(), "100 genes above one parent"))?;
        let genes = self.genes.len() as u32..end;
        self.genes.append(&mut found);
        self.states[id as usize] = VisitState::Resolved { genes: genes.clone(), height };
        Ok((genes, height))
    }

    /// Returns the range of `self.links` that belongs to the first line whose ID is `id`. A feature
    /// may take several lines with one ID, but it is an error if their parents differ.
    fn first_definition(&self, id: u32) -> Result<Range<usize>, InputError> {
        let start = self.links.partition_point(|&(other, _)| other < id);
        let count = self.links[start..].iter().take_while(|&&(other, _)| other == id).count();
        let mut lines = self.links[start..start + count].chunk_by(|a, b| a.1.line == b.1.line);
        let first = lines.next().unwrap_or_default();
        let parent = |(_, link): &(u32, ParentLink)| link.parent;
        match lines.find(|later| !later.iter().map(parent).eq(first.iter().map(parent))) {
            None => Ok(start..start + first.len()),
            Some(later) => Err(InputError::on_line(
                later[0].1.line.into(),
                format!(
                    "line {} has the same ID, '{}', and another Parent, so the gene of its \
                     children is not known; give each feature an ID of its own",
                    first[0].1.line,
                    shorten(self.parents.get(id))
                ),
            )),
        }
    }

    fn error(&self, line: u32, parent: u32, cause: &str, advice: Option<Advice>) -> InputError {
        let parent = shorten(self.parents.get(parent));
        InputError::on_line(
            line.into(),
            Message::new(format!("its parent, '{parent}', {cause}"), advice),
        )
    }
}
