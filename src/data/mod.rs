//! From a table to the results of a query plan, on polars or in SQL. It knows no charts.

pub mod query;
#[cfg(any(feature = "data", feature = "fuzzing"))]
#[cfg_attr(not(feature = "data"), expect(unused_imports, reason = "only polars takes all that is read"))]
pub(crate) mod reading;
pub mod sql;
#[cfg(feature = "data")]
pub mod table;
