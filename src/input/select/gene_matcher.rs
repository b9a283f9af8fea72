//! Gives each record of the input its genes, and checks that the annotation fits the input.

mod fit;

use std::ops::Range;

use percent_encoding::percent_decode_str;

use super::{genes::Annotation, seen_names::SeenNames};
use crate::input::{Advice, GeneSettings, GeneSource, Message, ReadSettings, ScanError, shorten};
use crate::sequence::{Batch, RecordGenes};
use fit::{Fit, Misfit};

pub(crate) struct GeneMatcher<'a> {
    settings: &'a ReadSettings,
    clips: bool,
    requires_genes: bool,
    /// The annotation that applies to the records that are being read.
    current: Option<CurrentAnnotation>,
    seen: SeenNames,
    has_match: bool,
    /// The number of genes whose record the input lacks, and the place and record of the first.
    missing_genes: u64,
    first_missing: Option<(String, String)>,
    /// The kinds of warning that have been given.
    doubts: Vec<Doubt>,
}

#[derive(PartialEq)]
enum Doubt {
    SharedName,
    OtherLength,
    Clipped,
}

struct CurrentAnnotation {
    annotation: Annotation,
    /// For each of its records, whether the input has had it.
    is_matched: Vec<bool>,
    /// For each of its records, the first input in which it was scanned.
    first_inputs: Vec<Option<usize>>,
}

impl<'a> GeneMatcher<'a> {
    /// Returns `None` unless the settings ask for genes.
    pub fn new(settings: &'a ReadSettings) -> Option<Self> {
        let GeneSettings { source, clips, are_required } = settings.genes.as_ref()?;
        let mut matcher = Self {
            settings,
            clips: *clips,
            requires_genes: *are_required,
            current: None,
            seen: SeenNames::default(),
            has_match: false,
            missing_genes: 0,
            first_missing: None,
            doubts: Vec::new(),
        };
        if let GeneSource::Separate(annotation) = source {
            matcher.begin_annotation(annotation.clone());
        }
        Some(matcher)
    }

    /// Makes `annotation` apply from the next record on.
    pub fn begin_annotation(&mut self, annotation: Annotation) {
        self.end_annotation();
        let place = format!("{}: ", annotation.file());
        annotation
            .index
            .warnings
            .iter()
            .for_each(|it| self.settings.observer.warn(it.clone().at(&place)));
        let is_matched = vec![false; annotation.index.by_record.len()];
        let first_inputs = vec![None; is_matched.len()];
        self.current = Some(CurrentAnnotation { annotation, is_matched, first_inputs });
    }

    /// The genes in one input do not apply to the next, which may have none of its own.
    pub fn begin_input(&mut self) {
        if self.settings.needs_own_genes() {
            self.end_annotation();
        }
    }

    fn end_annotation(&mut self) {
        let Some(CurrentAnnotation { annotation, is_matched, .. }) = self.current.take() else {
            return;
        };
        for (id, record) in (0..).zip(&annotation.index.by_record) {
            if !is_matched[id as usize] {
                self.missing_genes += record.genes;
                self.first_missing.get_or_insert_with(|| {
                    let place = format!("{}: line {}", annotation.file(), record.first_line);
                    (place, annotation.index.records.get(id).into())
                });
            }
        }
    }

    /// Notes that the input has a record called `name`, and returns its id in the annotation.
    pub fn add_name(&mut self, name: &str) -> Option<u32> {
        self.seen.add(name);
        let CurrentAnnotation { annotation, is_matched, .. } = self.current.as_mut()?;
        let records = &annotation.index.records;
        // GFF3 writes the record `a;b` as `a%3Bb`, and a FASTA header may have either form.
        let decoded = || records.find(&percent_decode_str(name).decode_utf8().ok()?);
        let id = records.find(name).or_else(|| name.contains('%').then(decoded)?)?;
        is_matched[id as usize] = true;
        self.has_match = true;
        Some(id)
    }

    /// Gives their genes to the records of `batch` at `indices`. Unlike an interval, a gene applies
    /// to every record of its name.
    pub fn add_genes(&mut self, batch: &mut Batch, indices: Range<usize>) -> Result<(), ScanError> {
        let mut checked = Ok(());
        for index in indices {
            let contig = batch.get(index);
            let id = self.add_name(contig.name);
            let (Some(id), Some(current)) = (id, &mut self.current) else { continue };
            let first_input = *current.first_inputs[id as usize].get_or_insert(contig.input);
            let annotation = &current.annotation;
            let fit = Fit::of(annotation, id, &contig, &self.settings.circles);
            let genes = RecordGenes::new(&annotation.genes, id, contig.full_length, fit.is_circle);
            if first_input != contig.input {
                let text = format!(
                    "{}: several inputs have a record named '{}', and each gets its genes",
                    annotation.file(),
                    shorten(contig.name)
                );
                self.warn_once(Doubt::SharedName, text);
            }
            match fit.misfit {
                None => {}
                Some(Misfit::OtherLength(text)) => self.warn_once(Doubt::OtherLength, text),
                Some(Misfit::PastEnd(text)) if self.clips => {
                    let text = format!("{text} It is clipped, as is any other such gene");
                    self.warn_once(Doubt::Clipped, text);
                }
                Some(Misfit::PastEnd(text)) => {
                    checked = checked.and(Err(Message::new(text, Advice::ClipIfSameAssembly)));
                }
                Some(Misfit::OtherCircle(text)) => checked = checked.and(Err(text.into())),
            }
            batch.set_genes(index, genes);
        }
        checked.map_err(ScanError::new)
    }

    fn warn_once(&mut self, doubt: Doubt, text: String) {
        if !self.doubts.contains(&doubt) {
            self.doubts.push(doubt);
            self.settings.observer.warn(text);
        }
    }

    /// Fails if no record of the inputs, which are called `files`, has had a gene.
    pub fn finish(&mut self, files: &str) -> Result<(), ScanError> {
        self.end_annotation();
        let missing = self.first_missing.as_ref();
        let missing = missing.map(|(place, name)| (place, self.seen.explain_missing(name)));
        let count = self.missing_genes;
        match (missing, self.has_match) {
            (None, true) => {}
            (None, false) if !self.requires_genes => {}
            (Some((place, cause)), true) => self.settings.observer.warn(format!(
                "{place}: {cause}. Skipped {count} gene{} for a missing record",
                if count == 1 { "" } else { "s" }
            )),
            (Some((place, cause)), false) => {
                return Err(ScanError::new(format!(
                    "{place}: no gene lies on a record of the input: {cause}"
                )));
            }
            (None, false) => {
                let cause = format!("{files}: no record has a gene, a CDS or an RNA");
                return Err(ScanError::new(Message::new(cause, Advice::GiveAnnotation)));
            }
        }
        Ok(())
    }
}
