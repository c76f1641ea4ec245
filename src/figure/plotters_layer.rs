//! A user's own plotters series on a subplot.

use std::borrow::Borrow;
use std::fmt;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use plotters::element::{Drawable, PointCollection};

use super::{AxisLayer, Datum, FigureView};
use crate::base::error::Result;
use crate::base::geometry::{Point, Size};
use crate::graphics::scene::PlottersBackend;

/// A cartesian subplot that takes [plotters](https://docs.rs/plotters) series in its data coordinates.
/// [`FigureView::draw_under`] and [`FigureView::draw_over`] give one.
pub struct PlottersArea<'a> {
    pub(crate) backend: PlottersBackend<'a>,
    pub(crate) locate: &'a dyn Fn(&Datum, &Datum) -> Result<Point>,
    pub(crate) ranges: [Range<f64>; 2],
    pub(crate) size: Size,
}

impl<'a> PlottersArea<'a> {
    /// Draws a series, or any list of elements, clipped to the subplot. Sizes are in pixels.
    ///
    /// A point is a pair of values as a trace has them: numbers, dates such as `"2024-03-01"`, or names of categories. A
    /// number on a date axis is milliseconds since 1970. On a category axis, one that names no category counts them
    /// from 0, so 0.5 lies between the first two.
    ///
    /// # Errors
    /// When a value has no place on its axis, such as NaN or an unknown category.
    pub fn draw_series<E, X, Y>(&mut self, series: impl IntoIterator<Item = E>) -> Result<()>
    where
        E: Drawable<PlottersBackend<'a>>,
        for<'b> &'b E: PointCollection<'b, (X, Y)>,
        X: Clone + Into<Datum>,
        Y: Clone + Into<Datum>,
    {
        for element in series {
            let mut points = Vec::new();
            for point in element.point_iter() {
                let (x, y): &(X, Y) = point.borrow();
                points.push((self.locate)(&x.clone().into(), &y.clone().into())?);
            }
            self.backend.draw_element(&element, &points, self.size);
        }
        Ok(())
    }

    /// The values at its left and right edges, as numbers.
    pub fn x_range(&self) -> Range<f64> {
        self.ranges[0].clone()
    }

    /// The values at its bottom and top edges, as numbers.
    pub fn y_range(&self) -> Range<f64> {
        self.ranges[1].clone()
    }
}

impl FigureView {
    /// Draws plotters series between the grid and the marks of a subplot, which is named by its axes: `"xy"`, `"x2y2"`.
    ///
    /// `draw` is called when the view is rendered, and more than once if it is fitted. What it draws doesn't widen the
    /// axes, and is no part of the legend, the alt text, the CSV or the Plotly JSON. Rendering fails if `draw` does, or
    /// if there is no such subplot.
    pub fn draw_under(
        &mut self,
        subplot: &str,
        draw: impl Fn(&mut PlottersArea<'_>) -> Result<()> + Send + Sync + 'static,
    ) {
        self.plotters.push(PlottersLayer { subplot: subplot.into(), layer: AxisLayer::Below, draw: Arc::new(draw) });
    }

    /// As [`draw_under`](Self::draw_under), but over the marks.
    pub fn draw_over(
        &mut self,
        subplot: &str,
        draw: impl Fn(&mut PlottersArea<'_>) -> Result<()> + Send + Sync + 'static,
    ) {
        self.plotters.push(PlottersLayer { subplot: subplot.into(), layer: AxisLayer::Above, draw: Arc::new(draw) });
    }
}

#[derive(Clone)]
pub(crate) struct PlottersLayer {
    pub subplot: String,
    pub layer: AxisLayer,
    pub draw: Arc<Draw>,
}

type Draw = dyn Fn(&mut PlottersArea<'_>) -> Result<()> + Send + Sync;

// A closure would otherwise take these from every view.
impl UnwindSafe for PlottersLayer {}
impl RefUnwindSafe for PlottersLayer {}

impl fmt::Debug for PlottersLayer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("PlottersLayer").field("subplot", &self.subplot).finish_non_exhaustive()
    }
}

impl fmt::Debug for PlottersArea<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("PlottersArea").field("ranges", &self.ranges).finish_non_exhaustive()
    }
}
