//! Golden-image tests: a chart must still look as it did when somebody accepted it.
//!
//! ```no_run
//! # let view = stillplot::FigureView::default();
//! stillplot::golden::Golden::new("tests/golden").assert("revenue", &view);
//! ```
//!
//! Checking and accepting are separate steps. [`Golden::assert`] accepts when `STILLPLOT_ACCEPT=1` is set, or with
//! `STILLPLOT_ACCEPT=look` only what has the same numbers and text, but never where `CI` is set.

mod changes;
mod check;
mod compare;
mod contents;
#[cfg(feature = "cli")]
pub(crate) mod junit;
pub(crate) mod page;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use check::judge;
pub use check::{Check, Verdict};
pub use compare::{Difference, Tolerance};
use contents::Contents;

use crate::base::error::{Error, Result};
use crate::base::input_files::InputFiles;
use crate::figure::FigureView;
use crate::graphics::output::Format;
use crate::jobs::report::Report;
use crate::render::{Fonts, Rendered, Renderer};

/// A baseline is no larger than the largest picture that can be drawn.
const MOST_BASELINE_BYTES: u64 = 512 << 20;

/// Stands between the name of a report and the number of a page.
const PAGE: &str = "-page-";

/// A folder of baselines, `NAME.png` for each chart, and how charts are drawn and compared with them.
#[derive(Debug, Clone)]
pub struct Golden {
    folder: PathBuf,
    renderer: Renderer,
    tolerance: Tolerance,
    is_look_only: bool,
    /// What the other charts of the same run read.
    pub(crate) input_files: InputFiles,
}

