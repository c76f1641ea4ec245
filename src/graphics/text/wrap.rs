//! Makes rich text narrower by wrapping or shortening it. The markup is edited in place, so every tag stays.

use std::ops::Range;

use icu_segmenter::options::{LineBreakOptions, LineBreakWordOption};
use icu_segmenter::{GraphemeClusterSegmenter, LineSegmenter};

use super::formula::PLACEHOLDER;
use super::itemize::Writing;
use super::line::{Problems, set_line};
use super::preferred::Han;
use super::rich::{self, RichLine};
use super::{FontLibrary, TextStyle, Typesetter};

const ELLIPSIS: &str = "…";
/// Advances are summed to guess where a line ends, and the line is then set to check: ink overhangs, and letters
/// change shape at a line's end. This many guesses are made.
const GUESSES: usize = 6;
/// Enough halvings to find the narrowest width to within a pixel.
const HALVINGS: usize = 12;
/// A text up to this long seldom needs wrapping, and is not worth remembering.
const SHORT_BYTES: usize = 32;

impl Typesetter<'_> {
    /// `markup` with `<br>` wherever a line would be wider than `width`. Only spaces at the ends of lines are dropped.
    /// A word is broken only if it is too wide for a line of its own.
    pub(crate) fn wrap(&self, markup: &str, style: &TextStyle, width: f64) -> String {
        self.edit(markup, style, width, |paragraph| {
            let paragraph = paragraph.with_words();
            paragraph.breaks(&paragraph.rows(width, Some(width)))
        })
    }

    /// Like [`Self::wrap`], with as many lines, but as even in length as they can be. For titles.
    pub(crate) fn wrap_balanced(&self, markup: &str, style: &TextStyle, width: f64) -> String {
        let key = (markup.len() > SHORT_BYTES).then(|| (markup.to_owned(), [style.size, width].map(f64::to_bits)));
        if let Some(key) = &key
            && let Some((known_style, known)) = self.wrapped.borrow_mut().get(key)
            && known_style == *style
        {
            return known;
        }
        let wrapped = self.edit(markup, style, width, |paragraph| {
            let paragraph = paragraph.with_words();
            paragraph.breaks(&paragraph.balanced_rows(width))
        });
        let Some(key) = key else { return wrapped };
        self.wrapped.borrow_mut().insert(key, (style.clone(), wrapped), 2 * markup.len()).1
    }

    /// `markup` with each line that is wider than `width` cut short by an ellipsis. The caller warns of the loss.
    pub(crate) fn truncate(&self, markup: &str, style: &TextStyle, width: f64) -> String {
        let ellipsis = self.set(ELLIPSIS, style).width();
        self.edit(markup, style, width, |paragraph| vec![paragraph.cut(width, ellipsis)])
    }

    /// `markup` wrapped to no more than `lines`, the last of which may end in an ellipsis. The caller warns of the loss.
    pub(crate) fn clamp(&self, markup: &str, style: &TextStyle, width: f64, lines: usize) -> String {
        let wrapped = self.wrap(markup, style, width);
        let kept: Vec<_> = wrapped.splitn(lines.max(1), "<br>").map(|line| line.replace("<br>", " ")).collect();
        self.truncate(&kept.join("<br>"), style, width)
    }

    /// The least width to which `markup` wraps without a broken word.
    pub(crate) fn longest_word(&self, markup: &str, style: &TextStyle) -> f64 {
        *self.cached(markup, style).longest_word.get_or_init(|| {
            let lines = rich::parse(markup, style, &mut drop);
            let writing = Writing::of(&lines, self.han);
            lines
                .iter()
                .map(|line| Paragraph::new(self.fonts, line, writing).with_words().longest_word())
                .fold(0.0, f64::max)
        })
    }

    /// Applies `plan` to each line that is too wide.
    fn edit(&self, markup: &str, style: &TextStyle, width: f64, plan: impl Fn(Paragraph<'_>) -> Vec<Edit>) -> String {
        let (block, markup) = (self.set(markup, style), rich::within_limit(markup, &mut drop));
        let too_wide = |line: &super::Line| line.bounds.is_some_and(|bounds| bounds.width() > width);
        if !block.lines.iter().any(too_wide) {
            return markup.to_owned();
        }
        let lines = rich::parse(markup, style, &mut drop);
        let writing = Writing::of(&lines, self.han);
        let (mut edited, mut copied) = (String::with_capacity(markup.len()), 0);
        for (line, _) in lines.iter().zip(&block.lines).filter(|(_, set)| too_wide(set)) {
            for Edit { removed, inserted } in plan(Paragraph::new(self.fonts, line, writing)) {
                // Right after the last character kept, so that an ellipsis looks like it.
                let before = removed.start.checked_sub(1).map(|last| line.sources[last].markup.end);
                let at = before.unwrap_or(line.sources[0].markup.start);
                edited.extend([&markup[copied..at], inserted]);
                copied = at;
                for source in &line.sources[removed] {
                    edited.push_str(&markup[copied..source.markup.start]);
                    copied = source.markup.end;
                }
            }
        }
        edited + &markup[copied..]
    }
}

