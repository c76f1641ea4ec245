//! Plotly-quality static charts, straight to SVG, PNG or PDF: no browser, and the same bytes every time.
//!
//! # A first chart
//!
//! Say which fields to group and aggregate. The chart words its own title and axes, and makes its text fit.
//!
//! ```
//! # #[cfg(feature = "data")] {
//! use stillplot::query::Aggregation;
//! use stillplot::strategy::Bar;
//! use stillplot::table::Table;
//! use stillplot::{Format, Renderer, locale::Locale, theme::Theme};
//!
//! #[derive(serde::Serialize)]
//! struct Sale {
//!     region: &'static str,
//!     revenue: f64,
//! }
//!
//! let sales = [("North", 120.5), ("South", 98.3), ("North", 40.0)].map(|(region, revenue)| Sale { region, revenue });
//! let table = Table::from_rows(&sales)?; // or `Table::open` for a CSV, Excel, JSON or Parquet file
//!
//! let chart = Bar::builder(["region"], Aggregation::sum("revenue")).horizontal(true).validate(table.fields())?;
//! let results = table.run(chart.query_plan())?;
//! let view = chart.build(&results, &Locale::default(), &Theme::light())?;
//!
//! let png = Renderer::new().render(&view, Format::Png)?; // or `save(&view, "revenue.png")`
//! assert!(png.bytes.starts_with(b"\x89PNG") && png.warnings.is_empty());
//! # }
//! # Ok::<(), stillplot::Error>(())
//! ```
//!
//! Every way through the crate ends in a [`FigureView`], which a [`Renderer`] draws. Make one renderer and share it: it
//! is `Sync`, and holds the caches. Nothing here prints. Whatever a picture leaves out comes back with it as a
//! [`Warning`], and an [`Error`] says where, what, and what to do.
//!
//! # Where to go
//!
//! | To | See |
//! |---|---|
//! | Choose a chart and its options | [`strategy`] |
//! | Read a chart from TOML, JSON or YAML | [`spec`], or [`Input`] for a spec or a figure |
//! | Draw Plotly JSON, or build a Plotly figure | [`FigureView::from_plotly_json`], [`figure`] |
//! | Read a file or a polars frame | [`table`] |
//! | Have your database do the query | [`query`], [`sql`] |
//! | Set the look or the language | [`theme`], [`locale`], [`Fonts`] |
//! | Make a mail, a PDF or a web page | [`report`] |
//! | Draw thousands of charts | [`batch`] |
//! | Test that a chart looks as it did | [`golden`] |
//! | Offer charts on the web | [`serve`], [`form`] |
//! | Draw [`plotters`] series on a chart | [`FigureView::draw_under`], [`FigureView::draw_over`] |
//! | Draw a [`plotters`] chart with our text and formats | [`Renderer::render_plotters`] |
//!
//! # Features
//!
//! All are on by default. Without them the crate still draws figures, and charts from results handed in, and builds in
//! a fraction of the time.
//!
//! | Feature | Adds |
//! |---|---|
//! | `data` | [`table`]: reading tables and running plans, on polars |
//! | `pdf` | PDF output |
//! | `serve` | [`serve`]: the web page and the render service |
//! | `cli` | The `stillplot` command |
//! | `mimalloc` | A quicker allocator for that command. The library sets none |

// Much that is private serves only the command or the service.
#![cfg_attr(not(all(feature = "cli", feature = "serve")), allow(dead_code))]

mod app;
mod atlas;
mod base;
mod data;
pub mod figure;
mod fit;
#[cfg(any(feature = "fuzzing", all(test, feature = "data")))]
#[doc(hidden)]
pub mod fuzzing;
mod graphics;
mod jobs;
pub mod locale;
mod plot;
mod render;
pub mod strategy;
#[cfg(test)]
mod testing;
pub mod theme;

// Public only for `main.rs` and the wheel, as `fuzzing` is for `fuzz/`. Neither is part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use app::cli;
pub use app::form;
#[cfg(feature = "serve")]
pub use app::serve;
#[cfg(feature = "npm")]
#[doc(hidden)]
pub use atlas::FINE_MAPS;
pub use base::color::Color;
pub use base::document::FileAccess;
pub use base::error::{Error, ErrorKind, Result};
pub use base::input_files::InputFiles;
pub use base::warning::{Warning, WarningKind};
#[cfg(feature = "data")]
pub use data::table;
pub use data::{query, sql};
pub use figure::plotters_layer::PlottersArea;
pub use figure::{Figure, FigureView, PlotlyVersion};
pub use graphics::output::{Format, PdfStandard, PngCompression, SvgText, write_whole};
pub use graphics::scene::PlottersBackend;
pub use jobs::input::{Input, Overrides};
pub use jobs::{batch, golden, report, spec};
/// The plotters that [`Renderer::render_plotters`] draws with.
pub use plotters;
/// The polars whose frames [`table`] takes.
#[cfg(feature = "data")]
pub use polars;
pub use render::{CanvasSize, Drawing, Fonts, Preset, Rendered, Renderer};

/// The Rust recipes of the manual, as doctests.
#[cfg(all(doctest, feature = "data", feature = "pdf"))]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/reports.md")]
#[doc = include_str!("../docs/email.md")]
#[doc = include_str!("../docs/golden-images.md")]
struct Recipes;
