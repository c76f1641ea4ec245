//! Pies: rows merged into slices, with their angles, colours and labels.

use std::borrow::Cow;
use std::collections::HashSet;
use std::f64::consts::TAU;

use indexmap::IndexMap;

use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::geometry::Rect;
use crate::base::warning::WarningKind;
use crate::figure::{self, Datum, LabelPosition, PerPoint, SectorTextOrientation, TextInfo, TextPosition, Winding};
use crate::graphics::scene::Stroke;
use crate::graphics::text::TextStyle;
use crate::plot::components::legend;
use crate::plot::components::legend::resolve::{Listing, Swatch};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::pattern::resolve::{Fill, Patterns};
use crate::plot::marks::text_template::Variable;
use crate::plot::style;
use crate::plot::trace::Trace;
use crate::plot::traces::shared::sector;
use crate::plot::traces::shared::sector::resolve::{
    Palette, Reader, SectorFont, first, given_color, percent_text, value_text,
};

#[derive(Debug)]
pub(crate) struct Pie {
    /// In fractions of the paper, from its bottom left corner.
    pub domain: Rect,
    /// In the order of the legend.
    pub slices: Vec<Slice>,
    /// Of the slices that aren't hidden.
    pub total: f64,
    /// As a share of the radius, as is a pull.
    pub hole: f64,
    pub most_pull: f64,
    /// Pies of one group have areas in proportion to their totals.
    pub scale_group: Option<String>,
    pub title: Option<Title>,
    pub orientation: SectorTextOrientation,
    pub widens_margins: bool,
    /// The line from a slice to a label that had to move.
    pub leader: Stroke,
}

