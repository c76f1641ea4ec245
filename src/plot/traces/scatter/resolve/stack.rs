//! Stack groups: each trace rests on the one before, at every position that any of them has.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Member, Scatter};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::figure::{Fill, Normalization, Orientation, StackGaps};

/// Where a point of a stacked trace comes from.
#[derive(Debug, Clone, Copy)]
pub(super) struct Origin {
    /// `None` where only other traces have a point.
    pub row: Option<u32>,
    pub kind: Kind,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Given,
    Zero,
    Interpolated,
    /// Not of a stack, but off its carpet.
    Outside,
}

#[derive(Debug, Clone, Copy)]
struct Sample {
    position: f64,
    size: f64,
    origin: Origin,
}

/// The points that a figure's stacks have added where a trace has none.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Fillers {
    all: usize,
    /// Those that thinning leaves in the lines, which cost far more.
    drawn: usize,
}

impl Fillers {
    /// With `each` more on each of some traces.
    fn with(self, each: usize, traces: usize) -> Result<Self> {
        /// About as many points as are left of a line across an ordinary plot.
        const THINNED_LINE: usize = 10_000;
        let (all, drawn) = (self.all + each * traces, self.drawn + each.min(THINNED_LINE) * traces);
        if all <= limits::STACK_FILLERS && drawn <= limits::DRAWN_FILLERS {
            return Ok(Self { all, drawn });
        }
        let most = if all > limits::STACK_FILLERS { limits::STACK_FILLERS } else { limits::DRAWN_FILLERS };
        let message = format!("stacking {traces} traces would add over {most} points where they have none");
        Err(Error::limit(message).with_help("give the traces of a `stackgroup` the same positions"))
    }
}

