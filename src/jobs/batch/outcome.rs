//! What became of each chart of a batch, and of them all.

use std::path::{Path, PathBuf};

use super::job::Origin;
use crate::base::error::Error;
use crate::base::warning::Warning;
use crate::data::query::Value;

/// What became of one chart.
#[derive(Debug, Clone)]
pub struct Outcome {
    pub(super) origin: Origin,
    pub(super) share: Option<Share>,
    pub(super) status: Status,
}

/// One of the charts that [`Batch::each`](super::Batch::each) makes of a spec.
#[derive(Debug, Clone)]
pub(super) struct Share {
    pub value: Value,
    pub index: usize,
    pub count: usize,
}

/// Whether a chart was drawn.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Status {
    /// Its files are written.
    #[non_exhaustive]
    Drawn {
        /// One for each format.
        files: Vec<PathBuf>,
        /// What the picture shows, for those who can't see it. A report has its title here.
        alt_text: String,
        /// Whatever was dropped, cut, missing or not supported.
        warnings: Vec<Warning>,
    },
    /// None of its files is written.
    Failed(Error),
    /// A file in a folder is neither a spec nor a figure.
    Skipped,
}

impl Outcome {
    /// The job's file, or the name of a job that has none.
    pub fn input(&self) -> &Path {
        &self.origin.file
    }

    /// The job's line, from 1, if it is one of JSON Lines.
    pub fn line(&self) -> Option<usize> {
        self.origin.line
    }

    /// The chart's value of the field that was given to [`Batch::each`](super::Batch::each).
    pub fn value(&self) -> Option<&Value> {
        self.share.as_ref().map(|share| &share.value)
    }

    /// Which of its job's charts this is, from 0, and how many those are.
    pub(crate) fn place(&self) -> (usize, usize) {
        self.share.as_ref().map_or((0, 1), |share| (share.index, share.count))
    }

    /// Whether the chart was drawn.
    pub fn status(&self) -> &Status {
        &self.status
    }

    /// Why it failed, if it did.
    pub fn error(&self) -> Option<&Error> {
        if let Status::Failed(error) = &self.status { Some(error) } else { None }
    }
}

/// The charts of a batch, counted.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// Those whose files are written.
    pub drawn: usize,
    /// Those of them that have warnings.
    pub warned: usize,
    /// Those that could not be drawn or written.
    pub failed: usize,
    /// The files in folders that hold no chart.
    pub skipped: usize,
}

impl Summary {
    pub(super) fn count(&mut self, status: &Status) {
        match status {
            Status::Drawn { warnings, .. } => {
                self.drawn += 1;
                self.warned += usize::from(!warnings.is_empty());
            }
            Status::Failed(_) => self.failed += 1,
            Status::Skipped => self.skipped += 1,
        }
    }
}
