//! Shrinks bubbles and their key together, on a canvas that they would swamp.

use super::Work;
use crate::figure::{SizeMode, Trace, size_key};
use crate::resolve::DEFAULT_SIZE;

/// The share of the canvas's height that the key's circles may take.
const KEY_SHARE: f64 = 0.3;
/// The largest circle shrinks to no less than this diameter, at which sizes can still be told apart.
const LEAST_DIAMETER: f64 = 12.0;

/// Sizes are taken afresh from the given figure, so a canvas that has grown gets them back.
pub(super) fn fit(work: &mut Work<'_>) {
    let mut circles = size_key::circles(&work.given.figure.layout);
    let Some((_, widest)) = circles.last().copied() else { return };
    let stack: f64 = circles.iter().map(|(_, diameter)| diameter).sum();
    let room = (work.size.width / DEFAULT_SIZE.width).min(work.size.height / DEFAULT_SIZE.height);
    let factor = room.min(KEY_SHARE * work.size.height / stack).max(LEAST_DIAMETER / widest).min(1.0);
    for traces in work.figure.data.iter_mut().zip(&work.given.figure.data) {
        if let (Trace::Scatter(bubbles), Trace::Scatter(given)) = traces
            && given.marker.sizemode == Some(SizeMode::Area)
        {
            bubbles.marker.sizeref = given.marker.sizeref.map(|sizeref| sizeref / (factor * factor));
        }
    }
    circles.iter_mut().for_each(|(_, diameter)| *diameter *= factor);
    size_key::arrange(&mut work.figure.layout, &circles);
}
