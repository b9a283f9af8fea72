//! Reads the files that say where things lie on a genome: BED, GTF and GFF3.
//!
//! A reader of genes, such as `gff`, fills a `GeneModel`, which belongs to no format.
//! `gene_intervals` turns that into the [`Intervals`] that a scan measures. `bed` gives intervals
//! directly. Matching intervals to records is the job of `input::select`.

mod bed;
mod columns;
mod gene_intervals;
mod genes;
mod gff;
mod kind;
mod line_reader;
mod notes;
mod options;

use crate::input::{
    Input, InputError, IntervalOrigin, IntervalTable, Intervals, ScanError, TextReader,
};
use notes::ReadingNotes;
pub use options::{BedOptions, GffOptions, GroupBy};

impl Intervals {
    /// Reads a BED file, in any compression and text encoding that a scan reads.
    ///
    /// An error names the file, the line and the cause.
    pub fn read(input: Input) -> Result<Self, ScanError> {
        Self::read_bed(input, BedOptions::default())
    }

    /// Like [`read`](Self::read), but `options` say how to interpret the BED file, for example that
    /// its starts count from 1.
    ///
    /// ```
    /// use gcsweep::{BedOptions, Input, Intervals};
    ///
    /// let peaks = || Input::reader("peaks.csv", &b"chr,start,end,length\nc1,1,8,8\n"[..]);
    /// assert!(Intervals::read(peaks()).unwrap_err().to_string().contains("counts from 1"));
    ///
    /// let mut options = BedOptions::default();
    /// options.one_based = true;
    /// assert_eq!(Intervals::read_bed(peaks(), options)?.len(), 1);
    /// # Ok::<(), gcsweep::ScanError>(())
    /// ```
    pub fn read_bed(input: Input, options: BedOptions) -> Result<Self, ScanError> {
        read_table(input, "a BED file", options.origin(), |text, table| {
            bed::read(text, options, table)
        })
    }

    /// Reads an annotation in GTF or GFF3, in any compression and text encoding that a scan reads.
    /// By default each interval is the union of one gene's transcripts on one record, in order of
    /// first appearance. [`GffOptions::features`] says which lines make a transcript.
    ///
    /// ```
    /// use gcsweep::{GffOptions, Input, Intervals};
    ///
    /// let gtf = "chr1\t.\texon\t1\t10\t.\t+\t.\tgene_id \"a\";\n\
    ///            chr1\t.\texon\t31\t40\t.\t+\t.\tgene_id \"a\";\n";
    /// let input = Input::reader("a.gtf", gtf.as_bytes());
    /// let genes = Intervals::read_gff(input, &GffOptions::default())?;
    /// assert_eq!((genes.name(0), genes.blocks(0)), ("a", &[0..10, 30..40][..]));
    /// # Ok::<(), gcsweep::ScanError>(())
    /// ```
    pub fn read_gff(input: Input, options: &GffOptions) -> Result<Self, ScanError> {
        read_table(input, "an annotation", options.origin(), |text, table| {
            let (genes, mut notes) = gff::read(text, options)?;
            notes.others.extend(gene_intervals::add_to_table(genes, options, table)?);
            Ok(notes)
        })
    }
}

/// Decompresses and decodes `input`, and has `parse` fill a table from its text.
fn read_table(
    input: Input,
    kind_of_file: &str,
    origin: IntervalOrigin,
    parse: impl FnOnce(&mut TextReader, &mut IntervalTable) -> Result<ReadingNotes, InputError>,
) -> Result<Intervals, ScanError> {
    let mut table = IntervalTable { file: input.name.clone(), origin, ..IntervalTable::default() };
    let notes = match input.as_path().is_some_and(|path| path.is_dir()) {
        true => Err(InputError::new(format!("this is a directory, not {kind_of_file}"))),
        false => input.read_text(|text| parse(text, &mut table)),
    };
    notes.map_err(|error| error.in_file(&table.file))?.add_warnings(&mut table);
    Ok(Intervals::from_table(table))
}
