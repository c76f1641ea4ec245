//! Labels outside a pie. On each side they form a column that grows from the equator, first up and then down. A label
//! stays beside its slice unless the column, or a slice that is pulled further, is in its way. One that moves gets a
//! leader line.

use crate::base::geometry::{BezPath, Point, Rect, Size, Vec2, polyline};
use crate::base::sort::Sort;
use crate::plot::traces::shared::sector::draw::Wedge;

/// Leader lines that pass a pulled slice keep this many pixels apart.
const LEADER_GAP: f64 = 3.0;

/// A label steers round no more pulled slices than this, which bounds the work.
const MOST_OBSTACLES: usize = 256;

/// A slice, as its neighbours' labels see it.
pub(super) struct Neighbor {
    pub wedge: Wedge,
    pub pull: f64,
    pub label: Option<OutsideLabel>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct OutsideLabel {
    /// Where it would be if it were alone.
    home: Rect,
    shift: Vec2,
}

impl OutsideLabel {
    pub(super) fn beside(wedge: &Wedge, size: Size) -> Self {
        let spoke = wedge.spoke(wedge.middle());
        let (away, steepness) = (outwards(spoke), spoke.y * spoke.y / spoke.length_squared());
        let offset = Vec2::new(away.x * (size.width / 2.0 + size.height / 4.0), away.y * steepness * size.height / 2.0);
        Self { home: Rect::from_center_size(wedge.center + spoke + offset, size), shift: Vec2::ZERO }
    }

    pub(super) fn rect(&self) -> Rect {
        self.home + self.shift
    }

    /// A path from the slice's rim to the text. It follows the spoke out to the label's column or row, whichever comes
    /// first, and then the column and the row.
    pub(super) fn leader(&self, wedge: &Wedge) -> Option<BezPath> {
        if self.shift == Vec2::ZERO {
            return None;
        }
        let spoke = wedge.spoke(wedge.middle());
        let rim = wedge.center + spoke;
        let elbow = Point::new(rim.x + self.shift.x, self.rect().center().y);
        let mut path = polyline([rim]);
        let (to_column, to_row) = (self.shift.x / spoke.x, (elbow.y - rim.y) / spoke.y);
        let meets_row = to_row.abs() < to_column.abs();
        if self.shift.x != 0.0 {
            path.line_to(rim + spoke * if meets_row { to_row } else { to_column });
        }
        if !meets_row {
            path.line_to(elbow);
        }
        path.line_to(elbow + Vec2::new(outwards(spoke).x * self.home.height() / 4.0, 0.0));
        Some(path)
    }
}

impl Neighbor {
    fn spoke(&self) -> Vec2 {
        self.wedge.spoke(self.wedge.middle())
    }

