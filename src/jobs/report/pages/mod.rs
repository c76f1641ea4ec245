//! A report on pages: its header, its blocks, and a foot on every page. All lengths are in pixels, 96 to the inch.

mod pagination;
mod row;
pub(super) mod scenes;
mod strip;
mod table;
mod type_setting;

use super::block::{Block, Cell, Content};
use super::{Paper, Report, given, pictures};
use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::geometry::{Affine, Rect, Size, Vec2};
use crate::base::warning::{Warning, WarningKind, Warnings};
use crate::graphics::output::OutputOptions;
use crate::graphics::output::pdf::{PdfWriter, Step};
use crate::graphics::scene::Rectangle;
use crate::render::{Rendered, Renderer};
use pagination::{Need, paginate};
use row::Row;
use strip::Strip;
use table::Table;
use type_setting::{Column, Setter, Type};

const SIDE_MARGIN: f64 = 56.0;
const TOP_MARGIN: f64 = 56.0;
/// From the bottom of the page to the foot, and from the foot to the text.
const FOOT_MARGINS: (f64, f64) = (30.0, 20.0);
/// The space above a block, above a heading, and between a heading and its first block.
const BLOCK_SPACE: f64 = 24.0;
const HEADING_SPACE: f64 = 30.0;
const AFTER_HEADING: f64 = 12.0;
/// A foot may have so many lines.
const FOOT_LINES: usize = 8;

/// What every part of the pages is made with.
struct Context<'a> {
    renderer: &'a Renderer,
    warnings: &'a Warnings,
    setter: &'a Setter<'a>,
    /// Where the blocks may go.
    area: Rect,
    /// That of the charts' titles among the headings.
    level: u16,
}

/// What pagination deals out.
enum Piece<'a> {
    Strip(Strip),
    Row(Row<'a>),
    /// A row of one of the tables.
    TableRow {
        table: usize,
        row: usize,
    },
}

/// The report's content in the order of reading.
#[derive(Default)]
struct Flow<'a> {
    pieces: Vec<(Piece<'a>, Need)>,
    tables: Vec<Table<'a>>,
}

type Page = Vec<Step<'static>>;

pub(super) fn write(report: &Report, renderer: &Renderer) -> Result<Rendered> {
    let (size, pages, warnings) = lay_out(report, renderer)?;
    let (title, language) = (Some(report.title.clone()), Some(report.locale().tag().to_owned()));
    let alt = given(&report.subtitle).map(str::to_owned);
    let options = OutputOptions { title, alt, language, date: report.date, ..renderer.output_options(size) };
    let mut writer = PdfWriter::new(&options)?;
    pages.iter().try_for_each(|page| writer.add_page(size, page))?;
    Ok(Rendered { bytes: writer.finish()?, warnings })
}

fn lay_out(report: &Report, renderer: &Renderer) -> Result<(Size, Vec<Page>, Vec<Warning>)> {
    let (warnings, locale, style) = (report.begin()?, report.locale(), report.style());
    let text = renderer.typesetter(&warnings).for_language(locale.tag());
    let setter = Setter { text: &text, style: &style, right_to_left: locale.is_right_to_left() };
    let size = page_size(report.paper, report.is_landscape);
    let column = Column { left: SIDE_MARGIN, width: (size.width - 2.0 * SIDE_MARGIN).round() };
    let foot = foot(report, column, &setter, &warnings);
    let foot_top = size.height - FOOT_MARGINS.0 - foot.height;
    let area = Rect::new(column.left, TOP_MARGIN, column.left + column.width, foot_top - FOOT_MARGINS.1);
    let mut context = Context { renderer, warnings: &warnings, setter: &setter, area, level: 2 };

    let mut flow = Flow::default();
    flow.add_block(header(report, &context), 0.0, true);
    let (mut space, mut breaks) = (BLOCK_SPACE, false);
    for block in &report.blocks {
        let first = flow.pieces.len();
        match block {
            Block::PageBreak => {
                breaks = true;
                continue;
            }
            Block::Heading(text) => {
                flow.add_block(setter.heading(text, Type::Heading, 2, column), HEADING_SPACE, true);
                (context.level, space) = (3, AFTER_HEADING);
            }
            Block::Row(cells) => {
                flow.add_row(cells, space, &context)?;
                space = BLOCK_SPACE;
            }
        }
        if let Some((_, need)) = flow.pieces.get_mut(first) {
            need.starts_page = std::mem::take(&mut breaks);
        }
    }
    let mut pages = flow.into_pages(&context)?;

    let count = pages.len();
    for (index, page) in pages.iter_mut().enumerate() {
        let ground = (style.background != Color::WHITE).then(|| Rectangle::new(size.to_rect()).fill(style.background));
        let mut steps = Vec::from_iter(ground.map(|it| Step::Furniture(vec![it.into()], Affine::IDENTITY)));
        // Where the foot has words of its own, the title runs on at the top.
        if index > 0 && given(&report.footer).is_some() {
            let title = setter.single_line(&report.title, Type::Small, column, false).unread();
            steps.extend(title.steps_at(TOP_MARGIN / 2.0 - 6.0));
        }
        steps.append(page);
        // A reader of the tags meets the footer once, at the end.
        let is_read = index + 1 == count && given(&report.footer).is_some();
        steps.extend(if is_read { foot.clone() } else { foot.clone().unread() }.steps_at(foot_top));
        let number = setter.single_line(&format!("{} / {count}", index + 1), Type::Small, column, true).unread();
        steps.extend(number.steps_at(foot_top));
        *page = steps;
    }
    drop(text);
    Ok((size, pages, renderer.admit(warnings.into_vec())?))
}

