//! Draws boxes and violins, and the samples beside them.

mod box_plot;
#[cfg(test)]
mod tests;
mod violin;

use crate::base::geometry::Point;
use crate::figure::ViolinSide;
use crate::graphics::scene::{Clip, Shape};
use crate::plot::frame::{Subplot, SubplotArea};
use crate::plot::ink::Ink;
use crate::plot::marks::marker;
use crate::plot::page::Page;
use crate::plot::subplots::cartesian::CartesianMarks;
use crate::plot::trace::Trace;
use crate::plot::traces::distribution::resolve::{Distribution, Group};
use crate::plot::traces::shared::oriented::Oriented;

/// Where one box or violin stands.
#[derive(Clone, Copy)]
struct Stand<'a> {
    axes: Oriented<'a>,
    /// In the position axis's linear units, as is `half_width`.
    middle: f64,
    half_width: f64,
}

impl Stand<'_> {
    /// The canvas point that is `across` half widths from the middle, at a pixel of the value axis.
    fn point(self, across: f64, pixel: f64) -> Point {
        self.axes.point(self.axes.position.linear_pixel(self.middle + across * self.half_width), pixel)
    }

    /// Draws a mark whose points are pairs of half widths from the middle and a value. `shape` is given them in pixels.
    fn draw<const N: usize>(
        self,
        area: &SubplotArea,
        points: [(f64, f64); N],
        shape: impl Fn([(f64, f64); N]) -> Shape,
    ) {
        let linear = |(across, value)| (self.middle + across * self.half_width, self.axes.value.linear_clipped(value));
        self.axes.draw(area, points.map(linear), shape);
    }
}

impl CartesianMarks for Distribution {
    fn labels_margins(&self) -> bool {
        false
    }

    fn label_anchors(&self) -> Option<Vec<(usize, Point)>> {
        None
    }

    fn ink(&self, subplot: Subplot<'_>, ink: &mut Ink) {
        /// The share of a box's width that is kept clear round its whiskers.
        const WHISKER_WIDTH: f64 = 0.4;
        let Oriented { position, value, .. } = Oriented::new(subplot, self.orientation);
        for group in self.groups.iter() {
            let middle = position.kind.to_linear(group.position) + self.offset;
            for (share, ends) in [(1.0, group.summary.quartiles), (WHISKER_WIDTH, group.summary.fences)] {
                let sides = [-share, share].map(|side| position.linear_pixel(middle + side * self.half_width));
                ink.solid(self.orientation, sides, ends.map(|end| value.pixel_clipped(end)));
            }
        }
    }

    fn draw(layer: &[&Trace<Self>], _: &[Trace<Self>], subplot: Subplot<'_>, page: &Page<'_>) {
        for trace in layer {
            let draw = || page.canvas.faded(trace.opacity, || draw_trace(&trace.marks, subplot, page));
            page.canvas.clipped(Clip::Rect(subplot.rect()), draw);
        }
    }
}

fn draw_trace(trace: &Distribution, subplot: Subplot<'_>, page: &Page<'_>) {
    let axes = Oriented::new(subplot, trace.orientation);
    let axis = &page.plot.axes[trace.axes.along(trace.orientation.position_dimension())];
    let stand = |group: &Group| Stand {
        axes,
        middle: axis.kind.to_linear(group.position) + trace.offset,
        half_width: trace.half_width,
    };
    let stands = || trace.groups.iter().map(|group| (group, stand(group))).filter(|(_, it)| it.middle.is_finite());
    if let Some(violin) = &trace.violin {
        for (group, curve) in trace.groups.iter().zip(&violin.curves) {
            violin::draw(trace, violin, (curve, group.summary.mean), stand(group), page.canvas);
        }
    }
    if let Some(style) = &trace.boxes {
        // Half a box moves off the violin's straight side, by the width of its line.
        let outwards = axes.point(1.0, 0.0);
        let nudge = style.line.width * (outwards.x - outwards.y);
        let nudge = match trace.violin.as_ref().map(|violin| violin.side) {
            Some(ViolinSide::Positive) => nudge,
            Some(ViolinSide::Negative) => -nudge,
            _ => 0.0,
        };
        let area = subplot.area(page.canvas);
        for (index, group) in trace.groups.iter().enumerate().filter(|(_, group)| stand(group).middle.is_finite()) {
            let style = trace.box_style(index).unwrap_or(style);
            box_plot::draw(&group.summary, style, stand(group), nudge, &area);
        }
    }
    let Some(points) = &trace.points else { return };
    let samples = stands().flat_map(|(group, stand)| group.shown.iter().map(move |sample| (sample, stand)));
    let markers = samples.map(|(sample, stand)| {
        (points.marker(sample, &page.plot.scales), stand.point(sample.offset, axes.value.pixel(sample.value)))
    });
    marker::draw::draw_all(
        markers.filter(|(_, at)| at.is_finite()),
        marker::draw::PLAIN_JOIN,
        subplot.rect(),
        page.canvas,
    );
}
