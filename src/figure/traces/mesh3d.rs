//! Meshes of triangles, in a 3D scene.

use super::{LightPosition, Lighting, MarkLabels, Model, On, lighting};
use crate::base::color::Color;
use crate::figure::json::{Attribute, attributes, keywords};
use crate::figure::summary::place::Coordinates;
use crate::figure::summary::series::{Kind, Series};
use crate::figure::{ColorMap, ColorRange, Common, Data, Layout, Orientation, SceneId};

attributes! {
    /// A `mesh3d` trace.
    pub struct Mesh3d {
        shares { common: Common, map: ColorMap, range: ColorRange }
        groups { lighting: Lighting, lightposition: LightPosition }
        values {
            scene: SceneId, x: Data, y: Data, z: Data, i: Data, j: Data, k: Data, alphahull: f64,
            delaunayaxis: DelaunayAxis, color: Color, vertexcolor: Data, facecolor: Data, intensity: Data,
            intensitymode: IntensityMode, flatshading: bool,
        }
    }
}

keywords! {
    /// The axis along which points are seen when they are joined into triangles.
    pub enum DelaunayAxis { X = "x", Y = "y", Z = "z" }

    /// Whether `intensity` has a value for each vertex or for each triangle.
    pub enum IntensityMode { Vertex = "vertex", Cell = "cell" }
}

impl Mesh3d {
    /// Its `x`, `y` and `z`.
    pub(crate) fn columns(&self) -> [Option<&Data>; 3] {
        [&self.x, &self.y, &self.z].map(Option::as_ref)
    }

    /// A `vertexcolor` or a `facecolor`, which holds CSS colours or rows of red, green, blue and perhaps alpha. A row
    /// counts up to 1, unless one of its channels is greater.
    pub(crate) fn colors(data: &Data) -> Vec<Option<Color>> {
        let Some(rows) = data.rows() else { return data.iter().map(|datum| Color::read(&datum.write())).collect() };
        let color = |row: &Data| {
            let numbers = row.to_numbers();
            let (channels, alpha) =
                numbers.split_first_chunk::<3>().filter(|_| numbers.iter().all(|it| it.is_finite()))?;
            let factor = if channels.iter().any(|channel| *channel > 1.0) { 1.0 } else { 255.0 };
            let [red, green, blue] = channels.map(|channel| (channel * factor).round() as u8);
            let alpha = alpha.first().map_or(1.0, |&alpha| if alpha > 1.0 { alpha / 255.0 } else { alpha });
            Some(Color::rgb(red, green, blue).with_alpha(alpha))
        };
        rows.iter().map(color).collect()
    }
}

impl Model for Mesh3d {
    fn subplot(&self) -> On<'_> {
        On::Scene { id: self.scene.unwrap_or_default(), values: self.columns() }
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        Vec::from_iter(self.intensity.is_some().then_some(&mut self.map))
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::None
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let place = |it| Some(lighting::place(self.scene, it, Coordinates::Given(self.columns()[it]?), layout));
        let (places, z) = (vec![place(0)?, place(1)?], self.z.as_ref().filter(|z| !z.is_empty())?.to_numbers());
        let mut series = Series::new(Kind::Mesh, places, lighting::height(self.scene, layout), z);
        let intensity = self.intensity.as_ref().filter(|_| self.intensitymode != Some(IntensityMode::Cell));
        series.details.extend(intensity.map(|data| ("intensity", data.to_numbers())));
        Some(series)
    }
}
