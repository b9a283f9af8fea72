//! Reads the files that say where things lie on a genome: BED, GTF, GFF3, GenBank and EMBL.
//!
//! `gff` and `flat` each read their genes for two purposes. To measure them, a reader fills a
//! `GeneModel`, which belongs to no format, and `gene_intervals` turns that into [`Intervals`]. To
//! list them in rows, it builds an [`Annotation`], which has names and products but no exons. `bed`
//! gives intervals directly. Matching either to records is the job of `input::select`.

mod bed;
mod columns;
mod flat;
mod gene_intervals;
mod genes;
mod gff;
mod kind;
mod line_reader;
mod notes;
mod options;

use crate::input::{
    Annotation, AnnotationParser, Input, InputError, IntervalOrigin, IntervalTable, Intervals,
    ScanError, Signature, TextReader, find_flat_format,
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

    /// Reads an annotation in GTF, GFF3, GenBank or EMBL, in any compression and text encoding that
    /// a scan reads. By default each interval is the union of one gene's transcripts on one record,
    /// in order of first appearance. [`GffOptions::features`] says which lines make a transcript.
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
            let (genes, mut notes) = match find_flat_format(text)? {
                Some(format) => flat::read_to_measure(text, format, options)?,
                None => gff::read_to_measure(text, options)?,
            };
            notes.others.extend(gene_intervals::add_to_table(genes, options, table)?);
            Ok(notes)
        })
    }
}

impl Annotation {
    /// Reads the genes of a GTF, GFF3, GenBank or EMBL file, in any compression and text encoding
    /// that a scan reads. The file need not hold its sequence.
    ///
    /// An error names the file, the line and the cause. A file with no gene is an error too.
    pub fn read(input: Input) -> Result<Self, ScanError> {
        let file = input.name.clone();
        read_file(input, "an annotation", |text| {
            let genes = match find_flat_format(text)? {
                Some(format) => flat::read_to_list(text, format, &file)?,
                None => gff::read_to_list(text, &file)?,
            };
            match genes.is_empty() {
                true => {
                    Err(InputError::new("it has no gene, and no CDS or RNA gene in place of one"))
                }
                false => Ok(genes),
            }
        })
    }
}

/// Makes a parser for the genes that an input of `format` holds beside its sequence.
pub(crate) fn embedded_parser(format: Signature) -> Box<dyn AnnotationParser> {
    match format {
        Signature::Gff => Box::new(gff::embedded_parser()),
        _ => Box::new(flat::embedded_parser(format)),
    }
}

/// Has `parse` fill a table from the text of `input`.
fn read_table(
    input: Input,
    kind_of_file: &str,
    origin: IntervalOrigin,
    parse: impl FnOnce(&mut TextReader, &mut IntervalTable) -> Result<ReadingNotes, InputError>,
) -> Result<Intervals, ScanError> {
    let mut table = IntervalTable { file: input.name.clone(), origin, ..IntervalTable::default() };
    read_file(input, kind_of_file, |text| parse(text, &mut table))?.add_warnings(&mut table);
    Ok(Intervals::from_table(table))
}

/// Decompresses and decodes `input`, and has `parse` read its text.
fn read_file<T>(
    input: Input,
    kind_of_file: &str,
    parse: impl FnOnce(&mut TextReader) -> Result<T, InputError>,
) -> Result<T, ScanError> {
    let file = input.name.clone();
    let parsed = match input.as_path().is_some_and(|path| path.is_dir()) {
        true => Err(InputError::new(format!("this is a directory, not {kind_of_file}"))),
        false => input.read_text(parse),
    };
    parsed.map_err(|error| error.in_file(&file))
}
