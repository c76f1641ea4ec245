//! Keeps one job's output from replacing what another job reads, whichever of the two comes first.

use std::collections::{HashSet, VecDeque};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use super::job::Job;
use crate::base::error::{Error, Result};
use crate::base::input_files::{FileId, InputFiles};

/// How much memory the jobs that were looked at ahead of their turn may take.
const MOST_AHEAD_BYTES: usize = 32 << 20;

/// The files that the jobs seen so far read.
#[derive(Default)]
pub(super) struct Guard(Mutex<HashSet<FileId>>);

impl Guard {
    pub(super) fn add(&self, files: &InputFiles) {
        let ids: Vec<FileId> = files.paths().filter_map(FileId::of).collect();
        self.0.lock().unwrap_or_else(PoisonError::into_inner).extend(ids);
    }

    pub(super) fn check(&self, outputs: &[PathBuf]) -> Result<()> {
        for output in outputs {
            let is_read = |id| self.0.lock().unwrap_or_else(PoisonError::into_inner).contains(&id);
            if FileId::of(output).is_some_and(is_read) {
                let message = format!("the output would overwrite {}, an input of this batch", output.display());
                return Err(Error::invalid(message).with_help("give the output another name or folder"));
            }
        }
        Ok(())
    }
}

/// A batch's jobs, which can be looked at before they are taken.
pub(super) struct Queue<'a> {
    jobs: std::iter::Fuse<Box<dyn Iterator<Item = Job> + Send + 'a>>,
    ahead: VecDeque<Job>,
    ahead_bytes: usize,
}

impl<'a> Queue<'a> {
    pub(super) fn new(jobs: Box<dyn Iterator<Item = Job> + Send + 'a>) -> Self {
        Self { jobs: jobs.fuse(), ahead: VecDeque::new(), ahead_bytes: 0 }
    }

    pub(super) fn next(&mut self) -> Option<Job> {
        let Some(job) = self.ahead.pop_front() else { return self.jobs.next() };
        self.ahead_bytes -= job.weight();
        Some(job)
    }

    /// Shows `look` the jobs that it has not seen, as far as there is room. True once it has seen the last.
    pub(super) fn look_ahead(&mut self, look: impl Fn(&Job)) -> bool {
        while self.ahead_bytes < MOST_AHEAD_BYTES {
            let Some(job) = self.jobs.next() else { return true };
            look(&job);
            self.ahead_bytes += job.weight();
            self.ahead.push_back(job);
        }
        false
    }
}
