//! Makes the finished file from the spool.

use std::{
    cell::Cell,
    collections::HashMap,
    error::Error,
    fs::File,
    io::{self, Seek, Write},
};

use bigtools::{BBIWriteOptions, BedEntry, BigBedWrite, BigWigWrite, Value};

use super::{
    AUTOSQL, Format, empty,
    scratch::Scratch,
    source::Source,
    spool::{Row, Spool},
};

/// Each gap costs a block at every zoom level of a bigWig. With fewer rows than this to a gap,
/// the levels would be larger than the data that they summarise, so there are none.
const MIN_ROWS_PER_GAP: u64 = 8;
/// bigtools holds about 2 kB for each sequence at each zoom level, so many sequences get fewer
/// levels.
const MAX_SEQUENCE_LEVELS: usize = 200_000;

/// A temporary file that holds the result, ready to be read.
pub(super) fn build(format: Format, spool: &Spool) -> Result<File, Box<dyn Error>> {
    let mut file = tempfile::tempfile()?;
    let (mut scratch, errors) = Scratch::new(file.try_clone()?);
    let lengths: HashMap<_, _> =
        spool.sequences().iter().map(|(name, sequence)| (name.clone(), sequence.length)).collect();
    let runtime = tokio::runtime::Builder::new_current_thread().build()?;
    let mut options = BBIWriteOptions { inmemory: true, ..BBIWriteOptions::default() };
    options.max_zooms = options.max_zooms.min((MAX_SEQUENCE_LEVELS / lengths.len().max(1)) as u32);
    match format {
        _ if lengths.is_empty() => scratch.write_all(&empty::file(format))?,
        Format::BigBed => {
            let mut writer = BigBedWrite::new(scratch, lengths);
            writer.autosql = Some(AUTOSQL.into());
            writer.options = options;
            let source = || Ok(Source { spool, convert: entry, stop_at_gaps: false });
            writer.write_multipass(source, runtime)?;
        }
        _ => {
            let mut writer = BigWigWrite::new(scratch, lengths);
            writer.options = options;
            if spool.rows < spool.gaps * MIN_ROWS_PER_GAP {
                writer.options.max_zooms = 0;
            }
            let is_zooming = Cell::new(false);
            let source =
                || Ok(Source { spool, convert: value, stop_at_gaps: is_zooming.replace(true) });
            writer.write_multipass(source, runtime)?;
        }
    }
    if let Ok(error) = errors.try_recv() {
        return Err(error.into());
    }
    file.rewind()?;
    Ok(file)
}

fn entry(Row { start, end, text }: Row) -> io::Result<BedEntry> {
    Ok(BedEntry { start, end, rest: text })
}

fn value(Row { start, end, text }: Row) -> io::Result<Value> {
    Ok(Value { start, end, value: text.parse().map_err(io::Error::other)? })
}
