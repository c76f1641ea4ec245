//! Pictures in an SVG: embedded PNGs, or rectangles where pixels must stay sharp.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::Writer;
use super::xml::Xml;
use crate::base::error::Result;
use crate::base::geometry::Rect;
use crate::graphics::output::cells::cells;
use crate::graphics::output::png;
use crate::graphics::scene::{Bitmap, BitmapView, Picture};

/// Beyond this, rectangles would make a file of over 300 KB.
const MOST_CELLS: usize = 5000;
/// Browsers smooth an image unless CSS says otherwise, so a sharp one is enlarged to about this many pixels to a CSS
/// pixel, within `LONGEST_ENLARGED` a side.
const SHARP_DENSITY: f64 = 2.0;
const LONGEST_ENLARGED: f64 = 2048.0;

impl Writer<'_> {
    pub(super) fn picture(&mut self, picture: &Picture) -> Result<()> {
        if let Some(cells) = cells(picture, MOST_CELLS) {
            self.out.raw("<g").attribute("shape-rendering", "crispEdges").raw(">");
            for (rect, color) in cells {
                self.out.raw("<rect").rect(rect).fill(color).raw("/>");
            }
            self.out.raw("</g>\n");
        } else if picture.smooth {
            attributes(self.out.raw("<image"), picture.bitmap.view(), picture.rect)?.raw("/>\n");
        } else {
            self.out.raw("<image").attribute("image-rendering", "optimizeSpeed");
            attributes(&mut self.out, enlarged(picture).view(), picture.rect)?.raw("/>\n");
        }
        Ok(())
    }
}

pub(super) fn attributes<'a>(xml: &'a mut Xml, bitmap: BitmapView<'_>, rect: Rect) -> Result<&'a mut Xml> {
    let file = png::embedded(bitmap.width, bitmap.height, bitmap.rgba)?;
    xml.rect(rect).attribute("preserveAspectRatio", "none").raw(" xlink:href=\"data:image/png;base64,");
    STANDARD.encode_string(file, &mut xml.0);
    Ok(xml.raw("\""))
}

/// With each pixel repeated a whole number of times.
fn enlarged(Picture { bitmap, rect, .. }: &Picture) -> Bitmap {
    let times =
        |side: f64, count: u32| (((side * SHARP_DENSITY).min(LONGEST_ENLARGED) / f64::from(count)) as u32).max(1);
    let (across, down) = (times(rect.width(), bitmap.width), times(rect.height(), bitmap.height));
    let mut rgba = Vec::new();
    for row in bitmap.rgba.as_chunks::<4>().0.chunks(bitmap.width.max(1) as usize) {
        let wide: Vec<[u8; 4]> = row.iter().flat_map(|&pixel| std::iter::repeat_n(pixel, across as usize)).collect();
        (0..down).for_each(|_| rgba.extend_from_slice(wide.as_flattened()));
    }
    Bitmap { width: bitmap.width * across, height: bitmap.height * down, rgba }
}
