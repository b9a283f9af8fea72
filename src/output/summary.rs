//! The JSON summary. Within a format version, fields may be added but never changed or removed.

use std::io;

use serde::Serialize;

use super::{
    Run,
    largest::Largest,
    parameters::Parameters,
    statistics::{Layer, Statistics, gc_fraction},
};
use crate::scan::Section;

const FORMAT_VERSION: u32 = 1;
/// How many contigs are listed one by one.
const DETAILED: usize = 1000;

pub struct Summary<'a> {
    run: &'a Run,
    /// Each with its name and first coordinate.
    detailed: Largest<(String, u64, Statistics)>,
    others: Statistics,
}

#[derive(Serialize)]
struct Document<'a> {
    format: &'static str,
    format_version: u32,
    tool_version: &'static str,
    parameters: Parameters<'a>,
    totals: Group<'a>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    bands: &'a [Layer],
    note: String,
    contigs: Vec<Contig<'a>>,
    other_contigs: Group<'a>,
}

#[derive(Serialize)]
struct Group<'a> {
    records: u64,
    #[serde(flatten)]
    counts: Counts<'a>,
}

#[derive(Serialize)]
struct Contig<'a> {
    name: &'a str,
    start: u64,
    #[serde(flatten)]
    counts: Counts<'a>,
    chance_length: Option<f64>,
}

#[derive(Serialize)]
struct Counts<'a> {
    length: u64,
    gc_count: u64,
    at_count: u64,
    ambiguous: u64,
    gc_fraction: Option<f64>,
    regions: u64,
    bases_covered: u64,
    longest_region: Option<Longest<'a>>,
}

#[derive(Serialize)]
struct Longest<'a> {
    chrom: &'a str,
    start: u64,
    end: u64,
    length: u64,
    gc_count: u64,
    at_count: u64,
    gc_fraction: Option<f64>,
}

impl<'a> From<&'a Statistics> for Counts<'a> {
    fn from(statistics: &'a Statistics) -> Self {
        let &Statistics { length, gc_count, at_count, regions, bases_covered, .. } = statistics;
        let longest_region = statistics.longest.as_ref().map(|(chrom, region)| Longest {
            chrom,
            start: region.start,
            end: region.end,
            length: region.end - region.start,
            gc_count: region.gc_count,
            at_count: region.at_count,
            gc_fraction: gc_fraction(region.gc_count, region.at_count),
        });
        let (ambiguous, gc_fraction) = (statistics.ambiguous(), statistics.gc_fraction());
        Self {
            length,
            gc_count,
            at_count,
            ambiguous,
            gc_fraction,
            regions,
            bases_covered,
            longest_region,
        }
    }
}

impl<'a> From<&'a Statistics> for Group<'a> {
    fn from(statistics: &'a Statistics) -> Self {
        Self { records: statistics.records, counts: statistics.into() }
    }
}

impl<'a> Summary<'a> {
    pub fn new(run: &'a Run) -> Self {
        Self { run, detailed: Largest::new(DETAILED), others: Statistics::default() }
    }

    pub fn add(&mut self, record: &Section, statistics: Statistics) {
        if !self.detailed.admits(statistics.length) {
            return self.others.add(&statistics);
        }
        let (length, contig) =
            (statistics.length, (record.name.into(), record.range.start, statistics));
        if let Some((_, _, displaced)) = self.detailed.offer(length, contig) {
            self.others.add(&displaced);
        }
    }

    pub fn render(self, totals: &Statistics, bands: &[Layer]) -> io::Result<Vec<u8>> {
        let detailed = self.detailed.into_input_order();
        let contigs = detailed.iter().map(|(name, start, statistics)| Contig {
            name,
            start: *start,
            counts: statistics.into(),
            chance_length: self
                .run
                .description
                .threshold()
                .and_then(|threshold| statistics.chance_length(threshold)),
        });
        let mut json = serde_json::to_vec_pretty(&Document {
            format: "gcsweep-summary",
            format_version: FORMAT_VERSION,
            tool_version: env!("CARGO_PKG_VERSION"),
            parameters: Parameters(self.run),
            totals: totals.into(),
            bands,
            note: match self.others.records {
                0 => "contigs lists every record, in input order.".into(),
                others => format!(
                    "contigs lists only the {DETAILED} longest records, in input order; \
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
