//! The controls of the main view. They stay hidden unless the page's script runs, which draws the
//! view from the data that `view_data` collects.

use askama::Template;

use super::{OpenPanel, Panel};
use crate::output::{RunInfo, RunTotals};

/// A row that is a file has no coordinates to show.
pub(super) fn open(run: &RunInfo) -> OpenPanel<'_> {
    run.description.layout.per_file.is_none().then_some(Box::new(View))
}

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "view.html")]
struct View;

impl Panel for View {
    fn render(self: Box<Self>, _: &RunTotals) -> askama::Result<String> {
        Template::render(&*self)
    }
}
