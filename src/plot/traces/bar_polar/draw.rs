//! Draws polar bars as wedges.

use super::resolve::PolarBars;
use crate::figure::PolarId;
use crate::graphics::scene::Shape;
use crate::plot::marks::pattern;
use crate::plot::page::Page;
use crate::plot::subplots::polar::PolarMarks;
use crate::plot::subplots::polar::draw::PolarArea;

impl PolarMarks for PolarBars {
    fn subplot(&self) -> PolarId {
        self.subplot
    }

    fn draw(&self, PolarArea { polar, disc, radial }: PolarArea<'_>, page: &Page<'_>) {
        for (index, bar) in self.series.bars.iter().enumerate().filter(|(_, bar)| bar.tip().is_finite()) {
            // A radius below the range, or zero on a log axis, lies at the hole; one far beyond the rim is clipped anyway.
            let [base, tip] = [bar.base, bar.tip()].map(|end| radial.pixel(end).max(disc.inner).min(2.0 * disc.outer));
            let angles = [bar.start, bar.start + bar.width].map(|side| polar.angle(side));
            if base != tip && bar.width > 0.0 && angles.iter().all(|angle| angle.is_finite()) {
                let (look, scales) = (&self.look, &page.plot.scales);
                let shape = Shape::new(disc.wedge([base.min(tip), base.max(tip)], angles))
                    .fill(pattern::draw::paint(&look.fill(index, scales), disc.corner))
                    .stroke(look.outline(index, scales));
                page.canvas.faded(look.opacity(index), || page.canvas.draw(shape));
            }
        }
    }
}
