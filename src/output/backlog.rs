//! Work that any thread may do, with results that come out in order.
//!
//! A job takes a numbered slot when it starts. Whoever fills the first slot passes on the results
//! that are ready, while the others go on to further jobs. So the oldest job is always being worked
//! on or passed on, and a caller that waits for a free slot waits only for that.

use std::{
    collections::VecDeque,
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
};

/// The most jobs that may have been started and not yet taken.
const SLOTS: usize = 256;

/// Jobs that any worker may do, and whose results are taken in the order they were pushed.
pub(super) struct Backlog<J, R> {
    state: Mutex<State<J, R>>,
    slot_freed: Condvar,
}

struct State<J, R> {
    jobs: VecDeque<J>,
    slots: VecDeque<Option<R>>,
    /// The number of the job in the first slot.
    first: usize,
    is_taking: bool,
    has_failed: bool,
}

impl<J, R> Backlog<J, R> {
    pub fn new() -> Self {
        let (jobs, slots) = (VecDeque::new(), VecDeque::new());
        let state = State { jobs, slots, first: 0, is_taking: false, has_failed: false };
        Self { state: Mutex::new(state), slot_freed: Condvar::new() }
    }

    pub fn push(&self, job: J) {
        let mut state = self.lock();
        if !state.has_failed {
            state.jobs.push_back(job);
        }
    }

    /// Does waiting jobs until there are none, with no lock held during `work` or `take`. Results
    /// go to the `take` of any caller, in order and one at a time. When every caller has returned,
    /// every result has been taken.
    ///
    /// An error or a panic goes to the one caller that met it, and ends the backlog: all other and
    /// later calls drop their jobs and return `Ok`. Neither closure may wait for rayon, which could
    /// run another call of this one beneath it.
    pub fn work<E>(
        &self,
        mut work: impl FnMut(J) -> R,
        mut take: impl FnMut(R) -> Result<(), E>,
    ) -> Result<(), E> {
        let failure = FailOnDrop(self);
        while let Some((number, job)) = self.start() {
            let result = work(job);
            let mut state = self.lock();
            let slot = number - state.first;
            state.slots[slot] = Some(result);
            while let Some(result) = state.take_first() {
                if state.slots.len() == SLOTS - 1 {
                    self.slot_freed.notify_all();
                }
                drop(state);
                take(result)?;
                state = self.lock();
                state.is_taking = false;
            }
        }
        std::mem::forget(failure);
        Ok(())
    }

    /// The next job and its number, once it has a slot.
    fn start(&self) -> Option<(usize, J)> {
        let is_full =
            |state: &mut State<J, R>| state.slots.len() == SLOTS && !state.jobs.is_empty();
        let state = self.slot_freed.wait_while(self.lock(), is_full);
        let mut state = state.unwrap_or_else(PoisonError::into_inner);
        let job = state.jobs.pop_front()?;
        state.slots.push_back(None);
        Some((state.first + state.slots.len() - 1, job))
    }

    fn lock(&self) -> MutexGuard<'_, State<J, R>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<J, R> State<J, R> {
    /// The oldest result, if it is ready and the one before it has been taken.
    fn take_first(&mut self) -> Option<R> {
        if self.is_taking || self.has_failed {
            return None;
        }
        let result = self.slots.front_mut()?.take()?;
        self.slots.pop_front();
        (self.first, self.is_taking) = (self.first + 1, true);
        Some(result)
    }
}

/// Releases the other callers when one leaves by an error or a panic.
struct FailOnDrop<'a, J, R>(&'a Backlog<J, R>);

impl<J, R> Drop for FailOnDrop<'_, J, R> {
    fn drop(&mut self) {
        let mut state = self.0.lock();
        state.has_failed = true;
        state.jobs.clear();
        self.0.slot_freed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use std::{
        sync::atomic::{AtomicUsize, Ordering::SeqCst},
        thread,
    };

    use super::*;

    /// Four callers share 5,000 jobs. The first job lasts until every slot is in use, and then
    /// gives what `first` gives. Returns how each caller ended, and the results that were taken.
    fn stall(first: fn() -> Result<usize, ()>) -> (Vec<Option<bool>>, Vec<usize>) {
        let (backlog, started, taken) = (Backlog::new(), AtomicUsize::new(0), Mutex::new(vec![]));
        (0..5000).for_each(|job| backlog.push(job));
        let work = |job| {
            let ahead = started.fetch_add(1, SeqCst).saturating_sub(taken.lock().unwrap().len());
            assert!(ahead <= SLOTS);
            while job == 0 && started.load(SeqCst) < SLOTS {
                thread::yield_now();
            }
            if job == 0 { first() } else { Ok(job) }
        };
        let take = |result: Result<_, _>| result.map(|job| taken.lock().unwrap().push(job));
        let mut ends: Vec<_> = thread::scope(|scope| {
            let callers = [(); 4].map(|()| scope.spawn(|| backlog.work(work, take).is_ok()));
            callers.map(|caller| caller.join().ok()).into()
        });
        ends.sort();
        (ends, taken.into_inner().unwrap())
    }

    #[test]
    fn results_wait_for_a_slow_job_in_bounded_number() {
        assert_eq!(stall(|| Ok(0)), (vec![Some(true); 4], (0..5000).collect()));
    }

    #[test]
    fn an_error_or_a_panic_reaches_one_caller_and_releases_the_rest() {
        let others = [Some(true); 3];
        assert_eq!(stall(|| Err(())), ([&[Some(false)], &others[..]].concat(), vec![]));
        assert_eq!(stall(|| panic!("in a job")), ([&[None], &others[..]].concat(), vec![]));
    }

    #[test]
    fn jobs_may_be_pushed_while_others_work() {
        let (backlog, next, taken) = (Backlog::new(), Mutex::new(0..20_000), Mutex::new(vec![]));
        let push = || next.lock().unwrap().next().map(|job| backlog.push(job));
        let take = |job| taken.try_lock().map(|mut taken| taken.push(job)).map_err(drop);
        thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| {
                    while push().is_some() {
                        backlog.work(|job| job, take).unwrap();
                    }
                });
            }
        });
        assert!(taken.into_inner().unwrap().into_iter().eq(0..20_000));
    }
}
