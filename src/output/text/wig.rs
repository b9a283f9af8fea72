//! Writes windows as wiggle, in fixed steps.
//!
//! GC is written exactly as HMMcopy's gcCounter writes it, because the programs that read such
//! files find a window by counting lines. Each record has one header, and every window has a line,
//! which is -1 if the window has an ambiguous base.
//!
//! Other metrics do not use -1 for a missing value, because it could be a real value. A window with
//! no value is left out instead, and a new header gives the position of the next window.

use std::{io, ops::Range, sync::Mutex};

use super::{TextStream, buffer_for_chunk};
use crate::{
    output::{
        Destination, RowWriter,
        decimal::{push_general, push_number},
        lock,
    },
    scan::{Column, OrderedStep, RecordSection, RowChunk},
    sequence::Region,
};

const NO_VALUE: &[u8] = b"-1\n";

pub(super) struct WigWriter {
    stream: TextStream,
    size: u64,
    /// The value to write, or `None` for GC.
    metric: Option<Column>,
    /// The end of the last window written for the current record. It is `None` until one is
    /// written.
    written_to: Mutex<Option<u64>>,
}

/// Adjacent windows, which need no header between them.
struct Block {
    bases: Range<u64>,
    /// Where their lines are in the text of the chunk.
    lines: Range<usize>,
}

impl WigWriter {
    pub fn new(stream: TextStream, size: u64, metric: Option<Column>) -> Self {
        Self { stream, size, metric, written_to: Mutex::default() }
    }

    fn push_line(&self, text: &mut Vec<u8>, window: &Region) {
        let bases = window.end - window.start;
        match self.metric {
            Some(metric) => push_number(text, (metric.value)(window)),
            None if window.counted_bases() < bases => return text.extend(NO_VALUE),
            None => push_general(text, window.gc_count as f64 / bases as f64),
        }
        text.push(b'\n');
    }

    /// Writes the windows of one section, with the headers and the lines for missing windows that
    /// belong among them. Must be called for each section in input order.
    fn write_section(
        &self,
        section: &RecordSection,
        blocks: &[Block],
        text: &[u8],
    ) -> io::Result<()> {
        let mut written_to = lock(&self.written_to);
        written_to.take_if(|_| section.is_first);
        for Block { bases, lines } in blocks {
            self.write_headers_and_missing_windows(
                section,
                written_to.replace(bases.end),
                bases.start,
            )?;
            self.stream.write(&text[lines.clone()])?;
        }
        if section.is_last && self.metric.is_none() && !section.range.is_empty() {
            self.write_headers_and_missing_windows(section, *written_to, section.range.end)?;
        }
        Ok(())
    }

    /// The start of the last window, if it is shorter than the others and so needs its own header.
    ///
    /// A header's `span` gives the length of the windows after it. Under the earlier header, the
    /// short window would claim bases that were not measured, or that do not exist. The exception
    /// is GC at the very end of a record, which gets no new header because gcCounter writes none.
    fn short_last_window(&self, section: &RecordSection) -> Option<u64> {
        let range = &section.range;
        let scanned = range.end - range.start;
        let remainder = scanned % self.size;
        let follows_gc_counter = self.metric.is_none() && range.end == section.length;
        (scanned > self.size && remainder > 0 && !follows_gc_counter).then(|| range.end - remainder)
    }

    /// Writes the headers and the lines of -1 that belong between `written_to` and `start`.
    fn write_headers_and_missing_windows(
        &self,
        section: &RecordSection,
        written_to: Option<u64>,
        start: u64,
    ) -> io::Result<()> {
        let range = &section.range;
        let short_window = self.short_last_window(section);
        let header = |start: u64| {
            let first = if short_window == Some(start) { start } else { range.start };
            let step = self.size.min(range.end - first);
            let name = section.name;
            let line =
                format!("fixedStep chrom={name} start={} step={step} span={step}\n", start + 1);
            self.stream.write(line.as_bytes())
        };
        if self.metric.is_some() {
            let continues = written_to == Some(start) && short_window != written_to;
            return if continues { Ok(()) } else { header(start) };
        }
        if written_to.is_none() {
            header(range.start)?;
        }
        for missing in (written_to.unwrap_or(range.start)..start).step_by(self.size as usize) {
            if short_window == Some(missing) {
                header(missing)?;
            }
            self.stream.write(NO_VALUE)?;
        }
        if short_window == Some(start) { header(start) } else { Ok(()) }
    }
}

impl RowWriter for WigWriter {
    fn prepare<'a>(&'a self, chunk: &RowChunk<'a>) -> OrderedStep<'a> {
        let mut text = buffer_for_chunk(chunk, 10);
        let mut sections = Vec::new();
        for (section, rows) in chunk.iter() {
            let short_window = self.short_last_window(section);
            let share_a_header = |left: &Region, right: &Region| {
                left.end == right.start && Some(right.start) != short_window
            };
            let blocks = rows.chunk_by(share_a_header).map(|windows| {
                let first = text.len();
                windows.iter().for_each(|window| self.push_line(&mut text, window));
                let bases = windows[0].start..windows[windows.len() - 1].end;
                Block { bases, lines: first..text.len() }
            });
            sections.push((section.clone(), blocks.collect::<Vec<_>>()));
        }
        OrderedStep::new(chunk.weight(), move || {
            (sections.iter())
                .try_for_each(|(section, blocks)| self.write_section(section, blocks, &text))
        })
    }

    fn compress_pending(&self) -> io::Result<()> {
        self.stream.compress_pending()
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        Ok(vec![self.stream.finish()?.0])
    }
}
