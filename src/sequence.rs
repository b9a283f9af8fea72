//! Letters to bits, and bit positions back to coordinates.
//!
//! Each counted base is one bit: 1 for G or C, 0 for A or T. An ambiguous base has a coordinate
//! and no bit. So a bit position (`usize`) and a [`Coordinate`] (`u64`) differ by the ambiguous
//! bases before them, and only a [`Cursor`] turns one into the other.

pub(crate) mod base;
mod batch;
mod contig;
mod cursor;
mod edge;
mod excerpt;
mod feature;
mod gaps;
mod pack;
mod region;
mod two_bit;

pub(crate) use base::{Alphabet, Letters};
pub(crate) use batch::{Batch, Packed};
pub(crate) use contig::Contig;
pub(crate) use cursor::Cursor;
pub(crate) use edge::{Counts, Edge};
pub(crate) use excerpt::join_overlaps;
pub(crate) use feature::Feature;
pub(crate) use pack::{Packer, Taken};
pub(crate) use region::Detail;
pub use region::Region;

/// A place in a record, counted in bases of any kind from 0.
pub(crate) type Coordinate = u64;