/// Stacks the traces of one subplot, and returns each stack's direction. `added` counts the figure's made-up points.
pub(super) fn cross_trace(members: &mut [Member<'_>], added: &mut Fillers) -> Result<BTreeMap<String, Orientation>> {
    let mut stacks: BTreeMap<String, Vec<&mut Member<'_>>> = BTreeMap::new();
    for member in members {
        if let Some(name) = member.scatter.stack.clone() {
            stacks.entry(name).or_default().push(member);
        }
    }
    stacks.into_iter().map(|(name, mut members)| Ok((name, stack(&mut members, added)?))).collect()
}

/// The first trace that sets an option sets it for the whole stack.
fn stack(members: &mut Vec<&mut Member<'_>>, added: &mut Fillers) -> Result<Orientation> {
    let first = &members[0].given.at;
    let horizontal = first.x.is_some() && first.y.is_none();
    let direction = members.iter().find_map(|member| member.given.at.orientation);
    let direction = direction.unwrap_or(if horizontal { Orientation::Horizontal } else { Orientation::Vertical });
    let norm = members.iter().find_map(|member| member.given.groupnorm);
    let interpolates = members.iter().find_map(|member| member.given.stackgaps) == Some(StackGaps::Interpolate);
    for member in members.iter_mut().filter(|member| member.given.fill.is_none()) {
        if let (Some(area), Orientation::Horizontal) = (&mut member.scatter.area, direction) {
            area.reach = Fill::ToNextX;
        }
    }
    members.retain(|member| !member.slot.legend_only);

    let gap = if interpolates { Kind::Interpolated } else { Kind::Zero };
    let series: Vec<_> = members.iter().map(|member| samples(member.scatter, direction, gap)).collect();
    let given: usize = series.iter().map(Vec::len).sum();
    let mut positions = Vec::new();
    for samples in &series {
        positions = merged(&positions, samples);
        // The positions so far give the least that will be added.
        added.with(positions.len().saturating_sub(given.div_ceil(series.len())), series.len())?;
    }
    *added = added.with(positions.len() - given.div_ceil(series.len().max(1)), series.len())?;
    let positions: Arc<[f64]> = positions.into();
    let mut totals = vec![0.0; positions.len()];
    let base = direction.position_dimension();
    for (member, samples) in members.iter_mut().zip(series) {
        let samples = completed(&samples, &positions, gap);
        totals.iter_mut().zip(&samples).for_each(|(total, sample)| *total += sample.size);
        member.scatter.origins = samples.iter().map(|sample| sample.origin).collect();
        *member.scatter.along(base) = Arc::clone(&positions);
        *member.scatter.along(base.across()) = totals.as_slice().into();
    }
    let whole = match norm {
        Some(Normalization::Fraction) => 1.0,
        Some(Normalization::Percent) => 100.0,
        _ => return Ok(direction),
    };
    for member in members {
        let tops = Arc::make_mut(member.scatter.along(base.across())).iter_mut().zip(&totals);
        tops.filter(|(_, total)| **total != 0.0).for_each(|(top, total)| *top /= total / whole);
    }
    Ok(direction)
}

/// A trace's points in the order of their positions, with the sizes that it lacks made up.
fn samples(scatter: &Scatter, direction: Orientation, gap: Kind) -> Vec<Sample> {
    let (x, y) = (&*scatter.x, &*scatter.y);
    let (positions, sizes) = if direction == Orientation::Vertical { (x, y) } else { (y, x) };
    let sample = |(row, (&position, &size)): (usize, (&f64, &f64))| {
        let origin = Origin { row: u32::try_from(row).ok(), kind: if size.is_finite() { Kind::Given } else { gap } };
        // Adding zero makes one position of 0 and -0.
        position.is_finite().then_some(Sample { position: position + 0.0, size, origin })
    };
    let mut samples: Vec<_> = positions.iter().zip(sizes).enumerate().filter_map(sample).collect();
    samples.sort_by(|a, b| a.position.total_cmp(&b.position));
    if samples.iter().any(|sample| sample.origin.kind != Kind::Given) {
        let given: Vec<_> = samples.iter().copied().filter(|sample| sample.origin.kind == Kind::Given).collect();
        for sample in samples.iter_mut().filter(|sample| sample.origin.kind != Kind::Given) {
            sample.size = made_up(&given, sample.position, gap);
        }
    }
    samples
}

/// The size at a position that has none. Beyond the ends, interpolation holds the nearest size.
fn made_up(samples: &[Sample], position: f64, gap: Kind) -> f64 {
    let next = samples.partition_point(|sample| sample.position <= position);
    match (samples[..next].last(), samples.get(next)) {
        _ if gap == Kind::Zero => 0.0,
        (Some(a), Some(b)) => a.size + (b.size - a.size) * (position - a.position) / (b.position - a.position),
        (Some(end), None) | (None, Some(end)) => end.size,
        (None, None) => 0.0,
    }
}

/// Two rising lists as one, with each position as often as the list that has more of it.
fn merged(positions: &[f64], samples: &[Sample]) -> Vec<f64> {
    let mut all = Vec::with_capacity(positions.len().max(samples.len()));
    let mut known = positions.iter().copied().peekable();
    for sample in samples {
        all.extend(std::iter::from_fn(|| known.next_if(|position| *position < sample.position)));
        known.next_if_eq(&sample.position);
        all.push(sample.position);
    }
    all.extend(known);
    all
}

/// A sample for each of the stack's positions. Where another trace steps at a position, this one repeats itself.
fn completed(samples: &[Sample], positions: &[f64], gap: Kind) -> Vec<Sample> {
    let mut all: Vec<Sample> = Vec::with_capacity(positions.len());
    let mut own = samples.iter().peekable();
    for &position in positions {
        let is_here = |sample: &&Sample| sample.position == position;
        let known = own.next_if(is_here).or(all.last().filter(is_here)).copied();
        let origin = Origin { row: None, kind: gap };
        all.push(known.unwrap_or_else(|| Sample { position, size: made_up(samples, position, gap), origin }));
    }
    all
}
