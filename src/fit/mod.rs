//! Measures text at the final size, and rewrites the figure in ordinary Plotly attributes until it is legible.
//!
//! It works by trial: lay the figure out, look at where the labels lie, change the figure, and again until it rests.
//! It knows nothing of strategies, so a Plotly figure is fitted as a chart is.

mod axes;
mod bar_values;
mod bubbles;
mod carpets;
mod collision;
mod colorbars;
mod growth;
mod guide_labels;
mod guide_lines;
mod header;
mod indicators;
mod legend;
mod line_ends;
mod maps;
mod margins;
mod matrix;
mod names;
mod notes;
mod overlap;
mod own_axes;
mod point_labels;
mod polar;
#[cfg(test)]
mod random;
mod readout;
#[cfg(feature = "3d")]
mod scenes;
mod short_names;
mod standoff;
#[cfg(test)]
mod tests;
mod tiles;
mod totals;
mod trial;
mod unclip;

pub(crate) use readout::{TableGrid, table_grid};
use trial::Trial;

use crate::base::error::Result;
use crate::base::geometry::Size;
use crate::base::limits;
use crate::base::warning::{Warning, WarningKind, Warnings};
use crate::figure::{Dimension, Figure, FigureView};
use crate::graphics::scene::Scene;
use crate::graphics::text::{TextStyle, Typesetter};
use crate::plot::calculations::Calculations;
use crate::plot::label_index::Depth;
use crate::plot::subplots::Subplots;
use crate::plot::traces;
use crate::plot::{Plot, resolve};

/// No text is left smaller than this many pixels.
const SMALLEST_TEXT: f64 = 8.0;

/// The clear space round an ordinary chart, and its share of a small chart's shorter side.
const EDGE: f64 = 20.0;
const EDGE_SHARE: f64 = 0.042;

/// An ordinary chart rests after two or three rounds.
const MOST_ROUNDS: usize = 12;

/// From this round on, margins only grow, so that two layouts can't take turns for ever.
const SETTLING_ROUND: usize = 6;

/// What every step of fitting works on.
struct Work<'a> {
    /// As it was before fitting. Text is always wrapped afresh from here.
    given: &'a FigureView,
    /// The same, resolved.
    given_plot: &'a Plot,
    given_subplots: &'a Subplots,
    /// Those of all its colour bars, as they were given.
    colorbar_titles: Vec<Option<String>>,
    figure: &'a mut Figure,
    /// A step that changes the figure's data must start these afresh.
    calculations: Calculations,
    text: &'a Typesetter<'a>,
    size: Size,
    /// Whether the width and the height were left to us.
    grows: [bool; 2],
    /// The share of their usual depth that names may take of the width and of the height. It falls on a cramped canvas.
    thrift: [f64; 2],
    edge: f64,
    logo_aspect: f64,
    /// What the latest round had to leave out.
    losses: Vec<Warning>,
}

/// Fits `figure`, which is `view`'s at the size asked for, and returns its picture.
pub(crate) fn fit(figure: &mut Figure, view: &FigureView, text: &Typesetter<'_>, warnings: &Warnings) -> Result<Scene> {
    if let Some(readout) = &view.readout {
        return readout::fit(readout, figure, view, text, warnings);
    }
    totals::mend(figure, warnings);
    figure.remove_controls();
    let calculations = Calculations::default();
    let (given_plot, given_subplots) =
        resolve::resolve_again(figure, &view.locale, &Warnings::default(), Some(&calculations), !view.is_chart)?;
    let (size, least) = (given_plot.size, given_plot.margin.least);
    let grows = [figure.layout.width.is_none(), figure.layout.height.is_none()];
    let narrowest = [least.x0, least.y0, least.x1, least.y1].into_iter().fold(EDGE, f64::min);
    let edge = narrowest.min(EDGE_SHARE * size.min_side()).max(1.0).round();
    let logo_aspect = view.logo.as_ref().and_then(|logo| header::logo_aspect(logo, text)).unwrap_or(1.0);
    let mut work = Work {
        given: view,
        given_plot: &given_plot,
        given_subplots: &given_subplots,
        colorbar_titles: colorbars::titles(figure),
        figure,
        calculations,
        text,
        size,
        grows,
        thrift: [1.0; 2],
        edge,
        logo_aspect,
        losses: Vec::new(),
    };

    maps::prepare(&mut work);
    matrix::prepare(&mut work);
    margins::prepare(&mut work);
    axes::prepare(&mut work);
    let mut legends = legend::Legends::new(&work);
    settle(&mut work, &mut legends)?;
    let mut trial = Trial::new(&work, Depth::Whole)?;
    if unclip::free_labels(&mut work, &trial) | carpets::make_room(&mut work, &trial) {
        settle(&mut work, &mut legends)?;
        trial = Trial::new(&work, Depth::Whole)?;
    }
    if bar_values::even_out(&mut work, &trial) | tiles::shorten_labels(&mut work, &trial) {
        trial = Trial::new(&work, Depth::Whole)?;
    }
    // What lies on the marks shows only now, and what moves off them needs new margins.
    let is_evicted = legends.uncover_marks(&work, &trial);
    let is_set_back = standoff::make_room(&mut work, &trial);
    if guide_labels::move_clear(&mut work, &trial, true) || is_evicted || is_set_back {
        settle(&mut work, &mut legends)?;
        trial = Trial::new(&work, Depth::Whole)?;
        if guide_labels::move_clear(&mut work, &trial, false) {
            trial = Trial::new(&work, Depth::Whole)?;
        }
    }
    trial = overlap::remove(&mut work, trial)?;
    if guide_lines::break_at_text(&mut work, &trial) {
        trial = Trial::new(&work, Depth::Whole)?;
    }
    unclip::warn_of_rest(&trial);
    if !view.is_chart {
        traces::audit(work.figure, &trial.plot, &trial.subplots, &trial.warnings);
    }
    warnings.extend(trial.warnings.into_vec());
    warnings.extend(work.losses);
    Ok(trial.laid_out.scene)
}

