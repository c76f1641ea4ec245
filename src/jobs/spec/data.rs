//! The steps of a spec that read its table.

use std::path::Path;

use super::{DataSource, Spec};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::input_files::InputFiles;
use crate::data::query::Fields;
use crate::data::table::{ReadOptions, Table, unpivoted_fields};
use crate::figure::FigureView;

/// From a spec to a figure, with the spec's own table.
impl Spec {
    /// Its `read` table.
    pub fn read_options(&self) -> Result<ReadOptions> {
        self.parsed("read")
    }

    /// The fields after its `read.unpivot`, where they are still those of the wide table, as a database's are.
    pub(super) fn unpivoted(&self, fields: Fields) -> Result<Fields> {
        if self.get("read").is_none_or(|read| read.get("unpivot").is_none()) {
            return Ok(fields);
        }
        let options = self.read_options()?;
        match &options.unpivot {
            Some(unpivot) if fields.unpivoted().is_none() && fields.columns().next().is_some() => {
                unpivoted_fields(&fields, unpivot, &options).map_err(|error| self.locate(error))
            }
            _ => Ok(fields),
        }
    }

    /// Opens its `data`; `-` is standard input.
    pub fn table(&self) -> Result<Table> {
        self.table_through(|path, options| {
            path.map_or_else(|| Table::from_stdin(options), |it| Table::open(it, options))
        })
    }

    /// As [`Spec::table`], with `open` for a file, or for standard input when it is given no path.
    pub(crate) fn table_through(
        &self,
        open: impl FnOnce(Option<&Path>, &ReadOptions) -> Result<Table>,
    ) -> Result<Table> {
        let options = self.read_options()?;
        let located = |error: Error| match error.key() {
            Some(key) if key.starts_with("read.unpivot") => Err(self.locate(error)),
            _ => self.at("data", |_| Err(error)),
        };
        let is_in_a_file =
            self.source.as_ref().is_some_and(|source| source.file().is_some()) && !self.is_changed("data");
        let advised = |error: Error, path: &Path| {
            if is_in_a_file && error.kind() == ErrorKind::Io && error.help().is_none() && !path.exists() {
                return error
                    .with_help("paths start at the spec's folder: put the spec beside its table, or give --data");
            }
            error
        };
        match self.data()? {
            DataSource::File(_) if self.get("data").is_some_and(|data| data == "-") => open(None, &options),
            DataSource::File(path) => open(Some(&path), &options).or_else(|error| located(advised(error, &path))),
            DataSource::Rows(rows) => Table::from_json(rows, &options).or_else(located),
        }
    }

    pub(super) fn table_files(&self) -> InputFiles {
        match self.data() {
            Ok(DataSource::File(_)) if self.get("data").is_some_and(|data| data == "-") => InputFiles::of_stdin(),
            Ok(DataSource::File(path)) => Table::files_at(&path),
            _ => InputFiles::default(),
        }
    }

    /// Opens its table, runs its queries and builds its figure.
    pub fn build(&self) -> Result<FigureView> {
        self.strategy()?;
        self.build_from_table(&self.table()?)
    }

    /// As [`Spec::build`], from a table that is open already.
    pub fn build_from_table(&self, table: &Table) -> Result<FigureView> {
        let chart = self.chart(table.fields())?;
        self.build_from_results(&chart, &table.run(chart.query_plan())?)
    }
}
