//! Reads each kind of trace as a series.

use std::borrow::Cow;
use std::collections::HashMap;

use super::place::{Place, Source};
use super::series::{Kind, Measure, Series};
use super::tree::Tree;
use crate::base::statistics;
use crate::figure::{
    Axis, Boxplot, Cartesian, ColorMap, Data, Datum, Dimension, Figure, Fill, Heatmap, Layout, LocationMode, Locations,
    Normalization, Orientation, PerPoint, Pie, Reference, Scatter, ScatterGeo, Shade, Trace, Visible,
};

/// Marks that are scaled to their total at each place.
type Stack<'a> = (Kind, [u32; 2], Option<&'a str>);

/// The traces that are drawn.
pub(super) fn read(figure: &Figure) -> Vec<Series<'_>> {
    let layout = &figure.layout;
    let shown = figure.data.iter().filter(|trace| matches!(trace.common().entry.visible, None | Some(Visible::Yes)));
    // Markers on a choropleth only point out its places.
    let has_regions = shown.clone().any(|trace| matches!(trace, Trace::Choropleth(_)));
    let shown = shown.filter(|trace| !(has_regions && matches!(trace, Trace::ScatterGeo(_))));
    let subplots = shown.clone().filter_map(Trace::cartesian).map(subplot);
    let has_panels = subplots.clone().zip(subplots.skip(1)).any(|(one, next)| one != next);
    let shown = shown.filter(|trace| !trace.common().entry.is_decoration());
    let named = |trace| {
        let series = series(trace, layout).filter(|series| series.len > 0)?;
        let panel = trace.cartesian().filter(|_| has_panels).and_then(|at| heading(at, layout));
        Some((trace, Series { name: trace.common().entry.name.as_deref(), panel, ..series }))
    };
    let (traces, mut all): (Vec<_>, Vec<_>) = shown.filter_map(named).unzip();
    normalise(&traces, &mut all, layout);
    all
}

fn series<'a>(trace: &'a Trace, layout: &'a Layout) -> Option<Series<'a>> {
    match trace {
        Trace::Bar(bar) => along(Kind::Bars, &bar.at, position_dimension(&bar.at), layout),
        Trace::Scatter(scatter) => points(scatter, layout),
        Trace::Histogram(histogram) => samples_of_histogram(&histogram.at, layout),
        Trace::Box(plot) => box_statistics(plot, layout).or_else(|| samples(Kind::Box, &plot.at, layout)),
        Trace::Violin(violin) => samples(Kind::Violin, &violin.at, layout),
        Trace::BarPolar(bars) => {
            let steps = Source::Steps { start: bars.theta0.as_ref(), step: bars.dtheta.unwrap_or(1.0) };
            let place = Place::new("theta", bars.theta.as_ref().map_or(steps, Source::Given));
            Some(Series::new(Kind::Bars, vec![place], Measure::untitled("r"), bars.r.as_ref()?.to_numbers()))
        }
        Trace::Heatmap(heatmap) => cells(heatmap, layout),
        Trace::Pie(pie) => slices(pie, layout),
        Trace::Sunburst(sunburst) => {
            let tree = Tree::of(sunburst)?;
            let totals = tree.totals(sunburst);
            let places = vec![Place::new("path", Source::Branches(tree))];
            Some(Series::new(Kind::Sunburst, places, Measure::untitled("value"), totals))
        }
        Trace::Choropleth(map) => {
            let measure = color_measure(&map.map, layout);
            Some(Series::new(Kind::Map, vec![location(&map.at)?], measure, map.z.as_ref()?.to_numbers()))
        }
        Trace::ScatterGeo(points) => places_on_map(points),
    }
}

fn subplot(at: &Cartesian) -> [u32; 2] {
    Dimension::BOTH.map(|dimension| at.axis(dimension).number)
}

