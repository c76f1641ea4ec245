//! The traces of points, lines, areas, bars and text.

use std::collections::{HashMap, HashSet};

use super::super::channel::{Nature, baseline};
use super::super::prelude::*;
use super::backdrop::check_overlays;
use super::layer::{Mark, MarkPlacement, TextSide};
use super::painter::{Drawn, Painter};
use super::scales::Item;
use crate::base::sort::Sort;
use crate::figure::{Annotation, Bar, Fill, LabelPosition, Line, Marker, PerPoint, Shade, SizeMode, TextPosition};

const LINE_WIDTH: f64 = 2.5;
const AREA_EDGE: f64 = 1.5;
const BUBBLE_OPACITY: f64 = 0.75;
const RIM_OPACITY: f64 = 0.6;
const LONE_POINT: f64 = 8.0;
/// The opacities of a stack of areas, of an area alone or among others, and of a band between two lines.
const STACK_OPACITY: f64 = 0.7;
const AREA_OPACITY: f64 = 0.3;
const BAND_OPACITY: f64 = 0.22;
/// Past this many places, separators would be as wide as the bars.
const MOST_SEPARATED: usize = 60;
/// The share of a category's slot that a bar across several of them leaves empty at each end.
const SLOT_EDGE: f64 = 0.1;

/// The radius, the opacity and the outline's width of each of so many points. A crowd has to be seen through.
fn crowd_look(count: usize) -> (f64, f64, f64) {
    match count {
        0..=60 => (4.5, 1.0, 0.75),
        61..=600 => (4.0, 0.8, 0.5),
        601..=5_000 => (2.75, 0.6, 0.0),
        _ => (1.5, 0.4, 0.0),
    }
}

/// One value for all `items`, unless it `varies`.
fn each<T>(items: &[Item], varies: bool, value: impl Fn(&Item) -> T) -> Option<PerPoint<T>> {
    if varies { Some(items.iter().map(value).collect()) } else { items.first().map(value).map(PerPoint::One) }
}

impl TextSide {
    /// As a trace says it, and as the anchors of an annotation.
    fn placing(self) -> (TextPosition, XAnchor, YAnchor) {
        match self {
            Self::Top => (TextPosition::TopCenter, XAnchor::Center, YAnchor::Bottom),
            Self::Right => (TextPosition::MiddleRight, XAnchor::Left, YAnchor::Middle),
            Self::Bottom => (TextPosition::BottomCenter, XAnchor::Center, YAnchor::Top),
            Self::Left => (TextPosition::MiddleLeft, XAnchor::Right, YAnchor::Middle),
            Self::Center => (TextPosition::MiddleCenter, XAnchor::Center, YAnchor::Middle),
        }
    }
}

