//! Plotly-quality static charts from tables or Plotly JSON, with no browser.

mod color;
mod document;
mod error;
mod geometry;
mod limits;
mod warning;

mod atlas;

pub mod figure;

mod layout;

pub mod locale;

mod output;

pub mod query;

mod resolve;

mod scene;

pub mod strategy;

#[cfg(feature = "data")]
pub mod table;

mod text;

pub mod theme;

pub use color::Color;
pub use error::{Error, ErrorKind, Result};
pub use output::{Format, PngCompression, SvgText};
pub use warning::{Warning, WarningKind};
