//! How the long table that fields describe is made from a wide one, for an engine that has only the wide one.

use super::{FieldType, Value};

#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(not(feature = "data"), allow(dead_code, reason = "only a table's reader makes one"))]
pub(crate) struct Unpivoted {
    /// The columns that stay.
    pub keep: Vec<String>,
    /// The field for the names of the other columns, and its type.
    pub name: (String, FieldType),
    /// The field for their values, and its type.
    pub value: (String, FieldType),
    /// Each of those columns, and the date that its name stands for, if it does.
    pub columns: Vec<(String, Value)>,
}
