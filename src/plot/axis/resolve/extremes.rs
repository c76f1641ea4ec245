//! The marks that may decide an automatic range.

use super::AxisKind;
use crate::base::limits;

/// Beyond this a value leaves no headroom for the arithmetic of ranges, and Plotly ignores it.
const LARGEST: f64 = f64::MAX * 1e-4;

/// The room that a mark needs around its coordinate when the range is automatic.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Room {
    /// Pixels towards lower and towards higher coordinates.
    pub pixels: (f64, f64),
    /// Whether Plotly's 5% of the axis is added, so that the mark clears the frame.
    pub padded: bool,
    /// Whether the range reaches zero, and stops there without padding.
    pub to_zero: bool,
}

/// A linear value, and the room that it needs towards one end of the axis.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Extreme {
    pub value: f64,
    pub pixels: f64,
    pub padded: bool,
}

/// Which mark reaches furthest depends on the scale, so all are kept that no other outdoes in every respect.
#[derive(Debug, Clone, Default)]
pub(crate) struct Extremes {
    pub low: Vec<Extreme>,
    pub high: Vec<Extreme>,
}

impl Extreme {
    pub(crate) fn bare(value: f64) -> Self {
        Self { value, pixels: 0.0, padded: false }
    }
}

impl Extremes {
    pub(crate) fn include(&mut self, kind: AxisKind, coordinate: f64, room: Room) {
        let value = kind.to_linear(coordinate);
        if value.is_nan() || value.abs() >= LARGEST {
            return;
        }
        let towards = |outwards: f64, pixels: f64| match room.to_zero && kind == AxisKind::Linear {
            true if value * outwards <= 0.0 => Extreme::bare(0.0),
            _ => Extreme { value, pixels: if pixels.is_finite() { pixels.max(0.0) } else { 0.0 }, padded: room.padded },
        };
        keep(&mut self.low, towards(-1.0, room.pixels.0), -1.0);
        keep(&mut self.high, towards(1.0, room.pixels.1), 1.0);
    }

    /// Takes in those of a matched axis, whose pixels count `stretch` times here.
    pub(crate) fn merge(&mut self, other: &Self, stretch: f64) {
        for (own, others, outwards) in [(&mut self.low, &other.low, -1.0), (&mut self.high, &other.high, 1.0)] {
            others.iter().for_each(|it| keep(own, Extreme { pixels: it.pixels * stretch, ..*it }, outwards));
        }
    }
}

fn keep(kept: &mut Vec<Extreme>, new: Extreme, outwards: f64) {
    let outdoes = |one: &Extreme, other: &Extreme| {
        one.value * outwards >= other.value * outwards && one.pixels >= other.pixels && one.padded >= other.padded
    };
    if kept.iter().any(|old| outdoes(old, &new)) {
        return;
    }
    kept.retain(|old| !outdoes(&new, old));
    if kept.len() < limits::RANGE_EXTREMES {
        return kept.push(new);
    }
    // Its nearest neighbour grows to stand for both, which errs on the side of room.
    let distance = |old: &Extreme| (old.value - new.value).abs();
    if let Some(old) = kept.iter_mut().min_by(|a, b| distance(a).total_cmp(&distance(b))) {
        let value = (old.value * outwards).max(new.value * outwards) * outwards;
        *old = Extreme { value, pixels: old.pixels.max(new.pixels), padded: old.padded || new.padded };
    }
}
