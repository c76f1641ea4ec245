//! The `blocks` of a report file.

use serde_json::{Map, Value};

use super::outline::{switch_of, text_of};
use crate::base::document::read_bytes;
use crate::base::error::{Error, Result, suggest};
use crate::base::input_files::InputFiles;
use crate::base::limits::{REPORT_BLOCKS, REPORT_IMAGE_BYTES, ROW_CELLS};
use crate::base::uri;
use crate::figure::FigureView;
use crate::jobs::input::Input;
use crate::jobs::report::block::Image;
use crate::jobs::report::rich_text::{RichText, checked_link};
use crate::jobs::spec::Spec;
use crate::strategy::check_keys;

/// The keys of which a block has one.
const KINDS: [&str; 7] = ["strategy", "chart", "row", "heading", "text", "image", "page_break"];
/// The keys of a chart whose text may have placeholders.
pub(super) const CHART_TEXTS: [&str; 5] = ["title", "subtitle", "caption", "description", "alt"];

#[derive(Debug, Default)]
pub(super) struct Blocks {
    pub list: Vec<GivenBlock>,
    pub charts: Vec<GivenChart>,
    pub input_files: InputFiles,
    count: usize,
}

/// Each has its key in the file.
#[derive(Debug)]
pub(super) enum GivenBlock {
    Heading(String, String),
    /// With each cell's share of the width.
    Row(Vec<(f64, GivenCell)>),
    PageBreak,
}

#[derive(Debug)]
pub(super) enum GivenCell {
    /// By its place among the charts.
    Chart(usize),
    Text(String, RichText),
    Image(Image),
}

#[derive(Debug)]
pub(super) struct GivenChart {
    /// Such as `blocks[0].row[2]`.
    pub key: String,
    pub input: Input,
    /// Whether every customer gets the same, from everybody's rows.
    pub is_shared: bool,
}

pub(super) fn read(value: &Value, report: &Spec) -> Result<Blocks> {
    let mut blocks = Blocks::default();
    for (index, value) in list_of(value, "blocks")?.iter().enumerate() {
        let block = blocks.block(value, &format!("blocks[{index}]"), report);
        blocks.list.push(block.map_err(|error| within(error, &format!("[{index}]")))?);
    }
    Ok(blocks)
}

/// An error that lies in another file has that file's keys.
pub(super) fn within(error: Error, key: &str) -> Error {
    if error.file().is_some() { error } else { error.below(key) }
}

fn list_of<'a>(value: &'a Value, key: &str) -> Result<&'a [Value]> {
    value.as_array().map(Vec::as_slice).filter(|list| !list.is_empty()).ok_or_else(|| {
        let help = if key == "row" { "write `row = [{ … }, { … }]`" } else { "start each with `[[blocks]]`" };
        Error::invalid(format!("`{key}` takes a list of one or more blocks")).with_help(help)
    })
}

fn kind_of(value: &Value) -> Result<(&'static str, &Map<String, Value>)> {
    let keys = value.as_object().ok_or_else(|| {
        Error::invalid("a block is a table of keys").with_help("for a chart's file, write `{ chart = \"sales.toml\" }`")
    })?;
    let mut kinds = KINDS.into_iter().filter(|kind| keys.contains_key(*kind));
    match (kinds.next(), kinds.next()) {
        // A strategy checks its own keys.
        (Some(kind @ "strategy"), _) | (Some(kind), None) => Ok((kind, keys)),
        (Some(first), Some(second)) => {
            Err(Error::invalid(format!("a block has `{first}` or `{second}`, and not both"))
                .with_key(second)
                .with_help("start another block for it"))
        }
        (None, _) => {
            let first = keys.keys().next().map_or("", String::as_str);
            Err(Error::invalid("the block doesn't say what it is").with_help(suggest(first, "It needs one of", KINDS)))
        }
    }
}

