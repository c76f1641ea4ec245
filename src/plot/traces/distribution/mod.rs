//! Boxes and violins. A violin may have a box inside it, so they have the same marks.

mod draw;
pub(super) mod resolve;

use resolve::Distribution;

use super::audit::column;
use super::contract::prelude::*;
use crate::figure::{Cartesian, Dimension};

impl TraceType for figure::Boxplot {
    type Marks = Distribution;
    const DRAW_ORDER: u8 = 70;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Distribution>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Distribution>> {
        Ok(resolve::resolve_box(self, slot, context))
    }

    fn cross_trace(traces: &mut [Trace<Distribution>], context: &mut DataContext<'_>) -> Result<()> {
        resolve::space_out(traces, false, context);
        Ok(())
    }

    fn legend_entry(marks: &Distribution, context: &DataContext<'_>) -> Listing {
        marks.listing(context)
    }

    fn audit(&self, marks: &Distribution, audit: &Audit<'_>) -> bool {
        if self.q1.is_none() || self.median.is_none() {
            return audit_samples(&self.at, marks, audit);
        }
        let positions = marks.orientation.position_dimension();
        let [q1, median, q3] = [&self.q1, &self.median, &self.q3].map(Option::as_ref);
        audit.lengths(&[column(&self.at, positions), ("q1", q1), ("median", median), ("q3", q3)]);
        audit.along(&self.at, positions);
        !marks.groups.is_empty()
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}

impl TraceType for figure::Violin {
    type Marks = Distribution;
    const DRAW_ORDER: u8 = 60;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Distribution>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Distribution>> {
        Ok(resolve::resolve_violin(self, slot, context))
    }

    fn cross_trace(traces: &mut [Trace<Distribution>], context: &mut DataContext<'_>) -> Result<()> {
        resolve::space_out(traces, true, context);
        Ok(())
    }

    fn legend_entry(marks: &Distribution, context: &DataContext<'_>) -> Listing {
        marks.listing(context)
    }

    fn audit(&self, marks: &Distribution, audit: &Audit<'_>) -> bool {
        audit_samples(&self.at, marks, audit)
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}

fn audit_samples(at: &Cartesian, marks: &Distribution, audit: &Audit<'_>) -> bool {
    audit.pair(at);
    Dimension::BOTH.into_iter().for_each(|dimension| audit.along(at, dimension));
    !marks.groups.is_empty()
}
