//! A funnel's bars, the paint of the areas between them, and their labels.

use crate::base::color::Color;
use crate::base::geometry::round_half_up;
use crate::figure::{self, Along, BarMode, FunnelInfo, FunnelMode, Marker, OrAuto, Pattern, PerPoint};
use crate::graphics::scene::Stroke;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::selection::Selection;
use crate::plot::marks::text_template::Variable;
use crate::plot::style::{self, DEFAULT_INK};
use crate::plot::trace::Trace;
use crate::plot::traces::bar::resolve::{self as bar, Bar, BarPaint, Bars, Labels, OwnText, Sharing};
use crate::plot::traces::shared::sector::resolve::lines;

/// The areas between bars have this share of the bars' opacity.
const CONNECTOR_OPACITY: f64 = 0.5;

#[derive(Debug)]
pub(crate) struct Funnel {
    pub bars: Bars,
    /// The fill of the areas between bars, and the line along their sloping sides.
    pub connector: Option<(Color, Stroke)>,
}

/// A stage's value, as a share of others.
struct Shares {
    of_initial: f64,
    of_previous: f64,
    of_total: f64,
}

pub(super) fn resolve(given: &figure::Funnel, slot: Slot, context: &mut DataContext<'_>) -> Option<Funnel> {
    let count = Some(bar::point_count(&given.at)).filter(|count| *count > 0)?;
    let marker = &given.style.marker;
    let foreign = [
        ("marker.pattern", marker.pattern != Pattern::default()),
        ("marker.cornerradius", marker.cornerradius.is_some()),
    ];
    bar::warn_of_foreign(&given.style, &foreign, slot, context);
    // Plotly's schema has `marker.opacity`, but only the trace's own `opacity` fades a funnel.
    let paint = BarPaint::new(&Marker { pattern: Pattern::default(), opacity: None, ..marker.clone() }, slot, context);
    let mut bars = Bars::square(&given.at, given.bar_orientation(), paint, mode(context), context);
    if !slot.legend_only {
        bars.series.bars = context.once(slot, |context| {
            let (positions, sizes) = bars.coordinates(&given.at, count, context);
            let bar = |(position, size): (f64, f64)| Bar::new(position, if size < 0.0 { f64::NAN } else { size }, None);
            positions.into_iter().zip(sizes).map(bar).collect()
        });
    }
    bars.paint.selection = Selection::new(&given.selection);
    bars.series.centered = true;
    bars.series.offset = given.offset.map(PerPoint::One);
    bars.series.width = given.width.filter(|width| *width > 0.0).map(PerPoint::One);

    let usual_fill = bars.paint.colors.one().unwrap_or(Color::BLACK).faded(CONNECTOR_OPACITY);
    let paint = (given.connector.fillcolor.unwrap_or(usual_fill), style::line(&given.connector.line, DEFAULT_INK, 0.0));
    Some(Funnel { bars, connector: given.connector.visible.unwrap_or(true).then_some(paint) })
}

fn mode(context: &DataContext<'_>) -> BarMode {
    match context.layout.funnelmode.unwrap_or(FunnelMode::Stack) {
        FunnelMode::Stack => BarMode::Stack,
        FunnelMode::Group => BarMode::Group,
        FunnelMode::Overlay => BarMode::Overlay,
    }
}

pub(super) fn cross_trace(traces: &mut [Trace<Funnel>], context: &mut DataContext<'_>) {
    let sharing = Sharing::new(mode(context), context.layout.funnelgap, context.layout.funnelgroupgap);
    let all = traces.iter_mut().map(|trace| (trace.slot, &mut trace.marks.bars));
    for (slot, bars) in bar::arrange_subplots(all, sharing, context) {
        if let figure::Trace::Funnel(given) = &*context.traces[slot.index] {
            bars.labels = labels(bars, given, slot, context);
            let sizes = bars.series.bars.iter().map(|bar| bar.size);
            bars.series.room.pixels = bar::headroom(bars, sizes, &given.style, context);
        }
        bars.make_room(context);
    }
}

/// The previous stage is the last that has a value.
fn shares(bars: &[Bar]) -> Vec<Shares> {
    let total: f64 = bars.iter().map(|bar| bar.size).filter(|size| size.is_finite()).sum();
    let (mut all, mut previous) = (Vec::with_capacity(bars.len()), None);
    for &Bar { size, .. } in bars {
        let of_previous = previous.map_or(1.0, |previous| size / previous);
        all.push(Shares { of_initial: size / bars[0].size, of_previous, of_total: size / total });
        previous = Some(size).filter(|size| size.is_finite()).or(previous);
    }
    all
}

/// `None` for a share of nothing.
fn percent_text(share: f64) -> Option<String> {
    share.is_finite().then(|| format!("{}%", round_half_up(share * 100.0)))
}

fn labels(bars: &Bars, given: &figure::Funnel, slot: Slot, context: &DataContext<'_>) -> Option<Labels> {
    let shares = shares(&bars.series.bars);
    let variable = |name: &str, index: usize| {
        let share = match name {
            "percentInitial" => shares[index].of_initial,
            "percentPrevious" => shares[index].of_previous,
            "percentTotal" => shares[index].of_total,
            _ => return None,
        };
        Some(percent_text(share).map_or_else(Variable::default, |text| Variable::labelled(share, text)))
    };
    let has_text_for_each = matches!(given.style.labels.text, Some(PerPoint::Each(_)));
    let wanted = given.textinfo.unwrap_or(FunnelInfo { value: true, text: has_text_for_each, ..FunnelInfo::default() });
    // Several shares are told apart by name.
    let is_named =
        [wanted.percent_initial, wanted.percent_previous, wanted.percent_total].into_iter().filter(|it| *it).count()
            > 1;
    let percent = |is_wanted: bool, share: f64, name: &str| {
        let text = percent_text(share).filter(|_| is_wanted)?;
        Some(if is_named { format!("{text} of {name}") } else { text })
    };
    let info = |index: usize| {
        let (bar, shares) = (&bars.series.bars[index], &shares[index]);
        lines([
            wanted.label.then(|| context.axes[bars.position_axis()].describe(bar.position)),
            bar::own_text(&given.style, index).filter(|_| wanted.text),
            wanted.value.then(|| context.axes[bars.size_axis()].describe(bar.size)),
            percent(wanted.percent_initial, shares.of_initial, "initial"),
            percent(wanted.percent_previous, shares.of_previous, "previous"),
            percent(wanted.percent_total, shares.of_total, "total"),
        ])
    };
    let labels = bar::labels(bars, &given.style, OwnText { info: Some(&info), variable: &variable }, slot, context)?;
    let anchor = given.style.insidetextanchor.unwrap_or(Along::Middle);
    Some(Labels { anchor, degrees: given.style.textangle.map_or(Some(0.0), OrAuto::given), ..labels })
}
