//! Every English message that a strategy puts on a chart. Each is the key of its translations in `assets/locales/`.

use crate::locale::messages;

messages! {
    /// The number of rows.
    COUNT = "Count";
    COUNT_DISTINCT = "Distinct count of {field}";
    /// The number of rows that have a value in the field.
    COUNT_VALUES = "Count of {field}";
    SUM = "Sum of {field}";
    MINIMUM = "Minimum {field}";
    MAXIMUM = "Maximum {field}";
    AVERAGE = "Average {field}";
    MEDIAN = "Median {field}";
    STANDARD_DEVIATION = "Standard deviation of {field}";
    LOWER_QUARTILE = "Lower quartile of {field}";
    UPPER_QUARTILE = "Upper quartile of {field}";
    FIRST_PERCENTILE = "1st percentile of {field}";
    /// The rank is 5, 10, 90, 95 or 99.
    PERCENTILE = "{rank}th percentile of {field}";
    /// The subject of a box plot.
    DISTRIBUTION = "Distribution of {field}";
    /// The value axis of a stack that adds up to 100%.
    SHARE = "Share of total";
    /// The value axis of stacked lines that have no fill.
    STACKED = "{value}, stacked";
    /// The size of a bin, where the fullest of its category is 100%.
    SHARE_OF_PEAK = "Share of peak";
    WITH_UNIT = "{label} ({unit})";
    /// A default title: "Sum of revenue by region".
    TITLE = "{value} by {category}";
    /// The default title of small multiples: "Sum of revenue by month, for each region".
    FOR_EACH = "{title}, for each {field}";
    /// What the widths of bars stand for, in brackets after the title of their axis.
    WIDTH = "width: {value}";
    /// The last two items of a list: "region and year".
    LIST_END = "{first} and {second}";
    /// The earlier items of a list.
    LIST_MIDDLE = "{first}, {second}";
    /// The parts of a date, as they read inside a title. An axis title capitalises them.
    YEAR = "year";
    QUARTER = "quarter";
    MONTH = "month";
    WEEK = "week";
    DAY = "day";
    DAY_OF_MONTH = "day of month";
    WEEKDAY = "weekday";
    HOUR = "hour";
    COUNTRY = "country";
    /// A tick of a date axis: "Q3 2024".
    QUARTER_OF_YEAR = "Q{quarter} {year}";
    /// In the place of a change, where the earlier period has no rows.
    NO_DATA_FOR = "No data for {period}";
    /// These follow a change: "+4.2% better than Oct 2025".
    BETTER = "better than {period}";
    WORSE = "worse than {period}";
    VERSUS = "vs {period}";
    /// Percentage points.
    POINTS = "{value} pp";
    TARGET = "Target {value}";
    OF_TARGET = "{share} of the {value} target";
    /// Two dates.
    SPAN = "{first} – {last}";
    /// What a table of several columns shows: "Summary by region".
    SUMMARY = "Summary";
    TOTAL = "Total";
    /// Under a top N, which does not add up to it.
    TOTAL_OF_ALL = "Total of all {count}";
    TOP = "Top {count} of {all}";
    /// What a chart calculates, after its title: "Sum of revenue by month, running total".
    RUNNING_TOTAL = "running total";
    MOVING_AVERAGE = "{count}-{period} moving average";
    CHANGE_OVER = "{count}-{period} change";
    PERCENT_CHANGE_OVER = "{count}-{period} percent change";
    OWN_SHARE = "share of each one's total";
    INDEX = "index (first = 100)";
    /// The period of a window that runs over categories.
    STEP = "step";
    /// The subtitle of a chart with a first or last period that its rows cover in part.
    INCOMPLETE = "Incomplete: {periods}";
    /// The bar that the smaller bars are folded into.
    OTHERS = "Others";
    /// A bar of a waterfall that shows its running total.
    SUBTOTAL = "Subtotal";
    /// What a bridge between two periods shows: "Change in sum of revenue".
    CHANGE_IN = "Change in {value}";
    /// The label of the mean line: "Mean 16.4".
    MEAN = "Mean {value}";
    /// The category of rows that have none.
    MISSING = "(missing)";
    NO_DATA = "No data";
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_message_is_in_every_built_in_catalog() {
        crate::locale::tests::assert_catalogs_hold(&[super::ALL, crate::figure::summary::messages::ALL].concat());
    }
}
