//! The index of a BGZF track: tabix, or CSI if a coordinate passes 2^29. Which one is known only at
//! the end, so each is built until a coordinate is too large for it.

use std::{io, ops::Range, path::PathBuf};

use crate::Record;
use noodles::{
    bgzf::VirtualPosition,
    core::Position,
    csi::{
        self,
        binning_index::{
            Indexer, ReferenceSequence as _,
            index::{
                ReferenceSequence,
                header::{self, ReferenceSequenceNames},
                reference_sequence::{
                    bin::Chunk,
                    index::{BinnedIndex, LinearIndex},
                },
            },
        },
    },
    tabix,
};

use crate::output::{Destination, Target};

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

/// The tabix and CSI files that would stand beside `data`.
pub fn index_targets(data: &Target) -> Option<[PathBuf; 2]> {
    let Target::Path(path) = data else { return None };
    Some(["tbi", "csi"].map(|extension| path.with_added_extension(extension)))
}

pub(super) struct Index {
    paths: [PathBuf; 2],
    /// The tabix file, opened early to find out whether it can be written.
    destination: Destination,
    has_track_line: bool,
    names: ReferenceSequenceNames,
    /// One for each scheme that has held every row so far.
    indexers: Vec<(Scheme, Indexer<LinearIndex>)>,
}

impl Index {
    pub fn open(data: &Target, has_track_line: bool) -> io::Result<Self> {
        let paths = index_targets(data).ok_or(io::ErrorKind::InvalidInput)?;
        let indexer =
            |scheme: Scheme| Some((scheme, Indexer::new(scheme.min_shift, scheme.depth)?));
        Ok(Self {
            destination: Destination::open(&Target::Path(paths[0].clone()))?,
            paths,
            has_track_line,
            names: ReferenceSequenceNames::new(),
            indexers: SCHEMES.into_iter().filter_map(indexer).collect(),
        })
    }

    pub fn begin(&mut self, record: &Record) -> io::Result<()> {
        let name = record.name();
        if name.starts_with('#') {
            return Err(self
                .destination
                .error(format!("tabix reads '{name}' as a comment; rename that record")));
        }
        let (number, is_new) = self.names.insert_full(name.into());
        // A later part of the same record does not start at 0.
        let continues = number + 1 == self.names.len() && record.range().start > 0;
        if is_new || continues {
            return Ok(());
        }
        Err(self
            .destination
            .error(format!("two records are named '{name}', and an index needs distinct names")))
    }

    /// Adds a row of the record last begun.
    pub fn add(&mut self, interval: Range<u64>, bytes: Range<VirtualPosition>) -> io::Result<()> {
        let position =
            |coordinate: u64| Position::new(coordinate as usize).unwrap_or(Position::MIN);
        let row = Some((
            self.names.len() - 1,
            position(interval.start + 1),
            position(interval.end),
            true,
        ));
        let chunk = Chunk::new(bytes.start, bytes.end);
        self.indexers.retain_mut(|(_, indexer)| indexer.add_record(row, chunk).is_ok());
        if self.indexers.is_empty() {
            return Err(self.destination.error("an index cannot reach past 2^38 bases"));
        }
        Ok(())
    }

    pub fn finish(self) -> io::Result<Destination> {
        let count = self.names.len();
        let header = header::Builder::bed().set_line_skip_count(self.has_track_line.into());
        let header = header.set_reference_sequence_names(self.names).build();
        let (scheme, indexer) =
            self.indexers.into_iter().next().ok_or(io::ErrorKind::InvalidInput)?;
        if scheme == TABIX {
            let mut writer = tabix::io::Writer::new(self.destination);
            writer.write_index(&indexer.set_header(header).build(count))?;
            return writer.into_inner().finish();
        }
        let [_, path] = self.paths;
        let mut writer = csi::io::Writer::new(Destination::open(&Target::Path(path))?);
        let linear = indexer.build(count);
        let sequences =
            linear.reference_sequences().iter().map(|sequence| binned(sequence, scheme)).collect();
        let index = csi::Index::builder().set_min_shift(scheme.min_shift).set_depth(scheme.depth);
        writer.write_index(&index.set_header(header).set_reference_sequences(sequences).build())?;
        writer.into_inner().finish()
    }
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
