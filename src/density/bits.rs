//! A packed sequence of bits.

use super::{Span, accelerated};

/// A sequence of bits, packed 64 to a word.
///
/// ```
/// use gcsweep::Bits;
///
/// let bits: Bits = "0101".chars().map(|digit| digit == '1').collect();
/// assert_eq!((bits.len(), bits.get(1), bits.count_ones(0..3)), (4, Some(true), 1));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bits {
    /// Low bit first. There are `len / 64 + 2` words and every bit past `len` is 0, so that any
    /// position up to `len` can be read as two neighbouring words.
    words: Vec<u64>,
    len: usize,
}

/// A word whose lowest `count` bits are set, for `count` up to 64.
#[inline(always)]
pub(crate) fn low_bits(count: usize) -> u64 {
    if count >= 64 { !0 } else { (1 << count) - 1 }
}

/// The 64 bits that start `shift` bits into `low` and run on into `high`.
#[inline(always)]
fn straddle(low: u64, high: u64, shift: usize) -> u64 {
    (low >> shift) | (high << 1 << (63 - shift))
}

impl Bits {
    /// An empty sequence.
    pub fn new() -> Self {
        Self { words: vec![0; 2], len: 0 }
    }

    /// The bits of `bytes`, high bit first.
    ///
    /// ```
    /// let bits = gcsweep::Bits::from_bytes(&[0b1000_0000, 0xff]);
    /// assert_eq!((bits.len(), bits.get(0), bits.get(7)), (16, Some(true), Some(false)));
    /// ```
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let mut bits = Self::new();
        bits.push_bytes(bytes);
        bits
    }

    /// The number of bits.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no bits.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The bit at `index`, if there is one.
    pub fn get(&self, index: usize) -> Option<bool> {
        (index < self.len).then(|| self.words[index / 64] >> (index % 64) & 1 == 1)
    }

    /// The number of ones in `range`.
    ///
    /// # Panics
    ///
    /// If `range` ends past the last bit.
    #[inline(always)]
    pub fn count_ones(&self, range: std::ops::Range<usize>) -> usize {
        assert!(range.end <= self.len, "{range:?} ends past {} bits", self.len);
        if range.len() <= 64 {
            let word = self.word_at(range.start.min(range.end));
            return (word & low_bits(range.len())).count_ones() as usize;
        }
        accelerated(
            #[inline(always)]
            move || {
                let before = |at: usize| (self.words[at / 64] & low_bits(at % 64)).count_ones();
                let words = &self.words[range.start / 64..range.end / 64];
                let whole: usize = words.iter().map(|word| word.count_ones() as usize).sum();
                whole + before(range.end) as usize - before(range.start) as usize
            },
        )
    }

    /// Low bit first, and at least one word past the last bit.
    #[inline(always)]
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    /// The 64 bits from `position` on; zeros past the end.
    #[inline(always)]
    pub(crate) fn word_at(&self, position: usize) -> u64 {
        straddle(self.words[position / 64], self.words[position / 64 + 1], position % 64)
    }

    /// `count` successive words, the first of which starts at `position`.
    #[inline(always)]
    pub(crate) fn words_at(&self, position: usize, count: usize) -> impl Iterator<Item = u64> {
        let words = &self.words[position / 64..][..count + 1];
        let pairs = words.iter().zip(&words[1..]);
        pairs.map(move |(&low, &high)| straddle(low, high, position % 64))
    }

    /// Each bit of `span`.
    #[inline]
    pub(crate) fn iter(&self, span: Span) -> impl DoubleEndedIterator<Item = bool> {
        span.map(|index| self.words[index / 64] >> (index % 64) & 1 == 1)
    }

    /// Makes room for `total` bits in all.
    pub(crate) fn reserve_total(&mut self, total: usize) {
        self.words.reserve((total / 64 + 2).saturating_sub(self.words.len()));
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = len;
        self.words.truncate(len / 64 + 1);
        self.words[len / 64] &= low_bits(len % 64);
        self.words.push(0);
    }

    /// Appends the bits of `span` in `other`.
    pub(crate) fn extend_from(&mut self, other: &Self, span: Span) {
        // Fill our last word first, so that the rest is a copy of whole words.
        let head = span.len().min(self.len.wrapping_neg() % 64);
        self.push(other.word_at(span.start) & low_bits(head), head);
        let rest = span.start + head..span.end;
        if !rest.is_empty() {
            self.words.truncate(self.len / 64);
            accelerated(
                #[inline(always)]
                || self.words.extend(other.words_at(rest.start, rest.len() / 64 + 1)),
            );
            self.truncate(self.len + rest.len());
        }
    }

    /// Appends the low `count` bits of `word`, whose other bits must be 0.
    #[inline]
    pub(crate) fn push(&mut self, word: u64, count: usize) {
        self.append(count, |bits| bits.push(word, count));
    }

    /// Appends `bytes`, high bit first.
    pub(crate) fn push_bytes(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks::<8>();
        self.append(8 * bytes.len(), |bits| {
            words.iter().for_each(|word| bits.push(u64::from_be_bytes(*word).reverse_bits(), 64));
            rest.iter().for_each(|byte| bits.push(byte.reverse_bits().into(), 8));
        });
    }

    /// Makes room for `most` more bits, and lets `write` append up to that many.
    #[inline(always)]
    pub(crate) fn append<T>(&mut self, most: usize, write: impl FnOnce(&mut Appender) -> T) -> T {
        self.words.resize((self.len + most) / 64 + 2, 0);
        let partial = self.words[self.len / 64];
        let mut appender = Appender { words: &mut self.words, len: self.len, partial };
        let result = write(&mut appender);
        appender.words[appender.len / 64] = appender.partial;
        self.len = appender.len;
        self.words.truncate(self.len / 64 + 2);
        result
    }
}

impl Default for Bits {
    fn default() -> Self {
        Self::new()
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(values: I) -> Self {
        let mut bits = Self::new();
        values.into_iter().for_each(|value| bits.push(value.into(), 1));
        bits
    }
}

/// Writes into the room at the end of a [`Bits`], with no branch and no call.
pub(crate) struct Appender<'a> {
    words: &'a mut [u64],
    len: usize,
    /// The unfinished word.
    partial: u64,
}

impl Appender<'_> {
    /// Appends the low `count` bits of `word`, whose other bits must be 0.
    #[inline(always)]
    pub fn push(&mut self, word: u64, count: usize) {
        debug_assert_eq!(word & !low_bits(count), 0);
        let fill = self.len % 64;
        let filled = self.partial | word << fill;
        self.words[self.len / 64] = filled;
        self.partial = if fill + count < 64 { filled } else { word >> 1 >> (63 - fill) };
        self.len += count;
    }
}
