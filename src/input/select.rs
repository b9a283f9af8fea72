//! Which parts of which records are scanned.

pub(super) mod indexed;
pub(super) mod locus;
pub(super) mod selection;
