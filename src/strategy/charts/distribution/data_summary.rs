//! A distribution's alt text, and its CSV: the bins, the dots, or the quartiles of what is smoothed.

use super::super::prelude::*;
use super::bins::Bins;
use super::sample::{self, Sample};
use super::stage::gather;
use super::{Distribution, DistributionForm};
use crate::figure::summary::messages as alt;
use crate::strategy::data_summary::RowNames;

/// Each sample, after one of the main rows that it is made of.
type Samples = [(usize, Sample)];

pub(super) fn set(chart: &Distribution, plot: &Plot<'_>) -> Result<()> {
    let fields: Vec<Field> = plot.facet().into_iter().chain(chart.variables()).cloned().collect();
    let (names, parts) = (RowNames::new(&fields, plot)?, plot.unlimited_categories(&fields)?);
    let (runs, row_of_part) =
        (sample::runs(chart, plot.rows()?)?, parts.arrange(&Vec::from_iter(0..parts.of_row.len())));
    let all = Sample::new(runs.iter().flatten().copied(), chart.binning());
    if all.runs.is_empty() {
        return Ok(());
    }
    let samples = gather(&runs, |row| parts.of_row[row], chart.binning()).into_iter();
    let samples: Vec<_> = samples.map(|(part, sample)| (row_of_part[part], sample)).collect();

    let title = plot.label(None, [&chart.value_variable]);
    let columns: &[&str] = match chart.form {
        _ if chart.has_bins() => &["from", "to", "count"],
        _ if chart.has_dots() => &[&title, "count"],
        _ => &["count", "min", "q1", "median", "q3", "max"],
    };
    let mut data_summary = names.data_summary(kind(chart.form), chart.group_variable.as_ref(), columns)?;
    let numbers = Numbers::of_values(&chart.value_variable, plot);
    data_summary.findings = findings(&title, &all, &samples, &names, &numbers, plot);

    let bins = chart.has_bins().then(|| Bins::new(chart, &all, plot.categories(&chart.category_variables)?.len()));
    let bins = bins.transpose()?;
    for (row, sample) in &samples {
        let mut add =
            |numbers: &[f64]| data_summary.rows.push(names.cells(*row, numbers.iter().copied().map(Datum::from)));
        if let Some(bins) = &bins {
            let counts = bins.counts(sample).into_iter().enumerate();
            counts.for_each(|(bin, count)| add(&[bins.edge(bin), bins.edge(bin + 1), count]));
        } else if chart.has_dots() {
            sample.runs.iter().for_each(|run| add(&[run.low, run.count]));
        } else {
            let quantiles = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| sample.quantile(share).unwrap_or(f64::NAN));
            add(&[&[sample.total], &quantiles[..]].concat());
        }
    }
    plot.set_data_summary(data_summary);
    Ok(())
}

fn kind(form: DistributionForm) -> &'static str {
    match form {
        DistributionForm::Histogram => alt::HISTOGRAM,
        DistributionForm::Violin => alt::VIOLIN_PLOT,
        DistributionForm::Ridgeline => alt::RIDGELINE_PLOT,
        DistributionForm::Strip | DistributionForm::Swarm => alt::DOT_PLOT,
        DistributionForm::DensityStrip | DistributionForm::Contour => alt::DENSITY_PLOT,
    }
}

/// The extremes of the values, and of the medians.
fn findings(
    title: &str,
    all: &Sample,
    samples: &Samples,
    names: &RowNames<'_>,
    numbers: &Numbers,
    plot: &Plot<'_>,
) -> Vec<String> {
    let extent = all.extent();
    let close = numbers.writer(extent, plot);
    // Values of very different sizes can't share their decimals.
    let write =
        |value: f64| if value.abs() * 100.0 < extent.size() { numbers.write(value, plot) } else { close(value) };
    let (low, high) = (write(extent.low), write(extent.high));
    let mut findings = vec![plot.locale.format(alt::EXTREMES, &[("measure", title), ("low", &low), ("high", &high)])];

    let medians = || samples.iter().filter_map(|(row, sample)| Some((sample.median()?, *row)));
    let by_value = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0);
    let measure = plot.locale.translate(alt::THE_MEDIAN);
    findings.extend(medians().min_by(by_value).zip(medians().rev().max_by(by_value)).map(|(low, high)| {
        if low.0 == high.0 {
            return plot.locale.format(alt::CONSTANT, &[("measure", measure), ("value", &write(low.0))]);
        }
        let [low, high] = [low, high].map(|(median, row)| names.located(write(median), row));
        plot.locale.format(alt::RANGE, &[("measure", measure), ("low", &low), ("high", &high)])
    }));
    findings
}
