//! Reads a locale's conventions out of CLDR, through ICU4X: always the Gregorian calendar and Latin digits.

use icu_calendar::{Date, Gregorian};
use icu_datetime::fieldsets::{self, enums::DateFieldSet, enums::TimeFieldSet};
use icu_datetime::input::Time;
use icu_datetime::options::Length;
use icu_datetime::pattern::{DateTimePattern, FixedCalendarDateTimeNames};
use icu_datetime::{DateTimeFormatterPreferences, FixedCalendarDateTimeFormatter, NoCalendarFormatter};
use icu_decimal::DecimalFormatter;
use icu_decimal::input::Decimal;
use icu_locale_core::LanguageIdentifier;
use unicode_bidi::Direction;
use writeable::TryWriteable;

use super::conventions::{Conventions, Names, Text};
use crate::base::error::{Error, Result};

/// A year that starts on a Monday, so that its first seven days are the weekdays in order.
const SAMPLE_YEAR: i32 = 2024;
/// What CLDR's root calls January: the sign of a language that it doesn't know.
const ROOT_JANUARY: &str = "M01";

pub(super) fn identify(tag: &str) -> Result<LanguageIdentifier> {
    let name = tag.trim().split(['.', '@']).next().unwrap_or_default().replace('_', "-");
    let name = if matches!(name.as_str(), "C" | "POSIX") { "en" } else { &name };
    icu_locale_core::Locale::try_from_str(name).map(|locale| locale.id).map_err(|_| unknown(tag))
}

fn unknown(tag: &str) -> Error {
    Error::invalid(format!("`{tag}` is not a known locale"))
        .with_help("write a language code, with a region if you like: de, ja, fr-CA, pt-BR, zh-Hant")
}

pub(super) fn load(id: &LanguageIdentifier) -> Result<Conventions> {
    let tag = id.to_string();
    let conventions = read(&tag).filter(|conventions| conventions.months.long[0] != ROOT_JANUARY);
    conventions.ok_or_else(|| unknown(&tag))
}

fn read(tag: &str) -> Option<Conventions> {
    let locale = icu_locale_core::Locale::try_from_str(&format!("{tag}-u-hc-h23-nu-latn")).ok()?;
    let preferences = DateTimeFormatterPreferences::from(&locale);
    let months = |long, short| names(preferences, [long, short], |month| (month, 1));
    let weekdays = |long, short| names(preferences, [long, short], |day| (1, day));
    let year_month_day = |length| date_pattern(preferences, DateFieldSet::YMD(fieldsets::YMD::for_length(length)));
    let [group_separator, decimal_separator] = separators(&locale)?;
    let standing_alone: Names<12> = months("LLLL", "LLL")?;
    let time = NoCalendarFormatter::try_new(preferences, fieldsets::T::hms()).ok()?;
    Some(Conventions {
        tag: tag.to_owned().into(),
        right_to_left: unicode_bidi::get_base_direction(standing_alone.long[0].as_ref()) == Direction::Rtl,
        decimal_separator,
        group_separator,
        months: standing_alone,
        months_in_date: months("MMMM", "MMM")?,
        weekdays: weekdays("cccc", "ccc")?,
        weekdays_in_date: weekdays("EEEE", "EEE")?,
        day_periods: day_periods(preferences)?,
        day_month: for_ticks(|length| date_pattern(preferences, DateFieldSet::MD(fieldsets::MD::for_length(length))))?,
        month_year: for_ticks(|length| month_year_pattern(preferences, length))?,
        day_month_year: for_ticks(year_month_day)?,
        date: year_month_day(Length::Short)?,
        time: to_strftime(&time.format(&Time::start_of_day()).pattern().to_string()).into(),
    })
}

fn sample((month, day): (u8, u8)) -> Option<Date<Gregorian>> {
    Date::try_new_gregorian(SAMPLE_YEAR, month, day).ok()
}

