//! Gives each value of a field the warnings of its own rows. Its chart may go to a customer who must not learn of the
//! others.

use std::cell::RefCell;
use std::collections::BTreeMap;

use polars::prelude::{DataFrame, IntoLazy};

use super::engine::{attempt, collect, failure};
use super::loaded::Loaded;
use super::needs::{Need, Needs};
use super::run::Runner;
use super::{Store, Table, convert, spellings, unmatched};
use crate::base::error::{Error, Result, quoted};
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::{Field, QueryPlan, Results, Value};

type Parts = BTreeMap<Value, Results>;

/// Each value's warnings. `read` are the results of `plan` as the store gave them.
pub(super) fn own_warnings(
    table: &Table,
    plan: &QueryPlan,
    field: &Field,
    read: &Results,
) -> Result<BTreeMap<Value, Vec<Warning>>> {
    let mut read = read.clone();
    divide_by_cells(table, plan, field, &mut read)?;
    let parts = read.split(plan, field)?;
    let further = Further { table, field, done: RefCell::default() };
    let unmatched = unmatched::find(plan, &read, |plan| table.run_in_store(plan));
    let values: Vec<&Value> = parts.iter().map(|(value, _)| value).collect();
    let twins = if field.is_declared() { Default::default() } else { spellings::with_twins(&values) };
    let shared: Vec<Shared> = read.undivided_warnings().map(|warning| Shared::new(warning, table, &values)).collect();

    let mut all = BTreeMap::new();
    for (value, part) in &parts {
        let run = |plan: &QueryPlan| further.run(plan, value);
        let mut warnings: Vec<Warning> = shared.iter().map(|warning| warning.told_to(value)).collect();
        warnings.extend_from_slice(part.warnings());
        for absent in &unmatched {
            let held = (absent.field.name() != field.name()).then(|| unmatched::held(absent.field, run)).flatten();
            warnings.push(held.map_or_else(|| absent.unnamed(), |held| absent.among(&held)));
        }
        if twins.contains(value) {
            let name = field.name();
            let message = format!(
                "`{name}` also has this chart's value in another spelling, whose rows count apart; if they are meant \
                 to differ, set `fields.{name}.type` to \"text\""
            );
            warnings.push(Warning::new(WarningKind::Data, message));
        }
        warnings.extend(table.review(plan, part, &run));
        all.insert(value.clone(), warnings);
    }
    Ok(all)
}

/// Says the warnings about a column's cells again for each value, from that value's cells alone.
fn divide_by_cells(table: &Table, plan: &QueryPlan, field: &Field, read: &mut Results) -> Result<()> {
    let needs = Needs::of(plan);
    let whole_file;
    let loaded = match &table.0.store {
        _ if read.undivided_warnings().next().is_none() => return Ok(()),
        Store::Loaded(loaded) => loaded,
        Store::Large(large) => {
            whole_file = large.load(Some(needs.iter().map(|(_, need)| need.column.clone()).collect()))?;
            &whole_file
        }
        Store::Frame(_) => return Ok(()),
    };
    let (rows, all) = (rows_by_value(loaded, &needs, field)?, Vec::from_iter(0..loaded.grid.height()));
    for (_, need) in needs.iter() {
        // What the cells don't show, such as a formula's lack of a value, stays a warning about the whole table.
        let mut whole = loaded.typed(&need.column, need.want)?.1;
        if whole.is_empty() {
            continue;
        }
        let of_cells = cell_warnings(loaded, need, &all).unwrap_or_default();
        whole.retain(|warning| of_cells.contains(warning));
        if whole.is_empty() {
            continue;
        }
        let mut own = Vec::new();
        for (value, rows) in &rows {
            let warnings = cell_warnings(loaded, need, rows).unwrap_or_else(|_| {
                vec![Warning::new(WarningKind::Data, format!("`{}` has cells that may be misread", need.column))]
            });
            own.push((value.clone(), warnings));
        }
        read.divide(field, &whole, own);
    }
    Ok(())
}

