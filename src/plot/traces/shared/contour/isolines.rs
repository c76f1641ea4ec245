//! Isolines by marching squares, and the regions that they bound. One pass sorts the cells by the levels that cross
//! them, so the cost is the cells plus the crossings, however many levels there are.
//!
//! Directions are as on a chart whose rows count upwards. A value that equals a level counts as below it.

#[cfg(test)]
mod tests;

use std::ops::Range;

use crate::base::cancel;
use crate::base::geometry::Point;
use crate::base::sort::Sort;
use crate::plot::traces::heatmap::resolve::Matrix;

/// Points that are closer than this, in cells, are one.
const SAME_PLACE: f64 = 1e-4;

/// At full smoothing, Plotly merges points that are closer than this share of their line's mean step. A curve would
/// swerve at them.
const CROWDED: f64 = 0.2;

/// A cell's corners, anticlockwise from its first. Side `n` runs from corner `n` to the next.
const CORNERS: [(usize, usize); 4] = [(0, 0), (1, 0), (1, 1), (0, 1)];

/// The lines of one value.
#[derive(Debug)]
pub(crate) struct Level {
    pub value: f64,
    /// The open ones come first.
    pub lines: Vec<Isoline>,
    /// Whether the whole border of the grid lies above the value. No line is open then.
    pub covers_border: bool,
}

/// It has the higher values on its right.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Isoline {
    /// At least two. A closed line doesn't repeat its first.
    pub points: Vec<Point>,
    /// An open line starts and ends on the border.
    pub is_closed: bool,
    /// The steps of the border that an open line starts and ends on.
    ends: [usize; 2],
}

/// A part of the outline of the region above a level.
#[derive(Debug, PartialEq)]
pub(crate) enum Stretch {
    /// A closed line, by its place among the level's.
    Ring(usize),
    /// Open lines, each with the way along the border to the start of the next, or back to the first.
    Chain(Vec<(usize, Vec<Point>)>),
}

/// For each value of a matrix, how many of some levels it lies above.
pub(crate) struct Ranks<'a> {
    values: &'a Matrix,
    levels: &'a [f64],
    ranks: Vec<u16>,
}

/// `values` must have no gaps, and `levels` must not fall. Smoothing only merges crowded points here.
pub(crate) fn trace(values: &Matrix, levels: &[f64], smoothing: f64) -> Vec<Level> {
    Ranks::new(values, levels).trace(smoothing)
}

impl<'a> Ranks<'a> {
    pub(crate) fn new(values: &'a Matrix, levels: &'a [f64]) -> Self {
        let levels = &levels[..levels.len().min(u16::MAX.into())];
        let mut rank = 0;
        let rank_of = |value: &f64| {
            // Most values have their neighbour's rank.
            let is_same = (rank == 0 || levels[rank - 1] < *value) && levels.get(rank).is_none_or(|next| value <= next);
            if !is_same {
                rank = levels.partition_point(|level| level < value);
            }
            rank as u16
        };
        Self { values, levels, ranks: values.cells.iter().map(rank_of).collect() }
    }

    /// How often a level crosses a cell, which is about the count of points in all lines.
    pub(crate) fn crossings(&self) -> usize {
        let mut count = 0_usize;
        self.crossed_cells(&mut |_, levels| count = count.saturating_add(levels.len()));
        count
    }

    pub(crate) fn trace(&self, smoothing: f64) -> Vec<Level> {
        let mut crossed = vec![Vec::new(); self.levels.len()];
        self.crossed_cells(&mut |cell, levels| crossed[levels].iter_mut().for_each(|cells| cells.push(cell as u32)));
        let (least, most) = self.border_extent();
        let mut march = March { grid: self, level: 0, entered: vec![0; self.ranks.len()], smoothing };
        let mut levels = Vec::with_capacity(crossed.len());
        for (level, cells) in crossed.into_iter().enumerate() {
            march.level = level;
            let (value, lines) = (self.levels[level], march.lines(&cells));
            // Where no line leaves the border, only values that all but equal the level can be on its other side.
            let covers_border = lines.iter().all(|line| line.is_closed) && most - value > value - least;
            levels.push(Level { value, lines, covers_border });
        }
        levels
    }

