//! A sparkline's reference lines and bands. Its scale takes them in, and their labels stand clear of its marks.

use super::super::channel::Nature;
use super::super::prelude::*;
use super::pointers::{COLUMN_GAP, Room, VALUE, filled, label};
use super::row::{Row, Track};
use crate::base::error::quoted;
use crate::base::geometry::Point;
use crate::base::sort::Sort;
use crate::figure::{Fill, Layer, PatternShape};
use crate::strategy::features::ReferenceBand;
use crate::strategy::macros::{Table, table};
use crate::strategy::{Arguments, BandStyle, LineStyle, Parameter};

const BAND_OPACITY: f64 = 0.14;
const STRIPE_OPACITY: f64 = 0.45;
const STRIPE_PITCH: f64 = 4.0;
const STRIPE_SOLIDITY: f64 = 0.2;

/// The words that stand for a quantile of a row's values.
const QUANTILES: [(&str, f64); 3] = [("median", 0.5), ("min", 0.0), ("max", 1.0)];
const MEAN: &str = "mean";

table! {
    /// A line across a sparkline.
    pub struct SparklineRule as "a sparkline's reference line" {
        /// The place of a horizontal line: a number, or the `mean`, `median`, `min` or `max` of the points.
        y: Option<Datum> = Kind::Position,
        /// The place of a vertical line.
        x: Option<Datum> = Kind::Position,
        /// The text after a horizontal line, or above a vertical one. `{value}` in it stands for its place.
        label: Option<String> = Kind::Text,
        /// A theme colour, a web name or hex. By default, the colour of quiet text.
        color: Option<String> = Kind::Text,
        /// How the line is stroked.
        style: LineStyle = LineStyle::KIND => LineStyle::Dotted,
        /// The width of the line, in pixels.
        width: f64 = Kind::Number(0.0, 10.0) => 1.0,
    }
}

/// The keys are those of the charts with axes, whose builder methods serve here too.
#[derive(Debug, Clone)]
pub struct SparklineGuides {
    lines: Vec<SparklineRule>,
    bands: Vec<ReferenceBand>,
}

impl SparklineGuides {
    pub(super) fn parameters() -> Vec<Parameter> {
        let lines = "Lines across each sparkline, such as its `mean` or a target.";
        let bands = "Stretches of each sparkline, such as a normal range.";
        vec![
            Parameter::new("reference_lines", SparklineRule::LIST, lines),
            Parameter::new("reference_bands", ReferenceBand::LIST, bands),
        ]
    }

    pub(super) fn read(arguments: &Arguments<'_>) -> Result<Self> {
        Ok(Self { lines: arguments.get("reference_lines")?, bands: arguments.get("reference_bands")? })
    }

    pub(super) fn check(&self) -> Result<()> {
        check_each("reference_lines", &self.lines, SparklineRule::check)?;
        check_each("reference_bands", &self.bands, |band| {
            if levels_of(band).is_some() || (band.y.is_none() && band.x.is_some()) {
                return Ok(());
            }
            let error = Error::invalid("a reference band needs `x`, two numbers as `y`, or both");
            Err(error.with_help("give its two ends, such as `y = [10, 20]`"))
        })
    }

    /// The fixed values that a scale must take in.
    pub(super) fn levels(&self) -> impl Iterator<Item = f64> {
        let of_bands = self.bands.iter().filter_map(levels_of).flat_map(|levels| [levels.low, levels.high]);
        self.lines.iter().filter_map(|line| line.y.as_ref()?.as_number()).chain(of_bands)
    }
}

impl SparklineRule {
    fn check(&self) -> Result<()> {
        let is_summary = |word: &str| word == MEAN || QUANTILES.iter().any(|(name, _)| *name == word);
        let message = match (&self.x, self.y.as_ref().map(|y| (y.as_number(), y.as_text().unwrap_or_default()))) {
            (Some(_), None) => return Ok(()),
            (None, Some((number, word))) if number.is_some() || is_summary(&word) => return Ok(()),
            (None, Some((_, word))) => format!("{} is no place for a horizontal line", quoted(&word)),
            _ => "a reference line needs either `x` or `y`".to_owned(),
        };
        let help = "`y` is a number, `mean`, `median`, `min` or `max`, and `x` makes a vertical line";
        Err(Error::invalid(message).with_help(help))
    }
}

fn levels_of(band: &ReferenceBand) -> Option<Extent> {
    let [from, to] = band.y.as_ref()?;
    Some(Extent::of([from.as_number()?, to.as_number()?]))
}

