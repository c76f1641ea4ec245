//! Draws a colour bar that has its place.

use std::sync::Arc;

use super::layout::PlacedColorbar;
use super::resolve::{BarLevels, Colorbar};
use crate::base::geometry::{Point, Rect, polyline};
use crate::base::warning::{Warning, WarningKind};
use crate::graphics::scene::{Canvas, Gradient, GradientShape, Paint, Rectangle, Shape};
use crate::plot::page::Page;

pub(crate) fn draw(bar: &Colorbar, placed: &PlacedColorbar, page: &Page<'_>) {
    let (canvas, shift) = (page.canvas, placed.shift);
    canvas.draw(Rectangle::new(placed.rect).fill(bar.background).stroke(bar.border.clone()));
    let colors = placed.colors + shift;
    let to = if bar.horizontal { Point::new(colors.x1, colors.y1) } else { colors.origin() };
    let shape = GradientShape::Linear { from: Point::new(colors.x0, colors.y1), to };
    if !bar.stops.is_empty() {
        let gradient = Gradient { shape, stops: bar.stops.clone() };
        canvas.draw(Rectangle::new(colors).fill(Paint::Gradient(Arc::new(gradient))));
    }
    if let Some(levels) = &bar.levels {
        draw_levels(levels, bar.horizontal, colors, placed, canvas);
    }
    placed.axis_layout(bar, page.plot.size, page.text).draw_ticks_and_labels(&bar.axis, canvas);
    if let Some(title) = &placed.title {
        canvas.draw(title.moved(shift));
    }
    canvas.draw(Rectangle::new(placed.outline + shift).stroke(bar.outline.clone()));
    if !page.plot.size.to_rect().inset(1.0).contains_rect(colors) {
        let message = "the colour bar reaches beyond the picture; move it or enlarge the chart";
        page.warnings.push(Warning::new(WarningKind::Fit, message).with_key(&bar.key));
    }
}

fn draw_levels(levels: &BarLevels, horizontal: bool, colors: Rect, placed: &PlacedColorbar, canvas: &Canvas) {
    for (value, color) in &levels.fills {
        let at = placed.pixel(*value);
        let band = if horizontal {
            Rect { x0: at.min(colors.x1), ..colors }
        } else {
            Rect { y1: at.max(colors.y0), ..colors }
        };
        canvas.draw(Rectangle::new(band).fill(*color));
    }
    for (value, stroke) in &levels.lines {
        let at = placed.pixel(*value) + (stroke.width / 2.0).fract();
        let ends = if horizontal { [(at, colors.y0), (at, colors.y1)] } else { [(colors.x0, at), (colors.x1, at)] };
        canvas.draw(Shape::new(polyline(ends.map(Point::from))).stroke(stroke.clone()));
    }
}
