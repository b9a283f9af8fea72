//! `seqtk-gc`: the regions of `seqtk gc`.

use super::{Command, Requirements, Search};
use crate::{
    density::{
        Bits, Extreme, SearchError, Span,
        seqtk::{self, SeqtkRule},
    },
    scan::{
        BedFields, Description, Number, Setting, Value, Vocabulary,
        feature_search::{FeatureSearch, FeatureSearchDriver},
    },
    sequence::{BaseFeature, Contig, CoordinateCursor, LetterRules, Region},
};

impl Search {
    /// The regions of `seqtk gc -f fraction -l min_length -x drop`, with `-w` for
    /// [`Extreme::Lowest`]. Its defaults are `0.6f32.into()`, 20 and 10.
    ///
    /// As in seqtk, regions run through ambiguous bases, lengths include those bases, and U counts
    /// as ambiguous. Fails for values that give seqtk no meaningful result.
    ///
    /// ```
    /// use gcsweep::{Extreme, Input, Scan, ScanError, Search};
    ///
    /// let search = Search::seqtk_gc(Extreme::Highest, 0.6, 5, 10.0)?;
    /// Scan::new(search).run([Input::reader("in", &b">a\nATGGCNGCCAT\n"[..])], |record| {
    ///     assert!(record.regions().map(|r| (r.start, r.end, r.gc_count)).eq([(2, 9, 6)]));
    ///     Ok::<(), ScanError>(())
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn seqtk_gc(
        extreme: Extreme,
        fraction: f64,
        min_length: u64,
        drop: f64,
    ) -> Result<Self, SearchError> {
        seqtk::check_fraction(fraction, drop)?;
        let rule = SeqtkRule::new(fraction, drop, min_length as usize);
        let seqtk = SeqtkGc { rule, is_at: extreme == Extreme::Lowest, fraction, min_length, drop };
        Ok(Self::driven_by(seqtk, FeatureSearchDriver))
    }
}

#[derive(Debug)]
struct SeqtkGc {
    rule: SeqtkRule,
    is_at: bool,
    fraction: f64,
    min_length: u64,
    drop: f64,
}

impl FeatureSearch for SeqtkGc {
    type MultiResultSearch = SeqtkRule;

    fn feature(&self) -> BaseFeature {
        if self.is_at { BaseFeature::At } else { BaseFeature::Gc }
    }

    fn multi_result_search(&self) -> &SeqtkRule {
        &self.rule
    }

    fn row(
        &self,
        contig: &Contig,
        cursor: &mut CoordinateCursor,
        _: &Bits,
        found: Span,
    ) -> Option<Region> {
        let offsets = found.start as u64..found.end as u64;
        Some(contig.region(offsets.clone(), contig.counts_at_offsets(cursor, &offsets)))
    }
}

impl Command for SeqtkGc {
    fn describe(&self, terms: Vocabulary) -> Description {
        let (kind, letters, hits): (_, _, Value) = match self.is_at {
            true => (terms.poor, "an AT", |region| Number::Whole(region.at_count as i64)),
            false => (terms.rich, "a GC", |region| Number::Whole(region.gc_count as i64)),
        };
        let sentence = format!(
            "The regions of seqtk gc, of {} or more, for {letters} fraction of {} and a drop of {}.",
            terms.length(self.min_length),
            self.fraction as f32,
            self.drop
        );
        Description {
            settings: vec![
                ("min_length", Setting::Count(self.min_length)),
                ("at_rich", Setting::Flag(self.is_at)),
                ("fraction", Setting::Real(self.fraction)),
                ("drop", Setting::Real(self.drop)),
            ],
            bed_fields: BedFields::Bare(hits),
            has_coverage: true,
            ..Description::new("seqtk-gc", format!("{kind} regions by seqtk's rule"), sentence)
        }
    }

    fn requirements(&self) -> Requirements {
        Requirements { letters: LetterRules::NoUracil, ..Requirements::default() }
    }
}
