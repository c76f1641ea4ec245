//! Annotations: a box of text, which may point at its place with an arrow.

use super::position::{Basis, LogValues, Position, PositionReader, Spot};
use super::{share_above, share_left};
use crate::base::color::Color;
use crate::base::geometry::Vec2;
use crate::figure::{self, Datum, Dimension, Reference};
use crate::graphics::scene::Stroke;
use crate::graphics::text::{Align, TextStyle};
use crate::plot::data_context::DataContext;
use crate::plot::style;

#[derive(Debug, Clone)]
pub(crate) struct Annotation {
    /// Its place in the layout's `annotations`.
    pub index: usize,
    pub text: String,
    pub style: TextStyle,
    /// What it points at, or where its box stands.
    pub at: Spot,
    /// Moves all of it, in pixels to the right and down.
    pub shift: Vec2,
    /// The shares of its box that lie left of and above its anchor.
    pub anchor: Vec2,
    /// Degrees clockwise.
    pub angle: f64,
    /// The room for the text, which is clipped to it.
    pub width: Option<f64>,
    pub height: Option<f64>,
    pub align: Align,
    /// The share of any spare height that lies above the text.
    pub level: f64,
    pub background: Color,
    pub border: Stroke,
    /// Between the border and the text.
    pub padding: f64,
    pub opacity: f64,
    pub arrow: Option<Arrow>,
}

#[derive(Debug, Clone)]
pub(crate) struct Arrow {
    /// Where it starts, in x and in y. The box is anchored there.
    pub tail: [Tail; 2],
    pub color: Color,
    pub width: f64,
    pub start: Tip,
    pub end: Tip,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Tail {
    /// Pixels from the head, to the right or down.
    Offset(f64),
    At(Position),
}

/// One end of an arrow.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tip {
    /// Plotly's number for its shape; 0 is none.
    pub head: u32,
    /// The pixels in a unit of the head's shape; 0 at an end that `arrowside` leaves out.
    pub scale: f64,
    /// How far short of its point it stops.
    pub standoff: f64,
}

pub(super) fn resolve(given: &figure::Annotation, index: usize, context: &DataContext<'_>) -> Option<Annotation> {
    if given.visible == Some(false) {
        return None;
    }
    let readers @ [x, y] = PositionReader::pair(("annotations", index), LogValues::Exponents, context);
    let position = |reader: PositionReader<'_>, reference, value: &Option<Datum>| {
        reader.position(reader.basis(reference, reader.first_axis()), "{}", value.as_ref(), 0.5)
    };
    let at = Spot { x: position(x, given.xref, &given.x), y: position(y, given.yref, &given.y) };
    let border = Stroke::new(given.bordercolor.unwrap_or(Color::TRANSPARENT), given.borderwidth.unwrap_or(1.0));
    let arrow = given.showarrow.unwrap_or(true).then(|| arrow(given, at, &border, readers));
    // An automatic anchor is the side nearest the edge of the paper, so that the text stays on it.
    let inwards = |basis: Basis, share: f64| match basis {
        Basis::Paper | Basis::Domain(_) if arrow.is_none() && share < 1.0 / 3.0 => 0.0,
        Basis::Paper | Basis::Domain(_) if arrow.is_none() && share > 2.0 / 3.0 => 1.0,
        _ => 0.5,
    };
    let anchor = Vec2::new(
        share_left(given.xanchor).unwrap_or(inwards(at.x.basis, at.x.value)),
        share_above(given.yanchor).unwrap_or(inwards(at.y.basis, 1.0 - at.y.value)),
    );
    Some(Annotation {
        index,
        text: given.text.clone().unwrap_or_else(|| if arrow.is_some() { " " } else { "new text" }.to_owned()),
        style: style::text(&given.font, &context.font),
        at,
        shift: Vec2::new(given.xshift.unwrap_or(0.0), -given.yshift.unwrap_or(0.0)),
        anchor,
        angle: given.textangle.unwrap_or(0.0),
        width: given.width,
        height: given.height,
        align: match given.align {
            Some(figure::XAnchor::Left) => Align::Start,
            Some(figure::XAnchor::Right) => Align::End,
            _ => Align::Middle,
        },
        level: share_above(given.valign).unwrap_or(0.5),
        background: given.bgcolor.unwrap_or(Color::TRANSPARENT),
        border,
        padding: given.borderpad.unwrap_or(1.0),
        opacity: given.opacity.unwrap_or(1.0),
        arrow,
    })
}

/// One whose point is known only when it is drawn, as in a scene. Its tail is in pixels.
#[cfg(feature = "3d")]
pub(crate) fn unplaced(mut given: figure::Annotation, index: usize, context: &DataContext<'_>) -> Option<Annotation> {
    (given.xref, given.yref) = (Some(Reference::Paper), Some(Reference::Paper));
    (given.x, given.y, given.axref, given.ayref) = (None, None, None, None);
    for offset in [&mut given.ax, &mut given.ay] {
        offset.take_if(|offset| offset.as_number().is_none());
    }
    resolve(&given, index, context)
}

/// By default it is twice as wide as a visible border, and of its colour.
fn arrow(given: &figure::Annotation, at: Spot, border: &Stroke, readers: [PositionReader<'_>; 2]) -> Arrow {
    let width = given.arrowwidth.unwrap_or(2.0 * if border.is_visible() { border.width } else { 1.0 });
    let (has_start, has_end) = given.arrowside.map_or((false, true), |side| (side.start, side.end));
    let tip = |is_drawn: bool, head: Option<u32>, size: Option<f64>, standoff: Option<f64>| Tip {
        head: if is_drawn { head.unwrap_or(1) } else { 0 },
        scale: if is_drawn { width * size.unwrap_or(1.0) } else { 0.0 },
        standoff: standoff.unwrap_or(0.0),
    };
    let (end_head, end_size) = if has_end { (given.arrowhead, given.arrowsize) } else { (None, None) };
    Arrow {
        tail: readers.map(|reader| tail(given, at.along(reader.dimension).basis, reader)),
        color: given.arrowcolor.unwrap_or(if border.color.is_invisible() { style::DEFAULT_INK } else { border.color }),
        width,
        start: tip(
            has_start,
            given.startarrowhead.or(end_head),
            given.startarrowsize.or(end_size),
            given.startstandoff,
        ),
        end: tip(has_end, end_head, end_size, given.standoff),
    }
}

/// A tail is a position only on the head's own basis.
fn tail(given: &figure::Annotation, head: Basis, reader: PositionReader<'_>) -> Tail {
    let (reference, value, default_offset) = match reader.dimension {
        Dimension::X => (given.axref, given.ax.as_ref(), -10.0),
        Dimension::Y => (given.ayref, given.ay.as_ref(), -30.0),
    };
    let on_head_basis = match head {
        Basis::Paper => Reference::Paper,
        Basis::Domain(id) => Reference::Domain(id),
        Basis::Axis(id) => Reference::Axis(id),
    };
    match reference {
        Some(reference) if reference == on_head_basis => return Tail::At(reader.position(head, "a{}", value, 0.4)),
        None | Some(Reference::Pixel) => {}
        Some(_) => reader.warn("a{}ref", "a tail must have the reference of its head; pixels are used"),
    }
    Tail::Offset(reader.position(Basis::Paper, "a{}", value, default_offset).value)
}
