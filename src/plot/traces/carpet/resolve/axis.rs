//! One axis of a carpet: where its lines lie, how they look, and what its labels say.

use super::Ground;
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::figure::{self, CarpetEnds, Datum, OrAuto, TickMode};
use crate::graphics::scene::Stroke;
use crate::graphics::text::TextStyle;
use crate::locale::format::date;
use crate::plot::axis::resolve::notation::Rank;
use crate::plot::axis::resolve::step::Step;
use crate::plot::axis::resolve::{Axis, AxisKind};
use crate::plot::data_context::DataContext;
use crate::plot::style;

/// The opacities of the grid and of the minor grid, where they take their colours from another.
const GRID_OPACITY: f64 = 0.3;
const MINOR_GRID_OPACITY: f64 = 0.06;

/// The pixels from the carpet to its labels, and from those to a title.
const STANDOFF: f64 = 10.0;
const TITLE_SIZE: f64 = 1.2;

#[derive(Debug)]
pub(crate) struct CarpetAxis {
    /// Back to front: the minor lines, the major ones, and those at its start and its end. Each is at a column or row.
    pub lines: [(Stroke, Vec<f64>); 4],
    pub ticks: Vec<Tick>,
    /// Whether its lines have labels at their starts, and at their ends.
    pub labelled: [bool; 2],
    pub font: TextStyle,
    pub padding: f64,
    /// In degrees, anticlockwise in coordinates. Without one, a label continues its line.
    pub angle: Option<f64>,
    pub title: Option<Title>,
}

#[derive(Debug)]
pub(crate) struct Tick {
    /// Its column or row.
    pub index: f64,
    pub text: String,
    /// Its key in `labelalias`.
    pub unaliased: String,
}

#[derive(Debug)]
pub(crate) struct Title {
    pub text: String,
    pub font: TextStyle,
    pub offset: f64,
}

impl CarpetAxis {
    pub(super) fn new(ground: &Ground<'_>, side: usize, context: &DataContext<'_>) -> Result<Self> {
        let (carpet, surface) = (ground.given, &ground.surface);
        // Only what the figure itself sets turns a line on, or passes to other lines.
        let own =
            if let Some(figure::Trace::Carpet(own)) = context.given.data.get(ground.index) { own } else { carpet };
        let (given, own) = [(&carpet.aaxis, &own.aaxis), (&carpet.baxis, &own.baxis)][side];
        let axis = ground.parameter(side, context).0;
        let key = || format!("data[{}].{}", ground.index, ["aaxis", "baxis"][side]);
        let has_grid = given.grid.showgrid != Some(false);
        let parts = if has_grid { given.minorgridcount.unwrap_or(0) as usize + 1 } else { 1 };
        let values = Values::new(given, &axis, &surface.knots[side], parts, surface.last(1 - side))
            .map_err(|it| it.with_key(key()))?;
        let indices = |values: &[f64]| {
            values.iter().map(|value| surface.index(side, *value).clamp(0.0, surface.last(side))).collect::<Vec<_>>()
        };

        let color = given.color.or(carpet.color).unwrap_or(style::DEFAULT_INK);
        let width = own.grid.gridwidth.unwrap_or(1.0);
        let grid = style::dashed(
            given.grid.gridcolor.unwrap_or(color.with_alpha(GRID_OPACITY)),
            given.grid.gridwidth.unwrap_or(1.0),
            given.grid.griddash.as_ref(),
        );
        let minor_grid = style::dashed(
            given.minorgridcolor.unwrap_or(grid.color.with_alpha(MINOR_GRID_OPACITY)),
            given.minorgridwidth.unwrap_or(width),
            given.minorgriddash.as_ref().or(own.grid.griddash.as_ref()),
        );
        type EdgeLine = (Option<bool>, Option<Color>, Option<f64>);
        let edge = |index: f64, pick: fn(&figure::CarpetAxis) -> EdgeLine| {
            let ((shown, line_color, line_width), (_, own_color, own_width)) = (pick(given), pick(own));
            let is_shown = shown.unwrap_or(has_grid || own_color.is_some() || own_width.is_some());
            (
                Stroke::new(line_color.unwrap_or(color), line_width.unwrap_or(width)),
                Vec::from_iter(is_shown.then_some(index)),
            )
        };

        let font = style::text(&carpet.font, &context.font).without_tex();
        let tick_font =
            TextStyle { color: if color == style::DEFAULT_INK { font.color } else { color }, ..font.clone() };
        let font = TextStyle { color: own.color.unwrap_or(font.color), ..font };
        let ends = given.showticklabels.unwrap_or(CarpetEnds::Start);
        let labelled = [CarpetEnds::Start, CarpetEnds::End].map(|end| ends == end || ends == CarpetEnds::Both);
        let tick = |(value, index): (&f64, f64)| {
            let rank = Rank { first: values.major.first() == Some(value), last: values.major.last() == Some(value) };
            let unaliased = label(&axis, *value, values.step, rank);
            Tick { index, text: axis.notation.aliased(unaliased.clone()), unaliased }
        };
        let ticks = values.major.iter().zip(indices(&values.major)).filter(|_| ends != CarpetEnds::None).map(tick);
        Ok(Self {
            lines: [
                (minor_grid, indices(&values.minor)),
                (grid, if has_grid { indices(&values.major) } else { Vec::new() }),
                edge(0.0, |it| (it.startline, it.startlinecolor, it.startlinewidth)),
                edge(surface.last(side), |it| (it.endline, it.endlinecolor, it.endlinewidth)),
            ],
            ticks: ticks.collect(),
            labelled,
            padding: given.labelpadding.unwrap_or(STANDOFF),
            angle: given.labels.tickangle.and_then(OrAuto::given),
            title: style::title_text(&given.title.text).map(|text| Title {
                text: text.to_owned(),
                font: style::text(&given.title.font, &style::scaled(&font, TITLE_SIZE)),
                offset: given.title.offset.unwrap_or(STANDOFF),
            }),
            font: style::text(&given.labels.tickfont, &tick_font),
        })
    }
}

