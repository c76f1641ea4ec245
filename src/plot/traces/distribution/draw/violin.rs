//! One violin: its outline, and the line at its mean.

use super::Stand;
use crate::base::geometry::{BezPath, PathEl, Point, polyline};
use crate::figure::ViolinSide;
use crate::graphics::scene::{Canvas, Shape};
use crate::plot::marks::line::spline;
use crate::plot::traces::distribution::resolve::{Curve, Distribution, Violin};

pub(super) fn draw(
    trace: &Distribution,
    violin: &Violin,
    (curve, mean): (&Curve, f64),
    stand: Stand<'_>,
    canvas: &Canvas,
) {
    let (Some(first), Some(last)) = (curve.steps.first(), curve.steps.last()) else { return };
    let at = |sign: f64, (value, density): (f64, f64)| {
        stand.point(sign * density * curve.scale, stand.axes.value.pixel_clipped(value))
    };
    let rising = || curve.steps.iter().map(|step| at(1.0, *step)).collect::<Vec<Point>>();
    let falling = || curve.steps.iter().rev().map(|step| at(-1.0, *step)).collect::<Vec<Point>>();
    // Half a violin is open along its straight side.
    let (runs, signs) = match violin.side {
        ViolinSide::Both => (vec![rising(), falling()], [-1.0, 1.0]),
        ViolinSide::Positive => (vec![vec![at(0.0, *first)], rising(), vec![at(0.0, *last)]], [0.0, 1.0]),
        ViolinSide::Negative => (vec![vec![at(0.0, *last)], falling(), vec![at(0.0, *first)]], [-1.0, 0.0]),
    };
    // A violin of one value is a line, which must not be painted there and back.
    let is_flat = curve.steps.len() == 1;
    let runs = if is_flat { vec![signs.map(|sign| at(sign, *first)).to_vec()] } else { runs };
    let mut path = BezPath::new();
    for run in &runs {
        spline::through(run, 1.0, &mut |element| match element {
            PathEl::MoveTo(point) if !path.elements().is_empty() => path.line_to(point),
            element => path.push(element),
        });
    }
    if violin.side == ViolinSide::Both && !is_flat {
        path.close_path();
    }
    canvas.draw(Shape::new(path).fill(trace.fill).stroke(trace.line.clone()));
    if let Some(mark) = &violin.mean {
        let mut ends = signs.map(|sign| at(sign, (mean, curve.density_at_mean)));
        // Across a whole violin, its dashes start at the right or at the bottom.
        if violin.side == ViolinSide::Both && ends[0].x + ends[0].y < ends[1].x + ends[1].y {
            ends.reverse();
        }
        canvas.draw(Shape::new(polyline(ends)).stroke(mark.line.clone()));
    }
}
