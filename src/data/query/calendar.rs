//! Months, weekdays, quarters and times of day as a table's text names them.

use super::pieces::Piece::{self, Digits, Sign, Word};
use super::pieces::pieces;

/// As in POSIX, 68 is 2068 and 69 is 1969.
const FIRST_SHORT_YEAR: u32 = 1969;

/// English, German, French, Spanish, Italian, Portuguese and Dutch.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février fevrier febrero febbraio fevereiro februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro",
];
const WEEKDAYS: [&str; 7] = [
    "monday montag lundi lunes lunedì segunda-feira maandag",
    "tuesday dienstag mardi martes martedì terça-feira dinsdag",
    "wednesday mittwoch mercredi miércoles mercoledì quarta-feira woensdag",
    "thursday donnerstag jeudi jueves giovedì quinta-feira donderdag",
    "friday freitag vendredi viernes venerdì sexta-feira vrijdag",
    "saturday samstag samedi sábado sabato zaterdag",
    "sunday sonntag dimanche domingo domenica zondag",
];

/// The number of the only entry that has this word in lower case, whole or cut to three letters or more.
fn named(word: &str, entries: &[&str]) -> Option<u32> {
    let has_it =
        |names: &str| word.len() >= 3 && names.contains(word) && names.split(' ').any(|name| name.starts_with(word));
    let mut found = (1..).zip(entries).filter(|(_, names)| has_it(names));
    found.next().filter(|_| found.next().is_none()).map(|(number, _)| number)
}

/// From 1, of a word in lower case.
pub(crate) fn month_named(word: &str) -> Option<u32> {
    named(word, &MONTHS)
}

/// From 1 for Monday, of a word in lower case.
pub(crate) fn weekday_named(word: &str) -> Option<u32> {
    named(word, &WEEKDAYS)
}

/// The year that two or four digits stand for.
pub(crate) fn year_written(digits: &str) -> Option<u32> {
    let number: u32 = digits.parse().ok()?;
    match digits.len() {
        2 => Some(FIRST_SHORT_YEAR + (number + 100 - FIRST_SHORT_YEAR % 100) % 100),
        4 => Some(number),
        _ => None,
    }
}

/// A numbered part of a year, from 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Period {
    Half(u32),
    Quarter(u32),
    Week(u32),
}

/// The year and its part, of `Q1 2024`, `2024-H1`, `1Q24` or `2024-W09`. A fiscal year has no known start.
#[cfg(any(feature = "data", feature = "fuzzing"))]
pub(crate) fn period_written(text: &str) -> Option<(u32, Period)> {
    period(&terms(&text.to_lowercase())?)
}

/// The place in time of each text, if all are of one kind: months (`März`), weekdays, parts of a year (`Jan-24`,
/// `01/2024`, `Q1 FY24`), days (`Jan 24`, `5-Jan`, `31/01/2024`) or times of day (`9 AM`).
pub(crate) fn calendar_places<'a>(texts: impl Iterator<Item = &'a str>) -> Option<Vec<u32>> {
    let texts: Vec<String> = texts.map(str::to_lowercase).collect();
    let labels: Vec<Vec<Piece>> = texts.iter().map(|text| terms(text)).collect::<Option<_>>()?;
    let named =
        |read: fn(&str) -> Option<u32>| texts.iter().map(|text| read(text.trim().trim_end_matches('.'))).collect();
    let all =
        |read: &dyn Fn(&[Piece]) -> Option<u32>| labels.iter().map(|label| read(label)).collect::<Option<Vec<_>>>();
    let months: Option<Vec<u32>> = named(month_named);
    months
        .or_else(|| named(weekday_named))
        .or_else(|| all(&period_place))
        .or_else(|| all(&month_of_year))
        .or_else(|| months_or_days(&labels))
        .or_else(|| all(&minute_of_day))
        // Dates that read in both orders are left as they are.
        .or_else(|| match (all(&|label| day_of_year(label, true)), all(&|label| day_of_year(label, false))) {
            (Some(day_first), Some(month_first)) => (day_first == month_first).then_some(day_first),
            (day_first, month_first) => day_first.or(month_first),
        })
}

/// The numbers and words of a label in lower case, if nothing but a date's punctuation is between them.
fn terms(text: &str) -> Option<Vec<Piece<'_>>> {
    let is_punctuation = |piece: &Piece| matches!(piece, Sign(' ' | '-' | '–' | '/' | '.' | ',' | '_' | '\'' | '’'));
    let is_ordinal = |piece: &Piece| matches!(piece, Word("st" | "nd" | "rd" | "th"));
    let terms = pieces(text).filter(|piece| !is_punctuation(piece) && !is_ordinal(piece));
    terms.map(|piece| Some(piece).filter(|piece| matches!(piece, Digits(_) | Word(_) | Sign(':')))).collect()
}

fn within(digits: &str, most: u32) -> Option<u32> {
    digits.parse().ok().filter(|number| digits.len() <= 2 && (1..=most).contains(number))
}

fn period(label: &[Piece]) -> Option<(u32, Period)> {
    let (word, number, year) = match *label {
        [Digits(number), Word(word), Digits(year)] if number.len() == 1 => (word, number, year),
        [Word(word), Digits(number), Digits(year)] | [Digits(year), Word(word), Digits(number)] => (word, number, year),
        _ => return None,
    };
    let period = match word {
        "h" | "half" => Period::Half(within(number, 2)?),
        "q" | "qtr" | "quarter" | "quartal" => Period::Quarter(within(number, 4)?),
        "w" | "wk" | "week" | "cw" | "kw" => Period::Week(within(number, 53)?),
        _ => return None,
    };
    Some((year_written(year)?, period))
}

