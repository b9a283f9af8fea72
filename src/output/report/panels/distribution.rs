//! A histogram of the rows: by class if they have one, and otherwise by what ranks them.

use askama::Template;

use super::{Link, OpenPanel, Panel, RowSource};
use crate::{
    output::{
        RunInfo, RunTotals,
        drawing::label::count_with_noun,
        report::{
            chart::Chart,
            class_chart::{BasesByGc, ClassChart},
            histogram::{GcHistogram, LengthHistogram, ValueHistogram, Weight},
        },
    },
    scan::{Column, Ranking, Vocabulary},
    sequence::{DomainClass, Region},
};

pub(super) fn open(run: &RunInfo) -> OpenPanel<'_> {
    let description = &run.description;
    let layout = &description.layout;
    let histogram = match (description.ranking, description.plotted_column()) {
        _ if !description.classes.is_empty() => Histogram::Classes(BasesByGc::new().into()),
        (Ranking::Longest, _) => Histogram::Lengths(LengthHistogram::new()),
        (_, Some(column)) => Histogram::Values(column, ValueHistogram::new()),
        // An assembly's short contigs are many and hold little of it, so records are weighted by
        // their bases.
        _ if layout.is_whole_record && layout.per_file.is_none() => {
            Histogram::Gc(GcHistogram::new(Weight::Bases).into())
        }
        _ => Histogram::Gc(GcHistogram::new(Weight::Rows).into()),
    };
    Some(Box::new(Distribution { run, histogram }))
}

struct Distribution<'a> {
    run: &'a RunInfo,
    histogram: Histogram,
}

enum Histogram {
    Lengths(LengthHistogram),
    Gc(Box<GcHistogram>),
    Values(Column, ValueHistogram),
    Classes(Box<BasesByGc>),
}

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "distribution.html")]
struct Section<'a> {
    terms: Vocabulary,
    row_noun: &'a str,
    /// Whether the histogram has every class of one assembly, so that its peaks describe a genome.
    shows_one_genome: bool,
    heading: String,
    chart: Option<Chart>,
    class_chart: Option<ClassChart>,
    chance: Option<u64>,
    /// Whether the page should say why there is no chance length.
    expects_chance: bool,
}

impl Panel for Distribution<'_> {
    fn add_rows(&mut self, _: RowSource, rows: &[Region]) {
        rows.iter().for_each(|row| match &mut self.histogram {
            Histogram::Lengths(lengths) => lengths.add(row.len()),
            Histogram::Gc(histogram) => histogram.add(row.gc_count, row.at_count),
            Histogram::Classes(bases) => bases.add_domain(row),
            Histogram::Values(column, values) => values.add((column.value)(row).approximate()),
        });
    }

    fn link(&self) -> Option<Link> {
        Some(Link { id: "distribution", text: "Distribution" })
    }

    fn render(self: Box<Self>, totals: &RunTotals) -> askama::Result<String> {
        let &RunInfo { ref description, terms, .. } = self.run;
        let row_noun = description.row_noun;
        let chance = description.chance_length(&totals.all.bases.as_region());
        let mut section = Section {
            terms,
            row_noun,
            shows_one_genome: !description.has_several_assemblies()
                && description.classes.len() == DomainClass::ALL.len(),
            heading: format!("{} of the {row_noun}s", self.run.plotted_value()),
            chart: None,
            class_chart: None,
            chance: chance.map(|length| length.round().max(1.0) as u64),
            expects_chance: description.threshold().is_some() && totals.all.bases.length > 0,
        };
        match &self.histogram {
            Histogram::Lengths(lengths) => {
                section.heading = format!("{row_noun} lengths");
                section.chart =
                    Chart::of_lengths(&lengths.bins(), section.chance, row_noun, terms.unit);
            }
            Histogram::Gc(histogram) => {
                section.chart = Chart::of_gc(histogram, &[], row_noun, terms)
            }
            Histogram::Values(column, values) => {
                section.chart = Chart::of_values(values, row_noun, column.name)
            }
            Histogram::Classes(bases) => {
                section.class_chart = ClassChart::new(bases, totals.background_percent(), terms);
            }
        }
        section.render()
    }
}
