//! The series of a figure's traces, with their names and panels, and with stacks scaled as they are drawn.

use std::collections::HashMap;

use super::series::{Kind, Series};
use crate::figure::{Cartesian, Datum, Dimension, Figure, Layout, Normalization, Reference, Trace, Visible};

/// The traces that are drawn.
pub(super) fn read<'a>(figure: &'a Figure) -> Vec<Series<'a>> {
    let layout = &figure.layout;
    let shown = figure.data.iter().filter(|trace| matches!(trace.common().entry.visible, None | Some(Visible::Yes)));
    let subplots = shown.clone().filter_map(Trace::cartesian).map(subplot);
    let has_panels = subplots.clone().zip(subplots.skip(1)).any(|(one, next)| one != next);
    let shown = shown.filter(|trace| trace.common().role.is_none());
    let named = |trace: &'a Trace| {
        let series = trace.model().series(layout).filter(|series| series.len > 0)?;
        let panel = trace.cartesian().filter(|_| has_panels).and_then(|at| heading(at, layout));
        Some(Series { name: trace.common().entry.name.as_deref(), panel, ..series })
    };
    let mut all: Vec<_> = shown.filter_map(named).collect();
    // Markers on a choropleth only point out its places.
    if all.iter().any(|series| series.kind == Kind::Map && !series.values.is_empty()) {
        all.retain(|series| series.kind != Kind::Map || !series.values.is_empty());
    }
    normalise(&mut all);
    all
}

fn subplot(at: &Cartesian) -> [u32; 2] {
    Dimension::BOTH.map(|dimension| at.axis(dimension).number)
}

/// A subplot is titled by an annotation on its top edge.
fn heading<'a>(at: &Cartesian, layout: &'a Layout) -> Option<&'a str> {
    const NEAR: f64 = 1e-4;
    let [[left, right], [_, top]] =
        Dimension::BOTH.map(|dimension| layout.axis(at.axis(dimension)).and_then(|it| it.domain).unwrap_or([0.0, 1.0]));
    let on_paper =
        |value: &Option<Datum>, reference| value.as_ref().filter(|_| reference == Some(Reference::Paper))?.as_number();
    layout.annotations.iter().find_map(|note| {
        let (x, y) = (on_paper(&note.x, note.xref)?, on_paper(&note.y, note.yref)?);
        note.text.as_deref().filter(|_| (y - top).abs() < NEAR && (left - NEAR..right).contains(&x))
    })
}

/// Turns the values of stacks that Plotly scales to their total into the shares that it draws.
fn normalise(all: &mut [Series<'_>]) {
    let (mut wholes, mut members) = (HashMap::new(), Vec::new());
    for (index, series) in all.iter().enumerate() {
        let Some((stack, norm)) = series.stack else { continue };
        members.push((index, stack));
        match norm {
            Some(Normalization::Fraction) => _ = wholes.entry(stack).or_insert(1.0),
            Some(Normalization::Percent) => _ = wholes.entry(stack).or_insert(100.0),
            _ => {}
        }
    }
    members.retain(|(_, stack)| wholes.contains_key(stack));
    let mut totals: HashMap<_, f64> = HashMap::new();
    for &(index, stack) in &members {
        for (mark, value) in all[index].points() {
            *totals.entry((stack, all[index].places[0].text(mark))).or_default() += value.abs();
        }
    }
    for (index, stack) in members {
        let Series { places, values, .. } = &mut all[index];
        for (mark, value) in values.to_mut().iter_mut().enumerate() {
            let total = totals.get(&(stack, places[0].text(mark))).filter(|total| **total > 0.0);
            *value *= total.map_or(1.0, |total| wholes[&stack] / total);
        }
    }
}
