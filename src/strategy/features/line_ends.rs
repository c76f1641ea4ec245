//! Names each line at its end, in place of a legend. The fit stage moves the names apart.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::subplot::{self, Subplot};
use crate::base::color::Color;
use crate::base::error::Result;
use crate::figure::{
    Annotation, Dimension, Figure, Fill, FontWeight, NAME_SHIFT, OverlayRole, Reference, Scatter, Trace, XAnchor,
    YAnchor,
};
use crate::strategy::Plot;
use crate::theme::FontRole;

const NAME_WEIGHT: FontWeight = FontWeight(600);
/// A name in a paler colour than this is darkened, or else it can't be read.
const LEAST_CONTRAST: f64 = 3.0;

/// Leaves the legend as it is, with a warning, where names at the ends would not do.
pub(super) fn apply(figure: &mut Figure, plot: &Plot<'_>) -> Result<()> {
    if figure.layout.showlegend != Some(true) {
        return Ok(());
    }
    let mut lines: IndexMap<String, &Scatter> = IndexMap::new();
    for (name, line) in figure.data.iter().filter_map(named_line) {
        lines.entry(name.clone()).or_insert(line);
    }
    let subplots = if lines.is_empty() { Vec::new() } else { subplot::all(figure, plot)? };
    let (mut names, mut named) = (Vec::new(), HashSet::new());
    for subplot in subplots.iter().filter(|subplot| ends_its_row(subplot, &subplots)) {
        for (name, line) in &lines {
            if let Some(note) = name_at_end(name, line, subplot, plot) {
                names.push(note);
                named.insert(name.clone());
            }
        }
    }
    let is_drawn = |name: &str| subplots.iter().flat_map(|subplot| &subplot.marks).any(|it| it.series == Some(name));
    let obstacle = if names.is_empty() {
        Some("the chart has no lines that run from left to right")
    } else if subplots.iter().any(Subplot::is_overlaid) {
        Some("a second axis stands where the lines end")
    } else if lines.keys().any(|name| !named.contains(name) && is_drawn(name)) {
        Some("some lines are in no panel at the end of a row")
    } else {
        None
    };
    if let Some(obstacle) = obstacle {
        plot.warn_at("legend_position", format!("{obstacle}, so it keeps its legend"));
        return Ok(());
    }

    let all: HashSet<String> = lines.into_keys().collect();
    figure.layout.annotations.extend(names);
    let mut needs_legend = false;
    for entry in figure.data.iter_mut().map(|trace| &mut trace.common_mut().entry) {
        match &entry.name {
            Some(name) if all.contains(name) => entry.showlegend = Some(false),
            Some(_) => needs_legend |= entry.showlegend != Some(false),
            None => {}
        }
    }
    figure.layout.showlegend = Some(needs_legend);
    Ok(())
}

fn named_line(trace: &Trace) -> Option<(&String, &Scatter)> {
    let Trace::Scatter(line) = trace else { return None };
    let is_line = line.mode.is_none_or(|mode| mode.lines) && line.common.role.is_none();
    line.common.entry.name.as_ref().filter(|_| is_line).map(|name| (name, &**line))
}

/// Of several panels, only the last of each row has room beside it.
fn ends_its_row(subplot: &Subplot<'_>, all: &[Subplot<'_>]) -> bool {
    let domain = |subplot: &Subplot<'_>, dimension| subplot.number_line(dimension).axis.domain.unwrap_or([0.0, 1.0]);
    let is_beyond = |other: &Subplot<'_>| {
        domain(other, Dimension::Y) == domain(subplot, Dimension::Y)
            && domain(other, Dimension::X)[1] > domain(subplot, Dimension::X)[1]
    };
    subplot.values == Dimension::Y && !all.iter().any(is_beyond)
}

fn name_at_end(name: &str, line: &Scatter, subplot: &Subplot<'_>, plot: &Plot<'_>) -> Option<Annotation> {
    let (across, up) = (subplot.number_line(Dimension::X), subplot.number_line(Dimension::Y));
    let points = subplot.marks.iter().filter(|mark| mark.series == Some(name) && !mark.is_bar);
    let points = points.filter(|mark| up.evened(mark.end).is_finite());
    // A stacked series has a part on each side of zero.
    let last = points.max_by(|a, b| a.along.total_cmp(&b.along).then(a.value.abs().total_cmp(&b.value.abs())))?;
    let is_band = line.stackgroup.is_some() && line.fill != Some(Fill::None);
    let height = if is_band { last.end - last.value / 2.0 } else { last.end };
    let color = line.line.color.or(line.fillcolor).unwrap_or(plot.style.text).with_alpha(1.0);
    let mut name = Annotation {
        text: Some(name.to_owned()),
        font: plot.font(FontRole::Legend, legible(color, plot)),
        role: Some(OverlayRole::LineEnd),
        showarrow: Some(false),
        xshift: Some(NAME_SHIFT),
        align: Some(XAnchor::Left),
        borderpad: Some(0.0),
        borderwidth: Some(0.0),
        bgcolor: Some(plot.label_backing()),
        ..Annotation::default()
    };
    name.font.weight = Some(NAME_WEIGHT);
    let name = name.at_x(Reference::Axis(across.id), across.anchor(last.along), XAnchor::Left);
    Some(name.at_y(Reference::Axis(up.id), up.anchor(height), YAnchor::Middle))
}

fn legible(color: Color, plot: &Plot<'_>) -> Color {
    let mut shades = (0..10).map(|step| color.mix(plot.style.text, f64::from(step) / 10.0));
    shades.find(|shade| shade.contrast_ratio(plot.backdrop()) >= LEAST_CONTRAST).unwrap_or(plot.style.text)
}
