//! Sets TeX with RaTeX, in KaTeX's Computer Modern fonts, and turns its display list into outlines.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex, PoisonError};

use kurbo::Shape as _;
use ratex_font::FontId;
use ratex_layout::{FallbackGlyphMetrics, LayoutOptions};
use ratex_parser::ParseNode;
use ratex_types::display_item::DisplayItem;
use ratex_types::math_style::MathStyle;
use ratex_types::path_command::PathCommand;
use skrifa::MetadataProvider;

use super::formula::{Formula, Refusal};
use super::itemize::Writing;
use super::line::{Problems, set_line};
use super::preferred::Han;
use super::rich::RichLine;
use super::{Face, FontLibrary, Synthesis, TextStyle};
use crate::base::color::Color;
use crate::base::geometry::{Affine, BezPath, PathEl, Point, Rect, Vec2, polygon, rectangle};
use crate::base::limits::FORMULA_EMS;

/// MathJax makes a formula's x as high as the text's: 0.535 em of Open Sans, against 0.442 of Computer Modern.
const SCALE: f64 = 0.535 / 0.442;
/// TeX's rule thickness, in ems.
const RULE: f64 = 0.04;
/// No colour that TeX can name, so what has it takes the text's.
const TEXT_COLOR: ratex_types::color::Color = ratex_types::color::Color::new(0.0, 0.0, 0.0, -1.0);
/// Characters that the fonts lack are taken from the text's at this size, where a browser's rounding doesn't show.
const BORROWED_SIZE: f64 = 1000.0;

/// Entities; a command of MathJax's that KaTeX lacks; and a sign that its font sets in too wide a box.
const RESPELLINGS: [(&str, &str); 5] =
    [("&lt;", "<"), ("&gt;", ">"), ("&amp;", "&"), (r"\mbox", r"\text"), ("°", r"{\TextOrMath{$^\circ$}{{}^\circ}}")];

/// TeX that can be set.
#[derive(Debug)]
pub(super) struct Tex {
    source: String,
    nodes: Vec<ParseNode>,
}

impl Tex {
    pub(super) fn parse(source: &str) -> Result<Self, Refusal> {
        let source = RESPELLINGS.iter().fold(source.to_owned(), |source, (from, to)| source.replace(from, to));
        let nodes = ratex_parser::parse(&source).map_err(|error| {
            // The crate's errors have no kinds.
            let is_limit = ["limit exceeded", "Too many expansions"].iter().any(|words| error.message.contains(words));
            if is_limit { Refusal::Runaway } else { Refusal::Unknown(error.message) }
        })?;
        let tree = ratex_layout::layout(&nodes, &options());
        let is_bounded = [tree.width, tree.height, tree.depth].iter().all(|length| length.abs() <= FORMULA_EMS);
        if !is_bounded || ratex_layout::validate_layout(&tree).is_err() {
            return Err(Refusal::Runaway);
        }
        Ok(Self { source, nodes })
    }

