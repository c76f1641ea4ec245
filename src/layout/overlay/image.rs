//! Fits layout images into their boxes.

use super::{extent, point, within_axes};
use crate::artwork::Artwork;
use crate::figure::{Dimension, ImageSizing};
use crate::geometry::{Rect, Size};
use crate::layout::{Frame, Page};
use crate::resolve::overlay::image::Image;
use crate::resolve::overlay::{Basis, Stratum};
use crate::scene::Clip;
use crate::warning::{Warning, WarningKind};

pub(super) fn draw(page: &Page<'_>, is_here: &dyn Fn(Stratum) -> bool) {
    for image in page.plot.overlays.images.iter().filter(|image| is_here(image.stratum)) {
        let warn = |kind, message: String| {
            let key = format!("layout.images[{}].source", image.index);
            page.warnings.push(Warning::new(kind, message).with_key(key));
        };
        match Artwork::read(&image.bytes, page.text.fonts(), &page.plot.overlays.image_budget) {
            Ok((artwork, is_whole)) => {
                if !is_whole {
                    let message = "pictures that the SVG links to, or that can't be read, are left out";
                    warn(WarningKind::Unsupported, message.to_owned());
                }
                draw_one(image, &artwork, page);
            }
            Err(error) => warn(WarningKind::Invalid, format!("the image is left out: {}", error.message())),
        }
    }
}

fn draw_one(image: &Image, artwork: &Artwork, page: &Page<'_>) {
    let at = point(image.at, page.frame);
    let anchored = |size: Size| {
        Rect::from_origin_size((at.x - size.width * image.anchor.x, at.y - size.height * image.anchor.y), size)
    };
    let room = Size::new(
        length(image.size.width, image.at.x.basis, Dimension::X, page.frame),
        length(image.size.height, image.at.y.basis, Dimension::Y, page.frame),
    );
    let natural = artwork.size();
    let (across, down) = (room.width / natural.width, room.height / natural.height);
    let size = match image.sizing {
        ImageSizing::Stretch => room,
        ImageSizing::Contain => natural * across.min(down),
        ImageSizing::Fill => natural * across.max(down),
    };
    let (rect, window) = (anchored(size), anchored(size).intersect(anchored(room)));
    let draw = || artwork.draw(rect, window.intersect(page.frame.size.to_rect()), page.canvas);
    page.canvas.faded(image.opacity, || within_axes(image.at, page, || page.canvas.clipped(Clip::Rect(window), draw)));
}

/// The pixels in `size` units of a basis: decades on a log axis, milliseconds on a date axis.
fn length(size: f64, basis: Basis, dimension: Dimension, frame: &Frame) -> f64 {
    let [low, high] = extent(basis.axis(), dimension, frame);
    let units = match basis {
        Basis::Axis(id) => frame.scale(id).map_or(1.0, |scale| scale.range[1] - scale.range[0]),
        Basis::Paper | Basis::Domain(_) => 1.0,
    };
    ((high - low) * size / units).abs()
}
