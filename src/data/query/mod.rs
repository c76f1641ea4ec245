//! What a chart asks of a table, and what it gets back: fields, query plans and results.
//!
//! Nothing here reads a file or knows polars, so a plan can just as well run in a database.
//!
//! ```
//! use stillplot::query::{Aggregation, Field, FieldType, Fields, Query, QueryPlan, Results, Rows};
//!
//! let fields = Fields::new([Field::new("region", FieldType::Text), Field::new("revenue", FieldType::Float)]);
//! let plan = QueryPlan::new(Query::new(&fields, ["region"], [Aggregation::sum("revenue")])?);
//!
//! // Whoever runs the plan, its results are checked against it and brought to one form.
//! let answer = Results::new(Rows::from_csv("region,sum_revenue\nSouth,98.5\nNorth,120\n")?).checked(&plan)?;
//! assert_eq!(answer.rows(QueryPlan::MAIN)?.numbers("sum_revenue")?, [Some(120.0), Some(98.5)]);
//! # Ok::<(), stillplot::Error>(())
//! ```

mod aggregation;
pub(crate) mod bands;
mod binning;
pub(crate) mod calendar;
mod cap;
mod date_part;
mod field;
mod fields;
mod filter;
mod formula;
mod order;
mod pieces;
mod plan;
mod recent;
mod reflect;
mod results;
mod rows;
pub(crate) mod siblings;
pub(crate) mod totals;
mod unpivoted;
mod value;
mod within;

pub use aggregation::{Aggregation, Function};
pub use binning::Binning;
pub(crate) use cap::Cap;
pub use date_part::DatePart;
#[cfg(any(feature = "data", feature = "fuzzing"))]
pub(crate) use field::names_country_codes;
pub(crate) use field::{Alternative, FieldSettings, TypeHint};
pub use field::{Field, FieldType, Role, Validation};
pub use fields::Fields;
pub(crate) use fields::only_alike;
pub use filter::Filter;
pub(crate) use filter::{Condition, Test};
pub(crate) use formula::{Expression, Operator, Undefined, looks_like_formula, net};
#[cfg(feature = "cli")]
pub(crate) use order::FIRST_SEEN;
pub(crate) use plan::SPAN;
pub use plan::{Query, QueryPlan};
pub use results::Results;
pub use rows::Rows;
pub(crate) use rows::{CANCELLED, denoised};
pub(crate) use unpivoted::Unpivoted;
pub use value::Value;
#[cfg(any(feature = "data", feature = "fuzzing"))]
pub(crate) use value::utc_offset;
