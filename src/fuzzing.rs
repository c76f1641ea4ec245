//! What the targets in `fuzz/` run: each of our parsers on any bytes, with the checks that must hold of its answer.

use std::sync::LazyLock;

use serde_json::json;

use crate::Fonts;
use crate::base::color::Color;
use crate::base::warning::Warnings;
use crate::data::query::FieldType;
use crate::data::reading::{self, Grid, Habits, ReadOptions, Want};
use crate::figure::FigureView;
use crate::graphics::text::{self, TextStyle, Typesetter};
use crate::locale::format::{Affixed, Formats, NumberFormat, date};
use crate::plot::{layout, resolve};

static FONTS: LazyLock<Fonts> = LazyLock::new(Fonts::bundled);

/// Markup is set and wrapped, and wrapping loses no letter. The first byte is the width.
pub fn rich_text(bytes: &[u8]) {
    let Some((&width, markup)) = bytes.split_first() else { return };
    let (markup, warnings) = (String::from_utf8_lossy(markup), Warnings::default());
    let (typesetter, style) = (Typesetter::new(FONTS.library(), &warnings), TextStyle::new(12.0, Color::BLACK));
    let block = typesetter.set(&markup, &style);
    assert!(block.width().is_finite() && block.height().is_finite());
    let letters = |markup: &str| text::plain(markup).replace(|c: char| c.is_whitespace() || c.is_control(), "");
    assert_eq!(letters(&typesetter.wrap(&markup, &style, width.into())), letters(&markup));
    typesetter.clamp(&markup, &style, width.into(), 2);
    let typed = markup.replace(char::is_control, "");
    assert_eq!(text::plain(&text::escape(&typed)), typed);
}

/// A d3 number format, then a line feed and the eight bytes of a number.
pub fn number_format(bytes: &[u8]) {
    const LONGEST: usize = 10_000;
    let (format, own) = text_and_number(bytes);
    for value in [own, 0.0, -1234.5, 0.999_999_9, f64::MAX, 5e-324, f64::NAN, f64::NEG_INFINITY] {
        assert!(Formats::default().number(&format, value).is_none_or(|text| text.len() < LONGEST));
    }
    if let Some(Affixed { prefix, format: core, suffix }) = Affixed::parse(&format) {
        assert_eq!([prefix, core, suffix].concat(), format);
        assert!(NumberFormat::finer(core, -3, 12.0).is_none_or(|finer| NumberFormat::parse(&finer).is_some()));
    }
}

/// A d3 time format or a Plotly date, then a line feed and the eight bytes of a moment. A date that is written reads
/// as the same moment.
pub fn dates(bytes: &[u8]) {
    let (text, own) = text_and_number(bytes);
    for moment in [own, 0.0, *date::CALENDAR.start(), *date::CALENDAR.end()].into_iter().chain(date::parse(&text)) {
        Formats::default().date(&text, moment);
        date::add_months(moment, own as i32);
        if let Some(written) = date::to_text(moment) {
            let read = date::parse(&written);
            assert!(read.is_some_and(|read| (read - moment).abs() <= 0.15), "{moment} is written {written}");
        }
    }
}

/// The `dtype`, `shape` and `bdata` of a packed array, a line each.
pub fn typed_array(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let mut lines = text.splitn(3, '\n');
    let array = json!({"dtype": lines.next(), "shape": lines.next(), "bdata": lines.next()});
    let figure = json!({"data": [{"type": "heatmap", "z": array}, {"y": array, "marker": {"size": array}}]});
    if let Ok(view) = FigureView::from_plotly_value(&figure) {
        _ = resolve::resolve(&view.figure, &view.locale, &Warnings::default());
    }
}

/// The path of a shape. The first byte picks the type of the axis.
pub fn shape_path(bytes: &[u8]) {
    let Some((&kind, path)) = bytes.split_first() else { return };
    let kind = ["linear", "log", "date", "category"][usize::from(kind % 4)];
    let shapes = json!([{"path": String::from_utf8_lossy(path), "fillcolor": "red"}]);
    let layout = json!({"xaxis": {"type": kind, "visible": false}, "yaxis": {"visible": false}, "shapes": shapes});
    let warnings = Warnings::default();
    let drawn = FigureView::from_plotly_value(&json!({"data": [], "layout": layout}))
        .and_then(|view| resolve::resolve(&view.figure, &view.locale, &warnings))
        .and_then(|(plot, subplots)| {
            layout::draw(&plot, &subplots, &[], &Typesetter::new(FONTS.library(), &warnings), &warnings)
        });
    assert!(drawn.is_ok(), "a faulty path is a warning: {:?}", drawn.err());
}

/// A delimited or JSON table in any encoding. Every column is read as whatever a query may want.
pub fn table(bytes: &[u8]) {
    let (options, mut grid) = (ReadOptions::default(), Grid::new(None));
    reading::whole_lines(bytes);
    let Ok(decoded) = reading::decode(bytes, &options) else { return };
    grid.start_file("table");
    let added = match decoded.text.starts_with(['[', '{']) {
        true => grid.add_json_text(&decoded.text),
        false => grid.add_delimited(&decoded.text, &options).map(|shape| _ = reading::is_regular(&mut &*bytes, &shape)),
    };
    if added.is_err() {
        return;
    }
    let grid = grid.finish();
    let (findings, habits) = grid.infer_types(&options, Habits::default());
    for finding in &findings {
        let column = grid.column(finding.field.name()).expect("a column is found by its own name");
        assert_eq!(column.cells().count(), grid.height());
        for want in [Want::Found, Want::Number, Want::Moment, Want::Codes, Want::Type(FieldType::Integer)] {
            let Ok(format) = grid.format(finding, want, &options, habits) else { continue };
            column.cells().for_each(|cell| _ = format.read(cell, &options.missing));
        }
    }
}

fn text_and_number(bytes: &[u8]) -> (String, f64) {
    let mut parts = bytes.splitn(2, |byte| *byte == b'\n');
    let text = String::from_utf8_lossy(parts.next().unwrap_or_default()).into_owned();
    (text, parts.next().and_then(<[u8]>::first_chunk).map_or(1.0, |number| f64::from_le_bytes(*number)))
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::Path;

    use super::*;

    /// The seeds include every input that once failed.
    #[test]
    fn every_seed_passes() {
        let targets = [
            ("rich_text", rich_text as fn(&[u8])),
            ("number_format", number_format),
            ("dates", dates),
            ("typed_array", typed_array),
            ("shape_path", shape_path),
            ("table", table),
        ];
        for (name, target) in targets {
            for seed in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/seeds").join(name)).unwrap() {
                target(&fs::read(seed.unwrap().path()).unwrap());
            }
        }
    }
}
