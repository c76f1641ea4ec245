//! Reference lines and bands, with labels where the marks leave room.

use super::facet::Panel;
use super::marks::Mark;
use super::notes::{Note, VALUE};
use super::number_line::NumberLine;
use super::stripes;
use super::subplot::{self, Subplot};
use super::widen::{self, Stretch};
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::figure::{
    Annotation, Dash, Datum, Dimension, Figure, Layer, Line, OverlayRole, Reference, Shape, ShapeType,
};
use crate::strategy::arguments::check_each;
use crate::strategy::macros::{Table, choices, options, table};
use crate::strategy::plot::USUAL_PLOT;
use crate::strategy::style::{self, LABEL_OPACITY, as_xy};
use crate::strategy::{ParameterKind as Kind, Plot};
use crate::theme::FontRole;

const BAND_OPACITY: f64 = 0.1;
const STRIPE_OPACITY: f64 = 0.3;
/// A line is lost on a fill if none of their red, green and blue differs by this much.
const LEAST_DIFFERENCE: u8 = 56;
/// About the width of a label's character and the height of its line, for each unit of its font's size.
const LETTER: (f64, f64) = (0.6, 2.0);

choices! {
    /// How a reference line is stroked.
    pub enum LineStyle {
        /// In dashes.
        Dashed = "dashed",
        /// In dots.
        Dotted = "dotted",
        /// Unbroken.
        Solid = "solid",
    }
}

choices! {
    /// How a reference band is filled.
    pub enum BandStyle {
        /// With a pale tint.
        Background = "background",
        /// With slanting lines.
        Stripes = "stripes",
    }
}

table! {
    /// A line across the plot.
    pub struct ReferenceLine as "a reference line" {
        /// The place of a horizontal line on the vertical axis.
        y: Option<Datum> = Kind::Position,
        /// The place of a vertical line on the horizontal axis.
        x: Option<Datum> = Kind::Position,
        /// The text beside the line. `{value}` in it stands for its place.
        label: Option<String> = Kind::Text,
        /// A theme colour, a web name or hex. By default, the colour of quiet text.
        color: Option<String> = Kind::Text,
        /// How the line is stroked.
        style: LineStyle = LineStyle::KIND => LineStyle::Dashed,
        /// The width of the line, in pixels.
        width: f64 = Kind::Number(0.0, 100.0) => 1.5,
    }
}

table! {
    /// A stretch of the plot, behind the marks.
    pub struct ReferenceBand as "a reference band" {
        /// Where it starts and ends on the vertical axis. It takes in both categories.
        y: Option<[Datum; 2]> = Kind::Span,
        /// Where it starts and ends on the horizontal axis. With `y`, it makes a rectangle.
        x: Option<[Datum; 2]> = Kind::Span,
        /// The text in the band. `{value}` in it stands for its ends.
        label: Option<String> = Kind::Text,
        /// A theme colour, a web name or hex, of which the band is a tint. By default, the colour of quiet text.
        color: Option<String> = Kind::Text,
        /// How the band is filled.
        style: BandStyle = BandStyle::KIND => BandStyle::Background,
    }
}

options! {
    /// What is drawn on a plot to help read it.
    pub struct Guides {
        /// Labelled lines across the plot, such as a target.
        reference_lines: Vec<ReferenceLine> = ReferenceLine::LIST,
        /// Labelled stretches of the plot, such as a season or a normal range.
        reference_bands: Vec<ReferenceBand> = ReferenceBand::LIST,
        /// Texts that point at a mark or a place.
        notes: Vec<Note> = Note::LIST,
    }
}

/// The shapes and texts to add to a figure.
#[derive(Debug, Default)]
pub(super) struct Overlay {
    shapes: Vec<Shape>,
    pub texts: Vec<Annotation>,
    /// The middle of each label so far, in shares of the plot.
    taken: Vec<(f64, f64)>,
}

/// Why a guide can't be drawn on a subplot.
pub(super) type Placed = std::result::Result<(), String>;

