//! Draws the lines that carry a waterfall's running total from bar to bar.

use super::resolve::Waterfall;
use crate::base::geometry::BezPath;
use crate::figure::StepKind;
use crate::graphics::scene::Shape;
use crate::plot::frame::Subplot;
use crate::plot::page::Page;
use crate::plot::traces::bar::draw::BarMarks;
use crate::plot::traces::bar::resolve::Bars;
use crate::plot::traces::shared::oriented::Oriented;

impl BarMarks for Waterfall {
    fn bars(&self) -> &Bars {
        &self.bars
    }

    fn draw_with(&self, draw_bars: impl FnOnce(), subplot: Subplot<'_>, page: &Page<'_>) {
        draw_bars();
        let Some(stroke) = &self.connector else { return };
        let path = self.connectors(Oriented::new(subplot, self.bars.orientation));
        if !path.is_empty() {
            page.canvas.draw(Shape::new(path).stroke(stroke.clone()));
        }
    }
}

impl Waterfall {
    fn connectors(&self, axes: Oriented<'_>) -> BezPath {
        let mut path = BezPath::new();
        let mut line = |from: f64, to: f64, level: f64| {
            let [from, to] = [from, to].map(|side| axes.point(axes.position.pixel(side), axes.value.pixel(level)));
            if from.is_finite() && to.is_finite() && from != to {
                path.move_to(from);
                path.line_to(to);
            }
        };
        let bars = &self.bars.series.bars;
        for (index, (bar, step)) in bars.iter().zip(&self.steps).enumerate() {
            let end = bar.start + bar.width;
            if self.spans && index > 0 && step.kind == StepKind::Relative {
                line(bar.start, end, step.before);
            }
            let next = bars.get(index + 1).zip(self.steps.get(index + 1));
            if self.spans && (next.is_some() || step.kind != StepKind::Relative) {
                line(bar.start, end, step.after);
            }
            if let Some((next, _)) = next.filter(|(_, next)| step.has_value && next.has_value) {
                line(end, next.start, step.after);
            }
        }
        path
    }
}
