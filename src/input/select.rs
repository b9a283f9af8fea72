//! Decides which parts of which records are scanned or measured, and fetches them.
//!
//! Loci (`--region`) and files of intervals (`--bed`, `--exclude`, `--gff`) are handled by the same
//! code. A `Selection` matches them to each record as it is read, and makes a `RecordPlan`, which
//! lists the parts of the record that are wanted. A `PartQueue` then cuts those parts out of the
//! record, or has them fetched from a 2bit file or through a FASTA index, and adds them to a batch.

pub(super) mod gene_matcher;
pub(super) mod genes;
pub(super) mod indexed;
pub(crate) mod intervals;
pub(super) mod locus;
pub(super) mod matcher;
pub(super) mod part_queue;
pub(super) mod seen_names;
pub(super) mod selection;