impl Track {
    /// The place that a spec names.
    fn place(&self, given: &Datum) -> Option<f64> {
        let text = given.as_text().unwrap_or_default();
        let named = self.names.iter().position(|entry| entry.names().any(|name| name == text));
        named.map(|index| index as f64).or(self.nature.place(given))
    }

    /// The same, as a label writes it.
    fn words(&self, given: &Datum, plot: &Plot<'_>) -> String {
        match (self.nature, self.place(given)) {
            (Nature::Time, Some(moment)) => plot.date_words(moment),
            (Nature::Category, Some(index)) => self.names[index as usize].label().to_owned(),
            _ => given.as_text().unwrap_or_default().into_owned(),
        }
    }

    /// The part of the track between two places that a spec names. It warns if there is none.
    fn stretch(&self, ends: [&Datum; 2], key: &str, plot: &Plot<'_>) -> Option<Extent> {
        let place = |given: &Datum| {
            let place = self.place(given);
            if place.is_none() {
                let (text, contents) = (quoted(&given.as_text().unwrap_or_default()), self.nature.contents());
                plot.warn_at(key, format!("it is not drawn, because {text} is not among the {contents}"));
            }
            place
        };
        let given = Extent::of([place(ends[0])?, place(ends[1])?]);
        if given.high < self.ends.low || given.low > self.ends.high {
            plot.warn_at(key, "it is not drawn, because it lies beyond the ends of the sparkline");
            return None;
        }
        Some(Extent { low: given.low.max(self.ends.low), high: given.high.min(self.ends.high) })
    }
}

/// What stands after a row, for a level.
struct Caption {
    value: f64,
    text: String,
}

