//! Keeps the projected shapes of the last few views, since a batch draws the same map again and again.

use std::sync::{Arc, LazyLock, OnceLock};

use super::camera::Camera;
use super::pipeline::Geometry;
use super::sphere::Inside;
use crate::atlas::{Bounds, Layer, Resolution, Scope, Sheet};
use crate::base::cache::SharedCache;
use crate::base::geometry::{BezPath, Rect};
use crate::plot::subplots::geo::resolve::{Outline, View};

/// A view of the coarse world takes about 1 MB, and of the fine one at most 10 MB.
const MOST_KEPT: usize = 8;

/// Shared by the whole process, like the atlas: a [`Framing`] decides its shapes, so no picture depends on it.
static RECENT: LazyLock<SharedCache<String, Option<Arc<Projected>>>> = LazyLock::new(|| SharedCache::new(MOST_KEPT));

/// All that decides where the atlas's shapes fall on the canvas.
#[derive(Debug, Clone, Copy)]
pub(super) struct Framing {
    pub scope: Scope,
    pub resolution: Resolution,
    pub view: View,
    pub area: Rect,
    pub focus: Option<Bounds>,
}

/// A sheet seen through a camera. Each feature is projected when it is first drawn.
pub(crate) struct Projected {
    pub camera: Camera,
    sheet: &'static Sheet,
    layers: [OnceLock<Vec<OnceLock<BezPath>>>; Layer::COUNT],
}

impl Projected {
    /// `None` when nothing of the view's window can be seen.
    pub(super) fn get(framing: Framing) -> Option<Arc<Self>> {
        let project = || {
            let camera = Camera::new(&framing.view, framing.area, framing.focus)?;
            Some(Arc::new(Self {
                camera,
                sheet: Sheet::get(framing.scope, framing.resolution),
                layers: Default::default(),
            }))
        };
        // Floats have no hash, but their text tells any two apart.
        RECENT.get(format!("{framing:?}"), || 1, project)
    }

    /// To be filled even-odd.
    pub(crate) fn region(&self, shape: &Outline) -> BezPath {
        if let Outline::Atlas(layer, index) = shape {
            return self.feature(*layer, *index).cloned().unwrap_or_default();
        }
        let polygons = shape.polygons(self.sheet).into_iter();
        self.camera.path(polygons.map(|rings| Geometry::Polygon(rings, Inside::of_wound(rings))))
    }

    /// The feature at `index` of a layer.
    fn feature(&self, layer: Layer, index: usize) -> Option<&BezPath> {
        let features = self.sheet.features(layer);
        let paths = self.layers[layer as usize].get_or_init(|| vec![OnceLock::new(); features.len()]);
        let (feature, inside) =
            (features.get(index)?, if layer == Layer::Ocean { Inside::Right } else { Inside::Smaller });
        let geometry = |part| if layer.is_lines() { Geometry::Lines(part) } else { Geometry::Polygon(part, inside) };
        Some(paths.get(index)?.get_or_init(|| self.camera.path(feature.parts.iter().map(Vec::as_slice).map(geometry))))
    }

    /// All the features of a layer as one path.
    pub(super) fn layer(&self, layer: Layer) -> BezPath {
        let paths: Vec<_> = (0..).map_while(|index| self.feature(layer, index)).map(BezPath::elements).collect();
        BezPath::from_vec(paths.concat())
    }
}
