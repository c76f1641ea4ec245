//! Sets a legend's entries in one column, in rows, or in a row of columns. It knows only their sizes.

use super::GAP;
use crate::base::geometry::{Point, Size};
use crate::plot::components::legend::resolve::Legend;

/// The room that an entry takes.
pub(super) struct Cell {
    pub name_width: f64,
    /// In a horizontal legend: the width of the name in pixels, or of the whole entry as a share of the room.
    pub asked_width: Option<f64>,
    pub height: f64,
}

/// From an entry's left end to its name.
pub(super) fn name_offset(legend: &Legend) -> f64 {
    legend.indentation + legend.swatch_width + 2.0 * GAP
}

/// The middle of each entry's left end, and the size of the legend without its title. Rows wrap at `room`.
pub(super) fn arrange(legend: &Legend, cells: &[Cell], room: f64) -> (Vec<Point>, Size) {
    let mut flow = Flow { legend, room, border: legend.border.width, middles: Vec::with_capacity(cells.len()) };
    let mut rest = cells;
    let groups = legend.groups.iter().filter_map(|group| rest.split_off(..group.len()));
    let size = match (legend.horizontal, legend.grouped) {
        (false, _) => flow.column(groups),
        (true, true) => flow.columns(groups),
        (true, false) => flow.rows(cells),
    };
    (flow.middles, Size::new(size.width, size.height + 2.0 * (flow.border + GAP)))
}

/// Each way of setting returns the legend's width, and the height of its entries.
struct Flow<'a> {
    legend: &'a Legend,
    room: f64,
    border: f64,
    middles: Vec<Point>,
}

impl Flow<'_> {
    fn width(&self, cell: &Cell) -> f64 {
        match cell.asked_width {
            Some(share) if self.legend.widths_are_shares => share * self.room,
            asked => name_offset(self.legend) + asked.unwrap_or(cell.name_width),
        }
    }

    /// Sets entries one below the other, and returns their height.
    fn stack(&mut self, cells: &[Cell], x: f64, top: f64) -> f64 {
        cells.iter().fold(0.0, |above, cell| {
            self.middles.push(Point::new(x, self.border + GAP + top + above + cell.height / 2.0));
            above + cell.height
        })
    }

    fn column<'a>(&mut self, groups: impl Iterator<Item = &'a [Cell]>) -> Size {
        let (mut widest, mut top) = (0.0, 0.0);
        for group in groups {
            top += self.stack(group, self.border, top) + self.legend.group_gap;
            widest = group.iter().map(|cell| cell.name_width).fold(widest, f64::max);
        }
        Size::new(name_offset(self.legend) + widest + GAP + 2.0 * self.border, top - self.legend.group_gap)
    }

    fn columns<'a>(&mut self, groups: impl Iterator<Item = &'a [Cell]>) -> Size {
        let (mut next, mut size) = (Point::ZERO, Size::ZERO);
        for group in groups {
            let width = group.iter().map(|cell| self.width(cell)).fold(0.0, f64::max) + GAP;
            if next.x > 0.0 && next.x + width + self.border > self.room {
                next = Point::new(0.0, size.height + self.legend.group_gap);
            }
            let height = self.stack(group, next.x, next.y);
            next.x += width;
            size = size.max(Size::new(next.x + self.border, next.y + height));
        }
        size
    }

    /// Entries that fit in one row keep their own widths. Otherwise all are as wide as the widest, and form a grid.
    fn rows(&mut self, cells: &[Cell]) -> Size {
        let total: f64 = cells.iter().map(|cell| self.width(cell) + GAP).sum();
        let fit_in_one = total - GAP + 2.0 * self.border < self.room;
        let widest = cells.iter().map(|cell| self.width(cell)).fold(0.0, f64::max);
        let gap = if self.legend.widths_are_shares { 0.0 } else { GAP };
        let (mut next, mut size) = (Point::ZERO, Size::ZERO);
        for cell in cells {
            let own = self.width(cell);
            let step = gap + if fit_in_one { own } else { widest };
            if next.x + step + self.border - GAP >= self.room {
                next = Point::new(0.0, size.height);
            }
            self.stack(std::slice::from_ref(cell), self.border + next.x, next.y);
            let end = next.x + if fit_in_one { step } else { own + GAP };
            size = size.max(Size::new(end + 2.0 * self.border, next.y + cell.height));
            next.x += step;
        }
        size
    }
}