    /// Row by row. A cell is named by the index of its first corner.
    fn crossed_cells(&self, visit: &mut dyn FnMut(usize, Range<usize>)) {
        let rows = self.ranks.chunks(self.values.width);
        for (row, (lower, upper)) in rows.clone().zip(rows.skip(1)).enumerate() {
            cancel::check();
            for (column, (lower, upper)) in lower.windows(2).zip(upper.windows(2)).enumerate() {
                let least = lower[0].min(lower[1]).min(upper[0].min(upper[1]));
                let most = lower[0].max(lower[1]).max(upper[0].max(upper[1]));
                if least < most {
                    visit(row * self.values.width + column, least.into()..most.into());
                }
            }
        }
    }

    fn border_extent(&self) -> (f64, f64) {
        let (Matrix { width, cells }, mut extent) = (self.values, (f64::INFINITY, f64::NEG_INFINITY));
        let sides = cells.chunks(*width).flat_map(|row| [&row[0], &row[width - 1]]);
        for value in cells[..*width].iter().chain(&cells[cells.len() - width..]).chain(sides) {
            extent = (extent.0.min(*value), extent.1.max(*value));
        }
        extent
    }
}

/// Follows the lines of one level after another.
struct March<'a> {
    grid: &'a Ranks<'a>,
    level: usize,
    /// For each cell, a bit for each side by which a line of this level has come in.
    entered: Vec<u8>,
    smoothing: f64,
}

/// A side of a cell.
#[derive(Clone, Copy)]
struct Gate {
    column: usize,
    row: usize,
    side: usize,
}

