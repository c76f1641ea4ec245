//! Lays contours on a cartesian subplot.

use super::resolve::Contour;
use crate::base::geometry::{BezPath, Point, Rect, Vec2, round_half_up};
use crate::figure::{Font, Orientation};
use crate::graphics::scene::Clip;
use crate::plot::axis::layout::Scale;
use crate::plot::frame::Subplot;
use crate::plot::ink::Ink;
use crate::plot::page::Page;
use crate::plot::style;
use crate::plot::subplots::cartesian::CartesianMarks;
use crate::plot::trace::Trace;
use crate::plot::traces::heatmap;
use crate::plot::traces::heatmap::resolve::{CellLabels, Heatmap};
use crate::plot::traces::shared::contour::draw::{self, GridMap};

/// The columns or the rows, in the linear values of their axis. Lines cross between them in proportion to those.
struct Stations<'a> {
    linear: Vec<f64>,
    scale: &'a Scale,
}

struct OnAxes<'a>([Stations<'a>; 2]);

impl Stations<'_> {
    fn pixel(&self, place: f64) -> f64 {
        let before = (place as usize).min(self.linear.len() - 1);
        let (from, share) = (self.linear[before], place - before as f64);
        self.rounded(self.linear.get(before + 1).map_or(from, |to| (1.0 - share) * from + share * to))
    }

    /// To a hundredth of a pixel along the axis, as in Plotly.
    fn rounded(&self, linear: f64) -> f64 {
        self.scale.offset + round_half_up((self.scale.linear_pixel(linear) - self.scale.offset) * 100.0) / 100.0
    }

    /// The least and the greatest pixel.
    fn span(&self) -> [f64; 2] {
        let pixels = self.linear.iter().map(|linear| self.rounded(*linear));
        pixels.fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], at| [least.min(at), most.max(at)])
    }
}

impl<'a> OnAxes<'a> {
    fn new(contour: &Contour, subplot: Subplot<'a>) -> Self {
        let stations = |points: &[f64], scale: &'a Scale| Stations {
            linear: points.iter().map(|at| scale.linear_clipped(*at)).collect(),
            scale,
        };
        Self([stations(&contour.points[0], subplot.x), stations(&contour.points[1], subplot.y)])
    }

    fn bounds(&self) -> Rect {
        let [[x0, x1], [y0, y1]] = self.0.each_ref().map(Stations::span);
        Rect { x0, y0, x1, y1 }
    }
}

impl GridMap for OnAxes<'_> {
    fn point(&self, at: Point) -> Point {
        Point::new(self.0[0].pixel(at.x), self.0[1].pixel(at.y))
    }

    fn border(&self, _: Point, to: Point, path: &mut BezPath) {
        path.line_to(self.point(to));
    }

    fn label_inset(&self, _: Point, _: Vec2, _: f64) -> f64 {
        0.0
    }
}

impl CartesianMarks for Contour {
    fn labels_margins(&self) -> bool {
        false
    }

    fn label_anchors(&self) -> Option<Vec<(usize, Point)>> {
        None
    }

    fn ink(&self, subplot: Subplot<'_>, ink: &mut Ink) {
        let map = OnAxes::new(self, subplot);
        if self.set.is_filled() {
            let Rect { x0, y0, x1, y1 } = map.bounds();
            return ink.solid(Orientation::Vertical, [x0, x1], [y0, y1]);
        }
        for line in self.set.levels.iter().flat_map(|level| &level.lines) {
            let next = line.points[1..].iter().chain(line.points.first().filter(|_| line.is_closed));
            line.points.iter().zip(next).for_each(|(from, to)| ink.line(map.point(*from), map.point(*to)));
        }
    }

    fn draw(layer: &[&Trace<Self>], _: &[Trace<Self>], subplot: Subplot<'_>, page: &Page<'_>) {
        let density = heatmap::draw::density(layer.iter().filter(|trace| trace.marks.blend.is_some()).count());
        for Trace { slot, opacity, marks, .. } in layer {
            let (map, plot) = (OnAxes::new(marks, subplot), subplot.rect());
            let visible = map.bounds().intersect(plot);
            let draw = || {
                if let Some(blend) = &marks.blend {
                    draw_blend(marks, blend, &map, density, slot.index, subplot, page);
                }
                draw::draw(&marks.set, &map, plot, visible, slot.index, page);
            };
            let window = if marks.unfilled.is_some() { visible } else { plot };
            let window = if marks.set.is_filled() { without_fringe(window) } else { window };
            page.canvas.clipped(Clip::Rect(window), || page.canvas.faded(*opacity, draw));
        }
    }
}

/// Plotly's gaps cut through the texts beside them. A fitted figure has those whole, with a halo, and none in a gap.
fn draw_blend(
    contour: &Contour,
    blend: &Heatmap,
    map: &OnAxes<'_>,
    density: f64,
    trace: usize,
    subplot: Subplot<'_>,
    page: &Page<'_>,
) {
    let gaps = contour.unfilled.as_ref().filter(|_| !page.plot.keeps_oddities && contour.set.known.is_some());
    let draw_texts = || {
        if let Some(labels) = &blend.labels {
            let is_shown = |cell: usize| gaps.is_none_or(|values| !values.cells[cell].is_nan());
            let haloed = gaps.map(|_| with_halo(labels));
            heatmap::draw::labels::draw(haloed.as_ref().unwrap_or(labels), blend, &is_shown, trace, subplot, page);
        }
    };
    draw::without_gaps(&contour.set, map, page.canvas, &|| {
        heatmap::draw::draw_cells(blend, &page.plot.scales[blend.scale], density, subplot, page.canvas);
        if gaps.is_none() {
            draw_texts();
        }
    });
    if gaps.is_some() {
        draw_texts();
    }
}

fn with_halo(labels: &CellLabels) -> CellLabels {
    let halo = Font { shadow: Some("auto".to_owned()), ..Font::default() };
    let [on_dark, on_light] = [&labels.on_dark, &labels.on_light].map(|it| style::text(&halo, it));
    CellLabels { texts: labels.texts.clone(), on_dark, on_light, ..*labels }
}

/// Fills that each cover a part of an edge's pixel add up to a dark fringe. A browser's is fainter, since its clip takes
/// the same part again; so each edge moves in to the square of its part, which is a quarter of a pixel at most.
fn without_fringe(window: Rect) -> Rect {
    let inwards = |edge: f64| edge.floor() + (edge - edge.floor()) * (edge - edge.floor());
    Rect { x0: -inwards(-window.x0), y0: -inwards(-window.y0), x1: inwards(window.x1), y1: inwards(window.y1) }
}
