//! What traces and overlays are resolved against: the axes and colour scales that their data is entered into.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Deref;

use super::axis::resolve::Axes;
use super::axis::resolve::polar::PolarAxes;
use super::context::Context;
use super::marks::color_scale::ColorScales;
use super::marks::position::{Lanes, Turns};
use crate::figure::{PolarId, Trace};

pub(crate) struct DataContext<'a> {
    pub base: &'a Context<'a>,
    /// The figure's traces, with their template applied.
    pub traces: &'a [Cow<'a, Trace>],
    pub axes: Axes,
    pub polar_axes: BTreeMap<PolarId, PolarAxes>,
    pub scales: ColorScales,
    pub lanes: Lanes,
    pub turns: Turns,
}

impl<'a> DataContext<'a> {
    pub(super) fn new(base: &'a Context<'a>, traces: &'a [Cow<'a, Trace>]) -> Self {
        let (axes, polar_axes, scales, lanes, turns) = Default::default();
        Self { base, traces, axes, polar_axes, scales, lanes, turns }
    }
}

impl<'a> Deref for DataContext<'a> {
    type Target = Context<'a>;

    fn deref(&self) -> &Context<'a> {
        self.base
    }
}
