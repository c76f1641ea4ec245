//! Labels outside a pie: each starts beside its slice, gives way to its neighbours, and if it moved gets a leader line.

use crate::base::geometry::{BezPath, Point, Rect, Size, Vec2, polyline};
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

    /// From the slice's rim: outwards if the label moved sideways, then up or down, then a short stub to the text.
    pub(super) fn leader(&self, wedge: &Wedge) -> Option<BezPath> {
        if self.shift == Vec2::ZERO {
            return None;
        }
        let spoke = wedge.spoke(wedge.middle());
        let start = wedge.center + spoke;
        let corner = Point::new(start.x + self.shift.x, self.rect().center().y);
        let end = corner + Vec2::new(outwards(spoke).x * self.home.height() / 4.0, 0.0);
        let (to_column, to_row) = ((corner.x - start.x) / spoke.x, (corner.y - start.y) / spoke.y);
        Some(if self.shift.x == 0.0 {
            polyline([start, corner, end])
        } else if to_column.abs() > to_row.abs() {
            polyline([start, start + spoke * to_row, end])
        } else {
            polyline([start, start + spoke * to_column, corner, end])
        })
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

/// Moves labels towards the poles until none overlaps the one before it. The upper half settles first.
pub(super) fn spread(slices: &mut [Neighbor]) {
    let spokes: Vec<Vec2> = slices.iter().map(Neighbor::spoke).collect();
    for side in [-1.0, 1.0] {
        let quadrant = |half: f64| -> Vec<usize> {
            (0..spokes.len()).filter(|&i| outwards(spokes[i]) == Vec2::new(side, half)).collect()
        };
        let from_equator = |mut members: Vec<usize>| {
            members.sort_by(|&a, &b| spokes[a].y.abs().total_cmp(&spokes[b].y.abs()));
            members
        };
        let (upper, lower) = (from_equator(quadrant(-1.0)), quadrant(1.0));
        settle(slices, &upper, &lower, Vec2::new(side, -1.0), None);
        let nearest_above = upper.iter().find_map(|&i| slices[i].label).map(|label| label.rect());
        settle(slices, &from_equator(lower), &upper, Vec2::new(side, 1.0), nearest_above);
    }
}

/// Settles one quadrant. Lengths are measured along `away`, so that every quadrant is the same case.
fn settle(slices: &mut [Neighbor], members: &[usize], opposite: &[usize], away: Vec2, mut previous: Option<Rect>) {
    let (sideways, polewards) = (Vec2::new(away.x, 0.0), Vec2::new(0.0, away.y));
    let near_and_far = |rect: Rect| if away.y > 0.0 { (rect.y0, rect.y1) } else { (-rect.y1, -rect.y0) };
    let whole_side = opposite.iter().chain(members).copied().enumerate();
    let obstacles: Vec<_> = whole_side.clone().filter(|&(_, i)| slices[i].pull > 0.0).take(MOST_OBSTACLES).collect();

    for (rank, index) in whole_side.skip(opposite.len()) {
        let slice = &slices[index];
        let Some(mut label) = slice.label else { continue };
        let (spoke, (near, far)) = (slice.spoke(), near_and_far(label.home));
        let mut rise = previous.map_or(0.0, |previous| (near_and_far(previous).1 - near).max(0.0));
        let mut sidestep = 0.0_f64;
        for &(other_rank, other) in obstacles.iter().filter(|(_, other)| slices[*other].pull > slice.pull) {
            let other = &slices[other];
            if (spoke - other.spoke()).dot(polewards) > 0.0 {
                rise = rise.max(other.reach(polewards) - near);
            } else if far + rise > slice.reach(polewards) {
                let clear = other.reach(sideways) + LEADER_GAP * rank.abs_diff(other_rank) as f64;
                sidestep = sidestep.max(clear - (slice.wedge.center.to_vec2() + spoke).dot(sideways));
            }
        }
        label.shift = sideways * sidestep + polewards * rise;
        previous = Some(label.rect());
        slices[index].label = Some(label);
    }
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
    fn a_label_at_three_o_clock_clears_the_rim_by_a_quarter_of_its_height() {
        let rect = slice(80.0, 100.0).label.unwrap().rect();
        assert!((rect.x0 - 104.0).abs() < 1e-9 && rect.center().y.abs() < 1e-9, "{rect:?}");
    }
}