/// In weeks, roughly. Fiscal years run in the order of their numbers too.
fn period_place(label: &[Piece]) -> Option<u32> {
    let plain = |piece: &Piece<'_>| !matches!(piece, Word("fy" | "cy"));
    let (year, period) = period(&label.iter().copied().filter(plain).collect::<Vec<_>>())?;
    let week = match period {
        Period::Half(half) => half * 26,
        Period::Quarter(quarter) => quarter * 13,
        Period::Week(week) => week,
    };
    Some(year * 54 + week)
}

/// `01/2024`, `Jan 2024` or `2024 Jan`, in months.
fn month_of_year(label: &[Piece]) -> Option<u32> {
    let (month, year) = match *label {
        [Digits(month), Digits(year)] => (within(month, 12)?, year),
        [Word(month), Digits(year)] | [Digits(year), Word(month)] => (month_named(month)?, year),
        _ => return None,
    };
    Some(year_written(year).filter(|year| (1800..2200).contains(year)).filter(|_| year.len() == 4)? * 12 + month)
}

/// Months with a number that is either their year or their day.
fn months_or_days(labels: &[Vec<Piece>]) -> Option<Vec<u32>> {
    let mut pairs = Vec::new();
    for label in labels {
        let ([Word(month), Digits(number)] | [Digits(number), Word(month)]) = label[..] else { return None };
        pairs.push((month_named(month)?, number));
    }
    let in_years: Option<Vec<u32>> = pairs.iter().map(|(month, year)| Some(year_written(year)? * 12 + month)).collect();
    let in_days: Option<Vec<u32>> = pairs.iter().map(|(month, day)| Some(month * 32 + within(day, 31)?)).collect();
    let (Some(months), Some(_)) = (&in_years, &in_days) else { return in_years.or(in_days) };
    // Beside `Dec-23`, `Jan-24` is a month; beside `Feb-03` it is a day. Reports leave few months out, and a number
    // that comes first is a day unless they leave none out.
    let span = (months.iter().max()? - months.iter().min()?) as usize;
    let are_years = if matches!(labels[0][0], Word(_)) { span <= 6 * pairs.len() } else { span < pairs.len() };
    if are_years { in_years } else { in_days }
}

/// `5 Jan 2024`, `Jan 5, 2024` or `31/01/2024`.
fn day_of_year(label: &[Piece], is_day_first: bool) -> Option<u32> {
    let (day, month, year) = match *label {
        [Digits(day), Word(month), Digits(year)] | [Word(month), Digits(day), Digits(year)] => {
            (day, month_named(month)?, year)
        }
        [Digits(first), Digits(second), Digits(year)] if year.len() == 4 => {
            let (day, month) = if is_day_first { (first, second) } else { (second, first) };
            (day, within(month, 12)?, year)
        }
        _ => return None,
    };
    Some((year_written(year)? * 12 + month) * 32 + within(day, 31)?)
}

/// `9 AM`, `9:30 p.m.` or `noon`. A span such as `9am-1pm` counts from its start.
fn minute_of_day(label: &[Piece]) -> Option<u32> {
    let (hour, minute, rest) = match *label {
        [Word("midnight")] => return Some(0),
        [Word("noon")] => return Some(12 * 60),
        [Digits(hour), Sign(':'), Digits(minute), Sign(':'), Digits(_), ref rest @ ..]
        | [Digits(hour), Sign(':'), Digits(minute), ref rest @ ..] => (hour, minute, rest),
        // `11-1 PM` starts in the morning.
        [Digits(start), Digits(end), ..] => {
            let hours = (within(end, 12)? + 12 - within(start, 12)?) % 12;
            return Some((minute_of_day(label.get(1..3)?)? + (24 - hours) * 60) % (24 * 60));
        }
        [Digits(hour), ref rest @ ..] => (hour, "0", rest),
        _ => return None,
    };
    let half = match rest {
        [Word("am"), ..] | [Word("a"), Word("m"), ..] => 0,
        [Word("pm"), ..] | [Word("p"), Word("m"), ..] => 12,
        _ => return None,
    };
    Some((within(hour, 12)? % 12 + half) * 60 + minute.parse().ok().filter(|minute: &u32| *minute < 60)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_written_as_text_run_forwards() {
        for texts in [
            "11/2024|12/2024|01/2025|2/2025",
            "Q3 FY24|Q4 FY24|Q1 FY25",
            "FY24 Q4|FY25-Q1",
            "3Q24|4Q24|1Q25",
            "Q4 '99|Q1 '00",
            "H1 2024|H2 2024|H1 2025",
            "Week 52 2024|Week 1 2025",
            "2024 Nov|2024 Dec|2025 Jan",
            "5-Jan|12-Jan|2-Feb",
            "31-Mar|30-Jun|30-Sep|31-Dec",
            "24-Nov|24-Dec|25-Jan",
            "Jan 22nd|Feb 1st",
            "30 Dec 2024|2 Jan 2025",
            "31/12/2024|01/02/2025|02/02/2025",
            "12/31/2024|01/02/2025|02/01/2025",
            "12 AM|9 AM|11:30 a.m.|noon|12:30 PM|1pm",
            "9-11 AM|11-1 PM|1-3 PM|11-12 AM",
            "9am-12pm|12pm-3pm|3pm-6pm",
        ] {
            let places = calendar_places(texts.split('|'));
            assert!(places.is_some_and(|places| places.is_sorted_by(|a, b| a < b)), "{texts}");
        }
    }

    #[test]
    fn other_text_has_no_place_in_time() {
        for texts in ["1/2|1/4", "1-1000|2-2000", "01/02/2024|02/01/2024", "Q1 2024|Q5 2024", "9 AM|9 apples", "H1|H2"]
        {
            assert_eq!(calendar_places(texts.split('|')), None, "{texts}");
        }
    }
}
