//! The last step: labels that still can't be read are moved or left out, and whatever remains is warned of.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::collision::{Footprint, Occupied};
use super::{SMALLEST_TEXT, Trial, Work, axes, notes, own_axes, point_labels, polar};
use crate::base::error::Result;
use crate::base::geometry::Vec2;
use crate::base::sort::Sort;
use crate::figure::{
    AxisId, BarStyle, Data, Datum, LabelPosition, MarkLabels, PerPoint, PointText, PolarId, TextInfo, Trace,
};
use crate::graphics::scene::Label;
use crate::plot::label_index::{Depth, OwnAxis, Part};
use crate::plot::subplots::SubplotKind;
use crate::plot::traces::heatmap::resolve::Heatmap as Cells;

/// Leaving a label out can move others, such as those round a pie.
const MOST_ROUNDS: usize = 4;

/// So many labels of one pie may move outside it.
const MOST_OUTSIDE: usize = 3;

/// The clear space round the text of a heat map's cell.
const CELL_PAD: f64 = 4.0;

/// The labels that must give way.
#[derive(Default)]
struct Faults {
    marks: BTreeMap<usize, BTreeSet<usize>>,
    ticks: BTreeMap<AxisId, BTreeSet<usize>>,
    rims: BTreeMap<PolarId, BTreeSet<usize>>,
    spokes: BTreeSet<PolarId>,
    own_ticks: BTreeMap<OwnAxis, BTreeSet<usize>>,
    titles: BTreeSet<AxisId>,
    /// Pies, for their own titles.
    pies: Vec<usize>,
    /// With the shift that clears each, if one does.
    notes: Vec<(usize, Option<Vec2>)>,
    /// Those that can't be left out.
    others: Vec<String>,
}

/// Returns the last trial, whose picture is the figure's.
pub(super) fn remove(work: &mut Work<'_>, mut trial: Trial) -> Result<Trial> {
    let (mut hidden, mut lost_notes) = (0, Vec::new());
    let mut faults = Faults::of(&trial);
    let (placed, counts) = (point_labels::move_clear(work, &trial), mark_counts(&trial));
    for (trace, points) in &placed.homeless {
        hidden += hide_marks(*trace, points, counts.get(trace).copied().unwrap_or_default(), work, &trial);
    }
    if shrink_cell_text(work, &trial) || placed.has_moved || hidden > 0 {
        trial = Trial::new(work, Depth::Whole)?;
        faults = Faults::of(&trial);
    }
    if move_outside_pies(&faults, work, &trial) {
        trial = Trial::new(work, Depth::Whole)?;
        faults = Faults::of(&trial);
    }
    for round in 1..=MOST_ROUNDS {
        if !faults.can_be_mended() {
            break;
        }
        if round == MOST_ROUNDS {
            // A note that is held to the canvas's edge doesn't go where it is sent.
            faults.notes.iter_mut().for_each(|(_, shift)| *shift = None);
        }
        let counts = mark_counts(&trial);
        for (trace, points) in &faults.marks {
            hidden += hide_marks(*trace, points, counts[trace], work, &trial);
        }
        faults.ticks.iter().for_each(|(axis, labels)| axes::blank(*axis, labels, work, &trial));
        faults.rims.iter().for_each(|(id, categories)| polar::blank(*id, categories, work));
        faults.spokes.iter().for_each(|id| polar::thin(*id, work, &trial));
        faults.own_ticks.iter().for_each(|(axis, ticks)| own_axes::thin(*axis, ticks, work, &trial));
        faults.pies.iter().for_each(|trace| drop_pie_title(*trace, work));
        faults.titles.iter().for_each(|id| axes::drop_title(*id, work));
        faults.notes.iter().for_each(|(index, shift)| move_note(*index, *shift, work));
        lost_notes.extend(faults.notes.iter().filter(|(_, shift)| shift.is_none()).map(|(index, _)| *index));
        trial = Trial::new(work, Depth::Whole)?;
        faults = Faults::of(&trial);
    }
    if hidden > 0 {
        let (labels, are) = if hidden == 1 { ("label", "is") } else { ("labels", "are") };
        work.lose(format!(
            "{hidden} {labels} on marks {are} left out, for want of room at {SMALLEST_TEXT} px; enlarge the chart"
        ));
    }
    if let Some(note) = lost_notes.first().and_then(|index| work.given.figure.layout.annotations.get(*index)) {
        let text = crate::base::error::quoted(&crate::graphics::text::plain(note.text.as_deref().unwrap_or_default()));
        let are =
            if lost_notes.len() == 1 { "is".to_owned() } else { format!("and {} more are", lost_notes.len() - 1) };
        work.lose(format!("the note {text} {are} left out, for want of room; enlarge the chart"));
    }
    if let Some(text) = faults.others.first() {
        work.lose(format!("some text, such as `{text}`, has no room and may be hard to read; enlarge the chart"));
    } else if faults.can_be_mended() {
        work.lose("some labels have no room and may be hard to read; enlarge the chart");
    }
    Ok(trial)
}

