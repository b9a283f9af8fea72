//! Turns an SVG into the file that was asked for.

mod pdf_order;

use std::{collections::BTreeSet, error::Error, sync::Arc};

use resvg::{
    tiny_skia::{Color, Pixmap, Transform},
    usvg::{Options, Tree, fontdb},
};

use super::{font, label::with_commas};

/// A PNG is drawn whole, at four bytes for each pixel.
const MAX_PIXELS: f64 = 100e6;
/// The resolution at which usvg turns millimetres into its own unit.
const USVG_DPI: f32 = 96.0;
const METRES_PER_INCH: f64 = 0.0254;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Clone, Copy, PartialEq)]
pub enum PictureFormat {
    Svg,
    Png { dpi: u32 },
    Pdf,
}

pub struct Picture {
    pub bytes: Vec<u8>,
    /// The characters of its text that no font could draw.
    pub missing_characters: String,
}

impl PictureFormat {
    pub fn convert(self, svg: String) -> Result<Picture> {
        if self == Self::Svg {
            return Ok(Picture { bytes: svg.into_bytes(), missing_characters: String::new() });
        }
        let (fonts, missing_characters) = fonts_for(&svg);
        let options = Options { fontdb: Arc::new(fonts), dpi: USVG_DPI, ..Options::default() };
        let tree = Tree::from_str(&svg, &options)?;
        let bytes = match self {
            Self::Png { dpi } => png(&tree, dpi)?,
            _ => pdf(&tree)?,
        };
        Ok(Picture { bytes, missing_characters })
    }
}

/// The fonts to draw `svg` with, and the characters that none of them has. The machine's own fonts
/// are looked at only if the built-in ones lack a character.
fn fonts_for(svg: &str) -> (fontdb::Database, String) {
    let mut fonts = fontdb::Database::new();
    for file in font::FILES {
        fonts.load_font_source(fontdb::Source::Binary(Arc::new(file)));
    }
    let is_missing = |&character: &char| !character.is_ascii() && !font::is_built_in(character);
    let mut missing: BTreeSet<_> = svg.chars().filter(is_missing).collect();
    if !missing.is_empty() {
        fonts.load_system_fonts();
        for face in fonts.faces() {
            fonts.with_face_data(face.id, |file, index| {
                let Ok(face) = ttf_parser::Face::parse(file, index) else { return };
                missing.retain(|&character| face.glyph_index(character).is_none());
            });
        }
    }
    (fonts, missing.into_iter().collect())
}

fn pdf(tree: &Tree) -> Result<Vec<u8>> {
    let page = svg2pdf::PageOptions { dpi: USVG_DPI };
    let pdf = svg2pdf::to_pdf(tree, Default::default(), page).map_err(|error| error.to_string())?;
    Ok(pdf_order::in_fixed_order(&pdf).unwrap_or(pdf))
}

fn png(tree: &Tree, dpi: u32) -> Result<Vec<u8>> {
    let scale = dpi as f32 / USVG_DPI;
    let size = [tree.size().width(), tree.size().height()];
    let [width, height] = size.map(|length| (length * scale).round() as u32);
    let is_allowed = f64::from(width) * f64::from(height) <= MAX_PIXELS;
    let mut pixels = is_allowed.then(|| Pixmap::new(width, height)).flatten().ok_or_else(|| {
        format!(
            "{} by {} pixels are over the limit of 100 million; lower --dpi or --width, or write \
             SVG or PDF",
            with_commas(width.into()),
            with_commas(height.into())
        )
    })?;
    pixels.fill(Color::WHITE);
    resvg::render(tree, Transform::from_scale(scale, scale), &mut pixels.as_mut());

    // Journals ask for RGB with no transparency, and read the resolution from the file.
    let mut rgb = pixels.take();
    for pixel in 0..rgb.len() / 4 {
        rgb.copy_within(4 * pixel..4 * pixel + 3, 3 * pixel);
    }
    rgb.truncate(rgb.len() / 4 * 3);
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    let per_metre = (f64::from(dpi) / METRES_PER_INCH).round() as u32;
    let unit = png::Unit::Meter;
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit }));
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Default);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&rgb)?;
    writer.finish()?;
    Ok(bytes)
}
