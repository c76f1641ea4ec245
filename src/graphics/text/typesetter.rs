//! Sets one render's text, through the library's cache, and reports what is missing.

use std::cell::{OnceCell, RefCell};
use std::sync::{Arc, OnceLock};

use indexmap::IndexSet;

use super::cache::hash_of;
use super::itemize::Writing;
use super::line::{Problems, set_line};
use super::preferred::Han;
use super::{FontLibrary, Glyph, LINE_SPACING, Line, Run, TextBlock, TextStyle, rich};
use crate::base::cache::Cache;
use crate::base::error::{Error, Result, quoted};
use crate::base::limits::FORMULA_EMS;
use crate::base::warning::{Warning, WarningKind, Warnings};

/// The warning about missing characters names no more than this.
const MOST_NAMED: usize = 12;
/// A few texts this long would push each other out of the shared cache, so a render keeps some of its own.
const LONG_BYTES: usize = 1024;
const MOST_LONG: usize = 64;
const WRAPPED_BYTES: usize = 16 << 20;

/// Sets one render's text.
pub(crate) struct Typesetter<'a> {
    pub(super) fonts: &'a FontLibrary,
    pub(super) han: Han,
    warnings: &'a Warnings,
    missing: RefCell<IndexSet<char>>,
    runaway: OnceCell<String>,
    long: RefCell<Cache<u64, Arc<SetText>>>,
    /// Long texts as they were wrapped, by markup and the bits of size and width. Fit asks again in every round.
    pub(super) wrapped: RefCell<Wrapped>,
}

type Wrapped = Cache<(String, [u64; 2]), (TextStyle, String)>;

/// A cached text. Its problems are kept with it, so that every render that shows it hears of them.
pub(super) struct SetText {
    markup: String,
    style: TextStyle,
    han: Han,
    block: Arc<TextBlock>,
    problems: Problems,
    pub(super) longest_word: OnceLock<f64>,
}

impl<'a> Typesetter<'a> {
    pub(crate) fn new(fonts: &'a FontLibrary, warnings: &'a Warnings) -> Self {
        let (long, wrapped) = (Cache::new(MOST_LONG).into(), Cache::new(WRAPPED_BYTES).into());
        Self {
            fonts,
            han: Han::default(),
            warnings,
            missing: RefCell::default(),
            runaway: OnceCell::new(),
            long,
            wrapped,
        }
    }

    /// For readers of a language such as `ja` or `zh-TW`, which decides the forms of Chinese characters.
    pub(crate) fn for_language(self, tag: &str) -> Self {
        Self { han: Han::of_language(tag), ..self }
    }

