//! Turns the bytes of an input into text: decompression, encodings and lines.

pub(super) mod compression;
pub(super) mod decoded_input;
pub(crate) mod encoding;
pub(super) mod inflated_file;
pub(super) mod random_access;
pub(crate) mod text;
