//! A theme's fonts, the functions that derive one from another, and the fonts that charts ask for by name.

use super::registry::{Kind, Lookup};
use crate::base::error::{Error, Result};

const DEFAULT_FAMILY: &str = "Open Sans";
pub(super) const REGULAR: u16 = 400;
pub(super) const HEAVIEST: u16 = 1000;

/// A font family at a size, weight and slant.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Font {
    /// A family, or a CSS list of them.
    pub family: String,
    /// The size in pixels.
    pub size: f64,
    /// From 1 to 1000; 400 is regular and 700 bold.
    pub weight: u16,
    /// Whether it is italic.
    pub italic: bool,
}

/// A kind of text in a chart. A theme's font of the same name, in lower case, sets it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FontRole {
    /// The chart's title.
    Title,
    /// The line below the title.
    Subtitle,
    /// The titles of axes.
    Axis,
    /// The labels of ticks.
    Tick,
    /// The legend.
    Legend,
    /// Annotations, and labels on marks.
    Annotation,
}

/// In the order of [`FontRole`].
pub(super) const ROLE_NAMES: [&str; 6] = ["title", "subtitle", "axis", "tick", "legend", "annotation"];

pub(super) static FONTS: Kind<Font> =
    Kind { noun: "font", heading: "Fonts", computed_key: "computed_fonts", standard_names: &ROLE_NAMES, fallback };

/// The size and weight of a font that gives neither.
pub(super) fn default_metrics(name: &str) -> (f64, u16) {
    match name {
        "title" => (18.0, 600),
        "subtitle" | "axis" => (13.0, REGULAR),
        _ => (12.0, REGULAR),
    }
}

/// A role takes only the family of `heading` or `body`: their sizes are meant for a page, not for a chart.
fn fallback(fonts: &Lookup<'_, Font>, name: &str) -> Result<Option<Font>> {
    if !ROLE_NAMES.contains(&name) {
        return Ok(None);
    }
    let sources: &[&str] = if name == "title" { &["heading", "body"] } else { &["body"] };
    let family = match sources.iter().find(|source| fonts.defines(source)) {
        Some(source) => fonts.get(source)?.family,
        None => DEFAULT_FAMILY.to_owned(),
    };
    let (size, weight) = default_metrics(name);
    Ok(Some(Font { family, size, weight, italic: false }))
}

impl Font {
    /// A regular, upright font.
    pub fn new(family: impl Into<String>, size: f64) -> Self {
        Self { family: family.into(), size, weight: REGULAR, italic: false }
    }

    /// Multiplies the size.
    #[must_use]
    pub fn scale_size(self, factor: f64) -> Self {
        Self { size: self.size * factor, ..self }
    }

    /// Adds pixels to the size.
    #[must_use]
    pub fn adjust_size(self, delta: f64) -> Self {
        Self { size: self.size + delta, ..self }
    }

    /// Adds to the weight, within 1 to 1000.
    #[must_use]
    pub fn bolder(self, amount: i32) -> Self {
        Self { weight: i32::from(self.weight).saturating_add(amount).clamp(1, HEAVIEST.into()) as u16, ..self }
    }

    /// Takes from the weight, within 1 to 1000.
    #[must_use]
    pub fn lighter(self, amount: i32) -> Self {
        self.bolder(amount.saturating_neg())
    }

    /// Makes it italic.
    #[must_use]
    pub fn italic(self) -> Self {
        Self { italic: true, ..self }
    }

    /// Makes it upright.
    #[must_use]
    pub fn roman(self) -> Self {
        Self { italic: false, ..self }
    }

    pub(super) fn checked(self) -> Result<Self> {
        const LARGEST: f64 = 1000.0;
        let fault = if self.family.trim().is_empty() {
            "a font's family is empty".to_owned()
        } else if !(self.size > 0.0 && self.size <= LARGEST) {
            format!("a font's size must be above 0 and at most {LARGEST}, not {}", self.size)
        } else if !(1..=HEAVIEST).contains(&self.weight) {
            format!("a font's weight must be from 1 to {HEAVIEST}, not {}", self.weight)
        } else {
            return Ok(self);
        };
        Err(Error::invalid(fault))
    }
}
