//! Recognises files that people mistake for FASTA, and says what to do with each.

/// The bytes needed to tell.
pub(crate) const HEAD: usize = 1024;

const SAMTOOLS: &str = "convert it with `samtools fasta`";
const EXPORT: &str = "export the sequence as FASTA";
const PLAIN_TEXT: &str = "save it as plain text";

/// What a file that starts with `head` is, and the remedy, if it is a format we know and cannot read.
pub(crate) fn recognise(head: &[u8]) -> Option<String> {
    let head = &head[..head.len().min(HEAD)];
    let text = head.strip_prefix(b"\xef\xbb\xbf").unwrap_or(head).trim_ascii_start();
    let starts = |prefixes: &[&[u8]]| prefixes.iter().any(|prefix| text.starts_with(prefix));
    let lower = text.to_ascii_lowercase();
    let has_tag = |tag: &[u8]| starts(&[b"<"]) && memchr::memmem::find(&lower, tag).is_some();
    let is_header = starts(&[b">", b"@", b"#", b";"]);
    let first_line = text.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let fields: Vec<_> = first_line.split(|&byte| byte == b'\t').collect();
    let is_number = |index: usize| fields[index].iter().all(u8::is_ascii_digit);

    let (format, remedy) = if head.get(257..262) == Some(b"ustar") && head.contains(&0) {
        ("a tar archive", "unpack it, or pipe it in with `tar -xOf`")
    } else if starts(&[b"PK\x03\x04", b"PK\x05\x06"]) {
        ("a zip archive or an Office document", "unzip it, or save it as plain text")
    } else if starts(&[b"BAM\x01"]) {
        ("BAM", SAMTOOLS)
    } else if starts(&[b"CRAM\x02", b"CRAM\x03", b"CRAM\x04"]) {
        ("CRAM", SAMTOOLS)
    } else if starts(&[b"@HD\tVN:", b"@HD\tSO:", b"@SQ\tSN:", b"@RG\tID:", b"@PG\tID:", b"@CO\t"])
        || (!is_header && fields.len() >= 10 && [1, 3, 4].into_iter().all(is_number))
    {
        ("SAM", SAMTOOLS)
    } else if starts(&[b"\x43\x27\x41\x1a", b"\x1a\x41\x27\x43"]) {
        ("2bit", "convert it with `twoBitToFa`")
    } else if starts(&[b"LOCUS "]) {
        ("GenBank", EXPORT)
    } else if starts(&[b"ID   "]) {
        ("EMBL", EXPORT)
    } else if starts(&[b"##gff-version"]) {
        ("GFF", "give the FASTA file that it annotates")
    } else if starts(&[b"##fileformat=VCF"]) {
        ("VCF", "give the reference FASTA file")
    } else if has_tag(b"<html") || has_tag(b"<!doctype html") || has_tag(b"<pre") {
        ("HTML", "a download probably saved a web page; fetch the file itself")
    } else if starts(&[b"<?xml"]) {
        ("XML", EXPORT)
    } else if starts(&[b"{\\rtf"]) {
        ("RTF", PLAIN_TEXT)
    } else if starts(&[b"%PDF-"]) {
        ("PDF", PLAIN_TEXT)
    } else if starts(&[b"\xd0\xcf\x11\xe0"]) {
        ("an Office document", PLAIN_TEXT)
    } else if starts(&[b"version https://git-lfs"]) {
        ("a Git LFS pointer", "run `git lfs pull` to fetch the file")
    } else {
        return None;
    };
    Some(format!("this is {format}, not FASTA or FASTQ; {remedy}"))
}
