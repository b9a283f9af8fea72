//! The figure that `plot` draws in place of rows.
//!
//! While `domains` runs, a `Collector` keeps a `Part` for each record or region that may be drawn.
//! A `Figure` then chooses the layout and the parts. `lines` or `circle` places them on strips, and
//! each `Track` draws itself along a strip without knowing whether it is straight or round.

mod circle;
mod collector;
mod figure;
mod legend;
mod lines;
mod part;
mod strip;
mod tracks;
mod windows;

use std::{io, sync::Mutex};

pub use super::drawing::convert::PictureFormat;
use super::{
    Destination, OutputTarget, RowWriter, RunInfo,
    drawing::{
        font::{Font, Style},
        label::shorten,
    },
    into_value,
};
use crate::{
    input::{Intervals, Observer, ReadSettings},
    parallel::lock,
    scan::{OrderedStep, RowChunk},
    sequence::Batch,
};
use collector::Collector;
use figure::Figure;

/// Journals ask for text of 5 to 8 points at the printed size, so these are the same at any width.
const TITLE: Font = Font::new(10.0, Style::Bold);
const HEADING: Font = Font::new(7.5, Style::Bold);
const LABEL: Font = Font::new(7.0, Style::Regular);
const SMALL: Font = Font::new(6.0, Style::Regular);
const GENE_NAME: Font = Font::new(6.0, Style::Italic);
/// The white space around a figure, in points.
const MARGIN: f64 = 4.0;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum FigureLayout {
    Circular,
    Linear,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum TrackKind {
    Genes,
    Domains,
    Gc,
    Skew,
}

/// What to draw. Where a field is `None`, the choice is made from the input.
#[derive(Clone)]
pub struct FigurePlan {
    pub target: OutputTarget,
    pub format: PictureFormat,
    pub layout: Option<FigureLayout>,
    pub tracks: Option<Vec<TrackKind>>,
    /// Its loci are the regions to draw. The scan itself reads everything.
    pub regions: ReadSettings,
    /// Each is drawn as a further track.
    pub shown: Vec<Intervals>,
    pub window: Option<u64>,
    pub title: Option<String>,
    /// In millimetres.
    pub width: f64,
}

impl FigurePlan {
    fn track_kinds(&self, is_circle: bool, has_genes: bool) -> Vec<TrackKind> {
        use TrackKind::*;
        let default = &[Genes, Domains, Gc, Skew][..3 + usize::from(is_circle)];
        let kinds = self.tracks.as_deref().unwrap_or(default).iter().copied();
        kinds.filter(|&kind| kind != Genes || has_genes).collect()
    }

    /// Whether the figure may have this track.
    pub fn may_draw(&self, track: TrackKind) -> bool {
        let is_default = track != TrackKind::Skew || self.layout != Some(FigureLayout::Linear);
        self.tracks.as_ref().map_or(is_default, |tracks| tracks.contains(&track))
    }
}

struct FigureWriter<'a> {
    plan: &'a FigurePlan,
    run: &'a RunInfo,
    observer: Observer,
    collector: Mutex<Collector<'a>>,
    destination: Destination,
}

pub(super) fn open<'a>(
    plan: &'a FigurePlan,
    run: &'a RunInfo,
    observer: &Observer,
) -> io::Result<Box<dyn RowWriter + 'a>> {
    let destination = Destination::open(&plan.target)?;
    let collector = Mutex::new(Collector::new(plan, run, observer));
    Ok(Box::new(FigureWriter { plan, run, observer: observer.clone(), collector, destination }))
}

impl RowWriter for FigureWriter<'_> {
    fn add_batch(&self, batch: &Batch) -> io::Result<()> {
        lock(&self.collector).add_batch(batch).map_err(io::Error::other)
    }

    fn prepare<'a>(&'a self, chunk: &RowChunk<'a>) -> OrderedStep<'a> {
        let chunk = chunk.clone();
        OrderedStep::new(chunk.weight(), move || {
            lock(&self.collector).add_chunk(&chunk);
            Ok(())
        })
    }

    fn compress_pending(&self) -> io::Result<()> {
        Ok(())
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        let Self { plan, run, observer, collector, destination } = *self;
        let collected = into_value(collector).finish(&observer).map_err(io::Error::other)?;
        let figure = Figure::new(plan, run, collected);
        let svg = figure.draw().map_err(|cause| destination.error(cause))?;
        if plan.tracks.is_some() && plan.may_draw(TrackKind::Genes) && !figure.has_genes() {
            observer.warn(String::from(
                "what is drawn has no genes, so that track is left out; --annotation can give them",
            ));
        }
        let picture = plan.format.convert(svg).map_err(|cause| destination.error(cause))?;
        if !picture.missing_characters.is_empty() {
            observer.warn(format!(
                "no font on this machine has '{}', so {} shows boxes instead; install such a font, \
                 or write SVG, which keeps the text",
                shorten(&picture.missing_characters, 20),
                plan.target
            ));
        }
        Ok(destination.write_whole(&picture.bytes)?.into_iter().collect())
    }
}
