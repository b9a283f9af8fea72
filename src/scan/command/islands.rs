//! `islands`: CpG islands, as UCSC's track has them.
//!
//! UCSC's running score gains 17 where a CpG starts and loses 1 elsewhere. That is the walk for a
//! density of 1/18 on the bitstream of CpG starts, so its candidates are that bitstream's cores.

use super::{Command, Finder, Search, Task, windows::cpg_ratio};
use crate::{
    density::{Bits, Cores, Ratio, SearchError, Span, Threshold},
    scan::{
        Column, Description, Label, Number, Setting, Terms,
        marked::{self, Marked},
        subject::Subject,
        wording::share,
    },
    sequence::{Contig, Cursor, Detail, Feature, Letters, Region},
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
        // A core ends on a C, and its island takes in the G too.
        let cores = Cores::new(density, min_length.max(2) as usize - 1);
        Ok(Self::new(Islands { cores, min_length, min_gc, min_ratio }))
    }
}

#[derive(Debug)]
struct Islands {
    cores: Cores,
    min_length: u64,
    min_gc: Ratio,
    min_ratio: (u32, u32),
}

impl Marked for Islands {
    type Find = Cores;

    fn feature(&self) -> Feature {
        Feature::CpgStart
    }

    fn find(&self) -> &Cores {
        &self.cores
    }

    fn row(
        &self,
        contig: &Contig,
        cursor: &mut Cursor,
        marks: &Bits,
        core: Span,
    ) -> Option<Region> {
        let offsets = core.start as u64..core.end as u64 + 1;
        let (bases, counts) = (offsets.end - offsets.start, contig.count(cursor, &offsets));
        let cpg_count = marks.count_ones(core) as u64;
        let product = |a: u64, b: u64, c: u32| u128::from(a) * u128::from(b) * u128::from(c);
        let is_rich = counts.gc * self.min_gc.denominator() > bases * self.min_gc.numerator();
        let has_cpg = product(cpg_count, bases, self.min_ratio.1)
            > product(counts.guanine, counts.gc - counts.guanine, self.min_ratio.0);
        let detail = Detail::Cpg { g_count: counts.guanine, cpg_count };
        (is_rich && has_cpg).then(|| Region { detail, ..contig.region(offsets, counts) })
    }
}

impl Command for Islands {
    fn describe(&self, terms: Terms) -> Description {
        let min_ratio = f64::from(self.min_ratio.0) / f64::from(self.min_ratio.1);
        let sentence = format!(
            "CpG islands by UCSC's rule: {} or more, GC above {}, and a ratio of observed to \
             expected CpG above {}.",
            terms.length(self.min_length),
            share(self.min_gc),
            (min_ratio * 1e6).round() / 1e6
        );
        Description {
            settings: vec![
                ("min_length", Setting::Count(self.min_length)),
                ("min_gc", Setting::Ratio(self.min_gc)),
                ("min_ratio", Setting::Real(min_ratio)),
            ],
            item: "island",
            label: Label::Named("CpG:", CPG_COUNT.value),
            columns: &[CPG_COUNT, CPG_RATIO],
            ..Description::new("islands", "CpG islands".into(), sentence)
        }
    }

    fn finder(&self) -> Finder<'_> {
        marked::finder(self)
    }

    fn split<'a>(&'a self, subject: &Subject<'a>) -> Vec<Task<'a>> {
        marked::split(self, subject)
    }

    fn letters(&self) -> Letters {
        Letters::TellCFromG
    }
}
