//! How an axis's line, ticks, grid, labels and title look. Whatever is not drawn is `None`.

use super::{AxisKind, GivenAxis};
use crate::base::color::Color;
use crate::figure::{
    self, AxisLayer, AxisValues, Dimension, GridLines, Mirror, OrAuto, Side, TickLabelOverflow, TickLabelPosition,
    TickMarks, TickSide, TicksOn,
};
use crate::graphics::scene::Stroke;
use crate::graphics::text::TextStyle;
use crate::plot::context::Context;
use crate::plot::style;

/// A grid's colour lies this far from the axis's towards the background's: #eee for #444 on white.
const GRID_FADE: f64 = 10.0 / 11.0;
/// A minor grid's lies this far from the grid's.
const MINOR_GRID_FADE: f64 = 0.67;
const TICK_LENGTH: f64 = 5.0;
/// A minor tick's share of a tick's length.
const MINOR_TICK_LENGTH: f64 = 0.6;
/// A title's size, as a multiple of the figure's font's.
const TITLE_SCALE: f64 = 1.2;
/// The angles that crowded labels of a horizontal axis try in turn.
const TURNS: [f64; 3] = [0.0, 30.0, 90.0];

#[derive(Debug)]
pub(crate) struct AxisStyle {
    pub line: Option<Stroke>,
    pub mirror: Mirror,
    pub marks: Option<Marks>,
    pub minor_marks: Option<Marks>,
    pub grid: Option<Stroke>,
    pub minor_grid: Option<Stroke>,
    pub zero_line: Option<Stroke>,
    pub zero_line_layer: AxisLayer,
    /// Between the groups of an axis of two levels.
    pub dividers: Option<Stroke>,
    /// Whether marks and grid lines stand between categories.
    pub on_boundaries: bool,
    pub labels: Option<LabelStyle>,
    pub title: Option<Title>,
    /// The room that an automatic margin leaves for a title that is given but says nothing.
    pub blank_title_depth: f64,
    pub layer: AxisLayer,
    pub visible: bool,
}

#[derive(Debug)]
pub(crate) struct Marks {
    pub inside: bool,
    pub length: f64,
    pub stroke: Stroke,
}

#[derive(Debug)]
pub(crate) struct LabelStyle {
    pub font: TextStyle,
    /// Clockwise degrees: the first that keeps labels apart is used. Never empty.
    pub angles: Vec<f64>,
    /// Whether the figure sets the one angle.
    pub has_fixed_angle: bool,
    pub inside: bool,
    /// The side of its tick on which a label stands, if it is not centred on it.
    pub beside: Option<Side>,
    pub overflow: TickLabelOverflow,
    /// Pixels along the axis, and away from it.
    pub shift: f64,
    pub standoff: f64,
}

#[derive(Debug)]
pub(crate) struct Title {
    pub text: String,
    pub font: TextStyle,
    /// From the labels.
    pub standoff: Option<f64>,
}

impl AxisStyle {
    const HIDDEN: Self = Self {
        line: None,
        mirror: Mirror::Off,
        marks: None,
        minor_marks: None,
        grid: None,
        minor_grid: None,
        zero_line: None,
        zero_line_layer: AxisLayer::Below,
        dividers: None,
        on_boundaries: false,
        labels: None,
        title: None,
        blank_title_depth: 0.0,
        layer: AxisLayer::Above,
        visible: false,
    };

