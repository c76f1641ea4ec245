//! A table whose cells are in memory as text. A column is given its type when a plan first asks for it.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use polars::prelude::{Column, DataFrame, DataType, IntoLazy};

use super::engine::failure;
use super::input::{Input, Kind};
use super::needs::Needs;
use super::{caps, convert, run, workbook};
use crate::base::error::{Error, Result, quoted, suggest};
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::{FieldType, Fields, QueryPlan, Results};
use crate::data::reading::{Finding, Format, Grid, Habits, Parsed, ReadOptions, Want, decode};

/// A column with its type, and what is to be said about it.
type Typed = (Column, Vec<Warning>);

pub(super) struct Loaded {
    pub grid: Grid,
    pub options: ReadOptions,
    pub habits: Habits,
    findings: Vec<Finding>,
    typed: Mutex<HashMap<(String, Want), Result<Typed>>>,
}

impl Loaded {
    /// Reads the files whole, and keeps the `wanted` columns, or all.
    pub(super) fn read(
        inputs: &[Input],
        wanted: Option<Vec<String>>,
        options: &ReadOptions,
        habits: Habits,
    ) -> Result<Self> {
        let mut grid = Grid::new(wanted);
        for input in inputs {
            add(&mut grid, input, options).map_err(|error| error.in_file(&input.path))?;
        }
        Ok(Self::new(grid.finish(), options, habits))
    }

    pub(super) fn new(grid: Grid, options: &ReadOptions, habits: Habits) -> Self {
        let (findings, habits) = grid.infer_types(options, habits);
        Self { grid, options: options.clone(), habits, findings, typed: Mutex::default() }
    }

    pub(super) fn fields(&self) -> Fields {
        let sheets = self.grid.sheets.split_first().filter(|(_, others)| !others.is_empty());
        let remark = sheets.map(|(read, others)| {
            format!(
                "This is the sheet {}; `read.sheet` takes another. {}",
                quoted(read),
                suggest("", "Others", others.iter().map(String::as_str))
            )
        });
        Fields::new(self.findings.iter().map(|finding| finding.field.clone())).with_remark(remark)
    }

    pub(super) fn run(&self, plan: &QueryPlan, needs: &Needs) -> Result<Results> {
        let (mut columns, mut warnings) = (Vec::new(), self.grid.warnings.clone());
        // With no column at all, polars would count no rows.
        columns.push(Column::full_null("rows".into(), self.grid.height(), &DataType::Boolean));
        for (name, need) in needs.iter() {
            let (column, remarks) = self.typed(&need.column, need.want)?;
            columns.push(column.with_name(name.into()));
            warnings.extend(remarks);
        }
        let frame = DataFrame::new(self.grid.height(), columns).map_err(failure)?;
        if frame.height() > caps::PROBED_ROWS {
            caps::check(frame.clone().lazy(), plan, needs)?;
        }
        Ok(run::run(frame.lazy(), plan, needs, false)?.with_warnings(warnings))
    }

    pub(super) fn format(&self, name: &str, want: Want) -> Result<Format> {
        self.grid.column(name)?;
        let finding = self.findings.iter().find(|finding| finding.field.name() == name);
        finding.map_or_else(
            || Err(Error::data(format!("the table has no column `{name}`"))),
            |finding| self.grid.format(finding, want, &self.options, self.habits),
        )
    }

    pub(super) fn typed(&self, name: &str, want: Want) -> Result<Typed> {
        // The lock is not held during the work: a thread that waits for polars takes up other jobs meanwhile.
        let (cache, key) = (|| self.typed.lock().unwrap_or_else(PoisonError::into_inner), (name.to_owned(), want));
        if let Some(typed) = cache().get(&key) {
            return typed.clone();
        }
        let typed = self.parse(name, want);
        cache().insert(key, typed.clone());
        typed
    }

