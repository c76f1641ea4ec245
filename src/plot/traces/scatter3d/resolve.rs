//! A `scatter3d` trace in the linear values of its scene.

use std::rc::Rc;

use glam::DVec3;

use super::symbol;
use crate::base::color::Color;
use crate::base::warning::WarningKind;
use crate::figure::{self, Dash, DashStyle, Datum, Mode, PerPoint, SceneId, Shade, SizeMode, TextPosition};
use crate::plot::axis::resolve::AxisKind;
use crate::plot::axis::resolve::scene::LETTERS;
use crate::plot::components::legend::resolve::{Listing, Swatch, Symbol};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::Colors;
use crate::plot::marks::error_bars::resolve::{is_visible, reach};
use crate::plot::marks::marker::resolve::{self as marker, Markers, single_color};
use crate::plot::marks::point_label::resolve::{Labeller, PointLabel};
use crate::plot::marks::selection::Selection;
use crate::plot::marks::text_template::{PointVariables, Variable};
use crate::plot::style;
use crate::plot::subplots::scene3d::triangulate::delaunay;

const MARKER_SIZE: f64 = 8.0;
const LINE_WIDTH: f64 = 2.0;
const PROJECTION_SCALE: f64 = 2.0 / 3.0;

/// A symbol's em is this many times its marker's size.
const EMS_A_SIZE: f64 = 4.0;

#[derive(Debug)]
pub(crate) struct Scatter3d {
    pub scene: SceneId,
    /// Its place in the figure.
    pub index: usize,
    /// One with a coordinate that is not finite is a gap.
    pub points: Rc<[DVec3]>,
    pub line: Option<Line>,
    pub markers: Option<Markers>,
    /// The em of each marker, in pixels; or one for all.
    pub ems: PerPoint<f64>,
    /// The opacity and the scale of the markers' copies on the wall across each axis.
    pub projections: [Option<(f64, f64)>; 3],
    pub labels: Vec<PointLabel>,
    pub errors: Vec<ErrorBars>,
    pub surface: Option<Surface>,
    /// What stands for its labels in a legend, if its mode has them.
    pub text: Option<PointLabel>,
}

#[derive(Debug)]
pub(crate) struct Line {
    pub colors: Colors,
    /// As given, which is twice what is drawn.
    pub width: f64,
    pub dash: DashStyle,
    pub connects_gaps: bool,
}

#[derive(Debug)]
pub(crate) struct ErrorBars {
    pub dimension: usize,
    pub color: Color,
    /// How far a cap reaches to each side, in pixels.
    pub cap: f64,
    /// Each point, and the linear values of its bar's ends. One at or below zero on a log axis is NaN.
    pub bars: Vec<(DVec3, [f64; 2])>,
}

/// A sheet that is stretched between the points.
#[derive(Debug)]
pub(crate) struct Surface {
    pub positions: Vec<DVec3>,
    pub triangles: Rc<[[u32; 3]]>,
    pub color: Color,
}

pub(super) fn resolve(given: &figure::Scatter3d, slot: Slot, context: &mut DataContext<'_>) -> Option<Scatter3d> {
    let [Some(x), Some(y), Some(z)] = given.columns() else {
        context.warn(WarningKind::Data, slot.key("z"), "the trace needs `x`, `y` and `z`, and is left out");
        return None;
    };
    let count = Some(x.len().min(y.len()).min(z.len())).filter(|count| *count > 0)?;
    let scene = given.scene.unwrap_or_default();
    let axes = context.scene_axes.get_mut(&scene)?;
    let mut points = vec![DVec3::NAN; if slot.legend_only { 0 } else { count }];
    for (dimension, data) in [x, y, z].into_iter().enumerate().filter(|_| !slot.legend_only) {
        let mut values = axes.linear(dimension, data);
        values.truncate(count);
        axes.include(dimension, &values);
        points.iter_mut().zip(values).for_each(|(point, value)| point[dimension] = value);
    }

    // A line and its markers lend each other the colours that the trace itself sets, not those of its template.
    let own = if let Some(figure::Trace::Scatter3d(own)) = context.given.data.get(slot.index) { own } else { given };
    let mode = given.mode.unwrap_or(Mode { lines: true, markers: true, text: false });
    let markers = mode.markers.then(|| markers(given, &own.line, slot, context));
    let line = mode.lines.then(|| line(given, single_color(&own.marker.color).unwrap_or(slot.color), slot, context));
    let colors = line.as_ref().map(|line| &line.colors).or(markers.as_ref().map(|markers| &markers.colors));
    let color = colors.map_or(slot.color, |colors| colors.one().unwrap_or(context.font.color));
    let projection = |given: &figure::PointProjection| {
        (given.show == Some(true)).then(|| (given.opacity.unwrap_or(1.0), given.scale.unwrap_or(PROJECTION_SCALE)))
    };
    Some(Scatter3d {
        scene,
        index: slot.index,
        line,
        markers,
        ems: ems(&given.marker),
        projections: [&given.projection.x, &given.projection.y, &given.projection.z].map(projection),
        labels: if mode.text { labels(given, &points, slot, context) } else { Vec::new() },
        errors: error_bars(given, &points, color, slot, context),
        surface: surface(given, &points, color, slot, context),
        text: mode.text.then(|| Swatch::letters(&given.labels.textfont, Some(&positions(given)), context)),
        points: points.into(),
    })
}

