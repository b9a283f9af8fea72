//! A histogram of the GC of domains, in which each domain is weighted by its number of bases.

use askama::Template;

use crate::{
    output::drawing::{
        axis::{LEFT, RIGHT, Scale, Tick, round_to_tenths},
        label::{count_with_noun, format_compact},
    },
    scan::Vocabulary,
    sequence::{DomainClass, Region},
};

const TOP: f64 = 26.0;
const BOTTOM: f64 = 190.0;
/// The least height of a block in pixels, so that a bin with one short domain stays visible beside
/// a bin with millions of bases.
const MIN_HEIGHT: f64 = 2.0;

/// The bases of each class, in bins of one percentage point. The last bin holds 100% too.
pub(super) struct BasesByGc([[u64; DomainClass::ALL.len()]; 100]);

impl BasesByGc {
    pub fn new() -> Self {
        Self([[0; DomainClass::ALL.len()]; 100])
    }

    pub fn add_domain(&mut self, domain: &Region) {
        if let Some(class) = domain.domain_class() {
            let bin = (100 * domain.gc_count / domain.counted_bases()).min(99);
            self.0[bin as usize][class as usize] += domain.counted_bases();
        }
    }
}

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "class_chart.html")]
pub(super) struct ClassChart {
    caption: String,
    blocks: Vec<BarSegment>,
    x_ticks: Vec<Tick>,
    y_ticks: Vec<Tick>,
    background: Option<Tick>,
}

/// The part of a bar that belongs to one class.
struct BarSegment {
    class: DomainClass,
    x: f64,
    y: f64,
    width: f64,
    height: f64,
    description: String,
}

impl ClassChart {
    /// Lays out the chart, or returns `None` if there are no domains. `background` is the
    /// background GC as a percentage, if all the domains share one.
    pub fn new(bins: &BasesByGc, background: Option<f64>, terms: Vocabulary) -> Option<Self> {
        let totals = bins.0.map(|bin| bin.iter().sum::<u64>());
        let first = totals.iter().position(|&total| total > 0)? as f64;
        let last = totals.iter().rposition(|&total| total > 0)? as f64;
        let least = (first.min(background.unwrap_or(first)) - 3.0).max(0.0);
        let most = (last.max(background.unwrap_or(last)) + 4.0).min(100.0);
        let x = Scale { values: least..most, pixels: LEFT..RIGHT };
        let tallest = *totals.iter().max()? as f64;
        let y = Scale { values: 0.0..tallest.max(10.0), pixels: BOTTOM..TOP };

        let mut blocks = Vec::new();
        for (percent, bin) in bins.0.iter().enumerate() {
            let left = x.at(percent as f64);
            let mut top = BOTTOM;
            for class in DomainClass::ALL.into_iter().filter(|&class| bin[class as usize] > 0) {
                let bases = bin[class as usize];
                let height = round_to_tenths(BOTTOM - y.at(bases as f64)).max(MIN_HEIGHT);
                top = round_to_tenths(top - height);
                blocks.push(BarSegment {
                    class,
                    x: left,
                    y: top,
                    width: round_to_tenths(x.at(percent as f64 + 1.0) - left),
                    height,
                    description: format!(
                        "{percent}% to {}%: {} in {class} domains",
                        percent + 1,
                        count_with_noun(bases, terms.unit)
                    ),
                });
            }
        }
        Some(Self {
            caption: format!("{} of the domain", terms.measure),
            blocks,
            x_ticks: x.percent_ticks(if most - least > 25.0 { 5 } else { 2 }),
            y_ticks: y.whole_ticks(3, format_compact),
            background: background
                .map(|gc| Tick { at: x.at(gc), label: format!("background {gc:.1}%") }),
        })
    }
}
