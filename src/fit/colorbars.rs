//! The titles of colour bars, wrapped to the room that they have.

use super::{Trial, Work};
use crate::figure::{Colorbar, Figure, Orientation, Side, Trace};
use crate::text::TextStyle;

/// The share of the canvas's width that a title above an upright bar may take.
const ABOVE_SHARE: f64 = 0.18;
const MOST_LINES: usize = 4;

pub(super) fn fit(work: &mut Work<'_>, trial: &Trial) {
    let (paper, size, font) = (trial.paper(), work.size, work.figure.layout.font.clone());
    let given = &work.given.figure;
    let own = given.data.iter().filter_map(|trace| match trace {
        Trace::Heatmap(heatmap) => Some(&heatmap.map.colorbar),
        Trace::Choropleth(choropleth) => Some(&choropleth.map.colorbar),
        Trace::Scatter(scatter) => Some(&scatter.marker.map.colorbar),
        _ => None,
    });
    let originals = own.chain(given.layout.coloraxis.iter().map(|(_, axis)| &axis.map.colorbar));
    let mut is_cut = false;
    for (bar, original) in colorbars(work.figure).zip(originals) {
        let Some(text) = &original.title.text else { continue };
        let width = match (bar.orientation, bar.title.side) {
            (Some(Orientation::Horizontal), Some(Side::Top | Side::Bottom)) => paper.width(),
            (Some(Orientation::Horizontal), _) | (_, None | Some(Side::Top | Side::Bottom)) => ABOVE_SHARE * size.width,
            _ => paper.height(),
        };
        let inherited = crate::resolve::style::text(&font, &TextStyle::new(12.0, crate::color::Color::BLACK));
        let style = crate::resolve::style::text(&bar.title.font, &inherited);
        let mut wrapped = work.text.wrap_balanced(text, &style, width);
        if work.text.set(&wrapped, &style).line_count() > MOST_LINES {
            (wrapped, is_cut) = (work.text.clamp(text, &style, width, MOST_LINES), true);
        }
        bar.title.text = Some(wrapped);
    }
    if is_cut {
        work.lose("the title of a colour bar is cut short; shorten it or enlarge the chart");
    }
}

fn colorbars(figure: &mut Figure) -> impl Iterator<Item = &mut Colorbar> {
    let own = figure.data.iter_mut().filter_map(|trace| match trace {
        Trace::Heatmap(heatmap) => Some(&mut heatmap.map.colorbar),
        Trace::Choropleth(choropleth) => Some(&mut choropleth.map.colorbar),
        Trace::Scatter(scatter) => Some(&mut scatter.marker.map.colorbar),
        _ => None,
    });
    own.chain(figure.layout.coloraxis.iter_mut().map(|(_, axis)| &mut axis.map.colorbar))
}
