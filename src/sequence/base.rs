//! Classifies each byte of a sequence line with a set of flags. The packer stops at a byte that has
//! no flag.

/// The base is G, C or S.
pub const GC: u8 = 1;
/// The base gets a bit.
pub const COUNTED: u8 = 1 << 1;
/// The base takes a coordinate but gets no bit.
pub const AMBIGUOUS: u8 = 1 << 2;
pub const LINE_FEED: u8 = 1 << 3;
pub const CARRIAGE_RETURN: u8 = 1 << 4;
/// The byte is a space or a tab.
pub const BLANK: u8 = 1 << 5;
pub const GUANINE: u8 = 1 << 6;

/// The settings that decide which letters are counted and which are ambiguous.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Alphabet {
    /// Whether lowercase (soft-masked) letters are ambiguous.
    pub mask_lowercase: bool,
    pub letters: LetterRules,
    /// Whether the letters themselves are kept too.
    pub keeps_letters: bool,
}

/// How a search needs the letters to be read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum LetterRules {
    /// G, C and S become ones, and A, T, U and W become zeros.
    #[default]
    Gc,
    /// Both the GC plane and the guanine plane are filled. S could be C or G, so it is ambiguous.
    DistinguishCFromG,
    /// The same as `Gc`, but the guanine plane is filled too. There, S cannot be told from C.
    GcWithGuanine,
    /// The same as `Gc`, except that U is ambiguous, as it is in seqtk.
    NoUracil,
    /// Only A, C, G and T are counted, as in gcCounter. S, W and U are ambiguous.
    AcgtOnly,
}

impl LetterRules {
    #[inline]
    pub(super) fn fills_guanine_plane(self) -> bool {
        matches!(self, Self::DistinguishCFromG | Self::GcWithGuanine)
    }
}

impl Alphabet {
    /// Returns the flags of every byte value under these settings.
    #[inline]
    pub(super) fn flag_table(self) -> &'static [u8; 256] {
        const fn with_and_without_masking(letters: LetterRules) -> [[u8; 256]; 2] {
            [flag_table(letters, false), flag_table(letters, true)]
        }
        static FLAG_TABLES: [[[u8; 256]; 2]; 5] = [
            with_and_without_masking(LetterRules::Gc),
            with_and_without_masking(LetterRules::DistinguishCFromG),
            with_and_without_masking(LetterRules::GcWithGuanine),
            with_and_without_masking(LetterRules::NoUracil),
            with_and_without_masking(LetterRules::AcgtOnly),
        ];
        &FLAG_TABLES[self.letters as usize][usize::from(self.mask_lowercase)]
    }
}

const fn flag_table(letters: LetterRules, mask_lowercase: bool) -> [u8; 256] {
    let mut table = [0; 256];
    let mut index = 0;
    while index < 256 {
        let byte = index as u8;
        table[index] = match byte.to_ascii_uppercase() {
            b'S' if matches!(letters, LetterRules::DistinguishCFromG) => AMBIGUOUS,
            b'U' if matches!(letters, LetterRules::NoUracil) => AMBIGUOUS,
            b'S' | b'W' | b'U' if matches!(letters, LetterRules::AcgtOnly) => AMBIGUOUS,
            b'G' => GUANINE | GC | COUNTED,
            b'C' | b'S' => GC | COUNTED,
            b'A' | b'T' | b'U' | b'W' => COUNTED,
            b'N' | b'R' | b'Y' | b'K' | b'M' | b'B' | b'D' | b'H' | b'V' | b'X' => AMBIGUOUS,
            b'-' | b'.' | b'*' | b'?' | b'~' => AMBIGUOUS,
            b'\n' => LINE_FEED,
            b'\r' => CARRIAGE_RETURN,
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

/// Whether `byte` is a base, either counted or ambiguous.
#[inline]
pub fn is_base(byte: u8) -> bool {
    Alphabet::default().flag_table()[usize::from(byte)] & (COUNTED | AMBIGUOUS) != 0
}
