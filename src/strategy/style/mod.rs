//! The look that all charts share. A figure sets every style itself, so that it needs no template in plotly.js.

mod axes;
mod color_key;
mod extent;
mod numbers;
mod shapes;

pub use axes::{CategoryAxes, ValueRange};
pub(super) use axes::{orientation, oriented, place, put_axes};
pub(super) use color_key::ColorKey;
pub(super) use extent::{Extent, stack_totals};
pub use numbers::Numbers;
pub(super) use numbers::round_step;
pub(super) use shapes::{as_xy, pixel_shape, reference_band, reference_line, stroke};

use super::{Entry, Plot, messages, naming};
use crate::base::color::Color;
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::Field;
use crate::figure::{
    Annotation, AxisId, Cartesian, Data, Figure, Font, Layout, LegendEntry, Logo, Margin, MarkerLine, Mode, OrAuto,
    Reference, Scatter, TraceOrder, XAnchor, YAnchor, escape,
};
use crate::locale::DatePattern;
use crate::locale::format::{Formats, date};
use crate::theme::FontRole;

/// The clear space round a chart. Fit sets the margins again from the real text.
const EDGE: f64 = 20.0;
/// The height of a line of a title, for each unit of its font's size.
const LINE_HEIGHT: f64 = 1.5;
/// The least width of a chart of word size that is given titles, and the height that it gains beside their own.
const CARD_WIDTH: f64 = 380.0;
const CARD_ROOM: f64 = 44.0;
/// A label hides this much of the marks behind it.
pub(super) const LABEL_OPACITY: f64 = 0.85;
/// The width of a legend's sample that shows a whole run of dashes.
pub(super) const DASH_SAMPLE: f64 = 44.0;

pub(super) const LINES: Mode = Mode { lines: true, markers: false, text: false };
pub(super) const MARKERS: Mode = Mode { lines: false, markers: true, text: false };

/// Plain text as the figure's rich text, unless it is empty.
fn text(plain: &str) -> Option<String> {
    (!plain.is_empty()).then(|| escape(plain))
}

pub(super) fn labels<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> Data {
    entries.into_iter().map(|entry| escape(entry.label())).collect()
}

pub(super) fn numbers(values: impl IntoIterator<Item = Option<f64>>) -> Data {
    Data::Numbers(values.into_iter().map(|value| value.unwrap_or(f64::NAN)).collect())
}

/// A trace whose markers and texts show whole at the edge of the plot.
pub(super) fn unclipped(at: Cartesian, mode: Mode) -> Scatter {
    Scatter { at, mode: Some(mode), cliponaxis: Some(false), ..Scatter::default() }
}

/// A text shadow that makes a rim of `color` round each letter, to keep what lies behind off it.
pub(super) fn halo(color: Color) -> String {
    const RIM: [(i8, i8); 8] = [(2, 0), (-2, 0), (0, 2), (0, -2), (1, 1), (-1, 1), (1, -1), (-1, -1)];
    RIM.map(|(x, y)| format!("{x}px {y}px {color}")).join(", ")
}

pub(super) fn legend_entry(series: &Entry) -> LegendEntry {
    LegendEntry { name: text(series.label()), ..LegendEntry::default() }
}

pub(super) fn set_titles(layout: &mut Layout, title: Option<&str>, subtitle: Option<&str>, plot: &Plot<'_>) {
    let style = plot.style;
    let lines = [(title, FontRole::Title, style.text), (subtitle, FontRole::Subtitle, style.muted_text)];
    let mut lines =
        lines.into_iter().filter_map(|(line, role, color)| Some((text(line?)?, Font::themed(style, role, color))));
    // Plotly draws no subtitle without a title, so a lone subtitle takes the title's place.
    let Some((first, first_font)) = lines.next() else { return };
    let title = &mut layout.title;
    (title.text, title.font) = (Some(first), first_font);
    if let Some((second, second_font)) = lines.next() {
        (title.subtitle.text, title.subtitle.font) = (Some(second), second_font);
    }
    let (x, side) = if plot.locale.is_right_to_left() { (1.0, XAnchor::Right) } else { (0.0, XAnchor::Left) };
    (title.x, title.xref, title.xanchor) = (Some(x), Some(Reference::Container), Some(side));
    (title.y, title.yref, title.yanchor) = (Some(OrAuto::Given(1.0)), Some(Reference::Container), Some(YAnchor::Top));
    (title.pad.l, title.pad.r, title.pad.t) = (Some(EDGE), Some(EDGE), Some(EDGE));
    let sizes: f64 = title.font.size.into_iter().chain(title.subtitle.font.size).sum();
    // A chart of word size has no room for titles, and becomes a small card.
    if let Some((width, height)) = layout.width.zip(layout.height) {
        let height = (height + CARD_ROOM + LINE_HEIGHT * sizes).round();
        (layout.width, layout.height) = (Some((width + 2.0 * EDGE).max(CARD_WIDTH)), Some(height));
        for side in [&mut layout.margin.l, &mut layout.margin.t, &mut layout.margin.r, &mut layout.margin.b] {
            *side = Some(side.unwrap_or_default().max(EDGE));
        }
    } else {
        layout.margin.t = Some((2.0 * EDGE + LINE_HEIGHT * sizes).round());
    }
}

