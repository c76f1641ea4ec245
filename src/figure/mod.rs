//! A typed model of Plotly's `data` and `layout`, with Plotly's names and meaning.
//!
//! An attribute that is `None` takes the template's value or Plotly's default. Text is Plotly's rich text: pass data
//! through [`escape`]. Whatever is in the model is drawn; whatever JSON holds beyond it gives a warning.
//!
//! The structs gain fields as more of Plotly is drawn, so start from `default()` and assign. Attributes that several
//! kinds of trace have lie in shared groups: `name` is `common.entry.name`, and `x` is `at.x`.
//!
//! ```
//! use stillplot::figure::{Bar, Figure};
//! use stillplot::{Color, FigureView, Format, Renderer};
//!
//! let mut bars = Bar::default();
//! bars.at.x = Some(["North", "South"].into_iter().collect());
//! bars.at.y = Some(vec![120.5, 98.3].into());
//! bars.style.marker.color = Some(Color::rgb(37, 99, 235).into());
//!
//! let mut figure = Figure::default();
//! figure.data.push(bars.into());
//! figure.layout.title.text = Some("Revenue".into());
//! figure.layout.yaxis.entry(1).title.text = Some("EUR".into());
//!
//! let svg = Renderer::new().render(&FigureView::from(figure), Format::Svg)?;
//! assert!(svg.bytes.starts_with(b"<svg"));
//! # Ok::<(), stillplot::Error>(())
//! ```

mod axis;
mod calendar;
mod color;
mod colorbar;
mod controls;
mod data;
mod data_summary;
mod font;
mod geo;
mod geojson;
pub(crate) mod json;
mod known_template;
mod layout;
mod legend;
mod marker;
mod overlay;
mod plotly;
pub(crate) mod plotters_layer;
mod polar;
mod range_slider;
pub(crate) mod readout;
mod reference;
mod reread;
mod role;
#[cfg(feature = "3d")]
mod scene;
pub(crate) mod size_key;
mod smith;
pub(crate) mod summary;
mod template;
mod ternary;
mod ticks;
mod tile_map;
pub(crate) mod trace_count;
mod traces;
mod version;
mod view;

pub use axis::*;
pub use calendar::*;
pub use color::*;
pub use colorbar::*;
pub use controls::*;
pub use data::*;
pub use data_summary::DataSummary;
pub use font::*;
pub use geo::*;
pub use geojson::GeoJson;
pub(crate) use known_template::KnownTemplate;
pub use layout::*;
pub use legend::*;
pub use marker::*;
pub use overlay::*;
pub use polar::*;
pub use range_slider::*;
pub use reference::*;
pub use role::*;
#[cfg(feature = "3d")]
pub use scene::*;
pub use smith::*;
pub use template::*;
pub use ternary::*;
pub use ticks::*;
pub use tile_map::*;
pub use traces::*;
pub use version::PlotlyVersion;
pub(crate) use version::Rules;
pub use view::*;

/// A chart as Plotly describes it.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// The traces, back to front.
    pub data: Vec<Trace>,
    /// Everything else.
    pub layout: Layout,
    /// Plotly's `layout.template`.
    pub template: Option<Template>,
    /// Settings for plotly.js, kept for the exported JSON. They change no picture.
    pub config: Config,
    /// The plotly.js that it is drawn as.
    pub(crate) version: PlotlyVersion,
}

json::attributes! {
    /// plotly.js's controls.
    pub struct Config {
        values { displaylogo: bool, modebar_buttons_to_remove as "modeBarButtonsToRemove": Vec<String> }
    }
}

/// Rich text that shows `plain` exactly as typed.
pub fn escape(plain: &str) -> String {
    crate::graphics::text::escape(plain)
}

/// The plain text that `rich` shows.
pub(crate) fn unescape(rich: &str) -> String {
    crate::graphics::text::plain(rich)
}
