//! Finds the text that the edge of a plot or of the canvas cuts off. Text that leaves the view together with its mark,
//! as under a range that the figure sets, is not cut off.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;

use super::frame::Frame;
use super::label_index::{IndexedLayout, OwnAxis, Part};
use crate::base::error::quoted;
use crate::base::geometry::Rect;
use crate::base::warning::{Warning, WarningKind, Warnings};
use crate::graphics::scene::Label;
use crate::plot::Plot;
use crate::plot::subplots::Subplots;

/// Letters stop about this many pixels short of their boxes, and can be read with so much gone.
const SLACK: f64 = 1.5;

pub(crate) struct Cut<'a> {
    pub part: Part,
    pub edge: Edge,
    label: &'a Label,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Edge {
    /// Of a plot, or of an annotation's own box.
    Clip,
    Canvas,
}

pub(crate) fn find<'a>(plot: &Plot, subplots: &Subplots, laid_out: &'a IndexedLayout) -> Vec<Cut<'a>> {
    let (canvas, mut cuts, mut in_view) = (plot.size.to_rect(), Vec::new(), None);
    for ((part, label), window) in laid_out.labels.iter().zip(&laid_out.windows) {
        let Some(letters) = letters(label) else { continue };
        let leaves = |area: &Rect| !area.inflate(SLACK, SLACK).contains_rect(letters);
        let (edge, area) = match window.filter(leaves) {
            Some(window) => (Edge::Clip, window),
            None if leaves(&canvas) => (Edge::Canvas, canvas),
            None => continue,
        };
        let is_half_seen = area.contains(letters.center());
        let counts = match *part {
            // They warn for themselves.
            Part::Legend | Part::Table => false,
            Part::RangeSlider => false,
            Part::Mark { trace, point } => {
                match in_view.get_or_insert_with(|| marks_in_view(subplots, &laid_out.frame)).get(&trace) {
                    Some(rows) => rows.contains(&point),
                    None => is_half_seen || edge == Edge::Canvas,
                }
            }
            // No margin at all is a way to hide them.
            Part::Ticks(_) | Part::Rim(..) | Part::Spoke(_) | Part::OwnTick(..) => {
                area.inflate(-SLACK, -SLACK).overlaps(letters)
            }
            // Plotly's usual camera cuts the nearest corner off, with a tick label or two.
            #[cfg(feature = "3d")]
            Part::Scene { is_title, .. } => is_title,
            Part::Other => is_half_seen,
            Part::Title | Part::Colorbar(_) | Part::AxisTitle(_) | Part::PieTitle(_) | Part::Note(_) => true,
        };
        if counts {
            cuts.push(Cut { part: *part, edge, label });
        }
    }
    cuts
}

/// One warning for each attribute whose text is cut.
pub(crate) fn warn(cuts: &[Cut<'_>], plot: &Plot, warnings: &Warnings) {
    let mut by_key: IndexMap<String, (&Cut<'_>, usize)> = IndexMap::new();
    for cut in cuts {
        by_key.entry(key(cut.part, plot)).or_insert((cut, 0)).1 += 1;
    }
    for (key, (cut, count)) in by_key {
        let lines = cut.label.block.lines.iter();
        let lines: Vec<String> = lines.map(|line| line.runs.iter().map(|run| &*run.text).collect()).collect();
        let text = quoted(lines.join(" ").trim());
        let are = if count == 1 { "is".to_owned() } else { format!("and {} more are", count - 1) };
        let (edge, remedy) = match (cut.edge, cut.part) {
            #[cfg(feature = "3d")]
            (_, Part::Scene { .. }) => ("the scene", "move the camera back, or use --fit"),
            (Edge::Clip, Part::Note(_)) => ("its box", "give it a larger `width` or `height`"),
            (Edge::Clip, Part::Mark { .. }) if plot.keeps_oddities => ("the plot", "widen the range, or use --fit"),
            (Edge::Clip, _) => ("the plot", "widen the range"),
            (Edge::Canvas, _) => ("the picture", "widen the margin, or use --fit"),
        };
        let message = format!("the text {text} {are} cut off at the edge of {edge}; {remedy}");
        warnings.push(Warning::new(WarningKind::Fit, message).with_key(key));
    }
}

fn key(part: Part, plot: &Plot) -> String {
    match part {
        Part::Title => "layout.title".to_owned(),
        Part::Colorbar(index) => plot.colorbars[index].key.clone(),
        Part::Ticks(axis) => format!("layout.{}", axis.layout_key()),
        Part::AxisTitle(axis) => format!("layout.{}.title", axis.layout_key()),
        Part::PieTitle(trace) => format!("data[{trace}].title"),
        Part::Rim(id, _) => format!("layout.{id}.angularaxis"),
        Part::Spoke(id) => format!("layout.{id}.radialaxis"),
        Part::OwnTick(OwnAxis::Ternary(id, index), _) => format!("layout.{id}.{}axis", ["a", "b", "c"][index]),
        Part::OwnTick(OwnAxis::Real(id), _) => format!("layout.{id}.realaxis"),
        Part::OwnTick(OwnAxis::Imaginary(id), _) => format!("layout.{id}.imaginaryaxis"),
        #[cfg(feature = "3d")]
        Part::Scene { id, .. } => format!("layout.{id}"),
        Part::Note(index) => format!("layout.annotations[{index}]"),
        Part::Mark { trace, .. } => format!("data[{trace}]"),
        Part::Legend | Part::RangeSlider | Part::Table | Part::Other => "layout".to_owned(),
    }
}

/// The box round the glyphs that show, from their baselines to the height of capitals.
fn letters(label: &Label) -> Option<Rect> {
    let boxes = label.runs().filter(|(_, run)| !run.style.color.is_invisible()).filter_map(|(place, run)| {
        if let Some(bounds) = run.formula_bounds() {
            return Some(place.transform_rect_bbox(bounds));
        }
        let is_space = |text: &str| text.trim().is_empty();
        let mut glyphs = run.glyphs.iter().filter(|glyph| !run.text.get(glyph.cluster.clone()).is_some_and(is_space));
        let first = glyphs.next()?;
        let last = glyphs.next_back().unwrap_or(first);
        let rect =
            Rect::new(first.at.x, run.shift - super::style::CAP_HEIGHT * run.size, last.at.x + last.advance, run.shift);
        Some(place.transform_rect_bbox(rect))
    });
    boxes.reduce(|all, next| all.union(next)).filter(|all| all.is_finite() && all.area() > 0.0)
}

/// For each trace whose labels hang from points, the rows whose points lie within the plot.
fn marks_in_view(subplots: &Subplots, frame: &Frame) -> BTreeMap<usize, BTreeSet<usize>> {
    let mut traces = BTreeMap::new();
    for (trace, subplot) in subplots.cartesian.drawn(frame) {
        let Some(anchors) = trace.marks.label_anchors() else { continue };
        let area = subplot.rect().inflate(0.01, 0.01);
        let seen = anchors.into_iter().filter(|(_, at)| area.contains(subplot.point(at.x, at.y)));
        traces.insert(trace.slot.index, seen.map(|(row, _)| row).collect());
    }
    traces
}
