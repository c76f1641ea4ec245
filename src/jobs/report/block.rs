//! What a report is made of. None of it knows the format that it will be written in.

use std::path::PathBuf;
use std::sync::Arc;

use super::rich_text::RichText;
use crate::base::error::{Error, Result};
use crate::base::warning::Warnings;
use crate::figure::FigureView;
use crate::render::Drawing;
use crate::strategy::messages::NO_DATA;

#[derive(Debug, Clone)]
pub(super) enum Block {
    Heading(String),
    /// One thing, or several side by side.
    Row(Vec<Cell>),
    PageBreak,
}

#[derive(Debug, Clone)]
pub(super) struct Cell {
    /// Of its row's width.
    pub share: f64,
    pub content: Content,
}

#[derive(Debug, Clone)]
pub(super) enum Content {
    Chart(Box<ChartBlock>),
    Text(RichText),
    Image(Image),
}

/// A chart, a key figure or a table.
#[derive(Debug, Clone)]
pub(super) struct ChartBlock {
    /// Without its logo, and without the titles that the report sets in its own type.
    pub view: FigureView,
    pub title: Option<String>,
    pub subtitle: Option<String>,
    /// What its warnings and errors call it.
    pub name: String,
    /// The file that its errors name.
    pub source: Option<PathBuf>,
    /// Whether it takes half a page.
    pub is_large: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Image {
    /// A PNG, JPEG, WebP or SVG file.
    pub bytes: Arc<[u8]>,
    pub alt: Option<String>,
    /// In pixels.
    pub width: Option<f64>,
    pub name: String,
}

impl ChartBlock {
    /// A chart that keeps its titles, and takes half a page.
    pub(super) fn large(view: FigureView, name: String, source: Option<PathBuf>) -> Self {
        let is_large = view.readout.is_none();
        if !is_large {
            return Self { source, ..Self::new(view, name) };
        }
        Self { view: FigureView { logo: None, ..view }, title: None, subtitle: None, name, source, is_large }
    }

    pub(super) fn new(view: FigureView, name: String) -> Self {
        let view = FigureView { logo: None, ..view };
        let mut block = Self { view, title: None, subtitle: None, name, source: None, is_large: false };
        // A Plotly figure's title is part of its layout, a key figure's is its label, and a sparkline's makes it a card.
        if block.view.is_chart && block.view.kpi().is_none() && block.word_size().is_none() {
            let view = &mut block.view;
            view.alt = Some(view.alt_text());
            (block.title, block.subtitle) = (view.title(), view.subtitle());
            let layout = &mut view.figure.layout;
            if std::mem::take(&mut layout.title).text.is_some() {
                layout.margin.t = Some(USUAL_EDGE);
            }
        }
        block
    }

    /// What stands in the place of a chart that has no data.
    pub(super) fn remark(&self) -> Option<&str> {
        let view = &self.view;
        let is_empty = !self.is_large && view.is_chart && view.readout.is_none() && view.figure.data.is_empty();
        is_empty.then(|| view.locale.translate(NO_DATA))
    }

    /// For a chart that is set as text, and so is never drawn.
    pub(super) fn pass_on_warnings(&self, warnings: &Warnings) {
        warnings.extend(self.view.warnings.iter().map(|warning| warning.about(&self.name)));
    }

    /// The size of a chart that stands in a line of text, as a sparkline does.
    pub(super) fn word_size(&self) -> Option<(f64, f64)> {
        const WIDEST: f64 = 400.0;
        const HIGHEST: f64 = 180.0;
        let layout = &self.view.figure.layout;
        layout.width.zip(layout.height).filter(|(width, height)| *width <= WIDEST && *height <= HIGHEST)
    }

    /// Its view with no more than `edge` pixels of clear space round it, and how many it then has.
    pub(super) fn with_edge(&self, edge: f64) -> (FigureView, f64) {
        let mut view = self.view.clone();
        if !view.is_chart || self.word_size().is_some() {
            return (view, 0.0);
        }
        let margin = &mut view.figure.layout.margin;
        for side in [&mut margin.l, &mut margin.t, &mut margin.r, &mut margin.b] {
            // A wider one is room that the chart needs.
            *side = side.map(|given| if given <= USUAL_EDGE { given.min(edge) } else { given });
        }
        (view, edge)
    }

    /// Says of a drawing's error or warnings which chart they are about.
    pub(super) fn drawn<'a>(&self, drawing: Result<Drawing<'a>>, warnings: &Warnings) -> Result<Drawing<'a>> {
        let drawing = drawing.map_err(|error| self.locate(error))?;
        warnings.extend(drawing.warnings().iter().map(|warning| warning.about(&self.name)));
        Ok(drawing)
    }

    pub(super) fn locate(&self, error: Error) -> Error {
        match &self.source {
            Some(file) => error.in_file(file),
            None => error.below(&self.name),
        }
    }
}

/// The clear space that a chart has by itself.
pub(super) const USUAL_EDGE: f64 = 20.0;

/// Where each cell of a row starts and how wide it is, in a `width` with a `gap` between them.
pub(super) fn columns(cells: &[Cell], width: f64, gap: f64) -> Vec<(f64, f64)> {
    // With the gap counted in, the edges of rows of two and of four fall in line.
    let (mut start, mut shares) = (0.0, 0.0);
    let place = |cell: &Cell| {
        shares += cell.share;
        let (from, end) = (start, (shares * (width + gap)).round());
        start = end;
        (from, (end - from - gap).max(1.0))
    };
    cells.iter().map(place).collect()
}
