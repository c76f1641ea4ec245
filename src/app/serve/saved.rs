//! A spec in the server's terms, which names served tables and themes, and the same spec as a file for the command.

use std::path::{Component, Path};

use serde_json::{Map, Value, json};

use super::library::Library;
use crate::data::table::ReadOptions;
use crate::jobs::spec::Spec;
use crate::theme::Theme;

/// The keys of a file that draws the same picture from the folder of its table.
pub(super) fn for_file(library: &Library, spec: &Spec) -> Map<String, Value> {
    let mut keys = Map::from_iter([("strategy".to_owned(), Value::Null)]);
    keys.extend(spec.keys().clone());
    let table = spec.get("data").and_then(Value::as_str).and_then(|name| library.tables.get(name));
    if let Some(table) = table {
        if let Some(file) = table.fields().source_name() {
            keys.insert("data".to_owned(), file.into());
        }
        let mut read = table.read_options().clone();
        read.unpivot = read.unpivot.or_else(|| spec.read_options().ok()?.unpivot);
        if read != ReadOptions::default() {
            keys.insert("read".to_owned(), json!(read));
        }
    }
    let name = spec.get("theme").map_or(Some("light"), Value::as_str);
    if let Some(file) = name.and_then(|name| theme_file(name, library.themes.get(name)?)) {
        let folder = table.and_then(|table| table.input_files().paths().next()?.parent()).or(file.parent());
        keys.insert("theme".to_owned(), relative(folder.unwrap_or(file), file).into());
    }
    keys
}

/// The reverse of [`for_file`], as far as the server holds what the spec names.
pub(super) fn for_server(library: &Library, mut spec: Spec) -> Map<String, Value> {
    let file_name = |key: &str| Some(spec.get(key)?.as_str()?.rsplit(['/', '\\']).next()?.to_owned());
    let (data, theme) = (file_name("data"), file_name("theme"));
    let is_named = |name: &str, served: &Theme| {
        theme.is_some() && theme_file(name, served).and_then(|file| file.file_name()?.to_str()) == theme.as_deref()
    };
    if let Some((name, _)) = library.themes.iter().find(|(name, served)| is_named(name, served)) {
        spec.set("theme", name.as_str());
    }
    let table =
        library.tables.iter().find(|(_, table)| data.is_some() && table.fields().source_name() == data.as_deref());
    let Some((name, table)) = table else { return spec.keys().clone() };
    spec.set("data", name.as_str());
    let mut keys = spec.keys().clone();
    if spec.read_options().is_ok_and(|read| read == *table.read_options()) {
        keys.shift_remove("read");
    }
    keys
}

/// The file that `--theme` named. A theme lists it after those that it uses.
fn theme_file<'a>(name: &str, theme: &'a Theme) -> Option<&'a Path> {
    theme.input_files().paths().last().filter(|path| path.file_stem().is_some_and(|stem| stem == name))
}

/// The way from a folder to a file, with the slashes that every platform reads.
fn relative(folder: &Path, file: &Path) -> String {
    let [folder, file] = [folder, file].map(|path| path.canonicalize().unwrap_or_else(|_| path.to_owned()));
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let steps = up.chain(file.components().skip(shared));
    steps.map(|step| step.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}
