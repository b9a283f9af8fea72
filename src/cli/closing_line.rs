//! Counts what a run reads and finds, for the one-line summary that is printed when it ends (the
//! closing line) and for warnings about its result.

use crate::{
    output::{ClassTotals, Extremes, FileTotal, FileTotals, RunInfo},
    scan::{
        Background, Description, RecordLookup, RowChunk,
        wording::{count_with_noun, with_commas},
    },
    sequence::DomainClass,
};

/// An input with fewer counted bases than this gets no warning about its GC or its coverage,
/// because so little sequence says little about the genome that it came from.
const MIN_BASES_FOR_ADVICE: u64 = 100_000;
/// The default threshold of 60% gives a useful result if the input's overall GC lies between these
/// two percentages.
const SUITS_DEFAULT_THRESHOLD: [u64; 2] = [35, 55];

/// Counts of the records, bases and rows in part of a run. They can be merged in any order.
#[derive(Default)]
pub struct Totals {
    records: u64,
    /// All bases, including ambiguous ones. `counted` leaves those out, and `gc` has only G and C.
    bases: u64,
    counted: u64,
    gc: u64,
    rows: u64,
    /// The total length of the rows.
    covered: u64,
    classes: ClassTotals,
    /// The counted bases of each class that has no rows because it was not asked for.
    left_out_bases: [u64; DomainClass::ALL.len()],
    /// Whether the reader skipped bases outside the measured intervals. If so, these totals do not
    /// describe the whole input.
    has_skipped_bases: bool,
}

impl Totals {
    pub fn of(chunk: &RowChunk, records: RecordLookup, description: &Description) -> Self {
        let mut totals = Self { rows: chunk.regions.len() as u64, ..Self::default() };
        totals.has_skipped_bases =
            matches!(records, RecordLookup::Batch(it) if it.has_skipped_bases);
        let opened = chunk.sections.iter().filter(|section| section.is_first);
        for section in opened.clone() {
            totals.records += 1;
            totals.bases += section.range.end - section.range.start;
        }
        // The records that begin in this chunk are consecutive in the input, so their bases can be
        // counted as one range, from the first record to the last.
        if let Some((first, last)) = opened.clone().next().zip(opened.clone().next_back()) {
            let counts = records.counts(first.index..=last.index);
            totals.counted = counts.counted;
            totals.gc = counts.gc;
        }
        if !description.classes.is_empty() {
            totals.left_out_bases = chunk.left_out_bases;
            chunk.regions.iter().for_each(|row| totals.classes.add_row(row));
        } else if description.has_coverage {
            totals.covered = chunk.regions.iter().map(|row| row.end - row.start).sum();
        }
        totals
    }

    pub fn merge(&mut self, other: &Self) {
        self.records += other.records;
        self.bases += other.bases;
        self.counted += other.counted;
        self.gc += other.gc;
        self.rows += other.rows;
        self.covered += other.covered;
        self.has_skipped_bases |= other.has_skipped_bases;
        self.classes.merge(&other.classes);
        (self.left_out_bases.iter_mut().zip(other.left_out_bases))
            .for_each(|(sum, more)| *sum += more);
    }
}

/// The lowest and highest values of a running total, such as cumulative skew, among the rows that
/// one chunk has for one record.
pub struct RecordExtremes {
    name: String,
    length: u64,
    extremes: Option<Extremes>,
    is_start_of_record: bool,
}

impl RecordExtremes {
    /// One for each section of `chunk`, or none if its rows hold no running total.
    pub fn of(chunk: &RowChunk, description: &Description) -> Vec<Self> {
        if !description.metric_column.is_some_and(|column| column.is_cumulative) {
            return Vec::new();
        }
        let each = chunk.iter().map(|(section, rows)| Self {
            name: section.name.into(),
            length: section.range.end - section.range.start,
            extremes: Extremes::of(rows, description),
            is_start_of_record: section.is_first,
        });
        each.collect()
    }
}

#[derive(Default)]
pub struct ClosingLine {
    pub totals: Totals,
    pub background: Option<Background>,
    /// Set if the run has one row for each file.
    files: Option<FileTotals>,
    longest_record: Option<RecordExtremes>,
    /// Whether the latest call to `add_extremes` was for rows of `longest_record`.
    is_in_longest_record: bool,
}

impl ClosingLine {
    pub fn new(run: &RunInfo) -> Self {
        Self { files: FileTotals::new(run), ..Self::default() }
    }

    pub fn add_files(&mut self, parts: &[FileTotal]) {
        self.files.iter_mut().for_each(|files| files.add(parts));
    }

