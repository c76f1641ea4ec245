//! What the traces that are drawn as lit triangles share.

use std::borrow::Cow;

use serde_json::Value;

use crate::figure::json::{Attribute, attributes};
use crate::figure::summary::place::{Coordinates, Place};
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{Axis, ColorMap, Data, Layout, SceneId};

attributes! {
    /// How a surface or a mesh reflects the light.
    pub struct Lighting {
        values {
            ambient: f64 [0.0..=1.0], diffuse: f64 [0.0..=1.0], specular: f64 [0.0..=2.0], roughness: f64 [0.0..=1.0],
            fresnel: f64 [0.0..=5.0], vertexnormalsepsilon: f64 [0.0..=1.0], facenormalsepsilon: f64 [0.0..=1.0],
        }
    }

    /// Where the light stands, as the camera sees it.
    pub struct LightPosition {
        values { x: f64 [-1e5..=1e5], y: f64 [-1e5..=1e5], z: f64 [-1e5..=1e5] }
    }
}

/// Opacities along a colour scale.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum OpacityScale {
    /// `"uniform"`
    Uniform,
    /// `"min"`: low values are the most opaque.
    Min,
    /// `"max"`: high values are the most opaque.
    Max,
    /// `"extremes"`: both ends are opaque.
    Extremes,
    /// Rising positions from 0 to 1, and their opacities.
    Stops(Vec<(f64, f64)>),
}

impl Attribute for OpacityScale {
    fn read(value: &Value) -> Option<Self> {
        if value.is_string() {
            return [Self::Uniform, Self::Min, Self::Max, Self::Extremes].into_iter().find(|it| it.write() == *value);
        }
        let data = Data::read(value)?;
        let stop = |row: &Data| match row.to_numbers()[..] {
            [at, opacity] if opacity.is_finite() => Some((at, opacity)),
            _ => None,
        };
        let stops: Vec<_> = data.rows()?.iter().map(stop).collect::<Option<_>>()?;
        let is_valid = stops.first()?.0 == 0.0 && stops.last()?.0 == 1.0 && stops.is_sorted_by_key(|stop| stop.0);
        is_valid.then_some(Self::Stops(stops))
    }

    fn write(&self) -> Value {
        match self {
            Self::Uniform => "uniform".into(),
            Self::Min => "min".into(),
            Self::Max => "max".into(),
            Self::Extremes => "extremes".into(),
            Self::Stops(stops) => stops.iter().map(|&(at, opacity)| [at, opacity].write()).collect(),
        }
    }
}

fn axis(scene: Option<SceneId>, dimension: usize, layout: &Layout) -> Option<&Axis> {
    Some(&layout.scene.get(scene.unwrap_or_default().0)?.axes()[dimension].axis)
}

pub(super) fn place<'a>(
    scene: Option<SceneId>,
    dimension: usize,
    source: Coordinates<'a>,
    layout: &'a Layout,
) -> Place<'a> {
    let axis = axis(scene, dimension, layout);
    Place::new(["x", "y", "z"][dimension], source).on(axis, axis.and_then(|axis| axis.title.text.as_deref()))
}

/// What the z axis measures.
pub(super) fn height(scene: Option<SceneId>, layout: &Layout) -> Measure<'_> {
    let axis = axis(scene, 2, layout);
    let title = axis.and_then(|axis| axis.title.text.as_deref());
    Measure { title, ticks: axis.map(|axis| &axis.labels), ..Measure::untitled("z") }
}

/// Points in a scene, with the values that colour them.
pub(super) fn colored_points<'a>(
    kind: Kind,
    (scene, columns): (Option<SceneId>, [Option<&'a Data>; 3]),
    (key, values, map): (&'static str, Vec<f64>, &'a ColorMap),
    layout: &'a Layout,
) -> Option<Series<'a>> {
    let places = (0..3).map(|it| Some(place(scene, it, Coordinates::Given(columns[it]?), layout)));
    let (places, measure) = (places.collect::<Option<_>>()?, Measure { key, ..read::color_measure(map, layout) });
    (!values.is_empty()).then(|| Series::new(kind, places, measure, Cow::Owned(values)))
}
