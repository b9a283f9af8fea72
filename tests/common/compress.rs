//! Each kind of compression that is read.

use std::io::Read;

use super::{bgzf, gzip};

pub type Compress = fn(&[u8]) -> Vec<u8>;

pub fn drain(mut reader: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).unwrap();
    bytes
}

pub const COMPRESSIONS: [(&str, Compress); 5] = [
    ("gzip", gzip),
    ("gzip", bgzf),
    ("bzip2", |bytes| drain(bzip2::read::BzEncoder::new(bytes, bzip2::Compression::fast()))),
    ("xz", |bytes| drain(liblzma::read::XzEncoder::new(bytes, 1))),
    ("zstd", |bytes| {
        let mut encoder = zstd::stream::read::Encoder::new(bytes, 1).unwrap();
        encoder.include_checksum(true).unwrap();
        drain(encoder)
    }),
];
