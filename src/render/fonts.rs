//! The fonts that a renderer is given.

use std::path::Path;

use crate::base::error::Result;
use crate::base::input_files::InputFiles;
use crate::graphics::text::FontLibrary;

/// The fonts that a [`Renderer`](super::Renderer) may use. Open Sans and DejaVu Sans are always among them.
pub struct Fonts {
    library: FontLibrary,
    has_system: bool,
    pub(super) input_files: InputFiles,
}

impl std::fmt::Debug for Fonts {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Fonts").field("has_system", &self.has_system).finish_non_exhaustive()
    }
}

impl Fonts {
    /// Only the bundled fonts, so that every machine draws the same picture.
    pub fn bundled() -> Self {
        Self { library: FontLibrary::new(false), has_system: false, input_files: InputFiles::default() }
    }

    /// The bundled fonts, and the system's for any family or character that they lack.
    pub fn with_system() -> Self {
        Self { library: FontLibrary::new(true), has_system: true, input_files: InputFiles::default() }
    }

    /// Adds a font file, or all those in a folder.
    ///
    /// # Errors
    /// When the path can't be read or holds no font.
    pub fn add_path(mut self, path: impl AsRef<Path>) -> Result<Self> {
        self.library.add_path(path.as_ref())?;
        self.input_files.add(&self.library.files().chain([path.as_ref()]).collect());
        Ok(self)
    }

    /// Adds the content of a font file.
    ///
    /// # Errors
    /// When it is no TrueType or OpenType font.
    pub fn add_bytes(mut self, bytes: Vec<u8>) -> Result<Self> {
        self.library.add_bytes(bytes)?;
        Ok(self)
    }

    pub(super) fn has_system(&self) -> bool {
        self.has_system
    }

    pub(crate) fn library(&self) -> &FontLibrary {
        &self.library
    }
}
