//! Which axes and subplots a figure has, and the order in which they are drawn.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::kind::position_dimension;
use super::{Axis, AxisPair};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::figure::{AxisId, Dimension, Fill, Layout, PerPoint, Reference, Trace, Visible};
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
    /// Back to front.
    pub layers: Vec<TraceLayer>,
    /// The axes from whose zero bars or areas rise.
    pub baselines: Vec<AxisId>,
}

/// The traces of one kind and one z-order in a subplot.
#[derive(Debug)]
pub(crate) struct TraceLayer {
    pub pair: AxisPair,
    /// Their places in the figure's `data`.
    pub traces: Vec<usize>,
}

impl Roster {
    pub(super) fn new(traces: &[Cow<'_, Trace>], context: &Context<'_>) -> Result<Self> {
        let pairs: BTreeSet<_> = traces.iter().filter_map(|trace| trace.cartesian()).map(AxisPair::of).collect();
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
        let mut drawn = Vec::new();
        let mut baselines = Vec::new();
        for (index, trace) in traces.iter().enumerate() {
            let Some(at) = trace.cartesian() else { continue };
            let Some(member) = pairs.iter().position(|pair| *pair == AxisPair::of(at)) else { continue };
            if !matches!(trace.common().entry.visible, Some(Visible::No | Visible::LegendOnly)) {
                drawn.push(((at.zorder.unwrap_or(0), member, depth(trace)), index));
                baselines.extend(rises_along(trace).map(|dimension| at.axis(dimension)));
            }
        }
        drawn.sort_unstable();
        baselines.dedup();
        let layer = |traces: &[((i32, usize, u8), usize)]| {
            let (_, member, _) = traces[0].0;
            TraceLayer { pair: pairs[member], traces: traces.iter().map(|(_, index)| *index).collect() }
        };
        Self { layers: drawn.chunk_by(|a, b| a.0 == b.0).map(layer).collect(), pairs, baselines }
    }
}

/// Within a subplot, Plotly draws kind after kind.
fn depth(trace: &Trace) -> u8 {
    match trace {
        Trace::Heatmap(_) => 0,
        Trace::Bar(_) => 1,
        Trace::Histogram(_) => 2,
        Trace::Violin(_) => 3,
        Trace::Box(_) => 4,
        _ => 5,
    }
}

fn rises_along(trace: &Trace) -> Option<Dimension> {
    match trace {
        Trace::Bar(_) | Trace::Histogram(_) => position_dimension(trace).map(Dimension::across),
        Trace::Scatter(scatter) => match scatter.fill {
            Some(Fill::ToZeroX | Fill::ToNextX) => Some(Dimension::X),
            Some(Fill::ToZeroY | Fill::ToNextY) => Some(Dimension::Y),
            None if scatter.stackgroup.is_some() => {
                Some(scatter.at.orientation.map_or(Dimension::Y, |it| it.position_dimension().across()))
            }
            _ => None,
        },
        _ => None,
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
