//! Draws a legend that has its place.

mod swatch;

use super::layout::{GAP, PlacedLegend};
use super::resolve::Legend;
use crate::base::geometry::{Rect, Size};
use crate::base::warning::{Warning, WarningKind};
use crate::graphics::scene::{Clip, Rectangle};
use crate::plot::page::Page;

/// The opacity of an entry whose trace is not drawn.
const FADED: f64 = 0.5;

pub(crate) fn draw(legend: &Legend, placed: &PlacedLegend, page: &Page<'_>) {
    let (rect, border, canvas) = (placed.rect, &legend.border, page.canvas);
    canvas.draw(Rectangle::new(rect.inset(-border.width / 2.0)).fill(legend.background).stroke(border.clone()).crisp());
    let corner = rect.origin().to_vec2();
    let contents = || {
        if let Some(title) = &placed.title {
            let is_idle = legend.title.as_ref().is_some_and(|title| title.faded);
            canvas.faded(if is_idle { FADED } else { 1.0 }, || canvas.draw(title.moved(corner)));
        }
        let rows = legend.groups.iter().flatten().zip(&placed.rows);
        // Plotly shows the top of a row that is cut, to hint that the legend scrolls.
        let rows = rows.filter(|(_, row)| page.plot.keeps_oddities || !row.is_below);
        for (entry, row) in rows.filter(|(_, row)| rect.y0 + row.name.bounds().y0 < page.plot.size.height) {
            canvas.faded(if entry.faded { FADED } else { 1.0 }, || {
                canvas.draw(row.name.moved(corner));
                if let Some(swatch) = &entry.swatch {
                    canvas.faded(entry.opacity, || swatch::draw(swatch, row.swatch + corner, legend, page));
                }
            });
        }
    };
    if placed.cut_entries > 0 || legend.indentation < 0.0 {
        canvas.clipped(Clip::Rect(rect.inset(-border.width)), contents);
    } else {
        contents();
    }
    // Fit finds a better place for a figure's only legend. Several stay where they are, and can only get more room.
    if page.plot.legends.len() > 1 && legend.max_height.is_none_or(|height| height <= 1.0) {
        page.report_lack(Rect::new(0.0, 0.0, 1.0, rect.height() / page.plot.size.height), Size::new(0.0, placed.lack));
    }
    warn_of_cuts(legend, placed, page);
}

fn warn_of_cuts(legend: &Legend, placed: &PlacedLegend, page: &Page<'_>) {
    let message = if placed.cut_entries > 0 {
        let (cut, all) = (placed.cut_entries, placed.rows.len());
        let or_fit = if page.plot.keeps_oddities { ", or use --fit" } else { "" };
        format!("the legend has no room for {cut} of its {all} entries; enlarge the chart{or_fit}")
    } else if !page.plot.size.to_rect().inset(GAP).contains_rect(placed.rect) {
        "the legend reaches beyond the picture; move it or enlarge the chart".to_owned()
    } else {
        return;
    };
    page.warnings.push(Warning::new(WarningKind::Fit, message).with_key(format!("layout.{}", legend.id)));
}
