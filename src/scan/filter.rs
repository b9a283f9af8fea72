//! A lower and an upper bound on GC.

use super::wording::format_ratio;
use crate::{
    density::{Ratio, SearchError},
    sequence::Region,
};

/// Bounds on GC that rows must meet to be kept.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct GcFilter {
    pub least: Option<Ratio>,
    pub most: Option<Ratio>,
}

impl GcFilter {
    /// Fails if the bounds are in the wrong order.
    pub fn new(least: Option<Ratio>, most: Option<Ratio>) -> Result<Self, SearchError> {
        if let Some((least, most)) = least.zip(most)
            && least.numerator() * most.denominator() > most.numerator() * least.denominator()
        {
            let [least, most] = [least, most].map(format_ratio);
            return Err(SearchError::new(format!(
                "the least GC ({least}) is above the greatest ({most}); swap them, \
                 or make one run for each to get both extremes"
            )));
        }
        Ok(Self { least, most })
    }

    pub fn is_set(&self) -> bool {
        self.least.or(self.most).is_some()
    }

    /// Whether `region` is within the bounds. A row with no counted base has no GC, so it is kept
    /// only if neither bound is set.
    #[inline]
    pub fn keeps(&self, region: &Region) -> bool {
        let against = |bound: Ratio| {
            (region.gc_count * bound.denominator())
                .cmp(&(region.counted_bases() * bound.numerator()))
        };
        !self.is_set()
            || (region.counted_bases() > 0
                && self.least.is_none_or(|least| against(least).is_ge())
                && self.most.is_none_or(|most| against(most).is_le()))
    }
}
