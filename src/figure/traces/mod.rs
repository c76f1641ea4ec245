//! The types of trace, and the one list of them.

mod bar;
mod bar_polar;
mod carpet;
mod contour;
mod distribution;
mod funnel;
mod funnel_area;
mod heatmap;
mod hierarchy;
mod histogram2d;
mod image;
mod indicator;
#[cfg(feature = "3d")]
mod isosurface;
#[cfg(feature = "3d")]
mod lighting;
mod map;
#[cfg(feature = "3d")]
mod mesh3d;
mod model;
mod parallel;
mod pie;
mod prices;
mod quiver;
mod sankey;
mod scatter;
#[cfg(feature = "3d")]
mod scatter3d;
mod scatter_polar;
mod scatter_smith;
mod scatter_ternary;
mod shared;
mod sliced;
mod splom;
#[cfg(feature = "3d")]
mod surface;
mod table;
mod tile_map;
#[cfg(feature = "3d")]
mod vector_field;
mod waterfall;

pub use bar::*;
pub use bar_polar::*;
pub use carpet::*;
pub use contour::*;
pub use distribution::*;
pub use funnel::*;
pub use funnel_area::*;
pub use heatmap::*;
pub use hierarchy::*;
pub use histogram2d::*;
pub use image::*;
pub use indicator::*;
#[cfg(feature = "3d")]
pub use isosurface::*;
#[cfg(feature = "3d")]
pub use lighting::*;
pub use map::*;
#[cfg(feature = "3d")]
pub use mesh3d::*;
pub(crate) use model::{AxisValues, MarkLabels, Model, On};
pub use parallel::*;
pub use pie::*;
pub use prices::*;
pub use quiver::*;
pub use sankey::*;
pub use scatter::*;
pub use scatter_polar::*;
pub use scatter_smith::*;
pub use scatter_ternary::*;
#[cfg(feature = "3d")]
pub use scatter3d::*;
use serde_json::{Map, Value};
pub use shared::*;
pub(crate) use sliced::Sliced;
pub use splom::*;
#[cfg(feature = "3d")]
pub use surface::*;
pub use table::*;
pub use tile_map::*;
#[cfg(feature = "3d")]
pub use vector_field::*;
pub use waterfall::*;

use super::json::{Group, Reader};
use super::{AxisId, Data, Dimension};

/// Calls a macro with every type of trace that is drawn: its variant, its model and Plotly's names for it. The enum
/// below and the plot's dispatch are both made from this. Cross-trace steps run in this order. A type that
/// depends on a feature has one name.
macro_rules! with_trace_types {
    ($then:ident) => {
        $then! {
            Histogram(Histogram) = "histogram",
            Bar(Bar) = "bar",
            Funnel(Funnel) = "funnel",
            Waterfall(Waterfall) = "waterfall",
            BarPolar(BarPolar) = "barpolar",
            Box(Boxplot) = "box",
            Violin(Violin) = "violin",
            Candlestick(Candlestick) = "candlestick",
            Ohlc(Ohlc) = "ohlc",
            Scatter(Scatter) = "scatter" | "scattergl",
            ScatterPolar(ScatterPolar) = "scatterpolar" | "scatterpolargl",
            ScatterTernary(ScatterTernary) = "scatterternary",
            ScatterSmith(ScatterSmith) = "scattersmith",
            Heatmap(Heatmap) = "heatmap",
            Histogram2d(Histogram2d) = "histogram2d",
            Contour(Contour) = "contour",
            Histogram2dContour(Histogram2dContour) = "histogram2dcontour",
            Image(ImageTrace) = "image",
            Quiver(Quiver) = "quiver",
            Carpet(Carpet) = "carpet",
            ScatterCarpet(ScatterCarpet) = "scattercarpet",
            ContourCarpet(ContourCarpet) = "contourcarpet",
            Choropleth(Choropleth) = "choropleth",
            ScatterGeo(ScatterGeo) = "scattergeo",
            ChoroplethMap(ChoroplethMap) = "choroplethmap" | "choroplethmapbox",
            DensityMap(DensityMap) = "densitymap" | "densitymapbox",
            ScatterMap(ScatterMap) = "scattermap" | "scattermapbox",
            Indicator(Indicator) = "indicator",
            Pie(Pie) = "pie",
            FunnelArea(FunnelArea) = "funnelarea",
            Sunburst(Sunburst) = "sunburst",
            Treemap(Treemap) = "treemap",
            Icicle(Icicle) = "icicle",
            Sankey(Sankey) = "sankey",
            Table(Table) = "table",
            Splom(Splom) = "splom",
            Parcoords(Parcoords) = "parcoords",
            Parcats(Parcats) = "parcats",
            #[cfg(feature = "3d")] Scatter3d(Scatter3d) = "scatter3d",
            #[cfg(feature = "3d")] Surface(Surface) = "surface",
            #[cfg(feature = "3d")] Mesh3d(Mesh3d) = "mesh3d",
            #[cfg(feature = "3d")] Cone(Cone) = "cone",
            #[cfg(feature = "3d")] Streamtube(Streamtube) = "streamtube",
            #[cfg(feature = "3d")] Isosurface(Isosurface) = "isosurface",
            #[cfg(feature = "3d")] Volume(Volume) = "volume",
        }
    };
}

pub(crate) use with_trace_types;

const WEBGL_SCATTER: &str = "scattergl";
const WEBGL_POLAR: &str = "scatterpolargl";

