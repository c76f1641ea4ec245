//! Sets the label of a point on another side of it, where it would meet a label, hide a point or cross a line.

use std::collections::{BTreeMap, BTreeSet};

use kurbo::Line;

use super::collision::{Footprint, Occupied};
use super::{Trial, Work};
use crate::base::geometry::{Point, Rect};
use crate::figure::{PerPoint, TextPosition, Trace};
use crate::plot::frame::Subplot;
use crate::plot::ink::crosses;
use crate::plot::label_index::Part;
use crate::plot::marks::point_label;
use crate::plot::marks::point_label::resolve::PointLabel;
use crate::plot::subplots::SubplotKind;
use crate::plot::traces::scatter::resolve::Scatter;

/// More labels than this can't all be read wherever they stand.
const MOST_LABELS: usize = 300;
/// Among more points than this, a label lies on some wherever it stands.
const MOST_POINTS: usize = 5_000;

/// What counts against a side. Hiding a point counts as 1.
const ON_A_LINE: f64 = 0.6;
const OFF_THE_PLOT: f64 = 0.5;
const SIDES: [(TextPosition, f64); 8] = {
    use TextPosition::*;
    let (straight, slanted) = (0.1, 0.2);
    [
        (TopCenter, straight),
        (BottomCenter, straight),
        (MiddleRight, straight),
        (MiddleLeft, straight),
        (TopRight, slanted),
        (TopLeft, slanted),
        (BottomRight, slanted),
        (BottomLeft, slanted),
    ]
};

/// The points, with their radii, and the pieces of line that labels keep off.
#[derive(Default)]
struct Obstacles {
    dots: Vec<(Point, f64)>,
    lines: Vec<Line>,
    /// The points that have labels. A label whose point is hidden would seem to name another.
    named: Vec<Point>,
}

#[derive(Default)]
pub(super) struct Outcome {
    pub has_moved: bool,
    /// For each trace, the points whose labels have no side to stand on.
    pub homeless: BTreeMap<usize, BTreeSet<usize>>,
}

pub(super) fn move_clear(work: &mut Work<'_>, trial: &Trial) -> Outcome {
    let scatters = trial.subplots.traces::<Scatter>().iter().filter(|trace| trace.is_drawn());
    let scatters: Vec<_> = scatters
        .filter_map(|it| Some((it.slot.index, &it.marks, trial.laid_out.frame.subplot(it.marks.axes)?)))
        .collect();
    if !(1..=MOST_LABELS).contains(&scatters.iter().map(|(_, scatter, _)| scatter.labels.len()).sum()) {
        return Outcome::default();
    }
    let (canvas, obstacles) = (trial.plot.size, Obstacles::of(&scatters));
    let mut occupied = Occupied::new(canvas);
    let is_point_label =
        |part: &Part| matches!(part, Part::Mark { trace, .. } if matches!(work.figure.data[*trace], Trace::Scatter(_)));
    let others = trial.laid_out.labels.iter().filter(|(part, _)| !is_point_label(part));
    others.filter_map(|(_, label)| Footprint::of(label)).for_each(|footprint| occupied.add(footprint));

    let mut outcome = Outcome::default();
    for (index, scatter, subplot) in scatters {
        let rows = (0..scatter.x.len()).map(|point| scatter.row(point) + 1).max().unwrap_or_default();
        for label in &scatter.labels {
            let (at, row) = (subplot.point(scatter.x[label.point], scatter.y[label.point]), scatter.row(label.point));
            let is_blank = label.text.trim().is_empty();
            if is_blank || !subplot.rect().inflate(1.0, 1.0).contains(at) {
                continue;
            }
            let radius = scatter.markers.as_ref().map_or(0.0, |markers| markers.radius(row));
            // With no marker, or on its marker, a text is itself the mark.
            let may_move = (radius > 0.0 || scatter.line.is_some()) && label.position != TextPosition::MiddleCenter;
            let sides = [(label.position, 0.0)].into_iter().chain(SIDES.into_iter().filter(|_| may_move));
            let choices = sides.filter_map(|(position, cost)| {
                let moved = PointLabel { position, ..label.clone() };
                let footprint = Footprint::of(&point_label::draw::place(&moved, at, radius, work.text))?;
                let hides_a_name = may_move && obstacles.hides_a_name(footprint.bounds, at);
                let is_free = !(footprint.is_off(canvas) || occupied.clashes(&footprint) || hides_a_name);
                is_free.then(|| (cost + obstacles.cost(footprint.bounds, at, subplot), position, footprint))
            });
            let Some((_, position, footprint)) = choices.min_by(|a, b| a.0.total_cmp(&b.0)) else {
                if may_move {
                    outcome.homeless.entry(index).or_default().insert(row);
                }
                continue;
            };
            occupied.add(footprint);
            if let Trace::Scatter(trace) = &mut work.figure.data[index]
                && position != label.position
            {
                let side = |other| {
                    if other == row { Some(position) } else { trace.textposition.as_ref()?.get(other).copied() }
                };
                trace.textposition = Some(PerPoint::Each((0..rows).map(side).collect()));
                outcome.has_moved = true;
            }
        }
    }
    outcome
}

impl Obstacles {
    fn of(scatters: &[(usize, &Scatter, Subplot<'_>)]) -> Self {
        let mut all = Self::default();
        if scatters.iter().map(|(_, scatter, _)| scatter.x.len()).sum::<usize>() > MOST_POINTS {
            return all;
        }
        for (_, scatter, subplot) in scatters {
            let points: Vec<Point> =
                scatter.x.iter().zip(scatter.y.iter()).map(|(x, y)| subplot.point(*x, *y)).collect();
            if let Some(markers) = &scatter.markers {
                all.dots.extend(points.iter().enumerate().map(|(point, at)| (*at, markers.radius(scatter.row(point)))));
            }
            all.named.extend(scatter.labels.iter().map(|label| points[label.point]));
            if scatter.line.is_some() {
                all.lines
                    .extend(points.windows(2).map(|pair| Line::new(pair[0], pair[1])).filter(|line| line.is_finite()));
            }
        }
        all
    }

    fn hides_a_name(&self, bounds: Rect, own: Point) -> bool {
        self.named.iter().any(|at| *at != own && bounds.inflate(1.0, 1.0).contains(*at))
    }

    /// What counts against a label of the point `own` that lies in `bounds`.
    fn cost(&self, bounds: Rect, own: Point, subplot: Subplot<'_>) -> f64 {
        let nearest = |at: Point| Point::new(at.x.max(bounds.x0).min(bounds.x1), at.y.max(bounds.y0).min(bounds.y1));
        let hidden =
            self.dots.iter().filter(|(at, radius)| *at != own && (nearest(*at) - *at).hypot2() < radius * radius);
        let plot = subplot.rect();
        let sticks_out = bounds.x0 < plot.x0 || bounds.x1 > plot.x1 || bounds.y1 > plot.y1;
        hidden.count() as f64
            + ON_A_LINE * f64::from(self.lines.iter().any(|line| crosses(*line, bounds)))
            + OFF_THE_PLOT * f64::from(sticks_out)
    }
}
