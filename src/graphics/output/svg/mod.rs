//! Plain SVG 1.1: presentation attributes only, so that it survives readers that are not browsers.

mod defs;
mod image;
mod text;
mod xml;

use super::{OutputOptions, SvgText};
use crate::base::error::Result;
use crate::base::geometry::{self, Rect};
use crate::graphics::scene::{
    Cap, Density, FillRule, Group, Item, Join, Paint, Rectangle, Scene, Shape, Stamps, Stroke,
};
use defs::Defs;
use xml::{ID_PREFIX, Xml};

const DEFAULT_MITER_LIMIT: f64 = 4.0;

pub(super) fn encode(scene: &Scene, options: &OutputOptions) -> Result<Vec<u8>> {
    let mut writer =
        Writer { out: Xml::default(), defs: &mut Defs::default(), text: options.svg_text, scale: options.scale };
    if !scene.background.is_invisible() {
        writer.out.raw("<rect").rect(scene.size.to_rect()).fill(scene.background).raw("/>\n");
    }
    writer.items(&scene.items)?;
    let mut document = root(scene, options);
    writer.defs.write(&mut document);
    document.raw(&writer.out.0).raw("</svg>\n");
    Ok(document.0.replace(ID_PREFIX, &id_prefix(&document.0)).into_bytes())
}

fn root(scene: &Scene, options: &OutputOptions) -> Xml {
    let mut out = Xml::default();
    out.raw(r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#)
        .length("width", scene.size.width * options.scale)
        .length("height", scene.size.height * options.scale)
        .lengths("viewBox", &[0.0, 0.0, scene.size.width, scene.size.height])
        .attribute("role", "img");
    if let Some(language) = &options.language {
        out.attribute("xml:lang", language);
    }
    if options.svg_text == SvgText::Live {
        // Unhinted advances, as we measured them; and a right-to-left page must not turn the anchors round.
        out.attribute("text-rendering", "geometricPrecision").attribute("direction", "ltr");
    }
    out.raw(">\n");
    // An image needs a name, and the description serves when there is no title.
    for (tag, text) in [("title", options.title.as_ref().or(options.alt.as_ref())), ("desc", options.alt.as_ref())] {
        if let Some(text) = text {
            out.raw("<").raw(tag).raw(">").text(text).raw("</").raw(tag).raw(">\n");
        }
    }
    out
}

/// Seven letters that derive from the whole document, so that two charts on one page share no id.
fn id_prefix(document: &str) -> String {
    const LETTERS: &[u8; 52] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    let hash = super::fingerprint(document.as_bytes());
    (0..7).map(|place| char::from(LETTERS[(hash / 52u64.pow(place) % 52) as usize])).collect()
}

struct Writer<'a> {
    out: Xml,
    defs: &'a mut Defs,
    text: SvgText,
    scale: f64,
}

impl Writer<'_> {
    fn items(&mut self, items: &[Item]) -> Result<()> {
        for item in items {
            crate::base::cancel::check();
            match item {
                Item::Rect(rectangle) => self.rectangle(rectangle),
                Item::Path(shape) => self.shape(shape),
                Item::Stamps(stamps) => self.stamps(stamps),
                Item::Text(label) => self.label(label)?,
                Item::Image(picture) => self.picture(picture)?,
                Item::Deferred(deferred) => {
                    if let Some(picture) = deferred.picture(Density::Print(Density::PRINT * self.scale))? {
                        self.picture(&picture)?;
                    }
                }
                Item::Group(group) => self.group(group)?,
            }
        }
        Ok(())
    }

    fn group(&mut self, group: &Group) -> Result<()> {
        self.out.raw("<g");
        if let Some(clip) = &group.clip {
            self.out.url("clip-path", self.defs.clip(clip));
        }
        if group.opacity < 1.0 {
            self.out.opacity("opacity", group.opacity);
        }
        self.out.raw(">\n");
        self.items(&group.items)?;
        self.out.raw("</g>\n");
        Ok(())
    }

    fn rectangle(&mut self, rectangle: &Rectangle) {
        /// A `rect` whose side is written as zero shows nothing, not even its stroke.
        const THINNEST: f64 = 0.02;
        let rect: Rect = rectangle.rect;
        if rect.size().min_side() < THINNEST {
            self.out.raw("<path").path(geometry::rectangle(rect));
        } else {
            self.out.raw("<rect").rect(rect);
        }
        self.paint(rectangle.fill.as_ref(), rectangle.stroke.as_ref(), rectangle.crisp);
    }

    fn shape(&mut self, shape: &Shape) {
        self.out.raw("<path").path(&shape.path);
        if shape.rule == FillRule::EvenOdd {
            self.out.attribute("fill-rule", "evenodd");
        }
        self.paint(shape.fill.as_ref(), shape.stroke.as_ref(), shape.crisp);
    }

    /// The outline is defined once, and the copies inherit all that they have in common.
    fn stamps(&mut self, stamps: &Stamps) {
        let Some(&(_, first)) = stamps.copies.first() else { return };
        let outline = self.defs.outline(&stamps.outline);
        // Without a stroke, fading a copy is fading its fill.
        let (fade, opacity) = if stamps.stroke.is_none() { (stamps.opacity, 1.0) } else { (1.0, stamps.opacity) };
        let are_alike = stamps.copies.iter().all(|(_, fill)| *fill == first);
        self.out.raw("<g");
        if are_alike {
            self.out.fill(first.faded(fade));
        }
        if let Some(stroke) = &stamps.stroke {
            self.stroke(stroke);
        }
        self.out.raw(">\n");
        for &(at, fill) in &stamps.copies {
            self.out.raw("<use").href(outline).position(at);
            if !are_alike {
                self.out.fill(fill.faded(fade));
            }
            if opacity < 1.0 {
                self.out.opacity("opacity", opacity);
            }
            self.out.raw("/>\n");
        }
        self.out.raw("</g>\n");
    }

    /// Ends an element with its paint.
    fn paint(&mut self, fill: Option<&Paint>, stroke: Option<&Stroke>, crisp: bool) {
        match fill {
            None => self.out.attribute("fill", "none"),
            Some(Paint::Solid(color)) => self.out.fill(*color),
            Some(Paint::Gradient(gradient)) => self.out.url("fill", self.defs.gradient(gradient)),
            Some(Paint::Pattern(pattern)) => self.out.url("fill", self.defs.pattern(pattern)),
        };
        if let Some(stroke) = stroke {
            self.stroke(stroke);
        }
        if crisp {
            self.out.attribute("shape-rendering", "crispEdges");
        }
        self.out.raw("/>\n");
    }

    fn stroke(&mut self, stroke: &Stroke) {
        let out = self.out.color("stroke", "stroke-opacity", stroke.color);
        if stroke.width != 1.0 {
            out.fine("stroke-width", stroke.width);
        }
        if !stroke.dash.is_empty() {
            out.lengths("stroke-dasharray", &stroke.dash);
        }
        match stroke.cap {
            Cap::Butt => out,
            Cap::Square => out.attribute("stroke-linecap", "square"),
        };
        match stroke.join {
            Join::Miter { limit: DEFAULT_MITER_LIMIT } => &mut self.out,
            Join::Miter { limit } => self.out.length("stroke-miterlimit", limit),
            Join::Round => self.out.attribute("stroke-linejoin", "round"),
        };
    }
}
