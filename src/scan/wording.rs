//! Words and numbers for the sentences that describe a run.

use super::description::{Description, Setting};
use crate::{
    density::{Ratio, Threshold, range::Condition},
    input::InputFormat,
};

/// What things are called, which depends on the kind of input.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    pub unit: &'static str,
    pub measure: &'static str,
    pub rich: &'static str,
    pub poor: &'static str,
    pub is_dna: bool,
}

impl Terms {
    pub(super) fn new(format: InputFormat) -> Self {
        let is_dna = format == InputFormat::Auto;
        let [unit, measure, rich, poor] = match is_dna {
            true => ["base", "GC", "GC-rich", "AT-rich"],
            false => ["bit", "density", "Dense", "Sparse"],
        };
        Self { unit, measure, rich, poor, is_dna }
    }

    pub fn length(self, length: u64) -> String {
        count(length, self.unit)
    }

    /// A command that finds `things` of at least `min_length` that meet `wanted`.
    pub(super) fn describe_search(
        self,
        [command, things, subject]: [&'static str; 3],
        wanted: Condition,
        min_length: u64,
    ) -> Description {
        let (measure, length) = (self.measure, self.length(min_length));
        let title = match wanted {
            Condition::Threshold(Threshold::AtLeast(_)) => format!("{} {things}", self.rich),
            Condition::Threshold(Threshold::AtMost(_)) => format!("{} {things}", self.poor),
            Condition::Threshold(Threshold::Exactly(_)) => format!("Regions of exact {measure}"),
            Condition::Between(..) => format!("Regions in a range of {measure}"),
        };
        let sentence =
            format!("{subject} of {length} or more with {measure} of {}.", condition(wanted));
        let mut settings = match wanted {
            Condition::Threshold(threshold) => vec![("threshold", Setting::Threshold(threshold))],
            Condition::Between(least, most) => {
                vec![("min_gc", Setting::Ratio(least)), ("max_gc", Setting::Ratio(most))]
            }
        };
        settings.push(("min_length", Setting::Count(min_length)));
        let exact = match wanted {
            Condition::Threshold(Threshold::Exactly(ratio)) => Some(ratio),
            Condition::Between(least, most) => Some(least).filter(|_| least == most),
            Condition::Threshold(_) => None,
        };
        let excuse = exact.filter(|ratio| ratio.denominator() > 1).map(|ratio| {
            let period = grouped(ratio.denominator());
            format!("for exactly {ratio}, a length must be a multiple of {period}")
        });
        Description {
            settings,
            excuse,
            condition: Some(wanted),
            has_flanks: matches!(
                wanted,
                Condition::Threshold(Threshold::AtLeast(_) | Threshold::AtMost(_))
            ),
            bridges: true,
            ..Description::new(command, title, sentence)
        }
    }
}

/// `number` with commas between its thousands.
pub(crate) fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// `1 region`, or `1,200 regions`.
pub(crate) fn count(number: u64, thing: &str) -> String {
    format!("{} {thing}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// A percentage if that is exact, and otherwise a fraction.
pub(super) fn share(ratio: Ratio) -> String {
    match 1_000_000u64.is_multiple_of(ratio.denominator()) {
        true => format!("{}%", (1_000_000 / ratio.denominator() * ratio.numerator()) as f64 / 1e4),
        false => ratio.to_string(),
    }
}

/// As in "at least 60%".
pub(crate) fn condition(condition: Condition) -> String {
    match condition {
        Condition::Threshold(Threshold::AtLeast(ratio)) => format!("at least {}", share(ratio)),
        Condition::Threshold(Threshold::AtMost(ratio)) => format!("at most {}", share(ratio)),
        Condition::Threshold(Threshold::Exactly(ratio)) => format!("exactly {}", share(ratio)),
        Condition::Between(least, most) => format!("{} to {}", share(least), share(most)),
    }
}
