//! Charts, key figures, tables and text under a title: as a PDF, a web page or a mail. It is not a document engine.
//!
//! A [`ReportSpec`] is a report as a file, and makes one for each customer. A [`Report`] can also be put together from
//! charts:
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

mod block;
mod email;
mod envelope;
mod format;
mod fragments;
mod html;
mod mailbox;
mod page_style;
#[cfg(feature = "pdf")]
mod pages;
mod paper;
mod pictures;
mod plain_text;
mod rich_text;
mod spec;

use std::path::{Path, PathBuf};

use chrono::NaiveDate;
pub use email::{Attachment, Email, InlineImage};
pub use envelope::Envelope;
pub use format::ReportFormat;
pub use mailbox::Mailbox;
pub use paper::Paper;
pub(crate) use spec::Sources;
pub use spec::{ReportPlan, ReportResults, ReportSpec};

use crate::base::error::{Error, Result};
use crate::base::input_files::InputFiles;
use crate::base::warning::{Warning, Warnings};
use crate::figure::{FigureView, Logo};
use crate::locale::Locale;
use crate::render::{Rendered, Renderer};
use block::{Block, Cell, ChartBlock, Content};
use page_style::PageStyle;

/// A title and what stands below it. All its texts are plain text.
#[derive(Debug, Clone)]
pub struct Report {
    title: String,
    subtitle: Option<String>,
    footer: Option<String>,
    logo: Option<Logo>,
    blocks: Vec<Block>,
    paper: Paper,
    is_landscape: bool,
    /// Without them, its colours, font and language are its charts'.
    style: Option<PageStyle>,
    locale: Option<Locale>,
    date: Option<NaiveDate>,
    /// A fault in an address doesn't keep the PDF from being made.
    mail: Result<Mail>,
    warnings: Vec<Warning>,
    input_files: InputFiles,
}

/// A page, and what it says.
#[cfg_attr(not(feature = "pdf"), allow(dead_code, reason = "only a build with PDF has pages"))]
pub(crate) struct PagePicture {
    pub scene: crate::graphics::scene::Scene,
    /// Its paragraphs, headings and rows of tables.
    pub texts: Vec<String>,
    /// Each chart's name, its numbers as CSV, and its labels.
    pub charts: Vec<(String, String, Vec<String>)>,
}

/// What a report says of its mail.
#[derive(Debug, Clone, Default)]
struct Mail {
    envelope: Envelope,
    subject: Option<String>,
    attaches_pdf: bool,
}

