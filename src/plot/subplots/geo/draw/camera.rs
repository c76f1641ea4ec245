//! Fits a view of the globe to an area of the canvas, as plotly.js does.

use std::f64::consts::{PI, TAU};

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
        let measure = |window| trial.measure(window, view);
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
            // The edge of a square world doubles back along the frame, where cutting it would turn shapes inside out.
            let slack = if view.projection.is_square() { 0.1 } else { 0.0 };
            camera.lenses.iter_mut().for_each(|pipeline| pipeline.frame = Some(frame.inflate(slack, slack)));
        }
        Some(camera)
    }

    /// Where `place` is, unless it is over the horizon or in none of the insets. It may be outside the frame.
    pub(crate) fn point(&self, place: LonLat) -> Option<Point> {
        self.lenses.iter().find_map(|it| it.point(place).filter(|pixel| !self.has_insets() || it.is_in_frame(*pixel)))
    }

    pub(crate) fn has_insets(&self) -> bool {
        self.lenses.len() > 1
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

    /// The box that Plotly finds for a window.
    fn measure(&self, window: Bounds, view: &View) -> Option<Rect> {
        let lens = &self.lenses[0];
        let bounds = match view.projection {
            // Mercator's have no end, so they are cut where the world is square.
            Projection::Mercator | Projection::TransverseMercator => {
                let square = Rect::from_center_size(lens.origin, (TAU * lens.scale, TAU * lens.scale));
                let takes_all = view.projection == Projection::Mercator && passes_a_pole(window);
                if takes_all { square } else { self.outline(window)?.intersect(square) }
            }
            // A window that overlaps itself could be taken inside out, and that has no end here.
            Projection::ConicConformal if window.width() > 360.0 => {
                let middle = window.center().lon;
                self.outline(Bounds { west: middle - 180.0, east: middle + 180.0, ..window })?
            }
            // The window of a turned world has a slit, which says nothing of the horizon's size.
            _ if lens.horizon.is_some() && window.width() > 360.0 - MARGIN && window.height() > 180.0 - MARGIN => {
                lens.bounds(Geometry::Globe)?
            }
            _ => self.outline(window)?,
        };
        let strays = strays(window).filter(|_| lens.horizon.is_none());
        Some(strays.filter_map(|place| lens.point(place)).fold(bounds, |all, pixel| all.union_pt(pixel)))
    }

    /// Plotly outlines a window with four great circles along its top and four along its bottom.
    fn outline(&self, window: Bounds) -> Option<Rect> {
        let (west, width) = (window.west + MARGIN, window.width() - 2.0 * MARGIN);
        let corner = |step: u8, lat: f64| LonLat::new(west + width * f64::from(step) / 4.0, lat);
        let top = (0..=4).map(|step| corner(step, window.north - MARGIN));
        let bottom = (0..=4).rev().map(|step| corner(step, window.south + MARGIN));
        let ring: Vec<LonLat> = top.clone().chain(bottom).chain(top.take(1)).collect();
        let outline = Geometry::Polygon(std::slice::from_ref(&ring), Inside::Right);
        self.lenses.iter().filter_map(|pipeline| pipeline.bounds(outline)).reduce(|all, next| all.union(next))
    }
}

/// Padding takes the window of a whole world round the globe, and past a pole. In Plotly the edge that is past it then
/// meets the antimeridian near the other pole, which keeps all the world in view. These are the places where it does.
fn strays(window: Bounds) -> impl Iterator<Item = LonLat> {
    let (middle, eighth) = (window.center().lon, window.width().to_radians() / 8.0);
    let bulge = libm::cos(PI - 3.0 * eighth) / libm::cos(eighth);
    let edges = [window.south + MARGIN, window.north - MARGIN].into_iter();
    edges.filter(move |lat| lat.abs() > 90.0 && window.width() > 360.0).flat_map(move |lat| {
        let lat = libm::atan(libm::tan(lat.to_radians()) * bulge).to_degrees();
        [middle - 180.0 + MARGIN, middle + 180.0 - MARGIN].map(|lon| LonLat::new(lon, lat))
    })
}

fn passes_a_pole(window: Bounds) -> bool {
    window.north > 90.0 + MARGIN || window.south < -90.0 - MARGIN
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
