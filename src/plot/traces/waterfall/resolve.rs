//! A waterfall's bars, their colours and their labels.

use crate::base::color::Color;
use crate::figure::{self, BarMode, ConnectorMode, GroupMode, Marker, Shade, Step, StepKind};
use crate::graphics::scene::Stroke;
use crate::plot::components::legend::resolve::{Piece, Swatch, Symbol};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::selection::Selection;
use crate::plot::marks::text_template::Variable;
use crate::plot::style::{self, DEFAULT_INK};
use crate::plot::trace::Trace;
use crate::plot::traces::bar::resolve::{self as bar, Bar, BarPaint, Bars, Labels, OwnText, Sharing};
use crate::plot::traces::shared::sector::resolve::lines;

const INCREASING: Color = Color::hex(0x3d9970);
const DECREASING: Color = Color::hex(0xff4136);
const TOTALS: Color = Color::hex(0x4499ff);
const CONNECTOR_WIDTH: f64 = 2.0;

#[derive(Debug)]
pub(crate) struct Waterfall {
    pub bars: Bars,
    /// One for each bar.
    pub steps: Vec<Step>,
    pub connector: Option<Stroke>,
    /// Whether the connector also runs along the ends of the bars.
    pub spans: bool,
    pub swatch: Swatch,
}

/// The fill and the outline of a waterfall's increases, decreases and totals.
struct Paints([(Color, Stroke); 3]);

pub(super) fn resolve(given: &figure::Waterfall, slot: Slot, context: &mut DataContext<'_>) -> Option<Waterfall> {
    let count = Some(bar::point_count(&given.at)).filter(|count| *count > 0)?;
    bar::warn_of_foreign(&given.style, &[("marker", given.style.marker != Marker::default())], slot, context);
    let paint = BarPaint::new(&Marker::default(), slot, context);
    let mut bars = Bars::square(&given.at, given.at.bar_orientation(), paint, mode(context), context);
    let (positions, steps) = match slot.legend_only {
        true => Default::default(),
        false => context.once(slot, |context| {
            let (positions, sizes) = bars.coordinates(&given.at, count, context);
            (positions, given.steps(&sizes))
        }),
    };
    let paints = Paints::new(given);
    bars.paint = BarPaint::new(&paints.marker(&steps), slot, context);
    bars.paint.selection = Selection::new(&given.selection);
    let bar = |(position, step): (f64, &Step)| Bar::new(position, step.delta, Some(step.before));
    bars.series.bars = positions.into_iter().zip(&steps).map(bar).collect();
    bars.series.based = true;
    bars.series.offset.clone_from(&given.offset);
    bars.series.width = given.width.clone().filter(|width| width.one() != Some(&0.0));

    let line = style::line(&given.connector.line, DEFAULT_INK, CONNECTOR_WIDTH);
    let connector = Some(line).filter(|line| given.connector.visible != Some(false) && line.width > 0.0);
    let spans = given.connector.mode == Some(ConnectorMode::Spanning);
    bars.overhang = connector.as_ref().filter(|_| !spans).map_or(0.0, |line| line.width / 2.0);
    let has_totals = (0..count).any(|row| given.step_kind(row).is_some_and(|kind| kind != StepKind::Relative));
    Some(Waterfall { bars, steps, connector, spans, swatch: paints.swatch(has_totals) })
}

fn mode(context: &DataContext<'_>) -> BarMode {
    if context.layout.waterfallmode == Some(GroupMode::Overlay) { BarMode::Overlay } else { BarMode::Group }
}

impl Paints {
    fn new(given: &figure::Waterfall) -> Self {
        let all = [(&given.increasing, INCREASING), (&given.decreasing, DECREASING), (&given.totals, TOTALS)];
        Self(all.map(|(figure::StepStyle { marker }, usual)| {
            let outline = Stroke::new(marker.line.color.unwrap_or(DEFAULT_INK), marker.line.width.unwrap_or(0.0));
            (marker.color.unwrap_or(usual), outline)
        }))
    }

