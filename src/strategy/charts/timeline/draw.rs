//! A timeline's figure: bars in lanes, their labels, and the axes.

use std::collections::BTreeMap;

use super::super::prelude::*;
use super::{Span, Timeline, lanes};
use crate::base::limits::{GROWN_SIDE, TIMELINE_LANES};
use crate::base::sort::Sort;
use crate::figure::{
    Along, Bar, BarMode, ConstrainText, LabelPosition, Layer, LegendEntry, OrAuto, Shape, TextPosition,
};
use crate::strategy::order::is_missing;
use crate::strategy::{Target, Targets};

/// The space between two categories, in lanes.
const ROW_GAP: f64 = 0.3;
/// The share of its lane that a bar takes, and the most pixels.
const LANE_FILLED: f64 = 0.84;
const THICKEST: f64 = 44.0;
/// The canvas grows to give a lane this many pixels: with labels, and without.
const LEAST_LANE: (f64, f64) = (22.0, 10.0);
/// About what the titles and the axis take of the canvas, in pixels.
const SURROUND: f64 = 150.0;
/// The room beyond the bars at each end of their axis, as a share of their span.
const PAD: f64 = 0.025;
/// About the width of a label's letter, for each unit of its font's size.
const LETTER: f64 = 0.6;
/// The space that a label needs round it, in pixels.
const LABEL_PAD: f64 = 10.0;
const DIAMOND_SIZE: f64 = 12.0;
/// A bar that would be shorter than this many pixels has an outline of its own colour, so that it can be seen.
const THIN: f64 = 4.0;

/// A bar and where it goes.
struct Piece {
    span: Span,
    category: usize,
    /// Its group, or else its category: what its colour goes by.
    series: usize,
    /// Rich text.
    label: String,
    /// The pixels that the label needs along the axis.
    label_length: f64,
    /// The middle of its lane.
    across: f64,
}

impl Piece {
    fn is_moment(&self) -> bool {
        self.span.start == self.span.stop
    }

    /// `pixel` is the length of one along the axis.
    fn holds_label(&self, pixel: f64) -> bool {
        self.span.stop - self.span.start >= self.label_length * pixel
    }

    /// Where it ends, with a label that stands after it.
    fn reach(&self, pixel: f64) -> f64 {
        let label = if self.holds_label(pixel) { 0.0 } else { self.label_length };
        let tip = if self.is_moment() || self.span.end.is_none() { DIAMOND_SIZE / 2.0 } else { 0.0 };
        self.span.stop + (label + tip) * pixel
    }
}

/// What the traces are drawn by.
struct Painter<'a> {
    chart: &'a Timeline,
    plot: &'a Plot<'a>,
    orientation: Orientation,
    /// The length of a pixel along the bars' axis.
    pixel: f64,
    /// The pixels of one lane.
    lane: f64,
}

