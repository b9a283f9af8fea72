//! The remedies for errors and warnings that lie in a setting. A message of the library states only
//! the cause, and the command line adds the remedy in terms of its own flags.

use super::printable;

#[derive(Clone, Debug)]
pub(crate) enum Advice {
    ReadAsBits,
    ReadAsBytes,
    /// An input of sequence may be BED.
    MayBeBed,
    ReadAsBed,
    ReadAsAnnotation,
    ClipIntervals,
    ClipLines,
    ClipIfSameAssembly,
    SplitBlocks,
    IgnoreMissing,
    RepeatLocus,
    IntervalsOrLoci,
    ZeroBased,
    ZeroBasedOrDropColumn,
    MaybeOneBased,
    /// These two follow a conversion that the message gives.
    OneBasedInstead,
    MaybeOneBasedToo,
    /// Holds the other remedy, which is a conversion of the file.
    OneBasedOr(String),
    OtherTypesOrKey,
    /// These two hold a list of what the annotation has.
    ChooseType(String),
    ChooseKey(String),
    /// `adds_others` is set if genes that already have a row are of these types too.
    MeasureTypes {
        types: String,
        adds_others: bool,
    },
    GroupByLine,
    GroupByLocusTag,
    GroupByParent,
    GroupExonsByParent,
    GiveAnnotation,
    BackgroundPerFile,
}

/// The text of an error or a warning, which has no control characters, and its remedy.
#[derive(Clone, Debug)]
pub(crate) struct Message {
    pub text: String,
    pub advice: Option<Box<Advice>>,
}

impl Message {
    pub fn new(text: impl AsRef<str>, advice: impl Into<Option<Advice>>) -> Self {
        Self { text: printable(text.as_ref()).into(), advice: advice.into().map(Box::new) }
    }

    /// The same message after `place`, which is a file or a line with its colon.
    pub fn at(self, place: &str) -> Self {
        Self { text: format!("{}{}", printable(place), self.text), ..self }
    }
}

impl<T: AsRef<str>> From<T> for Message {
    fn from(text: T) -> Self {
        Self::new(text, None)
    }
}