    pub(crate) fn fonts(&self) -> &'a FontLibrary {
        self.fonts
    }

    /// Shapes Plotly's rich text. Asking again for the same text is cheap.
    pub(crate) fn set(&self, markup: &str, style: &TextStyle) -> Arc<TextBlock> {
        let text = self.cached(markup, style);
        self.warnings.extend(text.problems.warnings.iter().cloned());
        text.problems.missing.iter().for_each(|c| self.report_missing(*c));
        if let Some(formula) = &text.problems.runaway {
            self.runaway.get_or_init(|| formula.clone());
        }
        Arc::clone(&text.block)
    }

    /// Fails if a formula that it has met is over a limit.
    pub(crate) fn check(&self) -> Result<()> {
        let Some(formula) = self.runaway.get() else { return Ok(()) };
        Err(Error::limit(format!("the formula {} never ends, or is too large", quoted(formula))).with_help(format!(
            "a formula may expand 1000 macros, nest 32 deep and measure {FORMULA_EMS} em; look for a macro that calls itself"
        )))
    }

    pub(super) fn cached(&self, markup: &str, style: &TextStyle) -> Arc<SetText> {
        crate::base::cancel::check();
        let TextStyle { family, size, color, weight, italic, caps, case, rules, shadows, has_halo, tex, .. } = style;
        let rest = (shadows.first().map(|shadow| shadow.color), has_halo, tex);
        let key = hash_of((markup, family, size.to_bits(), color, weight, italic, caps, case, rules, rest, self.han));
        let is_long = markup.len() >= LONG_BYTES;
        let known = if is_long { self.long.borrow_mut().get(&key) } else { self.fonts.texts.get(key) };
        let known = known.filter(|text| text.markup == markup && text.style == *style && text.han == self.han);
        known.unwrap_or_else(|| {
            let text = self.set_afresh(markup, style);
            if is_long {
                return self.long.borrow_mut().insert(key, Arc::new(text), 1);
            }
            let bytes = text.bytes();
            self.fonts.texts.insert(key, text, bytes)
        })
    }

    fn set_afresh(&self, markup: &str, style: &TextStyle) -> SetText {
        let mut problems = Problems::default();
        let lines = rich::parse(markup, style, &mut |warning| _ = problems.warnings.insert(warning));
        let writing = Writing::of(&lines, self.han);
        let spacing = LINE_SPACING * rich::usable_size(style.size);
        let set =
            |(i, line)| Line { baseline: i as f64 * spacing, ..set_line(self.fonts, line, writing, &mut problems) };
        let mut lines: Vec<Line> = lines.iter().enumerate().map(set).collect();
        part_tall_formulas(&mut lines);
        let block = Arc::new(TextBlock { lines, right_to_left: writing.right_to_left });
        SetText {
            markup: markup.to_owned(),
            style: style.clone(),
            han: self.han,
            block,
            problems,
            longest_word: OnceLock::new(),
        }
    }

    /// One warning names them all, so it is rewritten with each new character.
    fn report_missing(&self, c: char) {
        let mut missing = self.missing.borrow_mut();
        if missing.len() <= MOST_NAMED && !missing.contains(&c) {
            let earlier = self.missing_warning(&missing);
            missing.insert(c);
            self.warnings.replace(&earlier, self.missing_warning(&missing));
        }
    }

    fn missing_warning(&self, missing: &IndexSet<char>) -> Warning {
        let names: Vec<_> = missing.iter().take(MOST_NAMED).map(|c| format!("{c} (U+{:04X})", u32::from(*c))).collect();
        let (names, more) = (names.join(", "), if missing.len() > MOST_NAMED { " and more" } else { "" });
        let boxes = if missing.len() == 1 { "a box is" } else { "boxes are" };
        Warning::new(WarningKind::Font, format!("no font has {names}{more}, so {boxes} drawn: {}", self.fonts.advice()))
    }
}

/// Moves lines down where a formula would reach into its neighbour.
fn part_tall_formulas(lines: &mut [Line]) {
    let mut drop = 0.0;
    for index in 1..lines.len() {
        let (above, line) = (&lines[index - 1], &lines[index]);
        if let (Some(upper), Some(lower)) = (above.bounds, line.bounds)
            && (above.has_formula() || line.has_formula())
        {
            drop += (above.baseline + upper.y1 - (line.baseline + drop + lower.y0)).max(0.0);
        }
        lines[index].baseline += drop;
    }
}

impl SetText {
    /// About how much memory it holds.
    fn bytes(&self) -> usize {
        let run = |run: &Run| {
            let shapes = run.formula.iter().flat_map(|formula| &formula.shapes);
            let formula: usize = shapes.map(|(_, path)| size_of_val(path.elements())).sum();
            size_of::<(Run, TextStyle)>() + run.text.len() + run.glyphs.len() * size_of::<Glyph>() + formula
        };
        let line = |line: &Line| size_of::<Line>() + line.runs.iter().map(run).sum::<usize>();
        let warnings = self.problems.warnings.iter().map(|warning| size_of::<Warning>() + warning.message().len());
        let lines = self.block.lines.iter().map(line);
        self.markup.len() + self.style.family.len() + lines.chain(warnings).sum::<usize>()
    }
}
