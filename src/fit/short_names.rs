//! Month and weekday names in their short forms.

use crate::locale::{Locale, NameWidth};

/// What joins the values of several fields in one label.
const JOINT: &str = " - ";

/// The labels with each month and weekday shortened, if most of them have one. A lone "March" may be a name.
pub(super) fn shortened(labels: &[String], locale: &Locale) -> Option<Vec<String>> {
    let english = Locale::default();
    let mut names = Vec::new();
    for locale in [locale, &english] {
        names.extend((1..=12).map(|n| (locale.month(n, NameWidth::Long), locale.month(n, NameWidth::Short))));
        names.extend((1..=7).map(|n| (locale.weekday(n, NameWidth::Long), locale.weekday(n, NameWidth::Short))));
    }
    let is_capitalised = |part: &str, wide: &str| {
        let rest = wide.get(wide.chars().next().map_or(0, char::len_utf8)..).unwrap_or_default();
        part.ends_with(rest) && capitalised(wide) == part
    };
    let short = |part: &str| {
        let (wide, short) = names.iter().find(|(wide, _)| *wide == part || is_capitalised(part, wide))?;
        Some(if *wide == part { (*short).to_owned() } else { capitalised(short) })
    };
    let has_name = |label: &&String| label.split(JOINT).any(|part| short(part).is_some());
    // The first few tell, and a long axis of other words then costs nothing.
    let sample = &labels[..labels.len().min(12)];
    (2 * sample.iter().filter(has_name).count() > sample.len()).then(|| {
        let parts =
            |label: &String| label.split(JOINT).map(|part| short(part).unwrap_or_else(|| part.into())).collect();
        labels.iter().map(parts).map(|parts: Vec<String>| parts.join(JOINT)).collect()
    })
}

fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
