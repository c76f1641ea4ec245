//! Puts categories in order before any trace is resolved. Those that it leaves out join as the traces bring them.

use std::borrow::Cow;
use std::cmp::Ordering;

use indexmap::IndexSet;

use super::categories::{Categories, nested};
use super::kind::{stands_at_name, start_and_step};
use super::{AxisKind, GivenAxis};
use crate::base::sort::Sort;
use crate::base::statistics::{median, sum};
use crate::figure::{AxisValues, CategoryOrder, Data, Datum, Dimension, HistFunc, On, Trace, Visible};

/// Sums up the values in one category.
type Measure = fn(&mut [f64]) -> f64;

/// The first categories of a group of matched axes.
pub(super) fn initial(group: &[&GivenAxis<'_>]) -> Categories {
    let data = || group.iter().flat_map(|axis| axis.traces.iter().filter_map(|it| it.values_on(axis.id)));
    match group.first().map(|axis| axis.kind) {
        Some(AxisKind::Category) => {}
        Some(AxisKind::MultiCategory) => return by_levels(data()),
        _ => return Categories::default(),
    }
    let listed = group.iter().find_map(|axis| axis.styled.categoryarray.as_ref()).filter(|list| !list.is_empty());
    let order = group.iter().find_map(|axis| axis.styled.categoryorder).unwrap_or(CategoryOrder::Array);
    let (measure, descending): (Measure, bool) = match order {
        CategoryOrder::Trace => return Categories::default(),
        CategoryOrder::Array => return listed.into_iter().flat_map(Data::iter).filter_map(name).collect(),
        CategoryOrder::CategoryAscending => return by_name(data()).collect(),
        CategoryOrder::CategoryDescending => return by_name(data()).rev().collect(),
        CategoryOrder::TotalAscending | CategoryOrder::SumAscending => (sum, false),
        CategoryOrder::TotalDescending | CategoryOrder::SumDescending => (sum, true),
        CategoryOrder::MinAscending => (least, false),
        CategoryOrder::MinDescending => (least, true),
        CategoryOrder::MaxAscending => (greatest, false),
        CategoryOrder::MaxDescending => (greatest, true),
        CategoryOrder::MeanAscending => (mean, false),
        CategoryOrder::MeanDescending => (mean, true),
        CategoryOrder::GeometricMeanAscending => (geometric_mean, false),
        CategoryOrder::GeometricMeanDescending => (geometric_mean, true),
        CategoryOrder::MedianAscending => (median, false),
        CategoryOrder::MedianDescending => (median, true),
    };
    let mut tally = Tally::default();
    // Only the values on the axes that ask for the order count.
    let asking = group.iter().filter(|axis| axis.styled.categoryorder.is_some());
    let drawn = asking
        .flat_map(|axis| axis.traces.iter().map(|trace| (*trace, axis.id.dimension)))
        .filter(|(trace, _)| trace.common().entry.visible != Some(Visible::LegendOnly));
    drawn.for_each(|(trace, dimension)| tally.add_trace(trace, dimension));
    let measures = tally.values.iter_mut().map(|values| if values.is_empty() { 0.0 } else { measure(values) });
    let sign = if descending { -1.0 } else { 1.0 };
    let mut ranked: Vec<_> = tally.categories.names().zip(measures.map(|measure| sign * measure + 0.0)).collect();
    ranked.sort_with(|a, b| a.1.total_cmp(&b.1));
    ranked.into_iter().map(|(name, _)| name).collect()
}

fn name(datum: Cow<'_, Datum>) -> Option<String> {
    datum.as_text().map(Cow::into_owned)
}

/// Numbers by size, then text by its characters.
pub(super) fn by_name<'a>(data: impl Iterator<Item = &'a Data>) -> impl DoubleEndedIterator<Item = String> {
    let mut seen = IndexSet::new();
    let mut values: Vec<_> = data.flat_map(Data::iter).filter(|datum| seen.insert(name(datum.clone()))).collect();
    values.sort_with(|a, b| match (&**a, &**b) {
        (Datum::Number(a), Datum::Number(b)) => a.total_cmp(b),
        (Datum::Number(_), _) => Ordering::Less,
        (_, Datum::Number(_)) => Ordering::Greater,
        _ => a.as_text().cmp(&b.as_text()),
    });
    values.into_iter().filter_map(name)
}

