//! Words and numbers for the sentences that describe a run.

use super::{
    description::{Description, Setting},
    filter::GcFilter,
};
use crate::{
    density::{Ratio, Threshold, chance, range::DensityCondition},
    input::InputFormat,
};

/// The words for things that are named differently for DNA and for a bitstream.
#[derive(Clone, Copy)]
pub(crate) struct Vocabulary {
    pub unit: &'static str,
    pub measure: &'static str,
    pub rich: &'static str,
    pub poor: &'static str,
    pub is_dna: bool,
}

/// What differs between the descriptions of `longest`, `regions` and `cores`.
pub(super) struct SearchWords {
    pub command: &'static str,
    /// What the title calls the results.
    pub plural: &'static str,
    /// The start of the sentence that describes the search, up to a phrase such as "of 200 bases or
    /// more".
    pub sentence_start: &'static str,
}

impl Vocabulary {
    pub(super) fn new(format: InputFormat) -> Self {
        match format {
            InputFormat::Auto => {
                Self { unit: "base", measure: "GC", rich: "GC-rich", poor: "AT-rich", is_dna: true }
            }
            _ => Self {
                unit: "bit",
                measure: "density",
                rich: "Dense",
                poor: "Sparse",
                is_dna: false,
            },
        }
    }

    pub fn length(self, length: u64) -> String {
        count_with_noun(length, self.unit)
    }

    /// Describes a command that finds regions of at least `min_length` whose GC is as `wanted`.
    pub(super) fn describe_search(
        self,
        words: SearchWords,
        wanted: DensityCondition,
        min_length: u64,
    ) -> Description {
        let SearchWords { command, plural: things, sentence_start } = words;
        let measure = self.measure;
        let length = self.length(min_length);
        let title = match wanted {
            DensityCondition::Threshold(Threshold::AtLeast(_)) => format!("{} {things}", self.rich),
            DensityCondition::Threshold(Threshold::AtMost(_)) => format!("{} {things}", self.poor),
            DensityCondition::Threshold(Threshold::Exactly(_)) => {
                format!("Regions of exact {measure}")
            }
            DensityCondition::Between(..) => format!("Regions in a range of {measure}"),
        };
        let sentence = format!(
            "{sentence_start} of {length} or more with {measure} of {}.",
            describe_condition(wanted)
        );
        let mut settings = match wanted {
            DensityCondition::Threshold(threshold) => {
                vec![("threshold", Setting::Threshold(threshold))]
            }
            DensityCondition::Between(least, most) => {
                vec![("min_gc", Setting::Ratio(least)), ("max_gc", Setting::Ratio(most))]
            }
        };
        settings.push(("min_length", Setting::Count(min_length)));
        let exact = match wanted {
            DensityCondition::Threshold(Threshold::Exactly(ratio)) => Some(ratio),
            DensityCondition::Between(least, most) => Some(least).filter(|_| least == most),
            DensityCondition::Threshold(_) => None,
        };
        let hint_if_empty = exact.filter(|ratio| ratio.denominator() > 1).map(|ratio| {
            let period = with_commas(ratio.denominator());
            format!("for exactly {ratio}, a length must be a multiple of {period}")
        });
        Description {
            settings,
            hint_if_empty,
            criterion: Some(format!("with {} {measure}", describe_condition(wanted))),
            has_coverage: true,
            condition: Some(wanted),
            has_flanks: matches!(
                wanted,
                DensityCondition::Threshold(Threshold::AtLeast(_) | Threshold::AtMost(_))
            ),
            crosses_gaps: true,
            refuses_circles: None,
            chance_model: Some(chance::of_region),
            ..Description::new(command, title, sentence)
        }
    }
}

impl GcFilter {
    /// Adds these bounds to the settings and the sentence of `description`.
    pub fn add_to_description(&self, mut description: Description, measure: &str) -> Description {
        let condition = match (self.least, self.most) {
            (Some(least), Some(most)) => DensityCondition::Between(least, most),
            (Some(least), None) => DensityCondition::Threshold(Threshold::AtLeast(least)),
            (None, Some(most)) => DensityCondition::Threshold(Threshold::AtMost(most)),
            (None, None) => return description,
        };
        let bounds = [("min_gc", self.least), ("max_gc", self.most)];
        let settings =
            bounds.into_iter().filter_map(|(key, bound)| Some((key, Setting::Ratio(bound?))));
        description.settings.extend(settings);
        let condition = self::describe_condition(condition);
        description.sentence += &format!(" Only those with {measure} of {condition} are kept.");
        description
    }
}

/// `number` with commas between its thousands.
pub(crate) fn with_commas(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}

/// A number and its noun, which is plural if need be: `1 region`, or `1,200 regions`.
pub(crate) fn count_with_noun(number: u64, thing: &str) -> String {
    format!("{} {thing}{}", with_commas(number), if number == 1 { "" } else { "s" })
}

/// Formats `ratio` as a percentage if four decimals show it exactly, and otherwise as a fraction.
pub(super) fn format_ratio(ratio: Ratio) -> String {
    match 1_000_000u64.is_multiple_of(ratio.denominator()) {
        true => format!("{}%", (1_000_000 / ratio.denominator() * ratio.numerator()) as f64 / 1e4),
        false => ratio.to_string(),
    }
}

/// Puts `condition` into words, as in "at least 60%".
pub(crate) fn describe_condition(condition: DensityCondition) -> String {
    match condition {
        DensityCondition::Threshold(Threshold::AtLeast(ratio)) => {
            format!("at least {}", format_ratio(ratio))
        }
        DensityCondition::Threshold(Threshold::AtMost(ratio)) => {
            format!("at most {}", format_ratio(ratio))
        }
        DensityCondition::Threshold(Threshold::Exactly(ratio)) => {
            format!("exactly {}", format_ratio(ratio))
        }
        DensityCondition::Between(least, most) => {
            format!("{} to {}", format_ratio(least), format_ratio(most))
        }
    }
}
