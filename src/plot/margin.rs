//! The margins that give everything that claims room its room.

use crate::base::geometry::{Insets, Point, Rect, Size, round_half_up};
use crate::plot::Margin;

/// The room that Plotly leaves beyond a claim, unless one of the given margins is narrower still.
const DEFAULT_PAD: f64 = 12.0;

/// Claims never leave less than this many pixels of the plot.
const LEAST_PLOT: f64 = 2.0;

/// Something anchored to the paper that must stay on the canvas.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Claim {
    /// Its anchors for the left and bottom reach, in fractions of the paper from its bottom left corner.
    pub low: Point,
    /// Its anchors for the right and top reach.
    pub high: Point,
    /// How many pixels it reaches from its anchors: `x0` left, `y0` up, `x1` right, `y1` down. A side that is NaN
    /// claims nothing, not even the pad.
    pub reach: Insets,
    /// Room beyond its reach; `None` for Plotly's default, which depends on the margins.
    pub pad: Option<f64>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Claims {
    pub anchored: Vec<Claim>,
    /// Room at the canvas's edges for things anchored to the container.
    pub reserved: Insets,
}

impl Claim {
    /// The claim of something with one anchor.
    pub(crate) fn at(anchor: Point, reach: Insets) -> Self {
        Self { low: anchor, high: anchor, reach, pad: None }
    }
}

impl Claims {
    /// Keeps at least this much free at the canvas's edges.
    pub(crate) fn reserve(&mut self, room: Insets) {
        let Insets { x0, y0, x1, y1 } = self.reserved;
        self.reserved = Insets::new(x0.max(room.x0), y0.max(room.y0), x1.max(room.x1), y1.max(room.y1));
    }
}

/// One end of a claim in one dimension.
#[derive(Clone, Copy)]
struct Push {
    /// A fraction of the paper.
    anchor: f64,
    pixels: f64,
}

/// The area within the narrowest margins that meet all claims.
pub(super) fn paper(size: Size, margin: &Margin, claims: [&Claims; 2]) -> Rect {
    let least = margin.least;
    let claims = if margin.expands { &claims[..] } else { &[] };
    let default_pad = [least.x0, least.y0, least.x1, least.y1].into_iter().fold(DEFAULT_PAD, f64::min);
    let along = |length, smallest, sides: fn(Insets) -> [f64; 2], coordinate: fn(Point) -> f64| {
        let span = Span::new(length, sides(least), smallest);
        let pushes = claims.iter().flat_map(|claims| &claims.anchored).map(|claim| {
            let pixels = span.limit(sides(claim.reach)).map(|reach| reach + claim.pad.unwrap_or(default_pad));
            [(claim.low, pixels[0]), (claim.high, pixels[1])]
                .map(|(at, pixels)| Push { anchor: coordinate(at), pixels })
        });
        let reserved = |end: usize| claims.iter().map(|claims| sides(claims.reserved)[end]).fold(0.0, f64::max);
        let margins = span.margins(pushes.collect(), [reserved(0), reserved(1)]);
        // A claim can be too large to calculate with.
        if margins.iter().all(|margin| margin.is_finite()) { margins } else { span.least }
    };
    let [left, right] = along(size.width, margin.smallest_plot.width, |it| [it.x0, it.x1], |at| at.x);
    let [bottom, top] = along(size.height, margin.smallest_plot.height, |it| [it.y1, it.y0], |at| at.y);
    Rect::new(left, top, round_half_up(size.width) - right, round_half_up(size.height) - bottom)
}

/// The canvas in one dimension. Pairs are (left, right) or (bottom, top).
struct Span {
    length: f64,
    least: [f64; 2],
    /// What both margins may take together.
    most: f64,
}

impl Span {
    fn new(length: f64, least: [f64; 2], smallest_plot: f64) -> Self {
        let plot = (length - least[0] - least[1]).min(smallest_plot).max(LEAST_PLOT);
        Self { length, least, most: (length - plot).max(0.0) }
    }

