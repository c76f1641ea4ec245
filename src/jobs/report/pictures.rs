//! The small scenes that a report draws itself: its logo, its images and the sparklines beside real text.

use super::block::Image;
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::geometry::{BezPath, Point, Size, circle};
use crate::base::uri;
use crate::base::warning::{Warning, WarningKind, Warnings};
use crate::figure::Logo;
use crate::graphics::image::{Artwork, PixelBudget};
use crate::graphics::scene::{Canvas, Clip, Join, Scene, Shape, Stroke};
use crate::render::Renderer;

/// A logo is at least this high in a report, whose title is larger than a chart's, and at most this wide.
const LOGO_HEIGHT: f64 = 32.0;
const LOGO_WIDTH: f64 = 180.0;

/// One that can't be read is left out, with a warning.
pub(super) fn logo(logo: &Logo, renderer: &Renderer, warnings: &Warnings) -> Option<Scene> {
    let fit = |own: Size| own * (logo.height.max(LOGO_HEIGHT) / own.height).min(LOGO_WIDTH / own.width);
    match uri::data(&logo.source)?.and_then(|bytes| artwork(&bytes, fit, "theme", renderer, warnings)) {
        Ok(scene) => Some(scene),
        Err(error) => {
            let message = format!("the logo is left out: {}", error.message());
            warnings.push(Warning::new(WarningKind::Invalid, message).with_key("theme"));
            None
        }
    }
}

/// In its own width, or the one that it is given, as far as `room` allows.
pub(super) fn image(image: &Image, room: Size, renderer: &Renderer, warnings: &Warnings) -> Result<Scene> {
    let fit =
        |own: Size| own * (image.width.unwrap_or(own.width).min(room.width) / own.width).min(room.height / own.height);
    artwork(&image.bytes, fit, &image.name, renderer, warnings).map_err(|error| error.below(&image.name))
}

fn artwork(
    bytes: &[u8],
    fit: impl Fn(Size) -> Size,
    name: &str,
    renderer: &Renderer,
    warnings: &Warnings,
) -> Result<Scene> {
    let budget = PixelBudget::default();
    let artwork = Artwork::read(bytes, renderer.typesetter(warnings).fonts(), &budget)?;
    let size = fit(artwork.size());
    if !size.is_finite() {
        return Err(Error::invalid("the image has no size"));
    }
    let size = Size::new(size.width.round().max(1.0), size.height.round().max(1.0));
    let (canvas, rect, mut drawn) = (Canvas::new(size), size.to_rect(), Ok(()));
    canvas.clipped(Clip::Rect(rect), || drawn = artwork.draw(rect, rect, &budget, &canvas));
    drawn?;
    if artwork.has_holes() {
        let message = "only embedded PNG, JPEG and WebP are drawn within an SVG";
        warnings.push(Warning::new(WarningKind::Unsupported, message).with_key(name));
    }
    Ok(canvas.finish(Color::TRANSPARENT))
}

/// On no ground, so that it suits a light page and a dark one. It breaks where a value is missing.
pub(super) fn sparkline(values: &[Option<f64>], is_unfinished: bool, size: Size, color: Color) -> Scene {
    const DOT: f64 = 2.25;
    let present = || values.iter().flatten().copied();
    let (low, high) = (present().fold(f64::INFINITY, f64::min), present().fold(f64::NEG_INFINITY, f64::max));
    let area = size.to_rect().inset(-DOT - 0.5);
    let point = |index: usize| {
        let rise = if high > low {
            (values.get(index).copied()?? - low) / (high - low)
        } else {
            values[index].map(|_| 0.5)?
        };
        let along = if values.len() > 1 { index as f64 / (values.len() - 1) as f64 } else { 1.0 };
        Some(Point::new(area.x0 + along * area.width(), area.y1 - rise * area.height()))
    };
    let (canvas, mut lines) = (Canvas::new(size), [BezPath::new(), BezPath::new()]);
    for index in 0..values.len() {
        let Some(at) = point(index) else { continue };
        let is_last = index + 1 == values.len();
        let before = index.checked_sub(1).and_then(point);
        if let Some(before) = before {
            let line = &mut lines[usize::from(is_last && is_unfinished)];
            if line.elements().last().and_then(kurbo::PathEl::end_point) != Some(before) {
                line.move_to(before);
            }
            line.line_to(at);
        }
        if is_last || (before.is_none() && point(index + 1).is_none()) {
            let radius = if is_last { DOT } else { DOT / 2.0 };
            canvas.draw(Shape::new(circle(at, radius)).fill(color));
        }
    }
    for (line, dash) in lines.into_iter().zip([Vec::new(), vec![2.0, 2.0]]) {
        canvas.draw(Shape::new(line).stroke(Stroke { join: Join::Round, dash, ..Stroke::new(color, 1.5) }));
    }
    canvas.finish(Color::TRANSPARENT)
}
