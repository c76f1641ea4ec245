//! A table of numbers by category, with its totals.

mod column;
mod trace;
mod trends;

use self::column::TableColumn;
use self::trends::Trends;
use super::period::Period;
use super::prelude::*;
use super::readout::{self, Calendar};
use crate::base::error::suggest;
use crate::base::limits::{CHART_CATEGORIES, TABLE_CHART_COLUMNS};
use crate::base::sort::Sort;
use crate::figure::DataSummary;
use crate::figure::readout::{Cell, Column, ColumnKind, Content, TextTable};
use crate::figure::summary::messages as alt;
use crate::strategy::as_of::AsOf;
use crate::strategy::categories::check_count;
use crate::strategy::macros::Table as _;

/// The name of the query of all rows as one group.
const TOTALS: &str = "totals";

strategy! {
    /// A row for each category and a column for each aggregation, with totals, bars, shading and sparklines.
    pub struct Table {
        required {
            /// The fields whose values make the rows. Each has a column.
            category_variables as "category": Vec<Field> = CATEGORIES,
            /// The columns of numbers.
            columns as "column": Vec<TableColumn> = TableColumn::LIST,
        }
        optional {
            /// The headers of the categories' columns.
            category_label: Vec<String> = Kind::Texts,
            /// Sorts the rows by their value. By default they are in their categories' order, but a top N descends.
            sort_by_value: Option<SortOrder> = SortOrder::KIND,
            /// The column to sort and to rank by: its label, its aggregation or its number. By default, the first.
            sort_column: Option<String> = Kind::Text,
            /// Keeps this many of the largest rows, and folds the rest into one.
            others_top_n: Option<usize> = Kind::Integer(1),
            /// Whether the folded row is shown. Without it, this is a plain top N.
            display_others: bool = Kind::Flag => true,
            /// The name of the folded row. By default, "Others" in the chart's language.
            others_category_name: Option<String> = Kind::Text,
            /// Adds a last row with each column's aggregation of all rows.
            totals: bool = Kind::Flag,
            /// The name of that row. By default, "Total" in the chart's language.
            totals_label: Option<String> = Kind::Text,
            /// The dates or years that sparklines run along.
            date_variable as "date": Option<Field> = Kind::Field(Role::Date),
            /// The stretch of time that each point of a sparkline stands for.
            period: Period = Period::KIND => Period::Month,
        }
        shared { as_of: AsOf }
    }
}

/// A row of the table.
struct Line {
    kind: LineKind,
    /// The main rows that it stands for.
    rows: Vec<usize>,
    names: Vec<String>,
    /// One for each column of numbers.
    values: Vec<Option<f64>>,
}

#[derive(Clone, Copy, PartialEq)]
enum LineKind {
    Category,
    Others,
    Totals,
}

