//! `stillplot golden check` and `stillplot golden accept`

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use clap::{Args, Subcommand};
use rayon::prelude::*;

use super::input::{self, InputOptions};
use super::options::DrawOptions;
use super::{Failure, Outcome, console};
use crate::base::error::{Error, Result};
use crate::base::warning::{Warning, WarningKind};
use crate::jobs::golden::{self, Check, Tolerance, Verdict, page};
use crate::jobs::input::{Input, stem};
use crate::jobs::spec::Spec;
use crate::{FigureView, Fonts};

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
        #[command(flatten)]
        charts: Charts,
    },
    /// Make each chart its own baseline
    Accept(Charts),
}

#[derive(Args)]
pub(super) struct Charts {
    /// Specs or Plotly figures, or folders of them
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The folder of baselines: a PNG for each input, named after it
    #[arg(long)]
    dir: PathBuf,
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    draw: DrawOptions,
}

type Action = fn(&golden::Golden, &str, &FigureView) -> Result<Check>;

impl Golden {
    pub(super) fn run(mut self) -> Outcome {
        let (Self::Check { charts, .. } | Self::Accept(charts)) = &mut self;
        charts.inputs = input::files(&charts.inputs)?;
        match self {
            Self::Check { tolerance, max_pixels, page, charts } => {
                let checks =
                    charts.each(Tolerance::default().channel(tolerance).pixels(max_pixels), golden::Golden::check)?;
                let failures: Vec<&Check> = checks.iter().filter(|check| !check.passed()).collect();
                failures.iter().try_for_each(|check| console::print(format_args!("FAILED {check}")))?;
                let (passed, total) = (checks.len() - failures.len(), charts.inputs.len());
                console::print(format_args!("{passed} passed, {} failed", total - passed))?;
                if failures.is_empty() {
                    page::remove(&page);
                    return charts.all_drawn(&checks);
                }
                page::write(&page, &checks)?;
                let message = format!("{} of {total} charts are not as their baselines", failures.len());
                let help = format!("look at {}; if they are right, run `stillplot golden accept`", page.display());
                Err(Error::data(message).with_help(help).into())
            }
            Self::Accept(charts) => {
                let checks = charts.each(Tolerance::default(), golden::Golden::accept)?;
                let count = |wanted: Verdict| checks.iter().filter(|check| *check.verdict() == wanted).count();
                let (new, same) = (count(Verdict::Missing), count(Verdict::Same));
                console::print(format_args!("{new} new, {} updated, {same} unchanged", checks.len() - new - same))?;
                charts.all_drawn(&checks)
            }
        }
    }
}

impl Charts {
    /// The checks of the charts that can be drawn. It prints the errors of the others, and all warnings.
    fn each(&self, tolerance: Tolerance, action: Action) -> Result<Vec<Check>, Failure> {
        let names = self.names().map_err(Failure::Usage)?;
        let (overrides, renderer) = (self.input.overrides()?, self.draw.renderer_with(Fonts::bundled())?);
        let mut golden = golden::Golden::new(&self.dir).renderer(renderer).tolerance(tolerance);
        let inputs: Vec<Result<Input>> = self.inputs.par_iter().map(|path| input::read(path)).collect();
        // One chart's baseline may be another's logo.
        let mut read: BTreeSet<PathBuf> = self.inputs.iter().cloned().collect();
        for input in inputs.iter().flatten() {
            read.extend(input.named_files(&overrides, Spec::theme).paths().map(PathBuf::from));
        }
        golden.input_files = read.iter().collect();
        let act = |(input, name): (Result<Input>, &String)| action(&golden, name, &input?.build(&overrides)?);
        let outcomes: Vec<Result<Check>> = inputs.into_par_iter().zip(&names).map(act).collect();
        let mut checks = Vec::new();
        for (path, outcome) in self.inputs.iter().zip(outcomes) {
            match outcome {
                Ok(check) => {
                    let file = path.display().to_string();
                    console::warnings(&check.warnings().iter().map(|it| it.about(&file)).collect::<Vec<_>>());
                    checks.push(check);
                }
                Err(error) => console::error(&error.in_file(path)),
            }
        }
        let unused = golden.unused(names.iter().map(String::as_str))?;
        let warn =
            |path: &PathBuf| Warning::new(WarningKind::Data, format!("no chart has the baseline {}", path.display()));
        console::warnings(&unused.iter().map(warn).collect::<Vec<_>>());
        Ok(checks)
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
        Ok(names)
    }

    fn all_drawn(&self, checks: &[Check]) -> Outcome {
        match self.inputs.len() - checks.len() {
            0 => Ok(()),
            failed => Err(Error::data(format!("{failed} of {} charts could not be drawn", self.inputs.len())).into()),
        }
    }
}
