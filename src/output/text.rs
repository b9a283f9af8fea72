//! The text formats, plain or in BGZF.

mod bed;
mod bedgraph;
mod channel;
mod index;
mod jsonl;
mod table;
mod track;

use std::io;

use super::{Format, Parameters, Plan, Rows};
pub(super) use bed::push_attributes;
pub(super) use bedgraph::{bin, too_short};
use channel::Channel;
pub use index::index_targets;

pub(super) fn open(plan: &Plan, parameters: &Parameters) -> io::Result<Box<dyn Rows>> {
    let channel = Channel::open(&plan.rows, plan.encoding.compressed)?;
    Ok(match plan.encoding.format {
        Format::Csv => Box::new(table::Table::new(channel, b',')?),
        Format::Tsv => Box::new(table::Table::new(channel, b'\t')?),
        Format::JsonLines => Box::new(jsonl::JsonLines::new(channel)),
        _ => Box::new(track::Track::new(channel, plan, parameters.windows())?),
    })
}
