//! Where a report's tables and themes come from: files, or what a server holds.

use crate::base::error::Result;
#[cfg(feature = "data")]
pub(super) use crate::data::table::Table;
use crate::jobs::spec::Spec;
use crate::theme::Theme;

pub(crate) struct Sources<'a> {
    pub table: &'a dyn Fn(&Spec) -> Result<Table>,
    pub theme: &'a dyn Fn(&Spec) -> Result<Theme>,
}

impl Default for Sources<'_> {
    fn default() -> Self {
        #[cfg(feature = "data")]
        return Self { table: &Spec::table, theme: &Spec::theme };
        #[cfg(not(feature = "data"))]
        Self { table: &|_| Err(crate::jobs::input::reads_no_tables()), theme: &Spec::theme }
    }
}

/// A build without tables never has one.
#[cfg(not(feature = "data"))]
#[derive(Clone)]
pub(crate) enum Table {}

#[cfg(not(feature = "data"))]
impl Table {
    pub(super) fn fields(&self) -> &crate::data::query::Fields {
        match *self {}
    }

    pub(super) fn run(&self, _: &crate::data::query::QueryPlan) -> Result<crate::data::query::Results> {
        match *self {}
    }

    pub(super) fn for_many_queries(&self) -> Self {
        match *self {}
    }
}
