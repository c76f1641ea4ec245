//! The GeoJSON files that a spec names. A strategy reads no file, so it is handed their content.

use std::path::Path;

use serde_json::Value;

use super::{Spec, settings};
use crate::base::document::{Document, Syntax, decode, read_bytes};
use crate::base::error::{Error, Result, quoted};
use crate::base::input_files::InputFiles;
use crate::base::limits;
use crate::data::query::Fields;
use crate::strategy::{Chart, Declaration, ParameterKind};

const IN_PLACE: &str = "give the GeoJSON itself in its place";

impl Spec {
    /// The keys of `strategy` that name such a file, and what they say.
    fn shape_paths<'a>(&'a self, strategy: &'a Declaration) -> impl Iterator<Item = (&'static str, &'a str)> {
        let keys = strategy.parameters().iter().filter(|it| it.kind() == ParameterKind::GeoJson).map(|it| it.key());
        let texts = keys.filter_map(|key| Some((key, self.get(key)?.as_str()?)));
        texts.filter(|(_, text)| !text.is_empty() && !text.trim_start().starts_with('{'))
    }

    pub(super) fn shape_files(&self) -> InputFiles {
        let strategy = self.get("strategy").and_then(|name| self.strategies.get(name.as_str()?).ok());
        let paths = strategy.into_iter().flat_map(|strategy| self.shape_paths(strategy));
        paths.filter_map(|(key, path)| self.file(key, path, IN_PLACE).ok()).collect()
    }

    /// The chart of its keys. An error in a GeoJSON file names its line there.
    pub(super) fn chart_with_shapes(&self, strategy: &Declaration, fields: &Fields) -> Result<Chart> {
        let (mut keys, mut sources) = (std::borrow::Cow::Borrowed(&self.keys), Vec::new());
        for (key, path) in self.shape_paths(strategy) {
            let Document { value, source } = self.at(key, |_| {
                if path.contains("://") {
                    let message = format!("{} is an address, and nothing is fetched", quoted(path));
                    return Err(Error::unsupported(message).with_help("save the file beside the spec"));
                }
                read(&self.file(key, path, IN_PLACE)?)
            })?;
            keys.to_mut().insert(key.to_owned(), value);
            sources.push((key, source));
        }
        strategy.chart(&keys, &settings::keys(), Vec::new(), fields).map_err(|error| {
            for (key, source) in &sources {
                if let Some(inner) = error.key().and_then(|at| at.strip_prefix(key)?.strip_prefix('.')) {
                    return source.locate(error.clone().with_key(inner));
                }
            }
            error
        })
    }
}

fn read(path: &Path) -> Result<Document> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if ["shp", "zip", "gpkg", "kml", "kmz", "gml", "parquet"].contains(&extension.as_str()) {
        return Err(Error::unsupported(format!("a `.{extension}` file is not read as shapes"))
            .with_help("convert it to GeoJSON, as with mapshaper or `ogr2ogr -t_srs EPSG:4326`"));
    }
    let bytes = read_bytes(path, limits::GEOJSON_BYTES)?;
    let document =
        Document::parse(&decode(&bytes).map_err(|error| error.in_file(path))?, Some(Syntax::Json), Some(path))?;
    match document.value {
        Value::Object(_) | Value::Array(_) => Ok(document),
        _ => Err(Error::invalid("this is not GeoJSON").in_file(path)),
    }
}
