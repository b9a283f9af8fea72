//! A rayon pool whose threads never outlive it.

use std::thread::{self, JoinHandle};

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

pub(crate) struct JoiningPool {
    /// Dropping this tells the threads to stop, so it is declared before the field that waits.
    pub rayon: ThreadPool,
    _threads: JoinOnDrop,
}

struct JoinOnDrop(Vec<JoinHandle<()>>);

impl JoiningPool {
    pub fn new(thread_count: usize) -> Result<Self, ThreadPoolBuildError> {
        let mut threads = JoinOnDrop(Vec::new());
        let builder = ThreadPoolBuilder::new().num_threads(thread_count).spawn_handler(|worker| {
            thread::Builder::new().spawn(|| worker.run()).map(|handle| threads.0.push(handle))
        });
        Ok(Self { rayon: builder.build()?, _threads: threads })
    }
}

impl Drop for JoinOnDrop {
    fn drop(&mut self) {
        self.0.drain(..).for_each(|thread| _ = thread.join());
    }
}