impl Strategy for Table {
    const NAME: &str = "table";
    const TITLE: &str = "Table";
    const SELECTORS: &[SelectorKind] = &[];
    const ASSIGNERS: &[AssignerKind] = &[];
    const FEATURES: &[Feature] = &[Feature::ValueFormat];

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        check_apart([
            ("category_variables", &*self.category_variables),
            ("date_variable", self.date_variable.as_slice()),
        ])?;
        if self.columns.is_empty() {
            let error = Error::invalid("a table needs at least one of `columns`").with_key("columns");
            return Err(error.with_help("write `columns = [{ aggregation = \"sum:revenue\" }]`, or give --column"));
        }
        if self.columns.len() > TABLE_CHART_COLUMNS {
            let message =
                format!("the table has {} columns, and the limit is {TABLE_CHART_COLUMNS}", self.columns.len());
            return Err(Error::limit(message).with_key("columns").with_help("split it into several tables"));
        }
        check_each("columns", &self.columns, |column| column.check(self.date_variable.is_some()))?;
        if self.category_label.len() > self.category_variables.len() {
            let error = Error::invalid("there are more labels than `category_variables`").with_key("category_label");
            return Err(error.with_help("give one for each field; a column of numbers has its own `label`"));
        }
        self.ranking_column()?;
        self.date_variable.iter().try_for_each(|field| Calendar::check(field, self.period))
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let measures = || self.columns.iter().map(|column| &column.aggregation);
        let mut aggregations: Vec<_> = measures().map(Measure::aggregation).collect();
        let totals = Query::new(fields, [""; 0], aggregations.clone()).map_err(|error| error.below("columns"))?;
        if self.folds() {
            aggregations.extend(measures().flat_map(Measure::mergeable));
        }
        let main = Query::new(fields, names(&self.category_variables), aggregations);
        let cap = self.others_top_n.is_none().then(|| caps::categories(&self.category_variables));
        let mut plan = QueryPlan::new(main.map_err(|error| error.below("columns"))?).with_caps(cap);
        if self.needs_totals() {
            plan = plan.with(TOTALS, totals);
        }
        trends::plan(self, plan, fields).map_err(|error| error.below("columns"))
    }

    fn default_title(&self, locale: &Locale) -> String {
        match &self.columns[..] {
            [only] => only.aggregation.title(&self.category_variables, locale),
            _ => naming::title(
                locale.translate(messages::SUMMARY),
                &naming::nouns(&self.category_variables, locale),
                locale,
            ),
        }
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let (lines, remark) = self.lines(plot)?;
        let trends = Trends::new(self, plot)?;
        let mut rows: Vec<Vec<Cell>> = Vec::with_capacity(lines.len());
        for (index, line) in lines.iter().enumerate() {
            let above = index.checked_sub(1).map(|above| &lines[above]);
            rows.push(self.name_cells(line, above));
        }
        for (index, column) in self.columns.iter().enumerate() {
            let cells = column.cells(index, &lines, plot).map_err(|error| error.below(&format!("columns[{index}]")))?;
            for ((row, mut cell), line) in rows.iter_mut().zip(cells).zip(&lines) {
                if let Some(trends) = trends.as_ref().filter(|_| column.sparkline) {
                    cell.sparkline = trends.of(line, &column.aggregation, plot)?;
                }
                row.push(cell);
            }
        }
        plot.set_data_summary(self.summary(&lines, &rows, remark.as_ref(), plot)?);
        let totals = rows.pop_if(|_| self.totals);
        let is_unfinished = trends.is_some_and(|trends| trends.is_unfinished);
        Ok(self.figure(rows, totals, remark, is_unfinished, plot))
    }

    /// It keeps its header, and takes little room.
    fn draw_empty(&self, plot: &Plot<'_>) -> Figure {
        // The first column may be the only one that has no values.
        if plot.rows().is_ok_and(|rows| !rows.is_empty())
            && let Ok(figure) = self.draw(plot)
        {
            return figure;
        }
        plot.warn("there is no data to draw");
        let remark = plot.locale.translate(messages::NO_DATA).to_owned();
        plot.set_data_summary(DataSummary { findings: vec![remark.clone()], ..self.empty_summary(plot) });
        self.figure(Vec::new(), None, Some(remark), false, plot)
    }
}

impl Table {
    fn folds(&self) -> bool {
        self.others_top_n.is_some() && self.display_others
    }

    fn needs_totals(&self) -> bool {
        self.totals || self.columns.iter().any(TableColumn::is_share)
    }

    fn order(&self) -> SortOrder {
        let is_ranked = self.others_top_n.is_some() || self.sort_column.is_some();
        self.sort_by_value.unwrap_or(if is_ranked { SortOrder::Descending } else { SortOrder::None })
    }

