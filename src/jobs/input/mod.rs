//! Whatever can be drawn, a spec or a Plotly figure, and the settings that go with either.

mod raw;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

pub(crate) use raw::RawInput;
use serde_json::Value;

use crate::base::error::Result;
use crate::base::input_files::InputFiles;
use crate::data::query::{Fields, Results};
use crate::figure::FigureView;
use crate::jobs::spec::Spec;
use crate::locale::Locale;
use crate::plot::theme::template;
use crate::strategy::Chart;
use crate::theme::Theme;

/// A spec or a Plotly figure, told apart by its keys.
///
/// ```
/// use stillplot::{Input, Overrides, theme::Theme};
///
/// let mut overrides = Overrides::default();
/// overrides.theme = Some(Theme::dark());
/// let view = Input::from_bytes(br#"{"data": [{"type": "bar", "y": [3, 1, 2]}]}"#)?.build(&overrides)?;
/// assert!(view.figure.template.is_some());
/// # Ok::<(), stillplot::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Input {
    /// A chart to compute from a table.
    Spec(Spec),
    /// A figure to draw as it is.
    Figure(Box<FigureView>),
}

/// Settings that win over those of an [`Input`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Overrides {
    /// Spec keys and their values, as [`Spec::set`] takes them, but a `filter` is laid over the spec's own. A Plotly
    /// figure ignores them.
    pub(crate) keys: Vec<(String, Value)>,
    /// The theme. A Plotly figure takes it in place of its template.
    pub theme: Option<Theme>,
    /// The language.
    pub locale: Option<Locale>,
    /// A gettext catalog for that language, or else for the input's own.
    pub catalog: Option<PathBuf>,
    /// Whether a Plotly figure is rewritten until its text is legible, as every chart is.
    pub fit: bool,
}

impl Input {
    /// Reads a TOML, JSON or YAML file. A spec's paths are relative to it.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        RawInput::read(path)?.into_input(path.parent().unwrap_or(Path::new("")))
    }

    /// Reads TOML, JSON or YAML. A spec's paths are relative to the working folder.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        RawInput::from_bytes(bytes, None, None)?.into_input(Path::new(""))
    }

    /// The figure to draw. For a spec, this reads its table and runs its queries.
    pub fn build(self, overrides: &Overrides) -> Result<FigureView> {
        match self {
            Self::Figure(view) => overrides.figure_view(*view),
            Self::Spec(spec) => {
                let spec = overrides.spec(spec);
                let (chart, results) = computed(&spec)?;
                overrides.chart_view(&spec, &chart, &results)
            }
        }
    }

    /// Notes that it was written in one of `files`.
    pub(crate) fn read_from(mut self, files: &InputFiles) -> Self {
        match &mut self {
            Self::Spec(spec) => spec.input_files.add(files),
            Self::Figure(view) => view.input_files.add(files),
        }
        self
    }

    /// The files that it names, as far as they can be found before it is built. `theme` loads a spec's theme.
    pub(crate) fn named_files(&self, overrides: &Overrides, theme: impl FnOnce(&Spec) -> Result<Theme>) -> InputFiles {
        let spec = match self {
            Self::Figure(view) => return view.input_files.clone(),
            Self::Spec(spec) if overrides.keys.is_empty() => Cow::Borrowed(spec),
            Self::Spec(spec) => Cow::Owned(overrides.spec(spec.clone())),
        };
        match overrides.theme.is_none().then(|| theme(&spec)) {
            Some(Ok(theme)) => spec.named_files().and(theme.input_files()),
            _ => spec.named_files(),
        }
    }
}

impl Overrides {
    pub(crate) fn input_files(&self) -> InputFiles {
        let mut files: InputFiles = self.catalog.iter().collect();
        if let Some(theme) = &self.theme {
            files.add(theme.input_files());
        }
        if let Some(locale) = &self.locale {
            files.add(locale.input_files());
        }
        files
    }

    pub(crate) fn spec(&self, mut spec: Spec) -> Spec {
        for (key, value) in &self.keys {
            match (key.as_str(), value) {
                ("filter", Value::Object(conditions)) => spec.add_conditions(conditions),
                _ => spec.set(key, value),
            }
        }
        spec
    }

    pub(crate) fn chart_view(&self, spec: &Spec, chart: &Chart, results: &Results) -> Result<FigureView> {
        let theme = self.theme.clone().map_or_else(|| spec.theme(), Ok)?;
        spec.build_in(chart, results, &self.locale_or(|| spec.locale())?, &theme)
    }

    pub(crate) fn figure_view(&self, mut view: FigureView) -> Result<FigureView> {
        view.locale = self.locale_or(|| Ok(view.locale.clone()))?;
        view.fit |= self.fit;
        view.input_files.add(&self.input_files());
        if let Some(theme) = &self.theme {
            view.figure.template = Some(template(theme.style()?));
        }
        Ok(view)
    }

    pub(crate) fn locale_or(&self, own: impl FnOnce() -> Result<Locale>) -> Result<Locale> {
        let locale = self.locale.clone().map_or_else(own, Ok)?;
        self.catalog.iter().try_fold(locale, Locale::with_catalog)
    }
}

/// The input's name without its extensions: `sales` for `data/sales.csv.gz`.
pub(crate) fn stem(input: &Path) -> String {
    let name = input.file_name().unwrap_or_default().to_string_lossy();
    let stem = Path::new(name.trim_end_matches(".gz")).file_stem().unwrap_or_default().to_string_lossy();
    match stem.trim_end_matches(".plotly").replace(['*', '?'], "") {
        stem if stem.is_empty() || stem == "-" => "chart".to_owned(),
        stem => stem,
    }
}

/// The fields of a spec's table. A spec that names none has only those that it declares.
pub(crate) fn fields(spec: &Spec) -> Result<Fields> {
    if spec.get("data").is_none() && spec.get("fields").is_some() {
        return Ok(Fields::default());
    }
    #[cfg(feature = "data")]
    return Ok(spec.table()?.fields().clone());
    #[cfg(not(feature = "data"))]
    Err(reads_no_tables())
}

#[cfg(feature = "data")]
fn computed(spec: &Spec) -> Result<(Chart, Results)> {
    spec.strategy()?;
    let table = spec.table()?;
    let chart = spec.chart(table.fields())?;
    table.run(chart.query_plan()).map(|results| (chart, results))
}

#[cfg(not(feature = "data"))]
fn computed(spec: &Spec) -> Result<(Chart, Results)> {
    spec.strategy()?;
    Err(reads_no_tables())
}

#[cfg(not(feature = "data"))]
pub(crate) fn reads_no_tables() -> crate::base::error::Error {
    crate::base::error::Error::unsupported("this build reads no tables")
        .with_help("uninstall `stillplot-light` and install `stillplot`; in Rust, turn on the feature `data`")
}
