//! Which parts of which records are scanned.

pub(super) mod cutter;
pub(super) mod indexed;
pub(super) mod intervals;
pub(super) mod ledger;
pub(super) mod locus;
pub(super) mod seen;
pub(super) mod selection;
