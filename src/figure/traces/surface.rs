//! Surfaces over a grid, in a 3D scene.

use super::{LightPosition, Lighting, MarkLabels, Model, On, OpacityScale, lighting};
use crate::base::color::Color;
use crate::figure::json::attributes;
use crate::figure::summary::place::Coordinates;
use crate::figure::summary::series::{Kind, Series};
use crate::figure::{ColorMap, ColorRange, Common, Data, Layout, Orientation, SceneId};

attributes! {
    /// A `surface` trace.
    pub struct Surface {
        shares { common: Common, map: ColorMap, range: ColorRange }
        groups { contours: SurfaceContours, lighting: Lighting, lightposition: LightPosition }
        values {
            scene: SceneId, x: Data, y: Data, z: Data, surfacecolor: Data, opacityscale: OpacityScale,
            hidesurface: bool, connectgaps: bool,
        }
    }

    /// The lines along which a surface has one `x`, one `y` or one `z`.
    pub struct SurfaceContours {
        groups { x: SurfaceContour, y: SurfaceContour, z: SurfaceContour }
    }

    /// A surface's contours for one axis.
    pub struct SurfaceContour {
        groups { project: ContourProjection }
        values {
            show: bool, start: f64, end: f64, size: f64 [0.0..=f64::MAX], color: Color, usecolormap: bool,
            width: f64 [1.0..=16.0],
        }
    }

    /// Which contours are repeated on the wall across an axis.
    pub struct ContourProjection {
        values { x: bool, y: bool, z: bool }
    }
}

impl Surface {
    /// Its `x`, `y` and `z`.
    pub(crate) fn columns(&self) -> [Option<&Data>; 3] {
        [&self.x, &self.y, &self.z].map(Option::as_ref)
    }
}

impl Model for Surface {
    fn subplot(&self) -> On<'_> {
        On::Scene { id: self.scene.unwrap_or_default(), values: self.columns() }
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        vec![&mut self.map]
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::None
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let rows = self.z.as_ref()?.rows()?;
        let places = [0, 1].map(|dimension| {
            let source = match self.columns()[dimension] {
                None => Coordinates::Steps { start: None, step: 1.0 },
                Some(Data::Rows(matrix)) => Coordinates::Matrix(matrix),
                Some(data) => Coordinates::Given(data),
            };
            lighting::place(self.scene, dimension, source, layout).of_cells(rows, dimension == 1)
        });
        // In the shape of `z`.
        let cells = |matrix: &[Data]| {
            let mut cells = Vec::new();
            for (row, shape) in matrix.iter().zip(rows) {
                let end = cells.len() + shape.len();
                cells.extend(row.to_numbers());
                cells.resize(end, f64::NAN);
            }
            cells
        };
        let mut series = Series::new(Kind::Surface, places.into(), lighting::height(self.scene, layout), cells(rows));
        series.details.extend(self.surfacecolor.as_ref().and_then(Data::rows).map(|it| ("surfacecolor", cells(it))));
        Some(series)
    }
}
