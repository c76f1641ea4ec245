//! Assigners: the colour that a rule offers each entry.

use std::sync::Arc;

use serde_json::Value;

use super::{Custom, PartKind, read_part};
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::strategy::style::Extent;
use crate::strategy::{Entry, Parameter, ParameterKind};
use crate::theme::{Hsl, Theme};

type Assign = dyn Fn(&[Entry], &Theme) -> Result<Vec<Color>> + Send + Sync;

/// The colours of a [`ColorRule`](super::ColorRule). An anchor colour is a theme's colour, a web name or hex; with no
/// anchors, the theme's palette is used.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Assigner {
    /// A colour for each category, by its position along the anchors.
    #[non_exhaustive]
    ByCategory {
        /// The colours to spread over the categories.
        anchor_colors: Vec<String>,
        /// Whether to interleave the first half of the colours with the second, so that neighbours differ.
        shuffle: bool,
    },
    /// A colour for each group, by its position along the anchors.
    #[non_exhaustive]
    ByGroup {
        /// The colours to spread over the groups.
        anchor_colors: Vec<String>,
        /// Whether to interleave the first half of the colours with the second, so that neighbours differ.
        shuffle: bool,
    },
    /// A colour for each value, from a continuous scale.
    ByValue(ValueScale),
    /// See [`Assigner::custom`].
    Custom(Custom<Assign>),
}

/// Evenly spaced anchor colours over a range of values.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ValueScale {
    anchor_colors: Vec<String>,
    range_min: Option<f64>,
    range_max: Option<f64>,
    range_center_at: Option<f64>,
}

/// The `type` of an assigner in a spec.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AssignerKind {
    /// [`Assigner::ByCategory`]
    ByCategory,
    /// [`Assigner::ByGroup`]
    ByGroup,
    /// [`Assigner::ByValue`]
    ByValue,
}

impl AssignerKind {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::ByCategory, Self::ByGroup, Self::ByValue];
    /// For entries that each have a value.
    pub const FOR_VALUES: &[Self] = &[Self::ByCategory, Self::ByValue];

    /// Its name in a spec.
    pub fn name(self) -> &'static str {
        match self {
            Self::ByCategory => "by_category",
            Self::ByGroup => "by_group",
            Self::ByValue => "by_value",
        }
    }

    /// What it assigns.
    pub(crate) fn help(self) -> &'static str {
        match self {
            Self::ByCategory => "A colour for each category or line, spread along the anchors.",
            Self::ByGroup => "A colour for each group, spread along the anchors.",
            Self::ByValue => "A colour for each value, from a scale through the anchors.",
        }
    }

    /// Its keys beside `type`.
    pub(crate) fn parameters(self) -> Vec<Parameter> {
        let help = "Theme colours, web names or hex. By default, the theme's palette.";
        let anchors = Parameter::new("anchor_colors", ParameterKind::Texts, help);
        let number = |key, help| Parameter::new(key, ParameterKind::NUMBER, help);
        match self {
            Self::ByCategory | Self::ByGroup => {
                vec![
                    anchors,
                    Parameter::new(
                        "shuffle",
                        ParameterKind::Flag,
                        "Interleaves the colours, so that neighbours differ.",
                    ),
                ]
            }
            Self::ByValue => vec![
                anchors,
                number("range_min", "The value of the first anchor. By default, the smallest."),
                number("range_max", "The value of the last anchor. By default, the largest."),
                number("range_center_at", "Widens the range until this value is in its middle."),
            ],
        }
    }
}

impl PartKind for AssignerKind {
    const PART: &'static str = "assigner";
    const KINDS: &'static [Self] = Self::ALL;

    fn name(self) -> &'static str {
        self.name()
    }

    fn parameters(self) -> Vec<Parameter> {
        self.parameters()
    }
}

fn owned(names: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    names.into_iter().map(Into::into).collect()
}

impl Assigner {
    /// [`Assigner::ByCategory`], not shuffled.
    pub fn by_category(anchor_colors: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::ByCategory { anchor_colors: owned(anchor_colors), shuffle: false }
    }

    /// [`Assigner::ByGroup`], not shuffled.
    pub fn by_group(anchor_colors: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::ByGroup { anchor_colors: owned(anchor_colors), shuffle: false }
    }

