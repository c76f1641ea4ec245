//! What each thread of a batch does: take a job, read it, claim its name, draw it and report it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use super::Batch;
use super::caches::Caches;
use super::each::{self, Content, Part};
use super::guard::{Guard, Queue};
use super::job::{Job, Origin, Subject};
use super::names::Claims;
use super::outcome::{Outcome, Status, Summary};
use crate::base::error::{Error, Result};
use crate::base::input_files::InputFiles;
use crate::base::warning::{Warning, Warnings};
use crate::figure::FigureView;
use crate::graphics::output::write_all_or_none;
use crate::jobs::input::Input;
use crate::jobs::report::ReportResults;

type Report<'a> = Box<dyn FnMut(Outcome) + Send + 'a>;

/// One run of a batch, which its threads share.
pub(super) struct Run<'a> {
    batch: &'a Batch,
    caches: Caches<'a>,
    feed: Mutex<Feed<'a>>,
    claims: Claims,
    guard: Guard,
    /// Whether there are jobs to come that can be looked at without waiting on a stream.
    may_look_ahead: AtomicBool,
    report: Mutex<(Report<'a>, Summary)>,
}

struct Feed<'a> {
    jobs: Queue<'a>,
    /// The charts that are left of the job that was split last.
    parts: Option<(Origin, std::vec::IntoIter<Part>)>,
    turn: usize,
}

/// What the feed hands out.
enum Task {
    Unread(Job),
    Read(Origin, Result<Option<Part>>),
}

/// A chart whose name is known.
enum Work {
    Whole(String, Subject),
    Part(Part),
}

impl Work {
    fn name(&self) -> &str {
        match self {
            Self::Whole(name, _) | Self::Part(Part { name, .. }) => name,
        }
    }
}

impl<'a> Run<'a> {
    pub(super) fn new(batch: &'a Batch, jobs: Box<dyn Iterator<Item = Job> + Send + 'a>, report: Report<'a>) -> Self {
        let guard = Guard::default();
        guard.add(&batch.overrides.input_files());
        Self {
            batch,
            guard,
            may_look_ahead: jobs.size_hint().1.is_some().into(),
            caches: Caches::new(batch),
            feed: Mutex::new(Feed { jobs: Queue::new(jobs), parts: None, turn: 0 }),
            claims: Claims::default(),
            report: Mutex::new((report, Summary::default())),
        }
    }

    pub(super) fn into_summary(self) -> Summary {
        self.report.into_inner().unwrap_or_else(PoisonError::into_inner).1
    }

    /// Draws until the jobs run out, the batch is stopped, or the caller's iterator or report has panicked.
    pub(super) fn work(&self) {
        while let Some(outcome) = self.take().and_then(|(turn, task)| self.finish(turn, task)) {
            let Ok(mut guard) = self.report.lock() else { return };
            let (report, summary) = &mut *guard;
            summary.count(&outcome.status);
            report(outcome);
        }
    }

    fn take(&self) -> Option<(usize, Task)> {
        let mut feed = self.feed.lock().ok().filter(|_| !self.batch.stop.is_requested())?;
        let task = loop {
            if let Some((origin, parts)) = &mut feed.parts
                && let Some(part) = parts.next()
            {
                break Task::Read(origin.clone(), Ok(Some(part)));
            }
            let job = feed.jobs.next()?;
            let Some(field) = &self.batch.each else { break Task::Unread(job) };
            // The other threads wait for this query, and so leave the cores to polars.
            let origin = job.origin.clone();
            let split = |(name, subject): (String, Subject)| each::split(&name, subject, field, &self.caches);
            match contained(|| self.read(job)?.map(split).transpose()) {
                Ok(Some(parts)) => feed.parts = Some((origin, parts.into_iter())),
                nothing => break Task::Read(origin, nothing.map(|_| None)),
            }
        };
        feed.turn += 1;
        Some((feed.turn - 1, task))
    }

    fn read(&self, job: Job) -> Result<Option<(String, Subject)>> {
        self.guard.add(&job.own_file());
        let read = job.read()?;
        if let Some((_, Subject::Chart(input))) = &read {
            self.protect(input);
        }
        Ok(read)
    }

    fn protect(&self, input: &Input) {
        self.guard.add(&input.named_files(&self.batch.overrides, |spec| self.caches.theme(spec)));
    }

    /// Has the guard know what the jobs under way read, and those to come.
    fn look_ahead(&self) {
        if !self.may_look_ahead.load(Ordering::Acquire) {
            return;
        }
        let Ok(mut feed) = self.feed.lock() else { return };
        let is_all = feed.jobs.look_ahead(|job| {
            self.guard.add(&job.own_file());
            // Its fault is reported when its turn comes.
            contained(|| Ok(job.peek().map(|input| self.protect(&input)))).ok();
        });
        let taken = feed.turn;
        drop(feed);
        self.claims.wait_for(taken);
        if is_all {
            self.may_look_ahead.store(false, Ordering::Release);
        }
    }

