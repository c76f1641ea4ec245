//! A carpet's labels continue its lines beyond its edge, and its titles run along that edge. None is upside down.

use super::pixel;
use crate::base::geometry::{Affine, Point, Vec2, direction};
use crate::graphics::scene::{Clip, Label};
use crate::graphics::text::{Align, LINE_SPACING};
use crate::plot::frame::Subplot;
use crate::plot::page::Page;
use crate::plot::traces::carpet::resolve::{Carpet, CarpetText, Surface};

/// A label's baseline lies this share of its height below its line.
const DROP: f64 = 0.3;

/// A title that stands over the carpet moves back towards it by this many lines.
const OVERHEAD_LINES: f64 = 0.5;

/// A title follows the edge's course over this share of its span, each way from its middle.
const TITLE_REACH: f64 = 0.1;

/// The number of each text, with the coordinates of a point on the edge that it stands by.
pub(super) fn anchors(carpet: &Carpet) -> Vec<(usize, Point)> {
    let (surface, mut anchors) = (&*carpet.surface, Vec::new());
    for (side, axis) in carpet.axes.iter().enumerate() {
        let at = |index, is_end| surface.point(on_edge(surface, side, index, is_end));
        anchors.push((CarpetText::Title { side }.number(), at(surface.last(side) / 2.0, false)));
        for (number, tick) in axis.ticks.iter().enumerate() {
            anchors.push((CarpetText::Tick { side, number }.number(), at(tick.index, !axis.labelled[0])));
        }
    }
    anchors
}

/// The place at which the line at `index` of `side` starts or ends.
fn on_edge(surface: &Surface, side: usize, index: f64, is_end: bool) -> [f64; 2] {
    let mut place = [if is_end { surface.last(1 - side) } else { 0.0 }; 2];
    place[side] = index;
    place
}

pub(super) fn draw(carpet: &Carpet, trace: usize, subplot: Subplot<'_>, page: &Page<'_>) {
    let (surface, plot) = (&*carpet.surface, subplot.rect());
    // Plotly cuts texts off at the edge of the plot. In a fitted figure, one is whole if its place is in view.
    let draw = |text: CarpetText, at: Point, label| {
        if page.plot.keeps_oddities {
            page.canvas.clipped(Clip::Rect(plot), || page.draw_mark_label(trace, text.number(), label));
        } else if plot.inflate(1.0, 1.0).contains(at) {
            page.draw_mark_label(trace, text.number(), label);
        }
    };
    for (side, axis) in carpet.axes.iter().enumerate() {
        let (mut reach, mut first_inwards) = (0.0, None);
        for (number, tick) in axis.ticks.iter().enumerate().filter(|(_, tick)| !tick.text.is_empty()) {
            let block = page.text.set(&tick.text, &axis.font);
            reach = f64::max(reach, block.width() + axis.padding);
            for (is_end, _) in [false, true].into_iter().zip(axis.labelled).filter(|(_, is_labelled)| *is_labelled) {
                let place = on_edge(surface, side, tick.index, is_end);
                let at = surface.point(place);
                let forwards = match axis.angle {
                    Some(degrees) => heading(at, -direction(degrees.to_radians()), subplot),
                    None => heading(at, surface.tangent(1 - side, place), subplot),
                };
                first_inwards.get_or_insert(forwards);
                let frame = upright(pixel(at, subplot), forwards);
                let is_after = is_end == (forwards.x >= 0.0);
                let (align, shift) = if is_after { (Align::Start, axis.padding) } else { (Align::End, -axis.padding) };
                let transform = frame * Affine::translate((shift, DROP * block.height()));
                let text = CarpetText::Tick { side, number };
                draw(text, pixel(at, subplot), Label { block: block.clone(), align, transform });
            }
        }
        let Some(title) = &axis.title else { continue };
        let (middle, along, inwards) = edge_middle(surface, side, subplot);
        let along = if along.x < 0.0 { -along } else { along };
        let (block, size) = (page.text.set(&title.text, &title.font), title.font.size);
        let distance = if axis.labelled[0] { reach } else { 0.0 } + size + title.offset;
        let is_overhead = along.cross(first_inwards.unwrap_or(inwards)) > 0.0;
        let lines_back = 1.0 + OVERHEAD_LINES - block.line_count() as f64;
        let drop = if is_overhead { lines_back * LINE_SPACING * size - distance } else { distance };
        let transform = upright(middle, along) * Affine::translate((0.0, drop));
        draw(CarpetText::Title { side }, middle, Label { block, align: Align::Middle, transform });
    }
}

/// The direction on the canvas of a small step in coordinates from `point`.
fn heading(point: Point, step: Vec2, subplot: Subplot<'_>) -> Vec2 {
    const SMALL: f64 = 1e-4;
    straightened(pixel(point + step * SMALL, subplot) - pixel(point, subplot))
}

/// Rounding errors must not decide which way the text along a vertical line reads.
fn straightened(heading: Vec2) -> Vec2 {
    if heading.x.abs() < 1e-6 * heading.y.abs() { Vec2::new(0.0, heading.y) } else { heading }
}

/// The frame of text at `origin` that runs along `heading`, or against it if that points to the left.
fn upright(origin: Point, heading: Vec2) -> Affine {
    let unit = heading / heading.hypot2().sqrt() * if heading.x < 0.0 { -1.0 } else { 1.0 };
    let Vec2 { x: cos, y: sin } = if unit.is_finite() { unit } else { Vec2::new(1.0, 0.0) };
    Affine::new([cos, sin, -sin, cos, origin.x, origin.y])
}

/// The middle of the edge at which the other variable starts, the course of that edge, and the way into the carpet.
fn edge_middle(surface: &Surface, side: usize, subplot: Subplot<'_>) -> (Point, Vec2, Vec2) {
    let at = |along: f64, across: f64| {
        let shares = if side == 0 { [along, across] } else { [across, along] };
        let value = |side: usize| {
            let (first, last) = (surface.knots[side][0], surface.knots[side][surface.knots[side].len() - 1]);
            first + shares[side] * (last - first)
        };
        pixel(surface.point(surface.place([0, 1].map(value))), subplot)
    };
    let along = straightened(at(0.5 + TITLE_REACH, 0.0) - at(0.5 - TITLE_REACH, 0.0));
    (at(0.5, 0.0), along, at(0.5, TITLE_REACH) - at(0.5, -TITLE_REACH))
}
