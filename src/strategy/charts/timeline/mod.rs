//! The timeline: its options, its query, and reading its bars from the results.

mod draw;
mod lanes;

use super::prelude::*;
use crate::base::limits::TIMELINE_BARS;
use crate::base::sort::Sort;
use crate::data::query::{Aggregation, Value};
use crate::figure::summary::messages as alt;
use crate::strategy::data_summary::RowNames;

const PLACE: Kind = Kind::Field(Role::Continuous);

strategy! {
    /// A bar from each start to its end, on dates or numbers. Bars of a category that overlap get lanes of their own.
    pub struct Timeline {
        required {
            /// The fields whose values make the categories.
            category_variables as "category": Vec<Field> = CATEGORIES,
            /// Where each bar starts.
            start_variable as "start": Field = PLACE,
            /// Where it ends. A bar of no length is drawn as a diamond.
            end_variable as "end": Field = PLACE,
        }
        optional {
            /// The field whose values colour the bars, and make the legend.
            group_variable as "group": Option<Field> = CATEGORY,
            /// The field whose values are written on the bars, or after those that are too short.
            label_variable as "label": Option<Field> = CATEGORY,
            /// Where the bars that have no end stop, in an arrowhead. Without it they are left out, with a warning.
            open_end: Option<Datum> = Kind::Position,
            /// Makes each bar cover the day, or the whole number, that it ends on.
            inclusive_end: bool = Kind::Flag,
            /// Lists the categories by their first start.
            sort_by_start: bool = Kind::Flag,
            /// Whether the bars run from left to right.
            horizontal: bool = Kind::Flag => true,
            /// The title of the category axis.
            category_label: Option<String> = Kind::Text,
            /// The title of the axis that the bars run along. By default it has none but the unit of `start_variable`.
            value_label: Option<String> = Kind::Text,
            /// The title of the legend.
            group_label: Option<String> = Kind::Text,
        }
    }
}

/// One bar. Dates are in milliseconds.
#[derive(Debug, Clone, Copy)]
struct Span {
    /// Its row of the results.
    row: usize,
    start: f64,
    /// As the table has it.
    end: Option<f64>,
    /// Where it is drawn to.
    stop: f64,
}

impl Strategy for Timeline {
    const NAME: &str = "timeline";
    const TITLE: &str = "Timeline";
    const SELECTORS: &[SelectorKind] = SelectorKind::FOR_SERIES;
    const ASSIGNERS: &[AssignerKind] = &[AssignerKind::ByCategory, AssignerKind::ByGroup];
    const FEATURES: &[Feature] = {
        use Feature::*;
        &[Guides, Facet, ValueAxis, ValueFormat, DateFormat, Legend, Patterns]
    };

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        let (start, end) = (&self.start_variable, &self.end_variable);
        if is_dated(start) != is_dated(end) && start.kind() != FieldType::Empty && end.kind() != FieldType::Empty {
            let [start, end] =
                [start, end].map(|field| format!("`{}` holds {}", field.name(), field.kind().contents()));
            let error = Error::invalid(format!("{start}, but {end}")).with_key("end_variable");
            return Err(error.with_help("a bar runs from a date to a date, or from a number to a number"));
        }
        if self.inclusive_end && matches!(end.kind(), FieldType::Float | FieldType::Timestamp) {
            let error = Error::invalid(format!("`{}` holds {}", end.name(), end.kind().contents()));
            return Err(error.with_key("inclusive_end").with_help("`inclusive_end` needs days or whole numbers"));
        }
        if self.open_end.is_some() && self.open_place().is_none() {
            let what = if self.is_dated() { "a date such as 2024-03-01" } else { "a number" };
            let error = Error::invalid(format!("`open_end` takes {what}")).with_key("open_end");
            return Err(error.with_help("write it as the starts are written"));
        }
        check_apart([("category_variables", &*self.category_variables)])
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let keys = self.variables().chain([&self.start_variable, &self.end_variable]);
        let keys: Vec<&Field> = keys.collect();
        let bars = crate::data::query::Cap::new(keys.iter().copied(), TIMELINE_BARS, "bars");
        let caps = [caps::categories(&self.category_variables), caps::series(&self.group_variable), bars];
        Ok(QueryPlan::new(Query::new(fields, names(keys), [] as [Aggregation; 0])?).with_caps(caps))
    }

    fn default_title(&self, locale: &Locale) -> String {
        naming::title(locale.translate(alt::TIMELINE), &naming::nouns(&self.category_variables, locale), locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        draw::figure(self, plot)
    }

    /// Gives the alt text and the CSV.
    fn finish(&self, _: &mut Figure, plot: &Plot<'_>) -> Result<()> {
        let mut fields: Vec<Field> = Vec::new();
        for field in plot.facet().into_iter().chain(self.variables()) {
            if !fields.contains(field) {
                fields.push(field.clone());
            }
        }
        let (names, mut spans) = (RowNames::new(&fields, plot)?, self.spans(plot.rows()?, plot)?);
        spans.sort_with(|a, b| a.start.total_cmp(&b.start));
        let by_length = |a: &&Span, b: &&Span| (a.stop - a.start).total_cmp(&(b.stop - b.start));
        let Some((shortest, longest)) = spans.iter().min_by(by_length).zip(spans.iter().rev().max_by(by_length)) else {
            return Ok(());
        };
        let mut data_summary = names.data_summary(alt::TIMELINE, self.group_variable.as_ref(), &["start", "end"])?;
        let cells = |span: &Span| [self.datum(span.start), span.end.map_or(Datum::Null, |end| self.datum(end))];
        data_summary.rows = spans.iter().map(|span| names.cells(span.row, cells(span))).collect();

        let whole = Extent::of(spans.iter().flat_map(|span| [span.start, span.end.unwrap_or(span.stop)]));
        let (first, last) = (self.words(whole.low, plot), self.words(whole.high, plot));
        data_summary.findings.push(plot.locale.format(alt::RUNS, &[("first", &first), ("last", &last)]));
        if by_length(&shortest, &longest).is_ne() {
            let [low, high] = [shortest, longest].map(|span| names.located(self.period(span, plot), span.row));
            data_summary.findings.push(plot.locale.format(alt::LENGTHS, &[("low", &low), ("high", &high)]));
        }
        plot.set_data_summary(data_summary);
        Ok(())
    }
}

