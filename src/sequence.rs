//! Packs sequence letters into bits, and turns bit positions back into coordinates.
//!
//! A *counted* base becomes one bit: 1 for G or C, and 0 for A or T. An *ambiguous* base, such as
//! N, has a coordinate but no bit, and a run of them is a *gap*. For example, `GANNC` is stored as
//! the bits `101` and the gap 2..4. So a bit position (`usize`) and a [`Coordinate`] (`u64`) differ
//! by the number of ambiguous bases before them, and only a [`CoordinateCursor`] converts between
//! the two.
//!
//! A *plane* is a sequence with one bit for each counted base. Every record has the GC plane.
//! Searches that must distinguish C from G also get a guanine plane.

pub(crate) mod base;
mod batch;
mod contig;
mod counts;
mod cursor;
mod dna;
mod domain_class;
mod feature;
mod gaps;
mod genes;
mod letters;
mod pack;
mod parts;
mod ranges;
mod region;
mod running_counts;
mod two_bit;

pub(crate) use base::{Alphabet, LetterRules};
pub(crate) use batch::{Batch, PackedBases};
pub(crate) use contig::Contig;
pub(crate) use counts::BaseCounts;
pub(crate) use cursor::CoordinateCursor;
pub use dna::DnaError;
pub use domain_class::DomainClass;
pub(crate) use feature::BaseFeature;
pub use genes::Gene;
pub(crate) use genes::{GenePiece, GeneTable, RecordGenes, Strand};
pub(crate) use letters::Letters;
pub(crate) use pack::{ConsumedText, Packer};
pub(crate) use ranges::{join_overlaps, merge_blocks, split_at_origin};
pub use region::Region;
pub(crate) use region::{Detail, MeasuredInterval};
pub(crate) use running_counts::{RunningCounts, RunningOnes};

/// A 0-based place in a record. It counts every base, including the ambiguous ones.
pub(crate) type Coordinate = u64;
