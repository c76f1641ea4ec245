//! One font at one weight and slant: its bytes, its metrics, and its glyphs, each drawn once.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, OnceLock};

use skrifa::instance::{Location, Size};
use skrifa::raw::TableProvider;
use skrifa::{FontRef, GlyphId, MetadataProvider, Tag};

use super::color_glyph::{self, ColorGlyph};
use super::outline;
use super::shaper::Shaper;
use crate::base::geometry::{BezPath, Rect};

/// The bytes of a font file.
pub(crate) type FontData = Arc<dyn AsRef<[u8]> + Send + Sync>;

/// Glyphs are kept in pages, so that a font of 60,000 costs only what is used of it.
const PAGE: usize = 64;

type Page = Box<[OnceLock<Drawing>; PAGE]>;

pub(crate) struct Face {
    /// Derived from everything below: the same in every run, and shared only by faces that draw alike.
    pub id: u64,
    pub family: String,
    pub data: FontData,
    /// Its place in a font collection.
    pub index: u32,
    /// The settings of a variable font's axes, in the axes' own units.
    pub variations: Vec<([u8; 4], f32)>,
    pub synthesis: Synthesis,
    location: Location,
    metrics: Metrics,
    has_color: bool,
    drawings: Box<[OnceLock<Page>]>,
    shaper: OnceLock<Shaper>,
}

/// What is made up because the family has no such face. [`Face::outline`] includes it; an output that embeds the
/// font must imitate it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Synthesis {
    pub bold: bool,
    pub slant: bool,
}

impl Synthesis {
    /// Made-up bold is the glyph filled, and outlined with a line of this many ems.
    pub(crate) const BOLD_STROKE: f64 = 1.0 / 28.0;
    /// Made-up italic leans right by this much of its height, as in browsers.
    pub(crate) const SLANT: f64 = 0.25;
}

/// In ems. Ascent and descent are both positive.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Metrics {
    pub ascent: f64,
    pub descent: f64,
    pub(super) unit: f64,
}

struct Drawing {
    outline: BezPath,
    color: Option<Box<ColorGlyph>>,
    ink: Option<Rect>,
}

impl Face {
    /// `None` if `data` holds no font at `index`.
    pub(super) fn new(
        family: &str,
        data: FontData,
        index: u32,
        variations: Vec<([u8; 4], f32)>,
        synthesis: Synthesis,
    ) -> Option<Self> {
        let bytes = (*data).as_ref();
        let font = FontRef::from_index(bytes, index).ok()?;
        let location = font.axes().location(variations.iter().map(|(tag, value)| (Tag::new(tag), *value)));
        let raw = font.metrics(Size::unscaled(), &location);
        let unit = 1.0 / f64::from(Some(raw.units_per_em).filter(|units| *units > 0)?);
        let metrics = Metrics { ascent: f64::from(raw.ascent) * unit, descent: f64::from(-raw.descent) * unit, unit };

        let mut hasher = DefaultHasher::new();
        (family, bytes.len() as u64, index, synthesis).hash(&mut hasher);
        font.table_directory.table_records().iter().for_each(|table| table.checksum().hash(&mut hasher));
        variations.iter().for_each(|(tag, value)| (tag, value.to_bits()).hash(&mut hasher));

        Some(Self {
            id: hasher.finish(),
            family: family.to_owned(),
            has_color: font.colr().is_ok() || font.cbdt().is_ok() || font.sbix().is_ok(),
            drawings: (0..usize::from(raw.glyph_count).div_ceil(PAGE)).map(|_| OnceLock::new()).collect(),
            shaper: OnceLock::new(),
            data,
            index,
            variations,
            synthesis,
            location,
            metrics,
        })
    }

    pub(crate) fn metrics(&self) -> Metrics {
        self.metrics
    }

    /// Unhinted, in ems, y down, with the origin on the baseline. Fill it by the non-zero rule.
    /// `None` for a blank glyph, and for one that [`Face::color_glyph`] draws.
    pub(crate) fn outline(&self, glyph: u32) -> Option<&BezPath> {
        Some(&self.drawing(glyph)?.outline).filter(|outline| !outline.elements().is_empty())
    }

    /// The picture of an emoji, or of another glyph that has its own colours.
    pub(crate) fn color_glyph(&self, glyph: u32) -> Option<&ColorGlyph> {
        self.has_color.then(|| self.drawing(glyph)?.color.as_deref()).flatten()
    }

    /// The box of a glyph's outline, in ems.
    pub(super) fn ink(&self, glyph: u32) -> Option<Rect> {
        self.drawing(glyph)?.ink
    }

    pub(super) fn has_color(&self) -> bool {
        self.has_color
    }

    /// Whether it has a glyph for each character.
    pub(super) fn shows(&self, text: &[char]) -> bool {
        let characters = self.font().map(|font| font.charmap());
        characters.is_some_and(|known| text.iter().all(|c| known.map(*c).is_some_and(|id| id != GlyphId::NOTDEF)))
    }

    pub(super) fn font(&self) -> Option<FontRef<'_>> {
        FontRef::from_index((*self.data).as_ref(), self.index).ok()
    }

    pub(super) fn shaper(&self, font: &FontRef<'_>) -> &Shaper {
        self.shaper.get_or_init(|| Shaper::new(font, &self.location))
    }

    fn drawing(&self, glyph: u32) -> Option<&Drawing> {
        let page = self.drawings.get(glyph as usize / PAGE)?;
        let page = page.get_or_init(|| Box::new(std::array::from_fn(|_| OnceLock::new())));
        Some(page[glyph as usize % PAGE].get_or_init(|| self.draw(GlyphId::new(glyph))))
    }

    fn draw(&self, glyph: GlyphId) -> Drawing {
        let font = self.font();
        let color = font.as_ref().filter(|_| self.has_color);
        let color = color.and_then(|font| color_glyph::draw(font, &self.location, glyph, self.metrics.unit));
        let plain = font.filter(|_| color.is_none());
        let path = plain.and_then(|font| outline::draw(&font, &self.location, glyph, self.metrics.unit));
        let outline = outline::synthesize(path.unwrap_or_default(), self.synthesis);
        let ink = (!outline.elements().is_empty()).then(|| outline.control_box());
        Drawing { outline, ink, color: color.map(Box::new) }
    }
}

impl fmt::Debug for Face {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Face({}, {:016x})", self.family, self.id)
    }
}
