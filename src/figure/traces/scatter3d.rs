//! Points and lines in a 3D scene.

use super::{MarkLabels, Model, On};
use crate::base::color::Color;
use crate::figure::json::attributes;
use crate::figure::summary::place::{Coordinates, Place};
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{
    ColorMap, ColorRange, Colorbar, Common, DashStyle, Data, ErrorBars, Layout, Marker, Mode, Orientation, PerPoint,
    PointText, SceneId, Shade, TextPosition,
};

attributes! {
    /// A `scatter3d` trace.
    pub struct Scatter3d {
        shares { common: Common, labels: PointText }
        groups {
            line: Line3d, marker: Marker, error_x: ErrorBars3d, error_y: ErrorBars3d, error_z: ErrorBars3d,
            projection: PointProjections,
        }
        values {
            scene: SceneId, x: Data, y: Data, z: Data, mode: Mode, textposition: PerPoint<TextPosition>,
            connectgaps: bool, surfaceaxis: i32 [-1.0..=2.0], surfacecolor: Color,
        }
    }

    /// A line in a scene, whose colour may change from point to point.
    pub struct Line3d {
        shares { map: ColorMap, range: ColorRange }
        values { color: PerPoint<Shade>, width: f64 [0.0..=f64::MAX], dash: DashStyle }
    }

    /// Error bars along one axis of a scene.
    pub struct ErrorBars3d {
        shares { bars: ErrorBars }
        values { copy_zstyle: bool }
    }

    /// The copies of a trace's markers on the walls of its scene.
    pub struct PointProjections {
        groups { x: PointProjection, y: PointProjection, z: PointProjection }
    }

    /// The copies of a trace's markers on the wall across one axis.
    pub struct PointProjection {
        values { show: bool, opacity: f64 [0.0..=1.0], scale: f64 [0.0..=10.0] }
    }
}

impl Scatter3d {
    /// Its `x`, `y` and `z`.
    pub(crate) fn columns(&self) -> [Option<&Data>; 3] {
        [&self.x, &self.y, &self.z].map(Option::as_ref)
    }
}

impl Model for Scatter3d {
    fn subplot(&self) -> On<'_> {
        On::Scene { id: self.scene.unwrap_or_default(), values: self.columns() }
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        let (mut maps, line) = (self.marker.color_maps(), &mut self.line.map);
        if line.showscale.unwrap_or(line.colorbar != Colorbar::default()) {
            maps.push(line);
        }
        maps
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Points { text: &mut self.labels, cliponaxis: None }
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let scene = layout.scene.get(self.scene.unwrap_or_default().0);
        let axis = |dimension: usize| scene.map(|scene| &scene.axes()[dimension].axis);
        let title = |dimension| axis(dimension)?.title.text.as_deref();
        let place = |dimension: usize, data| {
            Place::new(["x", "y", "z"][dimension], Coordinates::Given(data)).on(axis(dimension), title(dimension))
        };
        let (mut places, z) = (vec![place(0, self.x.as_ref()?), place(1, self.y.as_ref()?)], self.z.as_ref()?);
        let values = (z.is_empty() || read::is_numeric(z)).then(|| z.to_numbers());
        places.extend(values.as_ref().is_none_or(Vec::is_empty).then(|| place(2, z)));
        places.extend(read::point_names(&self.labels));
        let measure = Measure { title: title(2), ticks: axis(2).map(|axis| &axis.labels), ..Measure::untitled("z") };
        let mut series = Series::new(Kind::Points3d, places, measure, values.unwrap_or_default());
        series.details = self.marker.details();
        Some(series)
    }
}
