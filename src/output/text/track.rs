//! BED and bedGraph, with an index if one is asked for.

use std::{io, ops::Range, sync::Mutex};

use super::{Channel, buffer, index::Index};
use crate::{
    input::Observer,
    output::{
        Destination, Format, Plan, Target, Writer, lock,
        marks::{Marks, Warning, push_label, push_place, push_value},
        unlock,
    },
    scan::{Column, Description, Label, Piece, Section, Step},
};

pub(super) struct Track {
    channel: Channel,
    /// `None` for bedGraph.
    label: Option<Label>,
    graph: Option<Column>,
    marks: Marks,
    index: Option<Mutex<Index>>,
    like_header: Warning,
}

/// What an index needs to know of a piece.
#[derive(Default)]
struct Lines<'a> {
    /// Each with its share of `lines`.
    sections: Vec<(Section<'a>, Range<usize>)>,
    /// The interval of each line, and where its text ends.
    lines: Vec<(Range<u64>, usize)>,
}

impl Lines<'_> {
    fn add_to(&self, index: &mut Index, first: u64) -> io::Result<()> {
        let mut start = first;
        for (section, lines) in &self.sections {
            index.enter(section, !lines.is_empty())?;
            for (interval, end) in &self.lines[lines.clone()] {
                let end = first + *end as u64;
                index.add(interval, std::mem::replace(&mut start, end)..end)?;
            }
        }
        Ok(())
    }
}

impl Track {
    pub fn new(
        channel: Channel,
        target: &Target,
        plan: &Plan,
        description: &Description,
        observer: &Observer,
    ) -> io::Result<Self> {
        let is_graph = plan.encoding.format == Format::BedGraph;
        let index = plan.index.then(|| Index::open(target, plan.track.is_some())).transpose()?;
        Ok(Self {
            channel,
            label: (!is_graph).then_some(description.label),
            graph: description.graph,
            marks: Marks::new(description, is_graph, observer),
            index: index.map(Mutex::new),
            like_header: Warning::new(observer, |name| {
                format!(
                    "other tools may take the lines of record '{name}' for headers and skip them"
                )
            }),
        })
    }
}

impl Writer for Track {
    fn prepare<'a>(&'a self, piece: &Piece<'a>) -> Step<'a, io::Error> {
        let (mut text, mut indexed) =
            (buffer(piece, 48), self.index.as_ref().map(|_| Lines::default()));
        for (index, section) in piece.sections.iter().enumerate() {
            self.marks.for_each(piece, index, |interval, row| {
                push_place(&mut text, section.name, &interval);
                text.push(b'\t');
                match self.label {
                    Some(label) => push_label(&mut text, label, row),
                    None => push_value(&mut text, self.graph, row),
                }
                text.push(b'\n');
                if let Some(indexed) = &mut indexed {
                    indexed.lines.push((interval, text.len()));
                }
            });
            if let Some(Lines { sections, lines }) = &mut indexed {
                let first = sections.last().map_or(0, |(_, lines)| lines.end);
                sections.push((section.clone(), first..lines.len()));
            }
        }
        let is_like_header = |section: &Section| {
            ["#", "track", "browser"].iter().any(|start| section.name.starts_with(start))
        };
        let warnings = [self.like_header.of_first(piece, is_like_header), self.marks.check(piece)];
        Step::new(text.capacity() + indexed.as_ref().map_or(0, |_| piece.weight()), move || {
            if let Some((index, lines)) = self.index.as_ref().zip(indexed) {
                lines.add_to(&mut lock(index), self.channel.offset())?;
            }
            warnings.into_iter().for_each(|warn| warn());
            self.channel.write(&text)
        })
    }

    fn help(&self) -> io::Result<()> {
        self.channel.help()
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        let (data, offsets) = self.channel.finish()?;
        // The index comes second, so that it is never older than its data.
        let index = self.index.map(|index| unlock(index).finish(&offsets)).transpose()?;
        Ok([data].into_iter().chain(index).collect())
    }
}
