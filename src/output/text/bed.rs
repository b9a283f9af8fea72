//! BED6. There are no further columns, since browsers read them as thickStart and colour.

use crate::Region;

use crate::output::decimal::{push_integer, push_percentage};

/// The name, score and strand of a region.
pub(in crate::output) fn push_attributes(line: &mut Vec<u8>, region: Region) {
    line.extend_from_slice(b"GC=");
    push_percentage(line, region);
    line.push(b'\t');
    push_integer(line, 1000 * region.gc_count / (region.gc_count + region.at_count));
    line.extend_from_slice(b"\t.");
}
