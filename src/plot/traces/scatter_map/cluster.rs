//! Joins points that lie close together. At each whole zoom from the deepest to the map's, every point in turn takes in
//! the free ones round it, and moves to their middle.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::fast::FixedState;

use crate::base::cancel;
use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::figure::{self, PerPoint};
use crate::graphics::text::TextStyle;
use crate::plot::marks::marker::resolve::Marker;
use crate::plot::subplots::tile_map::resolve::Points;

/// How far a point reaches at zoom 0: 50 px of a world of 512.
const REACH: f64 = 50.0 / 512.0;

#[derive(Debug)]
pub(crate) struct Clusters {
    given: figure::Cluster,
    color: Color,
    /// Of the counts.
    pub font: TextStyle,
    /// The groups at the zoom that was asked for last.
    known: RefCell<Option<(i32, Rc<[Group]>)>>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Group {
    pub at: Point,
    pub count: usize,
    /// That of its first point.
    pub row: usize,
}

impl Clusters {
    pub(super) fn new(given: &figure::Cluster, color: Color, font: TextStyle) -> Self {
        let font = TextStyle { size: 12.0, color: Color::BLACK, ..font };
        Self { given: given.clone(), color, font, known: RefCell::default() }
    }

    pub(super) fn groups(&self, points: &Points, zoom: f64) -> Rc<[Group]> {
        let zoom = zoom.floor().max(0.0) as i32;
        if let Some((_, groups)) = self.known.borrow().as_ref().filter(|(known, _)| *known == zoom) {
            return Rc::clone(groups);
        }
        let single = |(row, at): (usize, Point)| Group { at: Point::new(at.x.rem_euclid(1.0), at.y), count: 1, row };
        let mut groups: Vec<Group> = points.rows().map(single).collect();
        for level in (zoom..=self.given.maxzoom.unwrap_or(24.0) as i32).rev() {
            groups = joined(&groups, REACH / f64::from(1 << level));
        }
        let groups: Rc<[Group]> = groups.into();
        self.known.replace(Some((zoom, Rc::clone(&groups))));
        groups
    }

    /// The circle that stands for so many points.
    pub(super) fn marker(&self, count: usize) -> Marker {
        fn pick<T: Copy>(given: &Option<PerPoint<T>>, span: usize) -> Option<T> {
            match given.as_ref()? {
                PerPoint::One(value) => Some(*value),
                PerPoint::Each(values) => *values.get(span).or(values.last())?,
            }
        }
        let span = match &self.given.step {
            Some(PerPoint::Each(steps)) => steps.iter().flatten().take_while(|step| **step <= count as f64).count(),
            Some(PerPoint::One(step)) => usize::from((0.0..=count as f64).contains(step)),
            None => 0,
        };
        let (radius, color) = (pick(&self.given.size, span), pick(&self.given.color, span));
        let opacity = pick(&self.given.opacity, span).unwrap_or(1.0).clamp(0.0, 1.0);
        Marker { opacity, ..Marker::dot(radius.unwrap_or(20.0), color.unwrap_or(self.color)) }
    }
}

/// Those that take others in are further than `reach` apart, so few of them look into any one cell.
fn joined(groups: &[Group], reach: f64) -> Vec<Group> {
    let cell = |at: Point| ((at.x / reach) as i64, (at.y / reach) as i64);
    // The last group in each cell, and for each group the one before it there.
    let mut lasts = std::collections::HashMap::with_capacity_and_hasher(groups.len(), FixedState::default());
    let befores: Vec<Option<usize>> = groups.iter().enumerate().map(|(at, it)| lasts.insert(cell(it.at), at)).collect();
    let (mut is_taken, mut joined) = (vec![false; groups.len()], Vec::new());
    for (index, first) in groups.iter().enumerate() {
        if std::mem::replace(&mut is_taken[index], true) {
            continue;
        }
        cancel::check();
        let ((x, y), mut count, mut pull) = (cell(first.at), first.count, kurbo::Vec2::ZERO);
        for near in (x - 1..=x + 1).flat_map(|x| (y - 1..=y + 1).map(move |y| (x, y))) {
            for other in std::iter::successors(lasts.get(&near).copied(), |other| befores[*other]) {
                if !is_taken[other] && groups[other].at.distance_squared(first.at) <= reach * reach {
                    is_taken[other] = true;
                    count += groups[other].count;
                    pull += (groups[other].at - first.at) * groups[other].count as f64;
                }
            }
        }
        joined.push(Group { at: first.at + pull / count as f64, count, row: first.row });
    }
    joined
}

/// Such as `950`, `1.2k` and `35k`.
pub(super) fn abbreviated(count: usize) -> String {
    match count {
        ..1000 => count.to_string(),
        1000..10_000 => format!("{}k", (count as f64 / 100.0).round() / 10.0),
        _ => format!("{}k", (count as f64 / 1000.0).round()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_takes_in_those_within_reach_and_moves_to_their_middle() {
        let group = |x: f64, count, row| Group { at: Point::new(x, 0.5), count, row };
        let groups = [group(0.25, 1, 0), group(0.5, 1, 1), group(0.375, 3, 2)];
        assert_eq!(joined(&groups, 0.2), [group(0.34375, 4, 0), group(0.5, 1, 1)]);
    }

    #[test]
    fn counts_are_abbreviated() {
        assert_eq!([999, 1000, 1249, 35_500].map(abbreviated), ["999", "1k", "1.2k", "36k"]);
    }
}
