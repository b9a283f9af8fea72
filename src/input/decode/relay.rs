//! Hands a reader the pieces of its input in order, while idle workers make the next ones.
//!
//! A piece is made in two stages: the first runs for one piece at a time, in order, and the second
//! for any number at once. Helpers are rayon jobs of one piece each, so a worker with older work to
//! do does that first. The reader never waits for a helper that has not started, but makes the
//! piece itself. Who makes a piece has no bearing on what is in it.

use std::{
    collections::BTreeMap,
    sync::{Arc, Condvar, Mutex, MutexGuard},
};

/// More would only wait for the reader.
const MAX_WORKERS: usize = 16;

/// Which stage takes the time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bottleneck {
    FirstStage,
    SecondStage,
}

pub(crate) struct Relay<P> {
    shared: Arc<Shared<P>>,
    bottleneck: Bottleneck,
    /// The most helpers that may be called or at work.
    helpers: usize,
}

type FirstStage<P> = Box<dyn FnMut(&mut P) + Send>;

struct Shared<P> {
    /// With the number of pieces that have been through it.
    first: Mutex<(u64, FirstStage<P>)>,
    second: Box<dyn Fn(&mut P) + Send + Sync>,
    queue: Mutex<Queue<P>>,
    arrived: Condvar,
}

#[derive(Default)]
struct Queue<P> {
    ready: BTreeMap<u64, P>,
    spare: Vec<P>,
    taken: u64,
    /// Helpers that have not started.
    called: usize,
    /// Pieces being made.
    working: usize,
    /// The most pieces that may be ready or being made.
    depth: usize,
}

impl<P> Queue<P> {
    fn room(&self) -> usize {
        self.depth - self.ready.len() - self.working
    }
}

/// The threads of the pool that this is called from.
pub(crate) fn workers() -> usize {
    rayon::current_thread_index().map_or(1, |_| rayon::current_num_threads().min(MAX_WORKERS))
}

impl<P: Default + Send + 'static> Relay<P> {
    /// Makes each piece when it is asked for. The stages may be given a used piece.
    pub fn new(
        bottleneck: Bottleneck,
        first: impl FnMut(&mut P) + Send + 'static,
        second: impl Fn(&mut P) + Send + Sync + 'static,
    ) -> Self {
        let shared = Shared {
            first: Mutex::new((0, Box::new(first) as _)),
            second: Box::new(second),
            queue: Mutex::new(Queue { depth: 1, ..Queue::default() }),
            arrived: Condvar::new(),
        };
        Self { shared: Arc::new(shared), bottleneck, helpers: 0 }
    }

    /// Lets other workers make pieces before they are asked for. Not for a pipe: a helper that
    /// waited for one would hold up whatever its worker had put aside.
    pub fn call_helpers(&mut self) {
        (self.helpers, self.shared.queue().depth) = match (workers(), self.bottleneck) {
            (1, _) => return,
            // One at work and one to follow it, with room to go on while a batch is searched.
            (_, Bottleneck::FirstStage) => (2, 12),
            (workers, Bottleneck::SecondStage) => (4 * workers, 4 * workers),
        };
    }

    /// Exchanges `piece` for the next.
    pub fn next(&mut self, piece: &mut P) {
        let mut queue = self.shared.queue();
        queue.spare.push(std::mem::take(piece));
        loop {
            while queue.called < queue.room().min(self.helpers.saturating_sub(queue.working)) {
                queue.called += 1;
                self.call_helper();
            }
            let is_serial = self.bottleneck == Bottleneck::FirstStage;
            let may_work = queue.room() > 0 && !(is_serial && queue.working > 0);
            // A slow first stage must never rest, so it comes before a piece that is ready.
            let turn = queue.taken;
            if !(is_serial && may_work)
                && let Some(next) = queue.ready.remove(&turn)
            {
                queue.taken += 1;
                *piece = next;
                return;
            }
            queue = match may_work {
                true => self.shared.work(queue),
                false => self.shared.arrived.wait(queue).expect("no stage panicked"),
            };
        }
    }

    fn call_helper(&self) {
        let shared = Arc::downgrade(&self.shared);
        rayon::spawn(move || {
            let Some(shared) = shared.upgrade() else { return };
            let mut queue = shared.queue();
            queue.called -= 1;
            if queue.room() > 0 {
                drop(shared.work(queue));
                shared.arrived.notify_one();
            }
        });
    }
}

impl<P: Default> Shared<P> {
    fn queue(&self) -> MutexGuard<'_, Queue<P>> {
        self.queue.lock().expect("no stage panicked")
    }

    /// Makes one piece, with the queue unlocked meanwhile.
    fn work(&self, mut queue: MutexGuard<Queue<P>>) -> MutexGuard<'_, Queue<P>> {
        queue.working += 1;
        let mut piece = queue.spare.pop().unwrap_or_default();
        drop(queue);
        let turn = {
            let (count, first) = &mut *self.first.lock().expect("no stage panicked");
            first(&mut piece);
            std::mem::replace(count, *count + 1)
        };
        (self.second)(&mut piece);
        let mut queue = self.queue();
        queue.working -= 1;
        queue.ready.insert(turn, piece);
        queue
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

    use super::*;

    #[test]
    fn pieces_come_in_order_and_only_a_few_are_made_ahead() {
        for bottleneck in [Bottleneck::FirstStage, Bottleneck::SecondStage] {
            for (threads, most_ahead) in [(1, 0), (2, 12), (8, 32)] {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                pool.install(|| {
                    let made = Arc::new(AtomicU64::new(0));
                    let counter = Arc::clone(&made);
                    let number = move |piece: &mut u64| *piece = counter.fetch_add(1, SeqCst);
                    let mut relay = Relay::new(bottleneck, number, |piece| *piece *= 3);
                    relay.call_helpers();
                    let mut piece = 0;
                    for turn in 0..3000 {
                        relay.next(&mut piece);
                        assert_eq!(piece, 3 * turn);
                        assert!(made.load(SeqCst) <= turn + 1 + most_ahead);
                    }
                });
            }
        }
    }
}
