//! How the names along a category axis are set: level, shortened, wrapped, smaller, slanted or thinned, whichever
//! comes first and fits. It knows nothing of figures.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::graphics::text::{LINE_SPACING, TextStyle, Typesetter};

/// The clear space between horizontal names side by side, in font sizes.
const WORD_GAP: f64 = 0.5;
/// The room that a name of one line needs across its baseline, in font sizes.
const PITCH: f64 = 1.2;
/// A canvas that grows gives each name this much more than it needs.
const COMFORT: f64 = 1.2;
/// Horizontal names below an axis may have this many lines, and this many where the canvas may grow for them.
const MOST_LINES: usize = 4;
const MOST_GROWN_LINES: usize = 8;
/// Names are set no smaller than this to stay horizontal, and than this to stay at all.
const LEVEL_SIZE: f64 = 10.0;
const LEAST_SIZE: f64 = 9.0;
/// A canvas grows to keep long names level only while the plot stays narrower than this.
const LONGEST_LEVEL_PLOT: f64 = 1200.0;

pub(super) struct Names<'a> {
    pub whole: &'a [String],
    /// The same with short months and weekdays, if there are any.
    pub short: Option<&'a [String]>,
    pub style: &'a TextStyle,
    pub text: &'a Typesetter<'a>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Room {
    /// From one name to the next.
    pub slot: f64,
    /// How far from the axis names may reach.
    pub depth: f64,
    /// The widest slot that a larger canvas could give.
    pub most_slot: f64,
    /// The axis's share of its side of the plot.
    pub share: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Setting {
    /// Those that are shown.
    pub names: Vec<String>,
    pub size: f64,
    /// In degrees, clockwise.
    pub angle: f64,
    /// The slot that it needs, which is more than the room's if the canvas must grow.
    pub slot: f64,
    /// Only every so many names are shown.
    pub step: usize,
    pub is_cut: bool,
}

impl Names<'_> {
    /// For an axis that runs across the canvas.
    pub(super) fn across(&self, room: Room) -> Setting {
        let (size, shortest) = (self.style.size, self.short.unwrap_or(self.whole));
        let smaller = (size - 2.0).max(LEVEL_SIZE).min(size);
        let lines = MOST_LINES.min((room.depth / (LINE_SPACING * size)) as usize).max(1);
        let horizontal =
            [(self.whole, size, 1), (shortest, size, 1), (shortest, size, lines), (shortest, smaller, lines)];
        if let Some(setting) =
            horizontal.iter().find_map(|&(names, size, lines)| self.horizontal(names, size, lines, room.slot))
        {
            return setting;
        }
        if self.are_too_many(room) {
            return self.thinned(shortest, -90.0, room);
        }
        let slanted = self.turned(shortest, size, -45.0, room).filter(|setting| self.most_lines(setting) == 1);
        slanted.or_else(|| self.horizontal_when_grown(shortest, room)).unwrap_or_else(|| {
            self.turned(shortest, size, -90.0, room).unwrap_or_else(|| self.crowded(shortest, -90.0, room))
        })
    }

    /// For an axis that runs down the canvas. Names wrap early, and take the whole depth only if they must.
    pub(super) fn down(&self, room: Room) -> Setting {
        if self.are_too_many(room) {
            return self.thinned(self.whole, 0.0, room);
        }
        let narrow = Room { depth: 0.75 * room.depth, ..room };
        let fits = |room| self.turned(self.whole, self.style.size, 0.0, room);
        fits(narrow).or_else(|| fits(room)).unwrap_or_else(|| self.crowded(self.whole, 0.0, room))
    }

    /// Whether some must be left out whatever they say, so that the others need no measuring.
    fn are_too_many(&self, room: Room) -> bool {
        PITCH * LEAST_SIZE.min(self.style.size) > room.most_slot
    }

    fn at(&self, size: f64) -> TextStyle {
        TextStyle { size, ..self.style.clone() }
    }

    fn most_lines(&self, setting: &Setting) -> usize {
        let style = self.at(setting.size);
        setting.names.iter().map(|name| self.text.set(name, &style).line_count()).max().unwrap_or(1)
    }

    /// Side by side, if each fits its slot in so many lines with no word broken.
    fn horizontal(&self, names: &[String], size: f64, lines: usize, slot: f64) -> Option<Setting> {
        let (style, width) = (self.at(size), slot - WORD_GAP * size);
        let fitted = |name: &String| {
            let whole = self.text.set(name, &style).width();
            if whole <= width {
                return Some(name.clone());
            }
            let wraps = lines > 1 && whole <= lines as f64 * slot && self.text.longest_word(name, &style) <= width;
            let wrapped = wraps.then(|| self.text.wrap_balanced(name, &style, width))?;
            (self.text.set(&wrapped, &style).line_count() <= lines).then_some(wrapped)
        };
        let names = names.iter().map(fitted).collect::<Option<_>>()?;
        Some(Setting { names, size, angle: 0.0, slot, step: 1, is_cut: false })
    }

    /// A few long names read better wrapped on a wider canvas than turned.
    fn horizontal_when_grown(&self, names: &[String], room: Room) -> Option<Setting> {
        let size = (self.style.size - 1.0).max(LEVEL_SIZE).min(self.style.size);
        let most = room.most_slot.min(LONGEST_LEVEL_PLOT * room.share / names.len() as f64);
        if most < room.slot {
            return None;
        }
        let word = names.iter().map(|name| self.text.longest_word(name, &self.at(size))).fold(0.0, f64::max);
        let slot = (word + WORD_GAP * size + 1.0).max(room.slot);
        self.horizontal(names, size, MOST_GROWN_LINES, slot).filter(|_| slot <= most)
    }

    /// Leading away from the axis, wrapped to the depth, if the slot is wide enough for that.
    fn turned(&self, names: &[String], size: f64, angle: f64, room: Room) -> Option<Setting> {
        Some(self.wrapped(names, size, angle, room.depth)).filter(|setting| setting.slot <= room.slot)
    }

    fn wrapped(&self, names: &[String], size: f64, angle: f64, depth: f64) -> Setting {
        let (style, slant) = (self.at(size), if angle == -45.0 { FRAC_1_SQRT_2 } else { 1.0 });
        let names = names.iter().map(|name| self.text.wrap_balanced(name, &style, depth / slant)).collect();
        let mut setting = Setting { names, size, angle, slot: 0.0, step: 1, is_cut: false };
        // Names of several lines need a gap between them, or they read as one.
        setting.slot = match self.most_lines(&setting) {
            0 | 1 => PITCH * size,
            lines => (LINE_SPACING * lines as f64 + 0.3) * size,
        } / slant;
        setting
    }

    /// When they don't fit as they are: a larger canvas; else smaller, then cut short, then thinned.
    fn crowded(&self, names: &[String], angle: f64, room: Room) -> Setting {
        let whole = self.wrapped(names, self.style.size, angle, room.depth);
        if whole.slot <= room.most_slot {
            return Setting { slot: (COMFORT * whole.slot).min(room.most_slot), ..whole };
        }
        let (least, slot) = (LEAST_SIZE.min(self.style.size), room.most_slot);
        let sizes = (1..=3).map(|less| (self.style.size - f64::from(less)).max(least));
        let smaller = sizes.into_iter().find_map(|size| self.turned(names, size, angle, Room { slot, ..room }));
        smaller.unwrap_or_else(|| self.thinned(names, angle, room))
    }

    /// Cut short to the lines that a slot holds, and only every so many if it holds none.
    fn thinned(&self, names: &[String], angle: f64, room: Room) -> Setting {
        let (least, slot) = (LEAST_SIZE.min(self.style.size), room.most_slot);
        let size =
            if PITCH * least <= slot { (slot / PITCH).floor().clamp(least, self.style.size) } else { LEVEL_SIZE };
        let (style, step) = (self.at(size), (PITCH * size / slot).ceil().max(1.0) as usize);
        let lines = ((slot / size - 0.3) / LINE_SPACING).max(1.0) as usize;
        let shown: Vec<String> = names.iter().step_by(step).cloned().collect();
        let is_cut = self.most_lines(&self.wrapped(&shown, size, angle, room.depth)) > lines;
        let names = shown.iter().map(|name| self.text.clamp(name, &style, room.depth, lines)).collect();
        Setting { names, size, angle, slot, step, is_cut }
    }
}
