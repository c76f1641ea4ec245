//! Which face draws a style's text, and which steps in for a character that it lacks.

use std::sync::Arc;

use unicode_script::Script;

use super::cache::hash_of;
use super::catalog::{Catalog, Cut, name_key};
use super::library::{DEFAULT_FAMILY, LAST_RESORT_FAMILY};
use super::preferred::{self, Han};
use super::{Face, FontLibrary, TextStyle};
use crate::base::warning::{Warning, WarningKind};

/// Plotly's default list. It means Open Sans, and is no reason to look among the system's fonts.
const PLOTLY_DEFAULT: [&str; 4] = ["opensans", "verdana", "arial", "sansserif"];
/// Names further down a list are ignored.
const MOST_NAMES: usize = 32;

/// A family list, resolved for one weight and slant.
#[derive(Debug)]
pub(super) struct FontChoice {
    list: Arc<str>,
    cut: Cut,
    /// The first available family's face. It also sets the height of a line.
    pub primary: Arc<Face>,
    /// The families listed after it.
    later: Vec<String>,
    /// Set when the first family of the list is not available.
    pub warning: Option<Warning>,
}

/// A cluster of characters that must be drawn with one face.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Need {
    pub text: Vec<char>,
    pub script: Script,
    pub han: Han,
    /// Only a face with colour glyphs will do.
    pub color: bool,
}

/// The answer to a need, for the cache.
pub(super) struct Fallback {
    choice: Arc<FontChoice>,
    need: Need,
    face: Option<Arc<Face>>,
}

impl FontLibrary {
    /// `None` only if not even the bundled font loads.
    pub(super) fn choose(&self, style: &TextStyle) -> Option<Arc<FontChoice>> {
        let cut = Cut { weight: style.weight, italic: style.italic };
        let key = hash_of((&style.family, cut));
        if let Some(known) = self.choices.get(key).filter(|known| known.cut == cut && known.list == style.family) {
            return Some(known);
        }
        let names = family_names(&style.family);
        let found = names.iter().enumerate().find_map(|(i, name)| Some((i, self.face_named(name, cut)?)));
        let (skipped, primary) = found.or_else(|| Some((names.len(), self.face_named(DEFAULT_FAMILY, cut)?)))?;
        let warning = names.first().filter(|_| skipped > 0).map(|name| {
            let (used, advice) = (&primary.family, self.advice());
            let name: String = name.chars().filter(|c| !c.is_control()).take(80).collect();
            Warning::new(WarningKind::Font, format!("no font of the family `{name}`, so {used} is used: {advice}"))
        });
        let later = names.iter().skip(skipped + 1).map(|name| (*name).to_owned()).collect();
        let choice = FontChoice { list: Arc::clone(&style.family), cut, primary, later, warning };
        Some(self.choices.insert(key, choice, 2 * style.family.len()))
    }

    fn face_named(&self, name: &str, cut: Cut) -> Option<Arc<Face>> {
        let own = [name];
        let names = preferred::for_generic(name).unwrap_or(&own);
        let among = |catalog: &Catalog| names.iter().find_map(|name| catalog.face_named(name, cut));
        among(&self.local).or_else(|| among(self.system()?))
    }

    /// The face that steps in, if any font has all that is needed.
    pub(super) fn fall_back(&self, choice: &Arc<FontChoice>, need: Need) -> Option<Arc<Face>> {
        let key = hash_of((Arc::as_ptr(choice), &need));
        let known = self.fallbacks.get(key).filter(|known| Arc::ptr_eq(&known.choice, choice) && known.need == need);
        let fallback = known.unwrap_or_else(|| {
            let (face, bytes) = (self.search(choice, &need), size_of_val(&need.text[..]));
            self.fallbacks.insert(key, Fallback { choice: Arc::clone(choice), need, face }, bytes)
        });
        fallback.face.clone()
    }

    /// Tries the rest of the list, Open Sans, the given fonts, DejaVu Sans, and only then the system's fonts.
    fn search(&self, choice: &FontChoice, need: &Need) -> Option<Arc<Face>> {
        let suits = |face: &Arc<Face>| (face.has_color() || !need.color) && face.shows(&need.text);
        let named = |name: &str| self.face_named(name, choice.cut).filter(suits);
        let among = |catalog: &Catalog| {
            let names = preferred::for_script(need.script, need.han, need.color);
            let preferred = names.iter().filter_map(|name| catalog.family(name));
            let others = catalog.families().iter().filter(|family| family.name != LAST_RESORT_FAMILY);
            preferred
                .chain(others)
                .filter_map(|family| catalog.face_showing(family, choice.cut, &need.text))
                .find(suits)
        };
        let mut listed = choice.later.iter().map(String::as_str).chain([DEFAULT_FAMILY]);
        listed
            .find_map(named)
            .or_else(|| among(&self.local))
            .or_else(|| named(LAST_RESORT_FAMILY))
            .or_else(|| among(self.system()?))
    }
}

fn family_names(list: &str) -> Vec<&str> {
    let names = list.split(',').map(|name| name.trim().trim_matches(['"', '\'']).trim());
    let names: Vec<&str> = names.filter(|name| !name.is_empty()).take(MOST_NAMES).collect();
    if names.iter().map(|name| name_key(name)).eq(PLOTLY_DEFAULT) { vec![DEFAULT_FAMILY] } else { names }
}
