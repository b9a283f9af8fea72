//! What a run was asked to do, as the outputs need and record it.

use crate::Threshold;
use serde::{Serialize, Serializer};

/// Serialised as the summary's `parameters`. What a command does not take is null.
#[derive(Clone, Default, Serialize)]
pub struct Parameters {
    pub command: &'static str,
    pub inputs: Vec<String>,
    pub input_format: &'static str,
    pub loci: Vec<String>,
    pub mask_lowercase: bool,
    #[serde(serialize_with = "threshold")]
    pub threshold: Option<Threshold>,
    pub min_length: Option<u64>,
    pub max_length: Option<u64>,
    pub max_gap: Option<u64>,
    pub algorithm: Option<String>,
    pub lowest: Option<bool>,
    pub size: Option<u64>,
    pub step: Option<u64>,
    /// The words of the command, as typed.
    #[serde(skip)]
    pub command_line: Vec<String>,
}

impl Parameters {
    /// The size and step of the windows, if the regions are windows.
    pub fn windows(&self) -> Option<(u64, u64)> {
        self.size.zip(self.step)
    }
}

/// A threshold's ratio, for display and estimates. No search uses it.
pub fn approximate(threshold: Threshold) -> f64 {
    threshold.ratio().numerator() as f64 / threshold.ratio().denominator() as f64
}

fn threshold<S: Serializer>(
    threshold: &Option<Threshold>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Fields {
        kind: &'static str,
        fraction: String,
        value: f64,
    }
    let fields = threshold.map(|threshold| Fields {
        kind: match threshold {
            Threshold::AtLeast(_) => "min",
            Threshold::AtMost(_) => "max",
            Threshold::Exactly(_) => "exact",
        },
        fraction: threshold.ratio().to_string(),
        value: approximate(threshold),
    });
    fields.serialize(serializer)
}