/// Fits all that lies round the plot, until it rests.
fn settle(work: &mut Work<'_>, legends: &mut legend::Legends) -> Result<()> {
    for round in 0..MOST_ROUNDS {
        work.losses.clear();
        bubbles::fit(work);
        indicators::fit(work);
        let reworded = legends.word(work);
        let trial = Trial::new(work, Depth::Surroundings)?;
        let (before, thrift) = (work.figure.layout.clone(), work.thrift);
        legends.evict(work, &trial);
        let header = header::fit(work, &trial);
        let header_only = work.figure.layout.clone();
        axes::fit(work, &trial);
        matrix::even_titles(work);
        polar::fit(work);
        own_axes::fit(work);
        colorbars::fit(work, &trial);
        notes::fit(work, &trial);
        bubbles::evict_key(work, &trial);
        // Margins measured round labels that have just changed would be wrong.
        if work.figure.layout == header_only || round >= SETTLING_ROUND {
            margins::fit(work, &trial, &header, legends, round >= SETTLING_ROUND);
        }
        line_ends::fit(work, &trial);
        #[cfg(feature = "3d")]
        scenes::fit(work, &trial);
        // What a part lacks is known only once the margins round it have rested.
        if work.figure.layout == before || round >= SETTLING_ROUND {
            growth::make_room(work, &trial);
        }
        if work.figure.layout == before && work.thrift == thrift && !reworded && legends.have_rested(work) {
            break;
        }
    }
    Ok(())
}

impl Work<'_> {
    fn may_grow(&self, dimension: Dimension) -> bool {
        let (grows, side) = match dimension {
            Dimension::X => (self.grows[0], self.size.width),
            Dimension::Y => (self.grows[1], self.size.height),
        };
        grows && side < limits::GROWN_SIDE
    }

    /// Makes a side of the canvas at least this long, as far as it may grow.
    fn grow_to(&mut self, dimension: Dimension, length: f64) {
        if !self.may_grow(dimension) {
            return;
        }
        let (side, attribute) = match dimension {
            Dimension::X => (&mut self.size.width, &mut self.figure.layout.width),
            Dimension::Y => (&mut self.size.height, &mut self.figure.layout.height),
        };
        if length > *side {
            *side = ((length / 10.0).ceil() * 10.0).min(limits::GROWN_SIDE);
            *attribute = Some(*side);
        }
    }

    /// A formula can't be wrapped, so text with one that is wider than `width` shrinks, as far as it stays legible.
    fn narrowed(&self, markup: &str, style: TextStyle, width: f64) -> TextStyle {
        if !(markup.contains('$') && self.text.set(markup, &style).has_formula()) {
            return style;
        }
        let size = (style.size * width / self.text.longest_word(markup, &style)).floor();
        TextStyle { size: size.max(SMALLEST_TEXT).min(style.size), ..style }
    }

    fn lose(&mut self, message: impl Into<String>) {
        self.losses.push(Warning::new(WarningKind::Fit, message));
    }
}

/// Of a size, the side along `dimension`.
fn side(size: Size, dimension: Dimension) -> f64 {
    match dimension {
        Dimension::X => size.width,
        Dimension::Y => size.height,
    }
}
