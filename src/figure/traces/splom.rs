//! Matrices of scatter plots.

use std::collections::BTreeSet;

use super::{MarkLabels, Model, On, filled};
use crate::figure::json::attributes;
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Series};
use crate::figure::{
    AxisId, AxisType, ColorMap, Common, Data, Datum, Dimension, GridSide, Layout, Marker, Orientation, PerPoint,
    Selection, Visible,
};

attributes! {
    /// A `splom` trace: a scatter plot for each pair of its dimensions.
    pub struct Splom {
        shares { common: Common, selection: Selection }
        groups { marker: Marker, diagonal: SplomDiagonal }
        lists { dimensions: SplomDimension }
        values {
            xaxes: Vec<AxisId>, yaxes: Vec<AxisId>, showupperhalf: bool, showlowerhalf: bool, text: PerPoint<Datum>,
        }
    }

    /// One variable of a matrix of scatter plots, which has a row and a column.
    pub struct SplomDimension {
        groups { axis: SplomAxis }
        values { visible: bool, label: String, values: Data, name: String }
    }

    /// Defaults for the two axes of a dimension.
    pub struct SplomAxis {
        values { kind as "type": AxisType, matches: bool }
    }

    /// The plots of each dimension against itself.
    pub struct SplomDiagonal {
        values { visible: bool }
    }
}

impl SplomDimension {
    /// Its values, if it is drawn.
    pub(crate) fn shown(&self) -> Option<&Data> {
        filled(&self.values).filter(|_| self.visible != Some(false))
    }
}

impl Splom {
    /// Whether it has the plots below the diagonal, on it, and above it.
    fn parts(&self) -> [bool; 3] {
        [self.showlowerhalf, self.diagonal.visible, self.showupperhalf].map(|shown| shown != Some(false))
    }

    /// Whether it makes any subplot.
    pub(crate) fn has_subplots(&self) -> bool {
        self.common.entry.visible != Some(Visible::No)
            && self.parts().contains(&true)
            && self.dimensions.iter().any(|dimension| dimension.shown().is_some())
    }

    /// The horizontal or the vertical axis of the dimension at `place`. A half without the diagonal has one axis fewer.
    pub(crate) fn axis(&self, place: usize, direction: Dimension) -> Option<AxisId> {
        let ([lower, diagonal, upper], is_x) = (self.parts(), direction == Dimension::X);
        let (needs_first, needs_last) = if is_x { (lower, upper) } else { (upper, lower) };
        if !diagonal && ((place == 0 && !needs_first) || (place + 1 == self.dimensions.len() && !needs_last)) {
            return None;
        }
        let usual = AxisId { dimension: direction, number: place as u32 + 1 };
        match if is_x { &self.xaxes } else { &self.yaxes } {
            Some(listed) => Some(listed.get(place).copied()?).filter(|id| id.dimension == direction).or(Some(usual)),
            None => Some(usual),
        }
    }

    /// Each axis along `direction`, with the place of its dimension.
    pub(crate) fn axes(&self, direction: Dimension) -> impl Iterator<Item = (usize, AxisId)> {
        (0..self.dimensions.len()).filter_map(move |place| Some((place, self.axis(place, direction)?)))
    }

    /// The values that it has on an axis.
    pub(crate) fn values_on(&self, id: AxisId) -> Option<&Data> {
        self.axes(id.dimension).filter(|(_, own)| *own == id).find_map(|(place, _)| self.dimensions[place].shown())
    }

    /// Each subplot: the places of its two dimensions, and its two axes. A hidden dimension leaves its subplots empty.
    pub(crate) fn cells(&self) -> Vec<([usize; 2], [AxisId; 2])> {
        let ([lower, diagonal, upper], mut cells) = (self.parts(), Vec::new());
        for (column, x) in self.axes(Dimension::X) {
            for (row, y) in self.axes(Dimension::Y) {
                if (lower && column < row) || (diagonal && column == row) || (upper && column > row) {
                    cells.push(([column, row], [x, y]));
                }
            }
        }
        cells
    }

    /// Gives `layout` the grid, and the titles, types and matches of axes, that `matrices` imply and it leaves unset.
    /// The first to name an axis decides. `matches` is the default of `axis.matches`.
    pub(crate) fn default_layout(matrices: &[&Self], matches: bool, layout: &mut Layout) {
        let (mut named, mut lanes) = (BTreeSet::new(), [Vec::new(), Vec::new()]);
        for matrix in matrices {
            for (place, given) in matrix.dimensions.iter().enumerate() {
                let ids = Dimension::BOTH.map(|it| matrix.axis(place, it));
                let new = ids.map(|id| id.filter(|id| named.insert(*id)));
                for id in new.into_iter().flatten() {
                    lanes[id.dimension as usize].push(id.to_string());
                    let axis = layout.axis_mut(id);
                    axis.title.text = axis.title.text.take().or_else(|| given.label.clone());
                    axis.kind = axis.kind.or(given.shown().and(given.axis.kind));
                }
                if let [Some(x), Some(y)] = ids
                    && given.shown().is_some()
                    && given.axis.matches.unwrap_or(matches)
                    && layout.axis(x).map(|it| it.kind) == layout.axis(y).map(|it| it.kind)
                {
                    let is_free =
                        |id: &AxisId| layout.axis(*id).is_some_and(|it| it.matches.or(it.scaleanchor).is_none());
                    if let Some(id) = new.into_iter().flatten().find(is_free) {
                        layout.axis_mut(id).matches = Some(if id == x { y } else { x });
                    }
                }
            }
            // Without the plots at the grid's corner, labels would stand between the others.
            if let [false, ..] | [true, false, true] = matrix.parts() {
                layout.grid.xside.get_or_insert(GridSide::Bottom);
                layout.grid.yside.get_or_insert(GridSide::Left);
            }
        }
        if layout.grid.subplots.is_none() {
            let [columns, rows] = lanes;
            layout.grid.xaxes.get_or_insert(columns);
            layout.grid.yaxes.get_or_insert(rows);
        }
    }
}

impl Model for Splom {
    fn subplot(&self) -> On<'_> {
        On::Matrix(self)
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.marker.color_maps()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::None
    }

    fn series<'a>(&'a self, _: &'a Layout) -> Option<Series<'a>> {
        let shown = self.dimensions.iter().filter_map(|it| Some((it.label.as_deref(), it.shown()?)));
        let mut series = read::dimensions(Kind::ScatterMatrix, shown)?;
        series.details = self.marker.details();
        Some(series)
    }
}
