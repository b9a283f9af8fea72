//! The scales, axes, labels, colours and fonts that every picture shares, and the code that writes
//! a picture as SVG, PNG or PDF. They know nothing of the report or of `plot`.

pub mod axis;
pub mod colour;
pub mod convert;
pub mod coverage;
pub mod font;
pub mod label;
pub mod svg;
