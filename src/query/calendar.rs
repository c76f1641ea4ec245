//! Months, weekdays and quarters as a table's text names them.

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
    let has_it = |names: &str| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word));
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

/// The place in time of each text, if all are months (`März`), weekdays, months or quarters of a year (`Jan-24`,
/// `Q1 2024`), or days of a month (`Jan 24`).
pub(crate) fn calendar_places<'a>(texts: impl Iterator<Item = &'a str> + Clone) -> Option<Vec<u32>> {
    let words = texts.map(|text| text.trim().trim_end_matches('.').to_lowercase());
    let all = |read: fn(&str) -> Option<u32>| words.clone().map(|word| read(&word)).collect::<Option<Vec<u32>>>();
    all(month_named).or_else(|| all(weekday_named)).or_else(|| {
        let pairs = words.clone().map(|word| period_and_number(&word)).collect::<Option<Vec<_>>>()?;
        let in_years: Vec<u32> = pairs.iter().map(|(month, year)| year * 12 + month).collect();
        // Beside `Dec-23`, `Jan-24` is a month; beside `Feb-03` it is a day. Reports leave few months out.
        let span = in_years.iter().max()? - in_years.iter().min()?;
        let are_years = span as usize <= 6 * pairs.len() || pairs.iter().any(|(_, number)| !(1..=31).contains(number));
        Some(if are_years { in_years } else { pairs.iter().map(|(month, day)| month * 32 + day).collect() })
    })
}

/// A month, or a quarter's first, and the year or day after it.
fn period_and_number(text: &str) -> Option<(u32, u32)> {
    let (word, number) = text.rsplit_once([' ', '-', '/', '\'', '’'])?;
    let month = match word.trim_end_matches([' ', '.', ',']).as_bytes() {
        [b'q', quarter @ b'1'..=b'4'] => u32::from(quarter - b'1') * 3 + 1,
        _ => month_named(word.trim_end_matches([' ', '.', ',']))?,
    };
    Some((month, number.parse::<u16>().ok()?.into()))
}