fn page_size(paper: Paper, is_landscape: bool) -> Size {
    let Size { width, height } = match paper {
        Paper::A4 => Size::new(210.0, 297.0) * (96.0 / 25.4),
        Paper::Letter => Size::new(8.5, 11.0) * 96.0,
    };
    if is_landscape { Size::new(height, width) } else { Size::new(width, height) }
}

/// The titles, with the logo beside them and a line below.
fn header(report: &Report, context: &Context<'_>) -> Vec<Strip> {
    const LOGO_GAP: f64 = 28.0;
    let (setter, column) = (context.setter, context.column());
    let logo = report.logo.as_ref().and_then(|logo| pictures::logo(logo, context.renderer, context.warnings));
    let taken = logo.as_ref().map_or(0.0, |logo| logo.size.width + LOGO_GAP);
    let beside = column.part(0.0, column.width - taken, setter.right_to_left);
    let mut strips = setter.heading(&report.title, Type::Title, 1, beside);
    strips.extend(setter.plain(given(&report.subtitle), Type::Subtitle, 3.0, beside));
    let (mut below, height) = (14.0, Strip::joined(strips.clone()).height);
    if let Some(logo) = logo {
        let left = column.part(column.width - logo.size.width, logo.size.width, setter.right_to_left).left;
        below += (logo.size.height - height).max(0.0);
        let steps = vec![Step::Furniture(logo.items, Affine::translate((left, 0.0)))];
        strips.insert(0, Strip { steps, keeps_with_next: true, ..Strip::default() });
    }
    strips.push(Strip { space_above: below, ..Strip::rule(column, 1.5, setter.style.accent) });
    strips
}

/// The footer, or else the title, with room beside it for the page's number.
fn foot(report: &Report, column: Column, setter: &Setter<'_>, warnings: &Warnings) -> Strip {
    let column = column.part(0.0, column.width - 72.0, setter.right_to_left);
    match given(&report.footer) {
        Some(footer) => {
            let mut lines = setter.plain(Some(footer), Type::Small, 0.0, column);
            if lines.len() > FOOT_LINES {
                let message = format!("the footer is cut off after {FOOT_LINES} lines; put the rest in a `text` block");
                warnings.push(Warning::new(WarningKind::Fit, message).with_key("footer"));
                lines.truncate(FOOT_LINES);
                lines[FOOT_LINES - 1].steps.push(Step::Close);
            }
            Strip::joined(lines)
        }
        None => setter.single_line(&report.title, Type::Small, column, false),
    }
}

impl Context<'_> {
    fn column(&self) -> Column {
        Column { left: self.area.x0, width: self.area.width() }
    }
}

