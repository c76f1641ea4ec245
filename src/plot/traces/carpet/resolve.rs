//! A carpet's surface, and the lines and labels of its axes.

mod axis;
mod gaps;
mod grid;
mod surface;

use std::rc::Rc;

pub(crate) use axis::CarpetAxis;
pub(crate) use grid::{Parameter, Table};
pub(crate) use surface::Surface;

use crate::base::error::Result;
use crate::base::warning::WarningKind;
use crate::figure::{self, Visible};
use crate::plot::axis::resolve::{AxisPair, Room};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;

/// Plotly widens the ranges to this many times a carpet's extent, for its labels.
const LABEL_ROOM: f64 = 1.3;

#[derive(Debug)]
pub(crate) struct Carpet {
    pub surface: Rc<Surface>,
    /// `a`, then `b`.
    pub axes: [CarpetAxis; 2],
}

/// A carpet as the traces that lie on it need it.
#[derive(Clone)]
pub(crate) struct Ground<'a> {
    pub given: &'a figure::Carpet,
    pub surface: Rc<Surface>,
    /// Its place in the figure.
    index: usize,
}

pub(super) fn resolve(given: &figure::Carpet, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Carpet>> {
    let Some(ground) = Ground::new(given, slot.index, context)?.filter(|_| !slot.legend_only) else { return Ok(None) };
    let (pair, bounds) = (AxisPair::of(&given.at), ground.surface.bounds);
    let room = bounds.inflate((LABEL_ROOM - 1.0) / 2.0 * bounds.width(), (LABEL_ROOM - 1.0) / 2.0 * bounds.height());
    for (id, ends) in [(pair.x, [room.x0, room.x1]), (pair.y, [room.y0, room.y1])] {
        context.axes[id].include_all(ends, Room { padded: true, ..Room::default() });
    }
    let [a, b] = [0, 1].map(|side| CarpetAxis::new(&ground, side, context));
    Ok(Some(Carpet { axes: [a?, b?], surface: ground.surface }))
}

impl<'a> Ground<'a> {
    fn new(given: &'a figure::Carpet, index: usize, context: &mut DataContext<'_>) -> Result<Option<Self>> {
        let slot = Slot { index, color: context.colorway[0], legend_only: false };
        let surface = context.shared(slot, |context| grid::surface(given, slot, context).map(|it| it.map(Rc::new)))?;
        Ok(surface.map(|surface| Self { given, surface, index }))
    }

    /// The carpet that the trace in `slot` names. Without one that is drawn, the trace is left out.
    pub(crate) fn under(name: Option<&str>, slot: Slot, context: &mut DataContext<'a>) -> Result<Option<Self>> {
        let Some((index, given)) = context.carpets.find(name) else {
            context.warn(
                WarningKind::Data,
                slot.key("carpet"),
                "the figure has no `carpet` trace to lie on, so the trace is left out",
            );
            return Ok(None);
        };
        if name.is_some() && given.carpet.as_deref() != name {
            context.warn(WarningKind::Invalid, slot.key("carpet"), "no carpet has this name, so the first is used");
        }
        let ground = match given.common.entry.visible {
            Some(Visible::No) => None,
            _ => Self::new(given, index, context)?,
        };
        if ground.is_none() {
            context.warn(WarningKind::Data, slot.key("carpet"), "its carpet is not drawn, so the trace is left out");
        }
        Ok(ground)
    }

    /// Its `a` (0) or its `b` (1), which knows the carpet's own categories.
    pub(crate) fn parameter(&self, side: usize, context: &DataContext<'_>) -> Parameter {
        Parameter::new(self.given, side, self.index, context)
    }
}

/// One of a carpet's texts. A `side` is 0 for `a` and 1 for `b`.
#[derive(Debug, Clone, Copy)]
pub(crate) enum CarpetText {
    Title { side: usize },
    Tick { side: usize, number: usize },
}

impl CarpetText {
    /// What fit knows it by.
    pub(crate) fn number(self) -> usize {
        match self {
            Self::Title { side } => side,
            Self::Tick { side, number } => 2 * (number + 1) + side,
        }
    }

    pub(crate) fn numbered(number: usize) -> Self {
        let side = number % 2;
        (number / 2).checked_sub(1).map_or(Self::Title { side }, |number| Self::Tick { side, number })
    }
}
