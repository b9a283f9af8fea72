//! The font of a figure, and how much room a text takes in it.
//!
//! Liberation Sans 2.1.5 is built in, so PNG and PDF need no font on the machine. Its letters are
//! as wide as those of Arial and Helvetica, so labels that fit here also fit where an SVG is
//! opened.

use std::sync::LazyLock;

use ttf_parser::Face;

pub const FAMILIES: &str = "Arial, 'Liberation Sans', Helvetica, sans-serif";
/// One for each [`Style`].
pub static FILES: [&[u8]; 3] = [
    include_bytes!("fonts/LiberationSans-Regular.ttf"),
    include_bytes!("fonts/LiberationSans-Bold.ttf"),
    include_bytes!("fonts/LiberationSans-Italic.ttf"),
];
static FACES: LazyLock<[Face; 3]> =
    LazyLock::new(|| FILES.map(|file| Face::parse(file, 0).expect("a built-in font is valid")));
/// The room for a character that must come from another font, in multiples of the font's size.
const OTHER_CHARACTER_WIDTH: f64 = 1.25;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Regular,
    Bold,
    Italic,
}

#[derive(Clone, Copy)]
pub struct Font {
    /// In points.
    pub size: f64,
    pub style: Style,
}

/// Whether the built-in font can draw `character`.
pub fn is_built_in(character: char) -> bool {
    FACES.iter().all(|face| face.glyph_index(character).is_some())
}

impl Font {
    pub const fn new(size: f64, style: Style) -> Self {
        Self { size, style }
    }

    /// The distance from one line of text to the next.
    pub fn line_height(self) -> f64 {
        1.2 * self.size
    }

    pub fn width(self, text: &str) -> f64 {
        text.chars().map(|character| self.character_width(character)).sum()
    }

    fn character_width(self, character: char) -> f64 {
        let face = &FACES[self.style as usize];
        let advance = face.glyph_index(character).and_then(|glyph| face.glyph_hor_advance(glyph));
        let in_sizes = |advance| f64::from(advance) / f64::from(face.units_per_em());
        self.size * advance.map_or(OTHER_CHARACTER_WIDTH, in_sizes)
    }

    /// How many bytes of `characters` fit in `room`.
    fn bytes_that_fit(self, characters: impl Iterator<Item = char>, mut room: f64) -> usize {
        let fits = |&character: &char| {
            room -= self.character_width(character);
            room >= 0.0
        };
        characters.take_while(fits).map(char::len_utf8).sum()
    }

    /// `text`, with an ellipsis for as much of its middle as does not fit in `room`. Names in a
    /// collection may differ at either end.
    pub fn shorten(self, text: &str, room: f64) -> String {
        if self.bytes_that_fit(text.chars(), room + 1e-6) == text.len() {
            return text.into();
        }
        let half = (room - self.width("…")) / 2.0;
        let start = self.bytes_that_fit(text.chars(), half);
        let end = text.len() - self.bytes_that_fit(text.chars().rev(), half);
        format!("{}…{}", &text[..start], &text[end..])
    }

    /// Breaks `text` into lines that fit in `room`, at spaces where it can.
    pub fn wrap(self, text: &str, room: f64) -> Vec<&str> {
        let mut lines = Vec::new();
        let mut rest = text.trim();
        while let Some(first) = rest.chars().next() {
            let fit = self.bytes_that_fit(rest.chars(), room).max(first.len_utf8());
            let is_end_of_word = fit == rest.len() || rest[fit..].starts_with(' ');
            let end = rest[..fit].rfind(' ').filter(|_| !is_end_of_word).unwrap_or(fit);
            lines.push(rest[..end].trim_end());
            rest = rest[end..].trim_start();
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A digit of Arial is 0.556 times as wide as the font's size.
    const FONT: Font = Font::new(10.0, Style::Regular);

    #[test]
    fn text_is_cut_and_wrapped_to_its_room() {
        assert_eq!(FONT.shorten("0123456789", 55.7), "0123456789");
        assert_eq!(FONT.shorten("0123456789", 35.0), "01…89");
        assert_eq!(FONT.wrap("01 23 456789012  3", 26.0), ["01 23", "4567", "8901", "2  3"]);
        assert_eq!(FONT.wrap("大腸", 1.0), ["大", "腸"]);
    }
}
