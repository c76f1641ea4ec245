//! Sankey diagrams.

use super::{MarkLabels, Model, On};
use crate::base::color::Color;
use crate::figure::json::{attributes, keywords};
use crate::figure::summary::place::{Coordinates, Place};
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{ColorMap, ColorScale, Common, Data, Domain, Font, Layout, Orientation, PerPoint};

attributes! {
    /// A `sankey` trace.
    pub struct Sankey {
        shares { common: Common }
        groups { domain: Domain, node: SankeyNodes, link: SankeyLinks, textfont: Font }
        values {
            orientation: Orientation, direction: FlowDirection, arrangement: Arrangement, valueformat: String,
            valuesuffix: String, selectedpoints: Data,
        }
    }

    /// The nodes of a Sankey diagram.
    pub struct SankeyNodes {
        groups { line: SankeyLine }
        values {
            label: Data, color: PerPoint<Color>, x: Data, y: Data, groups: Vec<Vec<u32>>, align: NodeAlign,
            pad: f64 [0.0..=f64::MAX], thickness: f64 [1.0..=f64::MAX], sort: SankeySort, customdata: Data,
        }
    }

    /// The links of a Sankey diagram.
    pub struct SankeyLinks {
        groups { line: SankeyLine }
        lists { colorscales: ConcentrationScale }
        values {
            source: Data, target: Data, value: Data, label: Data, color: PerPoint<Color>,
            arrowlen: f64 [0.0..=f64::MAX], sort: SankeySort, customdata: Data,
        }
    }

    /// The outlines of nodes, or of links.
    pub struct SankeyLine {
        values { color: PerPoint<Color>, width: PerPoint<f64> [0.0..=f64::MAX] }
    }

    /// Colours the links that have a label by their share of all that flows between their two nodes.
    pub struct ConcentrationScale {
        values { label: String, cmin: f64, cmax: f64, colorscale: ColorScale, name: String }
    }
}

keywords! {
    /// Whether sources come first, on the left or at the top.
    pub enum FlowDirection { Forward = "forward", Reversed = "reversed" }

    /// Under `Snap`, nodes that are given places are moved off each other.
    pub enum Arrangement { Snap = "snap", Perpendicular = "perpendicular", Freeform = "freeform", Fixed = "fixed" }

    /// Which layer a node takes when it has a choice.
    pub enum NodeAlign { Justify = "justify", Left = "left", Right = "right", Center = "center" }

    /// Whether the layout may reorder nodes or links.
    pub enum SankeySort { Auto = "auto", Input = "input" }
}

/// A link that can be drawn.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Flow {
    /// Its place in the arrays of `link`.
    pub row: usize,
    pub source: usize,
    pub target: usize,
    pub value: f64,
}

impl SankeyLinks {
    /// The node that `ends` names for the link at `row`.
    pub(crate) fn end(ends: Option<&Data>, row: usize) -> Option<usize> {
        let number = ends?.get(row).as_number()?;
        (number.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(&number)).then_some(number as usize)
    }

    /// Those that have both ends and a value above zero.
    pub(crate) fn flows(&self) -> Vec<Flow> {
        let flow = |(row, value): (usize, f64)| {
            let (source, target) = (Self::end(self.source.as_ref(), row)?, Self::end(self.target.as_ref(), row)?);
            (value > 0.0).then_some(Flow { row, source, target, value })
        };
        self.value.iter().flat_map(Data::to_numbers).enumerate().filter_map(flow).collect()
    }
}

impl Model for Sankey {
    fn subplot(&self) -> On<'_> {
        On::Domain
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        Vec::new()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Names(&mut self.node.label)
    }

    fn series<'a>(&'a self, _: &'a Layout) -> Option<Series<'a>> {
        let flows = self.link.flows();
        let rows: Vec<usize> = flows.iter().map(|flow| flow.row).collect();
        // Where labels are missing, only numbers tell the nodes apart.
        let labels =
            self.node.label.as_ref().filter(|it| flows.iter().all(|flow| flow.source.max(flow.target) < it.len()));
        let end = |key, numbers: &'a Data, node: fn(&Flow) -> usize| match labels {
            Some(labels) => Place::new(key, Coordinates::Given(labels)).picking(flows.iter().map(node).collect()),
            None => Place::new(key, Coordinates::Given(numbers)).picking(rows.clone()),
        };
        let mut places = vec![
            end("source", self.link.source.as_ref()?, |flow| flow.source),
            end("target", self.link.target.as_ref()?, |flow| flow.target),
        ];
        if let Some(labels) = self.link.label.as_ref().filter(|labels| !labels.is_empty()) {
            places.push(Place::new("label", Coordinates::Given(labels)).picking(rows.clone()));
        }
        let values: Vec<f64> = flows.iter().map(|flow| flow.value).collect();
        Some(Series::new(Kind::Sankey, places, Measure::untitled("value"), values))
    }
}
