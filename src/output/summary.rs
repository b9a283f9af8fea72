//! The JSON summary. Within a format version, fields may be added but never changed or removed.

use std::{collections::BTreeMap, io};

use serde::Serialize;

use super::{
    Extremes, OutputPlan, RunInfo, RunTotals,
    assemblies::AssemblyTotals,
    parameters::Parameters,
    statistics::{BaseTotals, Statistics, gc_fraction},
    top_n::TopN,
    totals::{ClassTotals, StratumTotal},
};
use crate::{
    scan::{Background, RecordSection},
    sequence::DomainClass,
};

const FORMAT_VERSION: u32 = 1;
/// The most records that are listed one by one.
const MAX_LISTED_RECORDS: usize = 1000;

pub struct Summary<'a> {
    run: &'a RunInfo,
    /// Whether each listed record names its input.
    has_file_names: bool,
    listed: TopN<ListedRecord>,
    others: Statistics,
}

struct ListedRecord {
    name: String,
    input: usize,
    /// Where the part that was scanned begins.
    start: u64,
    statistics: Statistics,
}

#[derive(Serialize)]
struct Document<'a> {
    format: &'static str,
    format_version: u32,
    tool_version: &'static str,
    parameters: Parameters<'a>,
    totals: Group<'a>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    bands: &'a [StratumTotal],
    #[serde(flatten)]
    classification: Option<Classification>,
    #[serde(skip_serializing_if = "Option::is_none")]
    files: Option<Vec<File<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    assemblies: Option<Vec<Assembly<'a>>>,
    note: String,
    contigs: Vec<Contig<'a>>,
    other_contigs: Group<'a>,
}

/// The part of the summary that rows with classes add. `background` and `noise` are null if the
/// input has no counted base, or is several assemblies.
#[derive(Serialize)]
struct Classification {
    background: Option<f64>,
    noise: Option<f64>,
    /// A class whose rows were not asked for is null, which cannot be mistaken for a count of 0.
    classes: BTreeMap<&'static str, Option<Class>>,
}

#[derive(Serialize)]
struct Class {
    domains: u64,
    bases: u64,
    share: Option<f64>,
}

impl Classification {
    fn new(
        kept: &[DomainClass],
        totals: &ClassTotals,
        counted: u64,
        background: Option<Background>,
    ) -> Option<Self> {
        let entry = |class: DomainClass| {
            let total = totals[class as usize];
            let share = gc_fraction(total.bases, counted - total.bases);
            let counts = Class { domains: total.rows, bases: total.bases, share };
            (class.name(), kept.contains(&class).then_some(counts))
        };
        let six_decimals = |value: f64| (value * 1e6).round() / 1e6;
        (!kept.is_empty()).then(|| Self {
            background: background.map(|background| six_decimals(background.gc_fraction())),
            noise: background.map(|background| six_decimals(background.noise())),
            classes: DomainClass::ALL.map(entry).into(),
        })
    }
}

#[derive(Serialize)]
struct Assembly<'a> {
    file: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    record: Option<&'a str>,
    #[serde(flatten)]
    bases: BaseTotals,
    #[serde(flatten)]
    classification: Option<Classification>,
}

impl<'a> Assembly<'a> {
    fn new(totals: &'a AssemblyTotals, run: &'a RunInfo) -> Self {
        let AssemblyTotals { input, ref record, bases, background, ref classes } = *totals;
        let kept = &run.description.classes;
        let classification = Classification::new(kept, classes, bases.counted(), background);
        Self { file: &run.inputs[input], record: record.as_deref(), bases, classification }
    }
}

/// One row of a run that has a row for each file.
#[derive(Serialize)]
struct File<'a> {
    file: &'a str,
    records: u64,
    #[serde(flatten)]
    bases: BaseTotals,
}

#[derive(Serialize)]
struct Group<'a> {
    records: u64,
    #[serde(flatten)]
    counts: &'a Statistics,
}

#[derive(Serialize)]
struct Contig<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    start: u64,
    #[serde(flatten)]
    counts: &'a Statistics,
    chance_length: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cumulative_skew: Option<Extremes>,
}

impl<'a> From<&'a Statistics> for Group<'a> {
    fn from(statistics: &'a Statistics) -> Self {
        Self { records: statistics.bases.records, counts: statistics }
    }
}

impl<'a> Summary<'a> {
    pub fn new(run: &'a RunInfo, plan: &OutputPlan) -> Self {
        let has_file_names = plan.tells_inputs_apart(&run.description);
        Self {
            run,
            has_file_names,
            listed: TopN::new(MAX_LISTED_RECORDS),
            others: Statistics::default(),
        }
    }

    pub fn add_record(&mut self, record: &RecordSection, statistics: &Statistics) {
        if !self.listed.would_keep(statistics.bases.length) {
            return self.others.add(statistics);
        }
        let listed = ListedRecord {
            name: record.name.into(),
            input: record.input,
            start: record.range.start,
            statistics: statistics.clone(),
        };
        if let Some(displaced) = self.listed.insert(statistics.bases.length, listed) {
            self.others.add(&displaced.statistics);
        }
    }

    pub fn render(self, totals: &RunTotals) -> io::Result<Vec<u8>> {
        let listed = self.listed.into_input_order();
        let contigs = listed.iter().map(|ListedRecord { name, input, start, statistics }| Contig {
            name,
            file: self.has_file_names.then(|| self.run.inputs[*input].as_str()),
            start: *start,
            counts: statistics,
            cumulative_skew: statistics.extremes,
            chance_length: self.run.description.chance_length(&statistics.bases.as_region()),
        });
        let file =
            |(file, bases): (_, &BaseTotals)| File { file, records: bases.records, bases: *bases };
        let mut json = serde_json::to_vec_pretty(&Document {
            format: "gcsweep-summary",
            format_version: FORMAT_VERSION,
            tool_version: env!("CARGO_PKG_VERSION"),
            parameters: Parameters(self.run),
            totals: (&totals.all).into(),
            bands: &totals.strata,
            classification: Classification::new(
                &self.run.description.classes,
                &totals.classes,
                totals.all.bases.counted(),
                totals.background,
            ),
            files: totals.files.as_ref().map(|files| files.rows().map(file).collect()),
            assemblies: totals
                .assemblies
                .as_ref()
                .map(|list| list.all.iter().map(|it| Assembly::new(it, self.run)).collect()),
            note: match self.others.bases.records {
                0 => "contigs lists every record, in input order.".into(),
                others => format!(
                    "contigs lists only the {MAX_LISTED_RECORDS} longest records, in input order; \
                     other_contigs totals the other {others}."
                ),
            },
            contigs: contigs.collect(),
            other_contigs: (&self.others).into(),
        })?;
        json.push(b'\n');
        Ok(json)
    }
}