impl Faults {
    fn can_be_mended(&self) -> bool {
        let Self { marks, ticks, rims, spokes, own_ticks, titles, pies, notes, others: _ } = self;
        marks.len()
            + ticks.len()
            + rims.len()
            + spokes.len()
            + own_ticks.len()
            + titles.len()
            + pies.len()
            + notes.len()
            > 0
    }

    fn of(trial: &Trial) -> Self {
        let mut labels: Vec<_> = trial.laid_out.labels.iter().collect();
        // Of two that clash, the earlier stays.
        labels.sort_with_key(|(part, _)| match part {
            Part::Title | Part::Legend | Part::Colorbar(_) | Part::RangeSlider | Part::Table | Part::Other => 0,
            Part::Ticks(_) | Part::Rim(..) | Part::OwnTick(..) => 1,
            Part::Spoke(_) | Part::AxisTitle(_) | Part::PieTitle(_) => 2,
            #[cfg(feature = "3d")]
            Part::Scene { .. } => 1,
            Part::Note(_) => 3,
            Part::Mark { .. } => 4,
        });
        let (canvas, mut faults) = (trial.plot.size, Self::default());
        let (mut occupied, bound) = (Occupied::new(canvas), notes::bound_to_their_places(trial));
        for (part, label) in labels {
            let Some(footprint) = Footprint::of(label) else { continue };
            let is_free = |footprint: &Footprint| !footprint.is_off(canvas) && !occupied.clashes(footprint);
            if is_free(&footprint)
                && !(footprint.is_too_small() && matches!(part, Part::Mark { .. } | Part::PieTitle(_)))
            {
                occupied.add(footprint);
                continue;
            }
            match *part {
                Part::Mark { trace, point } => drop(faults.marks.entry(trace).or_default().insert(point)),
                Part::Ticks(axis) => {
                    let labels = trial.axis_layout(axis).map_or(&[][..], |axis_layout| &axis_layout.labels);
                    match labels.iter().position(|tick| tick.label.transform == label.transform) {
                        Some(index) => drop(faults.ticks.entry(axis).or_default().insert(index)),
                        None => faults.others.push(start_of(label)),
                    }
                }
                Part::Rim(id, category) => drop(faults.rims.entry(id).or_default().insert(category)),
                Part::Spoke(id) => drop(faults.spokes.insert(id)),
                Part::OwnTick(axis, tick) => drop(faults.own_ticks.entry(axis).or_default().insert(tick)),
                Part::PieTitle(trace) => faults.pies.push(trace),
                Part::AxisTitle(id) => drop(faults.titles.insert(id)),
                Part::Note(index) if bound.contains(&index) => faults.notes.push((index, None)),
                Part::Note(index) => {
                    let line = footprint.bounds.height() + 0.6 * footprint.size;
                    let shifts = [-0.5, 0.5, -1.0, 1.0, -2.0, 2.0].map(|lines| Vec2::new(0.0, (lines * line).round()));
                    let shift = shifts.into_iter().find(|shift| is_free(&footprint.moved(*shift)));
                    shift.into_iter().for_each(|shift| occupied.add(footprint.moved(shift)));
                    faults.notes.push((index, shift));
                }
                _ => faults.others.push(start_of(label)),
            }
        }
        faults
    }
}

pub(super) fn start_of(label: &Label) -> String {
    label.block.lines.iter().flat_map(|line| &line.runs).flat_map(|run| run.text.chars()).take(30).collect()
}

fn marks_of(trace: usize, trial: &Trial) -> impl Iterator<Item = (usize, &Label)> {
    trial.laid_out.labels.iter().filter_map(move |(part, label)| match *part {
        Part::Mark { trace: owner, point } if owner == trace => Some((point, label)),
        _ => None,
    })
}

