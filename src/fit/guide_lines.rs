//! Breaks a guide's line where it would strike through text.

use super::collision::Footprint;
use super::{Trial, Work};
use crate::base::geometry::Rect;
use crate::base::sort::Sort;
use crate::figure::{Dimension, Figure, OverlayRole, Shape};
use crate::plot::axis::layout::Scale;
use crate::plot::components::overlay::resolve::{Basis, Outline};
use crate::plot::label_index::Part;

/// The clear space between a text and the line: along the line, and across it.
const CLEAR: (f64, f64) = (3.0, 1.5);
/// A shorter piece of line would be taken for a sign.
const LEAST_PIECE: f64 = 4.0;

/// A guide's line across a plot.
pub(super) struct GuideLine<'a> {
    /// Its place among the figure's shapes.
    index: usize,
    /// The axis that it runs along.
    along: &'a Scale,
    /// Where it lies on the other.
    pixel: f64,
    width: f64,
}

pub(super) fn all<'a>(figure: &'a Figure, trial: &'a Trial) -> impl Iterator<Item = GuideLine<'a>> {
    trial.plot.overlays.shapes.iter().filter_map(|shape| {
        let is_guide = figure.layout.shapes.get(shape.index)?.role == Some(OverlayRole::Guide);
        let (true, Outline::Line([start, _])) = (is_guide, &shape.outline) else { return None };
        let (along, across, value) = match (start.x.basis, start.y.basis) {
            (Basis::Domain(x), Basis::Axis(y)) => (x, y, start.y.value),
            (Basis::Axis(x), Basis::Domain(y)) => (y, x, start.x.value),
            _ => return None,
        };
        let (along, pixel) = (trial.laid_out.frame.scale(along)?, trial.laid_out.frame.scale(across)?.pixel(value));
        Some(GuideLine { index: shape.index, along, pixel, width: shape.stroke.width })
    })
}

impl GuideLine<'_> {
    /// Without its width.
    pub(super) fn bounds(&self) -> Rect {
        match self.along.dimension {
            Dimension::X => Rect::new(self.along.offset, self.pixel, self.along.end(), self.pixel),
            Dimension::Y => Rect::new(self.pixel, self.along.offset, self.pixel, self.along.end()),
        }
    }

    /// The pixels along it that it must leave to a text, if it strikes that.
    fn gap(&self, text: Rect) -> Option<[f64; 2]> {
        let reach = CLEAR.1 + self.width / 2.0;
        let [from, to] = if self.along.dimension == Dimension::X { [text.x0, text.x1] } else { [text.y0, text.y1] };
        self.bounds().inflate(reach, reach).overlaps(text).then_some([from - CLEAR.0, to + CLEAR.0])
    }

    /// The part of its `whole` shape between two pixels.
    fn piece(&self, whole: &Shape, ends: [f64; 2]) -> Shape {
        let (mut piece, shares) = (whole.clone(), ends.map(|pixel| (pixel - self.along.offset) / self.along.length));
        match self.along.dimension {
            Dimension::X => [piece.x0, piece.x1] = shares.map(|share| Some(share.into())),
            Dimension::Y => [piece.y0, piece.y1] = shares.map(|share| Some((1.0 - share).into())),
        }
        piece
    }
}

/// Returns whether it broke any.
pub(super) fn break_at_text(work: &mut Work<'_>, trial: &Trial) -> bool {
    let mut broken: Vec<(usize, Vec<Shape>)> = Vec::new();
    for line in all(work.figure, trial) {
        let texts = trial.laid_out.labels.iter().filter(|(part, _)| matches!(part, Part::Mark { .. } | Part::Note(_)));
        let gaps: Vec<_> = texts.filter_map(|(_, label)| line.gap(Footprint::of(label)?.bounds)).collect();
        let (whole, ends) = (&work.figure.layout.shapes[line.index], [line.along.offset, line.along.end()]);
        let pieces = between(ends, gaps);
        // A line that is all under text is still better seen than lost.
        if !pieces.is_empty() && pieces != [ends] {
            broken.push((line.index, pieces.into_iter().map(|ends| line.piece(whole, ends)).collect()));
        }
    }
    broken.sort_with_key(|(index, _)| std::cmp::Reverse(*index));
    let has_broken = !broken.is_empty();
    broken.into_iter().for_each(|(index, pieces)| drop(work.figure.layout.shapes.splice(index..=index, pieces)));
    has_broken
}

/// What the `gaps` leave of a line.
fn between([mut start, end]: [f64; 2], mut gaps: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    gaps.sort_with(|a, b| a[0].total_cmp(&b[0]));
    let mut pieces = Vec::new();
    for [from, to] in gaps.into_iter().chain([[end; 2]]) {
        pieces.extend((from.min(end) - start >= LEAST_PIECE).then_some([start, from.min(end)]));
        start = start.max(to);
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_may_overlap_and_leave_no_crumbs() {
        let gaps = vec![[50.0, 70.0], [-5.0, 10.0], [40.0, 60.0], [72.0, 80.0]];
        assert_eq!(between([0.0, 100.0], gaps), [[10.0, 40.0], [80.0, 100.0]]);
    }
}
