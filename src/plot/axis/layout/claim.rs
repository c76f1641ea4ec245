//! The room that axes with automatic margins claim for their labels and titles.

use super::{AxisLayout, domain_end, edge, opposite, outwards};
use crate::base::geometry::{Insets, Point};
use crate::figure::{Dimension, Mirror, Side};
use crate::plot::Plot;
use crate::plot::axis::resolve::{Axis, AxisKind};
use crate::plot::margin::{Claim, Claims};

pub(crate) fn claim(plot: &Plot, axis_layouts: &[AxisLayout], claims: &mut Claims) {
    let scale = |id| plot.axes.position(id).map(|index| &axis_layouts[index].scale);
    let widening =
        plot.axes.iter().zip(axis_layouts).filter(|(axis, _)| axis.style.visible && !axis.place.widens.is_empty());
    for (axis, axis_layout) in widening {
        let side = axis.place.side;
        let wall = axis.place.anchor.and_then(scale);
        let position = wall.map_or(axis.place.position, |wall| wall.domain[domain_end(side)]);
        claims.anchored.push(own_claim(axis, axis_layout, position));

        let far = opposite(side);
        let (position, marks) = match (axis.style.mirror, wall) {
            (Mirror::Off, _) | (_, None) => continue,
            (Mirror::Line, Some(wall)) => (wall.domain[domain_end(far)], 0.0),
            (Mirror::Ticks, Some(wall)) => (wall.domain[domain_end(far)], axis.style.mark_length(false)),
            (Mirror::All | Mirror::AllTicks, _) => {
                let pairs = plot.axes.panels.iter().flat_map(|panel| &panel.pairs);
                let ends = pairs.filter_map(|pair| Some(scale(pair.crossing(axis.id)?)?.domain[domain_end(far)]));
                (
                    ends.fold(position, if domain_end(far) == 0 { f64::min } else { f64::max }),
                    axis.style.mark_length(false),
                )
            }
        };
        let mut claim = Claim::at(anchor(axis, 0.0, position), Insets::ZERO);
        reach(&mut claim, axis, far, axis.style.line_width() + marks);
        claims.anchored.push(claim);
    }
}

/// `position` is where the axis stands, in fractions of the paper.
fn own_claim(axis: &Axis, axis_layout: &AxisLayout, position: f64) -> Claim {
    let (side, scale) = (axis.place.side, &axis_layout.scale);
    let standoff = axis.style.title.as_ref().and_then(|title| title.standoff).unwrap_or(0.0);
    let title = axis_layout.title.as_ref().map_or(axis.style.blank_title_depth, |title| title.depth + standoff);
    let mut claim = Claim::at(anchor(axis, 0.0, position), Insets::ZERO);
    let has_levels_below = axis.kind == AxisKind::MultiCategory && side == Side::Bottom;
    let depth = if has_levels_below { axis_layout.depth_from_line(axis) } else { axis_layout.depth };
    reach(&mut claim, axis, side, depth + outwards(side) * axis_layout.stand.shift + title);

    // Labels that stick out past its ends are claimed from the ends of the paper.
    let ends = if scale.dimension == Dimension::X { [Side::Left, Side::Right] } else { [Side::Top, Side::Bottom] };
    for (end, pixel) in ends.into_iter().zip([scale.offset, scale.end()]) {
        let overhang = axis_layout.label_bounds().map_or(0.0, |bounds| outwards(end) * (edge(bounds, end) - pixel));
        if overhang > 0.0 {
            reach(&mut claim, axis, end, overhang);
            if domain_end(end) == 1 {
                claim.high = anchor(axis, 1.0, position);
            }
        }
    }
    claim
}

fn anchor(axis: &Axis, along: f64, across: f64) -> Point {
    if axis.id.dimension == Dimension::X { Point::new(along, across) } else { Point::new(across, along) }
}

fn reach(claim: &mut Claim, axis: &Axis, side: Side, pixels: f64) {
    let Insets { x0, y0, x1, y1 } = &mut claim.reach;
    if axis.place.widens.contains(&side) {
        *match side {
            Side::Left => x0,
            Side::Top => y0,
            Side::Right => x1,
            Side::Bottom => y1,
        } = pixels;
    }
}
