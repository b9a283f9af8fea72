//! Regions to files.

mod backlog;
mod bbi;
mod big;
mod decimal;
mod destination;
mod format;
mod largest;
mod parameters;
mod report;
mod statistics;
mod summary;
mod text;

use std::io;

use crate::{Record, Region};

pub use decimal::grouped;
pub use destination::{Destination, Target, commit_all};
pub use format::{Encoding, Format};
pub use parameters::Parameters;
pub use text::index_targets;

use report::Report;
use summary::Summary;

/// Whether `error` only means that whoever read our output has stopped.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// Writes one row for each region.
trait Rows: Send {
    /// Comes before the rows of each record that has any. May return a warning.
    fn begin(&mut self, record: &Record) -> io::Result<Option<String>>;
    fn write(&mut self, record: &Record, region: Region) -> io::Result<()>;
    /// Writes all that is left, and returns the files to commit.
    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>>;
}

/// What a run is asked to write.
pub struct Plan {
    pub rows: Target,
    pub encoding: Encoding,
    pub index: bool,
    pub track: Option<String>,
    pub summary: Option<Target>,
    pub report: Option<Target>,
}

/// All the outputs of a run, fed from one pass over the records.
pub struct Outputs {
    /// `None` once their reader has gone.
    rows: Option<Box<dyn Rows>>,
    summary: Option<(Summary, Destination)>,
    report: Option<(Report, Destination)>,
}

impl Outputs {
    /// Opens every output, so that one that cannot be written is found before any work is done.
    pub fn open(plan: &Plan, parameters: &Parameters) -> io::Result<Self> {
        let open = |target: &Option<Target>| target.as_ref().map(Destination::open).transpose();
        let rows = match plan.encoding.format {
            Format::BigBed | Format::BigWig => big::open(plan, parameters)?,
            _ => text::open(plan, parameters)?,
        };
        Ok(Self {
            rows: Some(rows),
            summary: open(&plan.summary)?.map(|to| (Summary::new(parameters), to)),
            report: open(&plan.report)?.map(|to| (Report::new(parameters), to)),
        })
    }

    /// Takes a record, and returns the number of regions in it.
    pub fn add(&mut self, record: &Record, warn: impl Fn(&str)) -> io::Result<u64> {
        if let Some((summary, _)) = &mut self.summary {
            summary.add(record);
        }
        if let Some((report, _)) = &mut self.report {
            report.add(record);
        }
        let mut count = 0;
        for region in record.regions() {
            if let Some(rows) = &mut self.rows {
                let begun = if count == 0 { rows.begin(record) } else { Ok(None) };
                let written = begun.and_then(|warning| {
                    warning.as_deref().map(&warn);
                    rows.write(record, region)
                });
                if let Err(error) = written {
                    self.outlive(error)?;
                }
            }
            count += 1;
        }
        Ok(count)
    }

    /// A summary or report is still owed when the reader of the rows has gone, as after `| head`.
    fn outlive(&mut self, error: io::Error) -> io::Result<()> {
        let more_is_owed = self.summary.is_some() || self.report.is_some();
        self.rows = None;
        if more_is_owed && error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) }
    }

    /// Completes every file, and only then gives any of them its name. Says whether all the rows
    /// were delivered.
    pub fn finish(mut self) -> io::Result<bool> {
        let rows = match self.rows.take().map(Rows::finish).transpose() {
            Ok(files) => files,
            Err(error) => self.outlive(error).map(|()| None)?,
        };
        let delivered = rows.is_some();
        let mut files = rows.unwrap_or_default();
        if let Some((summary, to)) = self.summary {
            files.extend(to.fill(&summary.render()?)?);
        }
        if let Some((report, to)) = self.report {
            files.extend(to.fill(&report.render()?)?);
        }
        files.iter_mut().try_for_each(Destination::sync)?;
        files.into_iter().try_for_each(Destination::commit)?;
        Ok(delivered)
    }
}
