//! The algorithms of Burton's paper, as it gives them.

pub(super) mod brute_force;
pub(super) mod dist_map;
pub(super) mod dist_matrix;
pub(super) mod dist_sort;
pub(super) mod position_sweep;
pub(super) mod skip_mismatch;
