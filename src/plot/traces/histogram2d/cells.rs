//! Puts samples into a grid of bins.

use std::rc::Rc;

use crate::base::error::{Error, Result};
use crate::base::warning::WarningKind;
use crate::base::{cancel, limits};
use crate::figure::{Dimension, HistFunc};
use crate::plot::axis::resolve::Breaks;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::traces::heatmap::resolve::Matrix;
use crate::plot::traces::histogram::resolve::sharing::{self, Binned, Form, Samples};
use crate::plot::traces::histogram::resolve::tally::{self, Finder, Tally};

#[derive(Debug)]
pub(crate) struct Cells {
    /// NaN for the average, least or most of nothing.
    pub values: Rc<Matrix>,
    /// The coordinates of the columns' edges, and of the rows'. They are evenly spaced, even where bins are months,
    /// but for those round a range break.
    pub edges: [Vec<f64>; 2],
}

impl Cells {
    pub(crate) fn centers(&self, dimension: Dimension) -> Vec<f64> {
        self.edges[dimension as usize].windows(2).map(|pair| pair[0].midpoint(pair[1])).collect()
    }
}

/// The bins of the trace in `slot`. `None` if it has none. One that is only in the legend has one, with no value.
pub(crate) fn count(slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Rc<Cells>>> {
    context.once(slot, |context| Ok(fill(slot, context)?.map(Rc::new)))
}

fn fill(slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Cells>> {
    let [x @ Binned { form: Form::Cells { binning, .. }, .. }, y] =
        Binned::all(slot.index, &context.traces[slot.index])[..]
    else {
        return Ok(None);
    };
    let samples = [x, y].map(|binned| Samples::new(binned, context));
    let bins = samples.each_ref().map(|samples| sharing::of_cells(samples, context));
    if slot.legend_only {
        let values = Rc::new(Matrix { width: 1, cells: vec![f64::NAN] });
        return Ok(Some(Cells { values, edges: [vec![1.0, 2.0], vec![1.0, 2.0]] }));
    }
    let key = format!("data[{}]", slot.index);
    let [Some(across), Some(up)] = bins.map(|bins| bins.filter(|bins| bins.has_any())) else {
        context.warn(WarningKind::Data, key, "no sample falls in a bin, so the histogram is left out");
        return Ok(None);
    };
    let (width, height) = (across.count(), up.count());
    let added = context.added_cells as f64 + (width * height - samples[0].values.len() as f64).max(0.0);
    if added > limits::ADDED_CELLS as f64 || width.max(height) > limits::BINS as f64 {
        let (most, along) = (limits::ADDED_CELLS, limits::BINS);
        return Err(Error::limit(format!("{width:.0} × {height:.0} bins are too many to draw"))
            .with_key(key)
            .with_help(format!(
                "a figure may have {most} more cells than samples, and {along} along an axis; give the bins a larger \
                 `size`, or ask for fewer"
            )));
    }
    context.added_cells = added as usize;

    let edges = [across.edges(), up.edges()];
    let ([columns, rows], width) = (edges.each_ref().map(|edges| Finder::new(edges)), edges[0].len() - 1);
    let values = binning.values().map(|(_, values)| values);
    let function = values.and(binning.histfunc).unwrap_or(HistFunc::Count);
    let (mut tally, mut has_sample) = (Tally::new(width * (edges[1].len() - 1), function, values), false);
    for (sample, (x, y)) in samples[0].values.iter().zip(&*samples[1].values).enumerate() {
        if let Some((column, row)) = columns.bin(*x).zip(rows.bin(*y)) {
            tally.add(row * width + column, sample);
            has_sample = true;
        }
    }
    if !has_sample {
        context.warn(WarningKind::Data, key, "no sample falls in a bin, so the histogram is empty");
    }
    cancel::check();
    let mut cells = tally.finish();
    let side = |edges: &[f64], bin: usize| edges[bin + 1] - edges[bin];
    tally::normalize(&mut cells, binning.histnorm, |cell| {
        side(&edges[0], cell % width) * side(&edges[1], cell / width)
    });
    let breaks = [x, y].map(|binned| context.axes[binned.at.axis(binned.dimension)].breaks.as_deref());
    Ok(without_breaks(Matrix { width, cells }, edges.map(evenly_spaced), breaks))
}

/// A column or a row whose middle lies in a range break is left out, and the next reaches back across the break.
fn without_breaks(values: Matrix, edges: [Vec<f64>; 2], breaks: [Option<&Breaks>; 2]) -> Option<Cells> {
    if breaks.iter().all(Option::is_none) {
        return Some(Cells { values: Rc::new(values), edges });
    }
    let kept = [0, 1].map(|side| {
        let is_hidden =
            |bin: usize| breaks[side].is_some_and(|it| it.hides(edges[side][bin].midpoint(edges[side][bin + 1])));
        (0..edges[side].len() - 1).filter(|bin| !is_hidden(*bin)).collect::<Vec<_>>()
    });
    let edges = [0, 1].map(|side| {
        let ends = kept[side].first().copied().into_iter().chain(kept[side].iter().map(|bin| bin + 1));
        ends.map(|edge| edges[side][edge]).collect()
    });
    let [columns, rows] = &kept;
    let cells: Vec<f64> = rows.iter().flat_map(|row| columns.iter().map(|column| values.at(*column, *row))).collect();
    (!cells.is_empty()).then(|| Cells { values: Rc::new(Matrix { width: columns.len(), cells }), edges })
}

fn evenly_spaced(edges: Vec<f64>) -> Vec<f64> {
    let (first, count) = (edges[0], edges.len() - 1);
    let step = (edges[count] - first) / count as f64;
    (0..=count).map(|edge| first + step * edge as f64).collect()
}
