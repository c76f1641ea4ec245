//! Smith charts: their two axes, and where an impedance lies on the disc.

use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::geometry::{Rect, Vec2};
use crate::figure::{self, Data, On, OrAuto, RealAxisSide, Side, SmithAxis, SmithId, TickSide};
use crate::plot::axis::resolve::polar::GivenPolarAxis;
use crate::plot::axis::resolve::ticks::TickRule;
use crate::plot::axis::resolve::{Axis, AxisKind};
use crate::plot::context::Context;
use crate::plot::data_context::DataContext;
use crate::plot::style;
use crate::plot::subplots::{named_by_traces, side_by_side};

const USUAL_RESISTANCES: [f64; 5] = [0.2, 0.5, 1.0, 2.0, 5.0];
const TICK_WIDTH: f64 = 2.0;

#[derive(Debug)]
pub(crate) struct Smith {
    pub id: SmithId,
    /// In fractions of the paper, from its bottom left corner.
    pub domain: Rect,
    pub background: Color,
    /// Its ticks are listed, from -1 at the left of the disc to 1 at the right.
    pub real: Axis,
    pub imaginary: Axis,
    /// The values of the ticks of the real axis, and of the imaginary one.
    pub resistances: Vec<f64>,
    pub reactances: Vec<f64>,
}

/// The reflection coefficient (z − 1) / (z + 1), which is where an impedance z lies on the unit disc.
pub(crate) fn reflection(real: f64, imaginary: f64) -> Vec2 {
    // It is 1 − 2 / (z + 1). Dividing twice keeps a huge impedance from overflowing.
    let size = libm::hypot(real + 1.0, imaginary);
    Vec2::new(1.0 - (real + 1.0) / size * 2.0 / size, imaginary / size * 2.0 / size)
}

pub(super) fn subplots(context: &DataContext<'_>) -> Result<Vec<Smith>> {
    let ids = named_by_traces(context, |on| if let On::Smith(id) = on { Some(id) } else { None })?;
    Ok(ids.iter().zip(side_by_side(ids.len())).map(|(id, place)| Smith::new(*id, place, context)).collect())
}

/// The real axis and the imaginary one.
pub(crate) fn axes(id: SmithId, context: &Context<'_>) -> [Axis; 2] {
    let smith = context.smith(id);
    let axis = |key: &str, own: &SmithAxis, ticks: TickSide, side: Side, angle: f64| {
        let mut given = figure::Axis {
            labels: own.labels.clone(),
            grid: own.grid.clone(),
            visible: own.visible,
            color: own.color,
            showline: own.showline,
            linecolor: own.linecolor,
            linewidth: own.linewidth,
            layer: own.layer,
            hoverformat: own.hoverformat.clone(),
            ..figure::Axis::default()
        };
        let marks = &mut given.marks;
        (marks.ticks, marks.ticklen, marks.tickwidth) = (Some(ticks), own.ticklen, own.tickwidth.or(Some(TICK_WIDTH)));
        // Unlike any other axis's, its marks don't take its colour.
        marks.tickcolor = own.tickcolor.or(Some(style::DEFAULT_INK));
        given.labels.tickangle = Some(OrAuto::Given(angle));
        given.labels.ticklabelposition = None;
        let (path, background) = (format!("layout.{id}.{key}"), smith.bgcolor.unwrap_or(Color::WHITE));
        GivenPolarAxis { given, path, data: Vec::new(), background }.resolve(AxisKind::Linear, side, context)
    };
    let (real, imaginary) = (&smith.realaxis, &smith.imaginaryaxis);
    let is_below = real.side == Some(RealAxisSide::Bottom);
    let ticks = match real.ticks {
        None | Some(RealAxisSide::None) => TickSide::None,
        Some(side) if (side == RealAxisSide::Bottom) == is_below => TickSide::Outside,
        Some(_) => TickSide::Inside,
    };
    let angle = real.axis.labels.tickangle.and_then(OrAuto::given).unwrap_or(90.0);
    [
        axis("realaxis", &real.axis, ticks, if is_below { Side::Bottom } else { Side::Top }, angle),
        axis("imaginaryaxis", &imaginary.axis, imaginary.ticks.unwrap_or(TickSide::None), Side::Bottom, 0.0),
    ]
}

impl Smith {
    fn new(id: SmithId, place: Rect, context: &Context<'_>) -> Self {
        let (given, [mut real, imaginary]) = (context.smith(id), axes(id, context));
        let listed = |axis: &SmithAxis| axis.tickvals.as_ref().map(Data::to_numbers);
        let mut resistances = listed(&given.realaxis.axis).unwrap_or(USUAL_RESISTANCES.into());
        let both_ways = || resistances.iter().flat_map(|value| [-value, *value]).chain([0.0]).collect();
        let mut reactances: Vec<f64> = listed(&given.imaginaryaxis.axis).unwrap_or_else(both_ways);
        resistances.retain(|value| *value >= 0.0);
        for values in [&mut resistances, &mut reactances] {
            values.retain(|value| value.is_finite());
            values.sort_by(f64::total_cmp);
            values.dedup();
        }
        real.ticks.major = TickRule::Listed {
            values: resistances.iter().map(|value| reflection(*value, 0.0).x).collect(),
            texts: Some(resistances.iter().map(|value| real.describe(*value)).collect()),
        };
        let (domain, background) = (context.domain(&given.domain, place), given.bgcolor.unwrap_or(Color::WHITE));
        Self { id, domain, background, real, imaginary, resistances, reactances }
    }
}
