//! Values at the tips of upright bars. Plotly shrinks each to its bar's width; here they keep one size, or turn.

use std::collections::BTreeSet;

use super::clash::Footprint;
use super::{SMALLEST_TEXT, Trial, Work};
use crate::figure::{AxisId, Bar, ConstrainText, LabelPosition, OrAuto, Orientation, PerPoint, Trace};
use crate::plot::axis::layout::Scale;
use crate::plot::axis::resolve::AxisKind;
use crate::plot::survey::Part;

/// Level values smaller than this read worse than upright ones of their usual size.
const SMALLEST_LEVEL: f64 = 9.0;
/// The clear space between a value and its bar, and beyond it.
const PAD: f64 = 5.0;
/// Sizes that differ by less are the same.
const SLACK: f64 = 0.01;

/// A value as Plotly has set it.
struct Value {
    footprint: Footprint,
    /// The font size that was asked for.
    size: f64,
    axis: AxisId,
}

/// Returns whether the figure has changed.
pub(super) fn even_out(work: &mut Work<'_>, trial: &Trial) -> bool {
    let values = values(work, trial);
    let shrunk = || values.iter().filter(|value| value.footprint.size < value.size - SLACK);
    let Some(level) = shrunk().map(|value| value.footprint.size).reduce(f64::min) else { return false };
    // A value that has shrunk is just as wide as its bar.
    let upright = shrunk().map(|value| value.footprint.bounds.width().min(value.size)).fold(f64::MAX, f64::min);
    let turns = level < SMALLEST_LEVEL;
    let size = if turns { (upright + SLACK).floor() } else { (level * 2.0).floor() / 2.0 };
    if size < SMALLEST_TEXT {
        return false;
    }
    for trace in &mut work.figure.data {
        if let Trace::Bar(bar) = trace
            && has_values_on_top(bar)
        {
            bar.style.labels.outsidetextfont.size = Some(size.into());
            if turns {
                (bar.style.textangle, bar.style.constraintext) =
                    (Some(OrAuto::Given(-90.0)), Some(ConstrainText::None));
                bar.style.cliponaxis = Some(false);
            }
        }
    }
    if turns {
        make_room(&values, size, work, trial);
    }
    true
}

fn has_values_on_top(bar: &Bar) -> bool {
    let is_level = matches!(bar.style.textangle, None | Some(OrAuto::Auto | OrAuto::Given(0.0)));
    let is_outside = bar.style.textposition == Some(PerPoint::One(LabelPosition::Outside));
    is_level && is_outside && bar.at.y.is_some() && bar.at.orientation != Some(Orientation::Horizontal)
}

fn values(work: &Work<'_>, trial: &Trial) -> Vec<Value> {
    let mut values = Vec::new();
    for (part, label) in &trial.survey.labels {
        if let Part::Mark { trace, .. } = *part
            && let Trace::Bar(bar) = &work.figure.data[trace]
            && let Some(footprint) = Footprint::of(label).filter(|_| has_values_on_top(bar))
        {
            let size = footprint.size / label.transform.determinant().abs().sqrt();
            values.push(Value { footprint, size, axis: bar.at.yaxis.unwrap_or(AxisId::y(1)) });
        }
    }
    values
}

/// Lowers the top of each plot by as much as any turned value would reach above it, and extends a range below zero for
/// those that hang there.
fn make_room(values: &[Value], size: f64, work: &mut Work<'_>, trial: &Trial) {
    let (mut above, mut below, paper) = (0.0f64, 0.0f64, trial.paper());
    for Value { footprint, axis, .. } in values {
        let Some(scale) = trial.ruler(*axis).map(|ruler| &ruler.scale) else { continue };
        let length = footprint.bounds.width() * size / footprint.size + PAD;
        if footprint.bounds.y0 > scale.pixel(0.0) {
            below = below.max(footprint.bounds.y0 + length - scale.offset - scale.length);
        } else {
            above = above.max(scale.offset - footprint.bounds.y1 + length);
        }
    }
    for id in values.iter().map(|value| value.axis).collect::<BTreeSet<_>>() {
        let has_room = |scale: &&Scale| above + below < scale.length / 2.0;
        let Some(scale) = trial.ruler(id).map(|ruler| &ruler.scale).filter(has_room) else { continue };
        let (axis, [low, high]) = (work.figure.layout.axis_mut(id), scale.range);
        let ends = [scale.offset + scale.length, scale.offset + above];
        axis.domain = Some(ends.map(|y| ((paper.y1 - y) / paper.height()).clamp(0.0, 1.0)));
        if below > 0.0 && scale.kind == AxisKind::Linear {
            let low = low - (high - low) * below / (scale.length - above - below);
            (axis.range, axis.autorange) = (Some([low.into(), high.into()]), None);
        }
    }
}
