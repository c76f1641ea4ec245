//! Logotypes, which are addresses of images, and the one of them that charts show. Nothing is ever fetched.

use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use resvg::usvg;

use super::FileAccess;
use crate::base::error::{Error, Result};
use crate::base::uri::{file_path, has_scheme};

const MOST_BYTES: u64 = 16 << 20;
const DEFAULT_HEIGHT: f64 = 28.0;
/// A long wordmark with no size of its own is shrunk to this, to leave room for the title.
const DEFAULT_MOST_WIDTH: f64 = 140.0;

/// A corner of a chart.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Corner {
    /// Above the plot, on the left.
    TopLeft,
    /// Above the plot, on the right.
    #[default]
    TopRight,
    /// Below the plot, on the left.
    BottomLeft,
    /// Below the plot, on the right.
    BottomRight,
}

/// The logo of a theme's charts, ready to draw.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Logo {
    /// A base64 data URI of an SVG or PNG image, or a remote address, which is never fetched.
    pub source: String,
    /// Where it stands.
    pub corner: Corner,
    /// Its width in pixels.
    pub width: f64,
    /// Its height in pixels.
    pub height: f64,
}

#[derive(Debug, Clone)]
pub(super) struct Logotype {
    pub uri: String,
    /// The file that the address names, if it is local.
    pub path: Option<PathBuf>,
}

/// Which logotype is shown, where, and within what size.
#[derive(Debug, Clone, Default)]
pub(super) struct Placement {
    pub logotype: String,
    pub corner: Corner,
    pub width: Option<f64>,
    pub height: Option<f64>,
}

impl Logotype {
    /// Takes any URI, or the path of an image.
    pub(super) fn new(uri: &str, access: FileAccess) -> Result<Self> {
        let path = match file_path(uri) {
            Some(path) => Some(path?),
            None if has_scheme(uri) && !uri.trim_end_matches('/').ends_with(':') => None,
            None if Path::new(uri).extension().is_some() => Some(uri.to_owned()),
            _ => {
                return Err(Error::invalid(format!("`{uri}` is neither a URI nor the path of an image"))
                    .with_help("write a path such as logo.svg, or a data: URI"));
            }
        };
        Ok(Self {
            uri: uri.to_owned(),
            path: path.map(|path| access.resolve(&path, super::WITHOUT_FILES)).transpose()?,
        })
    }

    pub(super) fn place(&self, placement: &Placement) -> Result<Logo> {
        let bytes = match &self.path {
            Some(path) => Some(crate::base::document::read_bytes(path, MOST_BYTES)?),
            None => crate::base::uri::data(&self.uri).transpose()?,
        };
        let (source, aspect) = match bytes {
            Some(bytes) => embed(&bytes)?,
            None => (self.uri.clone(), 1.0),
        };
        let height = match (placement.width, placement.height) {
            (None, None) => DEFAULT_HEIGHT.min(DEFAULT_MOST_WIDTH / aspect),
            (width, height) => height.unwrap_or(f64::MAX).min(width.map_or(f64::MAX, |width| width / aspect)),
        };
        Ok(Logo { source, corner: placement.corner, width: height * aspect, height })
    }
}

/// An image as a data URI, and its width over its height.
fn embed(bytes: &[u8]) -> Result<(String, f64)> {
    let uri = |media_type: &str, bytes: &[u8]| format!("data:{media_type};base64,{}", STANDARD.encode(bytes));
    let unreadable = |cause: String| Error::invalid(format!("the logo is not an SVG or PNG image: {cause}"));
    if bytes.starts_with(b"\x89PNG") {
        let mut decoder = png::Decoder::new(std::io::Cursor::new(bytes));
        let header = decoder.read_header_info().map_err(|cause| unreadable(cause.to_string()))?;
        return Ok((uri("image/png", bytes), f64::from(header.width) / f64::from(header.height)));
    }
    let text = crate::base::document::decode(bytes).map_err(|_| unreadable("its format is unknown".to_owned()))?;
    crate::graphics::image::check_nesting(&text).map_err(|cause| unreadable(cause.message().to_owned()))?;
    // Only the size is wanted, and an SVG must not reach the files that it links to.
    let image_href_resolver =
        usvg::ImageHrefResolver { resolve_data: Box::new(|_, _, _| None), resolve_string: Box::new(|_, _| None) };
    let tree = usvg::Tree::from_str(&text, &usvg::Options { image_href_resolver, ..Default::default() });
    let size = tree.map_err(|cause| unreadable(cause.to_string()))?.size();
    Ok((uri("image/svg+xml", text.as_bytes()), f64::from(size.width()) / f64::from(size.height())))
}

pub(super) fn checked_length(pixels: f64) -> Result<f64> {
    const LONGEST: f64 = 2000.0;
    if (1.0..=LONGEST).contains(&pixels) {
        return Ok(pixels);
    }
    Err(Error::invalid(format!("a logo's size must be from 1 to {LONGEST} pixels, not {pixels}")))
}