impl Painter<'_> {
    pub(super) fn points(&self, series: Vec<Vec<Item>>, drawn: &mut Drawn) {
        for mut items in series {
            // Strong colours lie on top of pale ones, and small bubbles on top of large ones.
            items.sort_with(|a, b| a.shade.unwrap_or(f64::MIN).total_cmp(&b.shade.unwrap_or(f64::MIN)));
            items.sort_with(|a, b| b.radius.unwrap_or_default().total_cmp(&a.radius.unwrap_or_default()));
            let mut trace = self.scatter(&items, style::MARKERS);
            (trace.common.entry, trace.marker) = (self.entry(&items[0], drawn), self.marker(&items));
            drawn.figure.data.push(trace.into());
        }
    }

    fn marker(&self, items: &[Item]) -> Marker {
        let (layer, (radius, opacity, edge)) = (self.layer, crowd_look(self.sheet.items.len()));
        let mut marker = Marker { size: Some((2.0 * layer.radius.unwrap_or(radius)).into()), ..Marker::default() };
        let bubbles = self.scales.radius.as_ref().filter(|_| layer.radius_variable.is_some());
        if let Some(scale) = bubbles {
            marker.size = each(items, true, |item| item.radius.unwrap_or_default());
            (marker.sizemode, marker.sizemin) = (Some(SizeMode::Area), Some(self.chart.min_radius));
            marker.sizeref = Some(scale.extent.high / (2.0 * self.scales.max_radius * self.scales.max_radius));
        }
        // A colour that is seen through would not be the one on the colour bar.
        let opacity = if items.iter().any(|item| item.shade.is_some()) { 1.0 } else { opacity };
        let opacity = if bubbles.is_some() { opacity.min(BUBBLE_OPACITY) } else { opacity };
        marker.opacity = each(items, layer.opacity_variable.is_some(), |item| self.opacity(item, opacity));
        marker.color = Some(self.color(&items[0]).into());
        self.outline(items, edge, &mut marker);
        if let Some((scale, key)) = self.scales.shade.as_ref().filter(|_| items.iter().any(|item| item.shade.is_some()))
        {
            let shade = |shade: f64| Shade::Value(scale.evened(shade));
            marker.color = each(items, true, |item| item.shade.map_or(Shade::Color(self.plot.style.no_data), shade));
            // The pale end of a scale would be lost on the background.
            if self.outline.is_none() && layer.width_variable.is_none() {
                marker.line.color = Some(self.plot.style.muted_text.faded(RIM_OPACITY).into());
            }
            marker.map.colorscale = key.color_map(&scale.numbers, "", self.plot).colorscale;
            (marker.map.showscale, marker.range.cmin, marker.range.cmax) =
                (Some(false), key.z_range().zmin, key.z_range().zmax);
        }
        marker
    }

    /// By default a thin line in the background's colour, which parts marks that touch.
    fn outline(&self, items: &[Item], separator: f64, marker: &mut Marker) {
        let varies = self.layer.width_variable.is_some();
        let color = self.outline.or(varies.then_some(self.plot.style.text));
        marker.line.color = Some(color.unwrap_or(self.plot.backdrop()).into());
        marker.line.width = each(items, varies, |item| self.width(item, if color.is_some() { 1.0 } else { separator }));
    }

    fn scatter(&self, items: &[Item], mode: Mode) -> Scatter {
        let mut trace = style::unclipped(self.at(items, 0), mode);
        if let Some(scale) =
            self.sheet.groups.as_ref().or(self.sheet.texts.as_ref().filter(|it| it.nature == Nature::Category))
        {
            let (write, is_grouped) = (scale.writer(self.plot), self.sheet.groups.is_some());
            let name = |item: &Item| if is_grouped { item.group } else { item.text }.map(&write).unwrap_or_default();
            trace.labels.hovertext = each(items, true, |item| escape(&name(item)).into());
        }
        trace.labels.text = self.words(items).map(|words| words.iter().map(|word| Datum::from(escape(word))).collect());
        trace.mode = Some(Mode { text: trace.labels.text.is_some(), ..mode });
        if trace.labels.text.is_some() {
            let mut font = self.plot.font(FontRole::Annotation, self.plot.style.text);
            font.shadow = Some(style::halo(self.plot.backdrop())).filter(|_| self.text_side() != TextSide::Center);
            trace.labels.textfont = font.into();
            trace.textposition = Some(self.text_side().placing().0.into());
        }
        trace
    }

    /// With no marks to keep clear of, a text is itself the mark.
    fn text_side(&self) -> TextSide {
        let is_alone = self.layer.mark() == Mark::Text
            && self.chart.layers.iter().all(|layer| layer.is_backdrop() || layer.mark == Some(Mark::Text));
        self.layer.text_position.unwrap_or(if is_alone { TextSide::Center } else { TextSide::Top })
    }

    /// The plain text of each of `items`.
    pub(super) fn words(&self, items: &[Item]) -> Option<Vec<String>> {
        let (write, wanted) = (self.sheet.texts.as_ref()?.writer(self.plot), &self.layer.text_values);
        let known = self.sheet.texts.as_ref().map(|scale| &scale.categories).filter(|known| !known.is_empty());
        for absent in wanted.iter().filter(|text| known.is_some_and(|known| !known.contains_key(*text))) {
            let key = format!("layers[{}].text_values", self.earlier.len());
            self.plot.warn_at(&key, format!("no mark has the text {}", crate::base::error::quoted(absent)));
        }
        let word = |item: &Item| item.text.map(&write).filter(|text| wanted.is_empty() || wanted.contains(text));
        Some(items.iter().map(|item| word(item).unwrap_or_default()).collect())
    }

    fn line(&self, items: &[Item], usual_width: f64, drawn: &mut Drawn) -> Scatter {
        // A line of one point has no length to be seen by.
        let mut trace = self.scatter(items, Mode { lines: true, markers: items.len() == 1, text: false });
        let merged = Self::merged(items);
        let (width, shape) = (self.width(&merged, usual_width), self.layer.interpolation.map(|it| it.shape()));
        let color = Some(self.outline.unwrap_or(self.color(&merged)));
        trace.line = Line { color, width: Some(width), dash: self.dash(&merged, width), shape, ..Line::default() };
        trace.marker.size = (items.len() == 1).then_some(LONE_POINT.into());
        trace.common.entry = self.entry(&merged, drawn);
        trace
    }

    pub(super) fn lines(&self, series: Vec<Vec<Item>>, drawn: &mut Drawn) {
        let is_crowded =
            series.len() > 2 * self.plot.style.categorical.len() || self.sheet.items.len() > 300 * series.len();
        for items in series {
            let mut trace = self.line(&items, if is_crowded { AREA_EDGE } else { LINE_WIDTH }, drawn);
            trace.common.opacity = Some(self.opacity(&Self::merged(&items), 1.0));
            drawn.figure.data.push(trace.into());
        }
    }

    pub(super) fn areas(&self, series: Vec<Vec<Item>>, drawn: &mut Drawn) {
        let (values, is_band) = (self.values, self.layer.along(self.values)[1].is_some());
        let stacks = !is_band && series.len() > 1 && self.layer.placement != Some(MarkPlacement::Overlapping);
        let (to_zero, to_next) =
            if values == Dimension::Y { (Fill::ToZeroY, Fill::ToNextY) } else { (Fill::ToZeroX, Fill::ToNextX) };
        let mut tops: HashMap<(u64, bool), f64> = HashMap::new();
        drawn.include(self.axis(values), (!is_band && !self.is_log(values)).then_some(0.0));
        let parts = series
            .into_iter()
            .flat_map(|items| if stacks { self.on_each_side_of_zero(items) } else { vec![(false, items)] });
        for (is_below, items) in parts {
            let mut trace = self.line(&items, if is_band && self.outline.is_none() { 0.0 } else { AREA_EDGE }, drawn);
            let merged = Self::merged(&items);
            let usual = if stacks {
                STACK_OPACITY
            } else if is_band {
                BAND_OPACITY
            } else {
                AREA_OPACITY
            };
            trace.fillcolor = Some(self.color(&merged).faded(self.opacity(&merged, usual)));
            trace.fill = Some(if stacks || is_band { to_next } else { to_zero });
            if is_band {
                let mut edge = baseline(std::mem::replace(&mut trace.at, self.at(&items, 1)));
                edge.line = trace.line.clone();
                drawn.figure.data.push(edge.into());
            } else if stacks {
                trace.stackgroup = Some(format!("{}{}", if is_below { "-" } else { "" }, self.earlier.len()));
                drawn.include(
                    self.axis(values),
                    items.iter().map(|item| {
                        let top = tops.entry((item.at(values.across()).to_bits(), is_below)).or_default();
                        *top += item.at(values);
                        *top
                    }),
                );
            }
            drawn.figure.data.push(trace.into());
        }
    }

    /// A series as its part of the stack above zero, and of the one below.
    fn on_each_side_of_zero(&self, items: Vec<Item>) -> Vec<(bool, Vec<Item>)> {
        let values = Extent::of(items.iter().map(|item| item.at(self.values)));
        let part = |clamp: fn(f64, f64) -> f64| {
            items.iter().map(|item| item.moved(self.values, clamp(item.at(self.values), 0.0))).collect()
        };
        let above = (values.high > 0.0 || values.low == 0.0).then(|| (false, part(f64::max)));
        above.into_iter().chain((values.low < 0.0).then(|| (true, part(f64::min)))).collect()
    }

    pub(super) fn bars(&self, series: &[Vec<Item>], drawn: &mut Drawn) {
        let (values, along) = (self.values, self.values.across());
        let places: HashSet<u64> = self.sheet.items.iter().map(|item| item.at(along).to_bits()).collect();
        drawn.bar_places = drawn.bar_places.max(places.len());
        let placement = self.layer.placement.unwrap_or(MarkPlacement::Stacked);
        let mut tops = HashMap::new();
        for items in series {
            let spans: Vec<(f64, f64)> = items.iter().map(|item| self.span(item, placement, &mut tops)).collect();
            let ends = spans.iter().flat_map(|(base, length)| [*base, base + length]);
            drawn.include(self.axis(values), ends.filter(|end| !self.is_log(values) || *end > 0.0));
            let mut bars = Bar { at: self.at(items, 0), ..Bar::default() };
            bars.at.orientation.get_or_insert(Orientation::Vertical);
            *as_xy(values, &mut bars.at.x, &mut bars.at.y).0 = Some(spans.iter().map(|(_, length)| *length).collect());
            if let Some(scale) = self.scale(values).filter(|_| spans.iter().any(|(base, _)| *base != 0.0)) {
                bars.base = Some(spans.iter().map(|(base, _)| scale.datum(*base)).collect());
            }
            let slot = match placement {
                MarkPlacement::Overlapping if !drawn.bar_slots.is_empty() => drawn.bar_slots[0].clone(),
                MarkPlacement::Grouped => format!("{}.{}", self.earlier.len(), items[0].color.unwrap_or_default()),
                _ => self.earlier.len().to_string(),
            };
            drawn.bar_slots.insert(slot.clone());
            (bars.at.offsetgroup, bars.common.entry) = (Some(slot), self.entry(&items[0], drawn));
            self.set_breadths(items, &mut bars);
            let touch = self.sheet.items.len() > places.len() || bars.width.is_some();
            self.style_bars(items, if touch && places.len() <= MOST_SEPARATED { 0.75 } else { 0.0 }, &mut bars);
            if self.sheet.items.len() > places.len() && placement == MarkPlacement::Stacked {
                bars.style.textposition = bars.style.textposition.map(|_| LabelPosition::Inside.into());
                bars.style.insidetextanchor = bars.style.textposition.as_ref().map(|_| figure::Along::Middle);
            }
            drawn.figure.data.push(bars.into());
        }
    }

    /// Where a bar starts, and its length. `tops` holds the stacks so far, by their place and their sign.
    fn span(&self, item: &Item, placement: MarkPlacement, tops: &mut HashMap<(u64, bool), f64>) -> (f64, f64) {
        let (value, is_plain) =
            (item.at(self.values), self.layer.along(self.values)[0].is_some_and(|it| it.field().is_some()));
        match item.along(self.values)[1] {
            Some(end) => (value, denoised(end - value)),
            None if placement == MarkPlacement::Stacked => {
                // Rows that are alike came back as one, and each of them counts in a stack.
                let length = if is_plain { denoised(value * item.count) } else { value };
                let top = tops.entry((item.at(self.values.across()).to_bits(), length < 0.0)).or_default();
                (std::mem::replace(top, denoised(*top + length)), length)
            }
            None => (0.0, value),
        }
    }

    /// For bars that are given both of their sides.
    fn set_breadths(&self, items: &[Item], bars: &mut Bar) {
        let along = self.values.across();
        let Some(scale) = self.scale(along).filter(|_| self.layer.along(along)[1].is_some()) else { return };
        let overhang = if scale.nature == Nature::Category { 0.5 - SLOT_EDGE } else { 0.0 };
        let run = |item: &Item| item.along(along)[1].unwrap_or_default() - item.at(along);
        bars.offset = each(items, true, |item| run(item).min(0.0) - overhang);
        bars.width = each(items, true, |item| run(item).abs() + 2.0 * overhang);
    }

    fn style_bars(&self, items: &[Item], separator: f64, bars: &mut Bar) {
        let (style, is_shaded) = (&mut bars.style, items.iter().any(|item| item.shade.is_some()));
        style.marker.color = each(items, is_shaded, |item| Shade::Color(self.color(item)));
        style.marker.opacity = each(items, self.layer.opacity_variable.is_some(), |item| self.opacity(item, 1.0));
        self.outline(items, separator, &mut style.marker);
        let Some(words) = self.words(items) else { return };
        style.labels.text = Some(words.iter().map(|word| Datum::from(escape(word))).collect());
        style.labels.textfont = self.plot.font(FontRole::Annotation, self.plot.style.text).into();
        let ink = |item: &Item| self.plot.style.text_on(self.color(item).faded(self.opacity(item, 1.0)));
        style.labels.insidetextfont.color = each(items, true, ink);
        (style.textposition, style.cliponaxis) = (Some(LabelPosition::Outside.into()), Some(false));
        style.textangle = Some(figure::OrAuto::Given(0.0));
    }

    pub(super) fn texts(&self, drawn: &mut Drawn) -> Result<()> {
        let items = &self.sheet.items;
        if items.is_empty() {
            return Ok(());
        }
        let mut trace = self.scatter(items, style::MARKERS);
        // An unseen marker keeps the text clear of the point that another layer draws there.
        trace.marker = Marker { opacity: Some(0.0.into()), ..self.marker(items) };
        let ink = |item: &Item| self.color(item).faded(self.opacity(item, 1.0));
        trace.labels.textfont.color = each(items, self.layer.opacity_variable.is_some(), ink);
        trace.common.entry.showlegend = Some(false);
        if self.earlier.iter().any(|layer| !layer.is_backdrop() && layer.mark() != Mark::Text) {
            trace.common.role = Some(TraceRole::Decoration);
        }
        // The text of a trace can't be shifted.
        if self.layer.offset_x.is_some() || self.layer.offset_y.is_some() {
            let words = items.iter().zip(self.words(items).unwrap_or_default()).filter(|(_, word)| !word.is_empty());
            check_overlays(words.clone().count())?;
            drawn
                .figure
                .layout
                .annotations
                .extend(words.map(|(item, word)| self.shifted(item, self.plot.note(&word, ink(item)))));
            (trace.mode, trace.labels.text) = (Some(style::MARKERS), None);
        }
        drawn.figure.data.push(trace.into());
        Ok(())
    }

    fn shifted(&self, item: &Item, mut note: Annotation) -> Annotation {
        note.font.shadow = Some(style::halo(self.plot.backdrop()));
        let place = |dimension: Dimension| {
            let place = if self.is_log(dimension) { libm::log10(item.at(dimension)) } else { item.at(dimension) };
            (Some(Reference::Axis(self.axis(dimension))), self.scale(dimension).map(|scale| scale.nature.datum(place)))
        };
        let ((xref, x), (yref, y)) = (place(Dimension::X), place(Dimension::Y));
        let (_, xanchor, yanchor) = self.text_side().placing();
        let (xshift, yshift) = (self.layer.offset_x, self.layer.offset_y);
        Annotation { xref, x, xshift, yref, y, yshift, xanchor: Some(xanchor), yanchor: Some(yanchor), ..note }
    }
}
