//! The colours of marks, as red, green and blue values, which suit both BED's itemRgb and CSS.
//!
//! Colour-blind readers can tell them apart. The line and the regions are from Okabe and Ito's
//! palette, the classes from ColorBrewer's red-to-blue scale, and the skew from its purple-to-green
//! one. Colours that stand side by side also differ in lightness or in place.

use crate::sequence::DomainClass;

pub const PAPER: &str = "255,255,255";
pub const INK: &str = "27,31,36";
pub const MUTED: &str = "86,94,104";
pub const GRID: &str = "218,221,226";
pub const BAND: &str = "244,246,248";
pub const BELOW_BACKGROUND: &str = "140,140,140";
pub const MORE_G: &str = "90,174,97";
pub const MORE_C: &str = "118,42,131";
pub const GENE: &str = "200,186,158";
pub const GENE_EDGE: &str = "117,99,68";
/// For files of intervals, in turn.
pub const INTERVALS: [&str; 5] = [REGION, "204,121,167", "0,0,0", "86,180,233", "0,158,115"];
pub const LINE: &str = "0,114,178";
pub const REGION: &str = "230,159,0";
pub const GAP: &str = "196,200,205";
/// Typical domains are grey, so gaps need another colour beside them.
pub const GAP_BESIDE_CLASSES: &str = "243,227,181";

pub fn of_class(class: DomainClass) -> &'static str {
    match class {
        DomainClass::Rich => "202,0,32",
        DomainClass::Poor => "5,113,176",
        DomainClass::Typical => "170,170,170",
    }
}

/// One of these colours as `#rrggbb`, for SVG and GFF3.
pub fn in_hex(colour: &str) -> String {
    let values = colour.split(',').filter_map(|value| value.parse::<u8>().ok());
    values.fold("#".into(), |text, value| format!("{text}{value:02x}"))
}
