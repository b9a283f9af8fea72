//! Wiggle, in fixed steps.
//!
//! GC is written as HMMcopy's gcCounter writes it, because its readers count lines: one header for
//! each record, and a line for every window, which is -1 if the window lacks a base. Any other value
//! could itself be -1, so it has a new header after each window that is missing.

use std::{io, ops::Range, sync::Mutex};

use super::{Channel, buffer};
use crate::{
    output::{
        Destination, Writer,
        decimal::{push_general, push_number},
        lock,
    },
    scan::{Column, Piece, Section, Step},
    sequence::Region,
};

const NO_VALUE: &[u8] = b"-1\n";

pub(super) struct Wig {
    channel: Channel,
    size: u64,
    graph: Option<Column>,
    /// Where the lines so far of the present record end, once it has a header.
    reached: Mutex<Option<u64>>,
}

/// Windows that follow one another: their bases, and their lines in the text.
type Run = (Range<u64>, Range<usize>);

impl Wig {
    pub fn new(channel: Channel, size: u64, graph: Option<Column>) -> Self {
        Self { channel, size, graph, reached: Mutex::default() }
    }

    fn join(&self, section: &Section, runs: &[Run], text: &[u8]) -> io::Result<()> {
        let mut reached = lock(&self.reached);
        reached.take_if(|_| section.opens);
        for (bases, lines) in runs {
            self.move_to(section, reached.replace(bases.end), bases.start)?;
            self.channel.write(&text[lines.clone()])?;
        }
        let is_owed = section.closes && self.graph.is_none() && !section.range.is_empty();
        if is_owed { self.move_to(section, *reached, section.range.end) } else { Ok(()) }
    }

    /// Where the last window starts, if it is short and the record goes on after it. It needs a span
    /// of its own, or it would cover bases that were not measured.
    fn stub(&self, Section { range, length, .. }: &Section) -> Option<u64> {
        let (len, rest) = (range.end - range.start, (range.end - range.start) % self.size);
        (range.end < *length && len > self.size && rest > 0).then(|| range.end - rest)
    }

    /// Writes what must stand between lines that end at `reached` and one that starts at `start`.
    fn move_to(&self, section: &Section, reached: Option<u64>, start: u64) -> io::Result<()> {
        let (range, stub) = (&section.range, self.stub(section));
        let header = |start: u64| {
            let step =
                self.size.min(range.end - stub.filter(|&at| at == start).unwrap_or(range.start));
            let (name, start) = (section.name, start + 1);
            self.channel.write(
                format!("fixedStep chrom={name} start={start} step={step} span={step}\n")
                    .as_bytes(),
            )
        };
        if self.graph.is_some() {
            return if reached == Some(start) && stub != reached { Ok(()) } else { header(start) };
        }
        if reached.is_none() {
            header(range.start)?;
        }
        for missing in (reached.unwrap_or(range.start)..start).step_by(self.size as usize) {
            if stub == Some(missing) {
                header(missing)?;
            }
            self.channel.write(NO_VALUE)?;
        }
        if stub == Some(start) { header(start) } else { Ok(()) }
    }
}

impl Writer for Wig {
    fn prepare<'a>(&'a self, piece: &Piece<'a>) -> Step<'a, io::Error> {
        let (mut text, mut sections) = (buffer(piece, 10), Vec::new());
        for (section, rows) in piece.iter() {
            let stub = self.stub(section);
            let follows =
                |left: &Region, right: &Region| left.end == right.start && Some(left.end) != stub;
            let runs = rows.chunk_by(follows).map(|run| {
                let first = text.len();
                for row in run {
                    match (self.graph, row.end - row.start) {
                        (Some(graph), _) => push_number(&mut text, (graph.value)(row)),
                        (_, bases) if row.counted() < bases => text.extend(NO_VALUE.trim_ascii()),
                        (_, bases) => push_general(&mut text, row.gc_count as f64 / bases as f64),
                    }
                    text.push(b'\n');
                }
                (run[0].start..run[run.len() - 1].end, first..text.len())
            });
            sections.push((section.clone(), runs.collect::<Vec<Run>>()));
        }
        Step::new(piece.weight(), move || {
            sections.iter().try_for_each(|(section, runs)| self.join(section, runs, &text))
        })
    }

    fn help(&self) -> io::Result<()> {
        self.channel.help()
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        Ok(vec![self.channel.finish()?.0])
    }
}
