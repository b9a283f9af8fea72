//! Runs the outline's inner loops with the instructions that this processor has.
#![allow(unsafe_code)]

use super::{Block, Span, Walk};

/// Appends the blocks of `span` and returns the distance at its end.
pub(super) fn trace(walk: Walk, span: Span, size: usize, start: i64, out: &mut Vec<Block>) -> i64 {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
    {
        // SAFETY: the features that `trace_avx2` is compiled for were detected just above.
        return unsafe { trace_avx2(walk, span, size, start, out) };
    }
    super::trace(walk, span, size, start, out)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi2,popcnt")]
fn trace_avx2(walk: Walk, span: Span, size: usize, start: i64, out: &mut Vec<Block>) -> i64 {
    super::trace(walk, span, size, start, out)
}
