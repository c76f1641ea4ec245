//! Sizes and places the text in a heat map's cells.

use crate::base::color::Color;
use crate::base::geometry::{Affine, Point, round_half_up};
use crate::base::warning::{Warning, WarningKind};
use crate::graphics::scene::Label;
use crate::graphics::text::{Align, LINE_SPACING, TextStyle};
use crate::plot::axis::layout::Scale;
use crate::plot::frame::Subplot;
use crate::plot::page::Page;
use crate::plot::traces::heatmap::resolve::{Bands, CellLabels, Heatmap};

struct CellText<'a> {
    /// Its cell's place, row by row.
    index: usize,
    text: &'a str,
    center: Point,
    value: f64,
}

/// `is_shown` is asked of each cell's place, row by row.
pub(crate) fn draw(
    labels: &CellLabels,
    heatmap: &Heatmap,
    is_shown: &dyn Fn(usize) -> bool,
    trace: usize,
    subplot: Subplot<'_>,
    page: &Page<'_>,
) {
    let (columns, values) = (centers_in_view(&heatmap.columns, subplot.x), &heatmap.values);
    let mut cells = Vec::new();
    for (row, y) in centers_in_view(&heatmap.rows, subplot.y) {
        let cell = |&(column, x): &(usize, f64)| CellText {
            index: row * values.width + column,
            text: &labels.texts[row * values.width + column],
            center: Point::new(x, y),
            value: values.at(column, row),
        };
        cells.extend(columns.iter().map(cell).filter(|cell| !cell.text.is_empty() && is_shown(cell.index)));
    }
    let size = fitting_size(&cells, heatmap).filter(|_| labels.shrinks).unwrap_or(f64::MAX).min(labels.on_dark.size);
    if size <= 0.0 {
        let warning = Warning::new(WarningKind::Fit, "the cells are too small for their text, which is left out");
        return page.warnings.push(warning.with_key(format!("data[{trace}].texttemplate")));
    }
    let [on_dark, on_light] = [&labels.on_dark, &labels.on_light].map(|style| TextStyle { size, ..style.clone() });
    for cell in cells {
        let behind =
            if cell.value.is_nan() { labels.backdrop } else { page.plot.scales[heatmap.scale].color(cell.value) };
        let style = if on_dark.contrast.ink_on(behind) == Color::WHITE { &on_dark } else { &on_light };
        let baseline = cell.center.y + size * (1.0 - lines(cell.text).count() as f64 * LINE_SPACING / 2.0);
        let transform = Affine::translate((cell.center.x, baseline));
        let label = Label { block: page.text.set(cell.text, style), align: Align::Middle, transform };
        page.draw_mark_label(trace, cell.index, label);
    }
}

fn centers_in_view(bands: &Bands, scale: &Scale) -> Vec<(usize, f64)> {
    let along = (0..bands.count()).map(|band| (band, round_half_up(scale.pixel(bands.center(band)) - scale.offset)));
    along.filter(|(_, at)| (0.0..=scale.length).contains(at)).map(|(band, at)| (band, scale.offset + at)).collect()
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("<br>")
}

/// Plotly's estimate, from the least distance between texts. `None` when they stand in one row or one column.
fn fitting_size(cells: &[CellText<'_>], heatmap: &Heatmap) -> Option<f64> {
    /// The width of a character, in font sizes.
    const CHARACTER: f64 = LINE_SPACING / 2.0;
    let pitch = |along: fn(Point) -> f64| {
        let distances = cells.windows(2).map(|pair| (along(pair[1].center) - along(pair[0].center)).abs());
        distances.filter(|distance| *distance > 0.0).reduce(f64::min)
    };
    let characters = cells.iter().flat_map(|cell| lines(cell.text)).map(|line| line.encode_utf16().count()).max()?;
    let line_count = cells.iter().map(|cell| lines(cell.text).count()).max()?;
    let by_width = (pitch(|at| at.x)? - heatmap.gap.x) / characters as f64 / CHARACTER;
    let by_height = (pitch(|at| at.y)? - heatmap.gap.y) / line_count as f64 / LINE_SPACING;
    Some(by_width.min(by_height).floor())
}
