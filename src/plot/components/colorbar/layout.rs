//! Places colour bars, and claims room for them.
//!
//! A bar is first laid out as if its near edge stood at its anchor, in pixels from the corner of the paper or of the
//! canvas. Once its labels and title tell how thick it is, it moves to where it belongs.

#[cfg(test)]
mod tests;
mod ticks;
mod title;

use ticks::BarTicks;

use crate::base::geometry::{Insets, Point, Rect, Size, Vec2, round_half_up};
use crate::graphics::scene::Label;
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::components::anchor::{Anchor, nearest_edge};
use crate::plot::components::colorbar::resolve::{Colorbar, Length};
use crate::plot::margin::{Claim, Claims};

/// No part of a bar is thinner or shorter than this.
const LEAST_SIDE: f64 = 2.0;

#[derive(Debug)]
pub(crate) struct PlacedColorbar {
    /// Its box on the canvas, with labels, title and padding.
    pub rect: Rect,
    /// How far the figure's title rises to make way for it.
    pub title_lift: f64,
    /// From the coordinates of the parts below to the canvas.
    pub(super) shift: Vec2,
    pub(super) colors: Rect,
    pub(super) outline: Rect,
    bar_ticks: BarTicks,
    pub(super) title: Option<Label>,
}

/// The strip of colours with its padding at both ends, before it moves.
struct Track {
    horizontal: bool,
    /// The left or top end of the colours. Plotly measures it on the paper, whatever the bar is anchored to.
    start: f64,
    /// The same end of the box and the outline.
    box_start: f64,
    length: f64,
    /// The left or top edge of the colours.
    edge: f64,
    /// The same, without rounding to a whole pixel.
    exact_edge: f64,
    /// The other edge, as Plotly reckons it for a title alongside.
    exact_far_edge: f64,
    /// The length of what it is anchored to, over the paper's.
    stretch: f64,
    thickness: f64,
    /// Along it and across it.
    pad: (f64, f64),
}

impl Track {
    fn new(bar: &Colorbar, canvas: Size, paper: Size) -> Self {
        let horizontal = bar.horizontal;
        let split = |pair: Vec2| if horizontal { (pair.x, pair.y) } else { (pair.y, pair.x) };
        let reference = |anchor: Anchor, side: fn(Size) -> f64| side(if anchor.on_canvas { canvas } else { paper });
        let reference = split(Vec2::new(reference(bar.x, |it| it.width), reference(bar.y, |it| it.height)));
        let (at, before) = (split(Vec2::new(bar.x.at, 1.0 - bar.y.at)), split(shares(bar)).0);
        let (paper, pad) = (split(paper.to_vec2()), split(bar.pad));
        let pixels = |length, whole: f64| match length {
            Length::Pixels(pixels) => round_half_up(pixels),
            Length::Fraction(share) => round_half_up(share * whole),
        };
        let length = pixels(bar.length, paper.0);
        let start = at.0 * paper.0 - before * length;
        let stretch = reference.0 / paper.0;
        let box_start = match horizontal {
            true => round_half_up(start * stretch),
            false => round_half_up((start + length) * stretch) - length,
        };
        let exact_edge = at.1 * reference.1 + pad.1;
        let thickness = pixels(bar.thickness, paper.1);
        let exact_far_edge = (at.1 + (pad.1 + thickness) / paper.1) * reference.1;
        Self {
            horizontal,
            start,
            box_start,
            length,
            edge: round_half_up(exact_edge),
            exact_edge,
            exact_far_edge,
            stretch,
            thickness,
            pad,
        }
    }

    fn point(&self, along: f64, across: f64) -> Point {
        if self.horizontal { Point::new(along, across) } else { Point::new(across, along) }
    }

    fn rect(&self, (start, length): (f64, f64), (edge, thickness): (f64, f64)) -> Rect {
        Rect::from_points(
            self.point(start, edge),
            self.point(start + length.max(LEAST_SIDE), edge + thickness.max(LEAST_SIDE)),
        )
    }

    /// Where a box starts and ends across the bar.
    fn across(&self, rect: Rect) -> (f64, f64) {
        if self.horizontal { (rect.y0, rect.y1) } else { (rect.x0, rect.x1) }
    }
}

/// The shares of a bar that lie left of its anchor, and above it.
fn shares(bar: &Colorbar) -> Vec2 {
    Vec2::new(bar.x.share, 1.0 - bar.y.share)
}

