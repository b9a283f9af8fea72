//! Checks the time and memory that an algorithm from Burton's paper will need, before it starts.
//!
//! The default search needs no such check, because it first discards most of the record.

use super::memory;
use crate::{
    density::{Algorithm, Scoring, Walk},
    input::{ErrorKind, Observer, ScanError},
    sequence::Batch,
};

/// The user is warned if a quadratic algorithm may take this many steps, which is about a second.
const MANY_STEPS: u128 = 1_000_000_000;

pub(super) struct CostCheck<'a> {
    algorithm: Algorithm,
    scoring: &'a Scoring,
    observer: &'a Observer,
    /// How many bytes of memory the process may use.
    memory: usize,
    warned: bool,
}

impl<'a> CostCheck<'a> {
    pub fn new(algorithm: Algorithm, scoring: &'a Scoring, observer: &'a Observer) -> Self {
        Self { algorithm, scoring, observer, memory: memory::memory_limit(), warned: false }
    }

    /// Whether there is enough memory to search the records of `batch` at the same time. Fails if
    /// there is not enough even for one of them.
    pub fn allows_parallel(&mut self, batch: &Batch, max_gap: u64) -> Result<bool, ScanError> {
        let Self { algorithm, scoring, observer, memory, .. } = *self;
        let mut total = 0;
        for contig in batch.iter() {
            let name = contig.name;
            let mut needed = 0;
            let refuse = |cause: String| ScanError::new(format!("record '{name}': {cause}"));
            for segment in contig.segments(max_gap) {
                let len = segment.len();
                algorithm.check_length(len).map_err(|error| refuse(error.to_string()))?;
                needed = needed
                    .max(algorithm.max_memory_bytes(Walk { bits: batch.bits(), scoring }, segment));
                if needed > memory {
                    let needed = needed as f64 / 1e9;
                    let memory = memory as f64 / 1e9;
                    return Err(refuse(format!(
                        "{algorithm} may need {needed:.1} GB of memory for {len} bits, \
                         and this process may use {memory:.1} GB; use auto"
                    ))
                    .with_kind(ErrorKind::OutOfResources));
                }
                let steps = algorithm.quadratic_steps(scoring, len);
                if steps >= MANY_STEPS && !std::mem::replace(&mut self.warned, true) {
                    observer.warn(format!(
                        "record '{name}': {algorithm} can take quadratic time, up to {:.0e} steps \
                         for {len} bits; auto gives the same answer in linear time",
                        steps as f64
                    ));
                }
            }
            total += needed;
        }
        Ok(total <= memory / 2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Threshold;

    #[test]
    fn records_run_together_then_alone_then_not_at_all() {
        let mut batch = Batch::default();
        for name in ["first", "second"] {
            batch.packed.push_bytes(&[0x5a; 1000]);
            batch.close(name);
        }
        let threshold = Threshold::Exactly("1/2".parse().unwrap());
        let scoring = Scoring::new(threshold);
        let observer = Observer::default();
        let with = |memory| {
            CostCheck { memory, ..CostCheck::new(Algorithm::DistSort, &scoring, &observer) }
                .allows_parallel(&batch, 0)
        };
        assert!(with(1_000_000).unwrap());
        assert!(!with(200_000).unwrap());
        let message = with(100_000).unwrap_err().to_string();
        assert!(message.starts_with("record 'first': dist-sort may need"), "{message}");
    }
}
