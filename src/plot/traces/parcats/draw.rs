//! Draws parallel categories: the ribbons, and over them a column of boxes for each dimension.

use super::resolve::{Column, Parcats, Ribbon};
use crate::base::color::Color;
use crate::base::geometry::{Affine, BezPath, Point, Rect, Size};
use crate::base::sort::Sort;
use crate::graphics::scene::{Label, Rectangle, Shape, Stroke};
use crate::graphics::text::{Align, LINE_SPACING, TextStyle, Typesetter, escape};
use crate::plot::Plot;
use crate::plot::frame::Frame;
use crate::plot::label_index::Depth;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::subplots::domain::DomainMarks;
use crate::plot::trace::Trace;
use crate::plot::traces::shared::dimensions::{self, LABEL_GAP};

const COLUMN_WIDTH: f64 = 16.0;

/// Between the categories of a column.
const GAP: f64 = 8.0;

/// In a fitted trace the gaps take no more than this share of the height, and in any trace no more than the second.
const FITTED_GAPS_SHARE: f64 = 0.4;
const MOST_GAPS_SHARE: f64 = 0.99;

/// Plotly's room for the labels beside the outer columns. A fitted trace has what they need, up to a share of its width.
const SIDE_ROOM: f64 = 40.0;
const SIDE_SHARE: f64 = 0.2;

/// Between a box and its label or its title.
const LABEL_DISTANCE: f64 = 5.0;

/// Half the height of small letters, in font sizes, by which a label is centred on its box.
const HALF_X_HEIGHT: f64 = 0.27;

const RIBBON_OPACITY: f64 = 0.6;
const RIBBON_OUTLINE: Color = Color::hex(0xd3d3d3);
const HAIRLINE: f64 = 0.2;

/// A trace in its area.
struct Placed<'a> {
    marks: &'a Parcats,
    index: usize,
    /// Each category's, column by column.
    boxes: Vec<Vec<Rect>>,
    /// The height of the total count.
    height: f64,
    /// From one column to the next.
    pitch: f64,
    /// The room for labels before the first column, and after the last.
    sides: [f64; 2],
    is_fitted: bool,
    page: &'a Page<'a>,
}

impl DomainMarks for Parcats {
    fn claim(_: &[&Trace<Self>], _: &Plot, _: &Frame, _: &Typesetter<'_>, _: &mut Claims) {}

    fn draw(traces: &[&Trace<Self>], page: &Page<'_>) {
        for trace in traces {
            let (placed, columns) = (Placed::new(trace, page), &trace.marks.flows.columns);
            if page.depth == Depth::Whole {
                trace.marks.flows.ribbons.iter().for_each(|ribbon| placed.draw_ribbon(ribbon));
            }
            let mut title_font = trace.marks.title_font.clone();
            if placed.is_fitted {
                title_font = dimensions::shrunk(titles(columns), &title_font, placed.title_room(), page.text);
            }
            for (place, column) in columns.iter().enumerate() {
                if page.depth == Depth::Whole {
                    placed.draw_boxes(column, &placed.boxes[place]);
                }
                placed.draw_labels(place);
                placed.draw_title(place, &title_font);
            }
        }
    }
}

fn titles(columns: &[Column]) -> impl Iterator<Item = &str> {
    columns.iter().map(|column| column.title.as_str())
}

fn labels(column: &Column) -> impl Iterator<Item = &str> {
    column.categories.iter().map(|category| category.label.as_str())
}

impl<'a> Placed<'a> {
    fn new(trace: &'a Trace<Parcats>, page: &'a Page<'a>) -> Self {
        let (marks, is_fitted) = (&trace.marks, !page.plot.keeps_oddities);
        let (area, columns) = (dimensions::area(marks.domain, page), &marks.flows.columns);
        let most = columns.iter().map(|column| column.categories.len()).max().unwrap_or(1) as f64;
        // A fitted gap holds the label of even the thinnest category.
        let (gap, share) =
            if is_fitted { (GAP.max(marks.tick_font.size + 0.5), FITTED_GAPS_SHARE) } else { (GAP, MOST_GAPS_SHARE) };
        let (wanted_height, gap) = (gap * (most - 1.0) / share, gap.min(share * area.height() / (most - 1.0)));
        let mut sides = [SIDE_ROOM; 2];
        if is_fitted {
            let (font, text) = (&marks.tick_font, page.text);
            sides = [&columns[0], &columns[columns.len() - 1]].map(|column| {
                let widest = labels(column).map(|label| text.set(label, font).width()).fold(0.0, f64::max);
                let least = dimensions::least_pitch(labels(column), font, text) - LABEL_GAP;
                let room =
                    (widest + 1.0).min(least.max(SIDE_SHARE * area.width())).min(1.5 * SIDE_SHARE * area.width());
                room.ceil() + LABEL_DISTANCE
            });
            let inner = columns.iter().take(columns.len() - 1).skip(1).flat_map(labels);
            let pitch = dimensions::least_pitch(inner, font, text) + LABEL_DISTANCE + COLUMN_WIDTH;
            let pitch = pitch.max(dimensions::least_pitch(titles(columns), &marks.title_font, text));
            let width = sides[0] + sides[1] + COLUMN_WIDTH + pitch * (columns.len() - 1) as f64;
            page.report_lack(marks.domain, Size::new(width, wanted_height) - area.size());
        }
        let pitch = (area.width() - sides[0] - sides[1] - COLUMN_WIDTH) / (columns.len() - 1).max(1) as f64;
        let height = area.height() - gap * (most - 1.0);
        let mut boxes = Vec::new();
        for (place, column) in columns.iter().enumerate() {
            let left = area.x0 + sides[0] + pitch * place as f64;
            // A column with fewer gaps is centred.
            let mut top = area.y0 + (most - column.categories.len() as f64) * gap / 2.0;
            let next = |share: f64| {
                let rect = Rect::new(left, top, left + COLUMN_WIDTH, top + share * height);
                top = rect.y1 + gap;
                rect
            };
            boxes.push(column.categories.iter().map(|category| category.share).map(next).collect());
        }
        Self { marks, index: trace.slot.index, boxes, height, pitch, sides, is_fitted, page }
    }