/// Where a line may start, in rising order, and the text's end.
fn word_starts(text: &str, writing: Writing) -> Vec<usize> {
    /// The segmenter's time grows with the square of an unbroken stretch of Thai, so it gets this many bytes at once.
    const STRETCH: usize = 4096;
    let mut options = LineBreakOptions::default();
    // Korean is written with spaces, and short texts read better broken only there.
    options.word_option = (writing.han == Han::Korean).then_some(LineBreakWordOption::KeepAll);
    let segmenter = LineSegmenter::new_lstm(options);
    let (mut starts, mut from) = (vec![0], 0);
    while from < text.len() {
        let stretch = &text[from..text.floor_char_boundary(from + STRETCH)];
        let inside = segmenter.segment_str(stretch).filter(|at| (1..stretch.len()).contains(at));
        starts.extend(inside.map(|at| from + at));
        // A stretch may end inside a word, so the next one starts with that word.
        let end = from + stretch.len();
        from = starts.last().copied().filter(|last| end < text.len() && *last > from).unwrap_or(end);
    }
    starts.push(text.len());
    starts
}

struct Edit {
    /// Among the line's sources.
    removed: Range<usize>,
    inserted: &'static str,
}

/// A line of the markup, as the characters that a reader sees.
struct Paragraph<'a> {
    fonts: &'a FontLibrary,
    line: &'a RichLine,
    writing: Writing,
    /// And one more, which marks the end.
    graphemes: Vec<Grapheme>,
}

struct Grapheme {
    /// Its start in the line's text, and among the line's sources.
    shown: usize,
    source: usize,
    /// The sum of the advances before it.
    x: f64,
    blank: bool,
    /// A line may start with it.
    starts_word: bool,
}

/// Graphemes that go on one line, without the spaces after them.
struct Row {
    range: Range<usize>,
    next: usize,
}

impl<'a> Paragraph<'a> {
    fn new(fonts: &'a FontLibrary, line: &'a RichLine, writing: Writing) -> Self {
        let text = line.text.as_str();
        let mut advances = vec![0.0; text.len()];
        let mut run_start = 0;
        for run in set_line(fonts, line, writing, &mut Problems::default()).runs {
            if run.formula.is_some() {
                advances[run_start] = run.width;
                run_start += PLACEHOLDER.len_utf8();
                continue;
            }
            run.glyphs.iter().for_each(|glyph| advances[run_start + glyph.cluster.start] += glyph.advance);
            run_start += run.text.len();
        }

        let (mut graphemes, mut x, mut summed) = (Vec::new(), 0.0, 0);
        for shown in GraphemeClusterSegmenter::new().segment_str(text) {
            let source = line.sources.partition_point(|source| source.shown < shown);
            // One character may be shown as two, as ß is in capitals, and can't be parted.
            if line.sources.get(source).map_or(text.len(), |source| source.shown) == shown {
                x += advances[summed..shown].iter().sum::<f64>();
                summed = shown;
                graphemes.push(Grapheme { shown, source, x, blank: false, starts_word: false });
            }
        }
        for i in 1..graphemes.len() {
            graphemes[i - 1].blank = matches!(&text[graphemes[i - 1].shown..graphemes[i].shown], " " | "\u{3000}");
        }
        Self { fonts, line, writing, graphemes }
    }

    /// Finding words is the costly part in Thai, and shortening does without them.
    fn with_words(mut self) -> Self {
        let starts = word_starts(&self.line.text, self.writing);
        for grapheme in &mut self.graphemes {
            grapheme.starts_word = starts.binary_search(&grapheme.shown).is_ok();
        }
        self
    }

    fn end(&self) -> usize {
        self.graphemes.len().saturating_sub(1)
    }

