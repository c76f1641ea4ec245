//! Tests of the product as users meet it.

#[cfg(feature = "cli")]
mod golden;
#[cfg(feature = "cli")]
mod reports;
#[cfg(feature = "data")]
mod strategies;
mod support;
#[cfg(all(feature = "cli", feature = "data"))]
mod tables;
