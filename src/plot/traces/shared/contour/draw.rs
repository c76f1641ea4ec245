//! Draws the fills, lines and labels of contours, wherever their grid lies on the canvas.

use super::isolines::{self, Isoline, Level, Stretch};
use super::labels::{Placed, Placer, Tag};
use super::resolve::{ContourSet, LineLabels, Shading};
use super::track::Track;
use crate::base::color::Color;
use crate::base::geometry::{Affine, BezPath, PathEl, Point, Rect, Vec2, polygon, polyline, rectangle};
use crate::base::limits;
use crate::base::warning::{Warning, WarningKind};
use crate::figure::ContourColoring;
use crate::graphics::scene::{Canvas, Clip, Label, Shape, Stroke};
use crate::graphics::text::{Align, TextStyle};
use crate::plot::marks::line::spline;
use crate::plot::page::Page;

/// A line whose steps are all shorter than this many pixels looks smooth as it is, and stays a third of the size.
const FINE_STEP: f64 = 2.0;

/// Lays a grid on the canvas. A point of the grid is a column and a row, with fractions.
pub(crate) trait GridMap {
    fn point(&self, at: Point) -> Point;

    /// Continues `path` along one side of the grid.
    fn border(&self, from: Point, to: Point, path: &mut BezPath);

    /// The pixels that a label of this `height` keeps from the `end` of an open line, whose unit direction on the canvas
    /// is `heading` there.
    fn label_inset(&self, end: Point, heading: Vec2, height: f64) -> f64;
}

/// `plot` is the whole subplot, and `visible` the part of it where labels may stand.
pub(crate) fn draw(set: &ContourSet, map: &dyn GridMap, plot: Rect, visible: Rect, trace: usize, page: &Page<'_>) {
    without_gaps(set, map, page.canvas, &|| {
        let mut curves: Vec<_> = set.levels.iter().map(|level| curves(level, set.smoothing, map)).collect();
        draw_fills(set, &curves, map, page);
        if set.runs_backwards {
            for (level, curves) in set.levels.iter().zip(&mut curves) {
                *curves = level.lines.iter().map(|line| curve(&line.reversed(), set.smoothing, map)).collect();
            }
        }
        let Some(labels) = &set.labels else { return draw_lines(set, curves, page) };
        let placed = place_labels(set, labels, &curves, map, Placer::new(plot, visible, curves.len()), trace, page);
        let placed = if page.plot.keeps_oddities { placed } else { clear_of_gaps(placed, set, map) };
        let mut clear = rectangle(visible);
        placed.iter().for_each(|(_, place, _)| clear.extend(polygon(place.corners())));
        page.canvas.clipped(Clip::Path(clear), || draw_lines(set, curves, page));
        placed.into_iter().for_each(|(index, _, label)| page.draw_mark_label(trace, index, label));
    });
}

/// Cuts the gaps in the values out of what `draw` draws.
pub(crate) fn without_gaps(set: &ContourSet, map: &dyn GridMap, canvas: &Canvas, draw: &dyn Fn()) {
    match &set.known {
        Some(known) => canvas.clipped(Clip::Path(region(known, &curves(known, 0.0, map), set.last, map)), draw),
        None => draw(),
    }
}

fn curves(level: &Level, smoothing: f64, map: &dyn GridMap) -> Vec<BezPath> {
    level.lines.iter().map(|line| curve(line, smoothing, map)).collect()
}

fn curve(line: &Isoline, smoothing: f64, map: &dyn GridMap) -> BezPath {
    let mut points: Vec<Point> = line.points.iter().map(|at| map.point(*at)).collect();
    if smoothing == 0.0 || points.windows(2).all(|pair| (pair[1] - pair[0]).hypot2() < FINE_STEP * FINE_STEP) {
        return if line.is_closed { polygon(points) } else { polyline(points) };
    }
    if line.is_closed {
        points.insert(0, points[points.len() - 1]);
    }
    let mut path = Vec::with_capacity(points.len() + 1);
    spline::through(&points, smoothing, &mut |element| path.push(element));
    BezPath::from_vec(path)
}

