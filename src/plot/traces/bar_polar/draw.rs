//! Draws polar bars as wedges.

use super::resolve::PolarBars;
use crate::figure::PolarId;
use crate::graphics::scene::Shape;
use crate::plot::marks::pattern;
use crate::plot::page::Page;
use crate::plot::subplots::polar::PolarMarks;
use crate::plot::subplots::polar::draw::PolarArea;
use crate::plot::trace::Trace;

impl PolarMarks for PolarBars {
    fn subplot(&self) -> PolarId {
        self.subplot
    }

    fn covers_axes(&self) -> bool {
        false
    }

    fn draw(layer: &[&Trace<Self>], area: PolarArea<'_>, page: &Page<'_>) {
        page.canvas.clipped(area.clip(), || {
            for trace in layer {
                page.canvas.faded(trace.opacity, || trace.marks.draw_bars(area, page));
            }
        });
    }
}

impl PolarBars {
    fn draw_bars(&self, area: PolarArea<'_>, page: &Page<'_>) {
        let PolarArea { polar, disc, radial, .. } = area;
        for (index, bar) in self.series.bars.iter().enumerate().filter(|(_, bar)| bar.tip().is_finite()) {
            // A radius below the range, or zero on a log axis, lies at the hole; one far beyond the rim is clipped anyway.
            let [base, tip] = [bar.base, bar.tip()].map(|end| radial.pixel(end).max(disc.inner).min(2.0 * disc.outer));
            let angles = [bar.start, bar.start + bar.width].map(|side| polar.angle(side));
            if base != tip && bar.width > 0.0 && angles.iter().all(|angle| angle.is_finite()) {
                let (paint, scales) = (&self.paint, &page.plot.scales);
                let shape = Shape::new(area.bar([base.min(tip), base.max(tip)], angles))
                    .fill(pattern::draw::paint(&paint.fill(index, scales), disc.corner))
                    .stroke(paint.outline(index, scales));
                page.canvas.faded(paint.opacity(index), || page.canvas.draw(shape));
            }
        }
    }
}
