//! How one picture compares with its baseline.

use std::fmt;
use std::path::{Path, PathBuf};

use super::compare::{Difference, Picture, Tolerance};
use super::contents::without_contents;
use super::page;
use crate::base::input_files::InputFiles;
use crate::base::warning::Warning;
use crate::render::Rendered;

/// What became of a chart's check.
#[derive(Debug, Clone)]
pub struct Check {
    pub(super) name: String,
    pub(super) baseline: PathBuf,
    pub(super) verdict: Verdict,
    pub(super) actual: Rendered,
    /// The baseline's file, unless it passed.
    pub(super) expected: Option<Vec<u8>>,
    pub(super) changes: Option<Vec<String>>,
    pub(super) is_accepted: bool,
    pub(super) tolerance: Tolerance,
    pub(super) input_files: InputFiles,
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
    /// The report no longer has the page that this baseline shows.
    PageGone,
}

/// Pixels count, and not bytes: a baseline may be recompressed, and its alt text may change.
pub(super) fn judge(expected: &[u8], actual: &[u8], tolerance: Tolerance) -> Verdict {
    if *without_contents(expected) == *actual {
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

    /// The baseline's file.
    pub fn baseline(&self) -> &Path {
        &self.baseline
    }

    /// How its numbers and its text differ from its baseline's, in words: `Apr: 118.2 → 123.4`. It is empty if only the
    /// look moved. `None` if it passed, or if either side doesn't record what it shows.
    pub fn changes(&self) -> Option<&[String]> {
        self.changes.as_deref()
    }

    /// Whether its baseline was written or removed.
    pub fn is_accepted(&self) -> bool {
        self.is_accepted
    }

    /// What the chart does not show as asked.
    pub fn warnings(&self) -> &[Warning] {
        &self.actual.warnings
    }

    /// A web page that shows the expected picture, the actual one and their difference, for each of `checks` that failed.
    pub fn failure_page<'a>(checks: impl IntoIterator<Item = &'a Self>) -> String {
        page::of(&checks.into_iter().filter(|check| !check.passed()).collect::<Vec<_>>())
    }

    /// What changed, a line each, and then how the pixels compare.
    pub(super) fn finding(&self) -> String {
        const MOST_LINES: usize = 12;
        let mut lines = match self.changes.as_deref() {
            None => Vec::new(),
            Some([]) => vec!["same numbers and text; only the look moved".to_owned()],
            Some(all) if all.len() <= MOST_LINES => all.to_vec(),
            Some(all) => {
                [&all[..MOST_LINES - 1], &[format!("and {} more changes", all.len() + 1 - MOST_LINES)]].concat()
            }
        };
        lines.push(self.pixels());
        lines.iter().map(|line| line.replace(char::is_control, " ")).collect::<Vec<_>>().join("\n  ")
    }

    fn pixels(&self) -> String {
        let baseline = self.baseline.display();
        match &self.verdict {
            Verdict::Same => format!("matches {baseline}"),
            Verdict::Missing => format!("there is no baseline {baseline}"),
            Verdict::Unreadable => format!("the baseline {baseline} is not a PNG that can be read"),
            Verdict::Resized { expected, actual } => {
                format!("it is {} × {} pixels, and its baseline {} × {}", actual.0, actual.1, expected.0, expected.1)
            }
            Verdict::Different(difference) => difference.to_string(),
            Verdict::PageGone => format!("the report no longer has the page of {baseline}"),
        }
    }
}

impl fmt::Display for Check {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.name, self.finding())
    }
}
