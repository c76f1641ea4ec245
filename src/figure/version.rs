//! The versions of plotly.js that a figure can be drawn as, and all that they do differently.

use std::str::FromStr;

use serde_json::{Value, json};

use super::{Figure, FitBounds, TickMode};
use crate::base::color::Contrast;
use crate::base::error::{Error, Result, quoted};

/// A major version of plotly.js. It parses from `3` and `4`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PlotlyVersion {
    /// plotly.js 3.7, which came with plotly.py 6.
    V3,
    /// plotly.js 4.4, which comes with plotly.py 7.
    #[default]
    V4,
}

/// What depends on the version. Code asks for a rule, and never for the version.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Rules {
    /// How text and hatching choose between white and grey on a fill.
    pub contrast: Contrast,
    /// Whether colours are CSS's and no others.
    pub reads_css_colors: bool,
    /// The tick mode of an overlaid axis that implies none.
    pub overlay_ticks: TickMode,
    /// Whether the ticks of `tickvals` take the prefix and the suffix of their axis.
    pub affixes_listed_ticks: bool,
    /// Whether the label outside a bar of no length goes to the side that has room, and not always up or right.
    pub turns_empty_bar_labels: bool,
    /// Whether the marker that stands for a shape in a legend has its dashes.
    pub dashes_shape_swatches: bool,
    /// Whether a period label that `ticklabelindex` moves stands for the time to the next minor tick.
    pub labels_minor_periods: bool,
    /// Whether a legend that is anchored to the canvas takes only the room between its anchor and the edge.
    pub keeps_legends_on_canvas: bool,
    /// Whether a translucent axis colour counts for less in the colour of its grid.
    pub mixes_by_opacity: bool,
    /// The default of a `splom` dimension's `axis.matches`.
    pub matches_matrix_axes: bool,
    /// The default of `geo.fitbounds`.
    pub fitbounds: FitBounds,
    /// Whether a map that is given a centre, a scale, a turn or a range keeps it in spite of `fitbounds`.
    pub keeps_given_view: bool,
    /// Whether regions are fitted across the 180th meridian when that is tighter, and any falling range crosses it.
    pub crosses_antimeridian: bool,
    /// Whether rivers lie over lakes on a choropleth, as they do on other maps.
    pub rivers_over_lakes: bool,
}

impl PlotlyVersion {
    pub(crate) const fn rules(self) -> Rules {
        match self {
            Self::V3 => Rules {
                contrast: Contrast::Brightness,
                reads_css_colors: false,
                overlay_ticks: TickMode::Auto,
                affixes_listed_ticks: false,
                turns_empty_bar_labels: false,
                dashes_shape_swatches: false,
                labels_minor_periods: false,
                keeps_legends_on_canvas: false,
                mixes_by_opacity: false,
                matches_matrix_axes: false,
                fitbounds: FitBounds::Off,
                keeps_given_view: false,
                crosses_antimeridian: false,
                rivers_over_lakes: false,
            },
            Self::V4 => Rules {
                contrast: Contrast::Wcag,
                reads_css_colors: true,
                overlay_ticks: TickMode::Sync,
                affixes_listed_ticks: true,
                turns_empty_bar_labels: true,
                dashes_shape_swatches: true,
                labels_minor_periods: true,
                keeps_legends_on_canvas: true,
                mixes_by_opacity: true,
                matches_matrix_axes: true,
                fitbounds: FitBounds::Locations,
                keeps_given_view: true,
                crosses_antimeridian: true,
                rivers_over_lakes: true,
            },
        }
    }

    /// The version that a template was written for. plotly.js 4 has no Mapbox, which older templates all style.
    pub(super) fn of_template(template: &Value) -> Self {
        let has_mapbox = template["layout"].get("mapbox").or(template["data"].get("scattermapbox")).is_some();
        if has_mapbox { Self::V3 } else { Self::default() }
    }

    /// Makes a template that is written out tell the same version again.
    pub(super) fn mark_template(self, template: &mut Value) {
        if self == Self::V3 {
            template["layout"]["mapbox"] = json!({"style": "light"});
        }
    }
}

impl FromStr for PlotlyVersion {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "3" => Ok(Self::V3),
            "4" => Ok(Self::V4),
            _ => Err(Error::invalid(format!("{} is not a version of plotly.js that is drawn", quoted(text)))
                .with_help("give 4 for plotly.py 7, or 3 for plotly.py 6 and older")),
        }
    }
}

impl Figure {
    /// Gives overlaid axes their own ticks and maps their own view in so many words, since the defaults of these differ
    /// between versions.
    pub(crate) fn pin_defaults(&mut self) {
        for (_, axis) in self.layout.xaxis.iter_mut().chain(self.layout.yaxis.iter_mut()) {
            if axis.overlaying.is_some() && axis.marks.tickvals.is_none() && axis.marks.dtick.is_none() {
                axis.marks.tickmode.get_or_insert(TickMode::Auto);
            }
        }
        for (_, geo) in self.layout.geo.iter_mut() {
            geo.fitbounds.get_or_insert(FitBounds::Off);
        }
    }
}

#[cfg(test)]
mod tests;
