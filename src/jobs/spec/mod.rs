//! A chart as a file: a strategy's keys, its table, and how it is shown.
//!
//! Each step can be taken apart, so that a batch opens a table once and a database can run the plan:
//! [`Spec::chart`] validates and plans, and [`Spec::build_from_results`] builds the figure from the results.

#[cfg(feature = "data")]
mod data;
mod each;
mod nested;
#[cfg(test)]
mod reference_page;
mod saved_view;
mod schema;
mod settings;
mod shapes;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use serde::de::DeserializeOwned;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value};

use crate::base::document::{Document, FileAccess, Source, value_of};
use crate::base::error::{Error, Result, suggest};
use crate::base::input_files::InputFiles;
use crate::data::query::{FieldSettings, Fields, Filter, Results, only_alike};
use crate::figure::FigureView;
use crate::locale::Locale;
use crate::strategy::{Chart, Declaration, Parameter, Strategies};
use crate::theme::Theme;

/// A chart's description, from TOML, JSON or YAML. Its errors name their file, line and key.
///
/// A view that Python orama saved is read as the spec that it stands for. A spec serialises as its keys.
///
/// ```
/// use stillplot::spec::Spec;
///
/// let mut spec = Spec::from_text(
///     r#"strategy = "pie"
///        data = [{ fruit = "Apple" }, { fruit = "Pear" }, { fruit = "Apple" }]
///        category_variables = ["fruit"]
///        aggregation = "count""#,
/// )?;
/// spec.set("title", "Fruit");
/// # #[cfg(feature = "data")]
/// assert!(spec.build()?.alt_text().contains("Apple"));
/// # Ok::<(), stillplot::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Spec {
    keys: Map<String, Value>,
    source: Option<Arc<Source>>,
    /// Where relative paths start. With none, no file may be read.
    folder: Option<PathBuf>,
    /// The keys that [`Spec::set`] has changed, of which the source knows nothing.
    changed: Vec<String>,
    /// Why [`Spec::set`] could not set a value.
    fault: Option<Error>,
    strategies: Strategies,
    /// The file that it is written in.
    pub(crate) input_files: InputFiles,
}

/// Where a spec's rows are.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum DataSource<'a> {
    /// A file, or a pattern of files.
    File(PathBuf),
    /// A list with a table for each row.
    Rows(&'a Value),
}

/// Reading and changing a spec.
impl Spec {
    /// Reads a file. Its paths are relative to it.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_document(Document::read(path.as_ref())?, path.as_ref().parent().unwrap_or(Path::new("")))
    }

    /// Reads TOML, JSON or YAML. Its paths are relative to the working folder.
    pub fn from_text(text: &str) -> Result<Self> {
        Self::from_document(Document::parse(text, None, None)?, Path::new(""))
    }

    /// Takes a struct or a map of keys, such as `serde_json::json!` makes. Its paths are relative to the working folder.
    pub fn from_value(keys: impl Serialize) -> Result<Self> {
        Self::from_json(value_of(keys)?)
    }

    fn from_json(value: Value) -> Result<Self> {
        let Value::Object(keys) = value else {
            return Err(Error::invalid("a spec is a table of keys").with_help("start with `strategy = \"bar\"`"));
        };
        Ok(Self {
            keys: if saved_view::is_one(&keys) { saved_view::spec_keys(keys)? } else { keys },
            source: None,
            folder: Some(PathBuf::new()),
            changed: Vec::new(),
            fault: None,
            strategies: Strategies::default(),
            input_files: InputFiles::default(),
        })
    }

    pub(crate) fn from_document(Document { value, source }: Document, folder: &Path) -> Result<Self> {
        let spec = Self::from_json(value).map_err(|error| source.locate(error))?;
        let input_files = source.file().into_iter().collect();
        Ok(Self { input_files, source: Some(Arc::new(source)), folder: Some(folder.to_owned()), ..spec })
    }

    /// Says where the files are that it names as data, theme, logo, catalog or shapes, or that it may name none.
    #[must_use]
    pub fn with_file_access(self, access: FileAccess<'_>) -> Self {
        Self { folder: access.folder().map(Path::to_owned), ..self }
    }

    /// Sets the strategies that it may name, in place of the built-in ones.
    #[must_use]
    pub fn with_strategies(self, strategies: Strategies) -> Self {
        Self { strategies, ..self }
    }

    /// Sets a key, or a key within a table, such as `read.sheet`. A path that is set is relative to the working folder.
    pub fn set(&mut self, key: &str, value: impl Serialize) {
        let value = match value_of(value) {
            Ok(value) => value,
            Err(error) => return self.fault = Some(error.with_key(key)),
        };
        let (first, rest) = key.split_once('.').map_or((key, None), |(first, rest)| (first, Some(rest)));
        let mut slot = self.keys.entry(first).or_insert(Value::Null);
        for step in rest.into_iter().flat_map(|rest| rest.split('.')) {
            if !slot.is_object() {
                *slot = Map::new().into();
            }
            slot = &mut slot[step];
        }
        *slot = value;
        self.changed.push(key.to_owned());
    }

    /// Adds to its `filter`. A field's condition replaces the one that the field had, however that spelled its name.
    pub(crate) fn add_conditions(&mut self, conditions: &Map<String, Value>) {
        let filter = self.keys.entry("filter").or_insert(Value::Null);
        if filter.is_null() {
            *filter = Map::new().into();
        }
        // Anything else is refused when the filter is read.
        let Value::Object(filter) = filter else { return };
        for (field, condition) in conditions {
            filter.retain(|own, _| only_alike(field, [own.as_str()]).is_none());
            filter.insert(field.clone(), condition.clone());
            self.changed.push(format!("filter.{field}"));
        }
    }

    /// The same spec with a key left out.
    #[cfg(feature = "serve")]
    pub(crate) fn without(&self, key: &str) -> Self {
        let mut spec = self.clone();
        spec.keys.shift_remove(key);
        spec
    }

    /// The value of a key, unless it is left out or null.
    pub(crate) fn get(&self, key: &str) -> Option<&Value> {
        self.keys.get(key).filter(|value| !value.is_null())
    }

    /// All its keys, as they were written or set.
    pub(crate) fn keys(&self) -> &Map<String, Value> {
        &self.keys
    }

    /// The keys beside a strategy's whose values are single.
    pub(crate) fn plain_settings() -> &'static [Parameter] {
        &*settings::PLAIN
    }
}

