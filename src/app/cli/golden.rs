//! `stillplot golden check` and `stillplot golden accept`

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use clap::{Args, Subcommand};
use rayon::prelude::*;

use super::input::{self, Given, InputOptions};
use super::options::DrawOptions;
use super::{Failure, Outcome, console};
use crate::Fonts;
use crate::base::error::{Error, Result};
use crate::base::input_files::InputFiles;
use crate::base::warning::{Warning, WarningKind};
use crate::jobs::batch::file_name_parts;
use crate::jobs::golden::{self, Check, Subject, Tolerance, Verdict, junit, page};
use crate::jobs::input::{Overrides, RawInput, stem};
use crate::jobs::report::{ReportResults, ReportSpec, Sources};
use crate::jobs::spec::Spec;

#[derive(Subcommand)]
pub(super) enum Golden {
    /// Fail unless each chart has the pixels of its baseline; never writes a baseline
    Check {
        /// A pixel differs only if a channel is off by more than this, out of 255
        #[arg(long, value_name = "LEVELS", default_value_t = 0)]
        tolerance: u8,
        /// This many pixels of a chart may differ
        #[arg(long, value_name = "COUNT", default_value_t = 0)]
        max_pixels: usize,
        /// Where a failure leaves its page of expected, actual and difference
        #[arg(long, value_name = "FILE", default_value = "golden-failures.html")]
        page: PathBuf,

        /// Write the results here as JUnit XML, for CI
        #[arg(long, value_name = "FILE")]
        junit: Option<PathBuf>,
        #[command(flatten)]
        charts: Charts,
    },
    /// Make each chart its own baseline
    Accept {
        /// Accept only those whose numbers and text are unchanged, as after an upgrade; fail if any other differs
        #[arg(long)]
        look_only: bool,

        #[command(flatten)]
        charts: Charts,
    },
}

#[derive(Args)]
pub(super) struct Charts {
    /// Specs, Plotly figures or report files, or folders of them
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The folder of baselines: a PNG for each chart and each page of a report, named after its input
    #[arg(long)]
    dir: PathBuf,

    /// Test each report file once for each value of this field
    #[arg(long, value_name = "FIELD")]
    each: Option<String>,
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    draw: DrawOptions,
}

