//! A typed model of Plotly's `data` and `layout`, with Plotly's names and meaning.
//!
//! An attribute that is `None` takes the template's value or Plotly's default. Text is Plotly's rich text: pass data
//! through [`escape`]. Whatever is in the model is drawn; whatever JSON holds beyond it gives a warning.

mod axis;
mod color;
mod colorbar;
mod data;
mod digest;
mod font;
mod geo;
pub(crate) mod json;
mod layout;
mod legend;
mod marker;
mod overlay;
mod plotly;
mod polar;
mod reference;
mod template;
mod ticks;
mod trace;
mod view;

pub use axis::*;
pub use color::*;
pub use colorbar::*;
pub use data::*;
pub(crate) use digest::Digest;
pub use font::*;
pub use geo::*;
pub use layout::*;
pub use legend::*;
pub use marker::*;
pub use overlay::*;
pub use polar::*;
pub use reference::*;
pub use template::*;
pub use ticks::*;
pub use trace::*;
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
}

json::attributes! {
    /// plotly.js's controls.
    pub struct Config {
        values { displaylogo: bool, modebar_buttons_to_remove as "modeBarButtonsToRemove": Vec<String> }
    }
}

/// Rich text that shows `plain` exactly as typed.
pub fn escape(plain: &str) -> String {
    crate::text::escape(plain)
}
