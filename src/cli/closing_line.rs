//! The one-line summary that is printed when a run ends (the closing line), and the warnings about
//! its result.

use crate::{
    output::{RunInfo, RunTotals},
    scan::wording::{count_with_noun, with_commas},
    sequence::DomainClass,
};

/// An input with fewer counted bases than this gets no warning about its GC or its coverage,
/// because so little sequence says little about the genome that it came from.
const MIN_BASES_FOR_ADVICE: u64 = 100_000;
/// The default threshold of 60% gives a useful result if the input's overall GC lies between these
/// two percentages.
const SUITS_DEFAULT_THRESHOLD: [u64; 2] = [35, 55];

pub struct ClosingLine<'a> {
    pub totals: &'a RunTotals,
    pub run: &'a RunInfo,
}

impl ClosingLine<'_> {
    /// Builds the closing line, such as
    /// `1 record, 4,639,675 bases, 50.8% GC; 205 cores above 60% GC cover 2.1%`.
    pub fn text(&self) -> String {
        let Self { totals, run } = self;
        let all = totals.all.bases;
        if totals.has_skipped_bases {
            return self.what_was_found() + "; the rest of the input was not read";
        }
        let measure = run.terms.measure;
        let records = count_with_noun(all.records, "record");
        let mut line = format!("{records}, {}", run.terms.length(all.length));
        if all.counted() > 0 {
            line += &format!(", {} {measure}", percentage(all.gc_count, all.counted()));
        }
        if let Some(background) = totals.describe_background() {
            line += &format!("; background {background} {measure}");
            if run.description.measures_background && run.description.is_partial {
                line += " (of the selected parts alone; --background sets another)";
            }
        }
        line += &format!("; {}", self.what_was_found());
        line.extend(self.advice_on_background());
        if let Some(longest) = &totals.longest_record
            && let Some((extremes, column)) = longest.extremes.zip(run.description.metric_column)
        {
            let position = with_commas(extremes.minimum.position);
            line += &format!("; {} is lowest at {position} in {}", column.name, longest.name);
        }
        line
    }

    fn what_was_found(&self) -> String {
        let totals = self.totals;
        let all = totals.all.bases;
        let description = &self.run.description;
        // If each row is a record, say "3 rows". The line already begins with the number of
        // records, and "3 records; 3 records" would look like a mistake.
        let noun = if description.row_noun == "record" { "row" } else { description.row_noun };
        let criterion =
            description.criterion.as_ref().map_or(String::new(), |text| format!(" {text}"));
        let rows = totals.row_count();
        if rows == 0 {
            let hint = description.hint_if_empty.as_ref().map(|hint| format!(" ({hint})"));
            return format!("no {noun}s found{criterion}{}", hint.unwrap_or_default());
        }
        let mut found = count_with_noun(rows, noun) + &criterion;
        if description.has_coverage {
            found += &coverage_phrase(rows, totals.row_bases, all.length);
        }
        for (index, (class, total)) in totals.rich_and_poor(description).enumerate() {
            found += if index == 0 { ": " } else { ", " };
            found += &format!("{} {class}", with_commas(total.rows));
            if total.rows > 0 {
                found += &coverage_phrase(total.rows, total.bases, all.counted());
            }
        }
        // The percentages for the classes are of counted bases, because percentages of all bases
        // would not add up to 100% where gaps lie between the domains. Say so if the input has
        // ambiguous bases.
        let mut unusual = totals.rich_and_poor(description);
        if all.ambiguous() > 0 && unusual.any(|(_, total)| total.rows > 0) {
            found += " (shares of counted bases)";
        }
        found
    }

    /// What to add if the user asked for one unusual class, and much of the input is in the other.
    /// The wanted DNA may then be so common that it has itself become the background.
    fn advice_on_background(&self) -> Option<String> {
        let Self { totals, run } = self;
        let counted = totals.all.bases.counted();
        let description = &run.description;
        totals.background?;
        let (wanted, _) = totals.rich_and_poor(description).next()?;
        let other = if wanted == DomainClass::Rich { DomainClass::Poor } else { DomainClass::Rich };
        let bases = totals.classes[other as usize].left_out_bases;
        let least_percent = if totals.row_count() == 0 { 10 } else { 25 };
        (description.measures_background && bases > 0 && 100 * bases >= least_percent * counted).then(|| {
            format!(
                "; {} of the input is {other}; if that part is the ordinary one, set --background \
                 to its {}",
                percentage(bases, counted),
                run.terms.measure
            )
        })
    }

    /// What to tell a user who chose no threshold, if the default does not suit this input.
    pub fn default_threshold_warning(&self) -> Option<String> {
        let gc = self.totals.all.bases.gc_count;
        let counted = self.totals.all.bases.counted();
        let [least, most] = SUITS_DEFAULT_THRESHOLD.map(|percent| percent * counted);
        let consequence = match 100 * gc {
            _ if !self.run.terms.is_dna || counted < MIN_BASES_FOR_ADVICE => return None,
            scaled if scaled < least => "finds little in it",
            scaled if scaled > most => "may take in much of its ordinary DNA",
            _ => return None,
        };
        Some(format!(
            "the input has {} GC, so the default threshold of 60% {consequence}; choose a threshold \
             with --min-gc, or run 'gcsweep domains', which needs none",
            percentage(gc, counted)
        ))
    }

    /// Returns a warning if the rows cover more than half of the input, for a search whose rows are
    /// meaningful only when they are rare.
    pub fn coverage_warning(&self) -> Option<String> {
        let all = self.totals.all.bases;
        let reason = self.run.description.warning_if_common?;
        let noun = self.run.description.row_noun;
        let share = percentage(self.totals.row_bases, all.length);
        (all.counted() >= MIN_BASES_FOR_ADVICE && 2 * self.totals.row_bases > all.length)
            .then(|| format!("the {noun}s cover {share} of the input; {reason}"))
    }
}

fn coverage_phrase(rows: u64, bases: u64, whole: u64) -> String {
    format!(" {} {}", if rows == 1 { "covers" } else { "cover" }, percentage(bases, whole))
}

/// Formats `part / whole` as a percentage with one decimal. It never rounds to 0.0% or 100.0%:
/// those are kept for a part that is exactly none or all of the whole.
fn percentage(part: u64, whole: u64) -> String {
    match (1000.0 * part as f64 / whole as f64).round() {
        0.0 if part > 0 => "under 0.1%".into(),
        1000.0 if part < whole => "over 99.9%".into(),
        tenths => format!("{:.1}%", tenths / 10.0),
    }
}
