//! Places controls on the paper, claims room for them, and makes their items.

mod menu;
mod selector;
mod slider;

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use super::resolve::{Base, Controls};
use crate::base::color::Color;
use crate::base::geometry::{Affine, BezPath, Insets, Point, Rect, Size, Vec2, append_arc, round_half_up};
use crate::graphics::scene::{Item, Label, Rectangle, Shape};
use crate::graphics::text::{Align, LINE_SPACING, TextBlock, Typesetter};
use crate::plot::margin::{Claim, Claims};

/// No button is narrower.
const LEAST_BUTTON_WIDTH: f64 = 30.0;

/// A button's text has its baseline this far below the middle, whatever its size.
const BASELINE_DROP: f64 = 3.0;

#[derive(Debug, Default)]
pub(crate) struct PlacedControls {
    /// Range selectors and sliders, which lie under annotations.
    pub below: Vec<Item>,
    /// Menus, which lie over everything.
    pub above: Vec<Item>,
}

struct Placer<'a> {
    paper: Rect,
    text: &'a Typesetter<'a>,
    claims: &'a mut Claims,
    items: Vec<Item>,
}

pub(crate) fn place(controls: &Controls, paper: Rect, text: &Typesetter<'_>, claims: &mut Claims) -> PlacedControls {
    let mut placer = Placer { paper, text, claims, items: Vec::new() };
    for control in &controls.selectors {
        selector::place(control, &mut placer);
    }
    for control in &controls.sliders {
        slider::place(control, &mut placer);
    }
    let below = std::mem::take(&mut placer.items);
    for control in &controls.menus {
        menu::place(control, &mut placer);
    }
    PlacedControls { below, above: placer.items }
}

/// The claim of a control of `size`, pad included.
fn claim(base: &Base, size: Size) -> Claim {
    let [x, y] = base.anchors;
    let (left, down) = (x.share * size.width, y.share * size.height);
    Claim::at(Point::new(x.at, y.at), Insets::new(left, size.height - down, size.width - left, down))
}

fn lines_height(block: &TextBlock, base: &Base) -> f64 {
    block.line_count().max(1) as f64 * LINE_SPACING * base.font.size
}

impl Placer<'_> {
    /// The top left corner inside the pad of a control of `size`, pad included.
    fn corner(&self, base: &Base, size: Size) -> Point {
        let ([x, y], paper) = (base.anchors, self.paper);
        let left = paper.x0 + x.at * paper.width() - x.share * size.width;
        let top = paper.y0 + (1.0 - y.at) * paper.height() - (1.0 - y.share) * size.height;
        Point::new(round_half_up(left) + base.pad.x0, round_half_up(top) + base.pad.y0)
    }

    fn label(&mut self, block: Arc<TextBlock>, align: Align, at: Point) {
        self.items.push(Label { block, align, transform: Affine::translate(at.to_vec2()) }.into());
    }

    /// A label whose lines are centred on the height of `rect`.
    fn label_within(&mut self, block: Arc<TextBlock>, align: Align, x: f64, rect: Rect, base: &Base) {
        let further_lines = lines_height(&block, base) - LINE_SPACING * base.font.size;
        self.label(block, align, Point::new(x, rect.center().y - further_lines / 2.0 + BASELINE_DROP));
    }

    /// A box with round corners, whose edges lie on whole pixels.
    fn rounded_box(&mut self, rect: Rect, radius: f64, fill: Color, base: &Base) {
        let shape = Shape { crisp: true, ..Shape::new(rounded(rect, radius)) };
        self.items.push(shape.fill(fill).stroke(base.border.clone()).into());
    }

    fn bar(&mut self, rect: Rect, fill: Color) {
        self.items.push(Rectangle::new(rect).fill(fill).crisp().into());
    }
}

fn rounded(rect: Rect, radius: f64) -> BezPath {
    let radius = radius.min(rect.abs().size().min_side() / 2.0);
    let (Rect { x0, y0, x1, y1 }, mut path) = (rect.abs().inset(-radius), BezPath::new());
    path.move_to((x1, y0 - radius));
    let corners = [((x1, y0), (0.0, -1.0)), ((x1, y1), (1.0, 0.0)), ((x0, y1), (0.0, 1.0)), ((x0, y0), (-1.0, 0.0))];
    for (turn, (center, outward)) in corners.into_iter().enumerate() {
        path.line_to(Point::from(center) + radius * Vec2::from(outward));
        append_arc(&mut path, center.into(), Vec2::new(radius, radius), (turn as f64 - 1.0) * FRAC_PI_2, FRAC_PI_2);
    }
    path.close_path();
    path
}