fn markers(given: &figure::Scatter3d, line: &figure::Line3d, slot: Slot, context: &mut DataContext<'_>) -> Markers {
    let mut marker = given.marker.clone();
    marker.size.get_or_insert(MARKER_SIZE.into());
    if let (None, Some(PerPoint::Each(shades))) = (&marker.color, &line.color) {
        // They take the line's colours, but not its scale.
        let named = shades.iter().map(|shade| shade.filter(|shade| matches!(shade, Shade::Color(_))));
        marker.color = Some(PerPoint::Each(named.collect()));
    }
    let mut lacking = None;
    let mut check = |symbol: &mut Datum| {
        if marker::Symbol::parse(symbol).and_then(symbol::index).is_none() {
            lacking.get_or_insert(std::mem::replace(symbol, "circle".into()));
        }
    };
    match &mut marker.symbol {
        Some(PerPoint::One(symbol)) => check(symbol),
        Some(PerPoint::Each(symbols)) => symbols.iter_mut().flatten().for_each(check),
        None => {}
    }
    if let Some(name) = lacking.as_ref().and_then(Datum::as_text) {
        let message = format!(
            "a scene has no symbol `{name}`, so a circle is drawn; it has circle, square and diamond (also `-open`), cross and x"
        );
        context.warn(WarningKind::Invalid, slot.key("marker.symbol"), message);
    }
    Markers::resolve(&marker, single_color(&line.color), slot, context)
}

/// Plotly sizes bubbles as it does on a plane, but takes their radius for the em.
fn ems(given: &figure::Marker) -> PerPoint<f64> {
    let bubble = |size: f64| {
        let scaled = EMS_A_SIZE * size / 2.0 / given.sizeref.filter(|reference| *reference != 0.0).unwrap_or(1.0);
        let em = if given.sizemode == Some(SizeMode::Area) { scaled.sqrt() } else { scaled };
        (em > 0.0).then(|| em.max(given.sizemin.unwrap_or(0.0)))
    };
    match &given.size {
        None => PerPoint::One(EMS_A_SIZE * MARKER_SIZE),
        Some(PerPoint::One(size)) => PerPoint::One(EMS_A_SIZE * size),
        Some(PerPoint::Each(sizes)) => PerPoint::Each(sizes.iter().map(|size| size.and_then(bubble)).collect()),
    }
}

fn line(given: &figure::Scatter3d, color: Color, slot: Slot, context: &mut DataContext<'_>) -> Line {
    let (line, key) = (&given.line, || slot.key("line"));
    let maps = (&line.map, &line.range);
    Line {
        colors: Colors::resolve(line.color.as_ref(), maps, color, key, &mut context.scales, context.base),
        width: line.width.unwrap_or(LINE_WIDTH),
        dash: line.dash.unwrap_or(DashStyle::Solid),
        connects_gaps: given.connectgaps == Some(true),
    }
}

fn positions(given: &figure::Scatter3d) -> PerPoint<TextPosition> {
    given.textposition.clone().unwrap_or(PerPoint::One(TextPosition::TopCenter))
}

