//! Which axes and subplots a figure has, and the order in which they are drawn.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::{Axis, AxisPair};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::figure::{AxisId, AxisValues, Dimension, Layout, On, PerPoint, Reference, Trace, Visible};
use crate::plot::context::Context;

pub(super) struct Roster {
    pub axes: BTreeSet<AxisId>,
    pub pairs: BTreeSet<AxisPair>,
}

/// A subplot with those that overlay it: they share a background, and their layers are interleaved.
#[derive(Debug)]
pub(crate) struct Panel {
    /// The one that the others overlay comes first.
    pub pairs: Vec<AxisPair>,
    /// The axes from whose zero bars or areas rise.
    pub baselines: Vec<AxisId>,
}

impl Roster {
    pub(super) fn new(traces: &[Cow<'_, Trace>], context: &Context<'_>) -> Result<Self> {
        let pairs: BTreeSet<_> = traces.iter().flat_map(|it| it.axis_pairs()).map(|[x, y]| AxisPair { x, y }).collect();
        let mut roster = Self { axes: pairs.iter().flat_map(|pair| [pair.x, pair.y]).collect(), pairs };
        for named in overlay_axes(context.layout) {
            let new = named.iter().flatten().filter(|axis| roster.axes.insert(**axis)).count();
            if let ([Some(x), Some(y)], 1..) = (named, new) {
                roster.pairs.insert(AxisPair { x, y });
            }
        }
        if roster.axes.is_empty() && traces.is_empty() {
            let first = |numbers: Option<u32>| numbers.unwrap_or(1);
            let x = AxisId::x(first(context.layout.xaxis.iter().map(|(number, _)| number).next()));
            let y = AxisId::y(first(context.layout.yaxis.iter().map(|(number, _)| number).next()));
            roster.axes.extend([x, y]);
            roster.pairs.insert(AxisPair { x, y });
        }
        if roster.axes.len().max(roster.pairs.len()) > limits::AXES {
            return Err(Error::limit(format!("the figure has more than {} axes or subplots", limits::AXES))
                .with_help("split it into several figures"));
        }
        for axis in roster.axes.clone() {
            if roster.pairs.iter().all(|pair| pair.crossing(axis).is_none()) {
                let dimension = axis.dimension.across();
                let other = match context.axis(axis).anchor {
                    Some(Reference::Axis(anchor)) if anchor.dimension == dimension => anchor,
                    _ => AxisId { dimension, number: 1 },
                };
                roster.axes.insert(other);
                roster.pairs.insert(AxisPair::joining(axis, other));
            }
        }
        Ok(roster)
    }

    pub(super) fn panels(&self, traces: &[Cow<'_, Trace>], axes: &[Axis]) -> Vec<Panel> {
        let base = |id| axes.binary_search_by_key(&id, |axis| axis.id).map_or(id, |index| axes[index].place.base);
        let host = |pair: AxisPair| {
            Some(AxisPair { x: base(pair.x), y: base(pair.y) }).filter(|host| self.pairs.contains(host)).unwrap_or(pair)
        };
        let hosts: Vec<_> = self.pairs.iter().map(|pair| (*pair, host(*pair))).collect();
        let panel = |&(main, _): &(AxisPair, AxisPair)| {
            let guests = hosts.iter().filter(|(pair, host)| *host == main && *pair != main).map(|(pair, _)| *pair);
            Panel::new(std::iter::once(main).chain(guests).collect(), traces)
        };
        hosts.iter().filter(|(pair, host)| pair == host).map(panel).collect()
    }
}

impl Panel {
    fn new(pairs: Vec<AxisPair>, traces: &[Cow<'_, Trace>]) -> Self {
        let mut baselines = Vec::new();
        for trace in traces.iter().filter(|it| matches!(it.common().entry.visible, None | Some(Visible::Yes))) {
            let On::Cartesian(at, values) = trace.model().subplot() else { continue };
            let rises_along = match values {
                _ if !pairs.contains(&AxisPair::of(at)) => None,
                AxisValues::Bars | AxisValues::Stages | AxisValues::Binned(_) => {
                    trace.position_dimension().map(Dimension::across)
                }
                AxisValues::Points { baseline } => baseline,
                AxisValues::Pixels | AxisValues::Carpet { .. } | AxisValues::OnCarpet => None,
                AxisValues::BinnedCells { .. } => None,
                AxisValues::Samples { .. } | AxisValues::Prices | AxisValues::Cells { .. } => None,
            };
            baselines.extend(rises_along.map(|dimension| at.axis(dimension)));
        }
        baselines.dedup();
        Self { pairs, baselines }
    }
}

/// The horizontal and the vertical axis that each annotation, shape and image names.
fn overlay_axes(layout: &Layout) -> Vec<[Option<AxisId>; 2]> {
    let axis = |reference: Option<&Reference>, dimension| match reference {
        Some(Reference::Axis(id) | Reference::Domain(id)) if id.dimension == dimension => Some(*id),
        _ => None,
    };
    let both = |x: Option<&Reference>, y: Option<&Reference>| [axis(x, Dimension::X), axis(y, Dimension::Y)];
    let mut named: Vec<_> = layout.annotations.iter().map(|it| both(it.xref.as_ref(), it.yref.as_ref())).collect();
    for shape in &layout.shapes {
        let count = |it: &Option<PerPoint<Reference>>| if let Some(PerPoint::Each(all)) = it { all.len() } else { 1 };
        let (x, y) = (shape.xref.as_ref(), shape.yref.as_ref());
        let corners = 0..count(&shape.xref).max(count(&shape.yref));
        named.extend(corners.map(|index| both(x.and_then(|x| x.get(index)), y.and_then(|y| y.get(index)))));
    }
    named.extend(layout.images.iter().map(|it| both(it.xref.as_ref(), it.yref.as_ref())));
    named
}
