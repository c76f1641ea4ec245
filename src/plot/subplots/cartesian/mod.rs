//! Subplots with a horizontal and a vertical axis.

pub(crate) mod draw;
pub(crate) mod user_series;

use std::collections::BTreeMap;
use std::fmt::Debug;

use super::contract::SubplotKind;
use crate::base::error::Result;
use crate::base::geometry::Point;
use crate::figure::{Automargin, AxisId, Font, Layout};
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::axis::layout;
use crate::plot::axis::resolve::{Axes, AxisPair};
use crate::plot::components::range_slider;
use crate::plot::data_context::DataContext;
use crate::plot::frame::{Frame, Subplot};
use crate::plot::ink::Ink;
use crate::plot::label_index::Depth;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::trace::{Group, Groups, Trace};
use crate::theme::{FontRole, Style};

/// What a cartesian subplot asks of a trace's marks.
pub(crate) trait CartesianMarks: Debug + 'static {
    /// Whether it has labels that may lie outside the plot, and so need a margin.
    fn labels_margins(&self) -> bool;

    /// The row and the coordinates of each point that a label hangs from. `None` where labels have no such point.
    fn label_anchors(&self) -> Option<Vec<(usize, Point)>>;

    /// Adds the area that its marks cover, which fit keeps text and legends off.
    fn ink(&self, subplot: Subplot<'_>, ink: &mut Ink);

    /// Draws a `layer`: the traces of one type and one z-order in a subplot. It clips and fades its own marks. `all` are
    /// the figure's traces with such marks.
    fn draw(layer: &[&Trace<Self>], all: &[Trace<Self>], subplot: Subplot<'_>, page: &Page<'_>)
    where
        Self: Sized;
}

trait CartesianGroup: Group {
    fn get(&self, place: usize) -> Option<&Trace<dyn CartesianMarks>>;
    fn draw(&self, places: &[usize], subplot: Subplot<'_>, page: &Page<'_>);
}

impl<M: CartesianMarks> CartesianGroup for Vec<Trace<M>> {
    fn get(&self, place: usize) -> Option<&Trace<dyn CartesianMarks>> {
        Some(self.as_slice().get(place)?)
    }

    fn draw(&self, places: &[usize], subplot: Subplot<'_>, page: &Page<'_>) {
        let is_wanted = |trace: &&Trace<M>| page.depth == Depth::Whole || trace.marks.labels_margins();
        let layer: Vec<_> = places.iter().map(|place| &self[*place]).filter(is_wanted).collect();
        if !layer.is_empty() {
            M::draw(&layer, self, subplot, page);
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Cartesian {
    traces: Groups<dyn CartesianGroup>,
    /// Each layer's traces, by their places in their group.
    layers: BTreeMap<Layer, Vec<usize>>,
}

/// Layers are drawn in the order of these fields.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Layer {
    /// Plotly paints these on a canvas that lies over all subplots.
    is_webgl: bool,
    panel: usize,
    zorder: i32,
    /// The place of `pair` among its panel's.
    member: usize,
    draw_order: u8,
    group: usize,
    pair: AxisPair,
}

impl Cartesian {
    pub(crate) fn list<M: CartesianMarks>(&mut self) -> &mut Vec<Trace<M>> {
        self.traces.entry(|traces| Box::new(traces))
    }

    /// The marks of the figure's trace at `index`, if they are of type `M`.
    pub(crate) fn marks<M: 'static>(&self, index: usize) -> Option<&M> {
        let traces = self.traces.of::<M>();
        Some(&traces[traces.binary_search_by_key(&index, |trace| trace.slot.index).ok()?].marks)
    }

    /// The traces that are drawn, each with its subplot.
    pub(crate) fn drawn<'a>(
        &'a self,
        frame: &'a Frame,
    ) -> impl Iterator<Item = (&'a Trace<dyn CartesianMarks>, Subplot<'a>)> {
        let places = self.layers.iter().flat_map(|(layer, places)| places.iter().map(move |place| (layer, *place)));
        places.filter_map(|(layer, place)| self.traces.0[layer.group].get(place).zip(frame.subplot(layer.pair)))
    }
}

