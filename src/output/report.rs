//! The HTML report.

use std::io;

use askama::Template;
use gcsweep::Record;

use super::{Parameters, statistics::Statistics};

#[derive(Template)]
#[template(
    ext = "html",
    source = "<!doctype html><meta charset=utf-8><title>gcsweep</title>\
              <p><code>{{ command }}</code><p>{{ totals.regions }} regions in {{ totals.length }} bases"
)]
pub struct Report {
    command: String,
    totals: Statistics,
}

impl Report {
    pub fn new(parameters: &Parameters) -> Self {
        Self { command: parameters.command_line.join(" "), totals: Statistics::default() }
    }

    pub fn add(&mut self, record: &Record) {
        self.totals.add(&Statistics::of(record));
    }

    pub fn render(self) -> io::Result<Vec<u8>> {
        Template::render(&self).map(String::into_bytes).map_err(io::Error::other)
    }
}
