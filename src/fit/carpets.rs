//! Makes room within the plot for the labels round a carpet, and leaves out those that still have none.

use std::collections::{BTreeMap, BTreeSet};

use super::{Trial, Work};
use crate::base::geometry::Rect;
use crate::figure::{self, Datum, Dimension, Trace};
use crate::plot::axis::resolve::AxisKind;
use crate::plot::label_index::Part;
use crate::plot::traces::carpet::resolve::{Carpet, CarpetText};

/// The clear space between a label and the edge of the plot.
const CLEARANCE: f64 = 4.0;

/// Labels may take this share of an axis, at both ends together.
const MOST_ROOM: f64 = 0.6;

/// Widens the automatic ranges that cut off such labels. Returns whether the figure has changed.
pub(super) fn make_room(work: &mut Work<'_>, trial: &Trial) -> bool {
    let mut reaches: BTreeMap<usize, Rect> = BTreeMap::new();
    for (part, label) in &trial.laid_out.labels {
        if let Part::Mark { trace, .. } = *part
            && matches!(work.figure.data[trace], Trace::Carpet(_))
        {
            let bounds = label.bounds().inflate(CLEARANCE, CLEARANCE);
            reaches.entry(trace).and_modify(|all| *all = all.union(bounds)).or_insert(bounds);
        }
    }
    let mut ranges = BTreeMap::new();
    for (trace, reach) in reaches {
        let (Some(at), Some(carpet)) =
            (work.figure.data[trace].cartesian(), trial.subplots.cartesian.marks::<Carpet>(trace))
        else {
            continue;
        };
        let Rect { x0, y0, x1, y1 } = carpet.surface.bounds;
        for (dimension, ends, labels) in
            [(Dimension::X, [x0, x1], [reach.x0, reach.x1]), (Dimension::Y, [y0, y1], [reach.y0, reach.y1])]
        {
            let axis = &trial.plot.axes[at.axis(dimension)];
            let Some(scale) = trial.laid_out.frame.scale(axis.id) else { continue };
            let is_cut = labels[0] < scale.offset || labels[1] > scale.end();
            if !is_cut || !axis.range.automatic || axis.kind != AxisKind::Linear {
                continue;
            }
            // The labels keep their pixels as the carpet shrinks, and the other end keeps the room that it has.
            let pixels = ends.map(|end| scale.pixel(end));
            let outer = [scale.offset.min(labels[0] - CLEARANCE), scale.end().max(labels[1] + CLEARANCE)];
            let mut rooms = [pixels[0].min(pixels[1]) - outer[0], outer[1] - pixels[0].max(pixels[1])];
            if pixels[0] > pixels[1] {
                rooms.reverse();
            }
            let shares = rooms.map(|room| (room / scale.length).max(0.0));
            let [below, above] = shares.map(|share| share / ((shares[0] + shares[1]) / MOST_ROOM).max(1.0));
            let span = (ends[1] - ends[0]) / (1.0 - below - above);
            let range: &mut Vec<Datum> = ranges.entry(axis.id).or_default();
            range.extend([ends[0] - below * span, ends[1] + above * span].map(Datum::from));
        }
    }
    let has_changed = !ranges.is_empty();
    for (id, mut values) in ranges {
        let include = &mut work.figure.layout.axis_mut(id).autorangeoptions.include;
        values.extend((0..).map_while(|index| match include.as_ref()? {
            figure::PerPoint::One(value) => (index == 0).then(|| value.clone()),
            figure::PerPoint::Each(all) => all.get(index).map(|value| value.clone().unwrap_or_default()),
        }));
        *include = Some(values.into_iter().collect());
    }
    has_changed
}

/// Blanks some texts of the carpet that is the figure's `trace`.
pub(super) fn hide(given: &mut figure::Carpet, trace: usize, texts: &BTreeSet<usize>, trial: &Trial) {
    let Some(carpet) = trial.subplots.cartesian.marks::<Carpet>(trace) else { return };
    let axes = [&mut given.aaxis, &mut given.baxis];
    for text in texts {
        match CarpetText::numbered(*text) {
            CarpetText::Title { side } => axes[side].title.text = Some(String::new()),
            CarpetText::Tick { side, number } => {
                let aliases = axes[side].labels.labelalias.get_or_insert_default();
                aliases.insert(carpet.axes[side].ticks[number].unaliased.clone(), String::new());
            }
        }
    }
}
