//! What the traces that have a list of `dimensions` share.

use crate::base::error::{Error, Result};
use crate::base::geometry::{Rect, Size};
use crate::base::limits;
use crate::base::warning::{Warning, WarningKind};
use crate::figure::{Data, Font};
use crate::graphics::text::{TextStyle, Typesetter};
use crate::plot::context::{Context, Slot};
use crate::plot::page::Page;
use crate::plot::style;
use crate::plot::traces::audit::Audit;
use crate::theme::{FontRole, Style};

/// Plotly's small labels are the figure's font divided by this.
const SMALL_TEXT: f64 = 1.2;

/// Fit sets a name no smaller than this, and on no more lines.
const SMALLEST_NAME: f64 = 9.0;
const NAME_LINES: usize = 3;

/// The clear space that fit keeps between neighbouring labels.
pub(crate) const LABEL_GAP: f64 = 8.0;

/// The values of dimensions, each given with its place, under the paths of their attributes.
pub(crate) fn columns<'a>(shown: impl Iterator<Item = (usize, &'a Data)>) -> Vec<(String, &'a Data)> {
    shown.map(|(place, values)| (format!("dimensions[{place}].values"), values)).collect()
}

pub(crate) fn audit_lengths(columns: &[(String, &Data)], audit: &Audit<'_>) {
    audit.lengths(&columns.iter().map(|(name, values)| (name.as_str(), Some(*values))).collect::<Vec<_>>());
}

pub(crate) fn check_count(count: usize, slot: Slot) -> Result<()> {
    if count <= limits::PARALLEL_AXES {
        return Ok(());
    }
    Err(Error::limit(format!("{count} dimensions are too many to draw side by side"))
        .with_key(slot.key("dimensions"))
        .with_help(format!("a trace may have {}; split them among several figures", limits::PARALLEL_AXES)))
}

pub(crate) fn small_font(given: &Font, context: &Context<'_>) -> TextStyle {
    style::text(given, &style::scaled(&context.font, 1.0 / SMALL_TEXT))
}

/// Tick labels lie on the marks, so they have a halo unless they are given another shadow.
pub(crate) fn tick_font(given: &Font, context: &Context<'_>) -> TextStyle {
    small_font(&Font { shadow: given.shadow.clone().or(Some("auto".to_owned())), ..given.clone() }, context)
}

/// A theme's tick labels, whose halo has the colour of its paper.
pub(crate) fn themed_ticks(style: &Style) -> Font {
    let halo =
        ["1px 1px", "-1px -1px", "1px -1px", "-1px 1px"].map(|offset| format!("{offset} 1px {}", style.background));
    Font { shadow: Some(halo.join(", ")), ..Font::themed(style, FontRole::Tick, style.text) }
}

/// The area of a domain. Plotly rounds its size down to whole pixels.
pub(crate) fn area(domain: Rect, page: &Page<'_>) -> Rect {
    let paper = page.frame.paper;
    let size = Size::new(paper.width() * domain.width(), paper.height() * domain.height());
    page.frame.area(domain).with_size(size.floor())
}

/// The width that each of `names` needs to be wrapped without a word being broken, with the gap to the next.
pub(crate) fn least_pitch<'a>(names: impl Iterator<Item = &'a str>, font: &TextStyle, text: &Typesetter<'_>) -> f64 {
    /// In font sizes. A longer word is not worth a wider chart.
    const LONGEST_WORD: f64 = 14.0;
    let (mut room, most) = (0.0_f64, LONGEST_WORD * font.size);
    for name in names {
        room = room.max(text.longest_word(name, font) + 1.0);
        let is_short = text.set(name, font).width() <= room;
        while !is_short && room < most && text.set(&text.wrap(name, font, room), font).line_count() > NAME_LINES {
            room += font.size / 2.0;
        }
    }
    room.min(most) + 1.0 + LABEL_GAP
}

/// `font`, made smaller if a word of `names` is wider than `room`.
pub(crate) fn shrunk<'a>(
    names: impl Iterator<Item = &'a str>,
    font: &TextStyle,
    room: f64,
    text: &Typesetter<'_>,
) -> TextStyle {
    let word = names.map(|name| text.longest_word(name, font)).fold(0.0, f64::max);
    TextStyle { size: (font.size * room / word).floor().max(SMALLEST_NAME).min(font.size), ..font.clone() }
}

/// `name` within `room`, on as many `lines` as it may have, or else on the usual most. It warns if it must cut it short.
pub(crate) fn wrapped(
    name: &str,
    font: &TextStyle,
    room: f64,
    lines: Option<usize>,
    trace: usize,
    page: &Page<'_>,
) -> String {
    let (text, room, lines) = (page.text, room.max(font.size), lines.unwrap_or(NAME_LINES).clamp(1, NAME_LINES));
    if text.set(name, font).width() <= room {
        return name.to_owned();
    }
    let whole = text.wrap_balanced(name, font, room);
    let breaks_a_word = text.longest_word(name, font) > room;
    if !breaks_a_word && text.set(&whole, font).line_count() <= lines {
        return whole;
    }
    warn_of_room("some labels are cut short", trace, page);
    text.clamp(name, font, room, if breaks_a_word { 1 } else { lines })
}

/// Says what became of some labels of the trace that has this place in the figure.
pub(crate) fn warn_of_room(what: &str, trace: usize, page: &Page<'_>) {
    let warning = Warning::new(WarningKind::Fit, format!("{what}, for want of room; enlarge the chart"));
    page.warnings.push(warning.with_key(format!("data[{trace}].dimensions")));
}
