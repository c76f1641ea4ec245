//! Draws bars and histograms, with their labels and error bars.

mod label;
mod outline;
#[cfg(test)]
mod tests;

use label::BarLabel;
use outline::{Outline, lengthened};

use crate::base::geometry::{Point, Rect, polyline};
use crate::graphics::scene::{Clip, Item, Label, Rectangle, Shape};
use crate::plot::frame::{Subplot, SubplotArea};
use crate::plot::ink::Ink;
use crate::plot::marks::{error_bars, pattern};
use crate::plot::page::Page;
use crate::plot::subplots::cartesian::CartesianMarks;
use crate::plot::trace::Trace;
use crate::plot::traces::bar::resolve::{Bar, Bars};
use crate::plot::traces::shared::oriented::{Oriented, swapped};

/// Marks that are bars, perhaps with something that connects them.
pub(crate) trait BarMarks: std::fmt::Debug + 'static {
    fn bars(&self) -> &Bars;

    /// Draws the trace, by calling `draw_bars` before or after what it adds. All is clipped to the subplot.
    fn draw_with(&self, draw_bars: impl FnOnce(), subplot: Subplot<'_>, page: &Page<'_>);
}

impl BarMarks for Bars {
    fn bars(&self) -> &Bars {
        self
    }

    fn draw_with(&self, draw_bars: impl FnOnce(), _: Subplot<'_>, _: &Page<'_>) {
        draw_bars();
    }
}

impl<M: BarMarks> CartesianMarks for M {
    fn labels_margins(&self) -> bool {
        self.bars().labels.as_ref().is_some_and(|labels| !labels.clipped)
    }

    fn label_anchors(&self) -> Option<Vec<(usize, Point)>> {
        let bars = self.bars();
        let tip = |(row, bar): (usize, &Bar)| (row, swapped(bars.orientation, bar.center(), bar.tip()).into());
        Some(bars.series.bars.iter().enumerate().map(tip).collect())
    }

    fn ink(&self, subplot: Subplot<'_>, ink: &mut Ink) {
        let axes = Oriented::new(subplot, self.bars().orientation);
        for bar in &self.bars().series.bars {
            let sides = [bar.start, bar.start + bar.width].map(|side| axes.position.pixel_clipped(side));
            ink.solid(axes.orientation, sides, [bar.base, bar.tip()].map(|end| axes.value.pixel_clipped(end)));
        }
    }

    fn draw(layer: &[&Trace<Self>], all: &[Trace<Self>], subplot: Subplot<'_>, page: &Page<'_>) {
        let shared_size = shared_size(all.iter().map(|trace| trace.marks.bars()), page);
        for Trace { slot, opacity, marks, .. } in layer {
            page.canvas.faded(*opacity, || {
                let mut unclipped = Vec::new();
                let draw_bars = || unclipped = draw_trace(slot.index, marks.bars(), subplot, shared_size, page);
                page.canvas.clipped(Clip::Rect(subplot.rect()), || marks.draw_with(draw_bars, subplot, page));
                unclipped.into_iter().for_each(|(index, label)| page.draw_mark_label(slot.index, index, label));
            });
        }
    }
}

/// The one size of the labels of all the figure's bars, under `uniformtext`. Plotly takes it from the last subplot
/// that has labels, and shrinks nothing when none of those is large enough.
fn shared_size<'a>(all: impl Iterator<Item = &'a Bars> + Clone, page: &Page<'_>) -> f64 {
    let uniform = page.plot.uniform_text;
    let labelled = || all.clone().filter(|bars| uniform.is_on() && bars.labels.is_some());
    let last = labelled().map(|bars| bars.axes).max();
    let placed = (labelled().filter(|bars| Some(bars.axes) == last))
        .filter_map(|bars| Some((bars, Oriented::new(page.frame.subplot(bars.axes)?, bars.orientation))));
    let fitted = placed.flat_map(|(bars, axes)| {
        let label =
            move |index| BarLabel::new(bars, index, Outline::new(bars, index, axes, &page.plot.scales)?, axes, page);
        (0..bars.series.bars.len()).filter_map(label).map(|label| label.fitted_size())
    });
    uniform.shared_size(fitted.chain([f64::INFINITY]))
}

/// Returns the labels that may leave the subplot, which it does not draw.
fn draw_trace(
    trace: usize,
    bars: &Bars,
    subplot: Subplot<'_>,
    shared_size: f64,
    page: &Page<'_>,
) -> Vec<(usize, Label)> {
    let (axes, area) = (Oriented::new(subplot, bars.orientation), subplot.area(page.canvas));
    let mut unclipped = Vec::new();
    for index in 0..bars.series.bars.len() {
        page.canvas.faded(bars.paint.opacity(index), || draw_bar(bars, index, subplot, &area, page));
        let Some(labels) = &bars.labels else { continue };
        let Some(outline) = Outline::new(bars, index, axes, &page.plot.scales) else { continue };
        let Some(label) = BarLabel::new(bars, index, outline, axes, page).and_then(|it| it.item(shared_size, page))
        else {
            continue;
        };
        let tip = axes.point(outline.middle(), axes.value.pixel_clipped(bars.series.bars[index].tip()));
        if labels.clipped {
            page.draw_mark_label(trace, index, label);
        } else if subplot.rect().inflate(0.01, 0.01).contains(tip) {
            unclipped.push((index, label));
        }
    }
    error_bars::draw::draw(&bars.errors, |_| true, subplot, page.canvas);
    unclipped
}

fn draw_bar(bars: &Bars, index: usize, subplot: Subplot<'_>, area: &SubplotArea, page: &Page<'_>) {
    let (bar, axes, scales) = (&bars.series.bars[index], Oriented::new(subplot, bars.orientation), &page.plot.scales);
    let [start, end] = [bar.start, bar.start + bar.width].map(|side| axes.position.linear_clipped(side));
    let [base, tip] = [bar.base, bar.tip()].map(|end| axes.value.linear_clipped(end));
    let stroke = bars.paint.outline(index, scales);
    // A bar without an area shows only by its outline.
    let is_flat = start == end || base == tip;
    if !(end - start + tip - base).is_finite() || (is_flat && !(stroke.is_visible() && bars.outlines_empty)) {
        return;
    }
    let corners = bars.radius.and_then(|_| Outline::new(bars, index, axes, scales)?.corners);
    axes.draw(area, [(start, base), (end, tip)], |[(start, base), (end, tip)]| -> Item {
        let [base, tip] = lengthened([base, tip], bars.overhang);
        let fill = pattern::draw::paint(&bars.paint.fill(index, scales), subplot.rect().origin());
        let rect = Rect::from_points(axes.point(start, base), axes.point(end, tip));
        let (stroke, crisp) = (stroke.clone(), bars.crisp);
        let shape = match corners {
            Some(corners) => Shape::new(corners.around([start, end], [base, tip], bars.orientation)).fill(fill),
            None if is_flat => Shape::new(polyline([rect.origin(), (rect.x1, rect.y1).into()])),
            None => return Rectangle { crisp, ..Rectangle::new(rect).fill(fill).stroke(stroke) }.into(),
        };
        Shape { crisp, ..shape.stroke(stroke) }.into()
    });
}
