//! Funnels: stages as centred bars.

use super::{AxisValues, MarkLabels, Model, On};
use crate::base::color::Color;
use crate::figure::json::{attributes, flags, keywords};
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Series};
use crate::figure::{BarStyle, Cartesian, ColorMap, Common, Layout, Line, Orientation, Selection};

attributes! {
    /// A `funnel` trace.
    pub struct Funnel {
        shares { common: Common, at: Cartesian, style: BarStyle, selection: Selection }
        groups { connector: FunnelConnector }
        values { offset: f64, width: f64 [0.0..=f64::MAX], textinfo: FunnelInfo }
    }

    /// The areas between a funnel's bars.
    pub struct FunnelConnector {
        groups { line: Line }
        values { visible: bool, fillcolor: Color }
    }
}

keywords! {
    /// How the bars of funnels at one stage share it.
    pub enum FunnelMode { Stack = "stack", Group = "group", Overlay = "overlay" }
}

flags! {
    /// What the label of a funnel's bar says.
    pub struct FunnelInfo or "none" {
        label = "label", text = "text", value = "value", percent_initial = "percent initial",
        percent_previous = "percent previous", percent_total = "percent total",
    }
}

impl Funnel {
    /// As given; or else horizontal, unless it has only `y`.
    pub(crate) fn bar_orientation(&self) -> Orientation {
        let has_only_y = self.at.y.is_some() && self.at.x.is_none();
        self.at.orientation.unwrap_or(if has_only_y { Orientation::Vertical } else { Orientation::Horizontal })
    }
}

impl Model for Funnel {
    fn subplot(&self) -> On<'_> {
        On::Cartesian(&self.at, AxisValues::Stages)
    }

    fn orientation(&self) -> Option<Orientation> {
        Some(self.bar_orientation())
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.style.marker.color_maps()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Bars(&mut self.style)
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let mut series = read::along(Kind::Funnel, &self.at, self.bar_orientation().position_dimension(), layout)?;
        // What is negative has no bar.
        series.values.to_mut().iter_mut().filter(|value| **value < 0.0).for_each(|value| *value = f64::NAN);
        Some(series)
    }
}
