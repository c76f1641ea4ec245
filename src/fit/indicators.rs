//! Keeps each indicator's title, numbers and ticks clear of its neighbours'. Plotly lets them run out of their domain.

use super::Work;
use crate::base::geometry::{Insets, Rect};
use crate::figure::{GaugeShape, IndicatorMode, Trace};
use crate::plot::subplots::SubplotKind;
use crate::plot::traces::indicator::resolve::{Indicator, Title};

/// The clear pixels on either side of the border between two indicators.
const PAD: f64 = 6.0;

/// A bullet's title may take this share of the canvas's width, and any title this many lines.
const TITLE_SHARE: f64 = 0.25;
const TITLE_LINES: usize = 4;

/// An indicator keeps this share of each side of its domain, whatever then sticks out.
const LEAST_SHARE: f64 = 0.3;

/// A smaller gauge has other ticks, so it is measured again.
const PASSES: usize = 3;

/// Starts afresh from the given domains, on the paper that the margins now leave.
pub(super) fn fit(work: &mut Work<'_>) {
    let margin = &work.figure.layout.margin;
    let [left, top, right, bottom] = [margin.l, margin.t, margin.r, margin.b].map(Option::unwrap_or_default);
    let paper = work.size.to_rect() - Insets::new(left, top, right, bottom);
    let on_canvas = |domain: Rect| {
        let at = |x: f64, y: f64| (paper.x0 + x * paper.width(), paper.y1 - y * paper.height());
        Rect::from_points(at(domain.x0, domain.y0), at(domain.x1, domain.y1))
    };
    let all: Vec<_> = work.given_subplots.traces::<Indicator>().iter().filter(|trace| trace.is_drawn()).collect();
    let cells: Vec<_> = all.iter().map(|trace| on_canvas(trace.marks.domain)).collect();
    for (trace, &cell) in all.iter().zip(&cells).filter(|_| paper.width() > 0.0 && paper.height() > 0.0) {
        let (marks, room) = (&trace.marks, room(cell, &cells));
        let title = marks.title.as_ref().map(|title| wrapped(title, marks, cell, work));
        let (mut area, mut scale) = (cell.intersect(room), 1.0);
        for _ in 0..PASSES {
            let placed = marks.arrange(title.as_ref(), area, paper.size(), work.text);
            scale = placed.fitting_scale.min(1.0);
            // Numbers make way by shrinking.
            let others = placed.labels.iter().filter(|(text, _)| *text >= crate::figure::Indicator::TITLE);
            let excess = others.fold(room, |all, (_, label)| all.union(label.bounds())) - room;
            let smaller = area - excess;
            if smaller.width() < LEAST_SHARE * cell.width() || smaller.height() < LEAST_SHARE * cell.height() {
                break;
            }
            area = smaller;
        }
        let Trace::Indicator(own) = &mut work.figure.data[trace.slot.index] else { continue };
        let (number, delta, gauge) = (marks.number.is_some(), marks.delta.is_some(), marks.gauge.is_some());
        own.mode = Some(IndicatorMode { number, delta, gauge });
        own.domain.x = Some([area.x0, area.x1].map(|x| ((x - paper.x0) / paper.width()).clamp(0.0, 1.0)));
        own.domain.y = Some([area.y1, area.y0].map(|y| ((paper.y1 - y) / paper.height()).clamp(0.0, 1.0)));
        if let Some(title) = title {
            (own.title.text, own.title.font.size) = (Some(title.text), Some(title.font.size));
        }
        if !marks.shrinks {
            own.number.font.size = marks.number.as_ref().map(|it| (it.font.size * scale).floor().max(1.0));
            own.delta.number.font.size = marks.delta.as_ref().map(|it| (it.font.size * scale).floor().max(1.0));
        }
    }
}

/// Half of the way to each neighbour. Where there is none, the margins make room.
fn room(cell: Rect, cells: &[Rect]) -> Rect {
    const FAR: f64 = 1e6;
    const SLACK: f64 = 0.5;
    let mut room = cell.inflate(FAR, FAR);
    for other in cells {
        let shared = cell.intersect(*other);
        if shared.height() > SLACK && other.x1 <= cell.x0 + SLACK {
            room.x0 = room.x0.max(other.x1.midpoint(cell.x0) + PAD);
        } else if shared.height() > SLACK && other.x0 >= cell.x1 - SLACK {
            room.x1 = room.x1.min(other.x0.midpoint(cell.x1) - PAD);
        } else if shared.width() > SLACK && other.y1 <= cell.y0 + SLACK {
            room.y0 = room.y0.max(other.y1.midpoint(cell.y0) + PAD);
        } else if shared.width() > SLACK && other.y0 >= cell.y1 - SLACK {
            room.y1 = room.y1.min(other.y0.midpoint(cell.y1) - PAD);
        }
    }
    if room.width() > 0.0 && room.height() > 0.0 { room } else { cell }
}

/// In a smaller font, if its longest word or its lines would not fit otherwise.
fn wrapped(title: &Title, marks: &Indicator, cell: Rect, work: &Work<'_>) -> Title {
    let (width, height) = match marks.shape() {
        Some(GaugeShape::Bullet) => (TITLE_SHARE * work.size.width, cell.height()),
        _ => (cell.width() - 2.0 * PAD, cell.height() / 3.0),
    };
    let mut font = title.font.clone();
    loop {
        let text = work.text.wrap_balanced(&title.text, &font, width.max(1.0));
        let block = work.text.set(&text, &font);
        let fits = work.text.longest_word(&title.text, &font) <= width
            && block.height() <= height
            && block.line_count() <= TITLE_LINES;
        let smaller = (font.size * 0.9).floor();
        if fits || smaller < super::SMALLEST_TEXT + 2.0 {
            return Title { text, font, align: title.align };
        }
        font.size = smaller;
    }
}
