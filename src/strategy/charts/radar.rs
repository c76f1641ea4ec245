//! The radar chart: a spoke for each category, and an outline for each series.

use super::others::Others;
use super::prelude::*;
use super::shares;
use crate::data::query::Function;
use crate::figure::summary::messages as alt;
use crate::figure::{DataSummary, Fill, GridShape, OrAuto, Polar, ScatterPolar, TickSide, Winding};

const FEWEST_SPOKES: usize = 3;
/// With more spokes than this, the grid is round and the points have no markers.
const MOST_CORNERS: usize = 24;
/// More fills than this would hide each other.
const MOST_FILLED: usize = 4;
const FILL_OPACITY: f64 = 0.1;
const MARKER_SIZE: f64 = 6.0;
/// A radius is too short for more rings than this.
const MOST_RINGS: f64 = 6.0;
/// Plotly makes no room for the names round the rim, so the circle leaves this share of the height at each end.
const RIM: f64 = 0.04;
/// Keeps the names round the rim off the outermost ring's number, and the numbers off the first spoke's markers.
const STANDOFF: f64 = 7.0;
const TWELVE_OCLOCK: f64 = 90.0;

strategy! {
    /// A spoke for each category, and an outline through each series' values on them.
    pub struct Radar {
        required {
            /// The fields whose values make the spokes, clockwise from the top. There must be three or more.
            category_variables as "category": Vec<Field> = CATEGORIES,
            /// The value on each spoke.
            aggregation as "value": Measure = Kind::Aggregation,
        }
        optional {
            /// The field whose values each get an outline.
            series_variable as "series": Option<Field> = CATEGORY,
            /// Shows each value as a share of the largest on its spoke, for spokes in different units.
            relative: bool = Kind::Flag,
            /// The opacity of the area within each outline. By default it is pale, and left out for over four series.
            fill_opacity: Option<f64> = Kind::Number(0.0, 1.0),
            /// The width of the outlines, in pixels.
            line_width: f64 = Kind::Number(0.0, 100.0) => 2.0,
            /// What the default title calls the categories.
            category_label: Option<String> = Kind::Text,
            /// What the default title calls the value.
            value_label: Option<String> = Kind::Text,
            /// The title of the legend.
            series_label: Option<String> = Kind::Text,
        }
        shared { others: Others, range: ValueRange }
    }
}

/// A series, and its value on each spoke.
type Outline = (Entry, Vec<Option<f64>>);

