//! Parallel coordinates and parallel categories.

use super::{MarkLabels, Model, On, filled};
use crate::base::color::Color;
use crate::figure::json::{attributes, keywords};
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{
    Arrangement, CategoryOrder, ColorMap, ColorRange, Colorbar, Common, Data, Datum, Domain, Font, Layout, OrAuto,
    Orientation, PerPoint, Shade, Side,
};

attributes! {
    /// A `parcoords` trace: a line for each row, across an axis for each dimension.
    pub struct Parcoords {
        shares { common: Common }
        groups {
            domain: Domain, line: ParcoordsLine, unselected: ParcoordsUnselected, labelfont: Font, tickfont: Font,
            rangefont: Font,
        }
        lists { dimensions: ParcoordsDimension }
        values { labelangle: f64, labelside: Side }
    }

    /// One axis of parallel coordinates. `constraintrange` is one pair of values, or a row for each pair.
    pub struct ParcoordsDimension {
        values {
            visible: bool, label: String, values: Data, range: [f64; 2], constraintrange: Data, multiselect: bool,
            tickvals: Data, ticktext: Data, tickformat: String, name: String,
        }
    }

    /// The colours of the lines of parallel coordinates.
    pub struct ParcoordsLine {
        shares { map: ColorMap, range: ColorRange }
        values { color: PerPoint<Shade> }
    }

    /// How the rows outside a `constraintrange` look.
    pub struct ParcoordsUnselected {
        groups { line: UnselectedLine }
    }

    /// The line of a row outside a `constraintrange`.
    pub struct UnselectedLine {
        values { color: Color, opacity: OrAuto<f64> }
    }

    /// A `parcats` trace: a ribbon for each combination of categories, as wide as it is common.
    pub struct Parcats {
        shares { common: Common }
        groups { domain: Domain, line: ParcatsLine, labelfont: Font, tickfont: Font }
        lists { dimensions: ParcatsDimension }
        values { counts: PerPoint<f64> [0.0..=f64::MAX], bundlecolors: bool, sortpaths: PathOrder, arrangement: Arrangement }
    }

    /// One column of parallel categories.
    pub struct ParcatsDimension {
        values {
            visible: bool, label: String, values: Data, categoryorder: CategoryOrder, categoryarray: Data,
            ticktext: Data, displayindex: u32,
        }
    }

    /// The ribbons of parallel categories. A colour is a number or CSS text, since ribbons are sorted by that.
    pub struct ParcatsLine {
        shares { map: ColorMap, range: ColorRange }
        values { color: PerPoint<Datum>, shape: RibbonShape }
    }
}

keywords! {
    /// Whether ribbons are sorted by their categories from the left or from the right.
    pub enum PathOrder { Forward = "forward", Backward = "backward" }

    /// How a ribbon runs from column to column.
    pub enum RibbonShape { Linear = "linear", Spline = "hspline" }
}

impl Parcoords {
    /// The dimensions that are drawn, each with its place and its values.
    pub(crate) fn shown(&self) -> impl Iterator<Item = (usize, &ParcoordsDimension, &Data)> + Clone {
        let visible = self.dimensions.iter().enumerate().filter(|(_, it)| it.visible != Some(false));
        visible.filter_map(|(place, it)| Some((place, it, filled(&it.values)?)))
    }
}

impl Parcats {
    /// The dimensions that are drawn, each with its place and its values.
    pub(crate) fn shown(&self) -> impl Iterator<Item = (usize, &ParcatsDimension, &Data)> + Clone {
        let visible = self.dimensions.iter().enumerate().filter(|(_, it)| it.visible != Some(false));
        visible.filter_map(|(place, it)| Some((place, it, filled(&it.values)?)))
    }

    /// How many observations a row stands for. Too few `counts` are repeated.
    pub(crate) fn count(&self, row: usize) -> f64 {
        match &self.counts {
            Some(PerPoint::One(count)) => *count,
            Some(PerPoint::Each(counts)) if !counts.is_empty() => counts[row % counts.len()].unwrap_or(0.0).max(0.0),
            _ => 1.0,
        }
    }
}

/// A line has no colour bar unless it asks for one.
fn if_asked(map: &mut ColorMap) -> Vec<&mut ColorMap> {
    if map.showscale.unwrap_or(map.colorbar != Colorbar::default()) { vec![map] } else { Vec::new() }
}

impl Model for Parcoords {
    fn subplot(&self) -> On<'_> {
        On::Domain
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        if_asked(&mut self.line.map)
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::None
    }

    fn series<'a>(&'a self, _: &'a Layout) -> Option<Series<'a>> {
        let shown = self.shown().map(|(_, it, values)| (it.label.as_deref(), values));
        let mut series = read::dimensions(Kind::ParallelCoordinates, shown)?;
        for (place, (_, it, _)) in series.places.iter_mut().zip(self.shown()) {
            place.names = it.tickvals.as_ref().zip(it.ticktext.as_ref());
        }
        series.details.extend(read::color_values(self.line.color.as_ref()));
        Some(series)
    }
}

impl Model for Parcats {
    fn subplot(&self) -> On<'_> {
        On::Domain
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        if_asked(&mut self.line.map)
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::None
    }

    fn series<'a>(&'a self, _: &'a Layout) -> Option<Series<'a>> {
        let shown = self.shown().map(|(_, it, values)| (it.label.as_deref(), values));
        let mut series = read::dimensions(Kind::ParallelCategories, shown)?;
        for (place, (_, it, _)) in series.places.iter_mut().zip(self.shown()) {
            place.names = it.categoryarray.as_ref().zip(it.ticktext.as_ref());
        }
        series.measure = Measure::untitled("count");
        series.values = (0..series.len).map(|row| self.count(row)).collect();
        Some(series)
    }
}
