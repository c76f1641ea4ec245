//! How one part of a figure names another: `x2`, `y domain`, `legend2`.

use std::collections::BTreeMap;
use std::fmt;

use serde_json::{Map, Value};

use super::json::{Attribute, Group, Reader};

/// The two directions of a plot.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Dimension {
    /// Left to right.
    X,
    /// Bottom to top.
    Y,
}

/// The name of an axis: `x`, `x2`, `y3`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct AxisId {
    /// Its direction.
    pub dimension: Dimension,
    /// Its number, from 1.
    pub number: u32,
}

/// What a position is measured against.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reference {
    /// `"paper"`: 0 to 1 across the area within the margins.
    Paper,
    /// `"container"`: 0 to 1 across the whole picture.
    Container,
    /// `"pixel"`
    Pixel,
    /// `"free"`: nothing.
    Free,
    /// `"x2"`: the axis's own values.
    Axis(AxisId),
    /// `"x2 domain"`: 0 to 1 along the axis.
    Domain(AxisId),
}

/// Parts of a layout that come as `xaxis`, `xaxis2` and so on. The first has the number 1.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Numbered<T>(BTreeMap<u32, T>);

impl Dimension {
    pub(crate) const BOTH: [Self; 2] = [Self::X, Self::Y];

    /// The other one.
    pub(crate) fn across(self) -> Self {
        match self {
            Self::X => Self::Y,
            Self::Y => Self::X,
        }
    }

    fn letter(self) -> &'static str {
        match self {
            Self::X => "x",
            Self::Y => "y",
        }
    }
}

impl AxisId {
    /// `scaleanchor: false`, which names no axis.
    const OFF: Self = Self::x(0);

    /// The horizontal axis with this number, from 1.
    pub const fn x(number: u32) -> Self {
        Self { dimension: Dimension::X, number }
    }

    /// The vertical axis with this number, from 1.
    pub const fn y(number: u32) -> Self {
        Self { dimension: Dimension::Y, number }
    }

    pub(crate) fn parse(text: &str) -> Option<Self> {
        number_after("x", text).map(Self::x).or_else(|| number_after("y", text).map(Self::y))
    }

    /// Its key in the layout: `xaxis2`.
    pub(crate) fn layout_key(self) -> String {
        numbered_name(&format!("{}axis", self.dimension.letter()), self.number)
    }
}

impl fmt::Display for AxisId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&numbered_name(self.dimension.letter(), self.number))
    }
}

fn number_after(stem: &str, name: &str) -> Option<u32> {
    match name.strip_prefix(stem)? {
        "" => Some(1),
        digits => digits.parse().ok().filter(|_| !digits.starts_with(['0', '+'])),
    }
}

fn numbered_name(stem: &str, number: u32) -> String {
    if number == 1 { stem.to_owned() } else { format!("{stem}{number}") }
}

macro_rules! numbered_ids {
    ($($name:ident = $stem:literal $(| $old_stem:literal)?),*) => {$(
        #[doc = concat!("The name `", $stem, "` (number 1), `", $stem, "2` and so on.")]
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub u32);

        impl Default for $name {
            fn default() -> Self {
                Self(1)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str(&numbered_name($stem, self.0))
            }
        }

        impl Attribute for $name {
            fn read(value: &Value) -> Option<Self> {
                number_after($stem, value.as_str()?)$(.or(number_after($old_stem, value.as_str()?)))?.map(Self)
            }

            fn write(&self) -> Value {
                self.to_string().into()
            }
        }
    )*};
}

numbered_ids!(LegendId = "legend", ColorAxisId = "coloraxis", GeoId = "geo", PolarId = "polar");
#[cfg(feature = "3d")]
numbered_ids!(SceneId = "scene");
numbered_ids!(TernaryId = "ternary", SmithId = "smith");

numbered_ids!(MapId = "map" | "mapbox");

impl Attribute for AxisId {
    fn read(value: &Value) -> Option<Self> {
        Self::parse(value.as_str()?)
    }

    fn write(&self) -> Value {
        if *self == Self::OFF { false.into() } else { self.to_string().into() }
    }

    fn off() -> Option<Self> {
        Some(Self::OFF)
    }
}

impl Attribute for Reference {
    fn read(value: &Value) -> Option<Self> {
        match value.as_str()? {
            "paper" => Some(Self::Paper),
            "container" => Some(Self::Container),
            "pixel" => Some(Self::Pixel),
            "free" => Some(Self::Free),
            text => match text.strip_suffix(" domain") {
                Some(axis) => AxisId::parse(axis).map(Self::Domain),
                None => AxisId::parse(text).map(Self::Axis),
            },
        }
    }

    fn write(&self) -> Value {
        match self {
            Self::Paper => "paper".into(),
            Self::Container => "container".into(),
            Self::Pixel => "pixel".into(),
            Self::Free => "free".into(),
            Self::Axis(axis) => axis.write(),
            Self::Domain(axis) => format!("{axis} domain").into(),
        }
    }
}

impl<T: Default> Numbered<T> {
    /// The one with this number, if the figure sets it.
    pub fn get(&self, number: u32) -> Option<&T> {
        self.0.get(&number)
    }

    /// The one with this number, made if need be.
    pub fn entry(&mut self, number: u32) -> &mut T {
        self.0.entry(number).or_default()
    }

    /// Those that the figure sets, by number.
    pub fn iter(&self) -> impl Iterator<Item = (u32, &T)> {
        self.0.iter().map(|(number, item)| (*number, item))
    }

    /// Those that the figure sets, by number.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (u32, &mut T)> {
        self.0.iter_mut().map(|(number, item)| (*number, item))
    }

    pub(crate) fn read_key(&mut self, stem: &str, key: &str, value: &Value, reader: &mut Reader) -> bool
    where
        T: Group,
    {
        number_after(stem, key).map(|number| reader.group(self.entry(number), value)).is_some()
    }

    pub(crate) fn write_keys(&self, stem: &str, object: &mut Map<String, Value>)
    where
        T: Group,
    {
        object.extend(self.iter().map(|(number, item)| (numbered_name(stem, number), item.to_object().into())));
    }

    /// Fills only those that exist here: a template makes no axis or legend of its own.
    pub(crate) fn inherit(&mut self, defaults: &Self)
    where
        T: Group,
    {
        for (number, item) in self.iter_mut() {
            if let Some(default) = defaults.default_for(number) {
                item.inherit(default);
            }
        }
    }

    /// In a template, `xaxis` stands for every horizontal axis that has no entry of its own.
    pub(crate) fn default_for(&self, number: u32) -> Option<&T> {
        self.get(number).or(self.get(1))
    }
}

/// Just the first.
impl<T> From<T> for Numbered<T> {
    fn from(first: T) -> Self {
        Self(BTreeMap::from([(1, first)]))
    }
}
