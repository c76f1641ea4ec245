//! Draws a colour bar that has its place.

use std::sync::Arc;

use super::layout::PlacedColorbar;
use super::resolve::Colorbar;
use crate::base::geometry::Point;
use crate::base::warning::{Warning, WarningKind};
use crate::graphics::scene::{Gradient, GradientShape, Paint, Rectangle};
use crate::plot::page::Page;

pub(crate) fn draw(bar: &Colorbar, placed: &PlacedColorbar, page: &Page<'_>) {
    let (canvas, shift) = (page.canvas, placed.shift);
    canvas.draw(Rectangle::new(placed.rect).fill(bar.background).stroke(bar.border.clone()));
    let colors = placed.colors + shift;
    let to = if bar.horizontal { Point::new(colors.x1, colors.y1) } else { colors.origin() };
    let shape = GradientShape::Linear { from: Point::new(colors.x0, colors.y1), to };
    canvas.draw(Rectangle::new(colors).fill(Paint::Gradient(Arc::new(Gradient { shape, stops: bar.stops.clone() }))));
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
