//! A map's own `layers`: GeoJSON as circles, lines, areas or labels, and pictures. Nothing is fetched.

use std::ops::Range;
use std::sync::Arc;

use super::{ICON_SCALE, icon};
use crate::atlas::LonLat;
use crate::atlas::geojson::Collection;
use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::geometry::Point;
use crate::base::uri;
use crate::base::warning::WarningKind;
use crate::figure::{GeoJson, LayerSource, LayerType, MapId, MapLayer, SymbolPlacement, TextPosition};
use crate::graphics::scene::Stroke;
use crate::graphics::text::TextStyle;
use crate::plot::context::Context;
use crate::plot::marks::marker::resolve::Marker;
use crate::plot::marks::point_label::resolve::PointLabel;
use crate::plot::style;
use crate::plot::subplots::tile_map::mercator;

#[derive(Debug)]
pub(crate) struct Layer {
    /// Its path, for a warning.
    pub key: String,
    pub content: Content,
    pub opacity: f64,
    /// The zooms at which it shows.
    pub zooms: Range<f64>,
    pub below: Option<String>,
    pub attribution: Option<String>,
}

#[derive(Debug)]
pub(crate) enum Content {
    /// One at every point and corner.
    Circles(Arc<Collection>, Marker),
    Lines(Arc<Collection>, Stroke),
    Areas {
        shapes: Arc<Collection>,
        fill: Color,
        outline: Color,
    },
    Symbols {
        shapes: Arc<Collection>,
        icon: Option<Marker>,
        size: f64,
        /// Its text is a template.
        label: PointLabel,
        /// Whether a line has it at its middle, and not at its start.
        is_centered: bool,
    },
    /// A file's content, and its corners on the plane, clockwise from its top left one.
    Picture(Vec<u8>, [Point; 4]),
}

pub(super) fn resolve(given: &[MapLayer], id: MapId, context: &Context<'_>) -> Result<Vec<Layer>> {
    let mut layers = Vec::new();
    for (index, layer) in given.iter().enumerate().filter(|(_, layer)| layer.visible != Some(false)) {
        let key = format!("layout.{id}.layers[{index}]");
        let Some(source) = &layer.source else { continue };
        let content = match (layer.sourcetype, source.address()) {
            (Some(LayerSource::Image), Some(address)) => picture(layer, address),
            (_, Some(_)) | (Some(LayerSource::Vector | LayerSource::Raster), _) => {
                Err("nothing is fetched; a layer is drawn from GeoJSON in the figure, or from an image's data: URI"
                    .into())
            }
            _ => Ok(shapes(layer, source, id, &key, context)?),
        };
        match content {
            Ok(content) => layers.push(Layer {
                key,
                content,
                opacity: layer.opacity.unwrap_or(1.0),
                zooms: layer.minzoom.unwrap_or(f64::MIN)..layer.maxzoom.unwrap_or(f64::MAX),
                below: layer.below.clone(),
                attribution: layer.sourceattribution.clone().filter(|text| !text.is_empty()),
            }),
            Err(reason) => {
                context.warn(WarningKind::Unsupported, key + ".source", format!("the layer is left out: {reason}"));
            }
        }
    }
    Ok(layers)
}

fn shapes(layer: &MapLayer, source: &GeoJson, id: MapId, key: &str, context: &Context<'_>) -> Result<Content> {
    let shapes = Arc::clone(source.shapes().map_err(|error| error.below(&format!("{key}.source")))?);
    let color = layer.color.unwrap_or(style::DEFAULT_INK);
    Ok(match layer.kind {
        Some(LayerType::Line) => {
            let width = layer.line.width.unwrap_or(2.0);
            let dash = layer.line.dash.iter().flatten().map(|length| length * width).collect();
            Content::Lines(shapes, Stroke { dash, ..Stroke::new(color, width) })
        }
        Some(LayerType::Fill) => {
            Content::Areas { shapes, fill: color, outline: layer.fill.outlinecolor.unwrap_or(style::DEFAULT_INK) }
        }
        Some(LayerType::Symbol) => {
            let given = &layer.symbol;
            let (name, size) = (given.icon.as_deref().unwrap_or("marker"), given.iconsize.unwrap_or(10.0));
            let icon = (!name.is_empty() && size > 0.0).then(|| Marker {
                symbol: icon(name, &format!("{key}.symbol.icon"), context),
                ..Marker::dot(size * ICON_SCALE / 2.0, color)
            });
            // MapLibre's default.
            let usual = TextStyle { size: 16.0, color: super::ink(id, context), ..context.font.clone() };
            let label = PointLabel {
                point: 0,
                text: given.text.clone().unwrap_or_default(),
                style: super::font(style::text(&given.textfont, &usual)),
                position: given.textposition.unwrap_or(TextPosition::MiddleCenter),
            };
            let is_centered = given.placement.is_some_and(|placement| placement != SymbolPlacement::Point);
            Content::Symbols { shapes, icon, size, label, is_centered }
        }
        _ => Content::Circles(shapes, Marker::dot(layer.circle.radius.unwrap_or(15.0), color)),
    })
}

/// The error is the reason why there is none.
fn picture(layer: &MapLayer, address: &str) -> Result<Content, String> {
    let bytes = uri::data(address).ok_or("nothing is fetched, so give the image as a data: URI")?;
    let bytes = bytes.map_err(|error| error.message().to_owned())?;
    let corners: [[f64; 2]; 4] = layer
        .coordinates
        .as_deref()
        .and_then(|corners| corners.try_into().ok())
        .ok_or("`coordinates` must list the image's four corners, clockwise from its top left one")?;
    Ok(Content::Picture(bytes, corners.map(|[lon, lat]| mercator::project(LonLat::new(lon % 720.0, lat)))))
}
