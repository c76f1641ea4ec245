//! Jobs, and where they come from: files, folders and JSON Lines. Nothing is parsed until a thread takes the job.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;

use super::names;
use crate::base::document::{self, Syntax};
use crate::base::error::{Error, Result};
use crate::base::input_files::InputFiles;
use crate::jobs::input::{Input, RawInput, stem};
use crate::jobs::report::ReportSpec;

/// A spec, a Plotly figure or a report, and the name of its file.
#[derive(Debug)]
pub struct Job {
    pub(super) origin: Origin,
    content: Content,
}

/// Where a job is written, or else its name.
#[derive(Debug, Clone)]
pub(super) struct Origin {
    pub file: Arc<Path>,
    pub line: Option<usize>,
}

#[derive(Debug)]
enum Content {
    Given(String, Box<Input>),
    Report(String, Box<ReportSpec>),
    File,
    /// A file that nobody named. It may well be a table or a theme.
    FileInFolder,
    Line(Vec<u8>),
    Unreadable(Error),
}

/// What a job draws.
pub(super) enum Subject {
    Chart(Input),
    Report(Box<ReportSpec>),
}

impl Job {
    /// A job whose files are `name` and an extension. It fails unless `name` is a plain file name.
    pub fn new(name: impl Into<String>, input: Input) -> Self {
        let name = name.into();
        Self::at(Path::new(&name).into(), Content::Given(name, Box::new(input)))
    }

    /// As [`Job::new`], for a report. It is written in the batch's [`report_formats`](super::Batch::report_formats).
    pub fn report(name: impl Into<String>, spec: ReportSpec) -> Self {
        let name = name.into();
        let file = spec.0.source_file().unwrap_or(Path::new(&name)).into();
        Self::at(file, Content::Report(name, Box::new(spec)))
    }

    /// The spec or the figure in a TOML, JSON or YAML file, named after the file.
    pub fn from_file(path: impl AsRef<Path>) -> Self {
        Self::at(path.as_ref().into(), Content::File)
    }

    fn at(file: Arc<Path>, content: Content) -> Self {
        Self { origin: Origin { file, line: None }, content }
    }

    /// The file that it is written in.
    pub(super) fn own_file(&self) -> InputFiles {
        match &self.content {
            Content::Given(..) => InputFiles::default(),
            Content::Report(_, spec) => spec.0.named_files(),
            Content::Line(_) if *self.origin.file == *Path::new("-") => InputFiles::of_stdin(),
            _ => InputFiles::of(&self.origin.file),
        }
    }

    /// Its input, if that may name other files. The job stays as it is.
    pub(super) fn peek(&self) -> Option<Cow<'_, Input>> {
        let file = &*self.origin.file;
        let (bytes, syntax) = match &self.content {
            Content::Given(_, input) => return Some(Cow::Borrowed(input)),
            Content::Line(bytes) => (Cow::Borrowed(&bytes[..]), Some(Syntax::Json)),
            // A pipe can be read only once.
            Content::File | Content::FileInFolder if file.is_file() => {
                (Cow::Owned(document::read_bytes(file, document::MOST_BYTES).ok()?), Syntax::of_path(file))
            }
            _ => return None,
        };
        // Only a spec names files, and parsing each figure twice would slow the batch.
        let text = document::decode(&bytes).ok().filter(|text| text.contains("strategy"))?;
        let written = RawInput::from_bytes(text.as_bytes(), syntax, None).ok()?;
        written.into_input(file.parent().unwrap_or(Path::new(""))).ok().map(Cow::Owned)
    }

    /// Roughly the bytes that it holds.
    pub(super) fn weight(&self) -> usize {
        match &self.content {
            Content::Given(..) | Content::Report(..) => 32 << 10,
            Content::Line(bytes) => size_of::<Self>() + bytes.len(),
            _ => size_of::<Self>() + self.origin.file.as_os_str().len(),
        }
    }

    /// Its name and its input, or nothing for a file in a folder that holds no chart.
    pub(super) fn read(self) -> Result<Option<(String, Subject)>> {
        let Origin { file, line } = &self.origin;
        let (name, written) = match self.content {
            Content::Given(name, input) => return Ok(Some((names::checked(name)?, Subject::Chart(*input)))),
            Content::Report(name, spec) => return Ok(Some((names::checked(name)?, Subject::Report(spec)))),
            Content::Unreadable(error) => return Err(error),
            Content::File => (stem(file), RawInput::read(file)?),
            Content::FileInFolder => match RawInput::read(file)? {
                written if written.is_chart() => (stem(file), written),
                _ => return Ok(None),
            },
            Content::Line(bytes) => {
                let mut written = RawInput::from_bytes(&bytes, Some(Syntax::Json), None)?;
                let name = match written.document.value.as_object_mut().and_then(|keys| keys.shift_remove("name")) {
                    None | Some(Value::Null) => format!("{}-{}", stem(file), line.unwrap_or_default()),
                    Some(Value::String(name)) => names::checked(name)?,
                    Some(Value::Number(number)) => number.to_string(),
                    Some(_) => return Err(Error::invalid("`name` must be text or a number").with_key("name")),
                };
                (name, written)
            }
        };
        Ok(Some((name, Subject::Chart(written.into_input(file.parent().unwrap_or(Path::new("")))?))))
    }
}

impl Origin {
    /// Places an error here, unless it lies in another file.
    pub(super) fn locate(&self, error: Error) -> Error {
        let line = self.line.filter(|_| error.file().is_none());
        line.into_iter().fold(error, Error::at_line).in_file(&*self.file)
    }
}