impl SubplotKind for Cartesian {
    fn collect(context: &mut DataContext<'_>) -> Result<()> {
        let known = context.calculations.map(|it| it.axes.take()).unwrap_or_default();
        context.axes = Axes::new(context.traces, &known, context)?;
        if let Some(calculations) = context.calculations {
            calculations.axes.replace(context.axes.known());
        }
        Ok(())
    }

    fn resolve(&mut self, context: &mut DataContext<'_>) -> Result<()> {
        let mut seats = BTreeMap::new();
        for (panel, it) in context.axes.panels.iter().enumerate() {
            seats.extend(it.pairs.iter().enumerate().map(|(member, pair)| (*pair, (panel, member))));
        }
        for (group, traces) in self.traces.0.iter().enumerate() {
            for (place, trace) in (0..).map_while(|place| traces.get(place)).enumerate() {
                let given = &context.traces[trace.slot.index];
                let (zorder, draw_order) = (given.cartesian().and_then(|at| at.zorder).unwrap_or(0), trace.draw_order);
                let is_webgl = given.is_webgl() || given.matrix().is_some();
                let mut pairs: Vec<_> = given.axis_pairs().filter(|_| trace.is_drawn()).collect();
                pairs.sort_unstable();
                pairs.dedup();
                for (&pair, &(panel, member)) in
                    pairs.into_iter().filter_map(|[x, y]| seats.get_key_value(&AxisPair { x, y }))
                {
                    self.layers
                        .entry(Layer { is_webgl, panel, zorder, member, draw_order, group, pair })
                        .or_default()
                        .push(place);
                }
            }
        }
        Ok(())
    }

    fn traces<M: 'static>(&self) -> &[Trace<M>] {
        self.traces.of()
    }

    fn claim(&self, plot: &Plot, frame: &Frame, text: &Typesetter<'_>, claims: &mut Claims) {
        layout::claim(plot, &frame.axis_layouts, claims);
        range_slider::draw::claim(plot, frame, text, claims);
    }

    fn draw(&self, page: &Page<'_>) {
        let mut layers = self.layers.iter().peekable();
        let draw_layer = |(layer, places): (&Layer, &Vec<usize>)| {
            if let Some(subplot) = page.frame.subplot(layer.pair) {
                self.traces.0[layer.group].draw(places, subplot, page);
            }
        };
        draw::panels(page, |panel| {
            while let Some(next) = layers.next_if(|(layer, _)| layer.panel == panel && !layer.is_webgl) {
                draw_layer(next);
            }
        });
        layers.for_each(draw_layer);
        range_slider::draw::draw(page, |pair, subplot| {
            for (layer, places) in self.layers.iter().filter(|(layer, _)| layer.pair == pair) {
                self.traces.0[layer.group].draw(places, subplot, page);
            }
        });
    }

    fn theme(style: &Style, layout: &mut Layout) {
        layout.plot_bgcolor = Some(style.background);
        for id in [AxisId::x(1), AxisId::y(1)] {
            let axis = layout.axis_mut(id);
            (axis.linecolor, axis.zerolinecolor) = (Some(style.axis_line), Some(style.zero_line));
            axis.grid.gridcolor = Some(style.grid);
            axis.automargin = Some(Automargin::All(true));
            axis.labels.tickfont = Font::themed(style, FontRole::Tick, style.muted_text);
            axis.title.font = Font::themed(style, FontRole::Axis, style.muted_text);
        }
    }
}

#[test]
fn traces_are_layered_by_z_order_then_subplot_then_type() {
    let (plot, subplots) = crate::testing::resolved(serde_json::json!({
        "data": [{"y": [1], "zorder": 1}, {"type": "bar", "y": [1], "yaxis": "y2"}, {"y": [1]}, {"type": "bar", "y": [1]}],
        "layout": {"yaxis2": {"overlaying": "y"}},
    }));
    let [panel] = &plot.axes.panels[..] else { panic!("one panel") };
    assert_eq!(panel.pairs[1], AxisPair { x: AxisId::x(1), y: AxisId::y(2) });
    let Cartesian { traces, layers } = &subplots.cartesian;
    let index = |(layer, places): (&Layer, &Vec<usize>)| traces.0[layer.group].get(places[0]).unwrap().slot.index;
    assert_eq!(layers.iter().map(index).collect::<Vec<_>>(), [3, 2, 1, 0]);
}
