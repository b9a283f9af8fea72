//! Collects the feature types and attribute keys that a file has, so that a message can list them
//! when the file lacks the one that was asked for.

use super::attributes::Attribute;
use crate::annotation::{notes::SeenWords, options::GffOptions};
use crate::input::{Advice, InputError, Message, shorten};

/// What a file has in place of lines to measure.
#[derive(Default)]
pub(super) struct Inventory {
    pub types: SeenWords,
    /// The keys of the lines that have the right type, but lack the attribute to group them by.
    attribute_keys: SeenWords,
    first_ungrouped_line: Option<u32>,
}

impl Inventory {
    /// Notes a line that has the right type, but no value to group it by.
    pub fn add_ungrouped<'a>(
        &mut self,
        attributes: impl Iterator<Item = Attribute<'a>>,
        line: u32,
    ) {
        self.first_ungrouped_line.get_or_insert(line);
        let with_values = attributes.filter(|attribute| !attribute.value.is_empty());
        with_values.for_each(|attribute| self.attribute_keys.add(attribute.key));
    }

    /// The error for a file with no line to measure. `key` is the attribute that names a group.
    pub fn nothing_kept(&self, options: &GffOptions, key: &str) -> InputError {
        let types = match &options.features[..] {
            [] => "exon or CDS".into(),
            features => features.join(" or "),
        };
        InputError::new(match self.first_ungrouped_line {
            None if self.types.is_empty() => "the annotation is empty: it has no feature".into(),
            Some(line) if self.attribute_keys.is_empty() => Message::new(
                format!("no {types} line has an attribute with a value (first: line {line})"),
                Advice::GroupByLine,
            ),
            Some(_) => Message::new(
                format!("no {types} line has the attribute '{}'", shorten(key)),
                Advice::ChooseKey(self.attribute_keys.list(", ")),
            ),
            None => Message::new(
                format!("no line has the type {types}"),
                Advice::ChooseType(self.types.list(", ")),
            ),
        })
    }
}
