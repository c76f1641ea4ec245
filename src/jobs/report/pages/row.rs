//! Charts, images and text side by side. Their charts share one height, which the page chooses.

use std::borrow::Cow;

use super::Context;
use super::pagination::Need;
use super::strip::Strip;
use super::table::Table;
use super::type_setting::{Column, Type};
use crate::base::error::Result;
use crate::base::geometry::{Affine, Size};
use crate::base::warning::{Warning, WarningKind};
use crate::figure::FigureView;
use crate::graphics::output::pdf::{Role, Step};
use crate::graphics::scene::Scene;
use crate::jobs::report::block::{Cell, ChartBlock, Content, columns};
use crate::jobs::report::{given, pictures};

const GAP: f64 = 24.0;
pub(super) const BELOW_TITLES: f64 = 8.0;
pub(super) const ABOVE_CAPTION: f64 = 6.0;
/// The clear space round a chart's ink, by which its canvas reaches past its column.
const EDGE: f64 = 8.0;
/// A picture leaves this much of a page's height for the words round it.
const WORD_ROOM: f64 = 200.0;
/// A chart that is shrunk further than this has text too small to read.
const LEAST_SCALE: f64 = 0.5;

pub(super) struct Row<'a> {
    cells: Vec<Placed<'a>>,
    /// The least, the usual and the greatest height of the charts that have none of their own.
    heights: [f64; 3],
}

struct Placed<'a> {
    column: Column,
    head: Strip,
    body: Body<'a>,
    foot: Strip,
}

enum Body<'a> {
    Fixed(Strip),
    Chart(Box<Stretchy<'a>>),
}

/// A chart whose height is the page's to choose.
struct Stretchy<'a> {
    chart: &'a ChartBlock,
    view: FigureView,
    edge: f64,
    /// Its last drawing, and that drawing's warnings.
    drawn: Option<(Strip, Vec<Warning>)>,
}

/// What stands above a chart, and below it.
pub(super) fn words(chart: &ChartBlock, column: Column, context: &Context<'_>) -> [Vec<Strip>; 2] {
    let (setter, view) = (context.setter, &chart.view);
    let title = given(&chart.title).map(|title| setter.heading(title, Type::ChartTitle, context.level, column));
    let mut head = title.unwrap_or_default();
    head.extend(setter.plain(given(&chart.subtitle), Type::Note, 0.0, column));
    head.iter_mut().for_each(|line| line.keeps_with_next = true);
    let mut foot = setter.plain(given(&view.caption), Type::Caption, 0.0, column);
    foot.extend(setter.plain(given(&view.description), Type::Note, 2.0, column));
    [head, foot]
}

impl<'a> Row<'a> {
    pub(super) fn side_by_side(cells: &'a [Cell], context: &Context<'_>) -> Result<Self> {
        let (whole, mut placed) = (context.column(), Vec::new());
        for (cell, (start, width)) in cells.iter().zip(columns(cells, whole.width, GAP)) {
            let column = whole.part(start, width, context.setter.right_to_left);
            let [head, foot] = match &cell.content {
                Content::Chart(chart) => words(chart, column, context).map(Strip::joined),
                _ => Default::default(),
            };
            placed.push(Placed { column, head, body: Body::new(&cell.content, column, context)?, foot });
        }
        Ok(Self::new(placed))
    }

    /// Without its words, which may run on over pages.
    pub(super) fn alone(content: &'a Content, context: &Context<'_>) -> Result<Self> {
        let (column, (head, foot)) = (context.column(), Default::default());
        Ok(Self::new(vec![Placed { column, head, body: Body::new(content, column, context)?, foot }]))
    }

