//! Small multiples: a strategy draws each panel, and the panels are set in a grid with shared scales and one legend.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use indexmap::IndexMap;

use crate::base::error::{Error, Result};
use crate::base::limits::PANELS;
use crate::data::query::{Field, QueryPlan, Role, Value};
use crate::figure::{
    Annotation, Axis, AxisId, AxisTitle, AxisType, Cartesian, Data, Datum, Dimension, Figure, FontWeight, Reference,
    Trace, XAnchor, YAnchor,
};
use crate::strategy::categories::check_count;
use crate::strategy::macros::options;
use crate::strategy::plot::USUAL_PLOT;
use crate::strategy::{ParameterKind as Kind, Plot, naming};
use crate::theme::FontRole;

const USUAL_HEIGHT: f64 = 500.0;
/// The space between panels, side by side and one above the other. The second holds a heading. Plotly sets gaps as
/// shares of the plot, so they are worked out for one of the usual size.
const GAP: (f64, f64) = (22.0, 36.0);
/// Labels of numbers and dates reach this far past the ends of two neighbouring axes.
const OVERHANG: f64 = 16.0;
/// Past three rows, the canvas grows by this much for each.
const ROW_HEIGHT: f64 = 130.0;
const HEADING_WEIGHT: FontWeight = FontWeight(600);
/// An axis title of up to this many characters is short enough to repeat on two panels.
const SHORT_TITLE: usize = 22;

options! {
    /// Small multiples.
    pub struct Facet {
        /// The field whose values each get a panel. The panels share their scales, colours and legend.
        facet_variable as "facet": Option<Field> = Kind::Field(Role::Categorical),
        /// The count of panels in a row. By default the grid is about square.
        facet_columns: Option<usize> = Kind::Integer(1),
    }
}

/// One chart of the grid.
#[derive(Debug)]
pub(super) struct Panel {
    pub label: String,
    /// The numbers of its horizontal axes.
    axes: RangeInclusive<u32>,
}

impl Panel {
    pub(super) fn holds(&self, x: AxisId) -> bool {
        self.axes.contains(&x.number)
    }
}

impl Facet {
    pub(super) fn check(&self) -> Result<()> {
        if self.facet_columns.is_some() && self.facet_variable.is_none() {
            let error = Error::invalid("`facet_columns` needs `facet_variable`").with_key("facet_columns");
            return Err(error.with_help("name the field whose values each get a panel"));
        }
        Ok(())
    }