    /// Has neighbouring categories or groups differ, by interleaving the first half of the colours with the second.
    /// It changes no other assigner.
    #[must_use]
    pub fn shuffled(mut self) -> Self {
        if let Self::ByCategory { shuffle, .. } | Self::ByGroup { shuffle, .. } = &mut self {
            *shuffle = true;
        }
        self
    }

    /// [`Assigner::ByValue`], from the smallest value to the largest.
    pub fn by_value(anchor_colors: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::ByValue(ValueScale::new(anchor_colors))
    }

    /// The colours that `assign` returns, one for each entry.
    pub fn custom(assign: impl Fn(&[Entry], &Theme) -> Result<Vec<Color>> + Send + Sync + 'static) -> Self {
        Self::Custom(Custom(Arc::new(assign)))
    }

    pub(super) fn read(value: &Value) -> Result<Self> {
        read_part(value, |kind, arguments| {
            let anchor_colors = arguments.get("anchor_colors")?;
            Ok(match kind {
                AssignerKind::ByCategory => Self::ByCategory { anchor_colors, shuffle: arguments.get("shuffle")? },
                AssignerKind::ByGroup => Self::ByGroup { anchor_colors, shuffle: arguments.get("shuffle")? },
                AssignerKind::ByValue => Self::ByValue(ValueScale {
                    anchor_colors,
                    range_min: arguments.get("range_min")?,
                    range_max: arguments.get("range_max")?,
                    range_center_at: arguments.get("range_center_at")?,
                }),
            })
        })
    }

    pub(in crate::strategy) fn kind(&self) -> Option<AssignerKind> {
        match self {
            Self::ByCategory { .. } => Some(AssignerKind::ByCategory),
            Self::ByGroup { .. } => Some(AssignerKind::ByGroup),
            Self::ByValue(_) => Some(AssignerKind::ByValue),
            Self::Custom(_) => None,
        }
    }

    pub(super) fn check(&self) -> Result<()> {
        let Self::ByValue(scale) = self else { return Ok(()) };
        if [scale.range_min, scale.range_max, scale.range_center_at].into_iter().flatten().any(|end| !end.is_finite()) {
            return Err(Error::invalid("the range of a colour scale must be finite"));
        }
        Extent::check_order(("range_min", scale.range_min), ("range_max", scale.range_max))
    }

    /// A scale runs over `values`, and has no colour for an entry without a value.
    pub(super) fn assign(&self, entries: &[Entry], values: Extent, theme: &Theme) -> Result<Vec<Option<Color>>> {
        let colors = match self {
            Self::ByCategory { anchor_colors, shuffle } | Self::ByGroup { anchor_colors, shuffle } => {
                let colors = match anchor_colors.as_slice() {
                    [] => theme.style()?.series_colors(entries.len()),
                    names => spread(&anchors(names, theme)?, entries.len()),
                };
                if *shuffle { interleaved(&colors) } else { colors }
            }
            Self::ByValue(scale) => {
                let (anchors, range) = (scale.anchors(theme)?, scale.range(values));
                let color = |value| Hsl::scale(&anchors, range.share(value)).to_color();
                return Ok(entries.iter().map(|entry| entry.value.map(color)).collect());
            }
            Self::Custom(assign) => assign.0(entries, theme)?,
        };
        if colors.len() != entries.len() {
            return Err(Error::invalid(format!(
                "the assigner gave {} colours for {} entries",
                colors.len(),
                entries.len()
            )));
        }
        Ok(colors.into_iter().map(Some).collect())
    }
}

impl ValueScale {
    /// A scale from the smallest value to the largest.
    pub fn new(anchor_colors: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { anchor_colors: owned(anchor_colors), ..Self::default() }
    }

    /// Sets the value of the first anchor. Smaller values take its colour.
    #[must_use]
    pub fn range_min(self, value: f64) -> Self {
        Self { range_min: Some(value), ..self }
    }

    /// Sets the value of the last anchor. Larger values take its colour.
    #[must_use]
    pub fn range_max(self, value: f64) -> Self {
        Self { range_max: Some(value), ..self }
    }

