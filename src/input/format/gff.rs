//! Finds the FASTA at the end of a GFF3 file, and holds it to the lengths declared above it.

use std::collections::HashMap;

use super::lines::{self, number, spell};
use crate::input::{
    decode::text::Text,
    fault::{Fault, excerpt},
};

/// Enough of a line for any directive that matters.
const KEPT: usize = 4096;

/// The end and the line of each `##sequence-region` that starts at 1, until its record comes.
pub(crate) struct Declared(HashMap<Box<str>, (u64, u64)>);

impl Declared {
    /// Reads the annotation, and leaves `text` at the first FASTA header.
    pub fn read(text: &mut Text) -> Result<Self, Fault> {
        let (mut regions, mut start) = (HashMap::new(), Vec::new());
        while let Some(first) = lines::next_line(text)? {
            // No feature starts with '>', and old files have no directive above their FASTA.
            if first == b'>' {
                return Ok(Self(regions));
            }
            let line = text.line();
            lines::read_start(text, &mut start, if first == b'#' { KEPT } else { 0 })?;
            match lines::words(&start).collect::<Vec<_>>()[..] {
                [b"##sequence-region", name, b"1", end] => {
                    regions.extend(number(end).map(|end| (spell(name).into(), (end, line))));
                }
                [b"##FASTA"] => {
                    let cause = match text.skip_filler(drop)? {
                        Some(b'>') => return Ok(Self(regions)),
                        Some(_) => "a header starting with '>' was expected after ##FASTA",
                        None => "nothing follows ##FASTA: the file is cut short or has no sequence",
                    };
                    return Err(Fault::on_line(text.line(), cause));
                }
                _ => {}
            }
        }
        Err(Fault::new(
            "this is GFF with no ##FASTA section; give the FASTA file that it annotates",
        ))
    }

    /// Fails if the record `name` is shorter than was declared.
    pub fn check(&mut self, name: &str, length: u64) -> Result<(), Fault> {
        match self.0.remove(name) {
            Some((end, line)) if length < end => Err(Fault::new(format!(
                "##sequence-region declares {end} bases and the FASTA section has {length}: \
                 the file is cut short or damaged"
            ))
            .in_record(name, line)),
            _ => Ok(()),
        }
    }

    /// A warning, if declared records never came. The format lets a file hold only some of them.
    pub fn absent(&self) -> Option<String> {
        let (name, (_, line)) = self.0.iter().min_by_key(|(_, (_, line))| line)?;
        Some(format!(
            "the FASTA section lacks {} of the records that ##sequence-region declares \
             (first: '{}', line {line}); is the file cut short?",
            self.0.len(),
            excerpt(name)
        ))
    }
}
