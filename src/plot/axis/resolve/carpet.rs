//! An axis of a carpet, which only reads values and writes labels.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use super::{Axis, AxisKind, AxisStyle, GivenAxis, Placement, RangeRule, kind, order};
use crate::figure::{self, AutoTypeNumbers, AxisId, AxisType, CategoryOrder, Data, Side};
use crate::plot::context::Context;

impl Axis {
    /// `data` are the carpet's own values on it. `path` is where its attributes are, for warnings.
    pub(crate) fn of_carpet(
        given: &figure::CarpetAxis,
        data: Option<&Data>,
        path: String,
        context: &Context<'_>,
    ) -> Self {
        let strict = given.autotypenumbers.or(context.layout.autotypenumbers) == Some(AutoTypeNumbers::Strict);
        let kind = match (given.kind, data) {
            (Some(AxisType::Date), _) => AxisKind::Date,
            (Some(AxisType::Category), _) => AxisKind::Category,
            (None | Some(AxisType::Auto), Some(data @ Data::Values(_))) => kind::of_values(data, strict),
            _ => AxisKind::Linear,
        };
        let mut styled = figure::Axis { labels: given.labels.clone(), ..figure::Axis::default() };
        styled.categoryarray = match given.categoryorder {
            Some(wanted @ (CategoryOrder::CategoryAscending | CategoryOrder::CategoryDescending)) => {
                let mut names: Vec<_> = order::by_name(data.into_iter()).collect();
                if wanted == CategoryOrder::CategoryDescending {
                    names.reverse();
                }
                Some(names.into_iter().collect())
            }
            Some(CategoryOrder::Trace) => None,
            _ => given.categoryarray.clone(),
        };
        let (id, own) = (AxisId::x(1), Some(&styled));
        let source = GivenAxis { id, styled: Cow::Borrowed(&styled), own, kind, traces: Vec::new(), path: Some(path) };
        let (range, style) =
            (RangeRule::new(&source, &[&source], context), AxisStyle::new(&source, &context.font, context));
        let categories = Rc::new(RefCell::new(order::initial(&[&source])));
        let mut axis = Self::new(&source, id, range, style, Placement::detached(id, Side::Bottom), categories, context);
        if let Some(data) = data.filter(|_| kind == AxisKind::Category) {
            axis.coordinates(data);
        }
        axis
    }
}
