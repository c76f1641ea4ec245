//! An indicator's number and its delta, as one block at their full size.

use crate::base::geometry::{Affine, Rect, Vec2};
use crate::figure::{self, Side};
use crate::graphics::scene::Label;
use crate::graphics::text::Typesetter;
use crate::plot::axis::layout::{self, Scale};
use crate::plot::traces::indicator::resolve::{Indicator, Reading};

/// The gap between a number and a delta beside it, in the delta's font size.
const GAP: f64 = 0.75;

pub(super) struct Numbers {
    pub labels: Vec<(usize, Label)>,
    pub bounds: Rect,
}

impl Numbers {
    /// `None` if it shows neither. They have the digits of the labels of an axis of `length`.
    pub(super) fn new(indicator: &Indicator, length: f64, text: &Typesetter<'_>) -> Option<Self> {
        let set = |reading: &Reading| {
            let words = reading.affixes.as_ref().map_or("-".to_owned(), |[prefix, suffix]| {
                let scale = Scale::new(&reading.axis, indicator.range, 0.0, length);
                format!("{prefix}{}{suffix}", layout::label(&reading.axis, &scale, reading.value))
            });
            Label { block: text.set(&words, &reading.font), align: indicator.align, transform: Affine::IDENTITY }
        };
        let mut labels = Vec::from_iter(indicator.number.as_ref().map(|it| (figure::Indicator::NUMBER, set(it))));
        let number = labels.first().map(|(_, number)| number.bounds());
        let Some(reading) = &indicator.delta else { return Some(Self { labels, bounds: number? }) };
        let (delta, gap) = (set(reading), GAP * reading.font.size);
        let own = delta.bounds();
        let (shift, bounds) = match number {
            None => (Vec2::ZERO, own),
            Some(number) => {
                let beside = |x: f64| {
                    let shift = Vec2::new(x, number.center().y - own.center().y);
                    (shift, number.union(own + shift))
                };
                // One above the other they stand closer than their boxes, and take the room of both.
                let stacked = |y0, y1| Rect { y0, y1, ..number.union(own) };
                match indicator.delta_side {
                    Side::Left => beside(number.x0 - gap - own.x1),
                    Side::Right => beside(number.x1 + gap - own.x0),
                    Side::Top => (Vec2::new(0.0, number.y0), stacked(number.y0 - own.height(), number.y1)),
                    Side::Bottom => (Vec2::new(0.0, own.height()), stacked(number.y0, number.y1 + own.height())),
                }
            }
        };
        labels.push((figure::Indicator::DELTA, delta.moved(shift)));
        Some(Self { labels, bounds })
    }
}
