//! `domains`: stretches of steady GC, each compared with the assembly's own background.
//!
//! The background, which is the assembly's usual GC, is known only when the input ends, and a pipe
//! cannot be read twice. So this search has two passes. The first reads the input, measures the
//! background, and keeps one GC count for each *cell*, which is a run of `resolution` counted
//! bases. The second divides the cells into domains and makes the rows.

mod background;
mod gaps;
mod meter;
mod rows;
mod segments;

use super::{AssemblyCommand, Command, Requirements, Search};
use crate::{
    density::{Ratio, SearchError},
    scan::{
        BedFields, Column, Description, Layout, Number, Ranking, RowSink, Setting, StreamError,
        Vocabulary,
        assembly::{AssemblySearch, AssemblyUnit, RecordList, ScanContext},
        target::ScanTarget,
        wording::format_ratio,
    },
    sequence::{DomainClass, Region},
};
pub use background::Background;
use meter::BackgroundMeter;
use segments::Segments;

const MAX_RESOLUTION: u64 = 1_000_000;
/// Assemblies have many short runs of N, and a domain is expected to continue across them.
pub(crate) const DEFAULT_MAX_GAP: u64 = 1000;

const Z_SCORE: Column = Column::new("z_score", "z-score", |domain| {
    Number::Hundredths((100.0 * domain.z_score().unwrap_or_default()).round() as i64)
});

fn explain(terms: Vocabulary) -> String {
    let of_dna = terms.is_dna.then_some(", and unusual GC does not prove that DNA is foreign");
    format!(
        "The rich and poor ones come first, led by those that stand out most from the background. \
         The z-score measures that: it grows with both the difference from the background and the \
         length. It is not a p-value{}",
        of_dna.unwrap_or_default()
    )
}

/// The bits of positive doubles sort as their values do, and leave the top bit free.
fn rank_key(domain: &Region) -> u64 {
    let is_unusual = domain.domain_class() != Some(DomainClass::Typical);
    u64::from(is_unusual) << 63 | domain.z_score().unwrap_or_default().abs().to_bits()
}

/// The settings of [`Search::domains`]. Start from the default, and change the fields that you
/// need.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DomainOptions {
    /// The cost that each further domain adds to a division of the sequence. A higher penalty gives
    /// fewer and longer domains. The default is 25.
    pub penalty: f64,
    /// The least difference between the GC of a rich or poor domain and the background. The default
    /// is 5 percentage points.
    pub contrast: Ratio,
    /// The GC to compare domains with, in place of the measured background. It affects how the
    /// domains are classed, but not how the sequence is divided.
    pub background: Option<Ratio>,
    /// Boundaries lie at multiples of this many counted bases, from 1 to a million. The default is
    /// 100.
    pub resolution: u64,
    /// If this is not empty, only these classes are kept, and neighbours of one class are joined.
    pub classes: Vec<DomainClass>,
    /// Domains with fewer counted bases are dropped, after any joining. The default is 1.
    pub min_length: u64,
    /// Which records share a background. By default all do.
    pub assembly_unit: AssemblyUnit,
}

impl Default for DomainOptions {
    fn default() -> Self {
        Self {
            penalty: 25.0,
            contrast: Ratio::new(1, 20).expect("1/20 is a ratio"),
            background: None,
            resolution: 100,
            classes: Vec::new(),
            min_length: 1,
            assembly_unit: AssemblyUnit::AllInputs,
        }
    }
}

impl DomainOptions {
    fn keeps(&self, class: DomainClass) -> bool {
        self.classes.is_empty() || self.classes.contains(&class)
    }
}

impl Search {
    /// Divides all the inputs into stretches of steady GC, and classes each as rich, poor or
    /// typical against the [`Background`] of its assembly. It needs no threshold and no window.
    ///
    /// The division is the one of least total cost, where a domain with `k` GC among `m` counted
    /// bases costs `(k − k²/m) / noise + penalty`. A domain crosses runs of up to 1,000 ambiguous
    /// bases, unless [`Scan::max_gap`](crate::Scan::max_gap) sets another limit.
    ///
    /// No record is visited until its whole assembly has been read. Until then
    /// [`Scan::run`](crate::Scan::run) holds one bit for each base.
    ///
    /// Fails unless the penalty is finite and above 0, and the resolution is from 1 to a million.
    ///
    /// ```
    /// use gcsweep::{DomainClass, DomainOptions, Input, Scan, ScanError, Search};
    ///
    /// let fasta = format!(">a\n{}{}\n", "ACGT".repeat(2000), "AATT".repeat(500));
    /// let input = Input::reader("example", std::io::Cursor::new(fasta));
    /// let mut options = DomainOptions::default();
    /// options.classes = vec![DomainClass::Poor];
    /// let mut found = Vec::new();
    /// Scan::new(Search::domains(options)?).run([input], |record| {
    ///     assert_eq!(record.background().map(|background| background.gc_fraction()), Some(0.5));
    ///     found.extend(record.regions().map(|domain| (domain.start, domain.end)));
    ///     Ok::<(), ScanError>(())
    /// })?;
    /// assert_eq!(found, [(8000, 10_000)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn domains(options: DomainOptions) -> Result<Self, SearchError> {
        if !(options.penalty.is_finite() && options.penalty > 0.0) {
            return Err(SearchError::new(format!(
                "the penalty is {}, and must be a finite number above 0, such as 25",
                options.penalty
            )));
        }
        if !(1..=MAX_RESOLUTION).contains(&options.resolution) {
            return Err(SearchError::new(format!(
                "the resolution is {}, and must be from 1 to 1M",
                options.resolution
            )));
        }
        Ok(Self::of_assembly(options))
    }
}

