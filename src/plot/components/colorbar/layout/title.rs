//! A colour bar's title: at one of its ends, where the colours give way to it, or alongside.

use super::Track;
use crate::base::geometry::{Affine, Point, Rect, rotation};
use crate::figure::Side;
use crate::graphics::scene::Label;
use crate::graphics::text::{Align, LINE_SPACING, Typesetter};
use crate::plot::components::colorbar::resolve::{Colorbar, Title};
use crate::plot::style::ASCENT;

/// From an end of the bar's padding to a title there.
const END_INSET: f64 = 3.0;

/// Between a title above or below a vertical bar and the colours.
const END_GAP: f64 = 5.0;

/// From the colours to a title alongside, before the room for labels.
const STANDOFF: f64 = 10.0;

/// A title alongside keeps this far from the labels.
const LABEL_GAP: f64 = 2.0;

#[derive(Default)]
pub(super) struct PlacedTitle {
    pub label: Option<Label>,
    /// The length that the colours lose at their left or top end, and at the other.
    pub takes: (f64, f64),
    /// The same for the outline, for which Plotly reckons otherwise.
    pub outline_takes: (f64, f64),
    /// How far it reaches across the bar, from the near edge of the colours.
    pub reach: f64,
    /// The room that it needs above a horizontal bar.
    pub above: f64,
}

fn is_at_an_end(title: &Title, bar: &Colorbar) -> bool {
    (title.side == Side::Right) == bar.horizontal
}

fn placed(label: Label, track: &Track) -> PlacedTitle {
    PlacedTitle { reach: track.across(label.bounds()).1 - track.edge, label: Some(label), ..PlacedTitle::default() }
}

/// In Plotly the title on the `right` of a horizontal bar stands at its left end.
pub(super) fn at_an_end(bar: &Colorbar, track: &Track, text: &Typesetter<'_>) -> Option<PlacedTitle> {
    let title = bar.title.as_ref().filter(|title| is_at_an_end(title, bar))?;
    let (block, size, half_line) = (text.set(&title.text, &title.style), title.style.size, bar.outline.width / 2.0);
    let (width, height, extra_lines) = (block.width(), block.height() + END_GAP, block.line_count() as f64 - 1.0);
    let start = track.start * track.stretch + track.pad.0;
    let label = |align, at: Point| Label { block, align, transform: Affine::translate(at.to_vec2()) };
    let x = track.exact_edge - half_line;
    Some(match title.side {
        Side::Top => {
            let label = label(Align::Start, Point::new(x, start + END_INSET + ASCENT * size - half_line));
            PlacedTitle { takes: (height, 0.0), outline_takes: (height, 0.0), ..placed(label, track) }
        }
        Side::Bottom => {
            let last_baseline = start + track.length * track.stretch - END_INSET - (1.0 - ASCENT) * size + half_line;
            let label = label(Align::Start, Point::new(x, last_baseline - extra_lines * LINE_SPACING * size.trunc()));
            PlacedTitle { takes: (0.0, height), outline_takes: (0.0, height), ..placed(label, track) }
        }
        _ => {
            let overhang = start - half_line + width / 2.0 - track.box_start;
            let x = start - half_line + (overhang + size) / 2.0;
            let label = label(Align::Middle, Point::new(x, track.exact_edge + END_INSET + ASCENT * size + half_line));
            let outline_takes = ((2.0 * overhang - STANDOFF).max(0.0), 0.0);
            PlacedTitle { takes: (width + size / 2.0, 0.0), outline_takes, ..placed(label, track) }
        }
    })
}

/// `middle` is the middle of the colours, along the bar.
pub(super) fn alongside(
    bar: &Colorbar,
    track: &Track,
    middle: f64,
    labels: &[Rect],
    text: &Typesetter<'_>,
) -> Option<PlacedTitle> {
    let title = bar.title.as_ref().filter(|title| !is_at_an_end(title, bar))?;
    let (block, size, style) = (text.set(&title.text, &title.style), title.style.size, &bar.axis.style);
    let (beyond, turn) = match title.side {
        Side::Top => (-track.thickness - LINE_SPACING * size * block.line_count() as f64, 0.0),
        Side::Bottom => {
            let labels = style.labels.as_ref().filter(|labels| !labels.inside);
            (labels.map_or(0.0, |labels| labels.font.size) + style.mark_length(false), 0.0)
        }
        _ => (if style.labels.is_some() { size } else { size / 2.0 }, -90.0),
    };
    let at = track.point(middle, track.exact_far_edge + STANDOFF + beyond);
    let label = Label { block, align: Align::Middle, transform: Affine::translate(at.to_vec2()) * rotation(turn) };
    let bounds = label.bounds();
    if title.side == Side::Top {
        return Some(PlacedTitle { above: bounds.height(), ..placed(label, track) });
    }
    let in_the_way = labels.iter().copied().filter(|it| it.overlaps(bounds.inset(LABEL_GAP)));
    let step = in_the_way.map(|it| track.across(it).1 + LABEL_GAP - track.across(bounds).0).fold(0.0, f64::max);
    Some(placed(label.moved(track.point(0.0, step).to_vec2()), track))
}