impl March<'_> {
    /// Lines come in the order of the cells that they start in, which decides where dashes and labels fall.
    fn lines(&mut self, cells: &[u32]) -> Vec<Isoline> {
        let (width, mut lines) = (self.grid.values.width, Vec::new());
        for from_border in [true, false] {
            for &cell in cells {
                let cell = cell as usize;
                for side in [0, 2, 3, 1] {
                    let gate = Gate { column: cell % width, row: cell / width, side };
                    if (!from_border || self.border_step(gate).is_some())
                        && self.entered[cell] & (1 << side) == 0
                        && !self.is_above(gate, side)
                        && self.is_above(gate, side + 1)
                    {
                        lines.extend(self.follow(gate));
                    }
                }
            }
        }
        cells.iter().for_each(|cell| self.entered[*cell as usize] = 0);
        join_at_border(lines)
    }

    fn corner(&self, gate: Gate, corner: usize) -> usize {
        let (right, up) = CORNERS[corner % 4];
        (gate.row + up) * self.grid.values.width + gate.column + right
    }

    fn is_above(&self, gate: Gate, corner: usize) -> bool {
        usize::from(self.grid.ranks[self.corner(gate, corner)]) > self.level
    }

    /// Its place among the sides on the border, clockwise from the grid's first corner.
    fn border_step(&self, Gate { column, row, side }: Gate) -> Option<usize> {
        let (across, up) = (self.grid.values.width - 1, self.grid.values.height() - 1);
        match side {
            3 if column == 0 => Some(row),
            2 if row + 1 == up => Some(up + column),
            1 if column + 1 == across => Some(2 * up + across - 1 - row),
            0 if row == 0 => Some(2 * (up + across) - 1 - column),
            _ => None,
        }
    }

    fn crossing(&self, gate: Gate) -> Point {
        let [from, to] = [[0, 1], [1, 2], [3, 2], [0, 3]][gate.side];
        // Halves, since the difference of two large values may overflow.
        let [low, high] = [from, to].map(|corner| self.grid.values.cells[self.corner(gate, corner)] / 2.0);
        let share = (self.grid.levels[self.level] / 2.0 - low) / (high - low);
        let share = if share.is_nan() { 0.5 } else { share.clamp(0.0, 1.0) };
        let (column, row) = ((gate.column + CORNERS[from].0) as f64, (gate.row + CORNERS[from].1) as f64);
        if gate.side.is_multiple_of(2) { Point::new(column + share, row) } else { Point::new(column, row + share) }
    }

    /// The side by which a line leaves the cell that it has entered.
    fn exit(&self, entry: Gate) -> Gate {
        let turns = match (self.is_above(entry, entry.side + 2), self.is_above(entry, entry.side + 3)) {
            (false, false) => 1,
            (true, false) => 2,
            (true, true) => 3,
            // In a saddle, the mean of the corners says whether the two high ones are joined.
            (false, true) => {
                let sum: f64 = [0, 1, 3, 2].iter().map(|at| self.grid.values.cells[self.corner(entry, *at)]).sum();
                if self.grid.levels[self.level] > sum / 4.0 { 1 } else { 3 }
            }
        };
        Gate { side: (entry.side + turns) % 4, ..entry }
    }

    /// `None` for a line of no length.
    fn follow(&mut self, start: Gate) -> Option<Isoline> {
        cancel::check();
        let (mut entry, mut points) = (start, vec![self.crossing(start)]);
        let mut ends = [self.border_step(start).unwrap_or(0); 2];
        loop {
            let cell = self.corner(entry, 0);
            if self.entered[cell] & (1 << entry.side) != 0 {
                break;
            }
            self.entered[cell] |= 1 << entry.side;
            let exit @ Gate { column, row, side } = self.exit(entry);
            let point = self.crossing(exit);
            if !is_same(point, points[points.len() - 1]) {
                points.push(point);
            }
            if let Some(step) = self.border_step(exit) {
                ends[1] = step;
                break;
            }
            entry = match side {
                0 => Gate { column, row: row - 1, side: 2 },
                1 => Gate { column: column + 1, row, side: 3 },
                2 => Gate { column, row: row + 1, side: 0 },
                _ => Gate { column: column - 1, row, side: 1 },
            };
        }
        let is_closed = is_same(points[0], points[points.len() - 1]);
        let mut points = merge_crowded(points, is_closed, CROWDED * self.smoothing);
        points.truncate(points.len() - usize::from(is_closed));
        (points.len() > 1).then_some(Isoline { points, is_closed, ends })
    }
}

fn is_same(one: Point, other: Point) -> bool {
    (one.x - other.x).abs() < SAME_PLACE && (one.y - other.y).abs() < SAME_PLACE
}

/// Each run of points that is shorter than `share` of the mean step gives way to its median, or to the line's end if it
/// has that. Runs are counted from the end.
fn merge_crowded(mut points: Vec<Point>, is_closed: bool, share: f64) -> Vec<Point> {
    let steps: Vec<f64> = points.windows(2).map(|pair| (pair[1] - pair[0]).hypot2().sqrt()).collect();
    let least = share * steps.iter().sum::<f64>() / steps.len() as f64;
    let (mut first, mut end, mut kept) = (0, steps.len(), Vec::with_capacity(points.len()));
    while end > first {
        let (mut start, mut run) = (end, 0.0);
        while start > first && run + steps[start - 1] < least {
            start -= 1;
            run += steps[start];
        }
        if start == end {
            kept.push(points[end]);
            end -= 1;
            continue;
        }
        if kept.is_empty() {
            points[start] = points[end];
            while is_closed && first + 1 < start && run + steps[first] < least {
                run += steps[first];
                first += 1;
            }
        } else if is_closed || start > 0 {
            points[start] = points[(start + end) / 2].midpoint(points[(start + end).div_ceil(2)]);
        }
        end = start;
    }
    kept.push(points[first]);
    kept.reverse();
    kept
}