    fn guessed_width(&self, range: &Range<usize>) -> f64 {
        self.graphemes[range.end].x - self.graphemes[range.start].x
    }

    fn true_width(&self, range: &Range<usize>, suffix: &str) -> f64 {
        let excerpt = self.line.excerpt(self.graphemes[range.start].shown..self.graphemes[range.end].shown, suffix);
        set_line(self.fonts, &excerpt, self.writing, &mut Problems::default()).bounds.map_or(0.0, |box_| box_.width())
    }

    fn trimmed(&self, range: Range<usize>) -> Range<usize> {
        range.start..range.clone().rfind(|i| !self.graphemes[*i].blank).map_or(range.start, |last| last + 1)
    }

    /// The longest row from `start` whose advances fit `limit`. It has at least one visible grapheme.
    fn guess_row(&self, start: usize, limit: f64) -> Row {
        let (mut word_start, mut has_ink) = (None, false);
        let mut overflow = None;
        for i in (start..self.end()).filter(|i| !self.graphemes[*i].blank) {
            if has_ink && self.graphemes[i].starts_word {
                word_start = Some(i);
            }
            if has_ink && self.guessed_width(&(start..i + 1)) > limit {
                overflow = Some(word_start.unwrap_or(i));
                break;
            }
            has_ink = true;
        }
        let next = overflow.unwrap_or(self.end());
        Row { range: self.trimmed(start..next), next }
    }

    /// Rows whose advances fit `limit`, and which, once set, fit `checked`.
    fn rows(&self, limit: f64, checked: Option<f64>) -> Vec<Row> {
        let (mut rows, mut start) = (Vec::new(), 0);
        while start < self.end() {
            let mut row = self.guess_row(start, limit);
            for width in checked.iter().cycle().take(GUESSES) {
                let excess = if row.range.len() > 1 { self.true_width(&row.range, "") - width } else { 0.0 };
                if excess <= 0.0 {
                    break;
                }
                row = self.guess_row(start, self.guessed_width(&row.range) - excess);
            }
            start = row.next;
            rows.push(row);
        }
        rows
    }

    fn balanced_rows(&self, width: f64) -> Vec<Row> {
        let full = self.rows(width, Some(width));
        let broken_words = |rows: &[Row]| rows.iter().filter(|row| !self.graphemes[row.next].starts_word).count();
        let as_good = |rows: &[Row]| rows.len() <= full.len() && broken_words(rows) <= broken_words(&full);
        let (mut too_narrow, mut enough) = (0.0, width);
        for _ in 0..HALVINGS {
            let middle = f64::midpoint(too_narrow, enough);
            *(if as_good(&self.rows(middle, None)) { &mut enough } else { &mut too_narrow }) = middle;
        }
        let even = self.rows(enough, Some(width));
        if as_good(&even) { even } else { full }
    }

    fn breaks(&self, rows: &[Row]) -> Vec<Edit> {
        let edit = |row: &Row| self.replace(row.range.end..row.next, if row.next < self.end() { "<br>" } else { "" });
        rows.iter().map(edit).collect()
    }

    fn cut(&self, width: f64, ellipsis: f64) -> Edit {
        let whole = self.trimmed(0..self.end());
        if whole.end < self.end() && self.true_width(&whole, "") <= width {
            return self.replace(whole.end..self.end(), "");
        }
        let keep = |limit: f64| {
            let fitting = self.graphemes[..whole.end].iter().take_while(|grapheme| grapheme.x <= limit).count();
            self.trimmed(0..fitting.saturating_sub(1))
        };
        let mut kept = keep(width - ellipsis);
        for _ in 0..GUESSES {
            let excess = self.true_width(&kept, ELLIPSIS) - width;
            if excess <= 0.0 {
                break;
            }
            kept = keep(self.guessed_width(&kept) - excess);
        }
        self.replace(kept.end..self.end(), ELLIPSIS)
    }

    fn replace(&self, range: Range<usize>, inserted: &'static str) -> Edit {
        Edit { removed: self.graphemes[range.start].source..self.graphemes[range.end].source, inserted }
    }

    fn longest_word(&self) -> f64 {
        let starts: Vec<usize> = (0..self.graphemes.len()).filter(|i| self.graphemes[*i].starts_word).collect();
        let words = starts.windows(2).map(|pair| self.trimmed(pair[0]..pair[1]));
        words.map(|word| self.true_width(&word, "").max(self.guessed_width(&word))).fold(0.0, f64::max)
    }
}
