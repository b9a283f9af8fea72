//! How the inputs of a scan are read, and which parts of them are wanted.

use super::{InputFormat, Intervals, Locus, Observer};
use crate::sequence::Alphabet;

#[derive(Clone, Default)]
pub(crate) struct ReadSettings {
    pub format: InputFormat,
    pub alphabet: Alphabet,
    /// Only these loci and the intervals of `within` are scanned. With neither, everything is.
    pub loci: Vec<Locus>,
    pub within: Option<Intervals>,
    /// The bases in these intervals become ambiguous.
    pub exclude: Option<Intervals>,
    /// The intervals that the search measures. A batch says which of its records they lie on.
    pub measured: Option<Intervals>,
    /// Whether the bases outside `measured` may be skipped, where an input allows seeking.
    pub skip_unmeasured: bool,
    /// Whether intervals on a record that no input has cause a warning, and not an error.
    pub ignore_missing: bool,
    /// Whether the output says which input each record is from. If so, records in different inputs
    /// may share a name without a warning.
    pub tells_inputs_apart: bool,
    pub observer: Observer,
}
