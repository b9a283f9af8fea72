//! Joins what workers make in the order of their tasks, and holds back any that runs too far ahead.
//!
//! Tasks are numbered and claimed in order, and each may hand in any number of steps. Whichever
//! worker finds steps whose turn has come runs them, with the lock released.
//!
//! Invariant: the worker on the first unfinished task waits only while its own steps are being
//! run. So some worker always moves.

use std::{
    collections::VecDeque,
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
};

/// The part of some work that has to be done in order.
pub(crate) struct Step<'a, E> {
    /// About the bytes that it holds while it waits.
    pub weight: usize,
    pub run: Box<dyn FnOnce() -> Result<(), E> + Send + 'a>,
}

impl<'a, E> Step<'a, E> {
    pub fn new(weight: usize, run: impl FnOnce() -> Result<(), E> + Send + 'a) -> Self {
        Self { weight, run: Box::new(run) }
    }
}

pub(super) struct Order<'a, E> {
    state: Mutex<State<'a, E>>,
    moved: Condvar,
    limit: usize,
}

struct State<'a, E> {
    /// The first task that has not been joined whole.
    head: usize,
    /// From that task on: the steps that wait, and whether the last is among them.
    tasks: VecDeque<(VecDeque<Step<'a, E>>, bool)>,
    weight: usize,
    is_joining: bool,
    sleepers: usize,
    is_stopped: bool,
    error: Option<E>,
}

impl<'a, E> State<'a, E> {
    fn next_step(&mut self) -> Option<Step<'a, E>> {
        while !self.is_stopped {
            let (steps, is_whole) = self.tasks.front_mut()?;
            if !steps.is_empty() || !*is_whole {
                return steps.pop_front();
            }
            self.tasks.pop_front();
            self.head += 1;
        }
        None
    }

    fn has_waiting_steps(&self, task: usize) -> bool {
        let queue = task.checked_sub(self.head).and_then(|index| self.tasks.get(index));
        queue.is_some_and(|(steps, _)| !steps.is_empty())
    }
}

impl<'a, E> Order<'a, E> {
    /// Workers wait while the steps that wait weigh more than `limit`.
    pub fn new(limit: usize) -> Self {
        let state = State {
            head: 0,
            tasks: VecDeque::new(),
            weight: 0,
            is_joining: false,
            sleepers: 0,
            is_stopped: false,
            error: None,
        };
        Self { state: state.into(), moved: Condvar::new(), limit }
    }

    fn lock(&self) -> MutexGuard<'_, State<'a, E>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_stopped(&self) -> bool {
        self.lock().is_stopped
    }

    /// Drops all later steps, and wakes every worker. The first error is kept.
    pub fn stop(&self, error: Option<E>) {
        let mut state = self.lock();
        (state.is_stopped, state.error) = (true, state.error.take().or(error));
        self.moved.notify_all();
    }

    pub fn hand_in(&self, task: usize, step: Step<'a, E>, is_last: bool) {
        let mut state = self.lock();
        let index = task - state.head;
        if state.tasks.len() <= index {
            state.tasks.resize_with(index + 1, Default::default);
        }
        state.weight += step.weight;
        state.tasks[index].0.push_back(step);
        state.tasks[index].1 = is_last;

        if !std::mem::replace(&mut state.is_joining, true) {
            while let Some(Step { weight, run }) = state.next_step() {
                drop(state);
                if let Err(error) = run() {
                    self.stop(Some(error));
                }
                state = self.lock();
                state.weight -= weight;
                if state.sleepers > 0 {
                    self.moved.notify_all();
                }
            }
            state.is_joining = false;
        }
        while state.weight > self.limit && state.has_waiting_steps(task) && !state.is_stopped {
            state.sleepers += 1;
            state = self.moved.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.sleepers -= 1;
        }
    }

    pub fn finish(self) -> Result<(), E> {
        self.lock().error.take().map_or(Ok(()), Err)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use rand::Rng;

    use super::*;
    use crate::density::tests::generate::{for_seeds, pick};

    #[test]
    fn steps_run_in_order_up_to_the_first_error_and_few_wait() {
        for_seeds(150, |rng| {
            let lengths: Vec<usize> = (0..40).map(|_| pick(rng, &[1, 1, 2, 30])).collect();
            let all =
                lengths.iter().enumerate().flat_map(|(task, &n)| (0..n).map(move |i| (task, i)));
            let mut expected: Vec<_> = all.collect();
            let failing = rng.random_bool(0.3).then(|| pick(rng, &expected));
            expected.retain(|&step| failing.is_none_or(|failing| step <= failing));

            let (workers, limit) = (pick(rng, &[1, 2, 8]), pick(rng, &[0, 5]));
            let (ran, claimed) = (Mutex::new(Vec::new()), AtomicUsize::new(0));
            let order = Order::new(limit);
            let work = || {
                while let task @ ..40 = claimed.fetch_add(1, SeqCst) {
                    for index in 0..lengths[task] {
                        let (ran, id) = (&ran, (task, index));
                        let step = Step::new(1, move || {
                            ran.lock().unwrap().push(id);
                            if failing == Some(id) { Err(id) } else { Ok(()) }
                        });
                        if order.is_stopped() {
                            return;
                        }
                        order.hand_in(task, step, index + 1 == lengths[task]);
                        assert!(order.lock().weight <= limit + 2 * workers);
                    }
                }
            };
            std::thread::scope(|scope| (0..workers).for_each(|_| _ = scope.spawn(work)));
            assert_eq!(order.finish().err(), failing);
            assert_eq!(*ran.lock().unwrap(), expected);
        });
    }
}
