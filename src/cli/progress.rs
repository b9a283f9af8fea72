//! A progress bar, shown on a terminal once a run has lasted long enough to need one.

use std::{
    io::{self, IsTerminal},
    thread,
    time::Duration,
};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::warn;

/// How long a run lasts before the bar appears.
const DELAY: Duration = Duration::from_millis(500);

pub struct Progress {
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(total_bytes: Option<u64>, quiet: bool) -> Self {
        let template = match total_bytes {
            Some(_) => {
                "{spinner} {elapsed} {wide_bar} {decimal_bytes} of {decimal_total_bytes} read"
            }
            None => "{spinner} {elapsed} {decimal_bytes} read",
        };
        let bar = (!quiet && io::stderr().is_terminal()).then(|| {
            let style = ProgressStyle::with_template(template).expect("the templates are valid");
            ProgressBar::with_draw_target(total_bytes, ProgressDrawTarget::hidden())
                .with_style(style)
        });
        // A thread redraws the bar on a timer. Redrawing only when bytes are read would freeze the
        // bar during a slow search.
        if let Some(bar) = bar.clone() {
            _ = thread::Builder::new().spawn(move || {
                thread::sleep(DELAY);
                bar.set_draw_target(ProgressDrawTarget::stderr());
                while !bar.is_finished() {
                    bar.tick();
                    thread::sleep(DELAY / 4);
                }
            });
        }
        Self { bar }
    }

    pub fn advance(&self, bytes: u64) {
        self.bar.iter().for_each(|bar| bar.inc(bytes));
    }

    pub fn warn(&self, warning: &str) {
        match &self.bar {
            Some(bar) => bar.suspend(|| warn(warning)),
            None => warn(warning),
        }
    }

    /// Clears the bar, which is not drawn again.
    pub fn stop(&self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
