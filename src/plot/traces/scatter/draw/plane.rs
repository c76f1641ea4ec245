//! What points are plotted on: a cartesian subplot, or one with other coordinates.

use crate::base::geometry::{BezPath, Point, Rect};
use crate::graphics::scene::Clip;
use crate::plot::axis::layout::Scale;
use crate::plot::frame::Subplot;
use crate::plot::marks::line::{self, Route};

/// A point on the very edge of the plot may be computed a little outside it.
const SLACK: f64 = 1e-6;

pub(crate) trait Plane {
    /// The canvas point of two coordinates; not finite if they have none.
    fn place(&self, x: f64, y: f64) -> Point;

    /// Whether a point lies within the ranges of the axes.
    fn holds(&self, x: f64, y: f64) -> bool;

    fn line(&self, x: &[f64], y: &[f64], route: Route) -> BezPath;

    fn bounds(&self) -> Rect;

    fn clip(&self) -> Clip;

    /// The point that areas which reach to zero come level with, if the plane has one.
    fn origin(&self) -> Option<Point> {
        self.cartesian().map(|subplot| Point::new(subplot.x.pixel_clipped(0.0), subplot.y.pixel_clipped(0.0)))
    }

    /// Error bars and gradients need straight axes.
    fn cartesian(&self) -> Option<Subplot<'_>>;
}

impl Plane for Subplot<'_> {
    fn place(&self, x: f64, y: f64) -> Point {
        self.point(x, y)
    }

    fn holds(&self, x: f64, y: f64) -> bool {
        self.rect().inflate(SLACK, SLACK).contains(self.point(x, y))
    }

    fn line(&self, x: &[f64], y: &[f64], route: Route) -> BezPath {
        match self.x.even_pixels().zip(self.y.even_pixels()) {
            Some((across, up)) => line::even_path((x, y), across, up, route),
            None => line::path(x.len(), |at| Point::new(pixel(self.x, x[at]), pixel(self.y, y[at])), route),
        }
    }

    fn bounds(&self) -> Rect {
        self.rect()
    }

    fn clip(&self) -> Clip {
        Clip::Rect(self.rect())
    }

    fn cartesian(&self) -> Option<Subplot<'_>> {
        Some(*self)
    }
}

/// A line to a value at or below zero on a log axis leaves the plot at right angles.
#[inline]
fn pixel(scale: &Scale, coordinate: f64) -> f64 {
    const FURTHER: f64 = 1000.0;
    match scale.pixel(coordinate) {
        pixel if pixel.is_nan() && !coordinate.is_nan() => {
            scale.offset + (scale.pixel_clipped(coordinate) - scale.offset) * FURTHER
        }
        pixel => pixel,
    }
}
