//! Moves the labels of guides along their lines, and notes round their points, until they hide nothing.

use kurbo::Line;

use super::collision::Footprint;
use super::{Trial, Work, guide_lines};
use crate::base::geometry::{Point, Rect, Vec2};
use crate::figure::{Annotation, Dimension, LABEL_SHIFT, OverlayRole, Reference, XAnchor, YAnchor};
use crate::graphics::scene::Label;
use crate::plot::components::overlay::resolve::{Basis, annotation};
use crate::plot::frame::Subplot;
use crate::plot::ink::crosses;
use crate::plot::label_index::Part;

/// What counts against a place.
const ON_TEXT: f64 = 10.0;
const THROUGH_TEXT: f64 = 5.0;
const ON_A_SOLID: f64 = 3.0;
const ON_A_STROKE: f64 = 2.0;
const BESIDE_THE_PLOT: f64 = 1.0;
/// The farthest move counts this much, so that the nearest of the good places wins.
const FAR: f64 = 0.5;

/// The box of a label reaches this far beyond its text.
const PAD: f64 = 2.0;
/// The distance from one place along a line to the next.
const STEP: f64 = 4.0;
const MOST_STEPS: f64 = 150.0;
/// Panels place the same guide this nearly alike.
const SAME_LINE: f64 = 0.1;
/// The room that the dot of a note takes.
const DOT: f64 = 10.0;
/// The distances from a note's point to its text, sideways and up or down.
const REACHES: [f64; 5] = [14.0, 24.0, 36.0, 50.0, 68.0];
/// Among more guides than this, none finds a clear place.
const MOST_GUIDES: usize = 60;

/// A place for a label's box, and the label when it stands there.
struct Choice {
    bounds: Rect,
    cost: f64,
    label: Annotation,
}

