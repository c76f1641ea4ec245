//! The palettes of a theme that names none, made from its brand colours and its background.

use super::hsl::Hsl;
use super::vision::{Appearance, is_dark, mix_evenly, with_contrast};
use crate::base::color::Color;

pub(super) const CATEGORICAL_LENGTH: usize = 10;

/// Companions for a primary colour, the most wanted first. They differ in lightness as well as in hue, since
/// lightness is what every reader sees.
const ON_LIGHT: [u32; 18] = [
    0x3b82f6, 0xf59e0b, 0x037e6f, 0xd82248, 0x6b32a8, 0x7ccef9, 0x793a15, 0xf8b5b8, 0x1e2f55, 0x9ea2ad, 0xf7d959,
    0x10b981, 0xb5a1f5, 0xf2705b, 0x14532d, 0x64748b, 0x86198f, 0x27272a,
];
const ON_DARK: [u32; 18] = [
    0x3b82f6, 0xf59e0b, 0x3cd6b1, 0xde3851, 0xc79ffa, 0xfee489, 0x28856e, 0xa63bb8, 0xcfe8ff, 0x8fa3b7, 0xf9a8d4,
    0xb45309, 0x4f46e5, 0xfb7185, 0xa3e635, 0x64748b, 0x7ccef9, 0xf1f5f9,
];

/// Colours this far apart are told apart at a glance, by colour-blind readers too.
const DISTINCT: f64 = 0.1;
/// Beyond this many colours there is less room, and a little less distance must do.
const ROOMY_LENGTH: usize = 6;
const DISTINCT_WHEN_CROWDED: f64 = 0.085;

struct Candidate {
    color: Color,
    appearance: Appearance,
    /// The distance to the nearest colour taken so far.
    clearance: f64,
}

/// Starts at `primary`, then takes the most wanted colour that is distinct from all before it, or failing that the
/// most distinct. The brand's other colours are the most wanted.
pub(super) fn categorical(primary: Color, brand: &[Color], backdrop: Color, length: usize) -> Vec<Color> {
    const LEAST_CONTRAST: f64 = 1.35;
    let companions = if is_dark(backdrop) { ON_DARK } else { ON_LIGHT };
    let companions = companions.into_iter().map(Color::hex).map(|color| with_contrast(color, backdrop, LEAST_CONTRAST));
    let seen = |color: Color| Appearance::of(color.over(backdrop));
    let mut candidates: Vec<Candidate> = (brand.iter().copied().chain(companions))
        .map(|color| Candidate { color, appearance: seen(color), clearance: f64::MAX })
        .collect();
    let mut palette = vec![primary];
    let mut latest = seen(primary);
    while palette.len() < length {
        for candidate in &mut candidates {
            candidate.clearance = candidate.clearance.min(candidate.appearance.distance(&latest));
        }
        let enough = if palette.len() < ROOMY_LENGTH { DISTINCT } else { DISTINCT_WHEN_CROWDED };
        let merit = |candidate: &Candidate| candidate.clearance.min(enough);
        let best = candidates.iter().reduce(|best, next| if merit(next) > merit(best) { next } else { best });
        let Some(best) = best else { break };
        palette.push(best.color);
        latest = best.appearance;
    }
    palette
}

/// A pale primary is deepened, or the scale would show nothing.
fn strong_end(color: Color, backdrop: Color) -> Color {
    /// What WCAG asks of graphics.
    const LEAST_CONTRAST: f64 = 3.0;
    with_contrast(color, backdrop, LEAST_CONTRAST)
}

fn ramp(from: Color, to: Color) -> impl DoubleEndedIterator<Item = Color> {
    [0.0, 0.25, 0.5, 0.75, 1.0].into_iter().map(move |share| mix_evenly(from, to, share))
}

/// How far a scale's weakest colour lies from the background, so that its cells still show.
const WEAKEST: f64 = 0.14;

