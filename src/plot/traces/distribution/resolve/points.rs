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
    dice: Dice,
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
                dice: Dice::default(),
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
            let crowding: Vec<_> = (0..shown.len()).map(|at| crowding(&shown, at, summary, shows_all)).collect();
            let most = crowding.iter().copied().reduce(f64::max).filter(|most| *most > 0.0).unwrap_or(1.0);
            for (sample, crowding) in shown.iter_mut().zip(crowding) {
                sample.offset += 2.0 * self.jitter * crowding / most * (self.dice.throw() - 0.5);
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

/// How densely a sample's neighbours lie, from 0 to 1. Points stray only as far as they must to be told apart.
fn crowding(shown: &[Sample], at: usize, summary: &Summary, shows_all: bool) -> f64 {
    const NEIGHBORS: usize = 5;
    /// Samples this share of the box's typical length apart are as crowded as can be.
    const CROWDED: f64 = 0.01;
    let ([least, most], [low, high]) = (summary.extremes, summary.quartiles);
    let typical = ((most - least) / 10.0).max(high - low);
    if typical == 0.0 {
        return 1.0;
    }
    let (first, last) = (at.saturating_sub(NEIGHBORS), (at + NEIGHBORS).min(shown.len() - 1));
    let (from, to, [lower, upper]) = (shown[first].value, shown[last].value, summary.fences);
    // Outliers at the other end of the box are no neighbours.
    let span = match shown[at].value {
        _ if shows_all => to - from,
        value if value < lower => to.min(lower) - from,
        _ => to - from.max(upper),
    };
    (typical * CROWDED * (last - first) as f64 / (span + typical * 1e-9)).clamp(0.0, 1.0).sqrt()
}

/// Plotly's sequence of numbers from 0 to 1: linear congruential, without those that fall near the one before.
#[derive(Debug)]
struct Dice(u32);

impl Default for Dice {
    fn default() -> Self {
        Self(2_000_000_000)
    }
}

impl Dice {
    fn throw(&mut self) -> f64 {
        loop {
            let before = self.0;
            self.0 = before.wrapping_mul(69_069).wrapping_add(1);
            if self.0.abs_diff(before) >= u32::MAX / 10 {
                return f64::from(self.0) / (f64::from(u32::MAX) + 1.0);
            }
        }
    }
}
