//! Turns characters of one face, script and direction into glyphs, through harfrust.

use std::ops::Range;
use std::sync::{Arc, PoisonError, RwLock};

use harfrust::{Direction, Script, ShapeOptions, ShapePlan, ShaperData, ShaperInstance, Tag, UnicodeBuffer};
use skrifa::FontRef;
use skrifa::instance::Location;

use super::{Face, Glyph};
use crate::base::geometry::Point;

/// How a stretch of text is to be shaped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Manner {
    pub script: unicode_script::Script,
    pub right_to_left: bool,
}

/// What shaping keeps for a face.
pub(super) struct Shaper {
    data: ShaperData,
    instance: ShaperInstance,
    /// There are only so many scripts, so this is bounded.
    plans: RwLock<Vec<(Manner, Arc<ShapePlan>)>>,
}

impl Shaper {
    pub(super) fn new(font: &FontRef<'_>, location: &Location) -> Self {
        let instance = ShaperInstance::from_coords(font, location.coords().iter().copied());
        Self { data: ShaperData::new(font), instance, plans: RwLock::default() }
    }

    fn plan(&self, manner: Manner, make: impl FnOnce() -> ShapePlan) -> Arc<ShapePlan> {
        let plans = self.plans.read().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, plan)) = plans.iter().find(|(known, _)| *known == manner) {
            return Arc::clone(plan);
        }
        drop(plans);
        let plan = Arc::new(make());
        self.plans.write().unwrap_or_else(PoisonError::into_inner).push((manner, Arc::clone(&plan)));
        plan
    }
}

/// The glyphs of `line[range]` from left to right, starting at the origin, with clusters counted from the range's
/// start. The rest of `line` is context, so that letters join across a change of style.
pub(super) fn shape(face: &Face, size: f64, line: &str, range: Range<usize>, manner: Manner) -> Vec<Glyph> {
    let Some(font) = face.font() else { return Vec::new() };
    let kept = face.shaper(&font);
    let shaper = kept.data.shaper(&font).instance(Some(&kept.instance)).build();
    let direction = if manner.right_to_left { Direction::RightToLeft } else { Direction::LeftToRight };
    let script = Script::from_iso15924_tag(Tag::from_u32(manner.script.as_iso15924_tag()));
    let script = script.unwrap_or(harfrust::script::LATIN);
    let plan = kept.plan(manner, || ShapePlan::new(&shaper, direction, Some(script), None, &[]));

    let mut buffer = UnicodeBuffer::new();
    buffer.push_str(&line[range.clone()]);
    buffer.set_pre_context(&line[..range.start]);
    buffer.set_post_context(&line[range.end..]);
    buffer.set_direction(direction);
    buffer.set_script(script);
    let shaped = shaper.shape(buffer, ShapeOptions::new().plan(Some(&plan)));

    let scale = size * face.metrics().unit;
    let mut pen = 0.0;
    let place = |(info, position): (&harfrust::GlyphInfo, &harfrust::GlyphPosition)| {
        let at = Point::new(pen + f64::from(position.x_offset) * scale, -f64::from(position.y_offset) * scale);
        let advance = f64::from(position.x_advance) * scale;
        pen += advance;
        Glyph { id: info.glyph_id, at, advance, cluster: info.cluster as usize..range.len() }
    };
    let mut glyphs: Vec<Glyph> = shaped.glyph_infos().iter().zip(shaped.glyph_positions()).map(place).collect();
    if manner.right_to_left {
        end_clusters(glyphs.iter_mut(), range.len());
    } else {
        end_clusters(glyphs.iter_mut().rev(), range.len());
    }
    glyphs
}

/// Ends each cluster where the next starts. `glyphs` go from the last in reading order to the first.
fn end_clusters<'a>(glyphs: impl Iterator<Item = &'a mut Glyph>, length: usize) {
    let mut cluster = length..length;
    for glyph in glyphs {
        if glyph.cluster.start < cluster.start {
            cluster = glyph.cluster.start..cluster.start;
        }
        glyph.cluster = cluster.clone();
    }
}
