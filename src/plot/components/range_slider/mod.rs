//! A small copy of the traces below a horizontal axis, shaded outside that axis's range.

pub(crate) mod draw;
pub(crate) mod resolve;
#[cfg(test)]
mod tests;
