//! The scales, axes, labels and colours that every picture shares. Nothing here knows of the report.

pub mod axis;
pub mod colour;
pub mod label;
