//! Finds what each column holds, by trying formats on all of its cells. Where two formats fit and the rest of the
//! table doesn't settle it, the column can't be used until an option does.

use super::grid::Column;
use super::number::{self, CLOCK, PERCENT};
use super::{
    Cell, DateOrder, DecimalMark, Format, Grid, Parsed, ReadOptions, Suffix, codes, date, suffix, text, type_hints,
};
use crate::base::error::{Error, Result, quoted};
use crate::data::query::{Alternative, Field, FieldType, Role, TypeHint, Validation, names_country_codes};

/// The values that say whether a column is worth trying as numbers or dates.
const PROBED_VALUES: usize = 64;

/// What a query needs a column to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Want {
    /// Whatever it holds.
    Found,
    /// Integers or floats.
    Number,
    /// Dates or timestamps.
    Moment,
    /// Timestamps in UTC, by the offsets that they are written with.
    Instant,
    /// Country codes.
    Codes,
    Type(FieldType),
}

/// The ways of writing that a table's unambiguous columns agree on.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Habits {
    mark: Option<DecimalMark>,
    order: Option<DateOrder>,
}

/// What a column holds.
#[derive(Debug, Clone)]
pub(crate) struct Finding {
    pub field: Field,
    /// An error if it reads in two ways.
    format: Result<Format>,
}

/// The formats that read every cell, or else the first cell that the most promising one can't read.
type Trial = Result<Vec<Format>, usize>;

impl Want {
    /// The type to read a column of type `found` as, unless that will do.
    pub(crate) fn conversion(self, found: FieldType) -> Option<FieldType> {
        match (self, found) {
            (Self::Found, _)
            | (Self::Number, FieldType::Integer | FieldType::Float)
            | (Self::Instant, FieldType::Timestamp)
            | (Self::Moment, FieldType::Date | FieldType::Timestamp) => None,
            (Self::Number, _) => Some(FieldType::Float),
            (Self::Moment | Self::Instant, _) => Some(FieldType::Timestamp),
            (Self::Codes, _) => Some(FieldType::Text).filter(|kind| *kind != found),
            (Self::Type(kind), _) => Some(kind).filter(|kind| *kind != found),
        }
    }
}

impl Grid {
    /// Looks at every column. `habits` are those of columns that this grid lacks.
    pub(crate) fn infer_types(&self, options: &ReadOptions, habits: Habits) -> (Vec<Finding>, Habits) {
        let inferences =
            || self.columns.values().map(|column| TypeInference { grid: self, column, options, suffix: Suffix::None });
        let trials: Vec<_> = inferences().map(|inference| inference.likely_trial()).collect();
        let settled = || trials.iter().flatten().flatten().filter(|formats| formats.len() == 1).flatten();
        let habits = Habits {
            mark: agreed(settled().filter_map(|format| format.mark).chain(habits.mark)),
            order: agreed(settled().filter_map(|format| format.order).chain(habits.order)),
        };
        (inferences().zip(trials).map(|(inference, trial)| inference.finding(trial, habits)).collect(), habits)
    }

    /// The format that reads a column as it is wanted. The error names the first cell that doesn't fit.
    pub(crate) fn format(&self, found: &Finding, want: Want, options: &ReadOptions, habits: Habits) -> Result<Format> {
        let (name, is_in_utc) = (found.field.name(), want == Want::Instant);
        let mut inference = TypeInference { grid: self, column: self.column(name)?, options, suffix: Suffix::None };
        let kind = match (want, want.conversion(found.field.kind())) {
            (Want::Codes, _) => return Ok(Format { holds_codes: true, ..Format::new(FieldType::Text) }),
            (Want::Type(FieldType::Text), _) => FieldType::Text,
            (_, Some(kind)) => kind,
            (_, None) => return found.format.clone().map(|format| Format { is_in_utc, ..format }),
        };
        let mut base = Format { is_declared: true, is_in_utc, ..Format::new(kind) };
        if matches!(kind, FieldType::Date | FieldType::Timestamp) {
            base.is_compact = inference.values().all(|text| date::read_compact(text).is_some());
            base.length = inference.values().next().map(date::length);
        }
        let mut trial = inference.trial(base);
        if trial.is_err() && matches!(kind, FieldType::Integer | FieldType::Float) {
            trial = inference.shared_suffix().and_then(|suffix| {
                inference.suffix = suffix;
                inference.trial(base)
            });
        }
        match trial {
            Ok(formats) => inference.settle(&formats, habits),
            Err(row) => {
                let contents = if want == Want::Moment { FieldType::Date } else { kind }.contents();
                let is_date = matches!(kind, FieldType::Date | FieldType::Timestamp);
                let fault = if is_date { inference.date_fault(row) } else { inference.cite(row) };
                Err(Error::data(format!("`{name}` must hold {contents}, but {fault}"))
                    .with_help("correct that value, list it in `read.missing`, or list its row in `read.skip_rows`"))
            }
        }
    }
}