fn is_dated(field: &Field) -> bool {
    matches!(field.kind(), FieldType::Date | FieldType::Timestamp)
}

impl Timeline {
    fn variables(&self) -> impl Iterator<Item = &Field> {
        self.category_variables.iter().chain(&self.group_variable).chain(&self.label_variable)
    }

    fn is_dated(&self) -> bool {
        is_dated(&self.start_variable) || is_dated(&self.end_variable)
    }

    fn open_place(&self) -> Option<f64> {
        let given = self.open_end.as_ref()?;
        if self.is_dated() { date::parse(&given.as_text()?) } else { given.as_number() }
    }

    /// A place as the figure holds it.
    fn datum(&self, place: f64) -> Datum {
        self.is_dated().then(|| date::to_text(place)).flatten().map_or(place.into(), Datum::Text)
    }

    /// Whole numbers of four digits are most likely years, which take no separator.
    fn numbers(&self, places: Extent, plot: &Plot<'_>) -> Numbers {
        let field = &self.start_variable;
        let are_years = field.kind() == FieldType::Integer && places.size() < 10_000.0 && field.format().is_none();
        Numbers::of_values(&if are_years { field.clone().with_format("~f") } else { field.clone() }, plot)
    }

    /// A place as it is said in a sentence.
    fn words(&self, place: f64, plot: &Plot<'_>) -> String {
        if !self.is_dated() {
            return self.numbers(Extent::of([place]), plot).write(place, plot);
        }
        plot.date_words(place)
    }

    /// From where to where a bar runs, as it is said in a sentence.
    fn period(&self, span: &Span, plot: &Plot<'_>) -> String {
        let [start, end] = [span.start, span.end.unwrap_or(span.stop)].map(|place| self.words(place, plot));
        if start == end { start } else { format!("{start} – {end}") }
    }

    fn places(&self, field: &Field, rows: &Rows) -> Result<Vec<Option<f64>>> {
        let place = |value: &Value| {
            let place = if self.is_dated() { value.as_str().and_then(date::parse) } else { value.as_f64() };
            if place.is_none() && !value.is_null() {
                let (found, what) = (crate::base::error::quoted(&value.to_string()), field.kind().contents());
                let error = Error::data(format!("`{}` should hold {what}, but has {found}", field.name()));
                return Err(error.with_help("correct that value, or list it in `read.missing`"));
            }
            Ok(place.filter(|place| place.is_finite()))
        };
        rows.column(field.name())?.iter().map(place).collect()
    }

    /// The bars of `rows`, with a warning of those that can't be drawn.
    fn spans(&self, rows: &Rows, plot: &Plot<'_>) -> Result<Vec<Span>> {
        if rows.len() > TIMELINE_BARS {
            let message = format!("the timeline would have {} bars, and the limit is {TIMELINE_BARS}", rows.len());
            return Err(Error::limit(message).with_help("filter the rows"));
        }
        let last_unit = if self.is_dated() { date::DAY } else { 1.0 } * f64::from(self.inclusive_end);
        let ends = self.places(&self.start_variable, rows)?.into_iter().zip(self.places(&self.end_variable, rows)?);
        let mut spans = Vec::new();
        for (row, (start, end)) in ends.enumerate() {
            let (key, fault) = match (start, end.or_else(|| self.open_place())) {
                (None, _) => ("start_variable", "that have no start are left out"),
                (_, None) => ("end_variable", "that have no end are left out; `open_end` says where they stop"),
                (Some(start), Some(last)) if last < start => {
                    ("end_variable", "that end before they start are left out")
                }
                (Some(start), Some(last)) => {
                    spans.push(Span { row, start, end, stop: last + last_unit });
                    continue;
                }
            };
            plot.warn_at(key, format!("bars {fault}"));
        }
        Ok(spans)
    }
}