/// Returns whether any moved. A label `may_leave` the plot only while the margins can still make room for it.
pub(super) fn move_clear(work: &mut Work<'_>, trial: &Trial, may_leave: bool) -> bool {
    let is_guide = |note: &&annotation::Annotation| {
        work.figure.layout.annotations.get(note.index).is_some_and(|given| given.role == Some(OverlayRole::Guide))
    };
    let guides: Vec<_> = trial.plot.overlays.annotations.iter().filter(is_guide).collect();
    if !(1..=MOST_GUIDES).contains(&guides.len()) {
        return false;
    }
    let room = |(part, label): &(Part, _)| {
        let letters = Footprint::of(label)?.bounds;
        Some((*part, if matches!(part, Part::Note(_)) { label.bounds() } else { letters }.inflate(PAD, PAD)))
    };
    let mut texts: Vec<(Part, Rect)> = trial.laid_out.labels.iter().filter_map(room).collect();
    texts.extend(trial.laid_out.frame.keys.legends.iter().map(|legend| (Part::Legend, legend.rect)));
    let point_of = |note: &annotation::Annotation| {
        let pixel = |dimension| {
            let at = note.at.along(dimension);
            Some(trial.laid_out.frame.scale(at.basis.axis()?)?.pixel(at.value))
        };
        note.arrow.as_ref().and(pixel(Dimension::X).zip(pixel(Dimension::Y))).map(Point::from)
    };
    let dots: Vec<Rect> =
        guides.iter().filter_map(|note| Some(Rect::from_center_size(point_of(note)?, (DOT, DOT)))).collect();
    let lines: Vec<Rect> = guide_lines::all(work.figure, trial).map(|line| line.bounds()).collect();
    let mut has_moved = false;
    // The later guides give way to the earlier.
    for note in guides.into_iter().rev() {
        let own = texts.iter().position(|(part, _)| *part == Part::Note(note.index));
        let scale = |dimension| trial.laid_out.frame.scale(note.at.along(dimension).basis.axis()?);
        let (Some(own), Some(x), Some(y)) = (own, scale(Dimension::X), scale(Dimension::Y)) else { continue };
        let (subplot, bounds, given) = (Subplot { x, y }, texts[own].1, &work.figure.layout.annotations[note.index]);
        let point = point_of(note);
        let at = subplot.point(note.at.x.value, note.at.y.value);
        // The way that its guide runs. That line is its own in every panel of the row or the column.
        let runs = match (point, note.at.x.basis, note.at.y.basis) {
            (Some(_), ..) => None,
            (None, Basis::Domain(_), Basis::Axis(_)) => Some(Dimension::X),
            (None, Basis::Axis(_), Basis::Domain(_)) => Some(Dimension::Y),
            _ => continue,
        };
        let (own_lines, rivals): (Vec<Rect>, Vec<Rect>) = lines.iter().partition(|line| match runs {
            Some(Dimension::X) => (line.center().y - at.y).abs() < SAME_LINE && line.height() == 0.0,
            Some(Dimension::Y) => (line.center().x - at.x).abs() < SAME_LINE && line.width() == 0.0,
            None => false,
        });
        let choices: Vec<Choice> = match runs {
            None => around(given, at, bounds, subplot),
            Some(runs) => {
                let reach = own_lines.into_iter().fold(subplot.rect(), |all, line| all.union(line));
                let outside = beyond(given, runs, at, bounds, reach, trial).filter(|_| may_leave);
                along(given, runs, at, bounds, subplot).into_iter().chain(outside).collect()
            }
        };
        let ink = trial.ink(choices.iter().fold(bounds, |all, choice| all.union(choice.bounds)));
        // Text on another guide's line would seem to name that.
        let hides = |area: Rect| {
            let others = || texts.iter().enumerate().filter(|(index, _)| *index != own).map(|(_, (_, text))| text);
            let leader = point.map(|point| Line::new(point, area.center()));
            let is_struck = |text: &&Rect| leader.is_some_and(|leader| crosses(leader, text.inset(-PAD)));
            ON_TEXT * others().filter(|text| text.overlaps(area.inset(-PAD))).count() as f64
                + THROUGH_TEXT * others().filter(is_struck).count() as f64
                + ON_A_SOLID * f64::from(ink.has_solid(area) || dots.iter().any(|dot| dot.overlaps(area)))
                + ON_A_STROKE * f64::from(ink.has_stroke(area) || rivals.iter().any(|line| line.overlaps(area)))
        };
        let now = hides(bounds);
        if now == 0.0 {
            continue;
        }
        let far = |choice: &Choice| (choice.bounds.center() - bounds.center()).hypot() / work.size.to_vec2().hypot();
        let costs = choices.into_iter().map(|choice| (hides(choice.bounds) + choice.cost + FAR * far(&choice), choice));
        if let Some((_, best)) = costs.filter(|(cost, _)| *cost < now).min_by(|a, b| a.0.total_cmp(&b.0)) {
            (texts[own].1, work.figure.layout.annotations[note.index], has_moved) = (best.bounds, best.label, true);
        }
    }
    has_moved
}

/// The place past the right or the upper end of a guide through `at`, if it has such a `reach` and no key stands there.
fn beyond(given: &Annotation, runs: Dimension, at: Point, bounds: Rect, reach: Rect, trial: &Trial) -> Option<Choice> {
    let (paper, mut label) = (trial.paper(), Annotation { bgcolor: None, ..given.clone() });
    let is_key = |(part, label): &(Part, Label)| {
        matches!(part, Part::Ticks(_) | Part::Colorbar(_)) && label.bounds().x0 >= paper.x1
    };
    let middle = match runs {
        Dimension::X if reach.x1 >= paper.x1 - 1.0 && !trial.laid_out.labels.iter().any(is_key) => {
            (label.xref, label.x) = (Some(Reference::Paper), Some(1.0.into()));
            Point::new(paper.x1, at.y) + set_off(&mut label, (1, 0), bounds)
        }
        Dimension::Y if reach.y0 <= paper.y0 + 1.0 => {
            (label.yref, label.y) = (Some(Reference::Paper), Some(1.0.into()));
            Point::new(at.x, paper.y0) + set_off(&mut label, (0, 1), bounds)
        }
        _ => return None,
    };
    Some(Choice { bounds: Rect::from_center_size(middle, bounds.size()), cost: BESIDE_THE_PLOT, label })
}

