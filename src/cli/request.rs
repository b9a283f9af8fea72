//! What a command's arguments ask for, in terms that are the same for every command.

use std::fmt::Display;

use super::{
    options::{CommonOptions, GapOptions},
    usage,
};
use crate::{
    Intervals, Scan, Search, SearchError,
    output::FigurePlan,
    scan::{Description, Vocabulary},
};

pub struct Request {
    /// Takes the intervals of `--bed` or `--gff`. By default, only those are scanned.
    pub make_scan: Box<dyn Fn(Option<Intervals>) -> Result<Scan, SearchError>>,
    /// Changes the search's description, if the rows that are written are not the search's own.
    pub redescribe: Box<dyn Fn(Description, Vocabulary) -> Description>,
    pub gaps: GapOptions,
    pub common: CommonOptions,
    /// For a command that writes a folder of files, the `--prefix` that their names begin with.
    pub prefix: Option<String>,
    /// Set if the rows are drawn. Its intervals to show are read later, with the other files.
    pub figure: Option<FigurePlan>,
    /// Whether the search has a threshold that the user did not choose.
    pub has_default_threshold: bool,
}

impl Request {
    /// A search that could not be made is an error of usage.
    pub fn new(
        search: Result<Search, impl Display>,
        common: CommonOptions,
    ) -> Result<Self, clap::Error> {
        Ok(Self::of(search.map_err(usage::error)?, common))
    }

    pub fn of(search: Search, common: CommonOptions) -> Self {
        Self {
            make_scan: Box::new(move |listed| {
                Ok(listed.into_iter().fold(Scan::new(search.clone()), Scan::within))
            }),
            redescribe: Box::new(|description, _| description),
            gaps: GapOptions::default(),
            common,
            prefix: None,
            figure: None,
            has_default_threshold: false,
        }
    }
}
