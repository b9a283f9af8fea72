//! The header of a 2bit file, and its list of names and offsets.

use super::byte_reader::ByteReader;
use crate::input::{InputError, TextReader};

#[derive(Default)]
pub(super) struct Index {
    names: Vec<u8>,
    entries: Vec<IndexedRecord>,
    /// The offsets of the records in rising order, and then the end of the file.
    starts: Vec<u64>,
}

struct IndexedRecord {
    /// Where the record's name ends in `names`.
    name_end: usize,
    /// Where the record starts in the file.
    offset: u64,
}

impl Index {
    /// Reads the header and the index. Entries are allocated only as they are read, so a damaged
    /// count of records in the header cannot cause a huge allocation.
    pub fn read(bytes: &mut ByteReader, text: &mut TextReader) -> Result<Self, InputError> {
        bytes.is_big_endian = bytes.read_number(text, 4)? != 0x1a41_2743;
        let offset_width = match bytes.read_number(text, 4)? {
            0 => 4,
            1 => 8,
            other => {
                return Err(InputError::new(format!(
                    "2bit version {other} is unknown; 0 and 1 are read"
                )));
            }
        };
        let count = bytes.read_number(text, 4)?;
        let _reserved = bytes.read_number(text, 4)?;
        // The index would end here if every name were empty.
        let min_offset = bytes.position + count * (1 + offset_width);
        let end = bytes.len().unwrap_or(u64::MAX);
        if min_offset > end {
            return Err(damaged(format!(
                "its header lists {count} records, and it has {end} bytes"
            )));
        }
        let mut index = Self::default();
        for number in 1..=count {
            let name_start = index.names.len();
            index.names.resize(name_start + bytes.read_number(text, 1)? as usize, 0);
            bytes.read_exact(text, &mut index.names[name_start..])?;
            let offset = bytes.read_number(text, offset_width as usize)?;
            if offset < min_offset || offset >= end {
                let place = if offset < min_offset { "inside the index" } else { "past the end" };
                return Err(damaged(format!(
                    "record {number} is listed at byte {offset}, {place}"
                )));
            }
            index.entries.push(IndexedRecord { name_end: index.names.len(), offset });
        }
        index.starts = index.entries.iter().map(|entry| entry.offset).chain([end]).collect();
        if bytes.len().is_none() && !index.starts.is_sorted_by(|a, b| a < b) {
            return Err(InputError::new(
                "the records of this 2bit file are not in the order of its index; unless it is \
                 damaged, it can be read as a plain file, with no pipe or compression",
            ));
        }
        index.starts.sort_unstable();
        if index.starts[0] < bytes.position {
            return Err(damaged("a record is listed inside the index".into()));
        }
        bytes.skip_padding(text, index.starts[0])?;
        Ok(index)
    }

    /// The name of record `number`, and the bytes of the file that it may take.
    pub fn get(&self, number: usize) -> Option<(&[u8], std::ops::Range<u64>)> {
        let &IndexedRecord { name_end, offset } = self.entries.get(number)?;
        let name_start = number.checked_sub(1).map_or(0, |before| self.entries[before].name_end);
        let limit = self.starts[self.starts.partition_point(|&start| start <= offset)];
        Some((&self.names[name_start..name_end], offset..limit))
    }
}

pub(super) fn damaged(cause: String) -> InputError {
    InputError::new(format!("the 2bit data is cut short or damaged: {cause}"))
}
