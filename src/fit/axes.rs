//! Tick labels that keep apart, and axis titles no longer than their axes.

use std::collections::BTreeSet;

use super::names::{Names, Room, Setting};
use super::{Trial, Work, short_names, side};
use crate::base::limits;
use crate::base::sort::Sort;
use crate::figure::{self, AxisId, Data, Datum, Dimension, OrAuto, TickLabelOverflow, TickMode};
use crate::graphics::text::{LINE_SPACING, TextStyle};
use crate::plot::axis::layout::{AxisLayout, TickLabel};
use crate::plot::axis::resolve::axis_style::LabelStyle;
use crate::plot::axis::resolve::ticks::TickRule;
use crate::plot::axis::resolve::{Axis, AxisKind};

/// The shares of the canvas that names may take below a plot, and beside it.
const DEPTH_BELOW: f64 = 0.27;
const DEPTH_BESIDE: f64 = 0.38;

/// The clear space between neighbouring numbers or dates, in font sizes: side by side, and one above the other.
const NUMBER_GAP: (f64, f64) = (0.8, 0.0);
/// The same where there are so few that fewer would make no scale. A line's box has air of its own.
const LEAST_NUMBER_GAP: (f64, f64) = (0.4, -0.4);
const FEW_NUMBERS: usize = 3;
/// The widest number or date that may be slanted, in font sizes.
const SLANTED_NUMBER: f64 = 5.0;

/// Between tick labels and a title, where the figure gives no standoff.
const STANDOFF: f64 = 12.0;

/// An axis's title may have this many lines on a canvas of fixed size, and is set this small before it is cut short.
const TITLE_LINES: usize = 3;
const SMALL_TITLE: f64 = 10.0;

/// A title of one word may be this many times as long as its axis.
const OVERHANG: f64 = 1.2;

/// On a canvas with a shorter side than this, titles are smaller and have fewer lines.
const SMALL_CANVAS: f64 = 300.0;

/// The names along an axis.
pub(super) struct Named {
    /// What `tickvals` calls each.
    pub values: Vec<Datum>,
    pub names: Vec<String>,
    /// In linear values, rising.
    pub places: Vec<f64>,
}

/// Takes the choice of angles out of Plotly's hands, and has every category labelled.
pub(super) fn prepare(work: &mut Work<'_>) {
    for axis in work.given_plot.axes.iter() {
        let attributes = work.figure.layout.axis_mut(axis.id);
        if let Some(title) = &axis.style.title {
            let standoff = title.standoff.unwrap_or(STANDOFF);
            attributes.title.standoff =
                Some(if work.edge < super::EDGE { standoff.min(work.edge / 2.0) } else { standoff });
        }
        let Some(style) = axis.style.labels.as_ref().filter(|style| !style.inside) else { continue };
        // A label that Plotly hides for sticking out could not be given room.
        attributes.labels.ticklabeloverflow = Some(TickLabelOverflow::Allow);
        if !style.has_fixed_angle && axis.kind != AxisKind::MultiCategory {
            attributes.labels.tickangle = Some(OrAuto::Given(0.0));
        }
        if axis.kind == AxisKind::Category && matches!(axis.ticks.major, TickRule::Automatic { most: None }) {
            (attributes.marks.tickmode, attributes.marks.dtick) = (Some(TickMode::Linear), Some(1.0.into()));
        }
    }
}

pub(super) fn fit(work: &mut Work<'_>, trial: &Trial) {
    for axis in work.given_plot.axes.iter() {
        let Some(axis_layout) = trial.axis_layout(axis.id) else { continue };
        fit_title(axis, axis_layout, work, trial);
        let Some(style) = axis.style.labels.as_ref().filter(|style| !style.inside) else { continue };
        match Named::within(axis, axis_layout.scale.range) {
            Some(named) if axis.kind == AxisKind::Log => {
                let (count, kept) = (named.values.len(), named.thinned(axis, style, axis_layout, work));
                fit_names(axis, style, &kept, axis_layout, work, trial);
                if kept.values.len() < count {
                    share_grid(axis, &kept, work);
                }
            }
            Some(named) => fit_names(axis, style, &named, axis_layout, work, trial),
            None => thin_numbers(axis, style, axis_layout, work),
        }
    }
}

