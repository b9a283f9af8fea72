//! Density searches on bits.

#[cfg(test)]
extern crate self as gcsweep;

mod density;

pub use density::*;
