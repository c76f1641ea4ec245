//! What differs between two charts' numbers and texts, in words.

use std::collections::{BTreeSet, HashMap, HashSet};

use indexmap::{IndexMap, IndexSet};

use super::contents::{Contents, HASH};

/// The column that names a row's series, where a chart has several.
const SERIES: &str = "series";

/// Empty when only the look differs.
pub(super) fn between(old: &Contents, new: &Contents) -> Vec<String> {
    let mut changes = Vec::new();
    for (name, [old, new]) in paired(&old.numbers, &new.numbers) {
        let of = if name.is_empty() { String::new() } else { format!("{name}: ") };
        match old.zip(new) {
            Some((old, new)) => changes.extend(numbers(old, new).into_iter().map(|change| format!("{of}{change}"))),
            None => changes.push(format!("chart {name:?} {}", if old.is_none() { "added" } else { "removed" })),
        }
    }
    let has_same_numbers = changes.is_empty();
    for (name, [old, new]) in paired(&old.words, &new.words) {
        changes.extend(texts(name, old, new));
    }
    // With other numbers, other labels and ticks are no news.
    if has_same_numbers {
        for (name, [old, new]) in paired(&old.labels, &new.labels) {
            changes.extend(texts(name, old, new));
        }
        changes.extend(paired(&old.ticks, &new.ticks).filter_map(|(name, [old, new])| ticks(name, old, new)));
    }
    changes
}

fn paired<'a, T>(
    old: &'a IndexMap<String, T>,
    new: &'a IndexMap<String, T>,
) -> impl Iterator<Item = (&'a str, [Option<&'a T>; 2])> {
    let names: IndexSet<&String> = old.keys().chain(new.keys()).collect();
    names.into_iter().map(|name| (name.as_str(), [old.get(name), new.get(name)]))
}

/// Where its lines break is part of a text's look.
fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

/// Those of `texts` that `others` lack, as often as they lack them.
fn lacking<'a>(texts: Option<&'a Vec<String>>, others: Option<&Vec<String>>) -> Vec<&'a String> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    others.into_iter().flatten().for_each(|text| *counts.entry(squeezed(text)).or_default() += 1);
    let mut take = |text: &str| counts.get_mut(&squeezed(text)).filter(|count| **count > 0).map(|count| *count -= 1);
    texts.into_iter().flatten().filter(|text| take(text).is_none()).collect()
}

fn texts(name: &str, old: Option<&Vec<String>>, new: Option<&Vec<String>>) -> Vec<String> {
    let (gone, come) = (lacking(old, new), lacking(new, old));
    let both = gone.len().min(come.len());
    let changed = gone.iter().zip(&come).map(|(old, new)| format!("{name}: \"{old}\" → \"{new}\""));
    let removed = gone[both..].iter().map(|old| format!("{name}: \"{old}\" removed"));
    changed.chain(removed).chain(come[both..].iter().map(|new| format!("{name}: \"{new}\" added"))).collect()
}

/// Which ticks a scale shows is part of its look, and how they are written is not.
fn ticks(name: &str, old: Option<&Vec<String>>, new: Option<&Vec<String>>) -> Option<String> {
    let form = |text: &String| {
        let mut form: Vec<char> = squeezed(text).chars().map(|c| if c.is_numeric() { '0' } else { c }).collect();
        form.dedup_by(|a, b| *a == '0' && *b == '0');
        form
    };
    let [before, after] = [old, new].map(|ticks| ticks.into_iter().flatten().map(form).collect::<BTreeSet<_>>());
    if before.is_empty() == after.is_empty() && (before.is_subset(&after) || after.is_subset(&before)) {
        return None;
    }
    let [old, new] = [(old, &after), (new, &before)].map(|(ticks, others)| {
        let odd: Vec<_> = ticks
            .into_iter()
            .flatten()
            .filter(|it| !others.contains(&form(it)))
            .map(|it| format!("\"{it}\""))
            .collect();
        if odd.is_empty() { "no labels".to_owned() } else { odd[..odd.len().min(3)].join(", ") }
    });
    Some(format!("{name}: {old} → {new}"))
}

struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    fn parse(csv: &str) -> Self {
        let reader = csv::ReaderBuilder::new().has_headers(false).from_reader(csv.as_bytes());
        let mut rows = reader.into_records().flatten().map(|record| record.iter().map(str::to_owned).collect());
        Self { header: rows.next().unwrap_or_default(), rows: rows.collect() }
    }

    /// A chart of one series doesn't name it. Of the `other`'s, it is the one that shares the most rows with it.
    fn name_series_after(&mut self, other: &Self) {
        let place = other.header.iter().position(|name| name == SERIES);
        let Some(place) = place.filter(|_| self.header.len() + 1 == other.header.len()) else { return };
        let own: HashSet<&Vec<String>> = self.rows.iter().collect();
        let mut shared: IndexMap<&String, usize> = IndexMap::new();
        for row in &other.rows {
            *shared.entry(&row[place]).or_default() +=
                usize::from(own.contains(&[&row[..place], &row[place + 1..]].concat()));
        }
        let name =
            shared.into_iter().rev().max_by_key(|(_, count)| *count).map(|(name, _)| name.clone()).unwrap_or_default();
        self.header.insert(place, SERIES.to_owned());
        self.rows.iter_mut().for_each(|row| row.insert(place, name.clone()));
    }

    /// Its rows by their first `keys` cells, and by how many such came before.
    fn keyed(&self, keys: usize) -> IndexMap<(&[String], usize), &[String]> {
        let mut seen: HashMap<&[String], usize> = HashMap::new();
        let keyed = self.rows.iter().map(|row| {
            let count = seen.entry(&row[..keys]).and_modify(|count| *count += 1).or_default();
            ((&row[..keys], *count), &row[keys..])
        });
        keyed.collect()
    }
}