impl Command for DomainOptions {
    fn describe(&self, terms: Vocabulary) -> Description {
        let measure = terms.measure;
        let kept: Vec<_> =
            DomainClass::ALL.into_iter().filter(|&class| self.keeps(class)).collect();
        let names: Vec<_> = kept.iter().map(|class| class.to_string()).collect();
        let mut sentence = format!(
            "The input is divided into domains, which are stretches of steady {measure}. The \
             background is the {measure} of an ordinary stretch. A domain is rich or poor if it is \
             {} or more percentage points from the background, and long enough for that to stand out.",
            format_ratio(self.contrast).trim_end_matches('%'),
        );
        let mut settings = vec![
            ("min_length", Setting::Count(self.min_length)),
            ("penalty", Setting::Real(self.penalty)),
            ("contrast", Setting::Ratio(self.contrast)),
            ("resolution", Setting::Count(self.resolution)),
        ];
        settings.extend(self.background.map(|given| ("background", Setting::Ratio(given))));
        if !self.classes.is_empty() {
            sentence += &format!(
                " Only {} domains are kept, and neighbours of one class are joined.",
                names.join(" and ")
            );
            settings.push(("class", Setting::Texts(names)));
        }
        if self.min_length > 1 {
            sentence += &format!(" Those under {} are left out.", terms.length(self.min_length));
        }
        let separate = match self.assembly_unit {
            AssemblyUnit::AllInputs => None,
            AssemblyUnit::EachInput => Some(("per_file", "file")),
            AssemblyUnit::EachRecord => Some(("per_record", "record")),
        };
        if let Some((key, noun)) = separate {
            sentence += &format!(" Each {noun} is an assembly of its own.");
            settings.push((key, Setting::Flag(true)));
        }
        let title = if terms.is_dna { "GC domains" } else { "Domains of density" };
        Description {
            settings,
            row_noun: "domain",
            layout: Layout::of_adjacent_regions(),
            bed_fields: BedFields::Class,
            columns: &[Z_SCORE],
            classes: kept,
            measures_background: self.background.is_none(),
            assembly_unit: self.assembly_unit,
            ranking: Ranking::ByKey { key: rank_key, basis: "how far they stand out", explain },
            crosses_gaps: true,
            ..Description::new("domains", title.into(), sentence)
        }
    }

    fn requirements(&self) -> Requirements {
        Requirements {
            default_max_gap: DEFAULT_MAX_GAP,
            assembly_unit: self.assembly_unit,
            ..Requirements::default()
        }
    }
}

impl AssemblyCommand for DomainOptions {
    fn begin_search<'a>(&'a self, context: ScanContext<'a>) -> Box<dyn AssemblySearch + 'a> {
        Box::new(DomainSearch {
            options: self,
            context,
            segments: Segments::new(self.resolution),
            meter: BackgroundMeter::default(),
            backgrounds: Vec::new(),
        })
    }
}

struct DomainSearch<'a> {
    options: &'a DomainOptions,
    context: ScanContext<'a>,
    segments: Segments,
    meter: BackgroundMeter,
    /// For each assembly that has ended, the index after its last segment, and its background.
    backgrounds: Vec<(usize, Option<Background>)>,
}

impl AssemblySearch for DomainSearch<'_> {
    fn add_record(&mut self, target: &ScanTarget) {
        self.meter.set_input(target.contig.input);
        self.segments.add_record(&target.contig, target.max_gap, &mut self.meter.file);
    }

    fn end_assembly(&mut self) {
        let background = self.meter.end_assembly(self.options, self.context);
        self.backgrounds.push((self.segments.lengths().len(), background));
    }

    fn find_rows(&self, records: &RecordList, sink: &dyn RowSink) -> Result<(), StreamError> {
        Ok(rows::find_domains(self, records, sink)?)
    }
}
