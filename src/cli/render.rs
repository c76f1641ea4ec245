//! `stillplot render`

use std::path::PathBuf;

use clap::Args;

use super::Outcome;
use super::options::DrawOptions;
use super::outputs::OutputOptions;
use crate::FigureView;

#[derive(Args)]
pub(super) struct Render {
    /// A spec (TOML, JSON or YAML) or Plotly figure JSON; - is stdin
    input: PathBuf,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    draw: DrawOptions,
}

impl Render {
    pub(super) fn run(self) -> Outcome {
        let outputs = self.output.check(&self.input)?;
        let text = std::fs::read_to_string(&self.input).map_err(|e| crate::Error::io("read", &self.input, &e))?;
        let view = FigureView::from_plotly_json(&text)?;
        Ok(outputs.write(&self.draw.renderer()?.draw(&view)?)?)
    }
}