/// A subplot is titled by an annotation on its top edge.
fn heading<'a>(at: &Cartesian, layout: &'a Layout) -> Option<&'a str> {
    const NEAR: f64 = 1e-4;
    let [[left, right], [_, top]] =
        Dimension::BOTH.map(|dimension| layout.axis(at.axis(dimension)).and_then(|it| it.domain).unwrap_or([0.0, 1.0]));
    let on_paper =
        |value: &Option<Datum>, reference| value.as_ref().filter(|_| reference == Some(Reference::Paper))?.as_number();
    layout.annotations.iter().find_map(|note| {
        let (x, y) = (on_paper(&note.x, note.xref)?, on_paper(&note.y, note.yref)?);
        note.text.as_deref().filter(|_| (y - top).abs() < NEAR && (left - NEAR..right).contains(&x))
    })
}

fn key(dimension: Dimension) -> &'static str {
    if dimension == Dimension::X { "x" } else { "y" }
}

fn position_dimension(at: &Cartesian) -> Dimension {
    let default = if at.x.is_some() && at.y.is_none() { Orientation::Horizontal } else { Orientation::Vertical };
    at.orientation.unwrap_or(default).position_dimension()
}

fn place<'a>(at: &'a Cartesian, dimension: Dimension, layout: &'a Layout) -> Place<'a> {
    let (start, step, axes) = match dimension {
        Dimension::X => (&at.x0, at.dx, &layout.xaxis),
        Dimension::Y => (&at.y0, at.dy, &layout.yaxis),
    };
    let steps = Source::Steps { start: start.as_ref(), step: step.unwrap_or(1.0) };
    let axis = layout.axis(at.axis(dimension));
    // Stacked subplots name their common axis only once.
    let title = axis.into_iter().chain(axes.iter().map(|(_, axis)| axis)).find_map(|axis| axis.title.text.as_deref());
    Place::new(key(dimension), at.data(dimension).map_or(steps, Source::Given)).on(axis, title)
}

fn measure<'a>(at: &Cartesian, dimension: Dimension, layout: &'a Layout) -> Measure<'a> {
    let axis = layout.axis(at.axis(dimension));
    let axes = if dimension == Dimension::X { &layout.xaxis } else { &layout.yaxis };
    // Subplots on one scale name it only once.
    let scale = |number, axis: &Axis| axis.matches.map_or(number, |leader| leader.number);
    let is_alike = |&(number, other): &(u32, &Axis)| {
        axis.is_some_and(|own| {
            scale(at.axis(dimension).number, own) == scale(number, other)
                || (own.range.is_some() && own.range == other.range)
        })
    };
    let alike = axes.iter().filter(is_alike).map(|(_, other)| other);
    let title = axis.into_iter().chain(alike).find_map(|axis| axis.title.text.as_deref());
    let is_overlaid = axis.is_some_and(|axis| matches!(axis.overlaying, Some(Reference::Axis(_))));
    Measure { key: key(dimension), title, ticks: axis.map(|axis| &axis.labels), is_overlaid }
}

fn color_measure<'a>(map: &'a ColorMap, layout: &'a Layout) -> Measure<'a> {
    let shared = map.coloraxis.and_then(|id| layout.coloraxis.get(id.0));
    let bar = &shared.map_or(map, |axis| &axis.map).colorbar;
    Measure { key: "z", title: bar.title.text.as_deref(), ticks: Some(&bar.labels), is_overlaid: false }
}

/// Whether it holds numbers, and not only dates or categories.
fn is_numeric(data: &Data) -> bool {
    match data {
        Data::Numbers(_) => true,
        Data::Values(values) => values.iter().any(|value| value.as_number().is_some()),
        Data::Rows(_) => false,
    }
}

/// Values across an axis of positions. Dates or categories in place of values are a second place.
fn along<'a>(kind: Kind, at: &'a Cartesian, position: Dimension, layout: &'a Layout) -> Option<Series<'a>> {
    at.x.as_ref().or(at.y.as_ref())?;
    let mut places = vec![place(at, position, layout)];
    let numbers = |data: &'a Data| data.plain_numbers().map_or_else(|| data.to_numbers().into(), |it| Cow::from(&**it));
    let values = at.data(position.across()).filter(|data| is_numeric(data)).map(numbers);
    if values.is_none() {
        places.push(place(at, position.across(), layout));
    }
    Some(Series::new(kind, places, measure(at, position.across(), layout), values.unwrap_or_default()))
}

