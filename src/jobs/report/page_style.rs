//! The colours and fonts of the page around the charts, so that a dark or a branded theme makes a report to match.

use crate::base::color::Color;
use crate::figure::{Figure, Layout, Marker, Shade, Trace};
use crate::render::preset;
use crate::theme::{FontRole, Style};

const DARK_INK: Color = Color::hex(0x1f2937);
pub(super) const LIGHT_INK: Color = Color::hex(0xf3f4f6);
pub(super) const DARK_BACKGROUND: Color = Color::hex(0x16181d);
/// WCAG's least contrast for body text.
const LEGIBLE: f64 = 4.5;

#[derive(Debug, Clone)]
pub(super) struct PageStyle {
    pub background: Color,
    pub ink: Color,
    /// For descriptions and page numbers.
    pub muted: Color,
    pub rule: Color,
    /// The line under the title.
    pub accent: Color,
    /// CSS family lists, for running text and for titles.
    pub family: Option<String>,
    pub title_family: Option<String>,
}

impl PageStyle {
    pub(super) fn of_theme(style: &Style) -> Self {
        let background = style.background.over(Color::WHITE);
        let family = |role| Some(style.font(role).family.clone());
        Self {
            family: family(FontRole::Tick),
            title_family: family(FontRole::Title),
            ..Self::new(background, Some(style.text), Some(style.primary))
        }
    }

    /// The page takes the figures' background if they all have the same, and is white otherwise.
    pub(super) fn of_figures<'a>(figures: impl Iterator<Item = &'a Figure> + Clone) -> Self {
        let figures = || figures.clone();
        let paper = |figure| preset::opaque(setting(figure, |it| it.paper_bgcolor).unwrap_or(Color::WHITE), figure);
        let shared = figures().next().map(paper).filter(|first| figures().all(|figure| paper(figure) == *first));
        let family = figures().find_map(|figure| setting(figure, |layout| layout.font.family.clone()));
        let (ink, accent) = (figures().find_map(preset::ink), figures().find_map(first_color));
        Self { title_family: family.clone(), family, ..Self::new(shared.unwrap_or(Color::WHITE), ink, accent) }
    }

    pub(super) fn new(background: Color, ink: Option<Color>, accent: Option<Color>) -> Self {
        let legible = |color: &Color| color.contrast_ratio(background) >= LEGIBLE;
        let plain_ink = Some(DARK_INK).filter(legible).unwrap_or(LIGHT_INK);
        let ink = ink.map(|ink| ink.over(background)).filter(legible).unwrap_or(plain_ink);
        let muted = [0.3, 0.2, 0.1].into_iter().map(|share| ink.mix(background, share)).find(legible).unwrap_or(ink);
        let accent = accent.map_or(ink, |color| color.over(background));
        Self { background, ink, muted, rule: ink.mix(background, 0.87), accent, family: None, title_family: None }
    }

    /// The nearest to `color` that can be read as text here.
    pub(super) fn legible(&self, color: Color) -> Color {
        let steps = (0..10).map(|step| color.mix(self.ink, f64::from(step) / 10.0));
        steps.into_iter().find(|color| color.contrast_ratio(self.background) >= LEGIBLE).unwrap_or(self.ink)
    }

    /// The nearest to `color` that shows as a thin line here, and on the ground of dark mode too.
    pub(super) fn in_either_mode(&self, color: Color) -> Color {
        /// WCAG's least contrast for graphics.
        const VISIBLE: f64 = 3.5;
        let mut steps = (0..10).map(|step| color.mix(Color::WHITE, f64::from(step) / 20.0));
        steps.find(|color| self.is_dark() || color.contrast_ratio(DARK_BACKGROUND) >= VISIBLE).unwrap_or(color)
    }

    pub(super) fn link(&self) -> Color {
        self.legible(self.accent)
    }

    pub(super) fn is_dark(&self) -> bool {
        self.background.contrast_ratio(Color::WHITE) > LEGIBLE
    }
}

/// The colour of the first mark, which for a chart is the theme's primary.
fn first_color(figure: &Figure) -> Option<Color> {
    let of_marks = |marker: &Marker| match marker.color.as_ref().or(marker.colors.as_ref())?.get(0)? {
        Shade::Color(color) => Some(*color),
        Shade::Value(_) => None,
    };
    let own = match figure.data.first()? {
        Trace::Bar(bar) => of_marks(&bar.style.marker),
        Trace::Box(plot) => plot.style.line.color,
        Trace::Scatter(line) => line.line.color,
        Trace::Pie(pie) => of_marks(&pie.sectors.marker),
        _ => None,
    };
    own.or_else(|| setting(figure, |layout| layout.colorway.as_ref()?.first().copied()))
}

/// An attribute of the layout, or else of its template.
fn setting<'a, T>(figure: &'a Figure, pick: impl Fn(&'a Layout) -> Option<T>) -> Option<T> {
    pick(&figure.layout).or_else(|| pick(&figure.template.as_ref()?.layout.base))
}
