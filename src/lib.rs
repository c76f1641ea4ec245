//! Plotly-quality static charts from tables or Plotly JSON, with no browser.
//!
//! A [`strategy`] plans a [`query`], which a table or a database runs, and builds a [`FigureView`] from the results.
//! [`Input`] does the same for a [`spec`] or for Plotly figure JSON. A [`Renderer`] draws the view as SVG, PNG or PDF.

mod color;
mod document;
mod error;
mod geometry;
mod limits;
mod uri;
mod warning;

mod artwork;
mod atlas;

pub mod batch;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub mod figure;

mod fit;

pub mod form;

mod format;

#[cfg(any(feature = "fuzzing", all(test, feature = "data")))]
#[doc(hidden)]
pub mod fuzzing;

pub mod golden;

mod input;

mod layout;

pub mod locale;

mod output;

pub mod query;

#[cfg(any(feature = "data", feature = "fuzzing"))]
#[cfg_attr(not(feature = "data"), expect(dead_code, unused_imports, reason = "only polars takes all that is read"))]
mod reading;

mod render;

pub mod report;

mod resolve;

mod scene;

#[cfg(feature = "serve")]
pub mod serve;

pub mod spec;

pub mod sql;

pub mod strategy;

mod summary;

#[cfg(feature = "data")]
pub mod table;

#[cfg(test)]
mod testing;

mod text;

pub mod theme;

pub use color::Color;
pub use error::{Error, ErrorKind, Result};
pub use figure::{Figure, FigureView};
pub use input::{Input, Overrides};
#[doc(hidden)]
pub use output::write_whole;
pub use output::{Format, PngCompression, SvgText};
pub use render::{CanvasSize, Drawing, Fonts, Image, Preset, Renderer};
pub use scene::PlottersBackend;
pub use warning::{Warning, WarningKind};

/// The Rust recipes of the manual, as doctests.
#[cfg(all(doctest, feature = "data", feature = "pdf"))]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/reports.md")]
#[doc = include_str!("../docs/email.md")]
#[doc = include_str!("../docs/golden-images.md")]
struct Recipes;