pub(super) fn figure(chart: &Timeline, plot: &Plot<'_>) -> Result<Figure> {
    let (categories, groups) =
        (plot.categories(&chart.category_variables)?, plot.series(chart.group_variable.as_ref())?);
    let is_grouped = chart.group_variable.is_some();
    let mut pieces = pieces(chart, &categories, if is_grouped { &groups } else { &categories }, plot)?;
    let orientation = style::orientation(chart.horizontal);
    let (breadth, length) = style::oriented(orientation, plot.room().0, plot.room().1);
    let Some(range) = range(chart, &pieces, length, plot)? else { return Ok(plot.no_data()) };
    let pixel = range.span() / length;

    let rows = Rows::arrange(chart, &mut pieces, categories.len(), pixel, plot)?;
    let least_lane = if chart.label_variable.is_some() { LEAST_LANE.0 } else { LEAST_LANE.1 };
    let needed = (rows.breadth * least_lane).min(GROWN_SIDE - SURROUND);
    let painter = Painter { chart, plot, orientation, pixel, lane: breadth.max(needed) / rows.breadth };

    let mut figure = plot.figure();
    let colors =
        if is_grouped { plot.series_colors(&groups.entries)? } else { plot.colors(&categories.entries, None)? };
    let mut by_series: BTreeMap<usize, Vec<&Piece>> = BTreeMap::new();
    for piece in &pieces {
        let first_alike = || colors.iter().position(|color| *color == colors[piece.series]).unwrap_or_default();
        by_series.entry(if is_grouped { piece.series } else { first_alike() }).or_default().push(piece);
    }
    for (series, pieces) in by_series {
        let entry = if is_grouped { style::legend_entry(&groups.entries[series]) } else { LegendEntry::default() };
        figure.data.extend(painter.traces(&pieces, colors[series], entry));
    }
    figure.layout.barmode = Some(BarMode::Overlay);
    if rows.has_lanes {
        figure.layout.shapes.extend(rows.borders.iter().map(|border| painter.rule(*border)));
        if needed > breadth {
            let side = if chart.horizontal { &mut figure.layout.height } else { &mut figure.layout.width };
            *side = Some((needed + SURROUND).ceil());
        }
    }

    plot.point_at(&figure, || painter.targets(&pieces, &rows, &groups.entries, range));

    let entries: Vec<Entry> = rows.order.iter().map(|category| categories.entries[*category].clone()).collect();
    let title = plot.label(chart.category_label.as_ref(), &chart.category_variables);
    let across = plot.named_axis(&entries, rows.middles, Extent { low: 0.0, high: rows.breadth }, &title);
    style::put_axes(&mut figure, orientation, across, painter.axis(range));
    if is_grouped {
        let title = plot.label(chart.group_label.as_ref(), chart.group_variable.as_slice());
        plot.show_legend(&mut figure, &title);
    }
    Ok(figure)
}

/// By their start, and the longest first.
fn pieces(chart: &Timeline, categories: &Categories, series: &Categories, plot: &Plot<'_>) -> Result<Vec<Piece>> {
    let (rows, size) = (plot.rows()?, plot.style.font(FontRole::Tick).size);
    let labels = chart.label_variable.as_ref().map(|field| -> Result<_> {
        Ok((Categories::of_field(rows, field, plot.locale)?, rows.column(field.name())?))
    });
    let labels = labels.transpose()?;
    let piece = |span: Span| {
        let named = labels.as_ref().filter(|(_, values)| !is_missing(&values[span.row]));
        let label = named.map_or("", |(labels, _)| labels.entries[labels.of_row[span.row]].label());
        // Letters beyond the alphabets are about twice as wide.
        let letters: f64 = label.chars().map(|letter| if letter >= '\u{2e80}' { 1.8 } else { 1.0 }).sum();
        let length = letters * LETTER * size + LABEL_PAD;
        let (category, series) = (categories.of_row[span.row], series.of_row[span.row]);
        let label_length = if label.is_empty() { 0.0 } else { length };
        Piece { span, category, series, label: escape(label), label_length, across: 0.0 }
    };
    let mut pieces: Vec<Piece> = chart.spans(rows, plot)?.into_iter().map(piece).collect();
    pieces.sort_with(|a, b| a.span.start.total_cmp(&b.span.start).then(b.span.stop.total_cmp(&a.span.stop)));
    Ok(pieces)
}

/// The range of the bars' axis, with room for the labels after the last ones. `None` if there are no bars.
fn range(chart: &Timeline, pieces: &[Piece], length: f64, plot: &Plot<'_>) -> Result<Option<Extent>> {
    /// Each round makes room for labels, and so shortens the bars a little.
    const ROUNDS: usize = 4;
    let all = chart.spans(plot.all_rows()?, plot)?;
    let mut bars = Extent::of(all.iter().flat_map(|span| [span.start, span.stop]));
    if bars.span() == 0.0 {
        let unit = if chart.is_dated() { date::DAY } else { 1.0 };
        bars = Extent { low: bars.low - unit, high: bars.high + unit };
    }
    let pad = bars.span() * PAD;
    let mut range = Extent { low: bars.low - pad, high: bars.high + pad };
    for _ in 0..ROUNDS {
        let reach = Extent::of(pieces.iter().map(|piece| piece.reach(range.span() / length))).high;
        range.high = if pieces.is_empty() { range.high } else { range.high.max(reach.min(bars.high + bars.span())) };
    }
    Ok((!all.is_empty()).then(|| plot.shared("bars", range)))
}