fn points<'a>(scatter: &'a Scatter, layout: &'a Layout) -> Option<Series<'a>> {
    let at = &scatter.at;
    let is_filled = scatter.fill.map_or(scatter.stackgroup.is_some(), |fill| fill != Fill::None);
    let kind = match scatter.mode {
        _ if is_filled => Kind::Area,
        Some(mode) if !mode.lines => Kind::Points,
        _ => Kind::Line,
    };
    let is_dot_plot = at.x.as_ref().is_some_and(is_numeric) && !at.y.as_ref().is_some_and(is_numeric);
    let lies =
        is_dot_plot || ((is_filled || scatter.stackgroup.is_some()) && at.orientation == Some(Orientation::Horizontal));
    let mut series = along(kind, at, if lies { Dimension::Y } else { Dimension::X }, layout)?;
    if let Some(PerPoint::Each(names)) = &scatter.labels.hovertext {
        series.places.push(Place::new("label", Source::Names(names)));
    }
    if let Some(PerPoint::Each(sizes)) = &scatter.marker.size {
        series.details.push(("size", sizes.iter().map(|size| size.unwrap_or(f64::NAN)).collect()));
    }
    if let Some(PerPoint::Each(shades)) = &scatter.marker.color {
        let value = |shade: &Option<Shade>| if let Some(Shade::Value(value)) = shade { *value } else { f64::NAN };
        let values: Vec<f64> = shades.iter().map(value).collect();
        series.details.extend(values.iter().any(|value| value.is_finite()).then_some(("color", values)));
    }
    Some(series)
}

/// What is binned, and beside it what is added up, if anything.
fn samples_of_histogram<'a>(at: &'a Cartesian, layout: &'a Layout) -> Option<Series<'a>> {
    let default = if at.x.is_none() { Orientation::Horizontal } else { Orientation::Vertical };
    let binned = at.orientation.unwrap_or(default).position_dimension();
    at.data(binned)?;
    let values = at.data(binned.across()).filter(|data| is_numeric(data)).map(Data::to_numbers);
    let measure = measure(at, binned.across(), layout);
    Some(Series::new(Kind::Histogram, vec![place(at, binned, layout)], measure, values.unwrap_or_default()))
}

fn samples<'a>(kind: Kind, at: &'a Cartesian, layout: &'a Layout) -> Option<Series<'a>> {
    let position = position_dimension(at);
    let places = at.data(position).map(|_| place(at, position, layout)).into_iter().collect();
    let values = at.data(position.across())?.to_numbers();
    Some(Series::new(kind, places, measure(at, position.across(), layout), values))
}

fn box_statistics<'a>(plot: &'a Boxplot, layout: &'a Layout) -> Option<Series<'a>> {
    let (at, medians) = (&plot.at, plot.median.as_ref()?);
    let is_flat = |data: &Option<Data>| data.as_ref().is_some_and(|data| data.rows().is_none());
    let default = if is_flat(&at.y) && !is_flat(&at.x) { Orientation::Horizontal } else { Orientation::Vertical };
    let position = at.orientation.unwrap_or(default).position_dimension();
    let measure = Measure { key: "median", ..measure(at, position.across(), layout) };
    let details = [
        ("lowerfence", &plot.lowerfence),
        ("q1", &plot.q1),
        ("median", &plot.median),
        ("q3", &plot.q3),
        ("upperfence", &plot.upperfence),
        ("mean", &plot.mean),
        ("sd", &plot.sd),
    ];
    let details = details.into_iter().filter_map(|(key, data)| Some((key, data.as_ref()?.to_numbers()))).collect();
    Some(Series { details, ..Series::new(Kind::Box, vec![place(at, position, layout)], measure, medians.to_numbers()) })
}

fn cells<'a>(heatmap: &'a Heatmap, layout: &'a Layout) -> Option<Series<'a>> {
    let z = heatmap.z.as_ref()?;
    let [x, y] = Dimension::BOTH.map(|dimension| place(&heatmap.at, dimension, layout));
    let measure = color_measure(&heatmap.map, layout);
    let Some(rows) = z.rows() else { return Some(Series::new(Kind::Heatmap, vec![x, y], measure, z.to_numbers())) };
    let indices = rows.iter().enumerate().flat_map(|(row, cells)| (0..cells.len()).map(move |column| (column, row)));
    let (across, down): (Vec<_>, Vec<_>) = indices.unzip();
    let (across, down) = if heatmap.transpose == Some(true) { (down, across) } else { (across, down) };
    let values: Vec<f64> = rows.iter().flat_map(Data::to_numbers).collect();
    Some(Series::new(Kind::Heatmap, vec![x.picking(across), y.picking(down)], measure, values))
}

