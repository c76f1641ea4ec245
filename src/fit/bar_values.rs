//! Values at the tips of vertical bars. Plotly shrinks each to its bar's width; here they keep one size, or turn.

use std::collections::BTreeSet;

use super::collision::Footprint;
use super::{SMALLEST_TEXT, Trial, Work};
use crate::figure::{
    AxisId, BarStyle, ConstrainText, Dimension, LabelPosition, MarkLabels, OrAuto, Orientation, PerPoint, Trace,
};
use crate::plot::axis::layout::Scale;
use crate::plot::axis::resolve::AxisKind;
use crate::plot::label_index::Part;

/// Horizontal values smaller than this read worse than vertical ones of their usual size.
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
    let Some(horizontal) = shrunk().map(|value| value.footprint.size).reduce(f64::min) else { return false };
    // A value that has shrunk is just as wide as its bar.
    let vertical = shrunk().map(|value| value.footprint.bounds.width().min(value.size)).fold(f64::MAX, f64::min);
    let turns = horizontal < SMALLEST_LEVEL;
    let size = if turns { (vertical + SLACK).floor() } else { (horizontal * 2.0).floor() / 2.0 };
    if size < SMALLEST_TEXT {
        return false;
    }
    for style in work.figure.data.iter_mut().filter_map(values_on_top) {
        style.labels.outsidetextfont.size = Some(size.into());
        if turns {
            (style.textangle, style.constraintext) = (Some(OrAuto::Given(-90.0)), Some(ConstrainText::None));
            style.cliponaxis = Some(false);
        }
    }
    if turns {
        make_room(&values, size, work, trial);
    }
    true
}

/// The style of vertical bars whose values stand above them, unturned.
fn values_on_top(trace: &mut Trace) -> Option<&mut BarStyle> {
    let is_vertical = trace.cartesian()?.y.is_some() && trace.model().orientation() == Some(Orientation::Vertical);
    let MarkLabels::Bars(style) = trace.model_mut().labels() else { return None };
    let is_unturned = matches!(style.textangle, None | Some(OrAuto::Auto | OrAuto::Given(0.0)));
    (is_vertical && is_unturned && style.textposition == Some(PerPoint::One(LabelPosition::Outside))).then_some(style)
}

fn values(work: &mut Work<'_>, trial: &Trial) -> Vec<Value> {
    let mut values = Vec::new();
    for (part, label) in &trial.laid_out.labels {
        if let Part::Mark { trace, .. } = *part
            && values_on_top(&mut work.figure.data[trace]).is_some()
            && let Some((footprint, at)) = Footprint::of(label).zip(work.figure.data[trace].cartesian())
        {
            let size = footprint.size / label.transform.determinant().abs().sqrt();
            values.push(Value { footprint, size, axis: at.axis(Dimension::Y) });
        }
    }
    values
}

/// Lowers the top of each plot by as much as any turned value would reach above it, and extends a range below zero for
/// those that hang there.
fn make_room(values: &[Value], size: f64, work: &mut Work<'_>, trial: &Trial) {
    let (mut above, mut below, paper) = (0.0f64, 0.0f64, trial.paper());
    for Value { footprint, axis, .. } in values {
        let Some(scale) = trial.axis_layout(*axis).map(|axis_layout| &axis_layout.scale) else { continue };
        let length = footprint.bounds.width() * size / footprint.size + PAD;
        if footprint.bounds.y0 > scale.pixel(0.0) {
            below = below.max(footprint.bounds.y0 + length - scale.offset - scale.length);
        } else {
            above = above.max(scale.offset - footprint.bounds.y1 + length);
        }
    }
    for id in values.iter().map(|value| value.axis).collect::<BTreeSet<_>>() {
        let has_room = |scale: &&Scale| above + below < scale.length / 2.0;
        let Some(scale) = trial.axis_layout(id).map(|axis_layout| &axis_layout.scale).filter(has_room) else {
            continue;
        };
        let (axis, [low, high]) = (work.figure.layout.axis_mut(id), scale.range);
        let ends = [scale.offset + scale.length, scale.offset + above];
        axis.domain = Some(ends.map(|y| ((paper.y1 - y) / paper.height()).clamp(0.0, 1.0)));
        if below > 0.0 && scale.kind == AxisKind::Linear {
            let low = low - (high - low) * below / (scale.length - above - below);
            (axis.range, axis.autorange) = (Some([low.into(), high.into()]), None);
        }
    }
}