/// The categories along their axis, which counts lanes.
struct Rows {
    /// The categories in reading order, and the middle of each.
    order: Vec<usize>,
    middles: Vec<f64>,
    borders: Vec<f64>,
    breadth: f64,
    has_lanes: bool,
}

impl Rows {
    /// Also gives each piece its place.
    fn arrange(chart: &Timeline, pieces: &mut [Piece], count: usize, pixel: f64, plot: &Plot<'_>) -> Result<Self> {
        let mut members: Vec<Vec<&mut Piece>> = (0..count).map(|_| Vec::new()).collect();
        pieces.iter_mut().for_each(|piece| members[piece.category].push(piece));
        let mut order: Vec<usize> = (0..count).collect();
        if chart.sort_by_start {
            let first = |category: &usize| members[*category].first().map(|piece| piece.span.start);
            order.sort_with(|a, b| SortOrder::Ascending.compare(first(a), first(b)));
        }
        let (mut middles, mut borders, mut breadth, mut total) = (Vec::new(), Vec::new(), 0.0, 0);
        for &category in &order {
            let lanes = lanes::assign(members[category].iter().map(|piece| (piece.span.start, piece.reach(pixel))));
            let own = lanes.iter().max().map_or(1, |last| last + 1) as f64;
            let height = plot.shared(&format!("lanes {category}"), Extent::of([own])).high;
            for (piece, lane) in members[category].iter_mut().zip(lanes) {
                piece.across = breadth + (ROW_GAP + height - own) / 2.0 + lane as f64 + 0.5;
            }
            borders.extend((breadth > 0.0).then_some(breadth));
            middles.push(breadth + (height + ROW_GAP) / 2.0);
            breadth += height + ROW_GAP;
            total += height as usize;
        }
        if total > TIMELINE_LANES {
            let message = format!("the timeline would have {total} lanes, and the limit is {TIMELINE_LANES}");
            return Err(Error::limit(message).with_help("filter the rows"));
        }
        // Horizontal charts list their categories from the top down.
        if chart.horizontal {
            let places = pieces.iter_mut().map(|piece| &mut piece.across).chain(&mut middles).chain(&mut borders);
            places.for_each(|place| *place = breadth - *place);
        }
        Ok(Self { order, middles, borders, breadth, has_lanes: total > count })
    }
}

