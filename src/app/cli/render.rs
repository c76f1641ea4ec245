//! `stillplot render`

use std::path::PathBuf;

use clap::Args;

use super::Outcome;
use super::input::{self, InputOptions};
use super::options::DrawOptions;
use super::outputs::OutputOptions;
use super::results::ResultFiles;

#[derive(Args)]
pub(super) struct Render {
    /// A spec (TOML, JSON or YAML) or Plotly figure JSON; - is stdin
    input: PathBuf,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    options: InputOptions,
    #[command(flatten)]
    results: ResultFiles,
    #[command(flatten)]
    draw: DrawOptions,
}

impl Render {
    pub(super) fn run(self) -> Outcome {
        let outputs = self.output.check(&self.input)?;
        let view = self.results.view(input::read(&self.input)?, &self.options.overrides()?)?;
        outputs.write(&self.draw.renderer()?.draw(&view)?)
    }
}
