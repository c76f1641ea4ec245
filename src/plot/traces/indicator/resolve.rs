//! An indicator's texts and its gauge.

use crate::base::color::Color;
use crate::base::geometry::Rect;
use crate::base::warning::WarningKind;
use crate::figure::{self, Datum, GaugeShape, IndicatorAlign, IndicatorMode, Side, TickLabelOverflow, TickSide};
use crate::graphics::scene::Stroke;
use crate::graphics::text::{Align, TextStyle};
use crate::locale::format::NumberFormat;
use crate::plot::axis::resolve::Axis;
use crate::plot::context::{Context, Slot};
use crate::plot::style;
use crate::plot::traces::shared::direction::{FALLING, RISING};

/// The font size of the number, and the shares of that which the delta and the title have.
const NUMBER_SIZE: f64 = 80.0;
const DELTA_SHARE: f64 = 0.5;
const TITLE_SHARE: f64 = 0.25;

/// Without a range, a gauge runs from zero to this multiple of the value.
const HEADROOM: f64 = 1.5;

/// Larger numbers leave no room for the arithmetic of a range.
const LARGEST: f64 = 1e300;

const BAR_COLOR: Color = Color::hex(0x008000);
const THRESHOLD_THICKNESS: f64 = 0.85;

#[derive(Debug)]
pub(crate) struct Indicator {
    /// In fractions of the paper, from its bottom left corner.
    pub domain: Rect,
    /// Of the gauge. It also decides how many digits the numbers have. Its ends differ.
    pub range: [f64; 2],
    pub number: Option<Reading>,
    pub delta: Option<Reading>,
    /// The side of the number that has the delta.
    pub delta_side: Side,
    pub align: Align,
    /// Whether the numbers shrink to their room, as they do unless the figure sets their size.
    pub shrinks: bool,
    pub title: Option<Title>,
    pub gauge: Option<Gauge>,
}

/// A number that is written out.
#[derive(Debug)]
pub(crate) struct Reading {
    pub value: f64,
    /// What stands before and after the digits; `None` where a dash stands for it all.
    pub affixes: Option<[String; 2]>,
    pub font: TextStyle,
    /// It is written as a label of this would be.
    pub axis: Axis,
}

#[derive(Debug, Clone)]
pub(crate) struct Title {
    pub text: String,
    pub font: TextStyle,
    pub align: Align,
}

#[derive(Debug)]
pub(crate) struct Gauge {
    pub shape: GaugeShape,
    pub axis: Axis,
    /// Back to front: the background, the steps, the bar, the threshold and the border.
    pub bands: Vec<Band>,
}

#[derive(Debug)]
pub(crate) struct Band {
    /// In shares of the gauge's length. A threshold's two ends are one.
    pub span: [f64; 2],
    /// As a share of the gauge's.
    pub thickness: f64,
    pub fill: Color,
    pub line: Stroke,
}

pub(super) fn resolve(given: &figure::Indicator, slot: Slot, context: &Context<'_>) -> Indicator {
    let mode = given.mode.unwrap_or(IndicatorMode { number: true, ..IndicatorMode::default() });
    let range = range(given, mode, slot, context);
    let sized = |font, size| style::text(font, &TextStyle { size, ..context.font.clone() });
    let number = mode.number.then(|| Reading {
        value: given.value.unwrap_or(f64::NAN),
        affixes: given.value.map(|_| affixes("", &given.number)),
        font: sized(&given.number.font, NUMBER_SIZE),
        axis: writer(given.number.valueformat.as_deref(), slot.key("number"), context),
    });
    let delta_size = number.as_ref().map_or(NUMBER_SIZE, |number| DELTA_SHARE * number.font.size);
    let delta = mode.delta.then(|| delta(given, sized(&given.delta.number.font, delta_size), slot, context));
    let title_size = TITLE_SHARE * number.as_ref().or(delta.as_ref()).map_or(NUMBER_SIZE, |first| first.font.size);
    let gauge = mode.gauge.then(|| gauge(given, range, slot, context));
    let is_angular = gauge.as_ref().is_some_and(|gauge| gauge.shape == GaugeShape::Angular);
    let is_sized = |is_shown: bool, number: &figure::IndicatorNumber| is_shown && number.font.size.is_some();
    Indicator {
        domain: context.domain(&given.domain, Rect::new(0.0, 0.0, 1.0, 1.0)),
        range,
        number,
        delta,
        delta_side: given.delta.position.unwrap_or(Side::Bottom),
        align: align(given.align.filter(|_| !is_angular)),
        shrinks: !is_sized(mode.number, &given.number) && !is_sized(mode.delta, &given.delta.number),
        title: style::title_text(&given.title.text).map(|text| Title {
            text: text.to_owned(),
            font: sized(&given.title.font, title_size),
            align: align(given.title.align),
        }),
        gauge,
    }
}

fn align(given: Option<IndicatorAlign>) -> Align {
    match given {
        Some(IndicatorAlign::Left) => Align::Start,
        Some(IndicatorAlign::Center) | None => Align::Middle,
        Some(IndicatorAlign::Right) => Align::End,
    }
}

