//! Ending a batch early, between one whole file and the next.

use std::sync::{Arc, PoisonError, RwLock};

/// Stops a [`Batch`](super::Batch) from another thread, or from its report. Clones stop the same batches.
#[derive(Debug, Clone, Default)]
pub struct Stop(Arc<RwLock<bool>>);

impl Stop {
    /// Waits until the files that are being written are whole, and lets no other start. The process may then end.
    pub fn request(&self) {
        *self.0.write().unwrap_or_else(PoisonError::into_inner) = true;
    }

    /// Whether it was requested.
    pub fn is_requested(&self) -> bool {
        *self.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    /// Does `write` unless it is too late, and has any request wait for it.
    pub(super) fn delay_for<T>(&self, write: impl FnOnce() -> T) -> Option<T> {
        let is_requested = self.0.read().unwrap_or_else(PoisonError::into_inner);
        (!*is_requested).then(write)
    }
}
