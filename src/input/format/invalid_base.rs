//! Explains a byte in a sequence that is not a base, and says how to mend the file.

use crate::input::{InputError, TextReader, error::describe_byte};
use crate::sequence::Batch;

/// This much of a line is enough to recognise SOLiD colour space.
const COLOUR_SAMPLE_LEN: usize = 16;

/// The error for `byte`, at which `text` has stopped in the open record of `batch`.
pub(super) fn in_fasta_or_fastq(text: &mut TextReader, byte: u8, batch: &Batch) -> InputError {
    let line = text.line();
    // A read in SOLiD colour space starts with one base, the last of its primer. Each later
    // position is a digit (a "colour") or a dot.
    let is_colour = |byte: &u8| matches!(byte, b'0'..=b'4' | b'.');
    if is_colour(&byte) && batch.counted_in_open() <= 1 {
        let sample =
            text.peek(COLOUR_SAMPLE_LEN).unwrap_or_default().iter().take(COLOUR_SAMPLE_LEN);
        let mut word = sample.take_while(|byte| !byte.is_ascii_whitespace());
        if word.clone().count() >= 3 && word.all(is_colour) {
            return InputError::on_line(
                line,
                "this is SOLiD colour space, whose digits are not bases; convert the reads to bases \
                 first, best by aligning them, since one wrong colour changes every base after it",
            );
        }
    }
    with_advice(line, byte)
}

/// The error for `byte` in GFA, GenBank or EMBL, where advice about FASTA headers would mislead.
pub(super) fn in_other_format(line: u64, byte: u8) -> InputError {
    if !matches!(byte, b'>' | b'@' | b'0'..=b'9') {
        return with_advice(line, byte);
    }
    let found = describe_byte(byte);
    InputError::on_line(line, format!("{found} in a sequence is not a base: the file is damaged"))
}

/// The error for `byte`, with advice on how to mend the file. The advice says whether to delete the
/// byte or to replace it with N, because the wrong choice would shift every later coordinate.
fn with_advice(line: u64, byte: u8) -> InputError {
    let advice = match byte {
        b'>' => "files were probably joined without a newline; put one before this header",
        b'@' => "FASTQ and FASTA cannot share a file, and a FASTQ record needs its '+' line",
        b'+' => "if this is FASTQ, each header must start with '@', and '+' must start its line",
        b';' | b'#' => {
            "a comment needs a line of its own, and is allowed only in FASTA or between records"
        }
        b'0'..=b'9' => {
            "a header may have lost its '>', or a position number the white space around it"
        }
        b'[' | b'(' | b'{' => {
            "write a choice of bases, such as [A/G], as one N; delete brackets that only mark bases"
        }
        _ if byte.is_ascii_alphabetic() => {
            "this looks like protein, and only DNA and RNA can be scanned; if it is a modified \
             base, replace it with N, and if the line is a name, start it with '>'"
        }
        0x1f => "a gzip file was probably joined on; give the two files separately",
        0 => "the file is damaged or is not text",
        0x80.. => {
            "it belongs to a character that is not ASCII; if that stands for a base, replace \
             all of it with one N, and otherwise delete it"
        }
        _ => "if it stands for a base, replace it with N, and otherwise delete it",
    };
    InputError::on_line(
        line,
        format!("{} in a sequence line is not a base: {advice}", describe_byte(byte)),
    )
}