    /// Nothing, if the batch was stopped before the files were written.
    fn finish(&self, turn: usize, task: Task) -> Option<Outcome> {
        let (origin, work) = match task {
            Task::Unread(job) => (
                job.origin.clone(),
                contained(|| Ok(self.read(job)?.map(|(name, subject)| Work::Whole(name, subject)))),
            ),
            Task::Read(origin, part) => (origin, part.map(|part| part.map(Work::Part))),
        };
        let known = work.as_ref().ok().and_then(Option::as_ref);
        let is_free = self.claims.claim(turn, known.map(Work::name));
        let share = if let Some(Work::Part(part)) = known { Some(part.share.clone()) } else { None };
        let status = work.and_then(|work| match work {
            None => Ok(Some(Status::Skipped)),
            Some(work) if is_free => contained(|| self.draw(work)),
            Some(work) => Err(Error::invalid(format!("an earlier chart of this batch is named `{}`", work.name()))
                .with_help("rename one of the two; letter case doesn't tell them apart")),
        });
        let status = status.transpose()?.unwrap_or_else(|error| Status::Failed(origin.locate(error)));
        Some(Outcome { origin, share, status })
    }

    fn draw(&self, work: Work) -> Result<Option<Status>> {
        let name = work.name().to_owned();
        let made = match work {
            Work::Whole(_, Subject::Chart(Input::Figure(view))) => {
                self.chart(&self.batch.overrides.figure_view(*view)?)
            }
            Work::Whole(_, Subject::Chart(Input::Spec(spec))) => {
                let (prepared, results) =
                    self.caches.query(spec, |prepared| Ok(prepared.chart.query_plan().clone()))?;
                self.chart(&prepared.view(&prepared.chart, &results)?)
            }
            Work::Whole(_, Subject::Report(spec)) => self.report(&self.caches.report_results(&spec, None)?[0]),
            Work::Part(Part { content: Content::Chart(results, whole), share, .. }) => {
                self.chart(&whole.view(&results, &share.value)?)
            }
            Work::Part(Part { content: Content::Report(results), .. }) => self.report(&results),
        };
        let Made { contents, input_files, alt_text, warnings } = made?;
        let path = |(extension, _): &(&str, Vec<u8>)| self.batch.folder.join(format!("{name}.{extension}"));
        let files: Vec<PathBuf> = contents.iter().map(path).collect();
        if files.iter().any(|file| file.is_file()) {
            self.look_ahead();
            self.guard.check(&files)?;
        }
        let made: Vec<_> =
            files.iter().map(PathBuf::as_path).zip(contents.iter().map(|(_, it)| it.as_slice())).collect();
        let written = self.batch.stop.delay_for(|| write_all_or_none(&made, &input_files)).transpose()?;
        Ok(written.map(|()| Status::Drawn { files, alt_text, warnings }))
    }

    fn chart(&self, view: &FigureView) -> Result<Made> {
        let drawing = self.batch.renderer.draw(view)?;
        let contents = self.batch.formats.iter().map(|format| Ok((format.extension(), drawing.encode(*format)?)));
        Ok(Made {
            contents: contents.collect::<Result<_>>()?,
            input_files: drawing.input_files(),
            alt_text: drawing.alt_text().to_owned(),
            warnings: drawing.warnings().to_vec(),
        })
    }

    fn report(&self, results: &ReportResults) -> Result<Made> {
        let (report, renderer) = (results.build()?, &self.batch.renderer);
        let (mut contents, warnings) = (Vec::new(), Warnings::default());
        for format in &self.batch.report_formats {
            let file = report.render(*format, renderer)?;
            contents.push((format.extension(), file.bytes));
            warnings.extend(file.warnings);
        }
        let input_files = report.input_files().and(renderer.input_files());
        Ok(Made { contents, input_files, alt_text: report.title().to_owned(), warnings: warnings.into_vec() })
    }
}

/// A chart or a report in all its formats, before any is written.
struct Made {
    /// Each after its extension.
    contents: Vec<(&'static str, Vec<u8>)>,
    input_files: InputFiles,
    alt_text: String,
    warnings: Vec<Warning>,
}

/// Makes a panic the error of one job.
fn contained<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let said = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref::<&str>().copied());
        Err(Error::unsupported(format!("drawing this chart crashed: {}", said.unwrap_or("no reason was given")))
            .with_help("this is a fault of the program; please report it with the input"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error() {
        let error = contained::<()>(|| panic!("index {} is out of bounds", 1 + 2)).unwrap_err();
        assert_eq!(error.message(), "drawing this chart crashed: index 3 is out of bounds");
    }
}