    /// How far its corners reach in `direction`.
    fn reach(&self, direction: Vec2) -> f64 {
        let corner = |angle| (self.wedge.center.to_vec2() + self.wedge.spoke(angle)).dot(direction);
        corner(self.wedge.start).max(corner(self.wedge.end))
    }
}

/// The signs of the quadrant that `spoke` points into.
fn outwards(spoke: Vec2) -> Vec2 {
    let sign = |along: f64| if along < 0.0 { -1.0 } else { 1.0 };
    Vec2::new(sign(spoke.x), sign(spoke.y))
}

/// How far a box reaches in the direction of an axis.
fn reach(rect: Rect, direction: Vec2) -> f64 {
    Vec2::new(rect.x0, rect.y0).dot(direction).max(Vec2::new(rect.x1, rect.y1).dot(direction))
}

/// Moves the labels of a pie apart.
pub(super) fn spread(slices: &mut [Neighbor]) {
    let (mut left, mut right): (Vec<_>, Vec<_>) = slices.iter_mut().partition(|slice| slice.spoke().x < 0.0);
    for column in [&mut left, &mut right] {
        // The bits of floats that are not negative sort as their values do.
        column.sort_with_key(|slice| (slice.spoke().y >= 0.0, slice.spoke().y.abs().to_bits()));
        let pulled: Vec<_> = (0..column.len()).filter(|&at| column[at].pull > 0.0).take(MOST_OBSTACLES).collect();
        let mut filled: Option<Rect> = None;
        for at in 0..column.len() {
            let Some(label) = column[at].label else { continue };
            let label = OutsideLabel { shift: clearance(column, at, label.home, filled, &pulled), ..label };
            filled = Some(filled.map_or(label.rect(), |filled| filled.union(label.rect())));
            column[at].label = Some(label);
        }
    }
}

/// The least shift that takes the label at `home`, of the slice `at` in a column, clear of all that is in its way.
fn clearance(column: &[&mut Neighbor], at: usize, home: Rect, filled: Option<Rect>, pulled: &[usize]) -> Vec2 {
    let (own, spoke) = (&column[at], column[at].spoke());
    let (sideways, polewards) = (Vec2::new(outwards(spoke).x, 0.0), Vec2::new(0.0, outwards(spoke).y));
    let obstacles = pulled.iter().copied().filter(|&other| column[other].pull > own.pull);
    let (behind, ahead): (Vec<_>, Vec<_>) =
        obstacles.partition(|&other| (spoke - column[other].spoke()).dot(polewards) > 0.0);

    // What is behind the label is a floor for it to stand on.
    let floors = behind.iter().map(|&other| column[other].reach(polewards));
    let floor = floors.chain(filled.map(|filled| reach(filled, polewards))).fold(f64::NEG_INFINITY, f64::max);
    let rise = (floor + reach(home, -polewards)).max(0.0);

    // What is ahead is a wall to keep outside of, once the label sticks out past its own slice.
    let walls = ahead.iter().map(|&other| column[other].reach(sideways) + LEADER_GAP * at.abs_diff(other) as f64);
    let step = walls.fold(f64::NEG_INFINITY, f64::max) - (own.wedge.center.to_vec2() + spoke).dot(sideways);
    let sticks_out = reach(home, polewards) + rise > own.reach(polewards);
    polewards * rise + sideways * if sticks_out { step.max(0.0) } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn slice(from: f64, to: f64) -> Neighbor {
        let wedge =
            Wedge { center: Point::ZERO, inner: 0.0, outer: 100.0, start: from.to_radians(), end: to.to_radians() };
        Neighbor { wedge, pull: 0.0, label: Some(OutsideLabel::beside(&wedge, Size::new(40.0, 16.0))) }
    }

    #[test]
    fn crowded_labels_stack_away_from_the_equator_and_get_leaders() {
        let mut slices = [slice(84.0, 86.0), slice(86.0, 88.0), slice(91.0, 93.0), slice(260.0, 280.0)];
        spread(&mut slices);
        let labels = slices.each_ref().map(|slice| slice.label.unwrap());
        assert!((labels[0].rect().y1 - labels[1].rect().y0).abs() < 1e-9);
        assert!((labels[1].rect().y1 - labels[2].rect().y0).abs() < 1e-9);
        let has_leader = slices.map(|slice| slice.label.unwrap().leader(&slice.wedge).is_some());
        assert_eq!(has_leader, [true, false, true, false]);
    }

    #[test]
    fn a_label_stands_on_a_pulled_slice_behind_it_and_keeps_outside_one_ahead() {
        let mut slices = [slice(40.0, 60.0), slice(60.0, 62.0), slice(62.0, 90.0)];
        for index in [0, 2] {
            let wedge = &mut slices[index].wedge;
            wedge.center += wedge.spoke(wedge.middle()) * 0.3;
            (slices[index].pull, slices[index].label) = (0.3, None);
        }
        spread(&mut slices);
        let corner =
            |index: usize, degrees: f64| slices[index].wedge.center + slices[index].wedge.spoke(degrees.to_radians());
        let rect = slices[1].label.unwrap().rect();
        assert!((rect.y1 - corner(2, 62.0).y).abs() < 1e-9, "{rect:?}");
        assert!((rect.x0 - (corner(0, 60.0).x + LEADER_GAP + 4.0)).abs() < 1e-9, "{rect:?}");
    }

    #[test]
    fn a_label_at_three_o_clock_clears_the_rim_by_a_quarter_of_its_height() {
        let rect = slice(80.0, 100.0).label.unwrap().rect();
        assert!((rect.x0 - 104.0).abs() < 1e-9 && rect.center().y.abs() < 1e-9, "{rect:?}");
    }
}
