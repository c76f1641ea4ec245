//! Pictures on axes, pixel by pixel.

use super::{AxisValues, MarkLabels, Model, On};
use crate::base::uri;
use crate::figure::json::{attributes, keywords};
use crate::figure::summary::place::{Coordinates, Place};
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{Cartesian, ColorMap, Common, Data, Dimension, Layout, Orientation, Smoothing};
use crate::graphics::image;

attributes! {
    /// An `image` trace. Plotly shows its `text` only on hover.
    pub struct ImageTrace {
        shares { common: Common, at: Cartesian }
        values {
            z: Data, source: String, colormodel: ColorModel, zmin: Data, zmax: Data, zsmooth: Smoothing,
            text: Data,
        }
    }
}

keywords! {
    /// What the numbers of a pixel stand for.
    pub enum ColorModel { Rgb = "rgb", Rgba = "rgba", Rgba256 = "rgba256", Hsl = "hsl", Hsla = "hsla" }
}

impl ColorModel {
    /// The names of a pixel's numbers.
    pub(crate) fn channels(self) -> &'static [&'static str] {
        match self {
            Self::Rgb => &["red", "green", "blue"],
            Self::Rgba | Self::Rgba256 => &["red", "green", "blue", "alpha"],
            Self::Hsl => &["hue", "saturation", "lightness"],
            Self::Hsla => &["hue", "saturation", "lightness", "alpha"],
        }
    }
}

impl ImageTrace {
    /// The rows of `z`, if it has pixels. They win over `source`.
    pub(crate) fn rows(&self) -> Option<&[Data]> {
        self.z.as_ref()?.rows().filter(|rows| rows.iter().any(|row| row.rows().is_some()))
    }

    /// Its columns and rows of pixels.
    pub(crate) fn size(&self) -> Option<[usize; 2]> {
        match self.rows() {
            Some(rows) => Some([rows.iter().map(Data::len).max()?, rows.len()]),
            None => image::bitmap_size(&uri::data(self.source.as_deref()?)?.ok()?),
        }
    }
}

impl Model for ImageTrace {
    fn subplot(&self) -> On<'_> {
        On::Cartesian(&self.at, AxisValues::Pixels)
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        Vec::new()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::None
    }

    /// A file is one mark, with its size.
    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let Some(rows) = self.rows() else {
            let [width, height] = self.size()?.map(|side| vec![side as f64]);
            let places = vec![Place::new("image", Coordinates::Name("source"))];
            let series = Series::new(Kind::Image, places, Measure::untitled("width"), width);
            return Some(Series { details: vec![("height", height)], ..series });
        };
        let [x, y] = Dimension::BOTH.map(|dimension| read::place(&self.at, dimension, layout));
        let places = vec![x.of_cells(rows, false), y.of_cells(rows, true)];
        let mut series = Series::new(Kind::Image, places, Measure::untitled("z"), Vec::new());
        for (channel, name) in self.colormodel.unwrap_or(ColorModel::Rgb).channels().iter().enumerate() {
            let mut values = Vec::with_capacity(series.len);
            for row in rows {
                let value = |column| row.rows()?.get(column).and_then(|it: &Data| it.get(channel).as_number());
                values.extend((0..row.len()).map(|column| value(column).unwrap_or(f64::NAN)));
            }
            series.details.push((name, values));
        }
        Some(series)
    }
}
