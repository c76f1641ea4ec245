//! Formulas: which text between dollar signs is TeX, and what it is once it is set.

use crate::base::color::Color;
use crate::base::geometry::{BezPath, Rect};

/// Stands for a formula in a line's text, where it is one letter that can't be broken.
pub(super) const PLACEHOLDER: char = '\u{fffc}';

/// A formula's outlines in pixels, with its left end at x = 0 and its baseline at y = 0.
#[derive(Debug, Default)]
pub(crate) struct Formula {
    /// Back to front, to be filled by the non-zero rule. `None` is the colour of the text.
    pub shapes: Vec<(Option<Color>, BezPath)>,
    pub bounds: Rect,
}

/// Why some TeX is not set.
#[derive(Debug, Clone)]
pub(super) enum Refusal {
    /// It is wrong, or has a command that we lack.
    Unknown(String),
    /// Its macros never end, or it is too deep or too large.
    #[cfg_attr(not(feature = "tex"), expect(dead_code))]
    Runaway,
}

/// The TeX that begins at the dollar sign `markup[at]`, and its length with the dollar signs.
///
/// A text that is all between dollar signs is TeX, unless it reads like "$5M in US$". Among other words, it must also
/// look like TeX, or "$5 to $10" would be.
pub(super) fn find(markup: &str, at: usize) -> Option<(&str, usize)> {
    let (before, rest) = markup.split_at(at);
    let fence = if rest.starts_with("$$") { "$$" } else { "$" };
    let inside = &rest[fence.len()..];
    let end = inside.match_indices('$').find(|(end, _)| !inside[..*end].ends_with('\\'))?.0;
    let (source, after) = (&inside[..end], inside[end..].strip_prefix(fence)?);
    if source.trim().is_empty() || before.ends_with(['\\', '$']) {
        return None;
    }
    let is_whole = before.trim_end().is_empty() && after.trim_start().is_empty();
    let is_set_off = !source.starts_with([' ', ')']) && !source.ends_with(' ') && !after.starts_with(char::is_numeric);
    let is_symbol = source.len() <= 2 && source.chars().all(char::is_alphabetic);
    let looks_like_tex = (is_symbol || source.contains(['\\', '^', '_', '='])) && !source.contains("<br");
    let is_word = |part: &str| part.len() > 1 && part.chars().all(char::is_alphabetic);
    let is_of_prices = source.starts_with(|first: char| first == ' ' || first.is_numeric())
        && !source.contains(['\\', '^', '_', '=', '{', '+'])
        && source.split(' ').any(is_word);
    ((is_whole && !is_of_prices) || (is_set_off && looks_like_tex)).then_some((source, end + 2 * fence.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first(markup: &str) -> Option<&str> {
        markup.match_indices('$').find_map(|(at, _)| Some(find(markup, at)?.0))
    }

    #[test]
    fn finds_tex_alone_and_among_words() {
        for (markup, source) in [
            (r"$\alpha$", r"\alpha"),
            (" $a + b$ ", "a + b"),
            ("$$x$$", "x"),
            ("$2 x$", "2 x"),
            ("$ 2 ab + c $", " 2 ab + c "),
            (r"$\$5^2$", r"\$5^2"),
            ("Energy $E=mc^2$ (J)", "E=mc^2"),
            ("Time $t$, in s", "t"),
            ("Size ($10^3$ m)", "10^3"),
        ] {
            assert_eq!(first(markup), Some(source), "{markup}");
        }
    }

    #[test]
    fn prices_stay_text() {
        for markup in [
            "$5 to $10",
            "$5-$10",
            "5$-10$",
            "$$",
            "$$$",
            "$$$$",
            "$ / $$",
            "US$ 5 or C$ 6",
            "net_sales ($) by unit_cost ($)",
            "$1 = €0.9 or $2",
            "$M/$B",
            "low=$5<br>high=9$",
            "$5",
            "$5M in US$",
            "$ per kg in US$",
        ] {
            assert_eq!(first(markup), None, "{markup}");
        }
    }
}
