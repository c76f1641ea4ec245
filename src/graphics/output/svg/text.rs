//! Labels in an SVG: as outlines that share their glyphs, or as live text.

use super::xml::Xml;
use super::{SvgText, Writer};
use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::geometry::{Affine, Point};
use crate::graphics::scene::Label;
use crate::graphics::text::{Align, Caps, Case, Line, Rules, Run};

const REGULAR_WEIGHT: u16 = 400;

impl Writer<'_> {
    pub(super) fn label(&mut self, label: &Label) -> Result<()> {
        // Shadows are outlines in either mode, so that no word is in the file twice.
        for (place, run) in label.runs() {
            for shadow in run.style.shadows.iter().rev() {
                self.out.raw("<g");
                if shadow.blur > 0.0 {
                    self.out.url("filter", self.defs.blur(Label::reach_of(run), shadow.blur / 2.0));
                }
                self.outlined(run, place * Affine::translate(shadow.offset), shadow.color, false)?;
            }
        }
        match self.text {
            SvgText::Live if !label.block.has_formula() => live(&mut self.out, label),
            _ => label.runs().try_for_each(|(place, run)| {
                self.out.raw("<g");
                self.outlined(run, place, run.style.color, true)
            })?,
        }
        Ok(())
    }

    /// Ends a group that has been begun with the run's glyphs and rules.
    fn outlined(&mut self, run: &Run, place: Affine, color: Color, with_pictures: bool) -> Result<()> {
        self.out.transform("transform", place).fill(color).raw(">");
        for glyph in &run.glyphs {
            let is_picture = run.face.color_glyph(glyph.id).is_some();
            if let Some(id) = self.defs.glyph(run, glyph.id)?.filter(|_| with_pictures || !is_picture) {
                self.out.raw("<use").href(id).position(glyph.at);
                if is_picture && !color.is_opaque() {
                    self.out.opacity("opacity", color.alpha());
                }
                self.out.raw("/>");
            }
        }
        for (own, path) in run.formula_shapes() {
            self.out.raw("<path").path(path);
            if let Some(own) = own.filter(|_| with_pictures) {
                self.out.fill(own);
            }
            self.out.raw("/>");
        }
        for rule in run.rules() {
            self.out.raw("<rect").rect(rule).raw("/>");
        }
        self.out.raw("</g>\n");
        Ok(())
    }
}

/// One `text`, in reading order. The viewer shapes it and orders what runs from right to left; it is placed by its
/// anchor, so it stays aligned in a font other than ours. Its case is a style, so that it is found and edited as written.
fn live(out: &mut Xml, label: &Label) {
    let Some((_, first)) = label.runs().next() else { return };
    let mut shared = TextAttributes::of(first);
    // A span can't take away a rule that its parent draws.
    if label.runs().any(|(_, run)| run.style.rules != shared.rules) {
        shared.rules = Rules::default();
    }
    out.raw("<text");
    let origin = match label.transform.as_coeffs() {
        [1.0, 0.0, 0.0, 1.0, x, y] => Point::new(x, y),
        _ => {
            out.transform("transform", label.transform);
            Point::ZERO
        }
    };
    out.position(origin);
    shared.write(out, &TextAttributes::INITIAL);
    match label.align {
        Align::Start => &mut *out,
        Align::Middle => out.attribute("text-anchor", "middle"),
        Align::End => out.attribute("text-anchor", "end"),
    }
    .raw(" xml:space=\"preserve\">");
    // Unicode's own embedding orders the line as we do. `direction` would also turn the anchor round, in some readers.
    let (open, close) = if label.block.right_to_left { ("\u{202b}", "\u{202c}") } else { ("", "") };
    for line in label.block.lines.iter().filter(|line| !line.runs.is_empty()) {
        if label.block.lines.len() == 1 {
            spans(out.raw(open), line, &shared);
            out.raw(close);
        } else {
            out.raw("<tspan").length("x", origin.x).length("y", origin.y + line.baseline).raw(">");
            spans(out.raw(open), line, &shared);
            out.raw(close).raw("</tspan>");
        }
    }
    out.raw("</text>\n");
}

