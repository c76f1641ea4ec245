//! Labels in a PDF: glyphs of embedded fonts, each tied to the characters that it shows.

use std::collections::HashMap;
use std::sync::Arc;

use krilla::geom::Point;
use krilla::text::{Font, GlyphId, KrillaGlyph, Tag};

use super::convert;
use super::painter::Painter;
use crate::base::geometry::{Affine, BezPath, rectangle};
use crate::graphics::scene::{FillRule, Join, Label, Stroke};
use crate::graphics::text::{Face, Run, Shadow, Synthesis};

/// By the id of the face; `None` for one that krilla can't read.
#[derive(Default)]
pub(super) struct Fonts(HashMap<u64, Option<Font>>);

impl Fonts {
    fn get(&mut self, face: &Face) -> Option<Font> {
        let load = || {
            let variations: Vec<_> = face.variations.iter().map(|(tag, value)| (Tag::new(tag), *value)).collect();
            Font::new_variable(Arc::clone(&face.data).into(), face.index, &variations)
        };
        self.0.entry(face.id).or_insert_with(load).clone()
    }
}

impl Painter<'_, '_> {
    pub(super) fn label(&mut self, label: &Label) {
        for (place, run) in label.runs() {
            for shadow in run.style.shadows.iter().rev() {
                self.transformed(place * Affine::translate(shadow.offset), |painter| painter.shadow(run, shadow));
            }
        }
        for (place, run) in label.runs().filter(|(_, run)| run.size > 0.0) {
            self.transformed(place, |painter| painter.run(run));
        }
    }

    fn run(&mut self, run: &Run) {
        let color = run.style.color;
        if run.formula.is_some() {
            for (own, path) in run.formula_shapes() {
                self.path(&path, Some(&own.unwrap_or(color).into()), FillRule::NonZero, None);
            }
            return run.rules().for_each(|rule| self.fill_rect(rule, color));
        }
        let Some(font) = self.fonts.get(&run.face) else {
            return self.path(&outline(run), Some(&color.into()), FillRule::NonZero, None);
        };
        let Synthesis { bold, slant } = run.face.synthesis;
        let thickening = bold.then(|| Stroke::new(color, Synthesis::BOLD_STROKE * run.size));
        self.surface.set_fill(Some(convert::solid(color)));
        self.surface.set_stroke(thickening.as_ref().map(convert::stroke));
        let lean = Affine::skew(if slant { -Synthesis::SLANT } else { 0.0 }, 0.0);
        self.transformed(Affine::translate((run.x, run.shift)) * lean, |painter| {
            painter.surface.draw_glyphs(
                Point::from_xy(0.0, 0.0),
                &glyphs(run),
                font,
                &run.text,
                run.size as f32,
                false,
            );
        });
        run.rules().for_each(|rule| self.fill_rect(rule, color));
    }

    /// Outlines, so that no word is copied twice. PDF has no blur: faint, ever wider copies stand in for it.
    fn shadow(&mut self, run: &Run, shadow: &Shadow) {
        /// In pixels. So little blur is left out.
        const SHARP: f64 = 1.5;
        const COPIES: u32 = 4;
        /// The width of a letter's stem, in ems: a blur spreads that much ink.
        const STEM: f64 = 0.08;
        let path = outline(run);
        if shadow.blur <= SHARP {
            return self.path(&path, Some(&shadow.color.into()), FillRule::NonZero, None);
        }
        let color = shadow.color.faded((STEM * run.size / shadow.blur).min(1.0) / f64::from(COPIES));
        for copy in 1..=COPIES {
            let halo = Stroke {
                join: Join::Round,
                ..Stroke::new(color, 1.5 * shadow.blur * f64::from(copy) / f64::from(COPIES))
            };
            self.path(&path, None, FillRule::NonZero, Some(&halo));
        }
    }
}

/// In ems from the run's left end, with y up.
fn glyphs(run: &Run) -> Vec<KrillaGlyph> {
    let ems = |pixels: f64| (pixels / run.size) as f32;
    let mut pen = run.x;
    let place = |glyph: &crate::graphics::text::Glyph| {
        let (right, up) = (ems(glyph.at.x - pen), ems(run.shift - glyph.at.y));
        pen += glyph.advance;
        KrillaGlyph::new(GlyphId::new(glyph.id), ems(glyph.advance), right, up, 0.0, glyph.cluster.clone(), None)
    };
    run.glyphs.iter().map(place).collect()
}

fn outline(run: &Run) -> BezPath {
    let others = run.formula_shapes().map(|(_, path)| path).chain(run.rules().map(rectangle));
    run.outline().into_iter().chain(others.flatten()).collect()
}