    /// Widens the range until `value` is in its middle.
    #[must_use]
    pub fn range_center_at(self, value: f64) -> Self {
        Self { range_center_at: Some(value), ..self }
    }

    /// At least one colour.
    pub(in crate::strategy) fn anchors(&self, theme: &Theme) -> Result<Vec<Hsl>> {
        if !self.anchor_colors.is_empty() {
            return anchors(&self.anchor_colors, theme);
        }
        let style = theme.style()?;
        let palette = if self.range_center_at.is_some() { &style.diverging } else { &style.sequential };
        Ok(palette.iter().copied().map(Hsl::from).collect())
    }

    pub(in crate::strategy) fn has_range(&self) -> bool {
        self.range_min.or(self.range_max).or(self.range_center_at).is_some()
    }

    /// The values of the first and the last anchor.
    pub(in crate::strategy) fn range(&self, values: Extent) -> Extent {
        let range = values.limited(self.range_min, self.range_max);
        self.range_center_at.map_or(range, |center| {
            let reach = (range.high - center).abs().max((range.low - center).abs());
            Extent { low: center - reach, high: center + reach }
        })
    }
}

fn anchors(names: &[String], theme: &Theme) -> Result<Vec<Hsl>> {
    let color = |(index, name): (usize, &String)| {
        theme.hsl(name).map_err(|error| error.with_key(format!("anchor_colors[{index}]")))
    };
    names.iter().enumerate().map(color).collect()
}

/// `count` colours from the first anchor to the last. Two anchors are joined round the hue circle.
fn spread(anchors: &[Hsl], count: usize) -> Vec<Color> {
    let color = |index: usize| {
        let share = index as f64 / count.saturating_sub(1).max(1) as f64;
        match anchors {
            [first, last] => first.around(*last, share),
            _ => Hsl::scale(anchors, share),
        }
    };
    (0..count).map(|index| color(index).to_color()).collect()
}

fn interleaved(colors: &[Color]) -> Vec<Color> {
    let half = colors.len().div_ceil(2);
    (0..colors.len()).map(|index| colors[index / 2 + index % 2 * half]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assigned(assigner: &Assigner, values: &[f64]) -> Vec<String> {
        let entries: Vec<Entry> = values.iter().map(|value| Entry::new("", Some(*value))).collect();
        assigner
            .assign(&entries, Extent::of(values.iter().copied()), &Theme::light())
            .unwrap()
            .into_iter()
            .flatten()
            .map(|c| c.to_string())
            .collect()
    }

    // The expected colours are those of orama 1.1.1.
    #[test]
    fn categories_spread_along_the_anchors() {
        let three = ["#2563eb", "#10b981", "#ef4444"];
        assert_eq!(
            assigned(&Assigner::by_group(three), &[0.0; 5]),
            ["#2563eb", "#21aecb", "#10b981", "#85916d", "#ef4444"]
        );
        let two = Assigner::by_category(["#3b82f6", "#f59e0b"]);
        assert_eq!(assigned(&two, &[0.0; 4]), ["#3b82f6", "#2bf6a9", "#6df51b", "#f59e0b"]);
        let shuffled = Assigner::ByCategory { anchor_colors: owned(three), shuffle: true };
        assert_eq!(assigned(&shuffled, &[0.0; 4]), ["#2563eb", "#519b6d", "#1ec3c1", "#ef4444"]);
        assert_eq!(assigned(&Assigner::by_category(["tomato"]), &[0.0; 2]), ["#ff6347"; 2]);
    }

    #[test]
    fn a_scale_clamps_centres_and_survives_equal_values() {
        let greys = || ValueScale::new(["black", "white"]);
        assert_eq!(
            assigned(&Assigner::ByValue(greys().range_max(5.0)), &[0.0, 1.0, 9.0]),
            ["#000000", "#333333", "#ffffff"]
        );
        assert_eq!(assigned(&Assigner::ByValue(greys().range_center_at(0.0)), &[-3.0, 5.0]), ["#333333", "#ffffff"]);
        assert_eq!(assigned(&Assigner::ByValue(greys()), &[7.0, 7.0]), ["#808080"; 2]);
    }
}