impl Serialize for Spec {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.keys.serialize(out)
    }
}

/// The steps from a spec to a figure.
impl Spec {
    /// The strategy that it names. This also refuses unknown keys, so that a typo is found before a table is read.
    pub fn strategy(&self) -> Result<&Declaration> {
        self.check_set_values()?;
        let declaration =
            match self.get("strategy") {
                Some(Value::String(name)) => self.strategies.get(name),
                _ => Err(Error::invalid("the spec needs a `strategy`: the name of a kind of chart")
                    .with_help(suggest("", "Strategies", self.strategies.iter().map(Declaration::name)))),
            };
        let declaration = declaration.map_err(|error| self.locate(error.with_key("strategy")))?;
        declaration.check_keys(&self.keys, &settings::keys()).map_err(|error| self.locate(error))?;
        Ok(declaration)
    }

    /// Where its rows are.
    pub(crate) fn data(&self) -> Result<DataSource<'_>> {
        self.at("data", |data| match data {
            Some(Value::String(path)) => self.path("data", path).map(DataSource::File),
            Some(rows @ Value::Array(_)) => Ok(DataSource::Rows(rows)),
            _ => Err(Error::invalid("the spec needs `data`: the path of a table, or a list of rows")
                .with_help("write `data = \"sales.csv\"`, or give --data")),
        })
    }

    /// A table's fields with the spec's `fields` applied. With no fields, those that have a `type` are declared.
    pub fn fields(&self, of_table: &Fields) -> Result<Fields> {
        let settings: IndexMap<String, FieldSettings> = self.parsed("fields")?;
        let fields = self.unpivoted(of_table.clone())?;
        self.at("fields", |_| fields.with_settings(&settings))
    }

    /// It takes the reader of tables to tell whether a wide table's columns are years or dates.
    #[cfg(not(feature = "data"))]
    fn unpivoted(&self, fields: Fields) -> Result<Fields> {
        if fields.columns().next().is_none() || self.get("read").is_none_or(|read| read.get("unpivot").is_none()) {
            return Ok(fields);
        }
        let help = "unpivot in a view of the database, or uninstall `stillplot-light` and install `stillplot`; \
                    in Rust, turn on the feature `data`";
        Err(self.locate(Error::unsupported("this build can't unpivot").with_key("read.unpivot").with_help(help)))
    }

    /// Validates the spec against a table's fields, and plans its queries, with its filter.
    pub fn chart(&self, of_table: &Fields) -> Result<Chart> {
        let (strategy, fields, filter) = (self.strategy()?, self.fields(of_table)?, self.parsed::<Filter>("filter")?);
        self.size()?;
        let chart = self.chart_with_shapes(strategy, &fields);
        chart.and_then(|chart| chart.with_filter(&filter, &fields)).map_err(|error| self.locate(error))
    }

    /// Its theme; `light` by default.
    pub fn theme(&self) -> Result<Theme> {
        self.at("theme", |theme| {
            theme.map_or_else(|| Ok(Theme::light()), |theme| Theme::from_value(theme, self.access("theme")))
        })
    }

    /// Its language, with its catalog; English by default.
    pub fn locale(&self) -> Result<Locale> {
        let (tag, catalog) = (self.text("locale")?, self.text("catalog")?);
        let locale = self.at("locale", |_| tag.as_deref().map_or_else(|| Ok(Locale::default()), Locale::new))?;
        self.at("catalog", |_| match catalog {
            Some(path) => locale.with_catalog(self.path("catalog", &path)?),
            None => Ok(locale),
        })
    }

    /// The figure of `chart` for these results, in the spec's theme, language and size.
    pub fn build_from_results(&self, chart: &Chart, results: &Results) -> Result<FigureView> {
        self.build_in(chart, results, &self.locale()?, &self.theme()?)
    }

    /// As [`Spec::build_from_results`], in a language and a theme that are loaded already.
    pub fn build_in(&self, chart: &Chart, results: &Results, locale: &Locale, theme: &Theme) -> Result<FigureView> {
        let mut view = chart.build(results, locale, theme).map_err(|error| self.locate(error))?;
        let (layout, (width, height)) = (&mut view.figure.layout, self.size()?);
        (layout.width, layout.height) = (width.or(layout.width), height.or(layout.height));
        view.alt = self.text("alt")?.or(view.alt);
        view.input_files.add(&self.input_files);
        view.input_files.add(&self.shape_files());
        Ok(view)
    }
}

