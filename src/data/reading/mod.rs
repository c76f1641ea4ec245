//! Tables as people save them: finding the encoding, the delimiter, the header and each column's type, and reading
//! numbers and dates. It works on bytes and text, and knows neither files nor polars.

mod audit;
mod blocks;
mod codes;
mod comments;
mod date;
mod delimited;
mod encoding;
mod format;
mod grid;
mod header;
mod inference;
mod json;
mod layout;
mod levels;
mod number;
mod options;
mod rows;
mod suffix;
mod suspected_totals;
mod text;
mod totals;
mod type_hints;
mod unpivot;

pub(crate) use audit::is_regular;
pub(crate) use delimited::Shape;
pub(crate) use encoding::{decode, whole_lines};
pub(crate) use format::{Format, Parsed};
pub(crate) use grid::{Cell, Grid};
pub(crate) use header::is_year;
pub(crate) use inference::{Finding, Habits, Want};
pub use options::{DateOrder, DecimalMark, ReadOptions, Sheet};
pub(crate) use suffix::Suffix;
pub(crate) use suspected_totals::SuspectedTotals;
pub(crate) use text::narrowed;
pub use unpivot::Unpivot;