impl Report {
    /// A report with no charts yet. Its language, colours and font will be theirs.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: one_line(&title.into()),
            subtitle: None,
            footer: None,
            logo: None,
            blocks: Vec::new(),
            paper: Paper::default(),
            is_landscape: false,
            style: None,
            locale: None,
            date: None,
            mail: Ok(Mail::default()),
            warnings: Vec::new(),
            input_files: InputFiles::default(),
        }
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

    /// Whether the PDF's pages are wider than high.
    #[must_use]
    pub fn landscape(self, is_landscape: bool) -> Self {
        Self { is_landscape, ..self }
    }

    /// Adds a chart, with the caption and description of its view.
    #[must_use]
    pub fn chart(self, view: FigureView) -> Self {
        let name = format!("charts[{}]", self.charts().count());
        self.with_chart(view, name, None)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn chart_from(self, source: impl Into<PathBuf>, view: FigureView) -> Self {
        let source = source.into();
        self.with_chart(view, source.display().to_string(), Some(source))
    }

    #[cfg(feature = "cli")]
    pub(crate) fn addressed(self, envelope: Envelope, subject: Option<String>) -> Self {
        Self { mail: Ok(Mail { envelope, subject, attaches_pdf: false }), ..self }
    }

    fn with_chart(mut self, view: FigureView, name: String, source: Option<PathBuf>) -> Self {
        self.logo = self.logo.or_else(|| view.logo.clone());
        let chart = ChartBlock::large(view, name, source);
        self.blocks.push(Block::Row(vec![Cell { share: 1.0, content: Content::Chart(Box::new(chart)) }]));
        self
    }

    /// Its title, with the placeholders of a report file filled.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The addresses that its file gives.
    ///
    /// # Errors
    /// When the data has no address, or a wrong one, for a placeholder.
    pub fn envelope(&self) -> Result<Envelope> {
        self.mail.clone().map(|mail| mail.envelope)
    }

    /// A file in one of the formats. A mail goes to the addresses of [`envelope`](Self::envelope).
    ///
    /// # Errors
    /// As the method for that format.
    pub fn render(&self, format: ReportFormat, renderer: &Renderer) -> Result<Rendered> {
        match format {
            ReportFormat::Pdf => self.to_pdf(renderer),
            ReportFormat::Html => self.to_html(renderer),
            ReportFormat::Eml => {
                let (envelope, email) = (self.envelope()?, self.to_email(renderer)?);
                Ok(Rendered { bytes: email.to_eml(&envelope), warnings: email.warnings })
            }
        }
    }

    /// A tagged PDF. Charts without a size fill the width of the page; those from [`chart`](Self::chart) go two to a page.
    ///
    /// # Errors
    /// When it is empty, a chart can't be drawn, or the `pdf` feature is off.
    pub fn to_pdf(&self, renderer: &Renderer) -> Result<Rendered> {
        #[cfg(feature = "pdf")]
        return pages::write(self, renderer);
        #[cfg(not(feature = "pdf"))]
        {
            let _ = (self.paper, self.is_landscape, self.date, renderer);
            Err(crate::graphics::output::without_pdf())
        }
    }

    /// The pages of its PDF, and its warnings.
    pub(crate) fn page_pictures(&self, renderer: &Renderer) -> Result<(Vec<PagePicture>, Vec<Warning>)> {
        #[cfg(feature = "pdf")]
        return pages::scenes::pictures(self, renderer);
        #[cfg(not(feature = "pdf"))]
        self.to_pdf(renderer).map(|pdf| (Vec::new(), pdf.warnings))
    }

    /// One web page that needs no other file.
    ///
    /// # Errors
    /// When it is empty, or a chart can't be drawn.
    pub fn to_html(&self, renderer: &Renderer) -> Result<Rendered> {
        html::write(self, renderer)
    }

    /// The parts of a mail, with the charts drawn as [`Preset::Email`](crate::Preset::Email) draws them.
    ///
    /// # Errors
    /// When it is empty, or a chart can't be drawn.
    pub fn to_email(&self, renderer: &Renderer) -> Result<Email> {
        email::write(self, renderer)
    }

    /// The files that it was made from. [`InputFiles::write_whole`] saves the report, but not over those.
    pub fn input_files(&self) -> InputFiles {
        self.charts().fold(self.input_files.clone(), |files, chart| files.and(chart.view.input_files()))
    }

    fn charts(&self) -> impl Iterator<Item = &ChartBlock> + Clone {
        let cells = self.blocks.iter().flat_map(|block| if let Block::Row(cells) = block { &cells[..] } else { &[] });
        cells.filter_map(|cell| if let Content::Chart(chart) = &cell.content { Some(&**chart) } else { None })
    }

    fn locale(&self) -> Locale {
        self.locale.clone().or_else(|| self.charts().next().map(|chart| chart.view.locale.clone())).unwrap_or_default()
    }

    fn style(&self) -> PageStyle {
        self.style.clone().unwrap_or_else(|| PageStyle::of_figures(self.charts().map(|chart| &chart.view.figure)))
    }

    /// Its warnings so far, for a writer to add to.
    fn begin(&self) -> Result<Warnings> {
        if self.blocks.is_empty() {
            return Err(Error::invalid("the report has no charts").with_help("add at least one"));
        }
        let warnings = Warnings::default();
        warnings.extend(self.warnings.iter().cloned());
        Ok(warnings)
    }
}

/// "Weekly sales" for `out/weekly_sales.pdf`.
pub(crate) fn title_from(file: &Path) -> String {
    let stem = file.file_stem().filter(|_| file.extension().is_some()).unwrap_or("report".as_ref());
    let words = stem.to_string_lossy().replace('_', " ");
    // The hyphens of a date stay.
    let words = if words.contains(|c: char| c.is_ascii_digit()) { words } else { words.replace('-', " ") };
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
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