fn labels(given: &figure::Scatter3d, points: &[DVec3], slot: Slot, context: &DataContext<'_>) -> Vec<PointLabel> {
    let (axes, positions) = (&context.scene_axes[&given.scene.unwrap_or_default()].axes, positions(given));
    let labeller = Labeller {
        variables: PointVariables { common: &given.common, labels: &given.labels, marker: &given.marker },
        positions: Some(&positions),
        selection: Selection::default(),
        trace: slot.index,
        context,
    };
    let label = |(row, point): (usize, &DVec3)| {
        labeller.label(row, row, |name| {
            let dimension = LETTERS.iter().position(|letter| *letter == name)?;
            let axis = &axes[dimension];
            let own = given.columns()[dimension]?.get(row).into_owned();
            let coordinate = if axis.kind == AxisKind::Log { axis.locate(&own) } else { point[dimension] };
            let value = if axis.kind == AxisKind::Date { coordinate.into() } else { own };
            Some(Variable::labelled(value, axis.describe(coordinate)))
        })
    };
    points.iter().enumerate().filter(|(_, point)| point.is_finite()).filter_map(label).collect()
}

fn error_bars(
    given: &figure::Scatter3d,
    points: &[DVec3],
    color: Color,
    slot: Slot,
    context: &DataContext<'_>,
) -> Vec<ErrorBars> {
    let (axes, mut all) = (&context.scene_axes[&given.scene.unwrap_or_default()].axes, Vec::new());
    for (dimension, error) in [&given.error_x, &given.error_y, &given.error_z].into_iter().enumerate() {
        let (own, kind) = (&error.bars, axes[dimension].kind);
        if !is_visible(own) {
            continue;
        }
        if !matches!(kind, AxisKind::Linear | AxisKind::Log) {
            let key = slot.key(&format!("error_{}", LETTERS[dimension]));
            context.warn(WarningKind::Data, key, "error bars need a linear or a log axis, and are left out");
            continue;
        }
        let has_own_style = own.color.is_some() || own.thickness.is_some() || own.width.is_some();
        let copies_style = is_visible(&given.error_z.bars) && error.copy_zstyle.unwrap_or(!has_own_style);
        let style = if copies_style { &given.error_z.bars } else { own };
        let bar = |(row, point): (usize, &DVec3)| {
            let middle = kind.to_coordinate(point[dimension]);
            let (below, above) = reach(own, row, middle).filter(|_| point.is_finite())?;
            Some((*point, [middle - below, middle + above].map(|end| kind.to_linear(end))))
        };
        all.push(ErrorBars {
            dimension,
            color: style.color.unwrap_or(color),
            cap: style.width.unwrap_or(0.0) / 2.0,
            bars: points.iter().enumerate().filter_map(bar).collect(),
        });
    }
    all
}

fn surface(
    given: &figure::Scatter3d,
    points: &[DVec3],
    color: Color,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Option<Surface> {
    let across = usize::try_from(given.surfaceaxis?).ok()?;
    let positions: Vec<DVec3> = points.iter().copied().filter(|point| point.is_finite()).collect();
    let scale = DVec3::from(context.scene_axes[&given.scene.unwrap_or_default()].scale());
    let triangles = context.once(slot, |_| {
        let flat = |point: &DVec3| [1, 2].map(|turn| (*point * scale)[(across + turn) % 3]);
        Rc::<[[u32; 3]]>::from(delaunay(&positions.iter().map(flat).collect::<Vec<_>>()))
    });
    (!triangles.is_empty()).then(|| Surface { positions, triangles, color: given.surfacecolor.unwrap_or(color) })
}

impl Scatter3d {
    pub(super) fn listing(&self, context: &DataContext<'_>) -> Listing {
        const LEAST_SWATCH_RADIUS: f64 = 4.0;
        // No one colour stands for a line of many.
        let ink = if style::contrasting(context.paper_color) == Color::WHITE { Color::WHITE } else { Color::BLACK };
        let line = self
            .line
            .as_ref()
            .map(|line| style::dashed(line.colors.one().unwrap_or(ink), line.width, Some(&Dash::Named(line.dash))));
        // A scene draws markers three times as large as the legend does, where a small one is a speck.
        let least = if context.is_fitted { LEAST_SWATCH_RADIUS } else { 0.0 };
        let symbol = self.markers.as_ref().map(|markers| {
            let mut marker = markers.swatch(&context.scales);
            marker.radius = marker.radius.max(least);
            Symbol::Marker(marker)
        });
        Listing::Series { swatch: Swatch { area: None, line, symbol, text: self.text.clone() }, stacked: false }
    }
}
