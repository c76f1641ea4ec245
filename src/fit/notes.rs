//! Annotations, wrapped to the room that they have.

use std::collections::BTreeSet;

use super::{Trial, Work, line_ends};
use crate::base::geometry::Rect;
use crate::figure::Dimension;
use crate::graphics::scene::Label;
use crate::graphics::text::{LINE_SPACING, TextStyle};
use crate::plot::label_index::Part;

/// The share of the canvas's width that a note beside the plot may take, and the most if the figure keeps a margin for it.
const SIDE_SHARE: f64 = 0.22;
const KEPT_SHARE: f64 = 0.55;
/// The shares of its height that a wrapped note may take, and a heading above the top row of plots.
const HEIGHT_SHARE: f64 = 0.22;
const HEADING_SHARE: f64 = 0.12;
/// A note is wrapped no narrower than this, and keeps this far from the next in its row.
const LEAST_WIDTH: f64 = 48.0;
const GAP: f64 = 10.0;
/// A heading ends no further than this from the top of its plot.
const HEADING_REACH: f64 = 8.0;
/// A note that is short of room is set this small before it is cut short.
const SMALL_TEXT: f64 = 10.0;
/// With more notes than this, they are labels of data, and are not set apart by wrapping.
const MOST_NOTES: usize = 200;

struct Note<'a> {
    index: usize,
    bounds: Rect,
    style: &'a TextStyle,
}

/// What a note is, as far as its place tells.
#[derive(Clone, Copy)]
enum Role {
    /// One of an even column beside the plot, this far apart.
    RowName(f64),
    /// Right above one of several plots, with this much room above it.
    Heading(f64),
    Free,
}

pub(super) fn fit(work: &mut Work<'_>, trial: &Trial) {
    let (mut notes, given) = (horizontal_notes(trial), &work.given.figure.layout.annotations);
    notes.retain(|note| !line_ends::is_name(note.index, work));
    if work.size.width != trial.plot.size.width {
        // What was wrapped for the narrower canvas starts afresh.
        work.figure.layout.annotations.clone_from(given);
        return;
    }
    let mut is_cut = false;
    for note in &notes {
        let Some(text) =
            given.get(note.index).filter(|given| given.width.is_none()).and_then(|given| given.text.as_ref())
        else {
            continue;
        };
        let role = role(note, &notes, trial);
        let width = room(note, role, &notes, trial.paper(), work).max(LEAST_WIDTH);
        let height = match role {
            Role::RowName(pitch) if work.may_grow(Dimension::Y) => {
                let lacking = trial.paper().height() * (note.bounds.height() / pitch - 1.0);
                if lacking > 0.0 {
                    work.grow_to(Dimension::Y, trial.plot.size.height + lacking);
                }
                f64::MAX
            }
            Role::RowName(room) | Role::Heading(room) => room,
            Role::Free if work.may_grow(Dimension::Y) => f64::MAX,
            Role::Free => HEIGHT_SHARE * work.size.height,
        };
        // Wrapping only ever narrows a note, or two neighbours would take turns.
        let is_high = matches!(role, Role::RowName(_)) && note.bounds.height() > height + 1.0;
        if note.bounds.width() > width + 1.0 || is_high {
            let (shown, size) = worded(text, note.style, width, height, work);
            let annotation = &mut work.figure.layout.annotations[note.index];
            annotation.text = Some(shown);
            annotation.font.size = size.or(annotation.font.size);
        }
        let shown = work.figure.layout.annotations[note.index].text.as_deref().unwrap_or_default();
        is_cut |= shown.contains('…') && !text.contains('…');
    }
    if is_cut {
        work.lose("notes or headings are cut short; shorten them or enlarge the chart");
    }
}

/// The notes that would name something else if they were moved.
pub(super) fn bound_to_their_places(trial: &Trial) -> BTreeSet<usize> {
    let notes = horizontal_notes(trial);
    notes.iter().filter(|note| !matches!(role(note, &notes, trial), Role::Free)).map(|note| note.index).collect()
}

