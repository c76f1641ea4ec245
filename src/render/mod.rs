//! The way from a figure to an image: fit, resolve, layout and output, behind one shareable value.

mod drawing;
mod fonts;
mod plotters;
pub(crate) mod preset;
#[cfg(any(feature = "cli", feature = "serve"))]
mod product;
mod size;
mod texts;

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

pub use drawing::{Drawing, Rendered};
pub use fonts::Fonts;
use preset::Column;
pub use preset::Preset;
#[cfg(any(feature = "cli", feature = "serve"))]
pub(crate) use product::Product;
pub use size::CanvasSize;
pub(crate) use texts::TextRole;

use crate::base::color::Color;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::geometry::Size;
use crate::base::input_files::InputFiles;
use crate::base::warning::{Warning, WarningKind, Warnings};
use crate::figure::{Figure, FigureView, PlotlyVersion};
pub(crate) use crate::fit::TableGrid;
use crate::fit::{self, fit};
use crate::graphics::output::{Encoder, Format, OutputOptions, PdfStandard, PngCompression, SvgText};
use crate::graphics::scene::Scene;
use crate::graphics::text::Typesetter;
use crate::plot::resolve::resolve;
use crate::plot::{layout, traces};

/// Draws figures. It is `Sync`; a clone is cheap and shares the fonts and caches, so one renderer can serve a whole
/// program, with other options for each call.
///
/// ```
/// use stillplot::{FigureView, Format, Renderer};
///
/// let view = FigureView::from_plotly_json(r#"{"data": [{"type": "bar", "y": [3, 1, 2]}]}"#)?;
/// let image = Renderer::new().scale(2.0).render(&view, Format::Png)?;
/// assert!(image.bytes.starts_with(b"\x89PNG") && image.warnings.is_empty());
/// # Ok::<(), stillplot::Error>(())
/// ```
#[derive(Clone)]
pub struct Renderer {
    shared: Arc<Shared>,
    size: Option<CanvasSize>,
    scale: Option<f64>,
    dpi: Option<f64>,
    svg_text: SvgText,
    png_compression: Option<PngCompression>,
    preset: Option<Preset>,
    plotly: Option<PlotlyVersion>,
    pdf_standards: Vec<PdfStandard>,
    transparent: bool,
    strict: bool,
}

struct Shared {
    fonts: Fonts,
    encoder: Encoder,
}

impl Renderer {
    /// A renderer with the bundled fonts, and the system's behind them.
    pub fn new() -> Self {
        Self::with_fonts(Fonts::with_system())
    }

    /// A renderer with just these fonts.
    pub fn with_fonts(fonts: Fonts) -> Self {
        Self {
            shared: Arc::new(Shared { fonts, encoder: Encoder::default() }),
            size: None,
            scale: None,
            dpi: None,
            svg_text: SvgText::default(),
            png_compression: None,
            preset: None,
            plotly: None,
            pdf_standards: Vec::new(),
            transparent: false,
            strict: false,
        }
    }

    /// Draws at this size, whatever size the figure gives.
    #[must_use]
    pub fn size(self, size: CanvasSize) -> Self {
        Self { size: Some(size), ..self }
    }

    /// Image pixels for each pixel of the canvas, in PNG, JPEG and WebP. The default is 1, or what `dpi` asks for.
    #[must_use]
    pub fn scale(self, scale: f64) -> Self {
        Self { scale: Some(scale), ..self }
    }

    /// The resolution recorded in PNG and JPEG. Without a scale, it also sets that: 96 dpi is scale 1.
    #[must_use]
    pub fn dpi(self, dpi: f64) -> Self {
        Self { dpi: Some(dpi), ..self }
    }

    /// Whether SVG holds outlines, which look the same everywhere, or live text.
    #[must_use]
    pub fn svg_text(self, svg_text: SvgText) -> Self {
        Self { svg_text, ..self }
    }

    /// Whether PNG is written fast or small.
    #[must_use]
    pub fn png_compression(self, png_compression: PngCompression) -> Self {
        Self { png_compression: Some(png_compression), ..self }
    }

    /// Takes the options that suit one use.
    #[must_use]
    pub fn preset(self, preset: Preset) -> Self {
        Self { preset: Some(preset), ..self }
    }

