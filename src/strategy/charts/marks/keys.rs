//! What tells the reader what a colour, a size, a width, a dash or an opacity stands for.

use super::super::channel::Nature;
use super::super::prelude::*;
use super::Marks;
use super::layer::Layer;
use super::painter::{Drawn, OPACITIES, WIDTHS, dash_in_turn};
use super::scales::{Scale, Scales};
use crate::figure::{
    Annotation, Colorbar, ItemSizing, OverlayRole, PerPoint, Shade, Shape, ShapeType, TraceOrder, size_key,
};
use crate::strategy::features::{DASHES, make_logarithmic};

const SAMPLE_WIDTH: f64 = 2.0;
pub(super) const SAMPLE_SIZE: f64 = 10.0;
/// A key to widths or opacities lists up to this many categories, and otherwise the first and the last.
const MOST_SAMPLES: usize = 8;
/// The space between the plot and the key to sizes.
const KEY_GAP: f64 = 16.0;
/// Each circle of that key stands for about this share of the one before.
const SIZE_STEP: f64 = 0.4;
/// The share of the plot's height that a colour bar takes above that key.
const SHORT_BAR: f64 = 0.5;

/// A trace with no points, for a legend or a colour bar.
pub(super) fn sample(is_line: bool) -> Scatter {
    let mut trace =
        Scatter { mode: Some(Mode { lines: is_line, markers: !is_line, text: false }), ..Scatter::default() };
    (trace.at.x, trace.at.y) = (Some(vec![f64::NAN].into()), Some(vec![f64::NAN].into()));
    (trace.common.role, trace.common.entry.legendgroup) = (Some(TraceRole::Decoration), Some("samples".to_owned()));
    trace
}

impl Marks {
    pub(super) fn show_legend(&self, layers: &[Layer], scales: &Scales, drawn: &mut Drawn, plot: &Plot<'_>) {
        let is_named = layers.iter().any(|layer| given(layer.name.as_ref()).is_some());
        let has_series = scales.color.is_some() || drawn.listed.len() > 1 || is_named;
        if !has_series {
            drawn.figure.data.iter_mut().for_each(|trace| trace.common_mut().entry.showlegend = Some(false));
        }
        let has_groups = scales.dash.is_some() || scales.width.is_some() || scales.opacity.is_some();
        if has_series || has_groups {
            let title = scales.color.as_ref().map(|scale| self.color_label.as_ref().unwrap_or(&scale.title));
            plot.show_legend(&mut drawn.figure, title.map_or("", String::as_str));
            let legend = drawn.figure.layout.legend.entry(1);
            legend.itemsizing = (scales.radius.is_some() && scales.width.is_none()).then_some(ItemSizing::Constant);
            // The names of layers are long, and the right of the plot may be taken.
            if has_series
                && ((scales.color.is_none() && !has_groups) || scales.right.is_some() || scales.radius.is_some())
            {
                (legend.orientation, legend.x, legend.xanchor) =
                    (Some(Orientation::Horizontal), Some(0.0), Some(XAnchor::Left));
                (legend.y, legend.yanchor) = (Some(1.0), Some(YAnchor::Bottom));
            }
        }
    }

    pub(super) fn add_keys(&self, scales: &Scales, figure: &mut Figure, plot: &Plot<'_>) {
        add_samples(scales, figure, plot);
        let sizes =
            scales.radius.as_ref().filter(|scale| scale.extent.high > 0.0 && self.radius_label.as_deref() != Some(""));
        if let Some(scale) = sizes {
            self.add_size_key(scale, scales, figure, plot);
        }
        let Some((scale, key)) = &scales.shade else { return };
        let (mut bar, range) = (sample(false), key.z_range());
        bar.common.entry.showlegend = Some(false);
        bar.marker.color = Some(PerPoint::Each(vec![Some(Shade::Value(scale.evened(scale.extent.low)))]));
        bar.marker.map = key.color_map(&scale.numbers, self.color_label.as_ref().unwrap_or(&scale.title), plot);
        (bar.marker.map.showscale, bar.marker.range.cmin, bar.marker.range.cmax) = (Some(true), range.zmin, range.zmax);
        if scale.is_log || scale.nature == Nature::Time {
            name_ticks(scale, &mut bar.marker.map.colorbar, plot);
        }
        if sizes.is_some() {
            let colorbar = &mut bar.marker.map.colorbar;
            (colorbar.len, colorbar.y, colorbar.yanchor) = (Some(SHORT_BAR), Some(1.0), Some(YAnchor::Top));
        }
        figure.data.push(bar.into());
    }

