//! The kinds of trace, and the one list of them.

mod bar;
mod distribution;
mod heatmap;
mod map;
mod pie;
mod scatter;
mod shared;

pub use bar::*;
pub use distribution::*;
pub use heatmap::*;
pub use map::*;
pub use pie::*;
pub use scatter::*;
use serde_json::{Map, Value};
pub use shared::*;

use super::BarPolar;
use super::json::{Group, Reader};

macro_rules! traces {
    ($($variant:ident($model:ident) = $name:literal $(| $alias:literal)*),* $(,)?) => {
        /// One series of a figure.
        #[derive(Debug, Clone, PartialEq)]
        #[non_exhaustive]
        pub enum Trace {
            $(#[doc = concat!("`\"type\": \"", $name, "\"`")] $variant(Box<$model>)),*
        }

        $(impl From<$model> for Trace {
            fn from(trace: $model) -> Self {
                Self::$variant(Box::new(trace))
            }
        })*

        impl Trace {
            pub(super) const TYPES: &[&str] = &[$($name $(, $alias)*),*];

            /// Plotly's name for its kind.
            pub fn type_name(&self) -> &'static str {
                match self { $(Self::$variant(_) => $name),* }
            }

            /// The attributes that every trace has.
            pub fn common(&self) -> &Common {
                match self { $(Self::$variant(trace) => &trace.common),* }
            }

            /// The attributes that every trace has.
            pub fn common_mut(&mut self) -> &mut Common {
                match self { $(Self::$variant(trace) => &mut trace.common),* }
            }

            /// `None` when traces of this type are not drawn.
            pub(super) fn read(type_name: &str, object: &Map<String, Value>, reader: &mut Reader) -> Option<Self> {
                let mut trace = match type_name {
                    $($name $(| $alias)* => Self::$variant(Box::default()),)*
                    _ => return None,
                };
                reader.keys(object, &mut |key, value, reader| {
                    key == "type" || match &mut trace { $(Self::$variant(trace) => trace.read_key(key, value, reader)),* }
                });
                Some(trace)
            }

            pub(crate) fn to_object(&self) -> Map<String, Value> {
                let mut object = Map::from_iter([("type".to_owned(), self.type_name().into())]);
                match self { $(Self::$variant(trace) => trace.write_keys(&mut object)),* }
                object
            }

            /// Fills whatever is unset from a trace of the same kind.
            pub(crate) fn inherit(&mut self, defaults: &Self) {
                match (self, defaults) {
                    $((Self::$variant(trace), Self::$variant(defaults)) => trace.inherit(defaults),)*
                    _ => {}
                }
            }
        }
    };
}

traces! {
    Bar(Bar) = "bar",
    BarPolar(BarPolar) = "barpolar",
    Box(Boxplot) = "box",
    Choropleth(Choropleth) = "choropleth",
    Heatmap(Heatmap) = "heatmap",
    Histogram(Histogram) = "histogram",
    Pie(Pie) = "pie",
    Scatter(Scatter) = "scatter" | "scattergl",
    ScatterGeo(ScatterGeo) = "scattergeo",
    Sunburst(Sunburst) = "sunburst",
    Violin(Violin) = "violin",
}

impl Trace {
    /// Where it lies, if that is on cartesian axes.
    pub(crate) fn cartesian(&self) -> Option<&Cartesian> {
        match self {
            Self::Bar(trace) => Some(&trace.at),
            Self::Box(trace) => Some(&trace.at),
            Self::Heatmap(trace) => Some(&trace.at),
            Self::Histogram(trace) => Some(&trace.at),
            Self::Scatter(trace) => Some(&trace.at),
            Self::Violin(trace) => Some(&trace.at),
            Self::BarPolar(_) | Self::Choropleth(_) | Self::Pie(_) | Self::ScatterGeo(_) | Self::Sunburst(_) => None,
        }
    }
}
