//! Where the legend goes, and how its names are wrapped, so that every entry shows and the plot keeps its room.

use std::collections::BTreeMap;

use super::{Trial, Work};
use crate::base::geometry::{Insets, Size};
use crate::figure::{
    self, AxisValues, Data, Dimension, LegendTitleSide, Orientation, Reference, Side, Trace, TraceOrder, XAnchor,
    YAnchor,
};
use crate::graphics::text::{LINE_SPACING, TextStyle};
use crate::plot::calculations::Calculations;
use crate::plot::components::legend::resolve::{Entry, Legend};

/// What Plotly adds to a name's width: the swatch, and the gaps round it.
const ENTRY_EXTRA: f64 = 45.0;
/// Plotly's own gap within a legend's box.
const INNER_GAP: f64 = 5.0;
/// A row is this much higher than its text, which counts as no lower than [`LEAST_ROW`].
const ROW_PAD: f64 = 3.0;
const LEAST_ROW: f64 = 16.0;

/// The share of the canvas's width that a legend beside the plot may take.
const SIDE_SHARE: f64 = 0.33;
/// The share of its height that is left for one beside the plot, under the titles.
const SIDE_HEIGHT_SHARE: f64 = 0.72;
/// The share of a fixed height that a legend above or below the plot may take.
const BAND_SHARE: f64 = 0.36;
/// The share of the plot that a legend within it may cover.
const MOST_COVERED: f64 = 0.3;
/// On a narrower canvas there is no room beside the plot.
const NARROW: f64 = 460.0;
/// A legend that is short of room is set this small.
const SMALL_TEXT: f64 = 10.0;

/// The figure's only legend. Several were placed with care, and stay as they are.
pub(super) struct Legends {
    /// `None` without a legend, and for one that lies within the plot.
    side: Option<Side>,
    /// The canvas that the names were last wrapped for.
    worded_for: Option<Size>,
    is_cut: bool,
    /// Whether it left its place within the plot, where it hid marks.
    hid_marks: bool,
}

impl Legends {
    pub(super) fn new(work: &Work<'_>) -> Self {
        let side =
            only(work).and_then(|legend| asked_side(legend, work).unwrap_or_else(|| Some(best_side(legend, work))));
        Self { side, worded_for: None, is_cut: false, hid_marks: false }
    }

    pub(super) fn have_rested(&self, work: &Work<'_>) -> bool {
        self.side.is_none() || self.worded_for.map(|size| size.width) == Some(work.size.width)
    }

    /// Takes a legend out of the plot if it would be cut short there, or hide most of the plot.
    pub(super) fn evict(&mut self, work: &Work<'_>, trial: &Trial) {
        let (None, Some(legend), Some(placed)) = (self.side, only(work), trial.laid_out.frame.keys.legends.first())
        else {
            return;
        };
        let (rect, paper) = (placed.rect, trial.paper());
        let is_larger = rect.width() > paper.width() || rect.height() > paper.height();
        if placed.cut_entries > 0 || is_larger || rect.intersect(paper).area() > MOST_COVERED * paper.area() {
            self.side = Some(best_side(legend, work));
        }
    }

    /// Takes a legend out of the plot if it hides marks there. Returns whether it did.
    pub(super) fn uncover_marks(&mut self, work: &Work<'_>, trial: &Trial) -> bool {
        let (None, Some(legend), Some(placed)) = (self.side, only(work), trial.laid_out.frame.keys.legends.first())
        else {
            return false;
        };
        let area = placed.rect.inset(-INNER_GAP / 2.0);
        let ink = trial.ink(area);
        self.hid_marks = ink.has_solid(area) || ink.has_stroke(area);
        self.side = self.hid_marks.then(|| best_side(legend, work));
        self.hid_marks
    }

    /// Wraps the names for the canvas as it now is. Returns whether that had to be done again.
    pub(super) fn word(&mut self, work: &mut Work<'_>) -> bool {
        let (Some(side), Some(legend)) = (self.side, only(work)) else { return false };
        let is_current = self.worded_for.is_some_and(|size| size.width == work.size.width);
        let is_first = self.worded_for.replace(work.size).is_none();
        if !is_current {
            let plan = ShownNames::best(legend, side, work);
            self.is_cut = plan.is_cut;
            plan.apply(legend, side, work);
        }
        if self.hid_marks {
            work.lose("the legend would hide data where it was put, and stands outside the plot; choose another place");
        }
        if self.is_cut {
            work.lose("names in the legend are cut short; shorten them or enlarge the chart");
        }
        !is_current && !is_first
    }

