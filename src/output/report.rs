//! The HTML report, which is one page that loads nothing from elsewhere.
//!
//! The page is a list of panels. Each reduces the rows to a bounded amount of data as they arrive,
//! so neither memory nor the page grows with the input.

mod chart;
mod class_chart;
mod command;
mod histogram;
mod panels;

use askama::Template;

use super::{
    RunInfo, RunTotals,
    drawing::{colour, label::ShortName},
    statistics::Statistics,
};
use crate::scan::RecordSection;
use crate::sequence::{Batch, DomainClass, Region};
use panels::{Link, PANELS, Panel, RowSource};

pub struct Report<'a> {
    run: &'a RunInfo,
    /// The name to show for the input, if the user chose one in place of the file names.
    input_name: Option<String>,
    panels: Vec<Box<dyn Panel + 'a>>,
    finished_records: usize,
}

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "page.html")]
struct Page<'a> {
    run: &'a RunInfo,
    input_name: String,
    links: Vec<Link>,
    panels: Vec<String>,
}

impl<'a> Report<'a> {
    pub fn new(run: &'a RunInfo, input_name: Option<String>) -> Self {
        let panels = PANELS.iter().filter_map(|open| open(run)).collect();
        Self { run, input_name, panels, finished_records: 0 }
    }

    pub fn add_batch(&mut self, batch: &Batch) {
        self.panels.iter_mut().for_each(|panel| panel.add_batch(batch));
    }

    /// Adds rows of the current record. If the run has a row for each file, the page shows those in
    /// their place, and gets them from the totals.
    pub fn add_rows(&mut self, section: &RecordSection, rows: &[Region]) {
        if self.run.description.layout.per_file.is_none() {
            self.add_rows_of(RowSource::Record { section, index: self.finished_records }, rows);
        }
    }

    fn add_rows_of(&mut self, source: RowSource, rows: &[Region]) {
        for rows in rows.split(|row| row.counted_bases() == 0).filter(|rows| !rows.is_empty()) {
            self.panels.iter_mut().for_each(|panel| panel.add_rows(source, rows));
        }
    }

    pub fn end_record(&mut self, section: &RecordSection, statistics: &Statistics) {
        let source = RowSource::Record { section, index: self.finished_records };
        self.panels.iter_mut().for_each(|panel| panel.end_record(source, statistics));
        self.finished_records += 1;
    }

    pub fn render(mut self, totals: &RunTotals) -> askama::Result<String> {
        for (path, total) in totals.files.iter().flat_map(|files| files.rows()) {
            self.add_rows_of(RowSource::File(path), &[total.as_region()]);
        }
        let Self { run, input_name, panels, .. } = self;
        let input_name = ShortName::new(&input_name.unwrap_or_else(|| run.input_names())).text;
        let links = panels.iter().filter_map(|panel| panel.link()).collect();
        let panels = panels.into_iter().map(|panel| panel.render(totals));
        Page { run, input_name, links, panels: panels.collect::<Result<_, _>>()? }.render()
    }
}