impl Row<'_> {
    /// Draws what lies behind the marks. The labels of levels stand past the `indent` that the labels of points take.
    pub(super) fn draw_guides(
        &self,
        track: &Track,
        indent: f64,
        room: &mut Room,
        figure: &mut Figure,
        plot: &Plot<'_>,
    ) -> Result<()> {
        let mut captions = Vec::new();
        if let Some(style) = self.chart.quartile_band {
            let levels = Extent::of([0.25, 0.75].map(|share| self.quantile(share)));
            figure.data.push(self.band(track.ends, levels, style, plot.style.muted_text).into());
        }
        for (index, band) in self.chart.guides.bands.iter().enumerate() {
            let key = format!("reference_bands[{index}]");
            let color = plot.guide_color(band.color.as_ref(), &key)?;
            let along = band.x.as_ref().map_or(Some(track.ends), |ends| track.stretch(ends.each_ref(), &key, plot));
            let levels = levels_of(band).map_or(Some(self.range), |levels| self.shown(levels, &key, plot));
            let Some((along, levels)) = along.zip(levels) else { continue };
            // It takes in the whole of the bars at its ends.
            let along = Extent {
                low: (along.low - track.overhang).max(track.ends.low),
                high: (along.high + track.overhang).min(track.ends.high),
            };
            figure.data.push(self.band(along, levels, band.style, color).into());
            let places = band.x.iter().map(|ends| ends.each_ref().map(|end| track.words(end, plot)));
            let ends = places.chain(
                levels_of(band).map(|levels| [levels.low, levels.high].map(|end| self.numbers.write(end, plot))),
            );
            let ends = ends.map(|ends| ends.join(" – ")).collect::<Vec<_>>().join(", ");
            match given(band.label.as_ref()).map(|text| text.replace(VALUE, &ends)) {
                Some(text) if band.x.is_some() => self.head(&text, along.low.midpoint(along.high), room, figure, plot),
                Some(text) => captions.push(Caption { value: levels.low.midpoint(levels.high), text }),
                None => {}
            }
        }
        for (index, line) in self.chart.guides.lines.iter().enumerate() {
            let key = format!("reference_lines[{index}]");
            let stroke = line.style.stroke(plot.guide_color(line.color.as_ref(), &key)?, line.width);
            let (text, layer) =
                (given(line.label.as_ref()), if self.chart.has_bars() { Layer::Above } else { Layer::Below });
            if let Some((x, place)) = line.x.as_ref().and_then(|x| Some((x, track.stretch([x; 2], &key, plot)?))) {
                figure.layout.shapes.push(self.vertical_line(place.low, stroke, layer));
                text.into_iter().for_each(|text| {
                    self.head(&text.replace(VALUE, &track.words(x, plot)), place.low, room, figure, plot)
                });
            } else if let Some(level) =
                line.y.as_ref().and_then(|y| self.shown(Extent::of([self.level(y)]), &key, plot))
            {
                let value = level.low;
                figure.layout.shapes.push(self.horizontal_line(value, stroke, layer));
                // The mean of whole numbers is seldom whole.
                let number = if self.numbers.whole { self.numbers.write(value, plot) } else { self.write(value, plot) };
                captions.extend(text.map(|text| Caption { value, text: filled(text, &number) }));
            }
        }
        self.write_captions(captions, indent, room, figure, plot);
        Ok(())
    }

    fn level(&self, given: &Datum) -> f64 {
        let word = given.as_text().unwrap_or_default();
        let quantile = QUANTILES.iter().find(|(name, _)| *name == word).map(|(_, share)| self.quantile(*share));
        given.as_number().or(quantile).unwrap_or_else(|| self.mean())
    }

    /// As much of `levels` as a fixed range leaves. It warns if that is nothing.
    fn shown(&self, levels: Extent, key: &str, plot: &Plot<'_>) -> Option<Extent> {
        let shown = Extent { low: levels.low.max(self.range.low), high: levels.high.min(self.range.high) };
        if shown.span() < 0.0 {
            plot.warn_at(key, "it is not drawn, because it lies beyond `min_value` or `max_value`");
        }
        (shown.span() >= 0.0).then_some(shown)
    }

    /// A trace, since a shape can't be hatched.
    fn band(&self, along: Extent, levels: Extent, style: BandStyle, color: Color) -> Scatter {
        let corners =
            [(along.low, levels.low), (along.high, levels.low), (along.high, levels.high), (along.low, levels.high)];
        let mut band =
            Scatter { at: self.at(&corners.map(Point::from)), mode: Some(Mode::default()), ..Scatter::default() };
        (band.common.role, band.at.zorder) = (Some(TraceRole::Decoration), Some(-1));
        (band.fill, band.common.entry.showlegend) = (Some(Fill::ToSelf), Some(false));
        band.fillcolor = Some(color.faded(BAND_OPACITY));
        if style == BandStyle::Stripes {
            let pattern = &mut band.fillpattern;
            (pattern.shape, pattern.size) = (Some(PatternShape::Rising.into()), Some(STRIPE_PITCH.into()));
            (pattern.fgcolor, pattern.fgopacity) = (Some(color.into()), Some(STRIPE_OPACITY));
            (pattern.bgcolor, pattern.solidity) = (Some(Color::TRANSPARENT.into()), Some(STRIPE_SOLIDITY.into()));
        }
        band
    }

    /// Writes above a place. All rows share their places, so only the first does.
    fn head(&self, text: &str, place: f64, room: &mut Room, figure: &mut Figure, plot: &Plot<'_>) {
        if self.axis != AxisId::y(1) {
            return;
        }
        let (mut note, (_, height)) = label(&text.replace(' ', "\u{a0}"), plot.style.muted_text, plot);
        (note.xref, note.x) = (Some(Reference::Axis(AxisId::x(1))), Some(self.chart.nature().datum(place)));
        (note.y, note.yanchor, note.yshift) = (Some(1.0.into()), Some(YAnchor::Bottom), Some(room.above));
        room.head = height;
        figure.layout.annotations.push(note);
    }

    /// One stands at its level. Several would collide there, so they share the row's height in their order.
    fn write_captions(
        &self,
        mut captions: Vec<Caption>,
        indent: f64,
        room: &mut Room,
        figure: &mut Figure,
        plot: &Plot<'_>,
    ) {
        captions.sort_with(|a, b| a.value.total_cmp(&b.value));
        let count = captions.len() as f64;
        for (index, Caption { value, text }) in captions.into_iter().enumerate() {
            let (mut note, (width, height)) = label(&text, plot.style.muted_text, plot);
            let shift = indent + if indent > 0.0 { COLUMN_GAP } else { COLUMN_GAP / 2.0 };
            (note.x, note.xanchor, note.xshift) = (Some(1.0.into()), Some(XAnchor::Left), Some(shift));
            let is_at_level = count == 1.0 && (indent == 0.0 || self.chart.category_variable.is_none());
            let share = if is_at_level { self.range.share(value) } else { (index as f64 + 0.5) / count };
            (note.yref, note.y) = (Some(Reference::Domain(self.axis)), Some(share.into()));
            (room.right, room.body) = (room.right.max(shift + width), room.body.max(count * height));
            figure.layout.annotations.push(note);
        }
    }
}