fn agreed<T: PartialEq>(mut votes: impl Iterator<Item = T>) -> Option<T> {
    votes.next().filter(|first| votes.all(|vote| vote == *first))
}

fn most_pass(values: &[&str], test: &dyn Fn(&str) -> bool) -> bool {
    !values.is_empty() && values.iter().filter(|text| test(text)).count() * 2 >= values.len()
}

fn is_date(text: &str) -> bool {
    date::read_any_way(text).is_some()
}

fn is_duration(text: &str) -> bool {
    number::duration(text).is_some()
}

#[derive(Clone, Copy)]
struct TypeInference<'a> {
    grid: &'a Grid,
    column: &'a Column,
    options: &'a ReadOptions,
    /// What is taken to follow the numbers.
    suffix: Suffix,
}

impl TypeInference<'_> {
    /// The rows that have a value.
    fn rows(&self) -> impl Iterator<Item = usize> + Clone {
        let nothing = Format::new(FieldType::Empty);
        (0..self.column.len()).filter(move |row| nothing.read(self.column.cell(*row), &self.options.missing).is_none())
    }

    /// The text of those rows, without the suffix.
    fn values(&self) -> impl Iterator<Item = &str> + Clone {
        self.rows().map(|row| self.suffix.strip(text::trimmed(self.column.cell(row).text)))
    }

    /// What follows its numbers, or else the first row that differs in that.
    fn shared_suffix(&self) -> Result<Suffix, usize> {
        Suffix::of(self.values()).map_err(|index| self.rows().nth(index).unwrap_or_default())
    }

    fn cite(&self, row: usize) -> String {
        format!("{} holds {}", self.grid.place(row), quoted(text::trimmed(self.column.cell(row).text)))
    }

    /// Cites a cell that doesn't fit among dates, and says why where that isn't plain to see.
    fn date_fault(&self, row: usize) -> String {
        let text = |row: usize| text::trimmed(self.column.cell(row).text);
        let cited = self.cite(row);
        let Some(order) = type_hints::only_order(text(row)) else {
            return if date::is_impossible(text(row)) { format!("{cited}, and there is no such day") } else { cited };
        };
        let other = |earlier| Some((earlier, type_hints::only_order(text(earlier)).filter(|other| *other != order)?));
        match (0..row).find_map(other) {
            Some((earlier, other)) => {
                format!("{cited}, which has the {order}, but {}, with the {other}", self.cite(earlier))
            }
            None => format!("{cited}, which has the {order}"),
        }
    }

    fn first_values(&self) -> Vec<&str> {
        self.values().take(PROBED_VALUES).collect()
    }

    /// The one sign that its numbers may have.
    fn symbol(&self) -> &'static str {
        let read = |text| number::read_either_way(text).or_else(|| number::duration(text));
        let dressed = self.values().filter(|text| number::plain(text, true).is_none());
        let symbol = dressed.map_while(read).map(|number| number.symbol).find(|it| !it.is_empty()).unwrap_or("");
        if !matches!(symbol, PERCENT | CLOCK) {
            return symbol;
        }
        // These don't mix with plain numbers, and the fewer are the odd ones.
        let is_plain = |text: &str| number::plain(text, true).is_some_and(|number| number.value != 0.0);
        let has_stored = symbol == PERCENT && self.column.cells().any(|cell| cell.is_number && is_plain(cell.text));
        let (plain, all) =
            self.values().fold((0, 0), |(plain, all), text| (plain + usize::from(is_plain(text)), all + 1));
        if has_stored || plain * 2 > all { "" } else { symbol }
    }

    /// Tries the type that most of the first values have. `None` for text.
    fn likely_trial(&self) -> Option<Trial> {
        let first = self.first_values();
        let mostly = |test: &dyn Fn(&str) -> bool| most_pass(&first, test);
        let are_durations =
            || self.column.cells().any(|cell| cell.is_number) || type_hints::are_durations(&self.column.name, &first);
        let boolean = Format::new(FieldType::Boolean);
        let kinds: &[FieldType] = if first.is_empty() {
            return None;
        } else if mostly(&|text| number::read_either_way(text).is_some()) || (mostly(&is_duration) && are_durations()) {
            &[FieldType::Float, FieldType::Integer]
        } else if mostly(&is_date) {
            &[FieldType::Timestamp, FieldType::Date]
        } else if mostly(&|text| boolean.read(Cell::text(text), &[]).is_some()) {
            &[FieldType::Boolean]
        } else {
            return None;
        };
        let narrowed = |wide: Format| {
            let narrow = kinds.get(1).map(|&kind| Format { kind, ..wide });
            narrow.filter(|narrow| self.first_misfit(narrow).is_none()).unwrap_or(wide)
        };
        Some(self.trial(Format::new(kinds[0])).map(|formats| formats.into_iter().map(narrowed).collect()))
    }

    fn first_misfit(&self, format: &Format) -> Option<usize> {
        self.column.cells().position(|cell| format.read(cell, &self.options.missing).is_none())
    }

    fn trial(&self, mut base: Format) -> Trial {
        let mut variants = Vec::new();
        match base.kind {
            FieldType::Integer | FieldType::Float => {
                (base.symbol, base.mark, base.suffix) = (self.symbol(), self.options.decimal, self.suffix);
                if base.mark.is_none() {
                    variants.extend(
                        [DecimalMark::Point, DecimalMark::Comma].map(|mark| Format { mark: Some(mark), ..base }),
                    );
                }
            }
            FieldType::Date | FieldType::Timestamp if self.options.date_order.is_none() => {
                // Only with hyphens is a two-digit year commonly put first.
                let count = if self.values().next().is_some_and(|text| text.get(2..3) == Some("-")) { 3 } else { 2 };
                let orders = [DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst];
                variants.extend(orders[..count].iter().map(|&order| Format { order: Some(order), ..base }));
            }
            FieldType::Date | FieldType::Timestamp => base.order = self.options.date_order,
            _ => {}
        }
        let Some(mut furthest) = self.first_misfit(&base) else {
            return Ok(vec![base]);
        };
        variants.retain(|format| self.first_misfit(format).inspect(|row| furthest = furthest.max(*row)).is_none());
        if variants.is_empty() { Err(furthest) } else { Ok(variants) }
    }

    /// Chooses among formats that all fit.
    fn settle(&self, formats: &[Format], habits: Habits) -> Result<Format> {
        let (first, second) = (formats[0], formats[formats.len() - 1]);
        let read = |format: &Format, row| format.read(self.column.cell(row), &self.options.missing);
        let differs = |row: &usize| formats[1..].iter().any(|other| read(other, *row) != read(&first, *row));
        let Some(row) = (0..self.column.len()).take_while(|_| formats.len() > 1).find(differs) else {
            return Ok(first);
        };
        let (name, example) = (&self.column.name, self.cite(row));
        if first.order.is_some() {
            return formats.iter().find(|format| format.order == habits.order).copied().ok_or_else(|| {
                Error::data(format!("every date in `{name}` can be read in two orders: {example}")).with_help(
                    "set `read.date_order` (--date-order) to \"day_first\", \"month_first\" or \"year_first\"",
                )
            });
        }
        let written = self.suffix.strip(text::trimmed(self.column.cell(row).text));
        match self.likely_mark(written, habits.mark, first.symbol) {
            Some(DecimalMark::Point) => {
                // A program that rounds to three decimals seldom hits a whole number.
                let is_guess = habits.mark.is_none() && written.contains('.') && first.symbol != PERCENT;
                Ok(Format { is_in_doubt: is_guess && self.has_bare_number(10.0), ..first })
            }
            Some(DecimalMark::Comma) => Ok(second),
            None => Err(Error::data(format!("the numbers in `{name}` may have decimals or thousands: {example}"))
                .with_help("set `read.decimal` (--decimal) to \"point\" (1,234.5) or \"comma\" (1.234,5)")),
        }
    }

    /// The decimal mark of a column in which every number is like 1.234, or like 1,234.
    fn likely_mark(&self, example: &str, habit: Option<DecimalMark>, symbol: &str) -> Option<DecimalMark> {
        // Where the comma is the decimal mark, spreadsheets put semicolons between cells.
        let is_point_usual = self.grid.delimiter != Some(b';');
        if example.contains('.') {
            let is_contradicted = habit == Some(DecimalMark::Comma) && self.grid.delimiter == Some(b',');
            // Money seldom has three decimals, and no program writes both 12.500 and 950.
            let is_padded = |text: &str| text.contains('.') && text.trim_end_matches([')', '-']).ends_with('0');
            let is_uneven = || self.has_bare_number(1.0) && self.values().any(is_padded);
            let may_be_grouped = symbol != PERCENT && (!symbol.is_empty() || is_uneven());
            let guess = (is_point_usual && !may_be_grouped).then_some(DecimalMark::Point);
            return habit.or(guess).filter(|_| !is_contradicted);
        }
        let is_below_thousand = |text: &str| number::read(text, None).is_some_and(|number| number.value.abs() >= 10.0);
        let has_thousands = matches!(symbol, "$" | "£" | "¥" | "₹") || self.values().any(is_below_thousand);
        habit.or((is_point_usual && has_thousands).then_some(DecimalMark::Point))
    }

    /// Whether it has a number of at least this size with no mark, and none of those is large enough for a group.
    fn has_bare_number(&self, least: f64) -> bool {
        let largest =
            self.values().filter_map(|text| number::read(text, None)).map(|it| it.value.abs()).reduce(f64::max);
        largest.is_some_and(|largest| (least..1000.0).contains(&largest))
    }

    /// What the cells of a column of text or numbers suggest.
    fn type_hint(&self, trial: Option<&Trial>) -> Option<TypeHint> {
        let misfit = trial.and_then(|trial| trial.as_ref().err().copied());
        let mut values = self.first_values();
        if most_pass(&values, &is_duration) {
            // A declared type doesn't mend a faulty duration.
            return misfit.is_none().then_some(TypeHint::Durations);
        }
        if trial.is_some_and(|trial| trial.as_ref().map_or_else(|_| self.symbol(), |it| it[0].symbol) == PERCENT) {
            return Some(TypeHint::Percentages);
        }
        if let Some(Ok(formats)) = trial
            && let Some(money) = self.money(formats[0])
        {
            return Some(money);
        }
        let are_dates = most_pass(&values, &is_date);
        let odd = misfit.map(|row| text::trimmed(self.column.cell(row).text));
        values.extend(odd);
        match type_hints::declared_dates(&values) {
            Some(kind) if !odd.is_some_and(is_date) => Some(TypeHint::Dates(kind)),
            _ => (are_dates && misfit.is_some()).then_some(TypeHint::FaultyDates),
        }
    }

    /// The currency that its numbers are written with, or that a workbook shows them in.
    fn money(&self, format: Format) -> Option<TypeHint> {
        if !matches!(format.kind, FieldType::Integer | FieldType::Float) {
            return None;
        }
        if let Some((sign, follows)) = self.column.currency.as_ref().filter(|_| format.symbol.is_empty()) {
            return Some(TypeHint::Money { sign: number::currency(sign)?, follows: *follows });
        }
        let sign = number::currency(format.symbol)?;
        let has_digit = |text: &str| text.contains(|c: char| c.is_numeric());
        let (before, _) = self.values().filter(|text| has_digit(text)).find_map(|text| text.split_once(sign))?;
        Some(TypeHint::Money { sign, follows: has_digit(before) })
    }

    /// `field`, with what keeps its text from being numbers, or the numbers that it is without their suffix.
    fn with_numbers(&self, field: Field) -> Field {
        let first = self.first_values();
        let is_number = |text: &str| number::read_either_way(text).is_some();
        let is_suffixed = |text: &str| !is_number(text) && is_number(suffix::split(text).0);
        let has_bounds = first.iter().any(|text| is_number(text));
        if !most_pass(&first, &|text| {
            is_number(text) || is_suffixed(text) || (has_bounds && type_hints::is_bound(text))
        }) {
            return field;
        }
        let odd = |field: Field, row: usize| {
            let value = text::normalized(text::trimmed(self.column.cell(row).text)).into_owned();
            field.with_remark(Some(self.cite(row))).with_alternative(Some(Alternative::OddValue(value)))
        };
        let suffix = match self.shared_suffix() {
            Ok(suffix) => suffix,
            Err(row) if self.values().any(suffix::is_amount) => {
                return odd(field.with_likeness(Some(TypeHint::MixedUnits)), row);
            }
            Err(row) => return if most_pass(&first, &is_number) { odd(field, row) } else { field },
        };
        // Read as declared, so that codes such as `007` are no fault.
        let bare = Self { suffix, ..*self };
        let format = match bare.trial(Format { is_declared: true, ..Format::new(FieldType::Float) }) {
            Ok(formats) => formats[0],
            Err(row) => return odd(field, row),
        };
        let is_whole = bare.values().all(|text| number::read(text, None).is_some_and(|number| number.whole.is_some()));
        let kind = if is_whole { FieldType::Integer } else { FieldType::Float };
        let (remark, unit) = match suffix {
            Suffix::None => return field,
            Suffix::Flags => {
                let row = self.rows().find(|row| format.is_flagged(self.column.cell(*row).text)).unwrap_or_default();
                return odd(field.with_likeness(Some(TypeHint::Flagged)), row);
            }
            Suffix::Side => ("it holds debits and credits".to_owned(), None),
            Suffix::Unit => {
                let units = first.iter().map(|text| suffix::split(text).1);
                let unit = units.max_by_key(|unit| unit.len()).filter(|unit| !unit.is_empty());
                let unit = unit.or_else(|| self.values().map(|text| suffix::split(text).1).find(|it| !it.is_empty()));
                (format!("it holds numbers in {}", quoted(unit.unwrap_or_default())), unit.map(String::from))
            }
        };
        field.with_remark(Some(remark)).with_alternative(Some(Alternative::Numbers(kind, unit)))
    }

    fn finding(&self, trial: Option<Trial>, habits: Habits) -> Finding {
        let name = self.column.name.as_str();
        let type_hint = self.type_hint(trial.as_ref());
        let as_dates = || type_hints::as_dates(name, self.values());
        let misfit = trial.as_ref().and_then(|trial| trial.as_ref().err().copied());
        let remark = match trial {
            _ if self.column.has_lists => {
                let error = Error::data(format!("`{name}` holds lists, which a chart can't use"));
                return Finding { field: Field::new(name, FieldType::Other), format: Err(error) };
            }
            Some(Ok(formats)) => {
                let format = self.settle(&formats, habits);
                let field = Field::new(name, format.as_ref().unwrap_or(&formats[0]).kind);
                let alternative = if field.plays(Role::Numeric) { as_dates() } else { None };
                return Finding { field: field.with_likeness(type_hint).with_alternative(alternative), format };
            }
            Some(Err(row)) if type_hint == Some(TypeHint::FaultyDates) => Some(self.date_fault(row)),
            Some(Err(row)) => Some(self.cite(row)),
            // Such as "12 kg" or "2024-01".
            None => {
                let first = self.column.cells().position(|cell| !cell.trimmed().is_empty());
                let starts_with_digit = |row: &usize| self.column.cell(*row).trimmed().starts_with(char::is_numeric);
                first.filter(starts_with_digit).map(|row| self.cite(row))
            }
        };
        let codes = codes::of(self.column);
        let are_states = codes::are_states(name, codes.as_ref(), &self.first_values());
        let is_country = !are_states && codes.as_ref().is_some_and(|codes| codes::are_countries(name, codes));
        let is_code = |code: &&str| code.bytes().all(|byte| byte.is_ascii_uppercase());
        let has_codes = codes.is_some_and(|codes| codes.iter().all(is_code) && codes.iter().any(|code| code.len() > 1));
        let holds_codes = is_country
            || names_country_codes(name)
            || (has_codes && self.values().next().is_some())
            || codes::lacks_north_america(self.column);
        let mut format = Format { holds_codes, ..Format::new(FieldType::Text) };
        if self.column.cells().all(|cell| format.read(cell, &self.options.missing) == Some(Parsed::Missing)) {
            format.kind = FieldType::Empty;
        }
        let field = Field::new(name, format.kind).with_remark(remark).with_likeness(type_hint);
        let field = match (type_hint, misfit) {
            _ if are_states => field.with_alternative(Some(Alternative::States)),
            (Some(TypeHint::Dates(_)), _) => field.with_alternative(as_dates()),
            (Some(TypeHint::FaultyDates), Some(row)) => {
                let odd = text::normalized(text::trimmed(self.column.cell(row).text)).into_owned();
                field.with_alternative(Some(Alternative::OddValue(odd)))
            }
            _ => self.with_numbers(field),
        };
        Finding { field: if is_country { field.with_validation(Validation::IsoA2) } else { field }, format: Ok(format) }
    }
}