impl Guides {
    pub(super) fn check(&self) -> Result<()> {
        if let Some(index) = self.reference_lines.iter().position(|line| line.x.is_some() == line.y.is_some()) {
            return Err(Error::invalid("a reference line needs either `x` or `y`")
                .with_key(format!("reference_lines[{index}]"))
                .with_help("`y = 20` makes a horizontal line, and `x = \"2024-03-01\"` a vertical one"));
        }
        if let Some(index) = self.reference_bands.iter().position(|band| band.x.is_none() && band.y.is_none()) {
            return Err(Error::invalid("a reference band needs `x`, `y` or both")
                .with_key(format!("reference_bands[{index}]"))
                .with_help("give its two ends, such as `y = [10, 20]`"));
        }
        check_each("notes", &self.notes, Note::check)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.reference_lines.is_empty() && self.reference_bands.is_empty() && self.notes.is_empty()
    }

    /// All the places that the axes should show.
    fn stretches(&self) -> Vec<Stretch<'_>> {
        let lines = self.reference_lines.iter().map(|line| [&line.x, &line.y]);
        let notes = self.notes.iter().filter_map(Note::place);
        let points = lines.chain(notes).map(|places| places.map(|place| place.as_ref().map(|place| [place; 2])));
        let bands = self
            .reference_bands
            .iter()
            .map(|band| [&band.x, &band.y].map(|ends| ends.as_ref().map(<[_; 2]>::each_ref)));
        let all = points.chain(bands).flat_map(|places| Dimension::BOTH.into_iter().zip(places));
        all.filter_map(|(dimension, ends)| Some((dimension, ends?))).collect()
    }

    pub(super) fn apply(&self, figure: &mut Figure, panels: &[Panel], plot: &Plot<'_>) -> Result<()> {
        widen::take_in(&self.stretches(), figure, plot)?;
        let targets = std::mem::take(&mut plot.hints().targets);
        let (mut subplots, mut overlay) = (subplot::all(figure, plot)?, Overlay::default());
        subplots.iter_mut().zip(&targets).for_each(|(subplot, targets)| subplot.targets = Some(targets));
        for (index, band) in self.reference_bands.iter().enumerate() {
            let key = format!("reference_bands[{index}]");
            let color = plot.guide_color(band.color.as_ref(), &key)?;
            on_each(&subplots, &key, plot, |subplot, first| band.draw(subplot, color, first, &mut overlay, plot));
        }
        for (index, line) in self.reference_lines.iter().enumerate() {
            let key = format!("reference_lines[{index}]");
            let color = plot.guide_color(line.color.as_ref(), &key)?;
            on_each(&subplots, &key, plot, |subplot, first| line.draw(subplot, color, first, &mut overlay, plot));
        }
        for (index, note) in self.notes.iter().enumerate() {
            if let Err(reason) = note.draw(&subplots, panels, &mut overlay, plot) {
                plot.warn_at(&format!("notes[{index}]"), format!("it is not drawn, because {reason}"));
            }
        }
        figure.layout.shapes.append(&mut overlay.shapes);
        figure.layout.annotations.append(&mut overlay.texts);
        Ok(())
    }
}