impl<'a> Flow<'a> {
    /// The lines of one block, which may run on over pages.
    fn add_block(&mut self, strips: Vec<Strip>, space_above: f64, keeps_with_next: bool) {
        let (first, count) = (self.pieces.len(), strips.len());
        for (index, strip) in strips.into_iter().enumerate() {
            let need = Need {
                space_above: if index == 0 { space_above } else { strip.space_above },
                keeps_with_next: strip.keeps_with_next || (keeps_with_next && index + 1 == count),
                ..Need::of(strip.height)
            };
            self.pieces.push((Piece::Strip(strip), need));
        }
        self.join_from(first);
    }

    fn join_from(&mut self, first: usize) {
        self.pieces.iter_mut().skip(first + 1).for_each(|(_, need)| need.goes_on = true);
    }

    fn add_row(&mut self, cells: &'a [Cell], space: f64, context: &Context<'_>) -> Result<()> {
        if let [only] = cells {
            return self.add_alone(&only.content, space, context);
        }
        let row = Row::side_by_side(cells, context)?;
        if row.need().least > 0.8 * context.area.height() {
            // Only what stands alone can run on over pages.
            return cells.iter().try_for_each(|cell| self.add_alone(&cell.content, space, context));
        }
        let need = Need { space_above: space, ..row.need() };
        self.pieces.push((Piece::Row(row), need));
        Ok(())
    }

    fn add_alone(&mut self, content: &'a Content, space: f64, context: &Context<'_>) -> Result<()> {
        let (first, column) = (self.pieces.len(), context.column());
        let chart = match content {
            Content::Text(text) => {
                self.add_block(context.setter.rich(text, column), space, false);
                return Ok(());
            }
            Content::Image(_) => None,
            Content::Chart(chart) => Some(&**chart),
        };
        let [head, foot] = chart.map(|chart| row::words(chart, column, context)).unwrap_or_default();
        let (space, has_foot) =
            (if head.is_empty() { (space, space) } else { (space, row::BELOW_TITLES) }, !foot.is_empty());
        self.add_block(head, space.0, true);
        let start = self.pieces.len();
        match chart.and_then(|chart| Table::new(chart, column, context)) {
            Some(table) => {
                let piece = |(row, need)| (Piece::TableRow { table: self.tables.len(), row }, need);
                self.pieces.extend(table.needs(context.area.height()).into_iter().enumerate().map(piece));
                self.tables.push(table);
            }
            None => {
                let row = Row::alone(content, context)?;
                let need = row.need();
                self.pieces.push((Piece::Row(row), need));
            }
        }
        self.pieces[start].1.space_above = space.1;
        if let Some((_, need)) = self.pieces.last_mut() {
            need.keeps_with_next = has_foot;
        }
        self.add_block(foot, row::ABOVE_CAPTION, false);
        self.join_from(first);
        Ok(())
    }

    fn into_pages(mut self, context: &Context<'_>) -> Result<Vec<Page>> {
        // A chart is drawn only once its height is known. If it then needs more, the pages are dealt again.
        let places = loop {
            let places =
                paginate(&self.pieces.iter().map(|(_, need)| *need).collect::<Vec<_>>(), context.area.height());
            let mut has_rested = true;
            for ((piece, need), place) in self.pieces.iter_mut().zip(&places) {
                if let Piece::Row(row) = piece
                    && !row.draw(place.height, context)?
                {
                    let Need { least, usual, most, .. } = row.need();
                    (*need, has_rested) = (Need { least, usual, most, ..*need }, false);
                }
            }
            if has_rested {
                break places;
            }
        };
        let mut pages = vec![Vec::new(); places.last().map_or(1, |place| place.page + 1)];
        let mut pieces = self.pieces.into_iter().map(|(piece, _)| piece).zip(places).peekable();
        while let Some((piece, place)) = pieces.next() {
            let steps = match piece {
                Piece::Strip(strip) => strip.steps,
                Piece::Row(row) => row.into_steps(context),
                Piece::TableRow { table, row } => {
                    let is_next = |(piece, at): &(Piece<'_>, pagination::Place)| {
                        at.page == place.page
                            && matches!(piece, Piece::TableRow { table: other, .. } if *other == table)
                    };
                    let more = std::iter::from_fn(|| pieces.next_if(is_next)).count();
                    self.tables[table].part(row..row + 1 + more, context)?.steps
                }
            };
            let by = Vec2::new(0.0, (context.area.y0 + place.top).round());
            pages[place.page].extend(steps.into_iter().map(|step| step.moved(by)));
        }
        Ok(pages)
    }
}