    /// Shrinks a pair in proportion, so that it leaves the smallest plot.
    fn limit(&self, pair: [f64; 2]) -> [f64; 2] {
        let excess = (pair[0] + pair[1]) / self.most;
        if self.most > 0.0 && excess > 1.0 { pair.map(|side| side / excess) } else { pair }
    }

    fn margins(&self, mut pushes: Vec<[Push; 2]>, reserved: [f64; 2]) -> [f64; 2] {
        // The part of a given margin that no claim uses counts towards the reserved room.
        let reserved = [0, 1].map(|end| {
            let used = pushes.iter().map(|push| push[end].pixels).fold(0.0, f64::max);
            (reserved[end] - (self.least[end] - used).max(0.0)).max(0.0)
        });
        // Plotly lets reserved room swallow the plot. It shrinks here, so that there is always something to draw on.
        let reserved = self.limit(reserved);
        let length = self.length - reserved[0] - reserved[1];
        pushes.push([Push { anchor: 0.0, pixels: self.least[0] }, Push { anchor: 1.0, pixels: self.least[1] }]);

        // Each low push and each high push fix one plot at which both touch the edges. The shortest suits them all.
        let mut margins = self.least;
        for [low, _] in &pushes {
            for [_, high] in pushes.iter().filter(|[_, high]| high.anchor > low.anchor) {
                let plot = (length - low.pixels - high.pixels) / (high.anchor - low.anchor);
                let pair = [low.pixels - low.anchor * plot, high.pixels - (1.0 - high.anchor) * plot];
                if pair[0] + pair[1] > margins[0] + margins[1] + 1e-9 {
                    margins = pair;
                }
            }
        }
        let mut margins = self.limit(margins).map(round_half_up);
        if margins[0] + margins[1] >= length {
            margins = Self { most: (length - LEAST_PLOT).max(1e-9), ..*self }.limit(margins).map(f64::floor);
        }
        [margins[0] + reserved[0], margins[1] + reserved[1]]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZE: Size = Size::new(700.0, 500.0);
    const MARGIN: Margin = Margin {
        least: Insets::new(80.0, 100.0, 80.0, 80.0),
        pad: 0.0,
        expands: true,
        smallest_plot: Size::new(64.0, 64.0),
    };

    fn solved(margin: &Margin, claims: Claims) -> Rect {
        paper(SIZE, margin, [&claims, &Claims::default()])
    }

    fn to_the_right(anchor: f64, reach: f64) -> Claims {
        let claim = Claim::at(Point::new(anchor, 0.5), Insets::new(0.0, 0.0, reach, 0.0));
        Claims { anchored: vec![claim], ..Claims::default() }
    }

    #[test]
    fn a_claim_that_fits_changes_nothing() {
        assert_eq!(solved(&MARGIN, to_the_right(1.0, 60.0)), Rect::new(80.0, 100.0, 620.0, 420.0));
    }

    #[test]
    fn an_anchor_beyond_the_paper_moves_with_it() {
        // 80 + 1.02 w + 98 + 12 = 700
        assert_eq!(solved(&MARGIN, to_the_right(1.02, 98.0)).width(), 500.0);
    }

    #[test]
    fn the_smallest_plot_is_kept() {
        assert_eq!(solved(&MARGIN, to_the_right(1.0, 5000.0)).width(), 64.0);
    }

    #[test]
    fn fixed_margins_ignore_claims() {
        assert_eq!(solved(&Margin { expands: false, ..MARGIN }, to_the_right(1.0, 300.0)).x1, 620.0);
    }

    #[test]
    fn reserved_room_never_swallows_the_plot() {
        let paper = solved(&MARGIN, Claims { reserved: Insets::uniform(900.0), ..Claims::default() });
        assert!(paper.width() > 0.0 && paper.height() > 0.0, "{paper:?}");
    }
}
