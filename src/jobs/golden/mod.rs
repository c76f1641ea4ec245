//! Golden-image tests: a chart must still look as it did when somebody accepted it.
//!
//! ```no_run
//! # let view = stillplot::FigureView::default();
//! stillplot::golden::Golden::new("tests/golden").assert("revenue", &view);
//! ```
//!
//! Checking and accepting are separate steps. [`Golden::assert`] accepts when `STILLPLOT_ACCEPT=1` is set, but never
//! where `CI` is.

mod compare;
pub(crate) mod page;

use std::path::{Path, PathBuf};
use std::{env, fmt, fs, io};

use compare::Picture;
pub use compare::{Difference, Tolerance};

use crate::base::error::{Error, Result};
use crate::base::input_files::InputFiles;
use crate::base::warning::Warning;
use crate::figure::FigureView;
use crate::graphics::output::Format;
use crate::render::{Fonts, Rendered, Renderer};

/// A baseline is no larger than the largest picture that can be drawn.
const MOST_BASELINE_BYTES: u64 = 512 << 20;

/// A folder of baselines, `NAME.png` for each chart, and how charts are drawn and compared with them.
#[derive(Debug, Clone)]
pub struct Golden {
    folder: PathBuf,
    renderer: Renderer,
    tolerance: Tolerance,
    /// What the other charts of the same run read.
    pub(crate) input_files: InputFiles,
}

/// What became of a chart's check.
#[derive(Debug, Clone)]
pub struct Check {
    name: String,
    baseline: PathBuf,
    verdict: Verdict,
    actual: Rendered,
    /// The baseline's file, unless it passed.
    expected: Option<Vec<u8>>,
    tolerance: Tolerance,
    input_files: InputFiles,
}

/// How a chart compares with its baseline.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Verdict {
    /// It is the same, within the tolerance.
    Same,
    /// It has no baseline.
    Missing,
    /// Its baseline is no PNG.
    Unreadable,
    /// Its width or height has changed.
    #[non_exhaustive]
    Resized {
        /// The baseline's width and height in pixels.
        expected: (u32, u32),
        /// The chart's.
        actual: (u32, u32),
    },
    /// Its pixels have changed.
    Different(Difference),
}

