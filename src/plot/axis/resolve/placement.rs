//! Where an axis lies on the paper, and which margins it may widen.

use super::subplots::Roster;
use super::{AxisPair, GivenAxis};
use crate::figure::{Automargin, AxisId, Dimension, Reference, Side};
use crate::plot::context::Context;
use crate::plot::grid::{Grid, Seat};

/// Plotly takes a shorter domain for a mistake.
const SHORTEST_DOMAIN: f64 = 1.0 / 4096.0;

/// The gap in pixels between axes that shift out of each other's way.
const AUTOSHIFT_GAP: f64 = 3.0;

#[derive(Debug, Clone)]
pub(crate) struct Placement {
    /// In fractions of the paper, from its left or bottom.
    pub domain: [f64; 2],
    /// The pixels left free inside the domain's left or top end, and inside the other.
    pub pad: [f64; 2],
    /// The axis that it overlays, or else itself.
    pub base: AxisId,
    /// The axis at whose end it stands; `None` when it stands free, at `position`.
    pub anchor: Option<AxisId>,
    /// In fractions of the paper, across the axis.
    pub position: f64,
    pub side: Side,
    /// Pixels to the right, for a free vertical axis.
    pub shift: f64,
    /// Whether it also moves outwards past the axes before it.
    pub shifts_past_others: bool,
    /// The subplot among whose layers its line, ticks and labels are drawn.
    pub home: AxisPair,
    /// The margins that it may widen.
    pub widens: Vec<Side>,
}

impl Placement {
    pub(super) fn detached(id: AxisId, side: Side) -> Self {
        Self {
            domain: [0.0, 1.0],
            pad: [0.0; 2],
            base: id,
            anchor: None,
            position: 0.0,
            side,
            shift: 0.0,
            shifts_past_others: false,
            home: AxisPair::joining(id, AxisId { dimension: id.dimension.across(), number: 1 }),
            widens: Vec::new(),
        }
    }

    /// As the axis itself describes it: what it takes from the one that it overlays comes later.
    fn new(source: &GivenAxis<'_>, seat: Option<Seat>, roster: &Roster) -> Self {
        let (id, given) = (source.id, &source.styled);
        let crosses = |other: &AxisId| other.dimension != id.dimension && roster.axes.contains(other);
        let anchor = match (given.anchor, seat) {
            (Some(Reference::Free), _) => None,
            (Some(Reference::Axis(anchor)), _) if crosses(&anchor) => Some(anchor),
            (_, Some(seat)) => seat.anchor,
            _ if source.sets(|own| own.position.is_some()) => None,
            _ => roster.axes.iter().copied().find(crosses),
        };
        let sides = if id.dimension == Dimension::X { [Side::Bottom, Side::Top] } else { [Side::Left, Side::Right] };
        let side = given.side.filter(|side| sides.contains(side)).or(seat.map(|seat| seat.side)).unwrap_or(sides[0]);
        let may_shift = anchor.is_none() && id.dimension == Dimension::Y;
        let shifts_past_others = may_shift && given.autoshift == Some(true);
        let gap = if side == Side::Left { -AUTOSHIFT_GAP } else { AUTOSHIFT_GAP };
        let domain = given.domain.filter(|[from, to]| to - from >= SHORTEST_DOMAIN);
        let pad = &given.domainpad;
        let pad = if id.dimension == Dimension::X { [pad.left, pad.right] } else { [pad.top, pad.bottom] };
        Self {
            pad: pad.map(|pixels| pixels.unwrap_or(0.0)),
            domain: domain.or(seat.map(|seat| seat.domain)).unwrap_or([0.0, 1.0]),
            base: match given.overlaying {
                Some(Reference::Axis(base)) if base.dimension == id.dimension && roster.axes.contains(&base) => base,
                _ => id,
            },
            anchor,
            position: given.position.or(seat.map(|seat| seat.position)).unwrap_or(0.0),
            shift: given.shift.filter(|_| may_shift).unwrap_or(if shifts_past_others { gap } else { 0.0 }),
            shifts_past_others,
            widens: widened(given.automargin.as_ref().unwrap_or(&Automargin::All(shifts_past_others))),
            ..Self::detached(id, side)
        }
    }
}

pub(super) fn resolve(sources: &[GivenAxis<'_>], roster: &Roster, context: &Context<'_>) -> Vec<Placement> {
    let seats = Grid::new(&context.layout.grid).map(|grid| grid.seats(&roster.axes, &roster.pairs)).unwrap_or_default();
    let mut places: Vec<_> = sources.iter().map(|it| Placement::new(it, seats.get(&it.id).copied(), roster)).collect();
    let index = |id: AxisId| sources.partition_point(|source| source.id < id);
    for (axis, source) in sources.iter().enumerate() {
        // An overlay can't be overlaid in turn.
        let base = places[axis].base;
        if places[index(base)].base == base {
            (places[axis].domain, places[axis].pad) = (places[index(base)].domain, places[index(base)].pad);
        } else {
            places[axis].base = source.id;
        }
    }
    for (axis, source) in sources.iter().enumerate() {
        let base_of = |id: AxisId| places[index(id)].base;
        let wall = places[index(places[axis].base)].anchor.map(base_of);
        let crossing = || roster.pairs.iter().filter_map(|pair| pair.crossing(source.id));
        let other = crossing().find(|other| Some(*other) == wall);
        let other = other.or_else(|| crossing().find(|other| Some(base_of(*other)) == wall)).or(crossing().next());
        if let Some(other) = other {
            places[axis].home = AxisPair::joining(source.id, other);
        }
        if let Some(wall) = wall.filter(|_| places[axis].shifts_past_others && source.styled.position.is_none()) {
            places[axis].position = places[index(wall)].domain[usize::from(places[axis].side == Side::Right)];
        }
    }
    places
}

fn widened(automargin: &Automargin) -> Vec<Side> {
    let allows = |side: &Side| match (automargin, side) {
        (Automargin::All(all), _) => *all,
        (Automargin::Sides(sides), Side::Left) => sides.left || sides.width,
        (Automargin::Sides(sides), Side::Right) => sides.right || sides.width,
        (Automargin::Sides(sides), Side::Top) => sides.top || sides.height,
        (Automargin::Sides(sides), Side::Bottom) => sides.bottom || sides.height,
    };
    [Side::Left, Side::Right, Side::Top, Side::Bottom].into_iter().filter(allows).collect()
}
