//! The long form of a wide table, and the fields of one that lies in a database.

use super::loaded::Loaded;
use super::{Store, Table, convert};
use crate::base::error::Result;
use crate::data::query::{Field, FieldType, Fields, Role, Unpivoted, Value};
use crate::data::reading::{Cell, Grid, Habits, ReadOptions, Unpivot, Want};

impl Table {
    /// The table as `options` have it read, once its file or frame is.
    pub(super) fn shaped(self, options: &ReadOptions) -> Result<Self> {
        options.unpivot.as_ref().map_or(Ok(self.clone()), |unpivot| self.unpivoted(unpivot))
    }

    /// A wide table is small, so it is read whole.
    pub(super) fn unpivoted(&self, unpivot: &Unpivot) -> Result<Self> {
        let whole;
        let wide = match &self.0.store {
            Store::Loaded(loaded) => loaded,
            Store::Large(large) => {
                whole = large.load(None)?;
                &whole
            }
            Store::Frame(frame) => {
                whole = frame.as_text()?;
                &whole
            }
        };
        let (grid, [keep, columns]) = wide.grid.unpivoted(unpivot, &wide.options.missing)?;
        let long = Loaded::new(grid, &wide.options, wide.habits);
        let mut fields = long.fields();
        for ordered in keep.iter().filter_map(|name| self.fields().find(name)).filter(|it| !it.order().is_empty()) {
            fields = fields.clone().with(fields.get(ordered.name())?.clone().with_order(ordered.order()));
        }
        fields = self.fields().source_name().into_iter().fold(fields, Fields::with_source);
        let fields = described(fields, unpivot, keep, columns, &wide.options)?;
        Ok(Self(Self::new(fields, Store::Loaded(long), self.0.checks.renewed()).0, self.1.clone()))
    }
}

/// The fields of the long table, from those of a wide one whose rows are elsewhere.
pub(crate) fn unpivoted_fields(wide: &Fields, unpivot: &Unpivot, options: &ReadOptions) -> Result<Fields> {
    let holds_numbers = |field: &Field| (field.kind() != FieldType::Empty).then(|| field.can_play(Role::Measure));
    let all: Vec<_> = wide.columns().map(|field| (field.name(), holds_numbers(field))).collect();
    let [keep, columns] = unpivot.divide(&all)?;
    let all_hold = |test: fn(&Field) -> bool| columns.iter().filter_map(|name| wide.find(name)).all(test);
    let kind = match () {
        () if all_hold(|field| field.kind() == FieldType::Integer) => FieldType::Integer,
        () if all_hold(|field| field.can_play(Role::Measure)) => FieldType::Float,
        () => FieldType::Text,
    };
    let names = names(&unpivot.name, &columns, options)?.fields();
    let kept = keep.iter().filter_map(|name| wide.find(name)).chain(names.columns()).cloned();
    let fields = Fields::new(kept.chain([Field::new(&unpivot.value, kind)])).with_source(wide.source());
    described(fields, unpivot, keep, columns, options)
}

/// The names of the columns, as a table of one column.
fn names(field: &str, columns: &[String], options: &ReadOptions) -> Result<Loaded> {
    let grid = Grid::of_column(field, &mut columns.iter().map(|name| Cell::text(name.as_str())))?;
    Ok(Loaded::new(grid, options, Habits::default()))
}

/// `fields`, with how a database gets them from the wide table.
fn described(
    fields: Fields,
    unpivot: &Unpivot,
    keep: Vec<String>,
    columns: Vec<String>,
    options: &ReadOptions,
) -> Result<Fields> {
    let dates = names(&unpivot.name, &columns, options)?.typed(&unpivot.name, Want::Moment);
    let dates = dates.and_then(|(dates, _)| convert::values(&dates)).unwrap_or_default();
    let typed = |name: &String| fields.get(name).map(|field| (name.clone(), field.kind()));
    let (name, value) = (typed(&unpivot.name)?, typed(&unpivot.value)?);
    let columns = columns.into_iter().zip(dates.into_iter().chain(std::iter::repeat(Value::Null))).collect();
    Ok(fields.with_unpivoted(Unpivoted { keep, name, value, columns }))
}
