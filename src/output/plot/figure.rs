//! Chooses the layout of a figure and what it draws, and says what that leaves out.

use super::{
    FigureLayout, FigurePlan, MARGIN, TITLE, TrackKind, circle,
    collector::{Group, MAX_LINES},
    legend::Legend,
    lines,
    part::Part,
    windows,
};
use crate::{
    input::printable,
    output::{
        RunInfo,
        drawing::{
            label::{count_with_noun, percentage, shorten, with_commas},
            svg::{Anchor, POINTS_PER_MM, Point, Svg, Text},
        },
        top_n::largest,
    },
    scan::{AssemblyUnit, WindowGrid},
    sequence::BaseCounts,
};

/// A longer record is drawn as a circle only on request.
const MAX_CIRCLE_BASES: u64 = 20_000_000;
/// Up to this many records all get a line.
const FEW_RECORDS: usize = 20;
/// More are taken for the chromosomes of a finished genome if the longest has this many bases, and
/// up to `MAX_LINES` have this share of its length. Those are then drawn.
const MIN_CHROMOSOME_BASES: u64 = 2_000_000;
const MIN_SHARE_OF_LONGEST: f64 = 0.01;
/// Any other input is a draft. It gets as many lines as fit a page, which has room for about this
/// many tracks and gaps between lines.
const TRACKS_ON_PAGE: usize = 60;
const MAX_TITLE_LEN: usize = 300;
const MAX_SVG_BYTES: usize = 4_900_000;
/// The width in points of the thinnest mark that prints clearly.
const FINEST_GRAIN: f64 = 0.4;

/// The parts that lie end to end along one line, or around the circle. There is at least one.
pub struct Series {
    pub label: String,
    pub parts: Vec<Part>,
}

pub struct Figure<'a> {
    pub plan: &'a FigurePlan,
    pub title: String,
    pub is_circle: bool,
    /// Whether the parts differ in their backgrounds.
    pub has_several_backgrounds: bool,
    pub series: Vec<Series>,
    /// The most bases in one series.
    pub span: u64,
    pub grid: WindowGrid,
    /// Sentences on what is drawn and what is not.
    notes: Vec<String>,
}

impl Series {
    pub fn bases(&self) -> u64 {
        self.parts.iter().map(Part::len).sum()
    }

    /// Its length and its GC.
    pub fn facts(&self) -> Vec<String> {
        let counts = self.parts.iter().fold(BaseCounts::default(), |sum, part| sum + part.counts());
        let gc = 100.0 * counts.gc as f64 / counts.counted as f64;
        let length = count_with_noun(self.bases(), "base");
        [length].into_iter().chain((counts.counted > 0).then(|| format!("{gc:.1}% GC"))).collect()
    }
}

impl<'a> Figure<'a> {
    /// There must be at least one group.
    pub fn new(plan: &'a FigurePlan, run: &RunInfo, mut groups: Vec<Group>) -> Self {
        let mut notes = Vec::new();
        if groups.len() > MAX_LINES {
            let count = with_commas(groups.len() as u64);
            notes.push(format!("Only the first {MAX_LINES} of {count} files are drawn."));
            groups.truncate(MAX_LINES);
        }
        let part_count: u64 = groups.iter().map(|group| group.part_count).sum();
        let bases: u64 = groups.iter().map(|group| group.bases).sum();
        let is_circle = plan.layout.map_or_else(
            || groups[0].parts.iter().any(|part| suits_circle(part, bases)),
            |layout| layout == FigureLayout::Circular,
        );
        let has_regions = !plan.regions.loci.is_empty();
        let noun = if has_regions { "region" } else { "record" };
        let series: Vec<_> = if run.description.assembly_unit == AssemblyUnit::EachInput {
            if groups.iter().any(|group| group.parts.len() > 1) {
                notes.push(format!("The {noun}s of each file lie end to end, in their order."));
            }
            let series = |Group { input, parts, .. }| {
                let file = printable(run.short_input_name(input));
                let label = match has_regions {
                    true => format!("{file}: {}", label_of(&parts, noun)),
                    false => file.into_owned(),
                };
                Series { label, parts }
            };
            groups.into_iter().map(series).collect()
        } else if is_circle {
            let parts = groups.remove(0).parts;
            vec![Series { label: label_of(&parts, noun), parts }]
        } else {
            let parts = parts_for_lines(plan, groups.remove(0).parts).into_iter();
            parts.map(|part| Series { label: part.label(), parts: vec![part] }).collect()
        };

        let drawn = series.iter().map(|series| series.parts.len() as u64).sum();
        if drawn < part_count {
            notes.push(format!(
                "Only the {} longest of {} {noun}s are drawn. The rest hold {} of the bases.",
                with_commas(drawn),
                with_commas(part_count),
                percentage(bases - series.iter().map(Series::bases).sum::<u64>(), bases)
            ));
        }
        let span = series.iter().map(Series::bases).max().unwrap_or(1);
        let mut backgrounds = series.iter().flat_map(|it| &it.parts).filter_map(|it| it.background);
        let first = backgrounds.next();
        let has_several_backgrounds = backgrounds.any(|other| Some(other) != first);
        let title = plan.title.clone().unwrap_or_else(|| run.input_names());
        Self {
            plan,
            title: shorten(&printable(&title), MAX_TITLE_LEN),
            is_circle,
            has_several_backgrounds,
            series,
            span,
            grid: windows::grid(plan, span),
            notes,
        }
    }