/// From near the background to primary.
pub(super) fn sequential(primary: Color, backdrop: Color) -> Vec<Color> {
    let end = strong_end(primary, backdrop);
    ramp(mix_evenly(backdrop, end, WEAKEST), end).collect()
}

/// From a colour that no reader takes for primary, through a neutral, to primary.
pub(super) fn diverging(primary: Color, backdrop: Color) -> Vec<Color> {
    const NEUTRAL: Color = Color::hex(0x808080);
    /// Vermilion, blue, purple, green, gold and lavender, the most wanted first.
    const OPPOSITES: [u32; 6] = [0xdd5a28, 0x3577d4, 0x7b3294, 0x1b7837, 0xe0b020, 0xc79ffa];
    /// In turns. Two ends of one hue may differ in lightness, but the steps between them would not.
    const LEAST_HUE_GAP: f64 = 0.25;
    let high = strong_end(primary, backdrop);
    let merit = |color: Color| {
        let gap = (Hsl::from(color).hue() - Hsl::from(high).hue()).abs();
        (gap.min(1.0 - gap) >= LEAST_HUE_GAP, Appearance::of(color).distance(&Appearance::of(high)).min(1.5 * DISTINCT))
    };
    let [first, others @ ..] = OPPOSITES.map(|hex| strong_end(Color::hex(hex), backdrop));
    let low = others.into_iter().fold(first, |best, next| if merit(next) > merit(best) { next } else { best });
    let middle = mix_evenly(backdrop, NEUTRAL, WEAKEST);
    ramp(middle, low).rev().chain(ramp(middle, high).skip(1)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theme::Theme;

    fn closest(palette: &[Color]) -> f64 {
        let seen: Vec<_> = palette.iter().map(|color| Appearance::of(*color)).collect();
        let pairs = seen.iter().enumerate().flat_map(|(i, one)| seen[..i].iter().map(|other| one.distance(other)));
        pairs.fold(f64::MAX, f64::min)
    }

    #[test]
    fn the_simulation_confuses_red_with_green_and_not_blue_with_orange() {
        assert!(closest(&[Color::hex(0xd62728), Color::hex(0x2ca02c)]) < 0.05);
        assert!(closest(&[Color::hex(0x0072b2), Color::hex(0xe69f00)]) > 0.2);
    }

    #[test]
    fn the_built_in_palettes_are_distinct_to_colour_blind_readers() {
        for theme in [Theme::light(), Theme::dark()] {
            let palette = &theme.style().unwrap().categorical;
            assert_eq!(palette.len(), 10);
            assert!(closest(&palette[..6]) >= 0.1 && closest(palette) >= 0.085, "{palette:?}: {}", closest(palette));
        }
    }

    #[test]
    fn so_is_the_palette_of_any_primary() {
        for backdrop in [0xffffff, 0xfdf6e3, 0x1e293b, 0x000000].map(Color::hex) {
            for step in 0..72 {
                let primary =
                    Hsl::new(f64::from(step) / 72.0, 0.75, [0.3, 0.45, 0.6][step as usize % 3], 1.0).to_color();
                let palette = categorical(primary, &[], backdrop, CATEGORICAL_LENGTH);
                assert_eq!(palette[0], primary);
                assert!(closest(&palette[..5]) >= 0.1 && closest(&palette) >= 0.06, "{primary} on {backdrop}");
                let ends = diverging(primary, backdrop);
                assert!(closest(&[ends[0], ends[8]]) >= 0.1, "{primary} on {backdrop}");
            }
        }
    }

    #[test]
    fn the_sequential_scale_gains_contrast_up_to_primary() {
        for backdrop in [Color::WHITE, Color::hex(0x1e293b)] {
            let scale = sequential(Color::hex(0x3b82f6), backdrop);
            assert!(scale.iter().map(|color| color.contrast_ratio(backdrop)).is_sorted());
            assert_eq!(scale.last(), Some(&Color::hex(0x3b82f6)));
        }
    }
}
