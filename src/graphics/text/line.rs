//! Sets one line: finds a face for every cluster, shapes, orders the runs, and measures as Chromium does.

use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexSet;
use unicode_bidi::{BidiInfo, Level};

use super::choice::{FontChoice, Need};
use super::itemize::{Item, Writing, items};
use super::preferred::is_emoji;
use super::rich::RichLine;
use super::shaper::{Manner, shape};
use super::{Face, FontLibrary, Glyph, Line, Run, browser};
use crate::base::geometry::{Rect, Vec2};
use crate::base::warning::Warning;

/// What could not be set as it was asked for.
#[derive(Debug, Default)]
pub(super) struct Problems {
    pub warnings: IndexSet<Warning>,
    /// Characters that no font has.
    pub missing: IndexSet<char>,
    /// A formula that is over a limit.
    pub runaway: Option<String>,
}

/// A run that has not found its place in the line yet.
struct Piece {
    run: Run,
    level: Level,
    /// The face of its style's first family.
    primary: Arc<Face>,
}

/// Its baseline is 0.
pub(super) fn set_line(fonts: &FontLibrary, line: &RichLine, writing: Writing, problems: &mut Problems) -> Line {
    let mut pieces = Vec::new();
    problems.runaway = problems.runaway.take().or_else(|| line.runaway.clone());
    for item in items(line, writing) {
        let Some(choice) = fonts.choose(&item.span.style) else { continue };
        problems.warnings.extend(choice.warning.clone());
        let setter = ItemSetter { fonts, choice: &choice, line, item: &item, writing };
        let mut runs = setter.formula(problems).map_or_else(|| setter.runs(), |run| vec![run]);
        let width: f64 = runs.iter().map(|run| run.width).sum();
        if let Some(last) = runs.last_mut() {
            last.width += browser::advance(width) - width;
        }
        for run in runs {
            problems.missing.extend(missing_characters(&run));
            pieces.push(Piece { run, level: item.level, primary: Arc::clone(&choice.primary) });
        }
    }
    let width = place(&mut pieces);
    let boxes = pieces.iter().map(|piece| browser::run_box(&piece.run, piece.primary.metrics()));
    let bounds = boxes.reduce(|all: Rect, next| all.union(next));
    Line { baseline: 0.0, width, runs: pieces.into_iter().map(|piece| piece.run).collect(), bounds }
}

/// Lines the runs up from left to right, and returns their width.
fn place(pieces: &mut [Piece]) -> f64 {
    let levels: Vec<Level> = pieces.iter().map(|piece| piece.level).collect();
    let mut x = 0.0;
    for index in BidiInfo::reorder_visual(&levels) {
        let run = &mut pieces[index].run;
        let offset = Vec2::new(x, run.shift);
        run.glyphs.iter_mut().for_each(|glyph| glyph.at += offset);
        run.x = x;
        x += run.width;
    }
    x
}

/// In reading order, each with whether a glyph of it is missing.
fn clusters(run: &Run) -> Vec<(Range<usize>, bool)> {
    let groups = run.glyphs.chunk_by(|a, b| a.cluster == b.cluster);
    let mut clusters: Vec<_> = groups.map(|group| (group[0].cluster.clone(), group.iter().any(is_missing))).collect();
    if run.right_to_left {
        clusters.reverse();
    }
    clusters
}

fn is_missing(glyph: &Glyph) -> bool {
    glyph.id == 0
}

fn missing_characters(run: &Run) -> Vec<char> {
    if !run.glyphs.iter().any(is_missing) {
        return Vec::new();
    }
    let lacking = clusters(run).into_iter().filter(|(_, missing)| *missing);
    let characters = lacking.flat_map(|(range, _)| run.text[range].chars());
    characters.filter(|c| !is_invisible(*c) && !run.face.shows(&[*c])).collect()
}

/// Joiners, direction marks, variation selectors and their like, which need no glyph.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180b}'..='\u{180e}' | '\u{200b}'..='\u{200f}'
        | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}'
        | '\u{e0000}'..='\u{e0fff}')
}

struct ItemSetter<'a> {
    fonts: &'a FontLibrary,
    choice: &'a Arc<FontChoice>,
    line: &'a RichLine,
    item: &'a Item<'a>,
    writing: Writing,
}

impl ItemSetter<'_> {
    fn formula(&self, problems: &mut Problems) -> Option<Run> {
        let span = self.item.span;
        let (tex, typed) = span.tex.as_deref()?;
        let formula = tex.set(self.fonts, &span.style, problems);
        // Plotly centres a formula that stands alone a quarter of the font's size above the baseline.
        let is_alone = self.line.text.trim().len() == span.range.len();
        let lift = if is_alone { formula.bounds.center().y + span.size / 4.0 } else { 0.0 };
        Some(Run {
            text: typed.clone(),
            width: formula.bounds.width(),
            shift: span.shift - lift,
            formula: Some(Arc::new(formula)),
            ..self.run(&self.choice.primary, span.range.start..span.range.start)
        })
    }

    /// Shapes with the primary face first, which tells the clusters apart and shows which of them it can't draw.
    fn runs(&self) -> Vec<Run> {
        let whole = self.run(&self.choice.primary, self.item.range.clone());
        if !whole.glyphs.iter().any(is_missing) && !whole.text.contains(|c| c > '\u{2300}') {
            return vec![whole];
        }
        let mut parts: Vec<(Arc<Face>, Range<usize>)> = Vec::new();
        for (cluster, missing) in clusters(&whole) {
            let face = self.face_for(&whole.text[cluster.clone()], missing);
            let range = self.item.range.start + cluster.start..self.item.range.start + cluster.end;
            match (parts.last_mut(), face) {
                (Some(last), face) if face.as_ref().is_none_or(|face| face.id == last.0.id) => last.1.end = range.end,
                (_, face) => parts.push((face.unwrap_or_else(|| Arc::clone(&self.choice.primary)), range)),
            }
        }
        parts.into_iter().map(|(face, range)| self.run(&face, range)).collect()
    }

    /// `None` if any face will do.
    fn face_for(&self, cluster: &str, missing: bool) -> Option<Arc<Face>> {
        let text: Vec<char> = cluster.chars().filter(|c| !is_invisible(*c)).collect();
        let base = text.get(..1)?;
        let find = |text: &[char], color| {
            self.fonts.fall_back(
                self.choice,
                Need { text: text.to_vec(), script: self.item.script, han: self.writing.han, color },
            )
        };
        let primary = &self.choice.primary;
        let wants_color = is_emoji(cluster) && (missing || !primary.has_color());
        let mut face = wants_color.then(|| find(&text, true)).flatten();
        if missing {
            // A letter without its mark reads better than neither.
            face = face.or_else(|| find(&text, false)).or_else(|| (text.len() > 1).then(|| find(base, false))?);
        }
        face.or_else(|| Some(Arc::clone(primary)))
    }

    fn run(&self, face: &Arc<Face>, range: Range<usize>) -> Run {
        let (span, right_to_left) = (self.item.span, self.item.level.is_rtl());
        let manner = Manner { script: self.item.script, right_to_left };
        let glyphs = shape(face, browser::font_size(span.size), &self.line.text, range.clone(), manner);
        Run {
            text: self.line.text[range.clone()].to_owned(),
            written: self.line.as_written(range),
            face: Arc::clone(face),
            style: Arc::clone(&span.style),
            size: span.size,
            x: 0.0,
            width: glyphs.iter().map(|glyph| glyph.advance).sum(),
            shift: span.shift,
            right_to_left,
            glyphs,
            formula: None,
        }
    }
}
