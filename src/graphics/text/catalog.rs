//! A collection of font families: finding one by name, the face of one that suits a style, and what one covers.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use fontdb::{Database, FaceInfo, ID, Source, Stretch, Style};
use skrifa::raw::tables::cmap::Cmap;
use skrifa::raw::{FontData as Bytes, FontRead};
use skrifa::{FontRef, MetadataProvider, Tag};

use super::face::FontData;
use super::{Face, Synthesis};

/// From this weight on text counts as bold.
const BOLD_FROM: u16 = 600;
/// CSS's italic angle, as a `slnt` axis counts it.
const ITALIC_DEGREES: f32 = -14.0;
/// A variable font has a face for every weight; no more than this are kept in a catalog.
const MOST_FACES: usize = 256;

/// What a style asks of a family.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Cut {
    pub weight: u16,
    pub italic: bool,
}

#[derive(Debug)]
pub(super) struct Catalog {
    pub database: Arc<Database>,
    /// In the order in which they are tried for a missing character.
    families: Vec<Family>,
    /// A family's names, and the PostScript name of each of its fonts, which means that font alone.
    names: HashMap<String, (usize, Option<ID>)>,
    loaded: Mutex<Loaded>,
}

#[derive(Debug)]
pub(super) struct Family {
    pub name: String,
    fonts: Vec<ID>,
    /// The `cmap` table of its regular font.
    coverage: OnceLock<Vec<u8>>,
}

#[derive(Default)]
struct Loaded {
    files: HashMap<PathBuf, FontData>,
    faces: HashMap<(ID, Setting), Arc<Face>>,
}

/// A cut as a font realises it: the bits of each axis's value, and what is made up.
type Setting = (Vec<([u8; 4], u32)>, Synthesis);

/// Family names match whatever their case, spaces and hyphens.
pub(super) fn name_key(name: &str) -> String {
    name.chars().filter(|c| !matches!(c, ' ' | '-' | '_')).flat_map(char::to_lowercase).collect()
}

impl Catalog {
    /// Of two fonts of one family and cut, the later in `order` is used.
    pub(super) fn new(database: Arc<Database>, order: &[ID]) -> Self {
        let mut grouped: indexmap::IndexMap<&str, Vec<ID>> = indexmap::IndexMap::new();
        for font in order.iter().filter_map(|id| database.face(*id)) {
            if let Some((name, _)) = font.families.first() {
                grouped.entry(name).or_default().push(font.id);
            }
        }
        // Sans-serif fonts sit best beside Open Sans, and Noto Sans was drawn to match it.
        grouped.sort_by_key(|name, _| (!name.starts_with("Noto Sans"), !name.contains("Sans")));

        let mut names = HashMap::new();
        let fonts = grouped.values().enumerate().flat_map(|(i, ids)| ids.iter().map(move |id| (i, *id)));
        for (i, font) in fonts.filter_map(|(i, id)| Some((i, database.face(id)?))) {
            names.extend(font.families.iter().map(|(name, _)| (name_key(name), (i, None))));
            names.entry(name_key(&font.post_script_name)).or_insert((i, Some(font.id)));
        }
        let family = |(name, fonts): (&str, _)| Family { name: name.to_owned(), fonts, coverage: OnceLock::new() };
        let families = grouped.into_iter().map(family).collect();
        Self { database, families, names, loaded: Mutex::default() }
    }

    pub(super) fn families(&self) -> &[Family] {
        &self.families
    }

    pub(super) fn family(&self, name: &str) -> Option<&Family> {
        self.families.get(self.names.get(&name_key(name))?.0)
    }

    /// `name` is a family's, or a single font's such as `Lato Light`.
    pub(super) fn face_named(&self, name: &str, cut: Cut) -> Option<Arc<Face>> {
        match *self.names.get(&name_key(name))? {
            (_, Some(font)) => self.load(self.database.face(font)?, cut),
            (family, None) => self.load(self.nearest(self.families.get(family)?, cut)?, cut),
        }
    }

    /// The family's face for `cut` if it has all of `text`. A font is only loaded once it is known to be of use.
    pub(super) fn face_showing(&self, family: &Family, cut: Cut, text: &[char]) -> Option<Arc<Face>> {
        let regular = || self.nearest(family, Cut { weight: 400, italic: false });
        let table = family.coverage.get_or_init(|| regular().and_then(|font| self.cmap(font.id)).unwrap_or_default());
        let cmap = Cmap::read(Bytes::new(table)).ok()?;
        if !text.iter().all(|c| cmap.map_codepoint(*c).is_some_and(|glyph| glyph.to_u32() != 0)) {
            return None;
        }
        // Bold and italic fonts often have fewer characters than the regular one.
        let fonts = [self.nearest(family, cut), regular()].into_iter().flatten();
        fonts.filter_map(|font| self.load(font, cut)).find(|face| face.shows(text))
    }