fn range(given: &figure::Indicator, mode: IndicatorMode, slot: Slot, context: &Context<'_>) -> [f64; 2] {
    let usual = [0.0, given.value.map_or(1.0, |value| HEADROOM * value)];
    let asked = given.gauge.axis.range.as_ref().filter(|_| mode.gauge);
    let range = ends(asked, usual, || slot.key("gauge.axis.range"), context);
    let [from, to] = range.map(|end| end.clamp(-LARGEST, LARGEST));
    let reach = (from.abs() * 1e-6).max(1.0);
    if (to - from).is_normal() { [from, to] } else { [from - reach, to + reach] }
}

/// The two ends of a range, either of which may be left open.
fn ends(given: Option<&[Datum; 2]>, usual: [f64; 2], key: impl Fn() -> String, context: &Context<'_>) -> [f64; 2] {
    let Some(given) = given else { return usual };
    if given.iter().any(|end| *end != Datum::Null && end.as_number().is_none()) {
        context.warn(WarningKind::Invalid, key(), "an end of this range is no number, so the default is used");
    }
    [0, 1].map(|end| given[end].as_number().unwrap_or(usual[end]))
}

fn affixes(symbol: &str, given: &figure::IndicatorNumber) -> [String; 2] {
    [format!("{symbol}{}", given.prefix.as_deref().unwrap_or_default()), given.suffix.clone().unwrap_or_default()]
}

fn writer(format: Option<&str>, path: String, context: &Context<'_>) -> Axis {
    let mut given = figure::Axis::default();
    match format {
        Some(format) if !format.is_empty() && NumberFormat::parse(format).is_none() => {
            context.warn(
                WarningKind::Invalid,
                format!("{path}.valueformat"),
                format!("`{format}` is no number format"),
            );
        }
        _ => given.labels.tickformat = format.map(str::to_owned),
    }
    Axis::standalone(&given, path, context)
}

fn delta(given: &figure::Indicator, font: TextStyle, slot: Slot, context: &Context<'_>) -> Reading {
    let (delta, value) = (&given.delta, given.value.unwrap_or(f64::NAN));
    let (reference, is_relative) = (delta.reference.unwrap_or(value), delta.relative == Some(true));
    let change = value - reference;
    let shown = if is_relative && change != 0.0 { change / reference } else { change };
    let symbol = match shown > 0.0 {
        true => delta.increasing.symbol.as_deref().unwrap_or("▲"),
        false => delta.decreasing.symbol.as_deref().unwrap_or("▼"),
    };
    let color = match change >= 0.0 {
        true => delta.increasing.color.unwrap_or(RISING),
        false => delta.decreasing.color.unwrap_or(FALLING),
    };
    let format = delta.number.valueformat.as_deref().or(is_relative.then_some("2%"));
    Reading {
        value: shown,
        affixes: (shown.is_finite() && shown != 0.0).then(|| affixes(symbol, &delta.number)),
        // Its halo goes by the font's own colour.
        font: TextStyle { color, ..font.with_halo_cast() },
        axis: writer(format, slot.key("delta"), context),
    }
}

fn gauge(indicator: &figure::Indicator, range: [f64; 2], slot: Slot, context: &Context<'_>) -> Gauge {
    let given = &indicator.gauge;
    let shape = given.shape.unwrap_or(GaugeShape::Angular);
    let share = |value: f64| (value - range[0]) / (range[1] - range[0]);
    let pen = |line: &figure::GaugeLine, width| {
        Stroke::new(line.color.unwrap_or(style::DEFAULT_INK), line.width.unwrap_or(width))
    };
    let band = |bar: &figure::GaugeBar, span, color, thickness| Band {
        span,
        thickness: bar.thickness.unwrap_or(thickness),
        fill: bar.color.unwrap_or(color),
        line: pen(&bar.line, 0.0),
    };
    let whole = |fill| band(&figure::GaugeBar::default(), [0.0, 1.0], fill, 1.0);

    let mut bands = vec![whole(given.bgcolor.unwrap_or(context.paper_color))];
    for (index, step) in given.steps.iter().enumerate() {
        let key = || slot.key(&format!("gauge.steps[{index}].range"));
        let span = ends(step.range.as_ref(), [f64::NAN; 2], key, context).map(share);
        if span.iter().any(|end| end.is_nan()) {
            context.warn(WarningKind::Data, key(), "a step needs both ends of its range, and is left out");
        } else {
            bands.push(band(&step.bar, span, Color::BLACK, 1.0));
        }
    }
    let thickness = if shape == GaugeShape::Bullet { 0.25 } else { 0.5 };
    bands.extend(indicator.value.map(|value| band(&given.bar, [0.0, share(value).min(1.0)], BAR_COLOR, thickness)));
    bands.extend(given.threshold.value.map(|value| Band {
        span: [share(value); 2],
        thickness: given.threshold.thickness.unwrap_or(THRESHOLD_THICKNESS),
        fill: Color::TRANSPARENT,
        line: pen(&given.threshold.line, 1.0),
    }));
    let border = figure::GaugeLine { color: given.bordercolor, width: given.borderwidth };
    bands.push(Band { line: pen(&border, 1.0), ..whole(Color::TRANSPARENT) });

    let figure::GaugeAxis { marks, labels, visible, .. } = given.axis.clone();
    let mut axis = figure::Axis { marks, labels, visible, showline: Some(false), ..figure::Axis::default() };
    axis.marks.ticks.get_or_insert(TickSide::Outside);
    (axis.labels.ticklabelposition, axis.labels.ticklabeloverflow) = (None, Some(TickLabelOverflow::Allow));
    Gauge { shape, axis: Axis::standalone(&axis, slot.key("gauge.axis"), context), bands }
}