    /// Adds the extremes of some rows, and keeps only those of the longest record so far. Parts
    /// must be added in input order, so that those of one record arrive together.
    pub fn add_extremes(&mut self, part: RecordExtremes) {
        if part.is_start_of_record {
            self.is_in_longest_record =
                self.longest_record.as_ref().is_none_or(|longest| part.length > longest.length);
            if self.is_in_longest_record {
                self.longest_record = Some(part);
            }
        } else if let Some(longest) = &mut self.longest_record
            && self.is_in_longest_record
        {
            longest.extremes = Extremes::join(longest.extremes, part.extremes);
        }
    }

    /// Builds the closing line, such as
    /// `1 record, 4,639,675 bases, 50.8% GC; 205 cores above 60% GC cover 2.1%`.
    pub fn closing_line(&self, run: &RunInfo) -> String {
        let totals = &self.totals;
        if totals.has_skipped_bases {
            return self.what_was_found(&run.description) + "; the rest of the input was not read";
        }
        let measure = run.terms.measure;
        let mut line = format!(
            "{}, {}",
            count_with_noun(totals.records, "record"),
            run.terms.length(totals.bases)
        );
        if totals.counted > 0 {
            line += &format!(", {} {measure}", percentage(totals.gc, totals.counted));
        }
        if let Some(background) = self.background {
            line += &format!("; background {:.1}% {measure}", 100.0 * background.gc_fraction());
            if run.description.measures_background && run.description.is_partial {
                line += " (of the selected parts alone; --background sets another)";
            }
        }
        line += &format!("; {}", self.what_was_found(&run.description));
        line.extend(self.advice_on_background(run));
        if let Some(longest) = &self.longest_record
            && let Some((extremes, column)) = longest.extremes.zip(run.description.metric_column)
        {
            let position = with_commas(extremes.minimum.position);
            line += &format!("; {} is lowest at {position} in {}", column.name, longest.name);
        }
        line
    }

    fn what_was_found(&self, description: &Description) -> String {
        let totals = &self.totals;
        // If each row is a record, say "3 rows". The line already begins with the number of
        // records, and "3 records; 3 records" would look like a mistake.
        let item = if description.row_noun == "record" { "row" } else { description.row_noun };
        let criterion =
            description.criterion.as_ref().map_or(String::new(), |text| format!(" {text}"));
        let rows = self.files.as_ref().map_or(totals.rows, |files| files.rows().count() as u64);
        if rows == 0 {
            let hint = description.hint_if_empty.as_ref().map(|hint| format!(" ({hint})"));
            return format!("no {item}s found{criterion}{}", hint.unwrap_or_default());
        }
        let mut found = count_with_noun(rows, item) + &criterion;
        if description.has_coverage {
            found += &coverage_phrase(totals.rows, totals.covered, totals.bases);
        }
        for (index, (class, total)) in totals.classes.rich_and_poor(description).enumerate() {
            found += if index == 0 { ": " } else { ", " };
            found += &format!("{} {class}", with_commas(total.rows));
            if total.rows > 0 {
                found += &coverage_phrase(total.rows, total.bases, totals.counted);
            }
        }
        // The percentages for the classes are of counted bases, because percentages of all bases
        // would not add up to 100% where gaps lie between the domains. Say so if the input has
        // ambiguous bases.
        let mut unusual = totals.classes.rich_and_poor(description);
        if totals.counted < totals.bases && unusual.any(|(_, total)| total.rows > 0) {
            found += " (shares of counted bases)";
        }
        found
    }

    /// What to add if the user asked for one unusual class, and much of the input is in the other.
    /// The wanted DNA may then be so common that it has itself become the background.
    fn advice_on_background(&self, run: &RunInfo) -> Option<String> {
        let Totals { left_out_bases, counted, rows, .. } = self.totals;
        let description = &run.description;
        let (wanted, _) = self.totals.classes.rich_and_poor(description).next()?;
        let other = if wanted == DomainClass::Rich { DomainClass::Poor } else { DomainClass::Rich };
        let bases = left_out_bases[other as usize];
        let least_percent = if rows == 0 { 10 } else { 25 };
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
    pub fn default_threshold_warning(&self, run: &RunInfo) -> Option<String> {
        let Totals { gc, counted, .. } = self.totals;
        let [least, most] = SUITS_DEFAULT_THRESHOLD.map(|percent| percent * counted);
        let consequence = match 100 * gc {
            _ if !run.terms.is_dna || counted < MIN_BASES_FOR_ADVICE => return None,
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
    pub fn coverage_warning(&self, description: &Description) -> Option<String> {
        let Totals { counted, covered, bases, .. } = self.totals;
        let reason = description.warning_if_common?;
        (counted >= MIN_BASES_FOR_ADVICE && 2 * covered > bases).then(|| {
            let share = percentage(covered, bases);
            format!("the {}s cover {share} of the input; {reason}", description.row_noun)
        })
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
