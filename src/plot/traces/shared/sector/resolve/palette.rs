//! Default colours, shared by name among all of a figure's traces of one type.

use std::collections::HashMap;

use palette::{FromColor, Hsl, Srgb};

use crate::base::color::Color;
use crate::plot::context::Context;

/// An extended colourway repeats this much lighter, and then this much darker.
const EXTENSION_LIGHTNESS: f64 = 0.2;

pub(crate) struct Palette {
    /// Never empty.
    colors: Vec<Color>,
    taken: usize,
    by_name: HashMap<String, Color>,
}

impl Palette {
    pub(crate) fn new(colorway: Option<&[Color]>, extends: Option<bool>, context: &Context<'_>) -> Self {
        let colorway = colorway.filter(|colors| !colors.is_empty()).unwrap_or(context.colorway);
        let mut colors = colorway.to_vec();
        if extends.unwrap_or(true) {
            for change in [EXTENSION_LIGHTNESS, -EXTENSION_LIGHTNESS] {
                colors.extend(colorway.iter().map(|&color| lightened(color, change)));
            }
        }
        Self { colors, taken: 0, by_name: HashMap::new() }
    }

    /// A colour given for a name also serves that name's sectors that have none.
    pub(crate) fn remember(&mut self, name: &str, color: Color) {
        self.by_name.entry(name.to_owned()).or_insert(color);
    }

    pub(crate) fn known(&self, name: &str) -> Option<Color> {
        self.by_name.get(name).copied()
    }

    /// The name's colour, which is the next free one if it has none yet.
    pub(crate) fn take(&mut self, name: &str) -> Color {
        self.known(name).unwrap_or_else(|| {
            let color = self.colors[self.taken % self.colors.len()];
            self.taken += 1;
            self.remember(name, color);
            color
        })
    }
}

fn lightened(color: Color, change: f64) -> Color {
    let mut hsl = Hsl::from_color(Srgb::from(color.channels()).into_format::<f64>());
    hsl.lightness = (hsl.lightness + change).clamp(0.0, 1.0);
    let (red, green, blue) = Srgb::from_color(hsl).into_format::<u8>().into_components();
    Color::rgb(red, green, blue)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn extends_the_first_colour_as_plotly_does() {
        let extended = [0.2, -0.2].map(|change| lightened(Color::hex(0x1f77b4), change));
        assert_eq!(extended, [Color::rgb(87, 169, 226), Color::rgb(16, 61, 93)]);
    }
}
