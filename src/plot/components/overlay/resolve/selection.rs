//! The layout's `selections`: regions of a subplot that are outlined, and whose points are selected.

use kurbo::Shape as _;

use super::position::{Basis, LogValues, PositionReader};
use super::shape::Shape;
use super::{Outline, Spot, Step, Stratum};
use crate::base::color::Color;
use crate::base::geometry::{self, BezPath, Point, Rect};
use crate::figure::{self, Dash, DashStyle};
use crate::graphics::scene::FillRule;
use crate::plot::axis::resolve::AxisPair;
use crate::plot::data_context::DataContext;
use crate::plot::style;

const OPACITY: f64 = 0.7;

/// The band by which Plotly lets a selection be grabbed is this much wider than its line.
const BAND_WIDTH: f64 = 4.0;
const BAND_OPACITY: f64 = 0.1;

fn outline(given: &figure::Shape, index: usize, context: &DataContext<'_>) -> Option<Outline> {
    let has_corners = [&given.x0, &given.x1, &given.y0, &given.y1].iter().all(|end| end.is_some());
    (has_corners || given.path.is_some())
        .then(|| Outline::new(given, PositionReader::pair(("selections", index), LogValues::Plain, context)))?
}

/// A faint band, and the line on it.
pub(super) fn resolve(given: &figure::Shape, index: usize, context: &DataContext<'_>) -> Option<[Shape; 2]> {
    let color = given.line.color.unwrap_or(context.rules.contrast.ink_on(context.plot_color));
    let (width, dash) =
        (given.line.width.unwrap_or(1.0), given.line.dash.clone().unwrap_or(Dash::Named(DashStyle::Dot)));
    let shape = |stroke, opacity| {
        Some(Shape {
            index,
            outline: outline(given, index, context)?,
            stratum: Some(Stratum::Top),
            fill: Color::TRANSPARENT,
            rule: FillRule::EvenOdd,
            stroke,
            opacity,
            spans_axes: false,
            label: None,
            swatch_dash: DashStyle::Solid,
        })
    };
    Some([
        shape(style::dashed(color, width + BAND_WIDTH, None), BAND_OPACITY)?,
        shape(style::dashed(color, width, Some(&dash)), given.opacity.unwrap_or(OPACITY))?,
    ])
}

/// The rows of those `points`, each a row and its coordinates, that lie in a selection. `None` when the subplot has none.
pub(crate) fn rows_within(
    axes: AxisPair,
    points: impl Iterator<Item = (usize, f64, f64)>,
    context: &DataContext<'_>,
) -> Option<Vec<usize>> {
    let linear = |x, y| Point::new(context.axes[axes.x].kind.to_linear(x), context.axes[axes.y].kind.to_linear(y));
    let place = |at: Spot| linear(at.x.value, at.y.value);
    let is_here = |at: Spot| (at.x.basis, at.y.basis) == (Basis::Axis(axes.x), Basis::Axis(axes.y));
    let mut regions = Vec::new();
    for (index, given) in context.layout.selections.iter().enumerate() {
        match outline(given, index, context).filter(|outline| outline.vertices().all(is_here)) {
            Some(Outline::Rect([from, to])) => regions.push(Region::Box(Rect::from_points(place(from), place(to)))),
            Some(Outline::Path(steps)) => {
                let rings = steps.chunk_by(|_, next| !matches!(next, Step::Move(_)));
                let ring = |steps: &[Step]| geometry::polygon(steps.iter().filter_map(|step| step.end()).map(place));
                regions.push(Region::Lasso(rings.flat_map(ring).collect()));
            }
            _ => {}
        }
    }
    let is_selected = |&(_, x, y): &(usize, f64, f64)| regions.iter().any(|region| region.contains(linear(x, y)));
    (!regions.is_empty()).then(|| points.filter(is_selected).map(|(row, ..)| row).collect())
}

/// In the axes' linear values.
enum Region {
    Box(Rect),
    Lasso(BezPath),
}

impl Region {
    fn contains(&self, at: Point) -> bool {
        match self {
            Self::Box(rect) => (rect.x0..=rect.x1).contains(&at.x) && (rect.y0..=rect.y1).contains(&at.y),
            Self::Lasso(path) => at.is_finite() && path.winding(at) % 2 != 0,
        }
    }
}