    fn add_size_key(&self, scale: &Scale, scales: &Scales, figure: &mut Figure, plot: &Plot<'_>) {
        const AXIS_ROOM: f64 = 64.0;
        let radius = |value: f64| (scales.max_radius * (value / scale.extent.high).sqrt()).max(self.min_radius);
        let mut values = vec![first_digit(scale.extent.high)];
        for _ in 0..2 {
            let next = round_below(values[values.len() - 1] * SIZE_STEP);
            values.extend(
                (radius(next) > self.min_radius && next >= scale.extent.low && (next >= 1.0 || !scale.numbers.whole))
                    .then_some(next),
            );
        }
        let left = KEY_GAP + if scales.right.is_some() { AXIS_ROOM } else { 0.0 };
        let role = Some(OverlayRole::SizeKey);
        let note = |text: &str, color: Color, yanchor: YAnchor| {
            let note =
                plot.note(text, color).at_x(Reference::Paper, 1.0, XAnchor::Left).at_y(Reference::Paper, 0.0, yanchor);
            Annotation { role, font: plot.font(FontRole::Legend, color), align: Some(XAnchor::Left), ..note }
        };
        let circle = style::pixel_shape(ShapeType::Circle, (1.0, 0.0), style::stroke(plot.style.muted_text, 1.0));
        let (layout, mut circles) = (&mut figure.layout, Vec::new());
        for value in values.into_iter().rev() {
            circles.push((left, 2.0 * radius(value)));
            layout.shapes.push(Shape { role, ..circle.clone() });
            layout.annotations.push(note(&scale.numbers.write(value, plot), plot.style.text, YAnchor::Middle));
        }
        let title = self.radius_label.as_ref().unwrap_or(&scale.title);
        layout.annotations.push(note(title, plot.style.muted_text, YAnchor::Bottom));
        size_key::arrange(layout, &circles);
    }
}

/// Rounded down to one digit.
fn first_digit(value: f64) -> f64 {
    let unit = libm::exp10(libm::log10(value).floor());
    denoised(denoised(value / unit).floor() * unit)
}

/// Names the ticks of a colour bar whose numbers are milliseconds or exponents.
fn name_ticks(scale: &Scale, colorbar: &mut Colorbar, plot: &Plot<'_>) {
    let ends = [scale.extent.low, scale.extent.high];
    let mut axis = Axis::default();
    if scale.is_log {
        make_logarithmic(&mut axis, Extent::of(ends.map(libm::log10)), usize::MAX, plot);
    }
    let ticks = axis.marks.tickvals.map_or(ends.to_vec(), |ticks| ticks.to_numbers());
    let write = scale.writer(plot);
    let text = |tick: &f64| if scale.is_log { scale.numbers.rich(*tick, plot) } else { escape(&write(*tick)) };
    colorbar.labels.ticktext = Some(ticks.iter().map(text).collect());
    (colorbar.marks.dtick, colorbar.marks.tickvals) =
        (None, Some(ticks.iter().map(|tick| scale.evened(*tick)).collect()));
}

/// The largest of 1, 2 and 5 times a power of ten that is at most `value`.
fn round_below(value: f64) -> f64 {
    let steps = [1.0, 0.5, 0.25].into_iter().map(|share| style::round_step(value * share));
    steps.into_iter().find(|step| *step <= value).unwrap_or(value)
}

/// Adds a group to the legend for each of dash, width and opacity, unless the colours stand for the same.
fn add_samples(scales: &Scales, figure: &mut Figure, plot: &Plot<'_>) {
    type Style = fn(&Scale, f64, &mut Scatter);
    let keys: [(&Option<Scale>, bool, usize, Style); 3] = [
        (&scales.dash, true, usize::MAX, |_, place, key| {
            key.line.dash = Some(dash_in_turn(place as usize, SAMPLE_WIDTH))
        }),
        (&scales.width, true, MOST_SAMPLES, |scale, place, key| key.line.width = Some(scale.spread(place, WIDTHS))),
        (&scales.opacity, false, MOST_SAMPLES, |scale, place, key| {
            key.common.opacity = Some(scale.spread(place, OPACITIES))
        }),
    ];
    if let Some(scale) = &scales.dash {
        figure.layout.legend.entry(1).itemwidth = Some(style::DASH_SAMPLE);
        let (dashes, count) = (DASHES.len(), scale.categories.len());
        if count > dashes {
            plot.warn(format!("there are {dashes} dashes for {count} categories, so some look alike"));
        }
    }
    let (series, ink) = (figure.data.len(), plot.style.muted_text);
    for (scale, is_line, most, style) in keys {
        let is_new = |scale: &&Scale| scales.color.as_ref().is_none_or(|color| color.title != scale.title);
        let Some(scale) = scale.as_ref().filter(is_new) else { continue };
        let mut places = match scale.categories.len() {
            count if scale.nature == Nature::Category && count <= most => {
                (0..count).map(|place| place as f64).collect()
            }
            _ => vec![scale.extent.low, scale.extent.high],
        };
        places.dedup();
        let write = scale.writer(plot);
        for place in places {
            let mut key = sample(is_line);
            key.line = style::stroke(ink, SAMPLE_WIDTH);
            (key.marker.color, key.marker.size) = (Some(ink.into()), Some(SAMPLE_SIZE.into()));
            style(scale, place, &mut key);
            key.common.role = Some(TraceRole::Key);
            let entry = &mut key.common.entry;
            entry.legendgroup = Some(format!("key: {}", scale.title));
            (entry.name, entry.legendgrouptitle.text) = (Some(escape(&write(place))), Some(escape(&scale.title)));
            entry.legendgrouptitle.font = plot.font(FontRole::Legend, ink);
            figure.data.push(key.into());
        }
    }
    if figure.data.len() > series {
        for trace in &mut figure.data[..series] {
            trace.common_mut().entry.legendgroup.get_or_insert_with(|| "series".to_owned());
        }
        figure.layout.legend.entry(1).traceorder = Some(TraceOrder { grouped: true, ..TraceOrder::default() });
    }
}