    pub(super) fn new(source: &GivenAxis<'_>, font: &TextStyle, context: &Context<'_>) -> Self {
        let given = &*source.styled;
        if given.visible == Some(false) {
            return Self::HIDDEN;
        }
        let color = given.color.unwrap_or(style::DEFAULT_INK);
        let background = context.plot_color.over(context.paper_color);
        let stroke =
            |own: Option<Color>, width: Option<f64>| Stroke::new(own.unwrap_or(color), visible_width(width, 1.0));
        let has_levels = source.kind == AxisKind::MultiCategory;

        // Bars and boxes need no grid along their positions, and a heat map hides it, so it gets tick marks.
        let is_ruled = !source.traces.iter().any(|trace| trace.position_dimension() == Some(source.id.dimension));
        let has_cells = source.traces.iter().any(|trace| {
            matches!(
                trace.axis_values(),
                Some(AxisValues::Pixels | AxisValues::Cells { .. } | AxisValues::BinnedCells { .. })
            )
        });
        let wants_marks = has_cells || source.sets(|own| is_styled(&own.marks));
        let marks = Marks::new(&given.marks, wants_marks, TICK_LENGTH, &Stroke::new(color, 1.0));
        let (length, parent) =
            marks.as_ref().map_or((TICK_LENGTH, stroke(None, None)), |it| (it.length, it.stroke.clone()));
        let wants_minor_marks = source.sets(|own| is_styled(&own.minor.marks));
        let minor_marks = Marks::new(&given.minor.marks, wants_minor_marks, length * MINOR_TICK_LENGTH, &parent);

        let wants_grid = is_ruled || source.sets(|own| is_grid_styled(&own.grid));
        let grid =
            grid_stroke(&given.grid, wants_grid, faded(color, background, GRID_FADE, context), &GridLines::default());
        let (major_color, major) = match &grid {
            Some(grid) => (grid.color, &given.grid),
            None => (Color::BLACK, &GridLines::default()),
        };
        let wants_minor_grid = source.sets(|own| is_grid_styled(&own.minor.grid));
        let minor_color = faded(major_color, background, MINOR_GRID_FADE, context);
        let minor_grid = grid_stroke(&given.minor.grid, wants_minor_grid, minor_color, major);

        let has_line = given.showline.unwrap_or(source.sets(|own| own.linecolor.is_some() || is_wide(own.linewidth)));
        let wants_zero_line = is_ruled || source.sets(|own| own.zerolinecolor.is_some() || is_wide(own.zerolinewidth));
        let has_zero_line = source.kind == AxisKind::Linear && given.zeroline.unwrap_or(wants_zero_line);
        let has_dividers = has_levels && given.showdividers.unwrap_or(true);
        let ticks_on = given.tickson.unwrap_or(if has_levels { TicksOn::Boundaries } else { TicksOn::Labels });
        let has_ticks = marks.is_some() || grid.is_some();
        let on_boundaries = source.kind.has_categories() && has_ticks && ticks_on == TicksOn::Boundaries;
        let font = TextStyle { color: if color == style::DEFAULT_INK { font.color } else { color }, ..font.clone() };
        Self {
            line: has_line.then(|| stroke(given.linecolor, given.linewidth)),
            mirror: given.mirror.filter(|_| has_line || marks.is_some()).unwrap_or(Mirror::Off),
            marks,
            minor_marks: minor_marks.filter(|_| !has_levels),
            grid,
            minor_grid: minor_grid.filter(|_| !has_levels),
            zero_line: has_zero_line.then(|| stroke(given.zerolinecolor, given.zerolinewidth)),
            zero_line_layer: given.zerolinelayer.unwrap_or(AxisLayer::Below),
            dividers: has_dividers.then(|| stroke(given.dividercolor, given.dividerwidth)),
            on_boundaries,
            labels: LabelStyle::new(source, &font, on_boundaries, background),
            title: Title::new(&given.title, &font),
            blank_title_depth: Title::blank_depth(&given.title, &font),
            layer: given.layer.unwrap_or(AxisLayer::Above),
            visible: true,
        }
    }

    /// Zero without a line.
    pub(crate) fn line_width(&self) -> f64 {
        self.line.as_ref().map_or(0.0, |line| line.width)
    }

    /// From the middle of the line to where ticks start. Plotly leaves room for a thin line even where there is none.
    pub(crate) fn half_line(&self) -> f64 {
        self.line.as_ref().map_or(1.0, |line| line.width) / 2.0
    }

    /// How far tick marks reach into the plot, or out of it.
    pub(crate) fn mark_length(&self, inside: bool) -> f64 {
        self.marks.as_ref().filter(|marks| marks.inside == inside).map_or(0.0, |marks| marks.length)
    }

    pub(crate) fn has_inside_labels(&self) -> bool {
        self.labels.as_ref().is_some_and(|labels| labels.inside)
    }
}

/// `share` of the way to an opaque `background`.
fn faded(color: Color, background: Color, share: f64, context: &Context<'_>) -> Color {
    let plain = color.mix(background, share);
    if !context.rules.mixes_by_opacity || color.is_opaque() {
        return plain;
    }
    // As Sass mixes colours.
    let (own, other) = ((1.0 - share) * color.alpha(), share * (2.0 - color.alpha()));
    color.mix(background, other / (own + other)).with_alpha(plain.alpha())
}

/// Plotly draws an axis's lines of no width a pixel wide.
fn visible_width(given: Option<f64>, default: f64) -> f64 {
    given.map_or(default, |width| if width == 0.0 { 1.0 } else { width })
}

fn is_wide(width: Option<f64>) -> bool {
    width.is_some_and(|width| width != 0.0)
}

fn is_styled(marks: &TickMarks) -> bool {
    is_wide(marks.ticklen) || is_wide(marks.tickwidth) || marks.tickcolor.is_some()
}

