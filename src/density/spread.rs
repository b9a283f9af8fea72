//! How a search hands out work that does not depend on other work.

use super::Span;

/// Runs independent jobs. The searches make the jobs; their caller decides where they run.
pub(crate) trait Spread: Copy + Sync {
    /// The result of `job` for each index under `count`, in order.
    fn map<T: Send>(self, count: usize, job: impl Fn(usize) -> T + Sync + Send) -> Vec<T>;

    /// The result of `job` for each piece of `span`, in order. All but the last are `size` long.
    fn pieces<T: Send>(
        self,
        span: Span,
        size: usize,
        job: impl Fn(Span) -> T + Sync + Send,
    ) -> Vec<T> {
        self.map(span.len().div_ceil(size), |index| {
            let start = span.start + index * size;
            job(start..span.end.min(start + size))
        })
    }
}

/// Runs jobs one after another.
#[derive(Clone, Copy)]
pub(crate) struct Serial;

impl Spread for Serial {
    fn map<T: Send>(self, count: usize, job: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
        (0..count).map(job).collect()
    }
}
