//! One axis on the canvas, with its ticks, labels and title in place.

use indexmap::IndexMap;

use super::labels::{Row, TickLabel, is_on};
use super::tick_format::Words;
use super::ticks::{Tick, TickSet};
use super::title::{self, PlacedTitle};
use super::{Scale, Setting, edge, opposite, outwards};
use crate::base::geometry::{Rect, Size};
use crate::figure::{AxisId, Dimension, Mirror, Side};
use crate::graphics::text::{LINE_SPACING, Typesetter};
use crate::plot::axis::resolve::step::Step;
use crate::plot::axis::resolve::{Axis, AxisKind};

/// The pixels between the labels of categories and those of their groups, on a horizontal and on a vertical axis.
const GROUP_GAP: (f64, f64) = (2.0, 10.0);

/// The angles of an axis's labels and of its groups' labels.
pub(crate) type Turns = [f64; 2];

#[derive(Debug)]
pub(crate) struct AxisLayout {
    pub id: AxisId,
    pub scale: Scale,
    /// The major ones from the left or bottom end, then the minor ones.
    pub ticks: Vec<Tick>,
    /// For the ticks that have text, in their order.
    pub labels: Vec<TickLabel>,
    /// Of the labels, in degrees clockwise.
    pub angle: f64,
    /// The second row of an axis of two levels.
    pub group_labels: Vec<TickLabel>,
    pub title: Option<PlacedTitle>,
    /// How far its ticks and labels reach from the plot.
    pub depth: f64,
    pub(super) stand: Stand,
    /// Between major ticks, in linear values.
    pub(super) step: f64,
    group_angle: f64,
    /// Stretches of the canvas along it that lie under the labels of another axis.
    covered: Vec<[f64; 2]>,
}

/// Canvas positions across an axis.
#[derive(Debug, Clone, Copy)]
pub(super) struct Stand {
    /// The edge of the plot that it stands at.
    pub edge: f64,
    /// The middle of its line.
    pub line: f64,
    /// That of its copy on the far side.
    pub mirror: Option<f64>,
    /// How far it was moved to the right.
    pub shift: f64,
}

impl Stand {
    /// `wall` is the axis at whose end it stands.
    pub(super) fn new(axis: &Axis, wall: Option<&Scale>, shift: f64, setting: &Setting<'_>) -> Self {
        let (side, paper) = (axis.place.side, setting.paper);
        let Some(wall) = wall else {
            let edge = match axis.id.dimension {
                Dimension::X => paper.y1 - axis.place.position * paper.height(),
                Dimension::Y => paper.x0 + axis.place.position * paper.width() + shift,
            };
            // A line of odd width is sharp when its middle is on half a pixel.
            return Self { edge, line: edge + axis.style.half_line() % 1.0, mirror: None, shift };
        };
        let line = |side| line_position(axis, wall, side, setting.plot.margin.pad);
        let mirror = (axis.style.mirror != Mirror::Off).then(|| line(opposite(side)));
        Self { edge: wall_end(wall, side), line: line(side), mirror, shift }
    }
}

fn wall_end(wall: &Scale, side: Side) -> f64 {
    if outwards(side) < 0.0 { wall.offset } else { wall.end() }
}

/// The middle of an axis's line, when it is drawn `pad` outside one end of `wall`.
pub(super) fn line_position(axis: &Axis, wall: &Scale, side: Side, pad: f64) -> f64 {
    wall_end(wall, side) + outwards(side) * (pad + axis.style.half_line())
}

impl AxisLayout {
    pub(super) fn new(
        axis: &Axis,
        scale: Scale,
        ticks: TickSet,
        stand: Stand,
        previous: Option<Turns>,
        setting: &Setting<'_>,
    ) -> Self {
        let mut axis_layout = Self::labelled(axis, scale, ticks, stand, previous, setting.plot.size, setting.text);
        axis_layout.title = axis.style.title.as_ref().map(|given| title::place(axis, given, &axis_layout, setting));
        axis_layout
    }

    /// An axis of no subplot, whose line has the canvas position `line`.
    pub(crate) fn detached(axis: &Axis, scale: Scale, line: f64, canvas: Size, text: &Typesetter<'_>) -> Self {
        let stand = Stand { edge: line, line, mirror: None, shift: 0.0 };
        let ticks = TickSet::new(axis, &scale);
        Self::labelled(axis, scale, ticks, stand, None, canvas, text)
    }