    fn parse(&self, name: &str, want: Want) -> Result<Typed> {
        // An empty list of JSON rows names no columns, so a spec declares them.
        if self.findings.is_empty() && self.grid.height() == 0 {
            let kind = want.conversion(FieldType::Empty).unwrap_or(FieldType::Text);
            return Ok((convert::column_of_values(kind, &[]), Vec::new()));
        }
        let (format, cells) = (self.format(name, want)?, self.grid.column(name)?);
        let mut failed = Vec::new();
        let mut values = cells.cells().enumerate().map(|(row, cell)| {
            let value = format.read(cell, &self.options.missing).unwrap_or(Parsed::Failed);
            failed.extend(matches!(value, Parsed::Failed).then_some(row));
            value
        });
        let column = convert::column(format.kind, &mut values);

        let mut messages = cells.remarks.clone();
        if let Some(&row) = failed.first() {
            let others = if failed.len() > 1 { format!(", as do {} more", failed.len() - 1) } else { String::new() };
            let (text, place) = (quoted(cells.cell(row).text), self.grid.place(row));
            messages.push(format!("{text} in {place} of `{name}` counts as missing{others}"));
        }
        if format.is_in_doubt
            && let Some(row) = cells.cells().position(|cell| cell.text.contains('.'))
        {
            let (text, place) = (quoted(cells.cell(row).text), self.grid.place(row));
            messages.push(format!(
                "{text} in {place} of `{name}` is read as a decimal, but the points there may separate thousands; \
                 `read.decimal` settles it"
            ));
        }
        let has_value = |row: &usize| {
            !matches!(
                format.read(cells.cell(*row), &self.options.missing),
                None | Some(Parsed::Missing | Parsed::Failed)
            )
        };
        let cite = |row: usize| format!("{} in {}", quoted(cells.cell(row).text.trim()), self.grid.place(row));
        let rows = || 0..self.grid.height();
        let mut flagged = rows().filter(|row| format.is_flagged(cells.cell(*row).text)).filter(has_value);
        if let Some(row) = flagged.next() {
            let others = match flagged.count() {
                0 => String::new(),
                1 => ", as is 1 more".to_owned(),
                count => format!(", as are {count} more"),
            };
            messages.push(format!("{} of `{name}` is read without its flag{others}", cite(row)));
        }
        if let Some(row) = rows().filter(|row| format.is_other_period(cells.cell(*row).text)).find(has_value) {
            messages.push(format!(
                "`{name}` mixes periods of different lengths, such as {} and {}, and each counts as its first day; \
                 keep one kind with a filter or `read.skip_rows`",
                cite(rows().find(has_value).unwrap_or_default()),
                cite(row)
            ));
        }
        if let Some((cell, count)) = &cells.unsaved {
            let others = if *count > 1 { format!(", as do {} more", count - 1) } else { String::new() };
            messages.push(format!(
                "the formula in cell {cell} of `{name}` has no saved value and counts as missing{others}; \
                 recalculate the workbook in a spreadsheet and save it"
            ));
        } else if !self.grid.sheets.is_empty()
            && self.grid.height() > 0
            && cells.cells().all(|cell| cell.text.is_empty())
        {
            messages.push(format!(
                "`{name}` has no values; if it holds formulas, open and save the workbook in a spreadsheet, which \
                 stores their results"
            ));
        }
        if let Some(encoding) = self.grid.guessed_encoding.filter(|_| format.kind == FieldType::Text)
            && let Some(cell) = cells.cells().find(|cell| !cell.text.is_ascii())
        {
            let example = quoted(cell.text);
            messages.push(format!(
                "the table is not in UTF-8; read as {encoding}, it has {example}. `read.encoding` settles it"
            ));
        }
        Ok((column, messages.into_iter().map(|message| Warning::new(WarningKind::Data, message)).collect()))
    }
}

fn add(grid: &mut Grid, input: &Input, options: &ReadOptions) -> Result<()> {
    let bytes = input.bytes()?;
    grid.start_file(&input.name());
    if input.kind == Kind::Workbook {
        return workbook::add(grid, &bytes, options);
    }
    let decoded = decode(&bytes, options)?;
    grid.guessed_encoding = grid.guessed_encoding.or(decoded.guess);
    match input.kind {
        Kind::Json => grid.add_json_text(&decoded.text),
        _ => grid.add_delimited(&decoded.text, options).map(drop),
    }
}