impl Strategy for Radar {
    const NAME: &str = "radar";
    const TITLE: &str = "Radar chart";
    const SELECTORS: &[SelectorKind] = SelectorKind::FOR_SERIES;
    const ASSIGNERS: &[AssignerKind] = &[AssignerKind::ByCategory];
    const FEATURES: &[Feature] = &[Feature::ValueFormat, Feature::Legend, Feature::Patterns];

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        if self.relative && self.series_variable.is_none() {
            let error = Error::invalid("`relative` needs `series_variable`").with_key("relative");
            return Err(error.with_help("a lone series is the largest on every spoke; leave `relative` out"));
        }
        self.range.check()?;
        self.others.check_series("series_variable", self.series_variable.as_ref())?;
        check_apart([
            ("category_variables", &*self.category_variables),
            ("series_variable", self.series_variable.as_slice()),
        ])
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let series = self.series_variable.as_ref();
        let plan = self.others.plan(fields, self.category_variables.iter().chain(series), &self.aggregation)?;
        let plan = plan.with_caps(caps::grid(&self.category_variables, self.others.unless_folded(series)));
        self.others.with_ranks(plan, fields, series, &self.aggregation)
    }

    fn default_title(&self, locale: &Locale) -> String {
        let spokes = given(self.category_label.as_ref()).map(|label| vec![label.to_owned()]);
        let mut by = spokes.unwrap_or_else(|| naming::nouns(&self.category_variables, locale));
        by.extend(naming::nouns(&self.series_variable, locale));
        naming::title(&self.aggregation.label_or(given(self.value_label.as_ref()), locale), &by, locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let spokes = plot.categories(&self.category_variables)?;
        if spokes.len() < FEWEST_SPOKES {
            let names = naming::mention(&spokes.entries.iter().map(Entry::label).collect::<Vec<_>>());
            return Err(Error::data(format!("a radar chart needs three or more categories, and has only {names}"))
                .with_key("category_variables")
                .with_help("use a bar chart (`strategy = \"grouped_bar\"`), or a field with more values"));
        }
        let series = self.others.series(self.series_variable.as_ref(), &self.aggregation, plot)?;
        let mut values = series.measured_by(&spokes, &self.aggregation, plot)?;
        // Where there are no rows, their count is 0. Their sum may as well be unknown.
        if matches!(self.aggregation.function(), Function::Count | Function::CountDistinct) {
            for value in values.iter_mut().flatten() {
                value.get_or_insert(0.0);
            }
        }
        let mut outlines: Vec<Outline> = series.entries.into_iter().zip(values).collect();
        outlines.retain(|(entry, _)| self.others.shows(entry));
        warn_of_gaps(&outlines, &spokes.entries, plot);

        let (mut numbers, mut label) = (
            Numbers::of_measure(&self.aggregation, plot),
            self.aggregation.label_or(given(self.value_label.as_ref()), plot.locale),
        );
        if self.relative {
            scale_to_peaks(&mut outlines, spokes.len());
            (numbers, label) =
                (Numbers::fractions().for_values(plot), plot.locale.translate(messages::SHARE_OF_PEAK).into());
            plot.remark(label.clone());
        }
        plot.set_data_summary(self.summary(&outlines, &spokes.entries, &numbers, &label, plot));

        let mut figure = plot.figure();
        let entries: Vec<Entry> = outlines.iter().map(|(entry, _)| entry.clone()).collect();
        for (outline, color) in outlines.iter().zip(plot.series_colors(&entries)?) {
            figure.data.push(self.trace(outline, &spokes.entries, color, entries.len()).into());
        }
        let values = Extent::of(outlines.iter().flat_map(|(_, values)| values).flatten().copied());
        *figure.layout.polar.entry(1) = self.polar(&spokes.entries, values, &numbers, plot);
        if let Some(field) = &self.series_variable {
            plot.show_legend(&mut figure, &plot.label(self.series_label.as_ref(), [field]));
        }
        Ok(figure)
    }
}

impl Radar {
    fn trace(&self, (entry, values): &Outline, spokes: &[Entry], color: Color, count: usize) -> ScatterPolar {
        let is_closed = values.iter().all(Option::is_some);
        let markers = spokes.len() <= MOST_CORNERS || !is_closed;
        // The first point comes again, to close the outline.
        let mut trace = ScatterPolar {
            r: Some(style::numbers(values.iter().chain(values.first()).copied())),
            theta: Some(style::labels(spokes.iter().chain(spokes.first()))),
            mode: Some(Mode { lines: true, markers, text: false }),
            line: style::stroke(color, self.line_width),
            ..ScatterPolar::default()
        };
        trace.common.entry = style::legend_entry(entry);
        (trace.marker.color, trace.marker.size) =
            (Some(color.into()), Some(MARKER_SIZE.max(2.0 * self.line_width).into()));
        let opacity = self.fill_opacity.unwrap_or(if count <= MOST_FILLED { FILL_OPACITY } else { 0.0 });
        if is_closed && opacity > 0.0 {
            (trace.fill, trace.fillcolor) = (Some(Fill::ToSelf), Some(color.faded(opacity)));
        }
        trace
    }

