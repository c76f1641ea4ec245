//! The files that were read to make something. They travel with it, so that the writer can refuse to replace one.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::base::error::{Error, Result};

/// The files that a chart was made from: its spec, tables, themes, logos and catalogs. No output may replace one.
///
/// [`Renderer::save`](crate::Renderer::save), batches and golden images see to that. For bytes of your own, such as a
/// report or a chart's CSV, use [`InputFiles::write_whole`].
#[derive(Debug, Clone, Default)]
pub struct InputFiles(Vec<Arc<[PathBuf]>>);

impl InputFiles {
    pub(crate) fn of(path: &Path) -> Self {
        Self::from_iter([path])
    }

    /// The file that the shell has put behind standard input, if any.
    pub(crate) fn of_stdin() -> Self {
        if cfg!(unix) { Self::of(Path::new("/dev/stdin")) } else { Self::default() }
    }

    /// These files and those of `other`.
    #[must_use]
    pub fn and(mut self, other: &Self) -> Self {
        self.add(other);
        self
    }

    pub(crate) fn add(&mut self, other: &Self) {
        for group in &other.0 {
            if !group.is_empty() && !self.0.iter().any(|known| Arc::ptr_eq(known, group)) {
                self.0.push(group.clone());
            }
        }
    }

    /// Their absolute paths.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().flat_map(|group| group.iter().map(PathBuf::as_path))
    }

    /// Fails if any of `outputs` is one of these files, under whatever name or link.
    pub fn check(&self, outputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<()> {
        let mut replaced = HashMap::new();
        for output in outputs {
            replaced.extend(FileId::of(output.as_ref()).map(|id| (id, output)));
        }
        if replaced.is_empty() {
            return Ok(());
        }
        for input in self.paths() {
            if let Some(output) = FileId::of(input).and_then(|id| replaced.get(&id)) {
                return Err(refusal(output.as_ref(), input));
            }
        }
        Ok(())
    }
}

/// The paths are made absolute, since the working folder may change before anything is written.
impl<P: AsRef<Path>> FromIterator<P> for InputFiles {
    fn from_iter<I: IntoIterator<Item = P>>(paths: I) -> Self {
        let absolute = |path: P| std::path::absolute(&path).unwrap_or_else(|_| path.as_ref().to_owned());
        Self(vec![paths.into_iter().map(absolute).collect()])
    }
}

/// As a field of a value that is compared. Where a value was read from is no part of it.
#[derive(Debug, Clone, Default)]
pub(crate) struct ReadFrom(pub InputFiles);

impl PartialEq for ReadFrom {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

fn refusal(output: &Path, input: &Path) -> Error {
    let here = std::env::current_dir().unwrap_or_default();
    let input = input.strip_prefix(&here).unwrap_or(input);
    let name = if input == output { String::new() } else { format!(" {}", output.display()) };
    Error::invalid(format!("the output{name} would overwrite the input {}", input.display()))
        .with_help("give the output another name or folder")
}

/// What is the same for every name of a regular file: links, `..`, and letter case where the system ignores it.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct FileId(#[cfg(unix)] (u64, u64), #[cfg(not(unix))] PathBuf);

impl FileId {
    /// A terminal or a pipe has none: it may well be both read and written.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let found = path.metadata().ok().filter(|found| found.is_file());
        #[cfg(unix)]
        {
            use std::os::unix::fs::MetadataExt;
            found.map(|found| Self((found.dev(), found.ino())))
        }
        #[cfg(not(unix))]
        found.and_then(|_| path.canonicalize().ok()).map(Self)
    }
}
