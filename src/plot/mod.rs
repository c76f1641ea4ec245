//! From a figure to a scene, as plotly.js draws it. It knows nothing of strategies or tables.
//!
//! It has two stages. [`resolve`] applies defaults and does the arithmetic that needs no pixels; [`layout`] places and
//! draws. Each part of a figure has its half of both in one folder.

pub(crate) mod axis;
pub(crate) mod calculations;
pub(crate) mod components;
pub(crate) mod context;
pub(crate) mod cuts;
pub(crate) mod data_context;
pub(crate) mod frame;
pub(crate) mod grid;
pub(crate) mod ink;
pub(crate) mod label_index;
pub(crate) mod layout;
pub(crate) mod margin;
pub(crate) mod marks;
pub(crate) mod page;
pub(crate) mod resolve;
pub(crate) mod style;
pub(crate) mod subplots;
pub(crate) mod template;
pub(crate) mod theme;
pub(crate) mod trace;
pub(crate) mod traces;

use crate::base::color::Color;
use crate::base::geometry::{Insets, Size};
use components::{colorbar, controls, legend, overlay, range_slider, title};
use marks::{color_scale, uniform_text};

/// The size of a figure that gives none.
pub(crate) const DEFAULT_SIZE: Size = Size::new(700.0, 500.0);

/// A figure with nothing left to default, apart from its subplots and their traces.
#[derive(Debug)]
pub(crate) struct Plot {
    pub size: Size,
    pub paper_color: Color,
    pub plot_color: Color,
    pub margin: Margin,
    pub title: Option<title::resolve::Title>,
    pub axes: axis::resolve::Axes,
    pub scales: color_scale::ColorScales,
    pub overlays: overlay::resolve::Overlays,
    pub legends: Vec<legend::resolve::Legend>,
    pub colorbars: Vec<colorbar::resolve::Colorbar>,
    pub range_sliders: Vec<range_slider::resolve::RangeSlider>,
    pub controls: controls::resolve::Controls,
    pub uniform_text: uniform_text::UniformText,
    /// Whether to keep the oddities of plotly.js that no attribute turns off. A fitted figure does without them.
    pub keeps_oddities: bool,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Margin {
    pub least: Insets,
    /// Between the plot and its axis lines.
    pub pad: f64,
    /// Whether labels and legends may widen it.
    pub expands: bool,
    /// Widening stops before the plot is smaller than this.
    pub smallest_plot: Size,
}