/// The first that fits: wrapped, then smaller, then cut short. The size is given if it changes.
fn worded(text: &str, style: &TextStyle, width: f64, height: f64, work: &Work<'_>) -> (String, Option<f64>) {
    let lines = |style: &TextStyle| ((height / (LINE_SPACING * style.size)) as usize).max(1);
    let wrapped = |style: &TextStyle| {
        let width =
            width.max(work.text.longest_word(text, style).min(if lines(style) > 2 { 2.0 * width } else { 0.0 }));
        let wrapped = work.text.wrap_balanced(text, style, width);
        (work.text.set(&wrapped, style).line_count() <= lines(style)).then_some(wrapped)
    };
    if let Some(wrapped) = wrapped(style) {
        return (wrapped, None);
    }
    let small = TextStyle { size: SMALL_TEXT.min(style.size), ..style.clone() };
    (wrapped(&small).unwrap_or_else(|| work.text.clamp(text, &small, width, lines(&small))), Some(small.size))
}

fn horizontal_notes(trial: &Trial) -> Vec<Note<'_>> {
    let notes: Vec<_> =
        trial.laid_out.labels.iter().filter_map(|(part, label)| horizontal_note(*part, label)).collect();
    if notes.len() > MOST_NOTES { Vec::new() } else { notes }
}

fn horizontal_note(part: Part, label: &Label) -> Option<Note<'_>> {
    let Part::Note(index) = part else { return None };
    let style = &*label.block.lines.iter().flat_map(|line| &line.runs).next()?.style;
    (label.transform.as_coeffs()[1] == 0.0).then(|| Note { index, bounds: label.bounds(), style })
}

fn is_beside(bounds: Rect, paper: Rect) -> bool {
    bounds.x0 >= paper.x1 || bounds.x1 <= paper.x0
}

fn role(note: &Note<'_>, notes: &[Note<'_>], trial: &Trial) -> Role {
    /// Notes stand on whole pixels, so even gaps differ by this much.
    const UNEVEN: f64 = 3.0;
    let (bounds, paper) = (note.bounds, trial.paper());
    if is_beside(bounds, paper) {
        let is_in_column = |other: &&Note<'_>| {
            is_beside(other.bounds, paper) && (other.bounds.x0 < paper.x0) == (bounds.x0 < paper.x0)
        };
        let mut middles: Vec<f64> = notes.iter().filter(is_in_column).map(|other| other.bounds.center().y).collect();
        middles.sort_by(f64::total_cmp);
        let [first, _, .., last] = middles[..] else { return Role::Free };
        let pitch = (last - first) / (middles.len() - 1) as f64;
        let is_even = pitch >= 1.0 && middles.windows(2).all(|pair| (pair[1] - pair[0] - pitch).abs() <= UNEVEN);
        return if is_even { Role::RowName(pitch) } else { Role::Free };
    }
    let vertical =
        || trial.laid_out.frame.axis_layouts.iter().filter(|axis_layout| axis_layout.id.dimension == Dimension::Y);
    let tops_a_plot = vertical().any(|axis_layout| (axis_layout.scale.offset - bounds.y1).abs() <= HEADING_REACH);
    if !tops_a_plot || vertical().count() < 2 {
        return Role::Free;
    }
    let bottoms = vertical().map(|axis_layout| axis_layout.scale.offset + axis_layout.scale.length);
    let above = bottoms.filter(|bottom| *bottom < bounds.y1 - 1.0).reduce(f64::max);
    Role::Heading(above.map_or(HEADING_SHARE * trial.plot.size.height, |above| bounds.y1 - above))
}

fn room(note: &Note<'_>, role: Role, notes: &[Note<'_>], paper: Rect, work: &Work<'_>) -> f64 {
    let bounds = note.bounds;
    if is_beside(bounds, paper) {
        let margins = work.given_plot.margin.least;
        let kept = if bounds.x1 <= paper.x0 { margins.x0 } else { margins.x1 };
        return kept.clamp(SIDE_SHARE * work.size.width, KEPT_SHARE * work.size.width);
    }
    // Headings in one row, such as those of small multiples, share it.
    let in_row = |other: &&Note<'_>| other.index != note.index && (other.bounds.y1 - bounds.y1).abs() < 2.0;
    let touching = notes.iter().filter(in_row).filter(|other| other.bounds.inflate(GAP / 2.0, 0.0).overlaps(bounds));
    let pitch = |other: &Note<'_>| {
        let (starts, middles) = (other.bounds.x0 - bounds.x0, other.bounds.center().x - bounds.center().x);
        starts.abs().min(middles.abs()) - GAP
    };
    // The last heading of a row has no neighbour to stop it.
    let sticks_out = matches!(role, Role::Heading(_)) && bounds.x1 > paper.x1 + 2.0 * work.edge;
    touching.map(pitch).fold(if sticks_out { paper.x1 - bounds.x0.max(paper.x0) } else { paper.width() }, f64::min)
}
