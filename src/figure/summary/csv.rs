//! Series as one long table: a row for each mark, a column for each coordinate and each number.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::series::Series;
use super::words;
use crate::figure::{DataSummary, Datum, escape, number_text};

/// A spreadsheet takes a cell that starts with one of these for a formula.
const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

pub(super) fn write(all: &[Series<'_>]) -> String {
    let mut header = IndexSet::new();
    let (has_panels, is_named) = (all.iter().any(|series| series.panel.is_some()), needs_names(all));
    header.extend(has_panels.then(|| "panel".to_owned()));
    header.extend(is_named.then(|| "series".to_owned()));
    let leading = header.len();
    let columns: Vec<Vec<usize>> = all.iter().map(|series| columns(series, leading, &mut header)).collect();
    let mut out = header.iter().map(|title| text_cell(title)).collect::<Vec<_>>().join(",") + "\n";
    for (number, (series, columns)) in all.iter().zip(columns).enumerate() {
        let name = text_cell(&words(series.name).unwrap_or_else(|| format!("trace {number}")));
        let mut blank = Vec::from_iter(has_panels.then(|| text_cell(&words(series.panel).unwrap_or_default())));
        blank.extend(is_named.then_some(name));
        blank.resize(header.len(), String::new());
        let numbers = numbers(series);
        for mark in 0..series.len {
            let places = series.places.iter().map(|place| place.text(mark).map(|text| text_cell(&text)));
            let values = numbers.iter().map(|(_, values)| values.get(mark).filter(|value| value.is_finite()));
            let cells = places.chain(values.map(|value| value.copied().map(number_text)));
            let mut row = blank.clone();
            columns.iter().zip(cells).for_each(|(&column, cell)| row[column] = cell.unwrap_or_default());
            out += &row.join(",");
            out.push('\n');
        }
    }
    out
}

pub(super) fn of_digest(data_summary: &DataSummary) -> String {
    let text = |plain: &str| text_cell(&words(Some(&escape(plain))).unwrap_or_default());
    let cell = |datum: &Datum| match datum {
        Datum::Number(number) if number.is_finite() => number_text(*number),
        Datum::Text(plain) => text(plain),
        _ => String::new(),
    };
    let header: Vec<String> = data_summary.columns.iter().map(|title| text(title)).collect();
    let rows = data_summary.rows.iter().map(|row| row.iter().map(cell).collect());
    [header].into_iter().chain(rows).map(|cells| cells.join(",") + "\n").collect()
}

/// Whether there are several series that have names, or that only a name would tell apart.
fn needs_names(all: &[Series<'_>]) -> bool {
    let mut owners = HashMap::new();
    let mut shares_a_place = |(number, series): (usize, &Series<'_>)| {
        (0..series.len).any(|mark| {
            let place = (words(series.panel), series.places.first().and_then(|place| place.text(mark)));
            *owners.entry(place).or_insert(number) != number
        })
    };
    all.len() > 1 && all.iter().enumerate().any(|entry| entry.1.name.is_some() || shares_a_place(entry))
}

/// Its columns of numbers, with their titles.
fn numbers<'a>(series: &'a Series<'_>) -> Vec<(String, &'a [f64])> {
    let title = words(series.measure.title).unwrap_or_else(|| series.measure.key.to_owned());
    let is_a_detail = series.details.iter().any(|(key, _)| *key == series.measure.key);
    let own = (!series.values.is_empty() && !is_a_detail).then_some((title, &series.values[..]));
    own.into_iter().chain(series.details.iter().map(|(key, values)| ((*key).to_owned(), &values[..]))).collect()
}

/// Where its places and numbers go. Series share a column when they give it the same title.
fn columns(series: &Series<'_>, leading: usize, header: &mut IndexSet<String>) -> Vec<usize> {
    let places = series.places.iter().map(|place| place.name().unwrap_or_else(|| place.key.to_owned()));
    let mut columns = Vec::new();
    for mut title in places.chain(numbers(series).into_iter().map(|(title, _)| title)) {
        while header.get_index_of(&title).is_some_and(|column| columns.contains(&column) || column < leading) {
            title += " (2)";
        }
        columns.push(header.insert_full(title).0);
    }
    columns
}

fn text_cell(text: &str) -> String {
    let is_formula = |piece: &&str| {
        let is_number = piece.parse::<f64>().is_ok_and(f64::is_finite);
        piece.trim_start_matches(|c: char| c.is_whitespace() || c == '"').starts_with(FORMULA_SIGNS) && !is_number
    };
    // Where the list separator is a semicolon, a spreadsheet starts a new cell after each.
    let defused = |piece| if is_formula(&piece) { format!("'{piece}") } else { piece.to_owned() };
    let text = text.split(';').map(defused).collect::<Vec<_>>().join(";");
    if text.contains([',', '"', ';']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