    /// `reach` with the legend beyond it, or with the legends that stay where they are.
    pub(super) fn reach(&self, mut reach: Insets, trial: &Trial, work: &Work<'_>) -> Insets {
        let legends = &trial.laid_out.frame.keys.legends;
        let (Some(side), Some(placed)) = (self.side, legends.first()) else {
            let on_paper = |(legend, _): &(&Legend, _)| !legend.x.on_canvas && !legend.y.on_canvas;
            let boxes = trial.plot.legends.iter().zip(legends).filter(on_paper).map(|(_, placed)| placed.rect);
            return boxes.fold(trial.paper() + reach, |all, next| all.union(next)) - trial.paper();
        };
        let (size, gap) = (placed.rect.size(), gap(work));
        match side {
            Side::Top => reach.y0 += gap / 2.0 + size.height - INNER_GAP,
            Side::Bottom => reach.y1 += gap + size.height - INNER_GAP,
            Side::Left => reach.x0 += gap + size.width - INNER_GAP,
            Side::Right => reach.x1 += gap + size.width - INNER_GAP,
        }
        reach
    }

    /// Puts it beyond `reach`. Plotly places a legend in fractions of the paper, so this follows the margins.
    pub(super) fn place(&self, margins: Insets, reach: Insets, trial: &Trial, work: &mut Work<'_>) {
        let (Some(side), Some(placed)) = (self.side, trial.laid_out.frame.keys.legends.first()) else { return };
        let is_beside = matches!(side, Side::Left | Side::Right);
        if is_beside && placed.cut_entries > 0 {
            let all = trial.plot.legends.iter().flat_map(entries).count();
            let share = placed.cut_entries as f64 / (all - placed.cut_entries).max(1) as f64;
            work.grow_to(Dimension::Y, work.size.height + (share * placed.rect.height()).max(LEAST_ROW + ROW_PAD));
        }
        let (paper, gap) = (work.size.to_rect() - margins, gap(work));
        let (across, down) =
            (|pixels: f64| pixels.round() / paper.width(), |pixels: f64| pixels.round() / paper.height());
        let is_round = work.figure.data.iter().all(|trace| trace.sliced().is_some());
        let flush_left = (across(work.edge - 2.0 - paper.x0), XAnchor::Left);
        let level = if is_round { (0.5, YAnchor::Middle) } else { (1.0, YAnchor::Top) };
        let ((x, xanchor), (y, yanchor)) = match side {
            Side::Top => (flush_left, (1.0 + down(reach.y0 + gap / 2.0), YAnchor::Bottom)),
            Side::Bottom => (flush_left, (-down(reach.y1 + gap), YAnchor::Top)),
            Side::Left => ((-across(reach.x0 + gap), XAnchor::Right), level),
            Side::Right => ((1.0 + across(reach.x1 + gap), XAnchor::Left), level),
        };
        let most = match (is_beside, work.may_grow(Dimension::Y)) {
            (true, _) if is_round => paper.height() + work.edge,
            (true, _) => work.size.height - paper.y0 - work.edge / 2.0,
            (false, true) => work.size.height,
            (false, false) => BAND_SHARE * work.size.height,
        };
        let Some(legend) = attributes(work) else { return };
        (legend.x, legend.xanchor, legend.xref) = (Some(x), Some(xanchor), Some(Reference::Paper));
        (legend.y, legend.yanchor, legend.yref) = (Some(y), Some(yanchor), Some(Reference::Paper));
        legend.maxheight = Some(most.floor().max(2.0));
    }
}

fn gap(work: &Work<'_>) -> f64 {
    (0.6 * work.edge).max(4.0)
}

fn only<'a>(work: &Work<'a>) -> Option<&'a Legend> {
    work.given_plot.legends.first().filter(|_| work.given_plot.legends.len() == 1)
}

fn attributes<'a>(work: &'a mut Work<'_>) -> Option<&'a mut figure::Legend> {
    let number = only(work)?.id.0;
    Some(work.figure.layout.legend.entry(number))
}

fn entries(legend: &Legend) -> impl Iterator<Item = &Entry> + Clone {
    legend.groups.iter().flatten()
}

/// `None` when the figure doesn't say; `Some(None)` when it lies within the plot.
fn asked_side(legend: &Legend, work: &Work<'_>) -> Option<Option<Side>> {
    let given = work.given.figure.layout.legend.get(legend.id.0)?;
    if given.orientation.is_none() && given.x.is_none() && given.y.is_none() {
        return None;
    }
    Some(match (legend.horizontal, legend.x.at, legend.y.at) {
        (true, _, 1.0..) => Some(Side::Top),
        (true, _, ..=0.0) => Some(Side::Bottom),
        (false, 1.0.., _) if legend.x.share == 0.0 || given.xanchor.is_none() => Some(Side::Right),
        (false, ..=0.0, _) if legend.x.share == 1.0 || given.xanchor.is_none() => Some(Side::Left),
        _ => None,
    })
}

