//! The HTML report, which is one page that loads nothing from elsewhere.
//!
//! The page is a list of panels. Each reduces the rows to a bounded amount of data as they arrive,
//! so neither memory nor the page grows with the input.

mod chart;
mod class_chart;
mod command;
mod histogram;
mod panels;
mod rows;
mod view_data;

use askama::Template;

use super::{
    RunInfo, RunTotals,
    drawing::{colour, label::ShortName},
    statistics::Statistics,
};
use crate::scan::RecordSection;
use crate::sequence::{Batch, DomainClass, Region};
use panels::{Link, PANELS, Panel, RowSource};
use view_data::ViewCollector;

/// The page stays under 5 MB. The data of the main view get the room that the rest leaves.
const MAX_PAGE_BYTES: usize = 4_950_000;
/// The page's script. Its files share one scope, and only the last does anything when it is loaded.
const SCRIPT: [&str; 8] = [
    include_str!("report/script/helpers.js"),
    include_str!("report/script/records.js"),
    include_str!("report/script/tracks.js"),
    include_str!("report/script/picture.js"),
    include_str!("report/script/save.js"),
    include_str!("report/script/view.js"),
    include_str!("report/script/table.js"),
    include_str!("report/script/main.js"),
];

pub struct Report<'a> {
    run: &'a RunInfo,
    /// The name to show for the input, if the user chose one in place of the file names.
    input_name: Option<String>,
    panels: Vec<Box<dyn Panel + 'a>>,
    view: ViewCollector<'a>,
    finished_records: usize,
}

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "page.html")]
struct Page<'a> {
    run: &'a RunInfo,
    input_name: &'a str,
    links: Vec<Link>,
    panels: Vec<String>,
    /// As JSON.
    view_data: String,
}

/// Every picture holds its own copy of the styles, so it looks the same once copied out of the
/// page.
#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "picture.css", escape = "none")]
struct PictureStyle;

impl<'a> Report<'a> {
    pub fn new(run: &'a RunInfo, input_name: Option<String>) -> Self {
        let panels = PANELS.iter().filter_map(|open| open(run)).collect();
        Self { run, input_name, panels, view: ViewCollector::new(run), finished_records: 0 }
    }

    pub fn add_batch(&mut self, batch: &Batch) {
        self.panels.iter_mut().for_each(|panel| panel.add_batch(batch));
        self.view.add_batch(batch);
    }

    /// Adds rows of the current record. If the run has a row for each file, the page shows those in
    /// their place, and gets them from the totals.
    pub fn add_rows(&mut self, section: &RecordSection, rows: &[Region]) {
        if self.run.description.layout.per_file.is_none() {
            self.view.add_rows(self.finished_records, section, rows);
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
        let Self { run, input_name, panels, view, .. } = self;
        let input_name = &ShortName::new(&input_name.unwrap_or_else(|| run.input_names())).text;
        let links = panels.iter().filter_map(|panel| panel.link()).collect();
        let panels = panels.into_iter().map(|panel| panel.render(totals));
        let panels = panels.collect::<Result<_, _>>()?;
        let mut page = Page { run, input_name, links, panels, view_data: String::new() };
        page.view_data =
            view.into_json(input_name, MAX_PAGE_BYTES.saturating_sub(page.render()?.len()));
        page.render()
    }
}