fn is_grid_styled(grid: &GridLines) -> bool {
    grid.gridcolor.is_some() || is_wide(grid.gridwidth) || grid.griddash.is_some()
}

fn grid_stroke(given: &GridLines, by_default: bool, color: Color, parent: &GridLines) -> Option<Stroke> {
    given.showgrid.unwrap_or(by_default).then(|| {
        let width = visible_width(given.gridwidth.or(parent.gridwidth), 1.0);
        style::dashed(given.gridcolor.unwrap_or(color), width, given.griddash.as_ref().or(parent.griddash.as_ref()))
    })
}

impl Marks {
    fn new(given: &TickMarks, by_default: bool, length: f64, parent: &Stroke) -> Option<Self> {
        let side = given.ticks.unwrap_or(if by_default { TickSide::Outside } else { TickSide::None });
        (side != TickSide::None).then(|| Self {
            inside: side == TickSide::Inside,
            length: given.ticklen.unwrap_or(length),
            stroke: Stroke::new(given.tickcolor.unwrap_or(parent.color), visible_width(given.tickwidth, parent.width)),
        })
    }
}

impl LabelStyle {
    fn new(source: &GivenAxis<'_>, font: &TextStyle, on_boundaries: bool, background: Color) -> Option<Self> {
        let (axis, given) = (&source.styled, &source.styled.labels);
        if given.showticklabels == Some(false) {
            return None;
        }
        let (inside, beside) = label_position(source);
        let color = if inside { font.contrast.ink_on(background) } else { font.color };
        let fixed = given.tickangle.and_then(OrAuto::given);
        let angles = match (fixed, source.id.dimension) {
            (Some(angle), _) => vec![angle],
            (None, Dimension::X) => axis.autotickangles.clone().filter(|it| !it.is_empty()).unwrap_or(TURNS.to_vec()),
            (None, Dimension::Y) => vec![0.0],
        };
        let within_half_turn =
            |angle: f64| if angle.abs() > 180.0 { angle - (angle / 360.0).round() * 360.0 } else { angle };
        Some(Self {
            font: style::text(&given.tickfont, &TextStyle { color, ..font.clone() }),
            angles: angles.into_iter().map(within_half_turn).collect(),
            has_fixed_angle: fixed.is_some(),
            inside,
            beside: beside.filter(|_| !on_boundaries),
            overflow: given.ticklabeloverflow.unwrap_or(match source.kind.has_categories() {
                _ if inside => TickLabelOverflow::HidePastDomain,
                true => TickLabelOverflow::Allow,
                false => TickLabelOverflow::HidePastDiv,
            }),
            shift: axis.ticklabelshift.unwrap_or(0.0),
            standoff: axis.ticklabelstandoff.unwrap_or(0.0),
        })
    }
}

/// Whether labels are inside the plot, and on which side of their ticks.
fn label_position(source: &GivenAxis<'_>) -> (bool, Option<Side>) {
    use TickLabelPosition as At;
    let given = source.styled.labels.ticklabelposition.filter(|_| source.kind != AxisKind::MultiCategory);
    let labels_periods =
        source.kind == AxisKind::Date && source.styled.ticklabelmode == Some(figure::TickLabelMode::Period);
    let along = |dimension, side| (source.id.dimension == dimension && !labels_periods).then_some(side);
    let beside = match given.unwrap_or(At::Outside) {
        At::Outside => return (false, None),
        At::Inside => return (true, None),
        At::OutsideLeft | At::InsideLeft => along(Dimension::X, Side::Left),
        At::OutsideRight | At::InsideRight => along(Dimension::X, Side::Right),
        At::OutsideTop | At::InsideTop => along(Dimension::Y, Side::Top),
        At::OutsideBottom | At::InsideBottom => along(Dimension::Y, Side::Bottom),
    };
    let inside = matches!(given, Some(At::InsideLeft | At::InsideRight | At::InsideTop | At::InsideBottom));
    (inside && beside.is_some(), beside)
}

impl Title {
    fn blank_depth(given: &figure::AxisTitle, font: &TextStyle) -> f64 {
        if given.text.as_ref().is_none_or(|text| !text.trim().is_empty()) {
            return 0.0;
        }
        let size = given.font.size.unwrap_or_else(|| style::scaled(font, TITLE_SCALE).size);
        given.standoff.map_or(size, |standoff| standoff + style::CAP_HEIGHT * size)
    }

    fn new(given: &figure::AxisTitle, font: &TextStyle) -> Option<Self> {
        let text = style::title_text(&given.text)?;
        let font = style::text(&given.font, &style::scaled(font, TITLE_SCALE));
        Some(Self { text: text.to_owned(), font, standoff: given.standoff })
    }
}
