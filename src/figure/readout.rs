//! A chart that is read more than looked at: a key figure or a table, as words, shares and colours, with no pixels.
//! Fit sets its picture from this, and a report its real text. All text is plain, and in the readers' language.

use std::ops::Range;
use std::sync::Arc;

use super::{FigureView, Font};
use crate::base::color::Color;

#[derive(Debug, Clone)]
pub(crate) struct Readout {
    pub content: Content,
    pub style: ReadoutStyle,
}

#[derive(Debug, Clone)]
pub(crate) enum Content {
    Kpi(Box<KpiCard>),
    Table(TextTable),
}

/// What it takes from the theme.
#[derive(Debug, Clone)]
pub(crate) struct ReadoutStyle {
    /// The family and the size of ordinary text. Other sizes follow from it.
    pub font: Font,
    /// The background as it is seen, so opaque.
    pub background: Color,
    pub text: Color,
    pub muted_text: Color,
    /// Hairlines, and the track of a target's bar.
    pub rule: Color,
    /// Sparklines and bars.
    pub accent: Color,
    /// Both are legible as text on the background.
    pub good: Color,
    pub bad: Color,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct KpiCard {
    /// The chart's title: "Revenue". It may be empty.
    pub label: String,
    /// "Nov 2025" or "Nov 1–14, 2025", after the chart's subtitle if it has one.
    pub period: Option<String>,
    /// "$1.24M", or a dash where there is none.
    pub value: String,
    /// The end of `value`, if that is a unit such as " mm". It may be set smaller.
    pub unit: Option<String>,
    pub change: Option<Change>,
    /// Stands in the place of a change that there is not: "No data".
    pub remark: Option<String>,
    pub target: Option<Target>,
    /// A value for each period, oldest first, ending with that of `value`. Empty if there is no sparkline.
    pub sparkline: Vec<Option<f64>>,
    /// Whether the sparkline's last period is not over, so that its value must not look like a fall.
    pub is_unfinished: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Change {
    /// With its sign: "+4.2%", "−1.3 pp".
    pub text: String,
    pub direction: Direction,
    /// `None` if it is neither good nor bad.
    pub is_good: Option<bool>,
    /// "better than Oct 2025", "worse than Oct 2025" or "vs Oct 2025": words, for readers who see no colour.
    pub versus: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Up,
    Down,
    Flat,
}

impl Direction {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Up => "▲",
            Self::Down => "▼",
            Self::Flat => "",
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Target {
    /// "92% of target $1.35M", with a tick before it once it is met.
    pub text: String,
    /// The value over the target, where that means something. It may pass 1.
    pub share: Option<f64>,
    pub is_met: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct TextTable {
    pub columns: Vec<Column>,
    /// All rows of the whole table, even in a part. With none, `remark` says so.
    pub rows: Arc<[Vec<Cell>]>,
    /// That of the whole table, even in a part.
    pub totals: Option<Vec<Cell>>,
    /// The rows that this view shows.
    pub shown: Range<usize>,
    /// A quiet line under the last row: "No data", "Top 10 of 142".
    pub remark: Option<String>,
    /// Whether the last period of its sparklines is not over.
    pub is_unfinished: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Column {
    pub header: String,
    pub kind: ColumnKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ColumnKind {
    /// The names of the rows, which start at the side where reading does. These columns come first.
    Name,
    /// Numbers, which are right-aligned.
    Number,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Cell {
    pub text: String,
    /// A name that the row above has too. The picture leaves it out, but for the first row of a part.
    pub is_repeat: bool,
    /// For "Others" and for missing values.
    pub is_muted: bool,
    pub bar: Option<CellBar>,
    pub shading: Option<Shading>,
    /// A value for each period, oldest first. Empty if there is no sparkline.
    pub sparkline: Vec<Option<f64>>,
}

/// A bar beside a number. Both ends are shares of the room for bars, from 0 to 1; `end < zero` for a negative value.
#[derive(Debug, Clone, Copy)]
pub(crate) struct CellBar {
    pub zero: f64,
    pub end: f64,
    pub color: Color,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Shading {
    /// Opaque.
    pub fill: Color,
    /// Legible on the fill.
    pub text: Color,
}

impl Readout {
    /// With a chart's title and subtitle, as plain text.
    pub(crate) fn titled(mut self, title: Option<&str>, subtitle: Option<&str>) -> Self {
        if let Content::Kpi(card) = &mut self.content {
            title.unwrap_or_default().clone_into(&mut card.label);
            card.period = match (subtitle, card.period.take()) {
                (None, period) => period,
                (Some(""), _) => None,
                (Some(subtitle), Some(period)) if !subtitle.contains(&period) => Some(format!("{subtitle} · {period}")),
                (Some(subtitle), _) => Some(subtitle.to_owned()),
            };
        }
        self
    }
}

impl TextTable {
    /// Whether this view has the end of the table, and so its totals and its remark.
    pub(crate) fn has_end(&self) -> bool {
        self.shown.end == self.rows.len()
    }
}

impl FigureView {
    pub(crate) fn kpi(&self) -> Option<(&KpiCard, &ReadoutStyle)> {
        match self.readout.as_deref()? {
            Readout { content: Content::Kpi(card), style } => Some((card, style)),
            Readout { content: Content::Table(_), .. } => None,
        }
    }

    pub(crate) fn table(&self) -> Option<(&TextTable, &ReadoutStyle)> {
        match self.readout.as_deref()? {
            Readout { content: Content::Table(table), style } => Some((table, style)),
            Readout { content: Content::Kpi(_), .. } => None,
        }
    }

    /// The view of some of a table's rows, under its header and in the columns of the whole. Only the first part has
    /// the titles, the logo and the warnings, and only the last the totals. Any other view is returned as it is.
    pub(crate) fn table_part(&self, rows: Range<usize>) -> Self {
        let mut part = self.clone();
        let Some((table, style)) = self.table() else { return part };
        let end = rows.end.min(table.rows.len());
        let table = TextTable { shown: rows.start.min(end)..end, ..table.clone() };
        part.readout = Some(Arc::new(Readout { content: Content::Table(table), style: style.clone() }));
        // The trace is that of the whole table.
        part.figure.data.clear();
        if rows.start > 0 {
            (part.figure.layout.title, part.logo) = Default::default();
            part.warnings.clear();
        }
        part
    }
}