fn numbers(old: &str, new: &str) -> Vec<String> {
    if old == new {
        return Vec::new();
    }
    if old.starts_with(HASH) || new.starts_with(HASH) {
        return vec!["the numbers changed; they are too many to keep".to_owned()];
    }
    let (mut old, mut new) = (Table::parse(old), Table::parse(new));
    old.name_series_after(&new);
    new.name_series_after(&old);
    // A column with another name is an axis with another title, which the texts tell.
    if old.header.len() != new.header.len() {
        return vec![format!("columns: {} → {}", old.header.join(", "), new.header.join(", "))];
    }
    let most = new.header.len().saturating_sub(1);
    let names_rows =
        |keys: &usize| [&old, &new].iter().all(|table| table.keyed(*keys).keys().all(|(_, count)| *count == 0));
    let keys = (1..=most).find(names_rows).unwrap_or(most);
    let (before, after) = (old.keyed(keys), new.keyed(keys));
    let label = |&(cells, count): &(&[String], usize)| match (cells.join(" / "), count) {
        (name, 0) if name.is_empty() => new.header.last().cloned().unwrap_or_default(),
        (name, _) if name.is_empty() => format!("row {}", count + 1),
        (name, 0) => name,
        (name, _) => format!("{name} ({})", count + 1),
    };
    let shown = |cell: &String| if cell.is_empty() { "none".to_owned() } else { cell.clone() };

    let mut changes = IndexSet::new();
    for (key, [old, new_cells]) in before.iter().filter_map(|(key, old)| Some((key, [*old, *after.get(key)?]))) {
        for (column, (old, cell)) in old.iter().zip(new_cells).enumerate().filter(|(_, (old, new))| old != new) {
            let which = if keys < most { format!(" ({})", new.header[keys + column]) } else { String::new() };
            changes.insert(format!("{}{which}: {} → {}", label(key), shown(old), shown(cell)));
        }
    }
    let series = new.header[..keys].iter().position(|name| name == SERIES).or((keys > 1).then_some(0));
    for (rows, others, verb) in [(&before, &after, "removed"), (&after, &before, "added")] {
        let known: HashSet<&String> = others.keys().filter_map(|(cells, _)| cells.get(series?)).collect();
        for (key, cells) in rows.iter().filter(|(key, _)| !others.contains_key(*key)) {
            changes.insert(match series.filter(|column| !known.contains(&key.0[*column])) {
                Some(column) => format!("{} \"{}\" {verb}", new.header[column], key.0[column]),
                None => format!("{} {verb}: {}", label(key), cells.iter().map(shown).collect::<Vec<_>>().join(", ")),
            });
        }
    }
    if changes.is_empty() && !before.keys().eq(after.keys()) {
        changes.insert("the same numbers, in another order".to_owned());
    }
    changes.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_named_by_its_place() {
        assert_eq!(
            numbers("x,y\nMar,1\nApr,118.2\n", "x,Y\nApr,123.4\nMay,\n"),
            ["Apr: 118.2 → 123.4", "Mar removed: 1", "May added: none"]
        );
        assert_eq!(numbers("x,low,high\na,1,2\n", "x,low,high\na,1,3\n"), ["a (high): 2 → 3"]);
        assert_eq!(numbers("x,y\n1,5\n1,6\n", "x,y\n1,5\n1,7\n"), ["1 (2): 6 → 7"]);
        assert_eq!(numbers("v\n5\n6\n", "v\n4\n7\n"), ["v: 5 → 4", "row 2: 6 → 7"]);
        assert_eq!(numbers("x,y\na,1\nb,2\n", "x,y\nb,2\na,1\n"), ["the same numbers, in another order"]);
        assert_eq!(numbers("x,y\na,1\n", "X,Y\na,1\n"), [] as [&str; 0]);
    }

    #[test]
    fn a_whole_series_is_one_change() {
        let (one, two) = ("x,y\na,1\nb,2\n", "series,x,y\nWest,a,8\nWest,b,9\nEast,a,1\nEast,b,2\n");
        assert_eq!(numbers(one, two), ["series \"West\" added"]);
        assert_eq!(numbers(two, one), ["series \"West\" removed"]);
        assert_eq!(numbers(two, &two.replace('9', "7")), ["West / b: 9 → 7"]);
    }

    #[test]
    fn other_ticks_are_a_look_and_another_format_is_not() {
        let list = |texts: &[&str]| texts.iter().map(|text| (*text).to_owned()).collect::<Vec<_>>();
        let (old, finer, euros) = (list(&["$0", "$20"]), list(&["$0", "$12.5"]), list(&["€0", "€20"]));
        assert_eq!(ticks("y axis", Some(&old), Some(&finer)), None);
        assert_eq!(ticks("y axis", Some(&old), Some(&euros)).unwrap(), r#"y axis: "$0", "$20" → "€0", "€20""#);
        assert_eq!(ticks("y axis", Some(&old), None).unwrap(), r#"y axis: "$0", "$20" → no labels"#);
    }
}
