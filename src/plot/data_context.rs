//! What traces and overlays are resolved against: the axes and colour scales that their data is entered into.

use std::any::Any;
use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::ops::Deref;
use std::panic::Location;

use super::axis::resolve::Axes;
use super::axis::resolve::polar::PolarAxes;
use super::calculations::{Calculated, Calculations};
use super::context::{Context, Slot};
use super::marks::bins::Bins;
use super::marks::color_scale::ColorScales;
use super::marks::position::{Lanes, Turns};
use crate::figure::{Carpets, Dimension, PolarId, Trace};
use crate::graphics::image::PixelBudget;

pub(crate) struct DataContext<'a> {
    pub base: &'a Context<'a>,
    /// The figure's traces, with their template applied.
    pub traces: &'a [Cow<'a, Trace>],
    pub axes: Axes,
    pub polar_axes: BTreeMap<PolarId, PolarAxes>,
    #[cfg(feature = "3d")]
    pub scene_axes: BTreeMap<crate::figure::SceneId, super::axis::resolve::scene::SceneAxes>,
    pub scales: ColorScales,
    pub lanes: Lanes,
    pub turns: Turns,
    /// The cells of heat maps that were made so far with no value given for them.
    pub added_cells: usize,
    /// The points of the contour lines that were traced so far.
    pub crossings: usize,
    /// The bins of the groups that have a histogram in two dimensions, by trace, once the first of those has asked.
    pub shared_bins: Option<BTreeMap<(usize, Dimension), Bins>>,
    pub carpets: Carpets<'a>,
    /// The pixels of the `image` traces that were made so far.
    pub pixel_budget: PixelBudget,
    shared: HashMap<(usize, &'static Location<'static>), Box<dyn Any>>,
    /// The triangles of the 3D traces so far.
    #[cfg(feature = "3d")]
    pub triangles: usize,
    /// `None` when the figure is resolved only once.
    pub calculations: Option<&'a Calculations>,
}

impl<'a> DataContext<'a> {
    pub(super) fn new(
        base: &'a Context<'a>,
        traces: &'a [Cow<'a, Trace>],
        calculations: Option<&'a Calculations>,
    ) -> Self {
        let (axes, polar_axes, scales, lanes, turns) = Default::default();
        Self {
            base,
            traces,
            axes,
            polar_axes,
            scales,
            lanes,
            turns,
            added_cells: 0,
            crossings: 0,
            carpets: Carpets::of(traces),
            pixel_budget: PixelBudget::default(),
            shared: HashMap::new(),
            shared_bins: None,
            calculations,
            #[cfg(feature = "3d")]
            scene_axes: BTreeMap::new(),
            #[cfg(feature = "3d")]
            triangles: 0,
        }
    }

    /// Calculates something of a trace's data once in a render, however often fit resolves the figure. Bins, matrices,
    /// trees and stacks go through this. `calculate` may warn and add categories to cartesian axes, and must leave
    /// nothing else behind. Its result is cloned, so keep what is large in an `Rc`.
    #[track_caller]
    pub(crate) fn once<T: Clone + 'static>(&mut self, slot: Slot, calculate: impl FnOnce(&mut Self) -> T) -> T {
        let Some(calculations) = self.calculations else { return calculate(self) };
        let (key, all_warnings) = ((slot.index, Location::caller()), self.warnings);
        if let Some(Calculated { value, warnings }) = calculations.results.borrow().get(&key)
            && let Some(value) = value.downcast_ref::<T>()
        {
            all_warnings.extend(warnings.iter().cloned());
            return value.clone();
        }
        let (value, warnings) = all_warnings.noting(|| calculate(self));
        calculations.results.borrow_mut().insert(key, Calculated { value: Box::new(value.clone()), warnings });
        value
    }

    /// As [`Self::once`], for something of one trace that others ask for too.
    #[track_caller]
    pub(crate) fn shared<T: Clone + 'static>(&mut self, slot: Slot, calculate: impl FnOnce(&mut Self) -> T) -> T {
        let key = (slot.index, Location::caller());
        if let Some(value) = self.shared.get(&key).and_then(|value| value.downcast_ref::<T>()) {
            return value.clone();
        }
        let value = self.once(slot, calculate);
        self.shared.insert(key, Box::new(value.clone()));
        value
    }
}

impl<'a> Deref for DataContext<'a> {
    type Target = Context<'a>;

    fn deref(&self) -> &Context<'a> {
        self.base
    }
}