    /// The index of the column that `sort_column` names.
    fn ranking_column(&self) -> Result<usize> {
        let Some(name) = given(self.sort_column.as_ref()) else { return Ok(0) };
        let (english, columns) = (Locale::default(), || self.columns.iter());
        let headers: Vec<String> = columns().map(|column| column.header(&english)).collect();
        let by_label = headers.iter().position(|header| header.to_lowercase() == name.to_lowercase());
        let by_number = || name.parse::<usize>().ok()?.checked_sub(1).filter(|index| *index < self.columns.len());
        by_label.or_else(by_number).or_else(|| columns().position(|column| column.is_named(name))).ok_or_else(|| {
            let error = Error::invalid(format!("`{name}` is not a column of the table")).with_key("sort_column");
            error.with_help(suggest(name, "Columns", headers.iter().map(String::as_str)))
        })
    }

    /// The rows in order, with "Others" and the totals; and what to say of those that are left out.
    fn lines(&self, plot: &Plot<'_>) -> Result<(Vec<Line>, Option<String>)> {
        let (rows, fields, locale) = (plot.rows()?, &self.category_variables, plot.locale);
        let levels =
            fields.iter().map(|field| Categories::of_field(rows, field, locale)).collect::<Result<Vec<_>>>()?;
        let values = self.columns.iter().map(|column| column.aggregation.values(rows)).collect::<Result<Vec<_>>>()?;
        let ranks = &values[self.ranking_column()?];
        let place = |row: usize| levels.iter().map(move |level| level.of_row[row]);
        let mut kept: Vec<usize> = (0..rows.len()).collect();
        let sort = |rows: &mut [usize], order: SortOrder| {
            rows.sort_with(|a, b| order.compare(ranks[*a], ranks[*b]).then_with(|| place(*a).cmp(place(*b))));
        };
        let mut rest = Vec::new();
        if let Some(count) = self.others_top_n.filter(|count| *count < kept.len()) {
            sort(&mut kept, SortOrder::Descending);
            rest = kept.split_off(count);
        }
        check_count(kept.len(), CHART_CATEGORIES, "rows", fields)?;
        sort(&mut kept, self.order());

        let line = |&row: &usize| Line {
            kind: LineKind::Category,
            rows: vec![row],
            names: levels.iter().map(|level| level.entries[level.of_row[row]].label.clone()).collect(),
            values: values.iter().map(|column| column[row]).collect(),
        };
        let mut lines: Vec<Line> = kept.iter().map(line).collect();
        let named = |name: &str| (0..fields.len()).map(|index| if index == 0 { name } else { "" }.to_owned()).collect();
        let [shown, all] = [kept.len(), rows.len()].map(|count| Numbers::counts().write(count as f64, plot));
        let is_cut = !rest.is_empty() && !self.display_others;
        if !rest.is_empty() && self.display_others {
            let values = self.columns.iter().map(|column| column.of_others(&rest, plot)).collect::<Result<_>>()?;
            let name = given(self.others_category_name.as_ref()).unwrap_or_else(|| locale.translate(messages::OTHERS));
            lines.push(Line { kind: LineKind::Others, rows: rest, names: named(name), values });
        }
        if self.needs_totals() {
            let whole = plot.results().rows(TOTALS)?;
            let total = |column: &TableColumn| Ok(column.aggregation.values(whole)?.first().copied().flatten());
            let totals: Vec<Option<f64>> = self.columns.iter().map(total).collect::<Result<_>>()?;
            // The rows that are shown don't add up to it.
            let message = if is_cut { messages::TOTAL_OF_ALL } else { messages::TOTAL };
            let name = self.totals_label.clone().unwrap_or_else(|| locale.format(message, &[("count", &all)]));
            let (rows, values) = ((0..rows.len()).collect(), totals.clone());
            lines.extend(self.totals.then(|| Line { kind: LineKind::Totals, rows, names: named(&name), values }));
            for (index, column) in self.columns.iter().enumerate().filter(|(_, column)| column.is_share()) {
                column.make_shares(index, totals[index], &mut lines, plot);
            }
        }
        let remark =
            (is_cut && !self.totals).then(|| locale.format(messages::TOP, &[("count", &shown), ("all", &all)]));
        Ok((lines, remark))
    }

