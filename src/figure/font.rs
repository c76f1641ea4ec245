//! Fonts, and where text is anchored.

use serde_json::Value;

use super::PerPoint;
use super::json::{Attribute, attributes, flags, keywords};
use crate::base::color::Color;
use crate::theme::{FontRole, Style};

attributes! {
    /// A font.
    pub struct Font {
        values {
            family: String, size: f64 [1.0..=f64::MAX], color: Color, weight: FontWeight, style: FontStyle,
            variant: FontVariant, textcase: TextCase, lineposition: LinePosition, shadow: String,
        }
    }

    /// The font of a trace's labels, which may differ from point to point.
    pub struct PointFont {
        values {
            family: PerPoint<String>, size: PerPoint<f64> [1.0..=f64::MAX], color: PerPoint<Color>,
            weight: PerPoint<FontWeight>, style: PerPoint<FontStyle>, variant: PerPoint<FontVariant>,
            textcase: PerPoint<TextCase>, lineposition: PerPoint<LinePosition>, shadow: PerPoint<String>,
        }
    }
}

/// A font's weight, from 1 to 1000.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct FontWeight(pub u16);

keywords! {
    /// Upright or italic.
    pub enum FontStyle { Normal = "normal", Italic = "italic" }

    /// Small capitals and their kin.
    pub enum FontVariant {
        Normal = "normal", SmallCaps = "small-caps", AllSmallCaps = "all-small-caps", PetiteCaps = "petite-caps",
        AllPetiteCaps = "all-petite-caps", Unicase = "unicase",
    }

    /// A change of letter case.
    pub enum TextCase { Normal = "normal", WordCaps = "word caps", Upper = "upper", Lower = "lower" }

    /// Which side of a box stands at its `x`.
    pub enum XAnchor { Auto = "auto", Left = "left", Center = "center", Right = "right" }

    /// Which side of a box stands at its `y`.
    pub enum YAnchor { Auto = "auto", Top = "top", Middle = "middle", Bottom = "bottom" }
}

flags! {
    /// Lines drawn along text.
    pub struct LinePosition or "none" { under = "under", over = "over", through = "through" }
}

impl PointFont {
    /// The font of the point at `index`.
    pub(crate) fn at(&self, index: usize) -> Font {
        fn pick<T: Clone>(attribute: &Option<PerPoint<T>>, index: usize) -> Option<T> {
            attribute.as_ref()?.get(index).cloned()
        }
        Font {
            family: pick(&self.family, index),
            size: pick(&self.size, index).filter(|size| *size > 0.0),
            color: pick(&self.color, index),
            weight: pick(&self.weight, index),
            style: pick(&self.style, index),
            variant: pick(&self.variant, index),
            textcase: pick(&self.textcase, index),
            lineposition: pick(&self.lineposition, index),
            shadow: pick(&self.shadow, index),
        }
    }
}

impl From<Font> for PointFont {
    fn from(font: Font) -> Self {
        Self {
            family: font.family.map(PerPoint::One),
            size: font.size.map(PerPoint::One),
            color: font.color.map(PerPoint::One),
            weight: font.weight.map(PerPoint::One),
            style: font.style.map(PerPoint::One),
            variant: font.variant.map(PerPoint::One),
            textcase: font.textcase.map(PerPoint::One),
            lineposition: font.lineposition.map(PerPoint::One),
            shadow: font.shadow.map(PerPoint::One),
        }
    }
}

impl Attribute for FontWeight {
    fn read(value: &Value) -> Option<Self> {
        match value.as_str() {
            Some("normal") => Some(Self(400)),
            Some("bold") => Some(Self(700)),
            _ => u32::read(value).filter(|weight| (1..=1000).contains(weight)).map(|weight| Self(weight as u16)),
        }
    }

    fn write(&self) -> Value {
        self.0.into()
    }
}

impl Font {
    /// A theme's font for a role, in `color`.
    pub(crate) fn themed(style: &Style, role: FontRole, color: Color) -> Self {
        let font = style.font(role);
        Self {
            family: Some(font.family.clone()),
            size: Some(font.size),
            color: Some(color),
            weight: Some(FontWeight(font.weight)),
            style: Some(if font.italic { FontStyle::Italic } else { FontStyle::Normal }),
            ..Self::default()
        }
    }
}
