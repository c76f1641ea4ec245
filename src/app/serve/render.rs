//! `POST /render`: the options in its query, and the image with its headers.

use std::fmt::Write;

use axum::http::header;
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};

use super::library::{Call, Library};
use crate::base::error::{Error, Result, quoted, suggest};
use crate::base::limits::{HEADER_BYTES, SERVED_PIXELS};
use crate::base::warning::Warning;
use crate::graphics::output::Format;
use crate::jobs::input::Overrides;
use crate::locale::Locale;
use crate::render::{Drawing, Product, Renderer};

pub(super) const OPTIONS: [&str; 14] = [
    "format",
    "size",
    "scale",
    "dpi",
    "preset",
    "transparent",
    "svg_text",
    "png_compression",
    "plotly",
    "pdf_standard",
    "strict",
    "fit",
    "theme",
    "locale",
];

pub(super) struct Options {
    product: Product,
    pub renderer: Renderer,
    pub overrides: Overrides,
}

pub(super) fn render(library: &Library, call: &Call) -> Result<Response> {
    let mut options = Options::new(library);
    for (name, word) in call.query.iter() {
        options = options.with(name, word, library).map_err(|error| error.with_key(format!("?{name}")))?;
    }
    let view = library.view(library.input(call)?, options.overrides)?;
    let drawing = options.renderer.draw(&view)?;
    if matches!(options.product, Product::Image(Format::Png | Format::Jpeg | Format::Webp)) {
        check_pixels(&drawing)?;
    }
    let (width, height) = drawing.size();
    let facts = [
        ("stillplot-size", format!("{width}x{height}")),
        ("stillplot-alt", alt_header(drawing.alt_text())),
        ("stillplot-warning-count", drawing.warnings().len().to_string()),
        ("stillplot-warnings", list_header(drawing.warnings().iter().map(Warning::to_json))),
    ];
    let media_type = match options.product {
        Product::Image(format) => format.mime_type(),
        Product::PlotlyJson => "application/json",
        Product::Csv => "text/csv; charset=utf-8",
    };
    Ok(([(header::CONTENT_TYPE, media_type)], facts, options.product.make(&drawing)?).into_response())
}

impl Options {
    pub(super) fn new(library: &Library) -> Self {
        Self {
            product: Product::Image(Format::Png),
            renderer: library.renderer.clone(),
            overrides: Overrides::default(),
        }
    }

    pub(super) fn with(self, name: &str, word: &str, library: &Library) -> Result<Self> {
        let Self { mut product, mut renderer, mut overrides } = self;
        match name {
            "format" => product = word.parse()?,
            "size" => renderer = renderer.size(word.parse()?),
            "scale" => renderer = renderer.scale(positive(word)?),
            "dpi" => renderer = renderer.dpi(positive(word)?),
            "preset" => renderer = renderer.preset(word.parse()?),
            "transparent" => renderer = renderer.transparent(switch(word)?),
            "svg_text" => renderer = renderer.svg_text(word.parse()?),
            "png_compression" => renderer = renderer.png_compression(word.parse()?),
            "plotly" => renderer = renderer.plotly(word.parse()?),
            "pdf_standard" => {
                renderer = word
                    .split(',')
                    .try_fold(renderer, |it, word| word.parse().map(|standard| it.pdf_standard(standard)))?;
            }
            "strict" => renderer = renderer.strict(switch(word)?),
            "fit" => overrides.fit = switch(word)?,
            "theme" => overrides.theme = Some(library.theme(word)?),
            "locale" => overrides.locale = Some(Locale::new(word)?),
            _ => {
                let help = suggest(name, "Options", OPTIONS);
                return Err(Error::invalid(format!("{} is not an option", quoted(name))).with_help(help));
            }
        }
        Ok(Self { product, renderer, overrides })
    }
}

fn positive(word: &str) -> Result<f64> {
    let number = word.parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0);
    number.ok_or_else(|| Error::invalid(format!("{} is not a number above 0", quoted(word))))
}

fn switch(word: &str) -> Result<bool> {
    match word {
        "" | "true" | "1" => Ok(true),
        "false" | "0" => Ok(false),
        _ => Err(Error::invalid(format!("{} is neither true nor false", quoted(word)))),
    }
}

fn check_pixels(drawing: &Drawing<'_>) -> Result<()> {
    let ((width, height), scale) = (drawing.size(), drawing.options.scale);
    if width * height * scale * scale <= SERVED_PIXELS {
        return Ok(());
    }
    Err(Error::limit(format!("the image would have more than {SERVED_PIXELS} pixels"))
        .with_help("ask for a smaller size or scale, or for SVG or PDF"))
}

/// JSON in printable ASCII, which any header can hold.
fn ascii_json(value: &Value) -> String {
    let mut ascii = String::new();
    for unit in value.to_string().encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ b' '..=b'~') => ascii.push(byte.into()),
            _ => write!(ascii, "\\u{unit:04x}").unwrap_or_default(),
        }
    }
    ascii
}

/// As many of the first items as fit.
pub(super) fn list_header(items: impl Iterator<Item = Value>) -> String {
    let mut bytes = 0;
    let fitting = items.map(|item| ascii_json(&item)).take_while(|item| {
        bytes += item.len() + 1;
        bytes < HEADER_BYTES
    });
    format!("[{}]", fitting.collect::<Vec<_>>().join(","))
}

fn alt_header(alt: &str) -> String {
    let (mut header, mut kept) = (ascii_json(&json!(alt)), HEADER_BYTES);
    while header.len() > HEADER_BYTES {
        kept = kept * 3 / 4;
        header = ascii_json(&json!(format!("{}…", &alt[..alt.floor_char_boundary(kept)])));
    }
    header
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headers_hold_any_text_as_short_ascii_json() {
        assert_eq!(alt_header("é\r\n\u{7f}😀"), r#""\u00e9\r\n\u007f\ud83d\ude00""#);
        let long = alt_header(&"é".repeat(9000));
        assert!(long.len() <= HEADER_BYTES && serde_json::from_str::<String>(&long).unwrap().ends_with("é…"));
        let list = list_header(std::iter::repeat_n(json!("a warning"), 9000));
        assert!(list.len() <= HEADER_BYTES && serde_json::from_str::<Vec<String>>(&list).is_ok());
    }
}
