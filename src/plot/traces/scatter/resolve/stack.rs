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
    pub row: Option<usize>,
    pub kind: Kind,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Given,
    Zero,
    Interpolated,
}

#[derive(Debug, Clone, Copy)]
struct Sample {
    position: f64,
    size: f64,
    origin: Origin,
}

/// Stacks the traces of one subplot, and returns each stack's direction.
pub(super) fn settle(members: &mut [Member<'_>]) -> Result<BTreeMap<String, Orientation>> {
    let mut stacks: BTreeMap<String, Vec<&mut Member<'_>>> = BTreeMap::new();
    for member in members {
        if let Some(name) = member.scatter.stack.clone() {
            stacks.entry(name).or_default().push(member);
        }
    }
    stacks.into_iter().map(|(name, mut members)| Ok((name, stack(&mut members)?))).collect()
}

/// The first trace that sets an option sets it for the whole stack.
fn stack(members: &mut Vec<&mut Member<'_>>) -> Result<Orientation> {
    let first = &members[0].given.at;
    let lying = first.x.is_some() && first.y.is_none();
    let direction = members.iter().find_map(|member| member.given.at.orientation);
    let direction = direction.unwrap_or(if lying { Orientation::Horizontal } else { Orientation::Vertical });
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
    let positions = series.iter().fold(Vec::new(), |positions, samples| merged(&positions, samples));
    let added = positions.len() * series.len() - series.iter().map(Vec::len).sum::<usize>();
    if added > limits::STACK_FILLERS {
        let message = format!("stacking {} traces would add {added} points where they have none", series.len());
        return Err(Error::limit(message).with_help("give the traces of a `stackgroup` the same positions"));
    }
    let mut totals = vec![0.0; positions.len()];
    let base = direction.position_dimension();
    for (member, samples) in members.iter_mut().zip(series) {
        let samples = completed(&samples, &positions, gap);
        totals.iter_mut().zip(&samples).for_each(|(total, sample)| *total += sample.size);
        member.scatter.origins = samples.iter().map(|sample| sample.origin).collect();
        *member.scatter.along(base) = positions.as_slice().into();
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
        let origin = Origin { row: Some(row), kind: if size.is_finite() { Kind::Given } else { gap } };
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
