//! What the page calls things, which depends on the command and on the kind of input.

use crate::Threshold;

use super::label::count;
use crate::output::{Parameters, parameters::approximate};

pub(super) struct Words {
    pub unit: &'static str,
    pub measure: &'static str,
    /// What the command reports.
    pub item: &'static str,
    pub is_dna: bool,
}

impl Words {
    pub fn new(parameters: &Parameters) -> Self {
        let is_dna = parameters.input_format == "auto";
        let (unit, measure) = if is_dna { ("base", "GC") } else { ("bit", "density") };
        let item = if parameters.windows().is_some() { "window" } else { "region" };
        Self { unit, measure, item, is_dna }
    }

    pub fn title(&self, parameters: &Parameters) -> String {
        let (high, low) = if self.is_dna { ("GC-rich", "AT-rich") } else { ("Dense", "Sparse") };
        let things = if parameters.command == "cores" { "cores" } else { "regions" };
        match (parameters.threshold, parameters.lowest) {
            (Some(Threshold::AtLeast(_)), _) | (_, Some(false)) => format!("{high} {things}"),
            (Some(Threshold::AtMost(_)), _) | (_, Some(true)) => format!("{low} {things}"),
            (Some(Threshold::Exactly(_)), _) => format!("Regions of exact {}", self.measure),
            (None, None) => format!("Windows and their {}", self.measure),
        }
    }

    /// The search, in a sentence or two.
    pub fn search(&self, parameters: &Parameters) -> String {
        let Self { unit, measure, .. } = self;
        let length = |length: Option<u64>| count(length.unwrap_or(1), unit);
        let lengths = match parameters.max_length {
            Some(_) => {
                format!("{} to {}", length(parameters.min_length), length(parameters.max_length))
            }
            None => format!("{} or more", length(parameters.min_length)),
        };
        let mut text = if let Some(threshold) = parameters.threshold {
            let subject = match parameters.command {
                "longest" => "In each record, the longest region",
                "cores" => "Cores, the rich parts without their flanks,",
                _ => "Non-overlapping regions",
            };
            format!("{subject} of {lengths} with {measure} of {}.", condition(threshold))
        } else if let Some(lowest) = parameters.lowest {
            let extreme = if lowest { "lowest" } else { "highest" };
            format!("In each record, the region of {lengths} with the {extreme} {measure}.")
        } else {
            format!(
                "Windows of {}, one every {}.",
                length(parameters.size),
                length(parameters.step)
            )
        };
        if let Some(gap) = parameters.max_gap.filter(|&gap| gap > 0) {
            text += &format!(" A region may cross gaps of up to {}.", count(gap, unit));
        }
        if parameters.mask_lowercase {
            text += " Lower-case bases count as gaps.";
        }
        if !parameters.loci.is_empty() {
            text += " Only the parts named by --region were scanned; each counts as a record here.";
        }
        text
    }
}

/// The threshold as a percentage if that is exact, and otherwise as a fraction.
pub(super) fn condition(threshold: Threshold) -> String {
    let relation = match threshold {
        Threshold::AtLeast(_) => "at least",
        Threshold::AtMost(_) => "at most",
        Threshold::Exactly(_) => "exactly",
    };
    let ratio = threshold.ratio();
    if 1_000_000u64.is_multiple_of(ratio.denominator()) {
        format!("{relation} {}%", (approximate(threshold) * 1e6).round() / 1e4)
    } else {
        format!("{relation} {ratio}")
    }
}