    pub fn parts(&self) -> impl Iterator<Item = &Part> + Clone {
        self.series.iter().flat_map(|series| &series.parts)
    }

    pub fn has_genes(&self) -> bool {
        self.parts().any(|part| part.genes.is_some())
    }

    pub fn track_kinds(&self) -> Vec<TrackKind> {
        self.plan.track_kinds(self.is_circle, self.has_genes())
    }

    /// The figure as SVG. If that would be too large, it is drawn again with less detail.
    pub fn draw(&self) -> Result<String, String> {
        if self.track_kinds().is_empty() && self.plan.shown.is_empty() {
            return Err("there are no genes to draw; give --annotation, or other --tracks".into());
        }
        for grain in (0..12).map(|doublings| FINEST_GRAIN * f64::from(1 << doublings)) {
            let mut svg = Svg::new(self.plan.width * POINTS_PER_MM);
            let mut legend = Legend::new(self.notes.clone());
            let draw = if self.is_circle { circle::draw } else { lines::draw };
            let bottom = draw(self, grain, &mut svg, &mut legend)?;
            let height = svg.group("legend", |svg| legend.draw(svg, bottom)) + MARGIN;
            let text = svg.finish(&self.title, height);
            if text.len() <= MAX_SVG_BYTES {
                return Ok(text);
            }
        }
        Err("the figure would be over 5 MB; draw fewer tracks or records".into())
    }

    /// Writes the title at the top of the page, and returns where the room below it begins.
    pub fn draw_title(&self, svg: &mut Svg) -> f64 {
        let mut top = MARGIN;
        for words in TITLE.wrap(&self.title, svg.width - 2.0 * MARGIN) {
            let at = Point { x: MARGIN, y: top + TITLE.line_height() / 2.0 };
            svg.text(Text { words, font: TITLE, at, anchor: Anchor::Start });
            top += TITLE.line_height();
        }
        top
    }
}

fn label_of(parts: &[Part], noun: &str) -> String {
    match parts {
        [only] => only.label(),
        _ => count_with_noun(parts.len() as u64, noun),
    }
}

fn suits_circle(part: &Part, all_bases: u64) -> bool {
    part.is_whole_record() && part.len() < MAX_CIRCLE_BASES && 2 * part.len() >= all_bases
}

/// The parts that get a line, in input order.
fn parts_for_lines(plan: &FigurePlan, parts: Vec<Part>) -> Vec<Part> {
    if parts.len() <= FEW_RECORDS {
        return parts;
    }
    let has_genes = parts.iter().any(|part| part.genes.is_some());
    let tracks = plan.track_kinds(false, has_genes).len() + plan.shown.len();
    let longest = parts.iter().map(Part::len).max().unwrap_or(0);
    let is_long = |part: &&Part| part.len() as f64 >= MIN_SHARE_OF_LONGEST * longest as f64;
    let long_count = parts.iter().filter(is_long).count();
    let is_finished = longest >= MIN_CHROMOSOME_BASES && long_count <= MAX_LINES;
    let on_page = (TRACKS_ON_PAGE / (tracks + 1)).clamp(1, FEW_RECORDS);
    largest(parts, if is_finished { long_count } else { on_page.min(long_count) }, Part::len)
}