    /// The marker of plain bars that look like `steps`.
    fn marker(&self, steps: &[Step]) -> Marker {
        let [increasing, decreasing, totals] = &self.0;
        let paints = steps.iter().map(|step| match step.kind {
            StepKind::Relative if step.delta < 0.0 => decreasing,
            StepKind::Relative => increasing,
            StepKind::Absolute | StepKind::Total => totals,
        });
        let color = Some(paints.clone().map(|(fill, _)| Shade::Color(*fill)).collect());
        let mut marker = Marker { color, ..Marker::default() };
        if paints.clone().any(|(_, outline)| outline.width > 0.0) {
            marker.line.color = Some(paints.clone().map(|(_, outline)| Shade::Color(outline.color)).collect());
            marker.line.width = Some(paints.map(|(_, outline)| outline.width).collect());
        }
        marker
    }

    /// A square that is cut into a piece for each kind of bar.
    fn swatch(&self, has_totals: bool) -> Swatch {
        let [increasing, decreasing, totals] = &self.0;
        let piece = |(fill, outline): &(Color, Stroke), corners: &[(f64, f64)]| Piece {
            corners: corners.iter().map(|corner| (*corner).into()).collect(),
            fill: *fill,
            outline: outline.clone(),
        };
        let pieces = match has_totals {
            true => vec![
                piece(increasing, &[(-1.0, -1.0), (-1.0, 1.0), (0.0, 1.0)]),
                piece(totals, &[(1.0, 1.0), (0.0, 1.0), (-1.0, -1.0), (0.0, -1.0)]),
                piece(decreasing, &[(1.0, 1.0), (1.0, -1.0), (0.0, -1.0)]),
            ],
            false => vec![
                piece(increasing, &[(-1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)]),
                piece(decreasing, &[(1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)]),
            ],
        };
        Symbol::Pieces(pieces).into()
    }
}

pub(super) fn cross_trace(traces: &mut [Trace<Waterfall>], context: &mut DataContext<'_>) {
    let sharing = Sharing::new(mode(context), context.layout.waterfallgap, context.layout.waterfallgroupgap);
    bar::arrange_subplots(traces.iter_mut().map(|trace| (trace.slot, &mut trace.marks.bars)), sharing, context);
    let all = context.traces;
    for Trace { slot, marks, .. } in traces.iter_mut().filter(|trace| trace.is_drawn()) {
        let figure::Trace::Waterfall(given) = &*all[slot.index] else { continue };
        marks.bars.labels = labels(marks, given, *slot, context);
        marks.bars.series.room.to_zero = given.base.unwrap_or(0.0) == 0.0;
        let levels = marks.steps.iter().map(|step| step.after - given.base.unwrap_or(0.0));
        marks.bars.series.room.pixels = bar::headroom(&marks.bars, levels, &given.style, context);
        marks.bars.make_room(context);
    }
}

fn labels(marks: &Waterfall, given: &figure::Waterfall, slot: Slot, context: &DataContext<'_>) -> Option<Labels> {
    let Waterfall { bars, steps, .. } = marks;
    let written = |number: f64| context.axes[bars.size_axis()].describe(number);
    // A total is drawn as the sum so far, but its label quotes any value that it is given.
    let sizes = given.at.data(bars.size_axis().dimension);
    let told = |index: usize| {
        let (step, size) = (steps[index], sizes.and_then(|sizes| sizes.get(index).as_number()));
        match size.filter(|size| step.kind == StepKind::Total && *size != 0.0) {
            Some(delta) => Step { delta, before: step.after - delta, ..step },
            None => step,
        }
    };
    let variable = |name: &str, index: usize| {
        let number = match name {
            "initial" => told(index).before,
            "delta" => told(index).delta,
            "final" => told(index).after,
            _ => return None,
        };
        Some(Variable::labelled(number, written(number)))
    };
    let wanted = given.textinfo.unwrap_or_default();
    let info = |index: usize| {
        let step = told(index);
        lines([
            wanted.label.then(|| context.axes[bars.position_axis()].describe(bars.series.bars[index].position)),
            bar::own_text(&given.style, index).filter(|_| wanted.text),
            wanted.before.then(|| written(step.before)),
            wanted.delta.then(|| written(step.delta)),
            wanted.after.then(|| written(step.after)),
        ])
    };
    let info = given.textinfo.map(|_| &info as &dyn Fn(usize) -> String);
    bar::labels(bars, &given.style, OwnText { info, variable: &variable }, slot, context)
}