/// Draws a guide wherever it has a place, and tells `draw` the first time, for the one label. Warns if it has none.
fn on_each(subplots: &[Subplot<'_>], key: &str, plot: &Plot<'_>, mut draw: impl FnMut(&Subplot<'_>, bool) -> Placed) {
    let mut placed = Err("the chart has no axes".to_owned());
    // A second scale over the same plot would draw each guide again, somewhere else.
    for subplot in subplots.iter().filter(|subplot| !subplot.is_overlaid()) {
        let here = draw(subplot, placed.is_err());
        placed = placed.or(here);
    }
    if let Err(reason) = placed {
        plot.warn_at(key, format!("it is not drawn, because {reason}"));
    }
}

/// One coordinate of a label: a place on an axis or one of its ends, and the way that the text runs from there.
#[derive(Debug, Clone, Copy)]
struct Foot {
    place: Option<f64>,
    /// 1 to the right or up, -1 to the left or down, 0 both ways.
    run: i8,
}

impl Foot {
    /// At the end of the axis from which text runs this way.
    fn at_end(run: i8) -> Self {
        Self { place: None, run }
    }

    fn end(self) -> f64 {
        f64::from(u8::from(self.run < 0))
    }

    /// The middle of the label, as a share of the axis.
    fn middle(self, number_line: &NumberLine<'_>, size: f64) -> f64 {
        self.place.map_or(self.end(), |place| number_line.share(place)) + f64::from(self.run) * size / 2.0
    }

    fn position(self, number_line: &NumberLine<'_>) -> (Option<Reference>, Option<Datum>) {
        match self.place {
            Some(place) => (Some(Reference::Axis(number_line.id)), Some(number_line.anchor(place))),
            None => (Some(Reference::Domain(number_line.id)), Some(self.end().into())),
        }
    }
}

impl Overlay {
    /// Sets `text` on its `backing`, at the first of the `choices` that hides the least.
    fn label(&mut self, text: &str, backing: Color, choices: &[(Foot, Foot)], subplot: &Subplot<'_>, plot: &Plot<'_>) {
        const OFF_THE_PLOT: usize = 1_000_000;
        const ON_A_LABEL: usize = 10_000;
        let (across, up) = (subplot.number_line(Dimension::X), subplot.number_line(Dimension::Y));
        let (font_size, letters) = (plot.style.font(FontRole::Annotation).size, text.chars().count() as f64);
        let size = (
            LETTER.0 * font_size * letters / (USUAL_PLOT.0 * across.length()),
            LETTER.1 * font_size / (USUAL_PLOT.1 * up.length()),
        );
        let middle = |(x, y): &(Foot, Foot)| (x.middle(across, size.0), y.middle(up, size.1));
        let cost = |choice: &&(Foot, Foot)| {
            let (x, y) = middle(choice);
            let hides = |mark: &&Mark<'_>| {
                let meets = |dimension, middle: f64, size: f64| {
                    let number_line = subplot.number_line(dimension);
                    let place = subplot.place(mark, dimension);
                    let [start, end] = match (mark.is_bar, dimension == subplot.values) {
                        (true, true) => [0.0, place],
                        (true, false) => [place - number_line.half_step(), place + number_line.half_step()],
                        (false, _) => [place; 2],
                    }
                    .map(|place| number_line.share(place));
                    start.min(end) < middle + size / 2.0 && start.max(end) > middle - size / 2.0
                };
                meets(Dimension::X, x, size.0) && meets(Dimension::Y, y, size.1)
            };
            let sticks_out = |middle: f64, size: f64| size < 1.0 && (middle - 0.5).abs() > 0.5 - size / 4.0;
            let labels = self.taken.iter().filter(|other| (other.0 - x).abs() < size.0 && (other.1 - y).abs() < size.1);
            usize::from(sticks_out(x, size.0) || sticks_out(y, size.1)) * OFF_THE_PLOT
                + labels.count() * ON_A_LABEL
                + subplot.marks.iter().filter(hides).count()
        };
        let Some(chosen) = choices.iter().min_by_key(cost).filter(|_| !text.is_empty()) else { return };
        self.taken.push(middle(chosen));
        let mut label = plot.note(text, plot.style.text);
        ((label.xref, label.x), (label.yref, label.y)) = (chosen.0.position(across), chosen.1.position(up));
        (label.role, label.bgcolor) = (Some(OverlayRole::Guide), Some(backing));
        label.set_off(chosen.0.run, chosen.1.run);
        self.texts.push(label);
    }
}

impl LineStyle {
    pub(in crate::strategy) fn stroke(self, color: Color, width: f64) -> Line {
        Line { dash: self.dash(width), ..style::stroke(color, width) }
    }

    /// The dashes of a line this wide.
    pub(in crate::strategy) fn dash(self, width: f64) -> Option<Dash> {
        let lengths = match self {
            Self::Dashed => [4.0, 3.0],
            Self::Dotted => [1.0, 2.0],
            Self::Solid => return None,
        };
        Some(Dash::Lengths(lengths.map(|length| length * width.max(1.0)).into()))
    }
}

impl ReferenceLine {
    fn draw(
        &self,
        subplot: &Subplot<'_>,
        color: Color,
        labelled: bool,
        overlay: &mut Overlay,
        plot: &Plot<'_>,
    ) -> Placed {
        let dimension = if self.x.is_some() { Dimension::X } else { Dimension::Y };
        let number_line = subplot.number_line(dimension);
        let given = self.x.as_ref().or(self.y.as_ref()).unwrap_or(&Datum::Null);
        let place = number_line.find(given, plot)?;
        number_line.check_shown([place; 2])?;
        let along = Reference::Domain(subplot.number_line(dimension.across()).id);
        let line = self.style.stroke(color, self.width);
        let mut stroke = style::reference_line(number_line.id, number_line.datum(place), along, line, Layer::Above);
        stroke.role = Some(OverlayRole::Guide);
        let is_lost_on = |fill: &Color| {
            let mut channels = fill.over(plot.backdrop()).channels().into_iter().zip(color.channels());
            channels.all(|(fill, line)| fill.abs_diff(line) < LEAST_DIFFERENCE)
        };
        if subplot.fills().iter().any(is_lost_on) {
            // A backing in the colour of the background shows between the dashes, or on both sides of an unbroken line.
            let width = if self.style == LineStyle::Solid { self.width + 2.0 } else { self.width };
            overlay.shapes.push(Shape { line: style::stroke(plot.backdrop(), width), ..stroke.clone() });
        }
        overlay.shapes.push(stroke);

        let choices = [(1, -1), (1, 1), (-1, -1), (-1, 1)]
            .map(|(side, end)| as_xy(dimension, Foot { place: Some(place), run: side }, Foot::at_end(end)));
        if let Some(text) = self.label.as_ref().filter(|_| labelled) {
            let text = text.replace(VALUE, &number_line.words(given, plot));
            overlay.label(&text, plot.label_backing(), &choices, subplot, plot);
        }
        Ok(())
    }
}

impl ReferenceBand {
    fn draw(
        &self,
        subplot: &Subplot<'_>,
        color: Color,
        labelled: bool,
        overlay: &mut Overlay,
        plot: &Plot<'_>,
    ) -> Placed {
        let (across, up) = (subplot.number_line(Dimension::X), subplot.number_line(Dimension::Y));
        let (x, y) = (span(self.x.as_ref(), across, plot)?, span(self.y.as_ref(), up, plot)?);
        let sides = [(across, x), (up, y)]
            .map(|(number_line, span)| (number_line.id, span.map(|span| span.map(|end| number_line.datum(end)))));
        // Cells would hide a band behind them.
        let layer = if subplot.cells().is_some() { Layer::Above } else { Layer::Below };
        let band = style::reference_band(sides, color.faded(BAND_OPACITY), layer);
        let striped = self.style == BandStyle::Stripes;
        overlay.shapes.push(if striped {
            let (kind, path) = (Some(ShapeType::Path), Some(stripes::path((across, x), (up, y))));
            let (line, Shape { layer, xref, yref, .. }) = (style::stroke(color.faded(STRIPE_OPACITY), 1.0), band);
            Shape { kind, path, line, layer, xref, yref, ..Shape::default() }
        } else {
            band
        });

        let in_middle =
            |number_line: &NumberLine<'_>, span| Foot { place: Some(number_line.between(span, 0.5)), run: 0 };
        let choices = [-1, 1].map(|end| {
            let foot = |number_line, span: Option<[f64; 2]>| {
                span.map_or(Foot::at_end(end), |span| in_middle(number_line, span))
            };
            (foot(across, x), foot(up, y))
        });
        let ends = [(across, &self.x), (up, &self.y)].into_iter().filter_map(|(number_line, ends)| {
            Some(ends.as_ref()?.each_ref().map(|end| number_line.words(end, plot)).join(" – "))
        });
        let ends = ends.collect::<Vec<_>>().join(", ");
        if let Some(text) = self.label.as_ref().filter(|_| labelled) {
            let tint = color.faded(if striped { 0.0 } else { BAND_OPACITY }).over(plot.backdrop());
            overlay.label(&text.replace(VALUE, &ends), tint.with_alpha(LABEL_OPACITY), &choices, subplot, plot);
        }
        Ok(())
    }
}

/// The places where a band starts and ends, within what the axis shows.
fn span(
    given: Option<&[Datum; 2]>,
    number_line: &NumberLine<'_>,
    plot: &Plot<'_>,
) -> std::result::Result<Option<[f64; 2]>, String> {
    let Some([first, second]) = given else { return Ok(None) };
    let (first, second) = (number_line.find(first, plot)?, number_line.find(second, plot)?);
    let span = [first.min(second) - number_line.half_step(), first.max(second) + number_line.half_step()];
    number_line.check_shown(span)?;
    Ok(Some(number_line.fixed().map_or(span, |shown| span.map(|end| end.clamp(shown.low, shown.high)))))
}
