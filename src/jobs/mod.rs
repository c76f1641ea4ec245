//! Whole jobs, from the files that a user holds to finished ones: specs, batches, reports and golden images.

pub mod batch;
pub mod golden;
pub(crate) mod input;
pub mod report;
pub mod spec;
