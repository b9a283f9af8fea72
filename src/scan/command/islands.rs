//! `islands`: CpG islands, as UCSC's track has them.
//!
//! UCSC's running score gains 17 where a CpG starts and loses 1 elsewhere. Take a bit for each
//! base, which is 1 where a CpG starts: a search of those bits for a density of 1/18 has the same
//! score. So the candidates of UCSC's method are the cores of those bits, and the candidates that
//! pass its tests of GC and CpG ratio are the islands.

use super::{Command, Requirements, Search, windows::cpg_ratio};
use crate::{
    density::{Bits, CoreSearch, Ratio, SearchError, Span, Threshold},
    scan::{
        BedFields, Column, Description, Number, Setting, Vocabulary,
        feature_search::{FeatureSearch, FeatureSearchDriver},
        wording::format_ratio,
    },
    sequence::{BaseFeature, Contig, CoordinateCursor, Detail, LetterRules, Region},
};

const CPG_COUNT: Column = Column::new("cpg_count", "CpG", |island| {
    Number::Whole(island.cpg_count().unwrap_or_default() as i64)
});
const CPG_RATIO: Column =
    Column::new("cpg_ratio", "CpG ratio", |island| cpg_ratio(island, island.end - island.start));

impl Search {
    /// CpG islands by UCSC's rule: those of at least `min_length` bases, ambiguous ones included,
    /// whose share of C and G is above `min_gc`, and whose ratio of observed to expected CpG is
    /// above the fraction `min_ratio`. UCSC's own values are 201, 1/2 and `(3, 5)`.
    ///
    /// Fails if that fraction's denominator is 0.
    ///
    /// ```
    /// use gcsweep::{Input, Scan, ScanError, Search};
    ///
    /// let search = Search::islands(6, "50%".parse()?, (3, 5))?;
    /// Scan::new(search).run([Input::reader("in", &b">a\nTTCGACGCGTT\n"[..])], |record| {
    ///     assert!(record.regions().map(|r| (r.start, r.end, r.cpg_count())).eq([(2, 9, Some(3))]));
    ///     Ok::<(), ScanError>(())
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn islands(
        min_length: u64,
        min_gc: Ratio,
        min_ratio: (u32, u32),
    ) -> Result<Self, SearchError> {
        if min_ratio.1 == 0 {
            return Err(SearchError::new("the denominator of the least CpG ratio is 0"));
        }
        let density = Threshold::AtLeast(Ratio::new(1, 18).expect("1/18 is a ratio"));
        // A core ends on the C of its last CpG, and the island also includes the G after it. So the
        // core may be one base shorter than `min_length`.
        let cores = CoreSearch::new(density, min_length.max(2) as usize - 1);
        Ok(Self::driven_by(Islands { cores, min_length, min_gc, min_ratio }, FeatureSearchDriver))
    }
}

#[derive(Debug)]
struct Islands {
    cores: CoreSearch,
    min_length: u64,
    min_gc: Ratio,
    min_ratio: (u32, u32),
}

impl FeatureSearch for Islands {
    type MultiResultSearch = CoreSearch;

    fn feature(&self) -> BaseFeature {
        BaseFeature::CpgStart
    }

    fn multi_result_search(&self) -> &CoreSearch {
        &self.cores
    }

    fn row(
        &self,
        contig: &Contig,
        cursor: &mut CoordinateCursor,
        cpg_starts: &Bits,
        core: Span,
    ) -> Option<Region> {
        let offsets = core.start as u64..core.end as u64 + 1;
        let bases = offsets.end - offsets.start;
        let counts = contig.counts_at_offsets(cursor, &offsets);
        let cpg_count = cpg_starts.count_ones(core) as u64;
        let product = |a: u64, b: u64, c: u32| u128::from(a) * u128::from(b) * u128::from(c);
        let is_rich = counts.gc * self.min_gc.denominator() > bases * self.min_gc.numerator();
        let has_cpg = product(cpg_count, bases, self.min_ratio.1)
            > product(counts.guanine, counts.gc - counts.guanine, self.min_ratio.0);
        let detail = Detail::Cpg { g_count: counts.guanine, cpg_count };
        (is_rich && has_cpg).then(|| Region { detail, ..contig.region(offsets, counts) })
    }
}

impl Command for Islands {
    fn describe(&self, terms: Vocabulary) -> Description {
        let min_ratio = f64::from(self.min_ratio.0) / f64::from(self.min_ratio.1);
        let sentence = format!(
            "CpG islands by UCSC's rule: {} or more, GC above {}, and a ratio of observed to \
             expected CpG above {}.",
            terms.length(self.min_length),
            format_ratio(self.min_gc),
            (min_ratio * 1e6).round() / 1e6
        );
        Description {
            settings: vec![
                ("min_length", Setting::Count(self.min_length)),
                ("min_gc", Setting::Ratio(self.min_gc)),
                ("min_ratio", Setting::Real(min_ratio)),
            ],
            row_noun: "island",
            feature_type: "CpG_island",
            has_coverage: true,
            warning_if_common: Some(
                "this test is for genomes that are depleted of CpG, such as those of vertebrates; \
                 for a bacterium's genomic islands, run 'gcsweep domains'",
            ),
            bed_fields: BedFields::Named("CpG:", CPG_COUNT.value),
            columns: &[CPG_COUNT, CPG_RATIO],
            ..Description::new("islands", "CpG islands".into(), sentence)
        }
    }

    fn requirements(&self) -> Requirements {
        Requirements { letters: LetterRules::DistinguishCFromG, ..Requirements::default() }
    }
}
