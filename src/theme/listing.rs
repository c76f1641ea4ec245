//! Lists a theme's colours and fonts, sorted.

use super::standard::{BACKGROUND, COLORS};
use super::{Font, Hsl, Origin, Theme};
use crate::base::error::Result;

/// A colour of a theme.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ColorEntry {
    /// Its name.
    pub name: String,
    /// Its value.
    pub color: Hsl,
    /// Whether it is given or computed.
    pub origin: Origin,
}

/// A font of a theme.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FontEntry {
    /// Its name.
    pub name: String,
    /// Its value.
    pub font: Font,
    /// Whether it is given or computed.
    pub origin: Origin,
}

/// What colours are sorted by, ascending. Ties go by name.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColorOrder {
    /// By name.
    #[default]
    Name,
    /// Around the colour wheel, from red.
    Hue,
    /// From grey to vivid.
    Saturation,
    /// From dark to light.
    Lightness,
}

/// What fonts are sorted by, ascending. Ties go by name.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FontOrder {
    /// By name.
    #[default]
    Name,
    /// By family.
    Family,
    /// From small to large.
    Size,
    /// From light to heavy.
    Weight,
}

impl Theme {
    /// The colours that the theme defines, and, if one of them is `background`, the standard ones.
    pub fn colors(&self, order: ColorOrder) -> Result<Vec<ColorEntry>> {
        let registry = &self.parts.colors;
        let standard =
            COLORS.standard_names.iter().filter(|name| registry.defines(BACKGROUND) && !registry.defines(name));
        let lookup = registry.lookup();
        let mut entries = (registry.names().chain(standard.map(|name| (*name, Origin::Computed))))
            .map(|(name, origin)| Ok(ColorEntry { name: name.to_owned(), color: lookup.get(name)?, origin }))
            .collect::<Result<Vec<_>>>()?;
        let key = |entry: &ColorEntry| match order {
            ColorOrder::Name => 0.0,
            ColorOrder::Hue => entry.color.hue(),
            ColorOrder::Saturation => entry.color.saturation(),
            ColorOrder::Lightness => entry.color.lightness(),
        };
        entries.sort_by(|one, other| key(one).total_cmp(&key(other)).then_with(|| one.name.cmp(&other.name)));
        Ok(entries)
    }

    /// The fonts that the theme defines.
    pub fn fonts(&self, order: FontOrder) -> Result<Vec<FontEntry>> {
        let lookup = self.parts.fonts.lookup();
        let mut entries = (self.parts.fonts.names())
            .map(|(name, origin)| Ok(FontEntry { name: name.to_owned(), font: lookup.get(name)?, origin }))
            .collect::<Result<Vec<_>>>()?;
        entries.sort_by(|one, other| {
            let first = match order {
                FontOrder::Name => std::cmp::Ordering::Equal,
                FontOrder::Family => one.font.family.cmp(&other.font.family),
                FontOrder::Size => one.font.size.total_cmp(&other.font.size),
                FontOrder::Weight => one.font.weight.cmp(&other.font.weight),
            };
            first.then_with(|| one.name.cmp(&other.name))
        });
        Ok(entries)
    }

    /// The names of the palettes that the theme defines, in the order of their definition.
    pub fn palette_names(&self) -> impl Iterator<Item = &str> {
        self.parts.palettes.keys().map(String::as_str)
    }

    /// The logotypes' names and addresses, in the order of their definition.
    pub fn logotypes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.parts.logotypes.iter().map(|(name, logotype)| (name.as_str(), logotype.uri.as_str()))
    }
}
