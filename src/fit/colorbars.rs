//! The titles of colour bars, wrapped to the room that they have, and ticks that keep apart.

use super::collision::Footprint;
use super::{Trial, Work};
use crate::figure::{Colorbar, Figure, Orientation, Side};
use crate::graphics::text::{LINE_SPACING, TextStyle};
use crate::plot::label_index::Part;

/// The share of the canvas's width that a title above a vertical bar may take.
const ABOVE_SHARE: f64 = 0.18;
/// The share of its width that the lines of a title alongside may take. Horizontal lines may take twice that of its height.
const DEPTH_SHARE: f64 = 0.09;
const MOST_LINES: usize = 4;

pub(super) fn fit(work: &mut Work<'_>, trial: &Trial) {
    let (paper, size, font) = (trial.paper(), work.size, work.figure.layout.font.clone());
    let (mut is_cut, crowd) = (false, crowd(trial));
    for (bar, original) in colorbars(work.figure).zip(&work.colorbar_titles) {
        if let Some(count) = crowd.filter(|_| bar.marks.tickvals.is_none() && bar.marks.dtick.is_none()) {
            bar.marks.nticks =
                Some((bar.marks.nticks.filter(|asked| *asked > 0).unwrap_or(count).min(count) - 1).max(2));
        }
        let Some(text) = original else { continue };
        let width = match (bar.orientation, bar.title.side) {
            (Some(Orientation::Horizontal), Some(Side::Top | Side::Bottom)) => paper.width(),
            (Some(Orientation::Horizontal), _) | (_, None | Some(Side::Top | Side::Bottom)) => ABOVE_SHARE * size.width,
            _ => paper.height(),
        };
        let inherited = crate::plot::style::text(&font, &TextStyle::new(12.0, crate::base::color::Color::BLACK));
        let style = crate::plot::style::text(&bar.title.font, &inherited);
        let mut wrapped = work.text.wrap_balanced(text, &style, width);
        let is_alongside = bar.orientation != Some(Orientation::Horizontal) && bar.title.side == Some(Side::Right);
        let room = DEPTH_SHARE * if is_alongside { size.width } else { 2.0 * size.height };
        let lines = ((room / (LINE_SPACING * style.size)) as usize).clamp(1, MOST_LINES);
        if work.text.set(&wrapped, &style).line_count() > lines {
            (wrapped, is_cut) = (work.text.clamp(text, &style, width, lines), true);
        }
        bar.title.text = Some(wrapped);
    }
    if is_cut {
        work.lose("the title of a colour bar is cut short; shorten it or enlarge the chart");
    }
}

/// How many labels the colour bars have, if two that follow each other overlap.
fn crowd(trial: &Trial) -> Option<u32> {
    let labels = trial.laid_out.labels.iter().filter(|(part, _)| matches!(part, Part::Colorbar(_)));
    let labels: Vec<_> = labels.filter_map(|(_, label)| Footprint::of(label)).collect();
    labels.windows(2).any(|pair| pair[0].overlaps(&pair[1])).then_some(labels.len() as u32)
}

pub(super) fn titles(figure: &mut Figure) -> Vec<Option<String>> {
    colorbars(figure).map(|bar| bar.title.text.clone()).collect()
}

fn colorbars(figure: &mut Figure) -> impl Iterator<Item = &mut Colorbar> {
    let own = figure.data.iter_mut().flat_map(|trace| trace.model_mut().color_maps()).map(|map| &mut map.colorbar);
    own.chain(figure.layout.coloraxis.iter_mut().map(|(_, axis)| &mut axis.map.colorbar))
}
