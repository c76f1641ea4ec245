//! d3's number formats: `[[fill]align][sign][symbol][0][width][,][.precision][~][type]`.

use super::Formats;
use super::digits::{Digits, fixed};

const SI_PREFIXES: [&str; 17] = ["y", "z", "a", "f", "p", "n", "µ", "m", "", "k", "M", "G", "T", "P", "E", "Z", "Y"];

/// No label is padded to more characters than this.
const WIDEST: usize = 1000;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct NumberFormat {
    fill: char,
    align: Align,
    sign: Sign,
    currency: bool,
    radix_prefix: bool,
    width: usize,
    grouped: bool,
    precision: usize,
    trimmed: bool,
    notation: Notation,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Align {
    Left,
    Center,
    Right,
    AfterSign,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Sign {
    Minus,
    Plus,
    Space,
    Parentheses,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Notation {
    Fixed,
    Exponent,
    General,
    Significant,
    Si,
    FixedPercent,
    SignificantPercent,
    Integer,
    Binary,
    Octal,
    LowerHex,
    UpperHex,
    Plain,
}

impl NumberFormat {
    /// `None` when `format` is not valid.
    pub(crate) fn parse(format: &str) -> Option<Self> {
        // Plotly keeps formats from before d3 had `~` as short as they were then.
        let bytes = format.as_bytes();
        match bytes {
            b"0.f" => Self::read("~f"),
            [b'0'..=b'9', b'.', b'0'..=b'9', b'f', ..] => Self::read(format),
            [b'0'..=b'9', b'%', ..] => Self::read("~%"),
            [b'0'..=b'9', b's', ..] => Self::read("~s"),
            [b'f' | b'p' | b's'] => Self::read(&format!("~{format}")),
            _ => Self::read(format),
        }
    }

    fn read(mut rest: &str) -> Option<Self> {
        let (mut fill, mut align) = padding(&mut rest);
        let signs = [('-', Sign::Minus), ('+', Sign::Plus), (' ', Sign::Space), ('(', Sign::Parentheses)];
        let sign = signs.into_iter().find(|(mark, _)| take(&mut rest, *mark)).map_or(Sign::Minus, |(_, sign)| sign);
        let currency = take(&mut rest, '$');
        let radix_prefix = !currency && take(&mut rest, '#');
        if take(&mut rest, '0') {
            (fill, align) = ('0', Align::AfterSign);
        }
        let width = take_count(&mut rest).unwrap_or(0).min(WIDEST);
        let grouped = take(&mut rest, ',') || rest.ends_with('n');
        let precision = if take(&mut rest, '.') { Some(take_count(&mut rest)?) } else { None };
        let trimmed = take(&mut rest, '~');
        let notation = match rest.as_bytes() {
            b"f" => Some(Notation::Fixed),
            b"e" => Some(Notation::Exponent),
            b"g" | b"n" => Some(Notation::General),
            b"r" => Some(Notation::Significant),
            b"s" => Some(Notation::Si),
            b"%" => Some(Notation::FixedPercent),
            b"p" => Some(Notation::SignificantPercent),
            b"d" => Some(Notation::Integer),
            b"b" => Some(Notation::Binary),
            b"o" => Some(Notation::Octal),
            b"x" => Some(Notation::LowerHex),
            b"X" => Some(Notation::UpperHex),
            b"c" => Some(Notation::Plain),
            [] | [b'a'..=b'z' | b'A'..=b'Z'] => None,
            _ => return None,
        };
        Some(Self {
            fill,
            align,
            sign,
            currency,
            radix_prefix,
            width,
            grouped,
            precision: precision.unwrap_or(if notation.is_some() { 6 } else { 12 }).min(20),
            trimmed: trimmed || notation.is_none(),
            notation: notation.unwrap_or(Notation::General),
        })
    }

    pub(crate) fn write(&self, value: f64, formats: &Formats) -> String {
        let (mut figures, unit) = self.figures(value.abs());
        if self.trimmed {
            trim_zeros(&mut figures);
        }
        let rounds_to_zero = figures.parse() == Ok(0.0);
        let (sign, closing) = match (value < 0.0 && (!rounds_to_zero || self.sign == Sign::Plus), self.sign) {
            (true, Sign::Parentheses) => ("(", ")"),
            (true, _) => ("-", ""),
            (false, Sign::Plus) => ("+", ""),
            (false, Sign::Space) => (" ", ""),
            (false, _) => ("", ""),
        };
        let head = format!("{sign}{}", self.symbol());
        let (whole, fraction) = figures.split_at(figures.find(|c: char| !c.is_ascii_digit()).unwrap_or(figures.len()));
        let tail = format!("{}{unit}{closing}", fraction.replacen('.', &formats.decimal, 1));

        let group = |digits: &str| if self.grouped { formats.grouped(digits) } else { digits.to_owned() };
        let room = self.width.saturating_sub(head.chars().count() + tail.chars().count());
        let whole = if self.grouped && (self.fill, self.align) == ('0', Align::AfterSign) {
            // The zeros are grouped as well, so fewer of them fill the room.
            let count = room - room.saturating_sub(1) / 4;
            group(&format!("{whole:0>count$}"))
        } else {
            group(whole)
        };
        let spare = room.saturating_sub(whole.chars().count());
        let [before, within, after] = match self.align {
            Align::Left => [0, 0, spare],
            Align::Center => [spare / 2, 0, spare - spare / 2],
            Align::Right => [spare, 0, 0],
            Align::AfterSign => [0, spare, 0],
        }
        .map(|count| std::iter::repeat_n(self.fill, count).collect::<String>());
        [before, head, within, whole, tail, after].concat()
    }

    /// The same format with as many more digits as it takes to write multiples of ten to the power `unit` that reach
    /// up to `size`, and with no zeros at the end. `None` if it has them already, and no SI prefix, with
    /// which `0.00` and `20.0k` would stand beside `100k`.
    pub(crate) fn finer(format: &str, unit: i32, size: f64) -> Option<String> {
        let parsed = Self::parse(format)?;
        let (given, significant) = (parsed.precision as i32, libm::log10(size).floor() as i32 + 1 - unit);
        let (has, needs) = match parsed.notation {
            Notation::Integer => (0, -unit),
            Notation::Fixed => (given, -unit),
            Notation::FixedPercent => (given, -unit - 2),
            Notation::Exponent => (given, significant - 1),
            Notation::General | Notation::Significant | Notation::SignificantPercent | Notation::Si => {
                (given, significant)
            }
            _ => return None,
        };
        let (start, kind) =
            format.split_at(format.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '%').len());
        let start = start.trim_end_matches('~');
        let start = start.trim_end_matches(|c: char| c.is_ascii_digit()).strip_suffix('.').unwrap_or(start);
        let kind = if kind == "d" { "f" } else { kind };
        (needs > has || parsed.notation == Notation::Si).then(|| format!("{start}.{}~{kind}", needs.max(has)))
    }

    fn symbol(&self) -> &'static str {
        match self.notation {
            _ if self.currency => "$",
            Notation::Binary if self.radix_prefix => "0b",
            Notation::Octal if self.radix_prefix => "0o",
            Notation::LowerHex | Notation::UpperHex if self.radix_prefix => "0x",
            _ => "",
        }
    }

    /// The figures of a size, with a plain point, and the unit that follows them.
    fn figures(&self, size: f64) -> (String, &'static str) {
        let is_percent = matches!(self.notation, Notation::FixedPercent | Notation::SignificantPercent);
        let (size, unit) = if is_percent { (size * 100.0, "%") } else { (size, "") };
        if !size.is_finite() {
            return (if size.is_nan() { "NaN" } else { "Infinity" }.to_owned(), unit);
        }
        let digits = || Digits::new(size, self.precision);
        let whole = size.round() as u128;
        let figures = match self.notation {
            Notation::Fixed | Notation::FixedPercent if size >= 1e21 => format!("{size:e}").replace('e', "e+"),
            Notation::Fixed | Notation::FixedPercent => fixed(size, self.precision),
            Notation::Exponent => Digits::new(size, self.precision + 1).scientific(),
            Notation::General => match digits() {
                digits if (-6..digits.digits.len() as i32).contains(&digits.exponent) => digits.positional(0),
                digits => digits.scientific(),
            },
            Notation::Significant | Notation::SignificantPercent => digits().positional(0),
            Notation::Si => {
                let digits = digits();
                let thousands = digits.exponent.div_euclid(3).clamp(-8, 8);
                return (digits.positional(3 * thousands), SI_PREFIXES[(thousands + 8) as usize]);
            }
            Notation::Integer => size.round().to_string(),
            Notation::Binary => format!("{whole:b}"),
            Notation::Octal => format!("{whole:o}"),
            Notation::LowerHex => format!("{whole:x}"),
            Notation::UpperHex => format!("{whole:X}"),
            Notation::Plain => size.to_string(),
        };
        (figures, unit)
    }
}

fn padding(rest: &mut &str) -> (char, Align) {
    let align = |mark| match mark {
        '<' => Some(Align::Left),
        '^' => Some(Align::Center),
        '>' => Some(Align::Right),
        '=' => Some(Align::AfterSign),
        _ => None,
    };
    let (first, second) = (rest.chars().next(), rest.chars().nth(1));
    let (fill, align, length) = match (first, first.and_then(align), second.and_then(align)) {
        (Some(fill), _, Some(align)) => (fill, align, fill.len_utf8() + 1),
        (_, Some(align), _) => (' ', align, 1),
        _ => (' ', Align::Right, 0),
    };
    *rest = &rest[length..];
    (fill, align)
}

fn take(rest: &mut &str, mark: char) -> bool {
    rest.strip_prefix(mark).map(|after| *rest = after).is_some()
}

fn take_count(rest: &mut &str) -> Option<usize> {
    let (digits, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    *rest = after;
    digits.parse().ok()
}

/// Drops the zeros that end a fraction, and a point that is left alone.
fn trim_zeros(figures: &mut String) {
    if figures.contains('.') {
        let end = figures.find('e').unwrap_or(figures.len());
        let kept = figures[..end].trim_end_matches('0').trim_end_matches('.').len();
        figures.replace_range(kept..end, "");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writes_what_d3_writes() {
        let cases = [
            (".0%", 0.123, "12%"),
            ("($.2f", -3.5, "($3.50)"),
            ("+20", 42.0, "                 +42"),
            (".^20", 42.0, ".........42........."),
            (".2s", 42e6, "42M"),
            (".3s", 0.000_42, "420µ"),
            (".2s", 999.0, "1.0k"),
            (".2s", 0.0, "0.0"),
            ("s", 1500.0, "1.5k"),
            ("#x", 48879.0, "0xbeef"),
            (",.2r", 4223.0, "4,200"),
            (".2r", 0.001_234, "0.0012"),
            (".1e", 12345.0, "1.2e+4"),
            (".2g", 1234.0, "1.2e+3"),
            ("", 0.1 + 0.2, "0.3"),
            (",", 1_234_567.5, "1,234,567.5"),
            ("08,d", 1234.0, "0,001,234"),
            ("05d", -42.0, "-0042"),
            (".1f", -0.01, "0.0"),
            ("0%", 0.125, "12.5%"),
        ];
        for (format, value, expected) in cases {
            assert_eq!(Formats::default().number(format, value).as_deref(), Some(expected), "{format}");
        }
    }

    #[test]
    fn exact_halves_round_up() {
        let write = |format, value| Formats::default().number(format, value).unwrap();
        assert_eq!([write(".0f", 2.5), write(".2f", 0.125), write(".2s", 1250.0)], ["3", "0.13", "1.3k"]);
        assert_eq!(write(".2f", 1.005), "1.00");
    }

    #[test]
    fn a_finer_format_has_the_digits_of_its_unit() {
        assert_eq!(NumberFormat::finer(".0%", -3, 0.03).as_deref(), Some(".1~%"));
        assert_eq!(NumberFormat::finer("$,d", -2, 1.2).as_deref(), Some("$,.2~f"));
        assert_eq!(NumberFormat::finer(".3s", 4, 120_000.0).as_deref(), Some(".3~s"));
        assert_eq!(NumberFormat::finer(".1~s", 4, 120_000.0).as_deref(), Some(".2~s"));
        assert_eq!([".0%", ".2f", "~f", "x"].map(|format| NumberFormat::finer(format, -2, 0.5)), [const { None }; 4]);
    }

    #[test]
    fn refuses_what_is_no_format() {
        assert!(["%Y", ".f", "2 f", "é"].iter().all(|format| NumberFormat::parse(format).is_none()));
    }
}
