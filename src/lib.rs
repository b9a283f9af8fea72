//! Finds GC-rich and AT-rich regions exactly, with no window size to choose.
//!
//! G and C are ones, A and T are zeros, and the *density* of a region is its share of ones. A
//! [`Threshold`] asks for a density of at least, at most or exactly some [`Ratio`]. All comparisons
//! are in integers. Ranges are 0-based and half-open, and a tie goes to the leftmost.
//!
//! The searches work on any [`Bits`]:
//!
//! ```
//! use gcsweep::{Bits, Threshold};
//!
//! let bits: Bits = "010110101100".chars().map(|digit| digit == '1').collect();
//! //                   ^^^^^^^ five ones in seven bits
//! assert_eq!(gcsweep::longest(&bits, Threshold::AtLeast("0.7".parse()?)), Some(3..10));
//! # Ok::<(), gcsweep::RatioError>(())
//! ```
//!
//! | Question | On bits | On files |
//! |---|---|---|
//! | Which region that meets a threshold is longest? | [`longest`], [`Algorithm::longest`] | [`Search::longest`] |
//! | Where are all such regions? | [`regions`] | [`Search::regions`] |
//! | Where is the rich part, without its flanks? | [`cores`] | [`Search::cores`] |
//! | Which region of a given length is richest? | [`densest`] | [`Search::densest`] |
//! | Which parts are rich or poor, with no threshold given? | | [`Search::domains`] |
//! | What is the density of each window? | [`Bits::count_ones`] | [`Search::windows`], [`Search::windows_of`], [`Search::windows_with`] |
//! | Which regions lie in a range of density? | | [`Search::longest_between`], [`Search::regions_between`] |
//! | What is the GC of each record, or of given intervals or genes? | | [`Search::measure`], [`Search::measure_intervals`], [`Search::measure_with`] |
//! | Where are the CpG islands? | | [`Search::islands`] |
//! | What would seqtk, or GIAB's recipe, give? | | [`Search::seqtk_gc`], [`Search::strata`] |
//!
//! A [`Scan`] runs a [`Search`] over sequence files or bitstreams, in parallel. It can also give
//! the genes of each region ([`Scan::genes`]) and its sequence ([`Scan::keep_sequence`]).
//!
//! The default feature, `cli`, holds only the command line. A library user can turn it off.
//!
//! The algorithms are from B. A. Burton, "Searching a bitstream in linear time for the longest
//! substring of any given density" (2010).

// What only the command line calls is found to be unused, if it is, by the default build.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(not(target_pointer_width = "64"))]
compile_error!("gcsweep needs a 64-bit target: a record can hold more than 2^32 bases");

// Lets the unit tests share source files with the integration tests.
#[cfg(test)]
extern crate self as gcsweep;

mod annotation;
#[cfg(feature = "cli")]
mod cli;
mod density;
mod input;
#[cfg(feature = "cli")]
mod output;
mod parallel;
mod scan;
mod sequence;

pub use annotation::{BedOptions, GffOptions, GroupBy};
/// The body of the binary, and no part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::command_line;
pub use density::{
    Algorithm, Bits, Extreme, Ratio, RatioError, SearchError, Threshold, cores, densest, longest,
    regions,
};
pub use input::{
    Annotation, ErrorKind, Event, Input, InputFormat, Intervals, Locus, LocusError, ScanError,
};
pub use scan::{
    AssemblyUnit, Background, DomainOptions, GeneOptions, MeasureOptions, Metric, Record, Scan,
    Search, StrataMethod, WindowOptions,
};
pub use sequence::{DnaError, DomainClass, Gene, Region};
