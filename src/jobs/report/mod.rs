//! Several charts under a title, each with its caption and description: as a PDF, a web page or a mail.
//! It is not a document engine.
//!
//! ```
//! use stillplot::report::{Envelope, Report};
//! use stillplot::{FigureView, Renderer};
//!
//! let mut sales = FigureView::from_plotly_json(r#"{"data": [{"type": "bar", "x": ["North"], "y": [3]}]}"#)?;
//! sales.caption = Some("North leads.".to_owned());
//! let email = Report::new("Sales in May").chart(sales).to_email(&Renderer::new())?;
//! assert!(email.html.contains(&format!("cid:{}", email.images[0].content_id)));
//! let message = email.to_eml(&Envelope::new().from("reports@example.com".parse()?));
//! assert!(message.starts_with(b"From: <reports@example.com>\r\n"));
//! # Ok::<(), stillplot::Error>(())
//! ```

mod email;
mod envelope;
mod html;
mod mailbox;
mod page_style;
#[cfg(feature = "pdf")]
mod pages;
mod paper;

use std::path::PathBuf;

pub use email::{Email, InlineImage};
pub use envelope::Envelope;
pub use mailbox::Mailbox;
pub use paper::Paper;

use crate::base::error::{Error, Result};
use crate::base::input_files::InputFiles;
use crate::base::warning::Warnings;
use crate::figure::FigureView;
use crate::locale::Locale;
use crate::render::{Drawing, Rendered, Renderer};

/// A title and the charts below it. Its language, colours and font are the charts'. All its texts are plain text.
#[derive(Debug, Clone)]
pub struct Report {
    title: String,
    subtitle: Option<String>,
    paper: Paper,
    charts: Vec<Entry>,
}

#[derive(Debug, Clone)]
struct Entry {
    view: FigureView,
    /// The file that errors and warnings name.
    source: Option<PathBuf>,
}

impl Report {
    /// A report with no charts yet.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: one_line(&title.into()), subtitle: None, paper: Paper::default(), charts: Vec::new() }
    }

    /// A line or a paragraph under the title.
    #[must_use]
    pub fn subtitle(self, subtitle: impl Into<String>) -> Self {
        Self { subtitle: Some(subtitle.into()), ..self }
    }

    /// The size of the PDF's pages.
    #[must_use]
    pub fn paper(self, paper: Paper) -> Self {
        Self { paper, ..self }
    }

    /// Adds a chart, with the caption and description of its view.
    #[must_use]
    pub fn chart(mut self, view: FigureView) -> Self {
        self.charts.push(Entry { view, source: None });
        self
    }

    #[cfg(feature = "cli")]
    pub(crate) fn chart_from(mut self, source: impl Into<PathBuf>, view: FigureView) -> Self {
        self.charts.push(Entry { view, source: Some(source.into()) });
        self
    }

    /// A tagged PDF. Charts without a size fill the width of the page, two to a page.
    ///
    /// # Errors
    /// When there is no chart, one can't be drawn, or the `pdf` feature is off.
    pub fn to_pdf(&self, renderer: &Renderer) -> Result<Rendered> {
        #[cfg(feature = "pdf")]
        return pages::write(self, renderer);
        #[cfg(not(feature = "pdf"))]
        {
            let _ = (self.paper, renderer);
            Err(crate::graphics::output::without_pdf())
        }
    }

    /// One web page that needs no other file.
    ///
    /// # Errors
    /// When there is no chart, or one can't be drawn.
    pub fn to_html(&self, renderer: &Renderer) -> Result<Rendered> {
        html::write(self, renderer)
    }

    /// The parts of a mail, with the charts drawn as [`Preset::Email`](crate::Preset::Email) draws them.
    ///
    /// # Errors
    /// When there is no chart, or one can't be drawn.
    pub fn to_email(&self, renderer: &Renderer) -> Result<Email> {
        email::write(self, renderer)
    }

    /// The files that its charts were made from. [`InputFiles::write_whole`] saves the report, but not over those.
    pub fn input_files(&self) -> InputFiles {
        self.views().fold(InputFiles::default(), |files, view| files.and(view.input_files()))
    }

    fn views(&self) -> impl Iterator<Item = &FigureView> + Clone {
        self.charts.iter().map(|entry| &entry.view)
    }

    fn locale(&self) -> Locale {
        self.views().next().map(|view| view.locale.clone()).unwrap_or_default()
    }

    /// Draws every chart, and says of each error and warning which chart it is about.
    fn draw<'a>(
        &'a self,
        warnings: &Warnings,
        draw: impl Fn(&'a FigureView) -> Result<Drawing<'a>>,
    ) -> Result<Vec<Drawing<'a>>> {
        if self.charts.is_empty() {
            return Err(Error::invalid("the report has no charts").with_help("add at least one"));
        }
        let drawn = self.charts.iter().enumerate().map(|(index, entry)| {
            let drawing = draw(&entry.view).map_err(|error| match &entry.source {
                Some(file) => error.in_file(file),
                None => error.below(&self.name(index)),
            })?;
            warnings.extend(drawing.warnings().iter().map(|warning| warning.about(&self.name(index))));
            Ok(drawing)
        });
        drawn.collect()
    }

    fn name(&self, index: usize) -> String {
        self.charts[index].source.as_ref().map_or_else(|| format!("charts[{index}]"), |file| file.display().to_string())
    }
}

/// Without line breaks or other control characters, as a title or a header must be.
fn one_line(text: &str) -> String {
    let is_gap = |c: char| c.is_control() || matches!(c, ' ' | '\u{2028}' | '\u{2029}');
    text.split(is_gap).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// A text that isn't blank.
fn given(text: &Option<String>) -> Option<&str> {
    text.as_deref().map(str::trim).filter(|text| !text.is_empty())
}
