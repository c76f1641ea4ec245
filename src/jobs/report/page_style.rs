//! The colours of the page around the charts, so that a dark or a branded theme makes a report to match.

use super::Report;
use crate::base::color::Color;
use crate::figure::{Figure, Layout, Marker, Shade, Trace};
use crate::render::preset;

const DARK_INK: Color = Color::hex(0x1f2937);
const LIGHT_INK: Color = Color::hex(0xf3f4f6);
/// WCAG's least contrast for body text.
const LEGIBLE: f64 = 4.5;

pub(super) struct PageStyle {
    pub background: Color,
    pub ink: Color,
    /// For descriptions and page numbers.
    pub muted: Color,
    pub rule: Color,
    /// The bar above the title.
    pub accent: Color,
}

impl PageStyle {
    /// The page takes the charts' background if they all have the same, and is white otherwise.
    pub(super) fn of(report: &Report) -> Self {
        let figures = || report.views().map(|view| &view.figure);
        let paper = |figure| preset::opaque(setting(figure, |it| it.paper_bgcolor).unwrap_or(Color::WHITE), figure);
        let shared = figures().next().map(paper).filter(|first| figures().all(|figure| paper(figure) == *first));
        let background = shared.unwrap_or(Color::WHITE);
        let legible = |color: &Color| color.contrast_ratio(background) >= LEGIBLE;
        let plain_ink = Some(DARK_INK).filter(legible).unwrap_or(LIGHT_INK);
        let ink = figures().find_map(preset::ink).map(|ink| ink.over(background)).filter(legible).unwrap_or(plain_ink);
        let muted = [0.3, 0.2, 0.1].into_iter().map(|share| ink.mix(background, share)).find(legible).unwrap_or(ink);
        let accent = figures().find_map(first_color).map_or(ink, |color| color.over(background));
        Self { background, ink, muted, rule: ink.mix(background, 0.87), accent }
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
pub(super) fn setting<'a, T>(figure: &'a Figure, pick: impl Fn(&'a Layout) -> Option<T>) -> Option<T> {
    pick(&figure.layout).or_else(|| pick(&figure.template.as_ref()?.layout.base))
}
