//! Turns a scene into the bytes of a file. It knows nothing of figures, so all formats agree.

mod cells;
mod file;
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

pub(crate) use file::{write_all_or_none, write_whole};
pub(crate) use options::OutputOptions;
pub use options::{Format, PngCompression, SvgText};
pub(crate) use raster::Pixels;

use crate::error::{Error, Result};
use crate::scene::Scene;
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
            Format::Pdf => Err(Error::unsupported("this build of stillplot can't write PDF")
                .with_help("build it with the `pdf` feature, or write SVG")),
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

/// An encoder's refusal of what we gave it.
fn refusal(format: Format, cause: impl std::fmt::Display) -> Error {
    Error::unsupported(format!("can't make a .{format} file of this chart: {cause}"))
}
