//! The second pass of `domains`: divides each span of the assembly into stretches of steady GC,
//! classes them against the background, and turns them into rows.

use std::ops::Range;

use super::{
    DomainOptions,
    assembly::{Assembly, SpanView},
    background::{Background, ClassLimits},
};
use crate::{
    density::partition::{CellRun, Partitioner},
    scan::{
        RecordLookup, RowSink,
        row_chunk::{RecordSection, RowBuffer},
        workers,
    },
    sequence::{Detail, Region},
};

/// Short spans are grouped into jobs of about this many bases.
const BASES_PER_JOB: u64 = 1 << 18;
/// Starting on a span takes about as long as partitioning this many bases. It is added to each
/// span's length when jobs are sized.
const BASES_PER_SPAN: u64 = 64;

/// Gives `sink` the domains of the whole assembly, in order. Spans are partitioned in parallel.
pub(in crate::scan) fn find_domains<'a, E: Send>(
    options: &'a DomainOptions,
    assembly: &'a Assembly,
    background: Option<Background>,
    sink: &'a dyn RowSink<E>,
) -> Result<(), E> {
    let new_worker = || {
        let mut finder =
            DomainFinder { options, assembly, background, partitioner: Partitioner::default() };
        move |spans, rows: &mut RowBuffer<'a, '_>| finder.find(spans, rows)
    };
    let records = RecordLookup::Previewed { running_totals: assembly.running_totals() };
    workers::run_jobs(
        group_spans_into_jobs(assembly),
        rayon::current_num_threads(),
        new_worker,
        records,
        sink,
    )
}

/// Groups consecutive spans into jobs of about `BASES_PER_JOB` bases. Each job is a range of span
/// indices.
fn group_spans_into_jobs(assembly: &Assembly) -> Vec<Range<usize>> {
    let lengths = assembly.span_lengths();
    let span_count = lengths.len();
    let mut jobs: Vec<Range<usize>> = Vec::new();
    let mut bases = 0;
    for (index, length) in lengths.enumerate() {
        bases += length + BASES_PER_SPAN;
        if bases >= BASES_PER_JOB || index + 1 == span_count {
            jobs.push(jobs.last().map_or(0, |last| last.end)..index + 1);
            bases = 0;
        }
    }
    jobs
}

/// Makes the rows of one job after another, on one thread.
struct DomainFinder<'a> {
    options: &'a DomainOptions,
    assembly: &'a Assembly,
    background: Option<Background>,
    partitioner: Partitioner,
}

impl<'a> DomainFinder<'a> {
    fn find(&mut self, spans: Range<usize>, rows: &mut RowBuffer<'a, '_>) {
        for index in spans {
            let span = self.assembly.span(index);
            let section = RecordSection {
                name: span.name,
                input: span.input,
                length: span.record_length,
                range: span.record_range.clone(),
                index: span.record,
                is_first: span.is_first_of_record,
                is_last: span.is_last_of_record,
                rows: 0..0,
            };
            rows.fill_section(section, |rows| self.push_domains(span, rows));
        }
    }

    fn push_domains(&mut self, mut span: SpanView, rows: &mut RowBuffer) {
        let Some(background) = self.background else { return };
        let options = self.options;
        let limits =
            ClassLimits { min_difference: options.contrast, min_squared_z_score: options.penalty };
        let classify = |segment: &CellRun| background.classify(segment.ones, segment.bits, limits);
        // A domain costs `squared error / noise + penalty`, but the partitioner does not know the
        // noise. Multiplying every cost by the noise gives `squared error + penalty × noise`, which
        // has the same best partition.
        let penalty = options.penalty * background.noise();
        let mut segments = self.partitioner.partition(span.cells, penalty).peekable();
        while let Some(mut domain) = segments.next() {
            let class = classify(&domain);
            while !options.classes.is_empty()
                && let Some(next) = segments.next_if(|next| classify(next) == class)
            {
                domain.cells.end = next.cells.end;
                domain.ones += next.ones;
                domain.bits += next.bits;
            }
            if !options.keeps(class) {
                rows.leave_out(class, domain.bits);
            } else if domain.bits >= options.min_length {
                let cells = domain.cells;
                let start = span.cells.bits_before(cells.start)
                    + span.gaps.ambiguous_before_first_base(cells.start);
                let end = span.cells.bits_before(cells.end)
                    + span.gaps.ambiguous_before_last_base(cells.end - 1);
                let z_score = background.z_score(domain.ones, domain.bits);
                rows.push(Region {
                    start: span.start + start,
                    end: span.start + end,
                    gc_count: domain.ones,
                    at_count: domain.bits - domain.ones,
                    detail: Detail::Domain { class, z_score_bits: z_score.to_bits() },
                });
            }
        }
    }
}
