//! What a chart asks of a table, and what it gets back: fields, query plans and results.
//!
//! Nothing here reads a file or knows polars, so a plan can just as well run in a database.

mod aggregation;
mod binning;
pub(crate) mod calendar;
mod field;
mod fields;
mod filter;
mod plan;
mod reflect;
mod results;
mod rows;
mod value;

pub use aggregation::{Aggregation, Function};
pub use binning::Binning;
#[cfg(any(feature = "data", feature = "fuzzing"))]
pub(crate) use field::names_country_codes;
pub use field::{DatePart, Field, FieldSettings, FieldType, Role, Validation};
pub use fields::Fields;
#[cfg(any(feature = "data", feature = "fuzzing"))]
pub(crate) use fields::only_alike;
pub use filter::Filter;
pub(crate) use filter::{Condition, Test};
pub use plan::{Query, QueryPlan};
pub use results::Results;
pub use rows::Rows;
pub(crate) use rows::{CANCELLED, denoised};
pub use value::Value;
pub(crate) use value::quoted;
#[cfg(any(feature = "data", feature = "fuzzing"))]
pub(crate) use value::utc_offset;
