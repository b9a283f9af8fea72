//! A picture and a table that compare the assemblies, if each file or each record is one.

use askama::Template;

use super::{Link, OpenPanel, Panel};
use crate::{
    output::{
        RunInfo, RunTotals,
        assemblies::AssemblyTotals,
        drawing::{
            axis::{RIGHT, Scale, Tick, range_with_margin, round_to_tenths},
            label::{ShortName, percentage, shorten_middle, with_commas},
        },
        top_n::largest,
    },
    scan::AssemblyUnit,
    sequence::DomainClass,
};

/// Only the longest assemblies are listed, and fewer are drawn.
const MAX_LISTED: usize = 500;
const MAX_DRAWN: usize = 50;
const TOP: f64 = 26.0;
const LINE_HEIGHT: f64 = 20.0;
/// The labels lie left of the backgrounds, and the bars of the classes right of them.
const BACKGROUND_LEFT: f64 = 290.0;
const BACKGROUND_RIGHT: f64 = 640.0;
const BARS_LEFT: f64 = 690.0;
const MAX_LABEL_LEN: usize = 38;

pub(super) fn open(run: &RunInfo) -> OpenPanel<'_> {
    run.description.has_several_assemblies().then_some(Box::new(Assemblies(run)))
}

struct Assemblies<'a>(&'a RunInfo);

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "assemblies.html")]
struct Section<'a> {
    run: &'a RunInfo,
    noun: &'static str,
    count: u64,
    /// The rich and the poor class, as far as they were asked for.
    classes: Vec<DomainClass>,
    listed: Vec<(ShortName, &'a AssemblyTotals)>,
    lines: Vec<Line>,
    bottom: f64,
    background_ticks: Vec<Tick>,
    share_ticks: Vec<Tick>,
}

/// One assembly in the picture.
struct Line {
    y: f64,
    label: String,
    name: String,
    background: Tick,
    bars: Vec<Bar>,
}

struct Bar {
    class: DomainClass,
    x: f64,
    width: f64,
    description: String,
}

fn background_percent(assembly: &AssemblyTotals) -> Option<f64> {
    assembly.background.map(|background| background.gc_percent())
}

fn share_percent(assembly: &AssemblyTotals, class: DomainClass) -> f64 {
    100.0 * assembly.class(class).bases as f64 / assembly.bases.counted() as f64
}

impl Assemblies<'_> {
    fn name(&self, assembly: &AssemblyTotals) -> ShortName {
        match &assembly.record {
            Some(record) => ShortName::new(record),
            None => ShortName::of_path(self.0.short_input_name(assembly.input)),
        }
    }

    fn line(
        &self,
        assembly: &AssemblyTotals,
        y: f64,
        classes: &[DomainClass],
        [gc, shares]: &[Scale; 2],
    ) -> Line {
        let mut before = 0.0;
        let bar = |&class: &DomainClass| {
            let x = shares.at(before);
            let share = share_percent(assembly, class);
            before += share;
            let width = round_to_tenths(shares.at(before) - x);
            Bar { class, x, width, description: format!("{share:.1}% in {class} domains") }
        };
        let background = background_percent(assembly).unwrap_or_default();
        let label = assembly.record.as_deref().unwrap_or(self.0.short_input_name(assembly.input));
        Line {
            y,
            label: shorten_middle(label, MAX_LABEL_LEN),
            name: self.name(assembly).text,
            background: Tick { at: gc.at(background), label: format!("{background:.1}%") },
            bars: classes.iter().map(bar).collect(),
        }
    }
}

impl Panel for Assemblies<'_> {
    fn link(&self) -> Option<Link> {
        Some(Link { id: "assemblies", text: "Assemblies" })
    }

    fn render(self: Box<Self>, totals: &RunTotals) -> askama::Result<String> {
        let run = self.0;
        let all = totals.assemblies.as_ref().map_or(&[][..], |list| &list.all);
        let classes: Vec<_> =
            totals.rich_and_poor(&run.description).map(|(class, _)| class).collect();
        let length = |assembly: &&AssemblyTotals| assembly.bases.length;
        let mut drawn = largest(all.iter().filter(|it| it.background.is_some()), MAX_DRAWN, length);
        let gc_of = |assembly: &AssemblyTotals| background_percent(assembly).unwrap_or_default();
        drawn.sort_by(|a, b| gc_of(a).total_cmp(&gc_of(b)));

        let range =
            range_with_margin(drawn.iter().flat_map(|it| [gc_of(it) - 2.0, gc_of(it) + 2.0]));
        let values = range.start.max(0.0)..range.end.min(100.0);
        let gc = Scale { values, pixels: BACKGROUND_LEFT..BACKGROUND_RIGHT };
        let unusual =
            |it: &&AssemblyTotals| classes.iter().map(|&class| share_percent(it, class)).sum();
        let most = drawn.iter().map(unusual).fold(5.0, f64::max);
        let scales = [gc, Scale { values: 0.0..most, pixels: BARS_LEFT..RIGHT }];
        let [background_ticks, share_ticks] =
            scales.each_ref().map(|it| it.spaced_percent_ticks(45.0));
        let line = |(assembly, index): (&&AssemblyTotals, u32)| {
            self.line(assembly, TOP + LINE_HEIGHT * (f64::from(index) + 0.5), &classes, &scales)
        };
        let listed = largest(all, MAX_LISTED, length).into_iter().map(|it| (self.name(it), it));
        Section {
            run,
            noun: if run.description.assembly_unit == AssemblyUnit::EachInput {
                "file"
            } else {
                "record"
            },
            count: all.len() as u64,
            listed: listed.collect(),
            lines: drawn.iter().zip(0..).map(line).collect(),
            bottom: TOP + LINE_HEIGHT * drawn.len() as f64,
            classes,
            background_ticks,
            share_ticks,
        }
        .render()
    }
}