    fn color(&self, shade: usize) -> Color {
        self.marks.colors.at(shade, &self.page.plot.scales)
    }

    fn draw_ribbon(&self, ribbon: &Ribbon) {
        let mut path = BezPath::new();
        let start = |(boxes, (category, depth)): (&Vec<Rect>, &(usize, f64))| {
            Point::new(boxes[*category].x0, boxes[*category].y0 + depth * self.height)
        };
        let upper = self.boxes.iter().zip(&ribbon.course).map(start);
        let lower = upper.clone().rev().map(|at| at + (COLUMN_WIDTH, ribbon.share * self.height));
        for (edge, across) in [(upper.collect::<Vec<_>>(), COLUMN_WIDTH), (lower.collect(), -COLUMN_WIDTH)] {
            for (place, to) in edge.iter().enumerate() {
                match path.current_position() {
                    None => path.move_to(*to),
                    Some(from) if self.marks.is_curved && place > 0 => {
                        let middle = from.x.midpoint(to.x);
                        path.curve_to(Point::new(middle, from.y), Point::new(middle, to.y), *to);
                    }
                    Some(_) => path.line_to(*to),
                }
                path.line_to(*to + (across, 0.0));
            }
        }
        path.close_path();
        // Plotly's pale outline would glare on dark paper.
        let outline = Some(Stroke::new(RIBBON_OUTLINE, HAIRLINE)).filter(|_| !self.is_fitted);
        self.page.canvas.draw(Shape::new(path).fill(self.color(ribbon.shade).faded(RIBBON_OPACITY)).stroke(outline));
    }

    fn draw_boxes(&self, column: &Column, boxes: &[Rect]) {
        let ink = if self.is_fitted { self.marks.tick_font.color } else { Color::BLACK };
        for (category, rect) in column.categories.iter().zip(boxes).filter(|(category, _)| category.share > 0.0) {
            self.page.canvas.draw(Rectangle::new(*rect).stroke(Stroke::new(ink, 1.0)));
            let mut y0 = rect.y0;
            for (shade, share) in category.bands.iter().filter(|(_, share)| *share > 0.0) {
                let band = Rect { y0, y1: y0 + share * self.height, ..*rect };
                self.page.canvas.draw(Rectangle::new(band).fill(self.color(*shade)).stroke(Stroke::new(ink, HAIRLINE)));
                y0 = band.y1;
            }
        }
    }

