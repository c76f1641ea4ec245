//! Draws parallel coordinates: the lines, and over them the axes with their labels.

use super::axis::ParallelAxis;
use super::resolve::{Parcoords, Piece};
use crate::base::color::Color;
use crate::base::geometry::{Affine, BezPath, Point, Rect, Size, Vec2, direction, polyline, rotation};
use crate::graphics::scene::{Clip, Join, Label, Rectangle, Shape, Stroke};
use crate::graphics::text::{Align, LINE_SPACING, TextStyle, Typesetter};
use crate::plot::Plot;
use crate::plot::frame::Frame;
use crate::plot::label_index::Depth;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::style::ASCENT;
use crate::plot::subplots::domain::DomainMarks;
use crate::plot::trace::Trace;
use crate::plot::traces::shared::dimensions::{self, LABEL_GAP};

/// Plotly's lines are one pixel of a canvas of twice the density. A fitted trace with few rows has bolder ones.
const LINE_WIDTH: f64 = 0.5;
const BOLD_LINE_WIDTH: f64 = 1.0;
const FEW_ROWS: usize = 300;

/// Between the ends of an axis and the edges of the domain.
const PAD: f64 = 2.0;

/// From the domain to the baseline of a title, and to the numbers at the ends of an axis.
const TITLE_DISTANCE: f64 = 28.0;
const RANGE_DISTANCE: f64 = 10.0;

/// In a fitted trace, a slanted title reaches across no more than this share of the canvas.
const SLANT_SHARE: f64 = 0.3;

/// An axis has a tick for about every so many pixels.
const TICK_SPACING: f64 = 50.0;
const TICK_LENGTH: f64 = 4.0;
const END_LENGTH: f64 = 2.0;
const LABEL_DISTANCE: f64 = 7.0;

/// A tick label's baseline is this many font sizes below its tick.
const LABEL_DROP: f64 = 0.32;

const AXIS_OPACITY: f64 = 0.25;
const FITTED_AXIS_OPACITY: f64 = 0.6;

/// The bar that marks a constraint, on a wider one in the colour of the paper. Each is given by its sides.
const CONSTRAINT_COLOR: Color = Color::hex(0xff00ff);
const CONSTRAINT_SIDES: [f64; 2] = [-3.5, -0.5];
const CONSTRAINT_GROUND: [f64; 2] = [-4.5, 0.5];

/// A trace in its area.
struct Placed<'a> {
    marks: &'a Parcoords,
    index: usize,
    area: Rect,
    /// From one axis to the next.
    pitch: f64,
    is_fitted: bool,
    page: &'a Page<'a>,
}

impl DomainMarks for Parcoords {
    fn claim(_: &[&Trace<Self>], _: &Plot, _: &Frame, _: &Typesetter<'_>, _: &mut Claims) {}

    fn draw(traces: &[&Trace<Self>], page: &Page<'_>) {
        for Trace { slot, marks, .. } in traces {
            let (area, axes) = (dimensions::area(marks.domain, page), &marks.rows.axes);
            let pitch = area.width() / (axes.len() - 1).max(1) as f64;
            let placed = Placed { marks, index: slot.index, area, pitch, is_fitted: !page.plot.keeps_oddities, page };
            if page.depth == Depth::Whole {
                page.canvas.clipped(Clip::Rect(area.inflate(PAD, 0.0)), || placed.draw_lines());
            }
            let mut title_font = marks.title_font.clone();
            if placed.is_fitted {
                placed.report_lack();
                if marks.title_angle == 0.0 {
                    let titles = axes.iter().map(|axis| axis.title.as_str());
                    title_font = dimensions::shrunk(titles, &title_font, pitch - LABEL_GAP, page.text);
                }
            }
            for (place, axis) in axes.iter().enumerate() {
                placed.draw_axis(axis, placed.x(place));
                placed.draw_title(axis, &title_font, placed.x(place));
            }
        }
    }
}

impl Placed<'_> {
    fn x(&self, axis: usize) -> f64 {
        self.area.x0 + self.pitch * axis as f64
    }

    fn y(&self, share: f64) -> f64 {
        /// A value may lie any distance past its axis; by so many lengths its line is upright.
        const FURTHEST: f64 = 1e3;
        self.area.y1 - PAD - share.clamp(-FURTHEST, FURTHEST) * (self.area.height() - 2.0 * PAD)
    }

    fn draw_lines(&self) {
        let Parcoords { rows, colors, unselected, .. } = self.marks;
        let (behind, in_front) = rows.pieces.split_at(rows.unselected);
        // Plotly has the selected rows among the others too, which darkens their thin lines.
        let behind = if self.is_fitted { behind } else { &rows.pieces };
        for line in behind.chunk_by(|a, b| (a.row, a.count) == (b.row, b.count)) {
            self.draw_line(line, piled(*unselected, line[0].count));
        }
        for line in in_front.chunk_by(|a, b| a.row == b.row) {
            // Plotly heeds no colour's alpha here.
            let color = colors.at(line[0].row as usize, &self.page.plot.scales);
            self.draw_line(line, if self.is_fitted { color } else { color.with_alpha(1.0) });
        }
    }