/// One row above the plot reads first and costs least. A pie's slices and a stack's layers are listed beside them.
fn best_side(legend: &Legend, work: &Work<'_>) -> Side {
    let given = work.given.figure.layout.legend.get(legend.id.0);
    let is_stack = given.and_then(|legend| legend.traceorder).is_some_and(|order| order.reversed);
    let is_pie = work.figure.data.iter().any(|trace| trace.sliced().is_some());
    let is_narrow = work.size.width < NARROW;
    let fits_beside = || ShownNames::at(legend, Side::Right, None, work).height <= SIDE_HEIGHT_SHARE * work.size.height;
    if !is_pie && !legend.grouped && (is_narrow || (!is_stack && fits_in_a_row(legend, None, work))) {
        Side::Top
    } else if !is_narrow && fits_beside() {
        Side::Right
    } else {
        Side::Bottom
    }
}

fn sized(style: &TextStyle, size: Option<f64>) -> TextStyle {
    TextStyle { size: size.map_or(style.size, |size| size.min(style.size)), ..style.clone() }
}

fn band_width(work: &Work<'_>) -> f64 {
    work.size.width - 2.0 * work.edge
}

fn fits_in_a_row(legend: &Legend, size: Option<f64>, work: &Work<'_>) -> bool {
    let width = |text: &str, style| work.text.set(text, &sized(style, size)).width();
    let title = legend.title.as_ref().map_or(0.0, |title| width(&title.text, &title.style) + 2.0 * INNER_GAP);
    let names: f64 = entries(legend).map(|entry| width(&entry.text, &entry.style) + ENTRY_EXTRA).sum();
    // Plotly's limit takes no account of the title, and leaves out the right margin.
    title + names <= band_width(work) - work.edge
}

/// The names as they are shown, and about how high that makes the legend.
struct ShownNames {
    names: BTreeMap<String, String>,
    title: Option<String>,
    font_size: Option<f64>,
    height: f64,
    is_cut: bool,
}

impl ShownNames {
    /// The first that fits: as it is, then smaller, then cut short.
    fn best(legend: &Legend, side: Side, work: &Work<'_>) -> Self {
        let is_beside = matches!(side, Side::Left | Side::Right);
        let room = work.size.height * if is_beside { SIDE_HEIGHT_SHARE } else { BAND_SHARE };
        let usual = Self::at(legend, side, (work.size.width < NARROW).then_some(SMALL_TEXT + 1.0), work);
        if work.may_grow(Dimension::Y) || usual.height <= room {
            return usual;
        }
        let small = Self::at(legend, side, Some(SMALL_TEXT), work);
        if small.height <= room {
            return small;
        }
        let cut = |columns| Self::in_columns(legend, side, Some(SMALL_TEXT), columns, Some(1), work);
        // If some entries are lost anyway, the others had better be readable.
        (1..=4).map(cut).find(|shown_names| shown_names.height <= room).unwrap_or_else(|| cut(2))
    }

    /// In the number of columns that makes it lowest without breaking a word.
    fn at(legend: &Legend, side: Side, size: Option<f64>, work: &Work<'_>) -> Self {
        let one = Self::in_columns(legend, side, size, 1, None, work);
        if matches!(side, Side::Left | Side::Right) || fits_in_a_row(legend, size, work) {
            return one;
        }
        let word = |entry: &Entry| work.text.longest_word(&entry.text, &sized(&entry.style, size));
        let most = (band_width(work) / (entries(legend).map(word).fold(0.0, f64::max) + ENTRY_EXTRA + 2.0)) as usize;
        let others = (2..=most.min(3)).map(|columns| Self::in_columns(legend, side, size, columns, None, work));
        others.fold(one, |best, next| if next.height < 0.9 * best.height { next } else { best })
    }

