//! The figures in the boxes at the top of the page.

use super::{
    label::{ShortName, count_with_noun, percentage, with_commas},
    table::Row,
};
use crate::{
    output::{RunInfo, decimal::gc_millionths, statistics::RunStatistics},
    scan::{Ranking, Vocabulary},
    sequence::Region,
};

pub(super) struct Headline {
    pub label: String,
    pub value: String,
    pub detail: String,
}

/// The first row with the lowest GC and the first with the highest, each with its record's name.
pub(super) struct GcRange {
    lowest: (ShortName, Region),
    highest: (ShortName, Region),
    /// The GC of those two rows in millionths, which every later row is compared with.
    millionths: [u64; 2],
}

impl GcRange {
    /// Widens `range` to hold `row`, which has a counted base.
    pub fn include(range: &mut Option<Self>, name: impl Fn() -> ShortName, row: &Region) {
        let named = || (name(), *row);
        let gc = gc_millionths(row);
        let first = || Self { lowest: named(), highest: named(), millionths: [gc; 2] };
        let Self { lowest, highest, millionths: [least, most] } = range.get_or_insert_with(first);
        if gc < *least {
            *lowest = named();
            *least = gc;
        } else if gc > *most {
            *highest = named();
            *most = gc;
        }
    }
}

/// Makes the headline figures. `gc_range` is given if the rows are ranked by GC or another metric.
/// Their length and coverage then say little, so their range of GC is shown instead. `top_row`
/// is the first row of the table.
pub(super) fn headlines(
    run_statistics: &RunStatistics,
    gc_range: Option<&GcRange>,
    top_row: Option<&Row>,
    run: &RunInfo,
) -> Vec<Headline> {
    let Vocabulary { unit, measure, is_dna, .. } = run.terms;
    let totals = &run_statistics.totals;
    let gc = |(_, row): &(ShortName, Region)| percentage(row.gc_count, row.counted_bases());
    let rows = Headline {
        label: format!("{}s", run.description.row_noun),
        value: with_commas(totals.regions),
        detail: match gc_range {
            _ if totals.regions == 0 => "none to list".into(),
            Some(GcRange { lowest, highest, .. }) if gc(lowest) != gc(highest) => {
                format!("{measure} from {} to {}", gc(lowest), gc(highest))
            }
            Some(GcRange { lowest, .. }) => format!("{measure} of {}", gc(lowest)),
            None => format!("covering {}", percentage(totals.bases_covered, totals.length)),
        },
    };
    let best = match gc_range {
        Some(range) => {
            let (extreme, row) = match run.description.ranking {
                Ranking::Lowest => ("lowest", &range.lowest),
                _ => ("highest", &range.highest),
            };
            let detail = row.0.locus(row.1.start..row.1.end);
            Some(Headline { label: format!("{extreme} {measure}"), value: gc(row), detail })
        }
        None => {
            top_row.filter(|_| run.description.ranking == Ranking::Longest).map(|row| Headline {
                label: format!("longest, in {unit}s"),
                value: row.length.text.clone(),
                detail: row.locus.clone(),
            })
        }
    };
    let scanned = Headline {
        label: format!("{unit}s scanned"),
        value: with_commas(totals.length),
        detail: format!("in {}", count_with_noun(totals.records, "record")),
    };
    let overall = Headline {
        label: format!("{measure} overall"),
        value: percentage(totals.gc_count, totals.gc_count + totals.at_count),
        detail: match is_dna {
            true => count_with_noun(totals.ambiguous(), "ambiguous base"),
            false => count_with_noun(totals.gc_count, "one"),
        },
    };
    if let Some(background) = run_statistics.background {
        let classes =
            run_statistics.classes.rich_and_poor(&run.description).map(|(class, total)| Headline {
                label: format!("{class} {}s", run.description.row_noun),
                value: with_commas(total.rows),
                detail: format!(
                    "covering {}",
                    percentage(total.bases, totals.gc_count + totals.at_count)
                ),
            });
        let background = Headline {
            label: format!("background {measure}"),
            value: format!("{:.1}%", 100.0 * background.gc_fraction()),
            detail: format!("{} overall", overall.value),
        };
        return classes.chain([background, scanned]).collect();
    }
    [Some(rows), best, Some(scanned), Some(overall)].into_iter().flatten().collect()
}
