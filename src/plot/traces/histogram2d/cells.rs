//! Puts samples into a grid of bins.

use std::rc::Rc;

use crate::base::error::{Error, Result};
use crate::base::warning::WarningKind;
use crate::base::{cancel, limits};
use crate::figure::{Dimension, HistFunc};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::traces::heatmap::resolve::Matrix;
use crate::plot::traces::histogram::resolve::sharing::{self, Binned, Form, Samples};
use crate::plot::traces::histogram::resolve::tally::{self, Finder, Tally};

#[derive(Debug)]
pub(crate) struct Cells {
    /// NaN for the average, least or most of nothing.
    pub values: Rc<Matrix>,
    /// The coordinates of the columns' edges, and of the rows'. They are evenly spaced, even where bins are months.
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
    Ok(Some(Cells { values: Rc::new(Matrix { width, cells }), edges: edges.map(evenly_spaced) }))
}

fn evenly_spaced(edges: Vec<f64>) -> Vec<f64> {
    let (first, count) = (edges[0], edges.len() - 1);
    let step = (edges[count] - first) / count as f64;
    (0..=count).map(|edge| first + step * edge as f64).collect()
}
