//! Draws bars and histograms, with their labels and error bars.

mod label;
mod outline;
#[cfg(test)]
mod tests;

use label::BarLabel;
use outline::Outline;

use crate::base::geometry::{Point, polyline};
use crate::graphics::scene::{Clip, Label, Rectangle, Shape};
use crate::plot::frame::Subplot;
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

fn outlines<'a>(bars: &'a Bars, axes: Oriented<'a>, page: &'a Page<'_>) -> impl Iterator<Item = (usize, Outline)> {
    (0..bars.series.bars.len())
        .filter_map(move |index| Some((index, Outline::new(bars, index, axes, &page.plot.scales)?)))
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
        let label = move |(index, outline)| BarLabel::new(bars, index, outline, axes, page);
        outlines(bars, axes, page).filter_map(label).map(|label| label.fitted_size())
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
    let (axes, area, mut unclipped) = (Oriented::new(subplot, bars.orientation), subplot.rect(), Vec::new());
    for (index, outline) in outlines(bars, axes, page) {
        let fill = pattern::draw::paint(&bars.look.fill(index, &page.plot.scales), area.origin());
        let stroke = bars.look.outline(index, &page.plot.scales);
        page.canvas.faded(bars.look.opacity(index), || match outline.corners {
            Some(corners) => {
                let shape = Shape::new(outline.rounded(corners, bars.orientation)).fill(fill).stroke(stroke);
                page.canvas.draw(Shape { crisp: bars.crisp, ..shape });
            }
            None if outline.size().is_zero_area() => {
                let rect = outline.rect(axes);
                let line = Shape::new(polyline([(rect.x0, rect.y0).into(), (rect.x1, rect.y1).into()]));
                if stroke.is_visible() {
                    page.canvas.draw(Shape { crisp: bars.crisp, ..line.stroke(stroke) });
                }
            }
            None => {
                let rectangle = Rectangle::new(outline.rect(axes)).fill(fill).stroke(stroke);
                page.canvas.draw(Rectangle { crisp: bars.crisp, ..rectangle });
            }
        });
        let Some(label) = BarLabel::new(bars, index, outline, axes, page).and_then(|it| it.item(shared_size, page))
        else {
            continue;
        };
        if bars.labels.as_ref().is_some_and(|labels| labels.clipped) {
            page.draw_mark_label(trace, index, label);
        } else if area.inflate(0.01, 0.01).contains(axes.point(outline.middle(), outline.tip)) {
            unclipped.push((index, label));
        }
    }
    error_bars::draw::draw(&bars.errors, |_| true, subplot, page.canvas);
    unclipped
}
