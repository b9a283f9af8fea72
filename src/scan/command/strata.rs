//! `strata`: GIAB's GC stratifications, from eleven searches of one record.

mod bands;
mod sets;

use std::sync::OnceLock;

use super::{Command, Finder, Search, Task, seqtk_gc::DEFAULT_DROP};
use crate::{
    density::{Bits, Cores, Find, Ratio, Serial, Spread, Threshold, seqtk::SeqtkRule},
    scan::{Description, Layout, Setting, Terms, piece::Rows, subject::Subject, workers::Pool},
    sequence::{Contig, Detail, Feature, Region},
};
use bands::{BANDS, MIN_LENGTH, PERCENTAGES};
use sets::Set;

/// How [`Search::strata`] finds the regions at each threshold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StrataMethod {
    /// By the rule of `seqtk gc`, as GIAB does.
    #[default]
    Seqtk,
    /// As [`cores`](crate::cores()), which are exact and the same on either strand.
    Cores,
}

impl StrataMethod {
    pub(crate) const ALL: [Self; 2] = [Self::Seqtk, Self::Cores];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Seqtk => "seqtk",
            Self::Cores => "cores",
        }
    }
}

impl Search {
    /// The 14 bands of GIAB's GC stratifications, all in one order of start.
    /// [`Region::stratum`] names the band of each region.
    ///
    /// ```
    /// use gcsweep::{Input, Scan, ScanError, Search, StrataMethod};
    ///
    /// let fasta = std::io::Cursor::new(format!(">a\n{}\n", "GC".repeat(100)));
    /// Scan::new(Search::strata(StrataMethod::Seqtk)).run([Input::reader("in", fasta)], |record| {
    ///     let bands = record.regions().filter_map(|region| region.stratum());
    ///     assert!(bands.eq(["gc85", "gclt25orgt65", "gclt30orgt55"]));
    ///     Ok::<(), ScanError>(())
    /// })?;
    /// # Ok::<(), ScanError>(())
    /// ```
    pub fn strata(method: StrataMethod) -> Self {
        let rule = |percent: u64| {
            let is_at = percent < 50;
            match method {
                StrataMethod::Seqtk => {
                    let (feature, hits) =
                        if is_at { (Feature::At, 100 - percent) } else { (Feature::Gc, percent) };
                    Rule::Seqtk(
                        feature,
                        SeqtkRule::new(hits as f64 / 100.0, DEFAULT_DROP, MIN_LENGTH).into(),
                    )
                }
                StrataMethod::Cores => {
                    let ratio = Ratio::new(percent, 100).expect("a percentage is a ratio");
                    let kind = if is_at { Threshold::AtMost } else { Threshold::AtLeast };
                    Rule::Cores(Cores::new(kind(ratio), MIN_LENGTH).into())
                }
            }
        };
        Self::new(Strata { method, rules: PERCENTAGES.map(rule).into() })
    }
}

impl Region {
    /// The band, such as `gc15to20`, if this is a region of [`Search::strata`].
    pub fn stratum(&self) -> Option<&'static str> {
        BANDS.get(self.layer()?).copied()
    }
}

#[derive(Debug)]
struct Strata {
    method: StrataMethod,
    /// One for each of [`PERCENTAGES`].
    rules: Vec<Rule>,
}

#[derive(Debug)]
enum Rule {
    Seqtk(Feature, Box<SeqtkRule>),
    Cores(Box<Cores>),
}

impl Strata {
    fn bands(&self, contig: &Contig, spread: impl Spread) -> Vec<Set> {
        let (gc, at) = (OnceLock::new(), OnceLock::new());
        let found = spread.map(self.rules.len(), |index| {
            let mut found = Vec::new();
            match &self.rules[index] {
                Rule::Seqtk(feature, rule) => {
                    let marks =
                        (if *feature == Feature::At { &at } else { &gc }).get_or_init(|| {
                            let mut marks = Bits::new();
                            contig.mark(*feature, &mut marks);
                            marks
                        });
                    rule.find(marks, 0..marks.len(), &mut Default::default(), &mut |span| {
                        found.push(span.start as u64..span.end as u64);
                    });
                }
                Rule::Cores(cores) => {
                    let (mut cursor, mut scratch) = (contig.cursor(), Default::default());
                    for segment in contig.segments(0) {
                        cores.find(contig.bits, segment, &mut scratch, &mut |span| {
                            found.push(
                                cursor.coordinate(span.start)..cursor.coordinate(span.end - 1) + 1,
                            );
                        });
                    }
                }
            }
            found
        });
        drop((gc, at));
        bands::from_regions(found, contig.gaps(), contig.len())
    }
}

/// Gives the regions of all bands, in order of start and then of band.
fn interleave(bands: &[Set], contig: &Contig, rows: &mut Rows) {
    let mut left: Vec<_> = bands.iter().map(|band| (&band[..], contig.cursor())).collect();
    while let Some((_, band)) =
        left.iter().zip(0..).filter_map(|((rest, _), band)| Some((rest.first()?.start, band))).min()
    {
        let (rest, cursor) = &mut left[band];
        let region = contig.region(rest[0].clone(), contig.count(cursor, &rest[0]));
        rows.push(Region { detail: Detail::Layer(band), ..region });
        *rest = &rest[1..];
    }
}

impl Command for Strata {
    fn describe(&self, _: Terms) -> Description {
        let rule = match self.method {
            StrataMethod::Seqtk => "by seqtk's rule, as GIAB defines them",
            StrataMethod::Cores => "from exact cores, in place of seqtk's regions",
        };
        let sentence = format!("The {} bands of GIAB's GC stratifications, {rule}.", BANDS.len());
        Description {
            settings: vec![("method", Setting::Text(self.method.name().into()))],
            layout: Layout::Layered(&BANDS),
            ..Description::new("strata", "GC strata".into(), sentence)
        }
    }

    fn finder(&self) -> Finder<'_> {
        Box::new(|Subject { contig, .. }, rows| {
            interleave(&self.bands(contig, Serial), contig, rows)
        })
    }

    fn split<'a>(&'a self, subject: &Subject<'a>) -> Vec<Task<'a>> {
        let (bands, contig) = (self.bands(&subject.contig, Pool), subject.contig.clone());
        vec![Box::new(move |rows| interleave(&bands, &contig, rows))]
    }
}
