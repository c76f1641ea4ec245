//! Measures text at the final size, and rewrites the figure in ordinary Plotly attributes until it is legible.
//!
//! It works by trial: lay the figure out, look at where the labels lie, change the figure, and again until it rests.
//! It knows nothing of strategies, so a Plotly figure is fitted as a chart is.

mod axes;
mod bar_values;
mod bubbles;
mod clash;
mod colorbars;
mod header;
mod legend;
mod margins;
mod names;
mod notes;
mod point_labels;
mod polar;
#[cfg(test)]
mod random;
mod short_names;
#[cfg(test)]
mod tests;
mod trial;
mod untangle;

use trial::Trial;

use crate::error::Result;
use crate::figure::{Dimension, Figure, FigureView};
use crate::geometry::Size;
use crate::layout::Depth;
use crate::limits;
use crate::resolve::{self, Plot};
use crate::scene::Scene;
use crate::text::Typesetter;
use crate::warning::{Warning, WarningKind, Warnings};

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
    figure: &'a mut Figure,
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
    let given_plot = resolve::resolve(figure, &view.locale, &Warnings::default())?;
    let (size, least) = (given_plot.size, given_plot.margin.least);
    let grows = [figure.layout.width.is_none(), figure.layout.height.is_none()];
    let narrowest = [least.x0, least.y0, least.x1, least.y1].into_iter().fold(EDGE, f64::min);
    let edge = narrowest.min(EDGE_SHARE * size.min_side()).max(1.0).round();
    let logo_aspect = view.logo.as_ref().and_then(|logo| header::logo_aspect(logo, text)).unwrap_or(1.0);
    let mut work = Work {
        given: view,
        given_plot: &given_plot,
        figure,
        text,
        size,
        grows,
        thrift: [1.0; 2],
        edge,
        logo_aspect,
        losses: Vec::new(),
    };

    margins::prepare(&mut work);
    axes::prepare(&mut work);
    let mut legends = legend::Legends::new(&work);
    for round in 0..MOST_ROUNDS {
        work.losses.clear();
        bubbles::fit(&mut work);
        let reworded = legends.word(&mut work);
        let trial = Trial::new(&work, Depth::Surroundings)?;
        let (before, thrift) = (work.figure.layout.clone(), work.thrift);
        legends.evict(&work, &trial);
        let header = header::fit(&mut work, &trial);
        let header_only = work.figure.layout.clone();
        axes::fit(&mut work, &trial);
        polar::fit(&mut work);
        colorbars::fit(&mut work, &trial);
        notes::fit(&mut work, &trial);
        bubbles::evict_key(&mut work, &trial);
        // Margins measured round labels that have just changed would be wrong.
        if work.figure.layout == header_only || round >= SETTLING_ROUND {
            margins::fit(&mut work, &trial, &header, &legends, round >= SETTLING_ROUND);
        }
        if work.figure.layout == before && work.thrift == thrift && !reworded && legends.have_rested(&work) {
            break;
        }
    }
    let trial = untangle::untangle(&mut work)?;
    warnings.extend(trial.warnings.into_vec());
    warnings.extend(work.losses);
    Ok(trial.survey.scene)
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
