//! Draws tables, and warns of what they hide.

use super::fitted::{LEAST_CONTRAST, Setter};
use super::grid::{self, Grid, Row};
use super::resolve::Table;
use crate::base::error::quoted;
use crate::base::geometry::{Point, Rect, Size};
use crate::base::warning::{Warning, WarningKind};
use crate::graphics::scene::{Clip, Rectangle};
use crate::graphics::text::{Typesetter, plain};
use crate::plot::Plot;
use crate::plot::frame::Frame;
use crate::plot::label_index::{Depth, Part};
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::subplots::domain::DomainMarks;
use crate::plot::trace::Trace;

/// Text can be read with this many pixels of its box gone.
const SLACK: f64 = 1.5;

impl DomainMarks for Table {
    fn claim(_: &[&Trace<Self>], _: &Plot, _: &Frame, _: &Typesetter<'_>, _: &mut Claims) {}

    fn draw(traces: &[&Trace<Self>], page: &Page<'_>) {
        for trace in traces {
            let (table, paper) = (&trace.marks, page.frame.paper);
            let size = Size::new(paper.width() * table.domain.width(), paper.height() * table.domain.height()).floor();
            let area = page.frame.area(table.domain).with_size(size);
            let grid = if page.plot.keeps_oddities {
                grid::arrange(table, size, page.plot.size.height - area.y0, page.text)
            } else {
                let setter = Setter { table, size, paper: page.plot.paper_color, text: page.text };
                let (full, lack) = setter.at_full_size();
                page.report_lack(table.domain, lack);
                if page.depth != Depth::Whole {
                    continue;
                }
                let mut grid = setter.shrunk((full, lack));
                grid.rows.retain(|row| row.top == 0.0 || row.bottom() <= size.height);
                grid
            };
            page.labelling(Part::Table, || draw(table, &grid, area, page));
            warn(trace, &grid, size, page);
        }
    }
}

fn draw(table: &Table, grid: &Grid, area: Rect, page: &Page<'_>) {
    let (mut lefts, mut x) = (vec![0.0; grid.widths.len()], area.x0);
    for &column in &table.order {
        lefts[column] = x;
        x += grid.widths[column];
    }
    let outset = (table.header.widest_line().max(table.body.widest_line()) / 2.0).ceil();
    // A fitted table keeps the whole of its last line.
    let bottom = if page.plot.keeps_oddities { area.y1 } else { area.y1 + outset };
    let (header, body): (Vec<&Row>, Vec<&Row>) = grid.rows.iter().partition(|row| row.is_header);
    for (column, (&left, &width)) in lefts.iter().zip(&grid.widths).enumerate() {
        let clip = Rect::new(left - outset, area.y0 - outset, left + width + outset, bottom);
        page.canvas.clipped(Clip::Rect(clip), || {
            for row in body.iter().chain(&header) {
                let Some((cell, label)) = row.cells.get(column) else { continue };
                let corner = Point::new(left, area.y0 + row.top);
                let rect = Rect::from_origin_size(corner, (width, row.height));
                page.canvas.draw(Rectangle::new(rect).fill(cell.fill).stroke(cell.line.clone()).crisp());
                if label.runs().next().is_some() {
                    page.canvas.draw(label.moved(corner.to_vec2()));
                }
            }
        });
    }
}

fn warn(trace: &Trace<Table>, grid: &Grid, size: Size, page: &Page<'_>) {
    let (table, or_fit) = (&trace.marks, if page.plot.keeps_oddities { ", or use --fit" } else { "" });
    let warn = |kind, attribute: &str, message: String| {
        page.warnings.push(Warning::new(kind, message).with_key(trace.slot.key(attribute)));
    };
    let last_baseline = |row: &Row| {
        let baselines = row
            .cells
            .iter()
            .filter_map(|(_, label)| Some(label.transform.translation().y + label.block.lines.last()?.baseline));
        row.top + baselines.fold(0.0, f64::max).min(row.height)
    };
    let shown = || grid.rows.iter().filter(|row| last_baseline(row) <= size.height);
    let (all, seen) = (table.body.rows, shown().filter(|row| !row.is_header).count());
    if table.header.has_values() && shown().count() < table.header.rows {
        warn(WarningKind::Fit, "header", format!("the table has no room for its header; enlarge the chart{or_fit}"));
    } else if seen < all {
        let message = format!("the table has no room for {} of its {all} rows; enlarge the chart{or_fit}", all - seen);
        warn(WarningKind::Fit, "cells", message);
    }
    for (section, is_header) in [(&table.header, true), (&table.body, false)] {
        let (mut cut, mut faint, mut nulls) = (None, None, 0);
        for row in shown().filter(|row| row.is_header == is_header) {
            for ((cell, label), width) in row.cells.iter().zip(&grid.widths) {
                nulls += usize::from(cell.text.is_none() && page.plot.keeps_oddities);
                let Some((_, run)) = label.runs().next().filter(|_| *width > 0.0) else { continue };
                let (bounds, ground) = (label.bounds(), cell.fill.over(page.plot.paper_color));
                let is_too_low = label.transform.translation().y > row.height + SLACK;
                if bounds.x0 < -SLACK || bounds.x1 > width + SLACK || is_too_low {
                    cut = cut.or(cell.text.as_deref());
                }
                let color = run.style.color;
                if !color.is_invisible() && color.over(ground).contrast_ratio(ground) < LEAST_CONTRAST {
                    faint = faint.or(cell.text.as_deref());
                }
            }
        }
        if let Some(text) = cut.map(|text| quoted(&plain(text))) {
            let message = format!("text such as {text} is cut off by its cell; enlarge the cells{or_fit}");
            warn(WarningKind::Fit, section.name, message);
        }
        if let Some(text) = faint.map(|text| quoted(&plain(text))) {
            let message = format!("text such as {text} is hard to read on its cell's fill; set its colour{or_fit}");
            warn(WarningKind::Fit, &format!("{}.font.color", section.name), message);
        }
        if nulls > 0 {
            let message = format!("cells without a value say `null` ({nulls} of them); give them \"\"{or_fit}");
            warn(WarningKind::Data, &format!("{}.values", section.name), message);
        }
    }
}
