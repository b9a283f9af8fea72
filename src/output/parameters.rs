//! Serialises the settings of a run as the `parameters` of the summary.

use serde::{Serialize, Serializer, ser::SerializeMap};

use super::RunInfo;
use crate::{
    density::{Ratio, Threshold},
    scan::Setting,
};

/// Every summary has these keys, in this order. A setting that the command does not take is null.
const STANDARD_KEYS: [&str; 11] = [
    "input_format",
    "loci",
    "mask_lowercase",
    "threshold",
    "min_length",
    "max_length",
    "max_gap",
    "algorithm",
    "lowest",
    "size",
    "step",
];

pub(super) struct Parameters<'a>(pub &'a RunInfo);

impl Serialize for Parameters<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let description = &self.0.description;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("command", description.command)?;
        map.serialize_entry("inputs", &*self.0.inputs)?;
        for key in STANDARD_KEYS {
            let setting = description.settings.iter().find(|(name, _)| *name == key);
            map.serialize_entry(key, &setting.map(|(_, setting)| setting))?;
        }
        let mut others =
            description.settings.iter().filter(|(key, _)| !STANDARD_KEYS.contains(key));
        others.try_for_each(|(key, setting)| map.serialize_entry(key, setting))?;
        map.end()
    }
}

/// A threshold or another ratio, both as an exact fraction and as a number.
#[derive(Serialize)]
struct SerializedRatio {
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<&'static str>,
    fraction: String,
    value: f64,
}

impl Serialize for Setting {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bound = |kind, ratio: &Ratio| SerializedRatio {
            kind,
            fraction: ratio.to_string(),
            value: ratio.as_float(),
        };
        match self {
            Self::Flag(flag) => flag.serialize(serializer),
            Self::Count(count) => count.serialize(serializer),
            Self::Real(real) => real.serialize(serializer),
            Self::Text(text) => text.serialize(serializer),
            Self::Texts(texts) => texts.serialize(serializer),
            Self::Ratio(ratio) => bound(None, ratio).serialize(serializer),
            Self::Threshold(threshold) => {
                let kind = match threshold {
                    Threshold::AtLeast(_) => "min",
                    Threshold::AtMost(_) => "max",
                    Threshold::Exactly(_) => "exact",
                };
                bound(Some(kind), &threshold.ratio()).serialize(serializer)
            }
        }
    }
}
