//! Keeps the ratios between anchored scales: the more magnified axes show more, or take less of the paper.

use super::range::Content;
use super::{Scale, Setting};
use crate::figure::Constrain;
use crate::plot::axis::resolve::{Link, Tie};

pub(super) fn keep(setting: &Setting<'_>, contents: &[Content<'_>], scales: &mut [Scale]) {
    let axes = setting.plot.axes.iter().as_slice();
    for links in &setting.plot.axes.ties {
        let zoom = |(axis, unit): (usize, f64)| (axis, scales[axis].length / scales[axis].span() / unit);
        let zooms: Vec<_> = relative_units(links, scales).into_iter().map(zoom).collect();
        let least = zooms.iter().map(|(_, zoom)| *zoom).fold(f64::INFINITY, f64::min);
        for (index, zoom) in zooms {
            let (rule, scale, mut excess) = (&axes[index].range, &mut scales[index], zoom / least);
            if !excess.is_finite() {
                continue;
            }
            if rule.yields == Constrain::Range {
                scale.range = stretched(scale.range, rule.pivot, excess);
                continue;
            }
            if rule.automatic {
                excess /= make_room(scale, &contents[index], excess);
            }
            *scale = scale.over(stretched(scale.domain, rule.pivot, excess.recip()), setting.paper);
        }
    }
}

/// Each axis of a group, with the length of its unit against the first one's.
fn relative_units(links: &[Link], scales: &[Scale]) -> Vec<(usize, f64)> {
    let mut units: Vec<_> = links.first().map(|link| (link.target, 1.0)).into_iter().collect();
    let mut next = 0;
    // The links form a tree, which is walked outwards.
    while let Some(&(known, unit)) = units.get(next) {
        for link in links.iter().filter(|link| link.axis == known || link.target == known) {
            let ratio = match link.tie {
                Tie::Ratio(ratio) => ratio,
                Tie::SameRange => scales[link.axis].length / scales[link.target].length,
            };
            let other = if link.target == known { (link.axis, unit * ratio) } else { (link.target, unit / ratio) };
            if units.iter().all(|(axis, _)| *axis != other.0) {
                units.push(other);
            }
        }
        next += 1;
    }
    units
}

/// `factor` times as wide, about the point at the share `pivot` of it.
fn stretched([from, to]: [f64; 2], pivot: f64, factor: f64) -> [f64; 2] {
    let center = from + (to - from) * pivot;
    [from, to].map(|end| center + (end - center) * factor)
}

/// Widens an automatic range so that marks keep their pixels once the axis is `excess` times shorter, and tells by
/// what factor.
fn make_room(scale: &mut Scale, content: &Content<'_>, excess: f64) -> f64 {
    /// Lets the range grow to the whole domain despite rounding.
    const SLACK: f64 = 1.0001;
    let (middle, span) = (scale.range[0].midpoint(scale.range[1]), scale.span());
    let per_pixel = span * excess / scale.length;
    let sides = [(0, &content.extremes.low, -1.0), (1, &content.extremes.high, 1.0)];
    let [low, high] = sides.map(|(end, extremes, outwards)| {
        let reaches = extremes.iter().map(|it| (it.value - middle) * outwards + content.pixels(it, end) * per_pixel);
        middle + outwards * reaches.filter(|reach| *reach < span / 2.0 * excess * SLACK).fold(0.0, f64::max)
    });
    if high <= low {
        return 1.0;
    }
    scale.range = if scale.is_reversed() { [high, low] } else { [low, high] };
    (high - low) / span
}
