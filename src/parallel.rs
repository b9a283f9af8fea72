//! Runs jobs on several threads and keeps their results in order.
//!
//! [`OrderedQueue`] is the only code in the crate that restores order. The other two types decide
//! which thread runs a job, and leave the order to it:
//!
//! | Type | Use it when |
//! |---|---|
//! | [`OrderedQueue`] | The caller shares out the jobs itself, as the scan does with records. |
//! | [`WorkQueue`] | Jobs arise one by one, and any thread may run them: compressing output. |
//! | [`Prefetcher`] | Idle threads prepare the results for one reader: decompressing input. |
//!
//! This module knows nothing of sequences, and every layer may use it.

mod ordered;
mod pool;
mod prefetch;
mod work_queue;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use ordered::{OrderedQueue, Slot};
pub(crate) use pool::JoiningPool;
pub(crate) use prefetch::{Bottleneck, Prefetcher, reading_threads};
pub(crate) use work_queue::WorkQueue;

/// Locks `mutex` even if a thread panicked while holding it. That panic is already on its way to
/// the caller, and a second one would only hide it.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
