//! What each byte of a sequence line means. Any byte with no flag stops the packer.

pub const GC: u8 = 1;
pub const COUNTED: u8 = 1 << 1;
pub const AMBIGUOUS: u8 = 1 << 2;
pub const LINE_FEED: u8 = 1 << 3;
pub const RETURN: u8 = 1 << 4;
pub const BLANK: u8 = 1 << 5;
pub const GUANINE: u8 = 1 << 6;

/// Which letters are counted, and what is kept of them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Alphabet {
    pub mask_lowercase: bool,
    pub letters: Letters,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Letters {
    /// G, C and S against A, T, U and W.
    #[default]
    Gc,
    /// A second plane marks each G. S could be either, so it is ambiguous.
    TellCFromG,
    /// As `Gc`, but U is ambiguous, as seqtk has it.
    NoUracil,
}

impl Alphabet {
    /// The flags of each byte.
    #[inline]
    pub(super) fn classes(self) -> &'static [u8; 256] {
        const fn cases(letters: Letters) -> [[u8; 256]; 2] {
            [classes(letters, false), classes(letters, true)]
        }
        static CLASSES: [[[u8; 256]; 2]; 3] =
            [cases(Letters::Gc), cases(Letters::TellCFromG), cases(Letters::NoUracil)];
        &CLASSES[self.letters as usize][usize::from(self.mask_lowercase)]
    }
}

const fn classes(letters: Letters, mask_lowercase: bool) -> [u8; 256] {
    let mut table = [0; 256];
    let mut index = 0;
    while index < 256 {
        let byte = index as u8;
        table[index] = match byte.to_ascii_uppercase() {
            b'S' if matches!(letters, Letters::TellCFromG) => AMBIGUOUS,
            b'U' if matches!(letters, Letters::NoUracil) => AMBIGUOUS,
            b'G' => GUANINE | GC | COUNTED,
            b'C' | b'S' => GC | COUNTED,
            b'A' | b'T' | b'U' | b'W' => COUNTED,
            b'N' | b'R' | b'Y' | b'K' | b'M' | b'B' | b'D' | b'H' | b'V' | b'X' => AMBIGUOUS,
            b'-' | b'.' | b'*' | b'?' | b'~' => AMBIGUOUS,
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
#[inline]
pub fn is_base(byte: u8) -> bool {
    Alphabet::default().classes()[usize::from(byte)] & (COUNTED | AMBIGUOUS) != 0
}