fn rows_by_value(loaded: &Loaded, needs: &Needs, field: &Field) -> Result<BTreeMap<Value, Vec<usize>>> {
    let need = Need::key(field);
    let cells = loaded.typed(&need.column, need.want)?.0.with_name(needs.name(&need).into());
    let mut table = DataFrame::new(cells.len(), vec![cells]).map_err(failure)?.lazy();
    let schema = attempt(|| table.collect_schema())?;
    let runner = Runner { table, schema: &schema, needs, is_streamed: false };
    let key = runner.field(field, &need).0;
    let keys = collect(runner.table.select([key]), false)?;
    let mut rows: BTreeMap<Value, Vec<usize>> = BTreeMap::new();
    for (row, value) in convert::values(&keys.columns()[0])?.into_iter().enumerate() {
        rows.entry(value).or_default().push(row);
    }
    Ok(rows)
}

/// The warnings that these rows of a column would give by themselves, with their places in the whole table.
fn cell_warnings(loaded: &Loaded, need: &Need, rows: &[usize]) -> Result<Vec<Warning>> {
    let part = Loaded::new(loaded.grid.part(&need.column, rows)?, &loaded.options, loaded.habits);
    Ok(part.typed(&need.column, need.want)?.1)
}

/// Runs the further plans that the checks ask for: once for all the values, and not once for each.
struct Further<'a> {
    table: &'a Table,
    field: &'a Field,
    done: RefCell<Vec<(QueryPlan, Result<Parts>)>>,
}

impl Further<'_> {
    fn run(&self, plan: &QueryPlan, value: &Value) -> Result<Results> {
        let mut done = self.done.borrow_mut();
        let index = done.iter().position(|(known, _)| known == plan).unwrap_or_else(|| {
            let whole = plan.for_each(self.field).and_then(|plan| self.table.run_in_store(&plan));
            let parts = whole.and_then(|whole| whole.split(plan, self.field));
            done.push((plan.clone(), parts.map(Parts::from_iter)));
            done.len() - 1
        });
        let parts = done[index].1.as_ref().map_err(Error::clone)?;
        parts.get(value).cloned().ok_or_else(|| Error::data("the value has no such rows"))
    }
}

/// A warning about the table as a whole, such as a row of totals that is left out. Every chart gets it, but without
/// the quoted cells that hold another's value.
struct Shared<'a> {
    warning: &'a Warning,
    /// Its message between backticks, each piece with the values that it names.
    pieces: Vec<(&'a str, Vec<&'a Value>)>,
}

impl<'a> Shared<'a> {
    fn new(warning: &'a Warning, table: &Table, values: &[&'a Value]) -> Self {
        let mut pieces = Vec::new();
        for (index, piece) in warning.message().split('`').enumerate() {
            let is_key = piece.starts_with("read.") || piece.starts_with("fields.");
            let is_cell = index % 2 == 1 && !is_key && table.fields().find(piece).is_none();
            pieces.push((piece, values.iter().copied().filter(|value| is_cell && names(piece, value)).collect()));
        }
        Self { warning, pieces }
    }

    fn told_to(&self, reader: &Value) -> Warning {
        let shown = |(piece, named): &(&'a str, Vec<&Value>)| {
            if named.iter().all(|value| *value == reader) { *piece } else { "…" }
        };
        let message = self.pieces.iter().map(shown).collect::<Vec<_>>().join("`");
        self.warning.key().into_iter().fold(Warning::new(self.warning.kind(), message), Warning::with_key)
    }
}

/// Whether a cell, as a message quotes it, has the value as a word or words.
fn names(cell: &str, value: &Value) -> bool {
    let name = quoted(&value.to_string());
    let name = name.trim_matches('`');
    if let Some(start) = cell.strip_suffix('…')
        && start.char_indices().any(|(at, _)| start.len() - at > 3 && name.starts_with(&start[at..]))
    {
        return true;
    }
    let is_letter = |sign: char| sign.is_ascii_alphanumeric();
    let is_word = |(at, _)| !cell[..at].ends_with(is_letter) && !cell[at + name.len()..].starts_with(is_letter);
    !value.is_null() && !name.is_empty() && cell.match_indices(name).any(is_word)
}
