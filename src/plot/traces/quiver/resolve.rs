//! Vectors at points: how long their arrows are, and in which colours.

use std::rc::Rc;

use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Point, Rect, Vec2};
use crate::base::limits;
use crate::figure::{self, ArrowReference, Dash, Dimension, PerPoint, QuiverAnchor, QuiverLength, Shade};
use crate::graphics::scene::{Join, Stroke};
use crate::plot::axis::resolve::{AxisPair, Room};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::{ColorScales, Colors};
use crate::plot::marks::marker::resolve::single_color;
use crate::plot::marks::point_label::resolve::{Labeller, PointLabel};
use crate::plot::marks::selection::{DIMMED, Selection};
use crate::plot::marks::text_template::PointVariables;
use crate::plot::style;

const LINE_WIDTH: f64 = 2.0;

/// The longest scaled arrow spans this share of the spacing of the points, so that it stops short of the next.
const LONGEST: f64 = 0.97;

/// A barb is this many line widths long. Unless `arrowsize` is given, a thin line counts as `THINNEST`.
const BARB_LENGTH: f64 = 5.8;
const THINNEST: f64 = 1.5;

#[derive(Debug)]
pub(crate) struct Quiver {
    pub field: Rc<Field>,
    /// What the vectors are multiplied by.
    pub factor: f64,
    /// The share of an arrow that lies behind its point.
    pub behind: f64,
    /// Whether directions are the same at any scales of the axes.
    pub keeps_angles: bool,
    /// In pixels.
    pub barb: f64,
    pub color: Color,
    pub width: f64,
    pub labels: Vec<PointLabel>,
    dash: Option<Dash>,
    /// `None` when all have `color`.
    colors: Option<Colors>,
    /// The rising rows that are selected, and the styles of a selection.
    selection: Option<(Vec<usize>, figure::Selection)>,
}