type Action = fn(&golden::Golden, &str, Subject<'_>) -> Result<Vec<Check>>;

/// What became of the inputs.
#[derive(Default)]
struct Run {
    checks: Vec<Check>,
    /// Of those that could not be drawn, after their names.
    errors: Vec<(String, Error)>,
    input_files: InputFiles,
}

impl Golden {
    pub(super) fn run(mut self) -> Outcome {
        let (Self::Check { charts, .. } | Self::Accept { charts, .. }) = &mut self;
        charts.inputs = input::files(&charts.inputs, true)?;
        match self {
            Self::Check { tolerance, max_pixels, page, junit, charts } => {
                let tolerance = Tolerance::default().channel(tolerance).pixels(max_pixels);
                let run = charts.each(|golden| golden.tolerance(tolerance), golden::Golden::check_all)?;
                let failures: Vec<&Check> = run.checks.iter().filter(|check| !check.passed()).collect();
                failures.iter().try_for_each(|check| console::print(format_args!("FAILED {check}")))?;
                let (passed, total) = (run.checks.len() - failures.len(), run.checks.len() + run.errors.len());
                console::print(format_args!("{passed} passed, {} failed", total - passed))?;
                if let Some(file) = junit {
                    page::write_beside(&file, &run.checks, &run.input_files, &junit::of(&run.checks, &run.errors))?;
                }
                if failures.is_empty() {
                    page::remove(&page);
                    return run.all_drawn();
                }
                page::write(&page, &run.checks)?;
                let message = format!("{} of {total} charts are not as their baselines", failures.len());
                let help = format!("look at {}; if they are right, run `stillplot golden accept`", page.display());
                Err(Error::data(message).with_help(help).into())
            }
            Self::Accept { look_only, charts } => {
                let run = charts.each(|golden| golden.look_only(look_only), golden::Golden::accept_all)?;
                let count = |test: &dyn Fn(&Check) -> bool| run.checks.iter().filter(|check| test(check)).count();
                let new = count(&|check| check.is_accepted() && *check.verdict() == Verdict::Missing);
                let (updated, same) = (count(&Check::is_accepted) - new, count(&Check::passed));
                let left: Vec<&Check> = run.checks.iter().filter(|it| !it.passed() && !it.is_accepted()).collect();
                left.iter().try_for_each(|check| console::print(format_args!("NOT ACCEPTED {check}")))?;
                console::print(format_args!("{new} new, {updated} updated, {same} unchanged"))?;
                if left.is_empty() {
                    return run.all_drawn();
                }
                let message =
                    format!("{} of {} charts may differ in more than their look", left.len(), run.checks.len());
                Err(Error::data(message).with_help("if they are right, accept them without --look-only").into())
            }
        }
    }
}

impl Run {
    fn all_drawn(&self) -> Outcome {
        match self.errors.len() {
            0 => Ok(()),
            failed => {
                Err(Error::data(format!("{failed} of {} charts could not be drawn", failed + self.checks.len())).into())
            }
        }
    }
}

impl Charts {
    /// It prints the errors of those that can't be drawn, and all warnings.
    fn each(&self, set_up: impl FnOnce(golden::Golden) -> golden::Golden, action: Action) -> Result<Run, Failure> {
        let names = self.names().map_err(Failure::Usage)?;
        let (overrides, renderer) = (self.input.overrides()?, self.draw.renderer_with(Fonts::bundled())?);
        let mut golden = set_up(golden::Golden::new(&self.dir).renderer(renderer));
        let inputs: Vec<Result<Given>> = self.inputs.par_iter().map(|path| input::read_any(path)).collect();
        // One chart's baseline may be another's logo.
        let mut read: BTreeSet<PathBuf> = self.inputs.iter().cloned().collect();
        for given in inputs.iter().flatten() {
            let files = match given {
                Given::Chart(input) => input.named_files(&overrides, Spec::theme),
                Given::Report(spec) => spec.0.named_files(),
            };
            read.extend(files.paths().map(PathBuf::from));
        }
        let mut run = Run { input_files: read.iter().collect(), ..Run::default() };
        golden.input_files = run.input_files.clone();
        let act = |(given, name): (Result<Given>, &String)| match given {
            Ok(Given::Chart(input)) => {
                vec![(
                    name.clone(),
                    input.build(&overrides).and_then(|view| action(&golden, name, Subject::Chart(&view))),
                )]
            }
            Ok(Given::Report(spec)) => match self.reports(name, &spec, &overrides) {
                Ok(all) => {
                    let act = |(name, results): (String, ReportResults)| {
                        let checks =
                            results.build().and_then(|report| action(&golden, &name, Subject::Report(&report)));
                        (name, checks)
                    };
                    all.into_par_iter().map(act).collect()
                }
                Err(error) => vec![(name.clone(), Err(error))],
            },
            Err(error) => vec![(name.clone(), Err(error))],
        };
        let outcomes: Vec<Vec<_>> = inputs.into_par_iter().zip(&names).map(act).collect();
        let used: Vec<String> = outcomes.iter().flatten().map(|(name, _)| name.clone()).collect();
        for (path, outcomes) in self.inputs.iter().zip(outcomes) {
            let file = path.display().to_string();
            for (name, outcome) in outcomes {
                match outcome.map_err(|error| error.in_file(path)) {
                    Ok(checks) => {
                        let warnings = checks.iter().flat_map(Check::warnings);
                        console::warnings(&warnings.map(|it| it.about(&file)).collect::<Vec<_>>());
                        run.checks.extend(checks);
                    }
                    Err(error) => {
                        console::error(&error);
                        run.errors.push((name, error));
                    }
                }
            }
        }
        let unused = golden.unused(used.iter().map(String::as_str))?;
        let warn =
            |path: &PathBuf| Warning::new(WarningKind::Data, format!("no chart has the baseline {}", path.display()));
        console::warnings(&unused.iter().map(warn).collect::<Vec<_>>());
        Ok(run)
    }

    /// Each with the name that the command `report` gives its file.
    fn reports(&self, name: &str, spec: &ReportSpec, overrides: &Overrides) -> Result<Vec<(String, ReportResults)>> {
        let all = spec.results_with(self.each.as_deref(), overrides, &Sources::default())?;
        let values: Vec<_> =
            all.iter().map(|it| it.value().filter(|it| !it.is_null()).map(ToString::to_string)).collect();
        let named = |part| if self.each.is_some() { format!("{name}-{part}") } else { name.to_owned() };
        Ok(file_name_parts(&values).into_iter().map(named).zip(all).collect())
    }

    /// Letter case doesn't tell two apart, since some file systems ignore it.
    fn names(&self) -> Result<Vec<String>> {
        let names: Vec<String> = self.inputs.iter().map(|path| stem(path)).collect();
        let mut seen = BTreeMap::new();
        for (name, path) in names.iter().zip(&self.inputs) {
            if let Some(other) = seen.insert(name.to_lowercase(), path) {
                let both = format!("{} and {}", other.display(), path.display());
                return Err(Error::invalid(format!("{both} would share the baseline {name}.png"))
                    .with_help("rename one, or check them against different folders"));
            }
        }
        for (name, path) in &seen {
            if let Some(report) = golden::report_of_page(name).and_then(|report| seen.get(report)) {
                let message = format!("{} is named as a page of {} would be", path.display(), report.display());
                let is_report = RawInput::read(report).is_ok_and(|raw| raw.is_report());
                is_report.then(|| Error::invalid(message).with_help("rename it")).map_or(Ok(()), Err)?;
            }
        }
        Ok(names)
    }
}