/// Groups in the order in which they first appear, and within each the names in the order in which they first do anywhere.
fn by_levels<'a>(data: impl Iterator<Item = &'a Data>) -> Categories {
    let (mut groups, mut names) = (IndexSet::new(), IndexSet::new());
    let mut pairs = Vec::new();
    for levels in data.filter_map(Data::rows) {
        let [outer, inner, ..] = levels else { continue };
        for (group, member) in outer.iter().zip(inner.iter()).filter_map(|(a, b)| name(a).zip(name(b))) {
            pairs.push((groups.insert_full(group).0, names.insert_full(member).0));
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs.into_iter().map(|(group, member)| nested(&groups[group], &names[member])).collect()
}

/// The values that stand at each category.
#[derive(Default)]
struct Tally {
    categories: Categories,
    values: Vec<Vec<f64>>,
}

impl Tally {
    fn add(&mut self, category: &Datum, values: impl IntoIterator<Item = f64>) {
        let Some(name) = category.as_text() else { return };
        let index = self.categories.add(&name);
        self.values.resize_with(self.categories.len(), Vec::new);
        self.values[index].extend(values.into_iter().filter(|value| value.is_finite()));
    }

    fn add_trace(&mut self, trace: &Trace, dimension: Dimension) {
        let On::Cartesian(at, values) = trace.model().subplot() else { return };
        let sizes = at.data(dimension.across()).map(Data::to_numbers);
        let Some(positions) = at.data(dimension) else {
            let name = trace.common().entry.name.as_deref().filter(|_| stands_at_name(trace, dimension));
            let position = start_and_step(at, dimension).0.cloned().or(name.map(Datum::from));
            return self.add(&position.unwrap_or_default(), sizes.unwrap_or_default());
        };
        match values {
            AxisValues::Cells { z: Some(Data::Rows(rows)), transposed } => {
                let is_row = (dimension == Dimension::Y) != transposed;
                for (index, position) in positions.iter().enumerate() {
                    match is_row {
                        true => self.add(&position, rows.get(index).map(Data::to_numbers).unwrap_or_default()),
                        false => self.add(&position, rows.iter().filter_map(|row| row.get(index).as_number())),
                    }
                }
            }
            AxisValues::Cells { z, .. } => self.add_each(positions, z.map(Data::to_numbers)),
            AxisValues::BinnedCells { binning, .. } => {
                let values = binning.values().map(|(_, values)| values.to_numbers());
                self.add_each(positions, values.or_else(|| Some(vec![1.0; positions.len()])));
            }
            AxisValues::Binned(function) if trace.position_dimension() == Some(dimension) => {
                let function = function.filter(|_| sizes.is_some()).unwrap_or(HistFunc::Count);
                let measure: Measure = match function {
                    HistFunc::Count | HistFunc::Sum => sum,
                    HistFunc::Average => mean,
                    HistFunc::Min => least,
                    HistFunc::Max => greatest,
                };
                let mut bins = Self::default();
                let sizes = sizes.filter(|_| function != HistFunc::Count);
                bins.add_each(positions, sizes.or_else(|| Some(vec![1.0; positions.len()])));
                for (name, values) in bins.categories.names().zip(&mut bins.values) {
                    self.add(&name.into(), [measure(values)]);
                }
            }
            _ => self.add_each(positions, sizes),
        }
    }

    /// Without `sizes`, a trace counts its points from zero.
    fn add_each(&mut self, positions: &Data, sizes: Option<Vec<f64>>) {
        let sizes = sizes.unwrap_or_else(|| (0..positions.len()).map(|index| index as f64).collect());
        positions.iter().zip(sizes).for_each(|(position, size)| self.add(&position, [size]));
    }
}

fn least(values: &mut [f64]) -> f64 {
    values.iter().copied().fold(f64::NAN, f64::min)
}

fn greatest(values: &mut [f64]) -> f64 {
    values.iter().copied().fold(f64::NAN, f64::max)
}

fn mean(values: &mut [f64]) -> f64 {
    sum(values) / values.len() as f64
}

fn geometric_mean(values: &mut [f64]) -> f64 {
    libm::pow(values.iter().product(), 1.0 / values.len() as f64)
}
