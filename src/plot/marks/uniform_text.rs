//! Plotly's `uniformtext`: all the labels of one kind of trace shrink to the size of the smallest.

use crate::figure::{Layout, UniformTextMode};

/// The rule for a figure's labels.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct UniformText {
    mode: Option<UniformTextMode>,
    least: f64,
}

impl UniformText {
    pub(crate) fn new(layout: &Layout) -> Self {
        let mode = layout.uniformtext.mode.filter(|mode| *mode != UniformTextMode::Off);
        Self { mode, least: mode.and(layout.uniformtext.minsize).unwrap_or(0.0) }
    }

    pub(crate) fn is_on(self) -> bool {
        self.mode.is_some()
    }

    /// The size at which a label is set before it is fitted to its mark.
    pub(crate) fn font_size(self, given: f64) -> f64 {
        given.max(self.least)
    }

    /// The size that labels share, from the sizes (font size times scale) at which each fits its mark.
    pub(crate) fn shared_size(self, fitted: impl IntoIterator<Item = f64>) -> f64 {
        fitted.into_iter().filter(|size| *size >= self.least).reduce(f64::min).unwrap_or(self.least)
    }

    /// The scale of a label that fits its mark at `fitted_scale`; `None` when it is hidden.
    pub(crate) fn scale(self, font_size: f64, fitted_scale: f64, shared_size: f64) -> Option<f64> {
        match self.mode {
            None => Some(fitted_scale),
            Some(UniformTextMode::Hide) if font_size * fitted_scale < self.least => None,
            Some(_) => Some(shared_size / font_size),
        }
    }
}