/// The names that a long and a short CLDR field give to the dates numbered from 1.
fn names<const N: usize>(
    preferences: DateTimeFormatterPreferences,
    fields: [&str; 2],
    date_of: fn(u8) -> (u8, u8),
) -> Option<Names<N>> {
    let [long, short] = fields.map(|field| {
        let pattern: DateTimePattern = field.parse().ok()?;
        let mut names = FixedCalendarDateTimeNames::<Gregorian, DateFieldSet>::try_new(preferences).ok()?;
        let formatter = names.include_for_pattern(&pattern).ok()?;
        let name = |number| {
            let formatted = formatter.format(&sample(date_of(number))?);
            Some(Text::Owned(formatted.try_write_to_string().ok()?.into_owned()))
        };
        (1..).take(N).map(name).collect::<Option<Vec<_>>>()?.try_into().ok()
    });
    Some(Names { long: long?, short: short? })
}

fn day_periods(preferences: DateTimeFormatterPreferences) -> Option<[Text; 2]> {
    let pattern: DateTimePattern = "a".parse().ok()?;
    let mut names = FixedCalendarDateTimeNames::<Gregorian, TimeFieldSet>::try_new(preferences).ok()?;
    let formatter = names.include_for_pattern(&pattern).ok()?;
    let [morning, afternoon] = [9, 15].map(|hour| {
        let formatted = formatter.format(&Time::try_new(hour, 0, 0, 0).ok()?);
        Some(Text::Owned(formatted.try_write_to_string().ok()?.into_owned()))
    });
    Some([morning?, afternoon?])
}

/// Many locales write a medium date all in figures. A tick reads better in the long form, with a short month name.
fn for_ticks(pattern: impl Fn(Length) -> Option<Text>) -> Option<Text> {
    let named = pattern(Length::Medium).filter(|medium| medium.contains("%b"));
    named.or_else(|| Some(pattern(Length::Long)?.replace("%B", "%b").into()))
}

fn date_pattern(preferences: DateTimeFormatterPreferences, fields: DateFieldSet) -> Option<Text> {
    let formatter = FixedCalendarDateTimeFormatter::try_new(preferences, fields).ok()?;
    Some(to_strftime(&formatter.format(&sample((1, 1))?).pattern().to_string()).into())
}

fn month_year_pattern(preferences: DateTimeFormatterPreferences, length: Length) -> Option<Text> {
    let formatter = FixedCalendarDateTimeFormatter::try_new(preferences, fieldsets::YM::for_length(length)).ok()?;
    Some(to_strftime(&formatter.format(&sample((1, 1))?).pattern().to_string()).into())
}

/// The group and decimal separators, as they show in a number that has both.
fn separators(locale: &icu_locale_core::Locale) -> Option<[Text; 2]> {
    let formatter = DecimalFormatter::try_new(locale.into(), Default::default()).ok()?;
    let mut number = Decimal::from(123_456_789_u32);
    number.multiply_pow10(-1);
    let written = formatter.format(&number).to_string();
    let mut marks = written.rsplit(|c: char| c.is_ascii_digit()).filter(|mark| !mark.is_empty());
    let decimal = marks.next()?;
    Some([marks.next().unwrap_or_default(), decimal].map(|mark| mark.to_owned().into()))
}

/// Rewrites a CLDR pattern such as `d 'de' MMM y` as `%-d de %b %Y`.
pub(super) fn to_strftime(pattern: &str) -> String {
    let mut result = String::new();
    let mut quoted = false;
    let mut characters = pattern.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\'' if characters.next_if_eq(&'\'').is_some() => result.push('\''),
            '\'' => quoted = !quoted,
            '%' => result.push_str("%%"),
            'a'..='z' | 'A'..='Z' if !quoted => {
                let length = 1 + std::iter::from_fn(|| characters.next_if_eq(&character)).count();
                result.push_str(directive(character, length));
            }
            _ => result.push(character),
        }
    }
    result.trim().to_owned()
}

/// Years are always whole, and eras are left out.
fn directive(field: char, length: usize) -> &'static str {
    match (field, length) {
        ('y' | 'Y' | 'u', _) => "%Y",
        ('M' | 'L', 1) => "%-m",
        ('M' | 'L', 2) => "%m",
        ('M' | 'L', 4) => "%B",
        ('M' | 'L', _) => "%b",
        ('d', 1) => "%-d",
        ('d', _) => "%d",
        ('H', _) => "%H",
        ('m', _) => "%M",
        ('s', _) => "%S",
        _ => "",
    }
}
