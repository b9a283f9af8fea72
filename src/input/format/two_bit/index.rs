//! The header of a 2bit file, and its list of names and offsets.

use super::bytes::Bytes;
use crate::input::{decode::text::Text, fault::Fault};

#[derive(Default)]
pub(super) struct Index {
    names: Vec<u8>,
    /// Where each name ends in `names`, and where its record starts in the file.
    entries: Vec<(usize, u64)>,
    /// The offsets in rising order, then the end of the file.
    starts: Vec<u64>,
}

impl Index {
    /// Memory grows with the entries that are read, never with the count that the header claims.
    pub fn read(bytes: &mut Bytes, text: &mut Text) -> Result<Self, Fault> {
        bytes.is_big_endian = bytes.number(text, 4)? != 0x1a41_2743;
        let width = match bytes.number(text, 4)? {
            0 => 4,
            1 => 8,
            other => {
                return Err(Fault::new(format!(
                    "2bit version {other} is unknown; 0 and 1 are read"
                )));
            }
        };
        let (count, _reserved) = (bytes.number(text, 4)?, bytes.number(text, 4)?);
        let (least, end) = (bytes.position + count * (1 + width), bytes.len().unwrap_or(u64::MAX));
        if least > end {
            return Err(damaged(format!(
                "its header lists {count} records, and it has {end} bytes"
            )));
        }
        let mut index = Self::default();
        for number in 1..=count {
            let name_start = index.names.len();
            index.names.resize(name_start + bytes.number(text, 1)? as usize, 0);
            bytes.fill(text, &mut index.names[name_start..])?;
            let offset = bytes.number(text, width as usize)?;
            if offset < least || offset >= end {
                let place = if offset < least { "inside the index" } else { "past the end" };
                return Err(damaged(format!(
                    "record {number} is listed at byte {offset}, {place}"
                )));
            }
            index.entries.push((index.names.len(), offset));
        }
        index.starts = index.entries.iter().map(|&(_, offset)| offset).chain([end]).collect();
        if bytes.len().is_none() && !index.starts.is_sorted_by(|a, b| a < b) {
            return Err(Fault::new(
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
        let &(name_end, offset) = self.entries.get(number)?;
        let name_start = number.checked_sub(1).map_or(0, |before| self.entries[before].0);
        let limit = self.starts[self.starts.partition_point(|&start| start <= offset)];
        Some((&self.names[name_start..name_end], offset..limit))
    }
}

pub(super) fn damaged(cause: String) -> Fault {
    Fault::new(format!("the 2bit data is cut short or damaged: {cause}"))
}
