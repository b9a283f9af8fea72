//! Rows as bigBed or bigWig.

use std::{io, ops::Range, sync::Mutex};

use super::{
    Destination, Format, Plan, Target, Writer, bbi,
    decimal::{millionths, single_precision},
    lock,
    marks::{Marks, Sequences, push_label},
};
use crate::{
    input::Observer,
    scan::{Column, Description, Label, Piece, Section, Step},
};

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

pub(super) fn open(
    target: &Target,
    plan: &Plan,
    description: &Description,
    observer: &Observer,
) -> io::Result<Box<dyn Writer>> {
    let (destination, is_graph) =
        (Destination::open(target)?, plan.encoding.format == Format::BigWig);
    let kind = match description.label {
        _ if is_graph => bbi::Kind::Wig,
        Label::Gc => bbi::Kind::Bed { autosql: AUTOSQL },
        _ => bbi::Kind::Bed { autosql: AUTOSQL.replace("GC as a percentage", "Label").leak() },
    };
    Ok(Box::new(Big {
        writer: bbi::Writer::new(kind).map_err(|error| destination.error(error))?,
        destination,
        label: (!is_graph).then_some(description.label),
        graph: description.graph,
        marks: Marks::new(description, is_graph, observer),
        state: Mutex::default(),
    }))
}

struct Big {
    writer: bbi::Writer,
    destination: Destination,
    /// `None` for bigWig.
    label: Option<Label>,
    graph: Option<Column>,
    marks: Marks,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    sequences: Sequences,
    has_begun: bool,
}

impl Big {
    fn join(&self, sections: &[(Section, Range<usize>)], items: &bbi::Items) -> io::Result<()> {
        let mut state = lock(&self.state);
        for (section, rows) in sections {
            // The first record is begun in any case, so that a file with no data lists a sequence.
            let is_first = section.length > 0 && !std::mem::replace(&mut state.has_begun, true);
            if state.sequences.begins(section, is_first || !rows.is_empty()) {
                self.writer.begin(section.name, section.length).map_err(io::Error::other)?;
            }
            if !rows.is_empty() {
                self.writer.add(items, rows.clone())?;
            }
        }
        Ok(())
    }
}

impl Writer for Big {
    fn prepare<'a>(&'a self, piece: &Piece<'a>) -> Step<'a, io::Error> {
        let (mut items, mut sections, mut text) = (bbi::Items::default(), Vec::new(), Vec::new());
        for (index, section) in piece.sections.iter().enumerate() {
            let first = items.len();
            // A record too long for these coordinates is refused before its items are used.
            self.marks.for_each(piece, index, |interval, row| {
                let (start, end) = (interval.start as u32, interval.end as u32);
                match (self.label, self.graph) {
                    (Some(label), _) => {
                        text.clear();
                        push_label(&mut text, label, row);
                        items.push_feature(start, end, &text);
                    }
                    (_, Some(graph)) => {
                        items.push_value(start, end, single_precision((graph.value)(row)))
                    }
                    _ => items.push_value(start, end, millionths(row) as f32 / 1e6),
                }
            });
            sections.push((section.clone(), first..items.len()));
        }
        let warn = self.marks.check(piece);
        Step::new(piece.weight(), move || {
            warn();
            self.join(&sections, &items).map_err(|error| self.destination.error(error))
        })
    }

    fn help(&self) -> io::Result<()> {
        self.writer.help().map_err(|error| self.destination.error(error))
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        let Self { writer, mut destination, .. } = *self;
        writer.finish(&mut destination)?;
        Ok(vec![destination])
    }
}