    /// They stand before their boxes, but after those of the last column.
    fn draw_labels(&self, place: usize) {
        let (column, font) = (&self.marks.flows.columns[place], &self.marks.tick_font);
        let (boxes, line) = (&self.boxes[place], LINE_SPACING * font.size);
        let (x, align, room) = match place {
            _ if place + 1 == self.boxes.len() => {
                (boxes[0].x1 + LABEL_DISTANCE, Align::Start, self.sides[1] - LABEL_DISTANCE)
            }
            0 => (boxes[0].x0 - LABEL_DISTANCE, Align::End, self.sides[0] - LABEL_DISTANCE),
            _ => (boxes[0].x0 - LABEL_DISTANCE, Align::End, self.pitch - COLUMN_WIDTH - 2.0 * LABEL_DISTANCE),
        };
        let label = |markup: &str, at: usize| {
            let block = self.page.text.set(markup, font);
            let lines_above = if self.is_fitted { block.line_count().saturating_sub(1) as f64 / 2.0 } else { 0.0 };
            let baseline = boxes[at].center().y + HALF_X_HEIGHT * font.size - lines_above * line;
            Label { block, align, transform: Affine::translate((x, baseline)) }
        };
        if !self.is_fitted {
            return labels(column).enumerate().for_each(|(at, markup)| self.page.canvas.draw(label(markup, at)));
        }
        // Of two labels that would overlap, that of the larger category stays.
        let mut order: Vec<usize> = (0..boxes.len()).collect();
        order.sort_with(|a, b| boxes[*b].height().total_cmp(&boxes[*a].height()));
        let (mut taken, mut has_lost) = (Vec::<[f64; 2]>::new(), false);
        for at in order {
            let middle = boxes[at].center().y;
            let next = taken.partition_point(|[_, bottom]| *bottom <= middle);
            let above = next.checked_sub(1).map_or(f64::MIN, |before| taken[before][1]);
            let free = 2.0 * (middle - above).min(taken.get(next).map_or(f64::MAX, |[top, _]| *top) - middle);
            if free < font.size {
                has_lost = true;
                continue;
            }
            let lines = (free.min(boxes[at].height() + GAP + line / 2.0) / line) as usize;
            let markup =
                dimensions::wrapped(&column.categories[at].label, font, room, Some(lines), self.index, self.page);
            let label = label(&markup, at);
            let depth = font.size + label.block.line_count().saturating_sub(1) as f64 * line;
            if depth > free {
                has_lost = true;
                continue;
            }
            taken.insert(next, [middle - depth / 2.0, middle + depth / 2.0]);
            self.page.canvas.draw(label);
        }
        if has_lost {
            dimensions::warn_of_room("the labels of some categories are left out", self.index, self.page);
        }
    }

    fn title_room(&self) -> f64 {
        let share = if self.boxes.len() > 2 { 1.0 } else { 0.5 };
        share * self.pitch - LABEL_GAP
    }

    fn draw_title(&self, place: usize, font: &TextStyle) {
        let (title, first) = (&self.marks.flows.columns[place].title, self.boxes[place][0]);
        let (block, baseline) = if self.is_fitted {
            // Titles stand in one row, clear of the label of a thin first category.
            let top = self.boxes.iter().map(|boxes| boxes[0].y0.min(boxes[0].center().y - self.marks.tick_font.size));
            let title = dimensions::wrapped(title, font, self.title_room(), None, self.index, self.page);
            let block = self.page.text.set(&title, font);
            let further_lines = block.line_count().saturating_sub(1) as f64 * LINE_SPACING * font.size;
            (block, top.fold(f64::MAX, f64::min) - LABEL_GAP - further_lines)
        } else {
            // Plotly sets it as plain text.
            (self.page.text.set(&escape(title), &font.clone().without_tex()), first.y0 - LABEL_DISTANCE)
        };
        let transform = Affine::translate((first.center().x, baseline));
        self.page.canvas.draw(Label { block, align: Align::Middle, transform });
    }
}