/// Lines that only touch the border, where a value equals the level, become one.
fn join_at_border(lines: Vec<Isoline>) -> Vec<Isoline> {
    let (open, rings): (Vec<_>, Vec<_>) = lines.into_iter().partition(|line| !line.is_closed);
    let starts = starts(&open);
    let successor = |line: &Isoline| {
        let after = starts.partition_point(|(step, _)| *step < line.ends[1]);
        let neighbors = [after + starts.len() - 1, after].map(|at| starts[at % starts.len()].1);
        neighbors.into_iter().find(|other| is_same(open[*other].points[0], line.points[line.points.len() - 1]))
    };
    let next: Vec<_> = open.iter().map(successor).collect();
    let mut follows = vec![false; open.len()];
    next.iter().flatten().for_each(|line| follows[*line] = true);
    let mut waiting: Vec<_> = open.into_iter().map(Some).collect();
    let mut joined = Vec::with_capacity(waiting.len());
    // What is left once the chains with a first line are done goes round in circles.
    for is_closed in [false, true] {
        for head in (0..waiting.len()).filter(|line| follows[*line] == is_closed) {
            let Some(mut line) = waiting[head].take() else { continue };
            let (mut last, mut earliest) = (head, head);
            while let Some((index, more)) = next[last].and_then(|index| Some((index, waiting[index].take()?))) {
                line.points.extend(&more.points[1..]);
                (line.ends[1], last, earliest) = (more.ends[1], index, earliest.min(index));
            }
            if is_closed && line.points.len() > 2 {
                line.points.pop();
            }
            joined.push((earliest, Isoline { is_closed, ..line }));
        }
    }
    joined.sort_with_key(|(earliest, line)| (line.is_closed, *earliest));
    joined.into_iter().map(|(_, line)| line).chain(rings).collect()
}

/// The border's step at which each open line starts, and the line's place, in clockwise order.
fn starts(lines: &[Isoline]) -> Vec<(usize, usize)> {
    let open = lines.iter().enumerate().filter(|(_, line)| !line.is_closed);
    let mut starts: Vec<_> = open.map(|(index, line)| (line.ends[0], index)).collect();
    starts.sort_unstable();
    starts
}

/// The corners of a grid whose last column and row are `last`, clockwise.
pub(crate) fn corners(last: Point) -> [Point; 4] {
    [Point::ZERO, Point::new(0.0, last.y), last, Point::new(last.x, 0.0)]
}

impl Isoline {
    /// With the higher values on its left.
    pub(crate) fn reversed(&self) -> Self {
        Self { points: self.points.iter().rev().copied().collect(), ends: [self.ends[1], self.ends[0]], ..*self }
    }
}

impl Level {
    /// The outline of the region above it, but for the border that it may cover. It winds as the [`corners`] do.
    pub(crate) fn outline(&self, last: Point) -> Vec<Stretch> {
        let (across, up, starts) = (last.x as usize, last.y as usize, starts(&self.lines));
        let (round, corners) = (2 * (across + up), corners(last));
        // The step that follows each corner, twice round.
        let turns = [0, up, up + across, 2 * up + across];
        let turns = || turns.into_iter().chain(turns.map(|step| step + round)).zip(corners.into_iter().cycle());
        let (mut is_done, mut outline) = (vec![false; self.lines.len()], Vec::new());
        for (first, line) in self.lines.iter().enumerate() {
            if line.is_closed {
                outline.push(Stretch::Ring(first));
                continue;
            }
            let (mut index, mut chain) = (first, Vec::new());
            while !std::mem::replace(&mut is_done[index], true) {
                let from = self.lines[index].ends[1];
                let (to, next) = starts[starts.partition_point(|(step, _)| *step < from) % starts.len()];
                let passed = from + 1..=if to < from { to + round } else { to };
                let way = turns().filter(|(step, _)| passed.contains(step)).map(|(_, corner)| corner);
                chain.push((index, way.chain([self.lines[next].points[0]]).collect()));
                index = next;
            }
            outline.extend((!chain.is_empty()).then_some(Stretch::Chain(chain)));
        }
        outline
    }
}