/// Has a label lie to the `right` of its place and `up` from it, each from -1 to 1. Returns the way to its middle.
fn set_off(label: &mut Annotation, (right, up): (i8, i8), bounds: Rect) -> Vec2 {
    label.set_off(right, up);
    let (right, up) = (f64::from(right), f64::from(up));
    Vec2::new(right * (LABEL_SHIFT + bounds.width() / 2.0), -up * (LABEL_SHIFT + bounds.height() / 2.0))
}

/// The places on both sides of a line that `runs` across the plot through `at`, or along the middle of a band.
fn along(given: &Annotation, runs: Dimension, at: Point, bounds: Rect, subplot: Subplot<'_>) -> Vec<Choice> {
    let (scale, length, is_centred) = match runs {
        Dimension::X => (subplot.x, bounds.width(), given.yanchor == Some(YAnchor::Middle)),
        Dimension::Y => (subplot.y, bounds.height(), given.xanchor == Some(XAnchor::Center)),
    };
    let choice = |(share, side): (f64, i8)| {
        let (mut label, pixel) = (given.clone(), scale.fraction_pixel(share));
        let middle = if runs == Dimension::X {
            label.x = Some(share.into());
            Point::new(pixel, at.y) + set_off(&mut label, (0, side), bounds)
        } else {
            label.y = Some(share.into());
            Point::new(at.x, pixel) + set_off(&mut label, (side, 0), bounds)
        };
        Choice { bounds: Rect::from_center_size(middle, bounds.size()), cost: 0.0, label }
    };
    let sides: &[i8] = if is_centred { &[0] } else { &[1, -1] };
    let free = scale.length - length - 2.0 * LABEL_SHIFT;
    let steps = (free / STEP).clamp(1.0, MOST_STEPS) as u32;
    let share = |step| (LABEL_SHIFT + length / 2.0 + free * f64::from(step) / f64::from(steps)) / scale.length;
    let all = (0..=steps).flat_map(|step| sides.iter().map(move |side| (share(step), *side))).map(choice);
    all.filter(|choice| subplot.rect().inset(2.0 * LABEL_SHIFT).contains_rect(choice.bounds)).collect()
}

/// The places round the `point` of a note.
fn around(given: &Annotation, point: Point, bounds: Rect, subplot: Subplot<'_>) -> Vec<Choice> {
    if matches!(given.axref, Some(Reference::Axis(_))) || matches!(given.ayref, Some(Reference::Axis(_))) {
        return Vec::new();
    }
    let choice = |tail: Vec2| {
        let mut label = given.clone();
        label.set_tail(tail.x, tail.y);
        let way = if tail.x == 0.0 { 0.0 } else { tail.x.signum() };
        let middle = point + tail + Vec2::new(way * bounds.width() / 2.0, 0.0);
        let cost = FAR * tail.hypot() / REACHES[REACHES.len() - 1];
        Choice { bounds: Rect::from_center_size(middle, bounds.size()), cost, label }
    };
    let reaches = || REACHES.into_iter().flat_map(|reach| [-reach, reach]).chain([0.0]);
    let all = reaches().flat_map(|down| reaches().map(move |right| Vec2::new(right, down))).map(choice);
    let has_leader = |choice: &Choice| !choice.bounds.inflate(DOT, DOT).contains(point);
    all.filter(|choice| has_leader(choice) && subplot.rect().contains_rect(choice.bounds)).collect()
}
