//! Checks the cost of an algorithm that runs with no pruning, before it starts.

use super::{Scan, memory};
use crate::{density::Walk, input::ScanError, sequence::Batch};

/// A quadratic algorithm is announced from this many steps, about a second's work.
const MANY_STEPS: u128 = 1_000_000_000;

pub(super) struct Budget<'a> {
    scan: &'a Scan,
    /// Bytes; looked up when first needed.
    memory: Option<usize>,
    warned: bool,
}

impl<'a> Budget<'a> {
    pub fn new(scan: &'a Scan) -> Self {
        Self { scan, memory: None, warned: false }
    }

    /// Whether the records of `batch` fit in memory side by side. Fails if one alone does not.
    pub fn allows_parallel(&mut self, batch: &Batch) -> Result<bool, ScanError> {
        let Some((algorithm, slope)) = self.scan.search.0.unpruned() else { return Ok(true) };
        let memory = *self.memory.get_or_insert_with(memory::limit);
        let mut total = 0;
        for contig in batch.iter() {
            let (name, mut needed) = (contig.name, 0);
            let refuse = |cause: String| ScanError::new(format!("record '{name}': {cause}"));
            for segment in contig.segments(self.scan.max_gap) {
                let len = segment.len();
                algorithm.check_length(len).map_err(|error| refuse(error.to_string()))?;
                needed = needed.max(algorithm.memory(Walk { bits: batch.bits(), slope }, segment));
                if needed > memory {
                    let (needed, memory) = (needed as f64 / 1e9, memory as f64 / 1e9);
                    return Err(refuse(format!(
                        "{algorithm} may need {needed:.1} GB of memory for {len} bits, \
                         and this process may use {memory:.1} GB; use auto"
                    )));
                }
                let steps = algorithm.quadratic_steps(slope, len);
                if steps >= MANY_STEPS && !std::mem::replace(&mut self.warned, true) {
                    self.scan.settings.observer.warn(format!(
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
    use crate::{Algorithm, Search, Threshold};

    #[test]
    fn records_run_together_then_alone_then_not_at_all() {
        let mut batch = Batch::default();
        for name in ["first", "second"] {
            batch.open.push_bytes(&[0x5a; 1000]);
            batch.close(name);
        }
        let threshold = Threshold::Exactly("1/2".parse().unwrap());
        let scan = Scan::new(Search::longest_by(Algorithm::DistSort, threshold, 1).unwrap());
        let with =
            |memory| Budget { memory: Some(memory), ..Budget::new(&scan) }.allows_parallel(&batch);
        assert!(with(1_000_000).unwrap());
        assert!(!with(200_000).unwrap());
        let message = with(100_000).unwrap_err().to_string();
        assert!(message.starts_with("record 'first': dist-sort may need"), "{message}");
    }
}
