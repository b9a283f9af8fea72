//! The colours of marks, as red, green and blue values, which suit both BED's itemRgb and CSS.
//!
//! Colour-blind readers can tell them apart. The line and the regions are from Okabe and Ito's
//! palette, and the classes from ColorBrewer's red-to-blue scale.

use crate::sequence::DomainClass;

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

/// One of these colours as `#rrggbb`, for GFF3, where a comma would separate values.
pub fn in_hex(colour: &str) -> String {
    let values = colour.split(',').filter_map(|value| value.parse::<u8>().ok());
    values.fold("#".into(), |text, value| format!("{text}{value:02x}"))
}