#[derive(Debug)]
pub(crate) struct Slice {
    pub name: String,
    /// The rows that have this name.
    pub rows: Vec<usize>,
    value: f64,
    /// Its start and end in radians clockwise from 12 o'clock; `None` if it is among the `hiddenlabels`.
    pub angles: Option<[f64; 2]>,
    pub pull: f64,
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

/// Colours and labels follow in [`color_and_label`], when every pie's names are known.
pub(crate) fn resolve(given: &figure::Pie, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Pie>> {
    let merged = context.once(slot, |_| merge_rows(given));
    let reader = Reader { common: &given.common, sectors: &given.sectors, slot, context };
    let mut slices = slices(merged, given, &reader)?;
    if !slices.iter().any(|slice| slice.value > 0.0) {
        context.warn(WarningKind::Data, slot.key("values"), "the pie has no value above zero, and is left out");
        return Ok(None);
    }
    if given.sectors.sort.unwrap_or(true) {
        slices.sort_by(|a, b| b.value.total_cmp(&a.value));
    }
    let hole = given.hole.unwrap_or(0.0);
    let outside = reader.outside_font(&[]).on(context.paper_color);
    Ok(Some(Pie {
        domain: context.domain(&given.sectors.domain, Rect::new(0.0, 0.0, 1.0, 1.0)),
        total: share_out(&mut slices, given, context),
        hole,
        most_pull: slices.iter().map(|slice| slice.pull).fold(0.0, f64::max),
        slices,
        scale_group: given.scalegroup.clone().filter(|group| !group.is_empty()),
        title: title(&given.title, hole > 0.0, context),
        orientation: given.sectors.insidetextorientation.unwrap_or(SectorTextOrientation::Auto),
        widens_margins: given.automargin.unwrap_or(false),
        leader: Stroke::new(outside.color, (outside.size / 8.0).min(2.0)),
    }))
}

/// Each label's value, and the rows that have it.
type Merged = IndexMap<String, (f64, Vec<usize>)>;

/// Rows with one label add up; without values, they are counted.
fn merge_rows(given: &figure::Pie) -> Merged {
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

fn slices(merged: Merged, given: &figure::Pie, reader: &Reader<'_>) -> Result<Vec<Slice>> {
    sector::resolve::check_count(merged.len(), reader.slot)?;
    let mut negative = merged.iter().filter(|(_, (sum, _))| *sum < 0.0);
    if let Some((name, _)) = negative.next() {
        let others = Some(negative.count()).filter(|count| *count > 0).map(|count| format!(" and {count} more"));
        let message = format!("a pie can't show a value below zero; left out: {name}{}", others.unwrap_or_default());
        reader.context.warn(WarningKind::Data, reader.slot.key("values"), message);
    }
    let slice = |(name, (value, rows)): (String, (f64, Vec<usize>))| Slice {
        name,
        value,
        angles: None,
        pull: first(&given.pull, &rows).map_or(0.0, |pull| pull.clamp(0.0, 1.0)),
        color: Color::TRANSPARENT,
        fill: Color::TRANSPARENT.into(),
        outline: reader.outline(&rows, style::DEFAULT_INK, 0.0),
        label: None,
        rows,
    };
    Ok(merged.into_iter().map(slice).filter(|slice| slice.value >= 0.0).collect())
}

/// Gives the slices that aren't hidden their angles, and returns their total.
fn share_out(slices: &mut [Slice], given: &figure::Pie, context: &DataContext<'_>) -> f64 {
    let hidden = context.layout.hiddenlabels.iter().flat_map(|labels| labels.iter());
    let hidden: HashSet<String> = hidden.filter_map(|label| label.as_text().map(Into::into)).collect();
    let mut shown: Vec<_> = slices.iter_mut().filter(|slice| !hidden.contains(&slice.name)).collect();
    let total: f64 = shown.iter().map(|slice| slice.value).sum();
    if total <= 0.0 || !total.is_finite() {
        return 0.0;
    }
    let rotation = given.sectors.rotation.unwrap_or(0.0);
    let mut angle = (rotation - (rotation / 360.0).round() * 360.0 * f64::from(rotation.abs() > 180.0)).to_radians();
    let mut turn = TAU;
    // Either way round, the first slice lies clockwise of the start.
    if given.direction != Some(Winding::Clockwise) {
        angle += shown.first().map_or(0.0, |first| TAU * (first.value / total));
        turn = -TAU;
    }
    for slice in &mut shown {
        let end = angle + turn * (slice.value / total);
        slice.angles = Some([std::mem::replace(&mut angle, end), end]);
    }
    total
}

fn title(given: &figure::PieTitle, has_hole: bool, context: &DataContext<'_>) -> Option<Title> {
    use TextPosition::{MiddleCenter, MiddleLeft, MiddleRight, TopCenter};
    let position = match given.position {
        None | Some(MiddleLeft | MiddleCenter | MiddleRight) if has_hole => MiddleCenter,
        None | Some(MiddleLeft | MiddleCenter | MiddleRight) => TopCenter,
        Some(position) => position,
    };
    let text = given.text.clone().filter(|text| !text.is_empty())?;
    Some(Title { text, style: style::text(&given.font, &context.font), position })
}

/// Colours and labels every pie's slices. A name has one colour throughout the figure, unless it is given others.
pub(super) fn color_and_label(traces: &mut [Trace<Pie>], context: &DataContext<'_>) {
    let mut pies = Vec::new();
    for trace in traces {
        if let figure::Trace::Pie(given) = &*context.traces[trace.slot.index] {
            pies.push((&mut trace.marks, given, trace.slot));
        }
    }
    let mut palette = Palette::new(context.layout.piecolorway.as_deref(), context.layout.extendpiecolors, context);
    for (pie, given, _) in &pies {
        for slice in &pie.slices {
            if let Some(color) = given_color(&given.sectors.marker.colors, &slice.rows) {
                palette.remember(&slice.name, color);
            }
        }
    }
    for (pie, given, slot) in pies {
        let marker = &given.sectors.marker;
        let patterns = Patterns::new(&marker.pattern, context).on_backdrop(context.paper_color);
        let reader = Reader { common: &given.common, sectors: &given.sectors, slot, context };
        for slice in &mut pie.slices {
            slice.color = given_color(&marker.colors, &slice.rows).unwrap_or_else(|| palette.take(&slice.name));
            slice.fill = patterns.fill(slice.rows[0], slice.color);
            slice.label = slice.angles.and_then(|_| label(slice, pie.total, &given.textposition, &reader));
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

impl Pie {
    pub(crate) fn listing(&self) -> Listing {
        let entry = |slice: &Slice| legend::resolve::Slice {
            label: slice.name.clone(),
            swatch: Swatch::square(slice.fill.clone(), slice.outline.clone()),
            hidden: slice.angles.is_none(),
        };
        Listing::Slices(self.slices.iter().map(entry).collect())
    }
}
