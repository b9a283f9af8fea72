//! Bytes to text: compression, encodings and lines.

pub(super) mod ahead;
pub(super) mod compression;
pub(super) mod encoding;
pub(super) mod relay;
pub(super) mod text;