impl Spec {
    /// Text that is equal for two specs only if `key` means the same in both, the files that it names included.
    pub(crate) fn identity(&self, key: &str) -> String {
        self.get(key).map_or_else(String::new, |value| format!("{value} {:?}", self.access(key)))
    }

    /// Its own file, and those of its table, its catalog and its shapes, without reading any.
    pub(crate) fn named_files(&self) -> InputFiles {
        let path = |key| self.path(key, self.get(key)?.as_str()?).ok();
        let files = self.input_files.clone().and(&path("catalog").iter().collect()).and(&self.shape_files());
        #[cfg(feature = "data")]
        let files = files.and(&self.table_files());
        files
    }

    /// Does `read` to the value of `key`, and places its error under that key.
    pub(crate) fn at<'a, T>(&'a self, key: &str, read: impl FnOnce(Option<&'a Value>) -> Result<T>) -> Result<T> {
        // An error that lies in another file has that file's keys.
        read(self.get(key)).map_err(|error| if error.file().is_some() { error } else { self.locate(error.below(key)) })
    }

    fn parsed<T: DeserializeOwned + Default>(&self, key: &str) -> Result<T> {
        self.at(key, |value| value.map_or_else(|| Ok(T::default()), settings::deserialize))
    }

    fn setting(&self, key: &str) -> Result<Option<Value>> {
        self.at(key, |value| value.map(|value| settings::check(key, value)).transpose())
    }

    fn text(&self, key: &str) -> Result<Option<String>> {
        Ok(self.setting(key)?.and_then(|text| text.as_str().map(String::from)))
    }

    fn size(&self) -> Result<(Option<f64>, Option<f64>)> {
        let side = |key| self.setting(key).map(|side| side.and_then(|side| side.as_f64()));
        Ok((side("width")?, side("height")?))
    }

    fn is_changed(&self, key: &str) -> bool {
        let is_within = |changed: &String| {
            key.strip_prefix(changed).is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
        };
        self.changed.iter().any(is_within)
    }

    fn access(&self, key: &str) -> FileAccess<'_> {
        match &self.folder {
            None => FileAccess::Denied,
            Some(_) if self.is_changed(key) => FileAccess::working_folder(),
            Some(folder) => FileAccess::RelativeTo(folder),
        }
    }

    fn path(&self, key: &str, path: &str) -> Result<PathBuf> {
        self.file(key, path, if key == "data" { "give `data` as a list of rows" } else { "leave the key out" })
    }

    /// A path under `key`. `instead` says what to do where no file may be read.
    pub(crate) fn file(&self, key: &str, path: &str, instead: &str) -> Result<PathBuf> {
        self.access(key).resolve(path, instead)
    }

    /// Adds the spec's file and the line of the error's key.
    pub(crate) fn locate(&self, error: Error) -> Error {
        match &self.source {
            Some(source) if !error.key().is_some_and(|key| self.is_changed(key)) => source.locate(error),
            _ => error,
        }
    }
}