pub(super) fn logo(plot: &Plot<'_>) -> Option<Logo> {
    let logo = plot.style.logo.as_ref()?;
    if !logo.source.starts_with("data:") {
        let message =
            format!("the logo at {} is not drawn, because nothing is fetched; use a file or a data URI", logo.source);
        plot.push_warning(Warning::new(WarningKind::Unsupported, message).with_key("theme"));
        return None;
    }
    Some(Logo::of_theme(logo))
}

impl Plot<'_> {
    /// An empty figure in the theme's colours and fonts, with the locale's separators and no legend.
    pub fn figure(&self) -> Figure {
        let edge = Some(EDGE);
        let layout = Layout {
            font: self.font(FontRole::Tick, self.style.text),
            margin: Margin { l: edge, r: edge, t: edge, b: edge, ..Margin::default() },
            paper_bgcolor: Some(self.style.background),
            plot_bgcolor: Some(Color::TRANSPARENT),
            separators: self.separators(),
            showlegend: Some(false),
            ..Layout::default()
        };
        let mut figure = Figure { layout, ..Figure::default() };
        figure.config.displaylogo = Some(false);
        figure.config.modebar_buttons_to_remove = Some(["select2d", "lasso2d"].map(String::from).into());
        figure
    }

    /// The chart that says "No data", with a warning.
    pub fn no_data(&self) -> Figure {
        self.warn("there is no data to draw");
        let mut figure = self.figure();
        for id in [AxisId::x(1), AxisId::y(1)] {
            figure.layout.axis_mut(id).visible = Some(false);
        }
        let mut note = self.note(self.locale.translate(messages::NO_DATA), self.style.muted_text);
        note.font.size = Some(self.style.font(FontRole::Title).size);
        figure.layout.annotations.push(note);
        figure
    }

    /// Shows the legend, under a title in plain text.
    pub fn show_legend(&self, figure: &mut Figure, title: &str) {
        figure.layout.showlegend = Some(true);
        let legend = figure.layout.legend.entry(1);
        legend.font = self.font(FontRole::Legend, self.style.text);
        legend.bgcolor = Some(Color::TRANSPARENT);
        legend.traceorder = Some(TraceOrder::default());
        legend.title.text = text(title);
        legend.title.font = self.font(FontRole::Legend, self.style.muted_text);
    }

    /// Lists the series from the top of their stack down.
    pub(super) fn reverse_legend(figure: &mut Figure) {
        figure.layout.legend.entry(1).traceorder = Some(TraceOrder { reversed: true, ..TraceOrder::default() });
    }

    pub(super) fn font(&self, role: FontRole, color: Color) -> Font {
        Font::themed(self.style, role, color)
    }

    /// Plain text in the middle of the plot, for the caller to move.
    pub(super) fn note(&self, plain: &str, color: Color) -> Annotation {
        Annotation {
            font: self.font(FontRole::Annotation, color),
            text: text(plain),
            showarrow: Some(false),
            x: Some(0.5.into()),
            y: Some(0.5.into()),
            xref: Some(Reference::Paper),
            yref: Some(Reference::Paper),
            ..Annotation::default()
        }
    }

    /// The title of an axis or a legend: the one given, or else the names of its fields with their units.
    pub(super) fn label<'f>(&self, given: Option<&String>, fields: impl IntoIterator<Item = &'f Field>) -> String {
        let name = |field: &Field| naming::with_unit(&naming::noun(field, self.locale), field.unit(), self.locale);
        let names: Vec<String> = fields.into_iter().map(name).collect();
        given.cloned().unwrap_or_else(|| naming::capitalised(&naming::list(&names, self.locale)))
    }

    /// A date as it is said in a sentence, with as much of its time as it has.
    pub(super) fn date_words(&self, moment: f64) -> String {
        let time = match (moment % date::DAY, moment % date::MINUTE) {
            (0.0, _) => "",
            (_, 0.0) => " %H:%M",
            _ => " %H:%M:%S",
        };
        let pattern = format!("{}{time}", self.locale.date_pattern(DatePattern::DayMonthYear));
        Formats::new(self.locale, None).date(&pattern, moment)
    }

    /// The background as it is seen, even where it is transparent.
    pub(super) fn backdrop(&self) -> Color {
        self.style.background.over(Color::WHITE)
    }

    /// What lies behind a label that stands on marks.
    pub(super) fn label_backing(&self) -> Color {
        self.backdrop().with_alpha(LABEL_OPACITY)
    }

    /// The thin line that parts touching marks.
    pub(super) fn separator(&self, width: f64) -> MarkerLine {
        MarkerLine { color: Some(self.backdrop().into()), width: Some(width.into()), ..MarkerLine::default() }
    }

    /// Plotly takes one character for each of the two.
    fn separators(&self) -> Option<String> {
        let (decimal, group) = (self.locale.decimal_separator(), self.locale.group_separator());
        (decimal.chars().count() == 1 && group.chars().count() == 1).then(|| format!("{decimal}{group}"))
    }
}
