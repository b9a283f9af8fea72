//! Recognises files that people mistake for ones we read, and says what to do with each.
//!
//! Every command here works as written, with the file's name for FILE.

use super::lines::{self, columns, is_number};

/// The bytes needed to tell.
pub(crate) const HEAD: usize = 1024;

const SAMTOOLS: &str = "pipe it in from `samtools fasta FILE`";
/// samtools refuses a mapped read whose reference no header lists.
const HEADLESS: &str =
    "pipe it in from `gzip -dcf FILE | awk '$10 ~ /^[A-Za-z]/ {print \">\" $1; print $10}'`";
const EXPORT: &str = "export the sequence as FASTA or GenBank";
const PLAIN_TEXT: &str = "copy the text into a plain text file";
const ZIP: &str = "list what it holds with `unzip -l FILE`, and pipe in only what is wanted, \
                   as with `unzip -p FILE '*.fna'`";
const TAR: &str = "list what it holds with `tar -tf FILE`, and pipe in only what is wanted, \
                   with `tar -xOf FILE MEMBER`";
pub(crate) const UNPACK: &str = "unpack it first";

/// A format that we know and cannot read.
#[derive(Clone, Copy)]
pub(crate) struct Foreign {
    pub name: &'static str,
    pub remedy: &'static str,
    pub holds: Holds,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Holds {
    Sequence,
    /// Files that we cannot see.
    Anything,
    Other,
}

const fn sequence(name: &'static str, remedy: &'static str) -> Foreign {
    Foreign { name, remedy, holds: Holds::Sequence }
}

const fn archive(name: &'static str, remedy: &'static str) -> Foreign {
    Foreign { name, remedy, holds: Holds::Anything }
}

const fn other(name: &'static str, remedy: &'static str) -> Foreign {
    Foreign { name, remedy, holds: Holds::Other }
}

const OFFICE: Foreign = other("an Office document", PLAIN_TEXT);
const TRACK: &str = "it holds no sequence, so give the genome that it describes";
const SIGNAL: &str = "call its bases first, and give the FASTQ";

/// Formats that are known by their very first bytes.
const BINARY: &[(&[&[u8]], Foreign)] = &[
    (&[b"PK\x03\x04", b"PK\x05\x06"], archive("a zip archive", ZIP)),
    (&[b"7z\xbc\xaf\x27\x1c"], archive("a 7-Zip archive", UNPACK)),
    (&[b"Rar!\x1a\x07"], archive("a RAR archive", UNPACK)),
    (&[b"\x04\x22\x4d\x18"], archive("LZ4 data", "pipe it in from `lz4 -dc FILE`")),
    (&[b"LZIP\x01"], archive("lzip data", "pipe it in from `lzip -dc FILE`")),
    (&[b"\x1f\x9d"], archive("the output of `compress`", "pipe it in from `gzip -dc FILE`")),
    (&[b"\xd0\xcf\x11\xe0"], OFFICE),
    (&[b"BAM\x01"], sequence("BAM", SAMTOOLS)),
    (&[b"CRAM\x02", b"CRAM\x03", b"CRAM\x04"], sequence("CRAM", SAMTOOLS)),
    (&[b"\x09\0\0\0\x0eSnapGene"], sequence("a SnapGene file", EXPORT)),
    (&[b"ABIF\0"], sequence("an ABI trace", EXPORT)),
    (&[b".scf\0"], sequence("an SCF trace", EXPORT)),
    (&[b".sff\0"], sequence("an SFF file of reads", "convert it to FASTQ")),
    (&[b"\x3a\x3d\xe9\x6b", b"\x6b\xe9\x3d\x3a"], sequence("a nib file", EXPORT)),
    (&[b"NCBI.sra"], sequence("an SRA archive", "convert it with `fasterq-dump FILE`")),
    (&[b"\x8bPOD\r\n"], sequence("POD5 signal", SIGNAL)),
    (&[b"\x89HDF\r\n"], archive("HDF5, such as FAST5 signal", SIGNAL)),
    (&[b"BCF\x02"], other("BCF", "give the reference FASTA file")),
    (&[b"\x26\xfc\x8f\x88"], other("bigWig", TRACK)),
    (&[b"\xeb\xf2\x89\x87"], other("bigBed", TRACK)),
    (&[b"BAI\x01", b"CSI\x01", b"TBI\x01"], other("an index", "give the file that it indexes")),
    (&[b"\0\x05\x16\x07"], other("macOS's metadata", "give the file without '._' in its name")),
];

/// The format of a file that starts with `head`.
pub(crate) fn recognise(head: &[u8]) -> Option<Foreign> {
    let head = &head[..head.len().min(HEAD)];
    let holds = |part: &[u8]| memchr::memmem::find(head, part).is_some();
    if head.get(257..262) == Some(b"ustar") && head.contains(&0) {
        return Some(archive("a tar archive", TAR));
    }
    let office: [&[u8]; 5] =
        [b"[Content_Types]", b"_rels/", b"docProps/", b"xl/w", b"opendocument"];
    if head.starts_with(b"PK\x03\x04") && office.into_iter().any(holds) {
        return Some(OFFICE);
    }
    let starts = |magics: &[&[u8]]| magics.iter().any(|magic| head.starts_with(magic));
    let binary = BINARY.iter().find(|(magics, _)| starts(magics));
    binary.map(|&(_, found)| found).or_else(|| recognise_text(head))
}

fn recognise_text(head: &[u8]) -> Option<Foreign> {
    let line = lines::split(head).next()?;
    let starts = |prefixes: &[&[u8]]| prefixes.iter().any(|prefix| line.starts_with(prefix));
    let lower = head.to_ascii_lowercase();
    let has_tag = |tag: &[u8]| starts(&[b"<"]) && memchr::memmem::find(&lower, tag).is_some();
    let is_alignment = !starts(&[b">", b"@", b"#", b";"])
        && matches!(columns(line)[..], [_, flag, _, at, quality, _, _, _, _, _, ..]
            if [flag, at, quality].into_iter().all(is_number));

    Some(if starts(&[b"@HD\tVN:", b"@HD\tSO:", b"@SQ\tSN:", b"@RG\tID:", b"@PG\tID:", b"@CO\t"]) {
        sequence("SAM", SAMTOOLS)
    } else if is_alignment {
        sequence("SAM with no header", HEADLESS)
    } else if starts(&[b"##fileformat=VCF"]) {
        other("VCF", "give the reference FASTA file")
    } else if has_tag(b"<html") || has_tag(b"<!doctype html") || has_tag(b"<pre") {
        other("HTML", "a download probably saved a web page; fetch the file itself")
    } else if starts(&[b"<?xml"]) {
        other("XML", EXPORT)
    } else if starts(&[b"{\\rtf"]) {
        other("RTF", "save it as plain text")
    } else if starts(&[b"%PDF-"]) {
        other("PDF", PLAIN_TEXT)
    } else if starts(&[b"version https://git-lfs"]) {
        other("a Git LFS pointer", "run `git lfs pull` to fetch the file")
    } else {
        return None;
    })
}
