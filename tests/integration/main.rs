//! Tests of the product as users meet it.

#[cfg(feature = "cli")]
mod batch;
#[cfg(all(feature = "data", feature = "pdf"))]
mod clients;
#[cfg(all(feature = "cli", feature = "data", feature = "pdf"))]
mod command;
#[cfg(all(feature = "cli", feature = "data"))]
mod each;
#[cfg(all(feature = "cli", feature = "serve", feature = "pdf"))]
mod frozen;
#[cfg(feature = "data")]
mod gallery;
#[cfg(feature = "cli")]
mod golden;
#[cfg(all(feature = "cli", feature = "data"))]
mod hard;
#[cfg(all(feature = "cli", feature = "serve"))]
mod http;
#[cfg(all(feature = "cli", feature = "data"))]
mod inputs_kept;
mod layers;
#[cfg(feature = "cli")]
mod limits;
mod losses;
mod own_strategy;
#[cfg(all(feature = "cli", feature = "data", feature = "pdf"))]
mod recipes;
#[cfg(all(feature = "cli", feature = "pdf", feature = "serve"))]
mod report_files;
#[cfg(feature = "cli")]
mod reports;
#[cfg(feature = "cli")]
mod results;
mod roles;
#[cfg(all(feature = "cli", feature = "serve"))]
mod serve;
#[cfg(all(feature = "cli", feature = "serve"))]
mod service;
#[cfg(feature = "data")]
mod spreads;
#[cfg(feature = "data")]
mod strategies;
mod support;
#[cfg(all(feature = "cli", feature = "data"))]
mod tables;
#[cfg(all(feature = "cli", feature = "data"))]
mod views;