    fn cmap(&self, font: ID) -> Option<Vec<u8>> {
        self.database.with_face_data(font, |bytes, index| {
            Some(FontRef::from_index(bytes, index).ok()?.table_data(Tag::new(b"cmap"))?.as_bytes().to_vec())
        })?
    }

    /// CSS's font matching: normal width first, then the slant, then the weight.
    fn nearest(&self, family: &Family, cut: Cut) -> Option<&FaceInfo> {
        let fonts = family.fonts.iter().rev().filter_map(|id| self.database.face(*id));
        fonts.min_by_key(|font| {
            let width = font.stretch.to_number().abs_diff(Stretch::Normal.to_number());
            (width, (font.style != Style::Normal) != cut.italic, weight_distance(cut.weight, font.weight.0))
        })
    }

    fn load(&self, font: &FaceInfo, cut: Cut) -> Option<Arc<Face>> {
        let mut loaded = self.loaded.lock().unwrap_or_else(PoisonError::into_inner);
        let data = loaded.data(&font.source)?;
        let key = (font.id, setting(&FontRef::from_index((*data).as_ref(), font.index).ok()?, font, cut));
        if let Some(face) = loaded.faces.get(&key) {
            return Some(Arc::clone(face));
        }
        let (axes, synthesis) = &key.1;
        let variations = axes.iter().map(|(tag, bits)| (*tag, f32::from_bits(*bits))).collect();
        let face = Arc::new(Face::new(&font.families.first()?.0, data, font.index, variations, *synthesis)?);
        if loaded.faces.len() >= MOST_FACES {
            loaded.faces.clear();
        }
        loaded.faces.insert(key, Arc::clone(&face));
        Some(face)
    }
}

/// Heavy text looks among heavier fonts first and light text among lighter ones; regular and medium stand in for
/// each other.
fn weight_distance(wanted: u16, offered: u16) -> (u8, u16) {
    let tier = match wanted {
        400..=500 if (wanted..=500).contains(&offered) => 0,
        ..=500 if offered <= wanted => 1,
        501.. if offered >= wanted => 1,
        _ => 2,
    };
    (tier, wanted.abs_diff(offered))
}

fn setting(font: &FontRef<'_>, info: &FaceInfo, cut: Cut) -> Setting {
    let mut axes = Vec::new();
    let mut vary = |tag: &[u8; 4], wanted: f32| {
        let axis = font.axes().get_by_tag(Tag::new(tag))?;
        let value = wanted.max(axis.min_value()).min(axis.max_value());
        axes.push((*tag, value.to_bits()));
        Some(value)
    };
    let weight = vary(b"wght", cut.weight.into()).map_or(info.weight.0, |weight| weight as u16);
    let needs_slant = cut.italic && info.style == Style::Normal;
    let slant = needs_slant && vary(b"ital", 1.0).or_else(|| vary(b"slnt", ITALIC_DEGREES)).is_none();
    (axes, Synthesis { bold: cut.weight >= BOLD_FROM && weight < BOLD_FROM, slant })
}

impl Loaded {
    fn data(&mut self, source: &Source) -> Option<FontData> {
        match source {
            Source::Binary(data) | Source::SharedFile(_, data) => Some(Arc::clone(data)),
            Source::File(path) => {
                if !self.files.contains_key(path) {
                    self.files.insert(path.clone(), Arc::new(std::fs::read(path).ok()?));
                }
                self.files.get(path).cloned()
            }
        }
    }
}

impl std::fmt::Debug for Loaded {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{} faces", self.faces.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_weights_by_the_css_rule() {
        let nearest = |wanted, offered: &[u16]| *offered.iter().min_by_key(|w| weight_distance(wanted, **w)).unwrap();
        assert_eq!(
            [100, 500, 550, 650, 900].map(|wanted| nearest(wanted, &[400, 600, 700])),
            [400, 400, 600, 700, 700]
        );
        assert_eq!([350, 400].map(|wanted| nearest(wanted, &[100, 500])), [100, 500]);
    }
}