pub(crate) fn place(
    bar: &Colorbar,
    plot: &Plot,
    paper: Rect,
    text: &Typesetter<'_>,
    claims: &mut Claims,
) -> PlacedColorbar {
    let track = Track::new(bar, plot.size, paper.size());
    let Track { length, edge, thickness, pad, .. } = track;
    let (outline_width, lines) = (bar.outline.width, bar.outline.width + bar.border.width);

    let mut title = title::at_an_end(bar, &track, text).unwrap_or_default();
    let start = track.start + pad.0 + title.takes.0;
    // Plotly works in fractions of the paper. Their rounding decides the ticks of a bar that is 200 pixels long, as it
    // is in a figure that is 400 high.
    let whole = if bar.horizontal { paper.width() } else { paper.height() };
    let span = whole * (length / whole - pad.0 / whole - pad.0 / whole);
    let span = (span - title.takes.0 - title.takes.1).max(LEAST_SIDE);
    let corner = |anchor: Anchor, of_paper: f64| if anchor.on_canvas { 0.0 } else { of_paper };
    let origin = Vec2::new(corner(bar.x, paper.x0), corner(bar.y, paper.y0));
    let along = (if bar.horizontal { origin.x } else { origin.y }, start, span);
    let bar_ticks = BarTicks::new(bar, &track, along, plot.size, text);
    if let Some(alongside) = title::alongside(bar, &track, start + span / 2.0, &bar_ticks.labels, text) {
        title = alongside;
    }

    let content = thickness + outline_width / 2.0 + bar_ticks.depth + title.above;
    let depth = content.max(title.reach) + 2.0 * pad.1 + bar.border.width + outline_width / 2.0;
    // A bar on top of the plot claims half its depth again, for the figure's title.
    let title_lift = if bar.lifts_title && plot.keeps_oddities { depth / 2.0 } else { 0.0 };
    let (along_shift, across_shift) = if bar.horizontal { (lines / 2.0, 0.0) } else { (0.0, lines / 2.0) };
    let frame =
        track.rect((track.box_start - along_shift, length + lines), (edge - pad.1 - title.above - across_shift, depth));

    let before = if bar.horizontal { shares(bar).y } else { shares(bar).x };
    let shift = origin + track.point(0.0, title.above + title_lift - before * (depth + title_lift)).to_vec2();
    claim(bar, &track, frame, shift, depth + title_lift, plot.size, claims);

    let outlined = (
        track.box_start + pad.0 + title.outline_takes.0,
        length - 2.0 * pad.0 - title.outline_takes.0 - title.outline_takes.1,
    );
    PlacedColorbar {
        rect: frame + shift,
        title_lift,
        shift,
        colors: track.rect((round_half_up(start), round_half_up(span)), (edge, thickness)),
        outline: track.rect(outlined, (edge, thickness)),
        bar_ticks,
        title: title.label,
    }
}

/// `depth` is its size across, with all that it needs. What is a fraction of the paper moves its anchors apart, and
/// what is in pixels reaches from them.
fn claim(bar: &Colorbar, track: &Track, frame: Rect, shift: Vec2, depth: f64, canvas: Size, claims: &mut Claims) {
    let parts = |length, pixels: f64, extra: f64| match length {
        Length::Pixels(_) => (0.0, pixels + extra),
        Length::Fraction(share) => (share, extra),
    };
    let along = parts(bar.length, track.length, 0.0);
    let across = parts(bar.thickness, track.thickness, depth - track.thickness);
    let (fraction, pixels) = (track.point(along.0, across.0), track.point(along.1, across.1));
    let (Colorbar { x, y, .. }, before) = (bar, shares(bar));
    let (left, up) = (pixels.x * before.x, pixels.y * before.y);
    let reach = Insets::new(left, up, pixels.x - left, pixels.y - up);
    if x.on_canvas || y.on_canvas {
        let corner = frame.origin() + shift;
        let room =
            Insets::new(frame.x0 + reach.x1, frame.y0 + reach.y1, canvas.width - corner.x, canvas.height - corner.y);
        claims.reserve(nearest_edge([*x, *y], bar.horizontal, room));
    } else {
        let low = Point::new(x.at - fraction.x * x.share, y.at - fraction.y * y.share);
        claims.anchored.push(Claim { low, high: low + fraction.to_vec2(), reach, pad: None });
    }
}