    fn polar(&self, spokes: &[Entry], values: Extent, numbers: &Numbers, plot: &Plot<'_>) -> Polar {
        self.range.warn_if_cut(values, plot);
        if values.low < 0.0 && self.range.min_value.is_none() {
            plot.warn(
                "some values are negative, so the centre is not 0 and areas are not in proportion; set `min_value` to \
                 say where the centre is, or use a bar chart",
            );
        }
        let ValueRange { min_value, max_value } = self.range;
        let reach = values.including(0.0).limited(min_value, max_value).opened(1.0);
        let step = style::round_step(reach.span() / MOST_RINGS).max(if numbers.whole { 1.0 } else { 0.0 });
        // The rim is a ring of the grid.
        let ring = |end: f64, round: fn(f64) -> f64| {
            Some(denoised(round(denoised(end / step)) * step)).filter(|it| it.is_finite())
        };
        let range = ValueRange {
            min_value: min_value.or(ring(reach.low, f64::floor)),
            max_value: max_value.or(ring(reach.high, f64::ceil)),
        };
        let mut radius = on_circle(plot.number_axis(numbers, reach, &range, ""), plot);
        radius.marks.dtick = step.is_normal().then(|| step.into());
        radius.labels.tickangle = Some(OrAuto::Given(TWELVE_OCLOCK));
        radius.labels.tickfont.shadow = Some(style::halo(plot.backdrop()));

        let mut polar = Polar { bgcolor: Some(Color::TRANSPARENT), ..Polar::default() };
        polar.gridshape = Some(if spokes.len() <= MOST_CORNERS { GridShape::Linear } else { GridShape::Circular });
        polar.domain.y = Some([RIM, 1.0 - RIM]);
        (polar.radialaxis.axis, polar.radialaxis.angle) = (radius, Some(TWELVE_OCLOCK));
        let rim = &mut polar.angularaxis;
        rim.axis = on_circle(plot.category_axis(spokes, ""), plot);
        (rim.axis.showline, rim.axis.labels.tickfont.color) = (Some(true), Some(plot.style.text));
        (rim.direction, rim.rotation) = (Some(Winding::Clockwise), Some(TWELVE_OCLOCK));
        polar
    }

    /// The traces repeat their first points, and so are not the data.
    fn summary(
        &self,
        outlines: &[Outline],
        spokes: &[Entry],
        numbers: &Numbers,
        label: &str,
        plot: &Plot<'_>,
    ) -> DataSummary {
        let kind = plot.locale.translate(alt::RADAR_CHART).to_owned();
        let mut summary = DataSummary { kind, ..DataSummary::default() };
        let series = self.series_variable.as_ref();
        summary.columns.extend(series.map(|field| plot.label(None, [field])));
        summary.columns.extend([plot.label(None, &self.category_variables), label.to_owned()]);
        let mut ranked = Vec::new();
        for (entry, values) in outlines {
            summary.series.push(entry.label.clone());
            for (spoke, value) in spokes.iter().zip(values).filter_map(|(spoke, value)| Some((spoke, (*value)?))) {
                let place: Vec<String> =
                    series.map(|_| entry).into_iter().chain([spoke]).map(|it| it.label.clone()).collect();
                summary.rows.push(place.iter().cloned().map(Datum::from).chain([value.into()]).collect());
                ranked.extend((!entry.is_others).then_some((value, place)));
            }
        }
        if let Some(ends) = shares::extremes(ranked) {
            let [low, high] =
                ends.map(|(value, place)| naming::located(numbers.write(value, plot), place, plot.locale));
            summary
                .findings
                .push(plot.locale.format(alt::EXTREMES, &[("measure", label), ("low", &low), ("high", &high)]));
        }
        summary
    }
}

fn warn_of_gaps(outlines: &[Outline], spokes: &[Entry], plot: &Plot<'_>) {
    let mut gaps = Vec::new();
    for (entry, values) in outlines {
        let lacking = spokes.iter().zip(values).filter(|(_, value)| value.is_none());
        gaps.extend(lacking.map(|(spoke, _)| match entry.label() {
            "" => spoke.label.clone(),
            series => format!("{series} - {}", spoke.label),
        }));
    }
    if !gaps.is_empty() {
        plot.warn(format!("there is no value to draw for {}, so the outline is open there", naming::mention(&gaps)));
    }
}

fn scale_to_peaks(outlines: &mut [Outline], spokes: usize) {
    for spoke in 0..spokes {
        let peak = Extent::of(outlines.iter().filter_map(|(_, values)| values[spoke])).size();
        for (_, values) in outlines.iter_mut().filter(|_| peak > 0.0) {
            values[spoke] = values[spoke].map(|value| denoised(value / peak));
        }
    }
}

/// With a grid, and without what only a straight axis has.
fn on_circle(mut axis: Axis, plot: &Plot<'_>) -> Axis {
    (axis.automargin, axis.ticklabelstandoff) = (None, None);
    (axis.zeroline, axis.zerolinecolor, axis.zerolinewidth) = (None, None, None);
    (axis.grid.showgrid, axis.grid.gridcolor) = (Some(true), Some(plot.style.grid));
    // A polar axis has no standoff, but its labels clear its ticks.
    let marks = &mut axis.marks;
    (marks.ticks, marks.ticklen, marks.tickcolor) = (Some(TickSide::Outside), Some(STANDOFF), Some(Color::TRANSPARENT));
    axis
}
