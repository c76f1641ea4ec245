//! A sheet that shows a theme: its palettes, its colours and its fonts.

use super::style;
use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::geometry::{Point, Rect};
use crate::figure::{
    Annotation, AxisId, Figure, FigureView, Font, FontStyle, FontWeight, Margin, Reference, Shape, ShapeType, XAnchor,
    YAnchor, escape,
};
use crate::theme::{ColorOrder, FontOrder, FontRole, Style, Theme};

const EDGE: f64 = 28.0;
const COLUMNS: usize = 3;
const COLUMN_WIDTH: f64 = 300.0;
const CHIP: f64 = 34.0;
const GAP: f64 = 10.0;
/// The room for the name before a palette or a font's sample.
const NAME_WIDTH: f64 = 220.0;

/// A figure that shows a theme's palettes, colours and fonts, each with its name.
pub(crate) fn swatch_sheet(theme: &Theme) -> Result<FigureView> {
    let style = theme.style()?;
    let mut sheet = Sheet { style, figure: Figure::default(), top: 0.0 };

    sheet.heading("Palettes");
    let standard =
        [("categorical", &style.categorical), ("sequential", &style.sequential), ("diverging", &style.diverging)];
    standard.iter().for_each(|(name, colors)| sheet.palette(name, colors));
    for name in theme.palette_names().filter(|name| standard.iter().all(|(standard, _)| standard != name)) {
        sheet.palette(name, &theme.palette(name)?);
    }

    sheet.heading("Colours");
    let colors = theme.colors(ColorOrder::Name)?;
    let rows = colors.len().div_ceil(COLUMNS);
    for (index, entry) in colors.iter().enumerate() {
        let (x, y) = ((index / rows) as f64 * COLUMN_WIDTH, sheet.top + (index % rows) as f64 * (CHIP + GAP));
        sheet.chip(Rect::new(x, y, x + CHIP, y + CHIP), entry.color.to_color());
        sheet.name(&entry.name, Point::new(x + CHIP + GAP, y + 0.27 * CHIP));
        let hex = entry.color.to_hex();
        let font = Font::themed(style, FontRole::Tick, style.muted_text);
        sheet.text(hex.strip_suffix("ff").unwrap_or(&hex), font, Point::new(x + CHIP + GAP, y + 0.73 * CHIP));
    }
    sheet.top += rows as f64 * (CHIP + GAP);

    let fonts = theme.fonts(FontOrder::Size)?;
    if !fonts.is_empty() {
        sheet.heading("Fonts");
    }
    fonts.iter().rev().for_each(|entry| sheet.font(&entry.name, &entry.font));
    Ok(sheet.finish().into())
}

/// Places things in pixels from the top left corner, within the edge.
struct Sheet<'a> {
    style: &'a Style,
    figure: Figure,
    /// Where the next row starts.
    top: f64,
}

impl Sheet<'_> {
    const WIDTH: f64 = COLUMNS as f64 * COLUMN_WIDTH;

    fn heading(&mut self, text: &str) {
        let font = Font::themed(self.style, FontRole::Title, self.style.text);
        let size = font.size.unwrap_or_default();
        self.top += if self.top > 0.0 { size } else { 0.0 };
        self.text(text, font, Point::new(0.0, self.top + size / 2.0));
        self.top += 2.0 * size;
    }

    fn palette(&mut self, name: &str, colors: &[Color]) {
        self.name(name, Point::new(0.0, self.top + CHIP / 2.0));
        let step = (Self::WIDTH - NAME_WIDTH) / colors.len() as f64;
        for (index, color) in colors.iter().enumerate() {
            let x = |index: usize| (NAME_WIDTH + index as f64 * step).round();
            self.chip(Rect::new(x(index), self.top, x(index + 1), self.top + CHIP), *color);
        }
        self.top += CHIP + GAP;
    }

    fn font(&mut self, name: &str, font: &crate::theme::Font) {
        let middle = self.top + 0.75 * font.size;
        self.name(name, Point::new(0.0, middle));
        let sample = Font {
            family: Some(font.family.clone()),
            size: Some(font.size),
            weight: Some(FontWeight(font.weight)),
            style: font.italic.then_some(FontStyle::Italic),
            color: Some(self.style.text),
            ..Font::default()
        };
        let first_family = font.family.split(',').next().unwrap_or_default().trim_matches(['"', '\'', ' ']);
        self.text(
            &format!("{first_family} {}, {:.0} px", font.weight, font.size),
            sample,
            Point::new(NAME_WIDTH, middle),
        );
        self.top += 1.5 * font.size + GAP;
    }

    fn name(&mut self, name: &str, at: Point) {
        self.text(name, Font::themed(self.style, FontRole::Tick, self.style.text), at);
    }

    fn text(&mut self, plain: &str, font: Font, left_middle: Point) {
        let mut note = Annotation { font, text: Some(escape(plain)), showarrow: Some(false), ..Annotation::default() };
        (note.borderpad, note.xshift, note.yshift) = (Some(0.0), Some(left_middle.x), Some(-left_middle.y));
        let note = note.at_x(Reference::Paper, 0.0, XAnchor::Left).at_y(Reference::Paper, 1.0, YAnchor::Middle);
        self.figure.layout.annotations.push(note);
    }

    fn chip(&mut self, rect: Rect, color: Color) {
        self.figure.layout.shapes.push(Shape {
            fillcolor: Some(color),
            x0: Some((rect.x0 + 0.5).into()),
            x1: Some((rect.x1 + 0.5).into()),
            y0: Some((-rect.y0.round() - 0.5).into()),
            y1: Some((-rect.y1.round() - 0.5).into()),
            // The background's own swatch needs an edge to be seen.
            ..style::pixel_shape(ShapeType::Rect, (0.0, 1.0), style::stroke(self.style.grid, 1.0))
        });
    }

    fn finish(mut self) -> Figure {
        let (layout, edge) = (&mut self.figure.layout, Some(EDGE));
        (layout.width, layout.height) = (Some(Self::WIDTH + 2.0 * EDGE), Some((self.top - GAP + 2.0 * EDGE).ceil()));
        layout.margin = Margin { l: edge, r: edge, t: edge, b: edge, ..Margin::default() };
        (layout.paper_bgcolor, layout.plot_bgcolor) = (Some(self.style.background), Some(Color::TRANSPARENT));
        for id in [AxisId::x(1), AxisId::y(1)] {
            layout.axis_mut(id).visible = Some(false);
        }
        self.figure
    }
}