    pub(super) fn set(&self, fonts: &FontLibrary, style: &TextStyle, problems: &mut Problems) -> Formula {
        let mut metrics = HashMap::new();
        for c in self.source.chars().filter(|c| !c.is_ascii()) {
            metrics.entry(c).or_insert_with(|| {
                let (outline, width) = borrowed(c, fonts, style, &mut Problems::default());
                let ink = outline.control_box();
                FallbackGlyphMetrics { width, height: -ink.y0.min(0.0), depth: ink.y1.max(0.0) }
            });
        }
        let tree = ratex_layout::layout_with_fallback_metrics(&self.nodes, &options(), Arc::new(metrics));
        let list = ratex_layout::to_display_list(&tree);
        let to_pixels = Affine::scale(SCALE * style.size) * Affine::translate((0.0, -list.height));
        let bounds = to_pixels.transform_rect_bbox(Rect::new(0.0, 0.0, list.width, list.total_height()));
        let mut formula = Formula { shapes: Vec::new(), bounds };
        for item in &list.items {
            let (color, shapes) = match item {
                DisplayItem::GlyphPath { x, y, scale, font, char_code, color } => {
                    let outline = glyph(font, *char_code).or_else(|| {
                        // It may be a command's glyph, whose character is not in the source.
                        Some(borrowed(char::from_u32(*char_code)?, fonts, style, problems).0)
                    });
                    (color, Vec::from_iter(outline.map(|it| Affine::new([*scale, 0.0, 0.0, *scale, *x, *y]) * it)))
                }
                DisplayItem::Line { x, y, width, thickness, color, dashed } => {
                    (color, rule(Rect::from_origin_size((*x, y - thickness / 2.0), (*width, *thickness)), *dashed))
                }
                DisplayItem::Rect { x, y, width, height, color } => {
                    (color, vec![rectangle(Rect::from_origin_size((*x, *y), (*width, *height)))])
                }
                DisplayItem::Path { x, y, commands, fill, color } => {
                    let parts = subpaths(commands, Vec2::new(*x, *y));
                    (color, if *fill { parts } else { parts.iter().flat_map(stroked).collect() })
                }
            };
            shapes.into_iter().for_each(|shape| add(&mut formula, *color, to_pixels * shape));
        }
        formula
    }
}

/// Plotly sets even `$$…$$` in line.
fn options() -> LayoutOptions {
    LayoutOptions { style: MathStyle::Text, color: TEXT_COLOR, ..LayoutOptions::default() }
}

fn add(formula: &mut Formula, color: ratex_types::color::Color, shape: BezPath) {
    if !shape.is_finite() {
        return;
    }
    let [red, green, blue] = [color.r, color.g, color.b].map(|share| (share * 255.0).round() as u8);
    let color = (color != TEXT_COLOR).then(|| Color::rgb(red, green, blue).with_alpha(color.a.into()));
    // All wind one way, or they would cancel where they overlap.
    let shape = if shape.area() < 0.0 { shape.reverse_subpaths() } else { shape };
    match formula.shapes.last_mut() {
        Some((last, path)) if *last == color => path.extend(shape),
        _ => formula.shapes.push((color, shape)),
    }
}

/// In ems. `None` if the font lacks it.
fn glyph(font: &str, code: u32) -> Option<BezPath> {
    static FACES: Mutex<BTreeMap<&str, Option<Arc<Face>>>> = Mutex::new(BTreeMap::new());
    let id = FontId::parse(font)?;
    let load = || {
        let bytes = ratex_katex_fonts::ttf_bytes(&format!("KaTeX_{font}.ttf"))?;
        Face::new(font, Arc::new(bytes), 0, Vec::new(), Synthesis::default()).map(Arc::new)
    };
    let face = FACES.lock().unwrap_or_else(PoisonError::into_inner).entry(id.as_str()).or_insert_with(load).clone()?;
    let glyph = face.font()?.charmap().map(ratex_font::katex_ttf_glyph_char(id, code))?;
    Some(face.outline(glyph.to_u32()).cloned().unwrap_or_default())
}

/// A character's outline and advance in the text's own fonts, in the formula's ems.
fn borrowed(c: char, fonts: &FontLibrary, style: &TextStyle, problems: &mut Problems) -> (BezPath, f64) {
    let lines = [RichLine::of(c, TextStyle { size: BORROWED_SIZE, ..style.clone() })];
    let line = set_line(fonts, &lines[0], Writing::of(&lines, Han::default()), problems);
    let to_ems = 1.0 / (BORROWED_SIZE * SCALE);
    (Affine::scale(to_ems) * line.runs.iter().flat_map(super::Run::outline).collect::<BezPath>(), line.width * to_ems)
}

fn rule(rect: Rect, is_dashed: bool) -> Vec<BezPath> {
    if !is_dashed {
        return vec![rectangle(rect)];
    }
    let dash = 3.0 * rect.height().max(RULE);
    let starts = (0..(rect.width() / dash / 2.0).ceil() as usize).map(|index| rect.x0 + 2.0 * dash * index as f64);
    starts.map(|x0| rectangle(Rect { x0, x1: (x0 + dash).min(rect.x1), ..rect })).collect()
}

