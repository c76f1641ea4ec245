//! A laid-out figure, and the images made of it.

use std::borrow::Cow;
use std::path::Path;

use super::Renderer;
use crate::base::error::{Error, Result};
use crate::base::input_files::InputFiles;
use crate::base::warning::Warning;
use crate::figure::{Figure, FigureView};
use crate::graphics::output::{Format, OutputOptions};
use crate::graphics::scene::Scene;

/// A figure that is laid out, and ready to be written in any format.
pub struct Drawing<'a> {
    pub(super) renderer: &'a Renderer,
    pub(super) view: &'a FigureView,
    pub(crate) scene: Scene,
    pub(super) figure: Cow<'a, Figure>,
    pub(crate) options: OutputOptions,
    pub(super) warnings: Vec<Warning>,
}

/// The bytes of an image or a report, and what it does not show as asked.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Rendered {
    /// The file's content.
    pub bytes: Vec<u8>,
    /// Whatever was dropped, cut, missing or not supported. In a report, each names its chart in its key.
    pub warnings: Vec<Warning>,
}

impl std::fmt::Debug for Drawing<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Drawing")
            .field("size", &self.size())
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}

impl Drawing<'_> {
    /// The bytes of an image file.
    ///
    /// # Errors
    /// When the image would be past the limit on pixels, or the format is not built in.
    pub fn encode(&self, format: Format) -> Result<Vec<u8>> {
        self.renderer.encode(&self.scene, format, &self.options)
    }

    /// Writes a file in the format of its extension, whole or not at all.
    ///
    /// # Errors
    /// As [`encode`](Self::encode), and when the extension is unknown, or the file can't be written or is an input.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let format = Format::from_path(path).ok_or_else(|| {
            let extensions = Format::ALL.map(|format| format!(".{}", format.extension()));
            Error::invalid(format!("the name {} says no image format", path.display()))
                .with_help(format!("end it in one of {}", extensions.join(", ")))
        })?;
        self.input_files().write_whole(path, &self.encode(format)?)
    }

    /// The files that it was made from, and its fonts'.
    pub fn input_files(&self) -> InputFiles {
        self.view.input_files.clone().and(self.view.locale.input_files()).and(self.renderer.input_files())
    }

    /// The figure as it is drawn, after the fit stage.
    pub fn figure(&self) -> &Figure {
        &self.figure
    }

    /// What the picture shows, as the files record it. See [`FigureView::alt_text`].
    pub fn alt_text(&self) -> &str {
        self.options.alt.as_deref().unwrap_or_default()
    }

    /// The plotted numbers. See [`FigureView::to_csv`].
    pub fn to_csv(&self) -> String {
        self.view.to_csv()
    }

    /// The canvas's width and height in pixels, before any scale.
    pub fn size(&self) -> (f64, f64) {
        self.scene.size.into()
    }

    /// Whatever was dropped, cut, missing or not supported.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(super) fn into_image(self, format: Format) -> Result<Rendered> {
        Ok(Rendered { bytes: self.encode(format)?, warnings: self.warnings })
    }
}
