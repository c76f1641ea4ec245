//! Fits layout images into their boxes.

use super::{extent, point, within_axes};
use crate::base::error::Result;
use crate::base::geometry::{Rect, Size};
use crate::base::warning::{Warning, WarningKind};
use crate::figure::{Dimension, ImageSizing};
use crate::graphics::image::Artwork;
use crate::graphics::scene::Clip;
use crate::plot::components::overlay::resolve::image::Image;
use crate::plot::components::overlay::resolve::{Basis, Stratum};
use crate::plot::frame::Frame;
use crate::plot::page::Page;

pub(super) fn draw(page: &Page<'_>, is_here: &dyn Fn(Stratum) -> bool) {
    if page.depth == crate::plot::label_index::Depth::Surroundings {
        return;
    }
    for image in page.plot.overlays.images.iter().filter(|image| is_here(image.stratum)) {
        let artwork = Artwork::read(&image.bytes, page.text.fonts(), &page.pixel_budget);
        let has_holes = artwork.and_then(|artwork| draw_one(image, &artwork, page).map(|()| artwork.has_holes()));
        let (kind, message) = match has_holes {
            Ok(false) => continue,
            Ok(true) => (WarningKind::Unsupported, "only embedded PNG, JPEG and WebP are drawn within an SVG".into()),
            Err(error) => (WarningKind::Invalid, format!("the image is left out: {}", error.message())),
        };
        page.warnings.push(Warning::new(kind, message).with_key(format!("layout.images[{}].source", image.index)));
    }
}

fn draw_one(image: &Image, artwork: &Artwork, page: &Page<'_>) -> Result<()> {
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
    let rect = match image.sizing {
        ImageSizing::Stretch => anchored(room),
        _ if artwork.centers_itself() => Rect::from_center_size(anchored(room).center(), natural * across.min(down)),
        ImageSizing::Contain => anchored(natural * across.min(down)),
        ImageSizing::Fill => anchored(natural * across.max(down)),
    };
    let window = rect.intersect(anchored(room)).intersect(page.frame.size.to_rect());
    let mut outcome = Ok(());
    if window.area() > 0.0 {
        let draw = || outcome = artwork.draw(rect, window, &page.pixel_budget, page.canvas);
        page.canvas
            .faded(image.opacity, || within_axes(image.at, page, || page.canvas.clipped(Clip::Rect(window), draw)));
    }
    outcome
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
