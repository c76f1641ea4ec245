//! An axis that belongs to one trace, such as a gauge's.

use std::borrow::Cow;
use std::rc::Rc;

use super::{Axis, AxisKind, AxisStyle, GivenAxis, Placement, RangeRule};
use crate::figure::{self, AxisId, Side};
use crate::plot::context::Context;

impl Axis {
    /// A linear, horizontal axis with its labels below. `path` is where its attributes are, for warnings.
    pub(crate) fn standalone(given: &figure::Axis, path: String, context: &Context<'_>) -> Self {
        let (id, styled, kind) = (AxisId::x(1), Cow::Borrowed(given), AxisKind::Linear);
        let source = GivenAxis { id, styled, own: Some(given), kind, traces: Vec::new(), path: Some(path) };
        let (range, style) =
            (RangeRule::new(&source, &[&source], context), AxisStyle::new(&source, &context.font, context));
        Self::new(&source, id, range, style, Placement::detached(id, Side::Bottom), Rc::default(), context)
    }
}
