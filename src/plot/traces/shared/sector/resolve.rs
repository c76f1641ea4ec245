//! What pies and trees share: the look of a sector, its label's fonts, and their default colours.

mod numbers;
mod palette;

pub(crate) use numbers::{percent_text, value_text, whole_percent_text};
pub(crate) use palette::Palette;

use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::figure::{self, Common, Font, PerPoint, Sectors, Shade};
use crate::graphics::scene::{Join, Stroke};
use crate::graphics::text::TextStyle;
use crate::plot::context::{Context, Slot};
use crate::plot::marks::text_template::{Filler, PointVariables, Variable};
use crate::plot::style;

/// Below this contrast ratio a label's colour can hardly be told from its sector's.
const LEAST_CONTRAST: f64 = 2.0;

/// The font of a label.
#[derive(Debug, Clone)]
pub(crate) struct SectorFont {
    style: TextStyle,
    /// Whether its colour is whichever shows on the sector.
    contrasts: bool,
}

impl SectorFont {
    pub(crate) fn on(&self, fill: Color) -> TextStyle {
        let color = if self.contrasts { self.style.contrast.ink_on(fill) } else { self.style.color };
        TextStyle { color, ..self.style.clone() }
    }

    /// The same, but a colour that would hardly show gives way to one that does. `backdrop` is opaque.
    pub(crate) fn legible_on(&self, backdrop: Color) -> TextStyle {
        let ink = self.style.color;
        let is_faint = !ink.is_invisible() && ink.over(backdrop).contrast_ratio(backdrop) < LEAST_CONTRAST;
        Self { contrasts: self.contrasts || is_faint, ..self.clone() }.on(backdrop)
    }
}

/// Reads the attributes of one trace's sectors. A sector may stand for several rows, of which the first that has a
/// value counts.
pub(crate) struct Reader<'a> {
    pub common: &'a Common,
    pub sectors: &'a Sectors,
    pub slot: Slot,
    pub context: &'a Context<'a>,
}

pub(crate) fn first<'a, T>(attribute: &'a Option<PerPoint<T>>, rows: &[usize]) -> Option<&'a T> {
    let attribute = attribute.as_ref()?;
    attribute.one().or_else(|| rows.iter().find_map(|&row| attribute.get(row)))
}

pub(crate) fn given_color(attribute: &Option<PerPoint<Shade>>, rows: &[usize]) -> Option<Color> {
    if let Shade::Color(color) = first(attribute, rows)? { Some(*color) } else { None }
}

pub(crate) fn check_count(count: usize, slot: Slot) -> Result<()> {
    if count <= limits::SECTORS {
        return Ok(());
    }
    Err(Error::limit(format!("{count} sectors can't be drawn; the limit is {}", limits::SECTORS))
        .with_key(slot.key("labels"))
        .with_help("fold the smallest into one"))
}

impl Reader<'_> {
    pub(crate) fn outline(&self, rows: &[usize], color: Color, width: f64) -> Stroke {
        let line = &self.sectors.marker.line;
        let width = first(&line.width, rows).copied().unwrap_or(if line.width.is_some() { 0.0 } else { width });
        Stroke { join: Join::Round, ..Stroke::new(given_color(&line.color, rows).unwrap_or(color), width) }
    }

    pub(crate) fn outside_font(&self, rows: &[usize]) -> SectorFont {
        SectorFont { style: self.style(&at(&self.sectors.text.outsidetextfont, rows), rows), contrasts: false }
    }

    pub(crate) fn inside_font(&self, rows: &[usize]) -> SectorFont {
        self.font_on_fill(&self.sectors.text.insidetextfont, rows)
    }

    /// It takes its colour from `textfont` only if the figure itself sets that, and not its template.
    pub(crate) fn font_on_fill(&self, font: &figure::PointFont, rows: &[usize]) -> SectorFont {
        let own = match self.context.given.data.get(self.slot.index) {
            Some(figure::Trace::Pie(pie)) => first(&pie.sectors.text.textfont.color, rows),
            Some(figure::Trace::FunnelArea(funnel)) => first(&funnel.sectors.text.textfont.color, rows),
            other => other.and_then(|trace| first(&trace.hierarchy()?.sectors.text.textfont.color, rows)),
        };
        let font = at(font, rows);
        SectorFont { contrasts: font.color.is_none() && own.is_none(), style: self.style(&font, rows) }
    }

    pub(crate) fn style(&self, font: &Font, rows: &[usize]) -> TextStyle {
        style::text(font, &style::text(&at(&self.sectors.text.textfont, rows), &self.context.font)).without_tex()
    }

    pub(crate) fn text(&self, rows: &[usize]) -> Option<String> {
        let text = self.sectors.text.text.as_ref()?;
        let given = rows.iter().filter_map(|&row| text.get(row)).filter(|text| **text != figure::Datum::Boolean(false));
        given.filter_map(figure::Datum::as_text).find(|text| !text.is_empty()).map(Into::into)
    }

    pub(crate) fn has_text_for_each(&self) -> bool {
        matches!(self.sectors.text.text, Some(PerPoint::Each(_)))
    }

    /// The label by `texttemplate`, if the trace has one. `own` has the variables of this kind of trace.
    pub(crate) fn templated(&self, rows: &[usize], own: impl Fn(&str) -> Option<Variable>) -> Option<String> {
        let (labels, marker) = (&self.sectors.text, &self.sectors.marker);
        labels.texttemplate.as_ref().filter(|template| template.one().is_none_or(|text| !text.is_empty()))?;
        let (key, fallback) = (self.slot.key("texttemplate"), labels.texttemplatefallback.as_ref());
        let shared = PointVariables { common: self.common, labels, marker };
        let lookup = |name: &str| own(name).or_else(|| shared.get(name, rows.first().copied().unwrap_or(usize::MAX)));
        let template = first(&labels.texttemplate, rows).map_or("", String::as_str);
        Some(Filler { context: self.context, key, fallback }.fill(template, lookup))
    }
}

fn at(font: &figure::PointFont, rows: &[usize]) -> Font {
    font.at(rows.first().copied().unwrap_or(usize::MAX))
}

/// The parts of a label that are switched on, one to a line.
pub(crate) fn lines(parts: impl IntoIterator<Item = Option<String>>) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join("<br>")
}
