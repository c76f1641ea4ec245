//! A resolved trace, and the lists in which subplots keep them without knowing their types.

use std::any::Any;
use std::fmt::Debug;

use super::context::Slot;

#[derive(Debug)]
pub(crate) struct Trace<M: ?Sized> {
    pub slot: Slot,
    pub opacity: f64,
    /// Its type's place among those of its subplot, from the back.
    pub draw_order: u8,
    pub marks: M,
}

impl<M: ?Sized> Trace<M> {
    pub(crate) fn is_drawn(&self) -> bool {
        !self.slot.legend_only
    }
}

/// The traces of a figure that have one type of marks, in the figure's order.
pub(crate) trait Group: Debug {
    fn as_any(&self) -> &dyn Any;
    fn as_any_mut(&mut self) -> &mut dyn Any;
}

impl<M: Debug + 'static> Group for Vec<Trace<M>> {
    fn as_any(&self) -> &dyn Any {
        self
    }

    fn as_any_mut(&mut self) -> &mut dyn Any {
        self
    }
}

/// The traces on one kind of subplot. `G` is what that kind can ask of a group.
#[derive(Debug)]
pub(crate) struct Groups<G: ?Sized>(pub Vec<Box<G>>);

impl<G: Group + ?Sized> Groups<G> {
    /// Those whose marks are of type `M`.
    pub(crate) fn of<M: 'static>(&self) -> &[Trace<M>] {
        self.0.iter().find_map(|group| group.as_any().downcast_ref::<Vec<_>>()).map_or(&[], Vec::as_slice)
    }

    /// The same, to add to. `erase` boxes a new group.
    pub(crate) fn entry<M: 'static>(&mut self, erase: fn(Vec<Trace<M>>) -> Box<G>) -> &mut Vec<Trace<M>> {
        let at = self.0.iter().position(|group| group.as_any().is::<Vec<Trace<M>>>()).unwrap_or_else(|| {
            self.0.push(erase(Vec::new()));
            self.0.len() - 1
        });
        self.0[at].as_any_mut().downcast_mut().expect("the group was found by its type")
    }
}

impl<G: ?Sized> Default for Groups<G> {
    fn default() -> Self {
        Self(Vec::new())
    }
}
