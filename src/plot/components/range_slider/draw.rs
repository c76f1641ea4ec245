//! Places range sliders below their plots, and draws them.

use super::resolve::{RangeSlider, Span};
use crate::base::color::Color;
use crate::base::geometry::{Affine, Insets, Point, Rect, round_half_up};
use crate::figure::{AxisId, Side};
use crate::graphics::scene::{Clip, Label, Rectangle, Stroke};
use crate::graphics::text::{Align, LINE_SPACING, Typesetter};
use crate::plot::axis::layout::Scale;
use crate::plot::axis::resolve::AxisPair;
use crate::plot::frame::{Frame, Subplot};
use crate::plot::label_index::Part;
use crate::plot::margin::{Claim, Claims};
use crate::plot::page::Page;
use crate::plot::{Plot, style};

/// The pixels between an axis's labels and its slider.
const GAP: f64 = 15.0;

/// A title's baseline lies so many pixels below the slider, and so many font sizes more.
const TITLE_DROP: (f64, f64) = (10.0, 1.5);

/// The opacity of the black over what lies beside the plot's range, and over what lies above and below it.
const SHADE_BESIDE: f64 = 0.4;
const SHADE_ACROSS: f64 = 0.2;

const HANDLE_WIDTH: f64 = 4.0;

impl RangeSlider {
    fn height(&self, plot: &Plot) -> f64 {
        self.thickness * (plot.size.height - plot.margin.least.y0 - plot.margin.least.y1)
    }

    /// The whole pixels of its border that lie outside it.
    fn outset(&self) -> f64 {
        (self.border.width / 2.0).floor()
    }

    /// The bottom of its lowest subplot in fractions of the paper, and the pixels that labels take below that.
    fn ceiling(&self, plot: &Plot, frame: &Frame) -> (f64, f64) {
        let bottom = self.crossing.keys().filter_map(|id| Some(frame.scale(*id)?.domain[0])).fold(1.0, f64::min);
        let axis_layout = frame.axis_layout(self.axis).filter(|_| plot.axes[self.axis].place.side == Side::Bottom);
        (bottom, axis_layout.map_or(0.0, |axis_layout| axis_layout.depth))
    }

    /// From its bottom to its title's first baseline.
    fn title_drop(&self, font_size: f64) -> f64 {
        self.outset() + TITLE_DROP.0 + TITLE_DROP.1 * font_size
    }
}

/// The figure's bottom margin stays free below a slider.
pub(crate) fn claim(plot: &Plot, frame: &Frame, text: &Typesetter<'_>, claims: &mut Claims) {
    for slider in &plot.range_sliders {
        let title = slider.title.as_ref().map_or(0.0, |title| {
            let further_lines = text.set(&title.text, &title.font).line_count().saturating_sub(1);
            slider.title_drop(title.font.size) + further_lines as f64 * LINE_SPACING * title.font.size
        });
        let (bottom, labels) = slider.ceiling(plot, frame);
        let reach = Insets::new(0.0, 0.0, 0.0, labels + slider.height(plot) + title.max(plot.margin.least.y1));
        let pad = Some(GAP + 2.0 * slider.outset());
        claims.anchored.push(Claim { pad, ..Claim::at(Point::new(0.0, bottom), reach) });
    }
}

/// `draw_traces` draws the traces of a pair of axes on the scales that it is given.
pub(crate) fn draw(page: &Page<'_>, draw_traces: impl Fn(AxisPair, Subplot<'_>)) {
    for slider in &page.plot.range_sliders {
        let Some(main) = page.frame.scale(slider.axis) else { continue };
        let (bottom, labels) = slider.ceiling(page.plot, page.frame);
        let top = page.frame.paper_point(0.0, bottom).y + labels + slider.outset() + GAP;
        let origin = (round_half_up(main.offset), round_half_up(top));
        let area = Rect::from_origin_size(origin, (main.length, slider.height(page.plot)));
        let outer = area.inflate(slider.outset(), slider.outset());
        page.canvas.draw(Rectangle::new(outer).fill(slider.background).stroke(slider.border.clone()).crisp());

        let own = range(slider.axis, slider.span, main, page.plot);
        let x = Scale::new(&page.plot.axes[slider.axis], spanning(own, main.range), area.x0, area.width());
        let [from, to] = main.range.map(|end| x.linear_pixel(end).max(area.x0).min(area.x1));
        let mut window = Rect::new(from, area.y0, to, area.y1).abs();
        for (&id, &span) in &slider.crossing {
            let Some(main) = page.frame.scale(id).filter(|_| area.height() > 0.0) else { continue };
            let y = Scale::new(&page.plot.axes[id], range(id, span, main, page.plot), area.y0, area.height());
            let traces = || draw_traces(AxisPair { x: slider.axis, y: id }, Subplot { x: &x, y: &y });
            page.labelling(Part::RangeSlider, || page.canvas.clipped(Clip::Rect(area), traces));
            if page.plot.axes[slider.axis].place.anchor == Some(id) {
                let [low, high] = main.range.map(|end| y.linear_pixel(end).max(area.y0).min(area.y1));
                (window.y0, window.y1) = (low.min(high), low.max(high));
            }
        }
        draw_window(window, area, page);
        if let Some(title) = &slider.title {
            let baseline = (main.offset + main.length / 2.0, area.y1 + slider.title_drop(title.font.size));
            let block = page.text.set(&title.text, &title.font);
            let label = Label { block, align: Align::Middle, transform: Affine::translate(baseline) };
            page.labelling(Part::AxisTitle(slider.axis), || page.canvas.draw(label));
        }
    }
}

fn range(id: AxisId, span: Span, main: &Scale, plot: &Plot) -> [f64; 2] {
    match span {
        Span::Same => main.range,
        Span::AllData => main.range_of_all(&plot.axes[id], &plot.axes),
        Span::Given(range) => range,
    }
}

/// A slider takes in the range of its axis, and runs the same way.
fn spanning([a, b]: [f64; 2], [from, to]: [f64; 2]) -> [f64; 2] {
    if from < to { [a.min(b).min(from), a.max(b).max(to)] } else { [a.max(b).max(from), a.min(b).min(to)] }
}

/// Shades all but the `window` that the plot shows, and puts a handle on either side of that.
fn draw_window(window: Rect, area: Rect, page: &Page<'_>) {
    let shades = [
        (Rect { x1: window.x0, ..area }, SHADE_BESIDE),
        (Rect { x0: window.x1, ..area }, SHADE_BESIDE),
        (Rect { y0: area.y0, y1: window.y0, ..window }, SHADE_ACROSS),
        (Rect { y0: window.y1, y1: area.y1, ..window }, SHADE_ACROSS),
    ];
    for (rect, opacity) in shades.into_iter().filter(|(rect, _)| rect.area() > 1e-6) {
        page.canvas.draw(Rectangle::new(rect).fill(Color::BLACK.with_alpha(opacity)).crisp());
    }
    for side in [window.x0, window.x1] {
        let corner =
            (round_half_up(side - HANDLE_WIDTH / 2.0) + 0.5, area.y0 + round_half_up(area.height() / 4.0) + 0.5);
        let handle = Rect::from_origin_size(corner, (HANDLE_WIDTH, round_half_up(area.height() / 2.0)));
        page.canvas.draw(Rectangle::new(handle).fill(Color::WHITE).stroke(Stroke::new(style::DEFAULT_INK, 1.0)));
    }
}