impl Blocks {
    fn block(&mut self, value: &Value, key: &str, report: &Spec) -> Result<GivenBlock> {
        let (kind, keys) = kind_of(value)?;
        let at = |error| within(error, kind);
        match kind {
            "heading" => {
                check_keys(keys, &["heading"], "a heading")?;
                Ok(GivenBlock::Heading(format!("{key}.heading"), text_of(&keys[kind]).map_err(at)?))
            }
            "page_break" => {
                check_keys(keys, &["page_break"], "a page break")?;
                Ok(if switch_of(&keys[kind]).map_err(at)? {
                    GivenBlock::PageBreak
                } else {
                    GivenBlock::Row(Vec::new())
                })
            }
            "row" => {
                check_keys(keys, &["row", "widths"], "a row")?;
                let cells = list_of(&keys[kind], kind).map_err(at)?;
                if cells.len() > ROW_CELLS {
                    let error =
                        Error::limit(format!("a row holds at most {ROW_CELLS} blocks, and this has {}", cells.len()));
                    return Err(at(error.with_help("start another row")));
                }
                let shares = shares(keys.get("widths"), cells.len()).map_err(|error| error.below("widths"))?;
                let mut row = Vec::new();
                for (index, (cell, share)) in cells.iter().zip(shares).enumerate() {
                    let step = format!("row[{index}]");
                    row.push((
                        share,
                        self.cell(cell, format!("{key}.{step}"), report).map_err(|it| within(it, &step))?,
                    ));
                }
                Ok(GivenBlock::Row(row))
            }
            _ => Ok(GivenBlock::Row(vec![(1.0, self.cell(value, key.to_owned(), report)?)])),
        }
    }

    fn cell(&mut self, value: &Value, key: String, report: &Spec) -> Result<GivenCell> {
        self.count += 1;
        if self.count > REPORT_BLOCKS {
            return Err(Error::limit(format!("a report holds at most {REPORT_BLOCKS} charts, texts and images")));
        }
        let (kind, keys) = kind_of(value)?;
        match kind {
            "text" => {
                check_keys(keys, &["text"], "a text")?;
                let text = text_of(&keys[kind]).and_then(|markdown| checked_text(&markdown));
                Ok(GivenCell::Text(format!("{key}.text"), text.map_err(|error| error.below(kind))?))
            }
            "image" => self.image(keys, key, report).map(GivenCell::Image),
            "strategy" | "chart" => {
                let mut keys = keys.clone();
                let each = keys.shift_remove("each").map(|each| switch_of(&each).map_err(|error| error.below("each")));
                let is_shared = each.transpose()? == Some(false);
                let input = match keys.shift_remove("chart").filter(|_| kind == "chart") {
                    Some(chart) => self.chart(&chart, &keys, report)?,
                    None => Input::Spec(report.nested("blocks", keys)?),
                };
                if let Input::Spec(spec) = &input {
                    spec.strategy()?;
                }
                self.charts.push(GivenChart { key, input, is_shared });
                Ok(GivenCell::Chart(self.charts.len() - 1))
            }
            _ => Err(Error::invalid(format!("`{kind}` can't stand in a row"))
                .with_key(kind)
                .with_help("a row holds charts, texts and images")),
        }
    }

    /// A file, or a Plotly figure in place. `changes` are the block's other keys.
    fn chart(&mut self, chart: &Value, changes: &Map<String, Value>, report: &Spec) -> Result<Input> {
        let input = match chart {
            Value::String(path) => report.file("blocks", path, "write the chart in place").and_then(Input::from_file),
            Value::Object(keys) if keys.contains_key("strategy") => {
                report.nested("blocks", keys.clone()).map(Input::Spec)
            }
            Value::Object(_) => FigureView::from_plotly_value(chart).map(|view| Input::Figure(Box::new(view))),
            _ => Err(Error::invalid("`chart` takes the path of a spec or a Plotly figure, or a figure in place")),
        };
        match input.map_err(|error| within(error, "chart"))? {
            Input::Spec(spec) => {
                self.input_files.add(&spec.input_files);
                let mut spec = report.adopted(spec);
                if let Some(key) =
                    ["data", "theme", "catalog", "geojson"].into_iter().find(|key| changes.contains_key(*key))
                {
                    return Err(Error::invalid(format!("`{key}` can't stand beside `chart`"))
                        .with_key(key)
                        .with_help("give it in the chart's file, or for the whole report"));
                }
                changes.iter().for_each(|(key, value)| spec.set(key, value));
                Ok(Input::Spec(spec))
            }
            Input::Figure(mut view) => {
                check_keys(changes, &CHART_TEXTS[2..], "a Plotly figure's block")?;
                let text = |key| changes.get(key).map(|it| text_of(it).map_err(|error| error.below(key))).transpose();
                (view.caption, view.description, view.alt) = (text("caption")?, text("description")?, text("alt")?);
                Ok(Input::Figure(view))
            }
        }
    }

