//! Lays a picture on the ground, between four corners.

use std::sync::Arc;

use super::Camera;
use crate::base::cancel;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Point, Rect, Vec2};
use crate::graphics::image::Artwork;
use crate::graphics::scene::{Bitmap, Picture};
use crate::plot::page::Page;
use crate::plot::subplots::tile_map::mercator::Outline;

pub(super) fn draw(bytes: &[u8], corners: [Point; 4], camera: &Camera, page: &Page<'_>) -> Result<()> {
    let artwork = Artwork::read(bytes, page.text.fonts(), &page.pixel_budget)?;
    let (outline, [a, b, c, d]) = (Outline::new(corners.to_vec()), corners);
    let is_upright = a.y == b.y && b.x == c.x && c.y == d.y && d.x == a.x && a.x < c.x && a.y < c.y;
    if is_upright && camera.rect(outline.bounds, 0).is_some() {
        for rect in camera.copies(outline.bounds).filter_map(|copy| camera.rect(outline.bounds, copy)) {
            artwork.draw(rect, rect.intersect(camera.area), &page.pixel_budget, page.canvas)?;
        }
        return Ok(());
    }
    let Artwork::Bitmap(source) = artwork else {
        return Err(Error::unsupported("an SVG can't be turned or tilted; give it as a PNG"));
    };
    let middle = outline.bounds.center().x;
    let rect = camera.path(&[outline], true).control_box().intersect(camera.area).expand();
    if rect.area() > 0.0 {
        page.pixel_budget.spend(rect.width() as u32, rect.height() as u32)?;
        let bitmap = warped(&source, rect, |pixel| {
            let at = camera.plane_at(pixel);
            let at = Point::new(at.x - (at.x - middle).round(), at.y);
            // Each half of the picture is a triangle, from its own corner.
            let far_half = || within(at, c, d, b).map(|share| Vec2::new(1.0, 1.0) - share);
            within(at, a, b, d).or_else(far_half)
        });
        page.canvas.draw(Picture { bitmap: Arc::new(bitmap), rect, smooth: true });
    }
    Ok(())
}

/// How far along two sides of a triangle `at` lies, if it is inside.
fn within(at: Point, corner: Point, first: Point, second: Point) -> Option<Vec2> {
    let (at, first, second) = (at - corner, first - corner, second - corner);
    let share = Vec2::new(at.cross(second), first.cross(at)) / first.cross(second);
    (share.x >= 0.0 && share.y >= 0.0 && share.x + share.y <= 1.0 + 1e-9).then_some(share)
}

/// The pixels of `rect`. `locate` tells where each lies in `source`, in shares of its size.
fn warped(source: &Bitmap, rect: Rect, locate: impl Fn(Point) -> Option<Vec2>) -> Bitmap {
    let (width, height) = (rect.width() as u32, rect.height() as u32);
    let mut rgba = Vec::with_capacity(width as usize * height as usize * 4);
    for row in 0..height {
        cancel::check();
        for column in 0..width {
            let share = locate(rect.origin() + Vec2::new(f64::from(column) + 0.5, f64::from(row) + 0.5));
            rgba.extend(share.map_or([0; 4], |share| blended(source, share)));
        }
    }
    Bitmap { width, height, rgba }
}

/// The four nearest pixels, weighted by nearness and opacity.
fn blended(source: &Bitmap, share: Vec2) -> [u8; 4] {
    let pair = |share: f64, size: u32| {
        let at = (share * f64::from(size) - 0.5).max(0.0);
        let last = size.saturating_sub(1) as usize;
        [((at as usize).min(last), 1.0 - at.fract()), ((at as usize + 1).min(last), at.fract())]
    };
    let mut sum = [0.0; 4];
    for (row, down) in pair(share.y, source.height) {
        for (column, across) in pair(share.x, source.width) {
            let start = (row * source.width as usize + column) * 4;
            let Some(&[red, green, blue, alpha]) = source.rgba.get(start..start + 4) else { continue };
            for (total, channel) in sum.iter_mut().zip([red, green, blue, 1]) {
                *total += down * across * f64::from(alpha) * f64::from(channel);
            }
        }
    }
    [sum[0] / sum[3], sum[1] / sum[3], sum[2] / sum[3], sum[3]].map(|channel| channel.round() as u8)
}
