//! How a piece of text looks.

use std::sync::Arc;

use crate::base::color::{Color, Contrast};
use crate::base::geometry::Vec2;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct TextStyle {
    /// A CSS family list.
    pub family: Arc<str>,
    pub size: f64,
    pub color: Color,
    /// From 1 to 1000; 400 is regular.
    pub weight: u16,
    pub italic: bool,
    pub caps: Caps,
    pub case: Case,
    pub rules: Rules,
    pub shadows: Vec<Shadow>,
    /// Plotly's `auto` shadow, in place of `shadows`. It contrasts with whatever colour the text has when it is set.
    pub has_halo: bool,
    /// How styles that derive from this one choose a colour against a fill, or a halo against their colour.
    pub contrast: Contrast,
    pub tex: TexUse,
}

/// Whether TeX between dollar signs is set as a formula.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum TexUse {
    AsTyped,
    /// Unless a style that derives from this one is [`without_tex`](TextStyle::without_tex).
    Set,
    AlwaysSet,
}

/// CSS's `font-variant-caps`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Caps {
    #[default]
    Normal,
    Small,
    AllSmall,
    Unicase,
}

/// CSS's `text-transform`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Case {
    #[default]
    AsWritten,
    Upper,
    Lower,
    WordCaps,
}

/// Lines drawn along the text.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Rules {
    pub under: bool,
    pub over: bool,
    pub through: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Shadow {
    pub offset: Vec2,
    pub blur: f64,
    pub color: Color,
}

/// Which part of each line stands at the anchor: its left end, its middle or its right end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Align {
    Start,
    Middle,
    End,
}

impl TextStyle {
    /// Regular Open Sans.
    pub(crate) fn new(size: f64, color: Color) -> Self {
        Self {
            family: "Open Sans".into(),
            size,
            color,
            weight: 400,
            italic: false,
            caps: Caps::default(),
            case: Case::default(),
            rules: Rules::default(),
            shadows: Vec::new(),
            has_halo: false,
            contrast: Contrast::default(),
            tex: TexUse::Set,
        }
    }

    /// For where Plotly shows TeX as typed: on bars, slices and the like.
    pub(crate) fn without_tex(self) -> Self {
        if self.tex == TexUse::Set { Self { tex: TexUse::AsTyped, ..self } } else { self }
    }

    /// With its halo, if it has one, as shadows.
    pub(crate) fn with_halo_cast(mut self) -> Self {
        if std::mem::take(&mut self.has_halo) {
            let color = self.contrast.ink_on(self.color);
            let corners = [(1.0, 1.0), (-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0)];
            self.shadows = corners.map(|offset| Shadow { offset: offset.into(), blur: 1.0, color }).to_vec();
        }
        self
    }
}

impl Align {
    /// The share of a line's width that lies left of the anchor.
    pub(crate) fn share(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }
}