    pub(super) fn draw(
        &self,
        field: &Field,
        plan: &QueryPlan,
        plot: &Plot<'_>,
        draw: impl Fn(&Plot<'_>) -> Result<Figure>,
    ) -> Result<(Figure, Vec<Panel>)> {
        let fields = std::slice::from_ref(field);
        let categories = plot.categories(fields)?;
        check_count(categories.len(), PANELS, "panels", fields)?;
        plot.remember(&categories.entries);
        let keys = plot.rows()?.column(field.name())?;
        let parts: BTreeMap<Value, _> = plot.results().split(plan, field)?.into_iter().collect();

        let (mut panels, mut empty) = (Vec::new(), Vec::new());
        for (place, entry) in categories.entries.iter().enumerate() {
            let rows: Vec<usize> = (0..keys.len()).filter(|row| categories.of_row[*row] == place).collect();
            let results = rows.first().and_then(|row| parts.get(&keys[*row]));
            match results.map(|results| plot.panel(results, rows)).transpose()? {
                Some(panel) if panel.has_values(plan)? => panels.push((entry.label(), panel)),
                _ => empty.push(entry.label()),
            }
        }
        if !empty.is_empty() {
            plot.warn(format!("there is no value to draw for {}", naming::mention(&empty)));
        }
        plot.set_room(self.room(panels.len()));
        // The first round gathers the extents that the panels share.
        panels.iter().try_for_each(|(_, panel)| draw(panel).map(drop))?;
        plot.hints().targets.clear();
        let figures = panels.iter().map(|(label, panel)| Ok((*label, draw(panel)?)));
        let mut figures: Vec<(&str, Figure)> = figures.collect::<Result<_>>()?;
        figures.retain(|(_, figure)| !figure.data.is_empty());
        if figures.iter().flat_map(|(_, figure)| &figure.data).any(|trace| trace.cartesian().is_none()) {
            return Err(Error::invalid("only a chart with axes can have panels").with_key("facet_variable"));
        }
        Ok(if figures.is_empty() { (plot.no_data(), Vec::new()) } else { self.combine(figures, plot) })
    }

    fn columns(&self, count: usize) -> usize {
        self.facet_columns.unwrap_or(match count {
            4 => 2,
            0..=9 => 3,
            _ => 4,
        })
    }

    /// About the size of each of `count` panels, in pixels.
    fn room(&self, count: usize) -> (f64, f64) {
        let columns = self.columns(count).min(count).max(1);
        let rows = count.div_ceil(columns).max(1);
        let side = |whole: f64, gap: f64, cells: usize| ((whole + gap) / cells as f64 - gap).max(gap);
        let height = USUAL_PLOT.1 + rows.saturating_sub(3) as f64 * ROW_HEIGHT;
        (side(USUAL_PLOT.0, GAP.0, columns), side(height, GAP.1, rows))
    }

    fn combine(&self, mut figures: Vec<(&str, Figure)>, plot: &Plot<'_>) -> (Figure, Vec<Panel>) {
        let columns = self.columns(figures.len());
        let grid = Grid::new(&mut figures, columns, plot);
        let mut whole = Figure { data: Vec::new(), ..figures[0].1.clone() };
        let layout = &mut whole.layout;
        (layout.xaxis, layout.yaxis, layout.shapes, layout.annotations) = Default::default();
        layout.height = (grid.extra_height() > 0.0).then(|| USUAL_HEIGHT + grid.extra_height());
        let mut panels = Vec::new();
        for (index, (label, figure)) in figures.into_iter().enumerate() {
            let cell = Cell { grid: &grid, index };
            cell.add(figure, &mut whole);
            whole.layout.annotations.push(cell.heading(label, plot));
            let [first, last] = [1, grid.x.axes].map(|number| cell.renumbered(AxisId::x(number)).number);
            panels.push(Panel { label: label.to_owned(), axes: first..=last });
        }
        list_each_series_once(&mut whole.data);
        (whole, panels)
    }
}

/// The panels along one direction.
#[derive(Debug)]
struct Track {
    cells: usize,
    /// The space between two cells, as a share of the plot.
    gap: f64,
    /// The count of axes in each panel.
    axes: u32,
    /// Whether all panels show the same places. Bars that are sorted by value don't.
    is_shared: bool,
}

#[derive(Debug)]
struct Grid {
    x: Track,
    y: Track,
    count: usize,
}

impl Grid {
    fn new(figures: &mut [(&str, Figure)], columns: usize, plot: &Plot<'_>) -> Self {
        let (count, columns) = (figures.len(), columns.min(figures.len()));
        let mut grid = Self {
            x: Track::new(figures, Dimension::X, columns),
            y: Track::new(figures, Dimension::Y, count.div_ceil(columns)),
            count,
        };
        // A panel with categories of its own has its labels in the gap before it.
        let size = plot.style.font(FontRole::Tick).size;
        let labels = figures.iter().filter_map(|(_, figure)| categories(figure.layout.axis(AxisId::y(1))?));
        let length = |label: &Datum| label.as_text().map_or(0, |text| text.chars().count());
        let longest = labels.flat_map(Data::iter).map(|label| length(&label)).max().unwrap_or_default();
        let label_width = if grid.y.is_shared { 0.0 } else { 0.56 * size * longest as f64 };
        let label_height = if grid.x.is_shared { 0.0 } else { 3.0 * size };
        let has_names =
            figures.iter().all(|(_, figure)| figure.layout.axis(AxisId::x(1)).and_then(categories).is_some());
        let overhang = if has_names || label_width > 0.0 { 0.0 } else { OVERHANG };
        grid.x.set_gap((GAP.0 + overhang + label_width) / (USUAL_PLOT.0 - label_width.min(USUAL_PLOT.0 / 3.0)));
        grid.y.set_gap((GAP.1 + label_height) / (USUAL_PLOT.1 + grid.extra_height()));
        grid
    }

