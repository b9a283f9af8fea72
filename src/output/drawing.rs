//! The scales, axes, labels and colours that every picture shares. They know nothing of the report.

pub mod axis;
pub mod colour;
pub mod label;
