//! How the inputs of a scan are read, and which parts of them are wanted.

use super::{Annotation, InputFormat, Intervals, Locus, NewAnnotationParser, Observer};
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
    /// Whether each input is read as if by a scan of its own. Loci and intervals then apply to
    /// every input, and not only to the first record of their name.
    pub separates_inputs: bool,
    pub circles: CircularRecords,
    /// Set if each record is given its genes.
    pub genes: Option<GeneSettings>,
    pub observer: Observer,
}

impl ReadSettings {
    /// Whether each input must hold its own genes.
    pub fn needs_own_genes(&self) -> bool {
        matches!(self.genes, Some(GeneSettings { source: GeneSource::Embedded(_), .. }))
    }
}

/// Which records the user says are circles.
#[derive(Clone, Debug, Default)]
pub(crate) struct CircularRecords {
    pub all: bool,
    pub named: Vec<String>,
}

impl CircularRecords {
    pub fn any(&self) -> bool {
        self.all || !self.named.is_empty()
    }
}

#[derive(Clone)]
pub(crate) struct GeneSettings {
    pub source: GeneSource,
    /// Whether a gene that runs past the end of its record is cut there, and not refused.
    pub clips: bool,
    /// Whether it is an error if the inputs should hold their own genes and have none.
    pub are_required: bool,
}

#[derive(Clone)]
pub(crate) enum GeneSource {
    /// Each input holds its own genes, which a parser from this function reads.
    Embedded(NewAnnotationParser),
    Separate(Annotation),
}