    fn extra_height(&self) -> f64 {
        self.y.cells.saturating_sub(3) as f64 * ROW_HEIGHT
    }
}

/// The names along an axis, if it has names and not numbers or dates.
fn categories(axis: &Axis) -> Option<&Data> {
    axis.categoryarray.as_ref().or(axis.labels.ticktext.as_ref().filter(|_| axis.kind == Some(AxisType::Linear)))
}

impl Track {
    /// Also leaves it to Plotly to choose the ticks and the range of a shared axis on which the panels disagree.
    fn new(figures: &mut [(&str, Figure)], dimension: Dimension, cells: usize) -> Self {
        let of = |figure: &Figure| {
            let axes = if dimension == Dimension::X { &figure.layout.xaxis } else { &figure.layout.yaxis };
            axes.iter().map(|(number, _)| number).max()
        };
        let axes = figures.iter().filter_map(|(_, figure)| of(figure)).max().unwrap_or(1);
        let id = AxisId { dimension, number: 1 };
        let mut firsts: Vec<&mut Axis> = figures.iter_mut().map(|(_, figure)| figure.layout.axis_mut(id)).collect();
        let agree = |same: &dyn Fn(&Axis, &Axis) -> bool| firsts.iter().all(|axis| same(axis, firsts[0]));
        let same_ticks = agree(&|a, b| a.marks == b.marks && a.range == b.range);
        let is_shared =
            agree(&|a, b| categories(a) == categories(b)) && (same_ticks || categories(firsts[0]).is_none());
        for axis in firsts.iter_mut().filter(|_| is_shared && !same_ticks) {
            (axis.marks.tick0, axis.marks.dtick, axis.marks.tickvals, axis.range) = (None, None, None, None);
            axis.labels.ticktext = None;
            axis.labels.tickformat.take_if(|_| axis.kind == Some(AxisType::Date));
        }
        Self { cells, gap: 0.0, axes, is_shared }
    }

    /// Gaps never take more than half of the plot.
    fn set_gap(&mut self, gap: f64) {
        self.gap = gap.min(0.5 / self.cells.saturating_sub(1).max(1) as f64);
    }

    /// A share of the cell at `place`, as a share of the plot.
    fn within(&self, place: usize, share: f64) -> f64 {
        let pitch = (1.0 + self.gap) / self.cells as f64;
        ((place as f64 * pitch + share * (pitch - self.gap)).clamp(0.0, 1.0) * 1e6).round() / 1e6
    }
}

/// A panel's place in the grid.
struct Cell<'a> {
    grid: &'a Grid,
    index: usize,
}

