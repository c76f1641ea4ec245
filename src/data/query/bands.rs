//! Bands of numbers as a table's text names them: `Under 18`, `18-24`, `$100k+`.

use super::pieces::{Piece, pieces};
use crate::base::sort::Sort;

/// In English, German, French and Spanish.
const BELOW: &str = "under below less fewer younger lower unter bis weniger moins menos hasta";
const ABOVE: &str = "over above more greater older higher plus über ab mehr más";
const FILLERS: &str = "up to than or and between from old oder und von als de à a ou et";
const MULTIPLES: [(&str, f64); 3] = [("k thousand", 1e3), ("m mm mn mio million", 1e6), ("b bn billion", 1e9)];
const SECONDS: [(&str, f64); 8] = [
    ("ms", 1e-3),
    ("s sec second", 1.0),
    ("min minute", 60.0),
    ("h hr hour", 3600.0),
    ("d day", 86_400.0),
    ("w wk week", 604_800.0),
    ("mo month", 2_629_800.0),
    ("y yr year", 31_557_600.0),
];

#[derive(Default)]
struct Band<'a> {
    /// One or two numbers, each with the size of its unit or multiple, if it has one.
    ends: Vec<(f64, Option<f64>)>,
    is_below: bool,
    is_above: bool,
    is_time: bool,
    has_multiple: bool,
    /// Words such as "employees".
    subject: Vec<&'a str>,
}

