//! Strategies: what to ask of a table, and the figure to make of the answer. They know no pixels.
//!
//! A strategy's [`Builder`] validates into a [`Chart`], which has a query plan and builds a figure from its results.
//! The builder has a method for each key of a spec.
//!
//! | To show | Use |
//! |---|---|
//! | Amounts | [`Bar`], [`GroupedBar`], [`Heatmap`], [`Radar`], [`ChoroplethMap`] |
//! | Change | [`Line`], [`CategoricalLine`], [`Sparkline`], [`Waterline`], [`Timeline`], [`Waterfall`] |
//! | Shares | [`Pie`], [`Sunburst`], [`Treemap`], [`Sankey`] |
//! | Spread | [`Boxplot`], [`GroupedBoxplot`], [`Distribution`] |
//! | Numbers to read | [`Kpi`], [`Table`] |
//! | Points, lines, areas and bars in layers | [`Marks`] |
//! | Something else | A [`Strategy`] of your own |
//!
//! ```
//! use stillplot::locale::Locale;
//! use stillplot::query::{Aggregation, Field, FieldType, Fields, Results, Rows};
//! use stillplot::strategy::Bar;
//! use stillplot::theme::Theme;
//!
//! let fields = Fields::new([Field::new("region", FieldType::Text), Field::new("revenue", FieldType::Float)]);
//! let chart = Bar::builder(["region"], Aggregation::sum("revenue")).horizontal(true).validate(&fields)?;
//! let rows = Rows::new().with("region", ["North", "South"]).with("sum_revenue", [120.5, 98.3]);
//! let view = chart.build(&Results::new(rows), &Locale::default(), &Theme::light())?;
//! assert_eq!(view.figure.layout.title.text.as_deref(), Some("Sum of revenue by region"));
//! # Ok::<(), stillplot::Error>(())
//! ```

mod arguments;
pub(crate) mod as_of;
mod builder;
mod caps;
mod categories;
mod chart;
mod charts;
mod color;
mod data_summary;
mod declaration;
mod features;
mod hints;
mod macros;
mod measure;
pub(crate) mod messages;
mod naming;
mod order;
mod parameter;
mod plot;
mod style;
mod swatches;
mod tables;
#[cfg(test)]
mod tests;
mod uses;

use arguments::Argument;
pub use arguments::{Arguments, FromArgument, IntoArgument};
pub(crate) use arguments::{check_keys, table_schema};
pub use builder::Builder;
pub use categories::{Categories, Entry};
pub use chart::{Chart, Payload};
pub use charts::*;
pub(crate) use color::CategoryColors;
pub use color::{Assigner, AssignerKind, ColorRule, Custom, Selector, SelectorKind, ValueScale};
pub use declaration::{Declaration, Description, Strategies};
pub use features::{AxisScale, BandStyle, Feature, LegendPosition, LineStyle};
pub use hints::{Target, TargetScope, Targets};
pub use measure::Measure;
pub use order::SortOrder;
pub use parameter::{Parameter, ParameterKind};
pub use plot::Plot;
pub use style::Numbers;
#[cfg(feature = "cli")]
pub(crate) use swatches::swatch_sheet;
pub use tables::TableKind;
#[cfg(feature = "cli")]
pub(crate) use tables::of_words as tables_of_words;

use crate::base::error::Result;
use crate::data::query::{Fields, QueryPlan};
use crate::figure::Figure;
use crate::locale::Locale;

/// The one declaration of a strategy's variables and options. Validation, descriptions, the JSON Schema, the
/// command's flags and the reference page all come from it.
pub trait Declared: Sized {
    /// What the chart shows, in a sentence.
    const SUMMARY: &'static str;

    /// Its variables and options, without its features, and the titles and colour rules that every chart takes.
    fn parameters() -> Vec<Parameter>;

    /// Takes their values, which have been checked against [`Declared::parameters`].
    fn read(arguments: &Arguments<'_>) -> Result<Self>;
}

/// A kind of chart. `examples/custom_strategy.rs` defines one outside this crate.
pub trait Strategy: Declared + Send + Sync + 'static {
    /// Its name in a spec, in lower snake case.
    const NAME: &'static str;
    /// Its name for people.
    const TITLE: &'static str;
    /// The selectors that its colour rules may use.
    const SELECTORS: &'static [SelectorKind];
    /// The assigners that its colour rules may use.
    const ASSIGNERS: &'static [AssignerKind];
    /// The shared options that it takes. They are applied to the figure that it draws.
    const FEATURES: &'static [Feature] = Feature::ALL;

    /// Refuses values that are each valid but don't go together.
    fn check(&self, _rules: &[ColorRule]) -> Result<()> {
        Ok(())
    }

    /// The features that its options rule out, each with the key of that option.
    fn excluded_features(&self) -> Vec<(Feature, &'static str)> {
        Vec::new()
    }

    /// What it asks of the table.
    fn query_plan(&self, fields: &Fields, rules: &[ColorRule]) -> Result<QueryPlan>;

    /// The title of a chart that is given none, as plain text.
    fn default_title(&self, locale: &Locale) -> String;

    /// The figure, without its titles. The results match the plan, and hold at least one value.
    fn draw(&self, plot: &Plot<'_>) -> Result<Figure>;

    /// The figure for results that hold no value.
    fn draw_empty(&self, plot: &Plot<'_>) -> Figure {
        plot.no_data()
    }

    /// Adds what a figure has only once however many panels it has, such as a key. The features are applied already.
    fn finish(&self, _figure: &mut Figure, _plot: &Plot<'_>) -> Result<()> {
        Ok(())
    }
}
