//! Rows merged into slices, with their colours and labels.

use std::borrow::Cow;
use std::collections::HashSet;

use indexmap::IndexMap;

use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::warning::WarningKind;
use crate::figure::{Datum, LabelPosition, PerPoint, Sliced, TextInfo, TextPosition};
use crate::graphics::scene::Stroke;
use crate::graphics::text::TextStyle;
use crate::plot::components::legend;
use crate::plot::components::legend::resolve::{Listing, Swatch};
use crate::plot::context::{Context, Slot};
use crate::plot::data_context::DataContext;
use crate::plot::marks::pattern::resolve::{Fill, Patterns};
use crate::plot::marks::text_template::Variable;
use crate::plot::style;
use crate::plot::traces::audit::Audit;
use crate::plot::traces::shared::sector;
use crate::plot::traces::shared::sector::resolve::{
    Palette, Reader, SectorFont, first, given_color, percent_text, value_text,
};

#[derive(Debug)]
pub(crate) struct Slice {
    pub name: String,
    /// The rows that have this name.
    pub rows: Vec<usize>,
    pub value: f64,
    /// Where it starts and ends, as its type of trace measures that; `None` if it is among the `hiddenlabels`.
    pub span: Option<[f64; 2]>,
    pub color: Color,
    pub fill: Fill,
    pub outline: Stroke,
    pub label: Option<Label>,
}

#[derive(Debug)]
pub(crate) struct Label {
    pub text: String,
    pub position: LabelPosition,
    pub inside: SectorFont,
    pub outside: SectorFont,
}

#[derive(Debug)]
pub(crate) struct Title {
    pub text: String,
    pub style: TextStyle,
    pub position: TextPosition,
}

impl Title {
    pub(crate) fn new(given: Sliced<'_>, position: TextPosition, context: &Context<'_>) -> Option<Self> {
        let text = given.title.text.clone().filter(|text| !text.is_empty())?;
        Some(Self { text, style: style::text(&given.title.font, &context.font), position })
    }
}

/// The slices of a trace that a warning calls `noun`, with an `outline` by default; `None` if none is above zero.
/// Colours and labels follow in [`color_and_label`], when the names of all traces are known.
pub(crate) fn slices(
    given: Sliced<'_>,
    noun: &str,
    outline: Stroke,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Result<Option<Vec<Slice>>> {
    let merged = context.once(slot, |_| merge_rows(given));
    sector::resolve::check_count(merged.len(), slot)?;
    let mut negative = merged.iter().filter(|(_, (sum, _))| *sum < 0.0);
    if let Some((name, _)) = negative.next() {
        let others = Some(negative.count()).filter(|count| *count > 0).map(|count| format!(" and {count} more"));
        let message = format!("a {noun} can't show a value below zero; left out: {name}{}", others.unwrap_or_default());
        context.warn(WarningKind::Data, slot.key("values"), message);
    }
    if !merged.values().any(|(sum, _)| *sum > 0.0) {
        let message = format!("the {noun} has no value above zero, and is left out");
        context.warn(WarningKind::Data, slot.key("values"), message);
        return Ok(None);
    }
    let reader = Reader { common: given.common, sectors: given.sectors, slot, context };
    let slice = |(name, (value, rows)): (String, (f64, Vec<usize>))| Slice {
        name,
        value,
        span: None,
        color: Color::TRANSPARENT,
        fill: Color::TRANSPARENT.into(),
        outline: reader.outline(&rows, outline.color, outline.width),
        label: None,
        rows,
    };
    Ok(Some(merged.into_iter().map(slice).filter(|slice| slice.value >= 0.0).collect()))
}

/// Each label's value, and the rows that have it.
type Merged = IndexMap<String, (f64, Vec<usize>)>;

/// Rows with one label add up; without values, they are counted.
fn merge_rows(given: Sliced<'_>) -> Merged {
    let labels = given.sectors.labels.as_ref().filter(|labels| !labels.is_empty());
    let values = given.sectors.values.as_ref();
    let count = labels.iter().chain(&values).map(|data| data.len()).min().unwrap_or(0);
    let name = |row: usize| match labels {
        Some(labels) => labels.get(row).as_text().filter(|name| !name.is_empty()).map(Cow::into_owned),
        None => Datum::from(given.label0.unwrap_or(0.0) + row as f64 * given.dlabel.unwrap_or(1.0))
            .as_text()
            .map(Into::into),
    };
    let mut merged = Merged::new();
    for row in 0..count {
        if let Some(value) = values.map_or(Some(1.0), |values| values.get(row).as_number()) {
            let (sum, rows) = merged.entry(name(row).unwrap_or_else(|| row.to_string())).or_default();
            *sum += value;
            rows.push(row);
        }
    }
    merged
}

/// The slices that aren't hidden, and their total. There are none if that is no number above zero.
pub(crate) fn shown<'a>(slices: &'a mut [Slice], context: &Context<'_>) -> (Vec<&'a mut Slice>, f64) {
    let hidden = context.layout.hiddenlabels.iter().flat_map(|labels| labels.iter());
    let hidden: HashSet<String> = hidden.filter_map(|label| label.as_text().map(Into::into)).collect();
    let shown: Vec<_> = slices.iter_mut().filter(|slice| !hidden.contains(&slice.name)).collect();
    let total: f64 = shown.iter().map(|slice| slice.value).sum();
    if total > 0.0 && total.is_finite() { (shown, total) } else { (Vec::new(), 0.0) }
}

