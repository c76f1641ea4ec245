//! Turns a scene into the bytes of a file. It knows nothing of figures, so all formats agree.

mod cells;
mod file;
pub(crate) mod html;
mod options;
#[cfg(feature = "pdf")]
pub(crate) mod pdf;
mod photo;
mod png;
mod raster;
#[cfg(test)]
mod samples;
mod svg;
#[cfg(test)]
mod tests;

use std::sync::{Mutex, PoisonError};

pub(crate) use file::write_all_or_none;
pub use file::write_whole;
pub(crate) use options::OutputOptions;
pub use options::{Format, PdfStandard, PngCompression, SvgText};
pub(crate) use png::embedded as embedded_png;
pub(crate) use raster::{MOST_PIXELS, Pixels};

use crate::base::error::{Error, Result};
use crate::graphics::scene::Scene;
use raster::Workspace;

/// Encodes scenes, and keeps glyphs and buffers from one to the next. Nothing that it keeps can change a byte.
#[derive(Debug, Default)]
pub(crate) struct Encoder {
    /// One for each thread that has painted at the same time, so that painting takes no lock.
    idle: Mutex<Vec<Workspace>>,
}

impl Encoder {
    pub(crate) fn encode(&self, scene: &Scene, format: Format, options: &OutputOptions) -> Result<Vec<u8>> {
        check(scene, options)?;
        match format {
            Format::Svg => svg::encode(scene, options),
            Format::Png => self.paint(scene, options.scale, |pixels| pixels.to_png(options))?,
            Format::Jpeg => self.paint(scene, options.scale, |pixels| photo::jpeg(pixels, options))?,
            Format::Webp => self.paint(scene, options.scale, photo::webp)?,
            #[cfg(feature = "pdf")]
            Format::Pdf => pdf::encode(scene, options),
            #[cfg(not(feature = "pdf"))]
            Format::Pdf => Err(without_pdf()),
        }
    }

    /// Paints the scene, and lends its pixels to `read`.
    pub(crate) fn paint<T>(&self, scene: &Scene, scale: f64, read: impl FnOnce(Pixels<'_>) -> T) -> Result<T> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let mut workspace = idle().pop().unwrap_or_default();
        let result = workspace.paint(scene, scale).map(read);
        workspace.trim();
        idle().push(workspace);
        result
    }
}

fn check(scene: &Scene, options: &OutputOptions) -> Result<()> {
    let numbers = [
        ("width", Some(scene.size.width)),
        ("height", Some(scene.size.height)),
        ("scale", Some(options.scale)),
        ("dpi", options.dpi),
    ];
    for (name, number) in numbers {
        if let Some(wrong) = number.filter(|number| !(number.is_finite() && *number > 0.0)) {
            return Err(Error::invalid(format!("the {name} must be a positive number, not {wrong}")));
        }
    }
    Ok(())
}

#[cfg(not(feature = "pdf"))]
pub(crate) fn without_pdf() -> Error {
    Error::unsupported("this build of stillplot can't write PDF").with_help("build it with the `pdf` feature")
}

/// A hash that is the same on every machine, for ids that derive from content.
pub(crate) fn fingerprint(bytes: &[u8]) -> u64 {
    /// 2^64 over the golden ratio: odd, with its bits well mixed.
    const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |hash: u64, word: u64| (hash ^ word).wrapping_mul(MIXER).rotate_left(29);
    let (words, rest) = bytes.as_chunks();
    words.iter().map(|&word| u64::from_le_bytes(word)).chain(rest.iter().map(|&byte| byte.into())).fold(0, mix)
}

/// An encoder's refusal of what we gave it.
fn refusal(format: Format, cause: impl std::fmt::Display) -> Error {
    Error::unsupported(format!("can't make a .{format} file of this chart: {cause}"))
}
