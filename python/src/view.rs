//! A figure, and drawing it with the options of one call.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::PyBytes;
use serde::Deserialize;
use stillplot::figure::Data;
use stillplot::locale::Locale;
use stillplot::theme::Theme;
use stillplot::{CanvasSize, Drawing, FigureView, FileAccess, Fonts, Format, Input, Overrides, Renderer, Result};

use crate::{Remark, detached, from_json, invalid, remarks};

/// A program has one set of fonts, or a few.
const MOST_KEPT_RENDERERS: usize = 8;

/// A renderer holds the parsed fonts and the caches, so one is kept for each set of fonts, the newest last.
static RENDERERS: Mutex<Vec<(FontChoice, Renderer)>> = Mutex::new(Vec::new());

/// The font files and folders, and whether the system's fonts stand behind them.
type FontChoice = (Vec<PathBuf>, bool);

#[derive(Deserialize)]
pub(crate) struct DrawOptions {
    size: Option<String>,
    scale: Option<f64>,
    dpi: Option<f64>,
    preset: Option<String>,
    svg_text: Option<String>,
    png_compression: Option<String>,
    plotly: Option<String>,
    pdf_standard: Vec<String>,
    fonts: Vec<PathBuf>,
    system_fonts: bool,
    transparent: bool,
    strict: bool,
}

/// What can be changed about a Plotly figure.
#[derive(Deserialize)]
struct Look {
    width: Option<f64>,
    height: Option<f64>,
    theme: Option<serde_json::Value>,
    locale: Option<String>,
    catalog: Option<PathBuf>,
    fit: bool,
}

#[derive(FromPyObject)]
enum Json {
    Text(PyBackedStr),
    Bytes(PyBackedBytes),
}

impl Json {
    fn view(&self, arrays: &[Data]) -> Result<FigureView> {
        match self {
            Self::Text(text) => FigureView::from_plotly_json_with(text, arrays),
            Self::Bytes(bytes) => match Input::from_bytes(bytes)? {
                Input::Figure(view) => Ok(*view),
                _ => Err(invalid("this is a spec, and not a Plotly figure")),
            },
        }
    }
}

impl DrawOptions {
    pub(crate) fn renderer(self) -> Result<Renderer> {
        let mut renderer = kept_renderer((self.fonts, self.system_fonts))?;
        renderer = renderer.transparent(self.transparent).strict(self.strict);
        renderer = self.scale.into_iter().fold(renderer, Renderer::scale);
        renderer = self.dpi.into_iter().fold(renderer, Renderer::dpi);
        renderer = parsed(self.size)?.into_iter().fold(renderer, Renderer::size);
        renderer = parsed(self.preset)?.into_iter().fold(renderer, Renderer::preset);
        renderer = parsed(self.plotly)?.into_iter().fold(renderer, Renderer::plotly);
        for standard in &self.pdf_standard {
            renderer = renderer.pdf_standard(standard.parse()?);
        }
        renderer = parsed(self.svg_text)?.into_iter().fold(renderer, Renderer::svg_text);
        Ok(parsed(self.png_compression)?.into_iter().fold(renderer, Renderer::png_compression))
    }
}

fn parsed<T: std::str::FromStr<Err = stillplot::Error>>(text: Option<String>) -> Result<Option<T>> {
    text.map(|text| text.parse()).transpose()
}

fn kept_renderer(choice: FontChoice) -> Result<Renderer> {
    let mut kept = RENDERERS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, renderer)) = kept.iter().find(|(other, _)| *other == choice) {
        return Ok(renderer.clone());
    }
    let fonts = if choice.1 { Fonts::with_system() } else { Fonts::bundled() };
    let renderer = Renderer::with_fonts(choice.0.iter().try_fold(fonts, Fonts::add_path)?);
    if kept.len() == MOST_KEPT_RENDERERS {
        kept.remove(0);
    }
    kept.push((choice, renderer.clone()));
    Ok(renderer)
}

impl Look {
    fn apply(self, mut view: FigureView) -> Result<FigureView> {
        let layout = &mut view.figure.layout;
        if let Some(either) = self.width.or(self.height) {
            CanvasSize::new(self.width.unwrap_or(either), self.height.unwrap_or(either))?;
            (layout.width, layout.height) = (self.width.or(layout.width), self.height.or(layout.height));
        }
        let theme = |theme: serde_json::Value| match theme.as_str() {
            Some(name) => Theme::load(name),
            None => Theme::from_text(&theme.to_string(), FileAccess::RelativeTo(Path::new(""))),
        };
        let mut overrides = Overrides::default();
        overrides.theme = self.theme.map(theme).transpose()?;
        overrides.locale = self.locale.as_deref().map(Locale::new).transpose()?;
        (overrides.catalog, overrides.fit) = (self.catalog, self.fit);
        Input::Figure(Box::new(view)).build(&overrides)
    }
}

fn encode(drawing: &Drawing<'_>, format: &str) -> Result<Vec<u8>> {
    match (format, Format::from_extension(format)) {
        ("json", _) => Ok(drawing.figure().to_plotly_json().into_bytes()),
        ("csv", _) => Ok(drawing.to_csv().into_bytes()),
        (_, Some(format)) => drawing.encode(format),
        (_, None) => Err(invalid(format!("`{format}` is not a format"))),
    }
}

/// A file's content, the canvas's width and height, and the warnings.
type Drawn<'py> = (Bound<'py, PyBytes>, (f64, f64), Vec<Remark>);

/// Raises what any drawing with these options would.
#[pyfunction]
pub(crate) fn check_options(py: Python<'_>, options: &str) -> PyResult<()> {
    detached(py, || from_json::<DrawOptions>(options)?.renderer().map(drop))
}

#[pyclass(frozen)]
pub(crate) struct View(pub FigureView);

#[pymethods]
impl View {
    #[staticmethod]
    fn from_plotly(py: Python<'_>, figure: Json, arrays: Vec<Bound<'_, PyAny>>, look: &str) -> PyResult<Self> {
        let arrays = arrays.iter().map(crate::arrays::read).collect::<PyResult<Vec<_>>>()?;
        detached(py, || from_json::<Look>(look)?.apply(figure.view(&arrays)?).map(Self))
    }

    fn alt_text(&self, py: Python<'_>) -> PyResult<String> {
        detached(py, || Ok(self.0.alt_text()))
    }

    /// The files that a drawing with these options is made from.
    fn input_files(&self, py: Python<'_>, options: &str) -> PyResult<Vec<OsString>> {
        detached(py, || {
            let renderer = from_json::<DrawOptions>(options)?.renderer()?;
            Ok(self.0.input_files().paths().chain(renderer.input_files().paths()).map(OsString::from).collect())
        })
    }

    fn draw<'py>(&self, py: Python<'py>, format: &str, options: &str) -> PyResult<Drawn<'py>> {
        let (content, size, warnings) = detached(py, || {
            let renderer = from_json::<DrawOptions>(options)?.renderer()?;
            let drawing = renderer.draw(&self.0)?;
            Ok((encode(&drawing, format)?, drawing.size(), remarks(drawing.warnings())))
        })?;
        Ok((PyBytes::new(py, &content), size, warnings))
    }
}