    fn image(&mut self, keys: &Map<String, Value>, name: String, report: &Spec) -> Result<Image> {
        check_keys(keys, &["image", "alt", "width"], "an image")?;
        let bytes = text_of(&keys["image"]).and_then(|source| match uri::data(&source) {
            Some(bytes) => bytes,
            None if source.contains("://") => Err(Error::unsupported("an image is never fetched")
                .with_help("save it beside the report, or give it as a data: URI")),
            None => {
                let path = report.file("blocks", &source, "give it as a data: URI")?;
                self.input_files.add(&InputFiles::of(&path));
                read_bytes(&path, REPORT_IMAGE_BYTES)
            }
        });
        let width = keys.get("width").map(|width| {
            let error = || Error::invalid("`width` takes a number of pixels above 0").with_key("width");
            width.as_f64().filter(|width| *width > 0.0).ok_or_else(error)
        });
        Ok(Image {
            bytes: bytes.map_err(|error| within(error, "image"))?.into(),
            alt: keys.get("alt").map(|alt| text_of(alt).map_err(|error| error.below("alt"))).transpose()?,
            width: width.transpose()?,
            name,
        })
    }

    pub(super) fn texts(&self) -> Vec<(String, String)> {
        let mut texts = Vec::new();
        for block in &self.list {
            match block {
                GivenBlock::Heading(key, text) => texts.push((key.clone(), text.clone())),
                GivenBlock::Row(cells) => cells.iter().for_each(|(_, cell)| self.add_texts(cell, &mut texts)),
                GivenBlock::PageBreak => {}
            }
        }
        texts
    }

    fn add_texts(&self, cell: &GivenCell, texts: &mut Vec<(String, String)>) {
        match cell {
            GivenCell::Image(image) => texts.extend(image.alt.clone().map(|alt| (format!("{}.alt", image.name), alt))),
            GivenCell::Text(key, text) => {
                let mut add = |span: &mut crate::jobs::report::rich_text::Span| {
                    texts.extend(
                        [Some(span.text.clone()), span.link.clone()].into_iter().flatten().map(|it| (key.clone(), it)),
                    );
                    Ok(())
                };
                text.clone().try_for_each(&mut add).ok();
            }
            GivenCell::Chart(index) => {
                let chart = &self.charts[*index];
                texts.extend(chart.texts().map(|(key, text)| (format!("{}.{key}", chart.key), text.to_owned())));
            }
        }
    }
}

impl GivenChart {
    pub(super) fn texts(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let text = |key: &'static str| match (&self.input, key) {
            (Input::Spec(spec), _) => spec.get(key)?.as_str(),
            (Input::Figure(view), "caption") => view.caption.as_deref(),
            (Input::Figure(view), "description") => view.description.as_deref(),
            (Input::Figure(view), "alt") => view.alt.as_deref(),
            (Input::Figure(_), _) => None,
        };
        CHART_TEXTS.into_iter().filter_map(move |key| Some((key, text(key)?)))
    }
}

/// A link with a placeholder is checked once that is filled.
fn checked_text(markdown: &str) -> Result<RichText> {
    let mut text = RichText::from_markdown(markdown)?;
    text.try_for_each(&mut |span| {
        span.link.iter().filter(|it| !it.contains('{')).try_for_each(|it| checked_link(it).map(drop))
    })?;
    Ok(text)
}

fn shares(widths: Option<&Value>, count: usize) -> Result<Vec<f64>> {
    /// Nothing can be read in less of a row.
    const LEAST_SHARE: f64 = 0.1;
    let Some(widths) = widths else { return Ok(vec![1.0 / count as f64; count]) };
    let numbers = widths.as_array().and_then(|list| list.iter().map(|it| it.as_f64().filter(|it| *it > 0.0)).collect());
    let numbers: Vec<f64> = numbers.filter(|numbers: &Vec<f64>| numbers.len() == count).ok_or_else(|| {
        Error::invalid(format!("`widths` takes a number above 0 for each of the row's {count} blocks"))
            .with_help("`widths = [2, 1]` makes the first twice as wide as the second")
    })?;
    let sum: f64 = numbers.iter().sum();
    let shares: Vec<f64> = numbers.iter().map(|width| width / sum).collect();
    if shares.iter().all(|share| *share >= LEAST_SHARE - 1e-9) {
        return Ok(shares);
    }
    Err(Error::invalid("a block has less than a tenth of its row").with_help("make the widths more alike"))
}