fn spans(out: &mut Xml, line: &Line, shared: &TextAttributes<'_>) {
    let mut shift = 0.0;
    for runs in line.runs.chunk_by(|a, b| a.shift == b.shift && TextAttributes::of(a) == TextAttributes::of(b)) {
        let (own, step) = (TextAttributes::of(&runs[0]), runs[0].shift - shift);
        let needs_span = own != *shared || step != 0.0;
        if needs_span {
            own.write(out.raw("<tspan"), shared);
            if step != 0.0 { out.length("dy", step) } else { &mut *out }.raw(">");
        }
        for run in runs {
            out.text(run.written.as_ref().unwrap_or(&run.text));
        }
        out.raw(if needs_span { "</tspan>" } else { "" });
        shift = runs[0].shift;
    }
}

/// The attributes that text inherits.
#[derive(PartialEq)]
struct TextAttributes<'a> {
    family: &'a str,
    size: f64,
    weight: u16,
    italic: bool,
    color: Option<Color>,
    rules: Rules,
    case: Case,
    caps: Caps,
}

impl<'a> TextAttributes<'a> {
    const INITIAL: Self = Self {
        family: "",
        size: 0.0,
        weight: REGULAR_WEIGHT,
        italic: false,
        color: None,
        rules: Rules { under: false, over: false, through: false },
        case: Case::AsWritten,
        caps: Caps::Normal,
    };

    fn of(run: &'a Run) -> Self {
        let style = &run.style;
        let (weight, italic, rules) = (style.weight, style.italic, style.rules);
        // The viewer makes its own small capitals.
        let (case, caps, size) =
            (style.case, style.caps, if style.caps == Caps::Normal { run.size } else { style.size });
        Self { family: &run.face.family, size, weight, italic, color: Some(style.color), rules, case, caps }
    }

    /// Writes what differs from `parent`.
    fn write(&self, out: &mut Xml, parent: &TextAttributes<'_>) {
        if self.family != parent.family {
            out.attribute("font-family", &format!("'{}', sans-serif", self.family.replace(['\'', '\\'], "")));
        }
        if self.size != parent.size {
            out.length("font-size", self.size);
        }
        if self.weight != parent.weight {
            // SVG 1.1 knows only the hundreds.
            out.length("font-weight", ((self.weight + 50) / 100 * 100).clamp(100, 900).into());
        }
        if self.italic != parent.italic {
            out.attribute("font-style", if self.italic { "italic" } else { "normal" });
        }
        if let Some(color) = self.color.filter(|_| self.color != parent.color) {
            out.fill(color);
            if color.is_opaque() && parent.color.is_some_and(|inherited| !inherited.is_opaque()) {
                out.opacity("fill-opacity", 1.0);
            }
        }
        if (self.case, self.caps) != (parent.case, parent.caps) {
            let case = match self.case {
                Case::AsWritten => "none",
                Case::Upper => "uppercase",
                Case::Lower => "lowercase",
                Case::WordCaps => "capitalize",
            };
            let caps = match self.caps {
                Caps::Normal => "normal",
                Caps::Small => "small-caps",
                Caps::AllSmall => "all-small-caps",
                Caps::Unicase => "unicase",
            };
            out.attribute("style", &format!("text-transform:{case};font-variant:{caps}"));
        }
        if self.rules != parent.rules {
            let Rules { under, over, through } = self.rules;
            let names = [(under, "underline"), (over, "overline"), (through, "line-through")];
            out.attribute(
                "text-decoration",
                &names.iter().filter(|(on, _)| *on).map(|(_, name)| *name).collect::<Vec<_>>().join(" "),
            );
        }
    }
}
