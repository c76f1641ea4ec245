//! Heat maps.

use super::{AxisValues, MarkLabels, Model, On};
use crate::figure::json::{attributes, keywords};
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Series};
use crate::figure::{Cartesian, ColorMap, Common, Data, Datum, Dimension, Font, Layout, Orientation, ZRange};

attributes! {
    /// A `heatmap` trace.
    pub struct Heatmap {
        shares { common: Common, at: Cartesian, map: ColorMap, range: ZRange }
        groups { textfont: Font }
        values {
            z: Data, transpose: bool, xtype: CellPositions, ytype: CellPositions, xgap: f64 [0.0..=f64::MAX],
            ygap: f64 [0.0..=f64::MAX], text: Data, texttemplate: String, texttemplatefallback: Datum,
            zsmooth: Smoothing, connectgaps: bool,
        }
    }
}

keywords! {
    /// Whether cells stand at given positions or at even steps.
    pub enum CellPositions { Array = "array", Scaled = "scaled" }

    /// How cells blend into each other.
    pub enum Smoothing { Off = "false", Fast = "fast", Best = "best" }
}

impl Model for Heatmap {
    fn subplot(&self) -> On<'_> {
        On::Cartesian(&self.at, AxisValues::Cells { z: self.z.as_ref(), transposed: self.transpose == Some(true) })
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        vec![&mut self.map]
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Cells {
            textfont: &mut self.textfont,
            texttemplate: &mut self.texttemplate,
            text: self.text.as_mut(),
        }
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let transposed = self.transpose == Some(true);
        Some(cell_series(Kind::Heatmap, self.z.as_ref()?, transposed, &self.at, &self.map, layout))
    }
}

/// The values of `z`, which is rows or a column beside `x` and `y`.
pub(super) fn cell_series<'a>(
    kind: Kind,
    z: &'a Data,
    transposed: bool,
    at: &'a Cartesian,
    map: &'a ColorMap,
    layout: &'a Layout,
) -> Series<'a> {
    let [x, y] = Dimension::BOTH.map(|dimension| read::place(at, dimension, layout));
    let measure = read::color_measure(map, layout);
    let Some(rows) = z.rows() else { return Series::new(kind, vec![x, y], measure, z.to_numbers()) };
    let mut values = Vec::with_capacity(rows.iter().map(Data::len).sum());
    rows.iter().for_each(|row| values.extend(row.to_numbers()));
    Series::new(kind, vec![x.of_cells(rows, transposed), y.of_cells(rows, !transposed)], measure, values)
}