#[derive(Debug)]
pub(crate) struct Field {
    pub arrows: Vec<Arrow>,
    /// The length of the longest vector that has a place.
    pub longest: f64,
    spacing: f64,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Arrow {
    /// In coordinates.
    pub at: Point,
    /// Zero where a component is missing.
    pub vector: Vec2,
}

pub(super) fn resolve(given: &figure::Quiver, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Quiver>> {
    match given.count() {
        0 => return Ok(None),
        count if count > limits::ARROWS => {
            return Err(Error::limit(format!("a field of {count} arrows is too large to draw"))
                .with_key(slot.key("u"))
                .with_help(format!("it may have {}; take every few points", limits::ARROWS)));
        }
        _ => {}
    }
    let field = context.once(slot, |context| Rc::new(Field::new(given, slot, context)));
    let keeps_angles = given.arrowref == Some(ArrowReference::Paper);
    let is_raw = given.lengthmode == Some(QuiverLength::Raw) && !keeps_angles;
    let scale = if is_raw || field.longest == 0.0 { 1.0 } else { LONGEST * field.spacing / field.longest };
    let marker = &given.marker;
    let width = marker.line.width.as_ref().and_then(PerPoint::one).copied().unwrap_or(LINE_WIDTH);
    let color = single_color(&marker.color).unwrap_or(slot.color);
    let selection = given.selection.rows().map(|mut rows| {
        rows.sort_unstable();
        (rows, given.selection.clone())
    });
    let quiver = Quiver {
        factor: scale * given.lengthfactor.unwrap_or(1.0),
        behind: match given.anchor.unwrap_or(QuiverAnchor::Tail) {
            QuiverAnchor::Tail => 0.0,
            QuiverAnchor::Center => 0.5,
            QuiverAnchor::Tip => 1.0,
        },
        keeps_angles,
        barb: BARB_LENGTH * marker.arrowsize.map_or(width.max(THINNEST), |size| size * width),
        color,
        width,
        labels: labels(given, &field, slot, context),
        dash: marker.line.dash.as_ref().and_then(PerPoint::one).copied().map(Dash::Named),
        colors: colors(given, &field, color, slot, context),
        selection,
        field,
    };
    let (axes, room) = (AxisPair::of(&given.at), Room { padded: true, ..Room::default() });
    for share in [-quiver.behind, 1.0 - quiver.behind] {
        let ends = quiver.field.arrows.iter().map(|arrow| arrow.at + arrow.vector * (share * quiver.factor));
        let ends = ends.filter(|end| end.is_finite());
        context.axes[axes.x].include_all(ends.clone().map(|end| end.x), room);
        context.axes[axes.y].include_all(ends.map(|end| end.y), room);
    }
    for id in [axes.x, axes.y].into_iter().filter(|_| !slot.legend_only) {
        context.axes[id].align_ticks(None);
    }
    Ok(Some(quiver))
}

impl Field {
    fn new(given: &figure::Quiver, slot: Slot, context: &mut DataContext<'_>) -> Self {
        let count = if slot.legend_only { 0 } else { given.count() };
        let [x, y] = Dimension::BOTH.map(|it| context.axes[given.at.axis(it)].raw_coordinates(&given.at, count));
        let [u, v] = given.components();
        let arrow = |row: usize| Arrow {
            at: Point::new(x[row], y[row]),
            vector: Some(Vec2::new(u[row], v[row])).filter(|it| it.is_finite()).unwrap_or_default(),
        };
        let arrows: Vec<_> = (0..count).map(arrow).collect();
        let placed = || arrows.iter().filter(|arrow| arrow.at.is_finite());
        let bounds = placed().map(|it| Rect::from_points(it.at, it.at)).reduce(|all, next| all.union(next));
        let longest = placed().map(Arrow::length).fold(0.0, f64::max);
        Self { spacing: spacing(bounds.unwrap_or_default(), placed().count()), longest, arrows }
    }
}

impl Arrow {
    fn length(&self) -> f64 {
        libm::hypot(self.vector.x, self.vector.y)
    }
}

/// The step of a square lattice that fills `bounds` with `count` points: (width / step + 1)(height / step + 1) = count.
fn spacing(bounds: Rect, count: usize) -> f64 {
    let (half_sum, others) = (bounds.width().midpoint(bounds.height()), count as f64 - 1.0);
    if half_sum == 0.0 { 1.0 } else { (half_sum + (half_sum * half_sum + others * bounds.area()).sqrt()) / others }
}

/// With a colour scale and no numbers for it, an arrow is coloured by its length.
fn colors(
    given: &figure::Quiver,
    field: &Field,
    color: Color,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Option<Colors> {
    let own = if let Some(figure::Trace::Quiver(own)) = context.given.data.get(slot.index) { own } else { given };
    let figure::Marker { map, range, .. } = &own.marker;
    let asks_for_scale = map.colorscale.is_some()
        || map.coloraxis.is_some()
        || map.showscale == Some(true)
        || map.colorbar != figure::Colorbar::default()
        || (range.cmin.is_some() && range.cmax.is_some());
    let shades: PerPoint<Shade> = match &given.marker.color {
        Some(PerPoint::Each(each)) => {
            let has_numbers = each.iter().any(|shade| matches!(shade, Some(Shade::Value(_))));
            let or_else = |arrow: &Arrow| if has_numbers { Shade::Value(arrow.length()) } else { Shade::Color(color) };
            let shade = |(row, arrow)| each.get(row).copied().flatten().unwrap_or_else(|| or_else(arrow));
            field.arrows.iter().enumerate().map(shade).collect()
        }
        _ if asks_for_scale => field.arrows.iter().map(|arrow| Shade::Value(arrow.length())).collect(),
        _ => return None,
    };
    let maps = (&given.marker.map, &given.marker.range);
    Some(Colors::resolve(Some(&shades), maps, color, || slot.key("marker"), &mut context.scales, context.base))
}

fn labels(given: &figure::Quiver, field: &Field, slot: Slot, context: &DataContext<'_>) -> Vec<PointLabel> {
    let labeller = Labeller {
        variables: PointVariables { common: &given.common, labels: &given.labels, marker: &given.marker },
        positions: given.textposition.as_ref(),
        selection: Selection::new(&given.selection),
        trace: slot.index,
        context,
    };
    let rows = (0..field.arrows.len()).filter(|row| field.arrows[*row].at.is_finite());
    rows.filter_map(|row| labeller.label(row, row, |_| None)).collect()
}

impl Quiver {
    /// The colour and the width of an arrow. Plotly makes a colour opaque unless it is one of many.
    pub(crate) fn style(&self, row: usize, keeps_oddities: bool, scales: &ColorScales) -> (Color, f64) {
        let single = |color: Color| if keeps_oddities { color.with_alpha(1.0) } else { color };
        let color = self.colors.as_ref().map_or(single(self.color), |colors| colors.at(row, scales));
        let Some((rows, styles)) = &self.selection else { return (color, self.width) };
        let (style, opacity) = match rows.binary_search(&row) {
            Ok(_) => (&styles.selected.marker, 1.0),
            Err(_) => (&styles.unselected.marker, DIMMED),
        };
        (style.color.map_or(color.faded(opacity), single), style.line.width.unwrap_or(self.width))
    }

    pub(crate) fn stroke(&self, color: Color, width: f64) -> Stroke {
        Stroke { join: Join::Miter { limit: 2.0 }, ..style::dashed(color, width, self.dash.as_ref()) }
    }
}
