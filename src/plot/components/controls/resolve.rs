//! Which controls show, with what labels and styles.

use crate::base::color::{Color, Contrast};
use crate::base::geometry::Insets;
use crate::base::warning::WarningKind;
use crate::figure::{
    self, AxisId, Command, ControlPlace, LengthMode, MenuDirection, MenuType, Padding, RangeButton, RangeStep,
    RangeStepMode, XAnchor, YAnchor,
};
use crate::graphics::scene::Stroke;
use crate::graphics::text::TextStyle;
use crate::locale::format::date;
use crate::plot::axis::resolve::{Axis, AxisKind};
use crate::plot::components::anchor::Anchor;
use crate::plot::data_context::DataContext;
use crate::plot::style;
use crate::theme::Hsl;

/// Plotly's outline of menus and sliders.
const BORDER: Color = Color::hex(0xbec8d9);

/// A range selector stands this share of the paper above its plot.
const SELECTOR_LIFT: f64 = 0.02;

#[derive(Debug)]
pub(crate) struct Controls {
    pub menus: Vec<Menu>,
    pub sliders: Vec<Slider>,
    pub selectors: Vec<Selector>,
}

/// What every control has.
#[derive(Debug)]
pub(crate) struct Base {
    pub anchors: [Anchor; 2],
    pub pad: Insets,
    pub font: TextStyle,
    pub fill: Color,
    pub border: Stroke,
}

#[derive(Debug)]
pub(crate) struct Menu {
    pub base: Base,
    pub direction: MenuDirection,
    pub labels: Vec<String>,
    /// The label that it shows, if it is a dropdown.
    pub dropdown: Option<String>,
    pub highlighted: Option<usize>,
}

#[derive(Debug)]
pub(crate) struct Slider {
    pub base: Base,
    /// At least two.
    pub labels: Vec<String>,
    pub active: usize,
    pub length: f64,
    pub is_in_pixels: bool,
    pub tick: Stroke,
    /// Of a tick with a label, and of one without.
    pub tick_lengths: [f64; 2],
    pub current: Option<CurrentValue>,
}

#[derive(Debug)]
pub(crate) struct CurrentValue {
    /// What it would say at each step.
    pub texts: Vec<String>,
    pub font: TextStyle,
    pub side: XAnchor,
    pub offset: f64,
}

#[derive(Debug)]
pub(crate) struct Selector {
    pub base: Base,
    /// Each one's label and fill.
    pub buttons: Vec<(String, Color)>,
}

pub(crate) fn resolve(context: &DataContext<'_>) -> Controls {
    let layout = context.layout;
    for (number, _) in layout.yaxis.iter().filter(|(_, axis)| has_selector(axis)) {
        warn_of_selector(AxisId::y(number), context);
    }
    let with_selectors = layout.xaxis.iter().filter(|(_, axis)| has_selector(axis));
    Controls {
        menus: layout.updatemenus.iter().filter_map(|given| menu(given, context)).collect(),
        sliders: layout.sliders.iter().filter_map(|given| slider(given, context)).collect(),
        selectors: with_selectors
            .filter_map(|(number, axis)| selector(&axis.rangeselector, AxisId::x(number), context))
            .collect(),
    }
}

fn anchors(given: &ControlPlace, (x, xanchor): (f64, XAnchor), (y, yanchor): (f64, YAnchor)) -> [Anchor; 2] {
    [
        Anchor::x(given.x.unwrap_or(x), false, given.xanchor.unwrap_or(xanchor)),
        Anchor::y(given.y.unwrap_or(y), false, given.yanchor.unwrap_or(yanchor)),
    ]
}

fn border(given: &ControlPlace, color: Color, width: f64) -> Stroke {
    Stroke::new(given.bordercolor.unwrap_or(color), given.borderwidth.unwrap_or(width))
}

fn pad(given: &Padding, top: f64) -> Insets {
    Insets::new(given.l.unwrap_or(0.0), given.t.unwrap_or(top), given.r.unwrap_or(0.0), given.b.unwrap_or(0.0))
}

fn menu(given: &figure::UpdateMenu, context: &DataContext<'_>) -> Option<Menu> {
    let label = |button: &Command| button.label.clone().unwrap_or_default();
    let labels: Vec<String> = given.buttons.iter().filter(|button| button.is_visible()).map(label).collect();
    if labels.is_empty() || given.place.visible == Some(false) {
        return None;
    }
    let active = usize::try_from(given.active.unwrap_or(0)).ok();
    let shown = active.and_then(|active| given.buttons.get(active)).filter(|button| button.is_visible());
    Some(Menu {
        base: Base {
            anchors: anchors(&given.place, (-0.05, XAnchor::Right), (1.0, YAnchor::Top)),
            pad: pad(&given.pad, 0.0),
            font: style::text(&given.font, &context.font),
            fill: given.place.bgcolor.unwrap_or(context.paper_color),
            border: border(&given.place, BORDER, 1.0),
        },
        direction: given.direction.unwrap_or(MenuDirection::Down),
        labels,
        dropdown: (given.kind != Some(MenuType::Buttons)).then(|| shown.map(label).unwrap_or_default()),
        highlighted: active.filter(|_| given.showactive != Some(false)),
    })
}