/// The jobs of a file, a folder or a stream, one by one. What can't be read becomes a job that fails.
pub struct Jobs {
    jobs: Box<dyn Iterator<Item = Job> + Send>,
    /// A bound that `jobs` doesn't know of. It tells a file from a stream, whose next job may be long in coming.
    most: Option<usize>,
}

impl Jobs {
    /// The job in a file, one for each line of a `.jsonl` or `.ndjson` file, or one for each TOML, JSON and YAML file
    /// in a folder, in the order of their names. Hidden files and the folders within are left out.
    pub fn from_path(path: impl AsRef<Path>) -> Self {
        let path: Arc<Path> = path.as_ref().into();
        let has_extension = |wanted| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted));
        if path.is_dir() {
            Self::from_folder(path)
        } else if has_extension("jsonl") || has_extension("ndjson") {
            // Opened when its turn comes, since a process may hold only so many files.
            let most = most_lines(&path);
            let lines = std::iter::once(path).flat_map(|path| match File::open(&path) {
                Ok(file) => Self::from_lines(BufReader::new(file), path),
                Err(cause) => Self::unreadable(path, &cause),
            });
            Self { most, ..Self::new(lines) }
        } else {
            Self::one(Job::at(path, Content::File))
        }
    }

    /// A job for each line of JSON, which holds a spec or a figure, and may add a `name` for its file.
    ///
    /// `file` stands for the lines in errors, and the paths in specs are relative to it. A line without a `name` is
    /// named after it and the line's number.
    pub fn from_lines(mut lines: impl BufRead + Send + 'static, file: impl AsRef<Path>) -> Self {
        let (file, mut number, mut has_failed) = (Arc::<Path>::from(file.as_ref()), 0, false);
        Self::new(std::iter::from_fn(move || {
            while !has_failed {
                number += 1;
                let content = match next_line(&mut lines) {
                    Ok(None) => break,
                    Ok(Some(Content::Line(bytes))) if bytes.trim_ascii().is_empty() => continue,
                    Ok(Some(content)) => content,
                    Err(cause) => {
                        has_failed = true;
                        Content::Unreadable(Error::io("read", &file, &cause))
                    }
                };
                return Some(Job { origin: Origin { file: file.clone(), line: Some(number) }, content });
            }
            None
        }))
    }

    pub(crate) fn from_stdin(name: &str) -> Self {
        let lines = BufReader::with_capacity(1 << 16, io::stdin());
        Self { most: InputFiles::of_stdin().paths().find_map(most_lines), ..Self::from_lines(lines, name) }
    }

    pub(crate) fn joined(all: Vec<Self>) -> Self {
        let most = all.iter().try_fold(0, |sum: usize, jobs| Some(sum.saturating_add(jobs.size_hint().1?)));
        Self { most, ..Self::new(all.into_iter().flatten()) }
    }

    fn new(jobs: impl Iterator<Item = Job> + Send + 'static) -> Self {
        Self { jobs: Box::new(jobs), most: None }
    }

    fn from_folder(folder: Arc<Path>) -> Self {
        match documents_in(&folder) {
            Err(error) => Self::one(Job::at(folder, Content::Unreadable(error))),
            Ok(names) => {
                let job = move |name: Box<OsStr>| Job::at(folder.join(&*name).into(), Content::FileInFolder);
                Self::new(names.into_iter().map(job))
            }
        }
    }

    fn unreadable(path: Arc<Path>, cause: &io::Error) -> Self {
        let error = Error::io("read", &path, cause);
        Self::one(Job::at(path, Content::Unreadable(error)))
    }

    pub(crate) fn one(job: Job) -> Self {
        Self::new(std::iter::once(job))
    }
}

impl Iterator for Jobs {
    type Item = Job;

    fn next(&mut self) -> Option<Job> {
        self.jobs.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (least, most) = self.jobs.size_hint();
        (least, most.or(self.most))
    }
}

impl std::fmt::Debug for Jobs {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Jobs").finish_non_exhaustive()
    }
}

/// A file has no more lines than bytes. One that can't be read makes one job, and a pipe any number.
fn most_lines(path: &Path) -> Option<usize> {
    match path.metadata() {
        Ok(found) => found.is_file().then(|| usize::try_from(found.len()).unwrap_or(usize::MAX).saturating_add(1)),
        Err(_) => Some(1),
    }
}

/// The names of the files in a folder that may hold charts, in order. There is at least one.
pub(crate) fn documents_in(folder: &Path) -> Result<Vec<Box<OsStr>>> {
    let names = document_names(folder).map_err(|cause| Error::io("read", folder, &cause))?;
    if names.is_empty() {
        let error = Error::invalid("the folder holds no .toml, .json or .yaml file");
        return Err(error.in_file(folder).with_help("name the folders within it instead"));
    }
    Ok(names)
}

fn document_names(folder: &Path) -> io::Result<Vec<Box<OsStr>>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = PathBuf::from(entry.file_name());
        let is_hidden = name.as_os_str().as_encoded_bytes().starts_with(b".");
        if !is_hidden && Syntax::of_path(&name).is_some() && !entry.file_type()?.is_dir() {
            names.push(name.into_os_string().into_boxed_os_str());
        }
    }
    names.sort_unstable();
    Ok(names)
}

fn next_line(lines: &mut impl BufRead) -> io::Result<Option<Content>> {
    let mut bytes = Vec::new();
    let length = lines.by_ref().take(document::MOST_BYTES).read_until(b'\n', &mut bytes)? as u64;
    if length == document::MOST_BYTES && !bytes.ends_with(b"\n") {
        lines.skip_until(b'\n')?;
        let error = Error::limit(format!("the line is longer than {} MiB", document::MOST_BYTES >> 20));
        return Ok(Some(Content::Unreadable(error)));
    }
    Ok((length > 0).then_some(Content::Line(bytes)))
}
