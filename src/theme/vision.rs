//! How colours look to a reader: contrast, and distance with and without colour blindness.

use palette::color_difference::EuclideanDistance;
use palette::{FromColor, LinSrgb, Mix, Oklab, Srgb};

use crate::base::color::Color;

/// What WCAG asks of text.
pub(super) const TEXT_CONTRAST: f64 = 4.5;

/// Normal sight, then full protanopia, deuteranopia and tritanopia in linear RGB (Machado, Oliveira and
/// Fernandes, 2009).
const SIGHTS: [[[f64; 3]; 3]; 4] = [
    [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
    [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
    [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.011820, 0.042940, 0.968881]],
    [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.303900]],
];

/// A colour as each kind of sight has it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Appearance([Oklab<f64>; SIGHTS.len()]);

impl Appearance {
    pub(super) fn of(color: Color) -> Self {
        let (red, green, blue) = linear(color).into_components();
        Self(SIGHTS.map(|sight| {
            let seen = sight.map(|[r, g, b]| (r * red + g * green + b * blue).clamp(0.0, 1.0));
            Oklab::from_color(LinSrgb::from(seen))
        }))
    }

    /// The distance in Oklab for the reader who tells the two apart least. About 0.02 is just noticeable.
    pub(super) fn distance(&self, other: &Self) -> f64 {
        self.0.iter().zip(other.0).map(|(own, other)| own.distance_squared(other)).fold(f64::MAX, f64::min).sqrt()
    }
}

fn linear(color: Color) -> LinSrgb<f64> {
    Srgb::from(color.channels()).into_format::<f64>().into_linear()
}

/// The colour `share` of the way between two opaque ones, in steps that look even.
pub(super) fn mix_evenly(from: Color, to: Color, share: f64) -> Color {
    let [from, to] = [from, to].map(|color| Oklab::from_color(linear(color)));
    let (red, green, blue) = Srgb::from_color(from.mix(to, share)).into_format().into_components();
    Color::rgb(red, green, blue)
}

/// `color`, moved towards black or white until it has this contrast. One of the two always reaches 4.5.
pub(super) fn with_contrast(color: Color, backdrop: Color, contrast: f64) -> Color {
    const STEPS: u8 = 20;
    let extreme = if is_dark(backdrop) { Color::WHITE } else { Color::BLACK };
    let color = color.over(backdrop);
    let mut steps = (0..STEPS).map(|step| color.mix(extreme, f64::from(step) / f64::from(STEPS)));
    steps.find(|step| step.contrast_ratio(backdrop) >= contrast).unwrap_or(extreme)
}

/// Whether white stands out on it better than black does.
pub(super) fn is_dark(color: Color) -> bool {
    color.contrast_ratio(Color::WHITE) > color.contrast_ratio(Color::BLACK)
}
