//! The text formats, plain or in BGZF.

mod index;
mod table;
mod track;
mod wig;

use std::io;

use super::{Format, Plan, Target, Writer, channel::Channel};
use crate::{
    input::Observer,
    scan::{Description, Layout, Piece},
};
use table::{Syntax, Table};

pub(super) fn open(
    target: &Target,
    plan: &Plan,
    description: &Description,
    observer: &Observer,
) -> io::Result<Box<dyn Writer>> {
    let (channel, format) =
        (Channel::open(target, plan.encoding.compressed)?, plan.encoding.format);
    if let Some(name) = &plan.track {
        let kind = match format {
            Format::BedGraph => "type=bedGraph ",
            Format::Wig => "type=wiggle_0 ",
            _ => "",
        };
        let line = format!("track {kind}name=\"{name}\"\n");
        channel.write(line.as_bytes())?;
    }
    Ok(match (format, &description.layout) {
        (Format::Csv, _) => Box::new(Table::new(channel, Syntax::Separated(b','), description)?),
        (Format::Tsv, _) => Box::new(Table::new(channel, Syntax::Separated(b'\t'), description)?),
        (Format::JsonLines, _) => Box::new(Table::new(channel, Syntax::Json, description)?),
        (Format::Wig, &Layout::Tiled { size, .. }) => {
            Box::new(wig::Wig::new(channel, size, description.graph))
        }
        _ => Box::new(track::Track::new(channel, target, plan, description, observer)?),
    })
}

/// Room for the text of `piece`, at `bytes` for each row.
fn buffer(piece: &Piece, bytes: usize) -> Vec<u8> {
    Vec::with_capacity(piece.regions.len() * bytes)
}
