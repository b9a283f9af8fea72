//! The searches that `auto` and the commands run: pruning first, then what suits the rest.

pub(super) mod by_residue;
pub(super) mod cores;
pub(super) mod cuts;
pub(super) mod densest;
pub(super) mod greedy;
pub(super) mod longest;
pub(super) mod outline;
pub(super) mod prune;
pub(super) mod regions;
