//! The figures in the boxes at the top of the page.

use askama::Template;

use super::{OpenPanel, Panel, RowSource};
use crate::{
    output::{
        RunInfo, RunTotals,
        decimal::gc_millionths,
        drawing::label::{ShortName, count_with_noun, percentage, with_commas},
    },
    scan::{Ranking, Vocabulary},
    sequence::Region,
};

pub(super) fn open(run: &RunInfo) -> OpenPanel<'_> {
    let key: Option<fn(&Region) -> u64> = match run.description.ranking {
        Ranking::Longest => Some(Region::len),
        Ranking::Highest | Ranking::Lowest if run.description.layout.grid.is_none() => {
            Some(gc_millionths)
        }
        _ => None,
    };
    Some(Box::new(Headline { run, key, ends: None }))
}

struct Headline<'a> {
    run: &'a RunInfo,
    /// What to compare rows by, if the top row is worth naming.
    key: Option<fn(&Region) -> u64>,
    /// The first row with the least key, and the first with the greatest.
    ends: Option<[NamedRow; 2]>,
}

struct NamedRow {
    key: u64,
    name: ShortName,
    row: Region,
}

#[derive(Template)]
#[template(
    ext = "html",
    source = r#"<dl>
    {%- for figure in self.0 %}
    <div><dt>{{ figure.label }}</dt><dd class="value">{{ figure.value }}</dd><dd><bdi>{{ figure.detail }}</bdi></dd></div>
    {%- endfor %}
  </dl>"#
)]
struct Figures(Vec<Figure>);

struct Figure {
    label: String,
    value: String,
    detail: String,
}

impl NamedRow {
    fn gc(&self) -> String {
        percentage(self.row.gc_count, self.row.counted_bases())
    }

    fn figure(&self, label: String, value: String) -> Figure {
        Figure { label, value, detail: self.name.locus(self.row.start..self.row.end) }
    }
}

impl Headline<'_> {
    /// The number of rows, and the top row. The length and the coverage of rows that are ranked by
    /// GC say little, so their range of GC is shown instead.
    fn figures_of_rows(&self, totals: &RunTotals) -> Vec<Figure> {
        let Vocabulary { unit, measure, .. } = self.run.terms;
        let ranking = self.run.description.ranking;
        let rows = Figure {
            label: format!("{}s", self.run.description.row_noun),
            value: with_commas(totals.row_count()),
            detail: match self.ends.as_ref().filter(|_| !matches!(ranking, Ranking::Longest)) {
                _ if totals.row_count() == 0 => "none to list".into(),
                Some([lowest, highest]) if lowest.gc() != highest.gc() => {
                    format!("{measure} from {} to {}", lowest.gc(), highest.gc())
                }
                Some([lowest, _]) => format!("{measure} of {}", lowest.gc()),
                None => {
                    format!(
                        "covering {}",
                        percentage(totals.all.bases_covered, totals.all.bases.length)
                    )
                }
            },
        };
        let top = self.ends.as_ref().map(|[least, most]| match ranking {
            Ranking::Longest => most.figure(format!("longest, in {unit}s"), with_commas(most.key)),
            Ranking::Lowest => least.figure(format!("lowest {measure}"), least.gc()),
            _ => most.figure(format!("highest {measure}"), most.gc()),
        });
        [rows].into_iter().chain(top).collect()
    }
}

impl Panel for Headline<'_> {
    fn add_rows(&mut self, source: RowSource, rows: &[Region]) {
        let Some(key_of) = self.key else { return };
        for row in rows {
            let key = key_of(row);
            let named = || NamedRow { key, name: source.short_name(), row: *row };
            let [least, most] = self.ends.get_or_insert_with(|| [named(), named()]);
            if key < least.key {
                *least = named();
            } else if key > most.key {
                *most = named();
            }
        }
    }

    fn render(self: Box<Self>, totals: &RunTotals) -> askama::Result<String> {
        let RunInfo { description, terms: Vocabulary { unit, measure, is_dna, .. }, .. } = self.run;
        let all = totals.all.bases;
        let scanned = Figure {
            label: format!("{unit}s scanned"),
            value: with_commas(all.length),
            detail: format!("in {}", count_with_noun(all.records, "record")),
        };
        let overall = Figure {
            label: format!("{measure} overall"),
            value: percentage(all.gc_count, all.counted()),
            detail: match is_dna {
                true => count_with_noun(all.ambiguous(), "ambiguous base"),
                false => count_with_noun(all.gc_count, "one"),
            },
        };
        let Some(background) = totals.describe_background() else {
            let rows = self.figures_of_rows(totals).into_iter();
            return Figures(rows.chain([scanned, overall]).collect()).render();
        };
        let classes = totals.rich_and_poor(description).map(|(class, total)| Figure {
            label: format!("{class} {}s", description.row_noun),
            value: with_commas(total.rows),
            detail: format!("covering {}", percentage(total.bases, all.counted())),
        });
        let background = Figure {
            label: format!("background {measure}"),
            value: background,
            detail: format!("{} overall", overall.value),
        };
        Figures(classes.chain([background, scanned]).collect()).render()
    }
}
