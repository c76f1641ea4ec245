//! What charts that show parts of a whole have in common.

use super::prelude::*;

/// Turns each value into its share of its stack. Values below zero count by their size, and keep their sign.
pub(super) fn normalise(series: &mut [Vec<Option<f64>>], plot: &Plot<'_>) {
    if series.iter().flatten().flatten().any(|value| *value < 0.0) {
        plot.warn("some values are negative, so each share is of the sum of the sizes in its stack");
    }
    let totals = style::stack_totals(series, f64::abs);
    for values in series {
        for (value, total) in values.iter_mut().zip(&totals) {
            *value = value.map(|value| if *total > 0.0 { value / total } else { 0.0 });
        }
    }
}

/// The values, or their sizes if all that are not zero are negative, as spending is in a bank's export.
pub(super) fn sizes(mut values: Vec<Option<f64>>, plot: &Plot<'_>) -> Vec<Option<f64>> {
    let has = |test: fn(&f64) -> bool| values.iter().flatten().any(test);
    if has(|value| *value < 0.0) && !has(|value| *value > 0.0) {
        plot.warn("all values are negative, so the shares are those of their sizes");
        values.iter_mut().flatten().for_each(|value| *value = value.abs());
    }
    values
}

/// Refuses negative parts, and warns of those with no value. Returns whether anything is left to draw.
pub(super) fn check_parts(parts: &[Entry], chart: &str, plot: &Plot<'_>) -> Result<bool> {
    let labels_where = |test: fn(Option<f64>) -> bool| -> Vec<&str> {
        parts.iter().filter(|part| test(part.value)).map(Entry::label).collect()
    };
    let negative = labels_where(|value| value.is_some_and(|value| value < 0.0));
    if !negative.is_empty() {
        let message = format!("a {chart} can't show the negative value of {}", naming::mention(&negative));
        return Err(Error::data(message).with_help("use a bar chart (`strategy = \"bar\"`), or filter those rows out"));
    }
    let empty = labels_where(|value| value.is_none());
    if !empty.is_empty() {
        plot.warn(format!("there is no value to draw for {}", naming::mention(&empty)));
    }
    Ok(parts.iter().any(|part| part.value > Some(0.0)))
}

/// Labels, sizes and fills of sectors that keep their order, with text that reads on each fill.
pub(super) fn sectors(parts: &[Entry], total: f64, fills: &[Color], plot: &Plot<'_>) -> figure::Sectors {
    /// A sector below the first share of the `total` has no room for a bold separator, and below the second for any.
    const THIN: (f64, f64) = (0.01, 0.004);
    let mut sectors = figure::Sectors {
        labels: Some(style::labels(parts)),
        values: Some(style::numbers(parts.iter().map(Entry::value))),
        sort: Some(false),
        ..Default::default()
    };
    sectors.marker.colors = Some(fills.iter().copied().collect());
    let is_below = |part: &Entry, share: f64| part.value.is_some_and(|value| value > 0.0 && value < share * total);
    sectors.marker.line = plot.separator(1.5);
    if parts.iter().any(|part| is_below(part, THIN.0)) {
        sectors.marker.line.width =
            Some(parts.iter().map(|part| if is_below(part, THIN.1) { 0.0 } else { 0.6 }).collect());
    }
    sectors.text.textfont = plot.font(FontRole::Annotation, plot.style.text).into();
    sectors.text.insidetextfont.color = Some(fills.iter().map(|fill| plot.style.text_on(*fill)).collect());
    sectors
}

/// Refuses a measure whose parts don't add up to their whole, in a chart that is drawn as if they did.
pub(super) fn check_adds_up(measure: &Measure, chart: &str) -> Result<()> {
    if measure.adds_up() {
        return Ok(());
    }
    let message = format!("a {chart} adds its values up, but those of {} don't add up", measure.describe());
    let help = "use a sum or a count, or a bar chart (`strategy = \"bar\"`)";
    Err(Error::invalid(message).with_key("aggregation").with_help(help))
}

/// The first of the lowest and the first of the highest, for alt text.
pub(super) fn extremes<T: Clone>(values: impl IntoIterator<Item = (f64, T)>) -> Option<[(f64, T); 2]> {
    let mut values = values.into_iter();
    let first = values.next()?;
    let mut ends = [first.clone(), first];
    for next in values {
        if next.0 < ends[0].0 {
            ends[0] = next;
        } else if next.0 > ends[1].0 {
            ends[1] = next;
        }
    }
    Some(ends)
}