    fn name_cells(&self, line: &Line, above: Option<&Line>) -> Vec<Cell> {
        let is_grouped = line.kind == LineKind::Category && self.order() == SortOrder::None;
        let groups = line.names.iter().take(line.names.len() - 1);
        let repeats =
            above.filter(|_| is_grouped).map_or(0, |it| groups.zip(&it.names).take_while(|(a, b)| a == b).count());
        let cell = |(index, name): (usize, &String)| Cell {
            text: name.clone(),
            is_repeat: index < repeats,
            is_muted: line.kind == LineKind::Others,
            ..Cell::default()
        };
        line.names.iter().enumerate().map(cell).collect()
    }

    fn headers(&self, plot: &Plot<'_>) -> Vec<Column> {
        let names = self.category_variables.iter().enumerate().map(|(index, field)| Column {
            header: plot.label(self.category_label.get(index), [field]),
            kind: ColumnKind::Name,
        });
        let numbers = self.columns.iter().map(|it| Column { header: it.header(plot.locale), kind: ColumnKind::Number });
        names.chain(numbers).collect()
    }

    fn figure(
        &self,
        rows: Vec<Vec<Cell>>,
        totals: Option<Vec<Cell>>,
        remark: Option<String>,
        is_unfinished: bool,
        plot: &Plot<'_>,
    ) -> Figure {
        let (columns, shown) = (self.headers(plot), 0..rows.len());
        let table = TextTable { columns, rows: rows.into(), totals, shown, remark, is_unfinished };
        let mut figure = plot.figure();
        figure.data.push(trace::of(&table, &readout::style(plot)).into());
        readout::set(Content::Table(table), plot);
        figure
    }

    fn empty_summary(&self, plot: &Plot<'_>) -> DataSummary {
        let columns = self.headers(plot).into_iter().map(|column| column.header).collect();
        DataSummary { kind: plot.locale.translate(alt::TABLE).to_owned(), columns, ..DataSummary::default() }
    }

    /// Alt text names the columns, and the extremes and the total of the one that ranks the rows.
    fn summary(
        &self,
        lines: &[Line],
        cells: &[Vec<Cell>],
        remark: Option<&String>,
        plot: &Plot<'_>,
    ) -> Result<DataSummary> {
        let (mut summary, locale, ranking) = (self.empty_summary(plot), plot.locale, self.ranking_column()?);
        let column = self.category_variables.len() + ranking;
        let count = Numbers::counts().write((lines.len() - usize::from(self.totals)) as f64, plot);
        let findings = &mut summary.findings;
        findings.push(locale.format(alt::COLUMNS, &[("names", &naming::list(&summary.columns, locale))]));
        findings.push(remark.cloned().unwrap_or_else(|| locale.format(alt::ROWS, &[("count", &count)])));

        let ranked = lines.iter().zip(cells).filter(|(line, _)| line.kind == LineKind::Category);
        let ranked: Vec<_> =
            ranked.filter_map(|(line, cells)| Some((line.values[ranking]?, line, &cells[column]))).collect();
        let lowest = ranked.iter().min_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((low, high)) = lowest.zip(ranked.iter().min_by(|a, b| b.0.total_cmp(&a.0))) {
            let message = if ranked.len() > 1 { alt::EXTREMES } else { alt::CONSTANT };
            let [low, high] =
                [low, high].map(|(_, line, cell)| naming::located(cell.text.clone(), line.names.clone(), locale));
            let values =
                [("measure", summary.columns[column].as_str()), ("low", &low), ("high", &high), ("value", &high)];
            findings.push(locale.format(message, &values));
        }
        if let Some(totals) = cells.last().filter(|_| self.totals) {
            findings.push(locale.format(alt::OPENING, &[("kind", &totals[0].text), ("subject", &totals[column].text)]));
        }
        for line in lines {
            let numbers = line.values.iter().map(|value| value.map(Datum::from).unwrap_or_default());
            summary.rows.push(line.names.iter().cloned().map(Datum::from).chain(numbers).collect());
        }
        Ok(summary)
    }
}
