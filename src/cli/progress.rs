//! A progress bar, shown on a terminal once a run has lasted long enough to need one.

use std::{
    io::{self, IsTerminal},
    sync::Once,
    time::Duration,
};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::say;

const DELAY: Duration = Duration::from_millis(500);

pub struct Progress {
    bar: Option<ProgressBar>,
    shown: Once,
}

impl Progress {
    pub fn new(total_bytes: Option<u64>, quiet: bool) -> Self {
        let template = match total_bytes {
            Some(_) => "{wide_bar} {decimal_bytes}/{decimal_total_bytes}, {eta} left",
            None => "{spinner} {decimal_bytes} read, {decimal_bytes_per_sec}",
        };
        let bar = (!quiet && io::stderr().is_terminal()).then(|| {
            let style = ProgressStyle::with_template(template).expect("the templates are valid");
            ProgressBar::with_draw_target(total_bytes, ProgressDrawTarget::hidden())
                .with_style(style)
        });
        Self { bar, shown: Once::new() }
    }

    pub fn advance(&self, bytes: u64) {
        let Some(bar) = self.bar.as_ref().filter(|bar| !bar.is_finished()) else { return };
        if bar.elapsed() > DELAY {
            self.shown.call_once(|| bar.set_draw_target(ProgressDrawTarget::stderr()));
        }
        bar.inc(bytes);
    }

    pub fn warn(&self, warning: &str) {
        let warn = || say(format_args!("warning: {warning}"));
        match &self.bar {
            Some(bar) => bar.suspend(warn),
            None => warn(),
        }
    }

    /// Clears the bar for good.
    pub fn stop(&self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
