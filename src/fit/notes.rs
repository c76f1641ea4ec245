//! Annotations, wrapped to the room that they have.

use super::{Trial, Work};
use crate::geometry::Rect;
use crate::layout::Part;
use crate::scene::Label;
use crate::text::TextStyle;

/// The share of the canvas's width that a note beside the plot may take.
const SIDE_SHARE: f64 = 0.22;
/// A note is wrapped no narrower than this, and keeps this far from the next in its row.
const LEAST_WIDTH: f64 = 48.0;
const GAP: f64 = 10.0;
/// With more notes than this, they are labels of data, and are not set apart by wrapping.
const MOST_NOTES: usize = 200;

struct Note<'a> {
    index: usize,
    bounds: Rect,
    style: &'a TextStyle,
}

pub(super) fn fit(work: &mut Work<'_>, trial: &Trial) {
    let notes: Vec<Note<'_>> =
        trial.survey.labels.iter().filter_map(|(part, label)| level_note(*part, label)).collect();
    if notes.len() > MOST_NOTES {
        return;
    }
    let given = &work.given.figure.layout.annotations;
    for note in &notes {
        let Some(text) =
            given.get(note.index).filter(|given| given.width.is_none()).and_then(|given| given.text.as_ref())
        else {
            continue;
        };
        let width = room(note, &notes, trial.paper(), work).max(LEAST_WIDTH);
        // Wrapping only ever narrows a note, or two neighbours would take turns.
        if note.bounds.width() > width + 1.0 {
            let width = width.max(work.text.longest_word(text, note.style).min(2.0 * width));
            work.figure.layout.annotations[note.index].text = Some(work.text.wrap_balanced(text, note.style, width));
        }
    }
}

fn level_note(part: Part, label: &Label) -> Option<Note<'_>> {
    let Part::Note(index) = part else { return None };
    let style = &*label.block.lines.iter().flat_map(|line| &line.runs).next()?.style;
    (label.transform.as_coeffs()[1] == 0.0).then(|| Note { index, bounds: label.bounds(), style })
}

fn room(note: &Note<'_>, notes: &[Note<'_>], paper: Rect, work: &Work<'_>) -> f64 {
    let bounds = note.bounds;
    if bounds.x0 >= paper.x1 || bounds.x1 <= paper.x0 {
        return SIDE_SHARE * work.size.width;
    }
    // Headings in one row, such as those of small multiples, share it.
    let in_row = |other: &&Note<'_>| other.index != note.index && (other.bounds.y1 - bounds.y1).abs() < 2.0;
    let touching = notes.iter().filter(in_row).filter(|other| other.bounds.inflate(GAP / 2.0, 0.0).overlaps(bounds));
    let pitch = |other: &Note<'_>| {
        let (starts, middles) = (other.bounds.x0 - bounds.x0, other.bounds.center().x - bounds.center().x);
        starts.abs().min(middles.abs()) - GAP
    };
    touching.map(pitch).fold(paper.width(), f64::min)
}
