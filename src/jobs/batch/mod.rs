//! Many charts at once, on all cores. Jobs stream through, and one that fails leaves the others as they would be.
//!
//! ```
//! use stillplot::batch::{Batch, Job};
//! use stillplot::{Format, Input};
//!
//! # let folder = tempfile::tempdir().unwrap();
//! let jobs = (1..=3).map(|number| {
//!     let figure = format!(r#"{{"data": [{{"type": "bar", "y": [2, {number}]}}]}}"#);
//!     Job::new(format!("customer-{number}"), Input::from_bytes(figure.as_bytes()).unwrap())
//! });
//! let summary = Batch::new(folder.path()).formats([Format::Png, Format::Svg]).run(jobs, |outcome| {
//!     outcome.error().iter().for_each(|error| eprintln!("{error}"));
//! })?;
//! assert_eq!((summary.drawn, summary.failed), (3, 0));
//! assert!(folder.path().join("customer-2.svg").exists());
//! # Ok::<(), stillplot::Error>(())
//! ```

mod caches;
mod each;
mod guard;
pub(crate) mod job;
mod names;
mod outcome;
mod stop;
#[cfg(feature = "data")]
mod tables;
#[cfg(test)]
mod tests;
mod worker;

use std::num::NonZero;
use std::path::PathBuf;

pub use job::{Job, Jobs};
pub use names::of_values as file_name_parts;
pub use outcome::{Outcome, Status, Summary};
pub use stop::Stop;

use crate::base::error::{Error, Result};
use crate::base::limits::{BATCH_THREADS, STACK_BYTES};
use crate::graphics::output::Format;
use crate::jobs::input::Overrides;
use crate::jobs::report::ReportFormat;
use crate::render::Renderer;
use worker::Run;

/// Draws [`Job`]s into a folder. The files are the same for any number of threads and any order of the jobs.
#[derive(Debug, Clone)]
pub struct Batch {
    folder: PathBuf,
    formats: Vec<Format>,
    report_formats: Vec<ReportFormat>,
    renderer: Renderer,
    overrides: Overrides,
    each: Option<String>,
    threads: Option<NonZero<usize>>,
    stop: Stop,
    /// Whether standard input holds jobs, and so can't be a table.
    pub(crate) jobs_on_stdin: bool,
}

impl Batch {
    /// A batch that writes PNG files into `folder`, which is made if it is missing.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: folder.into(),
            formats: vec![Format::Png],
            report_formats: vec![ReportFormat::Pdf],
            renderer: Renderer::new(),
            overrides: Overrides::default(),
            each: None,
            threads: None,
            stop: Stop::default(),
            jobs_on_stdin: false,
        }
    }

    /// Writes each chart in all of these formats, from one layout.
    #[must_use]
    pub fn formats(self, formats: impl IntoIterator<Item = Format>) -> Self {
        let distinct: indexmap::IndexSet<Format> = formats.into_iter().collect();
        Self { formats: distinct.into_iter().collect(), ..self }
    }

    /// Writes each [report](Job::report) in all of these formats. The default is PDF.
    #[must_use]
    pub fn report_formats(self, formats: impl IntoIterator<Item = ReportFormat>) -> Self {
        let distinct: indexmap::IndexSet<ReportFormat> = formats.into_iter().collect();
        Self { report_formats: distinct.into_iter().collect(), ..self }
    }

    /// Draws with this renderer's fonts and options.
    #[must_use]
    pub fn renderer(self, renderer: Renderer) -> Self {
        Self { renderer, ..self }
    }

    /// Applies these settings to every job.
    #[must_use]
    pub fn overrides(self, overrides: Overrides) -> Self {
        Self { overrides, ..self }
    }

    /// Makes of each spec one chart, and of each report file one report, for each value of this field, from a single grouped query.
    ///
    /// The value ends the file's name, and replaces `{FIELD}` or `{value}` in the title, subtitle and alt text.
    #[must_use]
    pub fn each(self, field: impl Into<String>) -> Self {
        Self { each: Some(field.into()), ..self }
    }

    /// Draws on this many threads. The default is one for each core.
    #[must_use]
    pub fn threads(self, threads: NonZero<usize>) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Ends early when `stop` is [requested](Stop::request).
    #[must_use]
    pub fn until(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }

    /// Draws the jobs, and tells `report` of each chart as it is finished, one call at a time.
    ///
    /// Of two jobs with the same name, the later fails, and so does one whose file is an input of any job. A job is
    /// taken only when a thread is free for it, until a file is to be replaced: then, if `jobs` has an upper bound, the
    /// coming ones are looked at for what they read.
    ///
    /// # Errors
    /// When no job could succeed: there is no format, or the folder or the threads can't be made. A job's own error
    /// goes to `report`.
    pub fn run<I>(&self, jobs: I, report: impl FnMut(Outcome) + Send) -> Result<Summary>
    where
        I: IntoIterator<Item = Job, IntoIter: Send>,
    {
        if self.formats.is_empty() || self.report_formats.is_empty() {
            return Err(Error::invalid("a batch needs at least one format"));
        }
        let pool = self.pool()?;
        std::fs::create_dir_all(&self.folder).map_err(|cause| Error::io("make the folder", &self.folder, &cause))?;
        let run = Run::new(self, Box::new(jobs.into_iter()), Box::new(report));
        // One loop for each thread, and no parallel iterator. A rayon thread that waits for polars takes up any other
        // work of its pool, and a second job on its stack could wait for ever for a table that the first is opening.
        pool.broadcast(|_| run.work());
        Ok(run.into_summary())
    }

    fn pool(&self) -> Result<rayon::ThreadPool> {
        let threads = match self.threads {
            Some(threads) => threads.get(),
            None => std::thread::available_parallelism().map_or(1, NonZero::get).min(BATCH_THREADS),
        };
        let refusal =
            |why: String| Error::limit(format!("can't start {threads} threads: {why}")).with_help("use fewer");
        if threads > BATCH_THREADS {
            return Err(refusal(format!("the most is {BATCH_THREADS}")));
        }
        let builder = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
        builder.thread_name(|index| format!("stillplot-{index}")).build().map_err(|cause| refusal(cause.to_string()))
    }
}
