//! bigBed and bigWig.
//!
//! bigtools needs every sequence's length before it starts, and lists sequences in the order it is
//! given them, while readers search that list by name. So rows wait in a temporary file and are
//! replayed in order of name at the end.

mod build;
mod empty;
mod scratch;
mod source;
mod spool;

use std::io::{self, Write};

use crate::{Record, Region};

use super::{Destination, Format, Parameters, Plan, Rows, decimal, text};
use spool::Spool;

/// bigtools writes the list of sequences as one node, whose count has 16 bits.
const MAX_SEQUENCES: usize = u16::MAX as usize;
/// The formats hold unsigned 32-bit coordinates, but browsers read them as signed.
const MAX_LENGTH: u64 = i32::MAX as u64;
/// Every name is padded to the length of the longest.
const MAX_NAME: usize = 255;
const INSTEAD: &str = "write BGZF with an index instead (.gz and --index)";

const AUTOSQL: &str = r#"table gcsweep
"Regions found by GC content"
(
string chrom; "Sequence"
uint chromStart; "Start, from 0"
uint chromEnd; "End, exclusive"
string name; "GC as a percentage"
uint score; "GC in thousandths, rounded down"
char[1] strand; "No strand"
)
"#;

pub(super) fn open(plan: &Plan, parameters: &Parameters) -> io::Result<Box<dyn Rows>> {
    let destination = Destination::open(&plan.rows)?;
    let spool = Spool::new().map_err(|error| destination.error(temporary(error)))?;
    let (format, windows) = (plan.encoding.format, parameters.windows());
    Ok(Box::new(Big {
        destination,
        format,
        windows,
        spool,
        current: None,
        warned: false,
        text: Vec::new(),
    }))
}

fn temporary(error: impl std::fmt::Display) -> String {
    format!("its temporary file in {} failed: {error}", std::env::temp_dir().display())
}

struct Big {
    destination: Destination,
    format: Format,
    windows: Option<(u64, u64)>,
    spool: Spool,
    /// The name of the record whose rows were written last, until another one begins.
    current: Option<String>,
    warned: bool,
    text: Vec<u8>,
}

impl Big {
    /// Starts a sequence, at its first row.
    fn add_sequence(&mut self, record: &Record) -> Result<(), String> {
        let name = record.name();
        if record.length() > MAX_LENGTH {
            Err(format!(
                "record '{name}' is over the format's limit of {MAX_LENGTH} bases; {INSTEAD}"
            ))
        } else if name.len() > MAX_NAME {
            Err(format!(
                "a record's name is over the format's limit of {MAX_NAME} bytes; {INSTEAD}"
            ))
        } else if self.spool.sequences().len() == MAX_SEQUENCES {
            Err(format!("more than 65,535 records have data, which is the limit; {INSTEAD}"))
        } else if !self.spool.begin(name, record.length() as u32) {
            Err(format!("two records are named '{name}', and this format needs distinct names"))
        } else {
            Ok(())
        }
    }
}

impl Rows for Big {
    fn begin(&mut self, record: &Record) -> io::Result<Option<String>> {
        // A later part of the same record does not start at 0.
        self.current.take_if(|name| name != record.name() || record.range().start == 0);
        Ok(text::too_short(record, self.windows, &mut self.warned))
    }

    fn write(&mut self, record: &Record, region: Region) -> io::Result<()> {
        let Some(interval) = text::bin(record, region, self.windows) else { return Ok(()) };
        if self.current.is_none() {
            self.add_sequence(record).map_err(|cause| self.destination.error(cause))?;
            self.current = Some(record.name().into());
        }
        self.text.clear();
        match self.format {
            Format::BigBed => text::push_attributes(&mut self.text, region),
            _ => decimal::push_fraction(&mut self.text, region),
        }
        let added = self.spool.add(interval.start as u32, interval.end as u32, &self.text);
        added.map_err(|error| self.destination.error(temporary(error)))
    }

    fn finish(mut self: Box<Self>) -> io::Result<Vec<Destination>> {
        let spool = self.spool.finish().map_err(Into::into);
        let built = spool.and_then(|spool| build::build(self.format, spool));
        let mut file = built.map_err(|error| self.destination.error(temporary(error)))?;
        io::copy(&mut file, &mut self.destination)?;
        self.destination.flush()?;
        Ok(vec![self.destination])
    }
}
