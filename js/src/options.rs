//! The options of one call, and the renderer and the overrides that they stand for.

use std::cell::RefCell;
use std::str::FromStr;

use serde::Deserialize;
use serde_json::Value;
use stillplot::locale::Locale;
use stillplot::theme::Theme;
use stillplot::{CanvasSize, Error, ErrorKind, FigureView, FileAccess, Fonts, Overrides, Renderer, Result, sql};

thread_local! {
    // A renderer holds the parsed fonts and the caches, so these outlive a call.
    static BUNDLED: Renderer = Renderer::with_fonts(Fonts::bundled());
    static LAST_GIVEN: RefCell<Option<Renderer>> = const { RefCell::new(None) };
}

/// `js/lib/options.js` has checked their names and types.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Options {
    pub format: Option<String>,
    width: Option<f64>,
    height: Option<f64>,
    size: Option<String>,
    scale: Option<f64>,
    dpi: Option<f64>,
    preset: Option<String>,
    svg_text: Option<String>,
    png_compression: Option<String>,
    pdf_standard: Option<String>,
    plotly: Option<u8>,
    transparent: bool,
    strict: bool,
    theme: Option<Value>,
    locale: Option<String>,
    fit: bool,
    /// Whether there are any. The files are sent only when they differ from the last that were.
    fonts: bool,
    pub columns: sql::Columns,
    pub dialect: Option<String>,
    pub table: Option<String>,
    pub results: Option<Vec<(String, GivenRows)>>,
}

/// The text of one query's rows.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum GivenRows {
    Json(String),
    Csv(String),
}

impl Options {
    pub(crate) fn renderer(&self, fonts: Vec<Vec<u8>>) -> Result<Renderer> {
        if !fonts.is_empty() {
            let mut all = Fonts::bundled();
            for (index, font) in fonts.into_iter().enumerate() {
                all = all.add_bytes(font).map_err(|error| error.with_key(format!("options.fonts[{index}]")))?;
            }
            LAST_GIVEN.set(Some(Renderer::with_fonts(all)));
        }
        if self.preset.is_some() && self.transparent {
            return Err(
                invalid("the email preset is opaque, so it can't be transparent").with_help("leave one of the two out")
            );
        }
        let given = LAST_GIVEN.with_borrow(Clone::clone).filter(|_| self.fonts);
        let mut renderer = given.unwrap_or_else(|| BUNDLED.with(Clone::clone));
        renderer = renderer.transparent(self.transparent).strict(self.strict);
        renderer = self.scale.into_iter().fold(renderer, Renderer::scale);
        renderer = self.dpi.into_iter().fold(renderer, Renderer::dpi);
        renderer = parsed("size", self.size.as_deref())?.into_iter().fold(renderer, Renderer::size);
        renderer = parsed("preset", self.preset.as_deref())?.into_iter().fold(renderer, Renderer::preset);
        renderer = parsed("svgText", self.svg_text.as_deref())?.into_iter().fold(renderer, Renderer::svg_text);
        for standard in self.pdf_standard.iter().flat_map(|standards| standards.split(',')) {
            renderer = parsed("pdfStandard", Some(standard))?.into_iter().fold(renderer, Renderer::pdf_standard);
        }
        let version = self.plotly.map(|version| version.to_string());
        renderer = parsed("plotly", version.as_deref())?.into_iter().fold(renderer, Renderer::plotly);
        let compression = parsed("pngCompression", self.png_compression.as_deref())?;
        Ok(compression.into_iter().fold(renderer, Renderer::png_compression))
    }

    pub(crate) fn overrides(&self) -> Result<Overrides> {
        let theme = |theme: &Value| match theme.as_str() {
            Some(name) => Theme::named(name),
            None => Theme::from_text(&theme.to_string(), FileAccess::Denied),
        };
        let mut overrides = Overrides::default();
        overrides.theme = self.theme.as_ref().map(theme).transpose().map_err(|error| below("theme", &error))?;
        overrides.locale =
            self.locale.as_deref().map(Locale::new).transpose().map_err(|error| below("locale", &error))?;
        overrides.fit = self.fit;
        Ok(overrides)
    }

    /// Sets the sides that are given, and leaves the others to the figure.
    pub(crate) fn resize(&self, view: &mut FigureView) -> Result<()> {
        if let Some(either) = self.width.or(self.height) {
            CanvasSize::new(self.width.unwrap_or(either), self.height.unwrap_or(either))?;
            let layout = &mut view.figure.layout;
            (layout.width, layout.height) = (self.width.or(layout.width), self.height.or(layout.height));
        }
        Ok(())
    }
}

pub(crate) fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Invalid, message)
}

pub(crate) fn parsed<T: FromStr<Err = Error>>(option: &str, text: Option<&str>) -> Result<Option<T>> {
    text.map(str::parse).transpose().map_err(|error| below(option, &error))
}

/// The error, placed in an option. It loses its line, which would be of text that the caller never saw.
pub(crate) fn below(option: &str, error: &Error) -> Error {
    let key = error.key().map_or_else(|| format!("options.{option}"), |key| format!("options.{option}.{key}"));
    error.help().into_iter().fold(Error::new(error.kind(), error.message()).with_key(key), Error::with_help)
}