impl Named {
    /// Categories, or ticks that are given their own texts.
    pub(super) fn all(axis: &Axis) -> Option<Self> {
        Self::within(axis, [f64::MIN, f64::MAX])
    }

    fn within(axis: &Axis, [from, to]: [f64; 2]) -> Option<Self> {
        let mut ticks: Vec<(f64, Datum, String)> = match &axis.ticks.major {
            TickRule::Listed { values, texts: Some(texts) } => (values.iter().zip(texts.iter()))
                .map(|(value, text)| {
                    let place = axis.kind.to_linear(axis.locate(&value));
                    (place, value.into_owned(), text.as_text().unwrap_or_default().into_owned())
                })
                .collect(),
            TickRule::Automatic { most: None } if axis.kind == AxisKind::Category => (0..axis.category_count())
                .map(|index| (index as f64, axis.category(index as f64).1))
                .map(|(place, name)| (place, Datum::from(name.as_str()), name))
                .collect(),
            _ => return None,
        };
        ticks.retain(|(place, ..)| (from.min(to)..=from.max(to)).contains(place));
        ticks.sort_with(|a, b| a.0.total_cmp(&b.0));
        let (places, values, names) = ticks.into_iter().collect();
        Some(Self { values, names, places })
    }

    /// The ticks of a log axis are a scale, so they thin out rather than turn: to powers of ten, and then to fewer.
    fn thinned(self, axis: &Axis, style: &LabelStyle, axis_layout: &AxisLayout, work: &Work<'_>) -> Self {
        let size = style.font.size;
        let length = |at: usize| match axis.id.dimension {
            Dimension::X => work.text.set(&self.names[at], &style.font).width() + NUMBER_GAP.0 * size,
            Dimension::Y => LINE_SPACING * size,
        };
        let pixel = |at: usize| axis_layout.scale.linear_pixel(self.places[at]);
        let fits = |kept: &Vec<usize>| {
            kept.windows(2)
                .all(|pair| (pixel(pair[1]) - pixel(pair[0])).abs() >= length(pair[0]).midpoint(length(pair[1])))
        };
        let all: Vec<usize> = (0..self.places.len()).collect();
        let powers: Vec<usize> =
            all.iter().copied().filter(|at| (self.places[*at] - self.places[*at].round()).abs() < 1e-9).collect();
        let fewer = if powers.len() >= 2 { powers } else { all.clone() };
        let sparser = (1..fewer.len()).map(|step| fewer.iter().copied().step_by(step).collect());
        let Some(kept) = std::iter::once(all).chain(sparser).find(fits) else { return self };
        let (places, values, names) =
            kept.into_iter().map(|at| (self.places[at], self.values[at].clone(), self.names[at].clone())).collect();
        Self { values, names, places }
    }

    /// The pixels from one name to the next. Where they stand unevenly, the few that stand closest don't count.
    fn slot(&self, axis_layout: &AxisLayout) -> f64 {
        let pixel = |place: f64| axis_layout.scale.linear_pixel(place);
        let mut gaps: Vec<f64> = self.places.windows(2).map(|pair| (pixel(pair[1]) - pixel(pair[0])).abs()).collect();
        gaps.sort_by(f64::total_cmp);
        gaps.get(gaps.len() / 4).map_or(axis_layout.scale.length, |gap| gap.max(1e-3))
    }
}

/// Panels that go by the labels of `axis` have their grid lines at those that it `kept`.
fn share_grid(axis: &Axis, kept: &Named, work: &mut Work<'_>) {
    for other in work.given_plot.axes.iter().filter(|it| it.leader == axis.leader && it.style.labels.is_none()) {
        let attributes = work.figure.layout.axis_mut(other.id);
        (attributes.marks.tickvals, attributes.labels.ticktext) = (Some(kept.values.iter().cloned().collect()), None);
    }
}

