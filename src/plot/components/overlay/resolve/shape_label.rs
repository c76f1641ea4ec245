//! The text on a shape, and the measurements that its template can name.

use super::position::{Basis, Position, PositionReader};
use super::{Outline, Spot, share_above, share_left};
use crate::base::geometry::Vec2;
use crate::figure::{self, Along, Datum, ShapeLabelPosition, TextPosition};
use crate::graphics::text::TextStyle;
use crate::locale::format::date;
use crate::plot::axis::resolve::AxisKind;
use crate::plot::marks::text_template::{Filler, Variable};
use crate::plot::style;

#[derive(Debug)]
pub(crate) struct ShapeLabel {
    pub text: String,
    pub style: TextStyle,
    /// Shares of the shape's box from its top left corner. On a line, `x` is the share of the way along it.
    pub place: Vec2,
    /// `None` follows a line, and is horizontal on other shapes.
    pub angle: Option<f64>,
    /// The share of the text's width that lies left of its place; `None` when that depends on the place.
    pub share_left: Option<f64>,
    pub share_above: f64,
    pub padding: f64,
}

pub(super) fn resolve(
    shape: &figure::Shape,
    outline: &Outline,
    readers: [PositionReader<'_>; 2],
) -> Option<ShapeLabel> {
    const DEFAULT_PADDING: f64 = 3.0;
    let (label, context) = (&shape.label, readers[0].context);
    let is_line = matches!(outline, Outline::Line(_));
    let text = match (outline, label.texttemplate.as_deref().filter(|template| !template.is_empty())) {
        (Outline::Line(corners) | Outline::Rect(corners) | Outline::Ellipse(corners), Some(template)) => {
            let key = format!("layout.shapes[{}].label.texttemplate", readers[0].item.1);
            let measures = Measures { shape, corners: *corners, readers, is_line };
            let filler = Filler { context, key, fallback: label.texttemplatefallback.as_ref() };
            filler.fill(template, |name| measures.scaled(name).map(Variable::new))
        }
        _ => label.text.clone().filter(|text| !text.is_empty())?,
    };
    let place = place(label.textposition.as_ref(), is_line);
    Some(ShapeLabel {
        text,
        style: style::text(&label.font, &context.font).without_tex(),
        place,
        angle: label.textangle.and_then(figure::OrAuto::given),
        share_left: share_left(label.xanchor),
        share_above: share_above(label.yanchor).unwrap_or(if is_line { 1.0 } else { place.y }),
        padding: label.padding.unwrap_or(DEFAULT_PADDING),
    })
}

fn place(position: Option<&ShapeLabelPosition>, is_line: bool) -> Vec2 {
    use TextPosition::*;
    match position {
        Some(ShapeLabelPosition::Line(Along::Start)) if is_line => (0.0, 0.5),
        Some(ShapeLabelPosition::Line(Along::End)) if is_line => (1.0, 0.5),
        Some(ShapeLabelPosition::Area(position)) if !is_line => match position {
            TopLeft => (0.0, 0.0),
            TopCenter => (0.5, 0.0),
            TopRight => (1.0, 0.0),
            MiddleLeft => (0.0, 0.5),
            MiddleCenter => (0.5, 0.5),
            MiddleRight => (1.0, 0.5),
            BottomLeft => (0.0, 1.0),
            BottomCenter => (0.5, 1.0),
            BottomRight => (1.0, 1.0),
        },
        _ => (0.5, 0.5),
    }
    .into()
}

/// The variables of a label's template. On a log axis, distances are in decades.
struct Measures<'a> {
    shape: &'a figure::Shape,
    corners: [Spot; 2],
    readers: [PositionReader<'a>; 2],
    is_line: bool,
}

impl Measures<'_> {
    /// A variable, which may be multiplied or divided by a number: `dx/86400000`.
    fn scaled(&self, expression: &str) -> Option<Datum> {
        let Some((name, operand)) = expression.split_once(['*', '/']) else { return self.variable(expression) };
        let (value, operand) = (self.variable(name)?.as_number(), operand.parse::<f64>().ok()?);
        let scale = |value| if expression.contains('*') { value * operand } else { value / operand };
        Some(value.map(scale).map(Datum::from).unwrap_or_default())
    }

    fn variable(&self, name: &str) -> Option<Datum> {
        let [x, y] = self.readers.map(|reader| self.span(reader));
        let [dx, dy] = [x, y].map(|[from, to]| to - from);
        let of_line = |value: f64| if self.is_line { value.into() } else { Datum::Null };
        let given = |given: &Option<Datum>, at: Position| given.clone().unwrap_or(at.value.into());
        let [first, second] = self.corners;
        Some(match name {
            "x0" => given(&self.shape.x0, first.x),
            "x1" => given(&self.shape.x1, second.x),
            "y0" => given(&self.shape.y0, first.y),
            "y1" => given(&self.shape.y1, second.y),
            "dx" => dx.into(),
            "dy" => dy.into(),
            "width" => dx.abs().into(),
            "height" => dy.abs().into(),
            "slope" => of_line(dy / dx),
            "length" => of_line((dx * dx + dy * dy).sqrt()),
            "xcenter" => self.center(self.readers[0], x),
            "ycenter" => self.center(self.readers[1], y),
            _ => return None,
        })
    }

    /// Its two ends in units that run evenly; NaN when they lie on different axes.
    fn span(&self, reader: PositionReader<'_>) -> [f64; 2] {
        let [from, to] = self.corners.map(|corner| corner.along(reader.dimension));
        match reader.kind(from.basis) {
            _ if from.basis != to.basis => [f64::NAN; 2],
            _ if from.pixels != to.pixels => [from.pixels, to.pixels],
            Some(AxisKind::Log) => [from.value, to.value].map(libm::log10),
            _ => [from.value, to.value],
        }
    }

    fn center(&self, reader: PositionReader<'_>, [from, to]: [f64; 2]) -> Datum {
        let (basis, middle) = (self.corners[0].along(reader.dimension).basis, (from + to) / 2.0);
        match (reader.kind(basis), basis) {
            (Some(AxisKind::Log), _) => libm::exp10(middle).into(),
            (Some(AxisKind::Date), _) => date::to_text(middle).map(Datum::from).unwrap_or_default(),
            (Some(AxisKind::Category | AxisKind::MultiCategory), Basis::Axis(id)) => {
                reader.context.axes[id].describe(crate::base::geometry::round_half_up(middle)).into()
            }
            _ => middle.into(),
        }
    }
}
