//! What every part of a figure is resolved against.

use std::borrow::Cow;

use super::grid::Grid;
use super::style;
use crate::base::color::Color;
use crate::base::geometry::Rect;
use crate::base::warning::{Warning, WarningKind, Warnings};
use crate::figure::{self, AxisId, ColorAxisId, Dimension, Figure, GeoId, Layout, LegendId, Numbered, PolarId, Rules};
use crate::graphics::text::{TexUse, TextStyle};
use crate::locale::Locale;
use crate::locale::format::Formats;

const DEFAULT_COLORWAY: [Color; 10] = [
    Color::hex(0x1f77b4),
    Color::hex(0xff7f0e),
    Color::hex(0x2ca02c),
    Color::hex(0xd62728),
    Color::hex(0x9467bd),
    Color::hex(0x8c564b),
    Color::hex(0xe377c2),
    Color::hex(0x7f7f7f),
    Color::hex(0xbcbd22),
    Color::hex(0x17becf),
];

pub(crate) struct Context<'a> {
    /// The figure without its template: a few of Plotly's defaults depend on what the figure itself sets.
    pub given: &'a Figure,
    /// The layout with its template applied.
    pub layout: &'a Layout,
    pub rules: Rules,
    /// Whether it is a Plotly figure that is being fitted.
    pub is_fitted: bool,
    pub formats: Formats,
    pub warnings: &'a Warnings,
    pub font: TextStyle,
    pub paper_color: Color,
    pub plot_color: Color,
    /// Never empty.
    pub colorway: &'a [Color],
}

impl<'a> Context<'a> {
    pub(crate) fn new(
        given: &'a Figure,
        layout: &'a Layout,
        locale: &'a Locale,
        warnings: &'a Warnings,
        is_fitted: bool,
    ) -> Self {
        let tex = if is_fitted { TexUse::AlwaysSet } else { TexUse::Set };
        let rules = given.version.rules();
        let usual_font = TextStyle { contrast: rules.contrast, tex, ..TextStyle::new(12.0, style::DEFAULT_INK) };
        Self {
            rules,
            is_fitted,
            given,
            layout,
            formats: Formats::new(locale, layout.separators.as_deref()),
            warnings,
            font: style::text(&layout.font, &usual_font),
            paper_color: layout.paper_bgcolor.unwrap_or(Color::WHITE),
            plot_color: layout.plot_bgcolor.unwrap_or(Color::WHITE),
            colorway: layout.colorway.as_deref().filter(|colors| !colors.is_empty()).unwrap_or(&DEFAULT_COLORWAY),
        }
    }

    pub(crate) fn axis(&self, id: AxisId) -> Cow<'a, figure::Axis> {
        match id.dimension {
            Dimension::X => self.part(|layout| &layout.xaxis, id.number),
            Dimension::Y => self.part(|layout| &layout.yaxis, id.number),
        }
    }

    pub(crate) fn legend(&self, id: LegendId) -> Cow<'a, figure::Legend> {
        self.part(|layout| &layout.legend, id.0)
    }

    pub(crate) fn color_axis(&self, id: ColorAxisId) -> Cow<'a, figure::ColorAxis> {
        self.part(|layout| &layout.coloraxis, id.0)
    }

    pub(crate) fn polar(&self, id: PolarId) -> Cow<'a, figure::Polar> {
        self.part(|layout| &layout.polar, id.0)
    }

    pub(crate) fn ternary(&self, id: figure::TernaryId) -> Cow<'a, figure::Ternary> {
        self.part(|layout| &layout.ternary, id.0)
    }

    pub(crate) fn smith(&self, id: figure::SmithId) -> Cow<'a, figure::Smith> {
        self.part(|layout| &layout.smith, id.0)
    }

    pub(crate) fn geo(&self, id: GeoId) -> Cow<'a, figure::Geo> {
        self.part(|layout| &layout.geo, id.0)
    }

    #[cfg(feature = "3d")]
    pub(crate) fn scene(&self, id: figure::SceneId) -> Cow<'a, figure::Scene> {
        self.part(|layout| &layout.scene, id.0)
    }

    pub(crate) fn tile_map(&self, id: figure::MapId) -> Cow<'a, figure::TileMap> {
        self.part(|layout| &layout.map, id.0)
    }

    /// The part of the paper that a pie or a map takes up, in fractions from its bottom left corner.
    pub(crate) fn domain(&self, given: &figure::Domain, default: Rect) -> Rect {
        let grid = Grid::new(&self.layout.grid);
        let cell = |dimension, index: Option<u32>| grid.as_ref()?.span(dimension, index.unwrap_or(0));
        let default = match (cell(Dimension::X, given.column), cell(Dimension::Y, given.row)) {
            (None, None) => default,
            (x, y) => {
                let ([x0, x1], [y0, y1]) =
                    (x.unwrap_or([default.x0, default.x1]), y.unwrap_or([default.y0, default.y1]));
                Rect { x0, y0, x1, y1 }
            }
        };
        let span = |given: Option<[f64; 2]>, default| given.filter(|[from, to]| from < to).unwrap_or(default);
        let ([x0, x1], [y0, y1]) = (span(given.x, [default.x0, default.x1]), span(given.y, [default.y0, default.y1]));
        Rect { x0, y0, x1, y1 }
    }

    /// A numbered part of the layout, which the template styles even where the figure doesn't mention it.
    fn part<T: Clone + Default>(&self, pick: fn(&Layout) -> &Numbered<T>, number: u32) -> Cow<'a, T> {
        let from_template = || pick(&self.given.template.as_ref()?.layout.base).default_for(number);
        pick(self.layout).get(number).or_else(from_template).map(Cow::Borrowed).unwrap_or_default()
    }

    /// Warns of the attribute at `key`, such as `data[0].marker.symbol`.
    pub(crate) fn warn(&self, kind: WarningKind, key: impl Into<String>, message: impl Into<String>) {
        self.warnings.push(Warning::new(kind, message).with_key(key));
    }
}

/// What a kind's resolver is told of the trace at hand.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Slot {
    pub index: usize,
    /// Its turn in the colourway.
    pub color: Color,
    /// A trace that is only in the legend takes no part in ranges, categories and stacks.
    pub legend_only: bool,
}

impl Slot {
    /// The path of one of its attributes, for a warning.
    pub(crate) fn key(self, attribute: &str) -> String {
        format!("data[{}].{attribute}", self.index)
    }
}