fn subpaths(commands: &[PathCommand], offset: Vec2) -> Vec<BezPath> {
    let at = |x, y| Point::new(x, y) + offset;
    let mut paths: Vec<BezPath> = Vec::new();
    for command in commands {
        let element = match *command {
            PathCommand::MoveTo { x, y } => {
                paths.push(BezPath::new());
                PathEl::MoveTo(at(x, y))
            }
            PathCommand::LineTo { x, y } => PathEl::LineTo(at(x, y)),
            PathCommand::QuadTo { x1, y1, x, y } => PathEl::QuadTo(at(x1, y1), at(x, y)),
            PathCommand::CubicTo { x1, y1, x2, y2, x, y } => PathEl::CurveTo(at(x1, y1), at(x2, y2), at(x, y)),
            PathCommand::Close => PathEl::ClosePath,
        };
        if let Some(path) = paths.last_mut() {
            path.push(element);
        }
    }
    paths
}

/// A thin line along `path`, as `\cancel` draws, in straight pieces.
fn stroked(path: &BezPath) -> Vec<BezPath> {
    let mut flat = BezPath::new();
    kurbo::flatten(path, RULE / 8.0, |element| flat.push(element));
    let piece = |segment| {
        let kurbo::PathSeg::Line(kurbo::Line { p0, p1 }) = segment else { return None };
        let side = (p1 - p0).turn_90() * (RULE / 2.0 / (p1 - p0).hypot2().sqrt());
        Some(polygon([p0 + side, p1 + side, p1 - side, p0 - side]))
    };
    flat.segments().filter_map(piece).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set(source: &str) -> Formula {
        let style = TextStyle::new(16.0, Color::BLACK);
        Tex::parse(source).unwrap().set(&FontLibrary::default(), &style, &mut Problems::default())
    }

    #[test]
    fn formulas_are_as_large_as_mathjax_sets_them() {
        // MathJax 3.2.2's view boxes, in thousandths of an em.
        for (source, width, height) in [
            ("A", 750.0, 716.0),
            ("10^3", 1436.6, 885.3),
            (r"(\sqrt20)^2", 3067.6, 1210.5),
            (r"\int_0^1 f", 1820.1, 1359.9),
            ("(top,left)", 4246.7, 1000.0),
        ] {
            let size = set(source).bounds.size() * (1000.0 / 16.0 / SCALE);
            assert!((size.width - width).abs() < 0.1 * width, "{source}: {size}");
            assert!((size.height - height).abs() < 0.1 * height, "{source}: {size}");
        }
    }

    #[test]
    fn only_what_tex_colours_has_a_colour_of_its_own() {
        let colors: Vec<_> = set(r"a\textcolor{red}{b}\frac{c}{d}").shapes.iter().map(|(color, _)| *color).collect();
        assert_eq!(colors, [None, Some(Color::rgb(255, 0, 0)), None]);
    }

    #[test]
    fn letters_that_computer_modern_lacks_come_from_the_text() {
        let formula = set(r"\text{Привет}");
        let ink = formula.shapes[0].1.control_box();
        assert!(ink.width() > 45.0 && (formula.bounds.width() - ink.width()).abs() < 3.0, "{ink} {}", formula.bounds);
    }

    #[test]
    fn runaways_are_told_from_mistakes() {
        let nested = "{".repeat(5000) + &"}".repeat(5000);
        let doubling = r"\def\a#1{#1#1#1#1#1#1#1#1}\a{\a{\a{\a{\a{\a{\a{\a{x}}}}}}}}";
        for source in [r"\def\a{\a}\a", r"\def\a{x\a\a}\a", doubling, &nested, r"\rule{99999em}{1em}"] {
            assert!(matches!(Tex::parse(source), Err(Refusal::Runaway)), "{source:.40}");
        }
        for source in [r"\nosuch", r"\frac{1}", "a^b^c"] {
            assert!(matches!(Tex::parse(source), Err(Refusal::Unknown(_))), "{source}");
        }
    }
}
