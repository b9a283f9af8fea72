//! The index of a BGZF track: tabix, or CSI if a coordinate passes 2^29. Which one is known only at
//! the end, so each is built until a coordinate is too large for it.

use std::{io, ops::Range};

use noodles::{
    core::Position,
    csi::{
        self,
        binning_index::{
            Indexer, ReferenceSequence as _,
            index::{
                ReferenceSequence,
                header::{self, ReferenceSequenceNames},
                reference_sequence::{
                    Bin, Metadata,
                    bin::Chunk,
                    index::{BinnedIndex, LinearIndex},
                },
            },
        },
    },
    tabix,
};

use crate::{
    output::{Destination, Target, channel::Offsets, marks::Sequences, plan::index_targets},
    scan::Section,
};

/// The smallest bins hold 2^`min_shift` bases, and each of `depth` levels above holds eight times more.
#[derive(Clone, Copy, PartialEq)]
struct Scheme {
    min_shift: u8,
    depth: u8,
}

const TABIX: Scheme = Scheme { min_shift: 14, depth: 5 };
/// In order of reach: 2^29, 2^31 and 2^38. igv.js computes bins in 32 bits, and misses rows under
/// any scheme that reaches further than the second.
const SCHEMES: [Scheme; 3] =
    [TABIX, Scheme { min_shift: 16, depth: 5 }, Scheme { min_shift: 14, depth: 8 }];

pub(super) struct Index {
    /// The tabix file, opened early to find out whether it can be written.
    destination: Destination,
    csi: Target,
    has_track_line: bool,
    sequences: Sequences,
    names: ReferenceSequenceNames,
    /// One for each scheme that has held every row so far. Their positions are provisional.
    indexers: Vec<(Scheme, Indexer<LinearIndex>)>,
}

impl Index {
    pub fn open(data: &Target, has_track_line: bool) -> io::Result<Self> {
        let [tabix, csi] = index_targets(data).ok_or(io::ErrorKind::InvalidInput)?;
        let indexer =
            |scheme: Scheme| Some((scheme, Indexer::new(scheme.min_shift, scheme.depth)?));
        Ok(Self {
            destination: Destination::open(&tabix)?,
            csi,
            has_track_line,
            sequences: Sequences::default(),
            names: ReferenceSequenceNames::new(),
            indexers: SCHEMES.into_iter().filter_map(indexer).collect(),
        })
    }

    /// Takes every section in order, before its lines.
    pub fn enter(&mut self, section: &Section, has_lines: bool) -> io::Result<()> {
        let name = section.name;
        let cause = if !self.sequences.begins(section, has_lines) {
            return Ok(());
        } else if name.starts_with('#') {
            format!("tabix reads '{name}' as a comment; rename that record")
        } else if !self.names.insert(name.into()) {
            format!("two records are named '{name}', and an index needs distinct names")
        } else {
            return Ok(());
        };
        Err(self.destination.error(cause))
    }

    /// Adds a line of the section last entered, which lies at `bytes` in the text.
    pub fn add(&mut self, interval: &Range<u64>, bytes: Range<u64>) -> io::Result<()> {
        let position =
            |coordinate: u64| Position::new(coordinate as usize).unwrap_or(Position::MIN);
        let row = Some((
            self.names.len() - 1,
            position(interval.start + 1),
            position(interval.end),
            true,
        ));
        let chunk = Chunk::new(Offsets::provisional(bytes.start), Offsets::provisional(bytes.end));
        self.indexers.retain_mut(|(_, indexer)| indexer.add_record(row, chunk).is_ok());
        if self.indexers.is_empty() {
            return Err(self.destination.error("an index cannot reach past 2^38 bases"));
        }
        Ok(())
    }

    pub fn finish(self, offsets: &Offsets) -> io::Result<Destination> {
        let count = self.names.len();
        let header = header::Builder::bed().set_line_skip_count(self.has_track_line.into());
        let header = header.set_reference_sequence_names(self.names).build();
        let (scheme, indexer) =
            self.indexers.into_iter().next().ok_or(io::ErrorKind::InvalidInput)?;
        let provisional = indexer.build(count);
        let sequences =
            provisional.reference_sequences().iter().map(|sequence| resolved(sequence, offsets));
        if scheme == TABIX {
            let index =
                tabix::Index::builder().set_header(header).set_unplaced_unmapped_record_count(0);
            let mut writer = tabix::io::Writer::new(self.destination);
            writer.write_index(&index.set_reference_sequences(sequences.collect()).build())?;
            return writer.into_inner().finish();
        }
        let mut writer = csi::io::Writer::new(Destination::open(&self.csi)?);
        let sequences = sequences.map(|sequence| binned(&sequence, scheme)).collect();
        let index = csi::Index::builder().set_min_shift(scheme.min_shift).set_depth(scheme.depth);
        writer.write_index(&index.set_header(header).set_reference_sequences(sequences).build())?;
        writer.into_inner().finish()
    }
}

/// `sequence` with real positions, which are known once every block is compressed.
fn resolved(
    sequence: &ReferenceSequence<LinearIndex>,
    offsets: &Offsets,
) -> ReferenceSequence<LinearIndex> {
    let chunk =
        |chunk: &Chunk| Chunk::new(offsets.resolve(chunk.start()), offsets.resolve(chunk.end()));
    let bins = sequence
        .bins()
        .iter()
        .map(|(&id, bin)| (id, Bin::new(bin.chunks().iter().map(chunk).collect())));
    let windows = sequence.index().iter().map(|&position| offsets.resolve(position));
    let metadata = sequence.metadata().map(|all| {
        let [start, end] = [all.start_position(), all.end_position()].map(|at| offsets.resolve(at));
        Metadata::new(start, end, all.mapped_record_count(), all.unmapped_record_count())
    });
    ReferenceSequence::new(bins.collect(), windows.collect(), metadata)
}

/// Gives each bin the offset of the first row that reaches it, before which a reader skips all.
///
/// noodles would give the first row that lies wholly inside the bin, and `tabix` would then miss a
/// row that enters from the left.
fn binned(
    sequence: &ReferenceSequence<LinearIndex>,
    scheme: Scheme,
) -> ReferenceSequence<BinnedIndex> {
    let offset = |bin| sequence.index().get(first_window(bin, scheme)).copied().unwrap_or_default();
    let offsets = sequence.bins().keys().map(|&bin| (bin, offset(bin))).collect();
    ReferenceSequence::new(sequence.bins().clone(), offsets, sequence.metadata().cloned())
}

/// The first of the smallest bins that `bin` covers. Bins are numbered level by level, from the root.
fn first_window(bin: usize, scheme: Scheme) -> usize {
    let level = (7 * bin + 1).ilog(8);
    let first_of_level = (8usize.pow(level) - 1) / 7;
    (bin - first_of_level) * 8usize.pow(u32::from(scheme.depth) - level)
}