/// For each trace with labels, enough points to take in every one that has a label.
fn mark_counts(trial: &Trial) -> BTreeMap<usize, usize> {
    let mut counts = BTreeMap::new();
    for (part, _) in &trial.laid_out.labels {
        if let Part::Mark { trace, point } = *part {
            let count = counts.entry(trace).or_default();
            *count = (point + 1).max(*count);
        }
    }
    counts
}

/// A heat map's text is set in one size, the largest at which each stays within its cell; or else it is all left out.
fn shrink_cell_text(work: &mut Work<'_>, trial: &Trial) -> bool {
    let mut has_changed = false;
    for index in 0..work.figure.data.len() {
        let MarkLabels::Cells { textfont, texttemplate, .. } = work.figure.data[index].model_mut().labels() else {
            continue;
        };
        let cells: Vec<_> = marks_of(index, trial).filter_map(|(_, label)| Footprint::of(label)).collect();
        let Some(size) = cells.first().map(|cell| cell.size) else { continue };
        let pitch = |middle: fn(&Footprint) -> f64| {
            let mut middles: Vec<f64> = cells.iter().map(middle).collect();
            middles.sort_by(f64::total_cmp);
            middles.windows(2).map(|pair| pair[1] - pair[0]).filter(|gap| *gap > 1.5).fold(f64::MAX, f64::min)
        };
        let largest = |side: fn(&Footprint) -> f64| cells.iter().map(side).fold(0.0, f64::max);
        let across = (pitch(|cell| cell.bounds.center().x) - CELL_PAD) / largest(|cell| cell.bounds.width());
        let down = (pitch(|cell| cell.bounds.center().y) - CELL_PAD) / largest(|cell| cell.bounds.height());
        let fitting = (size * across.min(down)).floor();
        if fitting >= size.floor() && size >= SMALLEST_TEXT {
            continue;
        }
        has_changed = true;
        if fitting >= SMALLEST_TEXT {
            textfont.size = Some(fitting.min(size.max(SMALLEST_TEXT)));
        } else {
            *texttemplate = Some(String::new());
            work.lose(format!(
                "the cells' values are left out, for want of room at {SMALLEST_TEXT} px; enlarge the chart"
            ));
        }
    }
    has_changed
}

/// The labels of a few thin slices may find room beside the pie. Many would only make a thicket.
fn move_outside_pies(faults: &Faults, work: &mut Work<'_>, trial: &Trial) -> bool {
    let (ink, counts, mut has_changed) = (work.figure.layout.font.color, mark_counts(trial), false);
    for (trace, points) in faults.marks.iter().filter(|(_, points)| points.len() <= MOST_OUTSIDE) {
        if let Trace::Pie(pie) = &mut work.figure.data[*trace] {
            replace(&mut pie.textposition, LabelPosition::Auto, LabelPosition::Outside, points, counts[trace]);
            let color = &mut pie.sectors.text.outsidetextfont.color;
            *color = color.take().or(ink.map(PerPoint::One));
            has_changed = true;
        }
    }
    has_changed
}

fn drop_pie_title(trace: usize, work: &mut Work<'_>) {
    let is_pie = matches!(work.figure.data[trace], Trace::Pie(_));
    if let Some((_, title)) = work.figure.data[trace].sliced_mut() {
        title.text = Some(String::new());
        work.lose(match is_pie {
            true => "a pie's own title or total is left out, for want of room; enlarge the chart or its hole",
            false => "a trace's own title is left out, for want of room; enlarge the chart",
        });
    }
}

/// Leaves out the labels of `points`, among a trace's first `count`. Returns how many labels that takes.
fn hide_marks(trace: usize, points: &BTreeSet<usize>, count: usize, work: &mut Work<'_>, trial: &Trial) -> usize {
    match work.figure.data[trace].model_mut().labels() {
        MarkLabels::Bars(BarStyle { textposition, .. }) | MarkLabels::Slices(textposition) => {
            replace(textposition, LabelPosition::Auto, LabelPosition::None, points, count);
        }
        MarkLabels::Bins(style) => style.textposition = Some(LabelPosition::None.into()),
        MarkLabels::Points { text, .. } => blank_text(text, points, count),
        MarkLabels::Sectors(sectors) => {
            let usual = template_of(sectors.textinfo, sectors.text.text.is_some());
            replace(&mut sectors.text.texttemplate, usual, String::new(), points, count);
        }
        MarkLabels::Carpet(carpet) => super::carpets::hide(carpet, trace, points, trial),
        MarkLabels::Tiles(tiles) => tiles.hide_labels(points),
        MarkLabels::Cells { texttemplate, text, .. } => return hide_cells(texttemplate, text, trace, points, trial),
        MarkLabels::Contours(style) => style.hidden_labels.get_or_insert_default().extend(points),
        MarkLabels::Indicator(indicator) => points.iter().for_each(|text| indicator.leave_out(*text)),
        MarkLabels::Names(Some(names)) => {
            let kept = |(point, name): (usize, Cow<'_, Datum>)| match points.contains(&point) {
                true => Datum::from(""),
                false => name.into_owned(),
            };
            *names = names.iter().enumerate().map(kept).collect();
        }
        MarkLabels::Names(None) | MarkLabels::None => {}
    }
    points.len()
}

