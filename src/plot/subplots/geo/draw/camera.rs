//! Fits a view of the globe to an area of the canvas, as plotly.js does.

use std::f64::consts::TAU;

use super::pipeline::{Geometry, Pipeline};
use super::projection::Formula;
use super::sphere::{Inside, Rotation};
use crate::atlas::{Bounds, LonLat};
use crate::base::geometry::{BezPath, Point, Rect, Vec2};
use crate::plot::subplots::geo::resolve::{Projection, View};

/// Plotly keeps windows and horizons this many degrees short of their limits, where projections break down.
const MARGIN: f64 = 1e-3;

/// A part of the Albers map of the USA. Lengths are in units of the whole map's scale, from its middle.
struct Inset {
    meridian: f64,
    parallels: [f64; 2],
    center: LonLat,
    scale: f64,
    at: Point,
    frame: Rect,
}

/// The contiguous states, Alaska and Hawaii.
const USA: [Inset; 3] = [
    Inset {
        meridian: -96.0,
        parallels: [29.5, 45.5],
        center: LonLat::new(-0.6, 38.7),
        scale: 1.0,
        at: Point::ZERO,
        frame: Rect::new(-0.455, -0.238, 0.455, 0.238),
    },
    Inset {
        meridian: -154.0,
        parallels: [55.0, 65.0],
        center: LonLat::new(-2.0, 58.5),
        scale: 0.35,
        at: Point::new(-0.307, 0.201),
        frame: Rect::new(-0.425, 0.120, -0.214, 0.234),
    },
    Inset {
        meridian: -157.0,
        parallels: [8.0, 18.0],
        center: LonLat::new(-3.0, 19.9),
        scale: 1.0,
        at: Point::new(-0.205, 0.212),
        frame: Rect::new(-0.214, 0.166, -0.115, 0.234),
    },
];

#[derive(Debug)]
pub(crate) struct Camera {
    lenses: Vec<Pipeline>,
    /// The part of the area that the map takes up.
    pub frame: Rect,
}

impl Camera {
    /// The view's window fills `area` and sets the frame; then `focus`, if there is one, fills the frame.
    /// `None` when nothing of the window can be seen.
    pub(super) fn new(view: &View, area: Rect, focus: Option<Bounds>) -> Option<Self> {
        /// Any scale will do for measuring, if curves are drawn smoothly at it.
        const TRIAL_SCALE: f64 = 150.0;
        let trial = Self { lenses: lenses(view, TRIAL_SCALE, Point::ZERO), frame: area };
        let measure = |window| {
            let bounds = trial.measure(window)?;
            // Mercator's have no end, so they are cut where the world is square.
            let is_endless = matches!(view.projection, Projection::Mercator | Projection::TransverseMercator);
            let square = Rect::from_center_size(trial.lenses[0].origin, (TAU * TRIAL_SCALE, TAU * TRIAL_SCALE));
            Some(if is_endless { bounds.intersect(square) } else { bounds })
        };
        let window = measure(view.window)?;
        let growth = |from: Rect, to: Rect| (to.width() / from.width()).min(to.height() / from.height());
        let fill = Some(growth(window, area)).filter(|fill| fill.is_finite() && *fill > 0.0)?;
        let frame = Rect::from_center_size(area.center(), window.size() * fill);
        let focused = focus.and_then(measure).map(|focus| growth(focus, frame));
        let scale = TRIAL_SCALE * focused.filter(|growth| growth.is_finite()).unwrap_or(fill * view.zoom);

        let mut camera = Self { lenses: lenses(view, scale, frame.center()), frame };
        if view.projection == Projection::AlbersUsa {
            let offset = camera.point(view.center).map(|center| frame.center() - center);
            camera.lenses = lenses(view, scale, frame.center() + offset.unwrap_or_default());
        } else {
            camera.lenses.iter_mut().for_each(|pipeline| pipeline.frame = Some(frame));
        }
        Some(camera)
    }

    /// Where `place` is, unless it is over the horizon or in none of the insets. It may be outside the frame.
    pub(crate) fn point(&self, place: LonLat) -> Option<Point> {
        let has_insets = self.lenses.len() > 1;
        self.lenses.iter().find_map(|it| it.point(place).filter(|pixel| !has_insets || it.is_in_frame(*pixel)))
    }

    /// The unit steps on the canvas that lead east and north from `place`.
    pub(crate) fn compass(&self, place: LonLat) -> Option<[Vec2; 2]> {
        const STEP: f64 = 1e-5;
        let here = self.point(place)?;
        let way = |lon, lat| Some((self.point(LonLat::new(place.lon + lon, place.lat + lat))? - here).normalize());
        Some([way(STEP, 0.0)?, way(0.0, STEP)?]).filter(|ways| ways.iter().all(|way| way.is_finite()))
    }

    pub(crate) fn path<'a>(&self, geometries: impl IntoIterator<Item = Geometry<'a>>) -> BezPath {
        let mut path = BezPath::new();
        for geometry in geometries {
            self.lenses.iter().for_each(|pipeline| pipeline.append(geometry, &mut path));
        }
        path
    }

    /// The box of a window, which Plotly outlines with four great circles along its top and four along its bottom.
    fn measure(&self, window: Bounds) -> Option<Rect> {
        let (west, width) = (window.west + MARGIN, window.width() - 2.0 * MARGIN);
        let corner = |step: u8, lat: f64| LonLat::new(west + width * f64::from(step) / 4.0, lat);
        let top = (0..=4).map(|step| corner(step, window.north - MARGIN));
        let bottom = (0..=4).rev().map(|step| corner(step, window.south + MARGIN));
        let ring: Vec<LonLat> = top.clone().chain(bottom).chain(top.take(1)).collect();
        let outline = Geometry::Polygon(std::slice::from_ref(&ring), Inside::Right);
        self.lenses.iter().filter_map(|pipeline| pipeline.bounds(outline)).reduce(|all, next| all.union(next))
    }
}

fn lenses(view: &View, scale: f64, middle: Point) -> Vec<Pipeline> {
    let is_transverse = view.projection == Projection::TransverseMercator;
    let pipeline = Pipeline {
        rotation: Rotation { center: view.facing, roll: view.roll + if is_transverse { 90.0 } else { 0.0 } },
        horizon: view.projection.horizon(view.perspective).map(|degrees| degrees - MARGIN),
        formula: Formula::new(view.projection, view.parallels, view.perspective),
        scale,
        origin: Point::ZERO,
        frame: None,
    };
    if view.projection != Projection::AlbersUsa {
        let (east, north) = (view.center.lon - view.facing.lon, view.center.lat - view.facing.lat);
        let center = if is_transverse { LonLat::new(-north, east) } else { LonLat::new(east, north) };
        return vec![pipeline.centered(center, middle)];
    }
    let inset = |inset: &Inset| {
        let pipeline = Pipeline {
            rotation: Rotation { center: LonLat::new(inset.meridian, 0.0), roll: 0.0 },
            formula: Formula::new(view.projection, inset.parallels, view.perspective),
            scale: scale * inset.scale,
            frame: Some(inset.frame.scale_from_origin(scale) + middle.to_vec2()),
            ..pipeline
        };
        pipeline.centered(inset.center, middle + inset.at.to_vec2() * scale)
    };
    USA.iter().map(inset).collect()
}
