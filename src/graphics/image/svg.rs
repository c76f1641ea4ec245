//! Reads an SVG through resvg, and has it painted when the scene can't express it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use resvg::usvg::{self, ImageKind};

use super::PixelBudget;
use super::bitmap::Format;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Affine, Rect, Size};
use crate::base::limits;
use crate::graphics::scene::{Bitmap, Picture};
use crate::graphics::text::FontLibrary;

pub(crate) struct Svg {
    pub(super) tree: usvg::Tree,
    pub(super) has_holes: bool,
    pub(super) has_view_box: bool,
}

impl Svg {
    pub(super) fn read(bytes: &[u8], fonts: &FontLibrary, budget: &PixelBudget) -> Result<Self> {
        let unknown = || Error::unsupported("it is not a PNG, JPEG, WebP or SVG file");
        let text =
            crate::base::document::decode(bytes).ok().filter(|text| text.contains("<svg")).ok_or_else(unknown)?;
        check_nesting(&text)?;
        // usvg wants resolvers that can be shared between threads.
        let (has_holes, shared_budget) = (AtomicBool::new(false), Mutex::new(PixelBudget(budget.0.clone())));
        let leave_out = || {
            has_holes.store(true, Ordering::Relaxed);
            None
        };
        let embedded = |data: Arc<Vec<u8>>| {
            let format = Format::of(&data)?;
            format.decode(&data, &*shared_budget.lock().ok()?).ok()?;
            Some(match format {
                Format::Png => ImageKind::PNG(data),
                Format::Jpeg => ImageKind::JPEG(data),
                Format::WebP => ImageKind::WEBP(data),
            })
        };
        let options = usvg::Options {
            image_href_resolver: usvg::ImageHrefResolver {
                resolve_data: Box::new(|_, data, _| embedded(data).or_else(leave_out)),
                resolve_string: Box::new(|_, _| leave_out()),
            },
            fontdb: fonts.database(),
            font_resolver: usvg::FontResolver { select_font: Box::new(choose_font), ..Default::default() },
            ..Default::default()
        };
        let tree = usvg::Tree::from_str(&text, &options)
            .map_err(|cause| Error::invalid(format!("its SVG can't be read ({cause})")))?;
        if let Ok(spent) = shared_budget.lock() {
            budget.0.set(spent.0.get());
        }
        let root_tag = text.split_once("<svg").and_then(|(_, rest)| rest.split('>').next());
        let has_view_box = root_tag.is_some_and(|tag| tag.contains("viewBox"));
        Ok(Self { tree, has_holes: has_holes.load(Ordering::Relaxed), has_view_box })
    }

    pub(super) fn size(&self) -> Size {
        Size::new(self.tree.size().width().into(), self.tree.size().height().into())
    }

    /// The transform that stretches it over `rect`.
    pub(super) fn onto(&self, rect: Rect) -> Affine {
        let size = self.size();
        Affine::new([rect.width() / size.width, 0.0, 0.0, rect.height() / size.height, rect.x0, rect.y0])
    }

    /// The part of it within `window`, when it is stretched over `rect`.
    pub(super) fn rasterise(&self, rect: Rect, window: Rect, budget: &PixelBudget) -> Result<Picture> {
        /// Pixels to a pixel of the canvas: enough for print.
        const DENSITY: f64 = 4.0;
        const LONGEST_SIDE: f64 = 2048.0;
        let pixels = (window.size() * DENSITY.min(LONGEST_SIDE / window.size().max_side())).ceil();
        let (width, height) = ((pixels.width as u32).max(1), (pixels.height as u32).max(1));
        budget.spend(width, height)?;
        let to_pixels =
            Affine::scale_non_uniform(f64::from(width) / window.width(), f64::from(height) / window.height())
                * Affine::translate(-window.origin().to_vec2());
        let [a, b, c, d, e, f] = (to_pixels * self.onto(rect)).as_coeffs().map(|coefficient| coefficient as f32);
        let mut pixmap = tiny_skia::Pixmap::new(width, height).ok_or_else(|| Error::limit("it is too large"))?;
        resvg::render(&self.tree, tiny_skia::Transform::from_row(a, b, c, d, e, f), &mut pixmap.as_mut());
        let bitmap = Arc::new(Bitmap { width, height, rgba: pixmap.take_demultiplied() });
        Ok(Picture { bitmap, rect: window, smooth: true })
    }
}

/// The XML parser and the painter both recurse, so elements within too many others would overflow the stack.
pub(crate) fn check_nesting(svg: &str) -> Result<()> {
    let (mut depth, mut rest) = (0_usize, svg);
    while let Some((_, tag)) = rest.split_once('<') {
        let skip_to = |end: &str| tag.split_once(end).map_or("", |(_, after)| after);
        rest = match tag.as_bytes() {
            [b'!', b'-', b'-', ..] => skip_to("-->"),
            [b'!', b'[', ..] => skip_to("]]>"),
            [b'?', ..] => skip_to("?>"),
            [b'!', ..] => tag,
            [b'/', ..] => {
                depth = depth.saturating_sub(1);
                tag
            }
            _ => {
                let length = tag_length(tag);
                depth += usize::from(!tag[..length].ends_with('/'));
                &tag[length..]
            }
        };
        if depth > limits::SVG_DEPTH {
            return Err(Error::limit(format!("its SVG has elements within more than {} others", limits::SVG_DEPTH)));
        }
    }
    Ok(())
}

/// The bytes before the `>` that is in no attribute's value.
fn tag_length(tag: &str) -> usize {
    let mut quote = None;
    let is_end = |byte: u8| {
        match quote {
            None if byte == b'"' || byte == b'\'' => quote = Some(byte),
            Some(open) if byte == open => quote = None,
            _ => {}
        }
        quote.is_none() && byte == b'>'
    };
    tag.bytes().position(is_end).unwrap_or(tag.len())
}

/// The family asked for, or else the charts' own: usvg would leave the text out.
fn choose_font(font: &usvg::Font, database: &mut Arc<fontdb::Database>) -> Option<fontdb::ID> {
    let named = font.families().iter().filter_map(|family| match family {
        usvg::FontFamily::Named(name) => Some(name.as_str()),
        _ => None,
    });
    let families: Vec<_> = named.chain(["Open Sans"]).map(fontdb::Family::Name).collect();
    let style = if font.style() == usvg::FontStyle::Normal { fontdb::Style::Normal } else { fontdb::Style::Italic };
    database.query(&fontdb::Query {
        families: &families,
        weight: fontdb::Weight(font.weight()),
        style,
        ..Default::default()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_open_elements_count_towards_the_depth() {
        assert!(check_nesting(&"<g><path d='>'/><!-- <g> --></g>".repeat(1000)).is_ok());
        assert!(check_nesting(&"<g id='/>'><!-- </g> -->".repeat(1000)).is_err());
    }
}