/// Leaves out the text of some `cells`, which are counted row by row. Returns how many texts that takes.
fn hide_cells(
    texttemplate: &mut Option<String>,
    text: Option<&mut Data>,
    trace: usize,
    cells: &BTreeSet<usize>,
    trial: &Trial,
) -> usize {
    const OWN_TEXT: &str = "%{text}";
    let drawn = trial.subplots.traces::<Cells>().iter().find(|drawn| drawn.slot.index == trace);
    let drawn = drawn.and_then(|drawn| Some((&drawn.marks.labels.as_ref()?.texts, drawn.marks.values.width)));
    let given = text.as_deref().and_then(Data::rows).filter(|_| texttemplate.as_deref() == Some(OWN_TEXT));
    // One cell can lose its text only where each has its own, in the order in which they are drawn.
    let kept = drawn.zip(given).and_then(|((texts, width), given)| {
        let cell = |row: usize, (column, text): (usize, Cow<'_, Datum>)| {
            let index = row * width + column;
            (text.as_text().unwrap_or_default() == **texts.get(index)?)
                .then(|| if cells.contains(&index) { Datum::from("") } else { text.into_owned() })
        };
        let row = |(row, texts): (usize, &Data)| texts.iter().enumerate().map(|text| cell(row, text)).collect();
        given.iter().enumerate().map(row).collect::<Option<Vec<Data>>>()
    });
    let Some((rows, text)) = kept.zip(text) else {
        *texttemplate = Some(String::new());
        return marks_of(trace, trial).count();
    };
    *text = Data::Rows(rows);
    cells.len()
}

fn blank_text(text: &mut PointText, points: &BTreeSet<usize>, count: usize) {
    if text.texttemplate.is_some() {
        replace(&mut text.texttemplate, String::new(), String::new(), points, count);
    } else {
        replace(&mut text.text, Datum::from(""), Datum::from(""), points, count);
    }
}

/// Only a template can differ from sector to sector, so a sunburst's `textinfo` is said again as one.
fn template_of(info: Option<TextInfo>, has_text: bool) -> String {
    let info = info.unwrap_or(TextInfo { label: true, text: has_text, ..TextInfo::default() });
    let lines = [
        (info.label, "%{label}"),
        (info.value, "%{value}"),
        (info.percent_parent, "%{percentParent}"),
        (info.percent_entry, "%{percentEntry}"),
        (info.percent_root, "%{percentRoot}"),
        (info.text && has_text, "%{text}"),
    ];
    lines.iter().filter(|(shown, _)| *shown).map(|(_, line)| *line).collect::<Vec<_>>().join("<br>")
}

/// Gives an attribute a value for each of `count` points, with `new` at `points`.
fn replace<T: Clone>(attribute: &mut Option<PerPoint<T>>, default: T, new: T, points: &BTreeSet<usize>, count: usize) {
    let value = |point| match points.contains(&point) {
        true => Some(new.clone()),
        false => Some(attribute.as_ref().and_then(|old| old.get(point)).unwrap_or(&default).clone()),
    };
    let known = if let Some(PerPoint::Each(values)) = &*attribute { values.len() } else { 0 };
    *attribute = Some(PerPoint::Each((0..count.max(known)).map(value).collect()));
}

fn move_note(index: usize, shift: Option<Vec2>, work: &mut Work<'_>) {
    let Some(note) = work.figure.layout.annotations.get_mut(index) else { return };
    match shift {
        // An arrow keeps its head where it is.
        Some(shift) if note.showarrow != Some(false) && note.ayref.is_none() => {
            note.ay = Some((note.ay.as_ref().and_then(Datum::as_number).unwrap_or(-30.0) + shift.y).into());
        }
        Some(shift) => note.yshift = Some(note.yshift.unwrap_or(0.0) - shift.y),
        None => note.visible = Some(false),
    }
}
