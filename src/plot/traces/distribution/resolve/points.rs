//! The samples that are drawn beside a box or a violin, and their repeatable jitter.

use super::Summary;
use crate::base::color::Color;
use crate::figure::{DistributionStyle, SamplePoints};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::ColorScales;
use crate::plot::marks::marker::resolve::{Marker, Markers};
use crate::plot::marks::selection::Selection;

#[derive(Debug)]
pub(crate) struct Points {
    pub(super) which: SamplePoints,
    /// Where they stand from the middle, and how far they stray from there, in half widths of the box.
    pub(super) place: f64,
    pub(super) jitter: f64,
    pub(super) markers: Markers,
    suspect_color: Color,
    suspect_outline: Option<Color>,
    suspect_outline_width: f64,
    rng: Rng,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Sample {
    /// Its row in the trace's data.
    pub row: usize,
    pub value: f64,
    /// From the box's middle, in half widths of the box.
    pub offset: f64,
    /// Whether it is marked as no more than a suspected outlier.
    pub suspect: bool,
}

impl Points {
    /// `None` when no points are shown. `usual` is what is shown when the trace doesn't say.
    pub(super) fn new(
        (which, usual): (Option<SamplePoints>, SamplePoints),
        style: &DistributionStyle,
        line_color: Color,
        slot: Slot,
        context: &mut DataContext<'_>,
    ) -> Option<Self> {
        let marker = &style.marker;
        let styles_suspects = marker.outliercolor.or(marker.line.outliercolor).is_some() && usual != SamplePoints::All;
        let which = which.unwrap_or(if styles_suspects { SamplePoints::SuspectedOutliers } else { usual });
        let shows_all = which == SamplePoints::All;
        (which != SamplePoints::None).then(|| {
            let mut markers = Markers::resolve(marker, None, Slot { color: line_color, ..slot }, context);
            markers.selection = Selection::new(&style.selection);
            Self {
                which,
                place: style.pointpos.unwrap_or(if shows_all { -1.5 } else { 0.0 }),
                jitter: style.jitter.unwrap_or(if shows_all { 0.3 } else { 0.0 }),
                markers,
                suspect_color: marker.outliercolor.unwrap_or(Color::TRANSPARENT),
                suspect_outline: marker.line.outliercolor,
                suspect_outline_width: marker.line.outlierwidth.unwrap_or(1.0),
                rng: Rng::default(),
            }
        })
    }

    /// Those of a box's rising samples, each a row and a value, that are drawn. Boxes must come in their order.
    pub(super) fn pick(&mut self, samples: &[(usize, f64)], summary: &Summary) -> Vec<Sample> {
        let shows_all = self.which == SamplePoints::All;
        let marks_suspects = self.which == SamplePoints::SuspectedOutliers;
        let mut shown: Vec<_> = (samples.iter().filter(|(_, value)| shows_all || summary.is_outlier(*value)))
            .map(|&(row, value)| Sample {
                row,
                value,
                offset: self.place,
                suspect: marks_suspects && summary.is_near(value),
            })
            .collect();
        if self.jitter > 0.0 {
            let widths = strip_widths(&shown, summary, shows_all);
            for (sample, width) in shown.iter_mut().zip(widths) {
                sample.offset += 2.0 * self.jitter * width * (self.rng.next() - 0.5);
            }
        }
        shown
    }

    pub(crate) fn marker(&self, sample: &Sample, scales: &ColorScales) -> Marker {
        let marker = self.markers.at(sample.row, scales);
        if !sample.suspect {
            return marker;
        }
        let outline_color = self.suspect_outline.unwrap_or(marker.color);
        Marker { color: self.suspect_color, outline_color, outline_width: self.suspect_outline_width, ..marker }
    }
}

/// For each of a box's rising samples, the width of the strip that it is scattered in, as a share of the widest.
///
/// Samples stray only as far as they must to be told apart: the width goes with the square root of their density, so it
/// is half as much where they lie four times as far apart.
fn strip_widths(samples: &[Sample], summary: &Summary, shows_all: bool) -> Vec<f64> {
    /// Spacing is averaged over this many samples on each side.
    const NEIGHBORS: usize = 5;
    /// Samples that are closer than this share of the box, or of a tenth of the whole range, count as touching.
    const TOUCHING: f64 = 0.01;
    let length = |[low, high]: [f64; 2]| high - low;
    let touching = TOUCHING * length(summary.quartiles).max(length(summary.extremes) / 10.0);
    if touching == 0.0 || samples.len() == 1 {
        return vec![if touching == 0.0 { 1.0 } else { 0.0 }; samples.len()];
    }
    // The stretch between the fences, where no sample is shown, does not count as space between outliers.
    let [lower, upper] = summary.fences;
    let mut spacings = Vec::with_capacity(samples.len());
    for (index, sample) in samples.iter().enumerate() {
        let near = &samples[index.saturating_sub(NEIGHBORS)..samples.len().min(index + NEIGHBORS + 1)];
        let on_its_side = |other: &Sample| match shows_all {
            true => other.value,
            false if sample.value < lower => other.value.min(lower),
            false => other.value.max(upper),
        };
        let gaps = near.len() - 1;
        spacings.push(((on_its_side(&near[gaps]) - on_its_side(&near[0])) / gaps as f64).max(touching));
    }
    let tightest = spacings.iter().copied().fold(f64::INFINITY, f64::min);
    spacings.into_iter().map(|spacing| (tightest / spacing).sqrt()).collect()
}

/// Plotly's sequence of numbers from 0 to 1: linear congruential, without those that fall near the one before.
#[derive(Debug)]
struct Rng(u32);

impl Default for Rng {
    fn default() -> Self {
        Self(2_000_000_000)
    }
}

impl Rng {
    fn next(&mut self) -> f64 {
        loop {
            let before = self.0;
            self.0 = before.wrapping_mul(69_069).wrapping_add(1);
            if self.0.abs_diff(before) >= u32::MAX / 10 {
                return f64::from(self.0) / (f64::from(u32::MAX) + 1.0);
            }
        }
    }
}

#[test]
fn a_strip_is_half_as_wide_where_samples_are_four_times_as_far_apart() {
    let values: Vec<f64> = (0..12).chain((12..60).step_by(4)).map(f64::from).collect();
    let samples: Vec<_> = values.iter().map(|&value| Sample { row: 0, value, offset: 0.0, suspect: false }).collect();
    let summary = Summary::of(&values, crate::figure::QuartileMethod::Linear);
    let widths = strip_widths(&samples, &summary, true);
    assert_eq!([widths[0], widths[23]], [1.0, 0.5]);
    assert_eq!(strip_widths(&samples[..1], &summary, true), [0.0]);
}
