//! A table of the totals of each stratum.

use askama::Template;

use super::{OpenPanel, Panel};
use crate::{
    output::{
        RunInfo, RunTotals,
        drawing::label::{percentage, with_commas},
    },
    scan::FileSet,
};

pub(super) fn open(run: &RunInfo) -> OpenPanel<'_> {
    Some(Box::new(StrataPanel(run.description.layout.file_set?)))
}

struct StrataPanel(&'static FileSet);

#[derive(Template)]
#[template(
    ext = "html",
    source = r#"
<section id="bands">
  <h2>{{ files.stratum_heading }}s</h2>
  <div class="panel"><table class="plain">
    <tr><td class="locus">{{ files.stratum_heading }}</td><td>Regions</td><td>Bases</td><td>Share of all scanned</td></tr>
    {%- for stratum in totals.strata %}
    <tr><td class="locus">{{ stratum.name }}</td><td>{{ self::with_commas(*stratum.regions) }}</td><td>{{ self::with_commas(*stratum.bases_covered) }}</td><td>{{ self::percentage(*stratum.bases_covered, *totals.all.bases.length) }}</td></tr>
    {%- endfor %}
  </table></div>
  <p class="note">{{ files.note }}</p>
</section>"#
)]
struct Section<'a> {
    files: &'a FileSet,
    totals: &'a RunTotals,
}

impl Panel for StrataPanel {
    fn render(self: Box<Self>, totals: &RunTotals) -> askama::Result<String> {
        Section { files: self.0, totals }.render()
    }
}
