//! Whether a document may name other files.

use std::path::{Path, PathBuf};

use crate::base::error::{Error, Result};

/// Whether a spec or a theme may name files: its data, a catalog, a theme or a logo.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileAccess<'a> {
    /// It may, and relative paths start at this folder.
    RelativeTo(&'a Path),
    /// Naming a file is an error. Use this for whatever comes from someone else.
    Denied,
}

impl<'a> FileAccess<'a> {
    pub(crate) fn working_folder() -> Self {
        Self::RelativeTo(Path::new(""))
    }

    pub(crate) fn folder(self) -> Option<&'a Path> {
        if let Self::RelativeTo(folder) = self { Some(folder) } else { None }
    }

    /// Where the file is. `instead` is the help for when no file may be read.
    pub(crate) fn resolve(self, path: &str, instead: &str) -> Result<PathBuf> {
        let denied = || Error::invalid(format!("`{path}` is a file, and no file may be read here")).with_help(instead);
        self.folder().map(|folder| folder.join(path)).ok_or_else(denied)
    }
}