    /// Draws pieces of one row, which are in the order of their axes.
    fn draw_line(&self, pieces: &[Piece], color: Color) {
        let (rows, mut path, mut end) = (&self.marks.rows, BezPath::new(), None);
        for &Piece { axis, row, .. } in pieces {
            let point = |axis: usize| Point::new(self.x(axis), self.y(rows.shares[axis][row as usize]));
            if end.replace(axis + 1) != Some(axis) {
                path.move_to(point(axis));
            }
            path.line_to(point(axis + 1));
        }
        let width = if self.is_fitted && rows.count <= FEW_ROWS { BOLD_LINE_WIDTH } else { LINE_WIDTH };
        let pen = Stroke { join: Join::Miter { limit: 1.0 }, keeps_ink: true, ..Stroke::new(color, width) };
        self.page.canvas.draw(Shape::new(path).stroke(pen));
    }

    /// The heights and the texts of an axis's ticks.
    fn ticks(&self, axis: &ParallelAxis) -> Vec<(f64, String)> {
        let y = |value| self.y(axis.share(value));
        let Some(listed) = &axis.listed else {
            let count = (self.area.height() / TICK_SPACING).max(if self.is_fitted { 2.0 } else { 0.0 });
            return axis.round_values(count).into_iter().map(|value| (y(value), axis.number(value))).collect();
        };
        let ticks = listed.iter().map(|(value, text)| (y(*value), text.clone()));
        let shown = if self.is_fitted { self.area } else { self.page.plot.size.to_rect() };
        ticks.filter(|(y, _)| (shown.y0..=shown.y1).contains(y)).collect()
    }

    fn report_lack(&self) {
        let (Parcoords { rows, title_font, tick_font, range_font, title_angle, .. }, text) =
            (self.marks, self.page.text);
        let titles = rows.axes.iter().map(|axis| axis.title.as_str());
        let mut pitch = match *title_angle == 0.0 {
            true => dimensions::least_pitch(titles, title_font, text),
            false => 2.0 * LINE_SPACING * title_font.size,
        };
        let mut height = 0.0_f64;
        for (place, axis) in rows.axes.iter().enumerate() {
            let ticks = self.ticks(axis);
            if place > 0 {
                let labels = ticks.iter().map(|(_, label)| label.as_str());
                pitch = pitch.max(dimensions::least_pitch(labels, tick_font, text) + LABEL_DISTANCE);
            }
            if axis.listed.is_some() {
                height = height.max(ticks.len() as f64 * LINE_SPACING * tick_font.size);
            } else {
                let ends = axis.range.map(|end| text.set(&axis.number(end), range_font).width());
                pitch = pitch.max(ends[0].max(ends[1]) + LABEL_GAP);
            }
        }
        let wanted = Size::new(pitch * (rows.axes.len() - 1) as f64, height);
        self.page.report_lack(self.marks.domain, wanted - self.area.size());
    }

    fn label(&self, markup: &str, font: &TextStyle, align: Align, x: f64, baseline: f64) -> Label {
        Label { block: self.page.text.set(markup, font), align, transform: Affine::translate((x, baseline)) }
    }

    fn draw_axis(&self, axis: &ParallelAxis, x: f64) {
        let (Parcoords { tick_font, range_font, .. }, canvas, area) = (self.marks, self.page.canvas, self.area);
        let ticks = self.ticks(axis);
        // Plotly's black would vanish on dark paper.
        let ink = match self.is_fitted {
            true => tick_font.color.faded(FITTED_AXIS_OPACITY),
            false => Color::BLACK.faded(AXIS_OPACITY),
        };
        // Its line runs only from the first listed tick to the last.
        let ends = match (ticks.first().zip(ticks.last()), &axis.listed) {
            (Some((first, last)), Some(_)) if !self.is_fitted => [first.0, last.0],
            _ => [self.y(0.0), self.y(1.0)],
        };
        let corners = [(x - END_LENGTH, ends[0]), (x, ends[0]), (x, ends[1]), (x - END_LENGTH, ends[1])];
        let mut path = polyline(corners.map(Point::from));
        path.extend(ticks.iter().flat_map(|(y, _)| polyline([Point::new(x, *y), Point::new(x - TICK_LENGTH, *y)])));
        canvas.draw(Shape { crisp: true, ..Shape::new(path).stroke(Stroke::new(ink, 1.0)) });
        self.draw_tick_labels(&ticks, axis.listed.is_some(), x);

        if axis.listed.is_none() {
            let baselines = [area.y1 + RANGE_DISTANCE + ASCENT * range_font.size, area.y0 - RANGE_DISTANCE];
            for (end, baseline) in axis.range.into_iter().zip(baselines) {
                canvas.draw(self.label(&axis.number(end), range_font, Align::Middle, x, baseline));
            }
        }
        for (color, [left, right]) in
            [(self.page.plot.paper_color, CONSTRAINT_GROUND), (CONSTRAINT_COLOR, CONSTRAINT_SIDES)]
        {
            for span in &axis.constraints {
                let [from, to] = span.map(|end| self.y(axis.share(end)).max(area.y0).min(area.y1));
                canvas.draw(Rectangle::new(Rect::new(x + left, from, x + right, to)).fill(color).crisp());
            }
        }
    }