    /// Draws Plotly figures as this version of plotly.js does. Without it, a figure from plotly.py 6 or older is drawn
    /// as version 3, and any other as version 4. A chart is the same in both.
    #[must_use]
    pub fn plotly(self, version: PlotlyVersion) -> Self {
        Self { plotly: Some(version), ..self }
    }

    /// Holds PDF files to this standard, beside any that was given before. One that can't meet it is an error.
    #[must_use]
    pub fn pdf_standard(mut self, standard: PdfStandard) -> Self {
        self.pdf_standards.push(standard);
        self
    }

    /// Leaves out the background of the canvas and of the plot.
    #[must_use]
    pub fn transparent(self, transparent: bool) -> Self {
        Self { transparent, ..self }
    }

    /// Makes any warning an error.
    #[must_use]
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Draws a figure in one format.
    ///
    /// # Errors
    /// When the figure can't be drawn, is past a limit, or has warnings in strict mode.
    pub fn render(&self, view: &FigureView, format: Format) -> Result<Rendered> {
        self.draw(view)?.into_image(format)
    }

    /// Draws a figure to a file in the format of its extension, whole or not at all, and returns the warnings.
    ///
    /// # Errors
    /// As [`render`](Self::render), and when the file can't be written or is one of the chart's [`InputFiles`].
    pub fn save(&self, view: &FigureView, path: impl AsRef<Path>) -> Result<Vec<Warning>> {
        let drawing = self.draw(view)?;
        drawing.save(path)?;
        Ok(drawing.warnings)
    }

    /// Lays a figure out once, for any number of formats.
    ///
    /// # Errors
    /// As [`render`](Self::render).
    pub fn draw<'a>(&'a self, view: &'a FigureView) -> Result<Drawing<'a>> {
        self.draw_in(view, self.preset.map(|Preset::Email| Column::for_email(&view.figure.layout)))
    }

    /// As [`draw`](Self::draw), with `size` for whichever sides the figure doesn't give.
    pub(crate) fn draw_near<'a>(&'a self, view: &'a FigureView, size: Size) -> Result<Drawing<'a>> {
        self.draw_in(view, Some(Column::or_own(size, &view.figure.layout)))
    }

    /// As [`draw`](Self::draw), in this width, and in the height that the figure gives or else needs.
    pub(crate) fn draw_in_width<'a>(&'a self, view: &'a FigureView, width: f64) -> Result<Drawing<'a>> {
        let mut drawing = self.lay_out(view, Some(width), view.figure.layout.height)?;
        drawing.warnings = self.admit(drawing.warnings)?;
        Ok(drawing)
    }

    /// The file of a scene that is no figure's.
    pub(crate) fn encode(&self, scene: &Scene, format: Format, options: &OutputOptions) -> Result<Vec<u8>> {
        self.shared.encoder.encode(scene, format, options)
    }

    fn draw_in<'a>(&'a self, view: &'a FigureView, column: Option<Column>) -> Result<Drawing<'a>> {
        let exact = self.size.map(|size| Column { size: Size::new(size.width(), size.height()), may_grow: false });
        let column = exact.or(column);
        let (width, height) = column.map(|column| (column.size.width, column.size.height)).unzip();
        // A key figure or a table is as high as its text.
        let is_free = view.readout.is_some() && exact.is_none() && view.figure.layout.height.is_none();
        let height = height.filter(|_| !is_free);
        let mut drawing = self.lay_out(view, width, height)?;
        let losses = |drawing: &Drawing<'_>| drawing.warnings.iter().filter(|it| it.kind() == WarningKind::Fit).count();
        if column.is_some_and(|column| column.may_grow) && losses(&drawing) > 0 {
            let grown = self.lay_out(view, width, None)?;
            if losses(&grown) < losses(&drawing) {
                drawing = grown;
            }
        }
        drawing.warnings = self.admit(drawing.warnings)?;
        Ok(drawing)
    }