fn fit_names(
    axis: &Axis,
    style: &LabelStyle,
    named: &Named,
    axis_layout: &AxisLayout,
    work: &mut Work<'_>,
    trial: &Trial,
) {
    let dimension = axis.id.dimension;
    // The canvas as it was measured: another axis may have grown it since.
    let (slot, length) = (named.slot(axis_layout), side(trial.plot.size, dimension));
    // Every pixel that the canvas gains goes to the paper.
    let paper = axis_layout.scale.length / (axis_layout.scale.domain[1] - axis_layout.scale.domain[0]).abs().max(1e-3);
    let gain = if work.grows[dimension as usize] { limits::GROWN_SIDE - length } else { 0.0 };
    let depth = match dimension {
        Dimension::X => DEPTH_BELOW * work.size.height.min(work.given_plot.size.height),
        Dimension::Y => DEPTH_BESIDE * work.size.width.min(work.given_plot.size.width),
    };
    let depth = depth * work.thrift[dimension.across() as usize];
    let room =
        Room { slot, depth, most_slot: slot * (1.0 + gain.max(0.0) / paper), share: axis_layout.scale.length / paper };
    let short = short_names::shortened(&named.names, &work.given.locale);
    let names = Names { whole: &named.names, short: short.as_deref(), style: &style.font, text: work.text };
    let setting = if dimension == Dimension::X { names.across(room) } else { names.down(room) };
    if setting.slot > slot {
        work.grow_to(dimension, length + paper * (setting.slot / slot - 1.0));
    }
    let key = axis.id.layout_key();
    if setting.step > 1 {
        let (shown, all) = (named.names.len().div_ceil(setting.step), named.names.len());
        work.lose(format!(
            "the {key} has room for only {shown} of its {all} labels; enlarge the chart or leave its size out"
        ));
    }
    if setting.is_cut {
        work.lose(format!("labels of the {key} are cut short; enlarge the chart or leave its size out"));
    }
    set_names(named, setting, style, work.figure.layout.axis_mut(axis.id));
}

fn set_names(named: &Named, setting: Setting, style: &LabelStyle, attributes: &mut figure::Axis) {
    attributes.labels.tickfont.size = Some(setting.size);
    if !style.has_fixed_angle || setting.angle != 0.0 {
        attributes.labels.tickangle = Some(OrAuto::Given(setting.angle));
    }
    if setting.names != named.names || setting.step > 1 || attributes.labels.ticktext.is_some() {
        (attributes.marks.tickmode, attributes.marks.dtick) = (Some(TickMode::Array), None);
        attributes.marks.tickvals = Some(named.values.iter().step_by(setting.step).cloned().collect::<Data>());
        attributes.labels.ticktext = Some(setting.names.into_iter().collect());
    }
}

/// Asks for fewer ticks while their labels crowd each other.
fn thin_numbers(axis: &Axis, style: &LabelStyle, axis_layout: &AxisLayout, work: &mut Work<'_>) {
    let share = if axis_layout.labels.len() <= FEW_NUMBERS { LEAST_NUMBER_GAP } else { NUMBER_GAP };
    let gap = match axis.id.dimension {
        Dimension::X => (share.0 * style.font.size, 0.0),
        Dimension::Y => (0.0, share.1 * style.font.size),
    };
    let is_crowded = axis_layout.angle == 0.0
        && axis_layout.labels.windows(2).any(|pair| pair[0].bounds.inflate(gap.0, gap.1).overlaps(pair[1].bounds));
    let (count, attributes) = (axis_layout.labels.len() as u32, work.figure.layout.axis_mut(axis.id));
    // One number alone makes no scale, so a few are slanted instead.
    let asked = work.given.figure.layout.axis(axis.id).and_then(|given| given.marks.nticks);
    let is_short = |label: &TickLabel| label.bounds.width() <= SLANTED_NUMBER * style.font.size;
    let is_alone = count < 2 && attributes.marks.nticks != asked && axis_layout.labels.iter().all(is_short);
    if is_alone && axis.id.dimension == Dimension::X && !style.has_fixed_angle {
        (attributes.marks.nticks, attributes.labels.tickangle) = (asked, Some(OrAuto::Given(-45.0)));
    }
    if !is_crowded || axis.kind == AxisKind::MultiCategory {
        return;
    }
    match axis.ticks.major {
        TickRule::Automatic { .. } => {
            let asked = attributes.marks.nticks.filter(|asked| *asked > 0).unwrap_or(count).min(count);
            (attributes.marks.tickmode, attributes.marks.nticks) = (Some(TickMode::Auto), Some((asked - 1).max(2)));
        }
        TickRule::Even { .. } if axis.kind != AxisKind::Log => {
            attributes.labels.ticklabelstep = Some(2 * attributes.labels.ticklabelstep.unwrap_or(1).min(1 << 16));
        }
        _ => {}
    }
}

