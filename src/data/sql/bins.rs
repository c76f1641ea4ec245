//! A binned group field as SQL.

use super::Dialect;
use crate::base::error::Result;
use crate::data::query::{Binning, FieldType, Value};

/// The column that an inner query adds for the automatic width.
const WIDTH: &str = "__bin_width__";

pub(super) struct Bins {
    /// The number of a row's bin.
    pub key: String,
    /// What the rows must have added to them first, if the width is automatic.
    pub width: Option<String>,
}

/// `numbers` are finite or null, and `others` are the query's other keys.
pub(super) fn bins(numbers: &str, binning: Binning, others: &[String], dialect: Dialect) -> Result<Bins> {
    let number = |number: f64| dialect.literal(&Value::Float(number), FieldType::Float);
    let mut overflows = Vec::new();
    for (test, bound, bin) in [
        ("<", binning.min, Binning::BELOW),
        ("<=", binning.log.then_some(0.0), Binning::BELOW),
        (">", binning.max, Binning::ABOVE),
    ] {
        if let Some(bound) = bound {
            overflows.push((format!("{numbers} {test} {}", number(bound)?), number(bin)?));
        }
    }
    let unless_outside = |inside: String, keeps_bin: bool| {
        let arm =
            |(test, bin): &(String, String)| format!("WHEN {test} THEN {} ", if keeps_bin { bin } else { "NULL" });
        let arms: String = overflows.iter().map(arm).collect();
        if arms.is_empty() { inside } else { format!("CASE {arms}ELSE {inside} END") }
    };
    let places = if binning.log { format!("log10({numbers})") } else { numbers.to_owned() };
    let (share, slack) = (number(Binning::SLACK.0)?, number(Binning::SLACK.1)?);

    let (divisor, width) = match binning.width {
        Some(width) => (number(width)?, None),
        None => {
            let window = if others.is_empty() { String::new() } else { format!("PARTITION BY {}", others.join(", ")) };
            let inside = unless_outside(places.clone(), false);
            let span = format!("max({inside}) OVER ({window}) - min({inside}) OVER ({window})");
            let exponent = format!("floor(log10(NULLIF({span}, 0)) + {slack}) - {}", Binning::DIGITS);
            let name = dialect.name(WIDTH)?;
            (name.clone(), Some(format!("coalesce(power({}, {exponent}), 1) AS {name}", number(10.0)?)))
        }
    };
    let widths = format!("{places} / {divisor}");
    let key = dialect.as_double(&format!("floor({widths} + abs({widths}) * {share} + {slack})"));
    Ok(Bins { key: unless_outside(key, true), width })
}
