//! Puts the parts of the file in order, behind a header that says where each is.

use std::io::{self, BufWriter, Write};

use super::{Kind, names::Names, put, section::Section, zoom::Zooms};

const VERSION: u16 = 4;
const HEADER: u64 = 64;
const ZOOM_HEADER: u64 = 24;
const TOTAL_SUMMARY: u64 = 40;

pub(super) struct File {
    pub kind: Kind,
    pub names: Names,
    pub rows: u64,
    pub data: Section,
    pub zooms: Zooms,
}

impl File {
    pub fn write(&self, to: &mut impl Write) -> io::Result<()> {
        let Self { kind, names, rows, data, zooms: Zooms { levels, total } } = self;
        let (magic, columns, autosql, count) = match kind {
            Kind::Bed { autosql } => (0x8789_f2eb_u32, 6_u16, format!("{autosql}\0"), *rows),
            Kind::Wig => (0x888f_fc26, 0, String::new(), data.count as u64),
        };
        // The rows follow a count of 8 bytes, and each zoom level one of 4.
        let autosql_at = HEADER + ZOOM_HEADER * levels.len() as u64;
        let total_at = autosql_at + autosql.len() as u64;
        let names_at = total_at + TOTAL_SUMMARY;
        let data_at = names_at + names.size();
        let mut end = data_at + 8 + data.size();
        let place = |section: &Section| {
            let at = end;
            end += 4 + section.size();
            at
        };
        let levels_at: Vec<_> = levels.iter().map(|level| &level.section).map(place).collect();
        let largest =
            levels.iter().fold(data.largest, |most, level| level.section.largest.max(most));

        let mut head = Vec::new();
        put!(head, magic, VERSION, levels.len() as u16);
        put!(head, names_at, data_at, data_at + 8 + data.data_size, columns, columns);
        put!(
            head,
            if autosql.is_empty() { 0 } else { autosql_at },
            total_at,
            largest as u32,
            0_u64
        );
        for (level, &at) in levels.iter().zip(&levels_at) {
            put!(head, level.reduction, 0_u32, at, at + 4 + level.section.data_size);
        }
        head.extend_from_slice(autosql.as_bytes());
        put!(
            head,
            total.bases,
            f64::from(total.min),
            f64::from(total.max),
            total.sum,
            total.squares
        );

        let mut to = BufWriter::with_capacity(1 << 16, to);
        to.write_all(&head)?;
        names.write(&mut to, names_at)?;
        to.write_all(&count.to_le_bytes())?;
        data.write(&mut to, data_at + 8)?;
        for (level, at) in levels.iter().zip(levels_at) {
            to.write_all(&u32::try_from(level.count).unwrap_or(u32::MAX).to_le_bytes())?;
            level.section.write(&mut to, at + 4)?;
        }
        to.write_all(&magic.to_le_bytes())?;
        to.flush()
    }
}