fn fit_title(axis: &Axis, axis_layout: &AxisLayout, work: &mut Work<'_>, trial: &Trial) {
    let Some(title) = &axis.style.title else { return };
    let (dimension, paper) = (axis.id.dimension, trial.paper());
    let rivals =
        work.given_plot.axes.iter().filter(|other| other.id.dimension == dimension && other.style.title.is_some());
    // The only title on its side may speak for a whole row of plots.
    let length = if rivals.count() > 1 { axis_layout.scale.length } else { side(paper.size(), dimension) + work.edge };
    let is_small = work.size.min_side() < SMALL_CANVAS;
    let mut style = TextStyle {
        size: title.font.size.min(if is_small { SMALL_TITLE + 1.0 } else { f64::MAX }),
        ..title.font.clone()
    };
    // A title may overhang its axis a little, rather than have a word broken.
    let wrap = |style: &TextStyle| {
        let word = work.text.longest_word(&title.text, style) + 1.0;
        work.text.wrap_balanced(&title.text, style, if word <= OVERHANG * length { length.max(word) } else { length })
    };
    style = work.narrowed(&title.text, style, length);
    let mut text = wrap(&style);
    let lines = if is_small { 2 } else { TITLE_LINES };
    let count = work.text.set(&text, &style).line_count();
    if count >= lines || (count > 1 && work.text.longest_word(&title.text, &style) > length) {
        style = TextStyle { size: SMALL_TITLE.min(style.size), ..style };
        text = wrap(&style);
    }
    if work.text.set(&text, &style).line_count() > lines && !work.may_grow(dimension.across()) {
        text = work.text.clamp(&title.text, &style, length, lines);
        work.lose(format!("the title of the {} is cut short; shorten it or enlarge the chart", axis.id.layout_key()));
    }
    let attributes = &mut work.figure.layout.axis_mut(axis.id).title;
    (attributes.text, attributes.font.size) = (Some(text), Some(style.size));
}

pub(super) fn drop_title(id: AxisId, work: &mut Work<'_>) {
    work.figure.layout.axis_mut(id).title.text = Some(String::new());
    work.lose(format!("the title of the {} is left out, for want of room; enlarge the chart", id.layout_key()));
}

/// Leaves out some of an axis's labels, by their places among its labels.
pub(super) fn blank(id: AxisId, labels: &BTreeSet<usize>, work: &mut Work<'_>, trial: &Trial) {
    let (Some(axis_layout), Some(axis)) = (trial.axis_layout(id), trial.plot.axes.get(id)) else { return };
    let texts = axis_layout.ticks.iter().map(|tick| &tick.words.text).filter(|text| !text.is_empty()).enumerate();
    let unwanted: BTreeSet<&str> = texts.filter(|(at, _)| labels.contains(at)).map(|(_, text)| text.as_str()).collect();
    let attributes = &mut work.figure.layout.axis_mut(id).labels;
    let has_names = axis.kind.has_categories() || attributes.ticktext.is_some();
    if let Some(texts) = &mut attributes.ticktext {
        let shown = |text: Option<String>| text.filter(|text| !unwanted.contains(text.as_str()));
        *texts = texts.iter().map(|text| shown(text.as_text().map(String::from)).unwrap_or_default()).collect();
    } else {
        let blanks = unwanted.iter().map(|text| ((*text).to_owned(), String::new()));
        attributes.labelalias.get_or_insert_default().extend(blanks);
    }
    if has_names {
        work.lose(format!("some labels of the {} are left out, for want of room; enlarge the chart", id.layout_key()));
    }
}