fn whole_grid(last: Point, map: &dyn GridMap) -> BezPath {
    let (corners, mut path) = (isolines::corners(last), BezPath::new());
    path.move_to(map.point(corners[0]));
    (0..4).for_each(|side| map.border(corners[side], corners[(side + 1) % 4], &mut path));
    path.close_path();
    path
}

/// Where the values are above the level.
fn region(level: &Level, curves: &[BezPath], last: Point, map: &dyn GridMap) -> BezPath {
    let mut path = if level.covers_border { whole_grid(last, map) } else { BezPath::new() };
    for stretch in level.outline(last) {
        let chain = match stretch {
            Stretch::Ring(line) => {
                path.extend(curves[line].iter());
                continue;
            }
            Stretch::Chain(chain) => chain,
        };
        for (count, (line, way)) in chain.into_iter().enumerate() {
            let elements = curves[line].iter().skip(usize::from(count > 0));
            path.extend(elements.filter(|element| *element != PathEl::ClosePath));
            let points = &level.lines[line].points;
            let mut from = points[points.len() - 1];
            for to in way {
                map.border(from, to, &mut path);
                from = to;
            }
        }
        path.close_path();
    }
    path
}

/// Each level's region lies on the last, so that no seam shows between them.
fn draw_fills(set: &ContourSet, curves: &[Vec<BezPath>], map: &dyn GridMap, page: &Page<'_>) {
    let regions =
        set.levels.iter().zip(curves).map(|(level, curves)| (level.value, region(level, curves, set.last, map)));
    match &set.shading {
        Shading::Scale(scale, colors) if colors.coloring == ContourColoring::Fill => {
            let (scale, half) = (&page.plot.scales[*scale], colors.levels.size / 2.0);
            let ground = colors.color(colors.levels.start - half, scale);
            page.canvas.draw(Shape::new(whole_grid(set.last, map)).fill(ground));
            for (value, region) in regions.filter(|(_, region)| !region.elements().is_empty()) {
                page.canvas.draw(Shape::new(region).fill(colors.color(value + half, scale)));
            }
        }
        Shading::Constraint { color, starts_shaded } => {
            let mut path = if *starts_shaded { whole_grid(set.last, map) } else { BezPath::new() };
            for (index, (_, region)) in regions.enumerate() {
                path.extend(if (index == 0) == *starts_shaded { region.reverse_subpaths() } else { region });
            }
            page.canvas.draw(Shape::new(path).fill(*color));
        }
        Shading::Scale(..) | Shading::None => {}
    }
}

/// The colour that the scale gives a level's lines, if it does.
fn line_color(set: &ContourSet, value: f64, page: &Page<'_>) -> Option<Color> {
    match &set.shading {
        Shading::Scale(scale, colors) if colors.coloring == ContourColoring::Lines => {
            Some(colors.color(value, &page.plot.scales[*scale]))
        }
        _ => None,
    }
}

fn draw_lines(set: &ContourSet, curves: Vec<Vec<BezPath>>, page: &Page<'_>) {
    let Some(line) = set.line.as_ref().filter(|line| line.width > 0.0) else { return };
    for (level, curves) in set.levels.iter().zip(curves).filter(|(_, curves)| !curves.is_empty()) {
        let color = line_color(set, level.value, page).unwrap_or(line.color);
        page.canvas.draw(Shape::new(curves.into_iter().flatten().collect()).stroke(Stroke { color, ..line.clone() }));
    }
}

