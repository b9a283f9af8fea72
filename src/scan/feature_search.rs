//! Runs a search on the places where a record has some feature, such as the start of a CpG.
//!
//! The other searches skip ambiguous bases. Here every base has a bit, which is 1 where the feature
//! is, so a position in the bits is also an offset in the record.

use std::sync::Arc;

use super::{
    command::{RecordSearcher, SearchTraits, StreamingCommand, Task},
    target::ScanTarget,
    workers::RayonExecutor,
};
use crate::{
    density::{Bits, MultiResultSearch, Span},
    sequence::{BaseFeature, Contig, CoordinateCursor, Region},
};

/// A search on the bits that say where a record has one feature.
pub(super) trait FeatureSearch: SearchTraits {
    type MultiResultSearch: MultiResultSearch;

    fn feature(&self) -> BaseFeature;
    fn multi_result_search(&self) -> &Self::MultiResultSearch;

    /// Makes the row for the stretch `found`. Returns `None` if the command rejects the stretch, as
    /// `islands` does when its GC or CpG ratio is too low.
    fn row(
        &self,
        contig: &Contig,
        cursor: &mut CoordinateCursor,
        feature_bits: &Bits,
        found: Span,
    ) -> Option<Region>;
}

#[derive(Debug)]
pub(super) struct FeatureSearchDriver<S>(pub Arc<S>);

impl<S: FeatureSearch> StreamingCommand for FeatureSearchDriver<S> {
    fn record_searcher(&self) -> RecordSearcher<'_> {
        let mut feature_bits = Bits::new();
        let mut scratch = Default::default();
        Box::new(move |ScanTarget { contig, .. }, rows| {
            contig.write_feature_bits(self.0.feature(), &mut feature_bits);
            let mut cursor = contig.cursor();
            let mut emit =
                |found| rows.extend(self.0.row(contig, &mut cursor, &feature_bits, found));
            self.0.multi_result_search().find(
                &feature_bits,
                0..feature_bits.len(),
                &mut scratch,
                &mut emit,
            );
        })
    }

    /// Divides a long record at places that no result can cross.
    fn split<'a>(&'a self, target: &ScanTarget<'a>) -> Vec<Task<'a>> {
        let feature_bits = target.contig.feature_bits(self.0.feature());
        let parts = self.0.multi_result_search().pieces(
            &feature_bits,
            0..feature_bits.len(),
            RayonExecutor,
        );
        let feature_bits = Arc::new(feature_bits);
        let mut cursor = target.contig.cursor();
        let task = |part: Span| -> Task<'a> {
            // Advance one cursor from part to part, and give each task a copy. Otherwise every task
            // would have to step through all the gaps before its part.
            cursor.position(part.start as u64);
            let mut cursor = cursor.clone();
            let contig = target.contig.clone();
            let feature_bits = Arc::clone(&feature_bits);
            Box::new(move |rows| {
                let mut emit =
                    |found| rows.extend(self.0.row(&contig, &mut cursor, &feature_bits, found));
                self.0.multi_result_search().find(
                    &feature_bits,
                    part,
                    &mut Default::default(),
                    &mut emit,
                );
            })
        };
        parts.into_iter().map(task).collect()
    }
}
