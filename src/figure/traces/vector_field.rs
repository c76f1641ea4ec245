//! Fields of vectors in a 3D scene, as cones or as the tubes that follow them.

use super::{LightPosition, Lighting, MarkLabels, Model, On, lighting};
use crate::figure::json::{attributes, keywords};
use crate::figure::summary::series::{Kind, Series};
use crate::figure::{ColorMap, ColorRange, Common, Data, Layout, Orientation, SceneId};

attributes! {
    /// A `cone` trace.
    pub struct Cone {
        shares { common: Common, field: VectorField }
        values { sizemode: ConeSizeMode, sizeref: f64 [0.0..=f64::MAX], anchor: ConeAnchor }
    }

    /// A `streamtube` trace.
    pub struct Streamtube {
        shares { common: Common, field: VectorField }
        groups { starts: StreamStarts }
        values { maxdisplayed: u32, sizeref: f64 [0.0..=f64::MAX] }
    }

    /// Vectors at points of a scene, which are coloured by their length.
    pub struct VectorField {
        shares { map: ColorMap, range: ColorRange }
        groups { lighting: Lighting, lightposition: LightPosition }
        values { scene: SceneId, x: Data, y: Data, z: Data, u: Data, v: Data, w: Data }
    }

    /// The points from which tubes follow a field.
    pub struct StreamStarts {
        values { x: Data, y: Data, z: Data }
    }
}

keywords! {
    /// What a cone's `sizeref` is measured in.
    pub enum ConeSizeMode { Scaled = "scaled", Absolute = "absolute", Raw = "raw" }

    /// The part of a cone that lies at its point.
    pub enum ConeAnchor { Tip = "tip", Tail = "tail", CenterOfMass = "cm", Center = "center" }
}

impl VectorField {
    /// Its `x`, `y` and `z`.
    pub(crate) fn columns(&self) -> [Option<&Data>; 3] {
        [&self.x, &self.y, &self.z].map(Option::as_ref)
    }

    /// Its `u`, `v` and `w`, by name.
    pub(crate) fn components(&self) -> [(&'static str, Option<&Data>); 3] {
        [("u", self.u.as_ref()), ("v", self.v.as_ref()), ("w", self.w.as_ref())]
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let [u, v, w] = self.components().map(|(_, data)| data.map(Data::to_numbers).unwrap_or_default());
        let norms = u.iter().zip(&v).zip(&w).map(|((u, v), w)| (u * u + v * v + w * w).sqrt()).collect();
        let (at, colors) = ((self.scene, self.columns()), ("norm", norms, &self.map));
        let series = lighting::colored_points(Kind::VectorField, at, colors, layout)?;
        Some(Series { details: vec![("u", u), ("v", v), ("w", w)], ..series })
    }
}

macro_rules! field_model {
    ($($model:ident),*) => {$(
        impl Model for $model {
            fn subplot(&self) -> On<'_> {
                On::Scene { id: self.field.scene.unwrap_or_default(), values: self.field.columns() }
            }

            fn orientation(&self) -> Option<Orientation> {
                None
            }

            fn color_maps(&mut self) -> Vec<&mut ColorMap> {
                vec![&mut self.field.map]
            }

            fn labels(&mut self) -> MarkLabels<'_> {
                MarkLabels::None
            }

            fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
                self.field.series(layout)
            }
        }
    )*};
}

pub(super) use field_model;

field_model!(Cone, Streamtube);