/// Each with its number among them.
fn place_labels(
    set: &ContourSet,
    labels: &LineLabels,
    curves: &[Vec<BezPath>],
    map: &dyn GridMap,
    mut placer: Placer,
    trace: usize,
    page: &Page<'_>,
) -> Vec<(usize, Placed, Label)> {
    let (mut blocks, from_bar) = (Vec::new(), colorbar_texts(set, page).filter(|_| labels.follow_colorbar));
    let texts = from_bar.as_ref().unwrap_or(&labels.texts);
    for (index, (level, curves)) in set.levels.iter().zip(curves).enumerate() {
        let style = TextStyle { color: label_color(set, labels, level.value, page), ..labels.style.clone() };
        let block = page.text.set(&texts[index], &style);
        let tag = Tag { level: index, size: block.bounds(Align::Middle).size(), font_size: style.size };
        for (line, curve) in level.lines.iter().zip(curves) {
            let Some(track) = Track::new(curve, placer.origin.to_point()).filter(|_| tag.size.width > 0.0) else {
                continue;
            };
            let inset = |end: Point, from: f64| {
                let chord = track.point(from + 1.0) - track.point(from);
                if line.is_closed { 0.0 } else { map.label_inset(end, chord / chord.hypot2().sqrt(), tag.size.height) }
            };
            let (first, last) = (line.points[0], line.points[line.points.len() - 1]);
            let (first, last) = if set.runs_backwards { (last, first) } else { (first, last) };
            let insets = [inset(first, 0.0), inset(last, track.length() - 1.0)];
            placer.label(&track, line.is_closed, insets, tag);
        }
        blocks.push(block);
    }
    if placer.is_spent() {
        let warning = Warning::new(WarningKind::Fit, "there are too many lines to label; the highest have no labels");
        page.warnings.push(warning.with_key(format!("data[{trace}].contours.showlabels")));
    }
    let label = |(index, place): (usize, Placed)| {
        let (block, Vec2 { x: cos, y: sin }) = (blocks[place.level].clone(), place.heading);
        let lift = Affine::translate((0.0, -block.bounds(Align::Middle).center().y));
        let transform = Affine::new([cos, sin, -sin, cos, place.center.x, place.center.y]) * lift;
        (index, place, Label { block, align: Align::Middle, transform })
    };
    placer.placed.into_iter().enumerate().filter(|(index, _)| !labels.hidden.contains(index)).map(label).collect()
}

/// Those that no gap cuts: half a number reads as another.
fn clear_of_gaps(
    mut labels: Vec<(usize, Placed, Label)>,
    set: &ContourSet,
    map: &dyn GridMap,
) -> Vec<(usize, Placed, Label)> {
    let Some(known) = &set.known else { return labels };
    let known = region(known, &curves(known, 0.0, map), set.last, map);
    if known.elements().len().saturating_mul(labels.len()) <= limits::CONTOUR_LABEL_TESTS {
        labels.retain(|(_, place, _)| place.corners().iter().all(|corner| kurbo::Shape::contains(&known, *corner)));
    }
    labels
}

fn colorbar_texts(set: &ContourSet, page: &Page<'_>) -> Option<Vec<String>> {
    let Shading::Scale(scale, _) = set.shading else { return None };
    let mut bars = page.plot.colorbars.iter().zip(&page.frame.keys.colorbars);
    let (bar, placed) = bars.find(|(bar, _)| bar.scale == scale)?;
    Some(placed.labels(bar, set.levels.iter().map(|level| level.value)))
}

/// Plotly's labels have their line's colour even where that is lost on the fill. A fitted figure's can be read.
fn label_color(set: &ContourSet, labels: &LineLabels, value: f64, page: &Page<'_>) -> Color {
    /// The contrast that WCAG asks of large text.
    const LEGIBLE: f64 = 3.0;
    if labels.has_own_color {
        return labels.style.color;
    }
    let color = line_color(set, value, page).unwrap_or(labels.style.color);
    let behind = match &set.shading {
        Shading::Scale(scale, colors) if colors.coloring != ContourColoring::Lines => {
            colors.color(value, &page.plot.scales[*scale]).over(page.plot.plot_color)
        }
        Shading::Constraint { color, .. } => color.over(page.plot.plot_color.over(page.plot.paper_color)),
        _ => page.plot.plot_color.over(page.plot.paper_color),
    };
    let is_kept = page.plot.keeps_oddities || color.contrast_ratio(behind) >= LEGIBLE;
    if is_kept { color } else { labels.style.contrast.ink_on(behind) }
}
