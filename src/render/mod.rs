//! The way from a figure to an image: fit, resolve, layout and output, behind one shareable value.

mod drawing;
mod fonts;
mod size;

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

pub use drawing::{Drawing, Image};
pub use fonts::Fonts;
pub use size::CanvasSize;

use crate::color::Color;
use crate::error::{Error, ErrorKind, Result};
use crate::figure::{Figure, FigureView};
use crate::output::{Encoder, Format, OutputOptions, PngCompression, SvgText};
use crate::text::Typesetter;
use crate::warning::{Warning, Warnings};
use crate::{fit, layout, resolve};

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
    png_compression: PngCompression,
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
            png_compression: PngCompression::default(),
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
        Self { png_compression, ..self }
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
    pub fn render(&self, view: &FigureView, format: Format) -> Result<Image> {
        self.draw(view)?.into_image(format)
    }

    /// Draws a figure to a file in the format of its extension, whole or not at all, and returns the warnings.
    ///
    /// # Errors
    /// As [`render`](Self::render), and when the file can't be written.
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
        let warnings = Warnings::default();
        warnings.extend(view.warnings.iter().cloned());
        let text = Typesetter::new(self.shared.fonts.library(), &warnings).for_language(view.locale.tag());
        let mut figure = self.with_overrides(&view.figure);
        if view.fit {
            fit::fit(figure.to_mut(), view, &text, &warnings)?;
        }
        let plot = resolve::resolve(&figure, &view.locale, &warnings)?;
        let scene = layout::draw(&plot, &text, &warnings)?;
        drop(text);
        let warnings = warnings.into_vec();
        if self.strict && !warnings.is_empty() {
            return Err(strict_error(&warnings));
        }
        let options = self.output_options(view);
        Ok(Drawing { encoder: &self.shared.encoder, scene, figure, options, warnings })
    }

    fn with_overrides<'a>(&self, figure: &'a Figure) -> Cow<'a, Figure> {
        let mut figure = Cow::Borrowed(figure);
        if let Some(size) = self.size {
            let layout = &mut figure.to_mut().layout;
            (layout.width, layout.height) = (Some(size.width()), Some(size.height()));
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

    fn output_options(&self, view: &FigureView) -> OutputOptions {
        OutputOptions {
            scale: self.scale.or(self.dpi.map(|dpi| dpi / size::PIXELS_PER_INCH)).unwrap_or(1.0),
            dpi: self.dpi,
            svg_text: self.svg_text,
            png: self.png_compression,
            title: view.figure.layout.title.text.as_deref().map(crate::text::plain),
            alt: view.alt.clone(),
            language: Some(view.locale.tag().to_owned()),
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