    fn lay_out<'a>(&'a self, view: &'a FigureView, width: Option<f64>, height: Option<f64>) -> Result<Drawing<'a>> {
        let warnings = Warnings::default();
        let versioned = view.in_version(self.plotly)?;
        warnings.extend(versioned.warnings.iter().cloned());
        let text = self.typesetter(&warnings).for_language(view.locale.tag());
        let figure = match &versioned {
            Cow::Borrowed(_) => Cow::Borrowed(&view.figure),
            Cow::Owned(versioned) => Cow::Owned(versioned.figure.clone()),
        };
        let mut figure = self.with_overrides(figure, width, height);
        let mut scene = if view.fit {
            fit(figure.to_mut(), &versioned, &text, &warnings)?
        } else {
            let (plot, subplots) = resolve(&figure, &view.locale, &warnings)?;
            if !view.is_chart {
                traces::audit(&figure, &plot, &subplots, &warnings);
            }
            layout::draw(&plot, &subplots, &view.plotters, &text, &warnings)?
        };
        text.check()?;
        drop(text);
        if self.preset == Some(Preset::Email) {
            scene.background = preset::opaque(scene.background, &figure);
        }
        let options = OutputOptions {
            title: view.title(),
            alt: Some(view.alt_text()).filter(|alt| !alt.is_empty()),
            language: Some(view.locale.tag().to_owned()),
            ..self.output_options(scene.size)
        };
        Ok(Drawing { renderer: self, view, scene, figure, options, warnings: warnings.into_vec() })
    }

    /// Where the rows and columns of a table's view lie on a canvas of this width. `None` if it is no table.
    pub(crate) fn table_grid(&self, view: &FigureView, width: f64) -> Option<TableGrid> {
        fit::table_grid(view, width, &self.typesetter(&Warnings::default()).for_language(view.locale.tag()))
    }

    /// The font files that it was given.
    pub fn input_files(&self) -> &InputFiles {
        &self.shared.fonts.input_files
    }

    pub(crate) fn typesetter<'a>(&'a self, warnings: &'a Warnings) -> Typesetter<'a> {
        Typesetter::new(self.shared.fonts.library(), warnings)
    }

    pub(crate) fn uses_system_fonts(&self) -> bool {
        self.shared.fonts.has_system()
    }

    /// Lets warnings through, unless this is strict mode.
    pub(crate) fn admit(&self, warnings: Vec<Warning>) -> Result<Vec<Warning>> {
        if self.strict && !warnings.is_empty() { Err(strict_error(&warnings)) } else { Ok(warnings) }
    }

    fn with_overrides<'a>(
        &self,
        mut figure: Cow<'a, Figure>,
        width: Option<f64>,
        height: Option<f64>,
    ) -> Cow<'a, Figure> {
        if width.is_some() {
            let layout = &mut figure.to_mut().layout;
            (layout.width, layout.height) = (width, height);
        }
        if self.transparent {
            // The hue stays, since Plotly derives the colours of grids and outlines from the background.
            let template = figure.template.as_ref().map(|template| &template.layout.base);
            let clear = |own: Option<Color>, inherited| Some(own.or(inherited).unwrap_or(Color::WHITE).with_alpha(0.0));
            let paper = clear(figure.layout.paper_bgcolor, template.and_then(|layout| layout.paper_bgcolor));
            let plot = clear(figure.layout.plot_bgcolor, template.and_then(|layout| layout.plot_bgcolor));
            let layout = &mut figure.to_mut().layout;
            (layout.paper_bgcolor, layout.plot_bgcolor) = (paper, plot);
        }
        figure
    }

    pub(crate) fn output_options(&self, canvas: Size) -> OutputOptions {
        let email = self.preset.filter(|preset| *preset == Preset::Email);
        let email_scale = email.map(|_| preset::EMAIL_WIDTH * preset::EMAIL_DENSITY / canvas.width);
        OutputOptions {
            scale: self.scale.or(email_scale).or(self.dpi.map(|dpi| dpi / size::PIXELS_PER_INCH)).unwrap_or(1.0),
            // Some mail clients size an image by its density, and not by its `width`.
            dpi: self.dpi.or(email.map(|_| size::PIXELS_PER_INCH * preset::EMAIL_DENSITY)),
            svg_text: self.svg_text,
            pdf_standards: self.pdf_standards.clone(),
            png: self.png_compression.or(email.map(|_| PngCompression::Smallest)).unwrap_or_default(),
            is_hurried: self.png_compression.is_none(),
            ..OutputOptions::default()
        }
    }
}

impl Default for Renderer {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Renderer {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Renderer").field("size", &self.size).field("scale", &self.scale).finish_non_exhaustive()
    }
}

fn strict_error(warnings: &[Warning]) -> Error {
    let list: Vec<String> = warnings.iter().map(ToString::to_string).collect();
    Error::new(ErrorKind::Strict, list.join("\n  and: "))
        .with_help("in strict mode a warning is an error: mend its cause, or draw without strict mode")
}