/// Colours and labels the slices of all traces of one type, each given with its total. A name has one colour throughout,
/// unless it is given others.
pub(crate) fn color_and_label<'a>(
    traces: impl Iterator<Item = (Slot, &'a mut Vec<Slice>, f64)>,
    mut palette: Palette,
    context: &DataContext<'_>,
) {
    let with_model =
        |(slot, slices, total): (Slot, _, _)| Some((slot, slices, total, context.traces[slot.index].sliced()?));
    let traces: Vec<(Slot, &mut Vec<Slice>, f64, Sliced<'_>)> = traces.filter_map(with_model).collect();
    for (_, slices, _, given) in &traces {
        for slice in slices.iter() {
            if let Some(color) = given_color(&given.sectors.marker.colors, &slice.rows) {
                palette.remember(&slice.name, color);
            }
        }
    }
    for (slot, slices, total, given) in traces {
        let marker = &given.sectors.marker;
        let patterns = Patterns::new(&marker.pattern, context).on_backdrop(context.paper_color);
        let reader = Reader { common: given.common, sectors: given.sectors, slot, context };
        for slice in slices {
            slice.color = given_color(&marker.colors, &slice.rows).unwrap_or_else(|| palette.take(&slice.name));
            slice.fill = patterns.fill(slice.rows[0], slice.color);
            slice.label = slice.span.and_then(|_| label(slice, total, given.textposition, &reader));
        }
    }
}

fn label(slice: &Slice, total: f64, position: &Option<PerPoint<LabelPosition>>, reader: &Reader<'_>) -> Option<Label> {
    let (rows, share, formats) = (&slice.rows[..], slice.value / total, &reader.context.formats);
    // A slice that a list of positions leaves out keeps its label inside.
    let usual = if position.is_some() { LabelPosition::Inside } else { LabelPosition::Auto };
    let position = first(position, rows).copied().unwrap_or(usual);
    let variable = |name: &str| match name {
        "label" => Some(Variable::new(slice.name.as_str())),
        "value" => Some(Variable::labelled(slice.value, value_text(slice.value, formats))),
        "percent" => Some(Variable::labelled(share, percent_text(share, formats))),
        "color" => Some(Variable::new(slice.color.to_string())),
        _ => None,
    };
    let text = reader.templated(rows, variable).unwrap_or_else(|| {
        let usual = TextInfo { percent: true, text: reader.has_text_for_each(), ..TextInfo::default() };
        let info = reader.sectors.textinfo.unwrap_or(usual);
        sector::resolve::lines([
            info.label.then(|| slice.name.clone()),
            info.text.then(|| reader.text(rows)).flatten(),
            info.value.then(|| value_text(slice.value, formats)),
            info.percent.then(|| percent_text(share, formats)),
        ])
    });
    let is_shown = !text.is_empty() && position != LabelPosition::None;
    is_shown.then(|| Label { text, position, inside: reader.inside_font(rows), outside: reader.outside_font(rows) })
}

pub(crate) fn listing(slices: &[Slice]) -> Listing {
    let entry = |slice: &Slice| legend::resolve::Slice {
        label: slice.name.clone(),
        swatch: Swatch::square(slice.fill.clone(), slice.outline.clone()),
        hidden: slice.span.is_none(),
    };
    Listing::Slices(slices.iter().map(entry).collect())
}

pub(crate) fn audit(given: Sliced<'_>, audit: &Audit<'_>) {
    let values = ("values", given.sectors.values.as_ref());
    audit.lengths(&[("labels", given.sectors.labels.as_ref()), values]);
    audit.numbers(values);
}
