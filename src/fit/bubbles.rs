//! Shrinks bubbles and their key together, on a canvas that they would swamp.

use super::{Trial, Work};
use crate::figure::{SizeMode, Trace, size_key};
use crate::plot::DEFAULT_SIZE;

/// The share of the canvas's height that the key's circles may take, alone and under a colour bar.
const KEY_SHARE: f64 = 0.26;
const SHARED_KEY_SHARE: f64 = 0.15;
/// The largest circle shrinks to no less than this diameter, at which sizes can still be told apart.
const LEAST_DIAMETER: f64 = 12.0;

/// Sizes are taken afresh from the given figure, so a canvas that has grown gets them back.
pub(super) fn fit(work: &mut Work<'_>) {
    let mut circles = size_key::circles(&work.given.figure.layout);
    let Some((_, widest)) = circles.last().copied() else { return };
    let stack: f64 = circles.iter().map(|(_, diameter)| diameter).sum();
    let room = (work.size.width / DEFAULT_SIZE.width).min(work.size.height / DEFAULT_SIZE.height);
    let share = if work.given_plot.colorbars.is_empty() { KEY_SHARE } else { SHARED_KEY_SHARE };
    let factor = room.min(share * work.size.height / stack).max(LEAST_DIAMETER / widest).min(1.0);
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

/// Leaves out a key that is taller than the plot, which would push the plot down and so make it shorter still.
pub(super) fn evict_key(work: &mut Work<'_>, trial: &Trial) {
    let layout = &mut work.figure.layout;
    if size_key::is_hidden(layout) || (!work.grows[1] && size_key::height(layout) > trial.paper().height() + work.edge)
    {
        size_key::hide(layout);
        work.lose("the key to the sizes of points is left out, for want of room; enlarge the chart");
    }
}