    /// Fit wraps those that would reach the axis before, and leaves out those that would lie on another.
    fn draw_tick_labels(&self, ticks: &[(f64, String)], are_listed: bool, x: f64) {
        /// In a fitted trace, the labels of the first axis may take this share of the canvas.
        const FIRST_SHARE: f64 = 0.2;
        let (font, mut taken, mut lost) = (&self.marks.tick_font, None::<Rect>, 0);
        let room =
            if x > self.area.x0 { self.pitch - LABEL_DISTANCE - PAD } else { FIRST_SHARE * self.page.plot.size.width };
        for (y, text) in ticks {
            let mut label = self.label(text, font, Align::End, x - LABEL_DISTANCE, y + LABEL_DROP * font.size);
            if self.is_fitted {
                if are_listed {
                    let text = dimensions::wrapped(text, font, room, None, self.index, self.page);
                    label.block = self.page.text.set(&text, font);
                    // Its lines are centred on the tick, but keep between the ends of the axis.
                    let depth = further_lines(&label, font);
                    let rise = (depth / 2.0).max(depth - (self.area.y1 - y)).min(y - self.area.y0);
                    label = label.moved(Vec2::new(0.0, -rise));
                }
                let bounds = label.bounds().inflate(0.0, -0.15 * font.size);
                if taken.is_some_and(|taken| taken.overlaps(bounds)) || (!are_listed && bounds.width() > room) {
                    lost += usize::from(are_listed);
                    continue;
                }
                taken = Some(bounds);
            }
            self.page.canvas.draw(label);
        }
        if lost > 0 {
            dimensions::warn_of_room("some tick labels are left out", self.index, self.page);
        }
    }

    fn draw_title(&self, axis: &ParallelAxis, font: &TextStyle, x: f64) {
        let Parcoords { title_angle, titles_below, range_font, .. } = self.marks;
        let along = direction(title_angle.to_radians());
        // A slanted title starts or ends at its axis, whichever keeps it off the lines.
        let align = match (2.0 * along.y.abs() > along.x.abs(), (along.y < 0.0) != *titles_below) {
            (false, _) => Align::Middle,
            (true, true) => Align::Start,
            (true, false) => Align::End,
        };
        let mut title = axis.title.clone();
        let mut distance = TITLE_DISTANCE;
        if self.is_fitted {
            let size = self.page.plot.size;
            let share = if self.marks.rows.axes.len() > 2 { 1.0 } else { 0.5 };
            let (room, lines) = match align {
                Align::Middle => (share * self.pitch - LABEL_GAP, None),
                _ => (SLANT_SHARE * (size.height / along.y.abs()).min(size.width / along.x.abs()), Some(1)),
            };
            title = dimensions::wrapped(&title, font, room, lines, self.index, self.page);
            let rise = if *titles_below { font.size } else { 0.4 * font.size };
            distance = distance.max(RANGE_DISTANCE + range_font.size + rise + PAD);
        }
        let baseline = if *titles_below { self.area.y1 + distance } else { self.area.y0 - distance };
        let mut label = self.label(&title, font, align, x, baseline);
        label.transform *= rotation(*title_angle);
        // Plotly lets further lines run down into the numbers.
        if self.is_fitted && !titles_below {
            label = label.moved(Vec2::new(0.0, -further_lines(&label, font)));
        }
        self.page.canvas.draw(label);
    }
}

/// From its first baseline to its last.
fn further_lines(label: &Label, font: &TextStyle) -> f64 {
    label.block.line_count().saturating_sub(1) as f64 * LINE_SPACING * font.size
}

/// The colour of `count` translucent lines that coincide. In Plotly their opacities add up, faster than their colour does.
fn piled(color: Color, count: u32) -> Color {
    let opacity = (color.alpha() * f64::from(count)).min(1.0);
    let covered = 1.0 - libm::pow(1.0 - color.alpha(), f64::from(count));
    if opacity > 0.0 { Color::BLACK.mix(color.with_alpha(1.0), covered / opacity).with_alpha(opacity) } else { color }
}