/// The place of each text, if they are bands of one thing. Those with no number, such as "Unknown", come last.
pub(crate) fn band_places<'a>(texts: impl Iterator<Item = &'a str>) -> Option<Vec<u32>> {
    let texts: Vec<String> = texts.map(str::to_lowercase).collect();
    let read =
        |text| if str::contains(text, |c: char| c.is_ascii_digit()) { Band::read(text).map(Some) } else { Some(None) };
    let all: Vec<Option<Band>> = texts.iter().map(String::as_str).map(read).collect::<Option<_>>()?;
    let bands = || all.iter().flatten();
    let mut subjects = bands().map(|band| &band.subject).filter(|subject| !subject.is_empty());
    let is_one_thing = subjects.next().is_none_or(|first| subjects.all(|subject| subject == first));
    let has_bands = bands().all(|band| band.is_time) || bands().any(Band::is_range);
    // Beside `1h`, `30m` is not thirty million.
    let is_mixed = bands().any(|band| band.is_time) && bands().any(|band| band.has_multiple);
    if !is_one_thing || !has_bands || is_mixed || bands().count() * 2 < texts.len() {
        return None;
    }
    // Beside `18-24 years`, `Under 18` is in years too.
    let units = bands().filter(|band| band.is_time).flat_map(|band| &band.ends).filter_map(|(_, unit)| *unit);
    let unit = units.reduce(f64::min).unwrap_or(1.0);
    let key = |(band, text): (&Option<Band>, &String)| match band {
        Some(band) => band.key(unit),
        None => Some((if text == "none" { 0.0 } else { f64::INFINITY }, 0.0)),
    };
    let keys: Vec<(f64, f64)> = all.iter().zip(&texts).map(key).collect::<Option<_>>()?;
    let mut sorted = keys.clone();
    sorted.sort_with(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    Some(keys.iter().map(|key| sorted.partition_point(|other| other < key) as u32).collect())
}

impl<'a> Band<'a> {
    /// `text` is in lower case.
    fn read(text: &'a str) -> Option<Self> {
        let pieces: Vec<Piece> = pieces(text).collect();
        let mut band = Self { is_below: text.starts_with("up to"), is_above: text.ends_with(" up"), ..Self::default() };
        let mut rest = pieces.as_slice();
        // A hyphen is a minus unless it joins two numbers.
        let (mut sign, mut is_joined) = (1.0, true);
        while let [piece, after @ ..] = rest {
            match *piece {
                Piece::Digits(_) if !is_joined || band.ends.len() == 2 => return None,
                Piece::Digits(first) => {
                    let size;
                    (size, rest) = number(first, after)?;
                    band.ends.push((sign * size + 0.0, None));
                    (sign, is_joined) = (1.0, false);
                    continue;
                }
                Piece::Sign('-' | '−') if is_joined && band.subject.is_empty() => sign = -1.0,
                Piece::Sign('-' | '−' | '–' | '—' | '~' | ',' | ';') => is_joined = true,
                Piece::Sign('<' | '≤') => band.is_below = true,
                Piece::Sign('>' | '≥' | '+') => band.is_above = true,
                Piece::Sign(_) => {}
                Piece::Word(word) => is_joined |= band.take_word(word, !is_joined),
            }
            rest = after;
        }
        Some(band)
    }

    /// Returns whether the word may join two numbers.
    fn take_word(&mut self, word: &'a str, follows_number: bool) -> bool {
        let singular = word.strip_suffix('s').filter(|stem| stem.len() > 1).unwrap_or(word);
        let is_among = |words: &str| words.split(' ').any(|other| other == word || other == singular);
        let size = |sizes: &[(&str, f64)]| sizes.iter().find(|(words, _)| is_among(words)).map(|(_, size)| *size);
        let (multiple, seconds) = (size(&MULTIPLES), size(&SECONDS));
        match self.ends.last_mut() {
            Some((_, unit @ None)) if follows_number && multiple.or(seconds).is_some() => {
                *unit = multiple.or(seconds);
                self.has_multiple |= multiple.is_some();
                self.is_time |= seconds.is_some();
                return false;
            }
            _ if is_among(BELOW) => self.is_below = true,
            _ if is_among(ABOVE) => self.is_above = true,
            _ if is_among(FILLERS) => {}
            _ => {
                if !self.subject.contains(&singular) {
                    self.subject.push(singular);
                }
                return false;
            }
        }
        true
    }

    fn is_range(&self) -> bool {
        self.ends.len() == 2 || self.is_below || self.is_above
    }

    /// Its first number, and then what settles a tie: `<5`, `5`, `5-9`, `5+`. `None` if it runs backwards.
    fn key(&self, usual_unit: f64) -> Option<(f64, f64)> {
        let (&(low, low_unit), &(high, high_unit)) = (self.ends.first()?, self.ends.last()?);
        // In `25-50k` both are thousands, and in `500-1k` only the second.
        let low = low * low_unit.or(high_unit.filter(|_| low <= high)).unwrap_or(usual_unit);
        let high = high * high_unit.unwrap_or(usual_unit);
        match self.ends.len() {
            1 if self.is_above => Some((low, f64::INFINITY)),
            1 if self.is_below => Some((low, f64::NEG_INFINITY)),
            _ => (low <= high).then_some((low, high)),
        }
    }
}

/// The number that starts with the digits `first`, and the pieces after it. Three digits after a mark are a group.
fn number<'p, 'a>(first: &str, mut rest: &'p [Piece<'a>]) -> Option<(f64, &'p [Piece<'a>])> {
    let mut written = first.to_owned();
    while let [Piece::Sign(mark @ (',' | '.' | ' ' | '\'')), Piece::Digits(digits), after @ ..] = rest {
        let is_group = digits.len() == 3 && first != "0";
        match mark {
            _ if is_group => {}
            ',' | '.' => written.push('.'),
            _ => break,
        }
        written.push_str(digits);
        rest = after;
    }
    Some((written.parse().ok()?, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bands_run_by_their_numbers() {
        for texts in [
            "Under 18|18-24|25–34|65+|Prefer not to say",
            "Under 18|18-24 years old|65 and up",
            "<$25k|$25k-50k|$50-100k|$100k+",
            "Less than $5,000|$5,000 to $19,999|$20,000 - $999,999|$1M or more",
            "500-1k|1k-2.5k|2.5k-1m",
            "None|1 employee|2-10 employees|More than 10 employees",
            "0|<1|1|1-2|>2",
            "Up to 6 months|6-12 months|1-2 years|Over 2 years",
            "3 days|2 weeks|1 month",
            "below -10|-10 to -5|-5-0|0-5",
            "unter 1.000 €|1.000 bis 2.500 €|über 2.500 €",
        ] {
            let places = band_places(texts.split('|'));
            assert!(places.is_some_and(|places| places.is_sorted_by(|a, b| a < b)), "{texts}");
        }
    }

    #[test]
    fn codes_and_names_are_not_bands() {
        for texts in
            ["2023-24|2024-25", "East 5-9|West 1-4", "1-2-3|4-5-6", "30m-1h|1h-2h", "B2|C1", "Apple|Disney|E 5+"]
        {
            assert_eq!(band_places(texts.split('|')), None, "{texts}");
        }
    }
}