/// The values at which an axis has lines.
struct Values {
    major: Vec<f64>,
    minor: Vec<f64>,
    /// Between the major ones, unless they are values of the grid.
    step: Option<f64>,
}

impl Values {
    /// Minor lines cut each step into `parts`. Each line runs through `pieces` patches.
    fn new(given: &figure::CarpetAxis, axis: &Axis, knots: &[f64], parts: usize, pieces: f64) -> Result<Self> {
        /// A tick this share of a step beyond an end is taken to be a rounding error away from it.
        const SLACK: f64 = 1e-9;
        let check = |steps: f64| {
            let most = limits::CARPET_LINES.min(2 * limits::CARPET_POINTS / pieces as usize);
            if steps * parts as f64 <= most as f64 {
                return Ok(());
            }
            Err(Error::limit(format!("this axis of a carpet would have over {most} grid lines"))
                .with_help("raise `dtick` or `arraydtick`, or lower `minorgridcount`"))
        };
        let shares = || (1..parts).map(|part| part as f64 / parts as f64);
        let last = knots.len() - 1;
        if given.marks.tickmode != Some(TickMode::Linear) {
            let stride = given.arraydtick.unwrap_or(1) as usize;
            let indices = (given.arraytick0.unwrap_or(0) as usize % stride..knots.len()).step_by(stride);
            check(indices.len() as f64)?;
            let mut minor = Vec::new();
            for index in indices.clone().filter(|index| *index < last) {
                // After the last major line, the minor ones keep their spacing.
                let next = index.saturating_add(stride).min(last);
                let reached =
                    shares().map(|share| share * stride as f64 / (next - index) as f64).filter(|it| *it <= 1.0);
                minor.extend(reached.map(|share| knots[index] + share * (knots[next] - knots[index])));
            }
            return Ok(Self { major: indices.map(|index| knots[index]).collect(), minor, step: None });
        }
        let usual_step = if axis.kind == AxisKind::Date { date::DAY } else { 1.0 };
        let step = given.marks.dtick.as_ref().and_then(Datum::as_number).filter(|it| *it > 0.0).unwrap_or(usual_step);
        let origin = given.marks.tick0.as_ref().map(|it| axis.locate(it)).filter(|it| it.is_finite()).unwrap_or(0.0);
        let [from, to] = [knots[0].min(knots[last]), knots[0].max(knots[last])].map(|end| (end - origin) / step);
        let count = (to.ceil() - from.floor()).abs() + 1.0;
        check(count)?;
        let steps = (0..count as usize).map(|index| from.floor() + index as f64);
        let value = |steps: f64| (from - SLACK..=to + SLACK).contains(&steps).then_some(origin + steps * step);
        let minor =
            steps.clone().flat_map(|whole| shares().map(move |share| whole + share)).filter_map(value).collect();
        Ok(Self { major: steps.filter_map(value).collect(), minor, step: Some(step) })
    }
}

/// Plotly gives a carpet's axis no range, so labels at even steps get no exponent.
fn label(axis: &Axis, value: f64, step: Option<f64>, rank: Rank) -> String {
    let notation = &axis.notation;
    let text = match (axis.kind, notation.format_for(Step::Even(step.unwrap_or(1.0)))) {
        (AxisKind::Date, _) => notation.date_in_full(value),
        (AxisKind::Category | AxisKind::MultiCategory, _) => axis.category(value).1,
        (_, Some(format)) => notation.formatted(format, value),
        (_, None) => {
            let precision = step.map_or_else(|| notation.precision_alone(value), |step| notation.precision(step, 1.0));
            notation.number(value, precision, notation.shows_exponent(rank))
        }
    };
    notation.with_affixes(text, rank)
}