fn slider(given: &figure::Slider, context: &DataContext<'_>) -> Option<Slider> {
    let steps = || given.steps.iter().enumerate().filter(|(_, step)| step.is_visible());
    let label = |(index, step): (usize, &Command)| step.label.clone().unwrap_or_else(|| format!("step-{index}"));
    let labels: Vec<String> = steps().map(label).collect();
    if labels.len() < 2 || given.place.visible == Some(false) {
        return None;
    }
    let (font, current) = (style::text(&given.font, &context.font), &given.currentvalue);
    let [prefix, suffix] = [&current.prefix, &current.suffix].map(|it| it.as_deref().unwrap_or(""));
    Some(Slider {
        active: steps().position(|(index, _)| Some(index as f64) == given.active).unwrap_or(0),
        length: given.len.unwrap_or(1.0),
        is_in_pixels: given.lenmode == Some(LengthMode::Pixels),
        tick: Stroke::new(given.tickcolor.unwrap_or(Color::hex(0x333333)), given.tickwidth.unwrap_or(1.0)),
        tick_lengths: [given.ticklen.unwrap_or(7.0), given.minorticklen.unwrap_or(4.0)],
        current: (current.visible != Some(false)).then(|| CurrentValue {
            texts: labels.iter().map(|label| format!("{prefix}{label}{suffix}")).collect(),
            font: style::text(&current.font, &font),
            side: current.xanchor.unwrap_or(XAnchor::Left),
            offset: current.offset.unwrap_or(10.0),
        }),
        labels,
        base: Base {
            anchors: anchors(&given.place, (0.0, XAnchor::Left), (0.0, YAnchor::Top)),
            pad: pad(&given.pad, 20.0),
            font,
            fill: given.place.bgcolor.unwrap_or(Color::hex(0xf8fafc)),
            border: border(&given.place, BORDER, 1.0),
        },
    })
}

fn has_selector(axis: &figure::Axis) -> bool {
    !axis.rangeselector.buttons.is_empty() && axis.rangeselector.place.visible != Some(false)
}

fn warn_of_selector(id: AxisId, context: &DataContext<'_>) {
    let key = format!("layout.{}.rangeselector", id.layout_key());
    context.warn(WarningKind::Invalid, key, "only a horizontal axis of dates has a range selector");
}

fn selector(given: &figure::RangeSelector, id: AxisId, context: &DataContext<'_>) -> Option<Selector> {
    let axis = context.axes.get(id)?;
    if axis.kind != AxisKind::Date {
        warn_of_selector(id, context);
        return None;
    }
    let anchored = context.axes.iter().filter(|other| other.place.anchor == Some(id));
    let top = anchored.map(|other| other.place.domain[1]).fold(0.0, f64::max);
    let fill = given.place.bgcolor.unwrap_or(Color::hex(0xeeeeee));
    let active_fill = given.activecolor.unwrap_or_else(|| set_off(fill, context.font.contrast));
    let buttons = given.buttons.iter().filter(|button| button.visible != Some(false));
    Some(Selector {
        base: Base {
            anchors: anchors(
                &given.place,
                (axis.place.domain[0], XAnchor::Left),
                (top + SELECTOR_LIFT, YAnchor::Bottom),
            ),
            pad: Insets::ZERO,
            font: style::text(&given.font, &context.font),
            fill,
            border: border(&given.place, style::DEFAULT_INK, 0.0),
        },
        buttons: buttons.map(|it| (range_label(it), if is_active(it, axis) { active_fill } else { fill })).collect(),
    })
}

/// A dark colour becomes a quarter lighter, and a light one a tenth darker.
fn set_off(color: Color, contrast: Contrast) -> Color {
    let change = if contrast.ink_on(color) == Color::WHITE { 0.25 } else { -0.1 };
    let hsl = Hsl::from(color.over(Color::WHITE));
    Hsl::new(hsl.hue(), hsl.saturation(), (hsl.lightness() + change).clamp(0.0, 1.0), 1.0).to_color()
}

fn range_label(button: &RangeButton) -> String {
    if let Some(label) = button.label.as_ref().filter(|label| !label.is_empty()) {
        return label.clone();
    }
    let unit = match button.step.unwrap_or(RangeStep::Month) {
        RangeStep::All => return "all".to_owned(),
        RangeStep::Year => 'y',
        RangeStep::Month | RangeStep::Minute => 'm',
        RangeStep::Day => 'd',
        RangeStep::Hour => 'h',
        RangeStep::Second => 's',
    };
    format!("{}{unit}", button.count.unwrap_or(1.0))
}

/// Whether a click on it would leave the range as it is.
fn is_active(button: &RangeButton, axis: &Axis) -> bool {
    use chrono::{Datelike, NaiveTime};
    let step = button.step.unwrap_or(RangeStep::Month);
    let (Some(range), false) = (&axis.range.given, axis.range.automatic) else { return step == RangeStep::All };
    let [from, to] = range.each_ref().map(|end| axis.range_value(end));
    let (Some(start), Some(end)) = (date::civil(from), date::civil(to)) else { return false };
    let (count, to_date) = (button.count.unwrap_or(1.0).ceil(), button.stepmode == Some(RangeStepMode::ToDate));
    let milliseconds = match step {
        RangeStep::All => return false,
        RangeStep::Day => 86_400_000.0,
        RangeStep::Hour => 3_600_000.0,
        RangeStep::Minute => 60_000.0,
        RangeStep::Second => 1000.0,
        RangeStep::Year | RangeStep::Month => {
            let months = if step == RangeStep::Year { 12 } else { 1 };
            let [first, last] = [start, end].map(|it| it.year() * 12 + it.month0() as i32);
            let [first_rest, last_rest] = [start, end].map(|it| (it.day(), it.time()));
            if !to_date {
                return f64::from(last - first) == count * f64::from(months) && first_rest == last_rest;
            }
            let is_whole = |month: i32, rest| month % months == 0 && rest == (1, NaiveTime::MIN);
            let begun = last / months - first / months + i32::from(!is_whole(last, last_rest));
            return is_whole(first, first_rest) && f64::from(begun) == count;
        }
    };
    let back = to - count * milliseconds;
    from == if to_date { (back / milliseconds).ceil() * milliseconds } else { back }
}
