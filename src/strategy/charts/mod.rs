//! The built-in strategies, a file for each, and the one list of them. Nothing else in `strategy` knows them.

mod bar;
mod bars;
mod boxes;
mod boxplot;
mod categorical_line;
mod channel;
mod choropleth_map;
mod distribution;
mod grouped_bar;
mod grouped_boxplot;
mod heatmap;
mod kpi;
mod line;
mod lines;
mod marks;
mod others;
mod period;
mod pie;
mod prelude;
mod radar;
mod readout;
mod sankey;
mod sequence;
mod shares;
mod sparkline;
mod sunburst;
mod table;
mod timeline;
mod to_date;
mod treemap;
mod waterfall;
mod waterline;

use std::sync::LazyLock;

pub use self::bar::Bar;
pub use self::boxplot::Boxplot;
pub use self::categorical_line::CategoricalLine;
pub use self::channel::Channel;
pub use self::choropleth_map::{ChoroplethMap, GeoProjection};
pub use self::distribution::{Distribution, DistributionForm, DistributionScale};
pub use self::grouped_bar::GroupedBar;
pub use self::grouped_boxplot::GroupedBoxplot;
pub use self::heatmap::Heatmap;
pub use self::kpi::{ChangeForm, Comparison, Kpi};
pub use self::line::Line;
pub use self::lines::{LineInterpolation, LinePlacement, LineSortOrder};
pub use self::marks::{Directions, Marks, ScaleKind};
pub use self::period::Period;
pub use self::pie::Pie;
pub use self::radar::Radar;
pub use self::sankey::Sankey;
pub use self::sequence::{Calculate, MissingPeriods, PartialPeriods};
pub use self::sparkline::{Curve, Gradient, Sparkline, SparklineMark};
pub use self::sunburst::Sunburst;
pub use self::table::Table;
pub use self::timeline::Timeline;
pub use self::treemap::Treemap;
pub use self::waterfall::Waterfall;
pub use self::waterline::Waterline;
use super::Strategies;

impl Default for Strategies {
    fn default() -> Self {
        static BUILT_IN: LazyLock<Strategies> = LazyLock::new(|| {
            Strategies::none()
                .with::<Bar>()
                .with::<GroupedBar>()
                .with::<Line>()
                .with::<CategoricalLine>()
                .with::<Pie>()
                .with::<Sunburst>()
                .with::<Heatmap>()
                .with::<Boxplot>()
                .with::<GroupedBoxplot>()
                .with::<ChoroplethMap>()
                .with::<Distribution>()
                .with::<Timeline>()
                .with::<Sparkline>()
                .with::<Marks>()
                .with::<Waterline>()
                .with::<Kpi>()
                .with::<Table>()
                .with::<Waterfall>()
                .with::<Treemap>()
                .with::<Sankey>()
                .with::<Radar>()
        });
        BUILT_IN.clone()
    }
}
