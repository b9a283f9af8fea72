//! Checks the genes of one record against that record's length.

use crate::input::{
    Annotation,
    select::matcher::{crosses_other_circle, ends_past_record},
    settings::CircularRecords,
    shorten,
};
use crate::sequence::Contig;

pub(super) struct Fit {
    /// Whether a gene that runs past the end of the record continues at its start.
    pub is_circle: bool,
    pub misfit: Option<Misfit>,
}

/// Each holds its message.
pub(super) enum Misfit {
    /// A gene crosses the origin of a circle of another length, so its bases are not known.
    OtherCircle(String),
    PastEnd(String),
    /// The genes fit, but the annotation states another length.
    OtherLength(String),
}

impl Fit {
    /// `id` is the record's id in `annotation`.
    pub fn of(
        annotation: &Annotation,
        id: u32,
        contig: &Contig,
        circles: &CircularRecords,
    ) -> Self {
        let length = contig.full_length;
        let name = annotation.index.records.get(id);
        let stated = annotation.index.stated_shapes.get(name);
        let (end, line) = annotation.index.by_record[id as usize].furthest_end;
        let is_circle = end > length
            && (stated.is_some_and(|stated| stated.is_circle && stated.length == length)
                || circles.all
                || circles.named.iter().any(|named| named == contig.name));
        let limit = if is_circle { 2 * length } else { length };
        let file = annotation.file();
        let misfit = match stated.filter(|stated| stated.length != length) {
            Some(stated) if stated.is_circle && end > stated.length => {
                let cause = crosses_other_circle(stated.length, name, length);
                Some(Misfit::OtherCircle(format!("{file}: line {line}: {cause}")))
            }
            _ if end > limit => Some(Misfit::PastEnd(format!(
                "{file}: line {line}: {}; is the annotation for another assembly?",
                ends_past_record(end, name, length)
            ))),
            Some(stated) => Some(Misfit::OtherLength(format!(
                "{file}: it gives '{}' {} bases, and the input has {length}; is the annotation for \
                 another assembly?",
                shorten(name),
                stated.length
            ))),
            None => None,
        };
        Self { is_circle, misfit }
    }
}
