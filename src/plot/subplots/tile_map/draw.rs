//! Draws a tile map: its ground, then its layers and traces, each with those of its symbols that have room.

mod basemap;
mod camera;
mod layers;
mod picture;
mod symbols;

pub(crate) use camera::Camera;
pub(crate) use symbols::Symbol;

use super::resolve::{Basemap, Layer, TileMap, View};
use super::{TileMarks, mercator};
use crate::atlas::Bounds;
use crate::base::color::Color;
use crate::base::geometry::{Affine, Insets, Rect};
use crate::base::sort::Sort;
use crate::base::warning::{Warning, WarningKind};
use crate::graphics::scene::{Clip, Label, Rectangle};
use crate::graphics::text::{Align, TextStyle};
use crate::plot::page::Page;
use crate::plot::trace::Trace;

/// The pixels that Plotly leaves round the traces that a map zooms to.
const FIT_PADDING: f64 = 20.0;

/// A single place has no size to zoom to. At this zoom the atlas shows where it is.
const ZOOM_OF_A_PLACE: f64 = 4.0;

#[derive(Clone, Copy)]
enum Level<'a> {
    Layer(&'a Layer),
    Trace(&'a Trace<dyn TileMarks>),
}

pub(super) fn map(map: &TileMap, traces: &[&Trace<dyn TileMarks>], page: &Page<'_>) {
    let area = page.frame.area(map.domain);
    if area.width().min(area.height()) < 1.0 {
        return;
    }
    let camera = aim(map, traces, area, page);
    let mut windows = traces.iter().filter_map(|trace| trace.marks.bounds()).map(mercator::window).peekable();
    if windows.peek().is_some() && !windows.any(|window| camera.sees(window)) {
        let message = match map.lacks_center {
            true => "none of its traces is in view, as it has a `zoom` and no `center`; give it one, or use --fit",
            false => "none of its traces is in view; give it a `center` and a `zoom` that show them",
        };
        page.warnings.push(Warning::new(WarningKind::Data, message).with_key(format!("layout.{}", map.id)));
    }
    let levels = stack(map, traces, camera.zoom);
    // Those in front have the first claim to room.
    let mut room = symbols::Room::new(area, page);
    let mut placed: Vec<Vec<Symbol>> = Vec::new();
    for level in levels.iter().rev() {
        placed.push(match level {
            Level::Layer(layer) => room.take(layers::symbols(layer, &camera, page), &layer.key, page),
            Level::Trace(trace) => {
                let key = format!("data[{}]", trace.slot.index);
                room.take(trace.marks.symbols(trace.opacity, &camera, page), &key, page)
            }
        });
    }
    page.canvas.clipped(Clip::Rect(area), || {
        basemap::draw(map.basemap, &camera, page.canvas);
        for (level, symbols) in levels.iter().zip(placed.into_iter().rev()) {
            match level {
                Level::Layer(layer) => {
                    layers::draw(layer, &camera, page);
                    symbols::draw(symbols, None, page);
                }
                Level::Trace(trace) => {
                    trace.marks.draw(trace.opacity, &camera, page);
                    symbols::draw(symbols, Some(trace.slot.index), page);
                }
            }
        }
        credit(&map.layers, area, page);
    });
}

/// A fitted figure also zooms to regions, and leaves room for its labels.
pub(super) fn aim(map: &TileMap, traces: &[&Trace<dyn TileMarks>], area: Rect, page: &Page<'_>) -> Camera {
    let is_fitted = !page.plot.keeps_oddities;
    let fits = map.fits_traces && (is_fitted || traces.iter().all(|trace| trace.marks.is_fitted()));
    let bounds = Bounds::around(traces.iter().filter_map(|trace| trace.marks.bounds())).filter(|_| fits);
    let Some(window) = bounds.map(mercator::window) else { return Camera::new(map.view, area) };
    if window.width().max(window.height()) < 1e-12 && matches!(map.basemap, Basemap::Atlas(_)) {
        return Camera::new(View { center: window.center(), zoom: ZOOM_OF_A_PLACE, ..map.view }, area);
    }
    let mut padding = Insets::uniform(FIT_PADDING);
    let camera = Camera::showing(window, padding, map.view, area);
    if !is_fitted {
        return camera;
    }
    for symbol in traces.iter().flat_map(|trace| trace.marks.symbols(trace.opacity, &camera, page)) {
        let (reach, [across, down]) = (symbol.reach(), [area.width() / 3.0, area.height() / 3.0]);
        padding.x0 = padding.x0.max(reach.x0.min(across));
        padding.x1 = padding.x1.max(reach.x1.min(across));
        padding.y0 = padding.y0.max(reach.y0.min(down));
        padding.y1 = padding.y1.max(reach.y1.min(down));
    }
    Camera::showing(window, padding, map.view, area)
}

/// Back to front. Layers lie over the traces, unless they ask to be below, or a trace asks to be on top. Whatever names
/// a part of a style's tiles lies beneath the rest.
fn stack<'a>(map: &'a TileMap, traces: &[&'a Trace<dyn TileMarks>], zoom: f64) -> Vec<Level<'a>> {
    let names_tiles = |below: &str| !["", "traces"].contains(&below) && matches!(map.basemap, Basemap::Atlas(_));
    let has_top_trace = traces.iter().any(|trace| trace.marks.on().below.as_deref() == Some(""));
    let mut levels: Vec<Level<'_>> = traces.iter().map(|trace| Level::Trace(trace)).collect();
    levels.extend(map.layers.iter().filter(|layer| layer.zooms.contains(&zoom)).map(Level::Layer));
    levels.sort_with_key(|level| match level {
        Level::Trace(trace) if trace.marks.on().below.as_deref().is_some_and(names_tiles) => 0,
        Level::Trace(_) => 2,
        Level::Layer(layer) => match layer.below.as_deref() {
            Some(below) if names_tiles(below) => 0,
            Some("traces") => 1,
            None if has_top_trace => 1,
            _ => 3,
        },
    });
    levels
}

/// The sources of the layers, in the bottom right corner.
fn credit(layers: &[Layer], area: Rect, page: &Page<'_>) {
    let sources: indexmap::IndexSet<&str> = layers.iter().filter_map(|layer| layer.attribution.as_deref()).collect();
    if sources.is_empty() {
        return;
    }
    let style = TextStyle::new(12.0, Color::BLACK.faded(0.75));
    let text = page.text.wrap(&Vec::from_iter(sources).join(" | "), &style, area.width() - 6.0);
    let block = page.text.set(&text, &style);
    let last_baseline = block.lines.last().map_or(0.0, |line| line.baseline);
    let transform = Affine::translate((area.x1 - 3.0, area.y1 - 5.0 - last_baseline));
    let label = Label { block, align: Align::End, transform };
    page.canvas.draw(Rectangle::new(label.bounds().inflate(3.0, 1.5)).fill(Color::WHITE.faded(0.75)));
    page.canvas.draw(label);
}
