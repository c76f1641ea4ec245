//! Shapes: their paint, their layer, their legend entries and the room that they need on their axes.

use super::position::{Basis, LogValues, PositionReader};
use super::shape_label::{self, ShapeLabel};
use super::{Outline, Stratum};
use crate::base::color::Color;
use crate::figure::{self, Dash, DashStyle, Dimension, Layer, PerPoint, Visible};
use crate::graphics::scene::{FillRule, Stroke};
use crate::plot::axis::resolve::{Axes, Room};
use crate::plot::components::legend;
use crate::plot::components::legend::resolve::{Candidate, Listing, Swatch};
use crate::plot::data_context::DataContext;
use crate::plot::marks::marker::resolve::{Form, Marker, Symbol};
use crate::plot::style;

#[derive(Debug)]
pub(crate) struct Shape {
    /// Its place in the layout's `shapes`.
    pub index: usize,
    pub outline: Outline,
    /// `None` when it appears only in the legend.
    pub stratum: Option<Stratum>,
    pub fill: Color,
    pub rule: FillRule,
    pub stroke: Stroke,
    /// Its label is not faded.
    pub opacity: f64,
    /// Whether its vertices have references of their own.
    pub spans_axes: bool,
    pub label: Option<ShapeLabel>,
    /// That of its marker in a legend.
    pub swatch_dash: DashStyle,
}

pub(super) fn resolve(given: &figure::Shape, index: usize, context: &DataContext<'_>) -> Option<Shape> {
    const DEFAULT_LINE_WIDTH: f64 = 2.0;
    let visible = given.entry.visible.unwrap_or(Visible::Yes);
    if visible == Visible::No {
        return None;
    }
    let readers = PositionReader::pair(("shapes", index), LogValues::Plain, context);
    let outline = Outline::new(given, readers)?;
    let spans_axes = [&given.xref, &given.yref].iter().any(|each| matches!(each, Some(PerPoint::Each(_))));
    Some(Shape {
        index,
        stratum: (visible == Visible::Yes).then(|| stratum(given.layer, &outline, spans_axes, &context.axes)),
        fill: given.fillcolor.unwrap_or(Color::TRANSPARENT),
        rule: if given.fillrule == Some(figure::FillRule::NonZero) { FillRule::NonZero } else { FillRule::EvenOdd },
        stroke: style::line(&given.line, Color::BLACK, DEFAULT_LINE_WIDTH),
        opacity: given.opacity.unwrap_or(1.0),
        spans_axes,
        swatch_dash: match given.line.dash {
            Some(Dash::Named(style)) if context.rules.dashes_shape_swatches => style,
            _ => DashStyle::Solid,
        },
        label: shape_label::resolve(given, &outline, readers),
        outline,
    })
}

fn stratum(layer: Option<Layer>, outline: &Outline, spans_axes: bool, axes: &Axes) -> Stratum {
    let first = outline.vertices().next().filter(|_| !spans_axes);
    let in_values = first.is_some_and(|at| matches!((at.x.basis, at.y.basis), (Basis::Axis(_), Basis::Axis(_))));
    match (layer.unwrap_or(Layer::Above), first.and_then(|at| at.subplot(axes))) {
        (Layer::Above, _) => Stratum::Top,
        (Layer::Between, Some(pair)) => Stratum::UnderTraces(pair),
        (Layer::Below, Some(pair)) if in_values => Stratum::UnderGrid(pair),
        _ => Stratum::Bottom,
    }
}

impl Shape {
    pub(super) fn widen_ranges(&self, axes: &mut Axes) {
        let half_line = self.stroke.width / 2.0;
        for vertex in self.outline.vertices().filter(|_| self.stratum.is_some()) {
            for at in Dimension::BOTH.map(|dimension| vertex.along(dimension)) {
                if let Basis::Axis(id) = at.basis {
                    let pixels = (half_line + (-at.pixels).max(0.0), half_line + at.pixels.max(0.0));
                    axes[id].include(at.value, Room { pixels, ..Room::default() });
                }
            }
        }
    }

    /// Its legend entry, if it asks for one.
    pub(crate) fn legend_source<'a>(&self, layout: &'a figure::Layout) -> Option<Candidate<'a>> {
        let given = Some(&layout.shapes[self.index]).filter(|given| given.entry.showlegend == Some(true))?;
        let label = given.label.text.clone().filter(|text| !text.is_empty() && given.label.texttemplate.is_none());
        let default_name = label.unwrap_or_else(|| format!("shape {}", self.index));
        let listing = Listing::OnRequest(self.swatch());
        Some(Candidate { entry: &given.entry, default_name, opacity: self.opacity, listing })
    }

    fn swatch(&self) -> Swatch {
        const RADIUS: f64 = 6.0;
        let (form, turn) = match self.outline {
            Outline::Line(_) => return Swatch { line: Some(self.stroke.clone()), ..Swatch::default() },
            Outline::Rect(_) => (Form::Square, 0.0),
            Outline::Ellipse(_) => (Form::Circle, 0.0),
            Outline::Path(_) => (Form::Hexagon, 90.0),
        };
        let marker = Marker {
            symbol: Symbol { form, turn, open: false, dot: false },
            radius: RADIUS,
            angle: 0.0,
            standoff: 0.0,
            color: self.fill,
            gradient: None,
            outline_color: self.stroke.color,
            outline_width: self.stroke.width,
            outline_dash: self.swatch_dash,
            opacity: 1.0,
        };
        legend::resolve::Symbol::Marker(marker).into()
    }
}
