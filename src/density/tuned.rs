//! The searches that `auto` and the commands run: pruning first, then what suits the rest.

mod by_level;
pub(super) mod by_residue;
pub(super) mod cores;
pub(super) mod cuts;
pub(super) mod densest;
mod extremes;
pub(super) mod greedy;
pub(super) mod longest;
pub(super) mod outline;
pub(super) mod prune;
pub(super) mod regions;
pub(super) mod words;