fn slices<'a>(pie: &'a Pie, layout: &'a Layout) -> Option<Series<'a>> {
    let (labels, values) = (pie.sectors.labels.as_ref(), pie.sectors.values.as_ref());
    let mut values = values.map(Data::to_numbers).or_else(|| Some(vec![1.0; labels?.len()]))?;
    if let Some((labels, hidden)) = labels.zip(layout.hiddenlabels.as_ref()) {
        let hidden: std::collections::HashSet<_> = hidden.iter().map(|it| it.as_text().map(String::from)).collect();
        let is_hidden = |index: usize| hidden.contains(&labels.get(index).as_text().map(String::from));
        (0..values.len()).filter(|&index| is_hidden(index)).for_each(|index| values[index] = f64::NAN);
    }
    let source = labels.map_or(Source::Steps { start: None, step: pie.dlabel.unwrap_or(1.0) }, Source::Given);
    let place = Place::new("label", source).on(None, layout.legend.get(1).and_then(|it| it.title.text.as_deref()));
    let mut series = Series::new(Kind::Pie, vec![place], Measure::untitled("value"), values).grouped(statistics::sum);
    // A pie leaves out what is negative.
    series.values.to_mut().iter_mut().filter(|value| **value < 0.0).for_each(|value| *value = f64::NAN);
    Some(series)
}

fn location(at: &Locations) -> Option<Place<'_>> {
    let (names, are_codes) = (at.locations.as_ref()?, matches!(at.locationmode, None | Some(LocationMode::Iso3)));
    Some(Place::new("location", if are_codes { Source::Countries(names) } else { Source::Given(names) }))
}

fn places_on_map(points: &ScatterGeo) -> Option<Series<'_>> {
    let degrees = || {
        let (lon, lat) = points.lon.as_ref().zip(points.lat.as_ref())?;
        Some(vec![Place::new("lon", Source::Given(lon)), Place::new("lat", Source::Given(lat))])
    };
    let places = location(&points.at).map(|place| vec![place]).or_else(degrees)?;
    Some(Series::new(Kind::Map, places, Measure::untitled("z"), Vec::new()))
}

/// Turns the values of stacks that Plotly scales to their total into the shares that it draws.
fn normalise(traces: &[&Trace], all: &mut [Series<'_>], layout: &Layout) {
    let (mut wholes, mut members) = (HashMap::new(), Vec::new());
    for (index, trace) in traces.iter().enumerate() {
        let Some((stack, norm)) = stack_of(trace, layout) else { continue };
        members.push((index, stack));
        match norm {
            Some(Normalization::Fraction) => _ = wholes.entry(stack).or_insert(1.0),
            Some(Normalization::Percent) => _ = wholes.entry(stack).or_insert(100.0),
            _ => {}
        }
    }
    members.retain(|(_, stack)| wholes.contains_key(stack));
    let mut totals: HashMap<_, f64> = HashMap::new();
    for &(index, stack) in &members {
        for (mark, value) in all[index].points() {
            *totals.entry((stack, all[index].places[0].text(mark))).or_default() += value.abs();
        }
    }
    for (index, stack) in members {
        let Series { places, values, .. } = &mut all[index];
        for (mark, value) in values.to_mut().iter_mut().enumerate() {
            let total = totals.get(&(stack, places[0].text(mark))).filter(|total| **total > 0.0);
            *value *= total.map_or(1.0, |total| wholes[&stack] / total);
        }
    }
}

fn stack_of<'a>(trace: &'a Trace, layout: &Layout) -> Option<(Stack<'a>, Option<Normalization>)> {
    match trace {
        Trace::Bar(bar) => Some(((Kind::Bars, subplot(&bar.at), None), Some(layout.barnorm?))),
        Trace::Scatter(line) => {
            Some(((Kind::Area, subplot(&line.at), Some(line.stackgroup.as_deref()?)), line.groupnorm))
        }
        _ => None,
    }
}
