//! One axis of a drawn figure, and the places along it that a spec can name.

use std::collections::HashMap;

use crate::figure::{Autorange, Axis, AxisId, AxisType, Data, Datum, escape};
use crate::locale::format::date;
use crate::strategy::Plot;
use crate::strategy::style::{Extent, Numbers};

pub(super) const BEYOND: &str = "it lies beyond the ends of the axis";

/// An axis as a line of numbers: a category is its index, and a date its milliseconds.
#[derive(Debug)]
pub(super) struct NumberLine<'a> {
    pub id: AxisId,
    pub axis: &'a Axis,
    /// The place of each category, by its rich text.
    names: HashMap<String, f64>,
    /// About what the axis shows.
    pub extent: Extent,
}

impl<'a> NumberLine<'a> {
    pub(super) fn new(id: AxisId, axis: &'a Axis) -> Self {
        let texts = |data: &'a Data| data.iter().map(|datum| datum.as_text().unwrap_or_default().into_owned());
        let names: HashMap<String, f64> = match (&axis.categoryarray, &axis.labels.ticktext, &axis.marks.tickvals) {
            (Some(categories), ..) => texts(categories).zip((0..).map(f64::from)).collect(),
            (_, Some(labels), Some(places)) if axis.kind == Some(AxisType::Linear) => {
                texts(labels).zip(places.to_numbers()).collect()
            }
            _ => HashMap::new(),
        };
        Self { id, axis, extent: Extent { low: -0.5, high: names.len() as f64 - 0.5 }, names }
    }

    pub(super) fn is(&self, kind: AxisType) -> bool {
        self.axis.kind == Some(kind)
    }

    pub(super) fn has_names(&self) -> bool {
        !self.names.is_empty()
    }

    /// The place that a spec names, or why the axis has none such.
    pub(super) fn find(&self, given: &Datum, plot: &Plot<'_>) -> Result<f64, String> {
        self.read(given, plot).map(|(place, _)| place)
    }

    /// The place, and what it is called. The two differ in an hour that the clocks repeat.
    fn read(&self, given: &Datum, plot: &Plot<'_>) -> Result<(f64, f64), String> {
        let text = given.as_text().unwrap_or_default();
        let named = |name: &str| self.names.get(&escape(name)).copied();
        let (place, what) = match self.axis.kind {
            _ if self.has_names() => (named(&text).or_else(|| named(&plot.label_of(&text)?)), "a category"),
            Some(AxisType::Date) => (date::parse(&text), "a date such as 2024-03-01"),
            Some(AxisType::Log) => (given.as_number(), "a number above 0"),
            _ => (given.as_number(), "a number"),
        };
        let spot = match &plot.hints().readers[self.id.dimension as usize] {
            Some(reader) => reader(given),
            None => place.zip(place),
        };
        let (text, axis) = (crate::base::error::quoted(&text), AxisId { number: 1, ..self.id });
        spot.filter(|(place, _)| !self.is(AxisType::Log) || *place > 0.0)
            .ok_or_else(|| format!("the {axis} axis takes {what}, and has no {text}"))
    }

    /// A place that a spec names, as the axis would write it, in plain text.
    pub(super) fn words(&self, given: &Datum, plot: &Plot<'_>) -> String {
        let text = given.as_text().unwrap_or_default();
        match self.read(given, plot) {
            Ok((_, called)) if self.is(AxisType::Date) => plot.date_words(called),
            Ok((_, called)) if !self.has_names() => Numbers::of_axis(self.axis).write(called, plot),
            _ if self.names.contains_key(&escape(&text)) => text.into_owned(),
            _ => plot.label_of(&text).unwrap_or_else(|| text.into_owned()),
        }
    }

    /// The ends of the axis, if they don't follow the marks.
    pub(super) fn fixed(&self) -> Option<Extent> {
        let ends = Extent::of(self.range()?);
        Some(if self.is(AxisType::Log) { ends.map(libm::exp10) } else { ends })
    }

    /// The range that the axis is given: in exponents, on a log axis.
    fn range(&self) -> Option<[f64; 2]> {
        let end = |end: &Datum| match end {
            Datum::Text(text) if self.is(AxisType::Date) => date::parse(text),
            _ => end.as_number(),
        };
        let [first, last] = self.axis.range.as_ref()?;
        Some([end(first)?, end(last)?])
    }

    /// Refuses a stretch that lies wholly beyond the ends of the axis.
    pub(super) fn check_shown(&self, [low, high]: [f64; 2]) -> Result<(), String> {
        match self.fixed() {
            Some(shown) if high < shown.low || low > shown.high => Err(BEYOND.to_owned()),
            _ => Ok(()),
        }
    }

    /// Half the width of the category at a place; 0 on an axis of numbers or dates.
    pub(super) fn half_step(&self) -> f64 {
        if self.is(AxisType::Category) { 0.5 } else { 0.0 }
    }

    /// A place as it is spread evenly along the axis.
    pub(super) fn evened(&self, place: f64) -> f64 {
        if self.is(AxisType::Log) { libm::log10(place) } else { place }
    }

    /// The place that is `share` of the way from one place to another.
    pub(super) fn between(&self, [from, to]: [f64; 2], share: f64) -> f64 {
        let even = self.evened(from) + (self.evened(to) - self.evened(from)) * share;
        if self.is(AxisType::Log) { libm::exp10(even) } else { even }
    }

    pub(super) fn is_falling(&self) -> bool {
        self.range().is_some_and(|[first, last]| first > last) || self.axis.autorange == Some(Autorange::Reversed)
    }

    /// About how far a place is from the left or the bottom, from 0 to 1.
    pub(super) fn share(&self, place: f64) -> f64 {
        let share = self.extent.map(|end| self.evened(end)).share(self.evened(place));
        if self.is_falling() { 1.0 - share } else { share }
    }

    /// A place as a shape takes it.
    pub(super) fn datum(&self, place: f64) -> Datum {
        date::to_text(place).filter(|_| self.is(AxisType::Date)).map_or(place.into(), Datum::Text)
    }

    /// A place as an annotation takes it.
    pub(super) fn anchor(&self, place: f64) -> Datum {
        self.datum(self.evened(place))
    }

    /// The share of the figure's width or height that the axis takes.
    pub(super) fn length(&self) -> f64 {
        self.axis.domain.map_or(1.0, |[start, end]| end - start)
    }

    pub(super) fn cover(&mut self, places: impl Iterator<Item = f64>) {
        if let Some(fixed) = self.fixed() {
            self.extent = fixed;
        } else if !self.is(AxisType::Category) {
            let is_log = self.is(AxisType::Log);
            self.extent = Extent::of(places.filter(|place| !is_log || *place > 0.0));
        }
    }
}