impl Golden {
    /// Compares exact pixels, and draws with the bundled fonts.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: folder.into(),
            renderer: Renderer::with_fonts(Fonts::bundled()),
            tolerance: Tolerance::default(),
            input_files: InputFiles::default(),
        }
    }

    /// Draws with this renderer. Its fonts must be [`Fonts::bundled`] and any that are added to those: the system's
    /// differ between machines.
    #[must_use]
    pub fn renderer(self, renderer: Renderer) -> Self {
        Self { renderer, ..self }
    }

    /// Lets small differences pass.
    #[must_use]
    pub fn tolerance(self, tolerance: Tolerance) -> Self {
        Self { tolerance, ..self }
    }

    /// Checks a chart in a test. A failure leaves `target/golden/NAME.html`, which shows what changed.
    ///
    /// # Panics
    /// When the chart can't be drawn, has no baseline, or differs from it.
    #[track_caller]
    pub fn assert(&self, name: &str, view: &FigureView) {
        let is_set =
            |name| env::var_os(name).is_some_and(|value| !value.is_empty() && value != "0" && value != "false");
        let accepts = is_set("STILLPLOT_ACCEPT") && !is_set("CI");
        let checked = if accepts { self.accept(name, view) } else { self.check(name, view) };
        let check = match checked {
            Ok(check) => check,
            Err(error) => panic!("golden image `{name}`: {error}"),
        };
        let pages = Path::new(&env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into())).join("golden");
        let page = pages.join(format!("{name}.html"));
        if accepts || check.passed() {
            return page::remove(&page);
        }
        let written = page::write(&page, std::slice::from_ref(&check)).map(|()| format!("see {}", page.display()));
        let pointer = written.unwrap_or_else(|error| error.message().to_owned());
        panic!("golden image {check}\n  {pointer}\n  help: if the chart is right, run again with STILLPLOT_ACCEPT=1");
    }

    /// Compares a chart with its baseline. It writes nothing.
    ///
    /// # Errors
    /// When the chart can't be drawn, the name is no plain file name, or the renderer uses the system's fonts.
    pub fn check(&self, name: &str, view: &FigureView) -> Result<Check> {
        self.check_within(name, view, self.tolerance)
    }

    /// Makes a chart its own baseline, and tells how it compared before. A baseline with the same pixels is left alone.
    ///
    /// # Errors
    /// As [`check`](Self::check), and when the baseline can't be written.
    pub fn accept(&self, name: &str, view: &FigureView) -> Result<Check> {
        let check = self.check_within(name, view, Tolerance::default())?;
        if !check.passed() {
            fs::create_dir_all(&self.folder).map_err(|cause| Error::io("create", &self.folder, &cause))?;
            check.input_files.write_whole(&check.baseline, &check.actual.bytes)?;
        }
        Ok(check)
    }

    /// The baselines that none of `names` has, sorted.
    ///
    /// # Errors
    /// When the folder is there but can't be read.
    pub fn unused<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> Result<Vec<PathBuf>> {
        let used: std::collections::HashSet<PathBuf> = names.into_iter().map(|name| self.baseline(name)).collect();
        let listed = fs::read_dir(&self.folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<PathBuf> = match listed {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => Vec::new(),
            listed => listed.map_err(|cause| Error::io("read", &self.folder, &cause))?,
        };
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "png") && !used.contains(path));
        paths.sort();
        Ok(paths)
    }

    fn baseline(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name}.png"))
    }

    fn check_within(&self, name: &str, view: &FigureView, tolerance: Tolerance) -> Result<Check> {
        if name.is_empty() || name.contains(['/', '\\', ':']) || name.contains(char::is_control) {
            return Err(Error::invalid(format!("`{}` can't name a baseline", name.escape_debug()))
                .with_help("give a file's name, without a folder or an extension"));
        }
        if self.renderer.uses_system_fonts() {
            return Err(Error::invalid("golden images can't be drawn with the system's fonts").with_help(
                "make the renderer with `Renderer::with_fonts(Fonts::bundled())`, and add any fonts to those",
            ));
        }
        let (actual, baseline) = (self.renderer.render(view, Format::Png)?, self.baseline(name));
        let exists = baseline.try_exists().map_err(|cause| Error::io("read", &baseline, &cause))?;
        let expected = exists.then(|| crate::base::document::read_bytes(&baseline, MOST_BASELINE_BYTES)).transpose()?;
        let verdict = expected.as_ref().map_or(Verdict::Missing, |expected| judge(expected, &actual.bytes, tolerance));
        let expected = expected.filter(|_| verdict != Verdict::Same);
        let input_files = self.input_files.clone().and(view.input_files()).and(self.renderer.input_files());
        Ok(Check { name: name.to_owned(), baseline, verdict, actual, expected, tolerance, input_files })
    }
}

/// Pixels count, and not bytes: a baseline may be recompressed, and its alt text may change.
fn judge(expected: &[u8], actual: &[u8], tolerance: Tolerance) -> Verdict {
    if expected == actual {
        return Verdict::Same;
    }
    match Picture::decode(expected).zip(Picture::decode(actual)) {
        None => Verdict::Unreadable,
        Some((expected, actual)) if expected.size != actual.size => {
            Verdict::Resized { expected: expected.size, actual: actual.size }
        }
        Some((expected, actual)) => expected.difference(&actual, tolerance).map_or(Verdict::Same, Verdict::Different),
    }
}

impl Check {
    /// Whether the chart is as its baseline.
    pub fn passed(&self) -> bool {
        self.verdict == Verdict::Same
    }

    /// How the chart compares with its baseline.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// What the chart does not show as asked.
    pub fn warnings(&self) -> &[Warning] {
        &self.actual.warnings
    }

    /// A web page that shows the expected picture, the actual one and their difference, for each of `checks` that failed.
    pub fn failure_page<'a>(checks: impl IntoIterator<Item = &'a Self>) -> String {
        page::of(&checks.into_iter().filter(|check| !check.passed()).collect::<Vec<_>>())
    }

    fn finding(&self) -> String {
        let baseline = self.baseline.display();
        match &self.verdict {
            Verdict::Same => format!("matches {baseline}"),
            Verdict::Missing => format!("there is no baseline {baseline}"),
            Verdict::Unreadable => format!("the baseline {baseline} is not a PNG that can be read"),
            Verdict::Resized { expected, actual } => {
                format!("it is {} × {} pixels, and its baseline {} × {}", actual.0, actual.1, expected.0, expected.1)
            }
            Verdict::Different(difference) => difference.to_string(),
        }
    }
}

impl fmt::Display for Check {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.name, self.finding())
    }
}
