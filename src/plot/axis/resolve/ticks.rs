//! How an axis's ticks are to be chosen.

use super::axis_style::AxisStyle;
use super::step::Step;
use super::values::moment;
use super::{AxisKind, GivenAxis};
use crate::base::warning::WarningKind;
use crate::figure::{Data, Datum, PerPoint, TickLabelMode, TickMarks, TickMode};
use crate::locale::format::date;
use crate::plot::context::Context;

#[derive(Debug)]
pub(crate) struct Ticks {
    pub major: TickRule,
    /// `None` when minor ticks have no marks, grid or labels.
    pub minor: Option<TickRule>,
    /// One tick in this many has a label.
    pub label_step: u32,
    /// A multiple of the usual count of automatic ticks.
    pub density: f64,
    /// Whether date labels stand in the middle of their periods.
    pub labels_periods: bool,
    /// If any: the labels go to the minor ticks this many places from each major one.
    pub label_offsets: Vec<i32>,
    /// Whether a label that has moved stands for the time to the next minor tick.
    pub labels_minor_periods: bool,
    /// Whether listed ticks take the prefix and the suffix.
    pub affixes_listed: bool,
    /// Whether dates over the axis keep an empty line where they have no heading.
    pub aligns_first_lines: bool,
}

#[derive(Debug)]
pub(crate) enum TickRule {
    /// Round steps; no more than `most`, where that is given.
    Automatic {
        most: Option<u32>,
    },
    /// `origin` is linear, but a coordinate for [`Step::EvenCoordinates`].
    Even {
        step: Step,
        origin: Option<f64>,
    },
    Listed {
        values: Data,
        texts: Option<Data>,
    },
    /// At the ticks of the axis that this one overlays, with the digits that `most` automatic ones would have.
    Synced {
        most: Option<u32>,
    },
}

/// The finest step that automatic ticks may take.
#[derive(Debug, Clone, Copy)]
pub(crate) enum LeastStep {
    Unknown,
    Grid { gap: f64, origin: f64 },
    Any,
}

impl Ticks {
    pub(super) fn new(source: &GivenAxis<'_>, style: &AxisStyle, overlays: bool, context: &Context<'_>) -> Self {
        let given = &source.styled;
        let usual =
            if overlays && !source.kind.has_categories() { context.rules.overlay_ticks } else { TickMode::Auto };
        let major = match TickRule::new(&given.marks, given.labels.ticktext.as_ref(), usual, source, context) {
            TickRule::Synced { most } if !overlays => TickRule::Automatic { most },
            rule => rule,
        };
        let is_stepped = matches!(source.kind, AxisKind::Linear | AxisKind::Date | AxisKind::Category);
        let label_offsets = match given.ticklabelindex.as_ref().filter(|_| !source.kind.has_categories() && is_stepped)
        {
            None => Vec::new(),
            Some(PerPoint::One(0)) => Vec::new(),
            Some(PerPoint::One(offset)) => vec![*offset],
            Some(PerPoint::Each(offsets)) => offsets.iter().flatten().copied().collect(),
        };
        let has_minor = style.minor_marks.is_some() || style.minor_grid.is_some() || !label_offsets.is_empty();
        Self {
            major,
            density: 1.0,
            aligns_first_lines: true,
            minor: has_minor.then(|| TickRule::new(&given.minor.marks, None, TickMode::Auto, source, context)),
            label_step: given.labels.ticklabelstep.filter(|_| source.kind != AxisKind::MultiCategory).unwrap_or(1),
            labels_periods: source.kind == AxisKind::Date && given.ticklabelmode == Some(TickLabelMode::Period),
            label_offsets,
            labels_minor_periods: context.rules.labels_minor_periods,
            affixes_listed: context.rules.affixes_listed_ticks,
        }
    }
}

impl TickRule {
    fn new(
        given: &TickMarks,
        texts: Option<&Data>,
        usual: TickMode,
        source: &GivenAxis<'_>,
        context: &Context<'_>,
    ) -> Self {
        let step = given.dtick.as_ref().filter(|step| !matches!(step, Datum::Null | Datum::Number(0.0)));
        let implied = match (&given.tickvals, step) {
            (Some(_), _) => TickMode::Array,
            (None, Some(_)) => TickMode::Linear,
            (None, None) => usual,
        };
        let most = given.nticks.filter(|most| *most > 0);
        match (given.tickmode.unwrap_or(implied), &given.tickvals) {
            (TickMode::Sync, _) => Self::Synced { most },
            (TickMode::Array, Some(values)) if source.kind != AxisKind::MultiCategory => {
                Self::Listed { values: values.clone(), texts: texts.cloned() }
            }
            (TickMode::Linear, _) => {
                let is_date = source.kind == AxisKind::Date;
                let parsed = step.and_then(|step| Step::parse(step, source.kind));
                if step.is_some() && parsed.is_none() {
                    let message = "this is no step for an axis of this type, so the default is used";
                    context.warn(WarningKind::Invalid, source.key("dtick"), message);
                }
                let origin = given.tick0.as_ref().and_then(|origin| match origin {
                    Datum::Text(_) if is_date => moment(origin, source.calendar(context)),
                    _ => origin.as_number(),
                });
                Self::Even { step: parsed.unwrap_or(Step::Even(if is_date { date::DAY } else { 1.0 })), origin }
            }
            (TickMode::Auto | TickMode::Array, _) => Self::Automatic { most },
        }
    }
}

impl LeastStep {
    /// Two grids of positions agree when one is a part of the other.
    pub(super) fn and(self, gap_and_first: Option<(f64, f64)>) -> Self {
        let divides = |whole: f64, part: f64| (whole / part - (whole / part).round()).abs() < 1e-6;
        match (self, gap_and_first) {
            (Self::Any, _) | (_, None) => Self::Any,
            (Self::Unknown, Some((gap, origin))) => Self::Grid { gap, origin },
            (Self::Grid { gap, origin }, Some((other, first))) => {
                let (fine, coarse) = (gap.min(other), gap.max(other));
                match divides(coarse, fine) && divides(first - origin, fine) {
                    true => Self::Grid { gap: fine, origin: if other <= gap { first } else { origin } },
                    false => Self::Any,
                }
            }
        }
    }
}