impl Painter<'_> {
    /// The bars of one colour, their arrowheads, and its diamonds.
    fn traces(&self, pieces: &[&Piece], color: Color, entry: LegendEntry) -> Vec<Trace> {
        let (moments, bars): (Vec<&Piece>, Vec<&Piece>) = pieces.iter().partition(|piece| piece.is_moment());
        let open: Vec<&Piece> = bars.iter().copied().filter(|piece| piece.span.end.is_none()).collect();
        let mut traces: Vec<Trace> = Vec::new();
        if !bars.is_empty() {
            traces.push(self.bars(&bars, color).into());
        }
        if !moments.is_empty() {
            traces.push(self.markers(&moments, "diamond", color).into());
        }
        if !open.is_empty() {
            let (symbol, _) = style::oriented(self.orientation, "triangle-up", "triangle-right");
            traces.push(self.markers(&open, symbol, color).into());
        }
        traces.iter_mut().for_each(|trace| trace.common_mut().entry.showlegend = Some(false));
        traces.iter_mut().take(1).for_each(|trace| trace.common_mut().entry = entry.clone());
        traces
    }

    fn bars(&self, pieces: &[&Piece], color: Color) -> Bar {
        let lengths = pieces.iter().map(|piece| piece.span.stop - piece.span.start);
        let lanes = pieces.iter().map(|piece| piece.across).collect();
        let mut trace = Bar {
            at: style::place(self.orientation, lanes, Some(lengths.clone().collect())),
            base: Some(pieces.iter().map(|piece| self.chart.datum(piece.span.start)).collect()),
            width: Some(LANE_FILLED.min(THICKEST / self.lane).into()),
            ..Bar::default()
        };
        let style = &mut trace.style;
        style.marker.color = Some(color.into());
        style.marker.line = self.plot.separator(1.0);
        if lengths.clone().any(|length| length < THIN * self.pixel) {
            let outline = |length: f64| if length < THIN * self.pixel { color } else { self.plot.backdrop() };
            style.marker.line.color = Some(lengths.map(|length| figure::Shade::Color(outline(length))).collect());
        }
        if self.chart.label_variable.is_some() {
            let position = |piece: &&Piece| match piece.holds_label(self.pixel) {
                true => LabelPosition::Inside,
                // The arrowhead has the label.
                false if piece.span.end.is_none() => LabelPosition::None,
                false => LabelPosition::Outside,
            };
            style.labels.text = Some(pieces.iter().map(|piece| Datum::from(piece.label.as_str())).collect());
            style.textposition = Some(pieces.iter().map(position).collect());
            style.labels.insidetextfont.color = Some(self.plot.style.text_on(color).into());
            style.labels.outsidetextfont.color = Some(self.plot.style.text.into());
            (style.insidetextanchor, style.constraintext) = (Some(Along::Middle), Some(ConstrainText::Inside));
            (style.textangle, style.cliponaxis) =
                (Some(OrAuto::Given(if self.chart.horizontal { 0.0 } else { -90.0 })), Some(false));
        }
        trace
    }

    /// A marker where each piece stops, with the label that no bar holds.
    fn markers(&self, pieces: &[&Piece], symbol: &str, color: Color) -> Scatter {
        let stops = pieces.iter().map(|piece| self.chart.datum(piece.span.stop)).collect();
        let label = |piece: &&Piece| Datum::from(if piece.holds_label(self.pixel) { "" } else { piece.label.as_str() });
        let (position, _) = style::oriented(self.orientation, TextPosition::TopCenter, TextPosition::MiddleRight);
        let at = style::place(self.orientation, pieces.iter().map(|piece| piece.across).collect(), Some(stops));
        let mut trace = style::unclipped(at, Mode { text: self.chart.label_variable.is_some(), ..style::MARKERS });
        trace.textposition = Some(position.into());
        trace.labels.text = Some(pieces.iter().map(label).collect());
        trace.marker.color = Some(color.into());
        trace.marker.symbol = Some(Datum::from(symbol).into());
        trace.marker.size = Some(DIAMOND_SIZE.min(self.lane).into());
        trace
    }

    /// Notes rank the bars by their length, and give that, or else the dates of their ends.
    fn targets(&self, pieces: &[Piece], rows: &Rows, groups: &[Entry], range: Extent) -> Targets {
        let (chart, plot) = (self.chart, self.plot);
        let middles: BTreeMap<usize, f64> = rows.order.iter().copied().zip(rows.middles.iter().copied()).collect();
        let target = |&Piece { span, category, series, across, .. }: &Piece| Target {
            series: chart.group_variable.as_ref().map(|_| series),
            row: middles.get(&category).copied(),
            span: Some([span.start, span.stop]),
            at: (across, span.stop),
            order: span.start,
            value: denoised(span.stop - span.start),
            words: chart.is_dated().then(|| chart.period(&span, plot)),
            ..Target::default()
        };
        let along = self.orientation.position_dimension().across();
        Targets::new(along, chart.numbers(range, plot), groups, pieces.iter().map(target).collect())
    }

    /// The line between two categories.
    fn rule(&self, place: f64) -> Shape {
        let axis = AxisId { dimension: self.orientation.position_dimension(), number: 1 };
        let line = style::stroke(self.plot.style.axis_line.faded(0.5), 1.0);
        style::reference_line(axis, place.into(), Reference::Paper, line, Layer::Below)
    }

    fn axis(&self, range: Extent) -> Axis {
        let (chart, plot) = (self.chart, self.plot);
        let title = chart.value_label.as_deref().or(chart.start_variable.unit()).unwrap_or_default();
        let mut axis = if chart.is_dated() {
            if plot.value_format().is_some() {
                plot.warn_at("value_format", "the chart has no axis of numbers to format; dates take `date_format`");
            }
            plot.bare_axis(AxisType::Date, title)
        } else {
            plot.number_axis(&chart.numbers(range, plot), range, &ValueRange::AUTOMATIC, title)
        };
        (axis.grid.showgrid, axis.grid.gridcolor) = (Some(true), Some(plot.style.grid));
        (axis.zeroline, axis.rangemode) = (Some(false), None);
        axis.range = Some([range.low, range.high].map(|end| chart.datum(end)));
        axis
    }
}
