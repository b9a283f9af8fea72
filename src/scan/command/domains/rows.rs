//! The second pass of `domains`: divides each segment of the assembly into stretches of steady GC,
//! classes them against the background, and turns them into rows.

use std::{io, ops::Range};

use super::{
    DomainOptions, DomainSearch,
    background::{Background, ClassLimits},
    segments::{Segment, Segments},
};
use crate::{
    density::partition::{Part, Partitioner},
    scan::{
        RowSink,
        assembly::RecordList,
        row_chunk::{RecordSection, RowBuffer},
        workers,
    },
    sequence::{Detail, Region},
};

/// Short segments are grouped into jobs of about this many bases.
const BASES_PER_JOB: u64 = 1 << 18;
/// Starting on a segment takes about as long as partitioning this many bases. It is added to each
/// segment's length when jobs are sized.
const BASES_PER_SEGMENT: u64 = 64;

/// Gives `sink` the domains of the assemblies, in order. Segments are partitioned in parallel.
pub(super) fn find_domains(
    search: &DomainSearch,
    records: &RecordList,
    sink: &dyn RowSink,
) -> io::Result<()> {
    let DomainSearch { options, segments, backgrounds, .. } = search;
    let new_worker = || {
        let finder = DomainFinder {
            options,
            segments,
            records,
            backgrounds,
            partitioner: Partitioner::default(),
        };
        finder.into_worker()
    };
    let jobs = group_segments_into_jobs(segments);
    workers::run_jobs(jobs, rayon::current_num_threads(), new_worker, sink)
}

/// Groups consecutive segments into jobs of about `BASES_PER_JOB` bases. Each job is a range of
/// their indices.
fn group_segments_into_jobs(segments: &Segments) -> Vec<Range<usize>> {
    let lengths = segments.lengths();
    let segment_count = lengths.len();
    let mut jobs: Vec<Range<usize>> = Vec::new();
    let mut bases = 0;
    for (index, length) in lengths.enumerate() {
        bases += length + BASES_PER_SEGMENT;
        if bases >= BASES_PER_JOB || index + 1 == segment_count {
            jobs.push(jobs.last().map_or(0, |last| last.end)..index + 1);
            bases = 0;
        }
    }
    jobs
}

/// Makes the rows of one job after another, on one thread.
struct DomainFinder<'a> {
    options: &'a DomainOptions,
    segments: &'a Segments,
    records: &'a RecordList,
    backgrounds: &'a [(usize, Option<Background>)],
    partitioner: Partitioner,
}

impl<'a> DomainFinder<'a> {
    fn into_worker(mut self) -> impl FnMut(Range<usize>, &mut RowBuffer<'a, '_>) {
        move |job, rows| {
            for index in job {
                let segment = self.segments.get(index);
                let assembly = self.backgrounds.partition_point(|&(end, _)| end <= index);
                let background = self.backgrounds[assembly].1.as_ref();
                let section = RecordSection {
                    background,
                    is_first: segment.is_first_of_record,
                    is_last: segment.is_last_of_record,
                    ..self.records.section(segment.record)
                };
                rows.fill_section(section, |rows| {
                    if let Some(background) = background {
                        self.push_domains(segment, background, rows);
                    }
                });
            }
        }
    }

    fn push_domains(
        &mut self,
        mut segment: Segment,
        background: &Background,
        rows: &mut RowBuffer,
    ) {
        let options = self.options;
        let limits =
            ClassLimits { min_difference: options.contrast, min_squared_z_score: options.penalty };
        let classify = |part: &Part| background.classify(part.ones, part.bits, limits);
        // A domain costs `squared error / noise + penalty`, but the partitioner does not know the
        // noise. Multiplying every cost by the noise gives `squared error + penalty × noise`, which
        // has the same best partition.
        let penalty = options.penalty * background.noise();
        let mut parts = self.partitioner.partition(segment.cells, penalty).peekable();
        while let Some(mut domain) = parts.next() {
            let class = classify(&domain);
            while !options.classes.is_empty()
                && let Some(next) = parts.next_if(|next| classify(next) == class)
            {
                domain.cells.end = next.cells.end;
                domain.ones += next.ones;
                domain.bits += next.bits;
            }
            if !options.keeps(class) {
                rows.leave_out(class, domain.bits);
            } else if domain.bits >= options.min_length {
                let cells = domain.cells;
                let start = segment.cells.bits_before(cells.start)
                    + segment.gaps.ambiguous_before_first_base(cells.start);
                let end = segment.cells.bits_before(cells.end)
                    + segment.gaps.ambiguous_before_last_base(cells.end - 1);
                let z_score = background.z_score(domain.ones, domain.bits);
                rows.push(Region {
                    start: segment.start + start,
                    end: segment.start + end,
                    gc_count: domain.ones,
                    at_count: domain.bits - domain.ones,
                    detail: Detail::Domain { class, z_score_bits: z_score.to_bits() },
                });
            }
        }
    }
}