macro_rules! trace_enum {
    ($($(#[$cfg:meta])* $variant:ident($model:ident) = $name:literal $(| $alias:literal)*),* $(,)?) => {
        /// One series of a figure.
        #[derive(Debug, Clone, PartialEq)]
        #[non_exhaustive]
        pub enum Trace {
            $($(#[$cfg])* #[doc = concat!("`\"type\": \"", $name, "\"`")] $variant(Box<$model>)),*
        }

        $($(#[$cfg])* impl From<$model> for Trace {
            fn from(trace: $model) -> Self {
                Self::$variant(Box::new(trace))
            }
        })*

        impl Trace {
            pub(crate) const TYPES: &[&str] = &[$($(#[$cfg])* $name $(, $alias)*),*];

            /// Plotly's name for its kind.
            pub fn type_name(&self) -> &'static str {
                match self { $($(#[$cfg])* Self::$variant(_) => $name),* }
            }

            /// The attributes that every trace has.
            pub fn common(&self) -> &Common {
                match self { $($(#[$cfg])* Self::$variant(trace) => &trace.common),* }
            }

            /// The attributes that every trace has.
            pub fn common_mut(&mut self) -> &mut Common {
                match self { $($(#[$cfg])* Self::$variant(trace) => &mut trace.common),* }
            }

            pub(crate) fn model(&self) -> &dyn Model {
                match self { $($(#[$cfg])* Self::$variant(trace) => &**trace),* }
            }

            pub(crate) fn model_mut(&mut self) -> &mut dyn Model {
                match self { $($(#[$cfg])* Self::$variant(trace) => &mut **trace),* }
            }

            /// `None` when traces of this type are not drawn.
            pub(super) fn read(type_name: &str, object: &Map<String, Value>, reader: &mut Reader) -> Option<Self> {
                let mut trace = match type_name {
                    $($(#[$cfg])* $name $(| $alias)* => Self::$variant(Box::default()),)*
                    _ => return None,
                };
                reader.keys(object, &mut |key, value, reader| {
                    key == "type" || super::json::is_for_hover(type_name, key) || match &mut trace { $($(#[$cfg])* Self::$variant(trace) => trace.read_key(key, value, reader)),* }
                });
                match &mut trace {
                    Self::Scatter(scatter) => scatter.webgl = (type_name == WEBGL_SCATTER).then_some(true),
                    Self::ScatterPolar(scatter) => scatter.webgl = (type_name == WEBGL_POLAR).then_some(true),
                    _ => {}
                }
                Some(trace)
            }

            pub(crate) fn to_object(&self) -> Map<String, Value> {
                let mut object = Map::from_iter([("type".to_owned(), self.json_type().into())]);
                match self { $($(#[$cfg])* Self::$variant(trace) => trace.write_keys(&mut object)),* }
                object
            }

            /// Fills whatever is unset from a trace of the same kind.
            pub(crate) fn inherit(&mut self, defaults: &Self) {
                match (self, defaults) {
                    $($(#[$cfg])* (Self::$variant(trace), Self::$variant(defaults)) => trace.inherit(defaults),)*
                    _ => {}
                }
            }
        }
    };
}

with_trace_types!(trace_enum);

impl Trace {
    pub(crate) fn is_webgl(&self) -> bool {
        matches!(self, Self::Scatter(scatter) if scatter.webgl == Some(true))
    }

    /// Its `type` in JSON, and its key in a template.
    pub(crate) fn json_type(&self) -> &'static str {
        match self {
            Self::ScatterPolar(scatter) if scatter.webgl == Some(true) => WEBGL_POLAR,
            _ if self.is_webgl() => WEBGL_SCATTER,
            _ => self.type_name(),
        }
    }

    /// Where it lies, if that is on cartesian axes.
    pub(crate) fn cartesian(&self) -> Option<&Cartesian> {
        if let On::Cartesian(at, _) = self.model().subplot() { Some(at) } else { None }
    }

    /// Itself, if it is a matrix that has subplots.
    pub(crate) fn matrix(&self) -> Option<&Splom> {
        if let On::Matrix(matrix) = self.model().subplot() { matrix.has_subplots().then_some(matrix) } else { None }
    }

    /// The two axes of each cartesian subplot that it lies on.
    pub(crate) fn axis_pairs(&self) -> impl Iterator<Item = [AxisId; 2]> + use<> {
        let cells = self.matrix().map(Splom::cells).unwrap_or_default().into_iter().map(|(_, axes)| axes);
        self.cartesian().map(|at| Dimension::BOTH.map(|dimension| at.axis(dimension))).into_iter().chain(cells)
    }

    pub(crate) fn lies_on(&self, id: AxisId) -> bool {
        match self.model().subplot() {
            On::Cartesian(at, _) => at.axis(id.dimension) == id,
            On::Matrix(matrix) => matrix.values_on(id).is_some(),
            _ => false,
        }
    }

    /// Its array of values on an axis that it lies on.
    pub(crate) fn values_on(&self, id: AxisId) -> Option<&Data> {
        self.cartesian().map_or_else(|| self.matrix()?.values_on(id), |at| at.data(id.dimension))
    }

    /// What its `x` and `y` hold, if it lies on cartesian axes.
    pub(crate) fn axis_values(&self) -> Option<AxisValues<'_>> {
        if let On::Cartesian(_, values) = self.model().subplot() { Some(values) } else { None }
    }

    /// The dimension along which its bars, boxes or violins follow each other.
    pub(crate) fn position_dimension(&self) -> Option<Dimension> {
        self.model().orientation().map(Orientation::position_dimension)
    }
}
