//! Traces that are cut into named slices, each with an entry in the legend.

use std::collections::HashSet;

use super::{Common, LabelPosition, PieTitle, Sectors, Trace};
use crate::base::statistics;
use crate::figure::summary::place::{Coordinates, Place};
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{Data, Layout, PerPoint};

/// The attributes that such traces have in common.
#[derive(Clone, Copy)]
pub(crate) struct Sliced<'a> {
    pub common: &'a Common,
    pub sectors: &'a Sectors,
    pub title: &'a PieTitle,
    pub label0: Option<f64>,
    pub dlabel: Option<f64>,
    pub textposition: &'a Option<PerPoint<LabelPosition>>,
}

impl Trace {
    pub(crate) fn sliced(&self) -> Option<Sliced<'_>> {
        match self {
            Self::Pie(pie) => Some(pie.sliced()),
            Self::FunnelArea(funnel) => Some(funnel.sliced()),
            _ => None,
        }
    }

    /// What fit may change of such a trace: the names of its slices, and its title.
    pub(crate) fn sliced_mut(&mut self) -> Option<(&mut Sectors, &mut PieTitle)> {
        match self {
            Self::Pie(pie) => Some((&mut pie.sectors, &mut pie.title)),
            Self::FunnelArea(funnel) => Some((&mut funnel.sectors, &mut funnel.title)),
            _ => None,
        }
    }
}

impl<'a> Sliced<'a> {
    pub(super) fn series(self, kind: Kind, layout: &'a Layout) -> Option<Series<'a>> {
        let (labels, values) = (self.sectors.labels.as_ref(), self.sectors.values.as_ref());
        let mut values = values.map(Data::to_numbers).or_else(|| Some(vec![1.0; labels?.len()]))?;
        if let Some((labels, hidden)) = labels.zip(layout.hiddenlabels.as_ref()) {
            let hidden: HashSet<_> = hidden.iter().map(|it| it.as_text().map(String::from)).collect();
            let is_hidden = |index: usize| hidden.contains(&labels.get(index).as_text().map(String::from));
            (0..values.len()).filter(|&index| is_hidden(index)).for_each(|index| values[index] = f64::NAN);
        }
        let source =
            labels.map_or(Coordinates::Steps { start: None, step: self.dlabel.unwrap_or(1.0) }, Coordinates::Given);
        let place = Place::new("label", source).on(None, layout.legend.get(1).and_then(|it| it.title.text.as_deref()));
        let mut series = Series::new(kind, vec![place], Measure::untitled("value"), values).grouped(statistics::sum);
        // What is negative has no slice.
        series.values.to_mut().iter_mut().filter(|value| **value < 0.0).for_each(|value| *value = f64::NAN);
        Some(series)
    }
}
