//! A table's column of numbers: its header, and its cells with their bars and shading.

use super::{Line, LineKind};
use crate::data::query::Aggregation;
use crate::figure::readout::{Cell, CellBar, Shading};
use crate::locale::format::Affixed;
use crate::strategy::charts::prelude::*;
use crate::strategy::charts::readout::NO_VALUE;
use crate::strategy::features::exclusion;
use crate::strategy::macros::table;
use crate::theme::Style;

/// How much of its colour the palest cell has, and the deepest. Text keeps one colour on all of them.
const TINTS: [f64; 2] = [0.05, 0.5];

table! {
    /// A column of numbers.
    pub struct TableColumn as "a column" {
        /// The value of each cell.
        aggregation(required): Measure = Kind::Aggregation,
        /// The header. By default, the name of the aggregation.
        label: Option<String> = Kind::Text,
        /// A d3 number format, with any text round it: `€,.0f`, `.1%`, or `(,.0f` for negative numbers in brackets.
        format: Option<String> = Kind::Text,
        /// With `share`, each cell is its share of the total of all rows.
        calculate: Option<String> = Kind::Choice(&["share"]),
        /// Draws a bar beside each number.
        bars: bool = Kind::Flag,
        /// Tints each cell, more deeply the higher its value. Negative values have a second colour.
        shading: bool = Kind::Flag,
        /// Draws a small line beside each number, with its value in each `period` of `date_variable`.
        sparkline: bool = Kind::Flag,
        /// The colour of its bars or its shading. By default, the theme's primary colour.
        color: Option<String> = Kind::Text,
    }
}

impl TableColumn {
    pub(super) fn check(&self, has_dates: bool) -> Result<()> {
        if let Some(format) = given(self.format.as_ref()).filter(|format| Affixed::parse(format).is_none()) {
            return Err(Error::invalid(format!("`{format}` is not a d3 number format"))
                .with_key("format")
                .with_help("for example `,.2f` writes 1,234.50, `€.3s` writes €1.23k and `.0%` writes 12%"));
        }
        if self.is_share() && !self.aggregation.adds_up() {
            let error = Error::invalid(format!("{} has no total to take shares of", self.aggregation.describe()));
            return Err(error.with_key("calculate").with_help("use a sum or a count, or leave `calculate` out"));
        }
        match (self.sparkline, self.bars, self.is_share(), has_dates) {
            (true, true, ..) => Err(exclusion("sparkline", "bars")),
            (true, _, true, _) => Err(exclusion("sparkline", "calculate")),
            (true, .., false) => Err(Error::invalid("a sparkline needs the table's `date_variable`")
                .with_key("sparkline")
                .with_help("name the field of dates (--date) beside `category_variables`")),
            _ => Ok(()),
        }
    }

    pub(super) fn is_share(&self) -> bool {
        self.calculate.is_some()
    }

    /// Whether `name` is its aggregation, the name of that, or its field.
    pub(super) fn is_named(&self, name: &str) -> bool {
        let own = self.aggregation.aggregation();
        let is_written = name.parse::<Aggregation>().is_ok_and(|written| written.name() == own.name());
        is_written || own.name() == name || own.field() == Some(name)
    }

    pub(super) fn header(&self, locale: &Locale) -> String {
        match &self.label {
            Some(label) => label.clone(),
            None if self.is_share() => locale.translate(messages::SHARE).to_owned(),
            None => self.aggregation.label(locale),
        }
    }

    /// The value of these main rows together. A printed number is taken as exact, so there is none unless it is.
    pub(super) fn of_others(&self, rows: &[usize], plot: &Plot<'_>) -> Result<Option<f64>> {
        if rows.len() == 1 || self.aggregation.combines_exactly() {
            return self.aggregation.combined(plot.rows()?, rows, plot);
        }
        let message = format!(
            "the folded row has no {}, since that can't be put together from its categories'; `display_others = false` \
             leaves the row out",
            self.aggregation.describe()
        );
        plot.warn_at("others_top_n", message);
        Ok(None)
    }

    pub(super) fn make_shares(&self, index: usize, total: Option<f64>, lines: &mut [Line], plot: &Plot<'_>) {
        if total == Some(0.0) {
            plot.warn_at(&format!("columns[{index}].calculate"), "the total is 0, so there are no shares of it");
        }
        for line in lines {
            let share = line.values[index].zip(total).map(|(value, total)| value / total);
            line.values[index] = share.filter(|share| share.is_finite()).map(denoised);
        }
    }

    /// Bars and shading compare the categories, which "Others" and the total would dwarf.
    pub(super) fn cells(&self, index: usize, lines: &[Line], plot: &Plot<'_>) -> Result<Vec<Cell>> {
        let values: Vec<f64> = lines.iter().filter_map(|line| line.values[index]).collect();
        let numbers = if self.is_share() {
            Numbers::default().in_format(Some(".1%"))
        } else {
            Numbers::of_measure(&self.aggregation, plot)
        };
        let numbers = numbers.in_format(given(self.format.as_ref())).for_column(&values);
        let write = numbers.writer(Extent::of(values), plot);
        let compared = |line: &Line| line.values[index].filter(|_| line.kind == LineKind::Category);
        let extent = Extent::of(lines.iter().filter_map(compared));
        // Halves, since the difference of two huge values may overflow.
        let reach = extent.including(0.0).map(|end| end / 2.0);
        let own = plot.named_color(self.color.as_ref(), "color")?.unwrap_or(plot.style.primary);
        let color = |value: f64| if value < 0.0 && extent.high > 0.0 { plot.style.secondary } else { own };
        let bar = |value: f64| CellBar { zero: reach.share(0.0), end: reach.share(value / 2.0), color: color(value) };
        let shading = |value: f64| {
            let depth = if extent.low < 0.0 { value.abs() / extent.size() } else { extent.share(value) };
            let tint = TINTS[0] + (TINTS[1] - TINTS[0]) * depth;
            let fill = plot.backdrop().mix(color(value).over(plot.backdrop()), tint);
            Shading { fill, text: Style::legible_on(plot.style.text, fill) }
        };
        let cell = |line: &Line| Cell {
            text: line.values[index].map_or_else(|| NO_VALUE.to_owned(), &write),
            is_muted: line.kind == LineKind::Others || line.values[index].is_none(),
            bar: compared(line).filter(|_| self.bars && reach.span() > 0.0).map(bar),
            shading: compared(line).filter(|_| self.shading).map(shading),
            ..Cell::default()
        };
        Ok(lines.iter().map(cell).collect())
    }
}
