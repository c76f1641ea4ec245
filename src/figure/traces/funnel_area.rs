//! Funnel areas: stages as the bands of one trapezoid.

use super::{MarkLabels, Model, On, Sliced};
use crate::figure::json::attributes;
use crate::figure::summary::series::{Kind, Series};
use crate::figure::{ColorMap, Common, LabelPosition, Layout, Orientation, PerPoint, PieTitle, Sectors};

attributes! {
    /// A `funnelarea` trace.
    pub struct FunnelArea {
        shares { common: Common, sectors: Sectors }
        groups { title: PieTitle }
        values {
            label0: f64, dlabel: f64, scalegroup: String, textposition: PerPoint<LabelPosition>,
            aspectratio: f64 [f64::MIN_POSITIVE..=f64::MAX], baseratio: f64 [0.0..=1.0],
        }
    }
}

impl FunnelArea {
    pub(crate) fn sliced(&self) -> Sliced<'_> {
        let Self { common, sectors, title, label0, dlabel, textposition, .. } = self;
        Sliced { common, sectors, title, label0: *label0, dlabel: *dlabel, textposition }
    }
}

impl Model for FunnelArea {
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
        MarkLabels::Slices(&mut self.textposition)
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        self.sliced().series(Kind::Funnel, layout)
    }
}
