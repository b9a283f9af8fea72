//! The parts of the page. Each panel has a file in this folder, with its own data and template.

mod assemblies;
mod distribution;
mod headline;
mod profiles;
mod scatter;
mod strata;
mod table;
mod view;

use crate::{
    output::{RunInfo, RunTotals, drawing::label::ShortName, statistics::Statistics},
    scan::RecordSection,
    sequence::{Batch, Region},
};

/// In order down the page. The first ends the page's header.
pub(super) const PANELS: &[fn(&RunInfo) -> OpenPanel] = &[
    headline::open,
    assemblies::open,
    scatter::open,
    strata::open,
    view::open,
    profiles::open,
    distribution::open,
    table::open,
];

/// `None` for a panel that does not suit the run.
type OpenPanel<'a> = Option<Box<dyn Panel + 'a>>;

/// Everything comes to a panel in input order, and the batch of a record comes before its rows.
pub(super) trait Panel: Send {
    fn add_batch(&mut self, _: &Batch) {}

    /// Takes some of the rows that have a counted base.
    fn add_rows(&mut self, _: RowSource, _: &[Region]) {}

    fn end_record(&mut self, _: RowSource, _: &Statistics) {}

    /// The link to this panel at the top of the page, if it has one.
    fn link(&self) -> Option<Link> {
        None
    }

    fn render(self: Box<Self>, totals: &RunTotals) -> askama::Result<String>;
}

pub(super) struct Link {
    pub id: &'static str,
    pub text: &'static str,
}

/// What some rows belong to.
#[derive(Clone, Copy)]
pub(super) enum RowSource<'a> {
    /// `index` counts the records of the whole run from 0.
    Record {
        section: &'a RecordSection<'a>,
        index: usize,
    },
    File(&'a str),
}

impl RowSource<'_> {
    fn short_name(self) -> ShortName {
        match self {
            Self::Record { section, .. } => ShortName::new(section.name),
            Self::File(path) => ShortName::of_path(path),
        }
    }
}
