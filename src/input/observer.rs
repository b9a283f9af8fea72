//! The warnings and progress that a scan reports as it goes.

use std::sync::Arc;

use super::{Advice, Message};

/// Something that a scan reports as it goes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// This many more bytes of input were read, counted before decompression.
    Read(u64),
    /// Something unusual, which did not stop the scan. Holds no control characters.
    Warning(&'a str),
}

/// The function that receives the events of a scan, and the advice that goes with a warning.
#[derive(Clone)]
pub(crate) struct Observer(pub Arc<Observe>);

type Observe = dyn Fn(Event, Option<&Advice>) + Send + Sync;

impl Default for Observer {
    /// Discards every event.
    fn default() -> Self {
        Self(Arc::new(|_, _| {}))
    }
}

impl Observer {
    pub fn warn(&self, message: impl Into<Message>) {
        let Message { text, advice } = message.into();
        self.0(Event::Warning(&text), advice.as_deref());
    }

    pub fn read(&self, bytes: usize) {
        self.0(Event::Read(bytes as u64), None);
    }
}
