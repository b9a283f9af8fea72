//! bedGraph: one value for each interval, and no two intervals overlap.

use std::ops::Range;

use crate::{Record, Region};

/// The interval on which the value of `region` stands.
///
/// Windows that overlap each get the step-wide bin at their centre. A window that is cut at the
/// record's end keeps the bin it would have had, if any of that is inside the record; its own centre
/// would overlap the bin before.
pub(in crate::output) fn bin(
    record: &Record,
    region: Region,
    windows: Option<(u64, u64)>,
) -> Option<Range<u64>> {
    let Some((size, step)) = windows.filter(|(size, step)| step < size) else {
        return Some(region.start..region.end);
    };
    let start = region.start + (size - step) / 2;
    Some(start..record.range().end.min(start.saturating_add(step))).filter(|bin| !bin.is_empty())
}

/// A warning, the first time that a record ends before its first bin begins.
pub(in crate::output) fn too_short(
    record: &Record,
    windows: Option<(u64, u64)>,
    warned: &mut bool,
) -> Option<String> {
    let (size, step) = windows?;
    let range = record.range();
    let has_no_bin = range.end - range.start <= size.saturating_sub(step) / 2;
    (has_no_bin && !std::mem::replace(warned, true)).then(|| {
        format!(
            "record '{}', and any other that ends before the centre of its first window, has no \
             value in the track; a table keeps every window",
            record.name()
        )
    })
}
