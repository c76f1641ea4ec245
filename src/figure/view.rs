//! A figure together with what travels beside it.

use std::sync::Arc;

use super::plotters_layer::PlottersLayer;
use super::readout::Readout;
use super::{DataSummary, Figure, XAnchor, YAnchor};
use crate::base::input_files::InputFiles;
use crate::base::warning::Warning;
use crate::locale::Locale;
use crate::theme::{self, Corner};

/// What a chart builds and a [`Renderer`](crate::Renderer) draws: a figure, its words, and its warnings so far.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct FigureView {
    /// The picture.
    pub figure: Figure,
    /// A line to set under the picture. It is not drawn.
    pub caption: Option<String>,
    /// How to read the picture. It is not drawn.
    pub description: Option<String>,
    /// What the picture shows, for those who can't see it.
    pub alt: Option<String>,
    /// The language of date ticks and the separators of numbers.
    pub locale: Locale,
    /// Whether the figure is rewritten until its text is legible. Charts have it on; Plotly figures don't.
    pub fit: bool,
    /// What was dropped or misread on the way here.
    pub warnings: Vec<Warning>,
    /// Whether a chart built it. A chart says what it leaves out itself, in the terms of its table.
    pub(crate) is_chart: bool,
    pub(crate) plotters: Vec<PlottersLayer>,
    pub(crate) logo: Option<Logo>,
    pub(crate) data_summary: Option<Arc<DataSummary>>,
    /// The words of a key figure or a table, which fit sets in the place of its trace.
    pub(crate) readout: Option<Arc<Readout>>,
    pub(crate) unranked: super::summary::Unranked,
    pub(crate) input_files: InputFiles,
    /// What it was read from, if versions of plotly.js read that differently.
    pub(crate) json: Option<Arc<serde_json::Value>>,
}

impl FigureView {
    /// The files that it was made from.
    pub fn input_files(&self) -> &InputFiles {
        &self.input_files
    }
}

/// A picture for a corner of the canvas. Fit makes room for it, and adds it to the layout's images.
#[derive(Debug, Clone)]
pub(crate) struct Logo {
    /// A data URI.
    pub source: String,
    pub corner: (XAnchor, YAnchor),
    /// In pixels.
    pub height: f64,
}

impl Logo {
    pub(crate) fn of_theme(logo: &theme::Logo) -> Self {
        let corner = match logo.corner {
            Corner::TopLeft => (XAnchor::Left, YAnchor::Top),
            Corner::TopRight => (XAnchor::Right, YAnchor::Top),
            Corner::BottomLeft => (XAnchor::Left, YAnchor::Bottom),
            Corner::BottomRight => (XAnchor::Right, YAnchor::Bottom),
        };
        Self { source: logo.source.clone(), corner, height: logo.height }
    }
}

impl From<Figure> for FigureView {
    fn from(figure: Figure) -> Self {
        Self { figure, ..Self::default() }
    }
}