impl Cell<'_> {
    /// The track of a dimension, and the cell's place in it from the left or from the bottom.
    fn track(&self, dimension: Dimension) -> (&Track, usize) {
        let Grid { x, y, .. } = self.grid;
        if dimension == Dimension::X { (x, self.index % x.cells) } else { (y, y.cells - 1 - self.index / x.cells) }
    }

    fn within(&self, dimension: Dimension, share: f64) -> f64 {
        let (track, place) = self.track(dimension);
        track.within(place, share)
    }

    fn renumbered(&self, id: AxisId) -> AxisId {
        AxisId { number: id.number + self.track(id.dimension).0.axes * self.index as u32, ..id }
    }

    /// Moves a reference, and the places that are measured by it, into the cell.
    fn take_in<const N: usize>(
        &self,
        dimension: Dimension,
        reference: &mut Option<Reference>,
        places: [&mut Option<Datum>; N],
    ) {
        match reference {
            Some(Reference::Axis(id) | Reference::Domain(id)) => *id = self.renumbered(*id),
            Some(Reference::Paper) => {
                for place in places.into_iter().flatten() {
                    *place = self.within(dimension, place.as_number().unwrap_or_default()).into();
                }
            }
            Some(_) => {}
            None => *reference = Some(Reference::Axis(self.renumbered(AxisId { dimension, number: 1 }))),
        }
    }

    fn add(&self, Figure { data, layout, .. }: Figure, whole: &mut Figure) {
        let xs = layout.xaxis.iter().map(|(number, axis)| (AxisId::x(number), axis));
        for (id, axis) in xs.chain(layout.yaxis.iter().map(|(number, axis)| (AxisId::y(number), axis))) {
            *whole.layout.axis_mut(self.renumbered(id)) = self.axis(id, axis.clone());
        }
        for mut trace in data {
            // Plotly would otherwise leave a slot in each panel for the boxes of all panels.
            let slot = trace.common().entry.name.clone().filter(|_| matches!(trace, Trace::Box(_) | Trace::Violin(_)));
            if let Some(at) = cartesian_mut(&mut trace) {
                at.offsetgroup = at.offsetgroup.take().or(slot);
                (at.xaxis, at.yaxis) = Dimension::BOTH.map(|each| Some(self.renumbered(at.axis(each)))).into();
            }
            // The first panel's colour bar stands for all.
            for map in trace.model_mut().color_maps().into_iter().filter(|_| self.index > 0) {
                map.showscale = Some(false);
            }
            whole.data.push(trace);
        }
        for mut shape in layout.shapes {
            let [mut xref, mut yref] = [&shape.xref, &shape.yref].map(|each| each.as_ref()?.get(0).copied());
            self.take_in(Dimension::X, &mut xref, [&mut shape.x0, &mut shape.x1]);
            self.take_in(Dimension::Y, &mut yref, [&mut shape.y0, &mut shape.y1]);
            (shape.xref, shape.yref) = (xref.map(Into::into), yref.map(Into::into));
            whole.layout.shapes.push(shape);
        }
        let ends_row = self.track(Dimension::X).1 + 1 == self.grid.x.cells || self.index + 1 == self.grid.count;
        for mut note in layout.annotations {
            // The name of a row of the panel stands for that row in all the panels to its left.
            let names_row = note.xref == Some(Reference::Paper)
                && note.x == Some(1.0.into())
                && note.xanchor == Some(XAnchor::Left);
            self.take_in(Dimension::X, &mut note.xref, [&mut note.x]);
            self.take_in(Dimension::Y, &mut note.yref, [&mut note.y]);
            whole.layout.annotations.extend((ends_row || !names_row).then_some(note));
        }
    }

    fn axis(&self, id: AxisId, mut axis: Axis) -> Axis {
        let dimension = id.dimension;
        let (track, place) = self.track(dimension);
        axis.domain = Some(axis.domain.unwrap_or([0.0, 1.0]).map(|end| self.within(dimension, end)));
        self.take_in(dimension.across(), &mut axis.anchor, []);
        if axis.overlaying.is_some() {
            self.take_in(dimension, &mut axis.overlaying, []);
        }
        axis.matches =
            if track.is_shared && self.index > 0 { Some(id) } else { axis.matches.map(|own| self.renumbered(own)) };

        let (_, row_or_column) = self.track(dimension.across());
        let is_outer =
            if dimension == Dimension::X { self.index + track.cells >= self.grid.count } else { row_or_column == 0 };
        if track.is_shared && !is_outer {
            axis.labels.showticklabels = Some(false);
        }
        let is_short = axis.title.text.as_ref().is_some_and(|title| title.chars().count() <= SHORT_TITLE);
        let middle = if dimension == Dimension::X { (track.cells - 1) / 2 } else { track.cells / 2 };
        if !(is_outer && (place == middle || (track.cells == 2 && track.is_shared && is_short))) {
            axis.title = AxisTitle::default();
        }
        axis
    }

    fn heading(&self, label: &str, plot: &Plot<'_>) -> Annotation {
        let [left, top] = [self.within(Dimension::X, 0.0), self.within(Dimension::Y, 1.0)];
        let heading = plot.note(label, plot.style.text).at_x(Reference::Paper, left, XAnchor::Left);
        let mut heading = heading.at_y(Reference::Paper, top, YAnchor::Bottom);
        (heading.font.weight, heading.yshift, heading.align) = (Some(HEADING_WEIGHT), Some(2.0), Some(XAnchor::Left));
        heading
    }
}

fn cartesian_mut(trace: &mut Trace) -> Option<&mut Cartesian> {
    match trace {
        Trace::Bar(trace) => Some(&mut trace.at),
        Trace::Box(trace) => Some(&mut trace.at),
        Trace::Heatmap(trace) => Some(&mut trace.at),
        Trace::Histogram(trace) => Some(&mut trace.at),
        Trace::Scatter(trace) => Some(&mut trace.at),
        Trace::Violin(trace) => Some(&mut trace.at),
        Trace::Waterfall(trace) => Some(&mut trace.at),
        _ => None,
    }
}

pub(super) fn has_points(trace: &Trace) -> bool {
    trace.cartesian().is_some_and(|at| [&at.x, &at.y].into_iter().flatten().any(|data| !data.is_empty()))
}

/// Keeps each series in the legend once, in the first panel's order. Plotly lists no trace that has no points.
fn list_each_series_once(traces: &mut [Trace]) {
    let mut is_listed: IndexMap<String, bool> = IndexMap::new();
    for trace in traces {
        let has_points = has_points(trace);
        let entry = &mut trace.common_mut().entry;
        let Some(name) = entry.name.clone().filter(|_| entry.showlegend != Some(false)) else { continue };
        let series = is_listed.entry(name);
        entry.legendrank = entry.legendrank.or(Some(series.index() as f64 + 1.0));
        let listed = series.or_default();
        entry.showlegend = Some(has_points && !*listed);
        *listed |= has_points;
    }
}
