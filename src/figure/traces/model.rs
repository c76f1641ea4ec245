//! What every type of trace says of itself before anything is resolved. It has no default methods, so that a new type
//! must answer each question.

use super::{BarStyle, Binning2d, Cartesian, HistFunc, LabelPosition, Orientation, PointText, Sectors, Tiles};
use crate::figure::summary::series::Series;
use crate::figure::{ColorMap, Data, Dimension, Font, GeoId, Layout, PerPoint, PolarId};

pub(crate) trait Model {
    /// The subplot that it lies on.
    fn subplot(&self) -> On<'_>;

    /// Which way its bars, boxes or violins lie. `None` for marks that have no length.
    fn orientation(&self) -> Option<Orientation>;

    /// Its own colour scales that may show a colour bar.
    fn color_maps(&mut self) -> Vec<&mut ColorMap>;

    /// The attributes by which fit changes the labels on its marks.
    fn labels(&mut self) -> MarkLabels<'_>;

    /// Its values and their places, for alt text and CSV. `None` without the data that it needs.
    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>>;
}

/// A trace's subplot, with what that needs to know to make its axes.
#[derive(Clone, Copy)]
pub(crate) enum On<'a> {
    Cartesian(&'a Cartesian, AxisValues<'a>),
    /// Many cartesian subplots in a grid, which it brings with it.
    Matrix(&'a super::Splom),
    Polar {
        id: PolarId,
        r: Option<&'a Data>,
        theta: Option<&'a Data>,
    },
    Ternary(crate::figure::TernaryId),
    Smith(crate::figure::SmithId),
    Geo(GeoId),
    TileMap,
    /// `values` are its `x`, `y` and `z`.
    #[cfg(feature = "3d")]
    Scene {
        id: crate::figure::SceneId,
        values: [Option<&'a Data>; 3],
    },
    /// A part of the paper, with no axes.
    Domain,
}

/// What a trace's `x` and `y` hold. An axis's type, its order of categories, its grid and its zero line follow from it.
#[derive(Clone, Copy)]
pub(crate) enum AxisValues<'a> {
    /// The places of points. An area under them rises from zero along `baseline`.
    Points { baseline: Option<Dimension> },
    /// Positions, and sizes that rise from zero.
    Bars,
    /// The stages of a funnel, and sizes that are centred on zero.
    Stages,
    /// Samples to bin, and values for the function that fills a bin.
    Binned(Option<HistFunc>),
    /// Positions, and the samples at each. Without positions a trace stands at its name, unless it `has_statistics`.
    /// If it `takes_rows`, a list of lists is the samples at each position.
    Samples { has_statistics: bool, takes_rows: bool },
    /// Periods along `x`, whose prices are elsewhere. They bring a range slider.
    Prices,
    /// Nothing: a picture stands at `x0` and `y0`, and has square pixels that are read from the top.
    Pixels,
    /// The points of a carpet's grid. If it `invents_x`, that axis says nothing and is hidden.
    Carpet { invents_x: bool },
    /// Nothing: it lies on a carpet.
    OnCarpet,
    /// The columns and rows of the cells in `z`.
    Cells { z: Option<&'a Data>, transposed: bool },
    /// Samples to bin along both axes. If it `is_contoured`, an empty bin is added at each end.
    BinnedCells { binning: &'a Binning2d, is_contoured: bool },
}

pub(crate) enum MarkLabels<'a> {
    None,
    /// They keep one size, and each can be left out.
    Bars(&'a mut BarStyle),
    /// On bars that are not rows of the data, so that they can only be left out together.
    Bins(&'a mut BarStyle),
    /// One is left out by its position.
    Slices(&'a mut Option<PerPoint<LabelPosition>>),
    /// One is left out by blanking its text.
    Points {
        text: &'a mut PointText,
        cliponaxis: Option<&'a mut Option<bool>>,
    },
    /// One is left out by blanking its template.
    Sectors(&'a mut Sectors),
    /// One is left out by making it transparent.
    Tiles(&'a mut Tiles),
    /// They keep one size. One can be left out only where each has its own `text`.
    Cells {
        textfont: &'a mut Font,
        texttemplate: &'a mut Option<String>,
        text: Option<&'a mut Data>,
    },
    /// On contour lines. One is left out by its number.
    Contours(&'a mut super::ContourStyle),
    /// Its number, its delta, its title and its gauge's labels can each be left out.
    Indicator(&'a mut super::Indicator),
    /// One is left out by an alias.
    Carpet(&'a mut super::Carpet),
    /// One is left out by blanking it.
    Names(&'a mut Option<Data>),
}
