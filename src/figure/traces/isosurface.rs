//! Values on a 3D grid, drawn as the surfaces on which they are equal.

use super::vector_field::field_model;
use super::{LightPosition, Lighting, MarkLabels, Model, On, OpacityScale, lighting};
use crate::figure::json::{attributes, flags};
use crate::figure::summary::series::{Kind, Series};
use crate::figure::{ColorMap, ColorRange, Common, Data, Layout, Orientation, SceneId};

attributes! {
    /// An `isosurface` trace.
    pub struct Isosurface {
        shares { common: Common, field: ScalarField }
    }

    /// A `volume` trace: isosurfaces that are seen through each other.
    pub struct Volume {
        shares { common: Common, field: ScalarField }
        values { opacityscale: OpacityScale }
    }

    /// Values on a grid in a scene, and the surfaces that show them.
    pub struct ScalarField {
        shares { map: ColorMap, range: ColorRange }
        groups {
            surface: LevelSurfaces, spaceframe: FieldPart, slices: FieldSlices, caps: FieldCaps, lighting: Lighting,
            lightposition: LightPosition,
        }
        values { scene: SceneId, x: Data, y: Data, z: Data, value: Data, isomin: f64, isomax: f64, flatshading: bool }
    }

    /// Whether a part of an isosurface is drawn, and the share of each of its triangles that is filled.
    pub struct FieldPart {
        values { show: bool, fill: f64 [0.0..=1.0] }
    }

    /// The surfaces at even steps from `isomin` to `isomax`.
    pub struct LevelSurfaces {
        shares { part: FieldPart }
        values { count: u32 [1.0..=f64::MAX], pattern: SurfacePattern }
    }

    /// The planes that cut through a grid.
    pub struct FieldSlices {
        groups { x: FieldSlice, y: FieldSlice, z: FieldSlice }
    }

    /// The planes across one axis.
    pub struct FieldSlice {
        shares { part: FieldPart }
        values { locations: Data }
    }

    /// The faces of a grid, where they close its surfaces.
    pub struct FieldCaps {
        groups { x: FieldPart, y: FieldPart, z: FieldPart }
    }
}

flags! {
    /// Where a surface is drawn: in every other cell, or in some of each cell's five tetrahedra. With no flag, everywhere.
    pub struct SurfacePattern or "all" { odd = "odd", even = "even", a = "A", b = "B", c = "C", d = "D", e = "E" }
}

impl ScalarField {
    /// Its `x`, `y` and `z`.
    pub(crate) fn columns(&self) -> [Option<&Data>; 3] {
        [&self.x, &self.y, &self.z].map(Option::as_ref)
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let colors = ("value", self.value.as_ref()?.to_numbers(), &self.map);
        lighting::colored_points(Kind::Volume, (self.scene, self.columns()), colors, layout)
    }
}

field_model!(Isosurface, Volume);