    fn labelled(
        axis: &Axis,
        scale: Scale,
        TickSet { ticks, step }: TickSet,
        stand: Stand,
        previous: Option<Turns>,
        canvas: Size,
        text: &Typesetter<'_>,
    ) -> Self {
        let has_digits = matches!(step, Step::AllDigits | Step::RoundDigits);
        let (side, step) = (axis.place.side, step.size());
        let (mut labels, mut group_labels, mut angle, mut group_angle) = (Vec::new(), Vec::new(), 0.0, 0.0);
        if let Some(style) = &axis.style.labels {
            // Vertical labels widen the margins, which could make them horizontal again, without end. So they stay vertical.
            let stays = |angle: &f64| *angle == 90.0 && !axis.place.widens.is_empty();
            let row = Row::new(axis, style, &scale, &ticks, text);
            let cell = (axis.style.on_boundaries || axis.style.dividers.is_some()).then_some(step);
            angle = match previous.map(|[labels, _]| labels).filter(stays) {
                Some(angle) => angle,
                None if has_digits && !style.has_fixed_angle => 0.0,
                None => row.angle(cell),
            };
            labels = row.place(stand.line, angle, canvas);
            if let (AxisKind::MultiCategory, Some(bounds)) = (axis.kind, union(&labels)) {
                let gap = match scale.dimension {
                    Dimension::X => bounds.height() + GROUP_GAP.0,
                    Dimension::Y => bounds.width() + GROUP_GAP.1,
                };
                let gap = gap + if angle == 0.0 { 0.0 } else { style.font.size * LINE_SPACING };
                let groups = groups(&ticks);
                let row = Row::new(axis, style, &scale, &groups, text);
                if !style.has_fixed_angle {
                    group_angle = previous.map(|[_, groups]| groups).filter(stays).unwrap_or_else(|| row.angle(None));
                }
                group_labels = row.place(stand.line + outwards(side) * gap, group_angle, canvas);
            }
        }
        let outermost = union(&group_labels).or_else(|| union(&labels));
        let depth = outermost.map_or(0.0, |bounds| outwards(side) * (edge(bounds, side) - stand.edge));
        let depth = depth.max(axis.style.mark_length(false));
        Self {
            id: axis.id,
            scale,
            ticks,
            labels,
            angle,
            group_labels,
            title: None,
            depth,
            stand,
            step,
            group_angle,
            covered: Vec::new(),
        }
    }

    pub(crate) fn turns(&self) -> Turns {
        [self.angle, self.group_angle]
    }

    /// The box of its outermost row of labels.
    pub(crate) fn label_bounds(&self) -> Option<Rect> {
        union(&self.group_labels).or_else(|| union(&self.labels))
    }

    /// How far its labels reach from the middle of its line; without any, where they would start.
    pub(super) fn depth_from_line(&self, axis: &Axis) -> f64 {
        let side = axis.place.side;
        let bare = axis.style.half_line() + axis.style.mark_length(false);
        self.label_bounds().map_or(bare, |bounds| outwards(side) * (edge(bounds, side) - self.stand.line))
    }

    /// How far it reaches from the plot, with its title.
    pub(super) fn full_depth(&self, axis: &Axis) -> f64 {
        let side = axis.place.side;
        let title = self.title.as_ref().map_or(0.0, |it| it.distance + if side == Side::Left { it.depth } else { 0.0 });
        self.depth.max(title)
    }

    pub(super) fn cover(&mut self, spans: Vec<[f64; 2]>) {
        self.covered = spans;
        for index in 0..self.labels.len() {
            self.labels[index].shown &= !self.is_covered(self.labels[index].pixel);
        }
    }

    pub(super) fn is_covered(&self, pixel: f64) -> bool {
        self.covered.iter().any(|[from, to]| *from < pixel && pixel < *to)
    }

    /// The linear values of its major or minor marks and grid lines.
    pub(super) fn marked_values(&self, axis: &Axis, minor: bool) -> Vec<f64> {
        let ticks = self.ticks.iter().filter(|tick| tick.is_marked && tick.minor == minor);
        let mut values: Vec<_> = ticks.map(|tick| tick.value).collect();
        if axis.style.on_boundaries {
            let highest = values.iter().copied().fold(f64::NAN, f64::max);
            values.push(highest + self.step);
            values = values.into_iter().map(|value| value - 0.5).filter(|value| is_on(&self.scale, *value)).collect();
        }
        values.retain(|value| !self.is_covered(self.scale.linear_pixel(*value)));
        values
    }

    /// The linear values at which groups of categories start and end.
    pub(super) fn group_boundaries(&self) -> Vec<f64> {
        let runs = self.ticks.chunk_by(|a, b| a.words.group == b.words.group);
        let mut values: Vec<_> = runs.map(|run| run[0].value.min(run[run.len() - 1].value) - 0.5).collect();
        values.push(self.ticks.iter().map(|tick| tick.value).fold(f64::NAN, f64::max) + self.step - 0.5);
        values.retain(|value| is_on(&self.scale, *value));
        values
    }
}

fn union(labels: &[TickLabel]) -> Option<Rect> {
    labels.iter().map(|label| label.bounds).reduce(|all, next| all.union(next))
}

/// A tick in the middle of each group of categories, which says the group's name.
fn groups(ticks: &[Tick]) -> Vec<Tick> {
    let mut members: IndexMap<&str, Vec<f64>> = IndexMap::new();
    ticks.iter().for_each(|tick| members.entry(&tick.words.group).or_default().push(tick.value));
    let tick = |(name, values): (&str, Vec<f64>)| {
        let middle = values[(values.len() - 1) / 2].midpoint(values[values.len() / 2]);
        Tick { words: Words::plain(name.to_owned()), ..Tick::new(middle, false) }
    };
    members.into_iter().map(tick).collect()
}
