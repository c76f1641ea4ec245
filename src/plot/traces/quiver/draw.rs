//! Draws arrows, each a shaft with two barbs.

use kurbo::Line;

use super::resolve::Quiver;
use crate::base::geometry::{BezPath, Point, Rect, Vec2, polyline, rotation, round_half_up};
use crate::base::warning::{Warning, WarningKind};
use crate::graphics::scene::{Clip, Shape};
use crate::plot::axis::layout::Scale;
use crate::plot::frame::Subplot;
use crate::plot::ink::Ink;
use crate::plot::marks::point_label;
use crate::plot::page::Page;
use crate::plot::subplots::cartesian::CartesianMarks;
use crate::plot::trace::Trace;

/// A barb's angle to its shaft in degrees, and the most of its length that it takes.
const BARB_ANGLE: f64 = 15.0;
const LONGEST_BARB: f64 = 0.7;

/// Plotly rounds vectors to whole pixels before it scales them. Where the longest has fewer pixels than this, that would
/// turn or lose most arrows, and is not done.
const LEAST_ROUNDED: f64 = 10.0;

/// Arrows that look alike share a path, up to so many.
const ARROWS_IN_A_PATH: usize = 64;

impl CartesianMarks for Quiver {
    fn labels_margins(&self) -> bool {
        false
    }

    fn label_anchors(&self) -> Option<Vec<(usize, Point)>> {
        Some(self.labels.iter().map(|label| (label.point, self.field.arrows[label.point].at)).collect())
    }

    fn ink(&self, subplot: Subplot<'_>, ink: &mut Ink) {
        shafts(self, subplot).for_each(|(_, shaft)| ink.line(shaft.p0, shaft.p1));
    }

    fn draw(layer: &[&Trace<Self>], _: &[Trace<Self>], subplot: Subplot<'_>, page: &Page<'_>) {
        page.canvas.clipped(Clip::Rect(subplot.rect()), || {
            for Trace { slot, opacity, marks: quiver, .. } in layer {
                let is_translucent = *opacity < 1.0 || !quiver.color.is_opaque();
                if is_translucent && page.plot.keeps_oddities {
                    let key = slot.key(if *opacity < 1.0 { "opacity" } else { "marker.color" });
                    let message = "arrows are opaque, as in Plotly; use --fit, or give a colour for each";
                    page.warnings.push(Warning::new(WarningKind::Unsupported, message).with_key(key));
                }
                page.canvas.faded(if page.plot.keeps_oddities { 1.0 } else { *opacity }, || {
                    draw_arrows(quiver, subplot, page);
                    for label in &quiver.labels {
                        let at = quiver.field.arrows[label.point].at;
                        if let Some(at) = Some(subplot.point(at.x, at.y)).filter(|at| at.is_finite()) {
                            page.draw_mark_label(
                                slot.index,
                                label.point,
                                point_label::draw::place(label, at, 0.0, page.text),
                            );
                        }
                    }
                });
            }
        });
    }
}

/// Each arrow that has a place and a length, by its row, from its tail to its tip on the canvas.
fn shafts<'a>(quiver: &'a Quiver, subplot: Subplot<'a>) -> impl Iterator<Item = (usize, Line)> + 'a {
    let slope =
        |scale: &Scale| (scale.fraction_pixel(1.0) - scale.fraction_pixel(0.0)) / (scale.range[1] - scale.range[0]);
    let mut unit = Vec2::new(slope(subplot.x), slope(subplot.y));
    if quiver.keeps_angles {
        unit = Vec2::new(unit.x.signum(), unit.y.signum()) * (unit.x * unit.y).abs().sqrt();
    }
    let is_rounded = !quiver.keeps_angles && quiver.field.longest * unit.x.abs().min(unit.y.abs()) >= LEAST_ROUNDED;
    let pixels = move |length: f64| quiver.factor * if is_rounded { round_half_up(length) } else { length };
    quiver.field.arrows.iter().enumerate().filter_map(move |(row, arrow)| {
        let vector = Vec2::new(pixels(arrow.vector.x * unit.x), pixels(arrow.vector.y * unit.y));
        let tail = subplot.point(arrow.at.x, arrow.at.y) - vector * quiver.behind;
        ((tail + vector).is_finite() && vector.hypot2() > 0.0).then(|| (row, Line::new(tail, tail + vector)))
    })
}

fn draw_arrows(quiver: &Quiver, subplot: Subplot<'_>, page: &Page<'_>) {
    let reach = quiver.barb + quiver.width;
    let window = subplot.rect().inflate(reach, reach);
    let shown = shafts(quiver, subplot).filter(|(_, shaft)| Rect::from_points(shaft.p0, shaft.p1).overlaps(window));
    let arrows: Vec<_> =
        shown.map(|(row, shaft)| (quiver.style(row, page.plot.keeps_oddities, &page.plot.scales), shaft)).collect();
    let turns = [-BARB_ANGLE, BARB_ANGLE].map(rotation);
    // Translucent arrows darken each other where they cross.
    let runs = arrows.chunk_by(|(one, _), (other, _)| one == other && one.0.is_opaque());
    for run in runs.flat_map(|run| run.chunks(ARROWS_IN_A_PATH)) {
        let mut path = BezPath::new();
        for (_, Line { p0: tail, p1: tip }) in run {
            let back = (*tail - *tip) * (quiver.barb / (*tail - *tip).hypot2().sqrt()).min(LONGEST_BARB);
            let [left, right] = turns.map(|turn| *tip + (turn * back.to_point()).to_vec2());
            path.extend(polyline([*tail, *tip, left, *tip, right]));
        }
        let ((color, width), _) = run[0];
        page.canvas.draw(Shape::new(path).stroke(quiver.stroke(color, width)));
    }
}
