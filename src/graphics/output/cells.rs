//! An unsmoothed picture as rectangles, which stay sharp in every viewer of a vector format.

use crate::base::color::Color;
use crate::base::geometry::Rect;
use crate::graphics::scene::Picture;

/// The picture's pixels in the order to paint them, with like neighbours joined; `None` if there are over `most`.
///
/// Each reaches a little under the opaque ones that follow it, so that no viewer shows a seam between them.
pub(super) fn cells(picture: &Picture, most: usize) -> Option<Vec<(Rect, Color)>> {
    /// The overlap, in pixels and at most a cell.
    const UNDERLAP: f64 = 1.0;
    let (width, height) = (picture.bitmap.width as usize, picture.bitmap.height as usize);
    let pixels = picture.bitmap.rgba.as_chunks::<4>().0;
    if picture.smooth || pixels.len() > most || pixels.is_empty() {
        return None;
    }
    let Picture { rect, .. } = picture;
    let (across, down) = (rect.width() / width as f64, rect.height() / height as f64);
    let is_opaque = |cells: Option<&[[u8; 4]]>| cells.is_some_and(|cells| cells.iter().all(|cell| cell[3] == 255));
    let mut found = Vec::new();
    for (y, row) in pixels.chunks(width).enumerate() {
        let mut start = 0;
        for run in row.chunk_by(PartialEq::eq) {
            let (end, [red, green, blue, alpha]) = (start + run.len(), run[0]);
            let right = is_opaque(row.get(end..=end));
            let below = is_opaque(pixels.get((y + 1) * width + start..(y + 1) * width + end + usize::from(right)));
            let reach = |is_hidden: bool, cell: f64| if is_hidden { cell.min(UNDERLAP) } else { 0.0 };
            let (x0, y0) = (rect.x0 + start as f64 * across, rect.y0 + y as f64 * down);
            let size = (run.len() as f64 * across + reach(right, across), down + reach(below, down));
            if alpha > 0 {
                let color = Color::rgb(red, green, blue).with_alpha(f64::from(alpha) / 255.0);
                found.push((Rect::from_origin_size((x0, y0), size), color));
            }
            start = end;
        }
    }
    Some(found)
}
