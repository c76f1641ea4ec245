//! The parts of a date that are fields of their own, such as `date__month`.

/// The part of a date that a derived field holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DatePart {
    /// The calendar year.
    Year,
    /// The year that the ISO week belongs to.
    IsoYear,
    /// 1 to 4.
    Quarter,
    /// 1 to 12.
    Month,
    /// The ISO week, 1 to 53.
    Week,
    /// The day of the month.
    Day,
    /// The day of the week; 1 is Monday.
    Dow,
    /// 0 to 23.
    Hour,
}

impl DatePart {
    pub(crate) const ALL: [Self; 8] =
        [Self::Year, Self::IsoYear, Self::Quarter, Self::Month, Self::Week, Self::Day, Self::Dow, Self::Hour];

    /// What follows the two underscores in the derived field's name.
    pub(crate) fn suffix(self) -> &'static str {
        match self {
            Self::Year => "year",
            Self::IsoYear => "iso_year",
            Self::Quarter => "quarter",
            Self::Month => "month",
            Self::Week => "week",
            Self::Day => "day",
            Self::Dow => "dow",
            Self::Hour => "hour",
        }
    }

    /// The name of this part of the field `date`.
    pub fn of(self, date: &str) -> String {
        format!("{date}__{}", self.suffix())
    }

    /// The number of an English month or weekday name, whole or cut to three letters or more.
    pub(crate) fn number_of(self, name: &str) -> Option<u32> {
        const MONTHS: &str = "january february march april may june july august september october november december";
        const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
        let names = match self {
            Self::Month => MONTHS,
            Self::Dow => WEEKDAYS,
            _ => return None,
        };
        let starts = |whole: &str| whole.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name));
        names.split(' ').zip(1..).find(|(whole, _)| name.len() >= 3 && starts(whole)).map(|(_, number)| number)
    }
}
