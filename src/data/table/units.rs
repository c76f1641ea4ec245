//! Finds the column that gives a measure's currency or unit, by the names and the order of the columns.

use crate::data::query::{Field, FieldType, Fields, Role};

const CURRENCY_NAMES: [&str; 9] =
    ["currency", "ccy", "währung", "waehrung", "devise", "moneda", "moeda", "valuta", "divisa"];
const UNIT_NAMES: [&str; 8] = ["unit", "units", "uom", "einheit", "unité", "unidad", "unità", "eenheid"];
/// They add nothing to the name of such a column: "Unit of measure", "ISO currency code".
const FILLERS: [&str; 7] = ["code", "iso", "of", "measure", "measurement", "name", "id"];

const CURRENCIES: [&str; 40] = [
    "usd", "eur", "gbp", "jpy", "chf", "cad", "aud", "nzd", "cny", "hkd", "sgd", "inr", "krw", "brl", "mxn", "sek",
    "nok", "dkk", "pln", "czk", "huf", "zar", "try", "aed", "ils", "thb", "idr", "rub", "$", "€", "£", "¥", "₹",
    "dollar", "dollars", "yen", "franc", "sterling", "euro", "euros",
];
/// A "Unit" may as well be a ward or a flat, so one of its values must be among these.
const UNITS: [&str; 52] = [
    "mg", "kg", "lb", "lbs", "oz", "tonne", "tonnes", "ton", "tons", "grams", "ml", "litre", "litres", "liter",
    "liters", "gal", "gallons", "m3", "m³", "mm", "cm", "km", "mi", "miles", "ft", "m2", "m²", "ha", "ms", "sec",
    "seconds", "min", "minutes", "hours", "days", "wh", "kwh", "mwh", "gwh", "kw", "mw", "kb", "mb", "gb", "pcs", "%",
    "percent", "pc", "ths", "°c", "°f", "ppm",
];

/// A measure with one of these in its name is money.
const MONEY: [&str; 24] = [
    "amount", "amt", "price", "revenue", "sales", "cost", "costs", "fee", "fees", "net", "gross", "tax", "spend",
    "profit", "income", "salary", "balance", "payment", "betrag", "umsatz", "preis", "montant", "importe", "bedrag",
];
/// It is whatever the row's unit says.
const NEUTRAL: [&str; 5] = ["value", "total", "sum", "subtotal", "wert"];
/// It is not money, or is in one currency already.
const NOT_MONEY: [&str; 26] = [
    "quantity",
    "qty",
    "count",
    "units",
    "number",
    "items",
    "orders",
    "rate",
    "ratio",
    "percent",
    "pct",
    "%",
    "share",
    "weight",
    "hours",
    "days",
    "minutes",
    "score",
    "rating",
    "age",
    "menge",
    "anzahl",
    "converted",
    "base",
    "home",
    "reporting",
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Currency,
    Unit,
}

/// In lower case: `amountUSD` and `Amount (USD)` are `amount` and `usd`.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut previous) = (String::new(), ' ');
    for c in name.chars() {
        if (previous.is_lowercase() && c.is_uppercase()) || "$€£¥₹%".contains(c) {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphanumeric() || "$€£¥₹%".contains(c) { c } else { ' ' });
        previous = c;
    }
    spaced.to_lowercase().split_whitespace().map(String::from).collect()
}

fn has_any(words: &[String], listed: &[&str]) -> bool {
    words.iter().any(|word| listed.contains(&word.as_str()))
}

pub(super) fn is_currency(value: &str) -> bool {
    CURRENCIES.iter().any(|code| code.eq_ignore_ascii_case(value))
}

pub(super) fn is_unit(value: &str) -> bool {
    UNITS.contains(&value.to_lowercase().as_str())
        || has_any(&words(value), &CURRENCIES)
        || has_any(&words(value), &UNITS)
}

/// The column that says what `measure` is counted in. Those in `coded` hold currencies, whatever their names.
pub(super) fn column_of<'a>(measure: &Field, fields: &'a Fields, coded: &[String]) -> Option<(&'a Field, Kind)> {
    let own = words(measure.name());
    if measure.unit().is_some() || has_any(&own, &CURRENCIES) || has_any(&own, &UNITS) {
        return None;
    }
    let columns: Vec<&Field> = fields.columns().collect();
    let place = columns.iter().position(|field| field.name() == measure.name())?;
    let is_number = |place: &usize| columns[*place].plays(Role::Measure) && columns[*place].kind() != FieldType::Empty;
    let mut found = Vec::new();
    for (index, field) in columns.iter().enumerate().filter(|(_, field)| field.kind() == FieldType::Text) {
        let mut name = words(field.name());
        let kind = match () {
            () if has_any(&name, &CURRENCY_NAMES) || coded.iter().any(|it| it == field.name()) => Kind::Currency,
            () if has_any(&name, &UNIT_NAMES) => Kind::Unit,
            () => continue,
        };
        name.retain(|word| ![&CURRENCY_NAMES[..], &UNIT_NAMES, &FILLERS].iter().any(|it| it.contains(&word.as_str())));
        // "Converted Currency" is that of "Converted Amount", and of no other column if there is that one.
        let is_own = !name.is_empty() && name.iter().all(|word| own.contains(word));
        let is_named_in = |other: &&Field| name.iter().all(|word| words(other.name()).contains(word));
        let is_others = !name.is_empty() && columns.iter().any(|it| it.plays(Role::Measure) && is_named_in(it));
        let beside = [index.wrapping_sub(1), index + 1].into_iter().filter(|it| *it < columns.len()).find(is_number);
        let is_beside = beside == Some(place);
        let applies = match kind {
            _ if is_own => true,
            _ if is_others => false,
            Kind::Currency if has_any(&own, &NOT_MONEY) => false,
            Kind::Currency => has_any(&own, &MONEY) || has_any(&own, &NEUTRAL) || is_beside,
            Kind::Unit if !name.is_empty() => false,
            Kind::Unit if has_any(&own, &MONEY) && !has_any(&own, &["amount"]) => false,
            Kind::Unit => is_beside || own.iter().any(|word| word == "value") || beside.is_none(),
        };
        if applies {
            found.push(((!is_own, !name.is_empty(), index.abs_diff(place)), (*field, kind)));
        }
    }
    found.into_iter().min_by_key(|(rank, _)| *rank).map(|(_, column)| column)
}