/// What can be tested.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// Its baseline is `NAME.png`.
    Chart(&'a FigureView),
    /// Its baselines are `NAME-page-1.png` and so on, a picture of each page of its PDF.
    Report(&'a Report),
    /// A PNG file from anywhere. Only its pixels can be compared.
    Png(&'a [u8]),
}

impl Golden {
    /// Compares exact pixels, and draws with the bundled fonts.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: folder.into(),
            renderer: Renderer::with_fonts(Fonts::bundled()),
            tolerance: Tolerance::default(),
            is_look_only: false,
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

    /// Has accepting rewrite only the baselines whose numbers and text are known to be unchanged, as after an upgrade.
    #[must_use]
    pub fn look_only(self, is_look_only: bool) -> Self {
        Self { is_look_only, ..self }
    }

    /// Checks a chart in a test. A failure leaves `target/golden/NAME.html`, which shows what changed.
    ///
    /// # Panics
    /// When the chart can't be drawn, has no baseline, or differs from it.
    #[track_caller]
    pub fn assert(&self, name: &str, view: &FigureView) {
        self.assert_all(name, Subject::Chart(view));
    }

    /// As [`assert`](Self::assert), for the pages of a report.
    ///
    /// # Panics
    /// When the report can't be made, or any page is not as its baseline.
    #[track_caller]
    pub fn assert_report(&self, name: &str, report: &Report) {
        self.assert_all(name, Subject::Report(report));
    }

    #[track_caller]
    fn assert_all(&self, name: &str, subject: Subject<'_>) {
        let set = |name| env::var_os(name).filter(|value| !value.is_empty() && value != "0" && value != "false");
        let checked = match set("STILLPLOT_ACCEPT").filter(|_| set("CI").is_none()) {
            Some(value) => self.clone().look_only(self.is_look_only || value == "look").accept_all(name, subject),
            None => self.check_all(name, subject),
        };
        let mut checks = match checked {
            Ok(checks) => checks,
            Err(error) => panic!("golden image `{name}`: {error}"),
        };
        let pages = Path::new(&env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into())).join("golden");
        let page = pages.join(format!("{name}.html"));
        checks.retain(|check| !check.passed() && !check.is_accepted());
        if checks.is_empty() {
            return page::remove(&page);
        }
        let written = page::write(&page, &checks).map(|()| format!("see {}", page.display()));
        let pointer = written.unwrap_or_else(|error| error.message().to_owned());
        let failures: String = checks.iter().map(|check| format!("golden image {check}\n")).collect();
        panic!("{failures}  {pointer}\n  help: if the chart is right, run again with STILLPLOT_ACCEPT=1");
    }

    /// Compares a chart with its baseline. It writes nothing.
    ///
    /// # Errors
    /// When the chart can't be drawn, the name is no plain file name, or the renderer uses the system's fonts.
    pub fn check(&self, name: &str, view: &FigureView) -> Result<Check> {
        Ok(self.check_all(name, Subject::Chart(view))?.remove(0))
    }

    /// Makes a chart its own baseline, and tells how it compared before. A baseline with the same pixels is left alone.
    ///
    /// # Errors
    /// As [`check`](Self::check), and when the baseline can't be written.
    pub fn accept(&self, name: &str, view: &FigureView) -> Result<Check> {
        Ok(self.accept_all(name, Subject::Chart(view))?.remove(0))
    }

    /// As [`check`](Self::check), for anything that can be tested. There is a check for each baseline.
    ///
    /// # Errors
    /// As [`check`](Self::check).
    pub fn check_all(&self, name: &str, subject: Subject<'_>) -> Result<Vec<Check>> {
        self.checks(name, subject, self.tolerance)
    }

    /// As [`accept`](Self::accept), for anything that can be tested. It removes the baseline of a page that is gone.
    ///
    /// # Errors
    /// As [`accept`](Self::accept).
    pub fn accept_all(&self, name: &str, subject: Subject<'_>) -> Result<Vec<Check>> {
        let mut checks = self.checks(name, subject, Tolerance::default())?;
        let is_wanted = |check: &Check| !self.is_look_only || check.changes().is_some_and(<[_]>::is_empty);
        for check in checks.iter_mut().filter(|check| !check.passed() && is_wanted(check)) {
            if check.verdict == Verdict::PageGone {
                check.input_files.check([&check.baseline])?;
                fs::remove_file(&check.baseline).map_err(|cause| Error::io("remove", &check.baseline, &cause))?;
            } else {
                fs::create_dir_all(&self.folder).map_err(|cause| Error::io("create", &self.folder, &cause))?;
                check.input_files.write_whole(&check.baseline, &check.actual.bytes)?;
            }
            check.is_accepted = true;
        }
        Ok(checks)
    }

    /// The baselines that none of `names` has, as a chart or as a report, sorted.
    ///
    /// # Errors
    /// When the folder is there but can't be read.
    pub fn unused<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> Result<Vec<PathBuf>> {
        let names: std::collections::HashSet<&str> = names.into_iter().collect();
        let is_used = |path: &Path| {
            let name = path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
            names.contains(name) || report_of_page(name).is_some_and(|report| names.contains(report))
        };
        let listed = fs::read_dir(&self.folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<PathBuf> = match listed {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => Vec::new(),
            listed => listed.map_err(|cause| Error::io("read", &self.folder, &cause))?,
        };
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "png") && !is_used(path));
        paths.sort();
        Ok(paths)
    }

    fn baseline(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name}.png"))
    }

    fn checks(&self, name: &str, subject: Subject<'_>, tolerance: Tolerance) -> Result<Vec<Check>> {
        if name.is_empty() || name.contains(['/', '\\', ':']) || name.contains(char::is_control) {
            return Err(Error::invalid(format!("`{}` can't name a baseline", name.escape_debug()))
                .with_help("give a file's name, without a folder or an extension"));
        }
        if self.renderer.uses_system_fonts() {
            return Err(Error::invalid("golden images can't be drawn with the system's fonts").with_help(
                "make the renderer with `Renderer::with_fonts(Fonts::bundled())`, and add any fonts to those",
            ));
        }
        let read = self.input_files.clone().and(self.renderer.input_files());
        let compare = |name: &str, actual, files: &InputFiles, contents: &dyn Fn() -> Result<Option<Contents>>| {
            self.compare(name, actual, contents, tolerance, read.clone().and(files))
        };
        match subject {
            Subject::Chart(view) => {
                let drawing = self.renderer.draw(view)?;
                let actual = Rendered { bytes: drawing.encode(Format::Png)?, warnings: drawing.warnings().to_vec() };
                Ok(vec![compare(name, actual, view.input_files(), &|| Contents::of_chart(&drawing).map(Some))?])
            }
            Subject::Png(bytes) if compare::Picture::decode(bytes).is_some() => {
                let actual = Rendered { bytes: bytes.to_vec(), warnings: Vec::new() };
                Ok(vec![compare(name, actual, &InputFiles::default(), &|| Ok(None))?])
            }
            Subject::Png(_) => Err(Error::invalid("these bytes are no PNG file that can be read")),
            Subject::Report(report) => {
                let ((pages, mut warnings), files) = (report.page_pictures(&self.renderer)?, report.input_files());
                let (name_of, mut checks) = (|number: usize| format!("{name}{PAGE}{number}"), Vec::new());
                for (page, number) in pages.iter().zip(1..) {
                    let options = self.renderer.output_options(page.scene.size);
                    let bytes = self.renderer.encode(&page.scene, Format::Png, &options)?;
                    let actual = Rendered { bytes, warnings: std::mem::take(&mut warnings) };
                    checks.push(compare(&name_of(number), actual, &files, &|| Ok(Some(Contents::of_page(page))))?);
                }
                for name in (pages.len() + 1..).map(name_of).take_while(|name| self.baseline(name).exists()) {
                    let nothing = Rendered { bytes: Vec::new(), warnings: Vec::new() };
                    checks.push(Check { verdict: Verdict::PageGone, ..compare(&name, nothing, &files, &|| Ok(None))? });
                }
                Ok(checks)
            }
        }
    }

    /// `contents` is called only for a picture that fails, so that checking costs little more than drawing.
    fn compare(
        &self,
        name: &str,
        mut actual: Rendered,
        contents: &dyn Fn() -> Result<Option<Contents>>,
        tolerance: Tolerance,
        input_files: InputFiles,
    ) -> Result<Check> {
        let baseline = self.baseline(name);
        let exists = baseline.try_exists().map_err(|cause| Error::io("read", &baseline, &cause))?;
        let expected = exists.then(|| crate::base::document::read_bytes(&baseline, MOST_BASELINE_BYTES)).transpose()?;
        let verdict = expected.as_ref().map_or(Verdict::Missing, |expected| judge(expected, &actual.bytes, tolerance));
        let (expected, mut changes) = (expected.filter(|_| verdict != Verdict::Same), None);
        if verdict != Verdict::Same
            && let Some(new) = contents()?
        {
            changes = expected.as_deref().and_then(Contents::read).map(|old| changes::between(&old, &new));
            actual.bytes = new.added_to(&actual.bytes);
        }
        let name = name.to_owned();
        Ok(Check { name, baseline, verdict, actual, expected, changes, is_accepted: false, tolerance, input_files })
    }
}

/// `statement` for the baseline `statement-page-2`.
pub(crate) fn report_of_page(name: &str) -> Option<&str> {
    name.rsplit_once(PAGE).filter(|(_, number)| number.parse::<usize>().is_ok()).map(|(report, _)| report)
}