    /// With names wrapped so that at least `columns` fit side by side, and cut after `lines`.
    fn in_columns(
        legend: &Legend,
        side: Side,
        size: Option<f64>,
        columns: usize,
        lines: Option<usize>,
        work: &Work<'_>,
    ) -> Self {
        let is_beside = matches!(side, Side::Left | Side::Right);
        let whole = if is_beside { SIDE_SHARE * work.size.width } else { band_width(work) - INNER_GAP };
        let width = (if is_beside { whole } else { whole / columns as f64 } - ENTRY_EXTRA - 1.0).max(20.0);
        let mut shown_names = Self { names: BTreeMap::new(), title: None, font_size: size, height: 0.0, is_cut: false };
        let (mut heights, mut widest) = (Vec::new(), 0.0_f64);
        for entry in entries(legend) {
            let style = sized(&entry.style, size);
            let mut text = work.text.wrap_balanced(&entry.text, &style, width);
            if let Some(lines) = lines.filter(|lines| work.text.set(&text, &style).line_count() > *lines) {
                // An empty tag keeps names apart that are cut to the same start, or a pie would merge their slices.
                let start = work.text.clamp(&entry.text, &style, width, lines);
                (text, shown_names.is_cut) = (format!("<span id={}></span>{start}", shown_names.names.len()), true);
            }
            let block = work.text.set(&text, &style);
            heights.push((LINE_SPACING * style.size * block.line_count() as f64).max(LEAST_ROW) + ROW_PAD);
            widest = widest.max(block.width());
            if text != entry.text {
                shown_names.names.insert(entry.text.clone(), text);
            }
        }
        let in_a_row = if is_beside { 1 } else { ((whole / (widest + ENTRY_EXTRA)) as usize).max(1) };
        let rows = heights.chunks(in_a_row).map(|row| row.iter().copied().fold(0.0, f64::max));
        shown_names.height = rows.sum::<f64>() + 2.0 * INNER_GAP;
        if let Some(title) = &legend.title {
            let style = sized(&title.style, size);
            let text = work.text.clamp(&title.text, &style, whole - INNER_GAP, lines.unwrap_or(usize::MAX));
            shown_names.height += work.text.set(&text, &style).height();
            shown_names.title = Some(text);
        }
        shown_names
    }

    fn apply(self, legend: &Legend, side: Side, work: &mut Work<'_>) {
        let is_beside = matches!(side, Side::Left | Side::Right);
        let is_one_row = !is_beside && fits_in_a_row(legend, self.font_size, work);
        for (trace, given) in work.figure.data.iter_mut().zip(&work.given.figure.data) {
            if self.rename(trace, given) {
                work.calculations = Calculations::default();
            }
        }
        let Some(attributes) = attributes(work) else { return };
        attributes.orientation = Some(if is_beside { Orientation::Vertical } else { Orientation::Horizontal });
        if let (Some(title), Some(text)) = (&legend.title, self.title) {
            let size = sized(&title.style, self.font_size).size;
            // Plotly sets a title one line below the legend's top, which is above the names beside it. A larger font
            // lowers it to their baseline, and the span keeps its letters as they were.
            let level =
                (INNER_GAP + ((LINE_SPACING * size).max(LEAST_ROW) + ROW_PAD) / 2.0) / LINE_SPACING + 0.3 * size;
            attributes.title.font.size = Some(if is_one_row { level } else { size });
            attributes.title.text =
                Some(if is_one_row { format!("<span style=\"font-size:{size}px\">{text}</span>") } else { text });
            attributes.title.side = Some(if is_one_row { LegendTitleSide::Left } else { LegendTitleSide::Top });
        }
        attributes.font.size = entries(legend).last().map(|entry| sized(&entry.style, self.font_size).size);
        if !is_beside {
            // Rows read from the left, whichever way a stack runs.
            attributes.traceorder = attributes.traceorder.map(|order| TraceOrder { reversed: false, ..order });
            (attributes.x, attributes.xanchor) = (Some(0.0), Some(XAnchor::Left));
        }
    }

    /// Returns whether its data has changed with that: a pie's names are data, and a box may stand at its name.
    fn rename(&self, trace: &mut Trace, given: &Trace) -> bool {
        let shown = |name: &str| self.names.get(name).map_or(name, String::as_str).to_owned();
        let name = given.common().entry.name.as_deref().map(shown);
        let is_renamed = std::mem::replace(&mut trace.common_mut().entry.name, name.clone()) != name;
        let (Some((sectors, _)), Some(given)) = (trace.sliced_mut(), given.sliced()) else {
            return is_renamed && matches!(given.axis_values(), Some(AxisValues::Samples { .. }));
        };
        let labels = match &given.sectors.labels {
            Some(labels) if !self.names.is_empty() => {
                Some(labels.iter().map(|label| shown(&label.as_text().unwrap_or_default())).collect::<Data>())
            }
            labels => labels.clone(),
        };
        std::mem::replace(&mut sectors.labels, labels) != sectors.labels
    }
}
