//! What each byte of a sequence line means. Any byte with no flag stops the packer.

pub const GC: u8 = 1;
pub const COUNTED: u8 = 1 << 1;
pub const AMBIGUOUS: u8 = 1 << 2;
pub const LINE_FEED: u8 = 1 << 3;
pub const RETURN: u8 = 1 << 4;
pub const BLANK: u8 = 1 << 5;

/// The flags of each byte: as written, and with lower case masked.
pub static CLASSES: [[u8; 256]; 2] = [classes(false), classes(true)];

const fn classes(mask_lowercase: bool) -> [u8; 256] {
    let mut table = [0; 256];
    let mut index = 0;
    while index < 256 {
        let byte = index as u8;
        table[index] = match byte.to_ascii_uppercase() {
            b'G' | b'C' | b'S' => GC | COUNTED,
            b'A' | b'T' | b'U' | b'W' => COUNTED,
            b'N' | b'R' | b'Y' | b'K' | b'M' | b'B' | b'D' | b'H' | b'V' | b'X' => AMBIGUOUS,
            b'-' | b'.' | b'*' => AMBIGUOUS,
            b'\n' => LINE_FEED,
            b'\r' => RETURN,
            b' ' | b'\t' => BLANK,
            _ => 0,
        };
        if mask_lowercase && byte.is_ascii_lowercase() && table[index] != 0 {
            table[index] = AMBIGUOUS;
        }
        index += 1;
    }
    table
}

/// Whether `byte` takes a coordinate.
pub fn is_base(byte: u8) -> bool {
    CLASSES[0][usize::from(byte)] & (COUNTED | AMBIGUOUS) != 0
}