    fn new(cells: Vec<Placed<'a>>) -> Self {
        let mut row = Self { cells, heights: [0.0; 3] };
        let widest = row.charts().map(|(cell, _)| cell.column.width).fold(0.0, f64::max);
        let usual = (0.12 * widest + 170.0).round();
        let is_large = row.charts().any(|(_, it)| it.chart.is_large);
        row.heights = if is_large { [325.0, 400.0, 440.0] } else { [usual - 45.0, usual, usual + 110.0] };
        row
    }

    fn charts(&self) -> impl Iterator<Item = (&Placed<'a>, &Stretchy<'a>)> {
        self.cells.iter().filter_map(|cell| if let Body::Chart(it) = &cell.body { Some((cell, &**it)) } else { None })
    }

    /// Where the bodies below titles start. They are in line, however long each title is.
    fn top(&self) -> f64 {
        self.cells.iter().map(|cell| with_space(&cell.head, BELOW_TITLES)).fold(0.0, f64::max)
    }

    /// The height of the words round the charts.
    fn frame(&self) -> f64 {
        self.top() + self.charts().map(|(cell, _)| with_space(&cell.foot, ABOVE_CAPTION)).fold(0.0, f64::max)
    }

    pub(super) fn need(&self) -> Need {
        let fixed = |cell: &Placed<'_>| match &cell.body {
            Body::Fixed(body) => cell.start(self.top()) + body.height + with_space(&cell.foot, ABOVE_CAPTION),
            Body::Chart(_) => 0.0,
        };
        let fixed = self.cells.iter().map(fixed).fold(0.0, f64::max);
        let has_charts = self.charts().next().is_some();
        let [least, usual, most] = self.heights.map(|it| if has_charts { fixed.max(it + self.frame()) } else { fixed });
        Need { least, usual, most, ..Need::default() }
    }

    /// Draws its charts for a row of this height. False if one needs more, which [`need`](Self::need) then tells.
    pub(super) fn draw(&mut self, height: f64, context: &Context<'_>) -> Result<bool> {
        let most = self.heights[2];
        let height = (height - self.frame()).min(most).round();
        for cell in &mut self.cells {
            let Body::Chart(it) = &mut cell.body else { continue };
            if it.drawn.as_ref().is_some_and(|(strip, _)| strip.height == height) {
                continue;
            }
            let size = Size::new(cell.column.width + 2.0 * it.edge, height + 2.0 * it.edge);
            let drawing = context.renderer.draw_near(&it.view, size).map_err(|error| it.chart.locate(error))?;
            let (warnings, alt) = (drawing.warnings().to_vec(), drawing.alt_text().to_owned());
            if drawing.scene.size == size {
                it.drawn = Some((picture(drawing.scene, Some(alt), it.edge, 1.0, cell.column, context), warnings));
            } else if height < most {
                // Its labels need more. All that the row can give is tried before the height that the chart would take.
                self.heights = [most; 3];
                return Ok(false);
            } else {
                context.warnings.extend(warnings.iter().map(|warning| warning.about(&it.chart.name)));
                cell.body = Body::Fixed(shrunk(drawing.scene, alt, it.edge, it.chart, cell.column, context));
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn into_steps(self, context: &Context<'_>) -> Vec<Step<'static>> {
        let (top, mut steps) = (self.top(), Vec::new());
        for cell in self.cells {
            let start = cell.start(top);
            let body = match cell.body {
                Body::Fixed(strip) => strip,
                Body::Chart(it) => {
                    let (strip, warnings) = it.drawn.unwrap_or_default();
                    context.warnings.extend(warnings.iter().map(|warning| warning.about(&it.chart.name)));
                    strip
                }
            };
            let end = start + body.height + ABOVE_CAPTION;
            steps.extend(cell.head.steps.into_iter().chain(body.steps_at(start)).chain(cell.foot.steps_at(end)));
        }
        steps
    }
}

impl Placed<'_> {
    /// Where its body starts, if those below titles start at `top`.
    fn start(&self, top: f64) -> f64 {
        if self.head.height > 0.0 || matches!(self.body, Body::Chart(_)) { top } else { 0.0 }
    }
}

fn with_space(words: &Strip, space: f64) -> f64 {
    if words.height > 0.0 { words.height + space } else { 0.0 }
}

impl<'a> Body<'a> {
    fn new(content: &'a Content, column: Column, context: &Context<'_>) -> Result<Self> {
        let (renderer, warnings) = (context.renderer, context.warnings);
        let chart = match content {
            Content::Chart(chart) => &**chart,
            Content::Text(text) => return Ok(Self::Fixed(Strip::joined(context.setter.rich(text, column)))),
            Content::Image(image) => {
                let room = Size::new(column.width, context.area.height() - WORD_ROOM);
                let scene = pictures::image(image, room, renderer, warnings)?;
                let mut strip = picture(scene, image.alt.clone(), 0.0, 1.0, column, context);
                // An image whose alt text is blank says that it only decorates.
                if let (Some(""), Step::Picture(scene, place)) = (image.alt.as_deref(), &strip.steps[1]) {
                    strip.steps = vec![Step::Furniture(scene.items.clone(), *place)];
                }
                return Ok(Self::Fixed(strip));
            }
        };
        if let Some(table) = Table::new(chart, column, context) {
            return table.whole(context).map(Self::Fixed);
        }
        if let Some(remark) = chart.remark().or_else(|| chart.view.table()?.0.remark.as_deref()) {
            chart.pass_on_warnings(warnings);
            return Ok(Self::Fixed(Strip::joined(context.setter.plain(Some(remark), Type::Note, 0.0, column))));
        }
        let (view, edge) = chart.with_edge(if chart.view.readout.is_some() { 0.0 } else { EDGE });
        let layout = &view.figure.layout;
        let drawing = match (view.readout.is_some(), layout.width, layout.height) {
            (false, None, None) => return Ok(Self::Chart(Box::new(Stretchy { chart, view, edge, drawn: None }))),
            (true, ..) => renderer.draw_in_width(&view, column.width),
            _ => renderer.draw_near(&view, Size::new(column.width + 2.0 * edge, 300.0)),
        };
        let drawing = chart.drawn(drawing, warnings)?;
        let alt = drawing.alt_text().to_owned();
        Ok(Self::Fixed(shrunk(drawing.scene, alt, edge, chart, column, context)))
    }
}

/// A chart in its own size, or as large as its column and the page allow.
fn shrunk(scene: Scene, alt: String, edge: f64, chart: &ChartBlock, column: Column, context: &Context<'_>) -> Strip {
    let ink = scene.size - Size::new(2.0 * edge, 2.0 * edge);
    let scale = (column.width / ink.width).min((context.area.height() - WORD_ROOM) / ink.height).min(1.0);
    if scale < LEAST_SCALE {
        let message = format!("the chart is shrunk to {:.0}% to fit the page: give it a smaller size", scale * 100.0);
        context.warnings.push(Warning::new(WarningKind::Fit, message).with_key(&chart.name));
    }
    picture(scene, Some(alt), edge, scale, column, context)
}

/// Its ink starts where the column does.
fn picture(
    mut scene: Scene,
    alt: Option<String>,
    edge: f64,
    scale: f64,
    column: Column,
    context: &Context<'_>,
) -> Strip {
    // Its clear edge must not cover what stands beside it.
    if scene.background == context.setter.style.background {
        scene.background = scene.background.with_alpha(0.0);
    }
    let ink = (scene.size - Size::new(2.0 * edge, 2.0 * edge)) * scale;
    let left = column.part(0.0, ink.width, context.setter.right_to_left).left;
    let place = Affine::translate((left - edge * scale, -edge * scale)) * Affine::scale(scale);
    let steps = vec![Step::Open(Role::Figure(alt)), Step::Picture(Cow::Owned(scene), place), Step::Close];
    Strip { steps, height: ink.height, ..Strip::default() }
}
