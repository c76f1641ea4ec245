//! Ternary subplots: the part of the triangle that they show, and their three axes.

use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::geometry::Rect;
use crate::base::warning::WarningKind;
use crate::figure::{self, On, OrAuto, Side, TernaryId};
use crate::plot::axis::resolve::polar::GivenPolarAxis;
use crate::plot::axis::resolve::{Axis, AxisKind};
use crate::plot::context::Context;
use crate::plot::data_context::DataContext;
use crate::plot::subplots::{named_by_traces, side_by_side};

/// Each axis is a cartesian one, which is then turned: its key, its default title, its side, and the clockwise degrees.
pub(super) const AXES: [(&str, &str, Side, f64); 3] = [
    ("aaxis", "Component A", Side::Left, 30.0),
    ("baxis", "Component B", Side::Bottom, 0.0),
    ("caxis", "Component C", Side::Right, -30.0),
];

const USUAL_TICKS: u32 = 6;

/// Minimums must leave this share of the sum, or the triangle is lost in rounding.
const LEAST_SPAN: f64 = 1e-9;

#[derive(Debug)]
pub(crate) struct Ternary {
    pub id: TernaryId,
    /// In fractions of the paper, from its bottom left corner.
    pub domain: Rect,
    pub background: Color,
    /// What the three components of a point add up to on the axes.
    pub sum: f64,
    /// The least share of each component that it shows. They add up to less than 1.
    pub least: [f64; 3],
    pub axes: [Axis; 3],
}

pub(super) fn subplots(context: &DataContext<'_>) -> Result<Vec<Ternary>> {
    let ids = named_by_traces(context, |on| if let On::Ternary(id) = on { Some(id) } else { None })?;
    Ok(ids.iter().zip(side_by_side(ids.len())).map(|(id, place)| Ternary::new(*id, place, context)).collect())
}

pub(crate) fn sum(id: TernaryId, context: &Context<'_>) -> f64 {
    context.ternary(id).sum.unwrap_or(1.0)
}

/// Those of `a`, `b` and `c`.
pub(crate) fn axes(id: TernaryId, context: &Context<'_>) -> [Axis; 3] {
    let ternary = context.ternary(id);
    std::array::from_fn(|index| {
        let (own, (key, title, side, turn)) = (ternary.axes()[index], AXES[index]);
        let mut given = figure::Axis {
            marks: own.marks.clone(),
            labels: own.labels.clone(),
            grid: own.grid.clone(),
            title: own.title.clone(),
            color: own.color,
            showline: own.showline,
            linecolor: own.linecolor,
            linewidth: own.linewidth,
            layer: own.layer,
            hoverformat: own.hoverformat.clone(),
            ..figure::Axis::default()
        };
        given.title.text.get_or_insert_with(|| title.to_owned());
        given.marks.nticks = given.marks.nticks.filter(|count| *count > 0).or(Some(USUAL_TICKS));
        // The angle of labels is measured on the canvas, and crowded ones don't turn.
        given.labels.tickangle =
            Some(OrAuto::Given(own.labels.tickangle.and_then(OrAuto::given).unwrap_or(0.0) - turn));
        given.labels.ticklabelposition = None;
        let (path, background) = (format!("layout.{id}.{key}"), ternary.bgcolor.unwrap_or(Color::WHITE));
        GivenPolarAxis { given, path, data: Vec::new(), background }.resolve(AxisKind::Linear, side, context)
    })
}

impl Ternary {
    fn new(id: TernaryId, place: Rect, context: &Context<'_>) -> Self {
        let (given, sum) = (context.ternary(id), sum(id, context));
        let mut least = given.axes().map(|axis| axis.min.unwrap_or(0.0) / sum);
        if least.iter().sum::<f64>() > 1.0 - LEAST_SPAN {
            let message = "the axes' `min` add up to its `sum` or more, so the whole triangle is drawn";
            context.warn(WarningKind::Invalid, format!("layout.{id}"), message);
            least = [0.0; 3];
        }
        let (domain, background) = (context.domain(&given.domain, place), given.bgcolor.unwrap_or(Color::WHITE));
        Self { id, domain, background, sum, least, axes: axes(id, context) }
    }

    /// How much a component's share grows from its side to its corner.
    pub(crate) fn span(&self) -> f64 {
        1.0 - self.least.iter().sum::<f64>()
    }

    /// Whether the triangle holds a point with these shares of `a` and of `c`.
    pub(crate) fn holds(&self, a: f64, c: f64) -> bool {
        const SLACK: f64 = 1e-9;
        [a, 1.0 - a - c, c].iter().zip(self.least).all(|(share, least)| *share >= least - SLACK)
    }
}
